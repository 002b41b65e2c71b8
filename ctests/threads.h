/* What the tests of cancels, exceptions and interrupts share. */
#include "check.h"
#include <pthread.h>
#include <sched.h>

static Terminal t;

static inline pthread_t start(void *(*work)(void *), void *argument)
{
    pthread_t thread;
    pthread_attr_t attributes;
    /* A race checker spends its time on the size of each stack. */
    CHECK(pthread_attr_init(&attributes) == 0 && pthread_attr_setstacksize(&attributes, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &attributes, work, argument) == 0 && pthread_attr_destroy(&attributes) == 0);
    return thread;
}

static inline void *join(pthread_t thread)
{
    void *result;
    CHECK(pthread_join(thread, &result) == 0);
    return result;
}

/* Gives the line, or NULL. */
static inline void *read_once(void *unused)
{
    (void)unused;
    return gl_get_line(t.gl, "$ ", NULL, -1);
}

/* The cases leave the signals that a read traps without handlers. */
static inline int has_own_signals(void)
{
    const int trapped[] = {SIGINT, SIGTERM, SIGTSTP, SIGWINCH, SIGCONT, SIGHUP, SIGALRM};
    struct sigaction now;
    for (size_t i = 0; i < COUNT(trapped); i++)
        if (sigaction(trapped[i], NULL, &now) != 0 || (now.sa_handler != SIG_DFL && now.sa_handler != SIG_IGN))
            return 0;
    return 1;
}

static inline int blocks(int signo)
{
    sigset_t mask;
    return pthread_sigmask(SIG_BLOCK, NULL, &mask) == 0 && sigismember(&mask, signo);
}

/* Makes the editor read a pipe, and gives the end to write to. */
static inline int open_pipe(void)
{
    int ends[2];
    CHECK(pipe(ends) == 0 && (t.in = fdopen(ends[0], "r")) && (t.out = fopen("/dev/null", "w")));
    CHECK((t.gl = new_GetLine(200, 4000)) && gl_change_terminal(t.gl, t.in, t.out, NULL) == 0);
    return t.master = ends[1];
}

/* Waits until a read has taken all that is in the pipe, and is waiting for more. */
static inline void wait_until_pipe_is_read(void)
{
    int unread = 1;
    while (unread > 0 || has_own_signals())
        CHECK(sched_yield() == 0 && ioctl(fileno(t.in), FIONREAD, &unread) == 0);
}

/* Lets the other threads run for a seeded while. */
static inline void dawdle(unsigned *seed)
{
    for (int turns = rand_r(seed) % 12; turns > 0; turns--)
        sched_yield();
}

/* The keys for the races, in lines of ten, and a check that all of them arrive in order. */
static inline char key_number(int number)
{
    return number % 10 == 9 ? '\n' : 'a' + number % 26;
}

static inline void check_keys(const char *line, int *count)
{
    for (; *line; line++)
        CHECK(*line == key_number((*count)++));
}

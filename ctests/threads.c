/* Several threads, each with its own editor and terminal. */
#include "check.h"
#include <pthread.h>

enum { THREADS = 8, LINES = 50 };

static Terminal terminals[THREADS];
static pthread_t threads[THREADS];
static int handled;

static void count(int signo)
{
    (void)signo;
    __atomic_add_fetch(&handled, 1, __ATOMIC_SEQ_CST);
}

static void *edit(void *terminal)
{
    Terminal *t = terminal;
    char expected[40];
    for (int i = 0; i < LINES; i++) {
        sprintf(expected, "%d %d\n", (int)(t - terminals), i);
        CHECK_TEXT(gl_get_line(t->gl, "$ ", NULL, -1), expected);
    }
    return NULL;
}

/* A prompt on a terminal with no input means that its thread is waiting, with handlers installed. */
static void start_threads(void)
{
    /* The memchr crate picks its routines on first use, through atomics that helgrind takes for a race. */
    CHECK_TEXT(enter(&terminals[0], "first\n"), "first\n");
    expect_output(&terminals[0], "first\r\n"), drain(&terminals[0]);
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_create(&threads[i], NULL, edit, &terminals[i]) == 0);
        expect_output(&terminals[i], "$ ");
    }
}

static void eight_threads_edit_at_once(void)
{
    struct sigaction before[NSIG] = {0}, after;
    char keys[40];
    signal(SIGUSR1, count), signal(SIGPIPE, SIG_IGN);
    for (int signo = 1; signo < 32; signo++)
        sigaction(signo, NULL, &before[signo]);
    for (int i = 0; i < THREADS; i++)
        open_terminal(&terminals[i]);
    start_threads();

    for (int line = 0; line < LINES; line++) {
        /* This thread is not editing, so the signal has to find its way to one that is. */
        raise(SIGUSR1);
        while (__atomic_load_n(&handled, __ATOMIC_SEQ_CST) <= line)
            sched_yield();
        for (int i = 0; i < THREADS; i++) {
            drain(&terminals[i]);
            sprintf(keys, "%d\001%d \n", line, i);
            type(&terminals[i], keys);
        }
    }
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_join(threads[i], NULL) == 0 && is_restored(&terminals[i]));
        close_terminal(&terminals[i]);
    }
    CHECK(handled == LINES);
    for (int signo = 1; signo < 32; signo++)
        CHECK(sigaction(signo, NULL, &after) != 0 || after.sa_handler == before[signo].sa_handler);
}

static void terminate_while_all_edit(void)
{
    start_threads();
    raise(SIGTERM);
    pthread_join(threads[0], NULL);
}

static void a_fatal_signal_restores_every_terminal(void)
{
    for (int i = 0; i < THREADS; i++)
        open_terminal(&terminals[i]);
    int status = in_child(terminate_while_all_edit);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM);
    for (int i = 0; i < THREADS; i++) {
        CHECK(is_restored(&terminals[i]));
        close_terminal(&terminals[i]);
    }
}

RUN(OURS(eight_threads_edit_at_once), OURS(a_fatal_signal_restores_every_terminal))

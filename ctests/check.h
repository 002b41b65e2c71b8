/* What the self-checking C tests share. Each case runs in a process and a directory of its own.
 * With the argument "on_both", only the cases that libtecla 1.6.3 passes too are run. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <libtecla.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition, ""))
#define CHECK_TEXT(actual, expected) check_text(__FILE__, __LINE__, actual, expected, 1)
#define CHECK_HAS(actual, part) check_text(__FILE__, __LINE__, actual, part, 0)
#define OURS(name) {#name, name, 0}
#define BOTH(name) {#name, name, 1}
#define NOBODY 65534
#define PATIENCE_MS 20000

typedef struct {
    const char *name;
    void (*run)(void);
    int on_both;
} Case;

/* An editor on a pseudo-terminal whose other end the test holds. */
typedef struct {
    GetLine *gl;
    int master, slave;
    FILE *in, *out;
    struct termios found;
    char seen[1 << 14];
} Terminal;

static inline void fail(const char *file, int line, const char *what, const char *detail)
{
    fprintf(stderr, "%s:%d: failed: %s %s(errno %d)\n", file, line, what, detail, errno);
    _exit(1);
}

static inline void check_text(const char *file, int line, const char *actual, const char *expected, int whole)
{
    if (!actual || (whole ? strcmp(actual, expected) != 0 : !strstr(actual, expected))) {
        fprintf(stderr, "got \"%s\"\n", actual ? actual : "(null)");
        fail(file, line, "expected", expected);
    }
}

/* For a case that only root can set up. */
static inline int is_root(const char *what)
{
    if (geteuid() != 0)
        printf("NOT RUN, as it needs root: %s\n", what);
    return geteuid() == 0;
}

static inline void write_bytes(const char *name, const char *bytes, size_t length)
{
    FILE *file = fopen(name, "w");
    CHECK(file && fwrite(bytes, 1, length, file) == length && fclose(file) == 0);
}

static inline void write_file(const char *name, const char *text)
{
    write_bytes(name, text, strlen(text));
}

/* The start of a file, until the next call. */
static inline const char *read_file(const char *name)
{
    static char text[1 << 16];
    FILE *file = fopen(name, "r");
    CHECK(file);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

/* What `statement` writes to the stream `out`, until the next use. */
#define WRITTEN(statement) \
    __extension__({ FILE *out = fopen("written", "w"); statement; fclose(out); read_file("written"); })

static inline const char *history_of(GetLine *gl, const char *format)
{
    return WRITTEN(CHECK(gl_show_history(gl, out, format, 1, -1) == 0));
}

static inline void open_terminal_as(Terminal *t, const char *type)
{
    const struct winsize size = {24, 80, 0, 0};
    char name[64];
    t->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
    CHECK(t->master >= 0 && grantpt(t->master) == 0 && unlockpt(t->master) == 0);
    CHECK(ptsname_r(t->master, name, sizeof name) == 0 && (t->slave = open(name, O_RDWR | O_NOCTTY)) >= 0);
    CHECK(ioctl(t->slave, TIOCSWINSZ, &size) == 0 && tcgetattr(t->slave, &t->found) == 0);
    /* Keys are often typed before the read begins, and their echo would only be noise. */
    t->found.c_lflag &= ~ECHO;
    CHECK(tcsetattr(t->slave, TCSANOW, &t->found) == 0);
    CHECK((t->in = fdopen(t->slave, "r")) && (t->out = fdopen(dup(t->slave), "w")));
    CHECK((t->gl = new_GetLine(200, 4000)) && gl_change_terminal(t->gl, t->in, t->out, type) == 0);
    t->seen[0] = '\0';
}

static inline void open_terminal(Terminal *t)
{
    open_terminal_as(t, "xterm");
}

/* Makes it standard input too, so that it is not taken for a guest's. */
static inline void open_own_terminal(Terminal *t)
{
    open_terminal(t);
    CHECK(dup2(t->slave, 0) == 0);
}

static inline void close_terminal(Terminal *t)
{
    CHECK(del_GetLine(t->gl) == NULL);
    fclose(t->in), fclose(t->out), close(t->master);
}

static inline void wait_for(int fd, short events)
{
    struct pollfd wanted = {fd, events, 0};
    int ready;
    while ((ready = poll(&wanted, 1, PATIENCE_MS)) < 0 && errno == EINTR) {}
    CHECK(ready == 1);
}

static inline void type(Terminal *t, const char *keys)
{
    CHECK(write(t->master, keys, strlen(keys)) == (ssize_t)strlen(keys));
}

static inline const char *enter(Terminal *t, const char *keys)
{
    type(t, keys);
    return gl_get_line(t->gl, "$ ", NULL, -1);
}

/* Throws away the output that has arrived. */
static inline void drain(Terminal *t)
{
    while (read(t->master, t->seen, sizeof t->seen) > 0) {}
    t->seen[0] = '\0';
}

/* Waits for `text` in the output, which is then in t->seen as far as it has come. */
static inline void expect_output(Terminal *t, const char *text)
{
    while (!strstr(t->seen, text)) {
        size_t length = strlen(t->seen);
        if (length > sizeof t->seen / 2)
            length = strlen((char *)memmove(t->seen, t->seen + length - 256, 257));
        wait_for(t->master, POLLIN);
        ssize_t got = read(t->master, t->seen + length, sizeof t->seen - length - 1);
        t->seen[length + (got > 0 ? got : 0)] = '\0';
    }
}

static inline int is_raw(const Terminal *t)
{
    struct termios now;
    return tcgetattr(t->slave, &now) == 0 && !(now.c_lflag & ICANON);
}

static inline int is_restored(const Terminal *t)
{
    struct termios now = t->found; /* musl fills only part of it. */
    return tcgetattr(t->slave, &now) == 0 && now.c_iflag == t->found.c_iflag && now.c_oflag == t->found.c_oflag &&
           now.c_cflag == t->found.c_cflag && now.c_lflag == t->found.c_lflag &&
           memcmp(now.c_cc, t->found.c_cc, sizeof now.c_cc) == 0 && !(fcntl(t->slave, F_GETFL) & O_NONBLOCK);
}

/* In server mode: calls until there is a line, or nothing to do but wait for a key. */
static inline const char *serve(Terminal *t)
{
    const char *line;
    struct pollfd input = {t->slave, POLLIN, 0};
    while (!(line = gl_get_line(t->gl, "$ ", NULL, -1))) {
        CHECK(gl_return_status(t->gl) == GLR_BLOCKED);
        if (gl_pending_io(t->gl) == GLP_READ && poll(&input, 1, 0) == 0)
            break;
    }
    return line;
}

/* Runs `work` in a child, and gives its wait status. */
static inline int in_child(void (*work)(void))
{
    int status;
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
#ifdef __APPLE__
        alarm(5 * PATIENCE_MS / 1000);
#else
        /* The library traps the gentler signals, so a case that hangs is killed outright. */
        static struct sigevent on_expiry;
        const struct itimerspec deadline = {{0, 0}, {5 * PATIENCE_MS / 1000, 0}};
        on_expiry.sigev_notify = SIGEV_SIGNAL, on_expiry.sigev_signo = SIGKILL;
        timer_t watchdog;
        CHECK(timer_create(CLOCK_MONOTONIC, &on_expiry, &watchdog) == 0 && timer_settime(watchdog, 0, &deadline, NULL) == 0);
#endif
        work();
        exit(0);
    }
    CHECK(waitpid(child, &status, 0) == child);
    return status;
}

static inline int remove_entry(const char *path, const struct stat *details, int kind, struct FTW *place)
{
    (void)details, (void)kind, (void)place;
    return remove(path);
}

static inline int run_cases(const Case *cases, size_t count, const char *only)
{
    int passed = 0, failed = 0;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (const Case *one = cases; one < cases + count; one++) {
        char directory[] = "/tmp/tecla-test-XXXXXX";
        if (only && (strcmp(only, "on_both") == 0 ? !one->on_both : strcmp(only, one->name) != 0))
            continue;
        CHECK(mkdtemp(directory) && chdir(directory) == 0 && setenv("HOME", directory, 1) == 0);
        int status = in_child(one->run);
        printf("%s %s (status %#x)\n", status ? "FAILED" : "ok", one->name, status);
        *(status ? &failed : &passed) += 1;
        nftw(directory, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
    return failed > 0 || passed == 0;
}

#define RUN(...) \
    int main(int argc, char **argv) \
    { \
        static const Case cases[] = {__VA_ARGS__}; \
        return run_cases(cases, COUNT(cases), argc > 1 ? argv[1] : NULL); \
    }

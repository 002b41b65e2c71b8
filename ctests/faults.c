/* Failing system calls. The library finds this program's definitions before the C library's. */
#include "check.h"
#include "stand_in.h"
#include <stdarg.h>

enum { READ, WRITE, IOCTL, TCSETATTR, FSYNC, RENAME, CALLS };
enum { SHORT = -1, IGNORED = -2, KILL = -3, SIGNAL = -4 };

static Terminal t;
/* After `skip` good calls, `times` calls go wrong. */
static struct { int skip, times, error, calls; } faults[CALLS];

static int fault(int call)
{
    faults[call].calls++;
    if (faults[call].skip-- > 0 || faults[call].times-- <= 0)
        return 0;
    if (faults[call].error == KILL)
        raise(SIGKILL);
    if (faults[call].error == SIGNAL)
        raise(SIGUSR1);
    return errno = faults[call].error;
}

static void inject(int call, int skip, int times, int error)
{
    memset(faults, 0, sizeof faults);
    faults[call].skip = skip, faults[call].times = times, faults[call].error = error;
}

#if defined __GLIBC__ || !defined __linux__
typedef unsigned long Request;
#else
typedef int Request;
#endif

ssize_t FAKE(read)(int fd, void *buffer, size_t size)
{
    return fd != t.master && fault(READ) ? -1 : REAL(read)(fd, buffer, size);
}

ssize_t FAKE(write)(int fd, const void *bytes, size_t size)
{
    int error = fd != t.master ? fault(WRITE) : 0;
    return error > 0 ? -1 : REAL(write)(fd, bytes, error == SHORT ? 1 : size);
}

int FAKE(ioctl)(int fd, Request request, ...)
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
#ifdef TCGETS
    /* musl's tcgetattr and tcsetattr come this way. */
    if (request == TCGETS || request == TCSETS)
        return REAL(ioctl)(fd, request, argument);
#endif
    return fault(IOCTL) ? -1 : REAL(ioctl)(fd, request, argument);
}

int FAKE(tcsetattr)(int fd, int when, const struct termios *settings)
{
    int error = fault(TCSETATTR);
    return error > 0 ? -1 : error == IGNORED ? 0 : REAL(tcsetattr)(fd, when, settings);
}

int FAKE(fsync)(int fd)
{
    return fault(FSYNC) ? -1 : REAL(fsync)(fd);
}

int FAKE(rename)(const char *from, const char *to)
{
    return fault(RENAME) ? -1 : REAL(rename)(from, to);
}

static void passing_faults_lose_nothing(void)
{
    const int cases[][3] = {{READ, 3, EINTR},       {READ, 3, EAGAIN},  {WRITE, 3, EINTR},      {WRITE, 3, EAGAIN},
                            {WRITE, INT_MAX, SHORT}, {IOCTL, 3, EINTR}, {IOCTL, INT_MAX, EIO}, {TCSETATTR, 3, EINTR}};
    open_terminal(&t);
    for (size_t i = 0; i < COUNT(cases); i++) {
        for (int skip = 0; skip < 2; skip++) {
            inject(cases[i][0], skip, cases[i][1], cases[i][2]);
            CHECK_TEXT(enter(&t, "whole\n"), "whole\n");
            CHECK(faults[cases[i][0]].calls > skip || cases[i][0] == WRITE);
            CHECK(is_restored(&t));
            expect_output(&t, "whole\r\n"), drain(&t);
        }
    }
    close_terminal(&t);
}

static void check_error(const char *keys, int error, const char *message)
{
    CHECK(!enter(&t, keys) && errno == error && gl_return_status(t.gl) == GLR_ERROR && is_restored(&t));
    CHECK_HAS(gl_error_message(t.gl, NULL, 0), message);
    CHECK(tcflush(t.slave, TCIFLUSH) == 0);
}

static void lasting_faults_are_errors(void)
{
    open_terminal(&t);
    inject(READ, 2, INT_MAX, EIO), check_error("half\n", EIO, "Cannot read the terminal: ");
    CHECK_HAS(gl_error_message(t.gl, NULL, 0), strerror(EIO));
    inject(WRITE, 0, INT_MAX, EIO), check_error("", EIO, "Cannot write to the terminal");
    inject(TCSETATTR, 0, INT_MAX, EIO), check_error("", EIO, "Cannot set up the terminal");
    inject(TCSETATTR, 0, INT_MAX, EINTR), check_error("", EINTR, "Cannot set up the terminal");
    inject(TCSETATTR, 0, 1, IGNORED), check_error("", EINVAL, "Cannot set up the terminal");

    /* A line that was entered is returned, even if it cannot be shown. */
    inject(WRITE, 0, INT_MAX, EIO);
    CHECK_TEXT(enter(&t, "entered\n"), "entered\n");
    /* Restoring is tried again when the next chance comes. */
    inject(TCSETATTR, 1, 2, EIO);
    CHECK_TEXT(enter(&t, "entered\n"), "entered\n");
    CHECK(!is_restored(&t));
    t.gl = del_GetLine(t.gl);
    CHECK(is_restored(&t));
    close_terminal(&t);
}

static GL_FD_EVENT_FN(give_up)
{
    (void)gl, (void)data, (void)fd, (void)event;
    return GLFD_ABORT;
}

/* The terminal says that it is ready, and never is, until a child exits a while later. */
static void false_readiness_is_no_busy_loop(void)
{
    for (int call = READ; call <= WRITE; call++) {
        int ends[2];
        inject(call, 0, 0, 0);
        open_terminal(&t);
        CHECK(pipe(ends) == 0 && gl_watch_fd(t.gl, ends[0], GLFD_READ, give_up, NULL) == 0);
        if (fork() == 0)
            _exit(poll(NULL, 0, 200));
        close(ends[1]);
        struct timespec start, end;
        clock_gettime(CLOCK_MONOTONIC, &start);
        inject(call, 0, INT_MAX, EAGAIN);
        CHECK(!enter(&t, "x") && gl_return_status(t.gl) == GLR_FDABORT && is_restored(&t));
        clock_gettime(CLOCK_MONOTONIC, &end);
        long milliseconds = (end.tv_sec - start.tv_sec) * 1000 + (end.tv_nsec - start.tv_nsec) / 1000000;
        CHECK(faults[call].calls > 0 && faults[call].calls < 20 + milliseconds / 5 && wait(NULL) > 0);
        inject(call, 0, 0, 0);
        close_terminal(&t);
    }
}

static void save(void)
{
    gl_save_history(t.gl, "file", "#", -1);
}

static void a_failed_or_killed_save_leaves_a_whole_file(void)
{
    const int steps[][2] = {{WRITE, 0}, {FSYNC, 0}, {RENAME, 0}, {FSYNC, 1}};
    open_terminal(&t);
    CHECK(gl_append_history(t.gl, "new") == 0);
    for (size_t i = 0; i < COUNT(steps); i++) {
        int is_renamed = steps[i][1];
        inject(WRITE, 0, 0, 0), write_file("file", "old\n");
        inject(steps[i][0], steps[i][1], INT_MAX, ENOSPC);
        CHECK(is_renamed || (gl_save_history(t.gl, "file", "#", -1) == 1 && errno == ENOSPC));
        CHECK_TEXT(read_file("file"), "old\n");
        inject(steps[i][0], steps[i][1], 1, KILL);
        CHECK(in_child(save) == SIGKILL);
        inject(WRITE, 0, 0, 0);
        CHECK_HAS(read_file("file"), is_renamed ? " 0\nnew\n" : "old\n");
    }
    close_terminal(&t);
}

static void a_file_system_that_cannot_sync_is_no_error(void)
{
    /* The error, how many syncs fail with it, and what the save returns. */
    const int cases[][3] = {{ENOTSUP, INT_MAX, 0}, {EINVAL, INT_MAX, 0}, {ENOTSUP, 1, 0}, {EIO, 1, 1}};
    open_terminal(&t);
    CHECK(gl_append_history(t.gl, "new") == 0);
    for (size_t i = 0; i < COUNT(cases); i++) {
        write_file("file", "old\n");
        inject(FSYNC, 0, cases[i][1], cases[i][0]);
        CHECK(gl_save_history(t.gl, "file", "#", -1) == cases[i][2] && (!cases[i][2] || errno == EIO));
        CHECK_HAS(read_file("file"), cases[i][2] ? "old\n" : " 0\nnew\n");
    }
    close_terminal(&t);
}

static int refusal;

static void use_editor(int signo)
{
    (void)signo;
    refusal = gl_normal_io(t.gl) ? errno : 0;
}

static void a_signal_during_deletion_finds_no_freed_editor(void)
{
    open_terminal(&t);
    CHECK(signal(SIGUSR1, use_editor) != SIG_ERR && gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    inject(TCSETATTR, 0, 1, SIGNAL);
    t.gl = del_GetLine(t.gl);
    CHECK(refusal == EINVAL && is_restored(&t));
    close_terminal(&t);
}

RUN(OURS(a_signal_during_deletion_finds_no_freed_editor), OURS(passing_faults_lose_nothing), OURS(lasting_faults_are_errors), OURS(false_readiness_is_no_busy_loop),
    OURS(a_failed_or_killed_save_leaves_a_whole_file), OURS(a_file_system_that_cannot_sync_is_no_error))

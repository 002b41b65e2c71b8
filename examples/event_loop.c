/* Server mode: a poll loop that prints a message at each tick while the user types. Its argument,
 * if any, is the period in milliseconds. */
#define _POSIX_C_SOURCE 200809L
#include <libtecla.h>
#include <poll.h>
#include <string.h>

static GetLine *gl;

static void on_signal(int signo)
{
    if (signo == SIGINT) {
        gl_echo_signal_char(gl, signo);
        gl_abandon_line(gl);
    } else {
        gl_handle_signal(signo, gl, 1);
    }
}

static long long milliseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000LL + now.tv_nsec / 1000000;
}

int main(int argc, char **argv)
{
    int period = argc > 1 && atoi(argv[1]) > 0 ? atoi(argv[1]) : 2000, ticks = 0;
    long long next_tick = milliseconds() + period;
    char message[1100];

    gl = new_GetLine(1024, 16384);
    if (!gl || gl_tty_signals(on_signal, on_signal, on_signal, on_signal) || gl_io_mode(gl, GL_SERVER_MODE)) {
        perror("event_loop");
        return 1;
    }
    for (;;) {
        const char *line = gl_get_line(gl, "> ", NULL, -1);
        if (line) {
            snprintf(message, sizeof message, "You typed: %s", line);
            gl_print_above(gl, message);
            continue;
        }
        if (gl_return_status(gl) != GLR_BLOCKED && gl_return_status(gl) != GLR_SIGNAL)
            break;

        struct pollfd terminal = {0, gl_pending_io(gl) == GLP_READ ? POLLIN : POLLOUT, 0};
        long long left = next_tick - milliseconds();
        poll(&terminal, 1, left > 0 ? (int)left : 0);
        if (milliseconds() >= next_tick) {
            const char *typed = gl_current_line(gl, NULL);
            snprintf(message, sizeof message, "Tick %d, with %zu bytes typed", ++ticks, typed ? strlen(typed) : 0);
            gl_print_above(gl, message);
            next_tick = milliseconds() + period;
        }
    }
    del_GetLine(gl);
    return 0;
}

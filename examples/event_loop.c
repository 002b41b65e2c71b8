/* Prints a tick whenever the user pauses. Its argument, if any,
 * is the pause in milliseconds. */
#define _POSIX_C_SOURCE 200809L
#include <libtecla.h>
#include <string.h>
#include <sys/select.h>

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

/* Add your own descriptors here. Returns 0 after a pause. */
static int wait_for_work(long ms)
{
    struct timespec pause = {ms / 1000, ms % 1000 * 1000000};
    sigset_t trapped, before;
    fd_set reads, writes;
    FD_ZERO(&reads);
    FD_ZERO(&writes);
    gl_list_signals(gl, &trapped);
    sigprocmask(SIG_BLOCK, &trapped, &before);
    FD_SET(0, gl_pending_io(gl) == GLP_READ ? &reads : &writes);
    int ready = pselect(1, &reads, &writes, NULL, &pause, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return ready;
}

int main(int argc, char **argv)
{
    long ms = argc > 1 && atoi(argv[1]) > 0 ? atoi(argv[1]) : 2000;
    char text[1100];
    gl = new_GetLine(1024, 16384);
    if (!gl ||
        gl_tty_signals(on_signal, on_signal, on_signal, on_signal) ||
        gl_io_mode(gl, GL_SERVER_MODE))
        return 1;

    for (;;) {
        const char *line = gl_get_line(gl, "> ", NULL, -1);
        GlReturnStatus status = gl_return_status(gl);
        if (line) {
            snprintf(text, sizeof text, "You typed: %s", line);
            gl_print_above(gl, text);
        } else if (status != GLR_BLOCKED && status != GLR_SIGNAL) {
            break;
        } else if (wait_for_work(ms) == 0) {
            line = gl_current_line(gl, NULL);
            snprintf(text, sizeof text, "Tick, with %zu bytes typed",
                     line ? strlen(line) : 0);
            gl_print_above(gl, text);
        }
    }
    gl_io_mode(gl, GL_NORMAL_MODE);
    gl_tty_signals(SIG_DFL, SIG_DFL, SIG_DFL, SIG_DFL);
    del_GetLine(gl);
    return 0;
}

/* ^C drops the line, and SIGTERM ends the program tidily. */
#define _POSIX_C_SOURCE 200809L
#include <libtecla.h>

static volatile sig_atomic_t must_end;

static void note(int signo)
{
    if (signo == SIGTERM)
        must_end = 1;
}

int main(void)
{
    struct sigaction action = {.sa_handler = note};
    sigset_t trapped, before;
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl || gl_list_signals(gl, &trapped))
        return 1;
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    gl_catch_blocked(gl);

    for (;;) {
        /* No signal can slip in between the test and the read. */
        sigprocmask(SIG_BLOCK, &trapped, &before);
        if (must_end)
            break;
        const char *line = gl_get_line(gl, "$ ", NULL, -1);
        sigprocmask(SIG_SETMASK, &before, NULL);
        if (line)
            printf("You typed: %s", line);
        else if (gl_return_status(gl) != GLR_SIGNAL)
            break;
    }
    del_GetLine(gl);
    puts("Goodbye");
    return 0;
}

/* Runs many key scripts, each on a new editor. ~/.teclarc must bind the actions show-line and end-script.
 * Reports go to standard error, a line for each. */
#define _GNU_SOURCE
#include <libtecla.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char *const HISTORY[] = {"oldest (line) of all", "al one", "other words", "al (one two) more", "newest"};

static int is_script_over;

static void report(const char *kind, const char *text, size_t cursor)
{
    fprintf(stderr, "%s ", kind);
    for (size_t at = 0; at == 0 || text[at - 1]; at++) {
        unsigned char byte = text[at];
        if (at == cursor)
            fputc('|', stderr);
        if (byte)
            fprintf(stderr, byte < ' ' || byte == '%' || byte >= 127 ? "%%%02X" : "%c", byte);
    }
    fputc('\n', stderr);
}

static GL_ACTION_FN(show_line)
{
    (void)gl, (void)data, (void)count;
    report("editing", line, curpos);
    return GLA_CONTINUE;
}

/* Marks this point in the terminal's output, so that the harness can look at the screen. */
static GL_ACTION_FN(end_script)
{
    show_line(gl, data, count, curpos, line);
    dprintf(1, "\033_snapshot\033\\");
    is_script_over = 1;
    return GLA_ABORT;
}

static void on_signal(int signo)
{
    dprintf(2, "signal %d\n", signo);
}

static void run_script(void)
{
    GetLine *gl = new_GetLine(100, 1000);
    int failed = gl_register_action(gl, NULL, show_line, "show-line", NULL);
    failed |= gl_register_action(gl, NULL, end_script, "end-script", NULL);
    failed |= gl_configure_getline(gl, NULL, NULL, "~/.teclarc");
    for (size_t i = 0; i < sizeof HISTORY / sizeof *HISTORY; i++)
        failed |= gl_append_history(gl, HISTORY[i]);
    if (failed)
        exit(1);
    dprintf(1, "\033[H\033[J");
    fputs("ready\n", stderr);
    for (is_script_over = 0; !is_script_over;) {
        const char *line = gl_get_line(gl, "$ ", NULL, -1);
        if (line)
            report("line", line, -1);
        else if (!is_script_over)
            fprintf(stderr, "status %d\n", gl_return_status(gl));
    }
    del_GetLine(gl);
}

int main(void)
{
    setvbuf(stderr, NULL, _IOLBF, 0);
    signal(SIGINT, on_signal);
    signal(SIGABRT, on_signal);
    signal(SIGTSTP, on_signal);
    for (;;)
        run_script();
}

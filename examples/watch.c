/* Shows what arrives on descriptor 3, and gives up on an idle
 * user. Try: ./watch 3< <(sleep 2; echo news) */
#define _POSIX_C_SOURCE 200809L
#include <libtecla.h>
#include <unistd.h>

static GL_FD_EVENT_FN(show_news)
{
    char news[256] = "";
    if (read(fd, news, sizeof news - 1) > 0)
        gl_print_above(gl, news);
    else
        gl_watch_fd(gl, fd, event, NULL, data);
    return GLFD_CONTINUE;
}

static GL_TIMEOUT_FN(give_up)
{
    (void)gl, (void)data;
    return GLTO_ABORT;
}

int main(void)
{
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl || gl_watch_fd(gl, 3, GLFD_READ, show_news, NULL) ||
        gl_inactivity_timeout(gl, give_up, NULL, 60, 0))
        return 1;

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        printf("You typed: %s", line);
    if (gl_return_status(gl) == GLR_TIMEOUT)
        puts("\nIdle for a minute");
    del_GetLine(gl);
    return 0;
}

/* Uses the four functions of node tecla_rs_3, through the header beside it. Its argument names its history file. */
#include "libtecla.h"
#include <string.h>

static CPL_MATCH_FN(complete)
{
    (void)data;
    return cpl_add_completion(cpl, line, word_end, word_end, "start", "", " ") ||
           cpl_describe_completion(cpl, "Switch it on") ||
           cpl_add_completion(cpl, line, word_end, word_end, "stop", "", " ");
}

static GL_ACTION_FN(hide)
{
    (void)data, (void)count, (void)curpos, (void)line;
    if (gl_hide_line(gl))
        return GLA_ABORT;
    printf("hidden\n3> ");
    return GLA_CONTINUE;
}

int main(int argc, char **argv)
{
    GetLine *gl = new_GetLine(200, 2000);
    const char *line;
    if (argc != 2 || !gl || gl_keep_history(gl, argv[1], -1, GLK_PLAIN | GLK_ALL_REPEATS) ||
        gl_customize_completion(gl, NULL, complete) || gl_register_action(gl, NULL, hide, "hide", "^]"))
        return 1;
    while ((line = gl_get_line(gl, "3> ", NULL, -1)) != NULL)
        printf("%d bytes, %d waiting\n", (int)strlen(line), (int)gl_waiting_text(gl, NULL, 0, 0));
    return gl_return_status(gl) != GLR_EOF || del_GetLine(gl) != NULL;
}

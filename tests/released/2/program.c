/* Uses both functions of node tecla_rs_2, through the header beside it. */
#include "libtecla.h"
#include <string.h>

static GL_ACTION_FN(interrupt)
{
    (void)data, (void)count, (void)curpos, (void)line;
    return gl_interrupt(gl) ? GLA_ABORT : GLA_CONTINUE;
}

int main(void)
{
    GetLine *gl = new_GetLine(200, 2000);
    const char *prompt = "2> ", *line;
    if (!gl || gl_name_program(gl, "calc") || gl_register_action(gl, NULL, interrupt, "interrupt", "^]"))
        return 1;
    while ((line = gl_get_line(gl, prompt, NULL, -1)) != NULL || gl_return_status(gl) == GLR_INTERRUPTED) {
        prompt = line ? "2> " : "again> ";
        if (line)
            printf("%d bytes\n", (int)strlen(line));
    }
    return gl_return_status(gl) != GLR_EOF || del_GetLine(gl) != NULL;
}

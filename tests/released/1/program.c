/* Uses all eight functions of node tecla_rs_1, through the header beside it. */
#include "libtecla.h"
#include <string.h>

static GL_HIGHLIGHT_FN(highlight)
{
    (void)data, (void)curpos;
    gl_add_highlight(gl, 0, strcspn(line, " \n"), GLH_BOLD | GLH_GREEN);
}

static GL_HINT_FN(hint)
{
    (void)gl, (void)data, (void)curpos;
    return strcmp(line, "open ") == 0 ? "FILE" : NULL;
}

static GL_IS_COMPLETE_FN(is_complete)
{
    (void)gl, (void)data;
    return strchr(line, ';') != NULL;
}

static GL_ACTION_FN(bracket)
{
    char changed[220];
    size_t cursor;
    const char *current = gl_current_line(gl, &cursor);
    (void)data, (void)count, (void)curpos, (void)line;
    sprintf(changed, "[%s]", current);
    if (gl_replace_line(gl, changed, (int)cursor + 1) || gl_print_above(gl, "bracketed"))
        return GLA_ABORT;
    return GLA_CONTINUE;
}

int main(void)
{
    GetLine *gl = new_GetLine(200, 2000);
    char *line;
    if (!gl || gl_highlight_callback(gl, NULL, highlight) || gl_hint_callback(gl, NULL, hint) ||
        gl_multiline_callback(gl, NULL, is_complete) || gl_register_action(gl, NULL, bracket, "bracket", "^G"))
        return 1;
    while ((line = gl_get_line(gl, "1> ", NULL, -1)) != NULL)
        printf("%d bytes\n", (int)strlen(line));
    if (gl_return_status(gl) != GLR_EOF || gl_echo_signal_char(gl, SIGINT))
        return 2;
    return del_GetLine(gl) != NULL;
}

/* Colours digits, hints at an open bracket, and waits for it. */
#include <libtecla.h>

static int depth(const char *line)
{
    int open = 0;
    for (; *line; line++)
        open += (*line == '(') - (*line == ')');
    return open;
}

static GL_HIGHLIGHT_FN(colour_digits)
{
    (void)data, (void)curpos;
    for (size_t i = 0; line[i]; i++)
        if (line[i] >= '0' && line[i] <= '9')
            gl_add_highlight(gl, i, i + 1, GLH_BOLD | GLH_CYAN);
}

static GL_HINT_FN(hint)
{
    (void)gl, (void)data, (void)curpos;
    return depth(line) > 0 ? "  needs )" : NULL;
}

static GL_IS_COMPLETE_FN(is_complete)
{
    (void)gl, (void)data;
    return depth(line) <= 0;
}

int main(void)
{
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl || gl_highlight_callback(gl, NULL, colour_digits) ||
        gl_hint_callback(gl, NULL, hint) ||
        gl_multiline_callback(gl, NULL, is_complete))
        return 1;

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        printf("You typed: %s", line);
    del_GetLine(gl);
    return 0;
}

/* ^G puts the line in brackets, and ^O goes to its start. */
#include <libtecla.h>

static GL_ACTION_FN(bracket)
{
    char changed[1030];
    (void)data, (void)count;
    snprintf(changed, sizeof changed, "(%s)", line);
    if (gl_replace_line(gl, changed, (int)curpos + 1))
        gl_print_above(gl, "The line is full.");
    return GLA_CONTINUE;
}

int main(void)
{
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl)
        return 1;
    if (gl_register_action(gl, NULL, bracket, "bracket", "^G") ||
        gl_configure_getline(gl, "bind ^O beginning-of-line",
                             NULL, "~/.teclarc")) {
        fprintf(stderr, "%s\n", gl_error_message(gl, NULL, 0));
        return 1;
    }

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        printf("You typed: %s", line);
    del_GetLine(gl);
    return 0;
}

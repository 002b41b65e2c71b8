/* Reads lines until the input ends. */
#include <libtecla.h>
#include <locale.h>

int main(void)
{
    setlocale(LC_CTYPE, "");
    /* Bytes for one line, and for the history. */
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl) {
        perror("new_GetLine");
        return 1;
    }

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        printf("You typed: %s", line);

    int failed = gl_return_status(gl) == GLR_ERROR;
    if (failed)
        fprintf(stderr, "%s\n", gl_error_message(gl, NULL, 0));
    del_GetLine(gl);
    return failed;
}

/* Keeps its history between runs; "history" lists it. */
#include <libtecla.h>
#include <string.h>

static const char file[] = "~/.example_history";

int main(void)
{
    GetLine *gl = new_GetLine(1024, 65536);
    if (!gl)
        return 1;
    /* Do not save over a file that could not be read. */
    int failed = gl_load_history(gl, file, "#");
    if (failed)
        fprintf(stderr, "%s\n", gl_error_message(gl, NULL, 0));

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        if (strcmp(line, "history\n") == 0)
            gl_show_history(gl, stdout, "%N  %H\n", 0, 20);

    if (!failed && (failed = gl_save_history(gl, file, "#", 1000)))
        fprintf(stderr, "%s\n", gl_error_message(gl, NULL, 0));
    del_GetLine(gl);
    return failed;
}

/* Tab completes a command first, and file names after it. */
#include <libtecla.h>
#include <string.h>

static CPL_MATCH_FN(complete)
{
    int start = word_end;
    while (start > 0 && line[start - 1] != ' ')
        start--;
    if (start > 0)
        return cpl_file_completions(cpl, NULL, line, word_end);

    size_t typed = word_end - start;
    for (const char *(*command)[2] = data; **command; command++) {
        if (strncmp(**command, line + start, typed) != 0)
            continue;
        if (cpl_add_completion(cpl, line, start, word_end,
                               **command + typed, "", " "))
            return 1;
#if TECLA_RS_VERSION >= 3
        cpl_describe_completion(cpl, (*command)[1]);
#endif
    }
    return 0;
}

int main(void)
{
    const char *commands[][2] = {{"load", "Read a file"},
                                 {"list", "Show what is loaded"},
                                 {"save", "Write it back"},
                                 {NULL, NULL}};
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl || gl_customize_completion(gl, commands, complete))
        return 1;

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        printf("You typed: %s", line);
    del_GetLine(gl);
    return 0;
}

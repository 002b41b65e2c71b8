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
    for (const char **name = data; *name; name++)
        if (strncmp(*name, line + start, typed) == 0 &&
            cpl_add_completion(cpl, line, start, word_end,
                               *name + typed, "", " "))
            return 1;
    return 0;
}

int main(void)
{
    const char *commands[] = {"load", "list", "save", NULL};
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl || gl_customize_completion(gl, commands, complete))
        return 1;

    const char *line;
    while ((line = gl_get_line(gl, "$ ", NULL, -1)) != NULL)
        printf("You typed: %s", line);
    del_GetLine(gl);
    return 0;
}

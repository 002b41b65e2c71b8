/* Tab completes only directories and C files. */
#include <libtecla.h>
#include <string.h>

static CPL_CHECK_FN(has_ending)
{
    const char *dot = strrchr(pathname, '.');
    return dot && strcmp(dot, data) == 0;
}

int main(void)
{
    char ending[] = ".c";
    GetLine *gl = new_GetLine(1024, 0);
    CplFileConf *conf = new_CplFileConf();
    if (!gl || !conf)
        return 1;
    cfc_set_check_fn(conf, has_ending, ending);
    gl_customize_completion(gl, conf, cpl_file_completions);

    const char *line = gl_get_line(gl, "File: ", NULL, -1);
    if (line)
        printf("You chose: %s", line);
    del_GetLine(gl);
    del_CplFileConf(conf);
    return 0;
}

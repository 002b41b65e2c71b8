/* Completes the name of a command, and says where it is. */
#include <libtecla.h>
#include <string.h>

int main(void)
{
    GetLine *gl = new_GetLine(1024, 0);
    PathCache *cache = new_PathCache();
    PcaPathConf *conf = new_PcaPathConf(cache);
    if (!gl || !conf || pca_scan_path(cache, getenv("PATH")))
        return 1;
    pca_set_check_fn(cache, cpl_check_exe, NULL);
    gl_customize_completion(gl, conf, pca_path_completions);

    const char *line;
    while ((line = gl_get_line(gl, "Command: ", NULL, -1))) {
        int length = (int)strcspn(line, " \n");
        const char *path = pca_lookup_file(cache, line, length, 0);
        puts(path ? path : "Not found");
    }
    del_GetLine(gl);
    del_PcaPathConf(conf);
    del_PathCache(cache);
    return 0;
}

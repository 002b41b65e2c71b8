/* Asks for a hidden line, and then for one key. */
#include <libtecla.h>
#include <string.h>

int main(void)
{
    GetLine *gl = new_GetLine(256, 0);
    if (!gl)
        return 1;

    gl_echo_mode(gl, 0);
    const char *secret = gl_get_line(gl, "Password: ", NULL, -1);
    size_t length = secret ? strcspn(secret, "\n") : 0;
    gl_echo_mode(gl, 1);
    putchar('\n');

    if (gl_query_char(gl, "Show its length? [y] ", 'y') == 'y')
        printf("%zu bytes\n", length);
    del_GetLine(gl);
    return 0;
}

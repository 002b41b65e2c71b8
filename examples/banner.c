/* Talks to the user even when stdin and stdout are redirected. */
#include <libtecla.h>

int main(void)
{
    FILE *in = fopen("/dev/tty", "r"), *out = fopen("/dev/tty", "w");
    GetLine *gl = new_GetLine(1024, 0);
    if (!in || !out || !gl || gl_change_terminal(gl, in, out, NULL))
        return 1;

    gl_display_text(gl, 0, "| ", " |", ' ', 80, 0,
                    "This text is wrapped to fit the terminal.\n");
    gl_prompt_style(gl, GL_FORMAT_PROMPT);
    const char *line = gl_get_line(gl, "%BName:%b ", NULL, -1);
    if (line)
        fputs(line, stdout);
    del_GetLine(gl);
    fclose(in);
    fclose(out);
    return 0;
}

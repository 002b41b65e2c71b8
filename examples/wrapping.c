/* Edits lines after prompts that someone else has written. */
#include <libtecla.h>

int main(void)
{
    GetLine *gl = new_GetLine(1024, 16384);
    if (!gl || gl_keep_history(gl, "~/.wrapping_history", 500, GLK_PLAIN))
        return 1;

    for (;;) {
        char prompt[40];
        snprintf(prompt, sizeof prompt, "%zu bytes wait> ",
                 gl_waiting_text(gl, NULL, 0, 0));
        fputs(prompt, stdout);
        gl_hide_line(gl);
        if (!gl_get_line(gl, prompt, NULL, -1))
            break;
    }
    del_GetLine(gl);
    return 0;
}

/* A small shell: `make demo` runs it. Its argument, if any, is a teclarc to read before the user's. */
#define _POSIX_C_SOURCE 200809L
#include <libtecla.h>
#include <string.h>
#include <unistd.h>

static PathCache *commands;

static const struct {
    const char *name, *description;
} builtins[] = {{"cd", "Change directory"}, {"exit", "Leave"}, {"history", "List earlier lines"}, {NULL, NULL}};

static int is_builtin(const char *word, size_t length)
{
    for (size_t i = 0; builtins[i].name; i++)
        if (strlen(builtins[i].name) == length && strncmp(builtins[i].name, word, length) == 0)
            return 1;
    return 0;
}

/* The first word is a command, and the others are files. */
static CPL_MATCH_FN(complete)
{
    if (memchr(line, ' ', word_end))
        return cpl_file_completions(cpl, NULL, line, word_end);
    for (size_t i = 0; builtins[i].name; i++) {
        if (strncmp(builtins[i].name, line, word_end) != 0)
            continue;
        if (cpl_add_completion(cpl, line, 0, word_end, builtins[i].name + word_end, "", " "))
            return 1;
#if TECLA_RS_VERSION >= 3
        cpl_describe_completion(cpl, builtins[i].description);
#endif
    }
    return pca_path_completions(cpl, data, line, word_end);
}

#ifdef TECLA_RS_VERSION
/* The command is green if it exists and red if not; quoted text is yellow. */
static GL_HIGHLIGHT_FN(highlight)
{
    size_t length = strcspn(line, " \n");
    int exists = is_builtin(line, length) || pca_lookup_file(commands, line, (int)length, 0);
    (void)data, (void)curpos;
    gl_add_highlight(gl, 0, length, exists ? GLH_GREEN : GLH_RED);
    for (const char *open = strchr(line, '"'); open;) {
        const char *close = strchr(open + 1, '"');
        gl_add_highlight(gl, open - line, close ? (size_t)(close - line) + 1 : strlen(line), GLH_YELLOW);
        open = close ? strchr(close + 1, '"') : NULL;
    }
}

static GL_HINT_FN(hint)
{
    (void)gl, (void)data, (void)curpos;
    return strcmp(line, "cd ") == 0 ? "DIRECTORY" : NULL;
}

/* An open quote or a final backslash continues the command on another row. */
static GL_IS_COMPLETE_FN(is_complete)
{
    int is_quoted = 0;
    (void)gl, (void)data;
    for (; *line; line++) {
        if (*line != '\\')
            is_quoted ^= *line == '"';
        else if (!*++line)
            return 0;
    }
    return !is_quoted;
}

/* Turns the line into a comment, or back. */
static GL_ACTION_FN(toggle_comment)
{
    char commented[4096 + 2];
    (void)data, (void)count;
    snprintf(commented, sizeof commented, "#%s", line);
    if (line[0] == '#')
        gl_replace_line(gl, line + 1, curpos > 0 ? (int)curpos - 1 : 0);
    else
        gl_replace_line(gl, commented, (int)curpos + 1);
    return GLA_CONTINUE;
}
#endif

static void change_directory(const char *typed)
{
    ExpandFile *expander = new_ExpandFile();
    FileExpansion *found = ef_expand_file(expander, *typed ? typed : "~", -1);
    if (!found)
        fprintf(stderr, "cd: %s\n", ef_last_error(expander));
    else if (chdir(found->files[0]) != 0)
        perror("cd");
    del_ExpandFile(expander);
}

static void on_interrupt(int signo)
{
    (void)signo;
}

int main(int argc, char **argv)
{
    GetLine *gl = new_GetLine(4096, 1 << 20);
    PcaPathConf *command_names = new_PcaPathConf(commands = new_PathCache());
    struct sigaction interrupt = {.sa_handler = on_interrupt};
    if (!gl || !command_names) {
        perror("shell");
        return 1;
    }
    pca_scan_path(commands, getenv("PATH"));
    pca_set_check_fn(commands, cpl_check_exe, NULL);
    gl_customize_completion(gl, command_names, complete);
    gl_prompt_style(gl, GL_FORMAT_PROMPT);
#ifdef TECLA_RS_VERSION
    gl_highlight_callback(gl, NULL, highlight);
    gl_hint_callback(gl, NULL, hint);
    gl_multiline_callback(gl, NULL, is_complete);
    gl_register_action(gl, NULL, toggle_comment, "toggle-comment", "M-#");
#endif
    gl_configure_getline(gl, NULL, argc > 1 ? argv[1] : NULL, "~/.teclarc");
    sigaction(SIGINT, &interrupt, NULL);

    gl_display_text(gl, 0, NULL, NULL, ' ', 80, 0,
                    "Tab completes, Right accepts a suggestion, ^R searches, F1 helps, and ^D leaves.\n");
    for (;;) {
        char *line = gl_get_line(gl, "%Bdemo>%b ", NULL, -1);
        if (!line && gl_return_status(gl) == GLR_SIGNAL)
            continue;
        if (!line)
            break;
        size_t end = strlen(line);
        while (end > 0 && strchr(" \n", line[end - 1]))
            line[--end] = '\0';
        if (strcmp(line, "exit") == 0)
            break;
        if (strcmp(line, "history") == 0)
            gl_show_history(gl, stdout, "%N  %T  %H\n", 0, -1);
        else if (strncmp(line, "cd", 2) == 0 && (!line[2] || line[2] == ' '))
            change_directory(line + 2 + strspn(line + 2, " "));
        else if (system(line) < 0)
            perror("shell");
    }
    del_GetLine(gl);
    del_PcaPathConf(command_names);
    del_PathCache(commands);
    return 0;
}

/* What ctests/editor.c is to our library, for GNU readline. Its arguments are the history, or --names. */
#define _GNU_SOURCE
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <readline/history.h>
#include <readline/readline.h>

/* As libtecla does, leave out an empty line and a repeat of the newest. */
static void remember(const char *line)
{
    HIST_ENTRY *newest = history_get(history_base + history_length - 1);
    if (line[strspn(line, " \t")] && !(newest && strcmp(newest->line, line) == 0))
        add_history(line);
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    if (argc == 2 && strcmp(argv[1], "--names") == 0) {
        rl_initialize();
        rl_list_funmap_names();
        rl_variable_dumper(1);
        return 0;
    }
    for (int index = 1; index < argc; index++)
        remember(argv[index]);
    for (char *line; (line = readline("$ ")); free(line)) {
        dprintf(2, "line %s%%0A\n", line);
        remember(line);
    }
    dprintf(2, "eof\n");
    return 0;
}

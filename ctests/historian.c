/* One copy of a program with a history, for tests/suite/history_model.rs. It edits on a terminal of its own, and does one
 * thing for each line of its standard input: a letter, and a text in which "|" stands for a newline. It answers with a line.
 * With arguments, it keeps its history in that file, with that limit and those flags. */
#include "check.h"
#include <signal.h>
#include <sys/resource.h>

static Terminal t;

static void ignore(int signo)
{
    (void)signo;
}

static void replace_all(char *text, char old, char new)
{
    while ((text = strchr(text, old)))
        *text = new;
}

static GL_IS_COMPLETE_FN(always)
{
    (void)gl, (void)data, (void)line;
    return 1;
}

static const char *read_line(const char *keys, int echo)
{
    gl_echo_mode(t.gl, echo), drain(&t);
    const char *line = enter(&t, keys);
    CHECK(line);
    return line;
}

/* Every write to a file then fails, as on a full disk. */
static void set_full(int is_full)
{
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){is_full ? 0 : RLIM_INFINITY, RLIM_INFINITY}) == 0);
}

/* Prints the entries that the program can see, each with its group. */
static void list_entries(void)
{
    GlHistoryRange range;
    GlHistoryLine found;
    char text[256];
    CHECK(gl_multiline_callback(t.gl, NULL, always) == 0);
    read_line("\n", 1), gl_range_of_history(t.gl, &range);
    for (unsigned long id = range.oldest; id <= range.newest; id++) {
        if (gl_lookup_history(t.gl, id, &found)) {
            snprintf(text, sizeof text, "%s", found.line), replace_all(text, '\n', '|');
            printf("%u:%s;", found.group, text);
        }
    }
}

int main(int argc, char **argv)
{
    char command[256], keys[300];
    open_terminal(&t);
    CHECK(setsid() > 0 && ioctl(t.slave, TIOCSCTTY, 0) == 0 && signal(SIGINT, ignore) != SIG_ERR);
    CHECK(argc == 1 || gl_keep_history(t.gl, argv[1], atoi(argv[2]), atoi(argv[3])) == 0);
    while (fgets(command, sizeof command, stdin)) {
        const char *answer = "\n";
        char *text = command + 1;
        text[strlen(text) - 1] = '\0', replace_all(text, '|', '\n');
        switch (command[0]) {
        case 'e': snprintf(keys, sizeof keys, "\033[200~%s\033[201~\n", text), answer = read_line(keys, 1); break;
        case 't': answer = read_line("", 1); break;
        case 'h': answer = read_line("", 0); break;
        case 'i': raise(SIGINT), answer = read_line("\n", 1); break;
        case 'f': answer = read_line("\020\030\013\n", 1); break;
        case 'g': gl_group_history(t.gl, atoi(text)); break;
        case 'c': gl_clear_history(t.gl, atoi(text)); break;
        case 'd': set_full(atoi(text)); break;
        case 'l': list_entries(); break;
        }
        fputs(answer, stdout), fflush(stdout);
    }
    del_GetLine(t.gl);
    return 0;
}

/* Reads one line through readline's interface, on a pseudo-terminal of its own, with the completer that its arguments
 * describe. Each argument is NAME=VALUE. It prints a line for each call of a hook, then the line that was read, and
 * after a form feed all that the terminal was sent. With `interactive=1` it reads line after line from the terminal that
 * it was started on. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <locale.h>
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>
#include <readline/history.h>
#include <readline/readline.h>
#include <readline/tilde.h>

static char **arguments;
static int master;
static sigjmp_buf way_out;

/* The value of the argument with this name, after `skipped` others of that name. */
static char *nth_option(const char *name, int skipped)
{
    size_t length = strlen(name);
    for (char **argument = arguments; *argument; argument++)
        if (!strncmp(*argument, name, length) && (*argument)[length] == '=' && skipped-- == 0)
            return *argument + length + 1;
    return NULL;
}

static char *option(const char *name)
{
    return nth_option(name, 0);
}

static int is(const char *name, const char *value)
{
    return option(name) && !strcmp(option(name), value);
}

static void set_number(const char *name, int *variable)
{
    if (option(name))
        *variable = atoi(option(name));
}

static void show_matches(const char *name, char **matches)
{
    printf("%s", name);
    for (; matches && *matches; matches++)
        printf(" <%s>", *matches);
    printf("\n");
}

static char *joined(const char *start, const char *end)
{
    char *whole = malloc(strlen(start) + strlen(end) + 1);
    return strcat(strcpy(whole, start), end);
}

/* Shows what a completer is told, and makes the choices that a completer may make. */
static void start_completer(const char *name, const char *text)
{
    printf("%s <%s> point=%d type=%d key=%d quote=%d found=%d state=%d defaults=%d,%d,%d,%d,%d,%d\n", name, text, rl_point,
           rl_completion_type, rl_completion_invoking_key, rl_completion_quote_character, rl_completion_found_quote,
           !!(rl_readline_state & RL_STATE_COMPLETING), rl_completion_append_character, rl_completion_suppress_append,
           rl_completion_suppress_quote, rl_filename_completion_desired, rl_filename_quoting_desired,
           rl_completion_mark_symlink_dirs);
    if (is("jumps_at", text))
        siglongjmp(way_out, 1);
    set_number("append", &rl_completion_append_character);
    set_number("suppress_append", &rl_completion_suppress_append);
    set_number("suppress_quote", &rl_completion_suppress_quote);
    set_number("are_files", &rl_filename_completion_desired);
    set_number("wants_quoting", &rl_filename_quoting_desired);
    set_number("marks_links", &rl_completion_mark_symlink_dirs);
}

static char *next_word(const char *text, int state)
{
    static int index;
    if (!state)
        index = 0;
    for (char *word; (word = nth_option("word", index++));) {
        if (is("matching", "all") || !(is("matching", "any_case") ? strncasecmp : strncmp)(word, text, strlen(text)))
            return strdup(word);
    }
    return NULL;
}

static rl_compentry_func_t *generator(const char *name)
{
    return is(name, "users") ? rl_username_completion_function : is(name, "files") ? rl_filename_completion_function : next_word;
}

static char *entry(const char *text, int state)
{
    if (!state)
        start_completer("entry", text);
    return generator("entry")(text, state);
}

static char **attempt(const char *text, int start, int end)
{
    printf("from %d to %d: ", start, end);
    start_completer("attempt", text);
    set_number("over", &rl_attempted_completion_over);
    char **matches = is("attempt", "nothing") ? NULL : rl_completion_matches(text, generator("attempt"));
    show_matches("made", matches);
    if (matches && option("first"))
        free(matches[0]), matches[0] = strdup(option("first"));
    return matches;
}

static char *choose_breaks(void)
{
    printf("breaks point=%d\n", rl_point);
    /* gdb says where its word starts by moving the cursor to the break. */
    if (option("moves_back") && rl_point >= atoi(option("moves_back")))
        rl_point -= atoi(option("moves_back"));
    return *option("break_hook") ? option("break_hook") : NULL;
}

/* How often it is asked is no part of the interface. */
static int is_quoted(char *line, int index)
{
    return index > 0 && line[index - 1] == '\\' && !is_quoted(line, index - 1);
}

static char *quote(char *text, int type, char *opening)
{
    printf("quote <%s> %d %d\n", text, type, *opening);
    char *quoted = calloc(2, strlen(text) + 2), *end = quoted;
    int escapes = is("quote_hook", "backslash") && !*opening;
    if (is("quote_hook", "reset"))
        *opening = '\'';
    if (!escapes)
        *end++ = *opening ? *opening : '\'';
    for (; *text; *end++ = *text++)
        if (escapes && strchr(rl_filename_quote_characters, *text))
            *end++ = '\\';
    if (!escapes && type == SINGLE_MATCH)
        *end = *quoted;
    return quoted;
}

static char *dequote(char *text, int opening)
{
    printf("dequote <%s> %d\n", text, opening);
    char *plain = calloc(1, strlen(text) + 1);
    for (char *end = plain; *text; text++)
        if (*text != '\\' && *text != '\'' && *text != '"')
            *end++ = *text;
    return plain;
}

/* Drops the matches that hold a certain text. */
static int ignore(char **matches)
{
    show_matches("ignore", matches);
    char **kept = matches + (matches[1] != NULL);
    for (char **match = kept; *match; match++) {
        if (strstr(*match, option("ignore")))
            free(*match);
        else
            *kept++ = *match;
    }
    *kept = NULL;
    if (kept == matches + 1 && is("ignore_clears", "1"))
        free(matches[0]), matches[0] = NULL;
    return 0;
}

/* Takes "+/" at the start of a name for "dir/". */
static int expand_plus(const char *hook, char **name)
{
    if (hook)
        printf("%s <%s>\n", hook, *name);
    if (strncmp(*name, "+/", 2))
        return 0;
    char *expanded = joined("dir", *name + 1);
    free(*name), *name = expanded;
    return 1;
}

static int complete_directory(char **name)
{
    return expand_plus("directory", name);
}

static int rewrite_directory(char **name)
{
    return expand_plus("rewrite", name);
}

static int rewrite_for_stat(char **name)
{
    return expand_plus(option("verbose") ? "stat" : NULL, name);
}

static char *rewrite_name(char *name, int length)
{
    if (name[0] != 'B' || length != (int)strlen(name))
        return name;
    return joined("b", name + 1);
}

static void display(char **matches, int count, int widest)
{
    printf("%d of width %d: ", count, widest);
    show_matches("display", matches);
    if (is("display", "list"))
        rl_display_match_list(matches, count, widest), rl_forced_update_display();
}

static char *before_tilde(char *user)
{
    printf("before tilde <%s>\n", user);
    return strcmp(user, "+") ? NULL : strdup("/here");
}

static char *after_tilde(char *user)
{
    printf("after tilde <%s>\n", user);
    return *user == 'n' ? strdup("/nowhere/") : NULL;
}

/* A program's own key for completion. */
static int complete_own_way(int count, int key)
{
    (void)count, (void)key;
    return rl_complete_internal(option("own") ? *option("own") : rl_completion_mode(complete_own_way));
}

static int type_keys(void)
{
    if (option("line"))
        rl_insert_text(option("line"));
    if (option("after")) {
        int point = rl_point;
        rl_insert_text(option("after")), rl_point = point;
    }
    for (int index = 0; nth_option("keys", index); index++)
        dprintf(master, "%s", nth_option("keys", index));
    /* The N ends any question, and the bar marks the cursor. */
    dprintf(master, "N|\n");
    return 0;
}

static void set_variables(void)
{
    static char *prefixes[] = {"=~", ":~", NULL}, *suffixes[] = {":", "=~", NULL};
#define TEXT(name, variable) if (option(name)) variable = option(name);
#define HOOK(name, variable, value) if (option(name)) variable = value;
    TEXT("breaks", rl_completer_word_break_characters)
    TEXT("quotes", rl_completer_quote_characters)
    TEXT("basic_quotes", rl_basic_quote_characters)
    TEXT("prefixes", rl_special_prefixes)
    TEXT("quoted_in_files", rl_filename_quote_characters)
    HOOK("entry", rl_completion_entry_function, entry)
    HOOK("menu_entry", rl_menu_completion_entry_function, next_word)
    HOOK("attempt", rl_attempted_completion_function, attempt)
    HOOK("break_hook", rl_completion_word_break_hook, choose_breaks)
    HOOK("is_quoted", rl_char_is_quoted_p, is_quoted)
    HOOK("quote_hook", rl_filename_quoting_function, quote)
    HOOK("dequote", rl_filename_dequoting_function, dequote)
    HOOK("ignore", rl_ignore_some_completions_function, ignore)
    HOOK("directory", rl_directory_completion_hook, complete_directory)
    HOOK("rewrite", rl_directory_rewrite_hook, rewrite_directory)
    HOOK("stat", rl_filename_stat_hook, rewrite_for_stat)
    HOOK("rewrite_name", rl_filename_rewrite_hook, rewrite_name)
    HOOK("display", rl_completion_display_matches_hook, display)
    HOOK("before_tilde", tilde_expansion_preexpansion_hook, before_tilde)
    HOOK("after_tilde", tilde_expansion_failure_hook, after_tilde)
    HOOK("tilde_prefixes", tilde_additional_prefixes, prefixes)
    HOOK("tilde_suffixes", tilde_additional_suffixes, suffixes)
    set_number("query", &rl_completion_query_items);
    set_number("sorts", &rl_sort_completion_matches);
    set_number("drops_repeats", &rl_ignore_completion_duplicates);
    set_number("inhibit", &rl_inhibit_completion);
    for (int index = 0; nth_option("set", index); index++) {
        char *value = strdup(nth_option("set", index)), *name = strsep(&value, " ");
        rl_variable_bind(name, value), free(name);
    }
}

static void open_terminal(void)
{
    int columns = 80, rows = 24;
    set_number("columns", &columns), set_number("rows", &rows);
    struct winsize size = {.ws_row = (unsigned short)rows, .ws_col = (unsigned short)columns};
    master = posix_openpt(O_RDWR | O_NOCTTY);
    if (master < 0 || grantpt(master) || unlockpt(master) || ioctl(master, TIOCSWINSZ, &size))
        perror("pseudo-terminal"), exit(2);
    int slave = open(ptsname(master), O_RDWR | O_NOCTTY);
    /* GNU's library rings the bell on stderr. */
    dup2(slave, 2);
    rl_instream = fdopen(slave, "r"), rl_outstream = stderr;
}

static void show_terminal(void)
{
    char byte;
    fputs("\f", rl_outstream), fflush(rl_outstream);
    putchar('\f');
    for (FILE *screen = fdopen(master, "r"); fread(&byte, 1, 1, screen) && byte != '\f';)
        putchar(byte);
}

static void show_expansion(char *expanded)
{
    printf("<%s>\n", expanded), free(expanded);
}

static int is_read;

static void show_line(char *line)
{
    printf("line <%s>\n", line), free(line);
    is_read = 1;
    if (option("callback"))
        rl_callback_handler_remove();
}

static void read_lines(void)
{
    if (sigsetjmp(way_out, 1))
        rl_free_line_state(), rl_cleanup_after_signal(), puts("jumped");
    for (char *line; (line = readline("% ")); show_line(line))
        add_history(line);
}

int main(int argc, char **argv)
{
    Dl_info library;
    (void)argc, arguments = argv + 1;
    setlocale(LC_ALL, "");
    if (!option("interactive")) {
        alarm(20);
        dladdr(dlsym(RTLD_NEXT, "rl_complete"), &library);
        puts(library.dli_fname);
        open_terminal();
    }
    rl_initialize();
    set_variables();
    for (int index = 0; nth_option("tilde", index); index++)
        show_expansion(tilde_expand(nth_option("tilde", index))), show_expansion(tilde_expand_word(nth_option("tilde", index)));
    rl_bind_key('N' - '@', rl_menu_complete), rl_bind_key('P' - '@', rl_backward_menu_complete);
    rl_bind_key('T' - '@', complete_own_way);
    if (option("interactive")) {
        read_lines();
        return 0;
    }
    rl_pre_input_hook = type_keys;
    if (option("callback"))
        rl_callback_handler_install("% ", show_line);
    else
        show_line(readline("% "));
    while (!is_read)
        rl_callback_read_char();
    show_terminal();
    return 0;
}

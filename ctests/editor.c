/* The program that the harness types at. It reads lines until the input ends, and reports what
 * happens on standard error, a line for each event. Its arguments are NAME or NAME=VALUE.
 *
 * Without EXTENSIONS it uses only what libtecla 1.6.3 has, so one binary runs on either library. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <libtecla.h>
#include <locale.h>
#include <poll.h>
#include <stdarg.h>
#include <string.h>
#include <sys/select.h>
#include <termios.h>
#include <unistd.h>

static GetLine *gl;
static char **arguments;
static volatile sig_atomic_t has_abandoned;

static const char *value_of(const char *argument, const char *name)
{
    size_t length = strlen(name);
    if (strncmp(argument, name, length) != 0 || (argument[length] && argument[length] != '='))
        return NULL;
    return argument + length + (argument[length] == '=');
}

static const char *option(const char *name, const char *fallback)
{
    for (char **argument = arguments; *argument; argument++)
        if (value_of(*argument, name))
            return value_of(*argument, name);
    return fallback;
}

static void report(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    vdprintf(2, format, values);
    va_end(values);
}

/* Control characters and "%" become %XX, so that a report is one line. */
static void report_text(const char *kind, const char *text)
{
    char *escaped = malloc(3 * strlen(text) + 1), *end = escaped;
    for (*end = '\0'; *text; text++) {
        unsigned char byte = *text;
        end += sprintf(end, byte < ' ' || byte == '%' || byte == 127 ? "%%%02X" : "%c", byte);
    }
    report("%s %s\n", kind, escaped);
    free(escaped);
}

static void on_signal(int signo)
{
    struct termios settings;
    tcgetattr(0, &settings);
    report("signal %d %s\n", signo, settings.c_lflag & ICANON ? "cooked" : "raw");
}

static void on_server_signal(int signo)
{
    if (signo == SIGINT && option("abandon", NULL)) {
#ifdef EXTENSIONS
        gl_echo_signal_char(gl, signo);
#endif
        gl_abandon_line(gl);
        has_abandoned = 1;
    } else {
        gl_handle_signal(signo, gl, 1);
    }
}

/* Marks this point in the terminal's output, so that the harness can look at the screen. */
static GL_ACTION_FN(snapshot)
{
    (void)gl, (void)data, (void)count;
    report("cursor %zu\n", curpos);
    report_text("editing", line);
    dprintf(1, "\033_snapshot\033\\");
    return GLA_CONTINUE;
}

static GL_ACTION_FN(say_hello)
{
    (void)data;
    gl_normal_io(gl);
    printf("hello %d %zu %s\n", count, curpos, line);
    return GLA_CONTINUE;
}

/* Completes from words that commas separate. */
static CPL_MATCH_FN(complete_words)
{
    char *words = strdup(data), *rest = words, *word;
    int start = word_end, failed = 0;
    while (start > 0 && line[start - 1] != ' ')
        start--;
    while ((word = strsep(&rest, ",")) != NULL)
        if (strncmp(word, line + start, word_end - start) == 0)
            failed |= cpl_add_completion(cpl, line, start, word_end, word + word_end - start, "",
                                         option("continuation", " "));
    free(words);
    return failed;
}

/* Obeys a command from the FIFO that "control" names: a letter, and its text. */
static GL_FD_EVENT_FN(obey)
{
    char command[256] = "";
    GlFdStatus status = GLFD_CONTINUE;
    (void)data, (void)event;
    if (read(fd, command, sizeof command - 1) <= 0)
        return GLFD_CONTINUE;
    switch (command[0]) {
    case 'n':
        gl_normal_io(gl);
        puts(command + 1);
        if (option("server", NULL))
            gl_raw_io(gl);
        break;
    case 'r':
        printf("\n%s\n", command + 1);
        fflush(stdout);
        status = GLFD_REFRESH;
        break;
    case 'p': gl_replace_prompt(gl, command + 1); break;
    case 'c': gl_erase_terminal(gl); break;
    case 'w': gl_set_term_size(gl, atoi(command + 1), 24); break;
    case 'x': exit(0);
#ifdef EXTENSIONS
    case 'a': gl_print_above(gl, command + 1); break;
    case 'l': gl_replace_line(gl, command + 1, 1); break;
#endif
    }
    report("obeyed\n");
    return status;
}

#ifdef EXTENSIONS
static GL_HIGHLIGHT_FN(highlight_digits)
{
    (void)data, (void)curpos;
    for (size_t at = 0; line[at]; at++)
        if (line[at] >= '0' && line[at] <= '9')
            gl_add_highlight(gl, at, at + 1, GLH_RED | GLH_BOLD);
}

static GL_HINT_FN(hint_at_name)
{
    (void)gl, (void)data, (void)curpos;
    return strcmp(line, "open") == 0 ? " <file\033name>" : NULL;
}

static GL_IS_COMPLETE_FN(ends_in_semicolon)
{
    (void)gl, (void)data;
    return *line && line[strlen(line) - 1] == ';';
}
#endif

static void apply(const char *argument)
{
    const char *value;
    int failed = 0;
    if ((value = value_of(argument, "add")))
        failed = gl_append_history(gl, value);
    else if ((value = value_of(argument, "load")))
        failed = gl_load_history(gl, value, "#");
    else if (value_of(argument, "append") || value_of(argument, "manual"))
        failed = gl_automatic_history(gl, 0);
    else if (value_of(argument, "disabled"))
        gl_toggle_history(gl, 0);
    else if ((value = value_of(argument, "group")))
        failed = gl_group_history(gl, atoi(value));
    else if ((value = value_of(argument, "config")))
        failed = gl_configure_getline(gl, value, option("app-file", NULL), "~/.teclarc");
    else if ((value = value_of(argument, "words")))
        failed = gl_customize_completion(gl, (void *)value, complete_words);
    else if ((value = value_of(argument, "help")))
        failed = gl_completion_action(gl, "aa,bb", complete_words, 0, "help", value);
    else if ((value = value_of(argument, "replace")))
        failed = gl_register_action(gl, NULL, say_hello, value, NULL);
    else if ((value = value_of(argument, "hello")))
        failed = gl_register_action(gl, NULL, say_hello, "hello", value);
    else if ((value = value_of(argument, "handle")))
        signal(atoi(value), on_signal);
    else if ((value = value_of(argument, "untrap")))
        failed = gl_ignore_signal(gl, atoi(value));
    else if (value_of(argument, "nobody"))
        failed = geteuid() == 0 && setuid(65534);
    else if (value_of(argument, "setlocale"))
        failed = !setlocale(LC_CTYPE, "");
    else if (value_of(argument, "untyped"))
        failed = gl_change_terminal(gl, stdin, stdout, NULL);
    else if (value_of(argument, "format"))
        gl_prompt_style(gl, GL_FORMAT_PROMPT);
    else if (value_of(argument, "snapshot"))
        failed = gl_register_action(gl, NULL, snapshot, "snapshot", NULL) ||
                 gl_bind_keyseq(gl, GL_USER_KEY, "^]", "snapshot") ||
                 gl_bind_keyseq(gl, GL_USER_KEY, "M-^]", "snapshot");
#ifdef EXTENSIONS
    else if ((value = value_of(argument, "name")))
        failed = gl_name_program(gl, value);
    else if ((value = value_of(argument, "keep")))
        failed = gl_keep_history(gl, value, atoi(option("most", "-1")), atoi(option("flags", "0")));
    else if (value_of(argument, "restrict"))
        failed = gl_restrict(gl);
    else if (value_of(argument, "files"))
        failed = gl_customize_completion(gl, NULL, cpl_file_completions);
    else if (value_of(argument, "highlight"))
        failed = gl_highlight_callback(gl, NULL, highlight_digits);
    else if (value_of(argument, "hint"))
        failed = gl_hint_callback(gl, NULL, hint_at_name);
    else if (value_of(argument, "multiline"))
        failed = gl_multiline_callback(gl, NULL, ends_in_semicolon);
#endif
    if (failed)
        report("failed %s: %s\n", argument, gl_error_message(gl, NULL, 0));
}

/* Waits as an event loop should: signals are let in only during the wait. */
static void wait_for_terminal(int control)
{
    sigset_t trapped, before;
    gl_list_signals(gl, &trapped);
    sigprocmask(SIG_BLOCK, &trapped, &before);
    fd_set readable, writable;
    FD_ZERO(&readable);
    FD_ZERO(&writable);
    FD_SET(0, gl_pending_io(gl) == GLP_READ ? &readable : &writable);
    if (control >= 0)
        FD_SET(control, &readable);
    int ready = pselect((control > 0 ? control : 0) + 1, &readable, &writable, NULL, NULL, &before);
    sigprocmask(SIG_SETMASK, &before, NULL);
    if (ready > 0 && control >= 0 && FD_ISSET(control, &readable))
        obey(gl, NULL, control, GLFD_READ);
}

static void make_editor(void)
{
    gl = new_GetLine(atoi(option("limit", "1024")), atoi(option("history", "65536")));
    for (char **argument = arguments; *argument; argument++)
        apply(*argument);
}

/* The handlers must lose sight of the editor before it is freed. */
static void delete_editor(void)
{
    GetLine *doomed = gl;
    gl = NULL;
    del_GetLine(doomed);
}

/* What a program might do with a line, and between lines. */
static void act_on(const char *line)
{
    static FILE *terminal;
    char next[256];
    if (option("inert", NULL))
        return;
    if (line[0] == '!' && system(line + 1) != 0)
        report("failed %s", line);
    if (option("reply", NULL)) {
        gl_normal_io(gl);
        printf("=%s", line);
    }
    if (option("append", NULL))
        gl_append_history(gl, line);
#ifdef EXTENSIONS
    if (option("welcome", NULL)) {
        fputs(option("welcome", NULL), stdout);
        gl_print_above(gl, "Welcome");
    }
#endif
    if (strcmp(line, "%fgets\n") == 0) {
        report_text("fgets", fgets(next, sizeof next, stdin));
    } else if (strcmp(line, "%query\n") == 0) {
        report("key %c\n", gl_query_char(gl, "? ", 'y'));
    } else if (strcmp(line, "%clear\n") == 0) {
        gl_clear_history(gl, 0);
    } else if (strcmp(line, "%history\n") == 0) {
        GlHistoryRange range;
        GlHistoryLine found;
        gl_range_of_history(gl, &range);
        for (unsigned long id = range.oldest; id <= range.newest; id++)
            if (gl_lookup_history(gl, id, &found))
                report_text("history", found.line);
    } else if (strcmp(line, "%pause\n") == 0) {
        sigset_t all, before;
        sigfillset(&all);
        sigprocmask(SIG_BLOCK, &all, &before);
        report("pausing\n");
        sigsuspend(&before);
        sigprocmask(SIG_SETMASK, &before, NULL);
    }
    if (option("renew", NULL)) {
        delete_editor();
        make_editor();
    }
    if (option("reopen", NULL)) {
        gl_change_terminal(gl, stdin, stdout, NULL);
        if (terminal)
            fclose(terminal);
        gl_change_terminal(gl, terminal = fopen("/dev/tty", "r"), stdout, NULL);
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    arguments = argv + 1;
    int server = option("server", NULL) != NULL;
    int control = option("control", NULL) ? open(option("control", NULL), O_RDWR) : -1;
    /* A digit for each line: 0 hides it. The last digit serves for the rest. */
    const char *echo = option("echo", "1"), *prompt = option("prompt", "$ ");

    make_editor();
    if (server) {
        gl_tty_signals(on_server_signal, on_server_signal, on_server_signal, on_server_signal);
        if (option("handle", NULL))
            signal(atoi(option("handle", NULL)), on_signal);
        gl_io_mode(gl, GL_SERVER_MODE);
    } else if (control >= 0) {
        gl_watch_fd(gl, control, GLFD_READ, obey, NULL);
    }

    for (;;) {
        char answer[2] = "", *line;
        if (has_abandoned && option("leave-on-abandon", NULL)) {
            gl_io_mode(gl, GL_NORMAL_MODE);
            break;
        }
        gl_echo_mode(gl, *echo - '0');
        if (option("query", NULL)) {
            int key = gl_query_char(gl, prompt, 'y');
            answer[0] = key;
            line = key == EOF ? NULL : answer;
        } else {
            line = gl_get_line(gl, prompt, option("start", NULL), atoi(option("cursor", "-1")));
        }
        int error = errno;
        GlReturnStatus status = gl_return_status(gl);
        if (line) {
            echo += echo[1] != '\0';
            report_text("line", line);
            act_on(line);
        } else if (server && (status == GLR_BLOCKED || status == GLR_SIGNAL)) {
            wait_for_terminal(control);
        } else if (status == GLR_SIGNAL) {
            report("interrupted %d errno %d\n", gl_last_signal(gl), error);
#ifdef EXTENSIONS
        } else if (status == GLR_ABORTED) {
            report(error == ECANCELED ? "aborted\n" : "aborted with errno %d\n", error);
#endif
        } else {
            report(status == GLR_EOF ? "eof\n" : "status %d errno %d\n", status, error);
            if (status != GLR_EOF || !option("past-eof", NULL))
                break;
        }
    }
    if (option("save", NULL) && gl_save_history(gl, option("save", NULL), "#", -1))
        report("failed save: %s\n", gl_error_message(gl, NULL, 0));
    delete_editor();
    return 0;
}

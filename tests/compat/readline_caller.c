/* Uses readline as its arguments say, and reports on standard error. Each argument is one step:
 *
 *   name,x,y     calls a function of the library, or one of the steps in run_own_step() below
 *   name=x       assigns to a variable
 *   ?name,x,y    calls a function or reads a variable, and reports the result
 *   a:           starts a routine, which has the steps up to the next such label
 *
 * The steps before the first label are the program. The routines a, b and c can be given to the library as key functions
 * or hooks, and return their latest result. The routine z runs after each line that `loop`, `events` or `turns` has read.
 *
 * A value is a number, NULL, a text, or a name after @. The latest result is @it. Compiled as C++, `jump` throws. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <dlfcn.h>
#include <locale.h>
#include <poll.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>
#include <readline/history.h>
#include <readline/readline.h>

/* Every argument and result is a number or a pointer, and travels in one register. */
typedef intptr_t Value;
typedef Value AnyFunction(Value, Value, Value, Value);
enum { MOST_ARGUMENTS = 4 };

typedef enum { NUMBER, BITS, TEXT, NEW_TEXT, NEW_TEXTS, ADDRESS } Type;
typedef enum { FUNCTION, VARIABLE, CONSTANT } Kind;
typedef struct {
    const char *name;
    Kind kind;
    Type type;
    void *address;
} Name;

static char **steps;
static Value it;
static void *kept;
static char *line;
static int count, key, out, out2, is_installed;
static struct readline_state state;

static void run_routine(char label);

static int run_key_function(char label, int given_count, int given_key)
{
    count = given_count, key = given_key;
    run_routine(label);
    return (int)it;
}

static int a(int count, int key) { return run_key_function('a', count, key); }
static int b(int count, int key) { return run_key_function('b', count, key); }
static int c(int count, int key) { return run_key_function('c', count, key); }
static void handler(char *text);

#define F(type, name) {#name, FUNCTION, type, (void *)name}
#define V(type, name) {#name, VARIABLE, type, (void *)&name}
#define N(name) V(NUMBER, name)
#define K(name) {#name, CONSTANT, ADDRESS, (void *)name}

/* Any other function of the library is looked up when it is called, and its result is taken as a number. */
static const Name names[] = {
    F(NUMBER, a), F(NUMBER, b), F(NUMBER, c), F(NUMBER, handler), F(NUMBER, rl_insert), F(NUMBER, rl_forward_char),
    F(NUMBER, rl_backward_char), F(TEXT, rl_variable_value), F(TEXT, rl_get_termcap), F(TEXT, rl_get_keymap_name),
    F(TEXT, getenv), F(TEXT, strdup), F(NEW_TEXT, rl_copy_text), F(NEW_TEXTS, rl_invoking_keyseqs),
    F(NEW_TEXTS, rl_invoking_keyseqs_in_map), F(ADDRESS, rl_make_keymap), F(ADDRESS, rl_make_bare_keymap),
    F(ADDRESS, rl_copy_keymap), F(ADDRESS, rl_get_keymap), F(ADDRESS, rl_get_keymap_by_name), F(ADDRESS, rl_named_function),
    F(ADDRESS, rl_function_of_keyseq), F(ADDRESS, rl_function_of_keyseq_len), F(ADDRESS, remove_history), F(ADDRESS, fopen),
    K(emacs_standard_keymap), K(emacs_meta_keymap), K(emacs_ctlx_keymap), K(vi_insertion_keymap), K(vi_movement_keymap),
    K(&out), K(&out2), K(&state), N(count), N(key), N(out), N(out2), V(TEXT, line), V(ADDRESS, kept), V(ADDRESS, stdin),
    N(rl_point), N(rl_end), N(rl_mark), N(rl_done), N(rl_eof_found), N(rl_num_chars_to_read), N(rl_pending_input),
    N(rl_dispatching), N(rl_erase_empty_line), N(rl_already_prompted), N(rl_readline_version), N(rl_gnu_readline_p),
    N(rl_prefer_env_winsize), N(rl_executing_key), N(rl_key_sequence_length), N(rl_explicit_arg), N(rl_numeric_arg),
    N(rl_editing_mode), N(rl_insert_mode), N(rl_catch_signals), N(rl_catch_sigwinch), N(rl_persistent_signal_handlers),
    N(rl_change_environment), N(history_length), V(BITS, rl_readline_state), V(TEXT, rl_line_buffer), V(TEXT, rl_prompt),
    V(TEXT, rl_display_prompt), V(TEXT, rl_library_version), V(TEXT, rl_terminal_name), V(TEXT, rl_readline_name),
    V(TEXT, rl_executing_macro), V(TEXT, rl_executing_keyseq), V(ADDRESS, rl_instream), V(ADDRESS, rl_outstream),
    V(ADDRESS, rl_last_func), V(ADDRESS, rl_startup_hook), V(ADDRESS, rl_pre_input_hook), V(ADDRESS, rl_event_hook),
    V(ADDRESS, rl_getc_function), V(ADDRESS, rl_signal_event_hook), V(ADDRESS, rl_timeout_event_hook),
    V(ADDRESS, rl_input_available_hook), V(ADDRESS, rl_redisplay_function), V(ADDRESS, rl_prep_term_function),
    V(ADDRESS, rl_deprep_term_function), V(ADDRESS, rl_executing_keymap), V(ADDRESS, rl_binding_keymap),
};
static const Name *const end_of_names = names + sizeof names / sizeof *names;

static Name look_up(const char *word)
{
    for (const Name *name = names; name < end_of_names; name++)
        if (strcmp(name->name, word) == 0)
            return *name;
    Name other = {word, FUNCTION, NUMBER, dlsym(RTLD_DEFAULT, word)};
    if (!other.address) {
        fprintf(stderr, "unknown name %s\n", word);
        exit(2);
    }
    return other;
}

static const char *name_of(void *address)
{
    Dl_info symbol;

    if (!address)
        return "NULL";
    for (const Name *name = names; name < end_of_names; name++)
        if (name->address == address)
            return name->name;
    if (dladdr(address, &symbol) && symbol.dli_saddr == address)
        return symbol.dli_sname;
    return address == kept ? "kept" : "unnamed";
}

static Value read_name(Name name)
{
    Value value = (Value)name.address;

    if (name.kind == VARIABLE && name.type == NUMBER)
        value = *(int *)name.address;
    else if (name.kind == VARIABLE)
        memcpy(&value, name.address, sizeof value);
    return value;
}

static void assign(Name name, Value value)
{
    if (name.type == NUMBER)
        *(int *)name.address = (int)value;
    else
        memcpy(name.address, &value, sizeof value);
}

static Value value_of(const char *word)
{
    char *end;
    long number = strtol(word, &end, 0);

    if (*word && *word != ' ' && !*end)
        return number;
    if (strcmp(word, "NULL") == 0)
        return 0;
    if (strcmp(word, "@it") == 0)
        return it;
    return *word == '@' ? read_name(look_up(word + 1)) : (Value)word;
}

/* Writes a part of a report. The harness turns %XX back into a byte. */
static void show(const char *text)
{
    for (text = text ? text : "NULL"; *text; text++) {
        if (*text == '%' || *text == '\n')
            fprintf(stderr, "%%%02X", *text);
        else
            putc(*text, stderr);
    }
}

static void say(const char *text)
{
    show(text);
    putc('\n', stderr);
}

static void report(Type type, Value value)
{
    if (type == NUMBER || type == BITS)
        fprintf(stderr, "%d\n", (int)value);
    else if (type == ADDRESS)
        say(name_of((void *)value));
    else if (type != NEW_TEXTS || !value)
        say((char *)value);
    else {
        for (char **text = (char **)value; *text; text++)
            show(*text), show(text[1] ? " " : "");
        say("");
    }
}

static void release(Type type, Value value)
{
    if (type == NEW_TEXTS)
        for (char **text = (char **)value; text && *text; text++)
            free(*text);
    if (type == NEW_TEXT || type == NEW_TEXTS)
        free((void *)value);
}

static void take_line(char *text)
{
    free(line);
    line = text;
    say(line);
}

static void handler(char *text)
{
    take_line(text);
    if (text)
        run_routine('z');
    else
        is_installed = 0, rl_callback_handler_remove();
}

static void read_lines(const char *prompt)
{
    for (take_line(readline(prompt)); line; take_line(readline(prompt)))
        run_routine('z');
}

/* As a real event loop does, it calls the library only when the input is readable. */
static void serve_events(const char *prompt)
{
    struct pollfd input = {0, POLLIN, 0};

    if (!is_installed++)
        rl_callback_handler_install(prompt, handler);
    while (is_installed)
        if (poll(&input, 1, -1) > 0)
            rl_callback_read_char();
}

static void take_turn(char *text)
{
    take_line(text);
    is_installed = 0, rl_callback_handler_remove();
}

/* Reads as Python does, with a handler that is installed afresh for each line. */
static void take_turns(const char *prompt)
{
    for (;;) {
        is_installed = 1, rl_callback_handler_install(prompt, take_turn);
        serve_events(prompt);
        if (!line)
            return;
        run_routine('z');
    }
}

/* Runs `reader`, and runs it again after each `jump`. */
#ifdef __cplusplus
static void jump(void) { throw 1; }

static void with_landing(void (*reader)(const char *), const char *prompt)
{
    try {
        reader(prompt);
    } catch (int) {
        say("jumped");
        with_landing(reader, prompt);
    }
}
#else
static sigjmp_buf landing;

static void jump(void) { siglongjmp(landing, 1); }

static void with_landing(void (*reader)(const char *), const char *prompt)
{
    if (sigsetjmp(landing, 1))
        say("jumped");
    reader(prompt);
}
#endif

static void on_signal(int signo)
{
    run_key_function('c', 0, signo);
}

static void set_handler(int signo, void (*function)(int))
{
    struct sigaction action;

    memset(&action, 0, sizeof action);
    action.sa_handler = function;
    sigaction(signo, &action, NULL);
}

static const char *whose_handler(int signo)
{
    struct sigaction action;

    sigaction(signo, NULL, &action);
    if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN)
        return action.sa_handler == SIG_DFL ? "default" : "ignored";
    return action.sa_handler == on_signal ? "program" : "library";
}

static const char *terminal_mode(void)
{
    struct termios settings;

    return tcgetattr(0, &settings) == 0 && !(settings.c_lflag & ICANON) ? "raw" : "cooked";
}

static const char *library_file(void)
{
    Dl_info symbol;

    return dladdr(dlsym(RTLD_NEXT, "readline"), &symbol) ? symbol.dli_fname : NULL;
}

/* Says whether `step` was one of this program's own. */
static int run_own_step(const char *step, const Value *values)
{
    const char *text = (const char *)values[0];
    KEYMAP_ENTRY *keymap = (KEYMAP_ENTRY *)values[0];

#define STEP(name, work) if (strcmp(step, name) == 0) return (work), 1
    STEP("read", take_line(readline(text)));
    STEP("loop", with_landing(read_lines, text));
    STEP("events", with_landing(serve_events, text));
    STEP("turns", with_landing(take_turns, text));
    STEP("command", rl_named_function(text)((int)values[1], (int)values[2]));
    STEP("jump", jump());
    STEP("say", say(text));
    STEP("print", (fputs(text, stdout), fflush(stdout)));
    STEP("result", it = values[0]);
    STEP("show", (show(rl_line_buffer), fprintf(stderr, " %d %d %d\n", rl_end, rl_point, rl_mark)));
    STEP("state", report(NUMBER, (rl_readline_state & values[0]) != 0));
    STEP("poke", memcpy(rl_line_buffer + values[1], text, strlen(text)));
    STEP("entry", report(ADDRESS, (Value)keymap[values[1]].function));
    STEP("store", (keymap[values[1]].type = ISFUNC, keymap[values[1]].function = (rl_command_func_t *)values[2]));
    STEP("catch", set_handler((int)values[0], on_signal)); /* The signal runs the routine c. */
    STEP("ignore", set_handler((int)values[0], SIG_IGN));
    STEP("whose", say(whose_handler((int)values[0])));
    STEP("mode", say(terminal_mode()));
    STEP("library", say(library_file()));
    return 0;
}

/* Returns 0 if the rest of the routine is to be skipped, as `if,x,y` asks unless its two values are equal. */
static int run_step(const char *step)
{
    /* The library may keep a text that it is given, so each step's copy stays on this list. */
    static char **copies;
    static size_t copy_count;
    Value values[MOST_ARGUMENTS] = {0};
    int is_reported = *step == '?';
    char *rest = strdup(step + is_reported);

    copies = (char **)realloc(copies, ++copy_count * sizeof *copies);
    copies[copy_count - 1] = rest;
    if (rest[strcspn(rest, ",=")] == '=') {
        Name variable = look_up(strsep(&rest, "="));
        assign(variable, value_of(rest));
        return 1;
    }
    const char *word = strsep(&rest, ",");
    for (int index = 0; rest && index < MOST_ARGUMENTS; index++)
        values[index] = value_of(strsep(&rest, ","));
    if (strcmp(word, "if") == 0)
        return values[0] == values[1];
    if (run_own_step(word, values))
        return 1;

    Name name = look_up(word);
    Value result = read_name(name);
    if (name.kind == FUNCTION)
        result = ((AnyFunction *)name.address)(values[0], values[1], values[2], values[3]);
    it = name.type == NUMBER ? (int)result : result;
    if (is_reported)
        report(name.type, it);
    release(name.type, it);
    return 1;
}

static int is_label(const char *step)
{
    return step[0] && strcmp(step + 1, ":") == 0;
}

static void run_steps(char **step)
{
    while (*step && !is_label(*step) && run_step(*step))
        step++;
}

static void run_routine(char label)
{
    for (char **step = steps; *step; step++)
        if (is_label(*step) && **step == label)
            run_steps(step + 1);
}

int main(int argc, char **argv)
{
    static char reports[BUFSIZ];

    setvbuf(stderr, reports, _IOLBF, sizeof reports);
    setlocale(LC_ALL, "");
    steps = argv + (argc > 0);
    run_steps(steps);
    return 0;
}

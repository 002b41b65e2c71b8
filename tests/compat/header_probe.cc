// Prints what readline's headers define. readline_headers.rs compiles it with ours and with GNU's, and writes the two
// files of names that it includes.

// Without these two, GNU's rl_message has no parameters.
#define USE_VARARGS
#define PREFER_STDARG

#include <stddef.h>
#include <stdio.h>
#include <typeinfo>

#include <readline/history.h>
#include <readline/readline.h>
#include <readline/rlconf.h>

// The probe links no library. These show what the macros of the state and rl_clear_timeout() do.
unsigned long rl_readline_state;
int rl_set_timeout(unsigned int seconds, unsigned int microseconds)
{
    return printf("rl_set_timeout(%u, %u)\n", seconds, microseconds);
}

template <typename Number> static void show(const char *name, Number number)
{
    printf("%s = %ld\n", name, (long)number);
}

static void show(const char *name, const char *text)
{
    printf("%s = \"%s\"\n", name, text);
}

#define VALUE(expression) show(#expression, expression);
// Through a pointer, as typeid would drop the const of a variable.
#define TYPE(word) show(#word, typeid(__typeof__(word) *).name());

#define FIELD(type, field) \
    printf(#type "." #field " is %s at %zu of %zu\n", typeid(((type *)0)->field).name(), offsetof(type, field), sizeof(type));

// For every code that a char or a key can have.
#define RESULTS(macro) \
    for (int code = -128; code <= 256; code++) \
        printf(#macro "(%d) = %d\n", code, macro(code));
#define ANSWERS(macro) \
    for (int code = -128; code <= 256; code++) \
        printf(#macro "(%d) is %s\n", code, macro(code) ? "true" : "false");

static void types()
{
    TYPE(Function) TYPE(VFunction) TYPE(CPFunction) TYPE(CPPFunction)
    TYPE(rl_command_func_t) TYPE(rl_compentry_func_t) TYPE(rl_completion_func_t) TYPE(rl_compignore_func_t)
    TYPE(rl_compdisp_func_t) TYPE(rl_quote_func_t) TYPE(rl_dequote_func_t) TYPE(rl_linebuf_func_t) TYPE(rl_getc_func_t)
    TYPE(rl_hook_func_t) TYPE(rl_intfunc_t) TYPE(rl_icpfunc_t) TYPE(rl_icppfunc_t) TYPE(rl_voidfunc_t) TYPE(rl_vintfunc_t)
    TYPE(rl_vcpfunc_t) TYPE(rl_vcppfunc_t) TYPE(rl_cpvfunc_t) TYPE(rl_cpifunc_t) TYPE(rl_cpcpfunc_t) TYPE(rl_cpcppfunc_t)
    TYPE(tilde_hook_func_t) TYPE(histdata_t) TYPE(HIST_ENTRY) TYPE(HISTORY_STATE)
    TYPE(KEYMAP_ENTRY) TYPE(KEYMAP_ENTRY_ARRAY) TYPE(Keymap) TYPE(FUNMAP) TYPE(UNDO_LIST)
    VALUE(UNDO_DELETE) VALUE(UNDO_INSERT) VALUE(UNDO_BEGIN) VALUE(UNDO_END) VALUE(sizeof(enum undo_code))
}

static void layouts()
{
    FIELD(HIST_ENTRY, line) FIELD(HIST_ENTRY, timestamp) FIELD(HIST_ENTRY, data)
    FIELD(HISTORY_STATE, entries) FIELD(HISTORY_STATE, offset) FIELD(HISTORY_STATE, length) FIELD(HISTORY_STATE, size)
    FIELD(HISTORY_STATE, flags)
    FIELD(KEYMAP_ENTRY, type) FIELD(KEYMAP_ENTRY, function)
    FIELD(FUNMAP, name) FIELD(FUNMAP, function)
    FIELD(UNDO_LIST, next) FIELD(UNDO_LIST, start) FIELD(UNDO_LIST, end) FIELD(UNDO_LIST, text) FIELD(UNDO_LIST, what)
    // Those that our rl_save_state() leaves empty only take up their room.
#define SAVED(field) FIELD(struct readline_state, field)
    SAVED(point) SAVED(end) SAVED(mark) SAVED(buflen) SAVED(buffer) SAVED(prompt) SAVED(rlstate) SAVED(done)
    SAVED(kmap) SAVED(lastfunc) SAVED(insmode) SAVED(edmode) SAVED(kseq) SAVED(kseqlen) SAVED(pendingin) SAVED(inf)
    SAVED(outf) SAVED(catchsigs) SAVED(catchsigwinch) SAVED(reserved)
}

static void macros_with_arguments()
{
    RESULTS(CTRL) RESULTS(UNCTRL) RESULTS(META) RESULTS(UNMETA) RESULTS(OCTVALUE) RESULTS(HEXVALUE)
    RESULTS(_rl_to_upper) RESULTS(_rl_to_lower) RESULTS(_rl_digit_value)
    ANSWERS(CTRL_CHAR) ANSWERS(META_CHAR) ANSWERS(whitespace) ANSWERS(IN_CTYPE_DOMAIN) ANSWERS(NON_NEGATIVE)
    ANSWERS(ISALNUM) ANSWERS(ISALPHA) ANSWERS(ISDIGIT) ANSWERS(ISLOWER) ANSWERS(ISUPPER) ANSWERS(ISPRINT) ANSWERS(ISOCTAL)
    ANSWERS(ISXDIGIT) ANSWERS(_rl_lowercase_p) ANSWERS(_rl_uppercase_p) ANSWERS(_rl_digit_p) ANSWERS(_rl_pure_alphabetic)
    ANSWERS(_rl_alphabetic_p) ANSWERS(_rl_isident)

    VALUE(RL_SETSTATE(3 | 4)) VALUE(RL_UNSETSTATE(1 | 8)) VALUE(RL_ISSTATE(4 | 8)) VALUE(rl_readline_state)
    rl_clear_timeout();

    char line[] = "a line", time[] = "#12";
    HIST_ENTRY entry = {line, time, NULL};
    VALUE(HISTENT_BYTES(&entry))
    typedef void older_style PARAMS((int, char)) __rl_attribute__((__unused__));
    TYPE(older_style)
}

// This compiles only if the headers leave the name to the program.
#define UNDECLARED(name) typedef int name;
#include "undeclared.inc"

int main()
{
    types();
    layouts();
    macros_with_arguments();
#include "declared.inc"
}

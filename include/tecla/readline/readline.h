/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _READLINE_H_
#define _READLINE_H_

/* Reading a line that the user can edit. All state is global, so call from one thread at a time. */

#include "keymaps.h"
#include "tilde.h"

/** The version of GNU's interface that this is. */
#define RL_READLINE_VERSION 0x0802
#define RL_VERSION_MAJOR 8
#define RL_VERSION_MINOR 2

/** In a prompt, these two enclose bytes that take no room on the screen. */
#define RL_PROMPT_START_IGNORE '\001'
#define RL_PROMPT_END_IGNORE '\002'

/** These test, set and clear the `RL_STATE_` bits of `rl_readline_state`. */
#define RL_ISSTATE(bits) (rl_readline_state & (bits))
#define RL_SETSTATE(bits) (rl_readline_state |= (bits))
#define RL_UNSETSTATE(bits) (rl_readline_state &= ~(unsigned long)(bits))

/** Lets later reads take any time. */
#define rl_clear_timeout() rl_set_timeout(0, 0)

/** An older name. */
#define rl_symbolic_link_hook rl_directory_completion_hook

#ifdef __cplusplus
extern "C" {
#endif

/** What a program tells rl_add_undo() that it has done. */
enum undo_code { UNDO_DELETE, UNDO_INSERT, UNDO_BEGIN, UNDO_END };

/** A step of undo, for the programs that name this type. The library keeps its own steps in another form. */
typedef struct undo_list {
  struct undo_list *next;
  int start;
  int end;
  char *text;
  enum undo_code what;
} UNDO_LIST;

/** The library never gives this to a quoting function, but programs name it. */
#define NO_MATCH 0

/** Tells a quoting function that the text is a whole name. */
#define SINGLE_MATCH 1

/** Tells a quoting function that the text is what several names start with. */
#define MULT_MATCH 2

/** What rl_getc() and rl_read_key() return after an error or a timeout. */
#define READERR -2

/** The bits of rl_readline_state. */
#define RL_STATE_NONE 0

#define RL_STATE_INITIALIZING 1

#define RL_STATE_INITIALIZED 2

#define RL_STATE_TERMPREPPED 4

#define RL_STATE_READCMD 8

#define RL_STATE_METANEXT 16

#define RL_STATE_DISPATCHING 32

#define RL_STATE_MOREINPUT 64

#define RL_STATE_ISEARCH 128

#define RL_STATE_NSEARCH 256

#define RL_STATE_SEARCH 512

#define RL_STATE_NUMERICARG 1024

#define RL_STATE_MACROINPUT 2048

#define RL_STATE_MACRODEF 4096

#define RL_STATE_OVERWRITE 8192

#define RL_STATE_COMPLETING 16384

#define RL_STATE_SIGHANDLER 32768

#define RL_STATE_UNDOING 65536

#define RL_STATE_INPUTPENDING 131072

#define RL_STATE_TTYCSAVED 262144

#define RL_STATE_CALLBACK 524288

#define RL_STATE_VIMOTION 1048576

#define RL_STATE_MULTIKEY 2097152

#define RL_STATE_VICMDONCE 4194304

#define RL_STATE_CHARSEARCH 8388608

#define RL_STATE_REDISPLAYING 16777216

#define RL_STATE_DONE 33554432

#define RL_STATE_TIMEOUT 67108864

#define RL_STATE_EOF 134217728

/** What rl_save_state() fills in. It has the size of GNU's, and the same first members. */
struct readline_state {
  int point;
  int end;
  int mark;
  int buflen;
  char *buffer;
  void *ul;
  char *prompt;
  int rlstate;
  int done;
  Keymap kmap;
  rl_command_func_t *lastfunc;
  int insmode;
  int edmode;
  char *kseq;
  int kseqlen;
  int pendingin;
  FILE *inf;
  FILE *outf;
  char *unused_macro;
  int catchsigs;
  int catchsigwinch;
  void *unused_completion[5];
  char reserved[64];
};

/** A key function, and its name in an inputrc. */
struct _funmap {
  const char *name;
  rl_command_func_t *function;
};

typedef struct _funmap FUNMAP;

/** The generator of matches. With NULL, the matches are the names of files. */
extern rl_compentry_func_t *rl_completion_entry_function;

/** If it is set, menu completion uses it in place of `rl_completion_entry_function`. */
extern rl_compentry_func_t *rl_menu_completion_entry_function;

/** If it is set, it is asked for the matches first. When it returns NULL, the generator is asked. */
extern rl_completion_func_t *rl_attempted_completion_function;

/** `rl_attempted_completion_function` sets this to non-zero if the generator is not to be asked. */
extern int rl_attempted_completion_over;

/** The characters that end a word, unless `rl_completer_word_break_characters` is set. */
extern const char *rl_basic_word_break_characters;

/** The characters that end a word. If it is NULL when the library starts, it becomes `rl_basic_word_break_characters`. */
extern const char *rl_completer_word_break_characters;

/**
 * If it is set, it may return the characters that end a word in this one completion. If it moves rl_point back,
 * the word starts there.
 */
extern rl_cpvfunc_t *rl_completion_word_break_hook;

/** When one of these is the break before a word, it also follows the completed word. */
extern const char *rl_basic_quote_characters;

/** The characters that open and close quotes, between which a word does not end. With NULL, nothing is quoted. */
extern const char *rl_completer_quote_characters;

/** The breaks that stay at the start of the word that the completer is given. */
extern const char *rl_special_prefixes;

/** If it is set, it returns non-zero for a break that is quoted and so ends no word. */
extern rl_linebuf_func_t *rl_char_is_quoted_p;

/** A file's name that holds one of these is quoted when it is inserted. */
extern const char *rl_filename_quote_characters;

/**
 * Quotes a file's name. At first it is a function that puts the first of `rl_completer_quote_characters` before the
 * name.
 */
extern rl_quote_func_t *rl_filename_quoting_function;

/** If it is set, it is given a typed file name and the open quote, and returns the name without quoting, from malloc(). */
extern rl_dequote_func_t *rl_filename_dequoting_function;

/** If it is set, it may remove matches that are the names of files. */
extern rl_compignore_func_t *rl_ignore_some_completions_function;

/** If it is set, it may change the directory of a typed file name, both for reading and in the line. */
extern rl_icppfunc_t *rl_directory_completion_hook;

/**
 * If it is set, it may change the directory that is read, while the line keeps what was typed. It takes the place of
 * `rl_directory_completion_hook`.
 */
extern rl_icppfunc_t *rl_directory_rewrite_hook;

/** If it is set, it may change a match before the type of that file is looked up. */
extern rl_icppfunc_t *rl_filename_stat_hook;

/** If it is set, it is given each name in a directory and its length. It returns that string, or another from malloc(). */
extern rl_dequote_func_t *rl_filename_rewrite_hook;

/** If it is set, it is called in place of listing several matches. */
extern rl_compdisp_func_t *rl_completion_display_matches_hook;

/** The user is asked before this many matches or more are listed. With 0 or less there is no question. */
extern int rl_completion_query_items;

/** If it is not 0, a match that repeats the one before is dropped. */
extern int rl_ignore_completion_duplicates;

/** If it is 0, matches keep the order in which they were made. */
extern int rl_sort_completion_matches;

/** If it is not 0, rl_complete() inserts its key. It follows the setting disable-completion. */
extern int rl_inhibit_completion;

/** Tells the completer what is to be done: the argument of rl_complete_internal(), or `%` in menu completion. */
extern int rl_completion_type;

/** Tells the completer the last byte of the key that asked for completion. */
extern int rl_completion_invoking_key;

/** Tells the completer the quote that is open, or 0. */
extern int rl_completion_quote_character;

/** Is not 0 if the line has a quote or a backslash before the cursor. */
extern int rl_completion_found_quote;

/** What follows an only match at the end of the line, or 0. It is a space whenever a completer is called. */
extern int rl_completion_append_character;

/** A completer sets this to non-zero if `rl_completion_append_character` is not to be added. */
extern int rl_completion_suppress_append;

/** A completer sets this to non-zero if an open quote is not to be closed. */
extern int rl_completion_suppress_quote;

/**
 * If it is not 0, a link to a directory gets its slash at once. It has the value of the setting
 * mark-symlinked-directories whenever a completer is called.
 */
extern int rl_completion_mark_symlink_dirs;

/** A completer sets this to non-zero if its matches are the names of files. */
extern int rl_filename_completion_desired;

/** A completer sets this to 0 if the names of files are not to be quoted. */
extern int rl_filename_quoting_desired;

/** The function that draws the line. A program that draws it in a way of its own puts that here. */
extern rl_voidfunc_t *rl_redisplay_function;

/** The function that gives the next byte of a stream, or EOF. */
extern rl_getc_func_t *rl_getc_function;

/** If it is set, it is called about ten times a second while no key comes. */
extern rl_hook_func_t *rl_event_hook;

/** If it is set, it is called when a signal has interrupted the wait for a key. */
extern rl_hook_func_t *rl_signal_event_hook;

/** If it is set, it says whether rl_getc_function has a byte ready, by returning more than 0. */
extern rl_hook_func_t *rl_input_available_hook;

/** The line, with a NUL after it. A program that changes its length must set rl_end too. */
extern char *rl_line_buffer;

/** The offset of the cursor in the line. */
extern int rl_point;

/** How many bytes the line has. */
extern int rl_end;

/** The offset of the mark in the line. */
extern int rl_mark;

/** The prompt that the read was given. Change it with rl_set_prompt(). */
extern char *rl_prompt;

/** What stands before the line: rl_prompt, a message, or the query of a search. */
extern char *rl_display_prompt;

/** If it is not 0, the program has written the prompt itself before the read. */
extern int rl_already_prompted;

/** If it is set, it is called at the start of each line, before the prompt is drawn. */
extern rl_hook_func_t *rl_startup_hook;

/** If it is set, it is called at the start of each line, after the prompt is drawn. */
extern rl_hook_func_t *rl_pre_input_hook;

/** The name that `$if` tests for in an inputrc. */
extern const char *rl_readline_name;

/**
 * If it is not 0, a read catches SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGALRM, SIGTSTP, SIGTTIN and SIGTTOU, puts the terminal
 * back, and sends the signal again.
 */
extern int rl_catch_signals;

/** If it is not 0, a read catches SIGWINCH, draws the line again, and passes the signal on. */
extern int rl_catch_sigwinch;

/** If it is not 0, the callback interface catches signals for the whole of a line, and not only inside its calls. */
extern int rl_persistent_signal_handlers;

/** If it is not 0, LINES and COLUMNS in the environment outrank the terminal in what rl_get_screen_size() says. */
extern int rl_prefer_env_winsize;

/** If it is not 0, LINES and COLUMNS in the environment are set whenever the terminal is measured. */
extern int rl_change_environment;

/** If it is not 0, it is the next byte to be read. */
extern int rl_pending_input;

/** The stream that keys come from. With NULL, it becomes stdin. Its descriptor is read, and not its buffer. */
extern FILE *rl_instream;

/** The stream that the line is drawn on. With NULL, it becomes stdout. */
extern FILE *rl_outstream;

/** The type of the terminal. With NULL, it becomes the value of TERM. */
extern const char *rl_terminal_name;

/** The function that gets the terminal ready for a read, or NULL. */
extern rl_vintfunc_t *rl_prep_term_function;

/** The function that puts the terminal back after a read, or NULL. */
extern rl_voidfunc_t *rl_deprep_term_function;

/** If it is set, it is called when the time for a line has run out. */
extern rl_hook_func_t *rl_timeout_event_hook;

/** What the library is doing, as a sum of the RL_STATE bits. */
extern unsigned long rl_readline_state;

/** The version of GNU readline whose interface this is. */
extern const char *rl_library_version;

/** That version as a number: the major version in the high byte, and the minor in the low. */
extern int rl_readline_version;

/** Always 1. Programs test it to learn whether the interface is GNU's or libedit's smaller one. */
extern int rl_gnu_readline_p;

/** 1 in emacs mode, and 0 in vi mode. */
extern int rl_editing_mode;

/** 1 while typing inserts, and 0 while it overwrites. */
extern int rl_insert_mode;

/** Set it to end the read, which then returns the line as it stands. */
extern int rl_done;

/** It is 1 if the last read ended at the end of the input. */
extern int rl_eof_found;

/** If it is positive, a read ends as soon as the line has that many bytes. */
extern int rl_num_chars_to_read;

/** If it is not 0, Enter on an empty line rubs out the prompt. */
extern int rl_erase_empty_line;

/** It is 1 while a key function runs. */
extern int rl_dispatching;

/** The function that the previous key ran, or NULL if this key is the line's first. */
extern rl_command_func_t *rl_last_func;

/** It is 1 if the user typed a count for the key function that is running. */
extern int rl_explicit_arg;

/** The size of the count for the key function that is running. */
extern int rl_numeric_arg;

/** The last byte of the key whose function is running. */
extern int rl_executing_key;

/** All the bytes of that key. */
extern char *rl_executing_keyseq;

/** How many bytes rl_executing_keyseq has. */
extern int rl_key_sequence_length;

/** The text of the macro that typed the key whose function is running, or NULL. */
extern char *rl_executing_macro;

/** Every named key function, with NULL after the last. It is NULL until rl_initialize_funmap() is called. */
extern FUNMAP **funmap;

/**
 * Completes the word before the cursor. `kind` is a tab to insert what the matches share, `?` to list them, `*` to
 * insert them all, `!` to insert and list, or `@` to list if there is nothing to insert. Gives 0, or 1 for any other `kind`.
 */
int rl_complete_internal(int _kind);

/** Gives the argument for rl_complete_internal() with which the key function `function` would act as rl_complete() does. */
int rl_completion_mode(rl_command_func_t *_function);

/** Completes the word before the cursor. If that changes nothing, a second press lists the matches. */
int rl_complete(int _count, int _key);

/** Lists the matches of the word before the cursor. */
int rl_possible_completions(int _count, int _key);

/** Replaces the word before the cursor by all its matches. */
int rl_insert_completions(int _count, int _key);

/**
 * Replaces the word before the cursor by its first match, and at each further press by the next. A negative count
 * starts from the last.
 */
int rl_menu_complete(int _count,
                     int _key);

/** Acts as rl_menu_complete(), but starts from the last match. */
int rl_backward_menu_complete(int _count, int _key);

/** Acts as rl_menu_complete(). */
int rl_old_menu_complete(int _count, int _key);

/**
 * Completes the whole word at the cursor, for vi's command mode. The key `=` lists the matches. `*` inserts them all
 * and a backslash completes, and both go on in insert mode.
 */
int rl_vi_complete(int _count,
                   int _key);

/** A generator of the names of the files that start with `word`. */
char *rl_filename_completion_function(const char *_word, int _state);

/** A generator of the names of the users that start with `word`. A tilde may come first. */
char *rl_username_completion_function(const char *_word, int _state);

/**
 * Lists `count` strings in columns under the line. They start at `matches[1]`, and `matches[0]` is what they share.
 * `widest` is the width of the widest. Afterwards the program has the line drawn again, as with
 * rl_forced_update_display().
 */
void rl_display_match_list(char **_matches,
                           int _count,
                           int _widest);

/**
 * Calls `generator` until it returns NULL. Gives NULL if there was no match, and otherwise an array that ends in NULL.
 * An only match is its only string. Several follow the text that they all start with. The program frees each string,
 * and the array.
 */
char **rl_completion_matches(const char *_word,
                             rl_compentry_func_t *_generator);

/**
 * Makes the terminal ready, shows `prompt`, and returns at once. `handler` will be given each line, which it frees, or NULL
 * at the end of the input.
 *
 * # Safety
 * `prompt` is NULL or a string.
 */
void rl_callback_handler_install(const char *_prompt,
                                 rl_vcpfunc_t *_handler);

/** Acts on the keys that have come. If they end the line, it puts the terminal back, calls the handler, and starts another. */
void rl_callback_read_char(void);

/** Puts the terminal back, and forgets the handler. What has been typed stays on the screen. */
void rl_callback_handler_remove(void);

/** Inserts the byte `key`, `count` times. */
int rl_insert(int _count, int _key);

/** Moves the cursor under the line, and has the read return the line. */
int rl_newline(int _count, int _key);

/** Rings the bell, drops any count, macro or message, and leaves the key function that called it. Outside one it returns 1. */
int rl_abort(int _count,
             int _key);

/** Draws the line again where it is. */
int rl_refresh_line(int _count, int _key);

/** Clears the screen, and draws the line at its top. */
int rl_clear_screen(int _count, int _key);

/** Clears the screen and draws the line at its top, as rl_clear_screen() does. */
int rl_clear_display(int _count, int _key);

/** The old name of rl_forward_char(). */
int rl_forward(int _count, int _key);

/** The old name of rl_backward_char(). */
int rl_backward(int _count, int _key);

/** In vi mode, starts inserting at the cursor. */
int rl_vi_insert_mode(int _count, int _key);

/** In vi mode, starts inserting at the cursor, as the key `key` would with this count. */
void rl_vi_start_inserting(int _key, int _count, int _sign);

/** Makes the screen show the prompt and rl_line_buffer. Once the cursor has gone under a line, it does nothing. */
void rl_redisplay(void);

/** Draws the prompt and the line afresh, starting at the cursor. */
int rl_forced_update_display(void);

/** Says that the program has moved the cursor to the start of an empty row. The next drawing starts there. */
int rl_on_new_line(void);

/** Says that the program has written the prompt on a new row, and left the cursor after it. */
int rl_on_new_line_with_prompt(void);

/** Drops any message, and has the next drawing start afresh at the cursor. */
int rl_reset_line_state(void);

/** Rubs out the prompt and the line, and leaves the cursor where they began. The next drawing shows them again. */
int rl_clear_visible_line(void);

/** Writes a newline to rl_outstream. */
int rl_crlf(void);

/** Writes a character to rl_outstream, and returns how many columns it took. A control character is written as `C-A`. */
int rl_show_char(int _character);

/** Rings the bell, unless the user has switched it off. Returns 0, or -1 if the line is hidden. */
int rl_ding(void);

/** With 0, hides the line; with any other value, shows it. Returns the previous value. */
int rl_tty_set_echoing(int _echoes);

/** Sets how long a wait for a key lasts between calls of rl_event_hook, unless it is negative. Returns the previous time. */
int rl_set_keyboard_input_timeout(int _microseconds);

/**
 * Waits for the next byte of a stream's descriptor, and returns it, or else EOF or READERR. Signals are acted on meanwhile.
 *
 * # Safety
 * `stream` is NULL or an open stream.
 */
int rl_getc(FILE *_stream);

/** Returns the next byte of input, or else EOF or READERR. While it waits it calls rl_event_hook. */
int rl_read_key(void);

/**
 * Inserts `text` at the cursor, and returns how many bytes that was.
 *
 * # Safety
 * `text` is NULL or a string.
 */
int rl_insert_text(const char *_text);

/** Deletes the bytes between two offsets, and returns how many they were. The cursor keeps its offset if it can. */
int rl_delete_text(int _start,
                   int _end);

/** Returns a copy of the bytes between two offsets, which the caller frees. */
char *rl_copy_text(int _start, int _end);

/** Moves the bytes between two offsets to the kill ring. After another kill they join it: at its start if `end` is the smaller. */
int rl_kill_text(int _start,
                 int _end);

/**
 * Replaces the whole line. The cursor and the mark keep their offsets if they can. With `clears_undo`, nothing can be undone.
 *
 * # Safety
 * `text` is NULL or a string.
 */
void rl_replace_line(const char *_text,
                     int _clears_undo);

/** Makes room in rl_line_buffer for `length` bytes. The buffer may move. */
void rl_extend_line_buffer(int _length);

/** Marks the text between the cursor and the mark on the screen, until the next key. */
void rl_activate_mark(void);

/** Stops marking the text between the cursor and the mark. */
void rl_deactivate_mark(void);

/** Keeps an active mark so after the key function that is running. */
void rl_keep_mark_active(void);

/** Returns 1 if the text between the cursor and the mark is marked on the screen, and otherwise 0. */
int rl_mark_active_p(void);

/** Returns 1 if `character` is a letter or a digit, and otherwise 0. */
int rl_alphabetic(int _character);

/**
 * Changes the prompt from the next drawing on. Text between \001 and \002 is sent as it is, and takes no room.
 *
 * # Safety
 * `prompt` is NULL or a string.
 */
int rl_set_prompt(const char *_prompt);

/**
 * Has `prompt` drawn before the line, without changing rl_prompt. Returns how many columns its last row takes.
 *
 * # Safety
 * `prompt` is NULL or a string.
 */
int rl_expand_prompt(char *_prompt);

/** Sets the prompt aside, so that none is drawn until rl_restore_prompt(). */
void rl_save_prompt(void);

/** Takes back the prompt that rl_save_prompt() set aside. */
void rl_restore_prompt(void);

/** Puts the prompt back in place of a message. */
int rl_clear_message(void);

/** Reads the user's inputrc if that has not been done, and empties the line. readline() does this by itself. */
int rl_initialize(void);

/**
 * Shows `prompt`, lets the user edit a line, and returns it without its newline. The caller frees it. At the end of the input
 * it returns NULL.
 *
 * # Safety
 * `prompt` is NULL or a string.
 */
char *readline(const char *_prompt);

/** Empties the history list, as clear_history() does. */
void rl_clear_history(void);

/**
 * Reads an inputrc. With NULL it reads the last one again, or else the user's. Returns 0, or the number of the error.
 *
 * # Safety
 * `name` is NULL or a string.
 */
int rl_read_init_file(const char *_name);

/**
 * Acts on one line of an inputrc. Returns 0, or 1 if the line cannot be read. Help lists the lines that were skipped.
 *
 * # Safety
 * `line` is NULL or a string.
 */
int rl_parse_and_bind(char *_line);

/**
 * Sets a variable of the inputrc's, as a `set` line does.
 *
 * # Safety
 * Each argument is NULL or a string.
 */
int rl_variable_bind(const char *_name, const char *_value);

/**
 * Returns the value of a variable of the inputrc's, or NULL if there is none of that name. The string lasts until the next call.
 *
 * # Safety
 * `name` is NULL or a string.
 */
char *rl_variable_value(const char *_name);

/** Writes every variable with its value to rl_outstream. If `is_readable` is not 0, it writes them as lines of an inputrc. */
void rl_variable_dumper(int _is_readable);

/**
 * Stores a time and returns the previous one, and has no other effect: a matching bracket is marked, and the cursor never
 * visits it.
 */
int rl_set_paren_blink_timeout(int _microseconds);

/** Installs our handler for the signals that rl_catch_signals and rl_catch_sigwinch ask for. */
int rl_set_signals(void);

/** Gives the program its own handlers back. They get any signal that was caught and not yet acted on. */
int rl_clear_signals(void);

/** Returns the number of a signal that has been caught and not yet acted on, or 0. */
int rl_pending_signal(void);

/** Acts on the signals that have been caught. A program's own rl_getc_function calls this when its wait is interrupted. */
void rl_check_signals(void);

/**
 * Drops what belongs to the line's unfinished keys: a count, a search, a macro that is being recorded, a paste that is
 * arriving, and rows that wait. Nothing can be undone afterwards. The text stays.
 */
void rl_free_line_state(void);

/** Drops a count, a search, a paste that is arriving and rows that wait, for a program that handles signals itself. */
void rl_callback_sigcleanup(void);

/** Leaves the cursor after the line, puts the terminal back, and gives the program its own signal handlers. */
void rl_cleanup_after_signal(void);

/** Takes the terminal and the signals again, after rl_cleanup_after_signal(). */
void rl_reset_after_signal(void);

/** Shows the key that sends SIGINT, SIGQUIT or SIGTSTP, such as ^C, unless echo-control-characters is off. */
void rl_echo_signal_char(int _signal);

/** Measures the terminal again. */
void rl_reset_screen_size(void);

/** Measures the terminal again, and draws the line to suit. */
void rl_resize_terminal(void);

/** Sets what rl_get_screen_size() says, and the size to draw for if the terminal has none. A number below 1 changes nothing. */
void rl_set_screen_size(int _rows,
                        int _columns);

/**
 * Stores the terminal's size where `rows` and `columns` point, unless they are NULL.
 *
 * # Safety
 * Each pointer is NULL or points to an int.
 */
void rl_get_screen_size(int *_rows, int *_columns);

/**
 * Saves the variables that describe the read: the cursor, the mark, the length, the modes, the keymap and the streams. As in
 * GNU's library, the text of the line is not copied. Returns 0, or -1 if `state` is NULL.
 *
 * # Safety
 * `state` is NULL or has room for the structure.
 */
int rl_save_state(struct readline_state *_state);

/**
 * Puts back what rl_save_state() saved. The line and the prompt stay where they are now, since the saved ones may have been
 * freed. Returns 0, or -1 if `state` is NULL.
 *
 * # Safety
 * `state` is NULL, or rl_save_state() has filled it in and its keymap still exists.
 */
int rl_restore_state(struct readline_state *_state);

/** Adds a byte to those that are read before the user's. Returns 1, or 0 if 512 are waiting already. */
int rl_stuff_char(int _byte);

/** Makes `byte` the next to be read. */
int rl_execute_next(int _byte);

/** Takes back rl_execute_next(), if its byte has not been read. */
int rl_clear_pending_input(void);

/**
 * Has `keys` typed next, as a macro's are. The string becomes the library's, which frees it.
 *
 * # Safety
 * `keys` is NULL or a string from malloc().
 */
void rl_push_macro_input(char *_keys);

/** Makes the terminal pass each key on at once, without echoing it. All eight bits of a byte are always read. */
void rl_prep_terminal(int _meta_flag);

/** Gives the terminal back the settings that it had before rl_prep_terminal(). */
void rl_deprep_terminal(void);

/**
 * Reads the description of the terminal called `name`, or with NULL of the one that TERM names.
 *
 * # Safety
 * `name` is NULL or a string.
 */
int rl_reset_terminal(const char *_name);

/**
 * Returns the terminal's string for a termcap capability that line editing uses, such as "ce", or else NULL.
 *
 * # Safety
 * `name` is NULL or a string.
 */
char *rl_get_termcap(const char *_name);

/**
 * Limits the time that each later read may take. When it runs out, the read returns NULL with RL_STATE_TIMEOUT set. With two
 * zeros there is no limit.
 */
int rl_set_timeout(unsigned int _seconds,
                   unsigned int _microseconds);

/**
 * Stores the time that the read has left, unless a pointer is NULL. Returns 1, or 0 if it has run out, or -1 if there is no
 * limit.
 *
 * # Safety
 * Each pointer is NULL or points to an unsigned int.
 */
int rl_timeout_remaining(unsigned int *_seconds,
                         unsigned int *_microseconds);

/** Starts a step of undo that has every change until rl_end_undo_group(). Groups may nest. */
int rl_begin_undo_group(void);

/** Ends the step of undo that rl_begin_undo_group() started. */
int rl_end_undo_group(void);

/**
 * Ends a step of undo after a change that the program has made in rl_line_buffer, or with UNDO_BEGIN and UNDO_END starts and
 * ends a group. It frees `text`. The offsets are not needed, as the change is found by comparing the line.
 *
 * # Safety
 * `text` is NULL or from malloc().
 */
void rl_add_undo(enum undo_code _what,
                 int _start,
                 int _end,
                 char *_text);

/** Says that the program is about to change rl_line_buffer itself. That change becomes a step of undo of its own. */
int rl_modifying(int _start,
                 int _end);

/** Forgets every step of undo. */
void rl_free_undo_list(void);

/** Undoes one step. Returns 1, or 0 if there was none. */
int rl_do_undo(void);

/** Forgets the count of the key function that is running, so that the commands which it calls get none. */
int rl_discard_argument(void);

/** Inserts a closing bracket. Its partner is marked if the user has asked for that. */
int rl_insert_close(int _count, int _key);

/**
 * Names a key function, and unless `key` is -1 binds that byte to it in the current keymap.
 *
 * # Safety
 * `name` is NULL or a string.
 */
int rl_add_defun(const char *_name, rl_command_func_t *_function, int _key);

/** Binds one byte in the current keymap. */
int rl_bind_key(int _key, rl_command_func_t *_function);

/**
 * Binds one byte in a keymap.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
int rl_bind_key_in_map(int _key, rl_command_func_t *_function, Keymap _keymap);

/** Binds one byte in the current keymap, or returns 1 if it is bound already. */
int rl_bind_key_if_unbound(int _key, rl_command_func_t *_function);

/**
 * Binds one byte in a keymap, or returns 1 if it is bound already.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
int rl_bind_key_if_unbound_in_map(int _key, rl_command_func_t *_function, Keymap _keymap);

/** Unbinds one byte in the current keymap. */
int rl_unbind_key(int _key);

/**
 * Unbinds one byte in a keymap.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
int rl_unbind_key_in_map(int _key, Keymap _keymap);

/**
 * Unbinds every key of a keymap that runs `function`. Returns 1 if there was one, and otherwise 0.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
int rl_unbind_function_in_map(rl_command_func_t *_function, Keymap _keymap);

/**
 * Unbinds every key of a keymap that runs the function called `name`. Returns 1 if there was one, and otherwise 0.
 *
 * # Safety
 * `name` is NULL or a string, and `keymap` is NULL or a keymap.
 */
int rl_unbind_command_in_map(const char *_name,
                             Keymap _keymap);

/**
 * Binds a sequence, which is spelt as between an inputrc's double quotes, in the current keymap.
 *
 * # Safety
 * `keys` is NULL or a string.
 */
int rl_bind_keyseq(const char *_keys, rl_command_func_t *_function);

/**
 * Binds a sequence in a keymap.
 *
 * # Safety
 * `keys` is NULL or a string, and `keymap` is NULL or a keymap.
 */
int rl_bind_keyseq_in_map(const char *_keys, rl_command_func_t *_function, Keymap _keymap);

/**
 * The old name of rl_bind_keyseq_in_map().
 *
 * # Safety
 * `keys` is NULL or a string, and `keymap` is NULL or a keymap.
 */
int rl_set_key(const char *_keys, rl_command_func_t *_function, Keymap _keymap);

/**
 * Binds a sequence in the current keymap, or returns 1 if it is bound already.
 *
 * # Safety
 * `keys` is NULL or a string.
 */
int rl_bind_keyseq_if_unbound(const char *_keys, rl_command_func_t *_function);

/**
 * Binds a sequence in a keymap, or returns 1 if it is bound already.
 *
 * # Safety
 * `keys` is NULL or a string, and `keymap` is NULL or a keymap.
 */
int rl_bind_keyseq_if_unbound_in_map(const char *_keys,
                                     rl_command_func_t *_function,
                                     Keymap _keymap);

/**
 * Binds a sequence to a function, a keymap or the bytes of a macro, as `kind` says: ISFUNC, ISKMAP or ISMACR. A macro is copied.
 *
 * # Safety
 * `keys` is NULL or a string, `data` is NULL or what `kind` says, and `keymap` is NULL or a keymap.
 */
int rl_generic_bind(int _kind,
                    const char *_keys,
                    char *_data,
                    Keymap _keymap);

/**
 * Binds a sequence to a macro. Both are spelt as between an inputrc's double quotes.
 *
 * # Safety
 * `keys` and `typed` are NULL or strings, and `keymap` is NULL or a keymap.
 */
int rl_macro_bind(const char *_keys, const char *_typed, Keymap _keymap);

/**
 * Binds the erase, kill, literal-next and word-erase keys of stty(1) in a keymap.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
void rl_tty_set_default_bindings(Keymap _keymap);

/**
 * Makes the erase, kill, literal-next and word-erase keys of stty(1) insert themselves in a keymap.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
void rl_tty_unset_default_bindings(Keymap _keymap);

/**
 * Returns what `length` bytes are bound to in a keymap, or with NULL in the current one. Unless `kind` is NULL, it is set to
 * ISFUNC, ISKMAP or ISMACR, which says what the result really points to.
 *
 * # Safety
 * `keys` is NULL or has `length` bytes, `keymap` is NULL or a keymap, and `kind` is NULL or points to an int.
 */
rl_command_func_t *rl_function_of_keyseq_len(const char *_keys,
                                            size_t _length,
                                            Keymap _keymap,
                                            int *_kind);

/**
 * Returns what the bytes of a string are bound to, as rl_function_of_keyseq_len() does.
 *
 * # Safety
 * `keys` is NULL or a string, `keymap` is NULL or a keymap, and `kind` is NULL or points to an int.
 */
rl_command_func_t *rl_function_of_keyseq(const char *_keys, Keymap _keymap, int *_kind);

/**
 * Returns the offset in `keys` of what follows a count at their start, which is 0 if there is no count. Returns -1 if nothing
 * follows.
 *
 * # Safety
 * `keys` is NULL or has `length` bytes, and `keymap` is NULL or a keymap.
 */
int rl_trim_arg_from_keyseq(const char *_keys,
                            size_t _length,
                            Keymap _keymap);

/**
 * Returns the keys of a keymap that run `function`, with NULL after the last, or NULL if there are none. The caller frees the
 * array and its strings.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
char **rl_invoking_keyseqs_in_map(rl_command_func_t *_function,
                                  Keymap _keymap);

/** Returns the keys of the current keymap that run `function`, as rl_invoking_keyseqs_in_map() does. */
char **rl_invoking_keyseqs(rl_command_func_t *_function);

/** Writes each function's keys in the current keymap to rl_outstream. If `is_readable` is not 0, it writes lines of an inputrc. */
void rl_function_dumper(int _is_readable);

/** Writes the macros of the current keymap to rl_outstream. If `is_readable` is not 0, it writes lines of an inputrc. */
void rl_macro_dumper(int _is_readable);

/**
 * Stores the bytes that a sequence such as `\C-x\e` stands for in `bytes`, with a NUL after them, and their number in `length`.
 *
 * # Safety
 * `keys` is NULL or a string, `bytes` is NULL or has room for a copy of it, and `length` is NULL or points to an int.
 */
int rl_translate_keyseq(const char *_keys,
                        char *_bytes,
                        int *_length);

/** Fills in the variable funmap. */
void rl_initialize_funmap(void);

/**
 * Names a key function, so that an inputrc can bind it. Returns how many functions now have names, or -1 if an argument is NULL.
 *
 * # Safety
 * `name` is NULL or a string.
 */
int rl_add_funmap_entry(const char *_name,
                        rl_command_func_t *_function);

/**
 * Returns the key function that an inputrc calls `name`, or NULL.
 *
 * # Safety
 * `name` is NULL or a string.
 */
rl_command_func_t *rl_named_function(const char *_name);

/** Returns the names of all key functions, in order, with NULL after the last. The caller frees the array, and not the names. */
const char **rl_funmap_names(void);

/** Writes the names of all key functions to rl_outstream, one on each line. */
void rl_list_funmap_names(void);

/**
 * Frees memory that a function of this library has returned.
 *
 * # Safety
 * `memory` is NULL or from malloc().
 */
void rl_free(void *_memory);

/** Shows a message in place of the prompt, until rl_clear_message(). It takes the arguments of printf(). */
int rl_message(const char *_format, ...) __rl_attribute__((__format__(__printf__, 1, 2)));

/* The other editing commands, each with its name in an inputrc. They return 0, or 1 on failure. */
int rl_arrow_keys(int _count, int _key); /* arrow-key-prefix */
int rl_backward_byte(int _count, int _key); /* backward-byte */
int rl_backward_char(int _count, int _key); /* backward-char */
int rl_rubout(int _count, int _key); /* backward-delete-char */
int rl_backward_kill_line(int _count, int _key); /* backward-kill-line */
int rl_backward_kill_word(int _count, int _key); /* backward-kill-word */
int rl_backward_word(int _count, int _key); /* backward-word */
int rl_beginning_of_history(int _count, int _key); /* beginning-of-history */
int rl_beg_of_line(int _count, int _key); /* beginning-of-line */
int rl_bracketed_paste_begin(int _count, int _key); /* bracketed-paste-begin */
int rl_call_last_kbd_macro(int _count, int _key); /* call-last-kbd-macro */
int rl_capitalize_word(int _count, int _key); /* capitalize-word */
int rl_char_search(int _count, int _key); /* character-search */
int rl_backward_char_search(int _count, int _key); /* character-search-backward */
int rl_copy_backward_word(int _count, int _key); /* copy-backward-word */
int rl_copy_forward_word(int _count, int _key); /* copy-forward-word */
int rl_copy_region_to_kill(int _count, int _key); /* copy-region-as-kill */
int rl_delete(int _count, int _key); /* delete-char */
int rl_delete_or_show_completions(int _count, int _key); /* delete-char-or-list */
int rl_delete_horizontal_space(int _count, int _key); /* delete-horizontal-space */
int rl_digit_argument(int _count, int _key); /* digit-argument */
int rl_do_lowercase_version(int _count, int _key); /* do-lowercase-version */
int rl_downcase_word(int _count, int _key); /* downcase-word */
int rl_dump_functions(int _count, int _key); /* dump-functions */
int rl_dump_macros(int _count, int _key); /* dump-macros */
int rl_dump_variables(int _count, int _key); /* dump-variables */
int rl_emacs_editing_mode(int _count, int _key); /* emacs-editing-mode */
int rl_end_kbd_macro(int _count, int _key); /* end-kbd-macro */
int rl_end_of_history(int _count, int _key); /* end-of-history */
int rl_end_of_line(int _count, int _key); /* end-of-line */
int rl_exchange_point_and_mark(int _count, int _key); /* exchange-point-and-mark */
int rl_fetch_history(int _count, int _key); /* fetch-history */
int rl_rubout_or_delete(int _count, int _key); /* forward-backward-delete-char */
int rl_forward_byte(int _count, int _key); /* forward-byte */
int rl_forward_char(int _count, int _key); /* forward-char */
int rl_forward_search_history(int _count, int _key); /* forward-search-history */
int rl_forward_word(int _count, int _key); /* forward-word */
int rl_history_search_backward(int _count, int _key); /* history-search-backward */
int rl_history_search_forward(int _count, int _key); /* history-search-forward */
int rl_history_substr_search_backward(int _count, int _key); /* history-substring-search-backward */
int rl_history_substr_search_forward(int _count, int _key); /* history-substring-search-forward */
int rl_insert_comment(int _count, int _key); /* insert-comment */
int rl_kill_line(int _count, int _key); /* kill-line */
int rl_kill_region(int _count, int _key); /* kill-region */
int rl_kill_full_line(int _count, int _key); /* kill-whole-line */
int rl_kill_word(int _count, int _key); /* kill-word */
int rl_get_next_history(int _count, int _key); /* next-history */
int rl_next_screen_line(int _count, int _key); /* next-screen-line */
int rl_noninc_forward_search(int _count, int _key); /* non-incremental-forward-search-history */
int rl_noninc_forward_search_again(int _count, int _key); /* non-incremental-forward-search-history-again */
int rl_noninc_reverse_search(int _count, int _key); /* non-incremental-reverse-search-history */
int rl_noninc_reverse_search_again(int _count, int _key); /* non-incremental-reverse-search-history-again */
int rl_operate_and_get_next(int _count, int _key); /* operate-and-get-next */
int rl_overwrite_mode(int _count, int _key); /* overwrite-mode */
int rl_get_previous_history(int _count, int _key); /* previous-history */
int rl_previous_screen_line(int _count, int _key); /* previous-screen-line */
int rl_print_last_kbd_macro(int _count, int _key); /* print-last-kbd-macro */
int rl_quoted_insert(int _count, int _key); /* quoted-insert */
int rl_re_read_init_file(int _count, int _key); /* re-read-init-file */
int rl_reverse_search_history(int _count, int _key); /* reverse-search-history */
int rl_revert_line(int _count, int _key); /* revert-line */
int rl_set_mark(int _count, int _key); /* set-mark */
int rl_skip_csi_sequence(int _count, int _key); /* skip-csi-sequence */
int rl_start_kbd_macro(int _count, int _key); /* start-kbd-macro */
int rl_tab_insert(int _count, int _key); /* tab-insert */
int rl_tilde_expand(int _count, int _key); /* tilde-expand */
int rl_transpose_chars(int _count, int _key); /* transpose-chars */
int rl_transpose_words(int _count, int _key); /* transpose-words */
int rl_tty_status(int _count, int _key); /* tty-status */
int rl_undo_command(int _count, int _key); /* undo */
int rl_universal_argument(int _count, int _key); /* universal-argument */
int rl_unix_filename_rubout(int _count, int _key); /* unix-filename-rubout */
int rl_unix_line_discard(int _count, int _key); /* unix-line-discard */
int rl_unix_word_rubout(int _count, int _key); /* unix-word-rubout */
int rl_upcase_word(int _count, int _key); /* upcase-word */
int rl_vi_append_eol(int _count, int _key); /* vi-append-eol */
int rl_vi_append_mode(int _count, int _key); /* vi-append-mode */
int rl_vi_arg_digit(int _count, int _key); /* vi-arg-digit */
int rl_vi_back_to_indent(int _count, int _key); /* vi-back-to-indent */
int rl_vi_bWord(int _count, int _key); /* vi-backward-bigword */
int rl_vi_bword(int _count, int _key); /* vi-backward-word */
int rl_vi_change_case(int _count, int _key); /* vi-change-case */
int rl_vi_change_char(int _count, int _key); /* vi-change-char */
int rl_vi_change_to(int _count, int _key); /* vi-change-to */
int rl_vi_char_search(int _count, int _key); /* vi-char-search */
int rl_vi_column(int _count, int _key); /* vi-column */
int rl_vi_delete(int _count, int _key); /* vi-delete */
int rl_vi_delete_to(int _count, int _key); /* vi-delete-to */
int rl_vi_editing_mode(int _count, int _key); /* vi-editing-mode */
int rl_vi_eWord(int _count, int _key); /* vi-end-bigword */
int rl_vi_end_word(int _count, int _key); /* vi-end-word */
int rl_vi_eof_maybe(int _count, int _key); /* vi-eof-maybe */
int rl_vi_fetch_history(int _count, int _key); /* vi-fetch-history */
int rl_vi_first_print(int _count, int _key); /* vi-first-print */
int rl_vi_fWord(int _count, int _key); /* vi-forward-bigword */
int rl_vi_fword(int _count, int _key); /* vi-forward-word */
int rl_vi_goto_mark(int _count, int _key); /* vi-goto-mark */
int rl_vi_insert_beg(int _count, int _key); /* vi-insert-beg */
int rl_vi_insertion_mode(int _count, int _key); /* vi-insertion-mode */
int rl_vi_match(int _count, int _key); /* vi-match */
int rl_vi_movement_mode(int _count, int _key); /* vi-movement-mode */
int rl_vi_next_word(int _count, int _key); /* vi-next-word */
int rl_vi_overstrike(int _count, int _key); /* vi-overstrike */
int rl_vi_overstrike_delete(int _count, int _key); /* vi-overstrike-delete */
int rl_vi_prev_word(int _count, int _key); /* vi-prev-word */
int rl_vi_put(int _count, int _key); /* vi-put */
int rl_vi_redo(int _count, int _key); /* vi-redo */
int rl_vi_replace(int _count, int _key); /* vi-replace */
int rl_vi_rubout(int _count, int _key); /* vi-rubout */
int rl_vi_search(int _count, int _key); /* vi-search */
int rl_vi_search_again(int _count, int _key); /* vi-search-again */
int rl_vi_set_mark(int _count, int _key); /* vi-set-mark */
int rl_vi_subst(int _count, int _key); /* vi-subst */
int rl_vi_tilde_expand(int _count, int _key); /* vi-tilde-expand */
int rl_vi_undo(int _count, int _key); /* vi-undo */
int rl_vi_unix_word_rubout(int _count, int _key); /* vi-unix-word-rubout */
int rl_vi_yank_arg(int _count, int _key); /* vi-yank-arg */
int rl_vi_yank_pop(int _count, int _key); /* vi-yank-pop */
int rl_vi_yank_to(int _count, int _key); /* vi-yank-to */
int rl_yank(int _count, int _key); /* yank */
int rl_yank_last_arg(int _count, int _key); /* yank-last-arg */
int rl_yank_nth_arg(int _count, int _key); /* yank-nth-arg */
int rl_yank_pop(int _count, int _key); /* yank-pop */

#ifdef __cplusplus
}
#endif

#endif

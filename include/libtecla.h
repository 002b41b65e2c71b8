/*
 * The interface of libtecla, a line editor. MIT licence.
 *
 * Unless its comment says otherwise, a function that returns an int gives 0 on
 * success, and on failure gives 1 and sets errno.
 *
 * Generated from src/abi.rs and src/ffi by `make generate`; do not edit.
 */

#ifndef libtecla_h
#define libtecla_h

#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <signal.h>
#ifndef SIG_BLOCK
#include <sys/select.h> /* sigset_t, which signal.h hides from strict ISO C */
#endif

/* GlHistoryLine holds a time_t, which on 32-bit Linux comes in two sizes. */
#if defined __linux__ && !defined __LP64__ && !defined __x86_64__ && !defined __riscv && \
    (defined __USE_TIME_BITS64 || defined _REDIR_TIME64)
#define gl_lookup_history gl_lookup_history64
#endif

/** The version of libtecla's interface that this library provides. */
#define TECLA_MAJOR_VER 1

#define TECLA_MINOR_VER 6

#define TECLA_MICRO_VER 3

/** The functions of the version nodes from tecla_rs_1 up to this number are available. */
#define TECLA_RS_VERSION 4

/** Why the last read returned. */
typedef enum {
  /** A line or character was entered. */
  GLR_NEWLINE,
  /** In server mode, it would have had to wait. */
  GLR_BLOCKED,
  /** A signal arrived; see gl_last_signal(). */
  GLR_SIGNAL,
  /** The inactivity callback gave up. */
  GLR_TIMEOUT,
  /** A descriptor's callback gave up. */
  GLR_FDABORT,
  /** The input has ended. */
  GLR_EOF,
  /** Something failed; see errno and gl_error_message(). */
  GLR_ERROR,
  /** gl_interrupt() was called. */
  GLR_INTERRUPTED,
  /** A restricted user dropped the line with ^C; see gl_restrict(). */
  GLR_ABORTED
} GlReturnStatus;

/** What to wait for before calling again in server mode. */
typedef enum {
  /** The terminal being readable. */
  GLP_READ,
  /** The terminal being writable. */
  GLP_WRITE
} GlPendingIO;

/** Whose key binding it is. The user's wins. */
typedef enum {
  /** The user asked for it. */
  GL_USER_KEY,
  /** It is one of the program's defaults. */
  GL_APP_KEY
} GlKeyOrigin;

/** What to watch a descriptor for. */
typedef enum {
  /** Data to read, or its end. */
  GLFD_READ,
  /** Room to write. */
  GLFD_WRITE,
  /** Out-of-band data. */
  GLFD_URGENT
} GlFdEvent;

/** What a descriptor's callback wants next. */
typedef enum {
  /** Return NULL, with status GLR_FDABORT. */
  GLFD_ABORT,
  /** Draw the line again, and go on. */
  GLFD_REFRESH,
  /** Go on. */
  GLFD_CONTINUE
} GlFdStatus;

/** What the inactivity callback wants next. */
typedef enum {
  /** Return NULL, with status GLR_TIMEOUT. */
  GLTO_ABORT,
  /** Draw the line again, and go on. */
  GLTO_REFRESH,
  /** Go on; in server mode, return with status GLR_BLOCKED. */
  GLTO_CONTINUE
} GlAfterTimeout;

/** What a custom action wants next. */
typedef enum {
  /** Return NULL, with status GLR_ERROR. */
  GLA_ABORT,
  /** Return the line. */
  GLA_RETURN,
  /** Go on editing. */
  GLA_CONTINUE
} GlAfterAction;

/** How a prompt is read. */
typedef enum {
  /** A percent sign is only text. */
  GL_LITERAL_PROMPT,
  /** A percent sign starts a directive. */
  GL_FORMAT_PROMPT
} GlPromptStyle;

/** What to do around a trapped signal. */
typedef enum {
  /** Run the handler under the caller's signal mask. */
  GLS_RESTORE_SIG = 1,
  /** Run it with the caller's terminal settings. */
  GLS_RESTORE_TTY = 2,
  /** First move to a fresh row under the line. */
  GLS_RESTORE_LINE = 4,
  /** Afterwards draw the line again. */
  GLS_REDRAW_LINE = 8,
  /** Catch the signal even if the caller has blocked it. */
  GLS_UNBLOCK_SIG = 16,
  /** Do not pass the signal on to the program. */
  GLS_DONT_FORWARD = 32,
  /** RESTORE_SIG, RESTORE_TTY and REDRAW_LINE. */
  GLS_RESTORE_ENV = 11,
  /** RESTORE_ENV and RESTORE_LINE. */
  GLS_SUSPEND_INPUT = 15
} GlSignalFlags;

/** What to do once a trapped signal has been handled. */
typedef enum {
  /** Return the line as it stands. */
  GLS_RETURN,
  /** Return NULL, with status GLR_SIGNAL. */
  GLS_ABORT,
  /** Go on editing. */
  GLS_CONTINUE
} GlAfterSignal;

/** Whether gl_get_line() waits. */
typedef enum {
  /** It returns when the line is complete. */
  GL_NORMAL_MODE,
  /** It returns when it would have to wait. */
  GL_SERVER_MODE
} GlIOMode;

/** Styles for gl_add_highlight(): any of the first four, with at most one colour. */
typedef enum {
  GLH_BOLD = 1,
  GLH_DIM = 2,
  GLH_UNDERLINE = 4,
  GLH_REVERSE = 8,
  GLH_RED = 256,
  GLH_GREEN = 512,
  GLH_YELLOW = 768,
  GLH_BLUE = 1024,
  GLH_MAGENTA = 1280,
  GLH_CYAN = 1536,
  GLH_WHITE = 1792
} GlHighlightStyle;

/** Flags for gl_keep_history(). */
typedef enum {
  /** A new file has bare lines, as readline writes them. */
  GLK_PLAIN = 1,
  /** A line is written even if it equals the one before. */
  GLK_ALL_REPEATS = 2,
  /** A line takes the place of all that equal it. */
  GLK_NO_REPEATS = 4
} GlKeepFlags;

/** Flags for gl_attach_socket(). */
typedef enum {
  /** Speak the telnet protocol. */
  GLT_TELNET = 1
} GlSocketFlags;

/** Settings for cpl_file_completions(). */
typedef struct CplFileConf CplFileConf;

/** Holds the results of expanding a file name. */
typedef struct ExpandFile ExpandFile;

/** A line editor, with its history and its key bindings. */
typedef struct GetLine GetLine;

/** The files in a list of directories. */
typedef struct PathCache PathCache;

/** Settings for pca_path_completions(). */
typedef struct PcaPathConf PcaPathConf;

/** Holds the results of completing a word. */
typedef struct WordCompletion WordCompletion;

/** One way to complete a word. */
typedef struct {
  /** The whole word. */
  char *completion;
  /** The part of it that is not typed yet. */
  char *suffix;
  /** Shown after it in lists. */
  const char *type_suffix;
} CplMatch;

/** Every way to complete a word. */
typedef struct {
  /** What all the suffixes start with; NULL if there is no match. */
  char *suffix;
  /** What follows the word, if there is just one match. */
  const char *cont_suffix;
  /** The matches, sorted by their bytes. */
  CplMatch *matches;
  /** The number of matches. */
  int nmatch;
} CplMatches;

/** The files that a pattern stands for. */
typedef struct {
  /** Non-zero if the files exist. */
  int exists;
  /** The number of names; at least 1. */
  int nfile;
  /** The names. */
  char **files;
} FileExpansion;

/** The forerunner of CplFileConf, kept for old programs. */
typedef struct {
  /** Non-zero if backslashes escape the next character. */
  int escaped;
  /** As for cfc_file_start(). */
  int file_start;
} CplFileArgs;

/** One line of the history. */
typedef struct {
  /** The text, with no final newline. Valid until the history next changes. */
  const char *line;
  /** The group that it joined. */
  unsigned int group;
  /** When it was entered, or -1 if that is unknown. */
  time_t timestamp;
} GlHistoryLine;

/** How the history is set up. */
typedef struct {
  /** 0 after gl_toggle_history() has turned it off. */
  int enabled;
  /** The current group. */
  unsigned int group;
  /** The limit on lines, or -1. */
  int max_lines;
} GlHistoryState;

/** The ids in the history. All three are 0 when it is empty. */
typedef struct {
  /** The oldest line's id. */
  unsigned long oldest;
  /** The newest line's id. */
  unsigned long newest;
  /** The number of lines, in all groups. */
  int nlines;
} GlHistoryRange;

/** The history buffer, in bytes. */
typedef struct {
  /** All of it. */
  size_t size;
  /** The part that lines take. */
  size_t used;
} GlHistorySize;

/** The size of a terminal, in characters. */
typedef struct {
  /** Rows. */
  int nline;
  /** Columns. */
  int ncolumn;
} GlTerminalSize;

#ifdef __cplusplus
extern "C" {
#endif /* __cplusplus */

/* Finds the completions of the word that ends at byte `word_end` of `line`, and adds them to `cpl`.
 * Returns 0, or 1 on failure; see cpl_complete_word(3). */
#define CPL_MATCH_FN(fn) int (fn)(WordCompletion *cpl, void *data, const char *line, int word_end)
typedef CPL_MATCH_FN(CplMatchFn);

/* Returns non-zero if the file `pathname` is wanted. */
#define CPL_CHECK_FN(fn) int (fn)(void *data, const char *pathname)
typedef CPL_CHECK_FN(CplCheckFn);

/* Handles `event` on the descriptor `fd`, and says what the read does next; see gl_watch_fd(3). */
#define GL_FD_EVENT_FN(fn) GlFdStatus (fn)(GetLine *gl, void *data, int fd, GlFdEvent event)
typedef GL_FD_EVENT_FN(GlFdEventFn);

/* Handles inactivity, and says what the read does next; see gl_inactivity_timeout(3). */
#define GL_TIMEOUT_FN(fn) GlAfterTimeout (fn)(GetLine *gl, void *data)
typedef GL_TIMEOUT_FN(GlTimeoutFn);

/* Runs when its key is pressed, and says what the read does next. `count` is the number that the
 * user typed first, or 1. `curpos` is the offset of the cursor in `line`; see gl_register_action(3). */
#define GL_ACTION_FN(fn) GlAfterAction (fn)(GetLine *gl, void *data, int count, size_t curpos, \
                                            const char *line)
typedef GL_ACTION_FN(GlActionFn);

/* Styles `line`, whose cursor is at `curpos`, with gl_add_highlight(3). */
#define GL_HIGHLIGHT_FN(fn) void (fn)(GetLine *gl, void *data, const char *line, size_t curpos)
typedef GL_HIGHLIGHT_FN(GlHighlightFn);

/* Returns text to show after `line`, whose cursor is at `curpos`, or NULL; see gl_hint_callback(3). */
#define GL_HINT_FN(fn) const char *(fn)(GetLine *gl, void *data, const char *line, size_t curpos)
typedef GL_HINT_FN(GlHintFn);

/* Returns non-zero if `line`, with all its rows, is complete; see gl_multiline_callback(3). */
#define GL_IS_COMPLETE_FN(fn) int (fn)(GetLine *gl, void *data, const char *line)
typedef GL_IS_COMPLETE_FN(GlIsCompleteFn);

/** Makes an object to hold completions, or returns NULL. */
WordCompletion *new_WordCompletion(void);

/** Frees the object, and returns NULL. */
WordCompletion *del_WordCompletion(WordCompletion *cpl);

/**
 * Asks `match_fn` to complete the word that ends at byte `word_end` of `line`. The matches come
 * sorted and without repeats, and last until the next call. Returns NULL on failure.
 */
CplMatches *cpl_complete_word(WordCompletion *cpl,
                              const char *line,
                              int word_end,
                              void *data,
                              CplMatchFn *match_fn);

/**
 * Returns the matches of the last completion, or NULL if an error has been recorded since it began.
 * In a match function they are those added so far, in that order, with no common suffix yet.
 */
CplMatches *cpl_recall_matches(WordCompletion *cpl);

/**
 * Adds one match: the word from `word_start` up to `word_end`, followed by `suffix`. `type_suffix`
 * follows it in lists, and `cont_suffix` follows it in the line if it is the only match; either
 * may be NULL. All are copied. There can be a million matches.
 */
int cpl_add_completion(WordCompletion *cpl,
                       const char *line,
                       int word_start,
                       int word_end,
                       const char *suffix,
                       const char *type_suffix,
                       const char *cont_suffix);

/**
 * Describes the match that was added last, for lists and the menu to show beside it. The text is
 * copied. libtecla 1.6.3 lacks this; it is there if TECLA_RS_VERSION is 3 or more.
 */
int cpl_describe_completion(WordCompletion *cpl, const char *description);

/**
 * Adds an `entry` that the action of gl_help_action() lists and that nothing inserts, such as
 * "A.B.C.D" or "<cr>". Other completions ignore it, so one match function can serve both.
 * `description` may be NULL, and both are copied. libtecla 1.6.3 lacks this; it is there if
 * TECLA_RS_VERSION is 4 or more.
 */
int cpl_add_help(WordCompletion *cpl, const char *entry, const char *description);

/** Says why a match function is about to fail. */
void cpl_record_error(WordCompletion *cpl, const char *errmsg);

/** Describes the last failure. */
const char *cpl_last_error(WordCompletion *cpl);

/**
 * Lists the matches in columns that fit in `term_width`, with control characters made visible.
 * Each row ends in a carriage return and a newline, so the terminal may be raw.
 */
int cpl_list_completions(CplMatches *result, FILE *fp, int term_width);

/**
 * Applies the teclarc commands in `app_string`, then those in the program's file, then those in
 * the user's. Any may be NULL, and a file need not exist. If this is called before the first
 * read, ~/.teclarc is not read unless it is named here. The read-init-files action reads the
 * two files again. A bad line is reported to the user and skipped. That is a failure only
 * after gl_restrict(), as there is then no user to tell.
 */
int gl_configure_getline(GetLine *gl,
                         const char *app_string,
                         const char *app_file,
                         const char *user_file);

/**
 * Makes `name` stand for the program's own name, which chooses the user's teclarc for this
 * program, the $if parts of an inputrc, and the file of the persistent history. It is for
 * wrappers and interpreters. A name that has no history yet starts with that of the process's
 * own name. It fails with EBUSY after gl_configure_getline() or the first read, and with EINVAL
 * if `name` is empty or has a slash.
 */
int gl_name_program(GetLine *gl, const char *name);

/**
 * Binds `keyseq` to the named action, or unbinds it if `action` is NULL or empty. A sequence
 * cannot be bound if it starts another that is bound, or starts with one.
 */
int gl_bind_keyseq(GetLine *gl, GlKeyOrigin origin, const char *keyseq, const char *action);

/**
 * Defines or replaces the action `name`, and binds `keyseq` to it unless that is NULL. The
 * function is given the repeat count, the cursor's byte offset and the line. It must call
 * gl_normal_io() before it uses the terminal.
 */
int gl_register_action(GetLine *gl,
                       void *data,
                       GlActionFn *fn,
                       const char *name,
                       const char *keyseq);

/**
 * Makes Tab, and the actions that list completions, ask `match_fn` instead of completing file
 * names; see cpl_complete_word(3). If the only match has a continuation that ends in a newline,
 * the line is entered.
 */
int gl_customize_completion(GetLine *gl, void *data, CplMatchFn *match_fn);

/**
 * Defines or replaces the action `name` as one that completes with `match_fn`, or only lists the
 * matches if `list_only` is non-zero. It binds `keyseq` to it unless that is NULL.
 */
int gl_completion_action(GetLine *gl,
                         void *data,
                         CplMatchFn *match_fn,
                         int list_only,
                         const char *name,
                         const char *keyseq);

/**
 * Keeps the user from the host, and cannot be undone. No key then reads or lists a file, expands a
 * variable or a home directory, starts a program, shows a path or sends a signal; such keys ring
 * the bell. The settings of the process's owner are ignored, and the program's own apply. ^C drops
 * the line, and the read returns NULL with status GLR_ABORTED and errno ECANCELED.
 */
int gl_restrict(GetLine *gl);

/**
 * Makes the editor use the connected stream socket `fd`, and restricts it as gl_restrict() does.
 * `term` names the type of the client's terminal, and NULL means ANSI. `flags` are GlSocketFlags.
 * The socket stays the program's, and must stay open until the editor is deleted. It may be
 * blocking or not. The editor touches no signal, and never raises SIGPIPE.
 */
int gl_attach_socket(GetLine *gl, int fd, const char *term, unsigned int flags);

/**
 * Defines or replaces the action `name` as one that asks `match_fn` what may be typed at the cursor,
 * and binds `keyseq` to it unless that is NULL. The matches and the entries of cpl_add_help() are
 * listed in the order of adding, each with its description wrapped beside it. If there are none,
 * the bell rings. In a hidden line the key types itself.
 */
int gl_help_action(GetLine *gl,
                   void *data,
                   CplMatchFn *match_fn,
                   const char *name,
                   const char *keyseq);

/**
 * Shows the character `mask`, such as "*", for each character of a line that gl_echo_mode() has
 * hidden. Such a line then ends its row as a visible one does. NULL shows nothing again.
 */
int gl_echo_mask(GetLine *gl, const char *mask);

/** Calls `callback` whenever `event` happens on `fd` during a read. A NULL callback stops that. */
int gl_watch_fd(GetLine *gl, int fd, GlFdEvent event, GlFdEventFn *callback, void *data);

/**
 * Calls `timeout_fn` whenever a read has gone this long with no key and no event on a watched
 * descriptor. A NULL function stops that. While there is a timeout, reads in server mode wait
 * for it too, unless the editor is on a socket or the program calls gl_pending_timeout().
 */
int gl_inactivity_timeout(GetLine *gl,
                          GlTimeoutFn *timeout_fn,
                          void *data,
                          unsigned long sec,
                          unsigned long nsec);

/** Makes an object to hold expansions, or returns NULL. */
ExpandFile *new_ExpandFile(void);

/** Frees the object, and returns NULL. */
ExpandFile *del_ExpandFile(ExpandFile *ef);

/**
 * Expands the first `pathlen` bytes of `path`, or all of it if that is negative. With wildcards,
 * the result is the sorted names of the files that match, of which there must be from one to a
 * million. Without, it is one name, which need not exist. It lasts until the next call. Returns
 * NULL on failure.
 */
FileExpansion *ef_expand_file(ExpandFile *ef, const char *path, int pathlen);

/** Says why the last expansion failed. After a success the text is empty. */
const char *ef_last_error(ExpandFile *ef);

/**
 * Lists the names in columns that fit in `term_width`, with control characters made visible.
 * Each row ends in a carriage return and a newline, so the terminal may be raw.
 */
int ef_list_expansions(FileExpansion *result, FILE *fp, int term_width);

/**
 * Returns a copy of the line in progress, valid until this is called again or the line ends, and
 * stores the cursor's offset in `*curpos` unless that is NULL. Returns NULL if there is no line.
 */
const char *gl_current_line(GetLine *gl, size_t *curpos);

/**
 * Replaces the line in progress, as one step of undo. The cursor goes to `curpos`, or to the end
 * if that is negative. Fails with ENOMEM, and changes nothing, if the text does not fit.
 */
int gl_replace_line(GetLine *gl, const char *line, int curpos);

/**
 * Calls `fn` before a changed line is drawn, so that it can call gl_add_highlight(). NULL stops
 * that.
 */
int gl_highlight_callback(GetLine *gl, void *data, GlHighlightFn *fn);

/**
 * From the highlighting callback, gives the bytes from `start` up to `end` a GlHighlightStyle. Where
 * highlights overlap, the later wins. Colours are left out if NO_COLOR is set.
 */
int gl_add_highlight(GetLine *gl,
                     size_t start,
                     size_t end,
                     unsigned int style);

/**
 * Calls `fn` before a changed line is drawn. What it returns, unless NULL, is copied and shown
 * dimmed after the line, and never becomes part of it. A NULL function stops that.
 */
int gl_hint_callback(GetLine *gl, void *data, GlHintFn *fn);

/**
 * Calls `fn` when the user presses Enter. If it returns 0, the input is not complete: a newline is
 * inserted and editing goes on, with Up and Down moving between the rows. The history keeps such
 * a line whole. A NULL function stops that.
 */
int gl_multiline_callback(GetLine *gl, void *data, GlIsCompleteFn *fn);

/**
 * The match function for file names, which editors use by default. `data` is NULL, a CplFileConf
 * or a CplFileArgs. A directory is marked and continued with "/", and a file continued with a
 * space. Names that start with a dot are offered once the dot is typed.
 */
int cpl_file_completions(WordCompletion *cpl, void *data, const char *line, int word_end);

/** Makes settings with the defaults, or returns NULL. */
CplFileConf *new_CplFileConf(void);

/** Frees the settings, and returns NULL. */
CplFileConf *del_CplFileConf(CplFileConf *cfc);

/** With `literal` non-zero, a backslash is an ordinary character, and none is added. */
void cfc_literal_escapes(CplFileConf *cfc, int literal);

/** Says at which byte of the line the name starts. -1 goes back to looking for a blank. */
void cfc_file_start(CplFileConf *cfc, int start_index);

/** Offers only the files for which `chk_fn` returns non-zero, and all directories. NULL offers all. */
void cfc_set_check_fn(CplFileConf *cfc, CplCheckFn *chk_fn, void *chk_data);

/** A check function that returns 1 for a regular file that the user may execute, and otherwise 0. */
int cpl_check_exe(void *data, const char *pathname);

/** Fills a CplFileArgs with the defaults. */
void cpl_init_FileArgs(CplFileArgs *cfa);

/**
 * Writes the newest `max_lines` lines, or all if that is negative, each after a header that starts
 * with `comment`. A regular file is replaced in one step, so a failure leaves the old one whole.
 * It keeps its mode and owner, and the format of another editor's that it was loaded in; a new file
 * gets mode 0600. Lines that the user's settings call private are left out.
 */
int gl_save_history(GetLine *gl, const char *filename, const char *comment, int max_lines);

/**
 * Replaces the history with that in a file saved with the same `comment`, or in another
 * editor's file: bare lines, or the format of bash, libedit, zsh, fish, tcsh, prompt_toolkit or rustyline.
 * A file that does not exist is empty. If the file is damaged, every line that can be read
 * is loaded, and the call fails with a message that names the first bad one.
 */
int gl_load_history(GetLine *gl,
                    const char *filename,
                    const char *comment);

/**
 * Adds `line` as far as its first newline, or whole if gl_multiline_callback() is in use. Fails
 * with ENOMEM if it is longer than the buffer.
 */
int gl_append_history(GetLine *gl, const char *line);

/** With `enable` 0, entered lines are no longer added unless the program appends them. */
int gl_automatic_history(GetLine *gl, int enable);

/** Sets the group that new lines join. The user can recall only lines of this group. */
int gl_group_history(GetLine *gl, unsigned int id);

/**
 * Writes the newest `max_lines` lines, or all if that is negative, of the current group or of all
 * groups. In `fmt`, %H is the line, %N its id, %G its group, %D its date, %T its time and %% a
 * percent sign. On a terminal, control characters in the lines are made visible.
 */
int gl_show_history(GetLine *gl, FILE *fp, const char *fmt, int all_groups, int max_lines);

/** Changes the size of the buffer, keeping the newest lines that fit. 0 means no history. */
int gl_resize_history(GetLine *gl, size_t bufsize);

/** Keeps at most `max_lines` lines; a negative number lifts the limit. */
void gl_limit_history(GetLine *gl, int max_lines);

/**
 * Forgets the lines of the current group, or of all groups. Those that this object wrote to the
 * user's persistent history are taken out of that too.
 */
void gl_clear_history(GetLine *gl, int all_groups);

/** With `enable` 0, no lines are added or recalled, but those in the buffer are kept. */
void gl_toggle_history(GetLine *gl, int enable);

/** Fills `*line` and returns 1 if the line with this id is in the buffer; otherwise returns 0. */
int gl_lookup_history(GetLine *gl, unsigned long id, GlHistoryLine *line);

/** Fills `*state` with the history's settings. */
void gl_state_of_history(GetLine *gl, GlHistoryState *state);

/**
 * Fills `*range` with the oldest and newest ids, and the number of lines. Clearing a group leaves
 * gaps between the ids.
 */
void gl_range_of_history(GetLine *gl, GlHistoryRange *range);

/** Fills `*size` with the size of the buffer, and how much of it is in use. */
void gl_size_of_history(GetLine *gl, GlHistorySize *size);

/**
 * Makes an editor for stdin and stdout. Lines hold up to `linelen` bytes, which must be at least
 * 10, and the history up to `histlen` bytes; 0 means no history. Returns NULL and sets errno on
 * failure.
 */
GetLine *new_GetLine(size_t linelen, size_t histlen);

/** Restores the terminal, frees the editor, and returns NULL. Do not call it from a callback. */
GetLine *del_GetLine(GetLine *gl);

/**
 * Shows `prompt`, lets the user edit a line, and returns it with its newline. A line that fills
 * all `linelen` bytes has no room for one. The line stays valid until the next read, and may be
 * passed to it. NULL means that there is no line; gl_return_status() says why.
 *
 * Editing starts from `start_line`, if that is not NULL, with the cursor at byte `start_pos`, or
 * at the end if that is negative. A NULL prompt repeats the last one. A newline in the prompt
 * starts a row. Its colour sequences and OSC strings, and text between the bytes 1 and 2, are sent
 * as they are and take no room.
 *
 * Unless input and output are both terminals, this reads as fgets() would from the same FILE,
 * with no prompt and no history.
 */
char *gl_get_line(GetLine *gl, const char *prompt, const char *start_line, int start_pos);

/**
 * Shows `prompt`, waits for one key, shows it, and returns it as a char would hold it; of a
 * multi-byte character, that is the first byte. Enter gives `defchar`. Returns EOF if there is no
 * key. In server mode this discards a line in progress.
 */
int gl_query_char(GetLine *gl, const char *prompt, char defchar);

/**
 * Reads one byte, showing nothing and leaving any line in progress alone, so callbacks may use
 * it. Returns EOF if there is none.
 */
int gl_read_char(GetLine *gl);

/** Says why the last read returned. */
GlReturnStatus gl_return_status(GetLine *gl);

/**
 * Describes the last error. If `buff` is not NULL, as much as fits in `n` bytes is copied there
 * and `buff` is returned; otherwise the result lasts until the next error.
 */
const char *gl_error_message(GetLine *gl, char *buff, size_t n);

/**
 * With `enable` 0, later lines are hidden: they are not shown, and reach neither the history,
 * the kill ring nor undo. 1 shows them again, and -1 changes nothing. Returns the previous mode.
 * After a hidden line the cursor stays on the prompt's row, unless there is a mask or the editor
 * is on a socket.
 */
int gl_echo_mode(GetLine *gl, int enable);

/** Gives the version of the interface, 1.6.3. Any argument may be NULL. */
void libtecla_version(int *major, int *minor, int *micro);

/** Makes an empty cache, or returns NULL. */
PathCache *new_PathCache(void);

/** Frees the cache, and returns NULL. */
PathCache *del_PathCache(PathCache *pc);

/**
 * Replaces the cache with the directories in `path`, which colons separate. Each may start with
 * ~user, and empty ones are skipped. NULL empties the cache. Returns 0, or 1 on
 * failure.
 */
int pca_scan_path(PathCache *pc, const char *path);

/**
 * Makes lookups and completions skip the files for which `check_fn` returns 0, such as
 * cpl_check_exe(). Its answers about cached files are kept until the next scan or change of function.
 */
void pca_set_check_fn(PathCache *pc,
                      CplCheckFn *check_fn,
                      void *data);

/**
 * Returns the path of the first file called `name`, valid until the next lookup, or NULL if there
 * is none. Only `name_len` bytes of the name count, unless that is negative. Backslashes escape the
 * next character unless `literal` is non-zero. A name with a slash or a leading ~ is not searched
 * for: it is only expanded, and the file need not exist.
 */
char *pca_lookup_file(PathCache *pc, const char *name, int name_len, int literal);

/** Describes the last failure. */
const char *pca_last_error(PathCache *pc);

/**
 * The match function for the files in a cache; `data` is a PcaPathConf. A name with a slash or a
 * leading ~ is completed as by cpl_file_completions(). Directories under the working directory
 * are offered too.
 */
int pca_path_completions(WordCompletion *cpl, void *data, const char *line, int word_end);

/** Makes settings for completing from `pc`, which must outlive their use. Returns NULL on failure. */
PcaPathConf *new_PcaPathConf(PathCache *pc);

/** Frees the settings, and returns NULL. */
PcaPathConf *del_PcaPathConf(PcaPathConf *ppc);

/** With `literal` non-zero, a backslash is an ordinary character, and none is added. */
void ppc_literal_escapes(PcaPathConf *ppc, int literal);

/** Says at which byte of the line the name starts. -1 goes back to looking for a blank. */
void ppc_file_start(PcaPathConf *ppc, int start_index);

/** Switches between normal and server mode. */
int gl_io_mode(GetLine *gl, GlIOMode mode);

/**
 * Says what to wait for before the next read. Ask before every wait: any call, and any signal
 * handler, may change the answer.
 */
GlPendingIO gl_pending_io(GetLine *gl);

/**
 * Returns how many milliseconds may pass before the next read, even if the descriptor is not ready,
 * or -1 if there is no limit. Ask before every wait, and pass the result to poll(). A lone Escape
 * then acts in time, and reads no longer wait for the timer of gl_inactivity_timeout(). libtecla
 * 1.6.3 lacks this; it is there if TECLA_RS_VERSION is 4 or more.
 */
int gl_pending_timeout(GetLine *gl);

/**
 * Moves to a fresh row under the line, and gives the terminal its settings and flags back. In
 * server mode, output that a stalled terminal will not take stays queued. A failure sets errno.
 */
int gl_normal_io(GetLine *gl);

/**
 * Takes the terminal again after gl_normal_io(), and draws the line. The next read does this if
 * the program has not. In the background it changes nothing. A failure sets errno.
 */
int gl_raw_io(GetLine *gl);

/** Makes the next read drop the line in progress, and start a new one on a fresh row. */
void gl_abandon_line(GetLine *gl);

/**
 * Shows the key that sends SIGINT, SIGQUIT or SIGTSTP, such as ^C, after the line. It does
 * nothing for other signals.
 */
int gl_echo_signal_char(GetLine *gl, int signo);

/**
 * Installs a handler for each kind of signal that is trapped by default: those that end the
 * process, those that stop it, SIGCONT and SIGWINCH. Each may also be SIG_DFL or SIG_IGN. Only
 * one of the handlers runs at a time. A failure sets errno.
 */
int gl_tty_signals(void (*term_handler)(int),
                   void (*susp_handler)(int),
                   void (*cont_handler)(int),
                   void (*size_handler)(int));

/**
 * Does what a signal would do by default, with the terminal looked after: it is restored before
 * the process ends or stops, and taken again when the process resumes. SIGWINCH brings a redraw.
 * `gl` is one editor, used if `ngl` is positive.
 */
void gl_handle_signal(int signo, GetLine *gl, int ngl);

/**
 * Traps a signal, or changes how. `flags` combines GlSignalFlags, and `after` says what follows
 * the program's handler. If that ends the read, errno is set to `errno_value`. A signal that
 * ends or stops the process always finds the terminal restored, whatever the flags.
 */
int gl_trap_signal(GetLine *gl,
                   int signo,
                   unsigned int flags,
                   GlAfterSignal after,
                   int errno_value);

/** Stops trapping a signal, which then goes straight to the program's handler. */
int gl_ignore_signal(GetLine *gl, int signo);

/** Returns the last signal caught by the latest read, or -1. */
int gl_last_signal(GetLine *gl);

/** Fills `*set` with the trapped signals. */
int gl_list_signals(GetLine *gl, sigset_t *set);

/**
 * Adds GLS_UNBLOCK_SIG to every trapped signal. A program can then block them, test a flag that
 * its handler sets, and read, with no gap in which a signal is missed.
 */
void gl_catch_blocked(GetLine *gl);

/**
 * Makes the editor use these streams, which must stay open until it is deleted or changed again.
 * `term` names the type of terminal. NULL means that of TERM, an unknown name ANSI, and "dumb" no editing.
 */
int gl_change_terminal(GetLine *gl,
                       FILE *input_fp,
                       FILE *output_fp,
                       const char *term);

/**
 * Returns the size of the terminal. Each default that is positive is used from now on when the
 * size cannot be found out.
 */
GlTerminalSize gl_terminal_size(GetLine *gl, int def_ncolumn, int def_nline);

/**
 * Tells the editor and the kernel the terminal's size, where they cannot know it, as on a serial
 * line. Each dimension is from 1 to 65535. A line in progress is drawn again.
 */
int gl_set_term_size(GetLine *gl, int ncolumn, int nline);

/** Changes the prompt of the line in progress, from a callback or between calls in server mode. */
void gl_replace_prompt(GetLine *gl, const char *prompt);

/**
 * With GL_FORMAT_PROMPT, these switch an attribute on in a prompt, and the same letter in lower
 * case switches it off: %B bold, %F flashing, %P pale, %S standout, %U underline, %V reverse.
 * %% is a percent sign.
 */
void gl_prompt_style(GetLine *gl, GlPromptStyle style);

/** Clears the screen. A line in progress is drawn again by the next read. */
int gl_erase_terminal(GetLine *gl);

/**
 * Writes `string` wrapped to the width of the terminal, or to `def_width` if there is none. Each
 * row starts with `indentation` copies of `fill_char` and then `prefix`; if there is a `suffix`,
 * the row is filled out so that it ends at the right margin. Either may be NULL.
 *
 * `start` is the column that the cursor is in, and the result is the column where it ends, or -1
 * on failure, so a paragraph can be written in pieces. End each piece with a space or a newline:
 * a last word that might go on is moved to a row of its own.
 */
int gl_display_text(GetLine *gl,
                    int indentation,
                    const char *prefix,
                    const char *suffix,
                    int fill_char,
                    int def_width,
                    int start,
                    const char *string);

/**
 * Prints `text` on rows of its own above the line in progress, if there is one, and draws the line
 * again. Each message appears whole, and in its thread's order. Newlines, tabs and colour sequences
 * keep their meaning; other control characters are made visible.
 *
 * It returns once the terminal has taken the text. In server mode it never waits: what a stalled
 * terminal does not take goes with the next call, and it fails with EAGAIN while 1 MiB is waiting.
 */
int gl_print_above(GetLine *gl, const char *text);

/**
 * Makes the read in progress, or else the next one, return with status GLR_INTERRUPTED and errno
 * EINTR. The terminal is restored. The next read goes on with the half-typed line under its own
 * prompt, unless gl_abandon_line() is called or the echo mode changes. Interrupts that come before
 * a read has returned count as one. Safe in a signal handler.
 *
 * In server mode the program does the waiting, so it must also wake its own loop; gl_pending_io()
 * says GLP_WRITE until a read has been interrupted.
 *
 * To wake a waiting thread, the first call installs a handler for a signal that has none:
 * SIGRTMAX-3, -4 or -5 on Linux, and SIGURG elsewhere.
 */
int gl_interrupt(GetLine *gl);

/**
 * Rubs out the line in progress, if it is shown, and leaves the cursor after its prompt. You may
 * then write anything to the terminal. The next drawing, of this line or a new one, takes the
 * prompt then in force to be on the screen already, with the cursor after it. In server mode it
 * fails with EAGAIN while output is still waiting; call it again.
 */
int gl_hide_line(GetLine *gl);

/**
 * Returns the length of the text that later reads will take without a key: the rest of an entry or
 * of a paste, with a newline after each row that has been entered. As much as fits is copied to
 * `buffer`, with a NUL, unless that is NULL. If `take` is non-zero, the reads will not get it.
 */
size_t gl_waiting_text(GetLine *gl, char *buffer, size_t size, int take);

/**
 * Keeps the history in `filename` as persistent-history does in a file of its own: each line is
 * added as it is entered, and several processes may share the file. It stays in the format that it
 * has. Nothing is taken out of it, unless `max_entries` is not negative. `flags` are GlKeepFlags.
 * Call it before the first read, in place of gl_load_history() and gl_save_history().
 */
int gl_keep_history(GetLine *gl, const char *filename, int max_entries, unsigned int flags);

#ifdef __cplusplus
}  /* extern "C" */
#endif  /* __cplusplus */

#endif  /* libtecla_h */

/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _HISTORY_H_
#define _HISTORY_H_

/* A list of the lines that a user has entered. All state is global, so call from one thread at a time. */

#include <time.h>

#include "rlstdc.h"
#include "rltypedefs.h"

/** The version of GNU's interface that this is. */
#define HS_HISTORY_VERSION 0x0802

/** The bytes in an entry's two strings. */
#define HISTENT_BYTES(entry) (strlen((entry)->line) + strlen((entry)->timestamp))

#ifdef __cplusplus
extern "C" {
#endif

/** The flag in a `HISTORY_STATE` which says that the list has a limit. */
#define HS_STIFLED 1

/** Whatever the program keeps with an entry. */
typedef void *histdata_t;

/** One entry. It and its two strings come from malloc(). */
struct _hist_entry {
  char *line;
  /** NULL, or one byte and then a string with the seconds since 1970. That byte is the comment character, even if it is 0. */
  char *timestamp;
  histdata_t data;
};

typedef struct _hist_entry HIST_ENTRY;

/** A list and its position, so that a program can switch between several. */
struct _hist_state {
  HIST_ENTRY **entries;
  int offset;
  int length;
  /** How many pointers `entries` has room for. */
  int size;
  int flags;
};

typedef struct _hist_state HISTORY_STATE;

/** The number by which the user knows the oldest entry. */
extern int history_base;

/** How many entries the list has. */
extern int history_length;

/** The limit that stifle_history() last set. Only that function may change it. */
extern int history_max_entries;

/** The position in the list, as where_history() gives it. */
extern int history_offset;

/** If it is not 0, each entry that has a time is written with it. Only with a `history_comment_char` do new entries get one. */
extern int history_write_timestamps;

/** The character that starts a reference to an entry. With 0, nothing is expanded. */
extern char history_expansion_char;

/** At the start of a line, this character starts a substitution in the previous entry. */
extern char history_subst_char;

/** At the start of a word, this character starts a comment, in which nothing is expanded. With 0 there is none. */
extern char history_comment_char;

/** The characters that end a word. */
extern char *history_word_delimiters;

/** Further characters that end the text in a reference such as `!ls`, or NULL. */
extern char *history_search_delimiter_chars;

/** Before one of these, the expansion character is plain text. */
extern char *history_no_expand_chars;

/** If it is not 0, nothing is expanded between single quotes. */
extern int history_quotes_inhibit_expansion;

/** The quote that is open when a line starts, or 0. It counts only with `history_quotes_inhibit_expansion`. */
extern int history_quoting_state;

/** If it is set, it is given the line and the offset of each reference, and returns non-zero to leave that one alone. */
extern int (*history_inhibit_expansion_function)(char*, int);

/**
 * Expands the references in `line`, and puts the result in `*output` for the program to free. Gives 0 if there were
 * none, 1 if there were, and 2 if the line is to be shown and not run. After an error it gives -1, with a message as
 * the result.
 */
int history_expand(char *_line,
                   char **_output);

/**
 * Reads the reference at the offset `*index` of `line`, and moves `*index` past it. `quote`, unless it is 0, ends
 * the reference too. Gives the entry's own line, or NULL.
 */
char *get_history_event(const char *_line,
                        int *_index,
                        int _quote);

/**
 * Cuts `line` into words, much as a shell would. The program frees each, and the array, which ends in NULL. With no
 * words the result is NULL.
 */
char **history_tokenize(const char *_line);

/**
 * Gives the words of `line` from `first` to `last`, counted from 0, for the program to free. `'$'` stands for the last
 * word, and -1 for the one before that. NULL if the line has no such words.
 */
char *history_arg_extract(int _first,
                          int _last,
                          const char *_line);

/**
 * Adds every line of a file to the list. Like each function for files, it takes NULL for `~/.history`, and gives 0 or
 * an errno.
 */
int read_history(const char *_name);

/** Adds the lines of a file from the index `from` up to, but without, `to`. If `to` is less than `from`, it reads to the end. */
int read_history_range(const char *_name,
                       int _from,
                       int _to);

/** Replaces a file by the list. If that fails, the old file is still whole. */
int write_history(const char *_name);

/** Adds the newest `most` entries to a file, which must exist. */
int append_history(int _most, const char *_name);

/** Leaves only the last `most` lines in a file, each with its time. */
int history_truncate_file(const char *_name, int _most);

/** Moves the position to just past the newest entry. */
void using_history(void);

/** Describes the list, in a struct that the program frees. NULL if there is no memory. */
HISTORY_STATE *history_get_history_state(void);

/** Switches to the list that `state` describes. A state that is all zeros gives a new, empty list. */
void history_set_history_state(HISTORY_STATE *_state);

/** Adds a copy of `line` as the newest entry. If the list is at its limit, the oldest goes. */
void add_history(const char *_line);

/** Gives the newest entry a copy of `timestamp`. */
void add_history_time(const char *_timestamp);

/** Takes out the entry at the index `which`, counted from 0, and gives it to the program to free. NULL if there is none. */
HIST_ENTRY *remove_history(int _which);

/** Frees an entry that is in no list, and gives its `data`. */
histdata_t free_history_entry(HIST_ENTRY *_entry);

/**
 * Puts a new entry, with the same time, at the index `which`. Gives the old one to the program to free, or NULL if
 * there is none.
 */
HIST_ENTRY *replace_history_entry(int _which,
                                  const char *_line,
                                  histdata_t _data);

/** Frees every entry, but not the program's data. */
void clear_history(void);

/** Keeps only the newest `most` entries, now and as others are added. */
void stifle_history(int _most);

/** Lifts the limit, and gives it. The result has a minus if the list was not stifled. */
int unstifle_history(void);

/** Gives 1 if the list has a limit, or else 0. */
int history_is_stifled(void);

/** Gives the entries, oldest first and with a NULL after them. It is NULL if there has never been one. */
HIST_ENTRY **history_list(void);

/** Gives the position, as an index from 0. */
int where_history(void);

/** Gives the entry at the position, or NULL. */
HIST_ENTRY *current_history(void);

/** Gives the entry with this number, where the oldest has `history_base`, or NULL. */
HIST_ENTRY *history_get(int _number);

/** Gives the time of an entry, or 0 if it has none that starts with `history_comment_char`. */
time_t history_get_time(HIST_ENTRY *_entry);

/** Gives the sum of the lengths of all the lines and their timestamps. */
int history_total_bytes(void);

/** Moves the position to an index from 0 up to the length, and gives 1. For any other index it gives 0. */
int history_set_pos(int _position);

/** Moves the position back by one, and gives the entry there. NULL if it is at the oldest. */
HIST_ENTRY *previous_history(void);

/** Moves the position on by one, unless it is past the newest entry. Gives the entry there, or NULL. */
HIST_ENTRY *next_history(void);

/**
 * Seeks `sought` in the entries from the position on, backward if `direction` is negative. Moves the position to the
 * entry that holds it, and gives its offset in that line. Otherwise it gives -1.
 */
int history_search(const char *_sought,
                   int _direction);

/**
 * Seeks an entry that starts with `prefix`, from the position on, backward if `direction` is negative. Moves the
 * position there and gives 0, or else gives -1.
 */
int history_search_prefix(const char *_prefix,
                          int _direction);

/**
 * Seeks `sought` in the entries from the index `start` on, backward if `direction` is negative. Gives the index of
 * the entry that holds it, or -1. The position stays.
 */
int history_search_pos(const char *_sought,
                       int _direction,
                       int _start);

#ifdef __cplusplus
}
#endif

#endif

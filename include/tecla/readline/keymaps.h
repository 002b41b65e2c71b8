/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _KEYMAPS_H_
#define _KEYMAPS_H_

/* The tables that say what each key does. */

#include "chardefs.h"
#include "rlstdc.h"
#include "rltypedefs.h"

#ifdef __cplusplus
extern "C" {
#endif

/** What an entry holds. */
#define ISFUNC 0

#define ISKMAP 1

#define ISMACR 2

/** How many entries a keymap has. */
#define KEYMAP_SIZE 257

/** The entry for what a key means by itself, where it also starts longer keys. */
#define ANYOTHERKEY 256

/** What one byte means. If `type` is ISKMAP or ISMACR, `function` is really a Keymap or a string. */
struct _keymap_entry {
  char type;
  rl_command_func_t *function;
};

typedef struct _keymap_entry KEYMAP_ENTRY;

typedef KEYMAP_ENTRY *Keymap;

/** The keys of emacs mode. */
extern KEYMAP_ENTRY emacs_standard_keymap[KEYMAP_SIZE];

/** The keys of emacs mode that follow Escape. */
extern KEYMAP_ENTRY emacs_meta_keymap[KEYMAP_SIZE];

/** The keys of emacs mode that follow ^X. */
extern KEYMAP_ENTRY emacs_ctlx_keymap[KEYMAP_SIZE];

/** The keys of vi's insert mode. */
extern KEYMAP_ENTRY vi_insertion_keymap[KEYMAP_SIZE];

/** The keys of vi's command mode. */
extern KEYMAP_ENTRY vi_movement_keymap[KEYMAP_SIZE];

/** The keymap in which the last byte of the running function's key was found. */
extern Keymap rl_executing_keymap;

/** The keymap in which the program last bound a key. */
extern Keymap rl_binding_keymap;

/** Returns a new keymap in which nothing is bound. Free it with rl_free_keymap(). */
Keymap rl_make_bare_keymap(void);

/** Returns a new keymap in which text and Tab insert themselves, and Backspace deletes. */
Keymap rl_make_keymap(void);

/**
 * Returns a copy of a keymap, and of the keymaps and macros in it.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
Keymap rl_copy_keymap(Keymap _keymap);

/**
 * Frees the keymaps and the macros that a keymap holds. The caller frees the keymap itself.
 *
 * # Safety
 * `keymap` is NULL or a keymap, and nothing else refers to what it holds.
 */
void rl_discard_keymap(Keymap _keymap);

/**
 * Frees a keymap with all that it holds. If it was the current one, emacs mode's becomes that.
 *
 * # Safety
 * `keymap` is NULL or a keymap, and nothing else refers to it or to what it holds.
 */
void rl_free_keymap(Keymap _keymap);

/**
 * Returns 1 if nothing is bound in a keymap, and otherwise 0.
 *
 * # Safety
 * `keymap` is NULL or a keymap.
 */
int rl_empty_keymap(Keymap _keymap);

/** Returns the keymap in which the next key is looked up. */
Keymap rl_get_keymap(void);

/**
 * Has keys looked up, and bound, in `keymap` from now on. NULL changes nothing.
 *
 * # Safety
 * `keymap` is NULL, or a keymap that lasts for as long as it is the current one.
 */
void rl_set_keymap(Keymap _keymap);

/**
 * Returns the keymap that `set keymap` calls `name`, or NULL.
 *
 * # Safety
 * `name` is NULL or a string.
 */
Keymap rl_get_keymap_by_name(const char *_name);

/** Returns the name of a keymap, or NULL if it has none. */
char *rl_get_keymap_name(Keymap _keymap);

/**
 * Gives a keymap of the program's a name, by which an inputrc can bind keys in it. Returns a positive number, or -1 if the name
 * or the keymap is a built-in one.
 *
 * # Safety
 * `name` is NULL or a string, and `keymap` is NULL or a keymap that lasts.
 */
int rl_set_keymap_name(const char *_name,
                       Keymap _keymap);

typedef KEYMAP_ENTRY KEYMAP_ENTRY_ARRAY[KEYMAP_SIZE];

#ifdef __cplusplus
}
#endif

#endif

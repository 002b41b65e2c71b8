/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _TILDE_H_
#define _TILDE_H_

/* Expanding `~` and `~user` to home directories. */

#ifdef __cplusplus
extern "C" {
#endif

/** Is given a user's name. Returns a directory from malloc(), or NULL. */
typedef char *tilde_hook_func_t(char*);

/** If it is set, it is asked for a user's home directory before the password database is. */
extern tilde_hook_func_t *tilde_expansion_preexpansion_hook;

/** If it is set, it is asked for the home directory of a user whom the password database lacks. */
extern tilde_hook_func_t *tilde_expansion_failure_hook;

/**
 * Strings that end in a tilde which tilde_expand() is to replace, and then NULL. At first they are a space or a tab
 * with a tilde after it.
 */
extern char **tilde_additional_prefixes;

/**
 * Strings that end a user's name for tilde_expand(), as a slash does, and then NULL. At first they are a space and a
 * newline.
 */
extern char **tilde_additional_suffixes;

/**
 * Gives a copy of `string`, for the program to free, in which each word that starts with `~` or `~user` starts with
 * that home directory.
 */
char *tilde_expand(const char *_string);

/** Gives a copy of `name`, for the program to free, with a home directory in place of the `~` or `~user` that starts it. */
char *tilde_expand_word(const char *_name);

#ifdef __cplusplus
}
#endif

#endif

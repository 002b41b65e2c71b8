/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _RL_TYPEDEFS_H_
#define _RL_TYPEDEFS_H_

/* The types of the functions that a program gives to the library. Each names a function, and not a pointer to one. */

#include <stdio.h>

/* Older programs cast their functions to these. One that has its own defines the macro first. */
#ifndef _FUNCTION_DEF
#define _FUNCTION_DEF
typedef int Function();
typedef void VFunction();
typedef char *CPFunction();
typedef char **CPPFunction();
#endif

/* Programs test this macro to learn that the types below exist. */
#ifndef _RL_FUNCTION_TYPEDEF
#define _RL_FUNCTION_TYPEDEF

/** A function that a key can be bound to. It is given the count, and the last byte of the key. */
typedef int rl_command_func_t(int, int);

/** A generator. It is given the word, and 0 on the first call only. It returns the next match from malloc(), or NULL. */
typedef char *rl_compentry_func_t(const char*, int);

typedef void rl_vcpfunc_t(char*);

/** Is given the word, and its start and end in the line. Returns an array as rl_completion_matches() does. */
typedef char **rl_completion_func_t(const char*, int, int);

/** Returns a string that stays the program's, or NULL. */
typedef char *rl_cpvfunc_t(void);

/** Is given the line and an offset in it. */
typedef int rl_linebuf_func_t(char*, int);

/** Is given a name, `SINGLE_MATCH` or `MULT_MATCH`, and the open quote, which it may change. Returns a string from malloc(). */
typedef char *rl_quote_func_t(char*, int, char*);

/** Is given a name and a number, and returns another form of the name. */
typedef char *rl_dequote_func_t(char*, int);

/** Is given an array of matches, from which it may remove some and free them. */
typedef int rl_compignore_func_t(char**);

/** Is given the place of a string from malloc(). It may free the string and put another there, and then returns non-zero. */
typedef int rl_icppfunc_t(char**);

/** Is given an array of matches, their number, and the width of the widest. */
typedef void rl_compdisp_func_t(char**, int, int);

typedef void rl_voidfunc_t(void);

typedef int rl_getc_func_t(FILE*);

typedef int rl_hook_func_t(void);

typedef void rl_vintfunc_t(int);

/* The library has no use for these. They are named after their result and their parameter. */
typedef int rl_intfunc_t(int);
#define rl_ivoidfunc_t rl_hook_func_t
typedef int rl_icpfunc_t(char *);
typedef void rl_vcppfunc_t(char **);
typedef char *rl_cpifunc_t(int);
typedef char *rl_cpcpfunc_t(char *);
typedef char *rl_cpcppfunc_t(char **);

#endif

#endif

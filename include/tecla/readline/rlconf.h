/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _RLCONF_H_
#define _RLCONF_H_

/* What the library can do, and its defaults. Changing these changes nothing in it. */

#define COLOR_SUPPORT
#define DISPLAY_TABS
#define HANDLE_SIGNALS
#define READLINE_CALLBACKS
#define VISIBLE_STATS
#define VI_MODE

/* The user's file of settings, and the one that is read in its absence. */
#define DEFAULT_INPUTRC "~/.inputrc"
#define SYS_INPUTRC "/etc/inputrc"

/* The setting comment-begin. */
#define RL_COMMENT_BEGIN_DEFAULT "#"

/* What show-mode-in-prompt shows in each mode, and its length. */
#define RL_EMACS_MODESTR_DEFAULT "@"
#define RL_EMACS_MODESTR_DEFLEN 1
#define RL_VI_INS_MODESTR_DEFAULT "(ins)"
#define RL_VI_INS_MODESTR_DEFLEN 5
#define RL_VI_CMD_MODESTR_DEFAULT "(cmd)"
#define RL_VI_CMD_MODESTR_DEFLEN 5

#endif

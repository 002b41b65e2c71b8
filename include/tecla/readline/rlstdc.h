/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _RL_STDC_H_
#define _RL_STDC_H_

/* Macros with which older programs write their own declarations. */

#ifndef PARAMS
#define PARAMS(parameters) parameters
#endif

#ifdef __GNUC__
#define __rl_attribute__(attributes) __attribute__(attributes)
#else
#define __rl_attribute__(attributes)
#endif

#endif

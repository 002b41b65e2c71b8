/*
 * Part of tecla's libraries with the interface of GNU readline. MIT licence.
 *
 * Generated from crates/readline and tools/generate/readline by `make generate`; do not edit.
 */

#ifndef _CHARDEFS_H_
#define _CHARDEFS_H_

/* The codes of keys, and macros that sort characters. Only ASCII has letters and digits here. */

/* Programs count on getting these two. */
#include <ctype.h>
#include <string.h>

#define control_character_bit 0x40
#define control_character_mask 0x1f
#define control_character_threshold 0x20
#define meta_character_bit 0x80
#define meta_character_threshold 0x7f
#define largest_char 0xff

/* A key with Control or Meta, and without. <termios.h> may have defined the first. */
#undef CTRL
#define CTRL(key) ((key) & 0x1f)
#define UNCTRL(key) _rl_to_upper((key) | 0x40)
#define CTRL_CHAR(key) ((key) < 0x20 && !((key) & 0x80))
#define META(key) ((key) | 0x80)
#define UNMETA(key) ((key) & ~0x80)
#define META_CHAR(key) (((key) & ~0x7f) == 0x80)

/* Other headers use these names too, and a program may have included one of them first. */
#undef ABORT_CHAR
#undef ESC
#undef NEWLINE
#undef PAGE
#undef RETURN
#undef RUBOUT
#undef SPACE
#undef TAB
#define ABORT_CHAR 0x07
#define ESC 0x1b
#define NEWLINE 0x0a
#define PAGE 0x0c
#define RETURN 0x0d
#define RUBOUT 0x7f
#define SPACE 0x20
#define TAB 0x09

#define _tecla_between(code, first, last) ((unsigned)(code) - (first) <= (unsigned)((last) - (first)))

#define _rl_lowercase_p(code) _tecla_between(code, 'a', 'z')
#define _rl_uppercase_p(code) _tecla_between(code, 'A', 'Z')
#define _rl_digit_p(code) _tecla_between(code, '0', '9')
#define _rl_pure_alphabetic(code) _rl_lowercase_p((code) | 0x20)
#define _rl_alphabetic_p(code) (_rl_pure_alphabetic(code) || _rl_digit_p(code))
#define _rl_isident(code) (_rl_alphabetic_p(code) || (code) == '_')
#define _rl_to_upper(code) (_rl_lowercase_p(code) ? (code) - 0x20 : (code))
#define _rl_to_lower(code) (_rl_uppercase_p(code) ? (code) + 0x20 : (code))
#define _rl_digit_value(code) ((code) - '0')

/* Programs often have macros of their own by these names, which are kept. */
#ifndef whitespace
#define whitespace(code) ((code) == ' ' || (code) == '\t')
#endif
#ifndef IN_CTYPE_DOMAIN
#define IN_CTYPE_DOMAIN(code) _tecla_between(code, 0, 0x7f)
#endif
#ifndef NON_NEGATIVE
#define NON_NEGATIVE(code) _tecla_between(code, 0, 0xff)
#endif
#ifndef ISALNUM
#define ISALNUM(code) _rl_alphabetic_p(code)
#endif
#ifndef ISALPHA
#define ISALPHA(code) _rl_pure_alphabetic(code)
#endif
#ifndef ISDIGIT
#define ISDIGIT(code) _rl_digit_p(code)
#endif
#ifndef ISLOWER
#define ISLOWER(code) _rl_lowercase_p(code)
#endif
#ifndef ISUPPER
#define ISUPPER(code) _rl_uppercase_p(code)
#endif
#ifndef ISPRINT
#define ISPRINT(code) _tecla_between(code, ' ', '~')
#endif
#ifndef ISOCTAL
#define ISOCTAL(code) _tecla_between(code, '0', '7')
#endif
#ifndef ISXDIGIT
#define ISXDIGIT(code) (_rl_digit_p(code) || _tecla_between((code) | 0x20, 'a', 'f'))
#endif
#ifndef OCTVALUE
#define OCTVALUE(code) _rl_digit_value(code)
#endif
#ifndef HEXVALUE
#define HEXVALUE(code) (_tecla_between((code) | 0x20, 'a', 'f') ? ((code) | 0x20) - 'a' + 10 : _rl_digit_value(code))
#endif

#endif

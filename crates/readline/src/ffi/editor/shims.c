/* What Rust cannot express: a function with variable arguments, and a jump. */

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#define INTERNAL __attribute__((visibility("hidden")))

INTERNAL int tecla_show_message(const char *message);

int rl_message(const char *format, ...)
{
  va_list arguments;
  char *message;
  int length;

  if (!format)
    return -1;
  va_start(arguments, format);
  length = vsnprintf(NULL, 0, format, arguments);
  va_end(arguments);
  message = length < 0 ? NULL : malloc((size_t) length + 1);
  if (!message)
    return -1;
  va_start(arguments, format);
  vsnprintf(message, (size_t) length + 1, format, arguments);
  va_end(arguments);
  tecla_show_message(message);
  free(message);
  return 0;
}

/* Where rl_abort() goes, while a key function runs. */
static sigjmp_buf *innermost;

INTERNAL void tecla_run_key_function(int (*function)(int, int), int count, int key)
{
  sigjmp_buf here, *outer = innermost;

  innermost = &here;
  if (sigsetjmp(here, 0) == 0)
    function(count, key);
  innermost = outer;
}

/* A key function that the program has jumped out of has left `innermost` set. The caller is then seldom as deep in the stack,
 * which grows downwards. */
INTERNAL int tecla_is_in_key_function(void)
{
  return (uintptr_t) __builtin_frame_address(0) < (uintptr_t) innermost;
}

/* Leaves the key function that is running. It returns if there is none. */
INTERNAL void tecla_leave_key_function(void)
{
  if (tecla_is_in_key_function())
    siglongjmp(*innermost, 1);
}

/* The program may have jumped out of the last key function itself. */
INTERNAL void tecla_forget_key_function(void)
{
  innermost = NULL;
}

/* What Rust cannot express: a function with variable arguments, and a jump. */

#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unwind.h>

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

INTERNAL __attribute__((noinline)) void tecla_run_key_function(int (*function)(int, int), int count, int key)
{
  sigjmp_buf here, *outer = innermost;

  innermost = &here;
  if (sigsetjmp(here, 0) == 0)
    function(count, key);
  innermost = outer;
}

/* Stops at the innermost frame of tecla_run_key_function, and says whether `innermost` is in it and not in a deeper one. */
static _Unwind_Reason_Code look_at_frame(struct _Unwind_Context *frame, void *is_running)
{
  /* On ARM, the lowest bit of a function's address names its instruction set. */
  if ((_Unwind_GetRegionStart(frame) | 1) != ((uintptr_t) tecla_run_key_function | 1))
    return _URC_NO_REASON;
  *(int *) is_running = _Unwind_GetCFA(frame) <= (uintptr_t) innermost;
  return _URC_END_OF_STACK;
}

/* A key function that the program has jumped out of has left `innermost` set, so only the stack itself can tell. If it
 * cannot be walked, as through code without unwinding tables, the answer is no. */
INTERNAL int tecla_is_in_key_function(void)
{
  int is_running = 0;

  if (innermost)
    _Unwind_Backtrace(look_at_frame, &is_running);
  return is_running;
}

/* Leaves the key function that is running. It returns if there is none. */
INTERNAL void tecla_leave_key_function(void)
{
  if (tecla_is_in_key_function())
    siglongjmp(*innermost, 1);
}

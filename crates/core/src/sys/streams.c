/* On NetBSD, OpenBSD and illumos, stdin and stdout are macros that only a C compiler can expand. */
#include <stdio.h>

FILE *tecla_standard_stream(int is_output)
{
    return is_output ? stdout : stdin;
}

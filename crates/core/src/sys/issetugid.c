/* Lets Linux run the code that asks issetugid. glibc has none, but a test may define it. */
#include <sys/auxv.h>

extern int issetugid(void) __attribute__((weak));

int tecla_issetugid(void)
{
    return issetugid ? issetugid() : getauxval(AT_SECURE) != 0;
}

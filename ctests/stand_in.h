/* A test defines FAKE(name) to stand in for a function of the C library, which is then REAL(name). */
#ifdef WRAPPED
/* A static program is linked with --wrap for each. */
#define FAKE(name) __wrap_##name
#define REAL(name) __extension__({ extern __typeof__(name) __real_##name; __real_##name; })
#else
#include <dlfcn.h>
#define FAKE(name) name
#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))
#endif

/* For tests that cap the address space, and look whether the user is told of a lack of memory. */
#include "check.h"
#include <sys/resource.h>

static Terminal t;
static int was_told, has_rung;

/* Caps the address space at its present size and `more`. */
static inline void allow(size_t more)
{
    struct rlimit cap;
    CHECK(getrlimit(RLIMIT_AS, &cap) == 0);
    cap.rlim_cur = strtoul(read_file("/proc/self/statm"), NULL, 10) * sysconf(_SC_PAGESIZE) + more;
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
}

static inline int can_run(const char *what)
{
#if defined QUICK || !defined __linux__
    printf("NOT RUN, as it needs Linux and is not quick: %s\n", what);
    return 0;
#else
    struct rlimit cap = {1u << 30, 1u << 30};
    CHECK(setrlimit(RLIMIT_AS, &cap) == 0 && getrlimit(RLIMIT_AS, &cap) == 0);
    if (cap.rlim_cur == RLIM_INFINITY)
        printf("NOT RUN, as an emulator ignores the cap on memory: %s\n", what);
    return cap.rlim_cur != RLIM_INFINITY;
#endif
}

/* Reads the output that has come, and keeps its end in t.seen. */
static inline void watch_output(void)
{
    for (;;) {
        size_t length = strlen(t.seen);
        if (length > sizeof t.seen / 2)
            length = strlen(memmove(t.seen, t.seen + length - 256, 257));
        ssize_t got = read(t.master, t.seen + length, sizeof t.seen - length - 1);
        if (got <= 0)
            return;
        t.seen[length + got] = '\0';
        was_told |= strstr(t.seen, "memory") != NULL;
        has_rung |= strchr(t.seen + length, '\a') != NULL;
    }
}

/* Objects in one process share one copy of a history file. */
#include "check.h"

#define OBJECTS 12
#define ENTRIES 40000

static long resident_bytes(void)
{
    return strtol(strchr(read_file("/proc/self/statm"), ' '), NULL, 10) * sysconf(_SC_PAGESIZE);
}

static void check_sharing(void (*attach)(Terminal *))
{
    static Terminal terminals[OBJECTS];
    long after_first = 0, file_size;
    if (access("/proc/self/statm", R_OK) != 0) {
        puts("NOT RUN, as it needs /proc: the memory of many objects");
        return;
    }
    FILE *file = fopen("file", "w");
    for (int number = 0; number < ENTRIES; number++)
        fprintf(file, "# 20260101000000 0\nentry %d, which has the length that entries usually have\n", number);
    file_size = ftell(file), fclose(file);
    write_file(".teclarc", "preset modern\n");
    for (int index = 0; index < OBJECTS; index++) {
        open_terminal(&terminals[index]), attach(&terminals[index]);
        /* The oldest entry is reached only by reading all of them. Entering a line makes the file differ for each. */
        CHECK_HAS(enter(&terminals[index], index % 2 ? "\033<\n" : "\033<!\n"), "entry 0,");
        if (index == 0)
            after_first = resident_bytes();
    }
    CHECK(resident_bytes() - after_first < 2 * file_size);
}

static void keep(Terminal *t) { CHECK(gl_keep_history(t->gl, "file", -1, 0) == 0); }
static void load(Terminal *t) { CHECK(gl_load_history(t->gl, "file", "#") == 0); }
static void a_file_that_they_keep(void) { check_sharing(keep); }
static void a_file_that_they_load(void) { check_sharing(load); }

RUN(OURS(a_file_that_they_keep), OURS(a_file_that_they_load))

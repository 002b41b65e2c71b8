/* Input past each limit is refused, within a cap on memory and processor time. */
#include "check.h"
#include <sys/resource.h>

static Terminal t;

/* An emulator ignores the cap on memory. */
static int is_emulated(void)
{
    struct rlimit cap;
    return getrlimit(RLIMIT_AS, &cap) == 0 && cap.rlim_cur == RLIM_INFINITY;
}

static void start_capped(void)
{
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){400 << 20, 400 << 20}) == 0);
    rlim_t seconds = is_emulated() ? 100 : 60;
    CHECK(setrlimit(RLIMIT_CPU, &(struct rlimit){seconds, seconds}) == 0);
    open_own_terminal(&t);
}

static void endless_files(void)
{
    start_capped();
    CHECK(gl_configure_getline(t.gl, NULL, NULL, "/dev/zero") == 0);
    expect_output(&t, "/dev/zero: ignored, as it is larger than 1 MiB");
    CHECK(gl_load_history(t.gl, "/dev/zero", "#") == 1 && errno == EFBIG);
    CHECK_HAS(gl_error_message(t.gl, NULL, 0), "/dev/zero:1: The line is longer than 16 MiB");
    CHECK_TEXT(enter(&t, "/dev/zero\030\006\n"), "/dev/zero\n");
    expect_output(&t, "/dev/zero is not a regular file");
    if (is_emulated()) {
        puts("NOT RUN, as an emulator ignores the cap on memory: a buffer that does not fit");
        return;
    }
    CHECK(!new_GetLine(1 << 30, 0) && errno == ENOMEM && gl_resize_history(t.gl, 1 << 30) == 1 && errno == ENOMEM);
}

static void a_teclarc_just_under_the_limit(void)
{
    start_capped();
    FILE *file = fopen("rc", "w");
    for (int i = 0; i < 45000; i++)
        fprintf(file, i % 100 ? "bind ^Xq%05d yank\n" : "bind ^Xq%05d yonk\n", i);
    fputs("bind ^G beginning-of-line\n", file), fclose(file);
    CHECK(gl_configure_getline(t.gl, NULL, NULL, "rc") == 0);
    expect_output(&t, "rc: 430 more lines have problems");
    CHECK_TEXT(enter(&t, "b\007a\n"), "ab\n");
}

/* Types `start`, `size` copies of a byte and `end`, and gives the line. */
static const char *flood(const char *start, char byte, long size, const char *end)
{
    char block[2048];
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    type(&t, start);
    memset(block, byte, sizeof block);
    for (; size > 0; size -= sizeof block) {
        CHECK(write(t.master, block, size < (long)sizeof block ? size : (long)sizeof block) > 0);
        wait_for(t.slave, POLLIN);
        CHECK(!serve(&t));
    }
    type(&t, end), wait_for(t.slave, POLLIN);
    return serve(&t);
}

static void a_huge_paste(void)
{
#ifdef QUICK
    puts("NOT RUN, as the build asked for quick tests: a paste of 16 MiB");
    return;
#endif
    start_capped();
    CHECK_TEXT(flood("a\033[200~", '\r', (16 << 20) + 1, "\033[201~b\r"), "ab\n");
    expect_output(&t, "The paste was ignored: it is larger than 16 MiB");
}

static void a_huge_escape_sequence(void)
{
    start_capped();
    CHECK_TEXT(flood("a\033[", '1', 4000, "~b\r"), "ab\n");
    CHECK_TEXT(flood("a\033[", '1', 4100, "\025b\r"), "b\n");
    expect_output(&t, "An escape sequence longer than 4096 bytes");
}

static CPL_MATCH_FN(offer_for_ever)
{
    (void)data;
    while (cpl_add_completion(cpl, line, 0, word_end, "x", "", "") == 0) {}
    return 0;
}

static void too_many_matches(void)
{
    char name[8];
    WordCompletion *cpl = new_WordCompletion();
    ExpandFile *ef = new_ExpandFile();
    start_capped();
    CHECK(!cpl_complete_word(cpl, "", 0, NULL, offer_for_ever));
    CHECK_TEXT(cpl_last_error(cpl), "More than 1000000 completions");
    for (int i = 0; i < 101; i++)
        CHECK(sprintf(name, "%d", i) > 0 && symlink(".", name) == 0);
    CHECK(ef_expand_file(ef, "*/*", -1)->nfile == 101 * 101);
    CHECK(!ef_expand_file(ef, "*/*/*", -1) && errno == E2BIG);
    CHECK_TEXT(ef_last_error(ef), "More than 1000000 files match");
    CHECK(!ef_expand_file(ef, "?/?/?/?/?/?/?/?/?/?/?/?/none", -1));
    CHECK_HAS(ef_last_error(ef), "more than 100000 directories");
}

/* An entry like vt52's, whose strings are nothing like ANSI's. */
static int clears_as_a_vt52(void)
{
    open_terminal_as(&t, "private");
    CHECK(gl_erase_terminal(t.gl) == 0);
    expect_output(&t, "J");
    close_terminal(&t);
    return strcmp(t.seen, "\033H\033J") == 0;
}

static void terminfo_is_distrusted(void)
{
    /* The header, the name, and twenty strings: "clear", and the four that editing needs, which are the same. */
#define NONE "\377\377"
    const char entry[] = "\032\001\010\0\0\0\0\0\024\0\005\0private\0" NONE NONE NONE NONE NONE "\0\0\0\0\0\0"
                         NONE NONE NONE NONE NONE NONE NONE NONE NONE "\0\0" NONE "\0\0\033H\033J";
    char damaged[sizeof entry];
    CHECK(mkdir("p", 0755) == 0 && chmod(".", 0755) == 0 && setenv("TERMINFO", getenv("HOME"), 1) == 0);
    write_bytes("p/private", entry, sizeof entry);
    CHECK(clears_as_a_vt52());
    /* The same, with a table of strings that is longer than a page. */
    static char large[6000];
    memcpy(large, entry, sizeof entry);
    large[11] = 0x17;
    write_bytes("p/private", large, sizeof large);
    CHECK(clears_as_a_vt52());
    if (is_root("terminfo in a set-user-ID process"))
        CHECK(seteuid(NOBODY) == 0 && !clears_as_a_vt52() && seteuid(0) == 0);

    /* Nothing may be printed about a damaged entry. */
    CHECK(dup2(open("complaints", O_WRONLY | O_CREAT, 0600), 2) == 2);
    for (size_t at = 0; at < 2 * sizeof entry; at++) {
        memcpy(damaged, entry, sizeof entry);
        damaged[at / 2] ^= 0x55;
        write_bytes("p/private", damaged, at % 2 ? sizeof entry : at / 2);
        open_terminal_as(&t, "private");
        /* Damage to one of those four may leave a terminal that only the driver can edit on. */
        const char *line = enter(&t, "b\001a\n");
        CHECK_TEXT(line, at % 2 && line && *line == 'b' ? "b\001a\n" : "ab\n");
        close_terminal(&t);
    }
    CHECK_TEXT(read_file("complaints"), "");
}

static void a_privileged_process_keeps_no_history_file(void)
{
    CHECK(chmod(".", 0777) == 0);
    write_file(".teclarc", "set persistent-history on\n");
    if (!is_root("persistent history in a set-user-ID process"))
        return;
    for (int privileged = 1; privileged >= 0; privileged--) {
        CHECK(seteuid(privileged ? NOBODY : 0) == 0);
        open_own_terminal(&t);
        CHECK(gl_name_program(t.gl, "limits") == 0);
        CHECK_TEXT(enter(&t, "line\n"), "line\n");
        CHECK((access(".local/state/tecla/limits.history", F_OK) == 0) == !privileged);
        close_terminal(&t);
    }
}

static void a_privileged_process_ignores_the_users_preset(void)
{
    CHECK(chmod(".", 0777) == 0 && mkdir(".config", 0755) == 0 && mkdir(".config/tecla", 0755) == 0);
    if (!is_root("presets in a set-user-ID process"))
        return;
    write_file(".config/tecla/teclarc", "bind ^A ring-bell\n");
    write_file(".inputrc", "C-t: \"macro\"\n");
    write_file(".teclarc", "preset modern\n");
    CHECK(setenv("INPUTRC", ".inputrc", 1) == 0 && setenv("TECLA_PRESET", "readline", 1) == 0);
    CHECK(setenv("VISUAL", "echo ran >", 1) == 0);
    for (int privileged = 1; privileged >= 0; privileged--) {
        CHECK(seteuid(privileged ? NOBODY : 0) == 0);
        open_own_terminal(&t);
        CHECK_TEXT(enter(&t, "a\001b\024\030\005\n"), privileged ? "ab\n" : "abmacro\n");
        close_terminal(&t);
    }
}

RUN(OURS(endless_files), OURS(a_teclarc_just_under_the_limit), OURS(a_huge_paste), OURS(a_huge_escape_sequence),
    OURS(too_many_matches), OURS(terminfo_is_distrusted), OURS(a_privileged_process_keeps_no_history_file),
    OURS(a_privileged_process_ignores_the_users_preset))

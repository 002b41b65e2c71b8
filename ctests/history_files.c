/* History files: saving them safely, and loading what is really found on disks. */
#include "check.h"
#include <sys/resource.h>

#define HEADER "# 20200102030405 0"

static GetLine *gl;

static void start_with(const char *line)
{
    gl = new_GetLine(100, 1 << 20);
    CHECK(gl_append_history(gl, line) == 0);
}

/* `problem` is part of the error, or NULL if there should be none. */
static void check_load(const char *bytes, size_t length, const char *lines, const char *problem)
{
    gl = new_GetLine(100, 1000);
    write_bytes("file", bytes, length);
    int failed = gl_load_history(gl, "file", "#");
    CHECK_HAS(gl_error_message(gl, NULL, 0), problem ? problem : "");
    CHECK_TEXT(history_of(gl, "%H|"), lines);
    CHECK(failed == (problem != NULL));
    del_GetLine(gl);
}
#define CHECK_LOAD(literal, lines, problem) check_load(literal, sizeof literal - 1, lines, problem)

static void editors_may_save_a_file_their_own_way(void)
{
    CHECK_LOAD(HEADER "\r\none\r\n" HEADER "\r\ntwo\r\n", "one|two|", NULL);
    CHECK_LOAD(HEADER "\rone\r" HEADER "\rtwo\r", "one|two|", NULL);
    CHECK_LOAD("\357\273\277" HEADER "\none\n" HEADER "\ntwo", "one|two|", NULL);
    CHECK_LOAD("\n" HEADER "\none\n\n \n" HEADER " \n\ntwo\n\n", "one|two|", NULL);
    CHECK_LOAD("\377\376#\0 \0?\0 \0" "0\0\r\0\n\0\351\0\r\0\n\0", "é|", NULL);
    CHECK_LOAD("\376\377\0#\0 \0?\0 \0" "0\0\n\0\351", "é|", NULL);
    CHECK_LOAD("ls -l\n# a comment\n#1700000000\r\ncd\r\n", "ls -l|# a comment|cd|", NULL);
}

static void damage_costs_only_the_damaged_part(void)
{
    CHECK_LOAD(HEADER "\none\n# 2020x\ntwo\n" HEADER "\nthree\n", "one|two|three|", "file:3: The header is damaged");
    CHECK_LOAD(HEADER "\none\nstray\n" HEADER "\ntwo\n", "one|stray|two|", "file:3: The line has no header");
    CHECK_LOAD(HEADER "\none\n" HEADER "\n", "one|", "file:3: The file ends after a header");
    CHECK_LOAD(HEADER "\none\n\0\0\0" HEADER "\ntwo\n", "one|two|", "file:3: The line holds NUL");
    CHECK_LOAD("// 20200102030405 0\none\n", "one|", "file:1: The header does not start with the comment prefix");

    start_with("kept");
    CHECK(gl_load_history(gl, ".", "#") == 1 && errno == EISDIR);
    CHECK_TEXT(history_of(gl, "%H"), "kept");
    del_GetLine(gl);
}

static void any_line_survives(void)
{
    const char *lines[] = {HEADER, "#", "\377\376 invalid", "ends in a return\r", "\357\273\277mark", "\033[2J", "  blanks  "};
    GlHistoryLine found;
    start_with(lines[0]);
    for (size_t i = 1; i < COUNT(lines); i++)
        CHECK(gl_append_history(gl, lines[i]) == 0);
    CHECK(gl_save_history(gl, "file", "#", -1) == 0 && gl_load_history(gl, "file", "#") == 0);
    for (size_t i = 0; i < COUNT(lines); i++) {
        CHECK(gl_lookup_history(gl, COUNT(lines) + i, &found) == 1);
        CHECK_TEXT(found.line, lines[i]);
    }
    del_GetLine(gl);
}

static void modes_owners_and_links_are_kept(void)
{
    struct stat details;
    start_with("line");
    umask(0);
    CHECK(gl_save_history(gl, "new", "#", -1) == 0 && stat("new", &details) == 0 && (details.st_mode & 0777) == 0600);

    int can_give_away = is_root("keeping a file's owner");
    CHECK(mkdir("sub", 0700) == 0 && symlink("sub/link", "first") == 0 && symlink("target", "sub/link") == 0);
    CHECK(gl_save_history(gl, "first", "#", -1) == 0 && chmod("sub/target", 0640) == 0);
    CHECK(!can_give_away || chown("sub/target", NOBODY, NOBODY) == 0);
    CHECK(gl_append_history(gl, "more") == 0 && gl_save_history(gl, "first", "#", -1) == 0);
    CHECK(lstat("first", &details) == 0 && S_ISLNK(details.st_mode));
    CHECK(lstat("sub/target", &details) == 0 && (details.st_mode & 0777) == 0640);
    CHECK(!can_give_away || (details.st_uid == NOBODY && details.st_gid == NOBODY));
    CHECK_HAS(read_file("sub/target"), "\nmore\n");
    del_GetLine(gl);
}

static void devices_and_fifos_are_written_through(void)
{
    struct stat details;
    char received[100] = "";
    start_with("line");
    CHECK(gl_save_history(gl, "/dev/null", "#", -1) == 0 && stat("/dev/null", &details) == 0 && S_ISCHR(details.st_mode));
    CHECK(gl_save_history(gl, "/dev/full", "#", -1) == 1 && errno == ENOSPC);
    CHECK(mkfifo("fifo", 0600) == 0);
    int reader = open("fifo", O_RDONLY | O_NONBLOCK);
    CHECK(gl_save_history(gl, "fifo", "#", -1) == 0 && read(reader, received, sizeof received - 1) > 0);
    CHECK_HAS(received, " 0\nline\n");
    del_GetLine(gl);
}

static void a_writable_file_in_a_read_only_directory_is_saved(void)
{
    start_with("line");
    write_file("open", "a longer file than the one that replaces it\n");
    write_file("locked", "old\n");
    CHECK(chmod("open", 0666) == 0 && chmod("locked", 0444) == 0 && chmod(".", 0555) == 0);
    CHECK(geteuid() != 0 || seteuid(NOBODY) == 0);
    CHECK(gl_save_history(gl, "open", "#", -1) == 0);
    CHECK(strlen(read_file("open")) == strlen(HEADER "\nline\n"));
    CHECK(gl_save_history(gl, "locked", "#", -1) == 1 && errno == EACCES);
    CHECK_TEXT(gl_error_message(gl, NULL, 0), "Cannot save the history in locked: Permission denied");
    CHECK(seteuid(getuid()) == 0 && chmod(".", 0700) == 0);
    del_GetLine(gl);
}

/* A large file is written in pieces, by each of the three ways of saving. */
static void a_large_history_is_saved_whole(void)
{
    CHECK((gl = new_GetLine(100, 2 << 20)) != NULL);
    for (int i = 0; i < 20000; i++) {
        char line[40];
        CHECK(sprintf(line, "line %05d of a long history", i) > 0 && gl_append_history(gl, line) == 0);
    }
    CHECK(gl_save_history(gl, "renamed", "#", -1) == 0 && mkfifo("fifo", 0600) == 0);
    FILE *copier = popen("cat fifo >piped", "r");
    CHECK(gl_save_history(gl, "fifo", "#", -1) == 0 && pclose(copier) == 0);
    write_file("overwritten", "old\n");
    CHECK(chmod("overwritten", 0666) == 0 && chmod(".", 0555) == 0 && (geteuid() != 0 || seteuid(NOBODY) == 0));
    CHECK(gl_save_history(gl, "overwritten", "#", -1) == 0);
    CHECK(seteuid(getuid()) == 0 && chmod(".", 0700) == 0);
    CHECK(system("cmp renamed piped && cmp renamed overwritten") == 0);
    CHECK(system("awk 'NR % 2 == 0 && $2 != NR / 2 - 1 { bad = 1 } END { exit bad || NR != 40000 }' renamed") == 0);
    del_GetLine(gl);
}

/* The limit also raises SIGXFSZ, which must not end the program. */
static void running_out_of_room_leaves_the_old_file(void)
{
    struct rlimit before, small;
    start_with("a line that is too long for the limit");
    write_file("file", "old\n");
    getrlimit(RLIMIT_FSIZE, &before);
    small = (struct rlimit){20, before.rlim_max};
    CHECK(setrlimit(RLIMIT_FSIZE, &small) == 0);
    int failed = gl_save_history(gl, "file", "#", -1), error = errno;
    CHECK(setrlimit(RLIMIT_FSIZE, &before) == 0 && failed && error == EFBIG);
    CHECK_TEXT(read_file("file"), "old\n");
    CHECK(unlink("file") == 0 && rmdir(getenv("HOME")) == 0);
    del_GetLine(gl);
}

static void two_writers_never_mix(void)
{
    for (int writer = 0; writer < 2; writer++) {
        if (fork() != 0)
            continue;
        start_with(writer ? "bbbbbbbb" : "a");
        for (int i = 1; i < 1000; i++)
            gl_append_history(gl, writer ? "bbbbbbbb" : "a");
        for (int round = 0; round < 20; round++) {
            CHECK(gl_save_history(gl, "file", "#", -1) == 0);
            const char *text = read_file("file");
            CHECK(strlen(text) == 1000 * (sizeof HEADER + (strchr(text, 'a') ? 2 : 9)));
            CHECK(!(strchr(text, 'a') && strchr(text, 'b')));
        }
        del_GetLine(gl);
        exit(0);
    }
    for (int writer = 0, status; writer < 2; writer++)
        CHECK(wait(&status) > 0 && status == 0);
}

RUN(OURS(editors_may_save_a_file_their_own_way), OURS(damage_costs_only_the_damaged_part), BOTH(any_line_survives),
    OURS(modes_owners_and_links_are_kept), OURS(devices_and_fifos_are_written_through),
    OURS(a_writable_file_in_a_read_only_directory_is_saved), OURS(a_large_history_is_saved_whole),
    OURS(running_out_of_room_leaves_the_old_file), OURS(two_writers_never_mix))

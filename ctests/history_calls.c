/* What becomes of the user's history when the program makes calls of its own between reads. */
#include "check.h"
#include <sys/resource.h>

static void open_modern(Terminal *t)
{
    CHECK(setenv("TECLA_PRESET", "modern", 1) == 0);
    open_terminal(t);
}

static void files_that_differ_only_in_a_group_stay_apart(void)
{
    GetLine *first = new_GetLine(100, 1000), *second = new_GetLine(100, 1000);
    write_file("first", "# ? 0\na\n# ? 1\nb\n"), write_file("second", "# ? 0\na\n# ? 2\nb\n");
    CHECK(gl_load_history(first, "first", "#") == 0 && gl_load_history(second, "second", "#") == 0);
    CHECK_TEXT(history_of(first, "%G%H,"), "0a,1b,");
    CHECK_TEXT(history_of(second, "%G%H,"), "0a,2b,");
    del_GetLine(first), del_GetLine(second);
}

static void what_is_cleared_before_the_first_read_is_not_loaded_again(void)
{
    Terminal t;
    open_modern(&t);
    write_file("file", "a\nb\nc\n");
    CHECK(gl_resize_history(t.gl, 16) == 0 && gl_load_history(t.gl, "file", "#") == 0);
    gl_clear_history(t.gl, 1);
    CHECK_TEXT(enter(&t, "\020\n"), "\n");
    close_terminal(&t);
}

static void every_row_has_the_time_and_group_of_its_entry(void)
{
    Terminal t;
    GlHistoryLine found;
    GlHistoryRange range;
    time_t start = time(NULL);
    open_modern(&t);
    CHECK(gl_group_history(t.gl, 7) == 0);
    CHECK_TEXT(enter(&t, "\033[200~a\nb\033[201~\n"), "a\n");
    CHECK_TEXT(enter(&t, ""), "b\n");
    gl_range_of_history(t.gl, &range);
    CHECK(gl_lookup_history(t.gl, range.newest, &found) == 1 && found.group == 7 && found.timestamp >= start);
    CHECK_TEXT(enter(&t, "\020\n"), "a\n");
    close_terminal(&t);
}

static void privacy_is_judged_on_the_first_line_that_the_program_appends(void)
{
    Terminal t;
    open_modern(&t);
    CHECK(gl_keep_history(t.gl, "kept", -1, GLK_PLAIN) == 0 && gl_automatic_history(t.gl, 0) == 0);
    CHECK_TEXT(enter(&t, "typed\n"), "typed\n");
    CHECK(gl_append_history(t.gl, " private") == 0);
    /* The program leaves out the first row, and the space that starts the second is only an indent. */
    CHECK_TEXT(enter(&t, "\033[200~begin\n indented\033[201~\n"), "begin\n");
    CHECK(gl_append_history(t.gl, enter(&t, "")) == 0);
    CHECK_TEXT(read_file("kept"), " indented\n");
    close_terminal(&t);
}

static void rows_go_on_after_a_line_that_the_program_appends_between_them(void)
{
    Terminal t;
    open_modern(&t);
    CHECK(gl_keep_history(t.gl, "kept", -1, GLK_PLAIN) == 0);
    CHECK_TEXT(enter(&t, "\033[200~a\nb\nc\033[201~\n"), "a\n");
    CHECK(gl_append_history(t.gl, "between") == 0);
    CHECK_TEXT(enter(&t, ""), "b\n");
    CHECK_TEXT(enter(&t, ""), "c\n");
    CHECK_TEXT(read_file("kept"), "between\na\nb\nc\n");
    CHECK_TEXT(enter(&t, "\020\n"), "b\n");
    CHECK_TEXT(enter(&t, ""), "c\n");
    close_terminal(&t);
}

static void an_entry_is_written_once_the_program_has_moved_on_from_it(void)
{
    Terminal t;
    open_modern(&t);
    CHECK(gl_keep_history(t.gl, "kept", -1, GLK_PLAIN) == 0 && gl_automatic_history(t.gl, 0) == 0);
    CHECK(gl_append_history(t.gl, enter(&t, "\033[200~a\nleft out\033[201~\n")) == 0);
    CHECK_TEXT(enter(&t, ""), "left out\n");
    CHECK_TEXT(enter(&t, "next\n"), "next\n");
    CHECK_TEXT(read_file("kept"), "a\n");
    close_terminal(&t);
}

static void a_program_that_saves_its_own_file_adds_no_more_to_the_kept_one(void)
{
    Terminal t;
    open_modern(&t);
    CHECK(gl_keep_history(t.gl, "kept", -1, GLK_PLAIN) == 0);
    CHECK_TEXT(enter(&t, "a\n"), "a\n");
    CHECK(gl_save_history(t.gl, "own", "#", -1) == 0);
    CHECK_TEXT(enter(&t, "b\n"), "b\n");
    gl_clear_history(t.gl, 1);
    CHECK_TEXT(read_file("kept"), "a\n");
    close_terminal(&t);
}

static GetLine *inherited;

static void delete_inherited(void)
{
    del_GetLine(inherited);
}

static void the_child_of_a_fork_leaves_an_owed_entry_to_its_parent(void)
{
    struct rlimit usual;
    inherited = new_GetLine(100, 1000);
    CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0 && gl_keep_history(inherited, "kept", -1, GLK_PLAIN | GLK_ALL_REPEATS) == 0);
    CHECK(setrlimit(RLIMIT_FSIZE, &(struct rlimit){0, usual.rlim_max}) == 0 && gl_append_history(inherited, "owed") == 0);
    CHECK(setrlimit(RLIMIT_FSIZE, &usual) == 0 && in_child(delete_inherited) == 0);
    CHECK_TEXT(read_file("kept"), "");
    del_GetLine(inherited);
    CHECK_TEXT(read_file("kept"), "owed\n");
}

RUN(OURS(files_that_differ_only_in_a_group_stay_apart),
    OURS(what_is_cleared_before_the_first_read_is_not_loaded_again), OURS(every_row_has_the_time_and_group_of_its_entry),
    OURS(privacy_is_judged_on_the_first_line_that_the_program_appends),
    OURS(rows_go_on_after_a_line_that_the_program_appends_between_them),
    OURS(an_entry_is_written_once_the_program_has_moved_on_from_it),
    OURS(a_program_that_saves_its_own_file_adds_no_more_to_the_kept_one),
    OURS(the_child_of_a_fork_leaves_an_owed_entry_to_its_parent))

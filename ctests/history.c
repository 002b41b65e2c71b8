/* The history list. */
#include "check.h"

static GetLine *with_lines(size_t size, const char *words)
{
    GetLine *gl = new_GetLine(100, size);
    char *copy = strdup(words);
    for (char *word = strtok(copy, " "); word; word = strtok(NULL, " "))
        CHECK(gl_append_history(gl, word) == 0);
    free(copy);
    return gl;
}

static void lines_have_ids_groups_and_times(void)
{
    time_t start = time(NULL);
    GetLine *gl = with_lines(1000, "one one two\nlost");
    GlHistoryLine found;
    GlHistoryRange range;
    GlHistoryState state;
    CHECK(gl_group_history(gl, 7) == 0 && gl_append_history(gl, " \t") == 0 && gl_append_history(gl, "three") == 0);
    CHECK_TEXT(history_of(gl, "%N %G %H %%\n"), "0 0 one %\n1 0 one %\n2 0 two %\n3 7 three %\n");
    CHECK_TEXT(WRITTEN(gl_show_history(gl, out, "%H,", 0, -1)), "three,");
    CHECK_TEXT(WRITTEN(gl_show_history(gl, out, "%H,", 1, 2)), "two,three,");
    CHECK(gl_lookup_history(gl, 3, &found) == 1 && found.group == 7);
    CHECK(found.timestamp >= start && found.timestamp <= time(NULL));
    CHECK_TEXT(found.line, "three");
    CHECK(gl_lookup_history(gl, 4, &found) == 0);
    gl_range_of_history(gl, &range);
    CHECK(range.oldest == 0 && range.newest == 3 && range.nlines == 4);
    gl_state_of_history(gl, &state);
    CHECK(state.enabled && state.group == 7 && state.max_lines == -1);
    gl_clear_history(gl, 0);
    CHECK_TEXT(history_of(gl, "%H,"), "one,one,two,");
    gl_clear_history(gl, 1);
    CHECK_TEXT(history_of(gl, "%H,"), "");
    del_GetLine(gl);
}

static void old_lines_make_way(void)
{
    GetLine *gl = with_lines(64, "a b a b a b c d e");
    GlHistorySize size;
    gl_size_of_history(gl, &size);
    CHECK(size.size == 64 && size.used == 64);
    CHECK_TEXT(history_of(gl, "%H"), "bcde");
    CHECK(gl_resize_history(gl, 48) == 0);
    CHECK_TEXT(history_of(gl, "%H"), "cde");
    gl_limit_history(gl, 2);
    CHECK_TEXT(history_of(gl, "%N%H"), "7d8e");
    gl_toggle_history(gl, 0);
    CHECK(gl_append_history(gl, "f") == 0);
    gl_toggle_history(gl, 1);
    CHECK_TEXT(history_of(gl, "%H"), "de");
    CHECK(gl_resize_history(gl, 0) == 0 && gl_append_history(gl, "g") == 0);
    CHECK_TEXT(history_of(gl, "%H"), "");
    del_GetLine(gl);
}

static void the_program_can_choose_what_is_kept(void)
{
    Terminal t;
    open_terminal(&t);
    CHECK_TEXT(enter(&t, "kept\n"), "kept\n");
    CHECK(gl_automatic_history(t.gl, 0) == 0);
    CHECK_TEXT(enter(&t, "dropped\n"), "dropped\n");
    CHECK(gl_append_history(t.gl, enter(&t, "chosen\n")) == 0);
    CHECK_TEXT(history_of(t.gl, "%H,"), "kept,chosen,");
    gl_group_history(t.gl, 1);
    CHECK_TEXT(enter(&t, "\020\n"), "\n");
    gl_group_history(t.gl, 0);
    CHECK_TEXT(enter(&t, "\020\n"), "chosen\n");
    close_terminal(&t);
}

static void files_keep_times_and_groups(void)
{
    const char *text = "// 20200308015959 0\nold\n// 20200308030000 5\n// new\n// ? 0\nundated\n";
    GetLine *gl = with_lines(1000, "replaced");
    GlHistoryLine found;
    setenv("TZ", "EST5EDT", 1);
    write_file("history", text);
    CHECK(gl_load_history(gl, "~/history", "//") == 0);
    CHECK_TEXT(history_of(gl, "%D %T %G %H\n"), "2020-03-08 01:59:59 0 old\n2020-03-08 03:00:00 5 // new\n  0 undated\n");
    CHECK(gl_lookup_history(gl, 2, &found) && found.timestamp == 1583650800);
    CHECK(gl_save_history(gl, "$HOME/copy", "//", -1) == 0);
    CHECK_TEXT(read_file("copy"), text);
    CHECK(gl_save_history(gl, "copy", "#", 1) == 0);
    CHECK_TEXT(read_file("copy"), "# ? 0\nundated\n");
    CHECK(gl_load_history(gl, "missing", "#") == 0);
    CHECK_TEXT(history_of(gl, "%H"), "");
    del_GetLine(gl);
}

static void a_line_that_cannot_fit_costs_nothing(void)
{
    GetLine *gl = with_lines(32, "kept");
    CHECK(gl_append_history(gl, "a line of more than thirty-two bytes") == 1 && errno == ENOMEM);
    CHECK_HAS(gl_error_message(gl, NULL, 0), "longer than the whole history");
    CHECK_TEXT(history_of(gl, "%H"), "kept");
    del_GetLine(gl);
}

static void a_line_that_was_looked_up_can_be_appended(void)
{
    GetLine *gl = with_lines(64, "first");
    GlHistoryLine found;
    char filler[16];
    for (unsigned long id = 0; id < 400; id += 2) {
        CHECK(gl_lookup_history(gl, id, &found) == 1);
        CHECK_TEXT(found.line, "first");
        sprintf(filler, "%lu", id);
        CHECK(gl_append_history(gl, filler) == 0 && gl_lookup_history(gl, id, &found) == 1);
        CHECK(gl_append_history(gl, found.line) == 0);
    }
    /* As in libtecla, the text outlasts the line's place in the buffer. */
    for (int number = 0; number < 2000; number++) {
        sprintf(filler, "%d", number);
        CHECK(gl_append_history(gl, filler) == 0);
    }
    CHECK_TEXT(found.line, "first");
    del_GetLine(gl);
}

static void the_state_is_what_was_set(void)
{
    GetLine *gl = new_GetLine(100, 1000);
    GlHistoryState state;
    gl_limit_history(gl, 5), gl_toggle_history(gl, 0), gl_state_of_history(gl, &state);
    CHECK(!state.enabled && state.max_lines == 5);
    del_GetLine(gl);
}

static void listed_numbers_line_up(void)
{
    GetLine *gl = new_GetLine(100, 1000);
    for (char line[] = "a"; line[0] <= 'k'; line[0]++)
        CHECK(gl_group_history(gl, line[0] == 'j' ? 123 : 0) == 0 && gl_append_history(gl, line) == 0);
    CHECK_TEXT(WRITTEN(gl_show_history(gl, out, "%N %G %H\n", 1, 3)), " 8   0 i\n 9 123 j\n10   0 k\n");
    del_GetLine(gl);
}

RUN(BOTH(the_state_is_what_was_set), BOTH(listed_numbers_line_up),
    BOTH(lines_have_ids_groups_and_times), BOTH(old_lines_make_way), BOTH(the_program_can_choose_what_is_kept),
    BOTH(files_keep_times_and_groups), OURS(a_line_that_cannot_fit_costs_nothing),
    OURS(a_line_that_was_looked_up_can_be_appended))

/* The corners of each format of history file, as docs/history.md describes them. */
#include "check.h"

static GL_IS_COMPLETE_FN(always)
{
    (void)gl, (void)data, (void)line;
    return 1;
}

/* An editor that takes each entry as one line. */
static GetLine *with_file(const char *contents, int result)
{
    GetLine *gl = new_GetLine(100, 1000);
    CHECK(setenv("TZ", "UTC", 1) == 0 && gl_multiline_callback(gl, NULL, always) == 0);
    write_file("file", contents);
    CHECK(gl_load_history(gl, "file", "#") == result);
    return gl;
}

static void entries_have_their_texts_and_dates(void)
{
    static const char *const cases[][2] = {
        /* libedit has the escapes of vis(3), and the others have none of them. */
        {"_HiStOrY_V2_\n\\303\\207\\^A\\134\\101\n", " \303\207\001\\A|"},
        {"#V2\n\\101\\^A\n", " \\101\\^A|"},
        /* Blank lines outside an entry are nothing. */
        {"\n\n#1700000000\na\n", "2023-11-14 a|"},
        {": 1700000000:0;a\n\n: 1700090000:0;b\n", "2023-11-14 a|2023-11-15 b|"},
        /* zsh's rows may be blank, or look like the start of an entry. */
        {": 1700000000:0;a\\\n\\\n: 1700090000:0;b\n", "2023-11-14 a\n\n: 1700090000:0;b|"},
        {": 1700000000:0;a\\\n\n: 1700090000:0;b\n", "2023-11-14 a\n|2023-11-15 b|"},
        /* Without times, zsh's file is known by a backslash in a quotation or a here-document. */
        {"echo \"a\\\nb\"\n", " echo \"a\nb\"|"},
        {"echo 'a\\\nb'\n", " echo 'a\nb'|"},
        {"cat <<E\\\nE\n", " cat <<E\nE|"},
        /* fish gives the time after the entry. */
        {"- cmd: a\n  when: 1700000000\n  paths:\n    - b\n", "2023-11-14 a|"},
        /* prompt_toolkit's file may have comments between a time and its entry. */
        {"\n# 2023-11-14 22:13:20.5\n# note\n+a\n", "2023-11-14 a|"},
        /* A comment or a number that is not a time or a header is an entry. */
        {"# 2023-11-14 22 13 20 notes\na\n", " # 2023-11-14 22 13 20 notes| a|"},
        {"# 12 notes\na\n", " # 12 notes| a|"},
        {"touch 20200101000000 0\n; ? 0\na\n", " touch 20200101000000 0| ; ? 0| a|"},
        /* A CR is part of the line unless its header ended in one too. */
        {"# ? 0\na\r\n# ? 0\r\nb\r\n", " a\r| b|"},
        /* Only exactly two spaces make a further row. */
        {"# ? 0\na\n# ?   0\nb\n# ? 100\nc\n# ? 100\nd\n", " a| b| c| d|"},
    };
    for (size_t index = 0; index < COUNT(cases); index++) {
        GetLine *gl = with_file(cases[index][0], 0);
        CHECK_TEXT(history_of(gl, "%D %H|"), cases[index][1]);
        del_GetLine(gl);
    }
}

static void a_first_header_that_is_damaged_is_named(void)
{
    GetLine *gl = with_file("# 20200101 0\na\n", 1);
    CHECK_HAS(gl_error_message(gl, NULL, 0), "file:1: The header is damaged");
    CHECK_TEXT(history_of(gl, "%H|"), "a|");
    del_GetLine(gl);
}

static void a_nul_early_in_a_long_line_is_named(void)
{
    static char contents[200000];
    GetLine *gl = new_GetLine(100, 1000);
    memset(contents, 'x', sizeof contents);
    memcpy(contents, "a\nb", 4), contents[sizeof contents - 1] = '\n';
    write_bytes("file", contents, sizeof contents);
    CHECK(gl_load_history(gl, "file", "#") == 1);
    CHECK_HAS(gl_error_message(gl, NULL, 0), "file:2: The line holds NUL bytes");
    del_GetLine(gl);
}

static void another_tools_file_is_saved_as_it_was(void)
{
    static const char *const files[] = {
        "- cmd: a\n  when: 1700000000\n",
        "undated\n#1700000000\na\n",
        "undated\n: 1700000000:0;a\n",
        /* zsh flips a bit of the bytes from 0x83 to 0xa2, which clears it in the last three. */
        ": 1700000000:0;\303\203\200\n",
    };
    for (size_t index = 0; index < COUNT(files); index++) {
        GetLine *gl = with_file(files[index], 0);
        CHECK(gl_save_history(gl, "file", "#", -1) == 0);
        CHECK_TEXT(read_file("file"), files[index]);
        del_GetLine(gl);
    }
}

static void another_file_or_a_group_needs_our_format(void)
{
    GetLine *gl = with_file("a\n", 0);
    CHECK(gl_save_history(gl, "other", "#", -1) == 0);
    CHECK_TEXT(read_file("other"), "# ? 0\na\n");
    CHECK(gl_group_history(gl, 7) == 0 && gl_append_history(gl, "b") == 0 && gl_save_history(gl, "file", "#", -1) == 0);
    CHECK_HAS(read_file("file"), "# ? 0\na\n# ");
    CHECK_HAS(read_file("file"), " 7\nb\n");
    del_GetLine(gl);
}

static void the_last_rows_of_an_entry_are_saved_as_an_entry(void)
{
    GetLine *gl = new_GetLine(100, 1000);
    write_file("file", "# ? 0\na\n# ?  0\nb\n# ?  0\nc\n# ? 0\nd\n");
    CHECK(gl_load_history(gl, "file", "#") == 0 && gl_save_history(gl, "file", "#", 3) == 0);
    CHECK_TEXT(read_file("file"), "# ? 0\nb\n# ?  0\nc\n# ? 0\nd\n");
    del_GetLine(gl);
}

static void loaded_rows_are_joined_once_the_program_takes_rows(void)
{
    GetLine *gl = new_GetLine(100, 1000);
    write_file("file", "# ? 0\na\n# ?  0\nb\n# ? 0\nc\n");
    CHECK(gl_load_history(gl, "file", "#") == 0);
    CHECK_TEXT(history_of(gl, "%H|"), "a|b|c|");
    CHECK(gl_multiline_callback(gl, NULL, NULL) == 0);
    CHECK_TEXT(history_of(gl, "%H|"), "a|b|c|");
    CHECK(gl_multiline_callback(gl, NULL, always) == 0);
    CHECK_TEXT(history_of(gl, "%H|"), "a\nb|c|");
    del_GetLine(gl);
}

RUN(OURS(a_nul_early_in_a_long_line_is_named),
    OURS(entries_have_their_texts_and_dates), OURS(a_first_header_that_is_damaged_is_named),
    OURS(another_tools_file_is_saved_as_it_was), OURS(another_file_or_a_group_needs_our_format),
    OURS(the_last_rows_of_an_entry_are_saved_as_an_entry), OURS(loaded_rows_are_joined_once_the_program_takes_rows))

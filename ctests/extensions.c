/* The functions of version node tecla_rs_1. tests/suite/extensions.rs looks at the screen. */
#include "check.h"

#ifndef TECLA_RS_VERSION
#error the header must announce them
#endif

static Terminal t;

static GL_ACTION_FN(quote_line)
{
    char quoted[300];
    size_t cursor = 99;
    (void)data, (void)count;
    CHECK_TEXT(gl_current_line(gl, &cursor), line);
    CHECK(cursor == curpos && gl_replace_line(gl, gl_current_line(gl, NULL), -1) == 0);
    memset(quoted, 'x', sizeof quoted - 1), quoted[sizeof quoted - 1] = '\0';
    CHECK(gl_replace_line(gl, quoted, 0) == 1 && errno == ENOMEM);
    sprintf(quoted, "'%s'", line);
    CHECK(gl_replace_line(gl, quoted, 1) == 0 && gl_print_above(gl, "quoted") == 0);
    return GLA_CONTINUE;
}

static void an_action_reads_and_replaces_the_line(void)
{
    open_terminal(&t);
    CHECK(!gl_current_line(t.gl, NULL) && gl_replace_line(t.gl, "x", 0) == 1);
    CHECK(gl_register_action(t.gl, NULL, quote_line, "quote", "^G") == 0);
    CHECK_TEXT(enter(&t, "ab\002\007X\n"), "'Xab'\n");
    expect_output(&t, "quoted\r\n");
    CHECK_TEXT(enter(&t, "ab\007\037\n"), "ab\n");
    CHECK(gl_echo_signal_char(t.gl, SIGQUIT) == 0);
    expect_output(&t, "^\\");
    close_terminal(&t);
}

static GL_HIGHLIGHT_FN(underline_all)
{
    (void)curpos;
    ++*(int *)data;
    CHECK(gl_add_highlight(gl, 0, strlen(line), GLH_UNDERLINE | GLH_GREEN) == 0);
    CHECK(gl_add_highlight(gl, 0, strlen(line) + 1, GLH_BOLD) == 1 && gl_add_highlight(gl, 0, 0, 1 << 20) == 1);
}

static GL_HINT_FN(hint_always)
{
    (void)gl, (void)line, (void)curpos;
    ++*(int *)data;
    return "hint";
}

static GL_IS_COMPLETE_FN(has_a_semicolon)
{
    (void)gl;
    ++*(int *)data;
    return strchr(line, ';') != NULL;
}

static void callbacks_decorate_and_continue_the_line(void)
{
    int calls = 0;
    open_terminal(&t);
    CHECK(gl_add_highlight(t.gl, 0, 0, GLH_BOLD) == 1);
    CHECK(gl_highlight_callback(t.gl, &calls, underline_all) == 0 && gl_hint_callback(t.gl, &calls, hint_always) == 0);
    CHECK(gl_multiline_callback(t.gl, &calls, has_a_semicolon) == 0 && gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    type(&t, "a"), wait_for(t.slave, POLLIN);
    CHECK(!serve(&t));
    expect_output(&t, "\033[4m\033[32ma"), expect_output(&t, "\033[2mhint");
    CHECK(gl_io_mode(t.gl, GL_NORMAL_MODE) == 0);
    CHECK_TEXT(enter(&t, "one\ntwo;\n"), "aone\ntwo;\n");
    CHECK(gl_save_history(t.gl, "file", "#", -1) == 0 && gl_load_history(t.gl, "file", "#") == 0);
    CHECK_TEXT(history_of(t.gl, "[%H]"), "[aone\ntwo;]");

    calls = 0;
    gl_echo_mode(t.gl, 0);
    CHECK_TEXT(enter(&t, "hidden\n"), "hidden\n");
    gl_echo_mode(t.gl, 1);
    gl_highlight_callback(t.gl, NULL, NULL), gl_hint_callback(t.gl, NULL, NULL), gl_multiline_callback(t.gl, NULL, NULL);
    CHECK_TEXT(enter(&t, "plain\n"), "plain\n");
    CHECK(calls == 0);
    close_terminal(&t);
}

static void messages_for_a_stalled_terminal_are_bounded(void)
{
    static char message[50001];
    int accepted = 0;
    open_terminal(&t);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t) && tcflow(t.slave, TCOOFF) == 0);
    memset(message, 'x', sizeof message - 1);
    while (gl_print_above(t.gl, message) == 0)
        CHECK(++accepted < 30);
    CHECK(errno == EAGAIN && accepted > 10);
    close_terminal(&t);
}

static void a_program_can_take_another_name(void)
{
    char directory[4096];
    CHECK(getcwd(directory, sizeof directory) && setenv("XDG_CONFIG_HOME", directory, 1) == 0);
    CHECK(mkdir("tecla", 0700) == 0);
    write_file("tecla/alias.teclarc", "bind ^T beginning-of-line\n");
    open_terminal(&t);
    CHECK(gl_name_program(t.gl, "alias") == 0);
    CHECK_TEXT(enter(&t, "bc\024a\n"), "abc\n");
    close_terminal(&t);
}

static CPL_MATCH_FN(offer_described)
{
    (void)data;
    return cpl_add_completion(cpl, line, 0, word_end, "b", "", "") || cpl_describe_completion(cpl, "second") ||
           cpl_add_completion(cpl, line, 0, word_end, "a", "", "");
}

static void a_description_changes_no_match(void)
{
    WordCompletion *cpl = new_WordCompletion();
    CplMatches *found = cpl_complete_word(cpl, "x", 1, NULL, offer_described);
    CHECK(found && found->nmatch == 2);
    CHECK_TEXT(found->matches[1].completion, "xb");
    CHECK_TEXT(found->matches[1].type_suffix, "");
    del_WordCompletion(cpl);
}

static void a_wrapper_keeps_the_history_and_takes_what_waits(void)
{
    char text[4];
    open_terminal(&t);
    CHECK(gl_keep_history(t.gl, "kept", 1, GLK_ALL_REPEATS | GLK_NO_REPEATS) == 1 && errno == EINVAL);
    CHECK(gl_keep_history(t.gl, "kept", 1, GLK_PLAIN) == 0 && gl_hide_line(t.gl) == 0);
    CHECK_TEXT(enter(&t, "\033[200~one\ntwo\nthree\033[201~"), "one\n");
    CHECK(gl_waiting_text(t.gl, text, sizeof text, 0) == 9);
    CHECK_TEXT(text, "two");
    CHECK(gl_waiting_text(t.gl, NULL, 0, 1) == 9 && gl_waiting_text(t.gl, text, sizeof text, 0) == 0 && !*text);
    CHECK_TEXT(enter(&t, "new\n"), "new\n");
    FILE *kept = fopen("kept", "r");
    CHECK(kept && fread(text, 1, 4, kept) == 4 && memcmp(text, "new\n", 4) == 0 && getc(kept) == EOF && fclose(kept) == 0);
    close_terminal(&t);
}

RUN(OURS(a_program_can_take_another_name), OURS(a_wrapper_keeps_the_history_and_takes_what_waits),
    OURS(a_description_changes_no_match),
    OURS(an_action_reads_and_replaces_the_line), OURS(callbacks_decorate_and_continue_the_line),
    OURS(messages_for_a_stalled_terminal_are_bounded))

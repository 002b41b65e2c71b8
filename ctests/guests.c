/* Terminals that belong to other people than the one who runs the process. */
#include "check.h"

#define JOURNAL ".local/state/tecla/server.history"

static void open_named(Terminal *t)
{
    open_terminal(t);
    CHECK(gl_name_program(t->gl, "server") == 0);
}

static void a_guest_gets_no_other_guests_commands(void)
{
    static Terminal first, second;
    write_file(".teclarc", "preset modern\nset persistent-history on\nset share-history on\n");
    open_named(&first), open_named(&second);
    CHECK_TEXT(enter(&first, "secret command\n"), "secret command\n");
    /* End would accept a suggestion, and ^P would recall the entry. */
    CHECK_TEXT(enter(&second, "sec\005\n"), "sec\n");
    CHECK_TEXT(enter(&second, "\020\020\n"), "sec\n");
    CHECK_TEXT(enter(&first, "\020\n"), "secret command\n");
    close_terminal(&first), close_terminal(&second);
    CHECK(access(".local", F_OK) != 0);
}

static void a_preset_of_the_programs_asks_for_no_file(void)
{
    static Terminal t;
    open_named(&t);
    CHECK(gl_configure_getline(t.gl, "preset modern", NULL, NULL) == 0);
    CHECK_TEXT(enter(&t, "one\n"), "one\n");
    close_terminal(&t);
    CHECK(access(".local", F_OK) != 0);
}

static void the_program_may_ask_for_a_file(void)
{
    static Terminal t;
    write_file(".teclarc", "set persistent-history on\n");
    open_named(&t);
    CHECK(gl_configure_getline(t.gl, "set persistent-history on", NULL, "~/.teclarc") == 0);
    CHECK_TEXT(enter(&t, "one\n"), "one\n");
    close_terminal(&t);
    CHECK_HAS(read_file(JOURNAL), "\none\n");
}

static void the_owners_entries_do_not_follow_the_object_to_a_guest(void)
{
    static Terminal own, guests;
    write_file(".teclarc", "preset modern\n");
    open_own_terminal(&own), open_terminal(&guests);
    CHECK(gl_name_program(own.gl, "server") == 0);
    CHECK_TEXT(enter(&own, "yesterday\n"), "yesterday\n");
    CHECK(del_GetLine(own.gl) == NULL && (own.gl = new_GetLine(200, 4000)) && gl_name_program(own.gl, "server") == 0);
    CHECK(gl_change_terminal(own.gl, own.in, own.out, "xterm") == 0);
    CHECK_TEXT(enter(&own, "\020\025\n"), "\n");
    CHECK(gl_change_terminal(own.gl, guests.in, guests.out, "xterm") == 0);
    type(&guests, "\020guest\n");
    CHECK_TEXT(gl_get_line(own.gl, "$ ", NULL, -1), "guest\n");
    close_terminal(&own), close_terminal(&guests);
    CHECK(strstr(read_file(JOURNAL), "yesterday") && !strstr(read_file(JOURNAL), "guest"));
}

static void complaints_about_the_owners_files_go_to_the_owner(void)
{
    static Terminal t;
    int errors = dup(2), log = open("log", O_WRONLY | O_CREAT, 0600);
    write_file(".teclarc", "preset modern\nnonsense\n");
    open_terminal(&t);
    CHECK(dup2(log, 2) == 2);
    /* F1, and then its last page. */
    const char *line = enter(&t, "\033OP                \033q\025one\n");
    CHECK(dup2(errors, 2) == 2 && line);
    expect_output(&t, "one");
    CHECK(!strstr(t.seen, "teclarc:") && !strstr(t.seen, "tecla-test"));
    CHECK_HAS(read_file("log"), ".teclarc:2: ");
    close_terminal(&t);
}

static CPL_MATCH_FN(describe_ping)
{
    (void)data;
    if (strcmp(line, "ping ") != 0)
        return 0;
    return cpl_add_completion(cpl, line, 5, word_end, "vrf", "", " ") || cpl_describe_completion(cpl, "Choose a table") ||
           cpl_add_help(cpl, "A.B.C.D", "An address") || cpl_add_help(cpl, "<cr>", NULL);
}

static void help_lists_what_tab_cannot_insert(void)
{
    static Terminal t;
    open_terminal(&t);
    CHECK(gl_restrict(t.gl) == 0 && gl_customize_completion(t.gl, NULL, describe_ping) == 0);
    CHECK(gl_help_action(t.gl, NULL, describe_ping, "describe", "?") == 0);
    /* The keys come before the read does, and the line discipline must leave ^V alone meanwhile. */
    t.found.c_lflag &= ~IEXTEN;
    CHECK(tcsetattr(t.slave, TCSANOW, &t.found) == 0);
    CHECK_TEXT(enter(&t, "ping ?\t?\026?\n"), "ping vrf ?\n");
    expect_output(&t, "ping \r\n  vrf      Choose a table\r\n  A.B.C.D  An address\r\n  <cr>\r\n");
    expect_output(&t, "\a");
    close_terminal(&t);
}

static void a_mask_stands_for_each_character_of_a_hidden_line(void)
{
    static Terminal t;
    open_terminal(&t);
    CHECK(gl_help_action(t.gl, NULL, describe_ping, "describe", "?") == 0);
    CHECK(gl_echo_mask(t.gl, "\342\200\242") == 0 && gl_echo_mode(t.gl, 0) == 1);
    CHECK_TEXT(enter(&t, "\303\251?\n"), "\303\251?\n");
    expect_output(&t, "$ \342\200\242\342\200\242\r\n"), drain(&t);
    CHECK(gl_echo_mask(t.gl, NULL) == 0);
    CHECK_TEXT(enter(&t, "unseen\n"), "unseen\n");
    CHECK(gl_print_above(t.gl, "Welcome") == 0), expect_output(&t, "Welcome");
    CHECK(!strstr(t.seen, "unseen") && !strstr(t.seen, "\342"));
    close_terminal(&t);
}

RUN(OURS(help_lists_what_tab_cannot_insert), OURS(a_mask_stands_for_each_character_of_a_hidden_line),
    OURS(a_guest_gets_no_other_guests_commands), OURS(a_preset_of_the_programs_asks_for_no_file),
    OURS(the_program_may_ask_for_a_file), OURS(the_owners_entries_do_not_follow_the_object_to_a_guest),
    OURS(complaints_about_the_owners_files_go_to_the_owner))

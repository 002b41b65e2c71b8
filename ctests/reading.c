/* Reading lines and characters, and the hooks that a program has while it does. */
#include "check.h"
#include <sys/resource.h>
#include <sys/socket.h>

static Terminal t;

static void a_line_can_be_handed_back_for_editing(void)
{
    int major, minor, micro;
    libtecla_version(&major, &minor, &micro);
    CHECK(major == 1 && minor == 6 && micro == 3);
    open_terminal(&t);
    const char *line = enter(&t, "bc\001a\r");
    CHECK_TEXT(line, "abc\n");
    CHECK(gl_return_status(t.gl) == GLR_NEWLINE && gl_last_signal(t.gl) == -1 && is_restored(&t));
    type(&t, "X\r");
    CHECK_TEXT(gl_get_line(t.gl, "> ", line, 1), "aXbc\n");
    close_terminal(&t);
}

static void what_follows_the_line_is_left_unread(void)
{
    char rest[20] = "";
    open_terminal(&t);
    fputs("unflushed", t.out);
    CHECK_TEXT(enter(&t, "\033[200~mine\033[201~\nyours\n"), "mine\n");
    CHECK(read(t.slave, rest, sizeof rest - 1) > 0);
    CHECK_TEXT(rest, "yours\n");
    expect_output(&t, "unflushed\r$ mine\r\n");
    close_terminal(&t);
}

static void a_pipe_is_read_as_fgets_would(void)
{
    char buffer[20];
    int ends[2];
    const char *text = "one\ntwo\nthirteen bytes\n\377\nynlast";
    CHECK(pipe(ends) == 0 && write(ends[1], text, strlen(text)) > 0 && close(ends[1]) == 0);
    FILE *in = fdopen(ends[0], "r"), *out = fopen("out", "w");
    GetLine *gl = new_GetLine(10, 100);
    CHECK(gl_change_terminal(gl, in, out, NULL) == 0);
    CHECK_TEXT(gl_get_line(gl, "$ ", "ignored", -1), "one\n");
    CHECK_TEXT(fgets(buffer, sizeof buffer, in), "two\n");
    CHECK_TEXT(gl_get_line(gl, "$ ", NULL, -1), "thirteen b");
    CHECK(ungetc('!', in) == '!');
    CHECK_TEXT(gl_get_line(gl, "$ ", NULL, -1), "!ytes\n");
    CHECK_TEXT(gl_get_line(gl, "$ ", NULL, -1), "\377\n");
    CHECK(gl_query_char(gl, "? ", 'd') == 'y' && gl_read_char(gl) == 'n');
    CHECK_TEXT(gl_get_line(gl, "$ ", NULL, -1), "last");
    CHECK(!gl_get_line(gl, "$ ", NULL, -1) && gl_return_status(gl) == GLR_EOF);
    CHECK_TEXT(history_of(gl, "%H"), "");
    del_GetLine(gl), fclose(in), fclose(out);
    CHECK_TEXT(read_file("out"), "");
}

static GL_TIMEOUT_FN(time_out)
{
    (void)gl;
    errno = ETIMEDOUT;
    return ++*(int *)data < 3 ? GLTO_CONTINUE : GLTO_ABORT;
}

static void half_a_piped_line_outlasts_a_timeout(void)
{
    int ends[2], calls = 0;
    CHECK(pipe(ends) == 0 && write(ends[1], "ha", 2) == 2);
    FILE *in = fdopen(ends[0], "r");
    GetLine *gl = new_GetLine(10, 0);
    CHECK(gl_change_terminal(gl, in, stdout, NULL) == 0 && gl_inactivity_timeout(gl, time_out, &calls, 0, 1000) == 0);
    CHECK(!gl_get_line(gl, "", NULL, -1) && gl_return_status(gl) == GLR_TIMEOUT && errno == ETIMEDOUT);
    CHECK(gl_inactivity_timeout(gl, NULL, NULL, 0, 0) == 0 && gl_io_mode(gl, GL_SERVER_MODE) == 0);
    CHECK(!gl_get_line(gl, "", NULL, -1) && gl_return_status(gl) == GLR_BLOCKED && gl_pending_io(gl) == GLP_READ);
    CHECK(write(ends[1], "lf\n", 3) == 3);
    CHECK_TEXT(gl_get_line(gl, "", NULL, -1), "half\n");
    del_GetLine(gl), fclose(in);
}

static void inactivity_is_noticed(void)
{
    int calls = 0;
    open_terminal(&t);
    CHECK(gl_inactivity_timeout(t.gl, time_out, &calls, 0, 1000000) == 0);
    CHECK(!enter(&t, "idle") && gl_return_status(t.gl) == GLR_TIMEOUT && calls == 3 && is_restored(&t));
    CHECK(gl_inactivity_timeout(t.gl, NULL, NULL, 0, 0) == 0);
    CHECK_TEXT(enter(&t, "next\n"), "next\n");
    close_terminal(&t);
}

static GL_FD_EVENT_FN(note_event)
{
    sigset_t mask;
    sigprocmask(SIG_BLOCK, NULL, &mask);
    CHECK(sigismember(&mask, SIGINT) && !sigismember(&mask, SIGCHLD));
    *(int *)data = event;
    CHECK(gl_watch_fd(gl, fd, event, NULL, NULL) == 0);
    return GLFD_ABORT;
}

static void watch(int fd, GlFdEvent event)
{
    int seen = -1;
    CHECK(gl_watch_fd(t.gl, fd, event, note_event, &seen) == 0);
    CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_FDABORT && seen == (int)event);
}

static void descriptors_are_watched(void)
{
    int ends[2];
    open_terminal(&t);
    CHECK(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 && write(ends[1], "x", 1) == 1);
    watch(ends[0], GLFD_READ);
    watch(ends[0], GLFD_WRITE);
    /* In packet mode, a flush of the slave is urgent news for the master. */
    CHECK(ioctl(t.master, TIOCPKT, &(int){1}) == 0 && tcflush(t.slave, TCIFLUSH) == 0);
    watch(t.master, GLFD_URGENT);
    close_terminal(&t);
}

static void any_descriptor_can_be_watched_in_either_mode(void)
{
    struct rlimit files;
    int ends[2], seen;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    open_terminal(&t);
    CHECK(pipe(ends) == 0 && write(ends[1], "x", 1) == 1);
    int high = fcntl(ends[0], F_DUPFD, files.rlim_cur > 1100 ? 1100 : 900);
    if (high < 1024)
        printf("NOT RUN, as the limit on open files is too low: watching descriptor 1100\n");
    watch(high, GLFD_READ);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    watch(high, GLFD_READ);
    CHECK(close(high) == 0 && gl_watch_fd(t.gl, high, GLFD_READ, note_event, &seen) == 0);
    CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && errno == EBADF);
    CHECK_HAS(gl_error_message(t.gl, NULL, 0), "is not open");
    close_terminal(&t);
}

static GL_ACTION_FN(obey_count)
{
    (void)gl;
    sprintf(data, "%d %zu %s", count, curpos, line);
    return count == 2 ? GLA_RETURN : count == 3 ? GLA_ABORT : GLA_CONTINUE;
}

static void actions_can_be_added_and_bound(void)
{
    char seen[100];
    open_terminal(&t);
    CHECK(gl_register_action(t.gl, seen, obey_count, "obey", "^G") == 0);
    CHECK(gl_configure_getline(t.gl, "bind ^T obey\n nobeep", NULL, NULL) == 0);
    CHECK_TEXT(enter(&t, "ab\002\007c\n"), "acb\n");
    CHECK_TEXT(seen, "1 1 ab");
    CHECK_TEXT(enter(&t, "now\0332\024"), "now\n");
    CHECK(!enter(&t, "\0333\007") && gl_return_status(t.gl) == GLR_ERROR && is_restored(&t));

    CHECK(gl_bind_keyseq(t.gl, GL_USER_KEY, "^B", "beginning-of-line") == 0);
    CHECK(gl_bind_keyseq(t.gl, GL_APP_KEY, "^B", "backward-delete-char") == 0);
    CHECK_TEXT(enter(&t, "ab\002c\n"), "cab\n");
    CHECK(gl_bind_keyseq(t.gl, GL_USER_KEY, "^B", NULL) == 0);
    CHECK_TEXT(enter(&t, "ab\002c\n"), "ac\n");
    CHECK(gl_bind_keyseq(t.gl, GL_APP_KEY, "^X", "yank") == 1 && gl_bind_keyseq(t.gl, GL_APP_KEY, "^B", "no-such") == 1);
    close_terminal(&t);
}

static CPL_MATCH_FN(offer_data)
{
    return cpl_add_completion(cpl, line, 0, word_end, data, "", strcmp(data, "go") ? "." : "!\n");
}

static void completion_can_be_replaced(void)
{
    open_terminal(&t);
    CHECK(gl_customize_completion(t.gl, "tab", offer_data) == 0);
    CHECK(gl_completion_action(t.gl, "go", offer_data, 0, "finish", "^G") == 0);
    CHECK(gl_completion_action(t.gl, "listed", offer_data, 1, "only-list", "^T") == 0);
    CHECK_TEXT(enter(&t, "-\t\024\007"), "-tab.go!\n");
    expect_output(&t, "-tab.listed");
    close_terminal(&t);
}

static GL_ACTION_FN(read_one_more)
{
    (void)count, (void)curpos, (void)line;
    *(int *)data = gl_read_char(gl);
    gl_replace_prompt(gl, "changed> ");
    return GLA_CONTINUE;
}

static void single_characters_are_read(void)
{
    int got = 0;
    open_terminal(&t);
    type(&t, "n\n");
    CHECK(gl_query_char(t.gl, "sure? ", 'y') == 'n' && gl_query_char(t.gl, "really? ", 'y') == 'y');
    expect_output(&t, "really? y");
    CHECK(gl_register_action(t.gl, &got, read_one_more, "read", "^G") == 0);
    CHECK_TEXT(enter(&t, "a\007Zb\n"), "ab\n");
    CHECK(got == 'Z' && is_restored(&t));
    expect_output(&t, "changed> a");
    close_terminal(&t);
}

static void single_characters_may_be_any_byte(void)
{
    open_terminal(&t);
    type(&t, "é\377\001next\n");
    CHECK(gl_query_char(t.gl, "? ", 'y') == (char)0303 && gl_read_char(t.gl) == 255 && gl_read_char(t.gl) == 1);
    CHECK(is_restored(&t));
    CHECK_TEXT(enter(&t, ""), "next\n");
    expect_output(&t, "? é\r\n\r$ next");
    close_terminal(&t);
}

static void a_hidden_line_is_neither_shown_nor_kept(void)
{
    open_terminal(&t);
    CHECK(gl_echo_mode(t.gl, 0) == 1 && gl_echo_mode(t.gl, -1) == 0);
    CHECK_TEXT(enter(&t, "secret\n"), "secret\n");
    CHECK(gl_echo_mode(t.gl, 1) == 0);
    CHECK_TEXT(enter(&t, "\020shown\n"), "shown\n");
    expect_output(&t, "shown");
    CHECK(!strstr(t.seen, "secret"));
    close_terminal(&t);
}

static void the_terminal_can_be_measured_and_written_to(void)
{
    struct winsize kernel;
    open_terminal(&t);
    GlTerminalSize size = gl_terminal_size(t.gl, 1, 1);
    CHECK(size.ncolumn == 80 && size.nline == 24);
    CHECK(gl_set_term_size(t.gl, 12, 5) == 0 && gl_set_term_size(t.gl, 0, 5) == 1);
    CHECK(ioctl(t.slave, TIOCGWINSZ, &kernel) == 0 && kernel.ws_col == 12 && kernel.ws_row == 5);
    CHECK(gl_display_text(t.gl, 1, "[", "]", '.', 80, 0, "one two three\nfour ") == 7);
    expect_output(&t, ".[one two .]\r\n.[three....]\r\n.[four ");
    CHECK(gl_erase_terminal(t.gl) == 0);
    expect_output(&t, "\033[H\033[");
    gl_prompt_style(t.gl, GL_FORMAT_PROMPT);
    type(&t, "\n");
    CHECK_TEXT(gl_get_line(t.gl, "%U100%%", NULL, -1), "\n");
    expect_output(&t, "\033[4m100%");
    close_terminal(&t);
}

static void the_size_has_fallbacks(void)
{
    open_terminal(&t);
    CHECK(ioctl(t.slave, TIOCSWINSZ, &(struct winsize){0, 0, 0, 0}) == 0);
    GlTerminalSize size = gl_terminal_size(t.gl, 33, 11);
    CHECK(size.ncolumn == 33 && size.nline == 11);
    setenv("COLUMNS", "50", 1), setenv("LINES", "nonsense", 1);
    size = gl_terminal_size(t.gl, 33, 11);
    CHECK(size.ncolumn == 50 && size.nline == 11);
    close_terminal(&t);
}

RUN(BOTH(a_line_can_be_handed_back_for_editing), OURS(what_follows_the_line_is_left_unread),
    OURS(a_pipe_is_read_as_fgets_would), OURS(half_a_piped_line_outlasts_a_timeout), BOTH(inactivity_is_noticed),
    BOTH(descriptors_are_watched), OURS(any_descriptor_can_be_watched_in_either_mode),
    OURS(actions_can_be_added_and_bound), BOTH(completion_can_be_replaced), BOTH(single_characters_are_read),
    OURS(single_characters_may_be_any_byte), BOTH(a_hidden_line_is_neither_shown_nor_kept),
    OURS(the_terminal_can_be_measured_and_written_to), BOTH(the_size_has_fallbacks))

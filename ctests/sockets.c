/* Editing on a socket whose other end the test holds. */
#include "check.h"
#include <pthread.h>
#include <signal.h>
#include <sys/socket.h>

#define IAC "\377"
#define DO IAC "\375"
#define DONT IAC "\376"
#define WILL IAC "\373"
#define WONT IAC "\374"
#define SB IAC "\372"
#define SE IAC "\360"
#define SEND(bytes) CHECK(write(t.master, bytes, sizeof bytes - 1) == sizeof bytes - 1)

/* Its master is the client's end, and its slave the server's, which stays blocking. */
static Terminal t;

static void connect_as(const char *type, unsigned flags, const char *settings)
{
    int ends[2];
    CHECK(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0 && fcntl(ends[0], F_SETFL, O_NONBLOCK) == 0);
    t.master = ends[0], t.slave = ends[1], t.seen[0] = '\0';
    CHECK((t.gl = new_GetLine(200, 4000)) && gl_attach_socket(t.gl, t.slave, type, flags) == 0);
    CHECK(gl_configure_getline(t.gl, settings, NULL, NULL) == 0);
}

static void connect_to_server(const char *type, unsigned flags, const char *settings)
{
    connect_as(type, flags, settings);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
}

static void hang_up(void)
{
    CHECK(del_GetLine(t.gl) == NULL && !(fcntl(t.slave, F_GETFL) & O_NONBLOCK));
    close(t.slave), close(t.master);
}

/* All that the client has been sent since it last looked. A NUL is spelt as @. */
static const char *received(void)
{
    ssize_t length = read(t.master, t.seen, sizeof t.seen - 1);
    t.seen[length > 0 ? length : 0] = '\0';
    for (ssize_t at = 0; at < length; at++)
        t.seen[at] = t.seen[at] ? t.seen[at] : '@';
    return t.seen;
}

static const char *answer_to(const char *keys)
{
    received(), type(&t, keys);
    CHECK(!serve(&t));
    return received();
}

/* Reads as a server would, until a read is not blocked. */
static GlReturnStatus next_status(void)
{
    while (!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_BLOCKED) {
        struct pollfd wanted = {t.slave, gl_pending_io(t.gl) == GLP_READ ? POLLIN : POLLOUT, 0};
        int timeout = gl_pending_timeout(t.gl);
        CHECK(poll(&wanted, 1, timeout < 0 ? PATIENCE_MS : timeout) == 1 || timeout >= 0);
    }
    return gl_return_status(t.gl);
}

static void a_line_is_edited_in_either_mode(void)
{
    connect_as("xterm", 0, NULL);
    CHECK_TEXT(enter(&t, "world\001hello \r"), "hello world\n");
    CHECK_TEXT(received(), "\r$ hello world\r\n");
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
    CHECK_TEXT(answer_to("\033[A"), "hello world");
    type(&t, "!\r");
    CHECK_TEXT(serve(&t), "hello world!\n");
    hang_up();
}

static void only_a_connected_stream_socket_will_do(void)
{
    int datagrams[2], streams[2], unconnected = socket(AF_UNIX, SOCK_STREAM, 0), file = open("/dev/null", O_RDWR);
    GetLine *gl = new_GetLine(200, 0);
    CHECK(socketpair(AF_UNIX, SOCK_DGRAM, 0, datagrams) == 0 && socketpair(AF_UNIX, SOCK_STREAM, 0, streams) == 0);
    CHECK(gl_attach_socket(gl, -1, NULL, 0) == 1 && errno == EBADF);
    CHECK(gl_attach_socket(gl, file, NULL, 0) == 1 && errno == ENOTSOCK);
    CHECK(gl_attach_socket(gl, datagrams[0], NULL, 0) == 1 && errno == EPROTOTYPE);
    CHECK(gl_attach_socket(gl, unconnected, NULL, 0) == 1 && errno == ENOTCONN);
    CHECK(gl_attach_socket(gl, streams[0], NULL, 2) == 1 && errno == EINVAL);
    CHECK_HAS(gl_error_message(gl, NULL, 0), "flags");
    del_GetLine(gl);
}

static void every_line_end_is_one_enter_however_it_is_split(void)
{
    static const char keys[] = "a\r\nb\r\0c\rd\n\r\n\ne\r";
    for (unsigned flags = 0; flags <= GLT_TELNET; flags++) {
        for (size_t piece = 1; piece < sizeof keys; piece++) {
            char lines[32] = "";
            connect_to_server(piece % 2 ? "xterm" : "dumb", flags, "preset modern");
            for (size_t at = 0; at < sizeof keys - 1; at += piece) {
                CHECK(write(t.master, keys + at, piece < sizeof keys - 1 - at ? piece : sizeof keys - 1 - at) > 0);
                for (const char *line; (line = serve(&t));)
                    strcat(lines, line);
            }
            CHECK_TEXT(lines, "a\nb\nc\nd\n\n\ne\n");
            hang_up();
        }
    }
}

static void a_client_that_leaves_gives_its_lines_and_never_half_of_one(void)
{
    static const char *const halves[] = {"half", "\033[200~pasted\rrow\r", "\022ha", "half\033"};
    for (size_t index = 0; index < 2 * COUNT(halves); index++) {
        connect_as(index % 2 ? "xterm" : "dumb", 0, "preset modern");
        type(&t, "one\r"), type(&t, index % 2 ? halves[index / 2] : "half");
        close(t.master);
        CHECK_TEXT(gl_get_line(t.gl, "$ ", NULL, -1), "one\n");
        CHECK(gl_print_above(t.gl, "too late") == 1 && errno == EPIPE);
        for (int again = 0; again < 2; again++)
            CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_EOF);
        hang_up();
    }
}

static void the_user_is_restricted(void)
{
    write_file("secret", ""), write_file(".teclarc", "edit-mode vi"), setenv("TECLA_PRESET", "modern", 1);
    connect_to_server("xterm", 0, NULL);
    CHECK_TEXT(answer_to("sec"), "sec");
    CHECK_TEXT(answer_to("\t\030\006\034\032"), "\a\a\a\a");
    type(&t, "\003");
    CHECK(next_status() == GLR_ABORTED);
    CHECK_HAS(received(), "^C\r\n");
    hang_up();
}

static void control_c_drops_the_rows_that_wait(void)
{
    connect_to_server("xterm", 0, "preset modern");
    type(&t, "\033[200~one\rtwo\rthree\033[201~\r");
    CHECK_TEXT(serve(&t), "one\n");
    CHECK(gl_waiting_text(t.gl, NULL, 0, 0) == 10 && gl_pending_io(t.gl) == GLP_WRITE);
    CHECK_TEXT(serve(&t), "two\n");
    type(&t, "\003next\r");
    CHECK(next_status() == GLR_ABORTED);
    CHECK_TEXT(serve(&t), "next\n");
    hang_up();
}

static GL_FD_EVENT_FN(look_at_signals)
{
    struct sigaction now;
    sigset_t mask;
    (void)gl, (void)fd, (void)event;
    CHECK(sigaction(SIGINT, NULL, &now) == 0 && sigprocmask(SIG_BLOCK, NULL, &mask) == 0);
    *(int *)data = now.sa_handler == SIG_DFL && !sigismember(&mask, SIGINT);
    return GLFD_ABORT;
}

static void *interrupt_it(void *unused)
{
    wait_for(t.master, POLLIN);
    CHECK(gl_print_above(t.gl, "from a thread") == 0 && gl_interrupt(t.gl) == 0);
    return unused;
}

static void a_waiting_read_leaves_signals_alone_and_can_be_interrupted(void)
{
    int is_untouched = 0;
    pthread_t thread;
    signal(SIGINT, SIG_DFL);
    connect_as("xterm", 0, NULL);
    CHECK(gl_watch_fd(t.gl, t.master, GLFD_WRITE, look_at_signals, &is_untouched) == 0);
    CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_FDABORT && is_untouched);
    CHECK(gl_watch_fd(t.gl, t.master, GLFD_WRITE, NULL, NULL) == 0);
    received();
    CHECK(pthread_create(&thread, NULL, interrupt_it, NULL) == 0);
    CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_INTERRUPTED);
    CHECK(pthread_join(thread, NULL) == 0);
    CHECK_HAS(received(), "from a thread\r\n");
    hang_up();
}

static void the_size_is_the_programs_and_not_the_servers(void)
{
    setenv("COLUMNS", "33", 1);
    connect_to_server(NULL, 0, NULL);
    CHECK(gl_terminal_size(t.gl, 0, 0).ncolumn == 80);
    CHECK(gl_set_term_size(t.gl, 12, 5) == 0 && gl_terminal_size(t.gl, 0, 0).nline == 5);
    received();
    CHECK(gl_display_text(t.gl, 0, NULL, NULL, ' ', 80, 0, "several short words\n") == 0);
    CHECK_HAS(received(), "several \r\nshort words\r\n");
    hang_up();
}

/* Gives the number of lines that the editor took. */
static long print_until_refused(void)
{
    long printed = 0;
    char line[400] = "";
    memset(line, 'x', sizeof line - 1);
    while (gl_print_above(t.gl, line) == 0)
        printed++;
    return printed;
}

/* Prints until the editor refuses, and then lets the client read it all. */
static void check_stall(void)
{
    long printed = print_until_refused(), lines = 0;
    CHECK(errno == EAGAIN && printed > 1000 && gl_pending_io(t.gl) == GLP_WRITE);
    CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_BLOCKED);
    while (lines < printed) {
        for (const char *at = received(); (at = strchr(at, '\n')); at++)
            lines++;
        CHECK(!gl_get_line(t.gl, "$ ", NULL, -1));
    }
    type(&t, "after\n");
    CHECK(next_status() == GLR_NEWLINE && lines == printed);
}

static void a_server_never_waits_for_a_stalled_client(void)
{
    connect_to_server("xterm", GLT_TELNET, NULL);
    check_stall();
    print_until_refused();
    hang_up();
}

static void nor_for_one_behind_a_stream(void)
{
    connect_as("xterm", 0, NULL);
    del_GetLine(t.gl);
    CHECK((t.in = fdopen(t.slave, "r")) && (t.out = fdopen(dup(t.slave), "w")) && (t.gl = new_GetLine(200, 0)));
    CHECK(gl_change_terminal(t.gl, t.in, t.out, NULL) == 0 && gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    check_stall();
    close_terminal(&t);
}

static GL_TIMEOUT_FN(give_up)
{
    (void)gl, (void)data;
    return GLTO_ABORT;
}

static void the_program_keeps_the_inactivity_timer(void)
{
    connect_to_server("xterm", 0, NULL);
    CHECK(gl_pending_timeout(t.gl) == -1 && gl_inactivity_timeout(t.gl, give_up, NULL, 1000, 0) == 0 && !serve(&t));
    CHECK(gl_pending_timeout(t.gl) > 900000 && gl_pending_timeout(t.gl) <= 1000000);
    CHECK(gl_inactivity_timeout(t.gl, give_up, NULL, 0, 20000000) == 0 && next_status() == GLR_TIMEOUT);
    hang_up();

    open_terminal(&t);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && gl_pending_timeout(t.gl) == -1);
    CHECK(gl_inactivity_timeout(t.gl, give_up, NULL, 1000, 0) == 0 && !serve(&t));
    CHECK(gl_inactivity_timeout(t.gl, give_up, NULL, 0, 20000000) == 0 && next_status() == GLR_TIMEOUT);
    close_terminal(&t);
}

static void a_stalled_client_times_out_although_it_has_entered_lines(void)
{
    for (int is_server = 0; is_server <= 1; is_server++) {
        connect_as("xterm", 0, NULL);
        CHECK(gl_io_mode(t.gl, is_server ? GL_SERVER_MODE : GL_NORMAL_MODE) == 0);
        while (send(t.slave, "unread", 6, MSG_DONTWAIT) > 0) {}
        type(&t, "one\rtwo\r");
        CHECK(gl_inactivity_timeout(t.gl, give_up, NULL, 0, 20000000) == 0);
        while (!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_BLOCKED)
            poll(NULL, 0, gl_pending_timeout(t.gl));
        CHECK(gl_return_status(t.gl) == GLR_TIMEOUT);
        /* A program that keeps the client loses none of its lines. */
        CHECK(gl_inactivity_timeout(t.gl, NULL, NULL, 0, 0) == 0);
        while (*received()) {}
        CHECK_TEXT(gl_get_line(t.gl, "$ ", NULL, -1), "one\n");
        CHECK_TEXT(is_server ? serve(&t) : gl_get_line(t.gl, "$ ", NULL, -1), "two\n");
        hang_up();
    }
}

static void a_lone_escape_acts_once_the_loop_has_slept(void)
{
    int timeout;
    connect_to_server("xterm", 0, "preset modern");
    CHECK(gl_pending_timeout(t.gl) == -1);
    CHECK_HAS(answer_to("\033OP"), "q: close");
    /* The Escape may yet be the start of an arrow. */
    CHECK_TEXT(answer_to("\033"), "");
    CHECK(gl_pending_timeout(t.gl) >= 0);
    while ((timeout = gl_pending_timeout(t.gl)) >= 0)
        CHECK(timeout <= 500 && poll(NULL, 0, timeout) == 0 && !serve(&t));
    CHECK_HAS(received(), "\033[J");
    type(&t, "b\r");
    CHECK_TEXT(serve(&t), "b\n");
    hang_up();
}

static void telnet_learns_the_size_and_the_type(void)
{
    connect_to_server(NULL, GLT_TELNET, "preset modern");
    CHECK_HAS(received(), WILL "\001" WILL "\003" DO "\003" WILL "@" DO "@" DO "\037" DO "\030");
    CHECK_TEXT(answer_to(DO "\001" WILL "\037" WILL "\030"), SB "\030\001" SE);
    SEND(SB "\037\0" IAC IAC "\0\062" SE SB "\030\0XTERM" SE);
    CHECK(!serve(&t) && gl_terminal_size(t.gl, 0, 0).ncolumn == 255 && gl_terminal_size(t.gl, 0, 0).nline == 50);
    CHECK_HAS(received(), "\033[?2004h");
    SEND(SB "\037\0\0\0\0" SE);
    CHECK(!serve(&t) && gl_terminal_size(t.gl, 0, 0).ncolumn == 255);
    hang_up();
}

static void telnet_commands_may_come_anywhere_a_byte_at_a_time(void)
{
    static const char bytes[] = "a\033" IAC "\361[" DO "\143D" SB "\030\0vt100" SE "b\r" WILL "\003\n";
    const char *line = NULL;
    connect_to_server(NULL, GLT_TELNET, NULL);
    for (size_t at = 0; at < sizeof bytes - 1; at++) {
        CHECK(write(t.master, bytes + at, 1) == 1);
        const char *entered = serve(&t);
        if (entered) {
            CHECK_TEXT(entered, "ba\n");
            CHECK(!line), line = entered;
        }
    }
    CHECK(line), SEND("x" IAC "\364");
    CHECK(next_status() == GLR_ABORTED);
    hang_up();
}

static void telnet_escapes_its_output_until_it_is_binary(void)
{
    connect_to_server("vt100", GLT_TELNET, NULL);
    CHECK_HAS(received(), "\r@$ ");
    CHECK(gl_display_text(t.gl, 0, NULL, NULL, ' ', 80, 0, "a" IAC "b\n") == 0);
    CHECK_HAS(received(), "a" IAC IAC "b\r\n");
    SEND(DO "\0");
    CHECK(!serve(&t));
    CHECK_HAS(received(), "\r$ ");
    hang_up();
}

static void a_client_that_echoes_is_not_echoed(void)
{
    connect_to_server("xterm", GLT_TELNET, NULL);
    answer_to(DONT "\001");
    CHECK_TEXT(answer_to("a line"), "");
    type(&t, "\r\n");
    CHECK_TEXT(serve(&t), "a line\n");
    CHECK_TEXT(received(), "");
    /* In binary mode, its own echo of Enter is a bare line feed. */
    SEND(DO "\0");
    CHECK(!serve(&t));
    received(), type(&t, "another\n");
    CHECK_TEXT(serve(&t), "another\n");
    CHECK_TEXT(received(), "\r");
    hang_up();
}

static void a_dumb_terminal_gets_plain_echo(void)
{
    connect_to_server("dumb", 0, NULL);
    CHECK_TEXT(received(), "$ ");
    CHECK_TEXT(answer_to("a\346\227"), "a");
    CHECK_TEXT(answer_to("\245\177\002b"), "\346\227\245\b \b\b \b\ab");
    type(&t, "\r");
    CHECK_TEXT(serve(&t), "ab\n");
    CHECK(gl_echo_mode(t.gl, 0) == 1 && gl_echo_mask(t.gl, "*") == 0 && !serve(&t));
    CHECK_TEXT(answer_to("pw\177"), "**\b \b");
    type(&t, "\003");
    CHECK(next_status() == GLR_ABORTED && gl_echo_mode(t.gl, 1) == 0);
    type(&t, "\004");
    CHECK(next_status() == GLR_EOF);
    hang_up();
}

static void a_hidden_line_ends_its_row(void)
{
    for (int index = 0; index < 4; index++) {
        int is_dumb = index % 2, is_masked = index / 2;
        char wanted[32];
        connect_as(is_dumb ? "dumb" : "xterm", 0, NULL);
        CHECK(gl_echo_mode(t.gl, 0) == 1 && gl_echo_mask(t.gl, is_masked ? "*" : NULL) == 0);
        CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
        CHECK_TEXT(answer_to("pw"), is_masked ? "**" : "");
        type(&t, "\r");
        CHECK_TEXT(serve(&t), "pw\n");
        CHECK(gl_display_text(t.gl, 0, NULL, NULL, ' ', 80, 0, "Welcome\n") == 0 && !serve(&t));
        snprintf(wanted, sizeof wanted, "\r\nWelcome\r\n%s$ ", is_dumb ? "" : "\r");
        CHECK_TEXT(received(), wanted);
        hang_up();
    }
}

static void a_dumb_terminal_shows_a_line_that_was_dropped_ahead_of_its_prompt(void)
{
    connect_as("dumb", 0, NULL);
    type(&t, "early\003");
    CHECK(next_status() == GLR_ABORTED);
    CHECK_TEXT(received(), "$ early^C\r\n");
    hang_up();
}

static void a_question_takes_one_key(void)
{
    connect_as("xterm", GLT_TELNET, NULL);
    type(&t, "n\r\n\003");
    CHECK(gl_query_char(t.gl, "Reload? ", 'y') == 'n' && gl_query_char(t.gl, "Really? ", 'y') == 'y');
    CHECK(gl_read_char(t.gl) == EOF && gl_return_status(t.gl) == GLR_ABORTED);
    hang_up();
}

RUN(OURS(a_line_is_edited_in_either_mode), OURS(only_a_connected_stream_socket_will_do),
    OURS(every_line_end_is_one_enter_however_it_is_split), OURS(a_client_that_leaves_gives_its_lines_and_never_half_of_one),
    OURS(the_user_is_restricted), OURS(control_c_drops_the_rows_that_wait),
    OURS(a_waiting_read_leaves_signals_alone_and_can_be_interrupted), OURS(the_size_is_the_programs_and_not_the_servers),
    OURS(a_server_never_waits_for_a_stalled_client), OURS(nor_for_one_behind_a_stream),
    OURS(the_program_keeps_the_inactivity_timer), OURS(a_lone_escape_acts_once_the_loop_has_slept),
    OURS(telnet_learns_the_size_and_the_type), OURS(telnet_commands_may_come_anywhere_a_byte_at_a_time),
    OURS(telnet_escapes_its_output_until_it_is_binary), OURS(a_client_that_echoes_is_not_echoed),
    OURS(a_dumb_terminal_gets_plain_echo), OURS(a_hidden_line_ends_its_row),
    OURS(a_dumb_terminal_shows_a_line_that_was_dropped_ahead_of_its_prompt),
    OURS(a_stalled_client_times_out_although_it_has_entered_lines),
    OURS(a_question_takes_one_key))

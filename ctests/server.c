/* Server mode. */
#include "check.h"
#include <setjmp.h>
#include <sys/time.h>

static Terminal t;

static void start(Terminal *terminal)
{
    open_terminal(terminal);
    CHECK(gl_io_mode(terminal->gl, GL_SERVER_MODE) == 0);
    CHECK(!serve(terminal) && is_raw(terminal));
}

static const char *feed(const char *keys)
{
    type(&t, keys);
    wait_for(t.slave, POLLIN);
    return serve(&t);
}

static void a_line_is_edited_over_many_calls(void)
{
    start(&t);
    CHECK(!feed("bc") && gl_pending_io(t.gl) == GLP_READ && (fcntl(t.slave, F_GETFL) & O_NONBLOCK));
    gl_replace_prompt(t.gl, "new> ");
    CHECK(gl_pending_io(t.gl) == GLP_WRITE && !serve(&t));
    expect_output(&t, "new> bc");
    CHECK(gl_normal_io(t.gl) == 0 && is_restored(&t));
    CHECK(gl_raw_io(t.gl) == 0 && is_raw(&t));
    CHECK_TEXT(feed("\001a\r"), "abc\n");
    CHECK(!feed("dropped"));
    gl_abandon_line(t.gl);
    CHECK_TEXT(feed("next\r"), "next\n");
    CHECK(gl_io_mode(t.gl, GL_NORMAL_MODE) == 0 && is_restored(&t));
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
    t.gl = del_GetLine(t.gl);
    CHECK(is_restored(&t));
    close_terminal(&t);
}

static void a_question_replaces_the_line(void)
{
    start(&t);
    CHECK(!feed("dropped"));
    CHECK(gl_read_char(t.gl) == EOF && gl_return_status(t.gl) == GLR_BLOCKED);
    CHECK(gl_query_char(t.gl, "sure? ", 'y') == EOF && gl_return_status(t.gl) == GLR_BLOCKED);
    type(&t, "n");
    wait_for(t.slave, POLLIN);
    CHECK(gl_query_char(t.gl, "sure? ", 'y') == 'n');
    CHECK_TEXT(feed("new\r"), "new\n");
    close_terminal(&t);
}

/* The same keys, whole in normal mode and one byte a call in server mode. */
static void how_keys_are_split_makes_no_difference(void)
{
    static const char *const keys[] = {
        "a", "word ", "é", "日本", "e\314\201", "👩\342\200\215🔬", "\377", "\033[D", "\033[A", "\033[1;5D", "\033[3~", "\033OH", "\033[15~",
        "\033b", "\033d", "\0333", "\001", "\005", "\013", "\031", "\033y", "\024", "\037", "\022o", "\007", "\026\033", "\177", "\033t",
        "\033[200~x\ty\033[201~", "\033\026", "\033", "dw", "cw", "fa", "u", ".", "A", "\033\005"};
    unsigned seed = 1;
    for (int round = 0; round < 150; round++) {
        char script[600] = "", whole[2][250], byte[2] = "";
        for (int i = 0; i < 25; i++)
            strcat(script, keys[rand_r(&seed) % COUNT(keys)]);
        /* The spaces finish any key that is waiting for more. */
        strcat(script, "\007  \005\r");
        for (int split = 0; split < 2; split++) {
            const char *line = NULL;
            start(&t);
            gl_append_history(t.gl, "old line");
            if (split) {
                for (const char *next = script; (byte[0] = *next); next++)
                    line = feed(byte);
            } else {
                line = feed(script);
            }
            CHECK(line);
            strcpy(whole[split], line);
            close_terminal(&t);
        }
        CHECK_TEXT(whole[1], whole[0]);
    }
}

static void stopped_output_blocks_nothing_and_loses_nothing(void)
{
    int bells = 0, waiting;
    char keys[1001] = "";
    start(&t);
    CHECK(tcflow(t.slave, TCOOFF) == 0);
    type(&t, "kept");
    wait_for(t.slave, POLLIN);
    CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_return_status(t.gl) == GLR_BLOCKED && gl_pending_io(t.gl) == GLP_WRITE);
    CHECK(gl_normal_io(t.gl) == 0 && is_restored(&t) && gl_raw_io(t.gl) == 0);

    /* Each unbound key queues a bell, until so much is queued that keys are left unread. */
    memset(keys, '\007', 1000);
    do {
        type(&t, keys), bells += 1000;
        wait_for(t.slave, POLLIN);
        CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && gl_pending_io(t.gl) == GLP_WRITE);
        CHECK(ioctl(t.slave, FIONREAD, &waiting) == 0 && bells < 100000);
    } while (waiting == 0);

    type(&t, "!\r");
    CHECK(tcflow(t.slave, TCOON) == 0);
    const char *line = NULL;
    while (!line || bells > 0) {
        line = line ? line : gl_get_line(t.gl, "$ ", NULL, -1);
        for (ssize_t got = read(t.master, keys, 1000); got > 0; got--)
            bells -= keys[got - 1] == '\007';
    }
    CHECK_TEXT(line, "kept!\n");
    close_terminal(&t);
}

/* Fills the terminal's output buffer, as a reader that has stopped reading does. */
static void fill_output(Terminal *stalled)
{
    static char filler[4096];
    struct pollfd room = {stalled->slave, POLLOUT, 0};
    int unread = 0;
    memset(filler, '.', sizeof filler);
    /* The kernel makes more room as it moves bytes to the reader's queue, until that is full too. */
    do {
        while (write(stalled->slave, filler, sizeof filler) > 0 || write(stalled->slave, filler, 1) > 0) {}
        CHECK(errno == EAGAIN && ioctl(stalled->master, FIONREAD, &unread) == 0);
    } while (unread < 4095 || poll(&room, 1, 0) > 0);
}

static void serve_200_terminals(int is_full)
{
    enum { MANY = 200, STALLED = 17 };
    static Terminal terminals[MANY];
    struct pollfd waits[MANY];
    char text[40];
    for (int i = 0; i < MANY; i++) {
        start(&terminals[i]);
        if (i == STALLED && is_full)
            fill_output(&terminals[i]);
        else if (i == STALLED)
            CHECK(tcflow(terminals[i].slave, TCOOFF) == 0);
        sprintf(text, "%d\001line \r", i);
        type(&terminals[i], text);
        waits[i].fd = terminals[i].slave;
    }
    for (int done = 0; done < MANY;) {
        for (int i = 0; i < MANY; i++)
            waits[i].events = gl_pending_io(terminals[i].gl) == GLP_READ ? POLLIN : POLLOUT;
        CHECK(poll(waits, MANY, PATIENCE_MS) > 0);
        for (int i = 0; i < MANY; i++) {
            const char *line = waits[i].revents ? gl_get_line(terminals[i].gl, "$ ", NULL, -1) : NULL;
            if (!line)
                continue;
            sprintf(text, "line %d\n", i);
            CHECK_TEXT(line, text);
            CHECK((i == STALLED) == (done == MANY - 1));
            waits[i].fd = -1;
            if (++done == MANY - 1) {
                CHECK(gl_pending_io(terminals[STALLED].gl) == GLP_WRITE && tcflow(terminals[STALLED].slave, TCOON) == 0);
                drain(&terminals[STALLED]);
            }
        }
    }
    expect_output(&terminals[STALLED], "line 17");
    for (int i = 0; i < MANY; i++)
        close_terminal(&terminals[i]);
}

static void one_loop_serves_199_terminals_while_one_is_stopped(void)
{
    serve_200_terminals(0);
}

static void one_loop_serves_199_terminals_while_one_is_full(void)
{
    serve_200_terminals(1);
}

static void just_exit(void)
{
}

static void exit_while_raw(void)
{
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
    CHECK(in_child(just_exit) == 0 && is_raw(&t));
}

static void exit_restores_the_terminal_but_not_a_childs(void)
{
    open_terminal(&t);
    CHECK(in_child(exit_while_raw) == 0 && is_restored(&t));
    close_terminal(&t);
}

static void flags_that_were_set_stay_set(void)
{
    open_terminal(&t);
    CHECK(fcntl(t.slave, F_SETFL, O_NONBLOCK) == 0 && gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
    CHECK(gl_normal_io(t.gl) == 0 && (fcntl(t.slave, F_GETFL) & O_NONBLOCK));
    close_terminal(&t);
}

static void handle(int signo)
{
    gl_handle_signal(signo, t.gl, 1);
}

static void terminate_through_the_handler(void)
{
    CHECK(gl_tty_signals(handle, handle, SIG_DFL, SIG_IGN) == 0);
    CHECK(signal(SIGTSTP, SIG_DFL) == handle && signal(SIGCONT, SIG_DFL) == SIG_DFL && signal(SIGWINCH, SIG_DFL) == SIG_IGN);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
    raise(SIGHUP);
}

static void a_handled_signal_ends_the_process_tidily(void)
{
    open_terminal(&t);
    int status = in_child(terminate_through_the_handler);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGHUP && is_restored(&t));
    close_terminal(&t);
}

static volatile sig_atomic_t caught;
static sigjmp_buf out_of_the_wait;

static void note(int signo)
{
    caught = signo;
}

static GL_TIMEOUT_FN(signal_or_poll)
{
    (void)gl;
    if (data)
        raise(SIGUSR1);
    return GLTO_CONTINUE;
}

static void a_timeout_polls_and_a_signal_is_passed_on(void)
{
    start(&t);
    signal(SIGUSR1, note);
    CHECK(gl_inactivity_timeout(t.gl, signal_or_poll, NULL, 0, 1000000) == 0);
    CHECK(!enter(&t, "ab") && gl_return_status(t.gl) == GLR_BLOCKED);
    CHECK(gl_inactivity_timeout(t.gl, signal_or_poll, &t, 0, 1000000) == 0);
    CHECK(!enter(&t, "c") && gl_return_status(t.gl) == GLR_SIGNAL && gl_last_signal(t.gl) == SIGUSR1 && caught == SIGUSR1);
    CHECK_TEXT(enter(&t, "\r"), "abc\n");
    close_terminal(&t);
}

static void note_and_jump(int signo)
{
    caught = signo;
    siglongjmp(out_of_the_wait, 1);
}

/* The race-free wait from libtecla's manual, with a resize that arrives just before it. */
static void the_sigsetjmp_recipe_works(void)
{
    sigset_t trapped, before;
    start(&t);
    CHECK(!feed("0123456789") && gl_tty_signals(handle, handle, handle, handle) == 0);
    CHECK(gl_list_signals(t.gl, &trapped) == 0 && sigprocmask(SIG_BLOCK, &trapped, &before) == 0);
    CHECK(gl_pending_io(t.gl) == GLP_READ);
    CHECK(ioctl(t.slave, TIOCSWINSZ, &(struct winsize){24, 40, 0, 0}) == 0 && raise(SIGWINCH) == 0);
    if (sigsetjmp(out_of_the_wait, 1) == 0) {
        gl_tty_signals(note_and_jump, note_and_jump, note_and_jump, note_and_jump);
        caught = -1;
        sigprocmask(SIG_UNBLOCK, &trapped, NULL);
        wait_for(t.slave, POLLIN);
    }
    gl_tty_signals(handle, handle, handle, handle);
    CHECK(caught == SIGWINCH && raise(caught) == 0 && sigprocmask(SIG_SETMASK, &before, NULL) == 0);
    CHECK(gl_pending_io(t.gl) == GLP_WRITE);
    expect_output(&t, "0123456789"), drain(&t);
    CHECK(!serve(&t));
    expect_output(&t, "$ 0123456789");
    CHECK_TEXT(feed("\r"), "0123456789\n");
    close_terminal(&t);
}

static volatile sig_atomic_t handled, refused;

static void use_the_terminal(int signo)
{
    (void)signo;
    refused |= gl_normal_io(t.gl) || !is_restored(&t) || gl_raw_io(t.gl) || !is_raw(&t);
    handled++;
}

/* Each signal arrives at a chance moment in one of the calls that only look at the object. */
static void a_handler_may_call_in_during_any_call(void)
{
    GlHistoryRange range;
    start(&t);
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = use_the_terminal}, NULL) == 0);
    for (int round = 0; round < 500; round++) {
        CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 20 + round % 50}}, NULL) == 0);
        while (handled == round) {
            gl_pending_io(t.gl), gl_range_of_history(t.gl, &range), gl_error_message(t.gl, NULL, 0);
            CHECK(gl_return_status(t.gl) == GLR_BLOCKED && gl_last_signal(t.gl) == -1);
        }
        drain(&t);
    }
    CHECK(!refused);
    CHECK_TEXT(feed("line\r"), "line\n");
    close_terminal(&t);
}

RUN(OURS(a_handler_may_call_in_during_any_call),
    BOTH(a_line_is_edited_over_many_calls), OURS(a_question_replaces_the_line), OURS(how_keys_are_split_makes_no_difference),
    OURS(stopped_output_blocks_nothing_and_loses_nothing),
    OURS(one_loop_serves_199_terminals_while_one_is_stopped), OURS(one_loop_serves_199_terminals_while_one_is_full),
    OURS(exit_restores_the_terminal_but_not_a_childs), OURS(flags_that_were_set_stay_set),
    BOTH(a_handled_signal_ends_the_process_tidily), OURS(a_timeout_polls_and_a_signal_is_passed_on),
    BOTH(the_sigsetjmp_recipe_works))

/* gl_interrupt, and gl_print_above from other threads. */
#include "threads.h"
#include <dirent.h>

static void check_interrupted(const char *line)
{
    CHECK(!line && errno == EINTR && gl_return_status(t.gl) == GLR_INTERRUPTED);
}

static void *be_interrupted(void *blocked)
{
    CHECK(pthread_sigmask(SIG_BLOCK, blocked, NULL) == 0);
    check_interrupted(read_once(NULL));
    return NULL;
}

static void interrupt_after(const char *keys, const char *shown, sigset_t *blocked)
{
    drain(&t);
    pthread_t reader = start(be_interrupted, blocked);
    expect_output(&t, "$ "), type(&t, keys), expect_output(&t, shown);
    CHECK(gl_interrupt(t.gl) == 0);
    join(reader);
    CHECK(is_restored(&t) && has_own_signals());
    expect_output(&t, "\r\n");
}

static void the_next_read_goes_on_with_the_line(void)
{
    open_terminal(&t);
    interrupt_after("ac\002", "ac\b", NULL);
    type(&t, "b\n");
    CHECK_TEXT(gl_get_line(t.gl, "new> ", "ignored", -1), "abc\n");
    expect_output(&t, "new> abc\r\n");

    interrupt_after("dropped", "dropped", NULL), gl_abandon_line(t.gl);
    CHECK_TEXT(enter(&t, "new\n"), "new\n");
    expect_output(&t, "new\r\n");

    interrupt_after("ac\002", "ac\b", NULL), type(&t, "nb\n");
    CHECK(gl_query_char(t.gl, "quit? ", 'y') == 'n');
    CHECK_TEXT(read_once(NULL), "abc\n");
    expect_output(&t, "abc\r\n");

    interrupt_after("command", "command", NULL), gl_echo_mode(t.gl, 0);
    CHECK_TEXT(enter(&t, "password\n"), "password\n");
    close_terminal(&t);
}

static void a_thread_that_blocks_every_signal_is_woken(void)
{
    sigset_t all;
    sigfillset(&all), open_terminal(&t);
    interrupt_after("first", "first", &all), interrupt_after(" second", "second", &all);
    CHECK_TEXT(enter(&t, "\n"), "first second\n");
    close_terminal(&t);
}

static void with_no_read_in_progress_the_next_is_interrupted_once(void)
{
    open_terminal(&t), type(&t, "ahead\n");
    CHECK(gl_interrupt(t.gl) == 0 && gl_interrupt(t.gl) == 0);
    check_interrupted(read_once(NULL));
    CHECK(gl_interrupt(t.gl) == 0 && gl_read_char(t.gl) == EOF && gl_return_status(t.gl) == GLR_INTERRUPTED);
    CHECK_TEXT(gl_get_line(t.gl, "$ ", "start ", -1), "start ahead\n");
    close_terminal(&t);
}

static void a_pipe_keeps_its_half_line(void)
{
    open_pipe(), type(&t, "one\ntwo\nhalf");
    CHECK_TEXT(read_once(NULL), "one\n");
    CHECK(gl_interrupt(t.gl) == 0);
    check_interrupted(read_once(NULL));
    CHECK_TEXT(read_once(NULL), "two\n");
    pthread_t reader = start(be_interrupted, NULL);
    wait_until_pipe_is_read(), gl_interrupt(t.gl), join(reader);
    CHECK_TEXT(enter(&t, "!\n"), "half!\n");
    close_terminal(&t);
}

static void on_signal(int signo)
{
    (void)signo;
    gl_interrupt(t.gl);
}

static void a_signal_handler_may_interrupt(void)
{
    const int trapped_or_not[] = {SIGUSR1, SIGCHLD};
    open_terminal(&t);
    for (size_t i = 0; i < COUNT(trapped_or_not); i++) {
        drain(&t), signal(trapped_or_not[i], on_signal);
        pthread_t reader = start(be_interrupted, NULL);
        expect_output(&t, "$ ");
        CHECK(pthread_kill(reader, trapped_or_not[i]) == 0);
        join(reader), expect_output(&t, "\r\n");
        CHECK(is_restored(&t));
    }
    close_terminal(&t);
}

static GL_ACTION_FN(ask_for_a_key)
{
    (void)data, (void)count, (void)curpos, (void)line;
    CHECK(gl_interrupt(gl) == 0 && gl_read_char(gl) == EOF && gl_return_status(gl) == GLR_INTERRUPTED);
    return GLA_CONTINUE;
}

static void a_read_in_a_callback_does_not_use_the_interrupt_up(void)
{
    open_terminal(&t), gl_register_action(t.gl, NULL, ask_for_a_key, "ask", "^G");
    check_interrupted(enter(&t, "a\007b\n"));
    CHECK_TEXT(read_once(NULL), "ab\n");
    close_terminal(&t);
}

static void *print_news(void *unused)
{
    (void)unused;
    CHECK(gl_print_above(t.gl, "news") == 0);
    return NULL;
}

static void both_work_in_server_mode(void)
{
    open_terminal(&t), gl_io_mode(t.gl, GL_SERVER_MODE), type(&t, "half"), wait_for(t.slave, POLLIN);
    CHECK(!serve(&t));
    join(start(print_news, NULL)), expect_output(&t, "news\r\n\r$ half");
    CHECK(gl_pending_io(t.gl) == GLP_READ && gl_interrupt(t.gl) == 0 && gl_pending_io(t.gl) == GLP_WRITE);
    check_interrupted(read_once(NULL));
    CHECK(is_restored(&t) && !serve(&t) && is_raw(&t));
    type(&t, "!\n"), wait_for(t.slave, POLLIN);
    CHECK_TEXT(serve(&t), "half!\n");
    close_terminal(&t);
}

static void a_stopped_terminal_holds_up_the_printer_alone(void)
{
    open_terminal(&t);
    pthread_t reader = start(be_interrupted, NULL);
    expect_output(&t, "$ ");
    CHECK(tcflow(t.slave, TCOOFF) == 0);
    pthread_t printer = start(print_news, NULL);
    sched_yield(), gl_interrupt(t.gl), join(reader);
    CHECK(is_restored(&t) && tcflow(t.slave, TCOON) == 0);
    join(printer), expect_output(&t, "news\r\n");
    close_terminal(&t);
}

static int entries(const char *name)
{
    DIR *directory = opendir(name);
    int count = 0;
    while (readdir(directory))
        count++;
    closedir(directory);
    return count;
}

static GL_TIMEOUT_FN(count_resources)
{
    (void)gl;
    CHECK(entries("/proc/self/fd") + entries("/proc/self/task") == *(int *)data);
    return GLTO_ABORT;
}

static void there_is_no_extra_thread_or_descriptor(void)
{
    open_terminal(&t);
    int before = entries("/proc/self/fd") + entries("/proc/self/task");
    gl_inactivity_timeout(t.gl, count_resources, &before, 0, 1000);
    CHECK(!read_once(NULL) && gl_return_status(t.gl) == GLR_TIMEOUT);
    close_terminal(&t);
}

enum { PRINTERS = 3, MESSAGES = 300, ROUNDS = 1000 };

static int interrupts_seen[2];

static void *print_in_order(void *number)
{
    char message[40];
    for (int i = 0; i < MESSAGES; i++) {
        sprintf(message, "<%ld %d\nend>", (long)number, i);
        CHECK(gl_print_above(t.gl, message) == 0);
    }
    return NULL;
}

/* Checks that each message comes once, whole and in order, until the output ends in "!". */
static void *check_messages(void *unused)
{
    int next[PRINTERS] = {0}, printer, number;
    char message[40], expected[40], byte = 0;
    size_t length = 0;
    (void)unused;
    while (byte != '!') {
        if (read(t.master, &byte, 1) != 1) {
            wait_for(t.master, POLLIN);
        } else if (length > 0 || byte == '<') {
            CHECK(length < sizeof message - 1);
            message[length++] = byte;
            if (byte != '>')
                continue;
            message[length] = '\0', length = 0;
            CHECK(sscanf(message, "<%d %d", &printer, &number) == 2 && printer < PRINTERS);
            sprintf(expected, "<%d %d\r\nend>", printer, next[printer]++);
            CHECK_TEXT(message, expected);
        }
    }
    for (printer = 0; printer < PRINTERS; printer++)
        CHECK(next[printer] == MESSAGES);
    return NULL;
}

static void *read_through_interrupts(void *unused)
{
    for (int count = 0; count <= ROUNDS;) {
        const char *line = read_once(unused);
        if (line) {
            check_keys(line, &count);
        } else {
            check_interrupted(line);
            CHECK(is_restored(&t) && write(interrupts_seen[1], "", 1) == 1);
        }
    }
    return NULL;
}

static void a_thousand_interrupts_race_with_typing_and_printing(void)
{
    pthread_t printers[PRINTERS];
    unsigned seed = 1;
    char seen;
    open_terminal(&t);
    CHECK(pipe(interrupts_seen) == 0);
    pthread_t reader = start(read_through_interrupts, NULL), checker = start(check_messages, NULL);
    for (long i = 0; i < PRINTERS; i++)
        printers[i] = start(print_in_order, (void *)i);
    for (int round = 0; round < ROUNDS + 10; round++) {
        type(&t, (char[]){key_number(round), '\0'}), dawdle(&seed);
        if (round < ROUNDS)
            CHECK(gl_interrupt(t.gl) == 0 && read(interrupts_seen[0], &seen, 1) == 1);
    }
    for (int i = 0; i < PRINTERS; i++)
        join(printers[i]);
    join(reader), gl_print_above(t.gl, "!"), join(checker);
    close_terminal(&t);
}

RUN(OURS(the_next_read_goes_on_with_the_line), OURS(a_thread_that_blocks_every_signal_is_woken),
    OURS(with_no_read_in_progress_the_next_is_interrupted_once), OURS(a_pipe_keeps_its_half_line),
    OURS(a_signal_handler_may_interrupt), OURS(a_read_in_a_callback_does_not_use_the_interrupt_up),
    OURS(both_work_in_server_mode), OURS(a_stopped_terminal_holds_up_the_printer_alone),
    OURS(there_is_no_extra_thread_or_descriptor), OURS(a_thousand_interrupts_race_with_typing_and_printing))

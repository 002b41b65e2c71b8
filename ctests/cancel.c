/* Threads that are cancelled, that exit from a callback, or that have a small stack. */
#include "threads.h"

static void cancel(pthread_t thread)
{
    CHECK(pthread_cancel(thread) == 0 && join(thread) == PTHREAD_CANCELED);
}

static void *read_asynchronously(void *unused)
{
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    return read_once(unused);
}

static void a_thread_waiting_on_a_terminal_can_be_cancelled(void)
{
    void *(*const readers[])(void *) = {read_once, read_asynchronously};
    open_terminal(&t);
    for (size_t i = 0; i < COUNT(readers); i++) {
        pthread_t reader = start(readers[i], NULL);
        expect_output(&t, "$ "), type(&t, "half"), expect_output(&t, "half");
        cancel(reader);
        CHECK(is_restored(&t) && has_own_signals());
        CHECK_TEXT(enter(&t, " and half\n"), "half and half\n");
        expect_output(&t, "and half\r\n"), drain(&t);
    }
    pthread_t reader = start(read_once, NULL);
    expect_output(&t, "$ ");
    cancel(reader);
    close_terminal(&t);
}

static void a_thread_waiting_on_a_pipe_can_be_cancelled(void)
{
    open_pipe(), type(&t, "half");
    pthread_t reader = start(read_once, NULL);
    wait_until_pipe_is_read();
    cancel(reader);
    CHECK(has_own_signals() && ftrylockfile(t.in) == 0);
    funlockfile(t.in);
    CHECK_TEXT(enter(&t, " and half\n"), "half and half\n");
    close_terminal(&t);
}

static void *read_for_ever(void *unused)
{
    while (read_once(unused)) {}
    return NULL;
}

static void a_thread_that_never_has_to_wait_can_be_cancelled(void)
{
    open_pipe(), fclose(t.in);
    CHECK((t.in = fopen("/dev/zero", "r")) && gl_change_terminal(t.gl, t.in, t.out, NULL) == 0);
    cancel(start(read_for_ever, NULL));
    close_terminal(&t);
}

static void *read_uncancellably(void *unused)
{
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    return read_once(unused);
}

static void a_thread_that_refuses_cancels_reads_on(void)
{
    open_terminal(&t);
    pthread_t reader = start(read_uncancellably, NULL);
    expect_output(&t, "$ ");
    CHECK(pthread_cancel(reader) == 0);
    type(&t, "line\n");
    CHECK_TEXT(join(reader), "line\n");
    close_terminal(&t);
}

static int has_finished;

static void *work_with_a_cancel_pending(void *out)
{
    CHECK(pthread_cancel(pthread_self()) == 0);
    GetLine *gl = new_GetLine(100, 1000);
    WordCompletion *cpl = new_WordCompletion();
    ExpandFile *expander = new_ExpandFile();
    PathCache *cache = new_PathCache();
    CHECK(gl_change_terminal(gl, t.in, t.out, "xterm") == 0 && gl_configure_getline(gl, "bad", "file", NULL) == 0);
    CHECK(gl_append_history(gl, "kept") == 0 && gl_save_history(gl, "file", "#", -1) == 0);
    CHECK(gl_load_history(gl, "file", "#") == 0 && gl_show_history(gl, out, "%T %H\n", 1, -1) == 0);
    CHECK(gl_io_mode(gl, GL_SERVER_MODE) == 0 && gl_print_above(gl, "text") == 0 && gl_erase_terminal(gl) == 0);
    CHECK(gl_display_text(gl, 0, NULL, NULL, ' ', 80, 0, "text\n") == 0 && gl_set_term_size(gl, 70, 20) == 0);
    CHECK(gl_echo_signal_char(gl, SIGINT) == 0 && gl_normal_io(gl) == 0 && gl_raw_io(gl) == 0 && gl_interrupt(gl) == 0);
    gl_handle_signal(SIGCONT, gl, 1);
    CHECK(cpl_list_completions(cpl_complete_word(cpl, "f", 1, NULL, cpl_file_completions), out, 80) == 0);
    CHECK(ef_list_expansions(ef_expand_file(expander, "f*", -1), out, 80) == 0 && ef_expand_file(expander, "~root", -1));
    CHECK(pca_scan_path(cache, "/bin") == 0 && pca_lookup_file(cache, "sh", -1, 0) && cpl_check_exe(NULL, "/bin/sh"));
    del_PathCache(cache), del_ExpandFile(expander), del_WordCompletion(cpl), del_GetLine(gl);
    has_finished = 1;
    pthread_testcancel();
    return NULL;
}

static void a_pending_cancel_waits_for_every_call_that_is_not_a_read(void)
{
    FILE *out = fopen("/dev/null", "w");
    open_terminal(&t), setvbuf(out, NULL, _IONBF, 0), write_file("file", "");
    CHECK(join(start(work_with_a_cancel_pending, out)) == PTHREAD_CANCELED && has_finished && is_restored(&t));
    CHECK_HAS(read_file("file"), " 0\nkept\n");
    fclose(out), close_terminal(&t);
}

static GL_ACTION_FN(end_thread)
{
    (void)gl, (void)count, (void)curpos, (void)line;
    if (data)
        pthread_exit(data);
    pthread_cancel(pthread_self()), pthread_testcancel();
    return GLA_CONTINUE;
}

static void exit_thread(int signo)
{
    (void)signo;
    pthread_exit(&t);
}

static void a_callback_or_a_handler_may_end_its_thread(void)
{
    open_terminal(&t);
    gl_register_action(t.gl, &t, end_thread, "exit", "^G"), gl_register_action(t.gl, NULL, end_thread, "cancel", "^O");
    type(&t, "a\007b\017c\n");
    CHECK(join(start(read_once, NULL)) == &t && is_restored(&t) && has_own_signals());
    CHECK(join(start(read_once, NULL)) == PTHREAD_CANCELED && is_restored(&t) && has_own_signals());
    CHECK_TEXT(read_once(NULL), "abc\n");

    expect_output(&t, "abc\r\n"), drain(&t), signal(SIGUSR1, exit_thread);
    CHECK(gl_trap_signal(t.gl, SIGUSR1, 0, GLS_CONTINUE, 0) == 0);
    pthread_t reader = start(read_once, NULL);
    expect_output(&t, "$ ");
    CHECK(pthread_kill(reader, SIGUSR1) == 0 && join(reader) == &t && is_restored(&t) && has_own_signals());
    close_terminal(&t);
}

static void delete_editor(void *unused)
{
    (void)unused;
    t.gl = del_GetLine(t.gl);
}

static void *read_and_clean_up(void *unused)
{
    pthread_cleanup_push(delete_editor, NULL);
    read_once(unused);
    pthread_cleanup_pop(0);
    return NULL;
}

static void a_cleanup_handler_may_delete_the_editor(void)
{
    open_terminal(&t);
    pthread_t reader = start(read_and_clean_up, NULL);
    expect_output(&t, "$ ");
    cancel(reader);
    CHECK(!t.gl && is_restored(&t) && has_own_signals());
    close_terminal(&t);
}

static void *check_lines(void *count)
{
    for (;;)
        check_keys(read_once(NULL), count);
    return NULL;
}

static unsigned first_seed;

static void a_hundred_cancels(void)
{
    unsigned seed = first_seed;
    int count = 0;
    open_terminal(&t);
    for (int round = 0; round < 100; round++) {
        pthread_t reader = start(check_lines, &count);
        dawdle(&seed), type(&t, (char[]){key_number(round), '\0'}), dawdle(&seed);
        cancel(reader);
        CHECK(is_restored(&t) && has_own_signals());
        drain(&t);
    }
    while (count < 100)
        check_keys(read_once(NULL), &count), drain(&t);
    close_terminal(&t);
}

/* In ten processes, because a race checker slows down with every thread that has ever run. */
static void a_thousand_cancels_lose_no_key(void)
{
    for (first_seed = 1; first_seed <= 10; first_seed++)
        CHECK(in_child(a_hundred_cancels) == 0);
}

static void *edit_complete_and_save(void *unused)
{
    GetLine *gl = new_GetLine(200, 4000);
    (void)unused;
    CHECK(gl && gl_change_terminal(gl, t.in, t.out, "xterm") == 0 && gl_load_history(gl, "~/old", "#") == 0);
    CHECK_TEXT(gl_get_line(gl, "$ ", NULL, -1), "old 日本 alpha alpine alpha \n");
    CHECK(gl_print_above(gl, "text") == 0 && gl_save_history(gl, "new", "#", -1) == 0);
    CHECK(gl_display_text(gl, 4, NULL, "|", ' ', 80, 0, "text\n") == 0);
    return del_GetLine(gl);
}

static void a_small_stack_is_enough(void)
{
    pthread_attr_t attributes;
    pthread_t thread;
#ifdef UNOPTIMISED
    puts("NOT RUN, as the library is not optimised: a stack of 16 KiB");
    return;
#endif
    open_terminal(&t), write_file("alpha", ""), write_file("alpine", ""), write_file("old", "# 20200101000000 0\nold\n");
    write_file(".teclarc", "set suggestions on\nset completion-menu on\nset match-brackets on\nbind ^O yank\nbnid\n");
    CHECK(pthread_attr_init(&attributes) == 0);
    if (pthread_attr_setstacksize(&attributes, 16 << 10) != 0) {
        printf("NOT RUN, as this system has no stacks so small: a stack of 16 KiB\n");
    } else {
        CHECK(pthread_create(&thread, &attributes, edit_complete_and_save, NULL) == 0);
        expect_output(&t, "$ ");
        CHECK(pthread_kill(thread, SIGWINCH) == 0);
        type(&t, "\022ol\005 日本 al*\030*\030hal\004\t\007ph\t\n");
        CHECK(join(thread) == NULL);
        CHECK_HAS(read_file("new"), "alpine alpha \n");
    }
    pthread_attr_destroy(&attributes), close_terminal(&t);
}

RUN(OURS(a_thread_waiting_on_a_terminal_can_be_cancelled), OURS(a_thread_waiting_on_a_pipe_can_be_cancelled),
    OURS(a_thread_that_never_has_to_wait_can_be_cancelled), OURS(a_thread_that_refuses_cancels_reads_on),
    OURS(a_pending_cancel_waits_for_every_call_that_is_not_a_read), OURS(a_callback_or_a_handler_may_end_its_thread),
    OURS(a_cleanup_handler_may_delete_the_editor), OURS(a_thousand_cancels_lose_no_key), OURS(a_small_stack_is_enough))

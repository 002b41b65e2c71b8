/* C++ exceptions from every kind of callback. */
#include "threads.h"

struct Thrown {};

#define THROWS(statement) \
    do { try { statement; CHECK(!"it threw"); } catch (const Thrown &) {} } while (0)

/* Stands for a callback of any type. */
template <typename Result, typename... Arguments> static Result thrower(Arguments...)
{
    throw Thrown();
}

/* Types `keys`, on which a callback throws, and then `rest`. */
static void check_read(const char *keys, const char *rest, const char *line)
{
    int state;
    THROWS(enter(&t, keys));
    CHECK(is_restored(&t) && has_own_signals() && !blocks(SIGINT) && !blocks(SIGRTMIN));
    CHECK(pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, &state) == 0 && state == PTHREAD_CANCEL_ENABLE);
    gl_inactivity_timeout(t.gl, NULL, NULL, 0, 0), gl_watch_fd(t.gl, t.slave, GLFD_WRITE, NULL, NULL);
    gl_highlight_callback(t.gl, NULL, NULL), gl_hint_callback(t.gl, NULL, NULL), gl_multiline_callback(t.gl, NULL, NULL);
    type(&t, rest);
    const char *got;
    while (!(got = gl_get_line(t.gl, "$ ", NULL, -1)))
        CHECK(gl_return_status(t.gl) == GLR_BLOCKED);
    CHECK_TEXT(got, line);
    drain(&t);
}

static void callbacks_of_a_read_may_throw()
{
    CplFileConf *files = new_CplFileConf();
    open_terminal(&t), write_file("alpha", "");
    cfc_set_check_fn(files, thrower, NULL);
    gl_customize_completion(t.gl, NULL, thrower), check_read("ab\t", "c\n", "abc\n");
    gl_customize_completion(t.gl, files, cpl_file_completions), check_read("al\t", "\n", "al\n");
    gl_completion_action(t.gl, NULL, thrower, 1, "list", "^O"), check_read("ab\017", "\n", "ab\n");
    gl_register_action(t.gl, NULL, thrower, "throw", "^G"), check_read("ab\002\007", "X\n", "aXb\n");
    gl_inactivity_timeout(t.gl, thrower, NULL, 0, 0), check_read("", "a\n", "a\n");
    gl_watch_fd(t.gl, t.slave, GLFD_WRITE, thrower, NULL), check_read("", "a\n", "a\n");
    gl_highlight_callback(t.gl, NULL, thrower), check_read("", "a\n", "a\n");
    gl_hint_callback(t.gl, NULL, thrower), check_read("", "a\n", "a\n");
    gl_multiline_callback(t.gl, NULL, thrower), check_read("a\n", "b\n", "ab\n");
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    type(&t, "ab\007"), wait_for(t.slave, POLLIN), check_read("", "c\n", "abc\n");
    del_CplFileConf(files), close_terminal(&t);
}

static void a_line_that_was_entered_outlasts_its_highlighter()
{
    open_terminal(&t), gl_highlight_callback(t.gl, NULL, thrower), type(&t, "entered\n"), wait_for(t.slave, POLLIN);
    THROWS(read_once(NULL));
    CHECK_TEXT((char *)read_once(NULL), "entered\n");
    close_terminal(&t);
}

static GL_TIMEOUT_FN(raise_signal)
{
    (void)gl, (void)data;
    raise(SIGUSR1);
    return GLTO_CONTINUE;
}

static void a_signal_handler_that_throws_ends_the_line()
{
    open_terminal(&t), signal(SIGUSR1, thrower), gl_inactivity_timeout(t.gl, raise_signal, NULL, 0, 0);
    type(&t, "dropped\004"), wait_for(t.slave, POLLIN);
    check_read("", "new\n", "new\n");
    CHECK(!blocks(SIGUSR1));
    close_terminal(&t);
}

static void callbacks_without_an_editor_may_throw()
{
    WordCompletion *cpl = new_WordCompletion();
    PathCache *cache = new_PathCache();
    PcaPathConf *path = new_PcaPathConf(cache);
    write_file("alpha", ""), pca_scan_path(cache, "~"), pca_set_check_fn(cache, thrower, NULL);
    THROWS(cpl_complete_word(cpl, "al", 2, NULL, thrower));
    THROWS(cpl_complete_word(cpl, "al", 2, path, pca_path_completions));
    THROWS(cpl_complete_word(cpl, "./al", 4, path, pca_path_completions));
    THROWS(pca_lookup_file(cache, "alpha", -1, 0));
    pca_set_check_fn(cache, NULL, NULL);
    CHECK_TEXT(cpl_complete_word(cpl, "al", 2, path, pca_path_completions)->suffix, "pha");
    del_PcaPathConf(path), del_PathCache(cache), del_WordCompletion(cpl);
}

RUN(OURS(callbacks_of_a_read_may_throw), OURS(a_line_that_was_entered_outlasts_its_highlighter),
    OURS(a_signal_handler_that_throws_ends_the_line), OURS(callbacks_without_an_editor_may_throw))

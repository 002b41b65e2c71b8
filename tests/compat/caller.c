/* Calls one function of the library from one place, in the middle of the user's typing. It reports
 * on standard error as ctests/editor.c does, and one binary runs on either library.
 *
 * Usage: caller PLACE CALL, or with no arguments it lists the calls. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <fcntl.h>
#include <libtecla.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

static GetLine *gl;
static const char *place, *wanted;
static int cue, is_server, has_called;

static void set_up(void);

static void report_line(const char *kind, const char *line)
{
    dprintf(2, "%s %.*s\n", kind, line ? (int)strcspn(line, "\n") : 4, line ? line : "NULL");
}

static GL_ACTION_FN(ignore_key) { return (void)gl, (void)data, (void)count, (void)curpos, (void)line, GLA_CONTINUE; }
static GL_FD_EVENT_FN(ignore_descriptor) { return (void)gl, (void)data, (void)fd, (void)event, GLFD_CONTINUE; }
static GL_TIMEOUT_FN(ignore_timeout) { return (void)gl, (void)data, GLTO_CONTINUE; }
static CPL_MATCH_FN(no_matches) { return (void)cpl, (void)data, (void)line, (void)word_end, 0; }

static FILE *duplicate(int fd, const char *mode) { return fdopen(dup(fd), mode); }

static union {
    GlHistoryLine line;
    GlHistoryState state;
    GlHistoryRange range;
    GlHistorySize size;
    sigset_t signals;
} result;

/* What follows a slash tells two uses of a function apart. */
#define CALLS(X) \
    X("nothing", (void)0) \
    X("del_GetLine", (del_GetLine(gl), set_up())) \
    X("gl_abandon_line", gl_abandon_line(gl)) \
    X("gl_append_history", gl_append_history(gl, "appended")) \
    X("gl_automatic_history", gl_automatic_history(gl, 0)) \
    X("gl_bind_keyseq", gl_bind_keyseq(gl, GL_APP_KEY, "x", "beginning-of-line")) \
    X("gl_catch_blocked", gl_catch_blocked(gl)) \
    X("gl_change_terminal", gl_change_terminal(gl, stdin, stdout, NULL)) \
    X("gl_change_terminal/type", gl_change_terminal(gl, stdin, stdout, "vt100")) \
    X("gl_change_terminal/streams", gl_change_terminal(gl, duplicate(0, "r"), duplicate(1, "w"), "xterm")) \
    X("gl_change_terminal/back", (gl_change_terminal(gl, fopen("/dev/null", "r"), stdout, NULL), \
                                  gl_change_terminal(gl, stdin, stdout, "xterm"))) \
    X("gl_change_terminal/dumb", gl_change_terminal(gl, stdin, stdout, "dumb")) \
    X("gl_change_terminal/file", gl_change_terminal(gl, fopen("lines", "r"), stdout, NULL)) \
    X("gl_clear_history", gl_clear_history(gl, 1)) \
    X("gl_completion_action", gl_completion_action(gl, NULL, no_matches, 0, "none", "x")) \
    X("gl_configure_getline", gl_configure_getline(gl, "nobeep", NULL, NULL)) \
    X("gl_configure_getline/vi", gl_configure_getline(gl, "edit-mode vi", NULL, NULL)) \
    X("gl_configure_getline/none", gl_configure_getline(gl, "edit-mode none", NULL, NULL)) \
    X("gl_customize_completion", gl_customize_completion(gl, NULL, no_matches)) \
    X("gl_display_text", (gl_normal_io(gl), gl_display_text(gl, 2, NULL, NULL, ' ', 80, 0, "some text\n"))) \
    X("gl_echo_mode", gl_echo_mode(gl, 1)) \
    X("gl_echo_mode/off", gl_echo_mode(gl, 0)) \
    X("gl_echo_mode/back", (gl_echo_mode(gl, 0), gl_echo_mode(gl, 1))) \
    X("gl_erase_terminal", gl_erase_terminal(gl)) \
    X("gl_error_message", gl_error_message(gl, NULL, 0)) \
    X("gl_get_line", report_line("inner", gl_get_line(gl, "inner> ", NULL, -1))) \
    X("gl_group_history", gl_group_history(gl, 7)) \
    X("gl_handle_signal", gl_handle_signal(SIGWINCH, gl, 1)) \
    X("gl_ignore_signal", gl_ignore_signal(gl, SIGWINCH)) \
    X("gl_inactivity_timeout", gl_inactivity_timeout(gl, is_server ? NULL : ignore_timeout, NULL, 9, 0)) \
    X("gl_io_mode", gl_io_mode(gl, is_server ? GL_SERVER_MODE : GL_NORMAL_MODE)) \
    X("gl_io_mode/other", gl_io_mode(gl, (is_server = !is_server) ? GL_SERVER_MODE : GL_NORMAL_MODE)) \
    X("gl_io_mode/back", (gl_io_mode(gl, is_server ? GL_NORMAL_MODE : GL_SERVER_MODE), \
                          gl_io_mode(gl, is_server ? GL_SERVER_MODE : GL_NORMAL_MODE))) \
    X("gl_last_signal", gl_last_signal(gl)) \
    X("gl_limit_history", gl_limit_history(gl, 0)) \
    X("gl_list_signals", gl_list_signals(gl, &result.signals)) \
    X("gl_load_history", gl_load_history(gl, "missing", "#")) \
    X("gl_lookup_history", gl_lookup_history(gl, 0, &result.line)) \
    X("gl_normal_io", gl_normal_io(gl)) \
    X("gl_pending_io", gl_pending_io(gl)) \
    X("gl_prompt_style", gl_prompt_style(gl, GL_FORMAT_PROMPT)) \
    X("gl_query_char", dprintf(2, "answer %d\n", gl_query_char(gl, "sure? ", 'n'))) \
    X("gl_range_of_history", gl_range_of_history(gl, &result.range)) \
    X("gl_raw_io", gl_raw_io(gl)) \
    X("gl_raw_io/back", (gl_normal_io(gl), gl_raw_io(gl))) \
    X("gl_read_char", dprintf(2, "answer %d\n", gl_read_char(gl))) \
    X("gl_register_action", gl_register_action(gl, NULL, ignore_key, "ignore", "x")) \
    X("gl_replace_prompt", gl_replace_prompt(gl, "longer> ")) \
    X("gl_resize_history", gl_resize_history(gl, 0)) \
    X("gl_return_status", gl_return_status(gl)) \
    X("gl_save_history", gl_save_history(gl, "saved", "#", -1)) \
    X("gl_set_term_size", gl_set_term_size(gl, 60, 20)) \
    X("gl_show_history", (gl_normal_io(gl), gl_show_history(gl, stdout, "%H\n", 1, -1), fflush(stdout))) \
    X("gl_size_of_history", gl_size_of_history(gl, &result.size)) \
    X("gl_state_of_history", gl_state_of_history(gl, &result.state)) \
    X("gl_terminal_size", gl_terminal_size(gl, 80, 24)) \
    X("gl_toggle_history", gl_toggle_history(gl, 0)) \
    X("gl_trap_signal", gl_trap_signal(gl, SIGUSR1, 0, GLS_CONTINUE, 0)) \
    X("gl_watch_fd", gl_watch_fd(gl, cue, GLFD_URGENT, ignore_descriptor, NULL))

static void call(void)
{
    if (has_called++)
        return;
    dprintf(2, "calling\n");
#define MAKE(name, expression) if (strcmp(wanted, name) == 0) expression;
    CALLS(MAKE)
    dprintf(2, "called\n");
}

static int is_at(const char *name) { return strcmp(place, name) == 0; }

/* The harness writes to a FIFO once the screen shows the half-typed line. */
static void call_on_cue(void)
{
    if (read(cue, &(char){0}, 1) == 1)
        call();
}

static GL_ACTION_FN(act) { return call(), ignore_key(gl, data, count, curpos, line); }
static GL_FD_EVENT_FN(watch) { return call_on_cue(), ignore_descriptor(gl, data, fd, event); }
static GL_TIMEOUT_FN(time_out) { return call_on_cue(), ignore_timeout(gl, data); }

static CPL_MATCH_FN(complete)
{
    (void)data;
    call();
    return cpl_add_completion(cpl, line, 0, word_end, "llo", "", "");
}

static GL_ACTION_FN(snapshot)
{
    dprintf(1, "\033_snapshot\033\\");
    dprintf(2, "editing %s at %zu\n", line, curpos);
    return ignore_key(gl, data, count, curpos, line);
}

/* For highlighting, hints and the test of completeness, which only our library has. */
static void *look(GetLine *editor, void *data, const char *line)
{
    if (strchr(line, '!'))
        call();
    return (void)editor, data;
}

static void set_up(void)
{
    static const char *const extensions[] = {"gl_highlight_callback", "gl_hint_callback", "gl_multiline_callback"};
    gl = new_GetLine(100, 1000);
    gl_append_history(gl, "old");
    gl_register_action(gl, NULL, act, "act", "^G");
    gl_register_action(gl, NULL, snapshot, "snapshot", NULL);
    gl_bind_keyseq(gl, GL_USER_KEY, "^]", "snapshot");
    gl_customize_completion(gl, NULL, complete);
    if (is_at("descriptor"))
        gl_watch_fd(gl, cue, GLFD_READ, watch, NULL);
    if (is_at("timeout"))
        gl_inactivity_timeout(gl, time_out, NULL, 0, 1000000);
    for (size_t i = 0; i < 3; i++)
        if (is_at(extensions[i]))
            ((int (*)(GetLine *, void *, void *))dlsym(RTLD_DEFAULT, place))(gl, i == 2 ? "complete" : NULL, (void *)look);
    if (is_server)
        gl_io_mode(gl, GL_SERVER_MODE);
}

int main(int argc, char **argv)
{
#define LIST(name, expression) puts(name);
    if (argc != 3) {
        CALLS(LIST)
        return 0;
    }
    place = argv[1], wanted = argv[2];
    cue = open(".control", O_RDWR | O_NONBLOCK);
    is_server = is_at("server");
    set_up();
    for (;;) {
        const char *line = gl_get_line(gl, "$ ", NULL, -1);
        if (line) {
            report_line("line", line);
            if (is_at("between"))
                call();
        } else if (gl_return_status(gl) == GLR_BLOCKED) {
            struct pollfd waits[] = {{0, gl_pending_io(gl) == GLP_READ ? POLLIN : POLLOUT, 0}, {cue, POLLIN, 0}};
            poll(waits, 2, -1);
            call_on_cue();
        } else {
            dprintf(2, "status %d\n", gl_return_status(gl));
            return 1;
        }
    }
}

/* Signals during a read in normal mode. The inactivity callback sends them, so that they arrive
 * once the keys typed so far have been read. */
#include "check.h"
#include <dlfcn.h>
#include <setjmp.h>

static Terminal t;
static int to_send;
static const char *then_type;
static volatile sig_atomic_t handled, found_raw, found_blocked;
static sigjmp_buf recovery;

static void note(int signo)
{
    sigset_t mask;
    sigprocmask(SIG_BLOCK, NULL, &mask);
    handled = signo, found_raw = is_raw(&t), found_blocked = sigismember(&mask, SIGTERM);
    CHECK(write(t.slave, "<handler>", 9) == 9);
}

static GL_TIMEOUT_FN(when_idle)
{
    (void)gl, (void)data;
    if (to_send)
        raise(to_send);
    else
        type(&t, then_type);
    to_send = 0;
    return GLTO_CONTINUE;
}

static void start(void)
{
    open_terminal(&t);
    CHECK(gl_inactivity_timeout(t.gl, when_idle, NULL, 0, 1000000) == 0);
}

/* Types "ab", sends the signal, and types "c" and Enter if the read goes on. */
static const char *interrupted_by(int signo)
{
    drain(&t);
    handled = 0, to_send = signo, then_type = "c\n";
    return enter(&t, "ab");
}

static void the_default_table_holds(void)
{
    const int aborting[][2] = {{SIGHUP, ENOTTY}, {SIGINT, EINTR},  {SIGQUIT, EINTR}, {SIGABRT, EINTR},
                               {SIGPIPE, EPIPE}, {SIGTERM, EINTR},
#ifdef __linux__
                               {SIGPOLL, EINTR}
#endif
    };
    const int continuing[] = {SIGALRM, SIGUSR1, SIGUSR2, SIGVTALRM, SIGXCPU, SIGXFSZ, SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT, SIGWINCH,
#ifdef __linux__
                              SIGPWR
#endif
    };
    sigset_t listed;
    start();
    CHECK(gl_list_signals(t.gl, &listed) == 0 && !sigismember(&listed, SIGCHLD));
    for (size_t i = 0; i < COUNT(aborting); i++) {
        int signo = aborting[i][0];
        signal(signo, note);
        CHECK(!interrupted_by(signo) && errno == aborting[i][1] && gl_return_status(t.gl) == GLR_SIGNAL);
        CHECK(handled == signo && !found_raw && found_blocked == (signo == SIGTERM) && gl_last_signal(t.gl) == signo && is_restored(&t));
        CHECK(sigismember(&listed, signo) && signal(signo, SIG_DFL) == note);
    }
    for (size_t i = 0; i < COUNT(continuing); i++) {
        int signo = continuing[i];
        signal(signo, note);
        CHECK_TEXT(interrupted_by(signo), "abc\n");
        CHECK(handled == signo && sigismember(&listed, signo) && (!found_raw || signo == SIGCONT || signo == SIGWINCH));
    }
    close_terminal(&t);
}

static void trap_and_interrupt(unsigned flags)
{
    CHECK(gl_trap_signal(t.gl, SIGUSR1, flags, GLS_CONTINUE, 0) == 0);
    CHECK_TEXT(interrupted_by(SIGUSR1), "abc\n");
}

static void each_flag_has_its_effect(void)
{
    start();
    signal(SIGUSR1, note);
    trap_and_interrupt(0);
    CHECK(handled && found_raw && found_blocked);
    expect_output(&t, "ab<handler>c");
    trap_and_interrupt(GLS_RESTORE_SIG);
    CHECK(found_raw && !found_blocked);
    trap_and_interrupt(GLS_RESTORE_TTY);
    CHECK(!found_raw && found_blocked);
    trap_and_interrupt(GLS_REDRAW_LINE);
    expect_output(&t, "ab<handler>\r");
    trap_and_interrupt(GLS_RESTORE_LINE);
    expect_output(&t, "<handler>");
    CHECK(strstr(t.seen, "ab\r\n<handler>") || strstr(t.seen, "ab\n\r<handler>"));
    trap_and_interrupt(GLS_DONT_FORWARD);
    CHECK(!handled);
    close_terminal(&t);
}

static void each_action_has_its_effect(void)
{
    start();
    signal(SIGCHLD, note);
    CHECK(gl_trap_signal(t.gl, SIGCHLD, GLS_RESTORE_ENV, GLS_ABORT, EDOM) == 0);
    CHECK(!interrupted_by(SIGCHLD) && errno == EDOM && handled == SIGCHLD);
    CHECK(gl_trap_signal(t.gl, SIGCHLD, GLS_SUSPEND_INPUT, GLS_RETURN, ERANGE) == 0);
    const char *line = interrupted_by(SIGCHLD);
    CHECK(errno == ERANGE && gl_return_status(t.gl) == GLR_NEWLINE);
    CHECK_TEXT(line, "ab\n");
    close_terminal(&t);
}

static void an_ignored_signal_goes_straight_to_the_program(void)
{
    sigset_t listed;
    start();
    signal(SIGINT, note);
    CHECK(gl_ignore_signal(t.gl, SIGINT) == 0 && gl_list_signals(t.gl, &listed) == 0 && !sigismember(&listed, SIGINT));
    CHECK_TEXT(interrupted_by(SIGINT), "abc\n");
    CHECK(handled == SIGINT && found_raw && gl_last_signal(t.gl) == -1);
    close_terminal(&t);
}

static void blocked_signals_are_caught_only_on_request(void)
{
    sigset_t trapped, mask;
    start();
    signal(SIGINT, note);
    gl_list_signals(t.gl, &trapped);
    sigprocmask(SIG_BLOCK, &trapped, NULL);
    CHECK_TEXT(interrupted_by(SIGINT), "abc\n");
    CHECK(!handled);
    gl_catch_blocked(t.gl);
    CHECK(!enter(&t, "waiting\n") && gl_last_signal(t.gl) == SIGINT && handled == SIGINT);
    sigprocmask(SIG_BLOCK, NULL, &mask);
    CHECK(sigismember(&mask, SIGINT));
    CHECK_TEXT(enter(&t, ""), "waiting\n");
    close_terminal(&t);
}

#ifdef __APPLE__
static int signal_from_inside(void *cookie, const char *bytes, int size)
#else
static ssize_t signal_from_inside(void *cookie, const char *bytes, size_t size)
#endif
{
    (void)bytes;
    raise(SIGINT);
    *(int *)cookie = handled;
    return size;
}

static void other_functions_hold_signals_back_until_they_return(void)
{
    int handled_inside = -1;
#ifdef __APPLE__
    FILE *stream = fwopen(&handled_inside, signal_from_inside);
#else
    FILE *stream = fopencookie(&handled_inside, "w", (cookie_io_functions_t){.write = signal_from_inside});
#endif
    start();
    signal(SIGINT, note);
    setvbuf(stream, NULL, _IONBF, 0);
    CHECK(gl_append_history(t.gl, "line") == 0 && gl_show_history(t.gl, stream, "%H", 1, -1) == 0);
    CHECK(handled_inside == 0 && handled == SIGINT);
    fclose(stream);
    close_terminal(&t);
}

static void jump(int signo)
{
    siglongjmp(recovery, signo);
}

static void a_handler_may_jump_out_again_and_again(void)
{
    static int jumps;
    struct sigaction now;
    start();
    signal(SIGINT, jump);
    if (sigsetjmp(recovery, 1))
        CHECK(is_restored(&t) && sigaction(SIGTERM, NULL, &now) == 0 && now.sa_handler == SIG_DFL);
    if (jumps++ < 200) {
        interrupted_by(SIGINT);
        CHECK(!"the handler returned");
    }
    CHECK_TEXT(enter(&t, "after\n"), "after\n");
    close_terminal(&t);
}

/* Looked up by name, so that this program also loads with libtecla 1.6.3. */
/* Found by name, as the reference lacks it. */
#ifndef WRAPPED
#define gl_echo_signal_char ((__typeof__(gl_echo_signal_char) *)dlsym(RTLD_DEFAULT, "gl_echo_signal_char"))
#endif

static void clean_up_and_resume(int signo)
{
    CHECK(gl_echo_signal_char(t.gl, signo) == 0 && gl_normal_io(t.gl) == 0 && is_restored(&t));
    gl_abandon_line(t.gl);
    CHECK(gl_raw_io(t.gl) == 0 && is_raw(&t));
}

/* What a readline program does with rl_catch_signals off. */
static void a_program_may_do_its_own_handling(void)
{
    start();
    signal(SIGINT, clean_up_and_resume);
    gl_ignore_signal(t.gl, SIGINT);
    CHECK_TEXT(interrupted_by(SIGINT), "c\n");
    expect_output(&t, "^C\r\n\r$ c");
    CHECK(is_restored(&t));
    close_terminal(&t);
}

static void die_while_editing(void)
{
    gl_trap_signal(t.gl, SIGTERM, 0, GLS_CONTINUE, 0);
    interrupted_by(SIGTERM);
}

static void the_terminal_is_restored_whatever_the_flags(void)
{
    start();
    int status = in_child(die_while_editing);
    CHECK(WIFSIGNALED(status) && WTERMSIG(status) == SIGTERM && is_restored(&t));
    close_terminal(&t);
}

RUN(BOTH(the_default_table_holds), BOTH(each_flag_has_its_effect), OURS(each_action_has_its_effect),
    OURS(an_ignored_signal_goes_straight_to_the_program), OURS(blocked_signals_are_caught_only_on_request),
    BOTH(other_functions_hold_signals_back_until_they_return), OURS(a_handler_may_jump_out_again_and_again), OURS(a_program_may_do_its_own_handling),
    OURS(the_terminal_is_restored_whatever_the_flags))

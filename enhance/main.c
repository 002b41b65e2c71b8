/* enhance: line editing for any program. man/enhance.1 says what the user sees.
 *
 * While the child's terminal is in canonical mode we edit lines and send them whole. In any other
 * mode we only carry bytes. The editor has the real terminal only while a line is in progress. */
#define _XOPEN_SOURCE 700
#define _DEFAULT_SOURCE
#include "child.h"

#include <errno.h>
#include <libtecla.h>
#include <poll.h>
#include <string.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <unistd.h>

/* The longest line that a terminal in canonical mode passes on whole. */
#define LINE_BYTES 4000
#define PROMPT_BYTES 1024
/* How often to look at the child's settings, which change without notice. */
#define SETTINGS_PERIOD_NS 100000000

static Child child;
static GetLine *gl;
static struct termios original, childs;
static volatile sig_atomic_t arrived[NSIG];

/* The child's unfinished line of output. */
static char prompt[PROMPT_BYTES + 1];
static size_t prompt_length;
/* The editor has drawn the prompt and a line on our terminal. */
static int is_editing;
/* Input that the child's terminal has not taken yet. */
static char unsent[2 * LINE_BYTES + 2];
static size_t unsent_length;
/* What the child's terminal will echo of the last line, which the editor has already shown. */
static char echo[4 * LINE_BYTES + 2];
static size_t echo_start, echo_end;

static void note_signal(int signo)
{
    /* The editor raises SIGABRT for the quit key. */
    arrived[signo == SIGABRT ? SIGQUIT : signo] = 1;
}

static void show(const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(1, bytes, length);
        if (written < 0 && errno != EAGAIN && errno != EINTR)
            return;
        if (written < 0)
            poll(&(struct pollfd){1, POLLOUT, 0}, 1, -1);
        else
            bytes += written, length -= written;
    }
}

/* Between lines our terminal does nothing of its own: the child's does it all. */
static void make_transparent(void)
{
    struct termios transparent = original;
    cfmakeraw(&transparent);
    transparent.c_cflag = original.c_cflag;
    tcsetattr(0, TCSANOW, &transparent);
}

static void start_editing(void)
{
    is_editing = 1;
    /* The editor draws the prompt again, and with keep-output would go under it. */
    if (prompt_length > 0)
        show("\r", 1);
    gl_io_mode(gl, GL_SERVER_MODE);
}

static void stop_editing(void)
{
    is_editing = 0;
    gl_io_mode(gl, GL_NORMAL_MODE);
    make_transparent();
}

static void queue_input(const char *bytes, size_t length)
{
    if (length > sizeof unsent - unsent_length)
        length = sizeof unsent - unsent_length;
    memcpy(unsent + unsent_length, bytes, length);
    unsent_length += length;
}

static void send_queued_input(void)
{
    ssize_t sent = unsent_length ? write(child.master, unsent, unsent_length) : 0;
    if (sent > 0) {
        memmove(unsent, unsent + sent, unsent_length -= sent);
        memset(unsent + unsent_length, 0, sent);
    }
}

static void expect_echo(const char *bytes, size_t length)
{
    if (echo_start == echo_end || length > sizeof echo - echo_end)
        echo_start = echo_end = 0;
    memcpy(echo + echo_end, bytes, length);
    echo_end += length;
}

static void send_line(const char *line)
{
    int echoes = childs.c_lflag & ECHO;
    for (size_t length = strcspn(line, "\n"); length > 0; length--, line++) {
        int is_control = ((unsigned char)*line < ' ' && *line != '\t') || *line == 127;
        /* The line has been edited, so nothing in it may edit it again. */
        if (is_control && (childs.c_lflag & IEXTEN)) {
            queue_input((const char *)&childs.c_cc[VLNEXT], 1);
            if (echoes && (childs.c_lflag & ECHOCTL))
                expect_echo("^\b", 2);
        }
        queue_input(line, 1);
        if (echoes && is_control && (childs.c_lflag & ECHOCTL))
            expect_echo((char[]){'^', *line ^ 0x40}, 2);
        else if (echoes)
            expect_echo(line, 1);
    }
    queue_input("\n", 1);
    if (echoes) {
        expect_echo(childs.c_oflag & ONLCR ? "\r\n" : "\n", childs.c_oflag & ONLCR ? 2 : 1);
        prompt[prompt_length = 0] = '\0';
    }
}

/* Keeps the text of the unfinished line and its colours, and drops other escape sequences. */
static void track_prompt(const char *bytes, size_t length)
{
    static enum { TEXT, ESCAPED, IN_CSI, IN_STRING } state;
    static size_t sequence_start;
    for (; length > 0; length--, bytes++) {
        char byte = *bytes;
        if (byte == '\n' || byte == '\r' || prompt_length == PROMPT_BYTES) {
            prompt_length = 0, state = TEXT;
            continue;
        }
        if (state == TEXT && byte == '\033')
            sequence_start = prompt_length, state = ESCAPED;
        else if (state == ESCAPED && (byte == '[' || byte == ']'))
            state = byte == '[' ? IN_CSI : IN_STRING;
        else if (state == IN_STRING && byte == '\033')
            state = ESCAPED;
        else if (state == IN_CSI && byte == 'm')
            state = TEXT;
        else if ((state == ESCAPED && byte >= '0') || (state == IN_CSI && byte >= '@') || (state == IN_STRING && byte == '\a'))
            prompt_length = sequence_start, state = TEXT, byte = '\0';
        else if (state == TEXT && byte == '\b' && prompt_length > 0)
            prompt_length--;
        if ((unsigned char)byte >= ' ' || byte == '\t' || byte == '\033')
            prompt[prompt_length++] = byte;
    }
    prompt[prompt_length] = '\0';
}

/* Carries one batch of the child's output to our terminal, and says whether there was one. */
static int carry_output(void)
{
    char output[4096 + 1], *start = output;
    ssize_t length = read(child.master, output, sizeof output - 1);
    if (length <= 0)
        return 0;
    /* Output that was on its way when the line was sent comes before the echo. */
    if (echo_start < echo_end) {
        for (char *at = output; at < output + length; at++) {
            size_t shared = (size_t)(output + length - at) < echo_end - echo_start ? (size_t)(output + length - at) : echo_end - echo_start;
            if (memcmp(at, echo + echo_start, shared) == 0 && (at == output || shared == echo_end - echo_start)) {
                memmove(at, at + shared, output + length - at - shared);
                length -= shared, echo_start += shared;
                break;
            }
        }
    }
    if (is_editing) {
        /* Whole lines go above the one being edited, and the rest is its new prompt. */
        for (char *end; (end = memchr(start, '\n', output + length - start)); start = end + 1) {
            char row[PROMPT_BYTES + sizeof output + 1];
            snprintf(row, sizeof row, "%s%.*s", prompt, (int)(end + 1 - start), start);
            gl_print_above(gl, row);
            track_prompt("\n", 1);
        }
    } else {
        show(output, length);
    }
    track_prompt(start, output + length - start);
    return 1;
}

static void edit(void)
{
    gl_echo_mode(gl, (childs.c_lflag & ECHO) != 0);
    gl_replace_prompt(gl, prompt);
    const char *line = gl_get_line(gl, prompt, NULL, -1);
    GlReturnStatus status = gl_return_status(gl);
    if (status == GLR_BLOCKED || status == GLR_SIGNAL)
        return;
    if (line) {
        send_line(line);
    } else {
        queue_input((const char *)&childs.c_cc[VEOF], 1);
        prompt[prompt_length = 0] = '\0';
    }
    stop_editing();
}

static void suspend(void)
{
    int was_editing = is_editing;
    gl_normal_io(gl);
    tcsetattr(0, TCSADRAIN, &original);
    gl_handle_signal(SIGTSTP, NULL, 0);
    tcgetattr(0, &original);
    if (!was_editing)
        make_transparent();
    copy_window_size(&child);
    kill(child.pid, SIGCONT);
}

static const int forwarded[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2, SIGALRM};

static void pass_on_signals(void)
{
    for (size_t i = 0; i < sizeof forwarded / sizeof *forwarded; i++) {
        int signo = forwarded[i];
        if (!arrived[signo])
            continue;
        arrived[signo] = 0;
        if (is_editing && (signo == SIGINT || signo == SIGQUIT)) {
            gl_echo_signal_char(gl, signo);
            gl_abandon_line(gl);
            stop_editing();
            prompt[prompt_length = 0] = '\0';
        }
        signal_child(&child, signo);
    }
    if (arrived[SIGWINCH]) {
        arrived[SIGWINCH] = 0;
        copy_window_size(&child);
        gl_handle_signal(SIGWINCH, gl, 1);
    }
}

/* Waits for something to do, and says whether our terminal is ready. */
static int wait_for_work(const sigset_t *open_mask)
{
    const struct timespec period = {0, SETTINGS_PERIOD_NS};
    fd_set readable, writable;
    FD_ZERO(&readable);
    FD_ZERO(&writable);
    FD_SET(child.master, &readable);
    if (unsent_length > 0)
        FD_SET(child.master, &writable);
    else
        FD_SET(0, &readable);
    if (unsent_length == 0 && gl_pending_io(gl) == GLP_WRITE && (childs.c_lflag & ICANON))
        FD_SET(0, &writable);
    int ready = pselect(child.master + 1, &readable, &writable, NULL, is_editing ? &period : NULL, open_mask);
    /* pselect lets signals in only if nothing was ready. */
    sigset_t closed_mask;
    sigprocmask(SIG_SETMASK, open_mask, &closed_mask);
    sigprocmask(SIG_SETMASK, &closed_mask, NULL);
    return ready > 0 && (FD_ISSET(0, &readable) || FD_ISSET(0, &writable));
}

static int run(const sigset_t *open_mask)
{
    for (int status;;) {
        int terminal_is_ready = wait_for_work(open_mask);
        pass_on_signals();
        send_queued_input();
        tcgetattr(child.slave, &childs);
        int wants_lines = childs.c_lflag & ICANON;
        if (is_editing && !wants_lines) {
            /* What was typed so far is the child's after all. */
            const char *typed = gl_current_line(gl, NULL);
            queue_input(typed ? typed : "", typed ? strlen(typed) : 0);
            gl_abandon_line(gl);
            stop_editing();
        }
        int had_output = carry_output();
        if (waitpid(child.pid, &status, WNOHANG | WUNTRACED) == child.pid) {
            while (carry_output()) {}
            if (!WIFSTOPPED(status))
                return status;
            suspend();
        } else if (terminal_is_ready && !wants_lines) {
            char keys[LINE_BYTES];
            ssize_t length = read(0, keys, sizeof keys);
            if (length > 0)
                queue_input(keys, length);
            else if (length == 0 || errno == EIO)
                arrived[SIGHUP] = 1;
        } else if (terminal_is_ready || (is_editing && had_output)) {
            if (!is_editing)
                start_editing();
            edit();
        }
    }
}

int main(int argc, char **argv)
{
    struct sigaction action = {.sa_handler = note_signal};
    sigset_t open_mask;
    if (argc < 2 || strcmp(argv[1], "--help") == 0) {
        fputs("usage: enhance command [argument...]\n", argc < 2 ? stderr : stdout);
        return argc < 2 ? 2 : 0;
    }
    if (!isatty(1) || tcgetattr(0, &original) != 0)
        exec_command(argv + 1);
    if (!(gl = new_GetLine(LINE_BYTES, 1 << 20)) || start_child(&child, argv + 1, &original) != 0) {
        perror("enhance");
        return 126;
    }

    sigemptyset(&action.sa_mask);
    sigaddset(&action.sa_mask, SIGCHLD), sigaddset(&action.sa_mask, SIGWINCH), sigaddset(&action.sa_mask, SIGABRT);
    for (size_t i = 0; i < sizeof forwarded / sizeof *forwarded; i++)
        sigaddset(&action.sa_mask, forwarded[i]);
    sigprocmask(SIG_BLOCK, &action.sa_mask, &open_mask);
    for (int signo = 1; signo < NSIG; signo++)
        if (sigismember(&action.sa_mask, signo) == 1)
            sigaction(signo, &action, NULL);

    make_transparent();
    int status = run(&open_mask);
    del_GetLine(gl);
    tcsetattr(0, TCSADRAIN, &original);
    exit_like(status);
}

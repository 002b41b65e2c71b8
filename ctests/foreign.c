/* Linux made to behave as other systems do. The library finds this program's definitions before
 * the C library's. */
#include "check.h"
#include "stand_in.h"
#include <dirent.h>
#include <sys/resource.h>

static Terminal t;

/* BSD: the kernel has its own ideas about two flags. */
static int is_bsd;

int tcgetattr(int fd, struct termios *settings)
{
    static unsigned calls;
    int result = REAL(tcgetattr)(fd, settings);
    if (is_bsd)
        settings->c_lflag |= ++calls % 2 ? PENDIN : FLUSHO;
    return result;
}

static void flags_that_the_kernel_owns_are_left_to_it(void)
{
    open_terminal(&t);
    is_bsd = 1;
    CHECK_TEXT(enter(&t, "b\001a\n"), "ab\n");
    CHECK_TEXT(enter(&t, "c\n"), "c\n");
    is_bsd = 0;
    CHECK(is_restored(&t));
    close_terminal(&t);
}

/* FreeBSD, illumos and MIPS: a signal above 64. One of ours plays the part. */
enum { HIGH = 100, STAND_IN = 40 };
static void (*high_handler)(int);
static volatile sig_atomic_t handled;

static int here(int signo) { return signo == HIGH ? STAND_IN : signo; }
static void call_high_handler(int signo) { (void)signo, high_handler(HIGH); }
static void note(int signo) { handled = signo; }
int raise(int signo) { return kill(getpid(), here(signo)); }
int sigaddset(sigset_t *set, int signo) { return REAL(sigaddset)(set, here(signo)); }
int sigdelset(sigset_t *set, int signo) { return REAL(sigdelset)(set, here(signo)); }
int sigismember(const sigset_t *set, int signo) { return REAL(sigismember)(set, here(signo)); }

int sigtimedwait(const sigset_t *set, siginfo_t *details, const struct timespec *timeout)
{
    int signo = REAL(sigtimedwait)(set, details, timeout);
    return signo == STAND_IN ? HIGH : signo;
}

int sigwait(const sigset_t *set, int *signo)
{
    return (*signo = sigtimedwait(set, NULL, NULL)) < 0;
}

int sigaction(int signo, const struct sigaction *action, struct sigaction *old)
{
    struct sigaction wrapped = {.sa_handler = call_high_handler};
    if (signo != HIGH)
        return REAL(sigaction)(signo, action, old);
    if (old)
        *old = (struct sigaction){.sa_handler = high_handler};
    if (action)
        high_handler = action->sa_handler;
    return REAL(sigaction)(STAND_IN, &wrapped, NULL);
}

static GL_ACTION_FN(send_high)
{
    (void)gl, (void)data, (void)count, (void)curpos, (void)line;
    raise(HIGH);
    return GLA_CONTINUE;
}

static void a_signal_above_64_is_trapped_and_passed_on(void)
{
    open_terminal(&t);
    CHECK(sigaction(HIGH, &(struct sigaction){.sa_handler = note}, NULL) == 0);
    CHECK(gl_trap_signal(t.gl, HIGH, 0, GLS_ABORT, EDOM) == 0 && gl_register_action(t.gl, NULL, send_high, "send", "^G") == 0);
    CHECK(!enter(&t, "a\007") && errno == EDOM && gl_last_signal(t.gl) == HIGH);
    CHECK(handled == HIGH && high_handler == note && is_restored(&t));
    close_terminal(&t);
}

/* Any system: a directory that cannot be read to its end. */
static int has_bad_disk;

/* Reading it then fails, since its descriptor is for a name only. */
DIR *opendir(const char *name)
{
    DIR *directory = REAL(opendir)(name);
    if (directory && has_bad_disk) {
        int unreadable = open(name, O_PATH);
        dup2(unreadable, dirfd(directory));
        close(unreadable);
    }
    return directory;
}

static void a_failing_directory_is_not_an_empty_one(void)
{
    WordCompletion *cpl = new_WordCompletion();
    has_bad_disk = 1;
    CHECK(!cpl_complete_word(cpl, "./a", 3, NULL, cpl_file_completions));
    CHECK_HAS(cpl_last_error(cpl), "Can't open directory");
    del_WordCompletion(cpl);
}

#ifdef TECLA_POSIX
/* macOS: poll refuses devices, and there is no ppoll. */
static int is_macos;

int poll(struct pollfd *entries, nfds_t count, int timeout)
{
    for (nfds_t i = 0; is_macos && i < count; i++)
        if (isatty(entries[i].fd))
            return entries[i].revents = POLLNVAL, 1;
    return REAL(poll)(entries, count, timeout);
}

int ppoll(struct pollfd *entries, nfds_t count, const struct timespec *timeout, const sigset_t *mask)
{
    (void)entries, (void)count, (void)timeout, (void)mask;
    abort();
}

static GL_TIMEOUT_FN(type_the_rest)
{
    (void)gl, (void)data;
    CHECK(write(t.master, "\001a\n", 3) == 3);
    return GLTO_CONTINUE;
}

static void a_terminal_above_1023_is_waited_for_without_poll(void)
{
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0 && (limit.rlim_cur = 2000, setrlimit(RLIMIT_NOFILE, &limit) == 0));
    open_terminal(&t);
    FILE *high = fdopen(dup2(t.slave, 1500), "r+");
    CHECK(high && gl_change_terminal(t.gl, high, high, "xterm") == 0);
    CHECK(gl_inactivity_timeout(t.gl, type_the_rest, NULL, 0, 1000000) == 0);
    type(&t, "b");
    is_macos = 1;
    CHECK_TEXT(gl_get_line(t.gl, "> ", NULL, -1), "ab\n");
}

/* The BSDs and macOS: a set-user-ID program has made its two IDs the same. */
static int was_set_user_id;

int issetugid(void) { return was_set_user_id; }

static void a_program_that_was_set_user_id_runs_no_editor(void)
{
    CHECK(setenv("VISUAL", "echo ran >", 1) == 0);
    for (was_set_user_id = 0; was_set_user_id < 2; was_set_user_id++) {
        if (fork() == 0) {
            open_terminal(&t);
            CHECK(setsid() > 0 && ioctl(t.slave, TIOCSCTTY, 0) == 0);
            CHECK(gl_bind_keyseq(t.gl, GL_APP_KEY, "^G", "edit-in-editor") == 0);
            CHECK_TEXT(enter(&t, "typed\007\n"), was_set_user_id ? "typed\n" : "ran\n");
            _exit(0);
        }
        int status;
        CHECK(wait(&status) > 0 && status == 0);
    }
}

/* musl and FreeBSD: only the C library knows the name, which here is that of a link to this program. */
static void the_name_is_the_links_and_files_under_the_other_are_found(void)
{
    program_invocation_name = "/bin/link";
    CHECK(system("mkdir -p .config/tecla .local/state/tecla") == 0);
    write_file(".config/tecla/foreign.teclarc", "set persistent-history on\n");
    write_file(".local/state/tecla/foreign.history", "old\n");
    open_own_terminal(&t);
    CHECK_TEXT(enter(&t, "\020er\n"), "older\n");
    CHECK_HAS(read_file(".local/state/tecla/link.history"), "old\n");
    CHECK_HAS(read_file(".local/state/tecla/link.history"), "older\n");
    close_terminal(&t);

    write_file(".config/tecla/link.teclarc", "bind ^A end-of-line\n");
    open_own_terminal(&t);
    CHECK_TEXT(enter(&t, "a\001b\020\n"), "ab\n");
    close_terminal(&t);
}
#define ON_POSIX , OURS(a_terminal_above_1023_is_waited_for_without_poll), \
    OURS(a_program_that_was_set_user_id_runs_no_editor), OURS(the_name_is_the_links_and_files_under_the_other_are_found)
#else
#define ON_POSIX
#endif

RUN(OURS(flags_that_the_kernel_owns_are_left_to_it), OURS(a_signal_above_64_is_trapped_and_passed_on),
    OURS(a_failing_directory_is_not_an_empty_one) ON_POSIX)

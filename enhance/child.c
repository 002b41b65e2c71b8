#define _XOPEN_SOURCE 700
#define _DEFAULT_SOURCE
#include "child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

void exec_command(char **command)
{
    execvp(command[0], command);
    int error = errno;
    fprintf(stderr, "enhance: cannot run %s: %s\n", command[0], strerror(error));
    _exit(error == ENOENT ? 127 : 126);
}

static void unblock_signals(void)
{
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
}

/* A process whose parent is in another session cannot be stopped by ^Z. So the session's leader
 * stays between us and the command, passes signals on, and stops and ends when it does. */
static void lead_session(const Child *child, char **command)
{
    int status, signo;
    sigset_t all;
    setsid();
    ioctl(child->slave, TIOCSCTTY, 0);
    for (int fd = 0; fd <= 2; fd++)
        if (isatty(fd))
            dup2(child->slave, fd);
    close(child->master);

    pid_t pid = fork();
    if (pid == 0) {
        setpgid(0, 0);
        tcsetpgrp(0, getpid());
        unblock_signals();
        exec_command(command);
    }
    sigfillset(&all);
    while (pid > 0 && sigwait(&all, &signo) == 0) {
        if (signo != SIGCHLD) {
            kill(signo == SIGCONT ? -pid : pid, signo);
        } else if (waitpid(pid, &status, WNOHANG | WUNTRACED) == pid) {
            if (!WIFSTOPPED(status))
                exit_like(status);
            raise(SIGSTOP);
        }
    }
    perror("enhance");
    _exit(126);
}

int start_child(Child *child, char **command, const struct termios *settings)
{
    const char *name;
    sigset_t all, before;
    if ((child->master = posix_openpt(O_RDWR | O_NOCTTY)) < 0 || grantpt(child->master) || unlockpt(child->master) ||
        !(name = ptsname(child->master)) || (child->slave = open(name, O_RDWR | O_NOCTTY | O_CLOEXEC)) < 0 ||
        tcsetattr(child->slave, TCSANOW, settings) || fcntl(child->master, F_SETFL, O_NONBLOCK))
        return -1;
    copy_window_size(child);
    sigfillset(&all);
    sigprocmask(SIG_SETMASK, &all, &before);
    if ((child->pid = fork()) == 0)
        lead_session(child, command);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return child->pid < 0 ? -1 : 0;
}

void copy_window_size(const Child *child)
{
    struct winsize size;
    if (ioctl(0, TIOCGWINSZ, &size) == 0)
        ioctl(child->slave, TIOCSWINSZ, &size);
}

void signal_child(const Child *child, int signo)
{
    pid_t group = signo == SIGINT || signo == SIGQUIT || signo == SIGTSTP ? tcgetpgrp(child->master) : -1;
    kill(group > 0 ? -group : child->pid, signo);
}

void exit_like(int status)
{
    if (WIFSIGNALED(status)) {
        /* Any core worth having is the child's. */
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        sigset_t fatal;
        sigemptyset(&fatal);
        sigaddset(&fatal, WTERMSIG(status));
        signal(WTERMSIG(status), SIG_DFL);
        raise(WTERMSIG(status));
        sigprocmask(SIG_UNBLOCK, &fatal, NULL);
    }
    _exit(WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status));
}

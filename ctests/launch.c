/* Runs a command in a new session whose controlling terminal is standard input. The harness
 * cannot do that itself without unsafe code. */
#define _GNU_SOURCE
#include <signal.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    const struct rlimit no_core = {0, 0};
    sigset_t none;

    /* Whoever started the tests may have ignored or blocked some. */
    for (int signo = 1; signo < NSIG; signo++)
        signal(signo, SIG_DFL);
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    setrlimit(RLIMIT_CORE, &no_core);
    if (argc > 1 && setsid() >= 0 && ioctl(0, TIOCSCTTY, 0) == 0)
        execvp(argv[1], argv + 1);
    perror("launch");
    return 127;
}

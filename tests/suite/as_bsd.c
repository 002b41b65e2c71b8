/* Preloaded into enhance, to make Linux treat it as macOS and the BSDs do. */
#define _GNU_SOURCE
#include "../../ctests/stand_in.h"
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static int is_dropped(int signo)
{
    struct sigaction now;
    return signo == SIGCHLD && REAL(sigaction)(signo, NULL, &now) == 0 && now.sa_handler == SIG_DFL;
}

int sigwait(const sigset_t *set, int *signo)
{
    int failure;
    while (!(failure = REAL(sigwait)(set, signo)) && is_dropped(*signo)) {}
    return failure;
}

/* The end-of-file key is echoed as "^D", and the cursor goes back. */
ssize_t write(int fd, const void *bytes, size_t size)
{
    const char *slave = size > 0 && ((const char *)bytes)[size - 1] == 4 ? ptsname(fd) : NULL;
    if (!slave)
        return REAL(write)(fd, bytes, size);
    ssize_t written = REAL(write)(fd, bytes, size - 1);
    int echo = open(slave, O_WRONLY | O_NOCTTY);
    written += REAL(write)(echo, "^D\b\b", 4) == 4 && REAL(write)(fd, "\4", 1) == 1;
    close(echo);
    return written;
}

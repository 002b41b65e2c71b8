/* One thread logs while another reads. The main thread waits for
 * ^C or SIGTERM, and then shuts both down. Its argument, if any,
 * is the period of the log in milliseconds. */
#define _POSIX_C_SOURCE 200809L
#include <libtecla.h>
#include <poll.h>
#include <pthread.h>
#include <unistd.h>

static GetLine *gl;
static int period = 2000;
/* The logger stops when the writing end is closed. */
static int stop[2];

static void *log_ticks(void *unused)
{
    struct pollfd stopped = {stop[0], POLLIN, 0};
    char message[40];
    for (int tick = 1; poll(&stopped, 1, period) == 0; tick++) {
        snprintf(message, sizeof message, "Tick %d", tick);
        gl_print_above(gl, message);
    }
    return unused;
}

static void *read_commands(void *unused)
{
    const char *line;
    while ((line = gl_get_line(gl, "> ", NULL, -1)) != NULL)
        printf("You typed: %s", line);
    /* If the input has ended, tell the main thread. */
    if (gl_return_status(gl) != GLR_INTERRUPTED)
        kill(getpid(), SIGTERM);
    return unused;
}

int main(int argc, char **argv)
{
    pthread_t reader, logger;
    sigset_t ending;
    int signo;
    if (argc > 1 && atoi(argv[1]) > 0)
        period = atoi(argv[1]);
    /* Threads inherit this, and reads leave blocked signals alone. */
    sigemptyset(&ending);
    sigaddset(&ending, SIGINT);
    sigaddset(&ending, SIGTERM);
    pthread_sigmask(SIG_BLOCK, &ending, NULL);
    if (!(gl = new_GetLine(1024, 16384)) || pipe(stop) ||
        pthread_create(&reader, NULL, read_commands, NULL) ||
        pthread_create(&logger, NULL, log_ticks, NULL))
        return 1;

    sigwait(&ending, &signo);
    gl_interrupt(gl);
    close(stop[1]);
    pthread_join(reader, NULL);
    pthread_join(logger, NULL);
    del_GetLine(gl);
    puts("Goodbye");
    return 0;
}

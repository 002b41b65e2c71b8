/* Many clients on sockets in one process, under the preset modern. Each types a few keys, recalls
 * a line, and pastes an entry whose rows wait while all the other clients have their turns.
 *
 *     clients COUNT
 *
 * It prints the processor time in milliseconds, and the resident kilobytes that each client added. */
#define _GNU_SOURCE
#include <libtecla.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct {
    GetLine *gl;
    int ends[2];
} Client;

static long resident_kilobytes(void)
{
    long pages = 0;
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file || fscanf(file, "%*d %ld", &pages) != 1)
        exit(1);
    fclose(file);
    return pages * sysconf(_SC_PAGESIZE) / 1024;
}

/* Sends the keys, gives the client one turn, and says whether that gave a line. */
static int turn(Client *client, const char *keys)
{
    char output[4096];
    if (write(client->ends[0], keys, strlen(keys)) < 0)
        exit(1);
    int has_line = gl_get_line(client->gl, "router> ", NULL, -1) != NULL;
    while (recv(client->ends[0], output, sizeof output, MSG_DONTWAIT) > 0) {}
    return has_line;
}

static void serve_all(Client *clients, long count)
{
    static const char *const bursts[] = {"", "s", "h", "ow version\r", "", "\033[A", "\025\033[200~one\rtwo\rthree\033[201~\r", "", "", ""};
    long lines = 0;
    for (Client *client = clients; client < clients + count; client++)
        if (socketpair(AF_UNIX, SOCK_STREAM, 0, client->ends) || !(client->gl = new_GetLine(1024, 4096)) ||
            gl_attach_socket(client->gl, client->ends[1], "xterm", GLT_TELNET) || gl_io_mode(client->gl, GL_SERVER_MODE) ||
            gl_configure_getline(client->gl, "preset modern", NULL, NULL))
            exit(1);
    for (size_t burst = 0; burst < sizeof bursts / sizeof *bursts; burst++)
        for (long index = 0; index < count; index++)
            lines += turn(&clients[index], bursts[burst]);
    /* A turn that was cut short leaves work for another. */
    for (long index = 0; index < count; index++)
        while (gl_pending_io(clients[index].gl) == GLP_WRITE)
            lines += turn(&clients[index], "");
    if (lines != 4 * count)
        exit(1);
}

int main(int argc, char **argv)
{
    struct rlimit files;
    long count = argc > 1 ? atol(argv[1]) : 0;
    Client first, *clients = calloc(count, sizeof *clients);
    if (count < 1 || getrlimit(RLIMIT_NOFILE, &files))
        return 1;
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    /* The first client pays for the library's own pages. */
    serve_all(&first, 1);
    long before = resident_kilobytes();
    clock_t began = clock();
    serve_all(clients, count);
    printf("%f %f\n", 1000.0 * (clock() - began) / CLOCKS_PER_SEC, (double)(resident_kilobytes() - before) / count);
    return 0;
}

/* A router's console for any number of telnet clients, on loopback.
 * Its argument is the port. Log in as admin, with the password tecla. */
#define _POSIX_C_SOURCE 200809L
#include <arpa/inet.h>
#include <fcntl.h>
#include <libtecla.h>
#include <netinet/in.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define MOST_CLIENTS 1000
#define LINE_BYTES 256

enum stage { USERNAME, PASSWORD, COMMAND, GONE };
static const char *prompts[] = {"Username: ", "Password: ", "router> "};

typedef struct {
    GetLine *gl;
    int fd, is_admin;
    enum stage stage;
} Client;

/* One word of a command. A word in capitals stands for an argument. */
typedef struct Word {
    const char *text, *help;
    const struct Word *next;
    void (*run)(Client *client, const char *line);
} Word;

static Client clients[MOST_CLIENTS];
static int count;

/* Prints above everybody's prompt. It never waits for a client. */
static void log_to_all(const char *event, const char *detail)
{
    char text[LINE_BYTES + 64];
    snprintf(text, sizeof text, "%%LOG: %s%s", event, detail);
    for (int i = 0; i < count; i++)
        if (clients[i].stage == COMMAND)
            gl_print_above(clients[i].gl, text);
}

static void show_routes(Client *client, const char *line)
{
    char text[64];
    (void)line;
    for (int i = 0; i < 200; i++) {
        snprintf(text, sizeof text, "10.0.%d.0/24 via 192.0.2.1", i);
        gl_print_above(client->gl, text);
    }
}

static void show_version(Client *client, const char *line)
{
    (void)line;
    gl_print_above(client->gl, "Example router 1.0");
}

static void configure(Client *client, const char *line)
{
    (void)client;
    log_to_all("configured: ", line);
}

static void log_out(Client *client, const char *line)
{
    (void)line;
    client->stage = GONE;
}

static const Word shown[] = {
    {"version", "The software's name", NULL, show_version},
    {"routes", "The routing table", NULL, show_routes}, {0}};
static const Word gateways[] = {
    {"A.B.C.D", "The address of the host that is to get every packet "
     "for which the routing table has no entry", NULL, configure},
    {"none", "Drop such packets", NULL, configure}, {0}};
static const Word commands[] = {
    {"show", "Show information", shown, NULL},
    {"gateway", "Set the default route", gateways, NULL},
    {"exit", "Log out", NULL, log_out}, {0}};
static const Word root = {"", "", commands, NULL};

static int is_argument(const Word *word)
{
    return word->text[0] >= 'A' && word->text[0] <= 'Z';
}

/* Follows the words from "line" up to "end". Each may be cut short. */
static const Word *follow(const char *line, const char *end)
{
    const Word *at = &root;
    while (at && (line += strspn(line, " \n")) < end) {
        size_t length = strcspn(line, " \n");
        const Word *found = NULL;
        for (const Word *word = at->next; word && word->text; word++)
            if (is_argument(word) || !strncmp(word->text, line, length))
                found = word;
        at = found;
        line += length;
    }
    return at;
}

/* Serves both Tab and "?". */
static CPL_MATCH_FN(offer)
{
    int start = word_end;
    while (start > 0 && line[start - 1] != ' ')
        start--;
    const Word *at = follow(line, line + start);
    size_t typed = word_end - start;
    if (((Client *)data)->stage != COMMAND || !at)
        return 0;
    for (const Word *word = at->next; word && word->text; word++) {
        if (is_argument(word)) {
            cpl_add_help(cpl, word->text, word->help);
        } else if (strncmp(word->text, line + start, typed) == 0) {
            cpl_add_completion(cpl, line, start, word_end,
                               word->text + typed, "", " ");
            cpl_describe_completion(cpl, word->help);
        }
    }
    return at->run && typed == 0 ? cpl_add_help(cpl, "<cr>", NULL) : 0;
}

static void set_stage(Client *client, enum stage stage)
{
    client->stage = stage;
    gl_echo_mode(client->gl, stage != PASSWORD);
    gl_toggle_history(client->gl, stage == COMMAND);
}

static void obey(Client *client, const char *line)
{
    const Word *command = follow(line, line + strlen(line));
    if (client->stage == USERNAME) {
        client->is_admin = strcmp(line, "admin\n") == 0;
        set_stage(client, PASSWORD);
    } else if (client->stage == COMMAND) {
        if (command && command->run)
            command->run(client, line);
        else if (command != &root)
            gl_print_above(client->gl, "No such command. Press ? for help.");
    } else if (client->is_admin && strcmp(line, "tecla\n") == 0) {
        log_to_all("admin has logged in", "");
        set_stage(client, COMMAND);
    } else {
        gl_print_above(client->gl, "Login incorrect");
        set_stage(client, USERNAME);
    }
}

/* One read for each turn, so that no client can starve the others. */
static void serve(Client *client)
{
    const char *line = gl_get_line(client->gl, prompts[client->stage], NULL, -1);
    GlReturnStatus status = gl_return_status(client->gl);
    if (line)
        obey(client, line);
    else if (status != GLR_BLOCKED && status != GLR_ABORTED)
        client->stage = GONE;
}

static GL_TIMEOUT_FN(give_up)
{
    (void)gl, (void)data;
    return GLTO_ABORT;
}

static void welcome(int fd)
{
    Client *client = clients;
    while (client < clients + count && client->gl)
        client++;
    GetLine *gl = client < clients + MOST_CLIENTS ? new_GetLine(LINE_BYTES, 4096) : NULL;
    if (!gl || gl_attach_socket(gl, fd, NULL, GLT_TELNET) ||
        gl_io_mode(gl, GL_SERVER_MODE) ||
        gl_configure_getline(gl, "preset modern\nset history-completion off", NULL, NULL) ||
        gl_customize_completion(gl, client, offer) ||
        gl_help_action(gl, client, offer, "describe", "?") ||
        gl_echo_mask(gl, "*") ||
        gl_inactivity_timeout(gl, give_up, NULL, 600, 0)) {
        del_GetLine(gl);
        close(fd);
        return;
    }
    count += client == clients + count;
    client->gl = gl;
    client->fd = fd;
    set_stage(client, USERNAME);
}

static int listen_on(int port)
{
    struct sockaddr_in address = {.sin_family = AF_INET, .sin_port = htons(port)};
    socklen_t size = sizeof address;
    int fd = socket(AF_INET, SOCK_STREAM, 0), on = 1;
    address.sin_addr.s_addr = inet_addr("127.0.0.1");
    if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) ||
        bind(fd, (struct sockaddr *)&address, size) || listen(fd, SOMAXCONN) ||
        getsockname(fd, (struct sockaddr *)&address, &size) ||
        fcntl(fd, F_SETFL, O_NONBLOCK)) {
        perror("console");
        exit(1);
    }
    printf("Try: telnet 127.0.0.1 %d\n", ntohs(address.sin_port));
    fflush(stdout);
    return fd;
}

int main(int argc, char **argv)
{
    static struct pollfd waits[MOST_CLIENTS + 1];
    int listener = listen_on(argc > 1 ? atoi(argv[1]) : 2323), fd;
    for (;;) {
        int timeout = -1;
        for (int i = 0; i < count; i++) {
            GetLine *gl = clients[i].gl;
            int left = gl ? gl_pending_timeout(gl) : -1;
            waits[i].fd = gl ? clients[i].fd : -1;
            waits[i].events = gl && gl_pending_io(gl) == GLP_WRITE ? POLLOUT : POLLIN;
            if (left >= 0 && (timeout < 0 || left < timeout))
                timeout = left;
        }
        waits[count] = (struct pollfd){listener, POLLIN, 0};
        if (poll(waits, count + 1, timeout) < 0)
            continue;
        for (int i = 0; i < count; i++) {
            Client *client = &clients[i];
            if (client->gl && (waits[i].revents || gl_pending_timeout(client->gl) == 0))
                serve(client);
            if (client->gl && client->stage == GONE) {
                client->gl = del_GetLine(client->gl);
                close(client->fd);
            }
        }
        if (waits[count].revents)
            while ((fd = accept(listener, NULL, NULL)) >= 0)
                welcome(fd);
    }
}

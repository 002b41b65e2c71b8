/* One workload on one line editor. It is compiled for libtecla, readline, libedit and no editor.
 *
 *     peer WORKLOAD SIZE FILE
 *
 * It prints the workload's processor time and elapsed time in milliseconds, and its resident
 * memory in kilobytes, on standard error. */
#define _GNU_SOURCE
#include <dirent.h>
#include <fcntl.h>
#include <libgen.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

#define PROMPT "$ "

#if defined PEER_readline || defined PEER_libedit
#ifdef PEER_readline
#include <readline/history.h>
#include <readline/readline.h>
#else
#include <editline/readline.h>
#endif

static void start(long size)
{
    (void)size;
    using_history();
    rl_initialize();
#ifdef PEER_readline
    history_comment_char = '#';
#endif
}

static long read_line(void)
{
    char *line = readline(PROMPT);
    long length = line ? (long)strlen(line) : -1;
    if (length > 0)
        add_history(line);
    free(line);
    return length;
}

#define load_history(file) read_history(file)
#define save_history(file) write_history(file)
#define history_count() history_length

#elif defined PEER_none
static int on_terminal;

static void start(long size)
{
    struct termios raw;
    (void)size;
    if ((on_terminal = tcgetattr(0, &raw) == 0)) {
        cfmakeraw(&raw);
        tcsetattr(0, TCSANOW, &raw);
    }
}

/* The least that any editor could do with a byte: read it and echo it. */
static long read_line(void)
{
    char byte, line[256];
    long length = 0;
    if (!on_terminal)
        return fgets(line, sizeof line, stdin) ? (long)strlen(line) - 1 : -1;
    if (write(1, PROMPT, 2) != 2)
        return -1;
    while (read(0, &byte, 1) == 1 && write(1, &byte, 1) == 1 && byte != '\r' && byte != '\n')
        length++;
    return length;
}

#define load_history(file) 1
#define save_history(file) 1
#define history_count() 0

#else
#define PEER_tecla
#include <libtecla.h>

static GetLine *gl;

static void start(long size)
{
    gl = new_GetLine(2 * size + 1024, 64 * size + 16384);
}

static long read_line(void)
{
    char *line = gl_get_line(gl, PROMPT, NULL, -1);
    return line ? (long)strlen(line) - 1 : -1;
}

static long history_count(void)
{
    GlHistoryRange range;
    gl_range_of_history(gl, &range);
    return range.nlines;
}

#define load_history(file) gl_load_history(gl, file, "#")
#define save_history(file) gl_save_history(gl, file, "#", -1)

/* Offers words that were made beforehand, so that only the library is timed. */
static CPL_MATCH_FN(offer_words)
{
    for (const char *word = data; *word; word += strlen(word) + 1)
        cpl_add_completion(cpl, line, 0, word_end, word, "", " ");
    return 0;
}

static char *shuffled_words(long count)
{
    char *words = calloc(count + 1, 24), *end = words;
    for (long i = 0; i < count; i++)
        end += sprintf(end, "bol_%08lx", (i * 2654435761UL) & 0xffffffff) + 1;
    return words;
}

/* Gives each of `count` terminals an editor and a paste of twenty rows, and then takes a row from each in turn. */
static int serve_terminals(long count)
{
    enum { ROWS = 20 };
    GetLine **editors = calloc(count, sizeof *editors);
    struct rlimit files;
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    for (int row = 0; row < ROWS; row++) {
        for (long i = 0; i < count; i++) {
            if (row == 0) {
                int master = posix_openpt(O_RDWR | O_NOCTTY);
                if (master < 0 || unlockpt(master) != 0)
                    return 0;
                int slave = open(ptsname(master), O_RDWR | O_NOCTTY);
                editors[i] = new_GetLine(1024, 2048);
                if (gl_change_terminal(editors[i], fdopen(slave, "r"), fdopen(dup(slave), "w"), "xterm") != 0)
                    return 0;
                dprintf(master, "\033[200~a row");
                for (int more = 1; more < ROWS; more++)
                    dprintf(master, "\na row");
                dprintf(master, "\033[201~\n");
            }
            const char *line = gl_get_line(editors[i], PROMPT, NULL, -1);
            if (!line || strcmp(line, "a row\n") != 0)
                return 0;
        }
    }
    return 1;
}
#endif

static double began[2];

static double milliseconds(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

static void begin(void)
{
    began[0] = milliseconds(CLOCK_PROCESS_CPUTIME_ID), began[1] = milliseconds(CLOCK_MONOTONIC);
}

static int finish(int is_right)
{
    double processor = milliseconds(CLOCK_PROCESS_CPUTIME_ID) - began[0], elapsed = milliseconds(CLOCK_MONOTONIC) - began[1];
    long resident = 0;
    char line[200];
    FILE *status = fopen("/proc/self/status", "r");
    while (fgets(line, sizeof line, status))
        sscanf(line, "VmRSS: %ld", &resident);
    fprintf(stderr, "%f %f %ld\n", processor, elapsed, resident);
    return !is_right;
}

int main(int argc, char **argv)
{
    if (argc != 4)
        return 2;
    const char *workload = argv[1], *file = argv[3];
    long size = atol(argv[2]), total = 0, length;
    (void)file;
    setlocale(LC_ALL, "");
    start(size);
#ifdef PEER_readline
    /* As it comes, only where empty lines are counted, as there we ask for marked pastes too, and where it is compared
     * with our own libreadline. */
    if (!getenv("AS_IT_COMES"))
        rl_variable_bind("enable-bracketed-paste", strcmp(workload, "empty") == 0 ? "on" : "off");
#endif

    if (strcmp(workload, "read") == 0) {
        /* Reads lines until an empty one; between them they must hold at least SIZE bytes. */
        begin();
        while ((length = read_line()) > 0)
            total += length;
        return finish(total >= size);
    }
    /* The clocks were never noted, so this counts from the start of the process. */
    if (strcmp(workload, "once") == 0)
        return finish((!*file || load_history(file) == 0) && read_line() > 0);
    if (strcmp(workload, "empty") == 0) {
        while ((length = read_line()) == 0)
            continue;
        return finish(length > 0);
    }
    if (strcmp(workload, "load") == 0) {
        begin();
        return finish(load_history(file) == 0 && history_count() == size);
    }
    if (strcmp(workload, "save") == 0 && load_history(file) == 0) {
        begin();
        return finish(save_history("saved") == 0);
    }
    /* The second line is timed, after a first that only warms up. */
    if (strcmp(workload, "edit") == 0 && (!*file || load_history(file) == 0) && read_line() >= 0) {
        begin();
        return finish(read_line() >= 0);
    }
#ifdef PEER_tecla
    if (strcmp(workload, "create") == 0 && read_line() >= 0) {
        begin();
        for (GetLine *other; total < size && (other = new_GetLine(1024, 2048)); total++)
            del_GetLine(other);
        return finish(total == size);
    }
    /* Each object reads one line, and stays. */
    if (strcmp(workload, "objects") == 0) {
        for (; total < size && read_line() == 0; total++)
            gl = new_GetLine(1024, 2048);
        return finish(total == size);
    }
    if (strcmp(workload, "terminals") == 0) {
        begin();
        return finish(serve_terminals(size));
    }
    if (strcmp(workload, "lookup") == 0 && load_history(file) == 0) {
        GlHistoryLine found;
        begin();
        /* Newest first, as a listing goes; libtecla is quick only near its last look. */
        for (long id = size; id-- > 0;)
            total += gl_lookup_history(gl, id, &found);
        return finish(total == size);
    }
    WordCompletion *cpl = new_WordCompletion();
    char *words = strcmp(workload, "collect") == 0 ? shuffled_words(size) : NULL;
    begin();
    if (words)
        return finish(cpl_complete_word(cpl, "sym", 3, words, offer_words)->nmatch == size);
    if (strcmp(workload, "complete") == 0)
        return finish(cpl_complete_word(cpl, file, strlen(file), NULL, cpl_file_completions)->nmatch == size);
    if (strcmp(workload, "expand") == 0)
        return finish(ef_expand_file(new_ExpandFile(), file, -1)->nfile == size / 10);
#elif defined PEER_none
    /* The least that any expansion could do: read the directory. */
    begin();
    DIR *directory = opendir(dirname(argv[3]));
    while (directory && readdir(directory))
        total++;
    if (strcmp(workload, "expand") == 0)
        return finish(total == size + 2);
#endif
    return 2;
}

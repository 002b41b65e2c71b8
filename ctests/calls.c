/* Prints the results of random call sequences, so that two libraries can be compared.
 *
 *     calls KIND FIRST_SEED COUNT
 *
 * It runs in the tree of files that the comparison makes. Each sequence has a process of its own,
 * so a library that crashes or hangs spoils only that one. */
#define _GNU_SOURCE
#include <libtecla.h>
#include <string.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define PICK(array) ((array)[below(COUNT(array))])

static unsigned long long state;

static int below(int bound)
{
    state = state * 6364136223846793005ULL + 1442695040888963407ULL;
    return (state >> 33) % bound;
}

/* Up to `most` of the pieces, joined. */
static const char *compose(const char *const *pieces, int count, int most)
{
    static char text[1024];
    text[0] = '\0';
    for (int left = below(most + 1); left > 0; left--)
        strcat(text, pieces[below(count)]);
    return text;
}

static void describe_history(GetLine *gl)
{
    GlHistoryRange range;
    GlHistorySize size;
    GlHistoryState settings;
    gl_range_of_history(gl, &range);
    gl_size_of_history(gl, &size);
    gl_state_of_history(gl, &settings);
    printf("ids %lu-%lu (%d), %zu of %zu bytes, state %d %u %d\n", range.oldest, range.newest, range.nlines,
           size.used, size.size, settings.enabled, settings.group, settings.max_lines);
}

static void history_calls(void)
{
    static const char *const pieces[] = {"a", "b", "ls ", " ", "\t", "#", "0123456789", "0123456789abcdef", "\n", "%H"};
    static const char *const formats[] = {"%N:%G:%H\n", "%H|", "%%%N %q%", "[%G]"};
    static const char *const comments[] = {"#", "//", "", "# "};
    GetLine *gl = new_GetLine(200, below(4) ? below(300) : 4000);
    GlHistoryLine found;
    char file[32];
    sprintf(file, "../history-%d", (int)getpid());

    for (int call = 0; call < 40; call++) {
        int kind = below(24), number = below(12) - 1, flag = below(2);
        const char *text = compose(pieces, COUNT(pieces), 4), *comment = PICK(comments), *format = PICK(formats);
        if (kind < 13) {
            printf("> append \"%s\"\n", text);
            printf("%d\n", gl_append_history(gl, text));
        } else if (kind < 15) {
            printf("> group %d\n", number * flag + 1);
            gl_group_history(gl, number * flag + 1);
        } else if (kind == 15) {
            printf("> limit %d\n", number);
            gl_limit_history(gl, number);
        } else if (kind == 16) {
            printf("> resize %d\n", (number + 1) * 25);
            printf("%d\n", gl_resize_history(gl, (number + 1) * 25));
        } else if (kind == 17) {
            printf("> clear %d\n", flag);
            gl_clear_history(gl, flag);
        } else if (kind == 18) {
            printf("> toggle %d\n", number > 1);
            gl_toggle_history(gl, number > 1);
        } else if (kind < 21) {
            printf("> lookup %d\n", number + 1);
            if (gl_lookup_history(gl, number + 1, &found))
                printf("%u \"%s\"\n", found.group, found.line);
        } else if (kind < 23) {
            printf("> show %d %d\n", flag, number);
            printf(" %d\n", gl_show_history(gl, stdout, format, flag, number));
        } else {
            printf("> save and load %d \"%s\"\n", number, comment);
            printf("%d\n", gl_save_history(gl, file, comment, number));
            printf("%d\n", gl_load_history(gl, file, comment));
            unlink(file);
        }
        describe_history(gl);
    }
    printf("> show all\n");
    gl_show_history(gl, stdout, "%N %G %H\n", 1, -1);
}

static const char *const name_pieces[] = {
    "a", "al", "alpha", "b", "bin/", "bin/", "d", "dir/", "dir/", "dir/sub/", ".", "../tree/", "./", "/", "~/", "~", "~+/",
    "~nobody-here", "$DIR", "$DIR/", "$UNSET/", "\\ ", " ", "\\", "\\\\", "two", "run", "link", "z",
    /* Only patterns use the rest. */
    "*", "*", "*", "*", "*/", "*/", "?", "?", "[a-d]", "[^a]", "[]a]", "[-a]", "[", "]", "-", "\\*"};
#define PLAIN_PIECES (COUNT(name_pieces) - 16)

static void expansion_calls(void)
{
    ExpandFile *ef = new_ExpandFile();
    for (int call = 0; call < 6; call++) {
        const char *path = compose(name_pieces, COUNT(name_pieces), 4);
        /* What is under the root changes between the two runs. */
        path += strspn(path, "/");
        int length = below(4) ? -1 : below(strlen(path) + 1), width = below(100);
        printf("> expand \"%.*s\"\n", length, path);
        FileExpansion *found = ef_expand_file(ef, path, length);
        if (!found) {
            printf("error: %s\n", ef_last_error(ef));
            continue;
        }
        printf("exists %d\n", found->exists);
        for (int i = 0; i < found->nfile; i++)
            printf("\"%s\"\n", found->files[i]);
        printf("listed %d\n", ef_list_expansions(found, stdout, width));
    }
}

static CPL_CHECK_FN(has_an_a)
{
    (void)data;
    return strchr(strrchr(pathname, '/') ? strrchr(pathname, '/') : pathname, 'a') != NULL;
}

static CplCheckFn *const checks[] = {NULL, NULL, cpl_check_exe, has_an_a};

static void complete_and_print(WordCompletion *cpl, const char *line, void *data, CplMatchFn *match)
{
    int width = below(100);
    CplMatches *found = cpl_complete_word(cpl, line, strlen(line), data, match);
    if (!found) {
        printf("error: %s\n", cpl_last_error(cpl));
        return;
    }
    printf("common \"%s\" then \"%s\"\n", found->suffix ? found->suffix : "(null)", found->cont_suffix);
    for (int i = 0; i < found->nmatch; i++)
        printf("\"%s\" \"%s\" \"%s\"\n", found->matches[i].completion, found->matches[i].suffix, found->matches[i].type_suffix);
    printf("listed %d\n", cpl_list_completions(found, stdout, width));
}

static void completion_calls(void)
{
    WordCompletion *cpl = new_WordCompletion();
    CplFileConf *conf = new_CplFileConf();
    for (int call = 0; call < 6; call++) {
        const char *line = compose(name_pieces, PLAIN_PIECES, 3);
        int literal = below(4) == 0, start = below(5) ? -1 : below(strlen(line) + 1), check = below(COUNT(checks));
        cfc_literal_escapes(conf, literal);
        cfc_file_start(conf, start);
        cfc_set_check_fn(conf, checks[check], NULL);
        printf("> complete \"%s\" literal %d start %d check %d\n", line, literal, start, check);
        complete_and_print(cpl, line, conf, cpl_file_completions);
    }
}

/* The last word of a line, with its escapes resolved. */
static const char *plain_word(const char *line)
{
    static char word[1024];
    size_t length = 0;
    for (; *line; line++) {
        if (*line == ' ')
            length = 0;
        else if (*line != '\\' || *++line)
            word[length++] = *line;
        else
            break;
    }
    word[length] = '\0';
    return word;
}

static void path_calls(void)
{
    static const char *const directories[] = {"~/bin:", "~/dir:", "bin:", "dir/sub:", ".:", "~/bin/:", "/no/such:", "~:", ":"};
    WordCompletion *cpl = new_WordCompletion();
    PathCache *cache = new_PathCache();
    PcaPathConf *conf = new_PcaPathConf(cache);
    CplFileConf *files = new_CplFileConf();
    char path[1024];
    strcpy(path, compose(directories, COUNT(directories), 3));
    if (*path)
        path[strlen(path) - 1] = '\0';
    printf("> scan \"%s\"\n", path);
    printf("%d\n", pca_scan_path(cache, path));
    for (int call = 0; call < 8; call++) {
        const char *name = compose(name_pieces, PLAIN_PIECES, below(3) ? 1 : 3);
        int literal = below(4) == 0, check = below(COUNT(checks));
        pca_set_check_fn(cache, checks[check], NULL);
        if (below(2)) {
            printf("> lookup \"%s\" literal %d check %d in \"%s\"\n", name, literal, check, path);
            const char *found = pca_lookup_file(cache, name, -1, literal);
            printf("\"%s\"\n", found ? found : "(null)");
        } else {
            printf("> complete \"%s\" literal %d check %d in \"%s\"\n", name, literal, check, path);
            ppc_literal_escapes(conf, literal);
            complete_and_print(cpl, name, conf, pca_path_completions);
            /* The reference misreads backslashes here, so a call that it gets right follows. */
            if (strchr(plain_word(name), '/')) {
                printf("> files \"%s\" literal %d check %d in \"%s\"\n", name, literal, check, path);
                cfc_literal_escapes(files, literal), cfc_set_check_fn(files, checks[check], NULL);
                complete_and_print(cpl, name, files, cpl_file_completions);
            } else if (!literal && strchr(name, '\\')) {
                printf("> complete \"%s\" literal 1 check %d in \"%s\"\n", plain_word(name), check, path);
                ppc_literal_escapes(conf, 1), ppc_file_start(conf, 0);
                complete_and_print(cpl, plain_word(name), conf, pca_path_completions);
                ppc_file_start(conf, -1);
            }
        }
    }
}

static void text_calls(void)
{
    static const char *const pieces[] = {"a", "word", "lengthier", " ", " ", " ", " ", "\n", "\t", "."};
    static const char *const margins[] = {NULL, "", "* ", " |", "<<<"};
    GetLine *gl = new_GetLine(100, 0);
    int indentation = below(5), width = below(40), fill = below(2) ? ' ' : '.', column = below(3) ? 0 : below(30);
    const char *prefix = PICK(margins), *suffix = PICK(margins);
    for (int call = 0; call < 3; call++) {
        const char *text = compose(pieces, COUNT(pieces), 20);
        printf("> display %d \"%s\" \"%s\" width %d from %d \"%s\"\n", indentation, prefix ? prefix : "(null)",
               suffix ? suffix : "(null)", width, column, text);
        column = gl_display_text(gl, indentation, prefix, suffix, fill, width, column, text);
        printf("<%d\n", column);
    }
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*calls)(void);
    } kinds[] = {{"history", history_calls}, {"expansion", expansion_calls}, {"completion", completion_calls},
                 {"path", path_calls},       {"text", text_calls}};
    size_t kind = 0;
    while (argc == 4 && kind < COUNT(kinds) && strcmp(kinds[kind].name, argv[1]) != 0)
        kind++;
    if (argc != 4 || kind == COUNT(kinds))
        return 2;
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (int seed = atoi(argv[2]); seed < atoi(argv[2]) + atoi(argv[3]); seed++) {
        int status;
        printf("\n=== seed %d\n", seed);
        if (fork() == 0) {
            const struct itimerval cpu_limit = {{0, 0}, {0, 300000}};
            setitimer(ITIMER_PROF, &cpu_limit, NULL);
            state = seed * 7919 + 1;
            kinds[kind].calls();
            exit(0);
        }
        if (wait(&status) < 0 || status != 0)
            printf("died of signal %d\n", WTERMSIG(status));
    }
    return 0;
}

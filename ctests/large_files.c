/* Whatever the cap on memory, a large file or directory is either read or refused with a message. The program lives. */
#include "capped.h"
#include <locale.h>

#define LEAST_CAP (200 << 10)
#define AMPLE_CAP (500 << 20)
#define JOURNAL ".local/state/tecla/capped.history"
#define WAS_TOLD 42

static void (*scene)(void);
static size_t cap;

/* Types the keys, and serves until nothing is left to do. Gives the last line that was entered. */
static const char *press(const char *keys)
{
    static char entered[256];
    struct pollfd input = {t.slave, POLLIN, 0};
    entered[0] = '\0';
    type(&t, keys), wait_for(t.slave, POLLIN);
    do {
        const char *line = gl_get_line(t.gl, "$ ", NULL, -1);
        CHECK(line || gl_return_status(t.gl) == GLR_BLOCKED);
        if (line)
            snprintf(entered, sizeof entered, "%s", line);
        watch_output();
    } while (gl_pending_io(t.gl) == GLP_WRITE || poll(&input, 1, 0) > 0);
    return entered;
}

/* For a call that may fail, but only for lack of memory. */
static void note_failure(int has_failed)
{
    CHECK(!has_failed || errno == ENOMEM);
    was_told |= has_failed;
}

static void play_capped(void)
{
    open_own_terminal(&t);
    CHECK(gl_name_program(t.gl, "capped") == 0 && gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    allow(cap);
    scene();
    gl_abandon_line(t.gl);
    const char *line = press("alive\r");
    /* After a key that lacked memory, Enter is refused once. */
    CHECK_TEXT(was_told && !*line ? press("\r") : line, "alive\n");
    close_terminal(&t);
    _exit(was_told ? WAS_TOLD : 0);
}

/* Plays the scene under ever larger caps. The least must be too small for it, and the last is not. */
static void sweep(void (*played)(void), void (*prepare)(void))
{
    int status = 0;
    if (!can_run("large files under a cap"))
        return;
    CHECK(setenv("TECLA_PRESET", "modern", 1) == 0 && setlocale(LC_CTYPE, "C.UTF-8"));
    CHECK(mkdir(".local", 0700) == 0 && mkdir(".local/state", 0700) == 0 && mkdir(".local/state/tecla", 0700) == 0);
    prepare();
    for (scene = played, cap = LEAST_CAP; cap < AMPLE_CAP; cap += cap / 4) {
        status = in_child(play_capped);
        if (status != WAS_TOLD << 8)
            break;
    }
    if (status != 0 || cap == LEAST_CAP)
        fprintf(stderr, "with %zu KiB to spare\n", cap >> 10);
    CHECK(status == 0 && cap > LEAST_CAP);
}

/* Writes `count` lines, each made from `format` and its number. */
static void write_lines(const char *name, const char *format, int count)
{
    FILE *file = fopen(name, "w");
    for (int number = 0; number < count; number++)
        fprintf(file, format, number);
    CHECK(fclose(file) == 0);
}

#define ENTRY "# 20260101000000 0\nword%07d and some more words, to make this an entry of the usual length\n"
static void many_entries(void) { write_lines("history", ENTRY, 85000); }
static void a_long_journal(void) { write_lines(JOURNAL, ENTRY, 85000); }
static void a_journal_of_long_entries(void) { write_lines(JOURNAL, "# 20260101000000 0\nword%03000000d\n", 2); }
static void many_rows(void) { write_lines("history", "# 20260101000000  0\nrow %040d\n", 100000); }
static void long_zsh_entries(void) { write_lines("history", ": 1700000000:0;%03000000d\n", 2); }
static void long_fish_entries(void) { write_lines("history", "- cmd: %03000000d\n", 2); }

static void entries_in_utf16(void)
{
    FILE *file = fopen("history", "w");
    for (int unit = 0; unit < 2000000; unit++)
        fputc(unit % 50 == 49 ? '\n' : 'a', file), fputc(0, file);
    CHECK(fclose(file) == 0);
}

static void load_list_and_save(void)
{
    int has_failed = gl_resize_history(t.gl, 1 << 23) || gl_load_history(t.gl, "history", "#");
    note_failure(has_failed);
    note_failure(gl_show_history(t.gl, fopen("/dev/null", "w"), "%H\n", 1, -1));
    note_failure(gl_save_history(t.gl, "saved", "#", -1));
    press("\020\020\022word\007\030h");
}

static void load_into_a_small_buffer(void)
{
    note_failure(gl_load_history(t.gl, "history", "#"));
    press("\022word\007");
}

static void search_and_complete(void)
{
    press("\022word00\022\007"), press("wor\t\t\007\025"), press("\033.\025\020\020");
}

static void forget(void)
{
    CHECK_TEXT(press("secret\r"), "secret\n");
    press("\020\030\013");
}

static void searching_a_long_journal(void) { sweep(search_and_complete, a_long_journal); }
static void searching_long_entries(void) { sweep(search_and_complete, a_journal_of_long_entries); }
static void forgetting_beside_long_entries(void) { sweep(forget, a_journal_of_long_entries); }
static void loading_many_entries(void) { sweep(load_list_and_save, many_entries); }
static void loading_more_than_the_buffer_holds(void) { sweep(load_into_a_small_buffer, many_entries); }
static void loading_an_entry_of_many_rows(void) { sweep(load_list_and_save, many_rows); }
static void loading_zshs_file(void) { sweep(load_list_and_save, long_zsh_entries); }
static void loading_fishs_file(void) { sweep(load_list_and_save, long_fish_entries); }
static void loading_utf16(void) { sweep(load_list_and_save, entries_in_utf16); }

static void a_long_teclarc(void) { write_lines(".teclarc", "bind ^Xq%05d yank\n", 45000); }
static void a_long_inputrc(void) { write_lines(".inputrc", "\"\\C-xq%05d\": \"macro\"\n", 40000); }
static void ask_for_help(void) { press("\033OP q"); }
static void reading_a_teclarc(void) { sweep(ask_for_help, a_long_teclarc); }
static void reading_an_inputrc(void) { sweep(ask_for_help, a_long_inputrc); }

static void an_editor_that_writes_much(void)
{
    write_lines("much", "row %d\n", 300000);
    CHECK(setenv("VISUAL", "cp much", 1) == 0 && setenv("TMPDIR", ".", 1) == 0);
}

static void edit_elsewhere(void)
{
    /* An editor is run only on the program's controlling terminal. */
    CHECK(setsid() > 0 && ioctl(t.slave, TIOCSCTTY, 0) == 0 && signal(SIGHUP, SIG_IGN) != SIG_ERR);
    press("\030\005"), press("\037");
    /* Under the least caps the editor itself cannot start. */
    was_told |= strstr(t.seen, "failed") != NULL;
}

static void reading_what_the_users_editor_wrote(void) { sweep(edit_elsewhere, an_editor_that_writes_much); }

static void many_files(void)
{
    char name[200];
    CHECK(mkdir("many", 0700) == 0);
    write_file("one", ""), CHECK(chmod("one", 0700) == 0);
    for (int number = 0; number < 20000; number++) {
        snprintf(name, sizeof name, "many/%d%080d", number, 0);
        CHECK(link("one", name) == 0);
    }
}

static void complete_and_expand(void)
{
    press("many/\t\t\007\025"), press("many/\033?\025"), press("many/*\030g\030*");
}

static void use_the_functions(void)
{
    ExpandFile *expander = new_ExpandFile();
    WordCompletion *completer = new_WordCompletion();
    PathCache *cache = new_PathCache();
    PcaPathConf *configuration = new_PcaPathConf(cache);
    CplMatches *matches;
    note_failure(!ef_expand_file(expander, "many/*", -1));
    note_failure(!(matches = cpl_complete_word(completer, "many/", 5, NULL, cpl_file_completions)));
    note_failure(matches && cpl_list_completions(matches, fopen("/dev/null", "w"), 80));
    note_failure(pca_scan_path(cache, "many") || !cpl_complete_word(completer, "", 0, configuration, pca_path_completions));
    del_ExpandFile(expander), del_WordCompletion(completer), del_PcaPathConf(configuration), del_PathCache(cache);
}

static void completing_in_a_large_directory(void) { sweep(complete_and_expand, many_files); }
static void functions_on_a_large_directory(void) { sweep(use_the_functions, many_files); }

RUN(OURS(searching_a_long_journal), OURS(searching_long_entries), OURS(forgetting_beside_long_entries),
    OURS(loading_many_entries), OURS(loading_more_than_the_buffer_holds), OURS(loading_an_entry_of_many_rows),
    OURS(loading_zshs_file), OURS(loading_fishs_file), OURS(loading_utf16), OURS(reading_a_teclarc), OURS(reading_an_inputrc),
    OURS(reading_what_the_users_editor_wrote), OURS(completing_in_a_large_directory), OURS(functions_on_a_large_directory))

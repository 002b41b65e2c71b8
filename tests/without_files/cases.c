/* The builds that leave files out. WITHOUT_FILE_SYSTEM says which of the two this is run on. */
#include "../../ctests/check.h"

#ifdef WITHOUT_FILE_SYSTEM
#define HAS_FILE_SYSTEM 0
#else
#define HAS_FILE_SYSTEM 1
#endif

static const char *const FILE_ACTIONS[] = {"expand-filename", "list-glob",      "read-from-file",
                                           "read-init-files", "edit-in-editor", "tilde-expand"};
static Terminal t;

static void start(const char *settings)
{
    write_file("secret.txt", "from the file\n");
    CHECK(setenv("EDITOR", "touch edited", 1) == 0 && setenv("SECRET", "a variable", 1) == 0);
    open_own_terminal(&t);
    CHECK(gl_configure_getline(t.gl, settings, NULL, "~/.teclarc") == 0);
}

/* Types `text` and then `keys`, which must leave it as it is. */
static void expect_no_change(const char *text, const char *keys)
{
    char line[100];
    snprintf(line, sizeof line, "%s\n", text);
    type(&t, text), type(&t, keys);
    CHECK_TEXT(enter(&t, "\n"), line);
}

/* Waits until all the output so far is in t.seen. */
static void collect_output(void)
{
    CHECK(write(t.slave, "the end", 7) == 7);
    expect_output(&t, "the end");
}

static void no_key_reaches_a_file_or_a_program(void)
{
    start("");
    expect_no_change("sec", "\t"), expect_no_change("sec", "\004"), expect_no_change("$SEC", "\t");
    expect_no_change("sec*", "\030*"), expect_no_change("$SECRET", "\030*"), expect_no_change("*", "\030g");
    write_file(".teclarc", "bind z backward-kill-line\n");
    expect_no_change("a", "\030\022"), expect_no_change("az", "");
    collect_output();
    CHECK(!strstr(t.seen, "secret.txt"));
    expect_no_change("secret.txt", "\030\006");
    CHECK(gl_configure_getline(t.gl, "preset readline\nset expand-tilde on", NULL, NULL) == 0);
    expect_no_change("a", "\030\005"), expect_no_change("~", "\033&"), expect_no_change("~/", "\t");
    CHECK(access("edited", F_OK) != 0);
    CHECK(gl_configure_getline(t.gl, "set completion-words secret.txt", NULL, NULL) == 0);
    expect_no_change("fro", "\t");
}

static GL_ACTION_FN(accept_line)
{
    (void)gl, (void)data, (void)count, (void)curpos, (void)line;
    return GLA_RETURN;
}

static void a_file_action_cannot_be_bound_but_its_name_is_free(void)
{
    start("");
    for (size_t index = 0; index < COUNT(FILE_ACTIONS); index++) {
        CHECK(gl_bind_keyseq(t.gl, GL_APP_KEY, "^T", FILE_ACTIONS[index]) == 1 && errno == ENOSYS);
        CHECK_HAS(gl_error_message(t.gl, NULL, 0), "built without file actions");
    }
    CHECK(gl_register_action(t.gl, NULL, accept_line, "list-glob", "^T") == 0);
    CHECK_TEXT(enter(&t, "own\024"), "own\n");
}

static void help_leaves_them_out(void)
{
    const struct winsize tall = {500, 200, 0, 0};
    start("preset modern");
    CHECK(ioctl(t.slave, TIOCSWINSZ, &tall) == 0 && gl_set_term_size(t.gl, 200, 500) == 0);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    type(&t, "\033OP");
    static char help[1 << 16];
    for (size_t length = 0; !strstr(help, "q: close");) {
        struct pollfd ends[] = {{t.master, POLLIN, 0}, {t.slave, POLLIN, 0}};
        CHECK(!gl_get_line(t.gl, "$ ", NULL, -1) && poll(ends, 2, PATIENCE_MS) > 0);
        ssize_t got = read(t.master, help + length, sizeof help - length - 1);
        length += got > 0 ? got : 0;
    }
    CHECK_HAS(help, "(complete)"), CHECK_HAS(help, "(help)");
    for (size_t index = 0; index < COUNT(FILE_ACTIONS); index++)
        CHECK(!strstr(help, FILE_ACTIONS[index]));
}

static CPL_MATCH_FN(files_and_a_word)
{
    if (cpl_file_completions(cpl, data, line, word_end) != 0)
        return 1;
    return line[0] == 'w' && cpl_add_completion(cpl, line, 0, word_end, "ord", "", " ");
}

static void the_programs_completer_offers_files_only_with_the_file_system(void)
{
    start("");
    CHECK(gl_customize_completion(t.gl, NULL, files_and_a_word) == 0);
    CHECK_TEXT(enter(&t, "w\t\n"), "word \n");
    CHECK_TEXT(enter(&t, "sec\t\n"), HAS_FILE_SYSTEM ? "secret.txt \n" : "sec\n");
    CHECK(gl_restrict(t.gl) == 0);
    expect_no_change("sec", "\t");
}

/* A call needs the file system: it works with it, and otherwise says why not. */
#define NEEDS_FILES(works, message) \
    do { \
        CHECK((works) == HAS_FILE_SYSTEM); \
        if (!HAS_FILE_SYSTEM) { \
            CHECK(errno == ENOSYS); \
            CHECK_HAS(message, "built without the file system"); \
        } \
    } while (0)

static void use_files(GetLine *gl)
{
    ExpandFile *ef = new_ExpandFile();
    PathCache *pc = new_PathCache();
    WordCompletion *cpl = new_WordCompletion();
    NEEDS_FILES(ef_expand_file(ef, "sec*", -1) != NULL, ef_last_error(ef));
    NEEDS_FILES(ef_expand_file(ef, "~root", -1) != NULL, ef_last_error(ef));
    NEEDS_FILES(pca_scan_path(pc, "/bin") == 0, pca_last_error(pc));
    NEEDS_FILES(pca_lookup_file(pc, "sh", -1, 0) != NULL, pca_last_error(pc));
    NEEDS_FILES(pca_lookup_file(pc, "~+/sh", -1, 0) != NULL, pca_last_error(pc));
    NEEDS_FILES(gl_save_history(gl, "saved", "#", -1) == 0, gl_error_message(gl, NULL, 0));
    NEEDS_FILES(gl_load_history(gl, "saved", "#") == 0, gl_error_message(gl, NULL, 0));
    NEEDS_FILES(gl_keep_history(gl, "kept", 10, 0) == 0, gl_error_message(gl, NULL, 0));
    CHECK(cpl_check_exe(NULL, "/bin/sh") == HAS_FILE_SYSTEM);
    CHECK(cpl_complete_word(cpl, "sec", 3, NULL, cpl_file_completions)->nmatch == HAS_FILE_SYSTEM);
    CHECK((cpl_complete_word(cpl, "~ro", 3, NULL, cpl_file_completions)->nmatch > 0) == HAS_FILE_SYSTEM);
    CHECK(cpl_complete_word(cpl, "./sec", 5, new_PcaPathConf(pc), pca_path_completions)->nmatch == HAS_FILE_SYSTEM);
}

static void the_programs_own_calls_need_only_the_file_system(void)
{
    start("");
    CHECK_TEXT(enter(&t, "remembered\n"), "remembered\n");
    use_files(t.gl);
    if (!HAS_FILE_SYSTEM)
        CHECK_TEXT(enter(&t, "\033[A\n"), "remembered\n");
}

static void settings_and_history_files_are_passed_over_in_silence(void)
{
    write_file(".teclarc", "bind z backward-kill-line\n");
    start("preset modern");
    CHECK_TEXT(enter(&t, "azb\n"), HAS_FILE_SYSTEM ? "b\n" : "azb\n");
    CHECK_TEXT(enter(&t, "\033[A!\n"), HAS_FILE_SYSTEM ? "b!\n" : "azb!\n");
    collect_output();
    CHECK(!strstr(t.seen, "Cannot") && !strstr(t.seen, "built without"));
    close_terminal(&t);
    CHECK((access(".local", F_OK) == 0) == HAS_FILE_SYSTEM);
}

/* run.sh traces what lies between the two marks. */
static void everything_that_could_name_a_file(void)
{
    start("");
    write_file(".teclarc", ""), write_file(".inputrc", "");
    CHECK(setenv("LANG", "ja_JP.eucJP", 1) == 0);
    CHECK(access("watch-begins", F_OK) != 0);
    CHECK((t.gl = new_GetLine(200, 4000)) && gl_change_terminal(t.gl, t.in, t.out, "vt100") == 0);
    CHECK(gl_configure_getline(t.gl, "preset modern", "/etc/program.teclarc", "~root/.teclarc") == 0);
    CHECK_TEXT(enter(&t, "one\n"), "one\n");
    CHECK_TEXT(enter(&t, "\033[200~two\nthree\033[201~\n"), "two\n");
    CHECK_TEXT(enter(&t, ""), "three\n");
    CHECK_TEXT(enter(&t, "./\t\030*\030\005\030\022\025\020\030\013\025last\n"), "last\n");
    gl_clear_history(t.gl, 1);
    use_files(t.gl);
    close_terminal(&t);
    CHECK(access("watch-ends", F_OK) != 0);
}

RUN(OURS(no_key_reaches_a_file_or_a_program), OURS(a_file_action_cannot_be_bound_but_its_name_is_free),
    OURS(help_leaves_them_out), OURS(the_programs_completer_offers_files_only_with_the_file_system),
    OURS(the_programs_own_calls_need_only_the_file_system), OURS(settings_and_history_files_are_passed_over_in_silence),
    OURS(everything_that_could_name_a_file))

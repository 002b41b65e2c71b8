/* Makes one call of the completion, expansion or path-cache functions from one place, on the very objects that are
 * at work there, and reports all that a program can then see. The arguments are the place and the call; with none,
 * it lists the calls. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <libtecla.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static WordCompletion *cpl;
static CplFileConf *cfc;
static ExpandFile *ef;
static PathCache *pc;
static PcaPathConf *ppc;
static const char *place, *call;

static void show_text(const char *text)
{
    if (!text) {
        fputs(" NULL", stderr);
        return;
    }
    /* The harness reads a report as one line, in which "%" starts an escape. */
    fputs(" <", stderr);
    for (; *text; text++)
        fputc(*text == '\r' || *text == '\n' || *text == '%' ? '~' : *text, stderr);
    fputc('>', stderr);
}

static void show_number(int number)
{
    fprintf(stderr, " %d", number);
}

static void show_matches(const CplMatches *found)
{
    if (!found) {
        show_text(NULL);
        return;
    }
    show_number(found->nmatch);
    show_text(found->suffix);
    show_text(found->cont_suffix);
    if (!found->matches) {
        show_text(NULL);
        return;
    }
    for (int i = 0; i < found->nmatch; i++) {
        const CplMatch *match = &found->matches[i];
        show_text(match->completion);
        show_text(match->suffix);
        show_text(match->type_suffix);
    }
}

static void show_expansion(const FileExpansion *found)
{
    if (!found) {
        show_text(NULL);
        return;
    }
    show_number(found->exists);
    for (int i = 0; i < found->nfile; i++)
        show_text(found->files[i]);
}

static void start_report(const char *name)
{
    fprintf(stderr, "\n%s", name);
}

static void show_objects(const char *when)
{
    start_report(when);
    show_matches(cpl_recall_matches(cpl));
    show_text(cpl_last_error(cpl));
    show_text(ef_last_error(ef));
    show_text(pca_last_error(pc));
}

static CPL_MATCH_FN(offer_one)
{
    (void)data;
    return cpl_add_completion(cpl, line, 0, word_end, "one", "=", ";");
}

static CPL_MATCH_FN(offer_one_twice)
{
    offer_one(cpl, data, line, word_end);
    return cpl_add_completion(cpl, line, 0, word_end, "one", "=", "!");
}

static CPL_MATCH_FN(offer_nothing)
{
    (void)cpl, (void)data, (void)line, (void)word_end;
    return 0;
}

/* Fails, with the message that `data` gives, if any. */
static CPL_MATCH_FN(give_up)
{
    offer_one(cpl, NULL, line, word_end);
    if (data)
        cpl_record_error(cpl, data);
    return 1;
}

static CPL_CHECK_FN(reject)
{
    (void)data, (void)pathname;
    return 0;
}

static void show_listing(CplMatches *matches, FileExpansion *files)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    show_number(files ? ef_list_expansions(files, out, 30) : cpl_list_completions(matches, out, 30));
    fclose(out);
    show_text(text);
    free(text);
}

static void show_file_arguments(void)
{
    CplFileArgs arguments;
    cpl_init_FileArgs(&arguments);
    show_number(arguments.escaped);
    show_number(arguments.file_start);
    show_number(cpl_file_completions(cpl, &arguments, "be", 2));
}

/* Keeps what a recall gave while many more matches are added, the first of them from those very strings. */
static void add_while_keeping_pointers(void)
{
    cpl_add_completion(cpl, "a", 0, 1, "kept", "*", " ");
    CplMatches *kept = cpl_recall_matches(cpl);
    if (!kept)
        return;
    CplMatch *array = kept->matches, first = array[0];
    for (int i = 0; i < 400; i++) {
        char suffix[64];
        sprintf(suffix, "%s-%03d-and-enough-text-to-fill-a-block", first.suffix, i);
        cpl_add_completion(cpl, first.completion, 0, 1, i == 0 ? first.suffix : suffix, "", "");
        show_number(kept->nmatch);
        /* libtecla's array stays where it is for a hundred matches. */
        if (i == 80)
            show_text(array[80].completion);
    }
    show_number(kept == cpl_recall_matches(cpl));
    show_text(first.completion);
    show_text(first.suffix);
    show_text(first.type_suffix);
}

/* The message is then replaced, so that the wording shows in one report only. */
static void complete_badly(const char *line, int word_end, CplMatchFn *function)
{
    show_matches(cpl_complete_word(cpl, line, word_end, NULL, function));
    show_matches(cpl_recall_matches(cpl));
    show_text(cpl_last_error(cpl));
    cpl_record_error(cpl, "recorded");
}

static void add_past_the_line(void)
{
    CplMatches *before = cpl_recall_matches(cpl);
    show_number(cpl_add_completion(cpl, "a\0", 0, 2, "x", "", ""));
    show_number(cpl_recall_matches(cpl) == before);
    show_text(cpl_last_error(cpl));
    cpl_record_error(cpl, "recorded");
}

/* libtecla has no descriptions, and one must change nothing that the other functions show. */
static void add_and_describe(void)
{
    int (*describe)(WordCompletion *, const char *);
    *(void **)&describe = dlsym(RTLD_DEFAULT, "cpl_describe_completion");
    show_number(cpl_add_completion(cpl, "a", 0, 1, "dded", "+", "!"));
    show_number(describe ? describe(cpl, "described") : 0);
}

/* libtecla has no entries of help, and one must change nothing that the other functions show. */
static void add_help(void)
{
    int (*add)(WordCompletion *, const char *, const char *);
    *(void **)&add = dlsym(RTLD_DEFAULT, "cpl_add_help");
    show_number(add ? add(cpl, "<cr>", "described") : 0);
}

/* A name is a function's, and after a slash may say how it is called. */
#define CALL(name, code) \
    if (!call) \
        puts(name); \
    else if (strcmp(call, name) == 0) \
        code

static void make_call(void)
{
    CALL("cfc_file_start", cfc_file_start(cfc, 1));
    CALL("cfc_literal_escapes", cfc_literal_escapes(cfc, 1));
    CALL("cfc_set_check_fn", cfc_set_check_fn(cfc, reject, NULL));
    CALL("cfc_set_check_fn/none", cfc_set_check_fn(cfc, NULL, NULL));
    CALL("cpl_add_completion", show_number(cpl_add_completion(cpl, "a", 0, 1, "dded", "+", "!")));
    CALL("cpl_add_completion/bare", show_number(cpl_add_completion(cpl, "a", 0, 1, "dded", NULL, NULL)));
    CALL("cpl_add_completion/no-suffix", show_number(cpl_add_completion(cpl, "a", 0, 1, NULL, "", "")));
    CALL("cpl_add_completion/many", add_while_keeping_pointers());
    CALL("cpl_add_completion/past-the-line", add_past_the_line());
    CALL("cpl_add_help", add_help());
    CALL("cpl_check_exe", show_number(cpl_check_exe(NULL, "/bin/sh") + 2 * cpl_check_exe(NULL, "beta")));
    CALL("cpl_complete_word", show_matches(cpl_complete_word(cpl, "a", 1, NULL, offer_one)));
    CALL("cpl_complete_word/repeats", show_matches(cpl_complete_word(cpl, "a", 1, NULL, offer_one_twice)));
    CALL("cpl_complete_word/nothing", show_matches(cpl_complete_word(cpl, "a", 1, NULL, offer_nothing)));
    CALL("cpl_complete_word/failing", show_matches(cpl_complete_word(cpl, "a", 1, "inner", give_up)));
    CALL("cpl_complete_word/silent", show_matches(cpl_complete_word(cpl, "a", 1, NULL, give_up)));
    CALL("cpl_complete_word/no-line", complete_badly(NULL, 1, offer_one));
    CALL("cpl_complete_word/no-function", complete_badly("a", 1, NULL));
    CALL("cpl_complete_word/outside", complete_badly("a", 5, offer_one));
    CALL("cpl_describe_completion", add_and_describe());
    CALL("cpl_file_completions", show_number(cpl_file_completions(cpl, NULL, "be", 2)));
    CALL("cpl_file_completions/failing", show_number(cpl_file_completions(cpl, NULL, "missing/", 8)));
    CALL("cpl_init_FileArgs", show_file_arguments());
    CALL("cpl_last_error", show_text(cpl_last_error(cpl)));
    CALL("cpl_list_completions", show_listing(cpl_recall_matches(cpl), NULL));
    CALL("cpl_recall_matches", show_matches(cpl_recall_matches(cpl)));
    CALL("cpl_record_error", cpl_record_error(cpl, "recorded"));
    CALL("cpl_record_error/empty", cpl_record_error(cpl, ""));
    CALL("cpl_record_error/null", cpl_record_error(cpl, NULL));
    CALL("ef_expand_file", show_expansion(ef_expand_file(ef, "al*", -1)));
    CALL("ef_expand_file/plain", show_expansion(ef_expand_file(ef, "new", -1)));
    CALL("ef_expand_file/failing", show_expansion(ef_expand_file(ef, "$UNSET", -1)));
    CALL("ef_last_error", show_text(ef_last_error(ef)));
    CALL("ef_list_expansions", show_listing(NULL, ef_expand_file(ef, "al*", -1)));
    CALL("ef_list_expansions/null", show_number(ef_list_expansions(NULL, stdout, 30)));
    CALL("pca_last_error", show_text(pca_last_error(pc)));
    CALL("pca_lookup_file", show_text(pca_lookup_file(pc, "bake", -1, 0)));
    CALL("pca_lookup_file/missing", show_text(pca_lookup_file(pc, "missing", -1, 0)));
    CALL("pca_lookup_file/failing", show_text(pca_lookup_file(pc, "~no-one/x", -1, 0)));
    CALL("pca_path_completions", show_number(pca_path_completions(cpl, ppc, "ba", 2)));
    CALL("pca_path_completions/failing", show_number(pca_path_completions(cpl, ppc, "missing/", 8)));
    CALL("pca_scan_path", show_number(pca_scan_path(pc, "~/sbin")));
    CALL("pca_scan_path/failing", show_number(pca_scan_path(pc, "~no-one")));
    CALL("pca_scan_path/null", show_number(pca_scan_path(pc, NULL)));
    CALL("pca_set_check_fn", pca_set_check_fn(pc, reject, NULL));
    CALL("pca_set_check_fn/none", pca_set_check_fn(pc, NULL, NULL));
    CALL("ppc_file_start", ppc_file_start(ppc, 1));
    CALL("ppc_literal_escapes", ppc_literal_escapes(ppc, 1));
}

static void call_and_report(void)
{
    start_report("call");
    make_call();
    show_objects("then");
}

/* Makes the call with two matches added, out of order, and one to come. */
static CPL_MATCH_FN(call_among_matches)
{
    static int has_called;
    cpl_add_completion(cpl, line, 0, word_end, "lz", "/", "/");
    cpl_add_completion(cpl, line, 0, word_end, "lb", "", " ");
    if (!has_called++)
        call_and_report();
    return cpl_add_completion(cpl, line, 0, word_end, "lm", data, " ");
}

/* Makes the call for the second file that it is asked about. */
static CPL_CHECK_FN(call_in_check)
{
    static int checks;
    (void)pathname;
    if (++checks == (data ? 1 : 2))
        call_and_report();
    return 1;
}

static CplMatchFn *chosen_function;

/* Makes the editor's own WordCompletion the one that the calls are about. */
static int adopt_and_complete(WordCompletion *editors, void *data, const char *line, int word_end)
{
    cpl = editors;
    return chosen_function(cpl, data, line, word_end);
}

static void complete(CplMatchFn *function, void *data)
{
    if (!strstr(place, "tab")) {
        CplMatches *found = cpl_complete_word(cpl, "a", 1, data, function);
        start_report("outer");
        show_matches(found);
        return;
    }
    GetLine *gl = new_GetLine(1000, 1000);
    chosen_function = function;
    gl_customize_completion(gl, data, adopt_and_complete);
    char *line = gl_get_line(gl, "$ ", NULL, -1);
    start_report("outer");
    show_text(line);
}

static int is_at(const char *name)
{
    return strncmp(place, name, strlen(name)) == 0;
}

static void call_from_place(void)
{
    if (!is_at("new"))
        pca_scan_path(pc, "~/bin");
    if (is_at("new")) {
        call_and_report();
    } else if (is_at("after-success")) {
        complete(cpl_file_completions, cfc);
        ef_expand_file(ef, "b*", -1);
        pca_lookup_file(pc, "arc", -1, 0);
        call_and_report();
    } else if (is_at("after-error")) {
        complete(give_up, "outer");
        ef_expand_file(ef, "z*", -1);
        pca_lookup_file(pc, "~nobody-at-all", -1, 0);
        call_and_report();
    } else if (is_at("match")) {
        complete(call_among_matches, "@");
    } else if (is_at("file-check")) {
        cfc_set_check_fn(cfc, call_in_check, NULL);
        complete(cpl_file_completions, cfc);
    } else if (is_at("path-check")) {
        pca_set_check_fn(pc, call_in_check, NULL);
        complete(pca_path_completions, ppc);
    } else if (is_at("lookup-check")) {
        pca_set_check_fn(pc, call_in_check, "at once");
        char *found = pca_lookup_file(pc, "arc", -1, 0);
        start_report("outer");
        show_text(found);
    } else {
        abort();
    }
}

int main(int argc, char **argv)
{
    if (argc < 3) {
        make_call();
        return 0;
    }
    place = argv[1];
    call = argv[2];
    setvbuf(stderr, NULL, _IOLBF, 0);
    cpl = new_WordCompletion();
    cfc = new_CplFileConf();
    ef = new_ExpandFile();
    pc = new_PathCache();
    ppc = new_PcaPathConf(pc);
    call_from_place();
    show_objects("after");

    /* These show what the call did to the settings, and that the objects still work. */
    start_report("files");
    show_matches(cpl_complete_word(cpl, "be", 2, cfc, cpl_file_completions));
    start_report("commands");
    show_matches(cpl_complete_word(cpl, "ba", 2, ppc, pca_path_completions));
    show_objects("last");
    start_report("end\n");
    /* The test looks at which library is loaded. */
    return getchar() == EOF;
}

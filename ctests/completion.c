/* Completion, expansion and the path cache. */
#include "check.h"

static WordCompletion *cpl;

static void make_files(void)
{
    const char *names[] = {"alpha", "alpine", "a b", ".hidden", "bin/run", "bin/rune", "bin/read"};
    CHECK(mkdir("bin", 0700) == 0);
    for (size_t i = 0; i < COUNT(names); i++)
        write_file(names[i], "");
    CHECK(chmod("bin/run", 0700) == 0 && chmod("alpha", 0700) == 0 && (cpl = new_WordCompletion()));
}

/* The common suffix, the continuation, and each match with its type. */
static const char *completed(const char *line, void *data, CplMatchFn *match)
{
    static char text[1000];
    CplMatches *found = cpl_complete_word(cpl, line, strlen(line), data, match);
    CHECK(cpl_recall_matches(cpl) == found);
    if (!found)
        return cpl_last_error(cpl);
    char *end = text + sprintf(text, "%s|%s|", found->suffix ? found->suffix : "(none)", found->cont_suffix);
    for (int i = 0; i < found->nmatch; i++)
        end += sprintf(end, "%s%s,", found->matches[i].completion, found->matches[i].type_suffix);
    return text;
}

static CPL_MATCH_FN(offer)
{
    for (const char **suffix = data; *suffix; suffix++)
        CHECK(cpl_add_completion(cpl, line, 1, word_end, *suffix, "()", "(") == 0);
    return 0;
}

static CPL_MATCH_FN(give_up)
{
    (void)data, (void)line, (void)word_end;
    cpl_record_error(cpl, "no luck");
    return 1;
}

static void matches_are_sorted_and_share_a_suffix(void)
{
    make_files();
    CHECK_TEXT(completed(" s", (const char *[]){"inh", "in", "inc", "in", NULL}, offer), "in||sin(),sinc(),sinh(),");
    CHECK_TEXT(WRITTEN(CHECK(cpl_list_completions(cpl_recall_matches(cpl), out, 16) == 0)), "sin()   sinh()\r\nsinc()  \r\n");
    CHECK_TEXT(completed(" s", (const char *[]){"qrt", NULL}, offer), "qrt|(|sqrt(),");
    CHECK_TEXT(completed(" s", (const char *[]){NULL}, offer), "(none)||");
    CHECK_TEXT(completed("", NULL, give_up), "no luck");
    CHECK(del_WordCompletion(cpl) == NULL);
}

static CPL_MATCH_FN(recall_while_adding)
{
    CplMatches *found = cpl_recall_matches(cpl);
    CHECK(found && found->nmatch == 0 && found->matches);
    CHECK(cpl_add_completion(cpl, line, 0, word_end, "z", "", " ") == 0 && found->nmatch == 1);
    const char *first = found->matches[0].completion;
    for (int i = 1; i < *(int *)data; i++) {
        char suffix[20];
        sprintf(suffix, "%d", i);
        CHECK(cpl_add_completion(cpl, first, 0, 2, suffix, "", " ") == 0);
        CHECK(cpl_recall_matches(cpl) == found && found->nmatch == i + 1);
        CHECK_TEXT(found->matches[i].suffix, suffix);
    }
    CHECK_TEXT(first, "az");
    return 0;
}

static CPL_MATCH_FN(recall_after_two)
{
    (void)data;
    CHECK(cpl_add_completion(cpl, line, 0, word_end, "z", "", " ") == 0);
    CHECK(cpl_add_completion(cpl, line, 0, word_end, "b", "", " ") == 0);
    CplMatches *found = cpl_recall_matches(cpl);
    CHECK(found && found->nmatch == 2);
    CHECK_TEXT(found->matches[0].completion, "az");
    CHECK_TEXT(found->matches[1].completion, "ab");
    return 0;
}

static void a_match_function_sees_its_matches_so_far(void)
{
    int count = 5000;
    CHECK((cpl = new_WordCompletion()) && cpl_recall_matches(cpl) && cpl_recall_matches(cpl)->nmatch == 0);
    CHECK(cpl_complete_word(cpl, "a", 1, NULL, recall_after_two));
    CplMatches *found = cpl_complete_word(cpl, "a", 1, &count, recall_while_adding);
    CHECK(found && found->nmatch == count);
    del_WordCompletion(cpl);
}

static void characters_stay_whole_and_columns_line_up(void)
{
    make_files();
    CHECK_TEXT(completed(" ", (const char *[]){"café", "cafè", NULL}, offer), "caf||cafè(),café(),");
    CHECK_TEXT(completed(" ", (const char *[]){"cafe", "cafe\314\201", NULL}, offer), "caf||cafe(),cafe\314\201(),");
    completed(" ", (const char *[]){"日本", "a\033", "b", "c", NULL}, offer);
    CHECK_TEXT(WRITTEN(cpl_list_completions(cpl_recall_matches(cpl), out, 16)), "a^[()   c()\r\nb()     日本()\r\n");
    del_WordCompletion(cpl);
}

static void file_names_are_completed(void)
{
    CplFileConf *conf = new_CplFileConf();
    CplFileArgs old;
    make_files();
    setenv("TOOLS", "bin", 1);
    CHECK_TEXT(completed("cat al", NULL, cpl_file_completions), "p||alpha,alpine,");
    CHECK_TEXT(completed("", NULL, cpl_file_completions), "||a\\ b,alpha,alpine,bin/,");
    CHECK_TEXT(completed("a\\ ", NULL, cpl_file_completions), "b| |a\\ b,");
    CHECK_TEXT(completed("~/b", NULL, cpl_file_completions), "in|/|bin/,");
    CHECK_TEXT(completed("~roo", NULL, cpl_file_completions), "t|/|root/,");
    CHECK_TEXT(completed("$TOOLS/re", NULL, cpl_file_completions), "ad| |read,");
    CHECK_TEXT(completed("$UNSET/", NULL, cpl_file_completions), "Unknown environment variable: UNSET");
    CHECK_TEXT(completed("nowhere/", NULL, cpl_file_completions), "Can't open directory: nowhere");

    cfc_file_start(conf, 2);
    cfc_literal_escapes(conf, 1);
    CHECK_TEXT(completed("x=a", conf, cpl_file_completions), "||a b,alpha,alpine,");
    cfc_set_check_fn(conf, cpl_check_exe, NULL);
    CHECK_TEXT(completed("x=", conf, cpl_file_completions), "||alpha,bin/,");
    CHECK(cpl_check_exe(NULL, "alpha") && !cpl_check_exe(NULL, "alpine") && !cpl_check_exe(NULL, "bin"));

    cpl_init_FileArgs(&old);
    CHECK(old.escaped == 1 && old.file_start == -1);
    old.file_start = 1;
    CHECK_TEXT(completed("=b", &old, cpl_file_completions), "in|/|bin/,");
    CHECK(del_CplFileConf(conf) == NULL);
    del_WordCompletion(cpl);
}

static const char *expanded(ExpandFile *ef, const char *path, int length)
{
    static char text[1000];
    FileExpansion *found = ef_expand_file(ef, path, length);
    if (!found)
        return ef_last_error(ef);
    char *end = text + sprintf(text, "%d:", found->exists);
    for (int i = 0; i < found->nfile; i++)
        end += sprintf(end, "%s,", found->files[i]);
    return text;
}

static void patterns_are_expanded(void)
{
    ExpandFile *ef = new_ExpandFile();
    make_files();
    setenv("TOOLS", "bin", 1);
    CHECK_TEXT(expanded(ef, "*", -1), "1:a b,alpha,alpine,bin,");
    CHECK_TEXT(expanded(ef, "$TOOLS/r[^e]?*", -1), "1:bin/run,bin/rune,");
    CHECK_TEXT(expanded(ef, "*/[p-s]ead and more", 10), "1:bin/read,");
    CHECK_TEXT(expanded(ef, ".h*", -1), "1:.hidden,");
    CHECK_TEXT(expanded(ef, "new\\*file", -1), "0:new*file,");
    CHECK_HAS(expanded(ef, "~/alph?", -1), getenv("HOME"));
    CHECK_TEXT(expanded(ef, "z*", -1), "No files match");
    CHECK_TEXT(expanded(ef, "~no-such-user", -1), "User 'no-such-user' doesn't exist.");
    CHECK_TEXT(WRITTEN(CHECK(ef_list_expansions(ef_expand_file(ef, "al*", -1), out, 16) == 0)), "alpha   alpine\r\n");
    CHECK(del_ExpandFile(ef) == NULL);
    del_WordCompletion(cpl);
}

static void patterns_know_characters_and_never_hang(void)
{
    ExpandFile *ef = new_ExpandFile();
    char name[101] = "";
    write_file(memset(name, 'a', 100), "");
    write_file("é", "");
    CHECK_TEXT(expanded(ef, "*a*a*a*a*a*a*a*a*a*a*a*b", -1), "No files match");
    CHECK_TEXT(expanded(ef, "[b-]*", -1), "No files match");
    CHECK_TEXT(expanded(ef, "?", -1), "1:é,");
    CHECK_TEXT(expanded(ef, ".//[à-ü]**", -1), "1:./é,");
    CHECK_TEXT(expanded(ef, ef_expand_file(ef, "?", -1)->files[0], -1), "1:é,");
    del_ExpandFile(ef);
}

static CPL_CHECK_FN(count_checks)
{
    ++*(int *)data;
    return cpl_check_exe(NULL, pathname);
}

static void a_path_is_searched(void)
{
    PathCache *cache = new_PathCache();
    PcaPathConf *conf = new_PcaPathConf(cache);
    int checks = 0;
    make_files();
    CHECK(pca_scan_path(cache, "/no/such:~/bin:.") == 0);
    CHECK_HAS(pca_lookup_file(cache, "rune!", 4, 0), "/bin/rune");
    CHECK_TEXT(pca_lookup_file(cache, "a\\ b", -1, 0), "./a b");
    CHECK(pca_lookup_file(cache, "a\\ b", -1, 1) == NULL);
    CHECK_TEXT(completed("ru", conf, pca_path_completions), "n||run,rune,");
    ppc_file_start(conf, 1);
    ppc_literal_escapes(conf, 1);
    CHECK_TEXT(completed(";a ", conf, pca_path_completions), "b| |a b,");

    pca_set_check_fn(cache, count_checks, &checks);
    CHECK(pca_lookup_file(cache, "rune", -1, 0) == NULL && pca_lookup_file(cache, "rune", -1, 0) == NULL && checks == 1);
    CHECK_TEXT(completed(";r", conf, pca_path_completions), "un| |run,");
    CHECK(pca_scan_path(cache, "~no-such-user") == 1);
    CHECK_TEXT(pca_last_error(cache), "User 'no-such-user' doesn't exist.");
    CHECK(del_PcaPathConf(conf) == NULL && del_PathCache(cache) == NULL);
    del_WordCompletion(cpl);
}

RUN(BOTH(matches_are_sorted_and_share_a_suffix), OURS(characters_stay_whole_and_columns_line_up),
    BOTH(file_names_are_completed), BOTH(patterns_are_expanded), OURS(patterns_know_characters_and_never_hang),
    BOTH(a_path_is_searched), BOTH(a_match_function_sees_its_matches_so_far))

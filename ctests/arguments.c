/* Every function with NULL, negative, huge and out-of-range arguments. */
#include "check.h"
#include <stdint.h>

#define INVALID(call, result) (errno = 0, CHECK((call) == (result) && errno == EINVAL))

static GL_ACTION_FN(answer_nonsense)
{
    (void)gl, (void)data, (void)count, (void)curpos, (void)line;
    return 99;
}

static GL_TIMEOUT_FN(never_called)
{
    (void)gl, (void)data;
    abort();
}

static void a_null_editor_is_refused(void)
{
    GlHistoryLine line;
    sigset_t set;
    char message[8];
    CHECK(del_GetLine(NULL) == NULL);
    INVALID(gl_get_line(NULL, "", NULL, -1), NULL);
    INVALID(gl_query_char(NULL, "", 'y'), EOF);
    INVALID(gl_read_char(NULL), EOF);
    INVALID(gl_return_status(NULL), GLR_ERROR);
    INVALID(gl_configure_getline(NULL, "", NULL, NULL), 1);
    INVALID(gl_bind_keyseq(NULL, GL_APP_KEY, "a", "yank"), 1);
    INVALID(gl_register_action(NULL, NULL, answer_nonsense, "a", NULL), 1);
    INVALID(gl_customize_completion(NULL, NULL, cpl_file_completions), 1);
    INVALID(gl_completion_action(NULL, NULL, cpl_file_completions, 0, "a", NULL), 1);
    INVALID(gl_change_terminal(NULL, stdin, stdout, NULL), 1);
    INVALID(gl_terminal_size(NULL, 3, 4).ncolumn, 3);
    INVALID(gl_set_term_size(NULL, 1, 1), 1);
    INVALID(gl_erase_terminal(NULL), 1);
    INVALID(gl_display_text(NULL, 0, "", "", ' ', 80, 0, ""), -1);
    INVALID(gl_echo_mode(NULL, 0), 1);
    INVALID(gl_watch_fd(NULL, 0, GLFD_READ, NULL, NULL), 1);
    INVALID(gl_inactivity_timeout(NULL, NULL, NULL, 0, 0), 1);
    INVALID(gl_save_history(NULL, "file", "#", -1), 1);
    INVALID(gl_load_history(NULL, "file", "#"), 1);
    INVALID(gl_append_history(NULL, ""), 1);
    INVALID(gl_automatic_history(NULL, 1), 1);
    INVALID(gl_group_history(NULL, 1), 1);
    INVALID(gl_show_history(NULL, stdout, "", 0, -1), 1);
    INVALID(gl_resize_history(NULL, 1), 1);
    INVALID(gl_lookup_history(NULL, 0, &line), 0);
    INVALID(gl_trap_signal(NULL, SIGINT, 0, GLS_ABORT, 0), 1);
    INVALID(gl_ignore_signal(NULL, SIGINT), 1);
    INVALID(gl_last_signal(NULL), -1);
    INVALID(gl_list_signals(NULL, &set), 1);
    INVALID(gl_io_mode(NULL, GL_SERVER_MODE), 1);
    INVALID(gl_pending_io(NULL), GLP_WRITE);
    INVALID(gl_raw_io(NULL), 1);
    INVALID(gl_normal_io(NULL), 1);
    INVALID(gl_echo_signal_char(NULL, SIGINT), 1);
    INVALID(gl_print_above(NULL, ""), 1);
    INVALID(gl_interrupt(NULL), 1);
    INVALID(gl_name_program(NULL, "a"), 1);
    INVALID(gl_current_line(NULL, NULL), NULL);
    INVALID(gl_replace_line(NULL, "", 0), 1);
    INVALID(gl_highlight_callback(NULL, NULL, NULL), 1);
    INVALID(gl_add_highlight(NULL, 0, 0, 0), 1);
    INVALID(gl_hint_callback(NULL, NULL, NULL), 1);
    INVALID(gl_multiline_callback(NULL, NULL, NULL), 1);
    INVALID((gl_replace_prompt(NULL, ""), 0), 0);
    INVALID((gl_prompt_style(NULL, GL_FORMAT_PROMPT), 0), 0);
    INVALID((gl_limit_history(NULL, 1), 0), 0);
    INVALID((gl_clear_history(NULL, 1), 0), 0);
    INVALID((gl_toggle_history(NULL, 1), 0), 0);
    INVALID((gl_state_of_history(NULL, NULL), 0), 0);
    INVALID((gl_range_of_history(NULL, NULL), 0), 0);
    INVALID((gl_size_of_history(NULL, NULL), 0), 0);
    INVALID((gl_catch_blocked(NULL), 0), 0);
    INVALID((gl_abandon_line(NULL), 0), 0);
    CHECK_TEXT(gl_error_message(NULL, message, sizeof message), "The Get");
    libtecla_version(NULL, NULL, NULL);
    gl_handle_signal(SIGWINCH, NULL, 1), gl_handle_signal(-1, NULL, -1), gl_handle_signal(INT_MAX, NULL, INT_MAX);
}

static void an_editor_refuses_bad_arguments_and_carries_on(void)
{
    Terminal t;
    CHECK(!new_GetLine(0, 0) && !new_GetLine(SIZE_MAX, 0) && errno == ENOMEM && !new_GetLine(100, SIZE_MAX) && errno == ENOMEM);
    open_terminal(&t);
    GetLine *gl = t.gl;
    INVALID(gl_help_action(gl, NULL, NULL, "describe", "?"), 1);
    INVALID(gl_echo_mask(gl, "**"), 1);
    INVALID(gl_echo_mask(gl, "\033"), 1);
    INVALID(gl_name_program(gl, NULL), 1);
    INVALID(gl_name_program(gl, ""), 1);
    INVALID(gl_name_program(gl, "../a"), 1);
    CHECK(gl_configure_getline(gl, NULL, NULL, NULL) == 0);
    CHECK(gl_name_program(gl, "late") == 1 && errno == EBUSY);
    INVALID(gl_bind_keyseq(gl, 7, "a", "yank"), 1);
    CHECK_TEXT(gl_error_message(gl, NULL, 0), "The argument origin is out of range");
    INVALID(gl_bind_keyseq(gl, GL_APP_KEY, NULL, "yank"), 1);
    CHECK_TEXT(gl_error_message(gl, (char[1]){0}, 0), "The argument keyseq is NULL");
    INVALID(gl_bind_keyseq(gl, GL_APP_KEY, "", "yank"), 1);
    INVALID(gl_register_action(gl, NULL, NULL, "a", NULL), 1);
    INVALID(gl_register_action(gl, NULL, answer_nonsense, NULL, NULL), 1);
    INVALID(gl_customize_completion(gl, NULL, NULL), 1);
    INVALID(gl_completion_action(gl, NULL, NULL, 0, "a", NULL), 1);
    INVALID(gl_completion_action(gl, NULL, cpl_file_completions, 0, "", NULL), 1);
    INVALID(gl_change_terminal(gl, NULL, stdout, NULL), 1);
    INVALID(gl_change_terminal(gl, stdin, NULL, NULL), 1);
    INVALID(gl_set_term_size(gl, -1, 1), 1);
    INVALID(gl_set_term_size(gl, 1, INT_MAX), 1);
    INVALID(gl_display_text(gl, 0, NULL, NULL, 0, 0, 0, NULL), -1);
    INVALID(gl_display_text(gl, INT_MAX, NULL, NULL, 0, 0, 0, "x"), -1);
    CHECK(gl_display_text(gl, INT_MIN, NULL, "|", INT_MAX, INT_MIN, INT_MAX, "x") == 1);
    INVALID(gl_watch_fd(gl, -1, GLFD_READ, NULL, NULL), 1);
    INVALID(gl_watch_fd(gl, 0, 3, NULL, NULL), 1);
    INVALID(gl_save_history(gl, NULL, "#", -1), 1);
    INVALID(gl_save_history(gl, "file", NULL, -1), 1);
    INVALID(gl_save_history(gl, "file", "\n", -1), 1);
    INVALID(gl_load_history(gl, NULL, "#"), 1);
    INVALID(gl_load_history(gl, "file", NULL), 1);
    INVALID(gl_append_history(gl, NULL), 1);
    INVALID(gl_show_history(gl, NULL, "", 0, 0), 1);
    INVALID(gl_show_history(gl, stdout, NULL, 0, 0), 1);
    INVALID(gl_lookup_history(gl, ULONG_MAX, NULL), 0);
    INVALID((gl_state_of_history(gl, NULL), gl_range_of_history(gl, NULL), gl_size_of_history(gl, NULL), 0), 0);
    CHECK(gl_resize_history(gl, SIZE_MAX) == 1 && errno == ENOMEM);
    INVALID(gl_list_signals(gl, NULL), 1);
    INVALID(gl_trap_signal(gl, SIGINT, 0, 3, 0), 1);
    for (const int *signo = (int[]){INT_MIN, -1, SIGKILL, SIGSTOP, 65, INT_MAX, 0}; *signo; signo++) {
        INVALID(gl_trap_signal(gl, *signo, UINT_MAX, GLS_ABORT, 0), 1);
        CHECK(gl_ignore_signal(gl, *signo) == 0 && gl_echo_signal_char(gl, *signo) == 0);
    }
    INVALID(gl_io_mode(gl, 2), 1);
    INVALID((gl_prompt_style(gl, -1), 0), 0);
    INVALID(gl_print_above(gl, NULL), 1);
    INVALID(gl_replace_line(gl, NULL, 0), 1);
    INVALID(gl_add_highlight(gl, SIZE_MAX, 0, UINT_MAX), 1);

    gl_replace_prompt(gl, NULL), gl_limit_history(gl, INT_MIN);
    CHECK(gl_terminal_size(gl, INT_MIN, INT_MAX).ncolumn == 80 && gl_configure_getline(gl, NULL, NULL, NULL) == 0);
    CHECK(gl_inactivity_timeout(gl, never_called, NULL, ULONG_MAX, ULONG_MAX) == 0);
    CHECK(gl_register_action(gl, NULL, answer_nonsense, "nonsense", "^G") == 0);
    INVALID(enter(&t, "\007"), NULL);
    CHECK_HAS(gl_error_message(gl, NULL, 0), "returned 99");
    type(&t, "x\nx\n");
    CHECK_TEXT(gl_get_line(gl, NULL, "ab", INT_MAX), "abx\n");
    CHECK_TEXT(gl_get_line(gl, NULL, "é", 1), "xé\n");
    close_terminal(&t);
}

static void the_other_objects_refuse_bad_arguments(void)
{
    WordCompletion *cpl = new_WordCompletion();
    CplFileConf *conf = new_CplFileConf();
    ExpandFile *ef = new_ExpandFile();
    PathCache *cache = new_PathCache();
    CHECK(!del_WordCompletion(NULL) && !del_CplFileConf(NULL) && !del_ExpandFile(NULL) && !del_PathCache(NULL) && !del_PcaPathConf(NULL));
    INVALID(cpl_complete_word(NULL, "", 0, NULL, cpl_file_completions), NULL);
    INVALID(cpl_complete_word(cpl, NULL, 0, NULL, cpl_file_completions), NULL);
    INVALID(cpl_complete_word(cpl, "", 0, NULL, NULL), NULL);
    INVALID(cpl_complete_word(cpl, "a", -1, NULL, cpl_file_completions), NULL);
    INVALID(cpl_complete_word(cpl, "a", INT_MAX, NULL, cpl_file_completions), NULL);
    CHECK_TEXT(cpl_last_error(cpl), "The argument word_end is out of range");
    cfc_file_start(conf, INT_MAX);
    INVALID(cpl_complete_word(cpl, "a", 1, conf, cpl_file_completions), NULL);
    INVALID(cpl_complete_word(cpl, "a", 1, NULL, pca_path_completions), NULL);
    INVALID(cpl_recall_matches(NULL), NULL);
    INVALID(gl_hide_line(NULL), 1);
    INVALID(gl_waiting_text(NULL, NULL, 0, 0), 0);
    INVALID(gl_keep_history(NULL, "file", -1, 0), 1);
    INVALID(gl_restrict(NULL), 1);
    INVALID(gl_attach_socket(NULL, 0, NULL, 0), 1);
    INVALID(gl_pending_timeout(NULL), -1);
    INVALID(gl_help_action(NULL, NULL, cpl_file_completions, "describe", "?"), 1);
    INVALID(gl_echo_mask(NULL, "*"), 1);
    INVALID(cpl_add_help(NULL, "<cr>", NULL), 1);
    INVALID(cpl_add_help(cpl, NULL, NULL), 1);
    INVALID(cpl_describe_completion(NULL, ""), 1);
    INVALID(cpl_describe_completion(cpl, NULL), 1);
    INVALID(cpl_describe_completion(cpl, "no match has been added"), 1);
    INVALID(cpl_add_completion(NULL, "", 0, 0, "", "", ""), 1);
    INVALID(cpl_add_completion(cpl, NULL, 0, 0, "", "", ""), 1);
    INVALID(cpl_add_completion(cpl, "a", -1, 1, "", NULL, NULL), 1);
    INVALID(cpl_add_completion(cpl, "a", 2, 1, "", NULL, NULL), 1);
    INVALID(cpl_file_completions(NULL, NULL, "", 0), 1);
    INVALID(pca_path_completions(NULL, NULL, "", 0), 1);
    INVALID(cpl_list_completions(NULL, stdout, 80), 1);
    INVALID(cpl_list_completions(&(CplMatches){NULL, NULL, NULL, 5}, stdout, 80), 1);
    INVALID(cpl_list_completions(&(CplMatches){NULL, NULL, NULL, -5}, NULL, INT_MIN), 1);
    INVALID(ef_expand_file(NULL, "", -1), NULL);
    INVALID(ef_expand_file(ef, NULL, -1), NULL);
    CHECK_TEXT(ef_expand_file(ef, "a", INT_MAX)->files[0], "a");
    CHECK_TEXT(WRITTEN(ef_list_expansions(ef_expand_file(ef, "a", INT_MIN), out, INT_MAX)), "a  \r\n");
    INVALID(ef_list_expansions(NULL, stdout, 80), 1);
    INVALID(pca_scan_path(NULL, ""), 1);
    INVALID(pca_lookup_file(NULL, "", -1, 0), NULL);
    INVALID(pca_lookup_file(cache, NULL, -1, 0), NULL);
    INVALID(new_PcaPathConf(NULL), NULL);
    CHECK(pca_scan_path(cache, NULL) == 0 && !pca_lookup_file(cache, "a", INT_MAX, 0) && !cpl_check_exe(NULL, NULL));
    CHECK_HAS(cpl_last_error(NULL), "NULL"), CHECK_HAS(ef_last_error(NULL), "NULL"), CHECK_HAS(pca_last_error(NULL), "NULL");
    cpl_record_error(NULL, ""), cpl_record_error(cpl, NULL), cpl_init_FileArgs(NULL);
    cfc_file_start(NULL, 0), cfc_literal_escapes(NULL, 0), cfc_set_check_fn(NULL, NULL, NULL);
    ppc_file_start(NULL, 0), ppc_literal_escapes(NULL, 0), pca_set_check_fn(NULL, NULL, NULL);
    del_WordCompletion(cpl), del_CplFileConf(conf), del_ExpandFile(ef), del_PathCache(cache);
}

RUN(OURS(a_null_editor_is_refused), OURS(an_editor_refuses_bad_arguments_and_carries_on),
    OURS(the_other_objects_refuse_bad_arguments))

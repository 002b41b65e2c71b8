/* Makes the calls to the history library that its arguments name, and prints a line for each.
 * An argument is a name, two numbers and a text, with a comma after each but the last. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <readline/history.h>

static void show(const char *text)
{
    if (!text) {
        printf(" NULL");
        return;
    }
    printf(" <");
    for (; *text; text++) {
        /* The present time differs from one run to the next. */
        if (strspn(text, "0123456789") == 10)
            printf("NOW"), text += 9;
        else if (*text == '\n' || *text == '\r')
            printf(*text == '\n' ? "\\n" : "\\r");
        else
            putchar(*text);
    }
    printf(">");
}

static void show_and_free(char *text)
{
    show(text), free(text);
}

static void show_number(long number)
{
    printf(" %ld", number);
}

static void show_entry(HIST_ENTRY *entry)
{
    show(entry ? entry->line : NULL);
    if (entry && ((entry->timestamp && *entry->timestamp) || entry->data))
        show(entry->timestamp), show_number((long)entry->data);
}

static void show_taken(HIST_ENTRY *entry)
{
    show_entry(entry), show_number((long)free_history_entry(entry));
}

static void show_list(void)
{
    show_number(history_base), show_number(history_length), show_number(history_max_entries);
    for (HIST_ENTRY **entry = history_list(); entry && *entry; entry++)
        show_entry(*entry);
}

static void show_words(char **words)
{
    for (char **word = words; word && *word; word++)
        show_and_free(*word);
    free(words);
}

static void expand(char *line)
{
    char *result = NULL;
    show_number(history_expand(line, &result)), show_and_free(result);
}

static void find_event(const char *line, int index, int quote)
{
    show(get_history_event(line, &index, quote)), show_number(index);
}

static void show_time(HIST_ENTRY *entry)
{
    time_t time = history_get_time(entry);
    show_number(time > 1000000000 ? -1 : (long)time);
}

/* Switches between two lists. */
static void swap_state(void)
{
    static HISTORY_STATE other;
    HISTORY_STATE *present = history_get_history_state();
    show_number(present->offset), show_number(present->length), show_number(present->flags & HS_STIFLED);
    history_set_history_state(&other);
    other = *present;
    free(present);
}

static void show_file(const char *name)
{
    static char contents[1 << 16];
    FILE *file = fopen(name, "r");
    if (file)
        contents[fread(contents, 1, sizeof contents - 1, file)] = '\0', fclose(file);
    show(file ? contents : NULL);
}

static int follows_dollar(char *line, int offset)
{
    return offset > 0 && line[offset - 1] == '$';
}

static void show_library(void)
{
    Dl_info found;
    show(dladdr(dlsym(RTLD_NEXT, "add_history"), &found) ? found.dli_fname : NULL);
}

#define CALL(known, statement) \
    if (strcmp(name, known) == 0) { \
        statement; \
        return; \
    }

static void call(const char *name, int one, int two, char *text)
{
    CALL("library", show_library())
    CALL("list", show_list())
    CALL("file", show_file(text))
    CALL("using_history", using_history())
    CALL("history_set_history_state", swap_state())
    CALL("add_history", add_history(text))
    CALL("add_history_time", add_history_time(text))
    CALL("remove_history", show_taken(remove_history(one)))
    CALL("replace_history_entry", show_taken(replace_history_entry(one, text, (histdata_t)(long)two)))
    CALL("clear_history", clear_history())
    CALL("stifle_history", stifle_history(one))
    CALL("unstifle_history", show_number(unstifle_history()))
    CALL("history_is_stifled", show_number(history_is_stifled()))
    CALL("where_history", (show_number(where_history()), show_number(history_offset)))
    CALL("current_history", show_entry(current_history()))
    CALL("history_get", show_entry(history_get(one)))
    CALL("history_get_time", show_time(history_get(one)))
    CALL("history_total_bytes", show_number(history_total_bytes()))
    CALL("history_set_pos", show_number(history_set_pos(one)))
    CALL("previous_history", show_entry(previous_history()))
    CALL("next_history", show_entry(next_history()))
    CALL("history_search", show_number(history_search(text, one)))
    CALL("history_search_prefix", show_number(history_search_prefix(text, one)))
    CALL("history_search_pos", show_number(history_search_pos(text, one, two)))
    CALL("read_history", show_number(read_history(text)))
    CALL("read_history_range", show_number(read_history_range(text, one, two)))
    CALL("write_history", show_number(write_history(text)))
    CALL("append_history", show_number(append_history(one, text)))
    CALL("history_truncate_file", show_number(history_truncate_file(text, one)))
    CALL("history_expand", expand(text))
    CALL("get_history_event", find_event(text, one, two))
    CALL("history_tokenize", show_words(history_tokenize(text)))
    CALL("history_arg_extract", show_and_free(history_arg_extract(one, two, text)))
    CALL("history_write_timestamps", history_write_timestamps = one)
    CALL("history_expansion_char", history_expansion_char = (char)one)
    CALL("history_subst_char", history_subst_char = (char)one)
    CALL("history_comment_char", history_comment_char = (char)one)
    CALL("history_word_delimiters", history_word_delimiters = text)
    CALL("history_search_delimiter_chars", history_search_delimiter_chars = text)
    CALL("history_no_expand_chars", history_no_expand_chars = text)
    CALL("history_quotes_inhibit_expansion", history_quotes_inhibit_expansion = one)
    CALL("history_quoting_state", history_quoting_state = one)
    CALL("history_inhibit_expansion_function", history_inhibit_expansion_function = one ? follows_dollar : NULL)
    fprintf(stderr, "there is no call named %s\n", name);
    exit(2);
}

int main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    for (int i = 1; i < argc; i++) {
        char *rest = argv[i], *name = strsep(&rest, ",");
        int one = rest ? atoi(strsep(&rest, ",")) : 0;
        int two = rest ? atoi(strsep(&rest, ",")) : 0;
        call(name, one, two, rest);
        putchar('\n');
    }
    return 0;
}

/* The libc crate does not know regex.h on every system. */
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>

/* NULL on failure, with the reason in `message`. */
regex_t *enhance_compile_regex(const char *pattern, int ignores_case, char *message, size_t size)
{
    regex_t *regex = malloc(sizeof *regex);
    if (!regex) {
        snprintf(message, size, "out of memory");
        return NULL;
    }
    int code = regcomp(regex, pattern, REG_EXTENDED | REG_NOSUB | (ignores_case ? REG_ICASE : 0));
    if (code == 0)
        return regex;
    regerror(code, regex, message, size);
    free(regex);
    return NULL;
}

int enhance_regex_matches(const regex_t *regex, const char *text)
{
    return regexec(regex, text, 0, NULL, 0) == 0;
}

void enhance_free_regex(regex_t *regex)
{
    regfree(regex);
    free(regex);
}

/* Times after 2038. On 32 bits this is built with each size of time_t. */
#include "check.h"

/* As in a program that was built against libtecla's own header. */
#ifdef OLD_HEADER
#undef gl_lookup_history
int gl_lookup_history(GetLine *gl, unsigned long id, GlHistoryLine *line);
#endif

static const char entries[] = "# 20010909014640 0\nold\n# 21000101000000 7\nnew\n";

static GetLine *loaded(void)
{
    GetLine *gl = new_GetLine(100, 1000);
    write_file("history", entries);
    CHECK(setenv("TZ", "UTC", 1) == 0 && gl_load_history(gl, "history", "#") == 0);
    return gl;
}

static void a_late_time_is_kept_and_shown(void)
{
    GetLine *gl = loaded();
    CHECK_TEXT(history_of(gl, "%D %H,"), "2001-09-09 old,2100-01-01 new,");
    CHECK(gl_save_history(gl, "copy", "#", -1) == 0);
    CHECK_TEXT(read_file("copy"), entries);
    del_GetLine(gl);
}

static void a_lookup_fills_the_programs_struct_and_no_more(void)
{
    GetLine *gl = loaded();
    struct { GlHistoryLine line; unsigned after; } found;
    memset(&found, 0x55, sizeof found);
    CHECK(gl_lookup_history(gl, 0, &found.line) == 1 && found.line.timestamp == 1000000000);
    CHECK(gl_lookup_history(gl, 1, &found.line) == 1 && found.line.group == 7);
    CHECK(found.line.timestamp == (sizeof(time_t) == 8 ? 4102444800LL : -1) && found.after == 0x55555555);
    del_GetLine(gl);
}

RUN(OURS(a_late_time_is_kept_and_shown), OURS(a_lookup_fills_the_programs_struct_and_no_more))

/* What a program may do to its input stream while rows of a paste are waiting. Only glibc is lent the rows. */
#include "check.h"
#include <locale.h>
#include <wchar.h>

#if defined __GLIBC__ && !defined TECLA_POSIX
#include <stdio_ext.h>

static Terminal t;
static int uses_stdin;

static const char *next_line(void)
{
    return gl_get_line(t.gl, "$ ", NULL, -1);
}

/* Pastes "first" and then `rest`, and takes that first row. */
static void paste(const char *rest)
{
    drain(&t), type(&t, "\033[200~first\n"), type(&t, rest);
    CHECK_TEXT(enter(&t, "\033[201~\n"), "first\n");
}

static void start(void)
{
    CHECK(setlocale(LC_ALL, "C.UTF-8"));
    write_file(".teclarc", "preset modern\nset persistent-history off\n");
    open_terminal(&t);
    if (uses_stdin) {
        CHECK(dup2(t.slave, 0) == 0 && gl_change_terminal(t.gl, stdin, t.out, "xterm") == 0);
        t.in = stdin;
    }
}

static void expect_fgets(const char *row)
{
    char text[100];
    CHECK_TEXT(fgets(text, sizeof text, t.in), row);
}

static void expect_fgetws(const wchar_t *row)
{
    wchar_t text[100];
    CHECK(fgetws(text, COUNT(text), t.in) && wcscmp(text, row) == 0);
}

static void expect_no_more(void)
{
    CHECK_TEXT(enter(&t, "typed\n"), "typed\n");
}

static char room[BUFSIZ];
static void no_buffer(void) { setbuf(t.in, NULL); }
static void own_buffer(void) { setbuf(t.in, room); }
static void unbuffered(void) { CHECK(setvbuf(t.in, NULL, _IONBF, 0) == 0); }
static void line_buffered(void) { CHECK(setvbuf(t.in, NULL, _IOLBF, 0) == 0); }
static void fully_buffered(void) { CHECK(setvbuf(t.in, NULL, _IOFBF, 0) == 0); }
static void small_buffer(void) { CHECK(setvbuf(t.in, room, _IOLBF, 4) == 0); }
static void rewound(void) { rewind(t.in); }
static void sought(void) { fseek(t.in, 0, SEEK_END), ftell(t.in); }
static void flushed(void) { fflush(t.in); }
static void all_flushed(void) { CHECK(fflush(NULL) == 0); }
static void errors_cleared(void) { clearerr(t.in); }
static void peeked(void) { CHECK(ungetc(getc(t.in), t.in) != EOF); }
static void made_wide(void) { fwide(t.in, 1); }

static void (*const CALLS[])(void) = {no_buffer, own_buffer, unbuffered, line_buffered, fully_buffered, small_buffer,
                                      rewound, sought, flushed, all_flushed, errors_cleared, made_wide, peeked};
static void (*earlier)(void), (*later)(void);

static void call_between_rows(void)
{
    start(), paste("second\nthird\nfourth");
    earlier();
    CHECK_TEXT(next_line(), "second\n");
    later();
    CHECK_TEXT(next_line(), "third\n");
    earlier();
    /* After a call that gives the stream a new buffer, a peek would wait for the terminal. */
    if (later != peeked)
        later();
    CHECK_TEXT(next_line(), "fourth\n");
    expect_no_more();
    close_terminal(&t);
}

static void the_rows_follow_whatever_calls_read_nothing(void)
{
    for (size_t pair = 0; pair < COUNT(CALLS) * COUNT(CALLS); pair++) {
        earlier = CALLS[pair / COUNT(CALLS)], later = CALLS[pair % COUNT(CALLS)], uses_stdin = earlier == later;
        /* A stream is for bytes or for wide characters, and not both. */
        if ((earlier == made_wide && later == peeked) || (earlier == peeked && later == made_wide))
            continue;
        /* A stream of our own is new each time, but stdin needs a new process. */
        if (uses_stdin)
            CHECK(in_child(call_between_rows) == 0);
        else
            call_between_rows();
    }
}

static void fgets_gets_its_row_however_the_stream_is_buffered(void)
{
    start();
    for (size_t index = 0; CALLS[index] != made_wide; index++) {
        CALLS[index]();
        paste("second\nthird\nfourth");
        expect_fgets("second\n");
        rewind(t.in), fflush(NULL);
        CHECK_TEXT(next_line(), "third\n");
        expect_fgets("fourth\n");
        expect_no_more();
    }
    close_terminal(&t);
}

static void rows_that_fgets_has_read_past_do_not_come_again(void)
{
    start();
    for (int changes_buffering = 0; changes_buffering < 2; changes_buffering++) {
        paste("second");
        if (changes_buffering)
            line_buffered();
        expect_fgets("second\n"), type(&t, "more\n"), expect_fgets("more\n");
        expect_no_more();
    }
    paste("second");
    expect_fgets("second\n"), type(&t, "\004");
    CHECK(getc(t.in) == EOF);
    clearerr(t.in), expect_no_more();
    close_terminal(&t);
}

static void a_begun_or_purged_row_is_gone_and_a_pushed_byte_stays(void)
{
    start(), paste("second\nthird\nfourth");
    CHECK(getc(t.in) == 's' && ungetc('!', t.in) == '!');
    CHECK_TEXT(next_line(), "third\n");
    CHECK(getc(t.in) == '!');
    CHECK_TEXT(next_line(), "fourth\n");
    type(&t, "more\n"), expect_fgets("more\n");
    paste("second\nthird");
    __fpurge(t.in), expect_no_more();
    close_terminal(&t);
}

static void read_wide(void)
{
    start(), earlier(), paste("s\303\251cond\nthird\nfourth\nfifth\nsixth\nlast");
    expect_fgetws(L"s\u00e9cond\n");
    CHECK(ungetwc(getwc(t.in), t.in) == L't' && fflush(t.in) == 0);
    CHECK_TEXT(next_line(), "third\n");
    CHECK(getwc(t.in) == L'f' && fflush(NULL) == 0);
    CHECK_TEXT(next_line(), "fifth\n");
    /* With no buffer, the stream has had only the first character of its row. */
    if (earlier == line_buffered)
        expect_fgetws(L"ourth\n");
    CHECK_TEXT(next_line(), "sixth\n");
    expect_fgetws(L"last\n"), expect_no_more();
    type(&t, "more\n"), expect_fgetws(L"more\n");
    close_terminal(&t);
}

static void wide_reads_get_their_rows(void)
{
    for (int variant = 0; variant < 4; variant++) {
        uses_stdin = variant % 2, earlier = variant < 2 ? line_buffered : unbuffered;
        CHECK(in_child(read_wide) == 0);
    }
}

static void a_long_paste_is_shared_by_turns(void)
{
    char row[40];
    wchar_t wide_row[40];
    start();
    if (fork() == 0) {
        /* This is more than the terminal holds, so another process types it. */
        CHECK(fcntl(t.master, F_SETFL, 0) == 0);
        type(&t, "\033[200~first");
        for (int number = 0; number < 3000; number++)
            snprintf(row, sizeof row, "\n%d", number), type(&t, row);
        type(&t, "\033[201~\n");
        _exit(0);
    }
    CHECK_TEXT(next_line(), "first\n");
    for (int number = 0; number < 3000; number++) {
        snprintf(row, sizeof row, "%d\n", number), swprintf(wide_row, COUNT(wide_row), L"%d\n", number);
        if (number % 700 == 699)
            CHECK_TEXT(next_line(), row);
        else
            expect_fgetws(wide_row);
    }
    CHECK(wait(NULL) > 0);
    close_terminal(&t);
}

static void read_in_child(void)
{
    type(&t, "for the child\n"), expect_fgets("for the child\n");
    expect_no_more(), close_terminal(&t);
}

static void a_child_does_not_get_the_parents_rows(void)
{
    start(), paste("second\nthird");
    CHECK(in_child(read_in_child) == 0);
    expect_fgets("second\n");
    CHECK_TEXT(next_line(), "third\n");
    close_terminal(&t);
}

static void the_rows_outlast_the_stream(void)
{
    start(), paste("second\nthird\nfourth");
    expect_fgets("second\n");
    FILE *first = t.in;
    CHECK((t.in = fdopen(dup(t.slave), "r")) && gl_change_terminal(t.gl, t.in, t.out, "xterm") == 0);
    CHECK_TEXT(next_line(), "third\n");
    fclose(t.in), t.in = first;
    CHECK(gl_change_terminal(t.gl, t.in, t.out, "xterm") == 0);
    CHECK_TEXT(next_line(), "fourth\n");
    type(&t, "more\n"), expect_fgets("more\n");
    close_terminal(&t);
}

RUN(OURS(the_rows_follow_whatever_calls_read_nothing), OURS(fgets_gets_its_row_however_the_stream_is_buffered),
    OURS(rows_that_fgets_has_read_past_do_not_come_again), OURS(a_begun_or_purged_row_is_gone_and_a_pushed_byte_stays),
    OURS(wide_reads_get_their_rows), OURS(a_long_paste_is_shared_by_turns), OURS(a_child_does_not_get_the_parents_rows),
    OURS(the_rows_outlast_the_stream))
#else
int main(void)
{
    puts("NOT RUN, as only glibc is lent rows: reading them through a FILE");
    return 0;
}
#endif

/* What the library does with the heap, seen through an allocator that wraps the C library's. */
#include "check.h"
#include "stand_in.h"
#include <malloc.h>
#include <setjmp.h>

#ifndef WRAPPED
/* dlsym itself allocates. */
void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t), __libc_free(void *);
#undef REAL
#define REAL(name) __libc_##name
#endif

#define SECRET "hunter2-hunter2"

static Terminal t;
static long calls, secrets_freed;
static void *live[1 << 14];

static void *track(void *block, void *old)
{
    calls++;
    /* musl's calloc goes through malloc, which has noted the block already. */
    for (size_t i = 0; block && !old && i < COUNT(live); i++)
        if (live[i] == block)
            return block;
    for (size_t i = 0; block != old && i < COUNT(live); i++)
        if (live[i] == old)
            return live[i] = block;
    return block;
}

static int holds_secret(void *block)
{
    return block && memmem(block, malloc_usable_size(block), SECRET, 8);
}

void *FAKE(malloc)(size_t size)
{
    return track(REAL(malloc)(size), NULL);
}

void *FAKE(calloc)(size_t count, size_t size)
{
    return track(REAL(calloc)(count, size), NULL);
}

void *FAKE(realloc)(void *old, size_t size)
{
    secrets_freed += holds_secret(old);
    return track(REAL(realloc)(old, size), old);
}

void FAKE(free)(void *block)
{
    secrets_freed += holds_secret(block);
    track(NULL, block);
    REAL(free)(block);
}

static int live_blocks(int only_secrets)
{
    int count = 0;
    for (size_t i = 0; i < COUNT(live); i++)
        count += only_secrets ? holds_secret(live[i]) : live[i] != NULL;
    return count;
}

static void edit_in_server_mode(const char *keys)
{
    type(&t, keys), wait_for(t.slave, POLLIN);
    CHECK(!serve(&t));
}

static void the_signal_safe_functions_never_allocate(void)
{
    open_terminal(&t);
    CHECK(calls > 0 && gl_configure_getline(t.gl, "set bracketed-paste on\nset suggestions on", NULL, NULL) == 0);
    gl_prompt_style(t.gl, GL_FORMAT_PROMPT);
    CHECK(gl_set_term_size(t.gl, 20, 10) == 0 && gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    /* With no parent in the session the stop is discarded, and the rest of the path still runs. */
    CHECK(setsid() > 0);
    for (int stalled = 0; stalled < 2; stalled++) {
        edit_in_server_mode("a line that takes several rows of this terminal 日本語\002\002");
        gl_replace_prompt(t.gl, "%Bbold%b \033[32mgreen\033[m ");
        CHECK(!serve(&t) && tcflow(t.slave, stalled ? TCOOFF : TCOON) == 0);
        drain(&t);
        long before = calls;
        for (int round = 0; round < 100; round++) {
            CHECK(gl_normal_io(t.gl) == 0 && !is_raw(&t) && gl_raw_io(t.gl) == 0 && is_raw(&t));
            gl_handle_signal(SIGTSTP, t.gl, 1), gl_handle_signal(SIGCONT, t.gl, 1), gl_handle_signal(SIGWINCH, t.gl, 1);
            if (!stalled)
                expect_output(&t, "日本語"), drain(&t);
        }
        CHECK(ioctl(t.slave, TIOCSWINSZ, &(struct winsize){12, 30 + stalled, 0, 0}) == 0);
        gl_echo_signal_char(t.gl, SIGINT), gl_handle_signal(SIGWINCH, t.gl, 1), gl_abandon_line(t.gl), gl_normal_io(t.gl);
        CHECK(calls == before && tcflow(t.slave, TCOON) == 0 && gl_raw_io(t.gl) == 0);
    }
    close_terminal(&t);
}

static sigjmp_buf recovery;

static void jump(int signo)
{
    siglongjmp(recovery, signo);
}

static GL_TIMEOUT_FN(interrupt)
{
    (void)gl, (void)data;
    raise(SIGINT);
    return GLTO_CONTINUE;
}

static void jumping_out_leaks_nothing(void)
{
    static int jumps, settled;
    open_terminal(&t);
    signal(SIGINT, jump);
    gl_inactivity_timeout(t.gl, interrupt, NULL, 0, 0);
    sigsetjmp(recovery, 1);
    if (++jumps == 10)
        settled = live_blocks(0);
    drain(&t);
    if (jumps < 1000)
        gl_get_line(t.gl, "$ ", "a start line", -1);
    CHECK(jumps == 1000 && live_blocks(0) == settled);
    close_terminal(&t);
}

static GL_ACTION_FN(look)
{
    (void)data, (void)count, (void)curpos;
    CHECK_TEXT(gl_current_line(gl, NULL), line);
    return GLA_CONTINUE;
}

static void a_hidden_line_leaves_no_copy(void)
{
    const char *scripts[] = {SECRET "\r", SECRET "\001\013\031\037" SECRET "\007\r", "\033[200~" SECRET "\033[201~\033b\033l\r",
                             "\033\026i" SECRET "\033ddu.A" SECRET "\033\005\r", SECRET "\020\016\r"};
    open_terminal(&t);
    gl_register_action(t.gl, NULL, look, "look", "^G");
    gl_append_history(t.gl, "old");
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0);
    for (size_t i = 0; i < COUNT(scripts); i++) {
        gl_echo_mode(t.gl, 0);
        type(&t, scripts[i]), wait_for(t.slave, POLLIN);
        CHECK_HAS(serve(&t), SECRET);
        /* The one copy is the line that we were given, which the next call wipes. */
        CHECK(live_blocks(1) == 1);
        gl_echo_mode(t.gl, 1);
        type(&t, "\031\037\020\r"), wait_for(t.slave, POLLIN);
        CHECK_TEXT(serve(&t), "old\n");
        CHECK(live_blocks(1) == 0 && secrets_freed == 0);
    }
    close_terminal(&t);
}

RUN(OURS(the_signal_safe_functions_never_allocate), OURS(jumping_out_leaks_nothing), OURS(a_hidden_line_leaves_no_copy))

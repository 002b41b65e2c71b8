/* A large paste needs at most six times its size in memory, and where even that is lacking the user is told. */
#include "capped.h"
#include <locale.h>
#include <signal.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Just past a power of two, where gathering a paste takes the most. */
#define LARGE ((1 << 20) + 64)
/* Each large allocation leaves a spare megabyte, which would hide a later one of that size that cannot fail. A
 * paste that is larger by more than the distance between two caps does not let that happen. */
#define SWEPT (1600 << 10)
#define CAP_DISTANCE (500 << 10)
#define LEAST_CAP (256 << 10)
#define PASTE_END "\033[201~"
#define SMALL_LIMIT 1024
#define LARGE_LIMIT (3 << 20)

static char pasted[SWEPT + 1], entered[2 * LARGE_LIMIT];
static size_t entered_length;
/* What copies of this process find out. */
static struct {
    unsigned long digest;
    int was_entered, was_refused;
} *shared;

static void start(size_t line_limit, const char *settings)
{
#ifdef __GLIBC__
    /* Freed blocks then leave the address space, so that a cap means the same at every step. */
    mallopt(M_MMAP_THRESHOLD, 64 << 10);
#endif
    CHECK(setenv("TECLA_PRESET", "modern", 1) == 0 && setlocale(LC_CTYPE, "C.UTF-8"));
    shared = mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(shared != MAP_FAILED);
    open_terminal(&t);
    del_GetLine(t.gl);
    CHECK((t.gl = new_GetLine(line_limit, 4000)) && gl_change_terminal(t.gl, t.in, t.out, "xterm") == 0);
    CHECK(gl_configure_getline(t.gl, settings, NULL, NULL) == 0);
    CHECK(gl_io_mode(t.gl, GL_SERVER_MODE) == 0 && !serve(&t));
}

/* Types the keys, and serves until all is drawn. Says whether a line came first: `entered` then has its whole entry. */
static int press(const char *keys)
{
    struct pollfd input = {t.slave, POLLIN, 0};
    size_t left = strlen(keys);
    do {
        ssize_t written = write(t.master, keys, left < 2048 ? left : 2048);
        if (written > 0)
            keys += written, left -= written;
        const char *line = gl_get_line(t.gl, "$ ", NULL, -1);
        watch_output();
        if (line) {
            entered_length = strlen(strcpy(entered, line));
            entered_length += gl_waiting_text(t.gl, entered + entered_length, sizeof entered - entered_length, 1);
            return 1;
        }
        CHECK(gl_return_status(t.gl) == GLR_BLOCKED);
    } while (left > 0 || gl_pending_io(t.gl) == GLP_WRITE || poll(&input, 1, 0) > 0);
    return 0;
}

/* Sends copies of `unit` and a last letter, as a paste that still lacks its end. */
static void start_paste(const char *unit, size_t size)
{
    size_t unit_length = strlen(unit), length = 0;
    for (; length + unit_length < size; length += unit_length)
        memcpy(pasted + length, unit, unit_length);
    strcpy(pasted + length, "z");
    CHECK(!press("\033[200~") && !press(pasted));
}

static int paste(const char *unit, size_t size)
{
    start_paste(unit, size);
    return press(PASTE_END);
}

/* Runs `work` on a copy of the editor as it is now, and then puts the terminal back as the original expects it. */
static int on_a_copy(void (*work)(void))
{
    struct termios settings;
    int flags = fcntl(t.slave, F_GETFL);
    CHECK(tcgetattr(t.slave, &settings) == 0);
    int status = in_child(work);
    CHECK(tcflush(t.slave, TCIFLUSH) == 0 && tcsetattr(t.slave, TCSANOW, &settings) == 0);
    CHECK(fcntl(t.slave, F_SETFL, flags) == 0);
    drain(&t);
    return status;
}

/* What a server does for ^C. */
static void interrupt(void)
{
    gl_echo_signal_char(t.gl, SIGINT);
    gl_abandon_line(t.gl);
    CHECK(gl_normal_io(t.gl) == 0 && is_restored(&t));
}

/* Six times the size */

static const char *unit;
static size_t line_limit;

static void interrupt_and_go_on(void)
{
    interrupt();
    CHECK(gl_raw_io(t.gl) == 0 && press("next\r") && !was_told);
    CHECK_TEXT(entered, "next\n");
}

static void paste_and_edit(void)
{
    int has_rows = strchr(unit, '\n') != NULL;
    start(line_limit, "");
    allow(6 * LARGE);
    CHECK(!paste(unit, LARGE) && !was_told && on_a_copy(interrupt_and_go_on) == 0);
    CHECK(!press(has_rows ? "\033" "200000\020" : "\033" "300000\002"));
    CHECK(gl_set_term_size(t.gl, 61, 30) == 0 && !press(has_rows ? "\033" "9999999\020\001" : "\001"));
    /* Undo and redo the paste. Then kill it all and yank it, and undo and redo the yank. */
    has_rung = 0;
    CHECK(!press("\037") && !press("\030\031") && !has_rung);
    CHECK(!press("\033" "9999999\033d") && !press("\031") && !has_rung);
    CHECK(!press("\037") && !press("\030\031") && !has_rung);
    if (has_rows || line_limit == LARGE_LIMIT) {
        CHECK(press("\r") && entered_length == strlen(pasted) + 1 && memcmp(entered, pasted, strlen(pasted)) == 0);
    } else {
        CHECK(!press("\r") && has_rung);
    }
    CHECK(!was_told);
}

static void paste_and_edit_in_vi(void)
{
    start(LARGE_LIMIT, "edit-mode vi");
    allow(6 * LARGE);
    CHECK(!paste("ab\n", LARGE) && !press("\033" "9999999k") && !press("9999999dd") && !press("P"));
    CHECK(!press("u") && !press("u") && !has_rung);
    CHECK(press("\r") && entered_length == strlen(pasted) + 1 && memcmp(entered, pasted, strlen(pasted)) == 0);
    CHECK(!was_told);
}

static void check_units(const char *const *units, size_t count, size_t limit)
{
    for (size_t i = 0; i < count; i++) {
        unit = units[i], line_limit = limit;
        if (in_child(paste_and_edit) != 0)
            fail(__FILE__, __LINE__, "a paste of copies of", unit);
    }
}

static void six_times_is_enough(void)
{
    const char *units[] = {"a", "\t", "\001", "日", "e\u0301\u0302", "\377", "\n", "ab\n"};
    if (can_run("large pastes"))
        check_units(units, COUNT(units), SMALL_LIMIT);
}

static void six_times_is_enough_for_a_program_that_takes_it_all(void)
{
    const char *units[] = {"a", "\001"};
    if (can_run("large pastes"))
        check_units(units, COUNT(units), LARGE_LIMIT);
}

static void six_times_is_enough_in_vi(void)
{
    if (can_run("large pastes"))
        paste_and_edit_in_vi();
}

static void a_long_line_still_scrolls_by_whole(void)
{
    size_t letters = 0;
    int has_count = 0;
    ssize_t got;
    start(LARGE_LIMIT, "");
    memset(pasted, 'q', 300000);
    CHECK(gl_replace_line(t.gl, pasted, -1) == 0);
    do {
        CHECK(!gl_get_line(t.gl, "$ ", NULL, -1));
        while ((got = read(t.master, t.seen, sizeof t.seen)) > 0)
            for (ssize_t i = 0; i < got; i++) {
                /* After the count of rows "above", the cursor may find its column by writing letters again. */
                has_count |= t.seen[i] == 'v';
                letters += t.seen[i] == 'q' && !has_count;
            }
    } while (gl_pending_io(t.gl) == GLP_WRITE);
    CHECK(letters == 300000);
}

/* Every cap */

#define ROW "one two three four five six seven eight nine ten eleven twelve thirteen\n"

/* Keys that are typed first, keys that are typed under the cap, and how the entry then starts. */
typedef struct {
    const char *name, *first, *capped, *result;
} Step;

/* In place of keys. */
static const char PASTE[] = "";
static const Step *step;
static size_t allowance;

static unsigned long digest(void)
{
    unsigned long sum = entered_length;
    for (size_t i = 0; i < entered_length; i++)
        sum = sum * 1000003 + entered[i];
    return sum;
}

static int take_step(void)
{
    return (step->capped == PASTE ? paste(ROW, SWEPT / 4) : press(step->capped)) || press("\r");
}

static void with_no_cap(void)
{
    CHECK(!press(step->first) && take_step() && !was_told);
    CHECK(strncmp(entered, step->result, strlen(step->result)) == 0);
    shared->digest = digest();
}

static void with_a_cap(void)
{
    allow(allowance);
    shared->was_entered = take_step() && digest() == shared->digest;
    /* A paste that cannot be gathered is ignored as a whole, which leaves the line as it was typed. */
    int was_ignored = step->capped == PASTE && strcmp(entered, "tail\n") == 0;
    CHECK(shared->was_entered || (was_told && (entered_length == 0 || was_ignored)));
    interrupt();
}

static void sweep_step(void)
{
    CHECK(on_a_copy(with_no_cap) == 0 && !press(step->first));
    /* The first success may have done without something, such as undo, so the sweep goes on for a while. */
    int successes = 0;
    for (allowance = LEAST_CAP; successes < 3; allowance += CAP_DISTANCE) {
        if (allowance > 10 * SWEPT || on_a_copy(with_a_cap) != 0) {
            fprintf(stderr, "with %zu more bytes\n", allowance);
            _exit(1);
        }
        successes += shared->was_entered;
    }
}

static void sweep(const Step *steps, size_t count)
{
    for (step = steps; step < steps + count; step++)
        if (on_a_copy(sweep_step) != 0)
            fail(__FILE__, __LINE__, "the step", step->name);
}

static void pasting_at_every_cap(void)
{
    const Step gathering[] = {{"gather", "", PASTE, "one two"}};
    const Step inserting[] = {{"insert", "", PASTE_END, "one two"}};
    if (!can_run("a sweep of caps"))
        return;
    start(SMALL_LIMIT, "");
    CHECK(!press("tail\001"));
    sweep(gathering, COUNT(gathering));
    start_paste(ROW, SWEPT);
    sweep(inserting, COUNT(inserting));
    CHECK(gl_configure_getline(t.gl, "set paste-enters on", NULL, NULL) == 0);
    sweep(inserting, COUNT(inserting));
}

static void editing_rows_at_every_cap(void)
{
    const Step steps[] = {
        {"cut into rows", "", "", "one two"},
        {"undo", "", "\037", "\n"},
        {"kill", "", "\033" "999999\033\177", "\n"},
        {"kill more", "\033" "99999\033\177", "\033" "999999\033\177", "\n"},
        {"yank", "\033" "999999\033\177\031", "\031", "one two"},
        {"upper case", "\033" "999999\033b", "\033" "999999\033u", "ONE TWO"},
        {"type", "", "\033" "900x", "one two"},
        {"search the history", "", "\022two\007", "one two"},
    };
    if (!can_run("a sweep of caps"))
        return;
    start(SMALL_LIMIT, "");
    CHECK(!paste(ROW, SWEPT));
    sweep(steps, COUNT(steps));
}

static void vi_at_every_cap(void)
{
    const Step steps[] = {
        {"delete", "", "99999dd", "\n"},
        {"copy to a register", "\"ayy", "\"A99999yy", "one two"},
        {"put", "99999yy", "P", "one two"},
        {"put over a selection", "99999yy", "Vp", "one two"},
        {"change case", "", "gU99999j", "ONE TWO"},
        {"replace", "", "V99999jrx", "xxxxxxx"},
        {"join", "", "99999J", "one two"},
    };
    if (!can_run("a sweep of caps"))
        return;
    start(LARGE_LIMIT, "edit-mode vi");
    CHECK(!paste(ROW, SWEPT) && !press("\033" "99999k0"));
    sweep(steps, COUNT(steps));
}

/* Every key */

static char sequence[64];

static void press_under_a_cap(void)
{
    allow(allowance);
    press(sequence);
    shared->was_refused = was_told;
    interrupt();
}

/* Raises the cap until the keys have been taken twice, as the first time may have done without undo. Keys that
 * are taken under the least cap have nothing more to show. */
static void sweep_keys(void)
{
    int successes = 0;
    for (allowance = LEAST_CAP; successes < 2; allowance += CAP_DISTANCE) {
        if (allowance > 10 * SWEPT || on_a_copy(press_under_a_cap) != 0) {
            fprintf(stderr, "with %zu more bytes, the keys", allowance);
            for (const char *key = sequence; *key; key++)
                fprintf(stderr, *key > ' ' ? " %c" : " \\%o", *key);
            fail(__FILE__, __LINE__, "went wrong", "");
        }
        if (!shared->was_refused)
            successes += allowance == LEAST_CAP ? 2 : 1;
    }
}

/* Tries each ASCII key between `before` and `after`, except those that send signals or stop the output, and
 * except `left_out`. */
static void sweep_each_key(const char *before, const char *left_out, const char *after)
{
    for (int key = 1; key < 128; key++) {
        if (strchr("\003\021\023\032\034", key) || strchr(left_out, key))
            continue;
        snprintf(sequence, sizeof sequence, "%s%c%s", before, key, after);
        sweep_keys();
    }
}

#define EMACS_COUNT "\033" "999999"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
#define DIGITS "0123456789"

static void sweep_emacs_keys(void)
{
    sweep_each_key(EMACS_COUNT "\033", CAPITALS DIGITS, "e");
    for (const char *key = "\001\004\005\010\011\013\016\020\022\024\025\027\031\037"; *key; key++) {
        snprintf(sequence, sizeof sequence, EMACS_COUNT "%ce", *key);
        sweep_keys();
    }
}

static void every_emacs_key_on_rows(void)
{
    if (!can_run("a sweep of keys"))
        return;
    start(SMALL_LIMIT, "");
    CHECK(!paste(ROW, SWEPT));
    sweep_emacs_keys();
    CHECK(!press(EMACS_COUNT "\033b"));
    sweep_emacs_keys();
}

static void every_emacs_key_on_one_word(void)
{
    if (!can_run("a sweep of keys"))
        return;
    start(LARGE_LIMIT, "");
    CHECK(!paste("a", SWEPT));
    sweep_emacs_keys();
    /* ^X^E starts another program, and the help of ^X? needs more than the least cap whatever the line. */
    sweep_each_key("\030", "\005?" CAPITALS DIGITS, "");
}

static void every_emacs_key_after_a_large_line(void)
{
    if (!can_run("a sweep of keys"))
        return;
    start(LARGE_LIMIT, "");
    CHECK(!paste("one two ", SWEPT) && press("\r") && !press("one"));
    sweep_emacs_keys();
    strcpy(sequence, "\033.");
    sweep_keys();
}

static void every_vi_key(void)
{
    if (!can_run("a sweep of keys"))
        return;
    start(SMALL_LIMIT, "edit-mode vi");
    CHECK(!paste(ROW, SWEPT));
    strcpy(sequence, "\033.");
    sweep_keys();
    CHECK(!press("\033" "999999k0"));
    sweep_each_key("999999", DIGITS, "e\033");
}

static GL_HIGHLIGHT_FN(highlight)
{
    (void)data, (void)curpos;
    CHECK(strlen(line) >= strlen(pasted) && gl_add_highlight(gl, 0, 1, GLH_BOLD) == 0);
}

static GL_HINT_FN(hint)
{
    (void)gl, (void)data, (void)curpos;
    CHECK(strlen(line) >= strlen(pasted));
    return "hint";
}

static GL_IS_COMPLETE_FN(is_complete)
{
    (void)gl, (void)data;
    CHECK(strlen(line) >= strlen(pasted));
    return 1;
}

static GL_ACTION_FN(look)
{
    (void)data, (void)count, (void)curpos;
    const char *current = gl_current_line(gl, NULL);
    CHECK(strlen(line) == strlen(pasted) && (current ? strcmp(current, line) == 0 : errno == ENOMEM));
    return GLA_CONTINUE;
}

static void drawing_and_callbacks_at_every_cap(void)
{
    const Step drawing[] = {{"draw again", "", "\014", "one two"}, {"action", "", "\024", "one two"}};
    const Step decorated[] = {{"decorate", "", "!", "one two"}};
    if (!can_run("a sweep of caps"))
        return;
    start(LARGE_LIMIT, "");
    CHECK(gl_register_action(t.gl, NULL, look, "look", "^T") == 0 && !paste("one two ", SWEPT));
    sweep(drawing, COUNT(drawing));
    CHECK(gl_highlight_callback(t.gl, NULL, highlight) == 0 && gl_hint_callback(t.gl, NULL, hint) == 0);
    CHECK(gl_multiline_callback(t.gl, NULL, is_complete) == 0);
    sweep(decorated, COUNT(decorated));
}

RUN(OURS(six_times_is_enough), OURS(six_times_is_enough_for_a_program_that_takes_it_all),
    OURS(a_long_line_still_scrolls_by_whole), OURS(pasting_at_every_cap), OURS(editing_rows_at_every_cap),
    OURS(vi_at_every_cap), OURS(six_times_is_enough_in_vi), OURS(every_emacs_key_on_rows),
    OURS(every_emacs_key_on_one_word), OURS(every_emacs_key_after_a_large_line), OURS(every_vi_key),
    OURS(drawing_and_callbacks_at_every_cap))

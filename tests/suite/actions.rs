//! Every named action, bound to a key of the test's choosing and checked for its effect.

use crate::harness::{Pty, editor};
use rustix::process::Signal;

const EMACS: &str = "emacs";
const VI: &str = "vi";
/// In vi mode, Escape then puts the cursor on the "t" of "two"; in emacs mode, on the "w".
const LINE: &str = "one (two, x) Three";
const CURSOR: usize = 6;

/// The action, the mode, the keys (with `@` for the action's), and the line with `|` at the cursor.
type Row = (&'static str, &'static str, &'static str, &'static str);

#[rustfmt::skip]
const OLD: &[Row] = &[
    ("cursor-left", EMACS, "M-2@", "one |(two, x) Three"),
    ("cursor-right", EMACS, "@", "one (tw|o, x) Three"),
    ("beginning-of-line", EMACS, "@", "|one (two, x) Three"),
    ("end-of-line", EMACS, "@", "one (two, x) Three|"),
    ("forward-word", EMACS, "@", "one (two|, x) Three"),
    ("forward-to-word", EMACS, "@", "one (two, |x) Three"),
    ("backward-word", EMACS, "M-2@", "|one (two, x) Three"),
    ("goto-column", EMACS, "M-3@", "on|e (two, x) Three"),
    ("find-parenthesis", EMACS, "@@", "one |(two, x) Three"),
    ("forward-find-char", EMACS, "@x", "one (two, |x) Three"),
    ("backward-find-char", EMACS, "@n", "o|ne (two, x) Three"),
    ("forward-to-char", EMACS, "@x", "one (two,| x) Three"),
    ("backward-to-char", EMACS, "@n", "on|e (two, x) Three"),
    ("repeat-find-char", VI, "f @", "one (two, x)| Three"),
    ("invert-refind-char", VI, "f @", "one| (two, x) Three"),
    ("backward-delete-char", EMACS, "@", "one (|wo, x) Three"),
    ("forward-delete-char", EMACS, "@", "one (t|o, x) Three"),
    ("backward-kill-line", EMACS, "@", "|wo, x) Three"),
    ("kill-line", EMACS, "@", "one (t|"),
    ("delete-line", EMACS, "@", "|"),
    ("forward-delete-word", EMACS, "@", "one (t|, x) Three"),
    ("backward-delete-word", EMACS, "@", "one (|wo, x) Three"),
    ("delete-to-column", VI, "2@", "o|two, x) Three"),
    ("delete-to-parenthesis", VI, "@", "one (| Three"),
    ("forward-delete-find", VI, "@x", "one (|) Three"),
    ("backward-delete-find", VI, "@n", "o|two, x) Three"),
    ("forward-delete-to", VI, "@x", "one (|x) Three"),
    ("backward-delete-to", VI, "@n", "on|two, x) Three"),
    ("delete-refind", VI, "f @", "one (two,|Three"),
    ("delete-invert-refind", VI, "f @", "one| x) Three"),
    ("backward-copy-char", VI, "@0P", "|(one (two, x) Three"),
    ("forward-copy-char", VI, "2@0P", "t|wone (two, x) Three"),
    ("copy-to-bol", VI, "@$p", "one (two, x) Threeone |("),
    ("copy-rest-of-line", VI, "$h@0P", "e|eone (two, x) Three"),
    ("copy-line", VI, "@$p", "one (two, x) Threeone (two, x) Thre|e"),
    ("forward-copy-word", VI, "@0P", "two,| one (two, x) Three"),
    ("backward-copy-word", VI, "@$p", "one (two, x) Threeone |("),
    ("copy-to-column", VI, "8@0P", "t|wone (two, x) Three"),
    ("copy-to-parenthesis", VI, "@0P", "two, x|)one (two, x) Three"),
    ("forward-copy-find", VI, "@,0P", "two|,one (two, x) Three"),
    ("backward-copy-find", VI, "@ 0P", " |(one (two, x) Three"),
    ("forward-copy-to", VI, "@,0P", "tw|oone (two, x) Three"),
    ("backward-copy-to", VI, "@ 0P", "|(one (two, x) Three"),
    ("copy-refind", VI, "f @0P", " x)| one (two, x) Three"),
    ("copy-invert-refind", VI, "f @0P", " (two|,one (two, x) Three"),
    ("vi-backward-change-char", VI, "@Z", "one Z|two, x) Three"),
    ("vi-forward-change-char", VI, "@Z", "one (Z|wo, x) Three"),
    ("vi-change-to-bol", VI, "@Z", "Z|two, x) Three"),
    ("vi-change-rest-of-line", VI, "@Z", "one (Z|"),
    ("vi-change-line", VI, "@Z", "Z|"),
    ("vi-forward-change-word", VI, "@Z", "one (Z|x) Three"),
    ("vi-backward-change-word", VI, "@Z", "Z|two, x) Three"),
    ("vi-change-to-column", VI, "2@Z", "oZ|two, x) Three"),
    ("vi-change-to-parenthesis", VI, "@Z", "one (Z| Three"),
    ("vi-forward-change-find", VI, "@xZ", "one (Z|) Three"),
    ("vi-backward-change-find", VI, "@nZ", "oZ|two, x) Three"),
    ("vi-forward-change-to", VI, "@xZ", "one (Z|x) Three"),
    ("vi-backward-change-to", VI, "@nZ", "onZ|two, x) Three"),
    ("vi-change-refind", VI, "f @Z", "one (two,Z|Three"),
    ("vi-change-invert-refind", VI, "f @Z", "oneZ| x) Three"),
    ("set-mark", EMACS, "@^E^W", "one (t|"),
    ("exchange-point-and-mark", EMACS, "^@^E@", "one (t|wo, x) Three"),
    ("kill-region", EMACS, "@", "|wo, x) Three"),
    ("copy-region-as-kill", EMACS, "@^Y", "one (tone (t|wo, x) Three"),
    ("yank", EMACS, "M-dM-2@", "one (twowo|, x) Three"),
    ("append-yank", VI, "x@", "one (w|to, x) Three"),
    ("literal-next", EMACS, "@^A", "one (t\x01|wo, x) Three"),
    ("insert-mode", EMACS, "@Z@Y", "one (tZY|o, x) Three"),
    ("upcase-word", EMACS, "@", "one (tWO|, x) Three"),
    ("downcase-word", EMACS, "M-3@", "one (two, x) three|"),
    ("capitalize-word", EMACS, "M-2@", "one (tWo, X|) Three"),
    ("change-case", VI, "9@", "one (TWO, X) t|hree"),
    ("transpose-chars", EMACS, "@", "one (wt|o, x) Three"),
    ("digit-argument", EMACS, "@3Z", "one (tZZZ|wo, x) Three"),
    ("up-history", EMACS, "@@", "second|"),
    ("down-history", EMACS, "^P^P@", "ls last|"),
    ("history-search-backward", EMACS, "^Ul*st@@", "ls first|"),
    ("history-search-forward", EMACS, "^UlsM-pM-p@", "ls last|"),
    ("history-re-search-backward", EMACS, "^UlsM-p@", "ls first|"),
    ("history-re-search-forward", EMACS, "^UlsM-pM-p@", "ls last|"),
    ("beginning-of-history", EMACS, "@", "ls first|"),
    ("end-of-history", EMACS, "^P^P@", "one (two, x) Three|"),
    ("repeat-history", EMACS, "^P^P@", "ls last|"),
    ("complete-word", EMACS, "^Ualph@", "alpha |"),
    ("del-char-or-list-or-eof", EMACS, "@", "one (t|o, x) Three"),
    ("expand-filename", EMACS, "^Ual*@", "alpha alpine |"),
    ("emacs-mode", VI, "@^Ax", "x|one (two, x) Three"),
    ("vi-mode", EMACS, "@^[0x", "|ne (two, x) Three"),
    ("vi-insert", VI, "@Z", "one (Z|two, x) Three"),
    ("vi-append", VI, "@Z", "one (tZ|wo, x) Three"),
    ("vi-insert-at-bol", VI, "@Z", "Z|one (two, x) Three"),
    ("vi-append-at-eol", VI, "@Z", "one (two, x) ThreeZ|"),
    ("vi-overwrite", VI, "@ZYX^H", "one (ZY|o, x) Three"),
    ("vi-replace-char", VI, "2@Z", "one (ZZ|o, x) Three"),
    ("vi-undo", VI, "dw@", "one (|two, x) Three"),
    ("vi-repeat-change", VI, "sZ^[w@", "one (Zwo, |Z) Three"),
];

#[rustfmt::skip]
const NEW: &[Row] = &[
    ("yank-pop", EMACS, "M-d^K^Y@", "one (two|"),
    ("transpose-words", EMACS, "@", "two (one|, x) Three"),
    ("undo", EMACS, "^KZ@@", "one (t|wo, x) Three"),
    ("redo", EMACS, "^KZ^_^_@", "one (t|"),
    ("incremental-search-backward", EMACS, "@st@", "ls fir|st"),
    ("incremental-search-forward", EMACS, "^Rst^R@", "ls la|st"),
    ("insert-last-argument", EMACS, "@@", "one (tsecond|wo, x) Three"),
    ("previous-completion", EMACS, "^Ual\t@", "alpine|"),
];

/// These run under `preset readline`.
#[rustfmt::skip]
const READLINES: &[Row] = &[
    ("insert-newline", EMACS, "@", "|wo, x) Three"),
    // A snapshot has only the cursor's row, so these join the two rows again to show that both are there.
    ("insert-newline", EMACS, "@Z^B^B^D", "one (t|Zwo, x) Three"),
    ("vi-open-below", VI, "@a^[kj", "|a"),
    ("vi-open-below", VI, "@a^[kJ", "one (two, x) Three| a"),
    ("vi-open-above", VI, "@a^[J", "a| one (two, x) Three"),
    ("vi-open-above", VI, "@a^[j", "|one (two, x) Three"),
    ("join-rows", VI, "oa^[k@", "one (two, x) Three| a"),
    ("history-substring-search-backward", EMACS, "^A^Kir@", "ls first|"),
    ("history-substring-search-forward", EMACS, "M-<^A^Kla@", "ls last|"),
    ("forget-history-entry", EMACS, "^P@^P", "second|"),
    ("forget-history-entry", EMACS, "^P@M->^P", "second|"),
    ("backward-char", EMACS, "M-2@", "one |(two, x) Three"),
    ("forward-char", EMACS, "@", "one (tw|o, x) Three"),
    ("backward-plain-word", EMACS, "M-2@", "|one (two, x) Three"),
    ("forward-plain-word", EMACS, "M-2@", "one (two, x|) Three"),
    ("character-search", EMACS, "@x", "one (two, |x) Three"),
    ("character-search-backward", EMACS, "@n", "o|ne (two, x) Three"),
    ("vi-first-print", VI, "I ^[$@", " |one (two, x) Three"),
    ("vi-next-word", VI, "@", "one (two|, x) Three"),
    ("vi-prev-word", VI, "@", "one |(two, x) Three"),
    ("vi-end-word", VI, "2@", "one (two|, x) Three"),
    ("vi-forward-bigword", VI, "@", "one (two, |x) Three"),
    ("vi-backward-bigword", VI, "2@", "|one (two, x) Three"),
    ("vi-end-bigword", VI, "2@", "one (two, x|) Three"),
    ("vi-match", VI, "0@", "one (two, x|) Three"),
    ("vi-set-mark", VI, "@a$`a", "one (|two, x) Three"),
    ("vi-goto-mark", VI, "ma0@a", "one (|two, x) Three"),
    ("rubout", EMACS, "M-2@^Y^Y", "one (t(t|wo, x) Three"),
    ("delete-char", EMACS, "@^Y", "one (t|o, x) Three"),
    ("delete-char-or-eof", EMACS, "@", "one (t|o, x) Three"),
    ("delete-horizontal-space", EMACS, "M-b^B  @", "one|(two, x) Three"),
    ("kill-to-end", EMACS, "M-d@^Y^Y", "one (two, x) Threewo, x) Three|"),
    ("unix-line-discard", EMACS, "@", "|wo, x) Three"),
    ("kill-whole-line", EMACS, "@", "|"),
    ("kill-word", EMACS, "@@^A^Y", "wo, x|one (t) Three"),
    ("backward-kill-word", EMACS, "@@^E^Y", "wo, x) Threeone (t|"),
    ("unix-word-rubout", EMACS, "@", "one |wo, x) Three"),
    ("unix-filename-rubout", EMACS, "/ab/@", "one (t/|wo, x) Three"),
    ("vi-unix-word-rubout", EMACS, "@@", "one|wo, x) Three"),
    ("copy-forward-word", EMACS, "@^Y", "one (two|wo, x) Three"),
    ("vi-delete", VI, "@p", "one (w|to, x) Three"),
    ("vi-rubout", VI, "2@", "one|two, x) Three"),
    ("vi-delete-to", VI, "@2W", "one (|Three"),
    ("vi-change-to", VI, "@wZ", "one (Z|, x) Three"),
    ("vi-yank-to", VI, "@eP", "one (tw|otwo, x) Three"),
    ("vi-yank-to-end", VI, "$h@0P", "e|eone (two, x) Three"),
    ("vi-subst", VI, "2@Z", "one (Z|o, x) Three"),
    ("vi-subst-to-end", VI, "@Z", "one (Z|"),
    ("vi-subst-line", VI, "@Z", "Z|"),
    ("yank-once", EMACS, "M-dM-3@", "one (two|, x) Three"),
    ("yank-rotate", EMACS, "M-d^F^K^Y@^Y", "one (t,wowo|"),
    ("yank-last-arg", EMACS, "^U^K@@ M-0@", "second ls|"),
    ("yank-nth-arg", EMACS, "^U^K@", "last|"),
    ("vi-yank-arg", VI, "1@Z", "one (t lsZ|wo, x) Three"),
    ("tab-insert", EMACS, "@", "one (t\t|wo, x) Three"),
    ("upcase-plain-word", EMACS, "M--@", "one (T|wo, x) Three"),
    ("downcase-plain-word", EMACS, "M-3@", "one (two, x) three|"),
    ("capitalize-plain-word", EMACS, "M-2@", "one (tWo, X|) Three"),
    ("drag-char", EMACS, "^E^B^B^K@", "one (two, x) Trh|"),
    ("drag-word", EMACS, "@", "two (one|, x) Three"),
    ("vi-change-char", VI, "2@Z", "one (Z|Zo, x) Three"),
    ("undo-edit", EMACS, "^KZ@@", "one (two, x) Three|"),
    ("revert-line", EMACS, "^P^Wx^A^D@", "ls last|"),
    ("vi-redo", VI, "x2@", "one (|, x) Three"),
    ("insert-comment", EMACS, "@^P", "#one (two, x) Three|"),
    ("tilde-expand", EMACS, "^U^K~root/a@", "/root/a|"),
    ("signed-argument", EMACS, "@3Z", "one (tZZZ|wo, x) Three"),
    ("cancel", EMACS, "M-3@Z", "one (tZ|wo, x) Three"),
    ("start-kbd-macro", EMACS, "@Z^F^X)^Xe", "one (tZwZo|, x) Three"),
    ("end-kbd-macro", EMACS, "^X(Z@^Xe", "one (tZZ|wo, x) Three"),
    ("call-last-kbd-macro", EMACS, "^X(Z^F^X)M-2@", "one (tZwZoZ,| x) Three"),
    ("previous-history", EMACS, "@Z@^N", "ls lastZ|"),
    ("next-history", EMACS, "^P^P@@", "one (two, x) Three|"),
    ("first-history", EMACS, "@", "ls first|"),
    ("last-history", EMACS, "^P^P@", "one (two, x) Three|"),
    ("prefix-search-backward", EMACS, "^U^Kls@@", "ls| first"),
    ("prefix-search-forward", EMACS, "M-<^A^F@", "l|s last"),
    ("reverse-search-history", EMACS, "@s@", "l|s last"),
    ("forward-search-history", EMACS, "@e@", "one (two, x) Thre|e"),
    ("find-older-line", VI, "@ls\r", "|ls last"),
    ("find-newer-line", VI, "G@st\r", "|ls last"),
    ("find-line-again", VI, "/ls\r@", "|ls first"),
    ("find-line-reversed", VI, "/ls\rn@", "|ls last"),
    ("operate-and-get-next", EMACS, "M-<@^P", "ls first|"),
    ("operate-and-get-next", EMACS, "M-<@", "second|"),
    ("complete", EMACS, "^U^Kal@", "alp|"),
    ("insert-completions", EMACS, "^U^Kal@", "alpha alpine |"),
    ("menu-complete", EMACS, "^U^Kal@", "alpha |"),
    ("menu-complete-backward", EMACS, "^U^Kal@", "alpine |"),
    ("vi-movement-mode", VI, "A@x", "one (two, x) Thr|e"),
    ("vi-editing-mode", EMACS, "@Z^[0x", "|ne (tZwo, x) Three"),
    ("self-insert", EMACS, "M-2@", "one (t\x0f\x0f|wo, x) Three"),
    ("vi-overstrike", EMACS, "@Z", "one (t\x0fZ|o, x) Three"),
    ("universal-argument", EMACS, "@Z@2@1@-^D", "one (tZZZZ1|wo, x) Three"),
    ("fetch-history", EMACS, "M-2@", "second|"),
    ("forward-backward-delete-char", EMACS, "@^E@", "one (to, x) Thre|"),
    ("kill-to-mark", EMACS, "^@^B^B@^X^X", "one wo|, x) Three"),
    ("copy-backward-word", EMACS, "@^E^Y", "one (two, x) Threet|"),
    ("shell-forward-word", EMACS, "@", "one (two,| x) Three"),
    ("shell-kill-word", EMACS, "@", "one (t| x) Three"),
    ("shell-transpose-words", EMACS, "@", "(two, one| x) Three"),
    ("previous-screen-line", EMACS, "@", "|one (two, x) Three"),
    ("next-screen-line", EMACS, "@", "one (two, x) Three|"),
    ("vi-prev-end-word", VI, "2@", "on|e (two, x) Three"),
    ("vi-prev-end-bigword", VI, "@", "on|e (two, x) Three"),
    ("beginning-of-entry", EMACS, "@", "|one (two, x) Three"),
    ("end-of-entry", EMACS, "@", "one (two, x) Three|"),
    ("join-previous-entry", EMACS, "@^E^D", "ls last|one (two, x) Three"),
    ("vi-goto-row", VI, "@", "|one (two, x) Three"),
    ("vi-goto-row-or-last", VI, "o  x^[k@", "  |x"),
    ("vi-next-paragraph", VI, "@", "one (two, x) Thre|e"),
    ("vi-prev-paragraph", VI, "@", "|one (two, x) Three"),
    ("vi-shift-right", VI, "@@", "\t|one (two, x) Three"),
    ("vi-shift-left", VI, "I  ^[@@", "|one (two, x) Three"),
    ("vi-upcase-to", VI, "@W", "one (|TWO, x) Three"),
    ("vi-downcase-to", VI, "@$", "one (|two, x) three"),
    ("vi-change-case-to", VI, "@$", "one (|TWO, X) tHREE"),
    ("vi-register", VI, "@adwx$@ap", "one ( x) Threetw|o"),
    ("vi-visual", VI, "@ed", "one (|, x) Three"),
    ("vi-visual-line", VI, "@U", "|ONE (TWO, X) THREE"),
    ("vi-eof-maybe", VI, "@^[k", "|one (two, x) Three"),
];

type Check = fn(&mut Pty);

/// Actions whose effect is not on the line. The first few behave alike on both libraries.
const OTHERS: &[(&str, Check)] = &[
    ("newline", |pty| assert_eq!(pty.press("^O").line(), LINE)),
    ("list-or-eof", |pty| assert_eq!(pty.press("^Ual^O").shows_text("alpha   alpine").press("^U^O").report(), "eof")),
    ("list-glob", |pty| _ = pty.press("^U*ne^O").shows(&["$ *ne", "alpine", "$ *ne"], (2, 5))),
    ("list-history", |pty| {
        assert!(!pty.press("M-2^O").shows_text("   second").shows_text("   ls last").wrote("first"))
    }),
    ("clear-screen", |pty| _ = pty.press("\r^O").shows(&[format!("$ {LINE}")], (0, 8))),
    ("ring-bell", |pty| pty.press("^O").wait_until("the bell", |pty| pty.wrote("\x07"))),
    ("redisplay", |pty| {
        pty.press("^O")
            .wait_until("a second drawing", |pty| pty.output.windows(5).filter(|&text| text == b"Three").count() == 2)
    }),
    ("read-init-files", |pty| {
        std::fs::write(pty.path(".teclarc"), "bind ^G kill-line\n").unwrap();
        assert_eq!(pty.enter("^O^G"), "one (t");
    }),
    ("user-interrupt", |pty| assert_eq!(pty.press("^O").report(), "signal 2 cooked")),
    ("abort", |pty| assert_eq!(pty.press("^O").report(), "signal 6 cooked")),
    ("suspend", |pty| assert_eq!(pty.press("^O").report(), "signal 20 cooked")),
    ("read-from-file", |pty| {
        std::fs::write(pty.path("alpha"), "one\ntwo").unwrap();
        assert_eq!([pty.press("^Ualpha^O").line(), pty.line(), pty.enter("^Utyped")], ["one", "two", "typed"]);
    }),
    ("stop-output", |pty| {
        // The snapshot's report shows that the keys have been read.
        pty.press("^OZ^]");
        assert_eq!(pty.report(), "cursor 7");
        assert!(!pty.wrote("Z"));
    }),
    ("possible-completions", |pty| _ = pty.press("^Ual^O").shows(&["$ al", "alpha   alpine", "$ al"], (2, 4))),
    ("help", |pty| _ = pty.press("^O").shows_text("Moving")),
    ("dump-functions", |pty| _ = pty.press("^O").shows_text("(cursor-left)")),
    ("dump-variables", |pty| _ = pty.press("^O").shows_text("set multi-row off")),
    ("dump-macros", |pty| _ = pty.press("^O").shows_text("The recorded keys")),
    ("print-last-kbd-macro", |pty| _ = pty.press("^O").shows_text("The recorded keys")),
    ("edit-in-editor", |pty| assert_eq!(pty.enter("^O"), "one (2, x) Three")),
    ("start-output", |pty| _ = pty.press("^T^KZ^O").shows(&["$ one (tZ"], (0, 9))),
];
const ALIKE: usize = 11;

fn start(action: &str, mode: &str, io_mode: &str) -> Pty {
    start_with_stand_in(action, action, mode, io_mode)
}

/// Sets up the test of `action`, but binds its key to `bound`.
fn start_with_stand_in(action: &str, bound: &str, mode: &str, io_mode: &str) -> Pty {
    let teclarc = format!("edit-mode {mode}\nbind ^O {bound}\nbind M-^O {bound}\nbind ^T stop-output\n");
    let teclarc = teclarc + if action == "previous-completion" { "set completion-menu on\n" } else { "" };
    let teclarc = teclarc + if READLINES.iter().any(|row| row.0 == action) { "preset readline\n" } else { "" };
    let handlers = [Signal::INT, Signal::ABORT, Signal::TSTP].map(|signal| format!("handle={}", signal.as_raw()));
    let launch = editor(&[io_mode, "snapshot", "add=ls first", "add=second", "add=ls last"])
        .args(&handlers)
        .env("EDITOR", "sed -i s/two/2/")
        .teclarc(teclarc)
        .files(&["alpha", "alpine"]);
    // A preloaded line would take the place of the one that these actions fetch for the next read.
    let fetches_next = matches!(action, "repeat-history" | "operate-and-get-next");
    let line = if fetches_next { String::new() } else { format!("start={LINE}") };
    let mut pty = launch.args(&[line, format!("cursor={CURSOR}")]).start();
    pty.shows_text("$");
    pty
}

/// Presses a row's keys, and gives the line with `|` at the cursor.
fn line_after(pty: &mut Pty, mode: &str, keys: &str) -> String {
    pty.press(&format!("{}{}^]", if mode == VI { "^[" } else { "" }, keys.replace("^@", "\0").replace('@', "^O")));
    let cursor = std::iter::repeat_with(|| pty.report())
        .find_map(|report| report.strip_prefix("cursor ")?.parse().ok())
        .unwrap();
    let mut line = pty.report().split_off("editing ".len());
    line.insert(cursor, '|');
    line
}

fn check(rows: &[Row], io_mode: &str) {
    let mut wrong = Vec::new();
    for &(action, mode, keys, expected) in rows {
        let line = line_after(&mut start(action, mode, io_mode), mode, keys);
        if line != expected {
            wrong.push(format!("{action}: {line:?}, not {expected:?}"));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn libteclas_actions_change_the_line_on_both() {
    check(OLD, "normal");
}

#[test]
fn new_actions_change_the_line() {
    check(&[NEW, READLINES].concat(), "normal");
}

#[test]
fn each_actions_rows_would_notice_if_it_did_nothing() {
    let rows = [OLD, NEW, READLINES].concat();
    let notices = |&(action, mode, keys, expected): &Row| {
        let mut pty = start_with_stand_in(action, "ring-bell", mode, "normal");
        // The keys may now leave a command waiting, which takes the first request for a snapshot.
        line_after(&mut pty, mode, &format!("{keys}^]")) != expected
    };
    let is_unchecked = |action: &&str| !rows.iter().filter(|row| row.0 == *action).any(notices);
    let unchecked = Vec::from_iter(rows.iter().map(|row| row.0).filter(is_unchecked));
    // All that `cancel` does in its row is to use up the count, as every action does.
    assert_eq!(unchecked, ["cancel"]);
}

#[test]
fn actions_change_the_line_in_server_mode() {
    check(&[OLD, NEW, READLINES].concat(), "server");
}

#[test]
fn actions_reach_the_terminal_and_the_process_on_both() {
    OTHERS[..ALIKE].iter().for_each(|(action, check)| check(&mut start(action, EMACS, "normal")));
}

#[test]
fn actions_reach_files_and_flow_control() {
    OTHERS[ALIKE..].iter().for_each(|(action, check)| check(&mut start(action, EMACS, "normal")));
}

#[test]
fn every_action_has_a_test() {
    let tested: Vec<&str> =
        OLD.iter().chain(NEW).chain(READLINES).map(|row| row.0).chain(OTHERS.iter().map(|other| other.0)).collect();
    let untested: Vec<&str> = tecla_core::editor::action::ACTIONS
        .iter()
        .map(|action| action.name)
        .filter(|name| !tested.contains(name))
        .collect();
    assert_eq!(untested, [""; 0]);
}

#[test]
fn every_default_key_names_an_action() {
    use tecla_core::editor::bindings::{default_keys::EDITING_KEYS, libtecla_keys::*};
    use tecla_core::editor::bindings::{readline_functions, readline_keys as readline};
    let names = [
        EMACS,
        EMACS_EXTRAS,
        VI,
        VI_EXTRAS,
        readline::EMACS,
        readline::VI,
        readline::EMACS_EXTRAS,
        readline::VI_EXTRAS,
        readline::MODERN_EMACS,
        readline::MODERN_VI,
    ]
    .into_iter()
    .flat_map(tecla_core::editor::bindings::Table::rows)
    .map(|binding| binding.0)
    .chain(readline_functions::FUNCTIONS.iter().map(|function| function.1))
    .chain(readline_functions::BY_KEY.iter().map(|function| function.2))
    .chain(EDITING_KEYS.iter().flat_map(|key| key.2).filter(|name| !name.is_empty()));
    assert_eq!(
        names.filter(|name| tecla_core::editor::action::find(name.as_bytes()).is_none()).collect::<Vec<_>>(),
        [""; 0]
    );
}

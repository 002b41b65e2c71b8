//! Moving about in an entry of many rows, and editing it.

use crate::harness::*;
use crate::modern::in_both_modes;

const EMACS: &str = "preset modern\nset persistent-history off\nset suggestions off\n";
const VI: &str = "preset modern\nset persistent-history off\nset suggestions off\nedit-mode vi\n";
const READLINE: &str = "preset readline\n";

/// Presses the keys, marks the cursor with `|`, and gives the rows that are entered, with `/` between them.
fn entered(pty: &mut Pty, keys: &str) -> String {
    pty.press(&format!("{keys}|\rfinished\r"));
    let rows = std::iter::repeat_with(|| pty.line()).take_while(|row| row != "finished");
    Vec::from_iter(rows).join("/")
}

/// Pastes `text`, in which `/` starts a row, and checks what each string of keys makes of it.
#[track_caller]
fn check(teclarc: &str, text: &str, cases: &[(&str, &str)]) {
    for (keys, result) in cases {
        let mut pty = editor(&["add=oldest", "add=one more"]).teclarc(teclarc).start();
        pty.send(pasted(&text.replace('/', "\n")));
        let keys = if teclarc.contains("edit-mode vi") { format!("^[{keys}i") } else { keys.to_string() };
        assert_eq!(entered(&mut pty, &keys), *result, "{keys}");
    }
}

/// Presses ^C, and waits until the next line has begun.
fn interrupt(pty: &mut Pty) -> &mut Pty {
    let row = pty.view().cursor.0;
    pty.press("^C").wait_until("a new line", |pty| pty.view().cursor.0 > row && pty.is_raw());
    pty.reports.clear();
    pty.press("^L").shows(&["$"], (0, 2))
}

#[test]
fn undo_on_the_next_empty_line_brings_an_abandoned_draft_back() {
    for (teclarc, undo, typing) in [(EMACS, "^_", ""), (READLINE, "^_", ""), (VI, "^[u", "a")] {
        in_both_modes(
            || editor(&["abandon", "add=old"]).teclarc(teclarc),
            |pty| {
                pty.send(pasted("one\ntwo")).shows_last("  two");
                interrupt(interrupt(pty)).press(undo).shows_text("$ one").shows_last("  two").press(typing);
                // It is the draft that comes back, and not the entry that was being looked at.
                pty.press(&UP.repeat(2)).shows_last("$ old");
                interrupt(pty).press(undo).shows_text("$ one").shows_last("  two");
            },
        );
    }
}

#[test]
fn a_draft_comes_back_with_its_cursor_and_its_undo_and_only_until_a_line_is_entered() {
    let mut pty = editor(&["abandon"]).teclarc(EMACS).start();
    pty.press("one two^W^B").shows(&["$ one"], (0, 5));
    interrupt(&mut pty).press("x^_^_").shows(&["$ one"], (0, 5)).press("^_").shows(&["$ one two"], (0, 9));
    assert_eq!([interrupt(&mut pty).enter("other"), pty.enter("^_!")], ["other", "!"]);
}

#[test]
fn a_hidden_line_never_comes_back_and_none_comes_into_one() {
    for (echoes, seen) in [("echo=01", "$"), ("echo=10", "$ typed")] {
        let mut pty = editor(&["abandon", echoes]).teclarc(EMACS).start();
        pty.press("typed").wait_until("the keys", |pty| pty.unread() == 0);
        assert_eq!(interrupt(pty.shows_last(seen)).enter("^_!"), "!");
    }
}

#[test]
fn under_readline_the_terminal_is_asked_to_mark_pastes() {
    let mut pty = editor(&[]).teclarc(READLINE).start();
    assert!(pty.shows_last("$").screen().bracketed_paste());
    let mut pty = editor(&[]).teclarc(READLINE).file(".inputrc", "set enable-bracketed-paste off\n").start();
    assert!(!pty.press("x").shows_last("$ x").screen().bracketed_paste());
}

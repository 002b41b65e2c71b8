//! Moving about in an entry of many rows, and editing it.

use crate::harness::*;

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
    pty.press("^C").wait_until("a new line", |pty| pty.view().cursor.0 > row && pty.view().cursor.1 == 2);
    pty.press("^L").shows(&["$"], (0, 2)).reports.clear();
    pty
}

#[test]
fn undo_on_the_next_empty_line_brings_an_abandoned_draft_back() {
    for (teclarc, undo, typing) in [(EMACS, "^_", ""), (READLINE, "^_", ""), (VI, "^[u", "a")] {
        for arguments in [&["handle=2"][..], &["server", "abandon"]] {
            let pty = &mut editor(&["add=old"]).args(arguments).teclarc(teclarc).start();
            pty.send(pasted("one\ntwo")).shows_last("  two");
            interrupt(interrupt(pty)).press(undo).shows_text("$ one").shows_last("  two").press(typing);
            // It is the draft that comes back, and not the entry that was being looked at.
            pty.press(&UP.repeat(2)).shows_last("$ old");
            interrupt(pty).press(undo).shows_text("$ one").shows_last("  two");
        }
    }
}

#[test]
fn a_draft_comes_back_with_its_cursor_and_its_undo_and_only_until_a_line_is_entered() {
    let mut pty = editor(&["handle=2"]).teclarc(EMACS).start();
    pty.press("one two^W^B").shows(&["$ one"], (0, 5));
    interrupt(&mut pty).press("x^_^_").shows(&["$ one"], (0, 5)).press("^_").shows(&["$ one two"], (0, 9));
    assert_eq!([interrupt(&mut pty).enter("other"), pty.enter("^_!")], ["other", "!"]);
}

#[test]
fn of_a_draft_and_an_edited_entry_the_longer_comes_back() {
    for (draft, kept) in [("a long draft", "a long draft"), ("a", "old!")] {
        let mut pty = editor(&["handle=2", "add=old"]).teclarc(EMACS).start();
        pty.press(&format!("{draft}^P!")).shows_last("$ old!");
        assert_eq!(interrupt(&mut pty).enter("^_^E"), kept);
    }
}

#[test]
fn a_hidden_line_never_comes_back_and_none_comes_into_one() {
    for (echoes, seen) in [("echo=01", "$"), ("echo=10", "$ typed")] {
        let mut pty = editor(&["handle=2", echoes]).teclarc(EMACS).start();
        pty.press("typed").wait_until("the keys", |pty| pty.unread() == 0);
        assert_eq!([interrupt(pty.shows_last(seen)).enter(""), pty.enter("^_!")], ["", "!"]);
    }
}

#[test]
fn under_readline_the_terminal_is_asked_to_mark_pastes() {
    let mut pty = editor(&[]).teclarc(READLINE).start();
    assert!(pty.shows_last("$").screen().bracketed_paste());
    let mut pty = editor(&[]).teclarc(READLINE).file(".inputrc", "set enable-bracketed-paste off\n").start();
    assert!(!pty.press("x").shows_last("$ x").screen().bracketed_paste());
}

const PAGE_UP: &str = "\x1b[5~";
const PAGE_DOWN: &str = "\x1b[6~";

#[test]
fn every_history_action_on_an_arrow_moves_within_the_entry_first() {
    let actions = ["prefix-search-backward", "history-search-backward", "history-substring-search-backward"];
    for action in actions.into_iter().chain(["first-history", "reverse-search-history", "find-older-line"]) {
        let teclarc = format!("{EMACS}bind up {action}\nbind down last-history");
        check(&teclarc, "one/two/six", &[(UP, "one/two|/six"), (&[UP, UP, DOWN].concat(), "one/two|/six")]);
    }
    let inputrc = "\"\\e[A\": history-search-backward\n\"\\e[B\": history-search-forward\n";
    let mut pty = editor(&["add=one more"]).teclarc(READLINE).file(".inputrc", inputrc).start();
    pty.send(pasted("one\ntwo")).press(UP).shows(&["$ one", "  two"], (0, 5)).press(UP).shows(&["$ one more"], (0, 5));
    pty.press(DOWN).shows(&["$ one", "  two"], (0, 5)).press(DOWN).shows(&["$ one", "  two"], (1, 5));
}

#[test]
fn up_on_an_untouched_entry_goes_on_to_the_one_before() {
    let cases = [
        (EMACS, [UP, UP].concat(), "old|"),
        (READLINE, "^P^P^N".into(), "one/two/six|"),
        (EMACS, [UP, LEFT, UP].concat(), "one/tw|o/six"),
        (VI, "^[kki".into(), "|old"),
        (VI, "^[kji".into(), "one/|two/six"),
        (&format!("{EMACS}bind up up-history"), [UP, UP].concat(), "one/two|/six"),
        (&format!("{EMACS}bind up prefix-search-backward"), format!("o{UP}{UP}"), "o|ld"),
    ];
    for (teclarc, keys, result) in cases {
        let mut pty = editor(&["add=old"]).teclarc(teclarc).start();
        pty.send(pasted("one\ntwo\nsix")).press("\r");
        assert_eq!([pty.line(), pty.line(), pty.line()], ["one", "two", "six"]);
        assert_eq!(entered(&mut pty, &keys), result, "{keys}");
    }
}

#[test]
fn down_comes_back_to_the_first_row_of_a_draft() {
    for teclarc in [EMACS, READLINE] {
        check(teclarc, "one/two/six", &[("^P^P^P^N", "one|/two/six"), ("^P^P^PM->", "one/two/six|")]);
    }
    check(VI, "one/two/six", &[("ggkj", "on|e/two/six")]);
}

#[test]
fn the_page_keys_move_by_a_screen_and_stop_at_the_ends() {
    let rows = Vec::from_iter((1..=40).map(|number| format!("row {number:02}")));
    let mut pty = editor(&["add=row 01 of old"]).teclarc(EMACS).size(40, 12).start();
    pty.send(pasted(&rows.join("\n")));
    for (key, count, row) in
        [(PAGE_UP, 1, "row 30"), (PAGE_UP, 9, "row 01"), (PAGE_DOWN, 2, "row 21"), (PAGE_DOWN, 9, "row 40")]
    {
        pty.press(&key.repeat(count)).wait_until(row, |pty| {
            let View { rows, cursor } = pty.view();
            pty.unread() == 0
                && rows.get(usize::from(cursor.0)).is_some_and(|shown| shown.contains(row))
                && cursor.1 == 8
        });
    }
    assert_eq!(entered(&mut pty, ""), rows.join("/") + "|");
    check(EMACS, "on", &[(PAGE_UP, "on|e more")]);
}

#[test]
fn keys_have_names_in_angle_brackets() {
    let cases = [
        ("xterm", "<F5>", "\x1b[15~"),
        ("linux", "<f5>", "\x1b[[E"),
        ("cons25", "<F5>", "\x1b[Q"),
        ("xterm", "<F2>", "\x1bOQ"),
        ("xterm", "<End>", "\x1bOF"),
        ("xterm", "<Ctrl-Up>", "\x1b[1;5A"),
        ("xterm", "<Shift-Enter>", "\x1b[27;2;13~"),
        ("xterm", "^X<F5>", "\x18\x1b[15~"),
        ("xterm", "<nothing>", "<nothing>"),
    ];
    for (terminal, name, sent) in cases {
        for mode in ["emacs", "vi"] {
            let teclarc = format!("edit-mode {mode}\nbind {name} beginning-of-line");
            let mut pty = editor(&[]).env("TERM", terminal).teclarc(teclarc).start();
            assert_eq!(pty.enter(&format!("F5{sent}!")), "!F5", "{name} on {terminal} in {mode}");
        }
    }
    let mut pty = editor(&[]).teclarc("bind F5 beginning-of-line\nbind up end-of-line").size(200, 5).start();
    pty.shows_text(":1: This binds the letters F5, typed one by one; for the key, write <F5>");
    assert!(pty.enter("aF5b") == "ba" && !pty.wrote("<up>"));
    let mut pty = editor(&[]).teclarc("bind <F5> undo\nbind <> undo\nbind <PgUp> undo").size(200, 5).start();
    pty.shows_text(":3: This binds the letters <PgUp>, typed one by one; teclarc(5) lists the names of keys");
    assert!(!pty.wrote(":1:") && !pty.wrote(":2:"));
}

#[test]
fn control_home_and_end_go_to_the_ends_and_control_backspace_takes_a_word() {
    let cases = [
        ("\x1b[1;5H", "|one/two six"),
        ("\x1b[7^^", "|one/two six"),
        ("\x1b[1;5H\x1b[1;5F", "one/two six|"),
        ("\x1b[127;5u", "one/two |"),
        ("\x1b[27;5;127~\x1b[27;5;8~", "one/|"),
    ];
    for teclarc in [EMACS, READLINE] {
        check(teclarc, "one/two six", &cases);
    }
    check(VI, "one/two six", &[("\x1b[1;5H", "|one/two six"), ("A\x1b[127;5u.^[", "one/two |.")]);
}

#[test]
fn shift_enter_and_alt_enter_start_a_row_with_the_indentation_of_the_last() {
    for key in ["\x1b[13;2u", "\x1b[27;2;13~", "\x1b[13;130u", "\x1b\r"] {
        let cases = [
            (key.to_owned(), "one/ \ttwo/ \t|"),
            (format!("{key}{key}x"), "one/ \ttwo// \tx|"),
            (format!("^B{key}"), "one/ \ttw/ \t|o"),
            (format!("^A{key}"), "one//| \ttwo"),
            (format!("{key}^_"), "one/ \ttwo|"),
        ];
        check(EMACS, "one/ \ttwo", &cases.each_ref().map(|(keys, result)| (keys.as_str(), *result)));
        check(&format!("{EMACS}set auto-indent off"), " one", &[(key, " one/|")]);
        check(VI, " one", &[(&format!("A{key}x^["), " one/ |x"), (&format!("0{key}x^["), " one/ |x")]);
    }
    // A hand is slower than the terminal, and elsewhere Shift-Enter is Enter.
    let mut pty = editor(&[]).teclarc(VI).start();
    pty.press("one^[").shows(&["$ one"], (0, 4));
    let escaped = std::time::Instant::now();
    pty.wait_until("a pause", |_| escaped.elapsed().as_millis() > 100);
    assert_eq!(pty.press("\r").line(), "one");
    assert_eq!(editor(&[]).teclarc(READLINE).start().press("one\x1b[27;2;13~").line(), "one");
}

#[test]
fn earlier_entries_are_joined_above_this_one() {
    let cases = [
        ("^X^P", "|one more/end"),
        ("^X^P^X^P^X^P", "|oldest/one more/end"),
        ("M-2^X^P^_", "|end"),
        ("^X^P^_^X^P", "|one more/end"),
        ("^X^P^K^X^P", "|oldest//end"),
        ("^U^X^P^X^P", "|oldest/one more"),
        ("^P^X^P", "|oldest/one more"),
        ("^X^P^P^X^P^N^N", "one more|/end"),
    ];
    check(EMACS, "end", &cases);
    check(VI, "end", &[("^X^P.", "|oldest/one more/end")]);
    let mut pty = editor(&["add=old", "echo=0"]).teclarc(EMACS).start();
    assert_eq!(pty.enter("secret^X^P"), "secret");
}

#[test]
fn vi_moves_by_rows_and_paragraphs() {
    let cases = [
        ("gg", "|a b/ c// d a/e"),
        ("ggG", "a b/ c// d a/|e"),
        ("2G", "a b/ |c// d a/e"),
        ("4gg", "a b/ c// |d a/e"),
        ("2ggdG", "|a b"),
        ("kdgg", "|e"),
        ("d2G", "|a b"),
        ("gg}", "a b/ c/|/ d a/e"),
        ("2{", "|a b/ c// d a/e"),
        ("ggd}", "|/ d a/e"),
        ("ggdap", " |d a/e"),
        ("dap", "a b/ |c"),
        ("cipx^[", "a b/ c//|x"),
        ("ggVipd", "|/ d a/e"),
        ("gg*", "a b/ c// d |a/e"),
        ("gg**", "|a b/ c// d a/e"),
        ("k$#", "|a b/ c// d a/e"),
    ];
    check(VI, "a b/ c// d a/e", &cases);
    let readline = format!("{READLINE}edit-mode vi");
    check(&readline, "a/b/a", &[("kkG", "a/b/|a"), ("*", "|a/b/a"), ("kdG", "|a")]);
    // In a single row the key is still readline's.
    for teclarc in [VI, &readline] {
        check(teclarc, "draft", &[("G", "|oldest")]);
    }
}

#[test]
fn vi_shifts_rows() {
    let cases = [
        (">>", "a//  b/\t|c"),
        ("gg3>>", "\t|a//\t  b/c"),
        (">ip.", "a//\t\t  |b/\t\tc"),
        (">ggu", "|a//  b/c"),
        ("k<<", "a//|b/c"),
        ("Vk2>", "a//\t\t  |b/\t\tc"),
        ("V>3.", "a//  b/\t\t|c"),
        ("Oabcdefghij^[j>>k", "a//  b/abcdefgh|ij/\tc"),
        ("V999999999>", "a//  b/|c"),
    ];
    check(VI, "a//  b/c", &cases);
    check(&format!("{VI}set shift-width 2"), "\ta/  b", &[(">k", "          |a/    b"), ("<k", "      |a/b")]);
}

#[test]
fn vims_words_end_where_the_script_changes() {
    let cases = [("0dw", "|のテストx"), ("0wcwは^[", "日本語|はテストx"), ("bdiw", "日本語の|x"), ("0dW", "|")];
    check(VI, "日本語のテストx", &cases);
    check(&format!("{READLINE}edit-mode vi"), "日本語のテスト x", &[("0dw", "|x")]);
}

#[test]
fn backspace_takes_one_mark_of_thai_or_an_indic_script_and_any_other_character_whole() {
    let cases = [("น้ำ", "น้|"), ("कि", "क|"), ("க்ஷ", "க்|"), ("ae\u{301}", "a|"), ("a👩‍👩‍👧", "a|"), ("a🇹🇭", "a|")];
    for teclarc in [EMACS, READLINE] {
        cases.iter().for_each(|(text, left)| check(teclarc, text, &[("^?", left)]));
    }
    check(VI, "aน้ำ", &[("A^?^?.^[", "aน|."), ("x", "|a")]);
}

//! The parts together: keys in, and the text out.

use super::{Editor, Effect};
use crate::complete::Matches;
use crate::config::{Configurable, teclarc};
use crate::history::History;
use crate::keys::{Chord, Origin};
use crate::text::Encoding;

/// Types keys in teclarc notation. Gives each entry that is entered, and then the buffer.
pub fn typed(settings: &str, keys: &str) -> String {
    let (mut editor, mut history) = (Editor::new(60).unwrap(), History::default());
    editor.buffer_mut().set_encoding(Encoding::Utf8);
    for (_, command) in teclarc::parse(settings.as_bytes(), Default::default()) {
        editor.apply(command.unwrap(), Origin::User).unwrap();
    }
    for line in ["ls first", "echo 'two words'", "ls last"] {
        history.add(0, 0, line.as_bytes()).unwrap();
    }
    let mut matches = Matches::default();
    ["pha", "pine"].iter().for_each(|suffix| matches.add(b"al", suffix.as_bytes(), b"", b" ").unwrap());
    matches.finish(&Encoding::Utf8).unwrap();

    let Ok(Chord::Bytes(bytes)) = Chord::parse(keys.as_bytes(), &Encoding::Utf8) else { panic!("{keys}") };
    let mut seen = String::new();
    for byte in bytes {
        editor.bindings().push(byte);
        while let Some(effect) = editor.advance(&history) {
            match effect {
                Effect::Accept(_) => {
                    seen += &(String::from_utf8_lossy(editor.buffer().text()) + "\n");
                    editor.begin(b"", None, &history);
                }
                Effect::Complete { .. } => {
                    let offer = editor.completer().offer(&matches);
                    editor.completer().insert(&matches, offer);
                }
                other => seen += &format!("{other:?}\n"),
            }
        }
    }
    seen + &editor.buffer().shown()
}

#[track_caller]
pub fn check(settings: &str, cases: &[(&str, &str)]) {
    for (keys, expected) in cases {
        assert_eq!(typed(settings, keys), *expected, "after {keys}");
    }
}

#[test]
fn counts_and_waits_for_a_character_end_with_their_command() {
    check("", &[("M-3ab", "aaab|"), ("M-12^Gx", "xxxxxxxxxxxx|"), ("M-2\re", "\ne|"), ("^D", "EndOfFile\n|")]);
    check("edit-mode vi", &[("a b a bM-02fbix", "a b a x|b"), ("abcM-02rx", "xx|c")]);
}

#[test]
fn recall_walks_searches_and_returns_to_the_draft() {
    check(
        "",
        &[
            ("x^P^P^N^N", "x|"),
            ("lsM-pM-p", "ls first|"),
            ("^P^P^PM-o", "ls first\necho 'two words'|"),
            ("M-.M-.", "'two words'|"),
        ],
    );
}

#[test]
fn a_search_narrows_backs_up_cancels_and_hands_its_last_key_on() {
    check(
        "",
        &[
            ("^Rst^R", "ls fir|st"),
            ("^Rst^R^?", "ls la|st"),
            ("ab^B^Rls^G", "a|b"),
            ("^Rtwo^Ex", "echo 'two words'x|"),
            ("^Rfir\r^R^R", "ls first\nls |first"),
            ("^Rtwo^P", "ls first|"),
        ],
    );
}

#[test]
fn the_menu_walks_both_ways_and_cancels() {
    let cases = [
        ("al\t", "alp|"),
        ("al\t\t\t", "alpine|"),
        ("al\tM-[Z", "alpine|"),
        ("al\t\t^G", "al|"),
        ("al\t\tx", "alphax|"),
    ];
    check("set completion-menu on", &cases);
}

#[test]
fn a_paste_is_text_and_outlasts_the_line() {
    check("", &[("M-3M-[200~a\t^A\r\nb\ncM-[201~d", "a\t\x01\nb\ncd|"), ("M-[200~M-[201~a", "a|")]);
}

#[test]
fn a_suggestion_is_taken_whole_or_by_words() {
    check("set suggestions on", &[("e^F", "echo 'two words'|"), ("eM-f", "echo|"), ("z^F", "z|")]);
}

#[test]
fn vi_repeats_a_change_with_its_text() {
    check("edit-mode vi", &[("a b cM-0sxyM-w.", "xy x|y c"), ("a b cM-0dw.", "|c"), ("abM-0Rxy^H", "x|b")]);
}

#[test]
fn a_prefix_search_goes_on_from_a_line_that_was_cut_short() {
    check("preset readline\nbind ^T prefix-search-backward", &[("^P^Ul^Nls^T^T", "l|s first")]);
}

#[test]
fn case_transposition_and_yanking_have_their_effect() {
    let cases = [
        ("straße un x^A^FM-2M-u", "sTRASSE UN| x"),
        (" oNE, éTÉ^AM-9M-c", " One, Été|"),
        ("one, two x^AM-6^FM-t", "two, one| x"),
        ("one two M-t", "two one| "),
        ("one two^A^F^FM-t", "on|e two"),
        ("a^Ubc^UM-2^YM-y", "a|"),
        ("a^Ubc^U^YM-yM-y", "bc|"),
    ];
    check("", &cases);
    check("edit-mode vi", &[("aÉ1bM-03~", "Aé1|b")]);
}

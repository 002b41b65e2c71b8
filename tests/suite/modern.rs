//! What libtecla never had: search, undo, the kill ring, pastes, suggestions and brackets.

use crate::harness::*;

pub fn in_both_modes(launch: impl Fn() -> Launch, check: impl Fn(&mut Pty)) {
    ["normal", "server"].iter().for_each(|mode| check(&mut launch().args(&[mode]).start()));
}

fn with_history() -> Launch {
    editor(&["add=make café", "add=ls -l 'my file'", "add=make test", "add=make test"])
}

#[test]
fn the_history_is_searched_as_you_type() {
    in_both_modes(with_history, |pty| {
        pty.press("draft^B^R").shows(&["(reverse-i-search)`': draft"], (0, 26));
        pty.press("ke").shows(&["(reverse-i-search)`ke': make test"], (0, 26));
        assert!(pty.screen().cell(0, 27).unwrap().underline());
        pty.press("^R").shows(&["(reverse-i-search)`ke': make café"], (0, 26));
        pty.press("^R").shows(&["(failed reverse-i-search)`ke': make café"], (0, 33));
        pty.press("^S").shows(&["(i-search)`ke': make test"], (0, 18));
        pty.press("^H^H").shows(&["(reverse-i-search)`ke': make café"], (0, 26));
        pty.press("^G").shows(&["$ draft"], (0, 6));
        assert_eq!(pty.enter("^Ré^E!"), "make café!");
        assert_eq!(pty.enter("^R^R^R"), "make café");
        assert_eq!(pty.enter("^Rmy^N"), "make test");
        pty.shows(&["$ make café!", "$ make café", "$ make test", "$"], (3, 2));
    });
}

#[test]
fn slash_searches_in_vi_mode() {
    in_both_modes(
        || with_history().teclarc("edit-mode vi"),
        |pty| {
            pty.press("^[/make").shows(&["(reverse-i-search)`make': make test"], (0, 26));
            pty.press("\r").shows(&["$ make test"], (0, 2));
            assert_eq!(pty.enter("nA!"), "make café!");
        },
    );
}

#[test]
fn undo_and_redo_take_many_steps() {
    in_both_modes(with_history, |pty| {
        pty.press("one 日本 three^A^KX^_^_").shows(&["$ one 日本 three"], (0, 2));
        pty.press("^X^U").shows(&["$ one 日本"], (0, 11)).press("^_^_").shows(&["$"], (0, 2));
        pty.press("M-_^X^Y").shows(&["$ one 日本"], (0, 11));
        assert_eq!(pty.enter("^P^_!M-_"), "one 日本 !");
    });
}

#[test]
fn kills_words_and_arguments_come_back() {
    in_both_modes(with_history, |pty| {
        assert_eq!(pty.enter("M-. M-.M-.M-."), "test 'my file'");
        assert_eq!(pty.enter("un^Udeux^Utrès^U^YM-yM-y"), "un");
        assert_eq!(pty.enter("^Y"), "très");
        assert_eq!(pty.enter("été hiverM-t"), "hiver été");
        for (left, right) in [("[1;5D", "[1;5C"), ("[1;3D", "[1;3C"), ("Od", "Oc"), ("^[[D", "^[[C")] {
            assert_eq!(pty.enter(&format!("one two threeM-{left}M-{left}<M-{right}>")), "one <two> three");
        }
    });
}

#[test]
fn a_paste_is_text_and_its_lines_are_returned_in_turn() {
    in_both_modes(
        || editor(&[]).files(&["alpha"]),
        |pty| {
            pty.send(format!(">{}", pasted("al\tb\x01\x1b[D\rtwo\r\n\nfour\nré")));
            assert_eq!([pty.line(), pty.line(), pty.line(), pty.line()], [">al\tb\x01\x1b[D", "two", "", "four"]);
            pty.shows(&["$ >al   b^A^[[D", "$ two", "$", "$ four", "$ ré"], (4, 4));
            assert_eq!(pty.enter("st"), "rést");
        },
    );
    assert_eq!(editor(&[]).teclarc("edit-mode vi").start().enter(&format!("a{}b", pasted("dd"))), "addb");
}

#[test]
fn a_paste_that_does_not_fit_is_not_entered() {
    let mut pty = editor(&["limit=10"]).start();
    pty.send(pasted("rm -r /tmp/x\nmore\n"))
        .shows(&["$ rm -r /tmp", "The line is full. The rest of the paste was left out.", "$ rm -r /tmp"], (2, 12));
    assert_eq!(pty.enter("^Uok"), "ok");
}

#[test]
fn bracketed_paste_is_requested_and_always_withdrawn() {
    let launch = || editor(&[]).teclarc("set bracketed-paste on").controlled();
    let requested =
        |pty: &mut Pty, wanted: bool| pty.wait_until("the paste mode", |pty| pty.screen().bracketed_paste() == wanted);
    for ending in [
        |pty: &mut Pty| _ = pty.press("^D"),
        |pty: &mut Pty| _ = pty.press("^C"),
        |pty: &mut Pty| std::fs::write(pty.path(".control"), "x").unwrap(),
    ] {
        in_both_modes(launch, |pty| {
            requested(pty, true);
            pty.command("nnews").shows_last("$");
            requested(pty, true);
            pty.wait_until("the news", |pty| pty.wrote("\x1b[?2004lnews"));
            ending(pty);
            pty.exit_status();
            assert!(!pty.screen().bracketed_paste() && pty.is_restored());
        });
    }
    let mut pty = launch().start();
    pty.enter("!echo child");
    assert!(pty.shows_last("$").wrote("\x1b[?2004lchild"));
    assert!(!launch().env("TERM", "vt100").start().shows_last("$").wrote("2004"));
}

#[test]
fn suggestions_are_dim_until_accepted_and_leave_no_trace() {
    in_both_modes(
        || with_history().teclarc("set suggestions on"),
        |pty| {
            pty.press("ma").shows(&["$ make test"], (0, 4));
            assert!(pty.screen().cell(0, 4).unwrap().dim() && !pty.screen().cell(0, 3).unwrap().dim());
            pty.press("M-f").shows(&["$ make test"], (0, 6)).press(" c").shows(&["$ make café"], (0, 8));
            assert_eq!(pty.enter(""), "make c");
            assert_eq!([pty.enter(&format!("l{RIGHT}")), pty.enter("make tM-[F")], ["ls -l 'my file'", "make test"]);
            pty.shows(&["$ make c", "$ ls -l 'my file'", "$ make test", "$"], (3, 2));
        },
    );
    let mut hidden = with_history().args(&["echo=0"]).teclarc("set suggestions on").start();
    assert_eq!(hidden.enter("ma^E^R"), "ma");
}

#[test]
fn the_partner_of_a_bracket_is_marked() {
    in_both_modes(
        || editor(&[]).teclarc("set match-brackets on"),
        |pty| {
            let marked = |pty: &Pty| {
                (0..12).filter(|&column| pty.screen().cell(0, column).unwrap().inverse()).collect::<Vec<u16>>()
            };
            pty.press("é([a])").shows(&["$ é([a])"], (0, 8));
            assert_eq!(marked(pty), [3]);
            pty.press("M-4^B").shows(&["$ é([a])"], (0, 4));
            assert_eq!(marked(pty), [6]);
            pty.enter("");
            assert_eq!(marked(pty.shows_last("$")), []);
        },
    );
}

//! The editor explains its keys, and what became of the user's files.

use crate::harness::*;
use crate::modern::in_both_modes;

const F1: &str = "M-OP";

fn configured() -> Launch {
    let inputrc = "# note\n\"\\ez\": \"macro\"\nset no-such on\nC-t: no-such-function\nset convert-meta on\nwords\n$include nowhere\n$endif\nC-y: magic-space\n";
    editor(&[]).teclarc("preset readline\nbind ^O kill-line\nset suggestions on").file(".inputrc", inputrc)
}

/// All the pages, with single spaces between the words.
fn whole(pty: &mut Pty) -> String {
    let (mut text, mut first) = (String::new(), 1);
    loop {
        let is_footer = |row: &String| row.starts_with(&format!("{first}-")) && row.ends_with("close");
        pty.wait_until("a page", |pty| pty.view().rows.last().is_some_and(is_footer));
        let rows = pty.view().rows;
        text += &format!(" {}", rows[1..rows.len() - 1].join(" "));
        let numbers =
            Vec::from_iter(rows[rows.len() - 1].split([' ', '-', '.']).filter_map(|word| word.parse::<usize>().ok()));
        pty.press(" ");
        if numbers[1] == numbers[2] {
            return text.split_whitespace().collect::<Vec<_>>().join(" ");
        }
        first = numbers[1] + 1;
    }
}

#[test]
fn help_lists_keys_settings_files_and_skipped_lines_and_keeps_the_line() {
    in_both_modes(configured, |pty| {
        let text = whole(pty.press("draft^B").press(F1));
        let expected = [
            "Moving",
            "Move left one character. (backward-char)",
            "^O Cut to the end of the line. (kill-line) [yours]",
            "/.inputrc] ",
            "M-z Type \"macro\". [/",
            "The preset is readline set suggestions on Files that were read",
            ".inputrc:3: Unknown variable \"no-such\"",
            ".inputrc:4: Unknown action \"no-such-function\"",
            ".inputrc:5: convert-meta cannot apply. The locale",
            ".inputrc:6: No key has that name",
            ".inputrc:7: Cannot read nowhere",
            ".inputrc:8: There is no $if",
            ".inputrc:9: magic-space cannot apply. It is bash's own",
        ];
        expected.iter().for_each(|part| assert!(text.contains(part), "{part} is not in {text}"));
        assert!(!text.contains("operate-and-get-next"));
        assert_eq!(pty.shows(&["$ draft"], (0, 6)).enter("X"), "drafXt");
    });
}

#[test]
fn help_pages_on_a_small_screen_and_every_way_out_keeps_the_line() {
    for mode in ["emacs", "vi"] {
        let mut pty = editor(&[]).teclarc(format!("preset modern\nedit-mode {mode}")).size(44, 6).start();
        for way_out in ["q", "^G", "^["] {
            pty.press("a^X?")
                .shows_text("1-3 of")
                .press(" ")
                .shows_text("4-6 of")
                .press("\rM-[Bb")
                .shows_text("3-5 of");
            pty.press(way_out).wait_until("the line alone", |pty| pty.view().rows.len() == 1);
        }
        assert_eq!(pty.press(F1).shows_text("1-3 of").resize(10, 2).enter("z"), "aaaz");
    }
}

#[test]
fn the_programs_keys_are_listed_and_libtecla_has_no_key_for_help() {
    let mut pty = Launch::new(built("examples/shell")).env("TECLA_PRESET", "modern").start();
    pty.press(F1).shows_text("The program's own").shows_text("toggle-comment [the program's]");
    assert_eq!(editor(&[]).start().press(F1).enter("q"), "q");
}

#[test]
fn a_setting_of_the_wrong_name_or_file_is_explained() {
    let teclarc = "set history-sized 1000\nset blink-matching-paren on\nset editing-mode vi\nset meta-flag on";
    let mut pty = editor(&[]).teclarc(teclarc).size(200, 10).start();
    pty.shows_text("Unknown setting \"history-sized\"; did you mean \"history-size\"?");
    pty.shows_text("a teclarc has set match-brackets")
        .shows_text("a teclarc has edit-mode")
        .shows_text("meta-flag cannot apply");
}

#[test]
fn help_names_each_key_of_an_action_once() {
    let text = whole(configured().start().press(F1));
    assert!(text.contains("(end-of-line) ^B Left Move left one character."), "{text}");
}

#[test]
fn help_has_headings_only_for_what_there_is() {
    for (launch, keys, is_there) in
        [(configured(), "^X(a^X)", true), (editor(&[]).teclarc("preset readline"), "", false)]
    {
        let text = whole(launch.start().press(keys).press(F1));
        assert_eq!([text.contains("The recorded keys \"a\""), text.contains("The recorded keys")], [is_there; 2]);
        assert_eq!(text.contains("Lines that were skipped"), is_there);
    }
}

#[test]
fn help_moves_by_rows_and_not_past_either_end() {
    let mut pty = configured().teclarc("preset readline\nbind ^O dump-macros").start();
    pty.press(F1).shows_text("1-21 of");
    for (keys, place) in [("jj", "3-23 of"), ("k", "2-22 of"), ("M-[Ij", "3-23 of"), ("kkkkj", "2-22 of")] {
        pty.press(keys).shows_text(place);
    }
    let mut pty = configured().teclarc("preset readline\nbind ^O dump-macros").size(80, 6).start();
    pty.press("^O")
        .shows_text("1-3 of 4")
        .press("jjjk")
        .press("j")
        .shows_text("2-4 of 4")
        .press("jk")
        .shows_text("1-3 of 4");
}

#[test]
fn help_keeps_its_words_whole_on_a_narrow_screen() {
    let wide = whole(editor(&[]).teclarc("preset readline").size(200, 300).start().press(F1));
    let narrow = whole(editor(&[]).teclarc("preset readline").size(60, 300).start().press(F1));
    let keys = |text: &str| text.split_once("The preset is").unwrap().0.to_owned();
    assert_eq!(keys(&narrow), keys(&wide));
}

/// The first page of help, with single spaces between the words of each row.
fn first_page(launch: Launch) -> Vec<String> {
    let rows = launch.start().press(F1).shows_text("1-21 of").view().rows;
    rows.iter().map(|row| row.split_whitespace().collect::<Vec<_>>().join(" ")).collect()
}

#[test]
fn the_first_page_has_twenty_everyday_keys_and_the_skipped_lines() {
    for (teclarc, a_row) in [
        ("preset modern", "^R Search the history M-. M-_ Reuse the last word"),
        ("preset readline", "^A Home Start of the line ^E End End of the line"),
        ("preset modern\nedit-mode vi", "Esc b Back a word Esc w Forward a word"),
        ("preset readline\nedit-mode vi", "Esc i Insert Esc A Insert at the end"),
    ] {
        let page = first_page(editor(&[]).teclarc(teclarc).file(".inputrc", "set no-such on"));
        assert!(page[1].starts_with("Everyday keys") && page[2..12].iter().any(|row| row == a_row), "{page:#?}");
        assert_eq!(page[12], "Lines that were skipped");
        assert!(page[13..15].concat().contains(".inputrc:1:"), "{page:#?}");
    }
}

#[test]
fn each_action_is_listed_once_and_a_key_that_a_file_adds_has_the_files_path() {
    let inputrc = "\"\\e[1~\": beginning-of-line\n\"\\ez\": end-of-line";
    let text = whole(editor(&[]).teclarc("preset modern").file(".inputrc", inputrc).size(200, 50).start().press(F1));
    assert_eq!(["(beginning-of-line)", "(end-of-line)"].map(|name| text.matches(name).count()), [1, 1]);
    assert!(!text.contains("(beginning-of-line) [") && text.contains("(end-of-line) [/"), "{text}");
    assert!(text.contains("/.inputrc: M-z]"), "{text}");
}

#[test]
fn a_long_list_of_keys_does_not_run_into_its_description() {
    let mut pty = editor(&[]).teclarc("preset modern").size(80, 300).start();
    let rows = pty.press(F1).shows_text("close").view().rows;
    let keys = rows.iter().position(|row| row.contains("M-1 M-2")).unwrap();
    assert!(rows[keys + 1].starts_with(&format!("{:19}Start or continue a count", "")), "{rows:#?}");
}

#[test]
fn a_narrow_screen_has_the_twenty_keys_and_a_whole_footer() {
    let page = first_page(editor(&[]).teclarc("preset modern").size(40, 24));
    assert_eq!(page[2], "^A Home Start of the line");
    assert_eq!(page[21], "^D End input, if empty");
    assert!(page[22].ends_with("Space: on, q: close"), "{page:#?}");
}

#[test]
fn skipped_lines_come_first_where_the_keys_would_fill_the_screen() {
    for (columns, rows) in [(40, 24), (30, 24), (80, 12)] {
        let launch = editor(&[]).teclarc("preset modern").file(".inputrc", "set no-such on");
        let page = launch.size(columns, rows).start().press(F1).shows_text("Everyday keys").view().rows;
        assert_eq!(page[1], "Lines that were skipped");
        assert!(page.concat().contains("\"no-such\""), "{page:#?}");
    }
}

#[test]
fn a_variable_that_asks_for_what_happens_anyway_is_not_called_skipped() {
    let inputrc = "set input-meta on\nset Output-Meta On\nset convert-meta off\nset input-meta off";
    let text = whole(editor(&[]).teclarc("preset readline").file(".inputrc", inputrc).size(200, 50).start().press(F1));
    assert_eq!(text.matches("cannot apply").count(), 1, "{text}");
    assert!(text.contains(".inputrc:4: input-meta cannot apply"), "{text}");
}

#[test]
fn a_key_from_an_included_file_has_that_files_path() {
    let inputrc = "\"\\ej\": end-of-line\n\"\\ek\": end-of-line\n$include ~/inner\n\"\\ez\": end-of-line";
    let launch = editor(&[]).teclarc("preset readline").file(".inputrc", inputrc);
    let text = whole(launch.file("inner", "\"\\ek\": end-of-line").size(300, 50).start().press(F1));
    assert!(text.contains("/.inputrc: M-j M-z]") && text.contains("/inner: M-k]"), "{text}");
}

#[test]
fn help_speaks_of_cutting_and_pasting_on_every_page() {
    for named in tecla_core::editor::action::ACTIONS {
        let mut words = named.help.split([' ', ',', '.']).map(str::to_lowercase);
        assert!(!words.any(|word| word.starts_with("kill") || word.starts_with("yank")), "{}", named.name);
    }
}

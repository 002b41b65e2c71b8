//! Completion under the presets `readline` and `modern`.

use crate::harness::*;
use crate::modern::in_both_modes;
use std::os::unix::ffi::OsStrExt;
use tecla_core::complete::expand_file;
use tecla_core::text::Encoding;
use vt100::Color;

const FILES: &[&str] = &["d/README.md", "d/Readme.txt", "d/mozilla", "d/Documents/a", "d/my_report.txt", "d/.hidden"];

fn readline(inputrc: &str) -> Launch {
    editor(&[]).env("TECLA_PRESET", "readline").file(".inputrc", inputrc).files(FILES)
}

fn modern(teclarc: &str) -> Launch {
    editor(&["add=reported zebra"]).teclarc(format!("preset modern\nset suggestions off\n{teclarc}")).files(FILES)
}

#[test]
fn what_tab_inserts_reads_back_as_that_file() {
    let rng = &mut fastrand::Rng::with_seed(27);
    let marks = br#" $'"\*?[]~#=,(;`"#;
    for round in 0..120 {
        let byte = |rng: &mut fastrand::Rng| if rng.bool() { *rng.choice(marks).unwrap() } else { rng.u8(1..) };
        let mut name = || {
            [b"Ke$ha".to_vec(), b"~root".into(), b"a\nb".into()]
                .into_iter()
                .nth(rng.usize(..12))
                .unwrap_or_else(|| (0..rng.usize(1..6)).map(|_| byte(rng)).collect())
        };
        let [mut directory, file] = [name(), name()]
            .map(|name| Vec::from_iter(name.into_iter().map(|byte| if b"/.".contains(&byte) { b'$' } else { byte })));
        // A wildcard stands for a newline, and Tab does not look through one.
        directory.retain(|&byte| byte != b'\n');
        directory.push(b'x');
        let launch = editor(&[]).env("TECLA_PRESET", ["readline", "modern"][round % 2]).file("d/.keep", "");
        let (top, path) = (
            launch.path("d"),
            launch.path("d").join(std::ffi::OsStr::from_bytes(&[&directory[..], b"/", &file].concat())),
        );
        std::fs::remove_file(top.join(".keep")).unwrap();
        std::fs::create_dir(path.parent().unwrap()).unwrap();
        std::fs::write(&path, "").unwrap();
        let mut pty = launch.start();
        let report = pty.press("d/\t\t\r").report_bytes();
        let typed = report
            .strip_prefix(b"line d")
            .and_then(|line| line.strip_suffix(b" \n"))
            .unwrap_or_else(|| panic!("{path:?}"));
        let found = expand_file(&[top.as_os_str().as_bytes(), typed].concat(), &Encoding::Utf8).unwrap();
        assert_eq!(Vec::from_iter(found.paths()), [path.as_os_str().as_bytes()], "{}", typed.escape_ascii());
    }
}

#[test]
fn marks_are_escaped_whatever_was_typed() {
    let names = ["Ke$ha/song", "it's", "~tilde", "say \"a\"", "two a", "two$b"];
    let cases = [
        ("Ke\t\t", r"Ke\$ha/song "),
        ("Ke$h\t", r"Ke\$ha/"),
        ("it'\t", r"it\'s "),
        ("~til\t", r"\~tilde "),
        ("\"say\t", r#""say \"a\"" "#),
        ("\"Ke\t\t", r#""Ke\$ha/song" "#),
        ("tw\t^E", "two"),
    ];
    let mut pty = modern("").files(&names).start();
    cases.iter().for_each(|(keys, line)| assert_eq!(pty.enter(keys), *line));
    assert_eq!(editor(&[]).files(&names).start().enter("Ke\t it\t"), "Ke$ha/ it's ");
}

#[test]
fn tab_is_a_character_with_echo_off_and_in_an_indent() {
    for launch in [readline(""), modern("")] {
        assert_eq!(launch.args(&["echo=0"]).files(&["apple"]).start().enter("a\tb"), "a\tb");
    }
    assert_eq!(modern("").start().enter(" \t\td/moz\t"), " \t\td/mozilla ");
    assert_eq!(modern("").args(&["words=only"]).start().enter(" \t"), " only ");
    assert_eq!(modern("set tab-indents off").start().enter("\t"), "d/");
}

#[test]
fn readlines_settings_change_the_line() {
    let menu = "TAB: menu-complete\nset completion-ignore-case on\n";
    let cases = [
        ("set completion-ignore-case on", "d/re\t", "d/README."),
        ("set completion-ignore-case on\nset completion-map-case on", "d/MY-\t", "d/my_report.txt "),
        ("set skip-completed-text on", "d/mozilla^B^B^B^B\t|", "d/mozilla |"),
        (menu, "d/re\t\t", "d/Readme.txt "),
        (menu, "d/R\t\t\t", "d/README."),
        ("TAB: menu-complete", "d/m\t\t\t", "d/m"),
        (&format!("{menu}set menu-complete-display-prefix on"), "d/re\t", "d/README."),
        ("set disable-completion on", "d/moz\t", "d/moz\t"),
        ("set mark-directories off", "d/Do\t", "d/Documents"),
        ("", "d/M-*", "d/.hidden d/Documents d/README.md d/Readme.txt d/mozilla d/my_report.txt "),
        ("set match-hidden-files off", "d/M-*", "d/Documents d/README.md d/Readme.txt d/mozilla d/my_report.txt "),
    ];
    for (inputrc, keys, line) in cases {
        assert_eq!(readline(inputrc).start().enter(keys), line, "{inputrc}");
    }
    let mut pty = readline("set expand-tilde on").start();
    assert_eq!(pty.enter("~/d/moz\t"), format!("{} ", pty.path("d/mozilla").display()));
}

#[test]
fn readlines_settings_change_the_list() {
    let cases: [(&str, &str, &[&str]); 6] = [
        ("", "\t\t", &["file-a   file-c", "file-b/"]),
        ("set show-all-if-unmodified on", "\t", &["file-a   file-c", "file-b/"]),
        ("set print-completions-horizontally on", "M-?", &["file-a   file-b/", "file-c"]),
        ("set completion-prefix-display-length 2", "M-?", &["...a   ...b/  ...c"]),
        ("set completion-display-width 0", "M-?", &["file-a", "file-b/", "file-c"]),
        ("set visible-stats on", "M-?", &["file-a   file-c@", "file-b/"]),
    ];
    for (inputrc, keys, list) in cases {
        let launch = readline(inputrc).files(&["file-a", "file-b/x"]).size(22, 10);
        std::os::unix::fs::symlink("file-a", launch.path("file-c")).unwrap();
        launch
            .start()
            .press("file-")
            .press(keys)
            .shows(&[&["$ file-"], list, &["$ file-"]].concat(), (list.len() as u16 + 1, 7));
    }
}

#[test]
fn colours_follow_ls_colors_and_yield_to_no_color() {
    let colour = |pty: &Pty, column| pty.screen().cell(1, column).unwrap().fgcolor();
    let coloured = |launch: Launch| launch.env("LS_COLORS", "di=32:*.md=38;5;200:so=31");
    let mut pty = coloured(modern("")).start();
    pty.press("d/\t\t\t\t").shows_text("Documents/     README.md      Readme.txt");
    pty.wait_until("colours", |pty| {
        [0, 15, 30].map(|column| colour(pty, column)) == [Color::Idx(2), Color::Idx(200), Color::Default]
    });
    let mut pty = coloured(readline("set colored-stats on\nset colored-completion-prefix on")).start();
    pty.press("d/RM-?").shows_text("Readme.txt");
    assert_eq!([0, 1].map(|column| colour(&pty, column)), [Color::Idx(1), Color::Idx(200)]);
    let mut pty = modern("").env("NO_COLOR", "1").start();
    pty.press("d/\t\t").shows_text("Documents/");
    assert!(!pty.wrote("\x1b[3") && !pty.wrote("\x1b[1m"));
}

#[test]
fn backgrounds_and_links_are_coloured_as_ls_colours_them() {
    let (plain, link) = ((Color::Default, Color::Default), (Color::Idx(6), Color::Default));
    let (directory, text) = ((Color::Idx(11), Color::Idx(232)), (Color::Rgb(1, 2, 3), Color::Rgb(250, 128, 7)));
    let orphan = (Color::Idx(1), Color::Idx(8));
    // The names are those of a directory, a file, and links to the first, to the second and to nothing.
    let names = ["xa", "xb.t", "xc", "xd.t", "xe"];
    let cases = [
        ("", [directory, text, link, link, link]),
        ("or=100;31", [directory, text, link, link, orphan]),
        ("ln=target", [directory, text, directory, text, plain]),
        ("ln=target:or=100;31", [directory, text, directory, text, orphan]),
    ];
    for (more, expected) in cases {
        // One shows a menu, and the other prints a list.
        for (launch, keys) in [(modern(""), "x\t"), (readline("set colored-stats on"), "xM-?")] {
            let colours = format!("di=48;5;232;38;5;11:*.t=38;2;1;2;3;48;2;250;128;7:{more}");
            // The menu selects the first name, which hides its colours.
            let launch = launch.files(&["x0", "xa/in", "xb.t"]).env("LS_COLORS", colours);
            for (target, name) in [("xa", "xc"), ("xb.t", "xd.t"), ("nowhere", "xe")] {
                std::os::unix::fs::symlink(target, launch.path(name)).unwrap();
            }
            let mut pty = launch.start();
            let row = pty.press(keys).shows_text("xe").view().rows.remove(1);
            let colours_at = |column: usize| {
                let cell = pty.screen().cell(1, column as u16).unwrap();
                (cell.fgcolor(), cell.bgcolor())
            };
            assert_eq!(names.map(|name| colours_at(row.find(name).unwrap())), expected, "{more}");
            assert_eq!(colours_at(row.find(' ').unwrap()), plain);
        }
    }
}

#[test]
fn modern_tries_any_case_then_anywhere_then_the_history() {
    let cases = [
        ("d/doc\t", "d/Documents/"),
        ("d/report\t", "d/my_report.txt "),
        ("d/re\t^E", "d/README."),
        ("d/.txt\t^E", "d/.txt"),
        ("d/txt\t\t", "d/Readme.txt"),
        ("zeb\t", "zebra "),
        ("repo\t", "reported "),
        ("ports\t", "old_reports "),
        ("$A_DIR\t", "$A_DIRECTORY/"),
        ("$A_WO\t", "$A_WORD "),
    ];
    let mut pty = modern("").files(&["old_reports"]).env("A_DIRECTORY", "d").env("A_WORD", "none").start();
    cases.iter().for_each(|(keys, line)| assert_eq!(pty.enter(keys), *line));
    assert_eq!(modern("set loose-completion off").start().enter("d/doc\t"), "d/doc");
}

#[test]
fn the_menu_skips_completed_text_and_loses_none() {
    let mut pty = modern("set skip-completed-text on").files(&["d/mozilla2", "d/mozilx"]).start();
    let cases = [("\t", "d/mozil|la"), ("\t\t", "d/mozilla|"), ("\t\t\t\t", "d/mozilx|la"), ("\t\t^G", "d/moz|illa")];
    for (keys, line) in cases {
        assert_eq!(pty.enter(&format!("d/mozilla^B^B^B^B{keys}|")), line);
    }
}

#[test]
fn the_arrows_move_in_the_menu_and_escape_puts_back_what_was_typed() {
    for mode in ["emacs", "vi"] {
        let launch = || modern(&format!("edit-mode {mode}")).args(&["words=w1,w2,w3,w4,w5"]).size(13, 10);
        in_both_modes(launch, |pty| {
            let menu = |line: &str| [line.to_owned(), "w1  w3  w5".into(), "w2  w4".into()];
            pty.press("\t").shows(&menu("$ w"), (0, 3));
            for (arrow, word) in [(DOWN, "w1"), (RIGHT, "w3"), (DOWN, "w4"), (RIGHT, "w2"), (UP, "w1"), (LEFT, "w5")] {
                pty.send(arrow).shows(&menu(&format!("$ {word}")), (0, 4));
            }
            assert_eq!(pty.press("^[").shows(&["$"], (0, 2)).enter("b"), "b");
        });
    }
}

#[test]
fn descriptions_stand_beside_their_matches_and_are_cut_to_fit() {
    let example = |preset| Launch::new(built("examples/completion")).env("TECLA_PRESET", preset);
    let mut pty = example("modern").start();
    pty.press("l\t").shows_text("list  (Show what is loaded)  load  (Read a file)");
    assert!(pty.screen().cell(1, 7).unwrap().inverse() && pty.screen().cell(1, 36).unwrap().dim());
    example("libtecla")
        .size(20, 10)
        .start()
        .press("l\t")
        .shows_text("list  (Show wh...)")
        .shows_text("load  (Read a ...)");
}

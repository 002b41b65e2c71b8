//! The enhance program leaves the screen as its command drew it.

use crate::enhance::enhance;
use crate::fuller_terminal::FullerTerminal;
use crate::harness::*;
use crate::locales::with_locale;
use crate::multiplexers::{Multiplexer, wait_for};
use crate::terminals::described;
use fastrand::Rng;
use std::io::Write;

const COLUMNS: u16 = 30;
const ROWS: u16 = 8;
#[rustfmt::skip]
const OUTPUT: &[&str] = &[
    "word ", "a longer piece of text ", "> ", "é世界", "\n", "\n", "\r", "\x08", "\t", "\x1b[2A", "\x1b[A", "\x1b[B", "\x1b[3C", "\x1b[K", "\x1b[J",
    "\x1b[3;11H", "\x1b[H", "\x1b[7G", "\x1b[1;32m", "\x1b[7m", "\x1b[m", "\x1b[m", "\x1b[>4;m", "\x1b]0;a title\x07", "\x1b]2;b\x1b\\", "\x1b7", "\x1b8",
    "\x1b[?1049h", "\x1b[?1049l", "\x1b[2J", "\x1b(B", "\x1b[?25l", "\x1b[?25h",
];
/// What the `vt100` crate does not follow by itself.
#[rustfmt::skip]
const RARER_OUTPUT: &[&str] = &[
    "\x1b[s", "\x1b[u", "\x1b[s\x1b[24`right\x1b[u", "\x1b[2;5f", "\x1b[f", "\x1b[9`", "-\x1b[4b", "=\x1b[b",
    "\x1b(0lqqk\x1b(B", "\x1b(0q\x1b[3b\x1b(B", "\x1b(0", "\x1b)0", "\x1b)B", "\x0e", "\x0f", "\x1b)0\x0etqu\x0f", "\x1bPzhidden\x1b\\",
];
const LATIN_1: &[&[u8]] = &[b"caf\xe9 ", b"\xbb ", b"\xc0\xff\xe9.", b"\xe9\x1b[2b"];

/// Sets the locale, if the system can provide it.
type Locale = fn(Launch) -> Option<Launch>;

/// Each cell that shows anything, and the cursor.
fn picture(screen: &vt100::Screen) -> (Vec<String>, (u16, u16)) {
    let cell = |row, column| match screen.cell(row, column).unwrap() {
        cell if cell.contents().trim().is_empty() => " ".into(),
        cell if cell.bold() || cell.inverse() => {
            format!("{}{:?}{}", cell.contents(), cell.fgcolor(), u8::from(cell.inverse()))
        }
        cell => cell.contents().to_owned(),
    };
    ((0..ROWS).map(|row| (0..COLUMNS).map(|column| cell(row, column)).collect()).collect(), screen.cursor_position())
}

/// Has a command write `output` in pieces, while keys are typed and rubbed out.
fn check_with_typing(locale: Locale, is_utf8: bool, output: &[u8], rng: &mut Rng) {
    let Some(launch) = locale(enhance(&["sh", "-c", "mkfifo output; exec cat output"])) else { return };
    let mut pty = launch.size(COLUMNS, ROWS).start();
    pty.wait_until("the fifo", |pty| pty.path("output").exists());
    let mut command = std::fs::File::create(pty.path("output")).unwrap();
    let [mut bare, mut wrapped] = [(); 2].map(|()| FullerTerminal::new(ROWS, COLUMNS, is_utf8));
    let mut wait = |pty: &mut Pty, what: &str, condition: &dyn Fn(&vt100::Screen) -> bool| {
        let what = format!("{what} of {}", output.escape_ascii());
        pty.wait_until(&what, |pty| condition(wrapped.catch_up_with_whole(&pty.output)));
    };
    let (mut rest, mut written, mut is_typed) = (output, Vec::new(), false);
    while let Some(piece) = rest.split_off(..rng.usize(1..30).min(rest.len())).filter(|piece| !piece.is_empty()) {
        written.extend(piece.chunks(1).flat_map(|byte| if byte == b"\n" { b"\r\n" } else { byte }));
        let wanted = picture(bare.catch_up(&written));
        // A line that wraps on the last row scrolls the screen, which nobody can take back.
        let may_type = wanted.1 < (ROWS - 1, COLUMNS - 2);
        if is_typed && (!may_type || rng.bool()) {
            wait(pty.press("^H^H"), "no line", &|screen| !screen.contents().contains('@'));
            is_typed = false;
        }
        command.write_all(piece).unwrap();
        if !is_typed {
            wait(&mut pty, &format!("{wanted:#?}"), &|screen| picture(screen) == wanted);
        }
        if !is_typed && may_type && rng.bool() {
            wait(pty.press("@@"), "the line", &|screen| screen.contents().matches('@').count() == 2);
            is_typed = true;
        }
    }
    let wanted = picture(bare.catch_up(&written));
    wait(pty.press("^H^H"), &format!("{wanted:#?}"), &|screen| picture(screen) == wanted);
}

fn in_c_locale(launch: Launch) -> Option<Launch> {
    Some(launch.env("LC_ALL", "C"))
}

fn in_latin_1(launch: Launch) -> Option<Launch> {
    with_locale(launch, "fr_FR", "ISO-8859-1")
}

#[test]
fn with_typing_and_rubbing_out_meanwhile_the_screen_ends_as_without_us() {
    let pieces = Vec::from_iter(OUTPUT.iter().chain(RARER_OUTPUT).map(|piece| piece.as_bytes()));
    let pieces = [&pieces, LATIN_1].concat();
    for seed in 0..std::env::var("TECLA_CASES").map_or(90, |count| count.parse().unwrap()) {
        let rng = &mut Rng::with_seed(seed);
        let mut output = Vec::from_iter((0..rng.usize(5..50)).map(|_| *rng.choice(&pieces).unwrap())).concat();
        output.extend(b"\r.");
        match seed % 3 {
            0 => check_with_typing(Some, true, &output, rng),
            1 => check_with_typing(in_c_locale, true, &output, rng),
            _ => check_with_typing(in_latin_1, false, &output, rng),
        }
    }
}

/// The screen of tmux, which marks line-drawing characters with SO and SI, and then its cursor.
fn seen_in(tmux: &Multiplexer) -> String {
    let marked = format!("\x1b)0{}", tmux.run(&["capture-pane", "-p", "-e"]).trim_end().replace('\n', "\r\n"));
    let rows = View::of(FullerTerminal::new(ROWS, COLUMNS, true).catch_up(marked.as_bytes())).rows;
    format!("{rows:?} {}", tmux.run(&["display", "-p", "(#{cursor_y}, #{cursor_x})"]))
}

#[test]
fn the_tests_terminal_agrees_with_tmux() {
    let Some(tmux) = Multiplexer::start("tmux", "stty raw -echo; printf ready; cat", COLUMNS, ROWS) else { return };
    tmux.shows("ready");
    let terminal = tmux.run(&["display", "-p", "#{pane_tty}"]);
    for piece in RARER_OUTPUT {
        for before in ["", "\x1b)0\x0e"] {
            let output = format!("\x1bcone\r\n\x1b7tux {before}{piece}lqk{piece}x");
            std::fs::write(terminal.trim(), &output).unwrap();
            let view = View::of(FullerTerminal::new(ROWS, COLUMNS, true).catch_up(output.as_bytes()));
            wait_for(&format!("{:?} {:?}", view.rows, view.cursor), || seen_in(&tmux));
        }
    }
}

#[test]
fn in_tmux_a_prompt_keeps_its_lines_and_its_right_hand_part() {
    let prompt = r"\n\033(0lq\033[2b\033(B\033)0\016k\017 \033[s\033[26\140right\033[u";
    let script = format!(r#"{} sh -c 'printf "{prompt}"; read x'"#, built("enhance").display());
    let Some(tmux) = Multiplexer::start("tmux", &script, COLUMNS, ROWS) else { return };
    let steps = [
        ("", r#"["", "┌───┐                    right"] (1, 6)"#),
        ("b^Aa", r#"["", "┌───┐ ab                 right"] (1, 7)"#),
        ("^E^U", r#"["", "┌───┐                    right"] (1, 6)"#),
        ("q^L", r#"["┌───┐ q"] (0, 7)"#),
    ];
    for (keys, screen) in steps {
        if !keys.is_empty() {
            tmux.send(keys);
        }
        wait_for(screen, || seen_in(&tmux));
    }
}

#[test]
fn a_prompt_in_latin_1_is_drawn_again_as_it_came() {
    // In Latin-1 the second of these is two letters, and the third is a whole one.
    let cases: [(Locale, _, _); 3] = [
        (in_c_locale, r"Pr\351nom\273 ", "Prénom» "),
        (in_latin_1, r"\303\251 ", "Ã© "),
        (in_latin_1, r"caf\351", "café"),
    ];
    for (locale, written, shown) in cases {
        let Some(launch) = locale(enhance(&["sh", "-c", &format!("printf '\\n{written}'; read x")])) else { return };
        let (mut pty, mut terminal) = (launch.start(), FullerTerminal::new(24, 80, false));
        pty.wait_until(shown, |pty| terminal.catch_up(&pty.output).contents().contains(shown));
        let wanted = View { rows: vec![format!("{shown}ab")], cursor: (0, shown.chars().count() as u16 + 1) };
        pty.press("b^L^Aa")
            .wait_until(&format!("{wanted:?}"), |pty| View::of(terminal.catch_up(&pty.output)) == wanted);
    }
}

/// Runs a shell's command after a question has been printed. `rlwrap` in it is enhance under that name.
fn after_a_question(command: &str) -> Pty {
    let launch = Launch::new("sh").args(&["-c", &format!("PATH=$HOME:$PATH; printf 'Your name: '; {command}")]);
    std::os::unix::fs::symlink(built("enhance"), launch.path("rlwrap")).unwrap();
    launch.reports_on_screen().size(40, 8).start()
}

#[test]
fn text_that_was_on_the_row_before_the_command_started_stays() {
    let mut pty = after_a_question("rlwrap -o cat");
    pty.press("ob").shows(&["Your name: ob"], (0, 13)).press("^AB").shows(&["Your name: Bob"], (0, 12));
    pty.press("^E^U").shows(&["Your name:"], (0, 11)).press("Al\r").shows(&["Your name: Al", "Al"], (2, 0));

    let mut pty = after_a_question("name=$(rlwrap -o cat); echo \"[$name]\"");
    pty.press("l").shows_text("l").press("^AA\r").shows(&["Your name: Al", "[Al]"], (2, 0));

    after_a_question("rlwrap -o cat; echo none").press("^D").shows(&["Your name: none"], (1, 0));
}

#[test]
fn prompts_of_every_kind_go_after_text_that_was_on_the_row() {
    let mut pty = after_a_question("rlwrap -S 'x> ' sh -c 'printf raw:; read x; echo \"[$x]\"'");
    pty.shows(&["Your name: x>"], (0, 14)).press("b").shows_text("b").press("^Aa\r");
    pty.shows(&["Your name: x> ab", "[ab]"], (2, 0));

    let mut pty = after_a_question("rlwrap -S 'one\ntwo> ' cat");
    pty.shows(&["Your name:", "one", "two>"], (2, 5));

    let mut pty = after_a_question("rlwrap -a bash -c 'read -ep \"> \" x; echo \"[$x]\"'");
    pty.shows_text(">").press("b").shows_text("b").press("^Aa\r").shows(&["Your name: > ab", "[ab]"], (2, 0));
}

#[test]
fn a_long_line_after_text_of_unknown_width_moves_to_a_row_of_its_own() {
    let mut pty = after_a_question("rlwrap -o cat");
    pty.press("a").shows(&["Your name: a"], (0, 12)).press(&"b".repeat(44)).shows_last("bbbbb");
    pty.press("^A>").shows(&["Your name:", &format!(">a{}", "b".repeat(38)), "bbbbbb"], (1, 1));
}

#[test]
fn a_substitute_of_two_rows_shows_both_and_gives_way_to_output() {
    let script = "mkfifo go; printf 'raw> '; read x; echo \"[$x]\"; read x <go; echo news; read x";
    let mut pty = enhance(&["-pgreen", "-S", "one\ntwo> ", "sh", "-c", script]).start();
    pty.shows(&["one", "two>"], (1, 5)).press("b^L^Aa").shows(&["one", "two> ab"], (1, 6));
    let colours = [(0, 0), (1, 0), (1, 5)].map(|(row, column)| pty.screen().cell(row, column).unwrap().fgcolor());
    assert_eq!(colours, [vt100::Color::Idx(2), vt100::Color::Idx(2), vt100::Color::Default]);
    pty.press("\r").shows(&["one", "two> ab", "[ab]", "one", "two>"], (4, 5)).press("half").shows_last("two> half");
    std::fs::write(pty.path("go"), "\n").unwrap();
    pty.shows(&["one", "two> ab", "[ab]", "news", "one", "two> half"], (5, 9));
}

#[test]
fn only_the_strings_of_the_terminals_entry_are_sent() {
    let script = r"printf '\nraw> text\b\b\b\b'; read x; mkfifo go; read x <go; read x; echo done; read x; cat";
    let cooking = ["-pgreen", "-S", "one\ntwo> "];
    for options in [&cooking[..], &[]] {
        let launch = enhance(&[options, &["sh", "-c", script]].concat()).size(40, 12);
        // This is a VT52 with dim text.
        let mut pty = described(launch, "vt52", r"dim=\Ep, sgr0=\Eq").start();
        let shows = |pty: &mut Pty, text: &str| {
            pty.wait_until(text, |pty| as_vt52(&pty.output).screen().contents().contains(text));
        };
        shows(&mut pty, if options == cooking { "one\ntwo> " } else { "raw> text" });
        shows(pty.press("ab"), "> ab");
        shows(pty.press("^H^H"), if options == cooking { "one\ntwo> " } else { "raw> text" });
        shows(pty.press("first\rsecond\rthird\r"), "first");
        pty.wait_until("the fifo", |pty| pty.path("go").exists());
        std::fs::write(pty.path("go"), "\n").unwrap();
        shows(&mut pty, "done");
        assert!(pty.press("^D").exit_status().success());
        assert!(!pty.wrote("\x1b["), "{}", pty.output.escape_ascii());
    }
}

/// What a VT52 makes of `output`.
fn as_vt52(output: &[u8]) -> vt100::Parser {
    let mut ansi = String::from_utf8_lossy(output).into_owned();
    for letter in "ABCDHJK".chars() {
        ansi = ansi.replace(&format!("\x1b{letter}"), &format!("\x1b[{letter}"));
    }
    let mut terminal = vt100::Parser::new(12, 40, 0);
    terminal.process(ansi.as_bytes());
    terminal
}

#[test]
fn the_note_of_waiting_rows_is_in_the_terminals_own_style() {
    let launch = enhance(&["sh", "-c", "printf '> '; read x; while :; do :; done"]);
    let mut pty = described(launch, "vt52", r"dim=\Ep, sgr0=\Eq, BE=\Ee, BD=\Ed").start();
    pty.shows_text(">").press(&format!("{}\r", pasted("one\ntwo")));
    pty.wait_until("the note", |pty| pty.wrote("\x1bp[waiting: two]\x1bq\r"));
    pty.press("^C").exit_status();
}

#[test]
fn a_string_that_never_ends_is_not_kept() {
    const MEGABYTES: usize = 6;
    for start in ["]0;", "P", "_", "["] {
        let script = format!(
            r"read x; printf '\033{start}'; head -c {MEGABYTES}M /dev/zero | tr '\0' 1; printf '\030> '; read x"
        );
        let mut pty = enhance(&["sh", "-c", &script]).start();
        let most_kilobytes = |pty: &Pty| -> usize {
            let status = std::fs::read_to_string(format!("/proc/{}/status", pty.pid())).unwrap();
            status.split("VmHWM:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
        };
        let before = most_kilobytes(&pty);
        pty.press("\r");
        // Each megabyte has its own deadline.
        for megabytes in 1..=MEGABYTES {
            pty.wait_until("more of the string", |pty| pty.output.len() >= megabytes << 20);
        }
        pty.shows_last(">").press("b^L^Aa").shows(&["> ab"], (0, 3));
        let growth = most_kilobytes(&pty) - before;
        assert!(growth < 1024 * MEGABYTES / 2, "{growth} KB after ESC {start}");
    }
}

#[test]
fn a_prompt_stays_where_the_command_put_it() {
    let mut pty = enhance(&["sh", "-c", r"printf '\033[>4;m\033[3;11HName: '; read x; echo [$x]"]).start();
    pty.shows_text("Name:").press("b^Aa").shows(&["", "", "          Name: ab"], (2, 17));
    pty.press("^L").shows(&["          Name: ab"], (0, 17)).press("\r").shows_text("[ab]");
}

#[test]
fn a_progress_display_is_not_stacked_under_a_typed_key() {
    let script = r"printf 'a 1\nb 1\n'; mkfifo go; read x <go; printf '\033[2Aa 2\nb 2\n'; read x";
    let mut pty = enhance(&["sh", "-c", script]).start();
    pty.shows_text("b 1")
        .press("k")
        .shows(&["a 1", "b 1", "k"], (2, 1))
        .wait_until("the fifo", |pty| pty.path("go").exists());
    std::fs::write(pty.path("go"), "\n").unwrap();
    pty.shows(&["a 2", "b 2", "k"], (2, 1));
}

//! The enhance program leaves the screen as its command drew it.

use crate::enhance::enhance;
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

#[test]
fn with_typing_and_rubbing_out_meanwhile_the_screen_ends_as_without_us() {
    for seed in 0..std::env::var("TECLA_CASES").map_or(60, |count| count.parse().unwrap()) {
        let rng = &mut Rng::with_seed(seed);
        let mut pty = enhance(&["sh", "-c", "mkfifo output; exec cat output"]).size(COLUMNS, ROWS).start();
        pty.wait_until("the fifo", |pty| pty.path("output").exists());
        let mut command = std::fs::File::create(pty.path("output")).unwrap();
        let output = String::from_iter((0..rng.usize(5..40)).map(|_| *rng.choice(OUTPUT).unwrap())) + "\r.";
        let (mut bare, mut rest, mut is_typed) = (vt100::Parser::new(ROWS, COLUMNS, 0), output.as_bytes(), false);
        while let Some(piece) = rest.split_off(..rng.usize(1..30).min(rest.len())).filter(|piece| !piece.is_empty()) {
            piece.chunks(1).for_each(|byte| bare.process(if byte == b"\n" { b"\r\n" } else { byte }));
            // A line that wraps on the last row scrolls the screen, which nobody can take back.
            let may_type = bare.screen().cursor_position() < (ROWS - 1, COLUMNS - 2);
            if is_typed && (!may_type || rng.bool()) {
                pty.press("^H^H").wait_until("no line", |pty| !pty.screen().contents().contains('@'));
                is_typed = false;
            }
            command.write_all(piece).unwrap();
            if !is_typed {
                let what = format!("{:#?} of {output:?}", picture(bare.screen()));
                pty.wait_until(&what, |pty| picture(pty.screen()) == picture(bare.screen()));
            }
            if !is_typed && may_type && rng.bool() {
                pty.press("@@").wait_until("the line", |pty| pty.screen().contents().matches('@').count() == 2);
                is_typed = true;
            }
        }
        let what = format!("{:#?} of {output:?}", picture(bare.screen()));
        pty.press("^H^H").wait_until(&what, |pty| picture(pty.screen()) == picture(bare.screen()));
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

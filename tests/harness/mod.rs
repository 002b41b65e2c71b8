//! Runs C programs on a pseudo-terminal, and models its screen.
#![allow(dead_code, reason = "the two test binaries use different parts")]

mod launch;
mod pty;

pub use launch::*;
pub use pty::*;

pub const UP: &str = "\x1b[A";
pub const DOWN: &str = "\x1b[B";
pub const RIGHT: &str = "\x1b[C";
pub const LEFT: &str = "\x1b[D";

/// Keys with `^X` for a control key and `M-` for ESC. `^^` is a caret.
pub fn keys(notation: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut rest = notation.as_bytes();
    while !rest.is_empty() {
        let byte;
        (byte, rest) = match rest {
            [b'^', b'^', after @ ..] => (b'^', after),
            [b'^', letter, after @ ..] => (letter ^ 0x40, after),
            [b'M', b'-', after @ ..] => (0x1b, after),
            _ => (rest[0], &rest[1..]),
        };
        bytes.push(byte);
    }
    bytes
}

/// Says that a check could not be made, past the test runner's capture, so that it is seen.
pub fn not_run(why: &str) {
    std::io::Write::write_all(&mut std::io::stderr(), format!("NOT RUN, {why}\n").as_bytes()).unwrap();
}

pub fn can_trace() -> bool {
    std::process::Command::new("strace").args(["-o", "/dev/null", "true"]).status().is_ok_and(|end| end.success())
}

/// Whether libreadline and libhistory are part of this build. If not, says so.
pub fn has_readline() -> bool {
    let is_built = built("").join("tecla/libreadline.so.8").exists();
    if !is_built {
        not_run("as they are left out of this build: libreadline and libhistory");
    }
    is_built
}

pub fn pasted(text: &str) -> String {
    format!("\x1b[200~{text}\x1b[201~")
}

//! Telling which tool wrote a history file.
//!
//! Most formats show in a file's first lines. A file that starts as bare lines may still be bash's or zsh's, as their
//! times can be switched on at any point and zsh escapes only some entries. Such a file is judged from all of it.

use super::foreign::{self, Format, LIBEDIT_MARK, RUSTYLINE_MARK};
use super::format::{own_header, parse_foreign_header, parse_readline_time};
use super::lines::{Line, for_each_line};
use crate::sys::time::Clock;
use crate::text::{is_utf16, without_marks};
use std::io::{self, Read};

pub const HEAD_BYTES: usize = 64 << 10;
/// Where times start in mid-file and are further apart than this on average, the lines between are not rows.
const MOST_ROWS: u64 = 50;
const ZSHS_NAMES: [&[u8]; 3] = [b"zsh_history", b"zhistory", b".histfile"];

/// The format of a file, or `None` if there is nothing in it. `name` helps only where the contents leave a doubt.
pub fn judge(source: &mut dyn Read, name: &[u8], comment: &[u8]) -> io::Result<Option<Format>> {
    let head = read_head(source)?;
    match judge_head(&without_marks(&head), comment) {
        Some(Format::Plain) => {}
        settled => return Ok(settled),
    }
    let mut signs = Signs::default();
    let mut note = |line: Line| {
        if let Line::Text(text, _) = line {
            signs.note(text.strip_suffix(b"\r").unwrap_or(text));
        }
        Ok(())
    };
    if is_utf16(&head) {
        for_each_line(&mut &without_marks(&head)[..], &mut |_| false, &mut note)?;
    } else {
        for_each_line(&mut (&head[..]).chain(source), &mut |_| false, &mut note)?;
    }
    Ok(Some(signs.verdict(ZSHS_NAMES.iter().any(|known| name.ends_with(known)))))
}

pub fn read_head(source: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    head.try_reserve_exact(HEAD_BYTES)?;
    source.take(HEAD_BYTES as u64).read_to_end(&mut head)?;
    Ok(head)
}

/// The format that a file's start shows. `Format::Plain` stands for any file that starts as bare lines.
fn judge_head(head: &[u8], comment: &[u8]) -> Option<Format> {
    let lines = head.split(|byte| b"\r\n".contains(byte)).map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let first = lines.clone().next()?;
    let mut clock = Clock::new();
    let is_header = |line: &[u8]| {
        own_header(line, comment, &mut clock).or_else(|| parse_foreign_header(line, &mut clock)).is_some()
    };
    Some(match first {
        LIBEDIT_MARK => {
            Format::Libedit { keeps_newlines: lines.clone().nth(1).is_some_and(|line| line.ends_with(br"\012")) }
        }
        RUSTYLINE_MARK => Format::Rustyline,
        _ if lines.clone().take(64).any(is_header) => Format::Libtecla,
        _ if first.starts_with(b"- cmd: ") => Format::Fish,
        _ if foreign::prompt_toolkit_time(first, &mut Clock::new()).is_some() => Format::PromptToolkit,
        _ if foreign::zsh_entry(first).is_some() => Format::Zsh { has_times: true },
        _ if parse_readline_time(first).is_none() => Format::Plain,
        _ if first.starts_with(b"#+") => Format::Tcsh,
        _ => Format::Bash { has_rows: true },
    })
}

/// What the lines of a file say of the tool that wrote it.
#[derive(Default)]
struct Signs {
    bash_times: u64,
    lines_since_first_time: u64,
    has_zsh_times: bool,
    has_zsh_escapes: bool,
    /// A byte that zsh would have escaped stands bare in a character.
    has_bare_bytes: bool,
    has_zsh_rows: bool,
    carried_on: Option<CarriedOn>,
}

/// What is known of the lines just before this one, which end in backslashes.
#[derive(Clone, Copy)]
struct CarriedOn {
    /// The first of the lines leaves a quotation or a here-document open.
    is_open: bool,
    /// One of the lines has a space before its backslash, as people type it. zsh puts its own straight after the row.
    looks_typed: bool,
}

impl Signs {
    fn note(&mut self, line: &[u8]) {
        if line.starts_with(b"#") && parse_readline_time(line).is_some() {
            self.bash_times += 1;
        } else if self.bash_times > 0 {
            self.lines_since_first_time += 1;
        }
        self.has_zsh_times |= foreign::zsh_entry(line).is_some_and(|(time, _)| time > 0);
        if !line.is_ascii() {
            if str::from_utf8(line).is_ok() {
                self.has_bare_bytes |= line.iter().any(|&byte| foreign::is_escaped_by_zsh(byte));
            } else {
                self.has_zsh_escapes |= str::from_utf8(&foreign::without_zsh_meta(line)).is_ok();
            }
        }
        self.note_rows(line);
    }

    /// Looks for the backslashes by which zsh joins an entry's rows.
    ///
    /// People end lines in a backslash too, so one counts only where the shell would have read on without it.
    fn note_rows(&mut self, line: &[u8]) {
        let has_odd = |quote: u8| memchr::memchr_iter(quote, line).count() % 2 == 1;
        match (line.strip_suffix(b"\\"), self.carried_on) {
            (Some(row), Some(before)) => {
                self.carried_on = Some(CarriedOn { looks_typed: before.looks_typed || row.ends_with(b" "), ..before });
            }
            (Some(row), None) => {
                let has_document = memchr::memmem::find(row, b"<<").is_some();
                let is_open = has_odd(b'\'') || has_odd(b'"') || has_document;
                self.carried_on = Some(CarriedOn { is_open, looks_typed: row.ends_with(b" ") });
            }
            (None, Some(CarriedOn { is_open, looks_typed })) => {
                let mut words = line.split(|byte| b" \t;".contains(byte));
                let ends_block = words.any(|word| matches!(word, b"done" | b"fi" | b"esac" | b"}"));
                self.has_zsh_rows |= !looks_typed && (is_open || ends_block);
                self.carried_on = None;
            }
            (None, None) => {}
        }
    }

    fn verdict(&self, has_zshs_name: bool) -> Format {
        let are_times_close = self.lines_since_first_time <= self.bash_times.saturating_mul(MOST_ROWS);
        if self.has_zsh_times {
            Format::Zsh { has_times: true }
        } else if self.bash_times > 1 || (self.bash_times == 1 && are_times_close) {
            Format::Bash { has_rows: are_times_close }
        } else if self.has_zsh_escapes || has_zshs_name || (self.has_zsh_rows && !self.has_bare_bytes) {
            Format::Zsh { has_times: false }
        } else {
            Format::Plain
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bare_lines_are_judged_by_signs_anywhere_in_the_file() {
        let (zsh, many) = (Format::Zsh { has_times: false }, "ls\n".repeat(HEAD_BYTES));
        let cases: [(&[u8], Format); 12] = [
            (b"", Format::Plain),
            (b"echo \xe6\x83\xb7\xa5\n", zsh),
            (b"for i in 1 2\\\ndo ls\\\ndone\n", zsh),
            (b"echo 'a\\\nb'\n", zsh),
            (b"x = 1 + \\\n2\ndir C:\\\nls\n", Format::Plain),
            ("if a\\\nfi\necho 日本\n".as_bytes(), Format::Plain),
            (b"for i in 1 2; do \\\necho $i; done\n", Format::Plain),
            (b"x = {\\\n1: 2, \\\n}\n", Format::Plain),
            (b"caf\xe9\n", Format::Plain),
            (b": 1700000000:0;ls\n", Format::Zsh { has_times: true }),
            (b"#1700000000\nls\n", Format::Bash { has_rows: true }),
            (&[b"#1700000000\n", many.as_bytes()].concat(), Format::Plain),
        ];
        for (end, format) in cases {
            let file = [many.as_bytes(), end].concat();
            assert_eq!(judge(&mut &file[..], b"file", b"#").unwrap(), Some(format), "{}", end.escape_ascii());
        }
        assert_eq!(judge(&mut &b"ls\n"[..], b"/home/.zsh_history", b"#").unwrap(), Some(zsh));
        assert_eq!(judge(&mut &b" \n"[..], b"file", b"#").unwrap(), None);
    }
}

//! A terminal for tests that knows more than the `vt100` crate: Latin-1, line drawing, and some more sequences.
//! It shares no code with enhance's model, and a test compares it with tmux.

/// What the VT100 draws for the bytes from `_` on.
const LINE_DRAWING: &str = "\u{a0}◆▒␉␌␍␊°±␤␋┘┐┌└┼⎺⎻─⎼⎽├┤┴┬│≤≥π≠£·";

#[derive(Clone, Copy, Default)]
struct Sets {
    draws_lines: [bool; 2],
    in_use: usize,
}

pub struct FullerTerminal {
    parser: vt100::Parser,
    /// Otherwise every byte is Latin-1, and not only those that are not UTF-8.
    is_utf8: bool,
    taken: usize,
    sets: Sets,
    saved_sets: Sets,
    last_letter: String,
}

/// The length of the escape sequence or string that starts `bytes`, if it is all there.
fn sequence_length(bytes: &[u8]) -> Option<usize> {
    match bytes.get(1)? {
        b'[' => (2..bytes.len()).find(|&at| bytes[at] >= b'@').map(|at| at + 1),
        b']' | b'P' => (2..=bytes.len()).find(|&end| bytes[end - 1] == 7 || bytes[..end].ends_with(b"\x1b\\")),
        b'(' | b')' => (bytes.len() >= 3).then_some(3),
        _ => Some(2),
    }
}

impl FullerTerminal {
    pub fn new(rows: u16, columns: u16, is_utf8: bool) -> Self {
        let (parser, sets) = (vt100::Parser::new(rows, columns, 0), Sets::default());
        Self { parser, is_utf8, taken: 0, sets, saved_sets: sets, last_letter: String::new() }
    }

    /// `output` is all that has been written so far.
    pub fn catch_up(&mut self, output: &[u8]) -> &vt100::Screen {
        self.take_all(output, true)
    }

    /// Like `catch_up`, for a writer that never stops inside a character. A stray byte at the end is drawn at once.
    pub fn catch_up_with_whole(&mut self, output: &[u8]) -> &vt100::Screen {
        self.take_all(output, false)
    }

    fn take_all(&mut self, output: &[u8], may_be_cut: bool) -> &vt100::Screen {
        while let Some(length) = self.take(&output[self.taken..], may_be_cut) {
            self.taken += length;
        }
        self.parser.screen()
    }

    /// Acts on the first thing in `bytes` and gives its length, if it is all there.
    fn take(&mut self, bytes: &[u8], may_be_cut: bool) -> Option<usize> {
        let first = *bytes.first()?;
        if first == 0x1b {
            let length = sequence_length(bytes)?;
            self.obey(str::from_utf8(&bytes[1..length]).unwrap());
            self.last_letter.clear();
            return Some(length);
        }
        let (mut letter, mut length) = (char::from(first), 1);
        if self.is_utf8 && first >= 0x80 {
            let start = &bytes[..bytes.len().min(4)];
            if let Some(whole) = start.utf8_chunks().next()?.valid().chars().next() {
                (letter, length) = (whole, whole.len_utf8());
            } else if may_be_cut {
                str::from_utf8(start).unwrap_err().error_len()?;
            }
        }
        match letter {
            '\x0e' => self.sets.in_use = 1,
            '\x0f' => self.sets.in_use = 0,
            '\u{80}'..='\u{9f}' => return Some(length),
            '_'..='~' if self.sets.draws_lines[self.sets.in_use] => {
                letter = LINE_DRAWING.chars().nth(usize::from(first - b'_')).unwrap();
            }
            _ => {}
        }
        self.parser.process(letter.to_string().as_bytes());
        self.last_letter = if letter.is_control() { String::new() } else { letter.into() };
        Some(length)
    }

    fn obey(&mut self, sequence: &str) {
        let (start, last) = sequence.split_at(sequence.len() - 1);
        let known = match (start, last) {
            ("(" | ")", _) => {
                self.sets.draws_lines[usize::from(start == ")")] = last == "0";
                String::new()
            }
            ("", "7") | ("[", "s") => {
                self.saved_sets = self.sets;
                "\x1b7".into()
            }
            ("", "8") | ("[", "u") => {
                self.sets = self.saved_sets;
                "\x1b8".into()
            }
            (_, "f") => format!("\x1b{start}H"),
            (_, "`") => format!("\x1b{start}G"),
            (_, "b") => self.last_letter.repeat(start[1..].parse().unwrap_or(1)),
            _ => format!("\x1b{sequence}"),
        };
        self.parser.process(known.as_bytes());
    }
}

//! The user's screen: the command's output as it comes, and for a while what we add to it.
//!
//! There is at most one `Addition` at a time, and it is taken back before any output is shown. So the command always
//! draws on the screen that it left. A "row" in this file is a screen row, except for the waiting rows of a paste.

use crate::cooking::Cooking;
use crate::output::text_of;
use crate::screen::{Prompt, Screen, move_to_column, rows_taken};
use crate::terminal::Terminal;
use std::time::Duration;

/// What stands on the screen in place of the command's own.
#[derive(Default)]
enum Addition {
    #[default]
    Nothing,
    /// Another prompt.
    Cooked(Prompt),
    /// The command's row was full, so the cursor is on the next.
    NewRow,
    /// A note after the cursor, of the rows that are waiting.
    Note,
}

pub struct View<'a> {
    terminal: &'a Terminal,
    cooking: &'a Cooking,
    screen: Screen,
    addition: Addition,
    /// The present prompt has been offered for cooking.
    is_cooked: bool,
    /// The editor's line has reached the rows under the command's cursor.
    is_covered_below: bool,
}

fn up(rows: usize) -> Vec<u8> {
    if rows == 0 { Vec::new() } else { format!("\x1b[{rows}A").into() }
}

impl<'a> View<'a> {
    pub fn new(terminal: &'a Terminal, cooking: &'a Cooking) -> Self {
        Self {
            terminal,
            cooking,
            screen: Screen::new(terminal.size()),
            addition: Addition::Nothing,
            is_cooked: false,
            is_covered_below: false,
        }
    }

    pub fn screen(&mut self) -> &mut Screen {
        &mut self.screen
    }

    pub fn notice_resize(&mut self) {
        self.screen.resize(self.terminal.size());
    }

    /// Shows the command's output. The editor's line must be hidden first.
    pub fn show_output(&mut self, output: &[u8]) {
        self.take_back();
        self.terminal.show(output);
        self.screen.follow(output);
    }

    fn replace_prompt(&self, old: &Prompt, new: &Prompt) {
        let rows = old.width.saturating_sub(1) / self.screen.columns();
        let clearing: &[u8] = if rows > 0 { b"\x1b[J" } else { b"\x1b[K" };
        self.terminal.show(&[b"\r", &up(rows)[..], b"\x1b[m", &new.styled, clearing].concat());
    }

    /// Makes the screen as the command left it.
    pub fn take_back(&mut self) {
        self.is_cooked = false;
        match std::mem::take(&mut self.addition) {
            Addition::Nothing => {}
            Addition::Cooked(cooked) => {
                let raw = self.screen.prompt();
                self.replace_prompt(&cooked, &raw);
            }
            Addition::NewRow => {
                let last = self.screen.columns() - 1;
                self.terminal.show(
                    &[up(1), self.screen.repair_below(), move_to_column(last), self.screen.repair(last)].concat(),
                );
            }
            Addition::Note => {
                self.terminal.show(b"\x1b[K");
                self.repair();
            }
        }
    }

    /// Puts back what the editor's line has covered.
    pub fn repair(&mut self) {
        if let Addition::Nothing = self.addition {
            let column = self.screen.prompt().width % self.screen.columns();
            let below = if self.is_covered_below { self.screen.repair_below() } else { Vec::new() };
            self.is_covered_below = false;
            let back = if below.is_empty() { Vec::new() } else { move_to_column(column) };
            self.terminal.show(&[below, back, self.screen.repair(column)].concat());
        }
    }

    /// Whether the editor may have rubbed out text of the command's.
    pub fn is_covering(&mut self) -> bool {
        matches!(self.addition, Addition::NewRow)
            || self.screen.has_text_after_cursor()
            || (self.is_covered_below && !self.screen.repair_below().is_empty())
    }

    /// Notes how many bytes the editor's line has.
    pub fn note_line(&mut self, length: usize) {
        let columns = self.screen.columns();
        if self.prompt().width % columns + length >= columns {
            self.is_covered_below = true;
        }
    }

    /// How long output must pause before `cook` is due, if it is still to come.
    pub fn cooking_delay(&self) -> Option<Duration> {
        if self.is_cooked { None } else { self.cooking.delay() }
    }

    pub fn cook(&mut self) {
        if self.cooking_delay().is_some() {
            self.take_back();
            self.is_cooked = true;
            let raw = self.screen.prompt();
            if let Some(cooked) = self.cooking.cook(&raw, self.screen.columns()) {
                self.replace_prompt(&raw, &cooked);
                self.addition = Addition::Cooked(cooked);
            }
        }
    }

    /// The prompt that is on the screen.
    pub fn prompt(&mut self) -> Prompt {
        match &self.addition {
            Addition::Cooked(cooked) => cooked.clone(),
            Addition::NewRow => Prompt::default(),
            Addition::Nothing | Addition::Note => self.screen.prompt(),
        }
    }

    /// Gets ready for a line to be drawn after the prompt.
    pub fn make_room(&mut self) {
        if let Addition::Note = self.addition {
            self.take_back();
        }
        self.cook();
        if matches!(self.addition, Addition::Nothing) && self.screen.is_at_margin() {
            // Unlike a newline, this lets the terminal know that the row wraps.
            self.terminal.show(b" \r");
            self.addition = Addition::NewRow;
        }
    }

    /// Notes that the editor has shown a line, or a key, and gone to a fresh row. What we added stays.
    pub fn note_row_ended(&mut self, line: &[u8]) {
        self.addition = Addition::Nothing;
        self.is_cooked = false;
        self.is_covered_below = false;
        self.screen.follow(&[line, b"\r\n"].concat());
    }

    /// Rubs out a line that the editor has finished, and goes back to its prompt.
    pub fn take_back_line(&mut self, line: &[u8]) {
        let columns = self.screen.columns();
        let column = self.prompt().width % columns;
        let rows = rows_taken(&[&vec![b' '; column], line].concat(), columns);
        let clearing: &[u8] = if line.is_empty() { b"" } else { b"\x1b[J" };
        self.terminal.show(&[&up(rows + 1), &move_to_column(column), clearing].concat());
    }

    /// Shows, in what is left of the row, the start of the rows that are waiting.
    pub fn note_waiting(&mut self, start: &[u8]) {
        if !matches!(self.addition, Addition::Nothing) || self.screen.is_at_margin() {
            return;
        }
        let columns = self.screen.columns();
        let column = self.screen.prompt().width % columns;
        let rows = String::from_utf8_lossy(&text_of(start)).trim_end().replace('\n', " | ");
        let mut room = columns - column - 1;
        let mut note = String::new();
        for letter in format!("[waiting: {rows}]").chars() {
            // Whatever is not ASCII may be wide.
            let width = if letter.is_ascii() { 1 } else { 2 };
            if width > room {
                break;
            }
            room -= width;
            note.push(letter);
        }
        self.terminal.show(&[b"\x1b[0;2m", note.as_bytes(), b"\x1b[m", &move_to_column(column)].concat());
        self.addition = Addition::Note;
    }
}

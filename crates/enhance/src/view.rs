//! The user's screen: the command's output as it comes, and for a while what we add to it.
//!
//! There is at most one `Addition` at a time, and it is taken back before any output is shown. So the command always
//! draws on the screen that it left. A "row" in this file is a screen row, except for the waiting rows of a paste.

use crate::cooking::Cooking;
use crate::output::leading_repeat;
use crate::prompt::{PLAIN, Prompt};
use crate::screen::{Screen, move_to_column, rows_taken};
use crate::terminal::Terminal;
use std::time::Duration;
use tecla_core::display::{Attributes, Controls, Style};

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
    controls: &'a Controls,
    cooking: &'a Cooking,
    screen: Screen,
    addition: Addition,
    /// The present prompt has been offered for cooking.
    is_cooked: bool,
    /// The editor's line has reached the rows under the command's cursor.
    is_covered_below: bool,
    /// The terminal has been put in ASCII for our text, whatever character set the command chose.
    is_in_ascii: bool,
}

impl<'a> View<'a> {
    pub fn new(terminal: &'a Terminal, cooking: &'a Cooking) -> Self {
        Self {
            terminal,
            controls: terminal.controls(),
            cooking,
            screen: Screen::new(terminal.size(), terminal.encoding()),
            addition: Addition::Nothing,
            is_cooked: false,
            is_covered_below: false,
            is_in_ascii: false,
        }
    }

    pub fn screen(&mut self) -> &mut Screen {
        &mut self.screen
    }

    pub fn notice_resize(&mut self) {
        self.screen.resize(self.terminal.size());
    }

    /// Whether the prompt may stand after text that was there before the command started. The cursor must then reach
    /// its columns by steps, and never from the margin.
    pub fn is_afloat(&mut self) -> bool {
        self.screen.is_afloat()
    }

    /// Shows the command's output. The editor's line must be hidden first.
    pub fn show_output(&mut self, output: &[u8]) {
        self.take_back();
        if std::mem::take(&mut self.is_in_ascii) {
            self.terminal.show(&self.screen.charsets().entering());
        }
        match leading_repeat(output) {
            // The terminal may have had something of ours since the character that is meant.
            Some((count, rest)) => self.terminal.show(&[&self.screen.repeatable().repeat(count), rest].concat()),
            None => self.terminal.show(output),
        }
        self.screen.follow(output);
    }

    fn choose_ascii(&mut self) {
        if !std::mem::replace(&mut self.is_in_ascii, true) {
            self.terminal.show(&self.screen.charsets().leaving());
        }
    }

    /// Shows something of our own.
    fn draw(&mut self, parts: &[&[u8]]) {
        self.choose_ascii();
        self.terminal.show(&parts.concat());
    }

    fn up(&self, rows: usize) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.controls.up.write(rows, &mut bytes);
        bytes
    }

    /// Shows the prompt on a fresh row, after someone else has had the terminal.
    pub fn show_prompt_again(&mut self) {
        let prompt = self.prompt();
        self.draw(&[&prompt.styled]);
    }

    fn replace_prompt(&mut self, old: &Prompt, new: &Prompt) {
        let columns = self.screen.columns();
        let rows = old.last_row(columns);
        let mut bytes = if old.ends_styled() { PLAIN.to_vec() } else { Vec::new() };
        if self.is_afloat() {
            self.controls.left.write(old.width, &mut bytes);
            if new.rows_above > 0 || new.width > columns / 2 {
                // The way back from another row is by the margin, so the prompt has to start there.
                self.controls.start_row(columns - usize::from(!self.controls.wraps_late), &mut bytes);
                self.screen.note_margin_found();
            }
        } else {
            bytes.push(b'\r');
            self.controls.up.write(rows, &mut bytes);
        }
        if rows > 0 || new.rows_above > 0 {
            // From the second column, because tmux would copy a wholly cleared screen to its history.
            bytes.extend([b" ", &self.controls.clear_below[..], b"\r"].concat());
            self.is_covered_below = true;
        }
        // Clearing afterwards would take the last character of a full row.
        self.draw(&[&bytes, &self.controls.clear_row, &new.styled]);
    }

    /// Makes the screen as the command left it.
    pub fn take_back(&mut self) {
        self.is_cooked = false;
        let controls = self.controls;
        match std::mem::take(&mut self.addition) {
            Addition::Nothing => {}
            Addition::Cooked(cooked) => {
                let raw = self.screen.prompt();
                self.replace_prompt(&cooked, &raw);
                if !self.screen.is_at_margin() {
                    self.repair();
                }
            }
            Addition::NewRow => {
                let last = self.screen.columns() - 1;
                let below = self.screen.repair_below(controls);
                let last_cell = self.screen.repair(last, controls);
                self.draw(&[&self.up(1), &below, &move_to_column(last, controls), &last_cell]);
            }
            Addition::Note => {
                self.draw(&[&controls.clear_row]);
                self.repair();
            }
        }
    }

    /// Puts back what the editor's line has covered.
    pub fn repair(&mut self) {
        if let Addition::Nothing = self.addition {
            let column = self.screen.prompt().width % self.screen.columns();
            let below = if self.is_covered_below { self.screen.repair_below(self.controls) } else { Vec::new() };
            self.is_covered_below = false;
            let back = if below.is_empty() { Vec::new() } else { move_to_column(column, self.controls) };
            let rest = self.screen.repair(column, self.controls);
            self.draw(&[&below, &back, &rest]);
        }
    }

    /// Whether the editor may have rubbed out text of the command's.
    pub fn is_covering(&mut self) -> bool {
        matches!(self.addition, Addition::NewRow)
            || self.screen.has_text_after_cursor()
            || (self.is_covered_below && !self.screen.repair_below(self.controls).is_empty())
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
            if let Some(cooked) = self.cooking.cook(&raw, self.terminal, self.screen.columns()) {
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
        self.choose_ascii();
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
        let charsets = self.screen.charsets();
        self.screen.follow(&[&charsets.leaving(), line, b"\r\n", &charsets.entering()].concat());
    }

    /// Rubs out a line that the editor has finished, and goes back to its prompt.
    pub fn take_back_line(&mut self, line: &[u8]) {
        // There would be no way back to the prompt, so the editor has not left it.
        if self.is_afloat() {
            return;
        }
        let columns = self.screen.columns();
        let column = self.prompt().width % columns;
        let rows = rows_taken(&[&vec![b' '; column], line].concat(), columns, self.terminal.encoding());
        let clearing: &[u8] = if line.is_empty() { b"" } else { &self.controls.clear_below };
        self.draw(&[&self.up(rows + 1), &move_to_column(column, self.controls), clearing]);
    }

    /// Shows, in what is left of the row, the start of the rows that are waiting.
    pub fn note_waiting(&mut self, start: &[u8]) {
        if !matches!(self.addition, Addition::Nothing) || self.screen.is_at_margin() {
            return;
        }
        let columns = self.screen.columns();
        let column = self.screen.prompt().width % columns;
        let usable = if self.is_afloat() { columns / 2 } else { columns - 1 };
        let rows = Vec::from_iter(start.trim_ascii_end().split(|&byte| byte == b'\n')).join(&b" | "[..]);
        let encoding = self.terminal.encoding();
        let mut note = self.screen.plain().to_vec();
        let hint = if self.controls.has(Attributes::HINT) { Attributes::HINT.into() } else { Style::default() };
        self.controls.change_style(Style::default(), hint, &mut note);
        let mut width = 0;
        for character in encoding.characters(&[b"[waiting: ", &rows[..], b"]"].concat()) {
            let widest = encoding.doubtful_width(character).unwrap_or(0).max(encoding.width(character));
            if column + width + widest > usable {
                break;
            }
            encoding.show(character, &mut note);
            width += widest;
        }
        self.controls.change_style(hint, Style::default(), &mut note);
        if self.is_afloat() {
            self.controls.left.write(width, &mut note);
        } else {
            note.extend(move_to_column(column, self.controls));
        }
        self.draw(&[&note]);
        self.addition = Addition::Note;
    }
}

//! Showing another prompt than the command's own.
//!
//! "Cooking" is rlwrap's word for it. The raw prompt is the text before the command's cursor, once output has paused.
//! This module only works out the cooked prompt; the `View` draws it.

use crate::prompt::Prompt;
use crate::screen::Screen;
use crate::sys::Regex;
use crate::terminal::Terminal;
use std::time::Duration;

#[derive(Debug, Default)]
pub struct Cooking {
    pub substitute: Option<Vec<u8>>,
    /// The parameters of an SGR sequence.
    pub colour: Option<String>,
    pub strips_colours: bool,
    /// Only the prompts that match are changed.
    pub only: Option<Regex>,
    /// What `only` matches is a prompt at once.
    pub is_confident: bool,
    pub wait: Option<Duration>,
}

/// The SGR parameters for `name`. That is a colour's name, which with a capital is bold, or the parameters themselves.
pub fn colour_named(name: &str) -> Option<String> {
    let names = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
    let plain_name = name.to_lowercase().replace("purple", "magenta");
    if let Some(index) = names.iter().position(|known| *known == plain_name) {
        let weight = if name.starts_with(char::is_uppercase) { 1 } else { 0 };
        return Some(format!("{weight};3{index}"));
    }
    let is_parameters = name.split(';').all(|code| code.parse::<u8>().is_ok());
    if is_parameters { Some(name.into()) } else { None }
}

impl Cooking {
    /// How long output must have paused before its last row is taken for a prompt. `None` if no prompt changes.
    pub fn delay(&self) -> Option<Duration> {
        if self.substitute.is_none() && self.colour.is_none() && !self.strips_colours {
            return None;
        }
        if self.is_confident {
            return Some(Duration::ZERO);
        }
        Some(self.wait.unwrap_or(Duration::from_millis(40)))
    }

    /// The prompt to show in place of `raw`, if that is to change.
    pub fn cook(&self, raw: &Prompt, terminal: &Terminal, columns: usize) -> Option<Prompt> {
        if self.delay().is_none() || self.only.as_ref().is_some_and(|only| !only.matches(&raw.unstyled)) {
            return None;
        }
        let own = if self.strips_colours { &raw.unstyled } else { &raw.styled };
        let text = self.substitute.as_ref().unwrap_or(own);
        let has_own_style = match &self.substitute {
            Some(substitute) => substitute.contains(&0x1b),
            None => *own != raw.unstyled,
        };
        let text = match &self.colour {
            Some(colour) if !has_own_style && terminal.controls().colours => {
                [b"\x1b[", colour.as_bytes(), b"m", text, b"\x1b[m"].concat()
            }
            _ => text.clone(),
        };
        // Drawing the text shows how wide it is, and leaves nothing but text and colours.
        let mut screen = Screen::new((0, columns as u16), terminal.encoding());
        let mut rows = text.split(|&byte| byte == b'\n').map(|row| {
            screen.follow(b"\r\n");
            screen.follow(row.strip_suffix(b"\r").unwrap_or(row));
            screen.prompt()
        });
        let first = rows.next()?;
        let cooked = rows.fold(first, |above, row| above.with_row_below(row, columns));
        if cooked == *raw { None } else { Some(cooked) }
    }
}

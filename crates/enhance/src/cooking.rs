//! Showing another prompt than the command's own.
//!
//! "Cooking" is rlwrap's word for it. The raw prompt is the text before the command's cursor, once output has paused.
//! This module only works out the cooked prompt; the `View` draws it.

use crate::screen::{Prompt, Screen};
use crate::sys::Regex;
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
    pub fn cook(&self, raw: &Prompt, columns: usize) -> Option<Prompt> {
        if self.delay().is_none() || self.only.as_ref().is_some_and(|only| !only.matches(raw.text.as_bytes())) {
            return None;
        }
        let own = if self.strips_colours { raw.text.as_bytes() } else { &raw.styled };
        let text = self.substitute.as_deref().unwrap_or(own.strip_suffix(b"\x1b[m").unwrap_or(own));
        // Drawing the text shows how wide it is, and leaves nothing but text and colours.
        let mut screen = Screen::new((0, columns as u16));
        let has_own_style = text.contains(&0x1b);
        if let Some(colour) = &self.colour
            && !has_own_style
        {
            screen.follow(&[b"\x1b[", colour.as_bytes(), b"m", text, b"\x1b[m"].concat());
        } else {
            screen.follow(text);
        }
        let cooked = screen.prompt();
        if cooked == *raw { None } else { Some(cooked) }
    }
}

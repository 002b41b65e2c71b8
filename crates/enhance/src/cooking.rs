//! Showing another prompt than the command's own.

use crate::screen::{Prompt, Screen};
use crate::sys::Regex;
use std::time::Duration;

#[derive(Debug, Default)]
pub struct Cooking {
    pub substitute: Option<Vec<u8>>,
    /// The parameters of an SGR sequence.
    pub colour: Option<String>,
    pub strips_colours: bool,
    pub only: Option<Regex>,
    /// What `only` matches is a prompt at once.
    pub is_confident: bool,
    pub wait: Option<Duration>,
}

/// A colour's name, which with a capital is bold, or else the parameters themselves.
pub fn colour_named(name: &str) -> Option<String> {
    let names = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
    match names.iter().position(|known| *known == name.to_lowercase().replace("purple", "magenta")) {
        Some(index) => Some(format!("{};3{index}", u8::from(name.starts_with(char::is_uppercase)))),
        None => name.split(';').all(|code| code.parse::<u8>().is_ok()).then(|| name.into()),
    }
}

impl Cooking {
    /// How long output must have paused before its last row is taken for a prompt. `None` if no prompt changes.
    pub fn delay(&self) -> Option<Duration> {
        let delay = if self.is_confident { Duration::ZERO } else { self.wait.unwrap_or(Duration::from_millis(40)) };
        (self.substitute.is_some() || self.colour.is_some() || self.strips_colours).then_some(delay)
    }

    pub fn cook(&self, raw: &Prompt, columns: usize) -> Option<Prompt> {
        if self.delay().is_none() || self.only.as_ref().is_some_and(|only| !only.matches(raw.text.as_bytes())) {
            return None;
        }
        let own = if self.strips_colours { raw.text.as_bytes() } else { &raw.styled };
        let text = self.substitute.as_deref().unwrap_or(own.strip_suffix(b"\x1b[m").unwrap_or(own));
        // Drawing it shows how wide it is, and leaves nothing but text and colours.
        let mut screen = Screen::new((0, columns as u16));
        match self.colour.as_ref().filter(|_| !text.contains(&0x1b)) {
            Some(colour) => screen.follow(&[b"\x1b[", colour.as_bytes(), b"m", text, b"\x1b[m"].concat()),
            None => screen.follow(text),
        }
        Some(screen.prompt()).filter(|cooked| cooked != raw)
    }
}

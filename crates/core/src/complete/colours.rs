//! How `LS_COLORS` would have files look. Its codes become styles, so none of its text reaches the terminal.

use crate::display::{Attributes, Style};
use crate::sys::files::Kind;

const DEFAULTS: &[u8] = b"di=1;34:ln=1;36:pi=33:so=1;35:bd=1;33:cd=1;33:ex=1;32:";

pub struct Colours(Vec<(Vec<u8>, Style)>);

fn style(codes: &[u8]) -> Style {
    let mut numbers =
        codes.split(|&byte| byte == b';').filter_map(|code| str::from_utf8(code).ok()?.parse::<u8>().ok());
    let (mut style, mut background) = (Style::default(), None);
    while let Some(code) = numbers.next() {
        let mut next = || numbers.next().unwrap_or(0);
        let colour = match code {
            30..=37 | 40..=47 => Some(code % 10),
            90..=97 | 100..=107 => Some(code % 10 + 8),
            38 | 48 if next() == 5 => Some(next()),
            // The nearest in the cube of 216.
            38 | 48 => Some(16 + (0..3).fold(0, |index, _| index * 6 + next() / 43)),
            _ => None,
        };
        match code {
            1 => style.attributes |= Attributes::BOLD,
            2 => style.attributes |= Attributes::DIM,
            4 => style.attributes |= Attributes::UNDERLINE,
            7 => style.attributes |= Attributes::REVERSE,
            40..=48 | 100..=107 => background = colour,
            _ => style.colour = colour.or(style.colour),
        }
    }
    // A style has one colour, so a background is shown by reversing.
    match background {
        Some(colour @ 1..) => Style { attributes: Attributes::REVERSE, colour: Some(colour) },
        _ => style,
    }
}

impl Colours {
    pub fn parse(list: &[u8]) -> Self {
        let list = [DEFAULTS, list].concat();
        let entries = list.rsplit(|&byte| byte == b':').filter_map(|entry| {
            let (key, codes) = entry.split_at(memchr::memchr(b'=', entry)?);
            Some((key.to_vec(), style(&codes[1..])))
        });
        Self(entries.collect())
    }

    pub fn of_user() -> Self {
        Self::parse(std::env::var_os("LS_COLORS").unwrap_or_default().as_encoded_bytes())
    }

    fn named(&self, key: &[u8]) -> Option<Style> {
        self.0.iter().find(|(known, _)| known == key).map(|&(_, style)| style)
    }

    fn by_ending(&self, name: &[u8]) -> Option<Style> {
        let ends_in = |ending: &[u8]| name[name.len().saturating_sub(ending.len())..].eq_ignore_ascii_case(ending);
        self.0.iter().find(|(key, _)| key.strip_prefix(b"*").is_some_and(ends_in)).map(|&(_, style)| style)
    }

    pub fn of_file(&self, name: &[u8], kind: Kind) -> Style {
        let key = match kind {
            Kind::Directory => b"di",
            Kind::Link => b"ln",
            Kind::Pipe => b"pi",
            Kind::Socket => b"so",
            Kind::BlockDevice => b"bd",
            Kind::CharacterDevice => b"cd",
            Kind::Executable => b"ex",
            Kind::Plain => b"fi",
        };
        if kind == Kind::Plain
            && let Some(style) = self.by_ending(name)
        {
            return style;
        }
        self.named(key).unwrap_or_default()
    }

    /// The style of what the matches have in common, as readline chooses it.
    pub fn of_prefix(&self) -> Style {
        self.by_ending(b".readline-colored-completion-prefix").or_else(|| self.named(b"so")).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_entry_counts_and_only_styles_get_through() {
        let colours = Colours::parse(b"di=4;31:*.c=38;5;200:*.C=91:ex=\x1b]0;x:ln=30;42:junk:so=38;2;255;0;0");
        let cases = [
            ("a.c", Kind::Directory, Attributes::UNDERLINE, Some(1)),
            ("a.c", Kind::Plain, Attributes::empty(), Some(9)),
            ("a", Kind::Executable, Attributes::empty(), None),
            ("a", Kind::Link, Attributes::REVERSE, Some(2)),
            ("a", Kind::Socket, Attributes::empty(), Some(196)),
            ("a", Kind::Pipe, Attributes::empty(), Some(3)),
        ];
        for (name, kind, attributes, colour) in cases {
            assert_eq!(colours.of_file(name.as_bytes(), kind), Style { attributes, colour }, "{kind:?}");
        }
    }
}

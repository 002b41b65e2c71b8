//! How `LS_COLORS` would have files look. Its codes become styles, so none of its text reaches the terminal.

use crate::display::{Attributes, Colour, Style};
use crate::sys::files::{self, Kind};

const DEFAULTS: &[u8] = b"di=1;34:ln=1;36:pi=33:so=1;35:bd=1;33:cd=1;33:ex=1;32:";

pub struct Colours {
    /// The last entry of the list comes first.
    styles: Vec<(Vec<u8>, Style)>,
    /// `ln=target` has a link look like the file that it leads to.
    follows_links: bool,
}

/// The colour that the numbers after a 38 or a 48 give.
fn extended_colour(numbers: &mut dyn Iterator<Item = u8>) -> Option<Colour> {
    match numbers.next()? {
        5 => Some(Colour::Indexed(numbers.next()?)),
        2 => Some(Colour::Rgb(numbers.next()?, numbers.next()?, numbers.next()?)),
        _ => None,
    }
}

fn style(codes: &[u8]) -> Style {
    let number = |code: &[u8]| if code.is_empty() { Some(0) } else { str::from_utf8(code).ok()?.parse().ok() };
    let mut numbers = codes.split(|&byte| byte == b';').map_while(number).fuse();
    let mut style = Style::default();
    while let Some(code) = numbers.next() {
        match code {
            0 => style = Style::default(),
            1 => style.attributes |= Attributes::BOLD,
            2 => style.attributes |= Attributes::DIM,
            3 => style.attributes |= Attributes::ITALIC,
            4 => style.attributes |= Attributes::UNDERLINE,
            5 => style.attributes |= Attributes::BLINK,
            7 => style.attributes |= Attributes::REVERSE,
            30..=37 => style.colour = Some(Colour::Basic(code - 30)),
            38 => style.colour = extended_colour(&mut numbers),
            39 => style.colour = None,
            40..=47 => style.background = Some(Colour::Basic(code - 40)),
            48 => style.background = extended_colour(&mut numbers),
            49 => style.background = None,
            90..=97 => style.colour = Some(Colour::Basic(code - 90 + 8)),
            100..=107 => style.background = Some(Colour::Basic(code - 100 + 8)),
            _ => {}
        }
    }
    style
}

impl Colours {
    pub fn parse(list: &[u8]) -> Self {
        let list = [DEFAULTS, list].concat();
        let entries = list.rsplit(|&byte| byte == b':');
        let follows_links = entries.clone().find(|entry| entry.starts_with(b"ln=")) == Some(b"ln=target");
        let styles = entries.filter_map(|entry| {
            let (key, codes) = entry.split_at(memchr::memchr(b'=', entry)?);
            Some((key.to_vec(), style(&codes[1..])))
        });
        Self { styles: styles.collect(), follows_links }
    }

    pub fn of_user() -> Self {
        Self::parse(std::env::var_os("LS_COLORS").unwrap_or_default().as_encoded_bytes())
    }

    fn named(&self, key: &[u8]) -> Option<Style> {
        self.styles.iter().find(|(known, _)| known == key).map(|&(_, style)| style)
    }

    fn by_ending(&self, name: &[u8]) -> Option<Style> {
        let ends_in = |ending: &[u8]| name[name.len().saturating_sub(ending.len())..].eq_ignore_ascii_case(ending);
        self.styles.iter().find(|(key, _)| key.strip_prefix(b"*").is_some_and(ends_in)).map(|&(_, style)| style)
    }

    /// A link is followed only if the list has a use for what it leads to.
    pub fn of_file(&self, path: &[u8], kind: Kind) -> Style {
        if kind != Kind::Link {
            return self.of_kind(path, kind);
        }
        let orphan = self.named(b"or").unwrap_or_default();
        if !self.follows_links && orphan == Style::default() {
            return self.of_kind(path, kind);
        }
        match files::kind_of_target(path) {
            Some(target) if self.follows_links => self.of_kind(path, target),
            Some(_) => self.of_kind(path, kind),
            None => orphan,
        }
    }

    fn of_kind(&self, path: &[u8], kind: Kind) -> Style {
        let name = &path[memchr::memrchr(b'/', path).map_or(0, |at| at + 1)..];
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
            ("a.c", Kind::Directory, Attributes::UNDERLINE, Some(Colour::Basic(1)), None),
            ("a.c", Kind::Plain, Attributes::empty(), Some(Colour::Basic(9)), None),
            ("a", Kind::Executable, Attributes::empty(), None, None),
            ("a", Kind::Link, Attributes::empty(), Some(Colour::Basic(0)), Some(Colour::Basic(2))),
            ("a", Kind::Socket, Attributes::empty(), Some(Colour::Rgb(255, 0, 0)), None),
            ("a", Kind::Pipe, Attributes::empty(), Some(Colour::Basic(3)), None),
        ];
        for (name, kind, attributes, colour, background) in cases {
            assert_eq!(colours.of_file(name.as_bytes(), kind), Style { attributes, colour, background }, "{kind:?}");
        }
    }

    #[test]
    fn codes_that_reset_or_are_cut_short_leave_no_colour() {
        for codes in ["1;31;42;0", "31;", "31;42;39;49", "38;5", "48;2;1;2", "38;5;256;1"] {
            assert_eq!(style(codes.as_bytes()), Style::default(), "{codes}");
        }
    }
}

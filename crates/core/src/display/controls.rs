//! The control strings of one type of terminal.

use super::{Attributes, Colour, Style};
use std::io::Write;

/// A way to move the cursor, or the rest of its row, in one direction.
#[derive(Clone, Debug)]
pub struct Motion {
    pub once: Vec<u8>,
    /// What goes before and after a decimal count.
    pub counted: Option<(Vec<u8>, Vec<u8>)>,
}

impl Motion {
    fn ansi(once: &[u8], last: u8) -> Self {
        Self { once: once.to_vec(), counted: Some((b"\x1b[".to_vec(), vec![last])) }
    }

    /// A motion that the terminal has only with a count. ANSI takes a missing count for 1.
    pub fn counted((before, after): (Vec<u8>, Vec<u8>)) -> Self {
        let once = [&before[..], if before == b"\x1b[" { b"" } else { b"1" }, &after].concat();
        Self { once, counted: Some((before, after)) }
    }

    /// How many bytes `write` sends.
    pub fn cost(&self, count: usize) -> usize {
        let digits = count.checked_ilog10().unwrap_or(0) as usize + 1;
        let counted = self.counted.as_ref().map_or(usize::MAX, |(before, after)| before.len() + digits + after.len());
        counted.min(count * self.once.len())
    }

    pub fn write(&self, count: usize, out: &mut Vec<u8>) {
        match &self.counted {
            _ if count == 0 => {}
            Some((before, after)) if self.cost(count) < count * self.once.len() => {
                out.extend_from_slice(before);
                let _ = write!(out, "{count}");
                out.extend_from_slice(after);
            }
            _ => {
                for _ in 0..count {
                    out.extend_from_slice(&self.once);
                }
            }
        }
    }
}

/// The codes that make the text and the background black. Those of the other colours count from them.
const TEXT: u8 = 30;
const BACKGROUND: u8 = 40;
const LONGEST_COLOUR: usize = "\x1b[38;2;255;255;255m".len();

fn write_colour(layer: u8, colour: Colour, out: &mut Vec<u8>) {
    let _ = match colour {
        Colour::Basic(number @ ..8) => write!(out, "\x1b[{}m", layer + number),
        Colour::Basic(number) => write!(out, "\x1b[{}m", layer + 60 + number % 8),
        Colour::Indexed(number) => write!(out, "\x1b[{};5;{number}m", layer + 8),
        Colour::Rgb(red, green, blue) => write!(out, "\x1b[{};2;{red};{green};{blue}m", layer + 8),
    };
}

const ROLES: [(Attributes, &[Attributes]); 3] = [
    (Attributes::HINT, &[Attributes::DIM, Attributes::UNDERLINE]),
    (Attributes::SELECTED, &[Attributes::REVERSE, Attributes::STANDOUT, Attributes::BOLD, Attributes::UNDERLINE]),
    (Attributes::MATCHED, &[Attributes::UNDERLINE, Attributes::BOLD, Attributes::REVERSE, Attributes::STANDOUT]),
];

/// Adds the code for each role that these attributes can play.
pub fn with_roles(mut codes: Vec<(Attributes, Vec<u8>)>) -> Vec<(Attributes, Vec<u8>)> {
    for (role, choices) in ROLES {
        let code = choices.iter().find_map(|choice| codes.iter().find(|(attribute, _)| attribute == choice));
        if let Some((_, code)) = code {
            codes.push((role, code.clone()));
        }
    }
    codes
}

#[derive(Clone, Debug)]
pub struct Controls {
    pub up: Motion,
    pub left: Motion,
    pub right: Motion,
    pub insert: Option<Motion>,
    pub delete: Option<Motion>,
    pub clear_row: Vec<u8>,
    pub clear_below: Vec<u8>,
    pub clear_screen: Vec<u8>,
    pub bell: Vec<u8>,
    pub plain: Vec<u8>,
    pub attributes: Vec<(Attributes, Vec<u8>)>,
    pub colours: bool,
    /// The cursor waits in the last column until another character comes. Without that we
    /// leave the last column empty.
    pub wraps_late: bool,
    /// A resize wraps long lines afresh.
    pub reflows: bool,
    /// A row that has wrapped stays joined to the next, whatever is written over it, until the next is cleared from its
    /// first column.
    pub keeps_wraps: bool,
    /// A backspace in the first column goes up a row if that row wraps, and otherwise does nothing.
    pub backs_over_wraps: bool,
    /// Shifting a row fills it with blanks, which a resize then wraps as if they were text.
    pub pads_shifted_rows: bool,
    /// The terminal's line discipline adds the carriage return to a line feed.
    pub discipline_adds_return: bool,
    /// The terminal cannot move its cursor, so text is only ever added.
    pub is_dumb: bool,
}

impl Default for Controls {
    /// An ANSI terminal.
    fn default() -> Self {
        let codes = [
            (Attributes::BOLD, b'1'),
            (Attributes::DIM, b'2'),
            (Attributes::ITALIC, b'3'),
            (Attributes::UNDERLINE, b'4'),
            (Attributes::BLINK, b'5'),
            (Attributes::REVERSE, b'7'),
            (Attributes::STANDOUT, b'7'),
        ];
        Self {
            up: Motion::ansi(b"\x1b[A", b'A'),
            left: Motion::ansi(b"\x08", b'D'),
            right: Motion::ansi(b"\x1b[C", b'C'),
            // Not every terminal that passes for ANSI can insert and delete characters.
            insert: None,
            delete: None,
            clear_row: b"\x1b[K".to_vec(),
            clear_below: b"\x1b[J".to_vec(),
            clear_screen: b"\x1b[H\x1b[J".to_vec(),
            bell: b"\x07".to_vec(),
            plain: b"\x1b[m".to_vec(),
            attributes: with_roles(codes.map(|(attribute, code)| (attribute, vec![0x1b, b'[', code, b'm'])).into()),
            colours: true,
            wraps_late: true,
            reflows: false,
            keeps_wraps: false,
            backs_over_wraps: false,
            pads_shifted_rows: false,
            discipline_adds_return: false,
            is_dumb: false,
        }
    }
}

impl Controls {
    /// Goes to the start of the next row, unless the cursor is at the start of one already. A whole row of blanks
    /// wraps only if it does not begin at the margin.
    pub fn start_row(&self, columns: usize, out: &mut Vec<u8>) {
        out.resize(out.len() + columns, b' ');
        out.push(b'\r');
        out.extend_from_slice(&self.clear_row);
    }

    /// Makes these the controls of a terminal to which we send nothing but text.
    pub fn into_dumb(self) -> Self {
        let still = Motion { once: Vec::new(), counted: None };
        Self {
            up: still.clone(),
            left: still.clone(),
            right: still,
            insert: None,
            delete: None,
            clear_row: Vec::new(),
            clear_below: Vec::new(),
            clear_screen: Vec::new(),
            keeps_wraps: false,
            backs_over_wraps: false,
            is_dumb: true,
            ..self
        }
    }

    pub fn has(&self, wanted: Attributes) -> bool {
        self.attributes.iter().any(|&(attribute, _)| attribute == wanted)
    }

    pub fn newline(&self) -> &'static [u8] {
        if self.discipline_adds_return { b"\n" } else { b"\r\n" }
    }

    pub fn change_style(&self, from: Style, to: Style, out: &mut Vec<u8>) {
        let only_adds = to.attributes.contains(from.attributes)
            && (from.colour.is_none() || to.colour.is_some())
            && (from.background.is_none() || to.background.is_some());
        let kept = if only_adds { from } else { Style::default() };
        if !only_adds {
            out.extend_from_slice(&self.plain);
        }
        for (attribute, code) in &self.attributes {
            if (to.attributes - kept.attributes).contains(*attribute) {
                out.extend_from_slice(code);
            }
        }
        for (layer, wanted, present) in [(TEXT, to.colour, kept.colour), (BACKGROUND, to.background, kept.background)] {
            if let Some(colour) = wanted
                && self.colours
                && wanted != present
            {
                write_colour(layer, colour, out);
            }
        }
    }

    /// No change of style takes more bytes than this.
    pub fn longest_style(&self) -> usize {
        self.plain.len() + self.attributes.iter().map(|(_, code)| code.len()).sum::<usize>() + 2 * LONGEST_COLOUR
    }

    /// No move of the cursor with a clearing, on a screen this size, takes more bytes than this.
    pub fn longest_move(&self, columns: usize, rows: usize) -> usize {
        let longest = |motion: &Motion, count: usize| match &motion.counted {
            Some((before, after)) => before.len() + after.len() + 6,
            None => motion.once.len() * count,
        };
        let across = longest(&self.left, columns) + longest(&self.right, columns);
        across + longest(&self.up, rows) + 2 * rows + self.clear_row.len() + self.clear_below.len() + 8
    }
}

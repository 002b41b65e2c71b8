//! Breaks the prompt, the entry and its hint into screen rows.
//!
//! A *position* counts through all three: first the prompt's pieces, then the entry's bytes, then the hint's. A screen
//! row depends only on its `RowStart`, so any one can be laid out without those above it.

use super::prompt::Kind;
use super::{Attributes, Prompt, Row, Style};
use crate::text::{Encoding, Glyph, TAB_STOP};
use std::ops::Range;

/// Further rows line up under the first only if that leaves them this many columns.
const NARROWEST: usize = 10;

/// A style for part of the entry. Where spans overlap, the later one wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub bytes: Range<usize>,
    pub style: Style,
}

/// Everything there is to show.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub prompt: &'a Prompt,
    pub text: &'a [u8],
    pub cursor: usize,
    /// Text after the entry that is not part of it.
    pub hint: &'a [u8],
    pub spans: &'a [Span],
    /// Screen rows under the entry.
    pub menu: &'a [Row],
    /// The text of the prompt, if that is a search's. It is shown under the entry when the prompt is out of view.
    pub query: &'a [u8],
    /// A row under an entry that does not fit says how many rows are hidden.
    pub counts_hidden: bool,
    /// A newline in the text starts a row, instead of showing as `^J`.
    pub multiline: bool,
    /// The entry's later rows line up under its first.
    pub indents: bool,
    /// Rows may leave the top of the screen for the terminal's history, where they cannot be taken back.
    pub scrolls: bool,
    pub encoding: &'a Encoding,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RowStart {
    pub position: usize,
    /// Columns left over from the tab or escape at `position`, begun on the row above.
    pub carried: usize,
}

impl RowStart {
    /// Whether the character at `position` starts on this row or a later one.
    pub fn reaches(self, position: usize) -> bool {
        self.position < position || (self.position == position && self.carried == 0)
    }
}

/// What laying out a row found.
pub struct Laid {
    pub next: Option<RowStart>,
    pub cursor_column: Option<usize>,
    /// Where the entry ends and its hint begins.
    pub end_column: Option<usize>,
}

impl<'a> Scene<'a> {
    /// A prompt and an entry, with nothing added.
    pub fn bare(prompt: &'a Prompt, text: &'a [u8], cursor: usize, encoding: &'a Encoding) -> Self {
        Self {
            prompt,
            text,
            cursor,
            hint: &[],
            spans: &[],
            menu: &[],
            query: &[],
            counts_hidden: false,
            multiline: false,
            indents: false,
            scrolls: true,
            encoding,
        }
    }

    pub(super) fn position(&self, byte: usize) -> usize {
        self.prompt.piece_count().saturating_add(byte)
    }

    /// Adds the printable ASCII at byte `at`, which is most text, in one piece. Gives how much.
    fn lay_plain(&self, at: usize, columns: usize, row: &mut Row, laid: &mut Laid) -> usize {
        let (rest, room) = (&self.text[at..], row.room(columns, false));
        let fitting = &rest[..room.min(rest.len())];
        let mut length = fitting.iter().position(|byte| !matches!(byte, b' '..=b'~')).unwrap_or(fitting.len());
        // An accent may follow the last letter.
        if length > 0 && rest.get(length).is_some_and(|next| !next.is_ascii()) {
            length -= 1;
        }
        if (at..at + length).contains(&self.cursor) {
            laid.cursor_column = Some(row.width() + self.cursor - at);
        }
        row.push_plain(&rest[..length]);
        length
    }

    /// The blanks that line up a screen row which starts at `position`, if a newline of the entry or hint precedes it.
    fn indent_at(&self, position: usize, columns: usize) -> usize {
        let byte = position - self.position(0) - 1;
        let before = if byte < self.text.len() { self.text[byte] } else { self.hint[byte - self.text.len()] };
        if before != b'\n' {
            return 0;
        }
        let indent = self.prompt.last_row_width(self.encoding) % columns;
        if indent + NARROWEST <= columns { indent } else { 0 }
    }

    /// The character of the entry or its hint at `position`, and its style. Past the end it is empty.
    fn character_at(&self, position: usize, spans: &[&Span]) -> (&[u8], Style) {
        let at = position - self.position(0);
        if let Some(at) = at.checked_sub(self.text.len()) {
            return (&self.hint[at..self.encoding.next(self.hint, at)], Attributes::HINT.into());
        }
        let span = spans.iter().rev().find(|span| span.bytes.contains(&at));
        (&self.text[at..self.encoding.next(self.text, at)], span.map_or_else(Style::default, |span| span.style))
    }

    /// Fills `row` from `start`. Measuring needs no styles, so `spans` may be left empty.
    pub(super) fn lay_row(&self, start: RowStart, columns: usize, spans: &[&Span], row: &mut Row) -> Laid {
        row.clear();
        let (text_start, text_end) = (self.position(0), self.position(self.text.len()));
        let mut laid = Laid { next: None, cursor_column: None, end_column: None };
        let RowStart { mut position, mut carried } = start;
        if position < text_start {
            for colour in self.prompt.colours_before(position) {
                row.push(colour, 0, Style::default());
            }
        }
        if self.indents && position > text_start && carried == 0 {
            row.push_blanks(self.indent_at(position, columns));
        }
        loop {
            if spans.is_empty() && carried == 0 && (text_start..text_end).contains(&position) {
                position += self.lay_plain(position - text_start, columns, row, &mut laid);
            }
            let (character, style, after) = if position < text_start {
                let (bytes, piece) = self.prompt.piece(position);
                match piece.kind {
                    Kind::Character => (bytes, piece.style, position + 1),
                    Kind::Newline => {
                        return Laid { next: Some(RowStart { position: position + 1, carried: 0 }), ..laid };
                    }
                    Kind::Cell if row.room(columns, false) == 0 => {
                        row.wraps = !row.has_doubt();
                        return Laid { next: Some(RowStart { position, carried: 0 }), ..laid };
                    }
                    Kind::Cell | Kind::Colour | Kind::Control => {
                        row.push(bytes, usize::from(piece.kind == Kind::Cell), piece.style);
                        position += 1;
                        continue;
                    }
                }
            } else {
                let (character, style) = self.character_at(position, spans);
                (character, style, position + character.len())
            };

            let column = row.width();
            let mut widest = self.encoding.doubtful_width(character);
            let mut glyph = match character {
                b"" => Glyph::Itself(1),
                b"\n" if self.multiline && position >= text_start => Glyph::Itself(1),
                b"\t" => Glyph::Escape(vec![b' '; if carried > 0 { carried } else { TAB_STOP - column % TAB_STOP }]),
                _ => self.encoding.glyph(character),
            };
            if let Glyph::Itself(width) = glyph
                && widest.map_or(width, |widest| widest + 1) > columns
            {
                glyph = Glyph::Escape(vec![b'?']);
            }
            // An escape is plain ASCII, and may be split between rows.
            if matches!(glyph, Glyph::Escape(_)) {
                widest = None;
            }
            let needed = match glyph {
                Glyph::Itself(width) => widest.unwrap_or(width),
                Glyph::Escape(_) => 1,
            };
            let room = row.room(columns, widest.is_some());
            if needed > room {
                // The terminal's own wrap cannot be relied on beside a character of doubtful width.
                row.wraps = !row.has_doubt() && widest.is_none();
                // A wide character that does not fit leaves a gap, so that the row still wraps.
                if row.wraps {
                    row.push_blanks(room);
                }
                laid.next = Some(RowStart { position, carried: 0 });
                return laid;
            }

            if carried == 0 {
                if (position..after.max(position + 1)).contains(&self.position(self.cursor)) {
                    laid.cursor_column = Some(column);
                }
                if position == text_end {
                    laid.end_column = Some(column);
                }
            }
            match glyph {
                Glyph::Itself(_) if character.is_empty() => return laid,
                Glyph::Itself(_) if character == b"\n" => {
                    laid.next = Some(RowStart { position: after, carried: 0 });
                    return laid;
                }
                Glyph::Itself(width) => row.push_character(character, width, widest, style),
                Glyph::Escape(escape) => {
                    let already_shown = if carried > 0 { escape.len().saturating_sub(carried) } else { 0 };
                    let rest = &escape[already_shown..];
                    let (here, later) = rest.split_at(rest.len().min(room));
                    row.push_ascii(here, style);
                    if !later.is_empty() {
                        row.wraps = !row.has_doubt();
                        laid.next = Some(RowStart { position, carried: later.len() });
                        return laid;
                    }
                }
            }
            position = after;
            carried = 0;
        }
    }
}

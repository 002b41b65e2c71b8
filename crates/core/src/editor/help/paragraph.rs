//! The kinds of paragraph in the help, and how each becomes rows.

use crate::display::{Attributes, GAP, Row, Style, wrap, wrap_described};
use crate::text::Encoding;

/// The columns for the label of a pair in a table.
pub const TABLE_LABEL_COLUMNS: usize = 14;
/// The columns for one pair of a table, so that one fits on a screen of 40 and two on a screen of 80.
const TABLE_PAIR_COLUMNS: usize = 39;

/// A label, which may be empty, and the text that explains it.
pub type Pair = (Vec<u8>, Vec<u8>);

pub enum Paragraph {
    Heading(String),
    /// The text wraps beside the label.
    Entry(Pair),
    /// Short pairs, two to a row where they fit.
    Table(Vec<Pair>),
    /// What the user must not miss. The pager sees to it that this starts on the first page.
    Warnings {
        title: &'static str,
        lines: Vec<String>,
    },
}

impl Paragraph {
    pub fn byte_count(&self) -> usize {
        let of_pair = |(label, text): &Pair| label.len() + text.len();
        match self {
            Self::Heading(text) => text.len(),
            Self::Entry(pair) => of_pair(pair),
            Self::Table(pairs) => pairs.iter().map(of_pair).sum(),
            Self::Warnings { title, lines } => title.len() + lines.iter().map(String::len).sum::<usize>(),
        }
    }

    /// Adds the paragraph's rows, which are at most `room` wide.
    pub fn lay_out(&self, rows: &mut Vec<Row>, room: usize, encoding: &Encoding) {
        match self {
            Self::Heading(text) => lay_out_heading(text, rows, room, encoding),
            Self::Entry((label, text)) => lay_out_entry(label, text, rows, room, encoding),
            Self::Warnings { title, lines } => {
                lay_out_heading(title, rows, room, encoding);
                for line in lines {
                    lay_out_entry(b"", line.as_bytes(), rows, room, encoding);
                }
            }
            Self::Table(pairs) if room < TABLE_PAIR_COLUMNS => {
                pairs.iter().for_each(|(label, text)| lay_out_entry(label, text, rows, room, encoding));
            }
            Self::Table(pairs) => {
                let pairs_in_row = if room < 2 * TABLE_PAIR_COLUMNS { 1 } else { 2 };
                for side_by_side in pairs.chunks(pairs_in_row) {
                    rows.push(Row::default());
                    for ((label, text), start) in side_by_side.iter().zip([GAP, TABLE_PAIR_COLUMNS + GAP]) {
                        wrap(rows, label, start, Style::default(), room, encoding);
                        wrap(rows, text, start + TABLE_LABEL_COLUMNS + GAP, Style::default(), room, encoding);
                    }
                }
            }
        }
    }
}

fn lay_out_heading(text: &str, rows: &mut Vec<Row>, room: usize, encoding: &Encoding) {
    rows.push(Row::default());
    wrap(rows, text.as_bytes(), 0, Attributes::BOLD.into(), room, encoding);
}

/// A text with no label starts where a label would.
fn lay_out_entry(label: &[u8], text: &[u8], rows: &mut Vec<Row>, room: usize, encoding: &Encoding) {
    let text_column = (room / 4).min(20);
    if label.is_empty() {
        wrap_described(rows, text, b"", text_column, room, encoding);
    } else {
        wrap_described(rows, label, text, text_column, room, encoding);
    }
}

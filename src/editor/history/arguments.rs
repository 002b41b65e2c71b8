//! Bringing back one word of an earlier line, split as a shell would.

use super::roam::{Roam, neighbour};
use crate::editor::Buffer;
use crate::editor::action::{Bell, Command, CommandKind, Done, Entering, LastCommand, Which, ring_unless};
use crate::editor::vi::Vi;
use crate::history::{Direction, History, Query};
use crate::text::{Scheme, is_space};

fn is_operator(piece: &[u8]) -> bool {
    matches!(piece, [b'(' | b')' | b'<' | b'>' | b';' | b'&' | b'|'])
}

/// Quotes and backslashes hold a word together, and an operator is a word by itself.
fn split(line: &[u8], scheme: Scheme) -> Vec<&[u8]> {
    let (mut words, mut start, mut at) = (Vec::new(), 0, 0);
    let (mut quote, mut is_escaped) = (None, false);
    for piece in scheme.pieces(line) {
        let end = at + piece.len();
        if is_escaped || quote.is_some() {
            quote = quote.filter(|&quote| is_escaped || quote != piece);
        } else if matches!(piece, b"\"" | b"'" | b"`") {
            quote = Some(piece);
        } else if is_space(piece[0]) || is_operator(piece) {
            words.extend([&line[start..at], piece.trim_ascii()]);
            start = end;
        }
        is_escaped = piece == b"\\" && !is_escaped;
        at = end;
    }
    words.push(&line[start..]);
    words.retain(|word| !word.is_empty());
    words
}

/// With no count, that is the `last` word or else the second.
pub fn asked_by(command: Command, last: bool) -> Which {
    match (command.is_counted, command.is_negative) {
        (false, _) if last => Which::FromEnd(0),
        (_, true) => Which::FromEnd(command.count),
        (_, false) => Which::FromStart(command.count),
    }
}

fn pick(which: Which, line: &[u8], scheme: Scheme) -> Option<&[u8]> {
    match which {
        Which::FromStart(index) => split(line, scheme).into_iter().nth(index),
        Which::FromEnd(index) => split(line, scheme).into_iter().nth_back(index),
    }
}

/// vi's `_`, which counts words from 1.
pub fn append(buffer: &mut Buffer, vi: &mut Vi, history: &History, roam: &Roam, command: Command) -> Done {
    let which = asked_by(Command { count: command.count.saturating_sub(1), ..command }, true);
    let entry = neighbour(history, roam.at(), Direction::Older, &Query::default()).ok_or(Bell)?;
    let word = pick(which, roam.text_of(entry, history), buffer.encoding().scheme()).ok_or(Bell)?;
    vi.enter_insert_mode(buffer, Entering::AfterCursor);
    let done = ring_unless(buffer.insert(&[b" ", word].concat()));
    vi.enter_insert_mode(buffer, Entering::AtCursor);
    done
}

/// Inserts a word of the line before the one that is shown. With `repeats`, doing so again goes on to older lines.
pub fn insert(
    buffer: &mut Buffer,
    last_command: &mut LastCommand,
    history: &History,
    roam: &Roam,
    which: Which,
    repeats: bool,
) -> Done {
    let (mut bytes, from, which) = match last_command.previous().clone() {
        CommandKind::TookWord { bytes, from, which } if repeats => (bytes, from, which),
        _ => (buffer.cursor()..buffer.cursor(), roam.at(), which),
    };
    let entry = neighbour(history, from, Direction::Older, &Query::default());
    let word = entry.and_then(|entry| pick(which, roam.text_of(entry, history), buffer.encoding().scheme()));
    buffer.set_mark();
    ring_unless(buffer.splice(bytes.clone(), word.unwrap_or_default()))?;
    bytes.end = buffer.cursor();
    if word.is_some() {
        buffer.seal_step();
    }
    if repeats {
        last_command.note(CommandKind::TookWord { bytes, from: entry.map(|entry| entry.id).or(from), which });
    }
    word.map(drop).ok_or(Bell)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_split_as_in_a_shell() {
        for (line, words) in [
            ("ls  -l ", "ls,-l"),
            (r#"a "b c"d e\ f"#, r#"a,"b c"d,e\ f"#),
            ("f(x);y", "f,(,x,),;,y"),
            ("'a b", "'a b"),
        ] {
            assert_eq!(split(line.as_bytes(), Scheme::Transparent).join(&b','), words.as_bytes());
        }
    }
}

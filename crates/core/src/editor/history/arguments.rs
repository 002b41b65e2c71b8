//! Bringing back one word of an earlier entry.
//!
//! Asking for the last word again replaces it by that of the entry before; `CommandKind::InsertedArgument` says where
//! it is.

use super::Recall;
use super::recall::{Place, neighbour};
use crate::complete::word_start;
use crate::editor::action::{Bell, Command, CommandKind, Done, Entering, Which, ring_unless};
use crate::editor::edit::Context;
use crate::history::{Direction, History, Query};
use crate::text::{Scheme, is_space};

fn is_operator(piece: &[u8]) -> bool {
    matches!(piece, [b'(' | b')' | b'<' | b'>' | b';' | b'&' | b'|'])
}

/// Splits an entry as a shell would. Quotes and backslashes hold a word together, and an operator is a word by itself.
fn split(line: &[u8], scheme: Scheme) -> impl Iterator<Item = &[u8]> {
    let (mut start, mut at) = (0, 0);
    let (mut quote, mut is_escaped) = (None, false);
    // An empty piece stands for the end of the entry.
    let words = scheme.pieces(line).chain([&b""[..]]).flat_map(move |piece| {
        let (end, mut ended) = (at + piece.len(), [&b""[..]; 2]);
        if piece.is_empty() {
            ended[0] = &line[start..];
        } else if is_escaped || quote.is_some() {
            if !is_escaped && quote == Some(piece) {
                quote = None;
            }
        } else if matches!(piece, b"\"" | b"'" | b"`") {
            quote = Some(piece);
        } else if is_space(piece[0]) || is_operator(piece) {
            ended = [&line[start..at], piece.trim_ascii()];
            start = end;
        }
        is_escaped = piece == b"\\" && !is_escaped;
        at = end;
        ended
    });
    words.filter(|word| !word.is_empty())
}

/// libtecla's last word, where only quotes and backslashes count.
fn last_argument(line: &[u8], scheme: Scheme) -> &[u8] {
    let line = line.trim_ascii_end();
    let opening = match line.split_last() {
        Some((&quote @ (b'"' | b'\''), rest)) => memchr::memrchr(quote, rest),
        _ => None,
    };
    &line[word_start(&line[..opening.unwrap_or(line.len())], scheme)..]
}

/// The word that a command asks for. With no count, that is the `last` word or else the second.
fn asked_by(command: Command, last: bool) -> Which {
    match (command.is_counted, command.is_negative) {
        (false, _) if last => Which::FromEnd(0),
        (_, true) => Which::FromEnd(command.count),
        (_, false) => Which::FromStart(command.count),
    }
}

/// An entry that was looked in, and the word that was asked for if the entry has it.
struct Argument<'a> {
    id: u64,
    word: Option<&'a [u8]>,
}

/// Looks for a word in the entry before `from`. `None` if there is no such entry.
fn word_before<'a>(
    from: Option<u64>,
    which: Which,
    context: &Context,
    recall: &'a Recall,
    history: &'a History,
) -> Option<Argument<'a>> {
    let (scheme, any) = (context.buffer.encoding().scheme(), Query::default());
    if !context.rules().argument_is_shell_word {
        let entry = history.find(from, Direction::Older, &any, None)?;
        return Some(Argument { id: entry.id, word: Some(last_argument(entry.text, scheme)) });
    }
    let id = neighbour(history, from, Direction::Older, &any)?.id;
    let words = || split(recall.text_of(Place::Entry(id), history), scheme);
    let index = match which {
        Which::FromStart(index) => Some(index),
        Which::FromEnd(index) => words().count().checked_sub(index + 1),
    };
    Some(Argument { id, word: index.and_then(|index| words().nth(index)) })
}

/// Appends a space and a word of the entry before, for vi's `_`, which counts words from 1.
pub fn append(context: &mut Context, recall: &Recall, history: &History) -> Done {
    let which = asked_by(Command { count: context.command.count.saturating_sub(1), ..context.command }, true);
    let word =
        word_before(recall.at(), which, context, recall, history).and_then(|argument| argument.word).ok_or(Bell)?;
    let Context { buffer, vi, .. } = context;
    let text = buffer.repeated(&[b" ", word], 1)?;
    vi.enter_insert_mode(buffer, Entering::AfterCursor);
    let done = ring_unless(buffer.insert(&text));
    vi.enter_insert_mode(buffer, Entering::AtCursor);
    done
}

/// Inserts a word of the entry before. If it is the `last` by default, doing so again goes on to older entries.
pub fn insert(context: &mut Context, last: bool, recall: &Recall, history: &History) -> Done {
    let rules = context.rules();
    let cursor = context.buffer.cursor();
    let (mut bytes, from, which) = match context.last_command.previous().clone() {
        CommandKind::InsertedArgument { bytes, from, which } if last => (bytes, from, which),
        _ => {
            let from = if rules.argument_is_shell_word { recall.at() } else { None };
            (cursor..cursor, from, asked_by(context.command, last))
        }
    };
    let (id, word) = match word_before(from, which, context, recall, history) {
        Some(Argument { id, word }) => (Some(id), word),
        None => (None, None),
    };
    let Context { buffer, vi, last_command, .. } = context;
    if rules.argument_sets_mark {
        buffer.set_mark();
    } else {
        vi.checkpoint(buffer);
    }
    let mut is_replaced = false;
    if word.is_some() || rules.missing_argument_removes_last {
        is_replaced = buffer.splice(bytes.clone(), word.unwrap_or_default());
    }
    if is_replaced {
        bytes.end = buffer.cursor();
    }
    if last {
        last_command.note(CommandKind::InsertedArgument { bytes, from: id.or(from), which });
    }
    ring_unless(is_replaced && word.is_some())?;
    buffer.seal_step();
    Ok(())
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
            assert_eq!(Vec::from_iter(split(line.as_bytes(), Scheme::Transparent)).join(&b','), words.as_bytes());
        }
    }
}

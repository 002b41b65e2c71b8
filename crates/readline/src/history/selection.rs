//! Which words of an entry a reference takes, as in `:2`, `$`, `*` or `:1-3`.

use super::words::{self, Position};
use super::{Memory, Scanner, Syntax};

const FIRST_ARGUMENT: Position = Position::FromStart(1);

/// Reads a choice of words, and gives them. If none comes next, that is the whole entry. `None` if the entry lacks them.
pub fn select(scanner: &mut Scanner, entry: &[u8], syntax: &Syntax, memory: &Memory) -> Option<Vec<u8>> {
    let before = *scanner;
    let has_colon = scanner.skip(b":");
    if scanner.skip(b"%") {
        return Some(memory.found_word.clone());
    }
    if scanner.skip(b"*") {
        // It is no error that there are no arguments.
        return Some(words::extract(entry, FIRST_ARGUMENT, Position::LAST, syntax).unwrap_or_default());
    }
    if scanner.skip(b"$") {
        return Some(words::extract(entry, Position::LAST, Position::LAST, syntax).unwrap_or(entry.to_vec()));
    }
    let first = if scanner.peek() == Some(b'-') {
        0
    } else if scanner.skip(b"^") {
        1
    } else if has_colon && let Some(number) = scanner.take_number() {
        number
    } else {
        *scanner = before;
        return Some(entry.to_vec());
    };
    let last = take_last(scanner).unwrap_or(Position::FromStart(first));
    if matches!(last, Position::FromStart(last) if last < first) {
        return None;
    }
    words::extract(entry, Position::FromStart(first), last, syntax)
}

/// Reads the end of a range, if one comes next.
fn take_last(scanner: &mut Scanner) -> Option<Position> {
    let has_dash = scanner.skip(b"-");
    if scanner.skip(b"^") {
        return Some(FIRST_ARGUMENT);
    }
    if scanner.skip(if has_dash { b"$" } else { b"*" }) {
        return Some(Position::LAST);
    }
    if !has_dash {
        return None;
    }
    Some(scanner.take_number().map_or(Position::FromEnd(1), Position::FromStart))
}

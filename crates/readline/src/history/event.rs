//! Which entry a reference such as `!!`, `!-2`, `!ls` or `!?text?` means.

use super::{Scanner, Syntax, words};

/// Each of these may start a choice of words without a colon, and so ends the text that is sought.
const SELECTION_MARKS: &[u8] = b"^$*%";

/// The list of entries, as expansion sees it.
pub trait Events {
    /// The entry with this number, as the user counts them.
    fn numbered(&self, number: usize) -> Option<&[u8]>;

    /// The entry that is so many before the end, where 1 is the newest.
    fn back(&self, distance: usize) -> Option<&[u8]>;

    /// The entries that a search goes through, in its order. Afterwards the list's position is at its end.
    fn search(&self) -> Box<dyn Iterator<Item = &[u8]> + '_>;
}

/// What one expansion leaves for later ones.
#[derive(Default)]
pub struct Memory {
    /// The text of the latest `!?text?`.
    pub(super) sought: Option<Vec<u8>>,
    /// The word in which that text was found.
    pub(super) found_word: Vec<u8>,
    /// What the latest substitution replaced, and with what.
    pub(super) old: Vec<u8>,
    pub(super) new: Vec<u8>,
}

/// Reads a reference, which starts with the expansion character, and gives its entry. An open `quote` ends it too.
pub fn find<'a>(
    scanner: &mut Scanner,
    quote: Option<u8>,
    events: &'a dyn Events,
    syntax: &Syntax,
    memory: &mut Memory,
) -> Option<&'a [u8]> {
    scanner.take();
    if scanner.peek().is_some() && scanner.peek() == syntax.expansion {
        scanner.take();
        return events.back(1);
    }
    if scanner.peek_second().is_some_and(|byte| byte.is_ascii_digit()) && scanner.skip(b"-") {
        return events.back(scanner.take_number()?);
    }
    if let Some(number) = scanner.take_number() {
        return events.numbered(number);
    }
    if scanner.skip(b"?") {
        return find_anywhere(scanner, events, syntax, memory);
    }
    let ends_prefix = |byte| {
        b" \t\n:-".contains(&byte)
            || SELECTION_MARKS.contains(&byte)
            || syntax.search_delimiters.contains(&byte)
            || Some(byte) == quote
    };
    let start = scanner.at();
    // A first dash is text, as in `!-v`.
    scanner.skip(b"-");
    scanner.take_while(|byte| !ends_prefix(byte));
    let prefix = scanner.since(start);
    events.search().find(|entry| !prefix.is_empty() && entry.starts_with(prefix))
}

/// Reads what follows `!?`.
fn find_anywhere<'a>(
    scanner: &mut Scanner,
    events: &'a dyn Events,
    syntax: &Syntax,
    memory: &mut Memory,
) -> Option<&'a [u8]> {
    let typed = scanner.take_while(|byte| byte != b'?' && byte != b'\n');
    scanner.skip(b"?");
    let mut entries = events.search();
    let sought = if typed.is_empty() { memory.sought.clone()? } else { typed.to_vec() };
    let (entry, at) = entries.find_map(|entry| Some((entry, memchr::memmem::rfind(entry, &sought)?)))?;
    let word = words::places(entry, syntax).into_iter().find(|place| place.contains(&at));
    memory.found_word = entry[word.unwrap_or_default()].to_vec();
    memory.sought = Some(sought);
    Some(entry)
}

//! Places in the line that the cursor can be sent to. Each is written once, for every operator.

use super::{Buffer, words};
use crate::keys::Character;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Start,
    End,
    WholeLine,
    /// The last character of the word.
    WordEnd,
    NextWord,
    PreviousWord,
    /// The column that the count gives.
    Column,
    Bracket,
    /// A typed character, or with `onto` false the one just short of it.
    Find {
        forward: bool,
        onto: bool,
    },
    Refind {
        reversed: bool,
    },
}

#[derive(Clone, Copy, Debug)]
struct Find {
    forward: bool,
    onto: bool,
    character: Character,
}

#[derive(Clone, Copy)]
pub struct Target {
    pub at: usize,
    /// An operator also takes the character at the right-hand end.
    pub inclusive: bool,
}

/// The partner of the bracket at the cursor, or else the next closing bracket.
fn bracket(buffer: &Buffer) -> Option<usize> {
    let (text, cursor) = (buffer.text(), buffer.cursor());
    if b"()[]{}".contains(text.get(cursor)?) {
        return words::partner(buffer, cursor);
    }
    (cursor..text.len()).find(|&at| matches!(words::punctuation_at(buffer, at), Some(b')' | b']' | b'}')))
}

impl Find {
    /// Looks from the cursor, and no further back than `floor`.
    fn search(self, buffer: &Buffer, count: usize, floor: usize) -> Option<usize> {
        let mut at = buffer.cursor();
        for _ in 0..count {
            loop {
                at = match self.forward {
                    true => Some(buffer.after(at)).filter(|&next| next < buffer.end())?,
                    false => (at > floor).then(|| buffer.before(at))?,
                };
                if buffer.text()[at..].starts_with(self.character.bytes()) {
                    break;
                }
            }
        }
        Some(match (self.onto, self.forward) {
            (true, _) => at,
            (false, true) => buffer.before(at),
            (false, false) => buffer.after(at),
        })
    }
}

/// The same column of the row above or below, if the line has such a row.
pub fn adjacent_row(buffer: &Buffer, up: bool) -> Option<usize> {
    let (text, cursor, encoding) = (buffer.text(), buffer.cursor(), buffer.encoding());
    let row_start = |at: usize| memchr::memrchr(b'\n', &text[..at]).map_or(0, |newline| newline + 1);
    let mut at = match up {
        true => row_start(row_start(cursor).checked_sub(1)?),
        false => cursor + memchr::memchr(b'\n', &text[cursor..])? + 1,
    };
    let mut columns = encoding.width(&text[row_start(cursor)..cursor]);
    for character in encoding.characters(&text[at..]).take_while(|&character| character != b"\n") {
        let Some(left) = columns.checked_sub(encoding.width(character)) else { break };
        columns = left;
        at += character.len();
    }
    Some(at)
}

/// Works out where motions lead, and remembers the last search for a character.
#[derive(Default)]
pub struct Navigator {
    last_find: Option<Find>,
}

impl Navigator {
    pub fn has_searched(&self) -> bool {
        self.last_find.is_some()
    }

    /// Where a motion leads, if anywhere. A search for a character goes back no further than `floor`.
    pub fn target(
        &mut self,
        buffer: &Buffer,
        floor: usize,
        motion: Motion,
        count: usize,
        character: Option<Character>,
    ) -> Option<Target> {
        let cursor = buffer.cursor();
        let exclusive = |at| Some(Target { at, inclusive: false });
        let inclusive = |at| Some(Target { at, inclusive: true });
        match motion {
            Motion::Left => exclusive(words::left(buffer, cursor, count)),
            Motion::Right => exclusive(words::right(buffer, cursor, count)),
            Motion::Start => exclusive(0),
            Motion::End | Motion::WholeLine => exclusive(buffer.end()),
            Motion::WordEnd => inclusive(buffer.before(words::past_words(buffer, buffer.after(cursor), count))),
            Motion::NextWord => exclusive(words::next_word(buffer, cursor, count)),
            Motion::PreviousWord => exclusive(words::previous_word(buffer, cursor, count)),
            Motion::Column => exclusive(words::right(buffer, 0, count.saturating_sub(1))),
            Motion::Bracket => inclusive(bracket(buffer)?),
            Motion::Find { .. } | Motion::Refind { .. } => {
                let find = self.find_for(motion, character)?;
                Some(Target { at: find.search(buffer, count, floor)?, inclusive: find.forward })
            }
        }
    }

    fn find_for(&mut self, motion: Motion, typed: Option<Character>) -> Option<Find> {
        let reversed = motion == Motion::Refind { reversed: true };
        let Some(character) = typed else {
            return self.last_find.map(|last| Find { forward: last.forward != reversed, ..last });
        };
        self.last_find = Some(match motion {
            Motion::Find { forward, onto } => Find { forward, onto, character },
            // With nothing to repeat, libtecla asks for a character.
            _ => Find { forward: reversed, onto: false, character },
        });
        self.last_find
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn motions_lead_where_they_should() {
        let (forward, back) =
            (Motion::Find { forward: true, onto: true }, Motion::Find { forward: false, onto: false });
        let cases = [
            (Motion::WordEnd, 1, None, Some(7)),
            (Motion::Column, 3, None, Some(2)),
            (Motion::Bracket, 1, None, Some(11)),
            (Motion::Refind { reversed: false }, 1, None, None),
            (forward, 2, Some("o"), Some(13)),
            (Motion::Refind { reversed: true }, 1, None, Some(0)),
            (back, 1, Some("n"), Some(2)),
            (forward, 1, Some("z"), None),
        ];
        let (buffer, mut navigator) = (Buffer::showing("one (t|wo, x) o"), Navigator::default());
        for (motion, count, typed, at) in cases {
            let typed = typed.map(|typed| Character::new(typed.as_bytes()));
            assert_eq!(navigator.target(&buffer, 0, motion, count, typed).map(|target| target.at), at, "{motion:?}");
        }
    }

    #[test]
    fn rows_are_crossed_in_the_same_column() {
        let buffer = Buffer::showing("日本\nab|c\nx");
        assert_eq!([true, false].map(|up| adjacent_row(&buffer, up)), [Some(3), Some(12)]);
        assert_eq!(adjacent_row(&Buffer::showing("a|b"), true), None);
    }
}

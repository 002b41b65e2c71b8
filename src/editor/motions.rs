//! Places in the line that the cursor can be sent to. Each is written once, for every operator.

use super::{Buffer, Editor, words};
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
pub struct Find {
    forward: bool,
    onto: bool,
    character: Character,
}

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
    (cursor..text.len()).find(|&at| b")]}".contains(&text[at]))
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

impl Editor {
    /// Where a motion leads. `None` if it finds nothing, which rings the bell.
    pub(super) fn target(&mut self, motion: Motion, count: usize, character: Option<Character>) -> Option<Target> {
        let line = &self.buffer;
        let cursor = line.cursor();
        let exclusive = |at| Some(Target { at, inclusive: false });
        let target = match motion {
            Motion::Left => exclusive(words::left(line, cursor, count)),
            Motion::Right => exclusive(words::right(line, cursor, count)),
            Motion::Start => exclusive(0),
            Motion::End | Motion::WholeLine => exclusive(line.text().len()),
            Motion::WordEnd => {
                Some(Target { at: line.before(words::past_words(line, line.after(cursor), count)), inclusive: true })
            }
            Motion::NextWord => exclusive(words::next_word(line, cursor, count)),
            Motion::PreviousWord => exclusive(words::previous_word(line, cursor, count)),
            Motion::Column => exclusive(words::right(line, 0, count.saturating_sub(1))),
            Motion::Bracket => bracket(line).map(|at| Target { at, inclusive: true }),
            Motion::Find { .. } | Motion::Refind { .. } => {
                let reversed = motion == Motion::Refind { reversed: true };
                let (forward, onto) =
                    if let Motion::Find { forward, onto } = motion { (forward, onto) } else { (reversed, false) };
                let typed = character.map(|character| Find { forward, onto, character });
                let find = typed.or(self.last_find.map(|find| Find { forward: find.forward != reversed, ..find }));
                self.last_find = typed.or(self.last_find);
                find.and_then(|find| {
                    Some(Target { at: find.search(line, count, self.vi.insert_start())?, inclusive: find.forward })
                })
            }
        };
        self.bell |= target.is_none();
        target
    }
}

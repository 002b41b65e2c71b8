//! Places in the line that the cursor can be sent to. Each is written once, for every operator.

use super::{Editor, Line};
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

const BRACKETS: [(u8, u8); 3] = [(b'(', b')'), (b'[', b']'), (b'{', b'}')];

/// Takes `count` steps, or as many as lead anywhere.
fn repeat(mut at: usize, count: usize, step: impl Fn(usize) -> usize) -> usize {
    for _ in 0..count {
        match step(at) {
            next if next == at => break,
            next => at = next,
        }
    }
    at
}

impl Line {
    fn is_word(&self, at: usize) -> bool {
        self.encoding.is_word(&self.text()[at..])
    }

    pub(super) fn skip_forward(&self, at: usize, over_word: bool) -> usize {
        repeat(at, usize::MAX, |at| if self.is_word(at) == over_word { self.after(at) } else { at })
    }

    pub(super) fn skip_back(&self, at: usize, over_word: bool) -> usize {
        repeat(at, usize::MAX, |at| {
            Some(self.before(at)).filter(|&before| self.is_word(before) == over_word).unwrap_or(at)
        })
    }

    pub(super) fn right(&self, at: usize, count: usize) -> usize {
        repeat(at, count, |at| self.after(at))
    }

    /// Just after the end of the `count`th word that ends beyond `at`.
    pub(super) fn past_words(&self, at: usize, count: usize) -> usize {
        repeat(at, count, |at| self.skip_forward(self.skip_forward(at, false), true))
    }

    pub(super) fn previous_word(&self, at: usize, count: usize) -> usize {
        repeat(at, count, |at| self.skip_back(self.skip_back(at, false), true))
    }

    /// The partner of the bracket at `at`.
    pub(super) fn partner(&self, at: usize) -> Option<usize> {
        let text = self.text();
        let &(open, close) =
            BRACKETS.iter().find(|&&(open, close)| text.get(at).is_some_and(|&byte| byte == open || byte == close))?;
        let mut depth = 0i64;
        let balances = |&index: &usize| {
            depth += i64::from(text[index] == open) - i64::from(text[index] == close);
            depth == 0
        };
        if text[at] == open { (at..text.len()).find(balances) } else { (0..=at).rfind(balances) }
    }

    fn bracket(&self) -> Option<usize> {
        let text = self.text();
        if b"()[]{}".contains(text.get(self.cursor())?) {
            return self.partner(self.cursor());
        }
        (self.cursor()..text.len()).find(|&at| b")]}".contains(&text[at]))
    }

    fn find(&self, find: Find, count: usize, floor: usize) -> Option<usize> {
        let mut at = self.cursor();
        for _ in 0..count {
            loop {
                at = match find.forward {
                    true => Some(self.after(at)).filter(|&next| next < self.text().len())?,
                    false => (at > floor).then(|| self.before(at))?,
                };
                if self.text()[at..].starts_with(find.character.bytes()) {
                    break;
                }
            }
        }
        Some(match (find.onto, find.forward) {
            (true, _) => at,
            (false, true) => self.before(at),
            (false, false) => self.after(at),
        })
    }
}

impl Editor {
    /// Where a motion leads. `None` if it finds nothing, which rings the bell.
    pub(super) fn target(&mut self, motion: Motion, count: usize, character: Option<Character>) -> Option<Target> {
        let line = &self.line;
        let cursor = line.cursor();
        let exclusive = |at| Some(Target { at, inclusive: false });
        let target = match motion {
            Motion::Left => exclusive(repeat(cursor, count, |at| line.before(at))),
            Motion::Right => exclusive(line.right(cursor, count)),
            Motion::Start => exclusive(0),
            Motion::End | Motion::WholeLine => exclusive(line.text().len()),
            Motion::WordEnd => {
                Some(Target { at: line.before(line.past_words(line.after(cursor), count)), inclusive: true })
            }
            Motion::NextWord => {
                exclusive(repeat(cursor, count, |at| line.skip_forward(line.skip_forward(at, true), false)))
            }
            Motion::PreviousWord => exclusive(line.previous_word(cursor, count)),
            Motion::Column => exclusive(line.right(0, count.saturating_sub(1))),
            Motion::Bracket => line.bracket().map(|at| Target { at, inclusive: true }),
            Motion::Find { .. } | Motion::Refind { .. } => {
                let reversed = motion == Motion::Refind { reversed: true };
                let (forward, onto) =
                    if let Motion::Find { forward, onto } = motion { (forward, onto) } else { (reversed, false) };
                let typed = character.map(|character| Find { forward, onto, character });
                let find = typed.or(self.last_find.map(|find| Find { forward: find.forward != reversed, ..find }));
                self.last_find = typed.or(self.last_find);
                find.and_then(|find| {
                    Some(Target { at: line.find(find, count, self.vi.insert_start)?, inclusive: find.forward })
                })
            }
        };
        self.bell |= target.is_none();
        target
    }
}

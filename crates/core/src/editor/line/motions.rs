//! Where each motion leads. A motion is written once, for every operator.
//!
//! `Motions` also keeps what motions remember: the last search for a character, and vi's named marks. Where vim's
//! motions go otherwise, `vim.rs` is asked first.

use super::{Target, objects, paragraphs, words};
use crate::display::Size;
use crate::editor::action::{Edge, Motion};
use crate::editor::{Buffer, rows};
use crate::keys::Character;

/// A search for a character in the row.
#[derive(Clone, Copy, Debug)]
struct Find {
    forward: bool,
    /// The search ends on the character, and not just short of it.
    onto: bool,
    character: Character,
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
    /// Each place of the character from the cursor on, and no further back than `floor`.
    fn places(self, buffer: &Buffer, floor: usize) -> impl Iterator<Item = usize> {
        let row = rows::current(buffer);
        let next = move |&at: &usize| {
            if self.forward {
                let after = buffer.after(at);
                (after < row.end).then_some(after)
            } else {
                (at > floor.max(row.start)).then(|| buffer.before(at))
            }
        };
        std::iter::successors(next(&buffer.cursor()), next)
            .filter(move |&at| buffer.text()[at..].starts_with(self.character.bytes()))
    }

    /// Where the search ends after `count` matches.
    fn search(self, buffer: &Buffer, count: usize, floor: usize) -> Option<usize> {
        let at = if count == 0 { buffer.cursor() } else { self.places(buffer, floor).nth(count - 1)? };
        Some(match (self.onto, self.forward) {
            (true, _) => at,
            (false, true) => buffer.before(at),
            (false, false) => buffer.after(at),
        })
    }
}

/// Works out where motions lead, and remembers the last search for a character.
#[derive(Default)]
pub struct Motions {
    last_find: Option<Find>,
    marks: Vec<(Character, usize)>,
    screen: Size,
}

impl Motions {
    pub fn has_searched(&self) -> bool {
        self.last_find.is_some()
    }

    /// Whether the last search was one that goes onto its character, and does not stop short of it.
    pub fn lands_on_character(&self) -> bool {
        self.last_find.is_some_and(|find| find.onto)
    }

    pub fn screen(&self) -> Size {
        self.screen
    }

    pub fn set_screen(&mut self, screen: Size) {
        self.screen = screen;
    }

    pub fn set_mark(&mut self, name: Character, at: usize) {
        self.marks.retain(|&(known, _)| known != name);
        self.marks.push((name, at));
    }

    pub fn forget_marks(&mut self) {
        self.marks.clear();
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
        let exclusive = |at| Some(Target::exclusive(at));
        let inclusive = |at| Some(Target::inclusive(at));
        let covering = |bytes| Some(Target::covering(bytes));
        let linewise = |target| Target { is_linewise: rows::are_several(buffer), ..target };
        match motion {
            Motion::Left => exclusive(words::left(buffer, cursor, count)),
            Motion::Right => exclusive(words::right(buffer, cursor, count)),
            Motion::Start => exclusive(rows::current(buffer).start),
            Motion::End => exclusive(rows::current(buffer).end),
            Motion::EntryStart => exclusive(0),
            Motion::EntryEnd => exclusive(buffer.end()),
            Motion::WholeLine => covering(rows::around(buffer, 0, count.saturating_sub(1))).map(linewise),
            Motion::Rows { up } => {
                rows::start_beyond(buffer, up, count)?;
                covering(if up { rows::around(buffer, count, 0) } else { rows::around(buffer, 0, count) }).map(linewise)
            }
            Motion::NumberedRow { .. } => {
                let row = rows::each(buffer, 0..buffer.end()).take(count.max(1)).last()?;
                Some(Target::of_rows(rows::first_character(buffer, row.start)))
            }
            Motion::Paragraph { forward } => paragraphs::boundary(buffer, forward, count),
            Motion::SameWord { forward } => exclusive(words::same_word(buffer, forward, count)?),
            Motion::Word(words, Edge::Past) => exclusive(words::past_words(buffer, words, cursor, count)),
            Motion::Word(words, Edge::Last) => {
                inclusive(buffer.before(words::past_words(buffer, words, buffer.after(cursor), count)))
            }
            Motion::Word(words, Edge::Next) => exclusive(words::next_word(buffer, words, cursor, count)),
            Motion::Word(words, Edge::Previous) => exclusive(words::previous_word(buffer, words, cursor, count)),
            Motion::Word(_, Edge::PreviousLast) | Motion::Selection { .. } => None,
            Motion::ScreenRow { up: true } => {
                exclusive(words::left(buffer, cursor, count.saturating_mul(self.screen.columns)))
            }
            Motion::ScreenRow { up: false } => {
                exclusive(words::right(buffer, cursor, count.saturating_mul(self.screen.columns)))
            }
            Motion::Rubout => exclusive(words::rubouts(buffer, cursor, count)),
            Motion::FirstNonBlank => exclusive(rows::first_non_blank(buffer, cursor)),
            Motion::Partner => {
                let bracket = words::next_bracket(buffer, cursor..buffer.end())?;
                let is_opening = b"([{".contains(&buffer.text()[bracket]);
                match words::partner(buffer, bracket) {
                    Some(partner) => inclusive(partner),
                    None if is_opening => exclusive(bracket),
                    None => None,
                }
            }
            Motion::Seek { forward } => {
                let find = Find { forward, onto: true, character: character? };
                exclusive(find.places(buffer, 0).take(count).last()?)
            }
            Motion::NamedMark => {
                let &(_, at) = self.marks.iter().find(|&&(name, _)| Some(name) == character)?;
                exclusive(buffer.encoding().floor(buffer.text(), at))
            }
            Motion::Blanks => covering(words::blanks_around(buffer, cursor)),
            Motion::Object { around } => objects::find(buffer, character?.bytes(), around, count),
            Motion::Column => {
                let row = rows::current(buffer);
                exclusive(words::right(buffer, row.start, count.saturating_sub(1)).min(row.end))
            }
            Motion::Bracket => inclusive(bracket(buffer)?),
            Motion::Find { .. } | Motion::Refind { .. } => {
                let find = self.find_for(motion, character)?;
                Some(Target { inclusive: find.forward, ..Target::exclusive(find.search(buffer, count, floor)?) })
            }
        }
    }

    /// How many times a search for a character can succeed, up to `count`.
    pub fn finds_within(&mut self, buffer: &Buffer, motion: Motion, count: usize, typed: Option<Character>) -> usize {
        self.find_for(motion, typed).map_or(0, |find| find.places(buffer, 0).take(count).count())
    }

    /// Whether repeating a search that stops short would find the character that the cursor is next to already.
    pub fn is_stuck(&mut self, buffer: &Buffer, motion: Motion) -> bool {
        self.find_for(motion, None).is_some_and(|find| find.search(buffer, 1, 0) == Some(buffer.cursor()))
    }

    /// The search that `motion` asks for. With a `typed` character it is a new one, and is remembered.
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
    use crate::editor::action::Words;

    #[test]
    fn motions_lead_where_they_should() {
        let (forward, back) =
            (Motion::Find { forward: true, onto: true }, Motion::Find { forward: false, onto: false });
        let cases = [
            (Motion::Word(Words::Tecla, Edge::Last), 1, None, Some(7)),
            (Motion::Column, 3, None, Some(2)),
            (Motion::Bracket, 1, None, Some(11)),
            (Motion::Refind { reversed: false }, 1, None, None),
            (forward, 2, Some("o"), Some(13)),
            (Motion::Refind { reversed: true }, 1, None, Some(0)),
            (back, 1, Some("n"), Some(2)),
            (forward, 1, Some("z"), None),
        ];
        let (buffer, mut motions) = (Buffer::showing("one (t|wo, x) o"), Motions::default());
        for (motion, count, typed, at) in cases {
            let typed = typed.map(|typed| Character::new(typed.as_bytes()));
            assert_eq!(motions.target(&buffer, 0, motion, count, typed).map(|target| target.at), at, "{motion:?}");
        }
    }
}

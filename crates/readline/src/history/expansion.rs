//! Finding the references in a line, and putting their text in their place.

use super::modifiers::{self, Fault, Modified, append};
use super::{Events, Memory, Scanner, Syntax, event, selection};
use std::collections::TryReserveError;
use tecla_core::text::memory;

#[derive(Debug, PartialEq, Eq)]
pub enum Expanded {
    Unchanged,
    Changed(Vec<u8>),
    /// The line is to be shown, and not run.
    OnlyShown(Vec<u8>),
}

/// A message for the user, which names the part of the line that is at fault.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure(pub Vec<u8>);

impl Failure {
    fn of(part: &[u8], reason: &str) -> Self {
        Self([part, b": ", reason.as_bytes()].concat())
    }
}

impl From<TryReserveError> for Failure {
    fn from(_: TryReserveError) -> Self {
        Self(b"not enough memory for the expansion".into())
    }
}

/// Says whether the program wants the expansion character at this place in the line left alone.
pub type Veto<'a> = &'a mut dyn FnMut(&[u8], usize) -> bool;

pub struct Expander<'a> {
    events: &'a dyn Events,
    syntax: Syntax<'a>,
    memory: &'a mut Memory,
}

impl<'a> Expander<'a> {
    pub fn new(events: &'a dyn Events, syntax: Syntax<'a>, memory: &'a mut Memory) -> Self {
        Self { events, syntax, memory }
    }

    /// Reads one reference without its words and modifiers, and gives its entry. An open `quote` ends it too.
    pub fn event(&mut self, scanner: &mut Scanner, quote: Option<u8>) -> Option<&'a [u8]> {
        if scanner.peek().is_none() || scanner.peek() != self.syntax.expansion {
            return None;
        }
        event::find(scanner, quote, self.events, &self.syntax, self.memory)
    }

    pub fn expand(&mut self, line: &[u8], is_vetoed: Veto) -> Result<Expanded, Failure> {
        let Some(mark) = self.syntax.expansion else { return Ok(Expanded::Unchanged) };
        let open_quote = if self.syntax.quotes_protect { self.syntax.open_quote } else { None };
        let is_substitution = line.first().is_some_and(|&first| Some(first) == self.syntax.substitution);
        if is_substitution {
            return self.expand_references(&[&[mark, mark, b':', b's'], line].concat(), open_quote, is_vetoed);
        }
        self.expand_references(line, open_quote, is_vetoed)
    }

    fn expand_references(&mut self, line: &[u8], mut quote: Option<u8>, is_vetoed: Veto) -> Result<Expanded, Failure> {
        let mut scanner = Scanner::new(line, 0, self.syntax.scheme);
        let (mut result, mut is_changed, mut is_only_shown) = (Vec::new(), false, false);
        while let Some(byte) = scanner.peek() {
            let start = scanner.at();
            let is_protected = quote == Some(b'\'') && self.syntax.quotes_protect;
            if !is_protected && self.starts_reference(&scanner, quote) && !is_vetoed(line, start) {
                let modified = self.reference(&mut scanner, quote, &result)?;
                append(&mut result, &modified.text)?;
                is_changed = true;
                is_only_shown |= modified.is_only_shown;
                continue;
            }
            if self.starts_comment(line, start, quote) {
                append(&mut result, scanner.rest())?;
                break;
            }
            scanner.take();
            match byte {
                b'\\' if !is_protected => _ = scanner.take(),
                b'"' | b'\'' if quote == Some(byte) => quote = None,
                b'"' | b'\'' if quote.is_none() => quote = Some(byte),
                _ => {}
            }
            append(&mut result, scanner.since(start))?;
        }
        Ok(match (is_changed, is_only_shown) {
            (false, _) => Expanded::Unchanged,
            (true, false) => Expanded::Changed(result),
            (true, true) => Expanded::OnlyShown(result),
        })
    }

    fn starts_reference(&self, scanner: &Scanner, quote: Option<u8>) -> bool {
        let Some(next) = scanner.peek_second() else { return false };
        let ends_quotation = next == b'"' && quote == Some(b'"');
        scanner.peek() == self.syntax.expansion && !self.syntax.never_expanded.contains(&next) && !ends_quotation
    }

    fn starts_comment(&self, line: &[u8], at: usize, quote: Option<u8>) -> bool {
        let starts_word = at == 0 || self.syntax.word_delimiters.contains(&line[at - 1]);
        let is_quoted = quote.is_some() && self.syntax.quotes_protect;
        Some(line[at]) == self.syntax.comment && starts_word && !is_quoted
    }

    /// Reads a whole reference, and gives its text. `so_far` is the expanded line before it.
    fn reference(&mut self, scanner: &mut Scanner, quote: Option<u8>, so_far: &[u8]) -> Result<Modified, Failure> {
        let start = scanner.at();
        let entry = match scanner.peek_second() {
            Some(b'#') => {
                scanner.take();
                scanner.take();
                Some(so_far)
            }
            // With only a choice of words, the entry is the newest.
            Some(b':' | b'$' | b'*' | b'%' | b'^') => {
                scanner.take();
                self.events.back(1)
            }
            _ => self.event(scanner, quote),
        };
        let entry = entry.ok_or_else(|| Failure::of(scanner.since(start), "event not found"))?;

        let start = scanner.at();
        // Picking words makes a copy of the entry, and a list of their places. `!#` can double the entry each time.
        memory::check_room(entry.len().saturating_mul(40))?;
        let words = selection::select(scanner, entry, &self.syntax, self.memory);
        let words = words.ok_or_else(|| Failure::of(scanner.since(start), "bad word specifier"))?;

        let start = scanner.at();
        modifiers::apply(scanner, words, &self.syntax, self.memory).map_err(|fault| match fault {
            Fault::Unknown(at) => Failure::of(scanner.since(at), "unrecognized history modifier"),
            Fault::NothingReplaced => Failure::of(scanner.since(start), "substitution failed"),
            Fault::NoEarlierSubstitution => Failure::of(scanner.since(start), "no previous substitution"),
            Fault::NoMemory => Failure::of(scanner.since(start), "not enough memory"),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Events for [&str; 2] {
        fn numbered(&self, number: usize) -> Option<&[u8]> {
            Some(self.get(number.checked_sub(1)?)?.as_bytes())
        }

        fn back(&self, distance: usize) -> Option<&[u8]> {
            self.numbered(3usize.checked_sub(distance)?)
        }

        fn search(&self) -> Box<dyn Iterator<Item = &[u8]> + '_> {
            Box::new(self.iter().rev().map(|entry| entry.as_bytes()))
        }
    }

    #[test]
    fn each_part_of_a_reference_counts() {
        let cases = [
            ("x !! y", "x cp a.c lib/b.c y"),
            ("!1:1 !l:0", "-l ls"),
            ("!?lib?% !$:t:r", "lib/b.c b"),
            ("!*:gs/.c/&&/", "a.c.c lib/b.c.c"),
            ("^a^z", "cp z.c lib/b.c"),
            ("a !#:q", "a 'a '"),
            (r"\!! a! !=", "unchanged"),
            ("!3", "!3: event not found"),
            ("!!:4", ":4: bad word specifier"),
            ("!!:z", "z: unrecognized history modifier"),
        ];
        let mut memory = Memory::default();
        let mut expander = Expander::new(&["ls -l", "cp a.c lib/b.c"], Syntax::USUAL, &mut memory);
        for (line, result) in cases {
            let text = match expander.expand(line.as_bytes(), &mut |_, _| false) {
                Ok(Expanded::Unchanged) => b"unchanged".into(),
                Ok(Expanded::Changed(text) | Expanded::OnlyShown(text)) | Err(Failure(text)) => text,
            };
            assert_eq!(text, result.as_bytes(), "{line}");
        }
    }
}

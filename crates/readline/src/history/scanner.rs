//! Reading a line a character at a time. In some encodings a later byte of a character looks like punctuation, so a
//! character is only ever known by its first byte.

use tecla_core::text::Scheme;

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    scheme: Scheme,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a [u8], at: usize, scheme: Scheme) -> Self {
        Self { text, at: at.min(text.len()), scheme }
    }

    pub fn at(&self) -> usize {
        self.at
    }

    /// The text from `start` up to the present place.
    pub fn since(&self, start: usize) -> &'a [u8] {
        &self.text[start..self.at]
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    pub fn peek(&self) -> Option<u8> {
        self.rest().first().copied()
    }

    /// The first byte of the character after the next.
    pub fn peek_second(&self) -> Option<u8> {
        let mut ahead = *self;
        ahead.take_character();
        ahead.peek()
    }

    /// Takes the next character, which at the end is empty.
    pub fn take_character(&mut self) -> &'a [u8] {
        let start = self.at;
        if start < self.text.len() {
            self.at += self.scheme.step(self.rest());
        }
        self.since(start)
    }

    /// Takes the next character, and gives its first byte.
    pub fn take(&mut self) -> Option<u8> {
        self.take_character().first().copied()
    }

    /// Takes `wanted` if it comes next, and says whether it did.
    pub fn skip(&mut self, wanted: &[u8]) -> bool {
        let is_next = self.rest().starts_with(wanted);
        if is_next {
            self.at += wanted.len();
        }
        is_next
    }

    pub fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let start = self.at;
        while self.peek().is_some_and(&wanted) {
            self.take();
        }
        self.since(start)
    }

    /// Takes the digits that come next, if any do. A number that is too large becomes the largest.
    pub fn take_number(&mut self) -> Option<usize> {
        let digits = self.take_while(|byte| byte.is_ascii_digit());
        let add = |value: usize, digit: &u8| value.saturating_mul(10).saturating_add(usize::from(digit - b'0'));
        if digits.is_empty() { None } else { Some(digits.iter().fold(0, add)) }
    }
}

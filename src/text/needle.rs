//! Text to look for inside a line.

use super::{Encoding, Scheme};
use memchr::memmem;

pub struct Needle {
    bytes: Vec<u8>,
    scheme: Scheme,
}

impl Needle {
    pub fn new(bytes: &[u8], encoding: &Encoding) -> Self {
        Self { bytes: bytes.to_vec(), scheme: encoding.scheme() }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Where it first is in `line`, as whole characters.
    pub fn find(&self, line: &[u8]) -> Option<usize> {
        let mut from = 0;
        loop {
            let at = from + memmem::find(line.get(from..)?, &self.bytes)?;
            if self.scheme.starts_at(line, at) {
                return Some(at);
            }
            from = at + 1;
        }
    }
}

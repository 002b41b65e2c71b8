//! What stands in for loan.rs where the C library is not glibc: no stream is lent any rows.

use super::stdio::Stream;

pub struct Loan<T>(T);

impl<T: AsRef<[u8]>> Loan<T> {
    pub fn new(rows: T, _stream: Option<Stream>) -> Self {
        Self(rows)
    }

    pub fn end(self, _at_hand: Option<Stream>) -> (T, usize) {
        (self.0, 0)
    }
}

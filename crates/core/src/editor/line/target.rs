//! Where a motion has led, and the text that an operator then takes.

use std::ops::Range;

#[derive(Clone, Copy)]
pub struct Target {
    /// Where an operator starts, if not at the cursor.
    pub from: Option<usize>,
    pub at: usize,
    /// An operator also takes the character at the right-hand end of the text.
    pub inclusive: bool,
    /// An operator takes whole rows.
    pub is_linewise: bool,
}

impl Target {
    pub fn exclusive(at: usize) -> Self {
        Self { from: None, at, inclusive: false, is_linewise: false }
    }

    pub fn inclusive(at: usize) -> Self {
        Self { inclusive: true, ..Self::exclusive(at) }
    }

    pub fn of_rows(at: usize) -> Self {
        Self { is_linewise: true, ..Self::exclusive(at) }
    }

    pub fn covering(bytes: Range<usize>) -> Self {
        Self { from: Some(bytes.start), ..Self::exclusive(bytes.end) }
    }
}

/// The text that an operator acts on.
pub struct Extent {
    pub bytes: Range<usize>,
    /// The rows that `bytes` touch are meant whole.
    pub is_linewise: bool,
}

impl Extent {
    pub fn of_characters(bytes: Range<usize>) -> Self {
        Self { bytes, is_linewise: false }
    }

    pub fn of_rows(bytes: Range<usize>) -> Self {
        Self { bytes, is_linewise: true }
    }
}

//! What a drawing of the editor depends on. While it stays the same, the editor would be drawn the same.

use super::Buffer;
use super::pending::Pending;
use crate::keys::Unfinished;
use std::mem::Discriminant;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Appearance {
    text_revision: u64,
    cursor: usize,
    is_hidden: bool,
    /// Whether a search, a menu, a page of help or a refusal is open.
    pending: Discriminant<Pending>,
    /// Any key or command may have changed the mode, the selection or what is open.
    steps: u64,
    /// Part of a key or of a paste may be shown.
    unfinished: Unfinished,
}

impl Appearance {
    pub(super) fn new(buffer: &Buffer, pending: &Pending, steps: u64, unfinished: Unfinished) -> Self {
        Self {
            text_revision: buffer.revision(),
            cursor: buffer.cursor(),
            is_hidden: buffer.is_secret(),
            pending: std::mem::discriminant(pending),
            steps,
            unfinished,
        }
    }
}

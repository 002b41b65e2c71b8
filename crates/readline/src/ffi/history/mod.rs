//! The functions and variables of `history.h`.

mod expansion;
mod files;
pub(super) mod list;
pub(super) mod storage;
mod types;
mod variables;

//! The functions and variables of `history.h`.

mod expansion;
mod files;
mod list;
mod storage;
mod types;
mod variables;

//! The functions and variables of `readline.h` that read and edit a line.
//!
//! There is one editor, the core's, and `access` lends it. The program sees a copy of the line, which `access` compares with the
//! editor's before each use and brings up to date afterwards. `reading` and `callback` are the two ways to read a line, and
//! both run the loop in `keys`.
//!
//! The program's code may jump out of a read or throw. So it never runs while the editor is borrowed, the functions that can
//! reach it are `C-unwind`, and what they do outside `with_session` cannot panic.

#![allow(non_upper_case_globals, non_camel_case_types, reason = "these are C's names")]

pub(super) mod access;
mod callback;
pub(super) mod commands;
mod dispatch;
pub(super) mod display;
pub(super) mod input;
mod keys;
pub(super) mod line;
pub(super) mod program;
mod prompt;
mod reading;
mod recall;
pub(super) mod settings;
mod signals;
pub(super) mod size;
mod snapshot;
mod stuffed;
pub(super) mod terminal;
mod timeout;
pub(super) mod types;
pub(super) mod undo;
mod undocumented;
pub(super) mod variables;

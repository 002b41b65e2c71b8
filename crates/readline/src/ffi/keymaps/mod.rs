//! The keymaps that programs see, and the names of key functions.
//!
//! A keymap is a C array that programs read and write, and `tables` has those. The editor has keymaps of its own, and never looks
//! at these. So `mirror` compares the two, and gives each what the other has changed.

#![allow(non_upper_case_globals, non_camel_case_types, clippy::upper_case_acronyms, reason = "these are C's names")]

mod binding;
pub(super) mod catalogue;
mod defaults;
mod listing;
pub(super) mod mirror;
pub(super) mod names;
pub(super) mod tables;

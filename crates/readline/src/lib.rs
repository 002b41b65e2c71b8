//! The C interface of GNU readline and of its history library.
//!
//! `ffi` has the exported functions and variables, and what lives in C's memory because programs change and free it: the
//! line, the keymaps and the list of entries. It translates between those and the core's editor. The other modules have
//! the rules that are readline's alone, in safe code.

#[forbid(unsafe_code)]
mod completion;
#[forbid(unsafe_code)]
mod conventions;
#[allow(unsafe_code)]
mod ffi;
#[forbid(unsafe_code)]
mod history;
#[forbid(unsafe_code)]
mod notation;
#[forbid(unsafe_code)]
mod tilde;

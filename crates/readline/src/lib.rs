//! The C interface of GNU's history library.
//!
//! `history` has the rules, in safe code: words, `!` expansion and the format of the files. `ffi` has the exported
//! functions and variables, and the list of entries, which lives in C's memory because programs change and free it.

#[allow(unsafe_code)]
mod ffi;
#[forbid(unsafe_code)]
mod history;

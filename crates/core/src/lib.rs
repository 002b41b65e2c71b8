//! The line editor, for the front ends in this workspace. Its interface is no promise to anyone else.
//!
//! A front end makes a `driver::Session`, puts it in an `edge::LineEditor`, and calls `edge::read` with an `edge::Host` that
//! runs its callbacks. Nothing here knows a C interface's names, numbers or layouts.

#[forbid(unsafe_code)]
pub mod complete;
#[forbid(unsafe_code)]
pub mod config;
#[forbid(unsafe_code)]
pub mod display;
#[forbid(unsafe_code)]
pub mod driver;
#[forbid(unsafe_code)]
pub mod edge;
#[forbid(unsafe_code)]
pub mod editor;
#[forbid(unsafe_code)]
pub mod error;
#[forbid(unsafe_code)]
pub mod features;
#[forbid(unsafe_code)]
pub mod history;
#[forbid(unsafe_code)]
pub mod keys;
#[forbid(unsafe_code)]
pub mod limits;
#[allow(unsafe_code)]
pub mod sys;
#[forbid(unsafe_code)]
pub mod text;

//! The exported functions and variables.
//!
//! As in GNU's library, all state is global, and the program must not call from two threads at once. Every `unsafe`
//! block here relies on that.

mod boundary;
mod history;

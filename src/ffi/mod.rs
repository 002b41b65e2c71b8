//! Every exported function, a file for each family. These convert and delegate, nothing more.
//! Their comments become those of libtecla.h and the manual.
//!
//! All of them trust C for the same things. A pointer that is not NULL is valid for its type, and strings end in NUL. An
//! object is used by one thread at a time, apart from what `threads` allows.
#![allow(non_snake_case)]

mod boundary;
mod completion;
mod config;
mod consoles;
mod edge;
mod events;
mod expansion;
mod extensions;
mod file_completion;
mod handle;
mod history;
mod host;
mod line;
mod listing;
mod match_view;
mod path_cache;
mod server;
mod shortcut;
mod signals;
mod terminal;
mod threads;
mod wrappers;

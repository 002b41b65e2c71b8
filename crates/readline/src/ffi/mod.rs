//! The exported functions and variables.
//!
//! As in GNU's library, all state is global, and the program must not call from two threads at once. Every `unsafe`
//! block here relies on that.

/// The value of an exported variable. The program may have assigned to it at any time, so nothing keeps a copy.
macro_rules! get {
    ($variable:path) => {{
        #[allow(unused_unsafe, reason = "the caller may be in a block of its own")]
        // SAFETY: no other thread is using the library's variables, and no reference is made.
        let value = unsafe { $variable };
        value
    }};
}

/// Assigns to an exported variable.
macro_rules! set {
    ($variable:path, $value:expr) => {{
        let value = $value;
        #[allow(unused_unsafe, reason = "the caller may be in a block of its own")]
        // SAFETY: no other thread is using the library's variables, and no reference is made.
        unsafe {
            $variable = value
        };
    }};
}

mod boundary;
mod characters;
mod completion;
mod editor;
mod history;
mod keymaps;
mod memory;
mod tilde;

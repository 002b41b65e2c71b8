//! Settings, and the teclarc and inputrc files that choose them.

pub mod files;
pub mod inputrc;
pub mod inputrc_state;
pub mod settings;
pub mod teclarc;

//! Bringing back earlier lines, or parts of them.

pub mod arguments;
pub mod recall;
pub mod roam;
pub mod search;

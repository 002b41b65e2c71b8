//! Settings, and the teclarc and inputrc files that choose them.
//!
//! `teclarc` and `inputrc` know only syntax. What their lines ask for becomes a plain `Directive`, which is applied to
//! something `Configurable`. `files` decides what is read, and in which order: first the preset is chosen, then each
//! teclarc is applied, and last the inputrc. A bad line is skipped and logged, and never stops the rest.

mod directive;
mod files;
pub mod inputrc;
mod inputrc_state;
mod log;
mod modes;
mod settings;
mod table;
pub mod teclarc;
mod value;

pub use directive::{Configurable, Directive, Target};
pub use files::{Config, USER_FILE};
pub use inputrc_state::InputrcState;
pub use log::Log;
pub use modes::{Mode, Preset};
pub use settings::Settings;
pub use table::{Definition, INAPPLICABLE, SETTING_HELP, SETTINGS, Setting};
pub use value::Kind;

//! The edit mode, and the switches that teclarc can set.

use crate::error::{Error, Result};
use crate::text::{quoted, suggestion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Emacs,
    Vi,
    /// The terminal driver does the editing.
    None,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub quiet: bool,
    pub bracketed_paste: bool,
    pub suggestions: bool,
    pub completion_menu: bool,
    pub persistent_history: bool,
    pub match_brackets: bool,
}

pub struct Switch {
    pub name: &'static str,
    pub help: &'static str,
    field: fn(&mut Settings) -> &mut bool,
}

/// What `set NAME on` accepts.
pub static SWITCHES: [Switch; 5] = [
    Switch {
        name: "bracketed-paste",
        help: "Ask the terminal to mark pasted text, so that tabs and control characters in it are not taken for keys.",
        field: |settings| &mut settings.bracketed_paste,
    },
    Switch {
        name: "suggestions",
        help: "Show, dimmed, the rest of the newest history line that starts with yours. Right or End accepts it, and M-f one word.",
        field: |settings| &mut settings.suggestions,
    },
    Switch {
        name: "completion-menu",
        help: "Show completions under the line. Tab and Shift-Tab walk through them, and ^G cancels.",
        field: |settings| &mut settings.completion_menu,
    },
    Switch {
        name: "persistent-history",
        help: "Keep the history of a program that has no history file of its own, under $XDG_STATE_HOME/tecla.",
        field: |settings| &mut settings.persistent_history,
    },
    Switch {
        name: "match-brackets",
        help: "Mark the partner of the bracket at the cursor.",
        field: |settings| &mut settings.match_brackets,
    },
];

const MODES: [(&str, Mode); 3] = [("emacs", Mode::Emacs), ("vi", Mode::Vi), ("none", Mode::None)];

pub(super) fn unknown<'a>(kind: &str, name: &[u8], names: impl IntoIterator<Item = &'a str>) -> Error {
    Error::invalid(format!("Unknown {kind} \"{}\"{}", quoted(name), suggestion(name, names)))
}

impl Mode {
    pub(super) fn named(name: &[u8]) -> Result<Self> {
        let found = MODES.iter().find(|(mode, _)| name.eq_ignore_ascii_case(mode.as_bytes()));
        let wrong = || Error::invalid(format!("The edit mode is emacs, vi or none, not \"{}\"", quoted(name)));
        found.map(|&(_, mode)| mode).ok_or_else(wrong)
    }
}

impl Settings {
    pub(super) fn switch(&mut self, name: &[u8], on: bool) -> Result<()> {
        let found = SWITCHES.iter().find(|switch| name.eq_ignore_ascii_case(switch.name.as_bytes()));
        let switch = found.ok_or_else(|| unknown("setting", name, SWITCHES.iter().map(|switch| switch.name)))?;
        *(switch.field)(self) = on;
        Ok(())
    }
}

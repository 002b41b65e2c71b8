//! What teclarc commands and the program can change: the mode, switches, bindings and actions.

use super::Editor;
use super::actions::{self, ACTIONS};
use crate::error::{Error, Result};
use crate::keys::teclarc::Command;
use crate::keys::{ActionId, Chord, Origin};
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

fn unknown<'a>(kind: &str, name: &[u8], names: impl IntoIterator<Item = &'a str>) -> Error {
    Error::invalid(format!("Unknown {kind} \"{}\"{}", quoted(name), suggestion(name, names)))
}

impl Editor {
    pub fn configure(&mut self, command: Command, origin: Origin) -> Result<()> {
        match command {
            Command::Bind { keys, action } => self.bind(origin, &keys, action.as_deref())?,
            Command::NoBeep => self.settings.quiet = true,
            Command::EditMode(name) => {
                let found = MODES.iter().find(|(mode, _)| name.eq_ignore_ascii_case(mode.as_bytes()));
                let wrong = || Error::invalid(format!("The edit mode is emacs, vi or none, not \"{}\"", quoted(&name)));
                self.set_mode(found.ok_or_else(wrong)?.1);
            }
            Command::Set { name, on } => {
                let found = SWITCHES.iter().find(|switch| name.eq_ignore_ascii_case(switch.name.as_bytes()));
                let switch =
                    found.ok_or_else(|| unknown("setting", &name, SWITCHES.iter().map(|switch| switch.name)))?;
                *(switch.field)(&mut self.settings) = on;
            }
        }
        Ok(())
    }

    pub(super) fn set_mode(&mut self, mode: Mode) {
        if mode != self.mode {
            self.mode = mode;
            self.vi.set_enabled(mode == Mode::Vi);
            self.install_bindings();
            self.keymap.favour_mode();
        }
    }

    fn action_named(&self, name: &[u8]) -> Option<ActionId> {
        self.custom.iter().find(|(_, custom)| custom == name).map(|&(id, _)| id).or_else(|| actions::find(name))
    }

    /// Binds keys in teclarc notation to an action, or with no action unbinds them.
    pub fn bind(&mut self, origin: Origin, keys: &[u8], action: Option<&[u8]>) -> Result<()> {
        let chord = Chord::parse(keys, self.encoding())?;
        let Some(name) = action else {
            self.keymap.unbind(origin, &chord);
            return Ok(());
        };
        let custom_names = self.custom.iter().filter_map(|(_, name)| str::from_utf8(name).ok());
        let id = self
            .action_named(name)
            .ok_or_else(|| unknown("action", name, ACTIONS.iter().map(|named| named.name).chain(custom_names)))?;
        self.keymap.bind(origin, &chord, id)
    }

    /// Makes `name` an action of the program's, even if it is the name of a built-in one.
    pub fn define_action(&mut self, name: &[u8]) -> ActionId {
        if let Some(&(id, _)) = self.custom.iter().find(|(_, custom)| custom == name) {
            return id;
        }
        let replaced = ACTIONS.iter().position(|named| named.name.as_bytes() == name);
        let id = ActionId(replaced.unwrap_or(ACTIONS.len() + self.custom.len()));
        self.custom.push((id, name.to_vec()));
        id
    }
}

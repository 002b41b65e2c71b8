//! What one line of a teclarc or an inputrc asks for.

use super::{Mode, Preset, Settings};
use crate::error::Result;
use crate::keys::{KeymapName, Origin};
use crate::text::Encoding;

/// What an inputrc binds a key to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Target {
    Function(Vec<u8>),
    Macro(Vec<u8>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Directive {
    /// `keys` are in teclarc notation. No action unbinds them.
    Bind {
        keys: Vec<u8>,
        action: Option<Vec<u8>>,
    },
    /// `keys` are the bytes themselves.
    BindInKeymap {
        keymap: KeymapName,
        keys: Vec<u8>,
        target: Target,
        /// The place in `Log::files` of the file that has the line, if a file has it.
        file: Option<usize>,
    },
    /// For a keymap that a readline program has made, and has given this name.
    BindInProgramsKeymap {
        keymap: Vec<u8>,
        keys: Vec<u8>,
        target: Target,
    },
    EditMode(Mode),
    /// Choosing a preset also undoes all that an inputrc has done.
    Preset(Preset),
    Set {
        name: Vec<u8>,
        value: Vec<u8>,
    },
}

/// What directives are applied to. An inputrc's conditions ask about its state between one directive and the next.
pub trait Configurable {
    fn apply(&mut self, directive: Directive, origin: Origin) -> Result<()>;
    /// Undoes the preset, every `set` line and the user's bindings, and goes to `mode` with the program's bindings intact.
    fn start_afresh(&mut self, mode: Mode);
    fn settings(&self) -> &Settings;
    fn mode(&self) -> Mode;
    fn encoding(&self) -> &Encoding;

    /// Whether the program has a keymap of this name.
    fn has_keymap(&self, _name: &[u8]) -> bool {
        false
    }
}

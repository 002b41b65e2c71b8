//! Which action the bytes from the terminal ask for: the keymap, its decoder, and the names of actions.

use super::Mode;
use super::actions::{self, ACTIONS, Action};
use super::default_keys::{self, TerminalKey};
use crate::error::Result;
use crate::keys::{ActionId, Chord, Decoder, Expecting, Key, Keymap, NamedKey, Origin};
use crate::text::Encoding;

pub struct Bindings {
    mode: Mode,
    keymap: Keymap,
    decoder: Decoder,
    /// The actions that the program has defined or replaced.
    custom: Vec<(ActionId, Vec<u8>)>,
    terminal_keys: Vec<(u8, TerminalKey)>,
}

impl Default for Bindings {
    fn default() -> Self {
        let mut bindings = Self {
            mode: Mode::Emacs,
            keymap: Keymap::default(),
            decoder: Decoder::default(),
            custom: Vec::new(),
            terminal_keys: Vec::new(),
        };
        bindings.install_defaults();
        bindings
    }
}

impl Bindings {
    fn install_defaults(&mut self) {
        self.keymap.replace(Origin::Mode, default_keys::of_mode(self.mode));
        self.keymap.replace(Origin::Extra, default_keys::extras(self.mode, &self.terminal_keys));
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub(super) fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        self.install_defaults();
        self.keymap.favour_mode();
    }

    /// Binds the keys that stty has set.
    pub fn set_terminal_keys(&mut self, keys: impl Iterator<Item = (u8, TerminalKey)> + Clone) {
        if !keys.clone().eq(self.terminal_keys.iter().copied()) {
            self.terminal_keys = keys.collect();
            self.install_defaults();
        }
    }

    /// Takes the terminal's own spellings of the named keys.
    pub fn describe_keys(&mut self, described: Vec<(NamedKey, Vec<u8>)>) {
        self.keymap.describe_keys(described);
        self.install_defaults();
    }

    fn custom_named(&self, name: &[u8]) -> Option<ActionId> {
        self.custom.iter().find(|(_, custom)| custom == name).map(|&(id, _)| id)
    }

    /// Binds keys in teclarc notation to an action, or with no action unbinds them.
    pub(super) fn bind(&mut self, origin: Origin, keys: &[u8], name: Option<&[u8]>, encoding: &Encoding) -> Result<()> {
        let chord = Chord::parse(keys, encoding)?;
        let Some(name) = name else {
            self.keymap.unbind(origin, &chord);
            return Ok(());
        };
        let Some(id) = self.custom_named(name).or_else(|| actions::find(name)) else {
            let custom_names = self.custom.iter().filter_map(|(_, name)| str::from_utf8(name).ok());
            let names = ACTIONS.iter().map(|named| named.name).chain(custom_names);
            return Err(super::settings::unknown("action", name, names));
        };
        self.keymap.bind(origin, &chord, id)
    }

    /// Makes `name` an action of the program's, even if it is the name of a built-in one.
    pub fn define_action(&mut self, name: &[u8]) -> ActionId {
        self.custom_named(name).unwrap_or_else(|| {
            let replaced = ACTIONS.iter().position(|named| named.name.as_bytes() == name);
            let id = ActionId(replaced.unwrap_or(ACTIONS.len() + self.custom.len()));
            self.custom.push((id, name.to_vec()));
            id
        })
    }

    pub(super) fn action(&self, id: ActionId) -> Action {
        let is_replaced = self.custom.iter().any(|(custom, _)| *custom == id);
        ACTIONS.get(id.0).filter(|_| !is_replaced).map_or(Action::Custom(id), |named| named.action)
    }

    pub fn push(&mut self, byte: u8) {
        self.decoder.push(byte);
    }

    /// How many bytes can be read at once without passing the end of a line.
    pub fn safe_read(&self) -> usize {
        self.decoder.safe_read()
    }

    /// Whether `byte` would be a key by itself, and is bound to nothing.
    #[inline]
    pub(super) fn is_plain(&self, byte: u8) -> bool {
        self.keymap.is_plain(byte) && self.decoder.is_idle()
    }

    pub(super) fn next_key(&mut self, encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        self.decoder.next(&self.keymap, encoding, expecting)
    }

    pub(super) fn discard_input(&mut self) {
        self.decoder.reset();
    }

    pub(super) fn wipe(&mut self) {
        self.decoder.wipe();
    }
}

//! Which action the bytes from the terminal ask for: the keymap, its decoder, and the names of actions.

use super::default_keys::{self, TerminalKey};
use super::readline_keys;
use crate::config::{Mode, Preset, Target};
use crate::editor::action::{self, ACTIONS, Action, Command, Dialect};
use crate::error::{Error, Result};
use crate::keys::{ActionId, Chord, Decoder, ESC, Expecting, Key, Keymap, KeymapName, NamedKey, Origin};
use crate::text::Encoding;

/// The ids of macros start here, far above those of any action.
const FIRST_MACRO: usize = usize::MAX / 2;

pub struct Bindings {
    mode: Mode,
    preset: Preset,
    /// What the inputrc binds in either mode, in its order.
    inputrc: Vec<(Mode, Chord, ActionId)>,
    macros: Vec<Vec<u8>>,
    keymap: Keymap,
    decoder: Decoder,
    /// The actions that the program has defined or replaced.
    custom: Vec<(ActionId, Vec<u8>)>,
    terminal_keys: Vec<(u8, TerminalKey)>,
    /// The keymap lacks the present defaults. They are built when first needed, and so only once.
    is_stale: bool,
}

impl Default for Bindings {
    fn default() -> Self {
        Self {
            mode: Mode::Emacs,
            preset: Preset::default(),
            inputrc: Vec::new(),
            macros: Vec::new(),
            keymap: Keymap::default(),
            decoder: Decoder::default(),
            custom: Vec::new(),
            terminal_keys: Vec::new(),
            is_stale: true,
        }
    }
}

impl Bindings {
    fn refresh(&mut self) {
        if !std::mem::take(&mut self.is_stale) {
            return;
        }
        // Where the program has replaced one of libtecla's actions, its keys stay the program's under any preset.
        let replaced = (self.preset != Preset::Libtecla && !self.custom.is_empty()).then(|| {
            let is_replaced = |(_, id): &(Chord, ActionId)| self.custom.iter().any(|(custom, _)| custom == id);
            default_keys::of_mode(Preset::Libtecla, self.mode).filter(is_replaced)
        });
        let keys = replaced.into_iter().flatten().chain(default_keys::of_mode(self.preset, self.mode));
        self.keymap.replace(Origin::Mode, keys);
        self.keymap.set_mode_yields(self.preset != Preset::Libtecla);
        let of_mode = self.inputrc.iter().filter(|(mode, ..)| *mode == self.mode);
        self.keymap.replace_inputrc(of_mode.map(|(_, chord, action)| (chord.clone(), *action)));
        self.keymap.replace(Origin::Extra, default_keys::extras(self.preset, self.mode, &self.terminal_keys));
        self.keymap.merge();
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub(in crate::editor) fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        // Which of the program's bindings go must not depend on the preset.
        self.keymap.favour_mode(default_keys::of_mode(Preset::Libtecla, mode));
        self.is_stale = true;
    }

    /// Also forgets what an inputrc has bound.
    pub(in crate::editor) fn set_preset(&mut self, preset: Preset) {
        self.preset = preset;
        self.inputrc.clear();
        self.macros.clear();
        self.is_stale = true;
    }

    pub(in crate::editor) fn bind_from_inputrc(
        &mut self,
        keymap: KeymapName,
        keys: &[u8],
        target: Target,
        encoding: &Encoding,
    ) -> Result<()> {
        let action = match target {
            Target::Macro(text) => {
                self.macros.push(text);
                ActionId(FIRST_MACRO + self.macros.len() - 1)
            }
            Target::Function(name) => {
                let ours =
                    readline_keys::FUNCTIONS.iter().find(|(theirs, _)| name.eq_ignore_ascii_case(theirs.as_bytes()));
                let name = ours.map_or(&name[..], |(_, ours)| ours.as_bytes());
                self.named(name)?
            }
        };
        // A key that starts with ESC is the same in both of vi's keymaps.
        let prefix: &[u8] = if keymap == KeymapName::ViCommand && !keys.starts_with(&[ESC]) { &[ESC] } else { b"" };
        let mode = if keymap == KeymapName::Emacs { Mode::Emacs } else { Mode::Vi };
        self.inputrc.push((mode, Chord::typed(&[prefix, keys].concat(), encoding), action));
        self.is_stale = true;
        Ok(())
    }

    /// Types a macro of the inputrc's, or else the recorded one, `count` times. False if it never ends.
    pub(in crate::editor) fn play(&mut self, index: Option<usize>, count: usize) -> bool {
        match index {
            Some(index) => self.decoder.inject(self.macros.get(index).map_or(b"", Vec::as_slice), count),
            None => self.decoder.replay(count),
        }
    }

    pub(in crate::editor) fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    pub fn decoder_mut(&mut self) -> &mut Decoder {
        &mut self.decoder
    }

    /// Binds the keys that stty has set.
    pub fn set_terminal_keys(&mut self, keys: impl Iterator<Item = (u8, TerminalKey)> + Clone) {
        if !keys.clone().eq(self.terminal_keys.iter().copied()) {
            self.terminal_keys = keys.collect();
            self.is_stale = true;
        }
    }

    /// Takes the terminal's own spellings of the named keys.
    pub fn describe_keys(&mut self, described: Vec<(NamedKey, Vec<u8>)>) {
        self.keymap.describe_keys(described);
        self.is_stale = true;
    }

    fn custom_named(&self, name: &[u8]) -> Option<ActionId> {
        self.custom.iter().find(|(_, custom)| custom == name).map(|&(id, _)| id)
    }

    /// Binds keys in teclarc notation to an action, or with no action unbinds them.
    pub(in crate::editor) fn bind(
        &mut self,
        origin: Origin,
        keys: &[u8],
        name: Option<&[u8]>,
        encoding: &Encoding,
    ) -> Result<()> {
        let chord = Chord::parse(keys, encoding)?;
        self.refresh();
        let Some(name) = name else {
            self.keymap.unbind(origin, &chord);
            return Ok(());
        };
        self.keymap.bind(origin, &chord, self.named(name)?)
    }

    fn named(&self, name: &[u8]) -> Result<ActionId> {
        self.custom_named(name).or_else(|| action::find(name)).ok_or_else(|| {
            let custom_names = self.custom.iter().filter_map(|(_, name)| str::from_utf8(name).ok());
            Error::unknown("action", name, &mut ACTIONS.iter().map(|named| named.name).chain(custom_names))
        })
    }

    /// Makes `name` an action of the program's, even if it is the name of a built-in one.
    pub fn define_action(&mut self, name: &[u8]) -> ActionId {
        self.custom_named(name).unwrap_or_else(|| {
            let replaced = ACTIONS.iter().position(|named| named.name.as_bytes() == name);
            let id = ActionId(replaced.unwrap_or(ACTIONS.len() + self.custom.len()));
            self.custom.push((id, name.to_vec()));
            self.is_stale |= replaced.is_some();
            id
        })
    }

    pub(in crate::editor) fn command(&self, id: ActionId) -> Command {
        let is_replaced = self.custom.iter().any(|(custom, _)| *custom == id);
        match (id.0.checked_sub(FIRST_MACRO), ACTIONS.get(id.0).filter(|_| !is_replaced)) {
            (Some(index), _) => Command::once(Action::Macro(index), Dialect::Readline),
            (_, Some(named)) => Command::once(named.action, named.dialect),
            (_, None) => Command::once(Action::Custom(id), Dialect::Libtecla),
        }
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
    pub(in crate::editor) fn is_plain(&self, byte: u8) -> bool {
        !self.is_stale && self.keymap.is_plain(byte) && self.decoder.is_idle()
    }

    pub(in crate::editor) fn next_key(&mut self, encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        self.refresh();
        self.decoder.next(&self.keymap, encoding, expecting)
    }

    pub(in crate::editor) fn discard_input(&mut self) {
        self.decoder.reset();
    }

    pub(in crate::editor) fn wipe(&mut self) {
        self.decoder.wipe();
    }
}

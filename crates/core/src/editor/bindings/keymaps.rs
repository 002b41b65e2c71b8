//! Which action the bytes from the terminal ask for: the keymaps, their decoder, and the names of actions.
//!
//! The keymaps are derived. Whatever changes their sources clears `is_built`, and `build` makes them again before the
//! next key. The emacs keymap is also the record of the user's and the program's bindings, in every mode.

use super::default_keys::{self, EDITING_KEYS, TerminalKey};
use super::readline_functions;
use crate::config::{Mode, Preset, Target};
use crate::editor::action::{self, ACTIONS, Action, Command, Dialect};
use crate::editor::preset::PresetRules;
use crate::error::{Error, Result};
use crate::keys::{
    ActionId, Binding, Chord, Decoder, DescribedKeys, ESC, Expecting, Key, Keymap, KeymapName, NamedKey, Origin, spelt,
};
use crate::text::{Encoding, quoted};

/// The ids of macros start here, far above those of any action.
const FIRST_MACRO: u32 = 1 << 30;

/// One binding of an inputrc's.
struct InputrcBinding {
    keymap: KeymapName,
    chord: Chord,
    /// With none, the key is unbound.
    action: Option<ActionId>,
    /// The place in `Log::files` of the file that has the line.
    file: Option<usize>,
}

/// A key that is bound, as help shows it.
pub(in crate::editor) struct ListedKey {
    /// What people call the key.
    pub name: Vec<u8>,
    pub binding: Binding,
    /// The place in `Log::files` of the last inputrc that binds the key.
    pub file: Option<usize>,
}

#[derive(Default)]
pub struct Bindings {
    mode: Mode,
    preset: Preset,
    /// One keymap for each `KeymapName`. Only those of the present mode have the defaults. The emacs keymap always has
    /// the user's and the program's bindings as teclarc spells them, and vi's are made from those.
    keymaps: [Keymap; 3],
    /// The keymaps have the present defaults. They are built when first needed, and so only once.
    is_built: bool,
    /// What the inputrc and a readline program bind or unbind, in their order.
    inputrc: Vec<InputrcBinding>,
    /// A keymap of a readline program's, which takes the place of all three.
    override_keymap: Option<[Keymap; 3]>,
    macros: Vec<Vec<u8>>,
    /// The index of the macro that was played last.
    played: usize,
    decoder: Decoder,
    /// The actions that the program has defined or replaced.
    custom: Vec<(ActionId, Vec<u8>)>,
    terminal_keys: Vec<(u8, TerminalKey)>,
}

impl Bindings {
    fn rules(&self) -> &'static PresetRules {
        PresetRules::of(self.preset)
    }

    /// Where a sequence in teclarc notation belongs in the present mode. In vi, `M-x` is the command `x`.
    fn places<'a>(&self, sequence: &'a [u8]) -> Vec<(KeymapName, &'a [u8])> {
        let both = [(KeymapName::ViInsert, sequence), (KeymapName::ViCommand, sequence)];
        match sequence {
            _ if self.mode != Mode::Vi => vec![(KeymapName::Emacs, sequence)],
            [ESC, b'[' | b'O', _, ..] if self.rules().arrow_letters_are_commands => {
                vec![both[0], both[1], (KeymapName::ViCommand, &sequence[1..])]
            }
            [ESC] | [ESC, ESC, ..] | [ESC, b'[' | b'O', _, ..] => both.into(),
            [ESC, command @ ..] => vec![(KeymapName::ViCommand, command)],
            _ => vec![both[0]],
        }
    }

    /// Binds default keys. Of two defaults for one sequence, the first counts.
    fn add_defaults(&mut self, origin: Origin, defaults: Vec<(Chord, ActionId)>) {
        for (chord, action) in defaults.into_iter().rev() {
            match chord {
                Chord::Bytes(sequence) => self.add_default(origin, &sequence, action),
                Chord::Named(key) => {
                    for sequence in self.decoder.described().spellings(key) {
                        self.add_default(origin, &sequence, action);
                    }
                }
            }
        }
    }

    fn add_default(&mut self, origin: Origin, sequence: &[u8], action: ActionId) {
        // Every program's start comes through here, so emacs mode is spared the list of places.
        if self.mode != Mode::Vi {
            return self.keymaps[KeymapName::Emacs as usize].bind(origin, sequence, Some(action));
        }
        for (keymap, keys) in self.places(sequence) {
            self.keymaps[keymap as usize].bind(origin, keys, Some(action));
        }
    }

    /// Changes a binding of the user's or the program's, in each keymap that has it.
    fn change(&mut self, sequence: &[u8], change: &dyn Fn(&mut Keymap, &[u8])) {
        for (keymap, keys) in self.places(sequence).into_iter().chain([(KeymapName::Emacs, sequence)]) {
            change(&mut self.keymaps[keymap as usize], keys);
        }
    }

    fn build(&mut self) {
        if self.is_built {
            return;
        }
        self.is_built = true;
        let [old, ..] = std::mem::take(&mut self.keymaps);
        for origin in [Origin::User, Origin::Program] {
            for (sequence, action) in old.entries(origin) {
                self.change(&sequence, &|keymap, keys| keymap.bind(origin, keys, action));
            }
        }
        // Where the program has replaced one of libtecla's actions, its keys stay the program's under any preset.
        let has_replaced = self.rules().adds_keys_of_replaced_actions && !self.custom.is_empty();
        let mut keys = if has_replaced { default_keys::of_mode(Preset::Libtecla, self.mode) } else { Vec::new() };
        keys.retain(|(_, id)| self.custom.iter().any(|(custom, _)| custom == id));
        keys.extend(default_keys::of_mode(self.preset, self.mode));
        self.add_defaults(Origin::Mode, keys);
        self.add_defaults(Origin::Extra, default_keys::extras(self.preset, self.mode, &self.terminal_keys));
        for InputrcBinding { keymap, chord, action, .. } in &self.inputrc {
            for sequence in chord.sequences(self.decoder.described()) {
                self.keymaps[*keymap as usize].bind(Origin::Inputrc, &sequence, *action);
            }
        }
    }

    pub fn mode(&self) -> Mode {
        self.mode
    }

    /// Changes the mode, and drops the program's bindings that clash with the mode's keys, so that keys chosen for
    /// emacs mode do not take commands away from a vi user. Which bindings go must not depend on the preset.
    pub(in crate::editor) fn set_mode(&mut self, mode: Mode) {
        self.mode = mode;
        self.is_built = false;
        let [own, ..] = &mut self.keymaps;
        let programs = own.entries(Origin::Program);
        if programs.is_empty() {
            return;
        }
        let mut defaults = Keymap::default();
        for (chord, action) in default_keys::of_mode(Preset::Libtecla, mode) {
            for keys in chord.sequences(self.decoder.described()) {
                defaults.bind(Origin::Mode, &keys, Some(action));
            }
        }
        for (keys, _) in programs {
            if defaults.binding(&keys).is_some() || defaults.overlapping(&keys, &|_| true).is_some() {
                own.withdraw(Origin::Program, &keys);
            }
        }
    }

    /// Changes the preset, and forgets what an inputrc has bound.
    pub(in crate::editor) fn set_preset(&mut self, preset: Preset) {
        self.preset = preset;
        self.is_built = false;
        self.inputrc.clear();
        self.macros.clear();
    }

    /// Keeps only the program's bindings, over libtecla's keys for `mode`.
    pub(in crate::editor) fn start_afresh(&mut self, mode: Mode) {
        let [own, ..] = &mut self.keymaps;
        for (keys, _) in own.entries(Origin::User) {
            own.withdraw(Origin::User, &keys);
        }
        self.mode = mode;
        self.set_preset(Preset::default());
    }

    pub(in crate::editor) fn bind_from_inputrc(
        &mut self,
        keymap: KeymapName,
        chord: Chord,
        target: Target,
        file: Option<usize>,
    ) -> Result<()> {
        let action = match target {
            Target::Macro(text) => self.add_macro(text),
            Target::Function(name) if self.is_added(&name) => self.named(&name.to_ascii_lowercase())?,
            Target::Function(name) if name.eq_ignore_ascii_case(b"do-lowercase-version") => ActionId::AS_SMALL_LETTER,
            Target::Function(name) => {
                let key = if let Chord::Bytes(keys) = &chord { keys[keys.len() - 1] } else { 0 };
                let ours = readline_functions::action_name(&name, key)
                    .map_err(|reason| Error::invalid(format!("{} cannot apply. {reason}", quoted(&name))))?;
                // A character beyond ASCII is text already, and `self-insert` would type only its last byte.
                if ours == b"self-insert" && !key.is_ascii() {
                    return Ok(());
                }
                self.named(ours)?
            }
        };
        self.inputrc.push(InputrcBinding { keymap, chord, action: Some(action), file });
        self.is_built = false;
        Ok(())
    }

    /// Whether `name`, in any case, is an action of the program's that replaces none of ours.
    fn is_added(&self, name: &[u8]) -> bool {
        self.custom_named(&name.to_ascii_lowercase()).is_some_and(|id| id.0 as usize >= ACTIONS.len())
    }

    /// Gives the action that types `text`.
    pub fn add_macro(&mut self, text: Vec<u8>) -> ActionId {
        self.macros.push(text);
        ActionId(FIRST_MACRO + self.macros.len() as u32 - 1)
    }

    /// Binds keys, or with no action unbinds them, as a further line of the inputrc would.
    pub fn rebind(&mut self, keymap: KeymapName, chord: Chord, action: Option<ActionId>) {
        self.inputrc.retain(|old| (old.keymap, &old.chord) != (keymap, &chord));
        self.inputrc.push(InputrcBinding { keymap, chord, action, file: None });
        self.is_built = false;
    }

    /// Makes `bindings` the only ones in every mode, or with `None` goes back to the usual keymaps.
    pub fn override_keymaps(&mut self, bindings: Option<&[(Vec<u8>, ActionId)]>) {
        self.override_keymap = bindings.map(|bindings| {
            let mut keymaps: [Keymap; 3] = Default::default();
            for keymap in &mut keymaps {
                for (keys, action) in bindings {
                    keymap.bind(Origin::Program, keys, Some(*action));
                }
            }
            keymaps
        });
    }

    /// Every sequence of a keymap with its action, even if the keymap belongs to the other mode.
    pub fn sequences(&mut self, keymap: KeymapName) -> Vec<(Vec<u8>, ActionId)> {
        let mode = self.mode;
        let is_other_mode = (keymap == KeymapName::Emacs) == (mode == Mode::Vi);
        if is_other_mode {
            self.mode = if mode == Mode::Vi { Mode::Emacs } else { Mode::Vi };
            self.is_built = false;
        }
        self.build();
        self.mode = mode;
        self.is_built = !is_other_mode;
        self.keymaps[keymap as usize].bindings().map(|(keys, binding)| (keys, binding.action)).collect()
    }

    /// The text of the macro that the latest key came from, if it came from one.
    pub fn playing_macro(&mut self) -> Option<&[u8]> {
        if self.decoder.macros().gave_latest_key() { self.macros.get(self.played).map(Vec::as_slice) } else { None }
    }

    /// Types a macro of the inputrc's. False if it never ends.
    pub(in crate::editor) fn play(&mut self, index: usize) -> bool {
        self.played = index;
        self.decoder.inject(self.macros.get(index).map_or(b"", Vec::as_slice), 1)
    }

    /// A keymap in which each key of the inputrc's leads to the number of its file, in place of an action.
    fn inputrc_files(&self, keymap: KeymapName) -> Keymap {
        let mut files = Keymap::default();
        for bound in self.inputrc.iter().filter(|bound| bound.keymap == keymap) {
            for sequence in bound.chord.sequences(self.decoder.described()) {
                files.bind(Origin::Inputrc, &sequence, bound.file.map(|file| ActionId(file as u32)));
            }
        }
        files
    }

    /// Every key of a keymap that is bound.
    pub(in crate::editor) fn list(&mut self, keymap: KeymapName, encoding: &Encoding) -> Vec<ListedKey> {
        self.build();
        let arrows =
            [(NamedKey::Up, "Up"), (NamedKey::Down, "Down"), (NamedKey::Left, "Left"), (NamedKey::Right, "Right")];
        let function_keys = (2..).map(NamedKey::Function).zip("F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12".split(' '));
        let mut names = Vec::new();
        for (key, name) in
            arrows.into_iter().chain(function_keys).chain(EDITING_KEYS.iter().map(|&(key, name, _)| (key, name)))
        {
            let mut sequences = Chord::Named(key).sequences(self.decoder.described());
            sequences.extend(key.with_escape_prefix().map(|tail| [&[ESC, ESC], tail].concat()));
            names.extend(sequences.into_iter().map(|sequence| (sequence, name.split(',').next().unwrap_or(name))));
        }
        names.push((b"\x1b[3;2~".into(), "Shift-Delete"));
        names.push((b"\x1b[13;2u".into(), "Shift-Enter"));
        let name = |keys: &[u8]| match names
            .iter()
            .find(|(named, _)| named == keys || (keys.len() > 1 && named[1..] == *keys))
        {
            Some((_, name)) => name.as_bytes().to_vec(),
            None => spelt(keys, encoding),
        };
        let files = self.inputrc_files(keymap);
        let listed = |(keys, binding): (Vec<u8>, Binding)| {
            let file = files.binding(&keys).map(|number| number.action.0 as usize);
            ListedKey { name: name(&keys), binding, file }
        };
        self.keymaps[keymap as usize].bindings().map(listed).collect()
    }

    /// The name of an action of the program's, or the text of a macro.
    pub fn text_of(&self, id: ActionId) -> Option<&[u8]> {
        let custom = self.custom.iter().find(|(custom, _)| *custom == id).map(|(_, name)| name);
        custom.or_else(|| self.macros.get(id.0.checked_sub(FIRST_MACRO)? as usize)).map(Vec::as_slice)
    }

    /// Whether stty has made `key` the one that ends the input.
    pub(in crate::editor) fn is_end_of_file(&self, key: u8) -> bool {
        self.terminal_keys.contains(&(key, "list-or-eof"))
    }

    pub fn decoder(&self) -> &Decoder {
        &self.decoder
    }

    pub fn decoder_mut(&mut self) -> &mut Decoder {
        &mut self.decoder
    }

    /// Binds the keys that stty has set.
    pub fn set_terminal_keys(&mut self, keys: impl Iterator<Item = (u8, TerminalKey)> + Clone) {
        if !keys.clone().eq(self.terminal_keys.iter().copied()) {
            self.terminal_keys = keys.collect();
            self.is_built = false;
        }
    }

    /// Takes the keys of the terminal's description.
    pub fn describe_keys(&mut self, described: DescribedKeys) {
        self.decoder.describe(described);
        self.is_built = false;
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
        let sequences = Chord::parse(keys, encoding)?.sequences(self.decoder.described());
        let action = name.map(|name| self.named(name)).transpose()?;
        self.build();
        if action.is_some() {
            for sequence in &sequences {
                self.check_overlap(sequence)?;
            }
        }
        for sequence in &sequences {
            // A binding of the program's shows through when the user's goes.
            let is_own = |origin| self.keymaps[KeymapName::Emacs as usize].has_action(origin, sequence);
            if action.is_none() && origin == Origin::User && (is_own(Origin::User) || is_own(Origin::Program)) {
                self.change(sequence, &|keymap, keys| keymap.withdraw(origin, keys));
            } else {
                self.change(sequence, &|keymap, keys| keymap.bind(origin, keys, action));
            }
        }
        Ok(())
    }

    /// Fails if `sequence` starts, or starts with, a binding that stays. The keys of other presets than libtecla's give
    /// way, so that no binding that worked with libtecla fails for them.
    fn check_overlap(&self, sequence: &[u8]) -> Result<()> {
        let defaults_stay = self.rules().default_keys_block_bindings;
        let stays =
            |origin| matches!(origin, Origin::User | Origin::Program) || (origin == Origin::Mode && defaults_stay);
        for (keymap, keys) in self.places(sequence) {
            if let Some(other) = self.keymaps[keymap as usize].overlapping(keys, &stays) {
                let relation = if other.len() > keys.len() { "is the start of" } else { "starts with" };
                let (sequence, other) =
                    (quoted(sequence), quoted(&[&sequence[..sequence.len() - keys.len()], &other].concat()));
                return Err(Error::invalid(format!("Cannot bind {sequence}: it {relation} {other}, which is bound")));
            }
        }
        Ok(())
    }

    fn named(&self, name: &[u8]) -> Result<ActionId> {
        let id = self.custom_named(name).or_else(|| action::find(name)).ok_or_else(|| {
            let custom_names = self.custom.iter().filter_map(|(_, name)| str::from_utf8(name).ok());
            Error::unknown("action", name, &mut ACTIONS.iter().map(|named| named.name).chain(custom_names))
        })?;
        if let Action::Do(effect) = self.command(id).action
            && !effect.reach().is_built()
        {
            let message = format!("Cannot bind {}: the library was built without file actions", quoted(name));
            return Err(Error::new(libc::ENOSYS, message));
        }
        Ok(id)
    }

    /// Makes `name` an action of the program's, even if it is the name of a built-in one.
    pub fn define_action(&mut self, name: &[u8]) -> ActionId {
        if let Some(id) = self.custom_named(name) {
            return id;
        }
        let replaced = ACTIONS.iter().position(|named| named.name.as_bytes() == name);
        let id = ActionId(replaced.unwrap_or(ACTIONS.len() + self.custom.len()) as u32);
        self.custom.push((id, name.to_vec()));
        if replaced.is_some() {
            self.is_built = false;
        }
        id
    }

    /// Adds an action of the program's. It hides any other of that name from files, but replaces none.
    pub fn add_action(&mut self, name: &[u8]) -> ActionId {
        let id = ActionId((ACTIONS.len() + self.custom.len()) as u32);
        self.custom.insert(0, (id, name.to_ascii_lowercase()));
        id
    }

    /// The command that an id stands for: a macro, a built-in action, or one of the program's.
    pub(in crate::editor) fn command(&self, id: ActionId) -> Command {
        if let Some(index) = id.0.checked_sub(FIRST_MACRO) {
            return Command::once(Action::Macro(index as usize), Dialect::Readline);
        }
        let is_replaced = self.custom.iter().any(|(custom, _)| *custom == id);
        match ACTIONS.get(id.0 as usize) {
            Some(named) if !is_replaced => Command::once(named.action, named.dialect),
            _ => Command::once(Action::Custom(id), Dialect::Libtecla),
        }
    }

    pub fn push(&mut self, byte: u8) {
        self.decoder.push(byte);
    }

    /// Whether `byte` would be a key by itself, and is bound to nothing.
    #[inline]
    pub(in crate::editor) fn is_plain(&self, keymap: KeymapName, byte: u8) -> bool {
        let keymaps = self.override_keymap.as_ref().unwrap_or(&self.keymaps);
        self.is_built && keymaps[keymap as usize].is_plain(byte) && self.decoder.is_idle()
    }

    pub(in crate::editor) fn next_key(&mut self, encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        self.build();
        self.decoder.next(self.override_keymap.as_ref().unwrap_or(&self.keymaps), encoding, expecting)
    }
}

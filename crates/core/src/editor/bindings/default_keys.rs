//! The keys that are bound until someone says otherwise.
//!
//! `layout` is the one place that picks a preset's tables. A mode's own keys outrank its extras.

use super::{Table, libtecla_keys, readline_keys};
use crate::config::{Mode, Preset};
use crate::editor::action;
use crate::editor::preset::PresetRules;
use crate::keys::{ActionId, Chord, ESC, NamedKey};
use crate::text::Encoding;

/// The key, what people call it, and its action in emacs and vi mode: libtecla's, then readline's.
#[rustfmt::skip]
pub static EDITING_KEYS: [(NamedKey, &str, [&str; 4]); 14] = [
    (NamedKey::Home, "Home", ["beginning-of-line"; 4]),
    (NamedKey::End, "End", ["end-of-line"; 4]),
    (NamedKey::Delete, "Delete", ["forward-delete-char", "forward-delete-char", "delete-char", "delete-char"]),
    (NamedKey::BackTab, "Shift-Tab", ["previous-completion"; 4]),
    (NamedKey::WordLeft, "Ctrl-Left, Alt-Left", ["backward-word", "backward-word", "backward-plain-word", "backward-plain-word"]),
    (NamedKey::WordRight, "Ctrl-Right, Alt-Right", ["forward-word", "forward-to-word", "forward-plain-word", "forward-plain-word"]),
    (NamedKey::WordDelete, "Ctrl-Delete", ["forward-delete-word", "forward-delete-word", "kill-word", "kill-word"]),
    (NamedKey::Insert, "Insert", ["insert-mode"; 4]),
    (NamedKey::PageUp, "PageUp", ["history-search-backward", "history-search-backward", "prefix-search-backward", "prefix-search-backward"]),
    (NamedKey::PageDown, "PageDown", ["history-search-forward", "history-search-forward", "prefix-search-forward", "prefix-search-forward"]),
    (NamedKey::ControlHome, "Ctrl-Home", ["", "", "beginning-of-entry", "beginning-of-entry"]),
    (NamedKey::ControlEnd, "Ctrl-End", ["", "", "end-of-entry", "end-of-entry"]),
    (NamedKey::ControlBackspace, "Ctrl-Backspace", ["", "", "backward-kill-word", "backward-kill-word"]),
    (NamedKey::F1, "F1", ["", "", "help", "help"]),
];

/// The keys of one mode under one preset.
pub struct Layout {
    pub keys: Table,
    /// Keys that give way to any other binding.
    pub extras: Table,
    /// Which of the four actions in each row of `EDITING_KEYS` is this layout's.
    pub column: usize,
}

pub fn layout(preset: Preset, mode: Mode) -> Layout {
    let (keys, extras, column): (Table, Table, usize) = match (preset, mode == Mode::Vi) {
        (Preset::Libtecla, false) => (libtecla_keys::EMACS, libtecla_keys::EMACS_EXTRAS, 0),
        (Preset::Libtecla, true) => (libtecla_keys::VI, libtecla_keys::VI_EXTRAS, 1),
        (Preset::Readline, false) => (readline_keys::EMACS, readline_keys::EMACS_EXTRAS, 2),
        (Preset::Readline, true) => (readline_keys::VI, readline_keys::VI_EXTRAS, 3),
        (Preset::Modern, false) => (readline_keys::EMACS, readline_keys::MODERN_EMACS, 2),
        (Preset::Modern, true) => (readline_keys::VI, readline_keys::MODERN_VI, 3),
    };
    Layout { keys, extras, column }
}

/// The name of the action for a key that stty sets.
pub type TerminalKey = &'static str;

fn action(name: &str) -> Option<ActionId> {
    action::find(name.as_bytes())
}

fn chords(bindings: Table) -> impl Iterator<Item = (Chord, ActionId)> {
    bindings.rows().flat_map(|(name, keys)| {
        let action = action(name);
        keys.filter_map(move |keys| Chord::parse(keys.as_bytes(), &Encoding::Unset).ok().zip(action))
    })
}

pub fn of_mode(preset: Preset, mode: Mode) -> Vec<(Chord, ActionId)> {
    chords(layout(preset, mode).keys).collect()
}

/// The editing keys, the keys that stty has set, and those that libtecla 1.6.3 left free.
pub fn extras(preset: Preset, mode: Mode, terminal_keys: &[(u8, TerminalKey)]) -> Vec<(Chord, ActionId)> {
    let (is_vi, layout) = (mode == Mode::Vi, layout(preset, mode));
    let mut extras = Vec::new();
    let mut bind = |chord: Chord, name: &str| extras.extend(action(name).map(|action| (chord, action)));
    for (key, _, names) in EDITING_KEYS {
        let name = names[layout.column];
        bind(Chord::Named(key), name);
        // rxvt's Alt is a second ESC, which in vi mode is simply the Escape key.
        if !is_vi && let Some(tail) = key.with_escape_prefix() {
            bind(Chord::Bytes([&[ESC, ESC], tail].concat()), name);
        }
    }
    for &(key, name) in terminal_keys {
        bind(Chord::Bytes(vec![key]), name);
        if is_vi && matches!(name, "user-interrupt" | "abort" | "suspend" | "start-output" | "stop-output") {
            bind(Chord::Bytes(vec![ESC, key]), name);
        }
    }
    extras.extend(chords(layout.extras));
    if PresetRules::of(preset).capitals_act_as_small_letters && !is_vi {
        // ESC O starts the arrows.
        for capital in (b'A'..=b'Z').filter(|&capital| capital != b'O') {
            extras.extend([ESC, 0x18].map(|prefix| (Chord::Bytes(vec![prefix, capital]), ActionId::AS_SMALL_LETTER)));
        }
    }
    extras
}

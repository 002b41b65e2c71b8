//! The keys that are bound until someone says otherwise.

use super::readline_keys;
use crate::config::{Mode, Preset};
use crate::editor::action;
use crate::keys::{ActionId, Chord, ESC, NamedKey};
use crate::text::Encoding;

/// An action's name, and its keys in teclarc notation.
pub type Table = &'static [(&'static str, &'static [&'static str])];

#[rustfmt::skip]
pub static EMACS: Table = &[
    ("cursor-left", &["^B", "left"]),
    ("cursor-right", &["^F", "right"]),
    ("beginning-of-line", &["^A"]),
    ("end-of-line", &["^E"]),
    ("forward-word", &["M-f"]),
    ("backward-word", &["M-b"]),
    ("backward-delete-char", &["^H", "^?"]),
    ("kill-line", &["^K"]),
    ("delete-line", &["^U"]),
    ("forward-delete-word", &["M-d"]),
    ("backward-delete-word", &["M-^H", "M-^?"]),
    ("set-mark", &["^@"]),
    ("exchange-point-and-mark", &["^X^X"]),
    ("kill-region", &["^W"]),
    ("copy-region-as-kill", &["M-w"]),
    ("yank", &["^Y"]),
    ("insert-mode", &["M-i"]),
    ("upcase-word", &["M-u"]),
    ("downcase-word", &["M-l"]),
    ("capitalize-word", &["M-c"]),
    ("transpose-chars", &["^T"]),
    ("digit-argument", &["M-0", "M-1", "M-2", "M-3", "M-4", "M-5", "M-6", "M-7", "M-8", "M-9"]),
    ("up-history", &["^P", "up"]),
    ("down-history", &["^N", "down"]),
    ("history-search-backward", &["M-p"]),
    ("history-search-forward", &["M-n"]),
    ("beginning-of-history", &["M-<"]),
    ("end-of-history", &["M->"]),
    ("incremental-search-backward", &["^R"]),
    ("repeat-history", &["M-o"]),
    ("list-history", &["^Xh"]),
    ("complete-word", &["^I"]),
    ("del-char-or-list-or-eof", &["^D"]),
    ("expand-filename", &["^X*"]),
    ("list-glob", &["^Xg"]),
    ("read-from-file", &["^X^F"]),
    ("read-init-files", &["^X^R"]),
    ("vi-mode", &["M-^V"]),
    ("newline", &[r"\n", r"\r"]),
    ("clear-screen", &["^L"]),
];

/// A key that starts with `M-` is a command; in command mode the `M-` is implied.
#[rustfmt::skip]
pub static VI: Table = &[
    ("cursor-left", &["M-h", "M-^H", "M-^?", "left"]),
    ("cursor-right", &[r"M-\ ", "M-l", "right"]),
    ("beginning-of-line", &["M-^"]),
    ("end-of-line", &["M-$"]),
    ("forward-word", &["M-e", "M-E"]),
    ("forward-to-word", &["M-w", "M-W"]),
    ("backward-word", &["M-b", "M-B"]),
    ("goto-column", &["M-|"]),
    ("find-parenthesis", &["M-%"]),
    ("forward-find-char", &["M-f"]),
    ("backward-find-char", &["M-F"]),
    ("forward-to-char", &["M-t"]),
    ("backward-to-char", &["M-T"]),
    ("repeat-find-char", &["M-;"]),
    ("invert-refind-char", &["M-,"]),
    ("backward-delete-char", &["^H", "^?", "M-dh", "M-d^H", "M-d^?", "M-X"]),
    ("forward-delete-char", &["M-dl", r"M-d\ ", "M-x"]),
    ("backward-kill-line", &["^U", "M-d^", "M-d0"]),
    ("kill-line", &["M-d$", "M-D"]),
    ("delete-line", &["M-dd"]),
    ("forward-delete-word", &["M-de", "M-dE", "M-dw", "M-dW"]),
    ("backward-delete-word", &["^W", "M-db", "M-dB"]),
    ("delete-to-column", &["M-d|"]),
    ("delete-to-parenthesis", &["M-d%"]),
    ("forward-delete-find", &["M-df"]),
    ("backward-delete-find", &["M-dF"]),
    ("forward-delete-to", &["M-dt"]),
    ("backward-delete-to", &["M-dT"]),
    ("delete-refind", &["M-d;"]),
    ("delete-invert-refind", &["M-d,"]),
    ("backward-copy-char", &["M-yh", "M-y^H", "M-y^?"]),
    ("forward-copy-char", &["M-yl", r"M-y\ "]),
    ("copy-to-bol", &["M-y^", "M-y0"]),
    ("copy-rest-of-line", &["M-y$"]),
    ("copy-line", &["M-yy", "M-Y"]),
    ("forward-copy-word", &["M-ye", "M-yE", "M-yw", "M-yW"]),
    ("backward-copy-word", &["M-yb", "M-yB"]),
    ("copy-to-column", &["M-y|"]),
    ("copy-to-parenthesis", &["M-y%"]),
    ("forward-copy-find", &["M-yf"]),
    ("backward-copy-find", &["M-yF"]),
    ("forward-copy-to", &["M-yt"]),
    ("backward-copy-to", &["M-yT"]),
    ("copy-refind", &["M-y;"]),
    ("copy-invert-refind", &["M-y,"]),
    ("vi-backward-change-char", &["M-ch", "M-c^H", "M-c^?"]),
    ("vi-forward-change-char", &["M-cl", r"M-c\ ", "M-s"]),
    ("vi-change-to-bol", &["M-c^", "M-c0"]),
    ("vi-change-rest-of-line", &["M-C", "M-c$"]),
    ("vi-change-line", &["M-cc", "M-S"]),
    ("vi-forward-change-word", &["M-ce", "M-cE", "M-cw", "M-cW"]),
    ("vi-backward-change-word", &["M-cb", "M-cB"]),
    ("vi-change-to-column", &["M-c|"]),
    ("vi-change-to-parenthesis", &["M-c%"]),
    ("vi-forward-change-find", &["M-cf"]),
    ("vi-backward-change-find", &["M-cF"]),
    ("vi-forward-change-to", &["M-ct"]),
    ("vi-backward-change-to", &["M-cT"]),
    ("vi-change-refind", &["M-c;"]),
    ("vi-change-invert-refind", &["M-c,"]),
    ("yank", &["M-P"]),
    ("append-yank", &["M-p"]),
    ("change-case", &["M-~"]),
    ("digit-argument", &["M-0", "M-1", "M-2", "M-3", "M-4", "M-5", "M-6", "M-7", "M-8", "M-9"]),
    ("up-history", &["^P", "M--", "M-k", "M-^P", "up"]),
    ("down-history", &["^N", "M-+", "M-j", "M-^N", "down"]),
    ("history-search-backward", &["M-K"]),
    ("history-search-forward", &["M-J"]),
    ("history-re-search-backward", &["M-N"]),
    ("history-re-search-forward", &["M-n"]),
    ("beginning-of-history", &["M-<", "M-H"]),
    ("end-of-history", &["M->", "M-L"]),
    ("list-history", &["M-^Xh"]),
    ("complete-word", &["^I", "M-^I"]),
    ("list-or-eof", &["^D", "M-^D"]),
    ("expand-filename", &["^X*", "M-*"]),
    ("list-glob", &["^G"]),
    ("read-from-file", &["^X^F"]),
    ("read-init-files", &["^X^R", "M-^X^R"]),
    ("emacs-mode", &["M-^E"]),
    ("vi-insert", &["M-i"]),
    ("vi-append", &["M-a"]),
    ("vi-insert-at-bol", &["M-I"]),
    ("vi-append-at-eol", &["M-A"]),
    ("vi-overwrite", &["M-R"]),
    ("vi-replace-char", &["M-r"]),
    ("vi-undo", &["M-u"]),
    ("vi-repeat-change", &["M-."]),
    ("newline", &[r"\r", r"\n", r"M-\r", r"M-\n"]),
    ("redisplay", &["^R", "M-^R"]),
    ("clear-screen", &["^L", "M-^L"]),
];

/// Keys that libtecla 1.6.3 left free.
pub static EMACS_EXTRAS: Table = &[
    ("undo", &["^_", "^X^U"]),
    ("redo", &["M-_", "^X^Y"]),
    ("yank-pop", &["M-y"]),
    ("insert-last-argument", &["M-."]),
    ("transpose-words", &["M-t"]),
];

pub static VI_EXTRAS: Table = &[
    ("incremental-search-backward", &["M-/"]),
    ("undo", &["^_", "M-^_", "^X^U", "M-^X^U"]),
    ("redo", &["M-_", "^X^Y", "M-^X^Y"]),
];

/// The key, what people call it, and its action in emacs and vi mode: libtecla's, then readline's.
#[rustfmt::skip]
pub static EDITING_KEYS: [(NamedKey, &str, [&str; 4]); 10] = [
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
];

/// The keys of one mode under one preset.
pub struct Layout {
    pub keys: Table,
    /// These give way to any other binding.
    pub extras: Table,
    /// Its place in the rows of `EDITING_KEYS`.
    pub column: usize,
}

pub fn layout(preset: Preset, mode: Mode) -> Layout {
    let (keys, extras, column): (Table, Table, usize) = match (preset, mode == Mode::Vi) {
        (Preset::Libtecla, false) => (EMACS, EMACS_EXTRAS, 0),
        (Preset::Libtecla, true) => (VI, VI_EXTRAS, 1),
        (Preset::Readline, false) => (readline_keys::EMACS, &[], 2),
        (Preset::Readline, true) => (readline_keys::VI, &[], 3),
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
    bindings.iter().flat_map(|&(name, keys)| {
        let action = action(name);
        keys.iter().filter_map(move |keys| Chord::parse(keys.as_bytes(), &Encoding::Unset).ok().zip(action))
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
        if let Some(tail) = key.with_escape_prefix().filter(|_| !is_vi) {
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
    extras
}

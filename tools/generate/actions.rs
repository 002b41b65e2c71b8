//! The actions of teclarc(5), grouped as help groups them, each with its default keys and its near twin.

use crate::keys::{PRESETS, keys_of};
use crate::roff;
use tecla_core::config::Preset;
use tecla_core::editor::action::{ACTIONS, ALIASES, NamedAction, SUBJECTS, Subject};
use tecla_core::keys::KeymapName;

/// Pairs of actions that do nearly the same: libtecla's, and then readline's.
const TWINS: &[(&str, &str)] = &[
    ("cursor-left", "backward-char"),
    ("cursor-right", "forward-char"),
    ("backward-word", "backward-plain-word"),
    ("forward-word", "forward-plain-word"),
    ("forward-to-word", "vi-next-word"),
    ("find-parenthesis", "vi-match"),
    ("backward-delete-char", "rubout"),
    ("forward-delete-char", "delete-char"),
    ("del-char-or-list-or-eof", "delete-char-or-eof"),
    ("backward-kill-line", "unix-line-discard"),
    ("kill-line", "kill-to-end"),
    ("delete-line", "kill-whole-line"),
    ("forward-delete-word", "kill-word"),
    ("backward-delete-word", "backward-kill-word"),
    ("kill-region", "kill-to-mark"),
    ("copy-rest-of-line", "vi-yank-to-end"),
    ("forward-copy-word", "copy-forward-word"),
    ("backward-copy-word", "copy-backward-word"),
    ("yank", "yank-once"),
    ("yank-pop", "yank-rotate"),
    ("vi-forward-change-char", "vi-subst"),
    ("vi-change-rest-of-line", "vi-subst-to-end"),
    ("vi-change-line", "vi-subst-line"),
    ("upcase-word", "upcase-plain-word"),
    ("downcase-word", "downcase-plain-word"),
    ("capitalize-word", "capitalize-plain-word"),
    ("transpose-chars", "drag-char"),
    ("transpose-words", "drag-word"),
    ("vi-replace-char", "vi-change-char"),
    ("undo", "undo-edit"),
    ("vi-repeat-change", "vi-redo"),
    ("digit-argument", "signed-argument"),
    ("up-history", "previous-history"),
    ("down-history", "next-history"),
    ("beginning-of-history", "first-history"),
    ("end-of-history", "last-history"),
    ("history-search-backward", "prefix-search-backward"),
    ("history-search-forward", "prefix-search-forward"),
    ("history-re-search-backward", "find-line-again"),
    ("history-re-search-forward", "find-line-reversed"),
    ("incremental-search-backward", "reverse-search-history"),
    ("incremental-search-forward", "forward-search-history"),
    ("insert-last-argument", "yank-last-arg"),
    ("repeat-history", "operate-and-get-next"),
    ("complete-word", "complete"),
    ("vi-mode", "vi-editing-mode"),
];

/// Advice for other actions that are easily confused. It is shown with the one action that it is listed under.
const ADVICE: &[(&str, &str)] = &[
    ("character-search", "In vi mode, bind forward-find-char instead, which an operator can take as its motion."),
    (
        "character-search-backward",
        "In vi mode, bind backward-find-char instead, which an operator can take as its motion.",
    ),
    ("vi-delete", "To delete without replacing the latest cut, bind delete-char instead."),
    ("vi-rubout", "To delete without replacing the latest cut, bind rubout instead."),
    ("vi-undo", "To go back through more than one change, bind undo or undo-edit instead."),
];

/// Says which action to bind in place of this one, and when.
fn advice(action: &str) -> Option<String> {
    for &(libteclas, readlines) in TWINS {
        if action == libteclas {
            return Some(format!("Under readline and modern, bind its twin {readlines}."));
        }
        if action == readlines {
            return Some(format!("Under libtecla, bind its twin {libteclas}."));
        }
    }
    ADVICE.iter().find(|(name, _)| *name == action).map(|(_, advice)| advice.to_string())
}

/// A line for each set of keys that the action has in a keymap. Presets with the same keys share a line.
fn key_lines(action: &str, keymap: KeymapName, mode: &str) -> String {
    let keys = PRESETS.map(|preset| keys_of(&[action], preset, keymap));
    let mut lines = String::new();
    for (index, own) in keys.iter().enumerate() {
        if own.is_empty() || keys[..index].contains(own) {
            continue;
        }
        let presets =
            Vec::from_iter(Preset::NAMES.iter().zip(&keys).filter(|(_, keys)| *keys == own).map(|(name, _)| *name));
        let label =
            if presets.len() == PRESETS.len() { mode.into() } else { format!("{mode} ({})", presets.join(", ")) };
        lines += &format!(".br\n\\fI{label}:\\fR\n{}", roff::plain(&own.join(" ")));
    }
    lines
}

fn entry(action: &NamedAction) -> String {
    let aliases = ALIASES.iter().filter(|(_, name)| *name == action.name).map(|(alias, _)| *alias);
    let names = Vec::from_iter([action.name].into_iter().chain(aliases));
    let mut text = roff::item(&names.join(", "), action.help);
    if let Some(advice) = advice(action.name) {
        text += &roff::plain(&advice);
    }
    for (keymap, mode) in
        [(KeymapName::Emacs, "emacs"), (KeymapName::ViInsert, "vi insert"), (KeymapName::ViCommand, "vi command")]
    {
        text += &key_lines(action.name, keymap, mode);
    }
    text
}

pub fn by_subject() -> String {
    let mut text = String::new();
    for (subject, title) in SUBJECTS {
        let entries: String = ACTIONS.iter().filter(|named| Subject::of(named.action) == subject).map(entry).collect();
        if !entries.is_empty() {
            text += &format!(".SS {title}\n{entries}");
        }
    }
    text
}

#[test]
fn twins_are_real_actions_of_the_two_dialects() {
    use tecla_core::editor::action::Dialect;
    let dialect = |name: &str| ACTIONS.iter().find(|named| named.name == name).map(|named| named.dialect);
    for (libteclas, readlines) in TWINS {
        assert!(matches!(dialect(libteclas), Some(Dialect::Libtecla)), "{libteclas}");
        assert!(matches!(dialect(readlines), Some(Dialect::Readline)), "{readlines}");
    }
    assert!(ADVICE.iter().all(|(name, _)| dialect(name).is_some()));
}

#[test]
fn actions_that_differ_only_in_dialect_say_which_to_bind() {
    use std::mem::discriminant;
    for named in ACTIONS {
        let is_twin = |other: &NamedAction| {
            other.action == named.action && discriminant(&other.dialect) != discriminant(&named.dialect)
        };
        assert!(!ACTIONS.iter().any(is_twin) || advice(named.name).is_some(), "{}", named.name);
    }
}

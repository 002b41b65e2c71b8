//! The settings of teclarc(5), grouped by subject.

use crate::roff;
use tecla_core::config::{Definition, Kind, SETTING_HELP, SETTINGS};

/// Each heading, and the names of the settings under it. Every setting must be here once.
const SUBJECTS: [(&str, &str); 9] = [
    (
        "Pasting, and entries of several rows",
        "bracketed-paste paste-enters multi-row split-entries auto-indent tab-indents",
    ),
    ("Keeping the history", "persistent-history history-size share-history history-ignore history-ignore-space"),
    (
        "Recalling and searching the history",
        "suggestions search-list search-words smart-case isearch-terminators enable-active-region \
         history-preserve-point mark-modified-lines",
    ),
    (
        "What completion offers",
        "completion-ignore-case completion-map-case loose-completion match-hidden-files quoted-completion \
         variable-completion history-completion completion-words disable-completion",
    ),
    (
        "What completion inserts",
        "mark-directories mark-symlinked-directories expand-tilde skip-completed-text completion-space-mid-line \
         menu-complete-display-prefix",
    ),
    (
        "How completions are shown",
        "completion-menu menu-keys show-all-if-ambiguous show-all-if-unmodified page-completions visible-stats \
         colored-stats colored-completion-prefix completion-prefix-display-length print-completions-horizontally \
         completion-display-width",
    ),
    ("Vi mode", "vim-commands text-objects shift-width cursor-shape"),
    (
        "The prompt, the screen and the bell",
        "match-brackets keep-output show-mode-in-prompt emacs-mode-string vi-ins-mode-string vi-cmd-mode-string \
         bell-style",
    ),
    ("Keys and single actions", "keyseq-timeout bind-tty-special-chars comment-begin editor-suffix"),
];

fn setting(name: &str) -> String {
    let index =
        SETTINGS.iter().position(|setting| setting.name == name).unwrap_or_else(|| panic!("{name} is no setting"));
    let (Definition { kind, defaults, inputrc_name, .. }, help) = (&SETTINGS[index], SETTING_HELP[index]);
    let values = match kind {
        Kind::Switch => "on|off".into(),
        Kind::Number => "NUMBER".into(),
        Kind::Limit => "NUMBER|program".into(),
        Kind::Pattern => "PATTERN".into(),
        Kind::Text => "TEXT".into(),
        Kind::Choice(choices) => choices.join("|"),
    };
    let defaults = match *defaults {
        ["", "", ""] => "none".into(),
        [old, readline, modern] if old == modern && readline == modern => old.to_owned(),
        [old, readline, modern] if old == readline => format!("{old}, but {modern} under modern"),
        [old, readline, modern] if readline == modern => format!("{modern}, but {old} under libtecla"),
        [old, readline, modern] => format!("{old} under libtecla, {readline} under readline and {modern} under modern"),
    };
    let variable = match *inputrc_name {
        "" => String::new(),
        same if same == name => " An inputrc can set it too.".into(),
        other => format!(" An inputrc can set it as {other}."),
    };
    roff::item(&format!("{name} {values}"), &format!("{help} Default: {defaults}.{variable}"))
}

pub fn by_subject() -> String {
    let mut text = String::new();
    for (title, names) in SUBJECTS {
        text += &format!(".SS {title}\n");
        text.extend(names.split(' ').map(setting));
    }
    text
}

#[test]
fn every_setting_is_under_one_subject() {
    for Definition { name, .. } in &SETTINGS {
        let places = SUBJECTS.iter().flat_map(|(_, names)| names.split(' ')).filter(|listed| listed == name);
        assert_eq!(places.count(), 1, "{name} must be in SUBJECTS once");
    }
}

//! tecla(7): a page of prose, with tables from the editor's own.

use crate::roff;
use tecla_core::config::{Definition, Kind, Mode, Preset, SETTING_HELP, SETTINGS};
use tecla_core::editor::EMACS_TASKS;
use tecla_core::editor::action::{ACTIONS, ALIASES, SUBJECTS, Subject};
use tecla_core::editor::bindings::Table;
use tecla_core::editor::bindings::default_keys::{EDITING_KEYS, Layout, layout};

/// The keys that run an action.
fn keys_of(action: &str, Layout { keys, extras, column }: Layout) -> Vec<String> {
    let bound =
        [keys, extras].into_iter().flat_map(Table::rows).filter(|(name, _)| *name == action).flat_map(|(_, keys)| keys);
    let named = EDITING_KEYS.iter().filter(|(_, _, names)| names[column] == action).map(|&(_, label, _)| label);
    bound.chain(named).map(|keys| keys.replace("\\ ", "Space")).collect()
}

/// A table of up to two keys for each everyday task, under each preset.
fn everyday_keys() -> String {
    let cell = |actions: &[&str], preset: Preset| {
        let keys: Vec<String> =
            actions.iter().flat_map(|action| keys_of(action, layout(preset, Mode::Emacs))).collect();
        let names = keys.iter().flat_map(|keys| keys.split(", ")).map(|key| match key {
            "^I" => "Tab",
            "M-^M" => "M-Enter",
            "up" => "Up",
            "down" => "Down",
            "<Shift-Enter>" => "Shift-Enter",
            other => other,
        });
        names.filter(|&key| key != "M-^J").take(2).collect::<Vec<_>>().join(" ")
    };
    let row = |what: &str, [first, second, third]: [String; 3]| {
        format!("{what:21}{first:11}{second:17}{third}").trim_end().to_owned() + "\n"
    };
    let presets = [Preset::Libtecla, Preset::Readline, Preset::Modern];
    let mut table = row("Preset", Preset::NAMES.map(String::from));
    for task in EMACS_TASKS {
        table += &row(task.description, presets.map(|preset| cell(task.actions, preset)));
    }
    roff::verbatim(&table)
}

fn setting((&Definition { name, kind, defaults, inputrc_name, .. }, help): (&Definition, &str)) -> String {
    let values = match kind {
        Kind::Switch => "on|off".into(),
        Kind::Number => "NUMBER".into(),
        Kind::Limit => "NUMBER|program".into(),
        Kind::Pattern => "PATTERN".into(),
        Kind::Text => "TEXT".into(),
        Kind::Choice(choices) => choices.join("|"),
    };
    let defaults = match defaults {
        ["", "", ""] => "none".into(),
        [old, readline, modern] if old == modern && readline == modern => old.to_owned(),
        [old, readline, modern] if old == readline => format!("{old}, but {modern} under modern"),
        [old, readline, modern] if readline == modern => format!("{modern}, but {old} under libtecla"),
        [old, readline, modern] => format!("{old} under libtecla, {readline} under readline and {modern} under modern"),
    };
    let variable = match inputrc_name {
        "" => String::new(),
        same if same == name => " Also in inputrc.".into(),
        other => format!(" In inputrc it is {other}."),
    };
    roff::item(&format!("{name} {values}"), &format!("{help} Default: {defaults}.{variable}"))
}

pub fn page(template: &str) -> String {
    let settings: String = SETTINGS.iter().zip(SETTING_HELP).map(setting).collect();
    let mut actions = String::new();
    let by_subject = SUBJECTS.iter().flat_map(|&(subject, title)| {
        let listed = ACTIONS.iter().filter(move |named| Subject::of(named.action) == subject);
        listed.enumerate().map(move |(index, named)| ((index == 0).then_some(title), named))
    });
    for (title, action) in by_subject {
        actions.extend(title.map(|title| format!(".SS {title}\n")));
        let aliases = ALIASES.iter().filter(|(_, name)| *name == action.name).map(|(alias, _)| *alias);
        actions += &roff::item(&[action.name].into_iter().chain(aliases).collect::<Vec<_>>().join(", "), action.help);
        for (mode, layout) in [
            ("emacs", layout(Preset::Libtecla, Mode::Emacs)),
            ("vi", layout(Preset::Libtecla, Mode::Vi)),
            ("preset emacs", layout(Preset::Modern, Mode::Emacs)),
            ("preset vi", layout(Preset::Modern, Mode::Vi)),
        ] {
            let keys = keys_of(action.name, layout);
            if !keys.is_empty() {
                actions += &format!(".br\n\\fI{mode}:\\fR\n{}", roff::plain(&keys.join(" ")));
            }
        }
    }
    roff::title("tecla", 7)
        + &template
            .replace("@EVERYDAY@\n", &everyday_keys())
            .replace("@SETTINGS@\n", &settings)
            .replace("@ACTIONS@\n", &actions)
}

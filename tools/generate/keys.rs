//! tecla(7): a page of prose, which opens with a table of the keys that help opens with.

use crate::roff;
use tecla_core::config::Preset;
use tecla_core::editor::{EMACS_TASKS, default_keys};
use tecla_core::keys::KeymapName;

pub const PRESETS: [Preset; 3] = [Preset::Libtecla, Preset::Readline, Preset::Modern];
/// The most characters in a cell of each preset's column, so that the table fits a screen of 80.
const CELL_WIDTHS: [usize; 3] = [13, 15, 19];

/// The keys that run any of `actions` under a preset, named and ordered as in help.
pub fn keys_of(actions: &[&str], preset: Preset, keymap: KeymapName) -> Vec<String> {
    default_keys(preset, keymap)
        .into_iter()
        .filter(|(name, _)| actions.contains(name))
        .flat_map(|(_, keys)| keys)
        .collect()
}

/// The easiest key for a task, and a second if it fits in `width`.
fn cell(actions: &[&str], preset: Preset, width: usize) -> String {
    match &keys_of(actions, preset, KeymapName::Emacs)[..] {
        [] => String::new(),
        [first, second, ..] if first.len() + second.len() < width => format!("{first} {second}"),
        [first, ..] => first.clone(),
    }
}

fn row(task: &str, cells: [String; 3]) -> String {
    let cells: String = cells.iter().zip(CELL_WIDTHS).map(|(cell, width)| format!("{cell:width$}  ")).collect();
    format!("{task:21}{cells}").trim_end().to_owned() + "\n"
}

fn everyday_keys() -> String {
    let mut table = row("Preset", Preset::NAMES.map(String::from));
    for task in EMACS_TASKS {
        table += &row(task.description, PRESETS.map(|preset| cell(task.actions, preset, CELL_WIDTHS[preset as usize])));
    }
    roff::verbatim(&table)
}

pub fn page(template: &str) -> String {
    roff::title("tecla", 7) + &template.replace("@EVERYDAY@\n", &everyday_keys())
}

//! tecla(7): a page of prose, with tables from the editor's own.

use crate::roff;
use tecla::editor::actions::{ACTIONS, ALIASES};
use tecla::editor::default_keys::{EDITING_KEYS, EMACS, EMACS_EXTRAS, Table, VI, VI_EXTRAS};
use tecla::editor::settings::SWITCHES;

/// The keys that run an action. `column` picks the mode's entry in `EDITING_KEYS`.
fn keys_of(action: &str, tables: [Table; 2], column: usize) -> Vec<String> {
    let bound =
        tables.into_iter().flatten().filter(|(name, _)| *name == action).flat_map(|(_, keys)| keys.iter().copied());
    let named = EDITING_KEYS.iter().filter(|(_, _, names)| names[column] == action).map(|&(_, label, _)| label);
    bound.chain(named).map(|keys| keys.replace("\\ ", "Space")).collect()
}

pub fn page(template: &str) -> String {
    let settings: String = SWITCHES.iter().map(|switch| roff::item(switch.name, switch.help)).collect();
    let mut actions = String::new();
    for action in ACTIONS {
        let aliases = ALIASES.iter().filter(|(_, name)| *name == action.name).map(|(alias, _)| *alias);
        actions += &roff::item(&[action.name].into_iter().chain(aliases).collect::<Vec<_>>().join(", "), action.help);
        for (mode, keys) in [
            ("emacs", keys_of(action.name, [EMACS, EMACS_EXTRAS], 0)),
            ("vi", keys_of(action.name, [VI, VI_EXTRAS], 1)),
        ] {
            if !keys.is_empty() {
                actions += &format!(".br\n\\fI{mode}:\\fR\n{}", roff::prose(&keys.join(" ")));
            }
        }
    }
    roff::title("tecla", 7) + &template.replace("@SETTINGS@\n", &settings).replace("@ACTIONS@\n", &actions)
}

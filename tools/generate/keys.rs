//! tecla(7): a page of prose, with tables from the editor's own.

use crate::roff;
use tecla::editor::actions::{ACTIONS, ALIASES};
use tecla::editor::default_keys::{EDITING_KEYS, Layout, layout};
use tecla::editor::settings::SWITCHES;
use tecla::editor::{Mode, Preset};

/// The keys that run an action.
fn keys_of(action: &str, Layout { keys, extras, column }: Layout) -> Vec<String> {
    let bound = [keys, extras]
        .into_iter()
        .flatten()
        .filter(|(name, _)| *name == action)
        .flat_map(|(_, keys)| keys.iter().copied());
    let named = EDITING_KEYS.iter().filter(|(_, _, names)| names[column] == action).map(|&(_, label, _)| label);
    bound.chain(named).map(|keys| keys.replace("\\ ", "Space")).collect()
}

pub fn page(template: &str) -> String {
    let settings: String = SWITCHES.iter().map(|(name, _, help)| roff::item(name, help)).collect();
    let mut actions = String::new();
    for action in ACTIONS {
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
                actions += &format!(".br\n\\fI{mode}:\\fR\n{}", roff::prose(&keys.join(" ")));
            }
        }
    }
    roff::title("tecla", 7) + &template.replace("@SETTINGS@\n", &settings).replace("@ACTIONS@\n", &actions)
}

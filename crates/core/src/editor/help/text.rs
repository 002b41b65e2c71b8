//! The text of help: the keys in effect, the settings, and what became of the files.

use super::pager::Paragraph;
use crate::config::{Log, Preset, SETTINGS, Settings};
use crate::editor::action::{ACTIONS, Action, Reach, SUBJECTS, Subject, Topic};
use crate::editor::bindings::Bindings;
use crate::keys::{ActionId, KeymapName, Origin};
use crate::text::Encoding;

/// What the reader of the help may know and do.
#[derive(Clone, Copy)]
pub struct Audience<'a> {
    /// With none, the help names no file.
    pub log: Option<&'a Log>,
    /// The keys of actions that reach anything else are left out.
    pub may_reach: &'a dyn Fn(Reach) -> bool,
}

fn heading(text: &str) -> Paragraph {
    (text.into(), Vec::new())
}

/// One paragraph for each action that has keys in the keymap, by subject.
fn keys(
    bindings: &mut Bindings,
    keymap: KeymapName,
    topic: Topic,
    audience: Audience,
    encoding: &Encoding,
    help: &mut Vec<Paragraph>,
) {
    let mut bound: Vec<(ActionId, Origin, Vec<Vec<u8>>)> = Vec::new();
    for (name, binding) in bindings.list(keymap, encoding) {
        let origin = if binding.origin == Origin::Extra { Origin::Mode } else { binding.origin };
        let place = bound.partition_point(|(id, from, _)| (id.0, *from as u8) < (binding.action.0, origin as u8));
        match bound.get_mut(place).filter(|(id, from, _)| (*id, *from) == (binding.action, origin)) {
            Some((_, _, names)) if names.contains(&name) => {}
            Some((_, _, names)) => names.push(name),
            None => bound.insert(place, (binding.action, origin, vec![name])),
        }
    }
    let mode = match keymap {
        KeymapName::Emacs => "",
        KeymapName::ViInsert => ", in vi insert mode",
        KeymapName::ViCommand => ", in vi command mode",
    };
    for &(subject, title) in &SUBJECTS {
        let mut title = Some(heading(&[title, mode].concat()));
        for (id, origin, names) in &bound {
            let action = bindings.command(*id).action;
            let is_macro = matches!(action, Action::Macro(_));
            let is_refused = matches!(action, Action::Do(effect) if !(audience.may_reach)(effect.reach()));
            if Subject::of(action) != subject || is_refused || (topic == Topic::Macros && !is_macro) {
                continue;
            }
            let text = match (bindings.text_of(*id), ACTIONS.get(id.0 as usize)) {
                (Some(text), _) if is_macro => [b"Type \"", text, b"\"."].concat(),
                (None, Some(named)) => format!("{} ({})", named.help, named.name).into(),
                (name, _) => name.unwrap_or_default().to_vec(),
            };
            let owner = match origin {
                Origin::User => " [yours]",
                Origin::Program => " [the program's]",
                Origin::Inputrc => " [your inputrc]",
                Origin::Mode | Origin::Extra => "",
            };
            if let Some(title) = title.take() {
                help.push(title);
            }
            help.push((names.join(&b' '), [&text, owner.as_bytes()].concat()));
        }
    }
}

/// The files that were read, and their lines that were skipped.
fn files(log: &Log, help: &mut Vec<Paragraph>) {
    help.push(heading(if log.files().is_empty() { "No file was read" } else { "Files that were read" }));
    help.extend(log.files().iter().map(|name| (Vec::new(), name.clone().into())));
    if !log.skipped().is_empty() {
        help.push(heading("Lines that were skipped"));
    }
    help.extend(log.skipped().iter().map(|line| (Vec::new(), line.clone().into())));
}

/// The paragraphs of help on `topic`. `keymap` is the present one, whose keys come first.
pub fn compose(
    topic: Topic,
    bindings: &mut Bindings,
    keymap: KeymapName,
    settings: &Settings,
    audience: Audience,
    encoding: &Encoding,
) -> Vec<Paragraph> {
    let mut help = Vec::new();
    let keymaps: &[KeymapName] = match keymap {
        _ if topic == Topic::Settings => &[],
        KeymapName::Emacs => &[KeymapName::Emacs],
        KeymapName::ViInsert => &[KeymapName::ViInsert, KeymapName::ViCommand],
        KeymapName::ViCommand => &[KeymapName::ViCommand, KeymapName::ViInsert],
    };
    for &keymap in keymaps {
        keys(bindings, keymap, topic, audience, encoding, &mut help);
    }
    let recorded = bindings.decoder_mut().macros().recorded();
    if topic == Topic::Macros || (topic == Topic::All && !recorded.is_empty()) {
        help.extend([heading("The recorded keys"), (Vec::new(), [b"\"", recorded, b"\""].concat())]);
    }
    if matches!(topic, Topic::All | Topic::Settings) {
        help.push(heading(&format!("The preset is {}", Preset::NAMES[settings.preset() as usize])));
        for (index, definition) in SETTINGS.iter().enumerate() {
            let is_changed = |value: &Vec<u8>| *value != definition.defaults[settings.preset() as usize].as_bytes();
            for value in settings.spelt(index).into_iter().filter(|value| topic == Topic::Settings || is_changed(value))
            {
                help.push((Vec::new(), [b"set ", definition.name.as_bytes(), b" ", &value].concat()));
            }
        }
        if let Some(log) = audience.log {
            files(log, &mut help);
        }
    }
    help
}

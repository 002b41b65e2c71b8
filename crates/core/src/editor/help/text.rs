//! The text of help: the keys in effect, the settings, and what became of the files.

use super::everyday::{EMACS_TASKS, Task, VI_TASKS};
use super::paragraph::{Paragraph, TABLE_LABEL_COLUMNS};
use crate::config::{Log, Preset, SETTINGS, Settings};
use crate::editor::action::{ACTIONS, Action, Reach, SUBJECTS, Subject, Topic};
use crate::editor::bindings::Bindings;
use crate::keys::{ActionId, KeymapName, Origin};
use crate::text::Encoding;

/// How many tasks the help opens with.
const EVERYDAY_TASKS: usize = 20;

/// What the reader of the help may know and do.
#[derive(Clone, Copy)]
pub struct Audience<'a> {
    /// With none, the help names no file.
    pub log: Option<&'a Log>,
    /// The keys of actions that reach anything else are left out.
    pub may_reach: &'a dyn Fn(Reach) -> bool,
}

/// An action, with the name of each key that runs it and who bound that key. The easiest key is first.
struct Bound {
    id: ActionId,
    keys: Vec<(Vec<u8>, Origin)>,
}

fn heading(text: &str) -> Paragraph {
    Paragraph::Heading(text.into())
}

fn unlabelled(text: impl Into<Vec<u8>>) -> Paragraph {
    Paragraph::Entry((Vec::new(), text.into()))
}

/// Puts first the keys that are easiest to read and to press. ^J and bare escape sequences come last.
fn order_of_key(name: &[u8]) -> (bool, usize, bool, &[u8]) {
    let is_obscure = name.ends_with(b"^J") || name.contains(&b'[');
    (is_obscure, name.len(), !name.starts_with(b"^"), name)
}

/// The actions of a keymap that the audience may use, in the order of their table.
fn bound_actions(bindings: &mut Bindings, keymap: KeymapName, audience: Audience, encoding: &Encoding) -> Vec<Bound> {
    let mut actions: Vec<Bound> = Vec::new();
    for (name, binding) in bindings.list(keymap, encoding) {
        if matches!(bindings.command(binding.action).action, Action::Do(effect) if !(audience.may_reach)(effect.reach()))
        {
            continue;
        }
        let place = actions.partition_point(|bound| bound.id.0 < binding.action.0);
        if actions.get(place).is_none_or(|bound| bound.id != binding.action) {
            actions.insert(place, Bound { id: binding.action, keys: Vec::new() });
        }
        let origin = if binding.origin == Origin::Extra { Origin::Mode } else { binding.origin };
        let keys = &mut actions[place].keys;
        match keys.iter_mut().find(|(known, _)| *known == name) {
            // Terminals send Home in several ways. A file that binds one of them as the preset does has changed nothing.
            Some((_, known_origin)) if origin == Origin::Mode => *known_origin = origin,
            Some(_) => {}
            None => {
                let place = keys.partition_point(|(known, _)| order_of_key(known) < order_of_key(&name));
                keys.insert(place, (name, origin));
            }
        }
    }
    actions
}

/// The easiest key for a task, and a second if there is room. A key of vi's command mode follows "Esc".
fn keys_for(task: &Task, actions: &[Bound]) -> Option<Vec<u8>> {
    let does_task =
        |bound: &&Bound| ACTIONS.get(bound.id.0 as usize).is_some_and(|named| task.actions.contains(&named.name));
    let names: Vec<&[u8]> =
        actions.iter().filter(does_task).flat_map(|bound| &bound.keys).map(|(name, _)| &name[..]).collect();
    match names[..] {
        [] => None,
        [first, ..] if task.keymap == KeymapName::ViCommand => Some([b"Esc ", first].concat()),
        [first, second, ..] if first.len() + second.len() < TABLE_LABEL_COLUMNS => Some([first, second].join(&b' ')),
        [first, ..] => Some(first.to_vec()),
    }
}

/// The keys for what users do most. `keymaps` are those of the present mode, each with its actions.
fn everyday_keys(keymaps: &[(KeymapName, Vec<Bound>)]) -> Paragraph {
    let pairs = EMACS_TASKS.iter().chain(VI_TASKS).filter_map(|task| {
        let (_, actions) = keymaps.iter().find(|(keymap, _)| *keymap == task.keymap)?;
        Some((keys_for(task, actions)?, task.description.into()))
    });
    Paragraph::Table(pairs.take(EVERYDAY_TASKS).collect())
}

/// Says who bound the keys that are not the preset's, and which keys those are unless they are all.
fn owners(bound: &Bound, audience: Audience) -> Vec<u8> {
    let inputrc = audience.log.and_then(Log::inputrc).unwrap_or("inputrc");
    let mut text = Vec::new();
    for (origin, owner) in [(Origin::User, "yours"), (Origin::Program, "the program's"), (Origin::Inputrc, inputrc)] {
        let names: Vec<&[u8]> =
            bound.keys.iter().filter(|(_, from)| *from == origin).map(|(name, _)| &name[..]).collect();
        if names.len() == bound.keys.len() {
            text.extend([b" [", owner.as_bytes(), b"]"].concat());
        } else if !names.is_empty() {
            text.extend([b" [", owner.as_bytes(), b": ", &names.join(&b' '), b"]"].concat());
        }
    }
    text
}

/// One paragraph for each action of a keymap, by subject.
fn all_keys(
    bindings: &Bindings,
    (keymap, actions): &(KeymapName, Vec<Bound>),
    topic: Topic,
    audience: Audience,
    help: &mut Vec<Paragraph>,
) {
    let mode = match keymap {
        KeymapName::Emacs => "",
        KeymapName::ViInsert => ", in vi insert mode",
        KeymapName::ViCommand => ", in vi command mode",
    };
    for &(subject, title) in &SUBJECTS {
        let mut title = Some(heading(&[title, mode].concat()));
        for bound in actions {
            let action = bindings.command(bound.id).action;
            let is_macro = matches!(action, Action::Macro(_));
            if Subject::of(action) != subject || (topic == Topic::Macros && !is_macro) {
                continue;
            }
            let text = match (bindings.text_of(bound.id), ACTIONS.get(bound.id.0 as usize)) {
                (Some(text), _) if is_macro => [b"Type \"", text, b"\"."].concat(),
                (None, Some(named)) => format!("{} ({})", named.help, named.name).into(),
                (name, _) => name.unwrap_or_default().to_vec(),
            };
            let names: Vec<&[u8]> = bound.keys.iter().map(|(name, _)| &name[..]).collect();
            help.extend(title.take());
            help.push(Paragraph::Entry((names.join(&b' '), [text, owners(bound, audience)].concat())));
        }
    }
}

fn files(log: &Log, help: &mut Vec<Paragraph>) {
    help.push(heading(if log.files().is_empty() { "No file was read" } else { "Files that were read" }));
    help.extend(log.files().iter().map(|name| unlabelled(name.as_str())));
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
    let keymaps: Vec<(KeymapName, Vec<Bound>)> =
        keymaps.iter().map(|&keymap| (keymap, bound_actions(bindings, keymap, audience, encoding))).collect();
    if topic == Topic::All {
        help.extend([heading("Everyday keys (^ is Ctrl and M- is Alt)"), everyday_keys(&keymaps)]);
    }
    if let (Topic::All | Topic::Settings, Some(log)) = (topic, audience.log)
        && !log.skipped().is_empty()
    {
        help.push(Paragraph::Warnings { title: "Lines that were skipped", lines: log.skipped().to_vec() });
    }
    for keymap in &keymaps {
        all_keys(bindings, keymap, topic, audience, &mut help);
    }
    let recorded = bindings.decoder_mut().macros().recorded();
    if topic == Topic::Macros || (topic == Topic::All && !recorded.is_empty()) {
        help.extend([heading("The recorded keys"), unlabelled([b"\"", recorded, b"\""].concat())]);
    }
    if matches!(topic, Topic::All | Topic::Settings) {
        help.push(heading(&format!("The preset is {}", Preset::NAMES[settings.preset() as usize])));
        for (index, definition) in SETTINGS.iter().enumerate() {
            let is_changed = |value: &Vec<u8>| *value != definition.defaults[settings.preset() as usize].as_bytes();
            for value in settings.spelt(index).into_iter().filter(|value| topic == Topic::Settings || is_changed(value))
            {
                help.push(unlabelled([b"set ", definition.name.as_bytes(), b" ", &value].concat()));
            }
        }
        if let Some(log) = audience.log {
            files(log, &mut help);
        }
    }
    help
}

//! The text of help: the keys in effect, the settings, and what became of the files.

use super::everyday::{EMACS_TASKS, Task, VI_TASKS};
use super::paragraph::{Paragraph, TABLE_LABEL_COLUMNS};
use crate::config::{Log, Mode, Preset, SETTINGS, Settings};
use crate::editor::action::{ACTIONS, Action, Reach, SUBJECTS, Subject, Topic};
use crate::editor::bindings::{Bindings, ListedKey};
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

/// An action, with the name of each key that runs it. The easiest key is first.
struct Bound<'a> {
    id: ActionId,
    /// Each name comes with who bound the key, unless the preset did.
    keys: Vec<(Vec<u8>, Option<&'a str>)>,
}

fn heading(text: &str) -> Paragraph {
    Paragraph::Heading(text.into())
}

fn unlabelled(text: impl Into<Vec<u8>>) -> Paragraph {
    Paragraph::Entry((Vec::new(), text.into()))
}

/// Puts first the keys that are easiest to read and to press. ^H, ^J and bare escape sequences come last.
fn order_of_key(name: &[u8]) -> (bool, usize, bool, bool, &[u8]) {
    let is_obscure = name.ends_with(b"^H") || name.ends_with(b"^J") || name.contains(&b'[');
    let ends_in_capital = name.last().is_some_and(u8::is_ascii_uppercase);
    (is_obscure, name.len(), !name.starts_with(b"^"), ends_in_capital, name)
}

/// Who bound a key, or `None` if the preset did.
fn owner_of<'a>(key: &ListedKey, audience: Audience<'a>) -> Option<&'a str> {
    match key.binding.origin {
        Origin::User => Some("yours"),
        Origin::Program => Some("the program's"),
        Origin::Inputrc => {
            let path = audience.log.zip(key.file).and_then(|(log, file)| log.files().get(file));
            Some(path.map_or("inputrc", String::as_str))
        }
        Origin::Mode | Origin::Extra => None,
    }
}

/// The actions of a keymap that the audience may use, in the order of their table.
fn bound_actions<'a>(
    bindings: &mut Bindings,
    keymap: KeymapName,
    audience: Audience<'a>,
    encoding: &Encoding,
) -> Vec<Bound<'a>> {
    let mut actions: Vec<Bound> = Vec::new();
    for key in bindings.list(keymap, encoding) {
        let owner = owner_of(&key, audience);
        let ListedKey { name, binding, .. } = key;
        if matches!(bindings.command(binding.action).action, Action::Do(effect) if !(audience.may_reach)(effect.reach()))
        {
            continue;
        }
        let place = actions.partition_point(|bound| bound.id.0 < binding.action.0);
        if actions.get(place).is_none_or(|bound| bound.id != binding.action) {
            actions.insert(place, Bound { id: binding.action, keys: Vec::new() });
        }
        let keys = &mut actions[place].keys;
        match keys.iter_mut().find(|(known, _)| *known == name) {
            // Terminals send Home in several ways. A file that binds one of them as the preset does has changed nothing.
            Some((_, known_owner)) if owner.is_none() => *known_owner = None,
            Some(_) => {}
            None => {
                let place = keys.partition_point(|(known, _)| order_of_key(known) < order_of_key(&name));
                keys.insert(place, (name, owner));
            }
        }
    }
    actions
}

/// The name of each action that a preset binds in a keymap, with its keys as help lists them. The manual uses this.
pub fn default_keys(preset: Preset, keymap: KeymapName) -> Vec<(&'static str, Vec<String>)> {
    let mut bindings = Bindings::default();
    bindings.set_preset(preset);
    bindings.set_mode(if keymap == KeymapName::Emacs { Mode::Emacs } else { Mode::Vi });
    let anybody = Audience { log: None, may_reach: &|_| true };
    let named = |bound: Bound| {
        let names = bound.keys.iter().map(|(name, _)| String::from_utf8_lossy(name).into_owned());
        (ACTIONS[bound.id.0 as usize].name, names.collect())
    };
    bound_actions(&mut bindings, keymap, anybody, &Encoding::Unset).into_iter().map(named).collect()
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
fn owners(bound: &Bound) -> Vec<u8> {
    let mut text = Vec::new();
    for (index, (_, owner)) in bound.keys.iter().enumerate() {
        let Some(owner) = *owner else { continue };
        let is_theirs = |(_, from): &&(Vec<u8>, Option<&str>)| *from == Some(owner);
        let is_named_already = bound.keys[..index].iter().any(|key| is_theirs(&key));
        if is_named_already {
            continue;
        }
        let names: Vec<&[u8]> = bound.keys.iter().filter(is_theirs).map(|(name, _)| &name[..]).collect();
        if names.len() == bound.keys.len() {
            text.extend([b" [", owner.as_bytes(), b"]"].concat());
        } else {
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
            help.push(Paragraph::Entry((names.join(&b' '), [text, owners(bound)].concat())));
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
        all_keys(bindings, keymap, topic, &mut help);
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

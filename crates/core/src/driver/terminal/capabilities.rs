//! What a type of terminal can do, from its terminfo entry or else as ANSI has it.

use crate::display::{Attributes, Controls, Motion, Size, with_roles};
use crate::keys::{DescribedKeys, NamedKey};
use crate::sys::terminfo::{Description, Search};
use std::sync::Mutex;

/// A server's clients choose their types of terminal, so only the latest are remembered.
const REMEMBERED_TYPES: usize = 32;

/// What has been read for each type of terminal, so that no other object need read it again.
static KNOWN: Mutex<Vec<(Search, Capabilities)>> = Mutex::new(Vec::new());

#[derive(Clone)]
pub struct Capabilities {
    pub controls: Controls,
    pub keys: DescribedKeys,
    pub size: Size,
    pub brackets_paste: bool,
    /// There is an entry for the type, or it is known to be dumb. Otherwise all this is ANSI's.
    pub is_known: bool,
}

fn is_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| !value.is_empty())
}

fn starts_with_any(name: &[u8], families: &[&str]) -> bool {
    families.iter().any(|family| name.starts_with(family.as_bytes()))
}

/// Whether a resize wraps long lines afresh. terminfo does not say, and we send no query.
fn reflows(name: &[u8]) -> bool {
    name != b"xterm"
        && starts_with_any(
            name,
            &["tmux", "screen", "xterm", "alacritty", "foot", "wezterm", "vte", "gnome", "konsole", "rxvt-unicode"],
        )
}

fn describe(controls: &mut Controls, entry: &Description) {
    for (motion, once, counted) in
        [(&mut controls.up, "cuu1", "cuu"), (&mut controls.left, "cub1", "cub"), (&mut controls.right, "cuf1", "cuf")]
    {
        if let Some(once) = entry.string(once) {
            *motion = Motion { once, counted: entry.counted(counted) };
        }
    }
    controls.insert = entry.counted("ich").map(Motion::counted);
    let only_once = || entry.string("dch1").map(|once| Motion { once, counted: None });
    controls.delete = entry.counted("dch").map(Motion::counted).or_else(only_once);
    let strings = [
        (&mut controls.clear_row, "el"),
        (&mut controls.clear_below, "ed"),
        (&mut controls.clear_screen, "clear"),
        (&mut controls.bell, "bel"),
        (&mut controls.plain, "sgr0"),
    ];
    for (string, name) in strings {
        if let Some(described) = entry.string(name) {
            *string = described;
        }
    }
    let attributes = &[
        (Attributes::BOLD, "bold"),
        (Attributes::DIM, "dim"),
        (Attributes::ITALIC, "sitm"),
        (Attributes::UNDERLINE, "smul"),
        (Attributes::BLINK, "blink"),
        (Attributes::REVERSE, "rev"),
        (Attributes::STANDOUT, "smso"),
    ];
    // An attribute that cannot be switched off again is no use, nor is one that takes up a cell.
    let are_usable = entry.string("sgr0").is_some() && entry.number("xmc").unwrap_or(0) == 0;
    let described = attributes.iter().filter_map(|&(attribute, name)| Some((attribute, entry.string(name)?)));
    controls.attributes = with_roles(if are_usable { described.collect() } else { Vec::new() });
    controls.colours =
        entry.number("colors") >= Some(8) && entry.string("setaf").is_some_and(|code| code.starts_with(b"\x1b["));
    controls.wraps_late = entry.flag("am") && entry.flag("xenl");
}

/// The keys that the editor has a use for. Some keyboards have others in place of Home, End and the page keys.
const NAMED_KEYS: [(NamedKey, &str); 27] = [
    (NamedKey::Up, "kcuu1"),
    (NamedKey::Down, "kcud1"),
    (NamedKey::Left, "kcub1"),
    (NamedKey::Right, "kcuf1"),
    (NamedKey::Home, "khome"),
    (NamedKey::End, "kend"),
    (NamedKey::Delete, "kdch1"),
    (NamedKey::BackTab, "kcbt"),
    (NamedKey::Insert, "kich1"),
    (NamedKey::PageUp, "kpp"),
    (NamedKey::PageDown, "knp"),
    (NamedKey::ShiftDelete, "kDC"),
    (NamedKey::F1, "kf1"),
    (NamedKey::Home, "kfnd"),
    (NamedKey::End, "kslt"),
    (NamedKey::End, "kll"),
    (NamedKey::Home, "ka1"),
    (NamedKey::PageUp, "ka3"),
    (NamedKey::End, "kc1"),
    (NamedKey::PageDown, "kc3"),
    (NamedKey::WordLeft, "kLFT3"),
    (NamedKey::WordLeft, "kLFT5"),
    (NamedKey::WordRight, "kRIT3"),
    (NamedKey::WordRight, "kRIT5"),
    (NamedKey::WordDelete, "kDC5"),
    (NamedKey::ControlHome, "kHOM5"),
    (NamedKey::ControlEnd, "kEND5"),
];

fn keys_of(entry: &Description) -> DescribedKeys {
    let mut keys = DescribedKeys::default();
    for (key, capability) in NAMED_KEYS {
        keys.add(Some(key), &entry.string(capability).unwrap_or_default());
    }
    // The crate knows most of these only by their long names.
    for number in 2..=12 {
        keys.add(Some(NamedKey::Function(number)), &entry.string(&format!("key_f{number}")).unwrap_or_default());
    }
    for bytes in entry.keys() {
        keys.add(None, &bytes);
    }
    keys
}

/// Whether a line can be edited on it. Where an ANSI terminal's entry lacks a string, ANSI's serves.
fn can_edit(entry: &Description) -> bool {
    let has_the_rest = ["cuf1", "el", "ed"].iter().all(|&name| entry.string(name).is_some());
    entry.string("cuu1").is_some_and(|up| up.starts_with(b"\x1b[") || has_the_rest)
}

/// For a terminal with no entry. Emacs's shell buffers edit the line themselves.
fn is_known_as_dumb(name: &[u8]) -> bool {
    name == b"emacs" || name.split(|&byte| byte == b'-').next() == Some(b"dumb")
}

/// Older entries do not say that these terminals bracket pastes, although they have long done so.
const BRACKETING_FAMILIES: [&str; 10] =
    ["xterm", "tmux", "screen", "rxvt", "alacritty", "foot", "wezterm", "vte", "konsole", "putty"];

impl Capabilities {
    /// For a terminal that our environment describes.
    pub fn of(name: &[u8]) -> Self {
        let mut found = Self::of_remote(name);
        let is_real_xterm = name.starts_with(b"xterm") && is_set("XTERM_VERSION");
        found.controls.reflows &= !is_real_xterm;
        found.controls.pads_shifted_rows |= is_set("TMUX");
        found.controls.keeps_wraps |= is_set("TMUX") && found.controls.reflows;
        // tmux may give its type as screen. In GNU screen itself, a backspace goes up to any row.
        found.controls.backs_over_wraps |= name.starts_with(b"screen") && is_set("TMUX") && !is_set("STY");
        found.controls.colours &= !is_set("NO_COLOR");
        found
    }

    /// For a terminal of which we know only the type.
    pub fn of_remote(name: &[u8]) -> Self {
        let search = Search::new(name);
        // Never wait for the lock: after a fork, the thread that holds it may not exist.
        if let Ok(known) = KNOWN.try_lock()
            && let Some((_, capabilities)) = known.iter().find(|(other, _)| *other == search)
        {
            return capabilities.clone();
        }
        let capabilities = Self::from_entry(name, search.load().filter(|entry| !entry.flag("gn")));
        if let Ok(mut known) = KNOWN.try_lock() {
            if known.len() == REMEMBERED_TYPES {
                known.remove(0);
            }
            known.push((search, capabilities.clone()));
        }
        capabilities
    }

    fn from_entry(name: &[u8], entry: Option<Description>) -> Self {
        let mut found = Self {
            controls: Controls {
                reflows: reflows(name),
                keeps_wraps: starts_with_any(name, &["tmux", "screen"]),
                backs_over_wraps: name.starts_with(b"tmux"),
                pads_shifted_rows: name.starts_with(b"tmux"),
                ..Controls::default()
            },
            keys: DescribedKeys::default(),
            size: Size::default(),
            brackets_paste: starts_with_any(name, &BRACKETING_FAMILIES),
            is_known: entry.is_some() || is_known_as_dumb(name),
        };
        let is_dumb = match &entry {
            Some(entry) => !can_edit(entry),
            None => is_known_as_dumb(name),
        };
        if let Some(entry) = &entry {
            describe(&mut found.controls, entry);
            found.keys = keys_of(entry);
            found.brackets_paste |= entry.string("BE").is_some();
            if let (Some(columns @ 1..), Some(rows @ 1..)) = (entry.number("cols"), entry.number("lines")) {
                found.size = Size { columns, rows };
            }
        }
        if is_dumb {
            found.controls.colours &= entry.is_some();
            found.controls = found.controls.into_dumb();
            found.brackets_paste = false;
        }
        found
    }
}

//! What a type of terminal can do, from its terminfo entry or else as ANSI has it.

use crate::display::{Attributes, Controls, Motion, Size, with_roles};
use crate::keys::{DescribedKeys, NamedKey};
use crate::sys::terminfo::{Description, Flag, Number, Sequence};

pub struct Capabilities {
    pub controls: Controls,
    pub keys: DescribedKeys,
    pub size: Size,
    pub brackets_paste: bool,
}

fn is_set(name: &str) -> bool {
    std::env::var_os(name).is_some_and(|value| !value.is_empty())
}

fn starts_with_any(name: &[u8], families: &[&str]) -> bool {
    families.iter().any(|family| name.starts_with(family.as_bytes()))
}

/// Whether a resize wraps long lines afresh. terminfo does not say, and we send no query.
fn reflows(name: &[u8]) -> bool {
    let is_real_xterm = name == b"xterm" || (name.starts_with(b"xterm") && is_set("XTERM_VERSION"));
    !is_real_xterm
        && starts_with_any(
            name,
            &["tmux", "screen", "xterm", "alacritty", "foot", "wezterm", "vte", "gnome", "konsole", "rxvt-unicode"],
        )
}

fn describe(controls: &mut Controls, entry: &Description) {
    for (motion, once, counted) in [
        (&mut controls.up, Sequence::Cuu1, Sequence::Cuu),
        (&mut controls.left, Sequence::Cub1, Sequence::Cub),
        (&mut controls.right, Sequence::Cuf1, Sequence::Cuf),
    ] {
        if let Some(once) = entry.string(once) {
            *motion = Motion { once, counted: entry.counted(counted) };
        }
    }
    controls.insert = entry.counted(Sequence::Ich).map(Motion::counted);
    let only_once = || entry.string(Sequence::Dch1).map(|once| Motion { once, counted: None });
    controls.delete = entry.counted(Sequence::Dch).map(Motion::counted).or_else(only_once);
    let strings = [
        (&mut controls.clear_row, Sequence::El),
        (&mut controls.clear_below, Sequence::Ed),
        (&mut controls.clear_screen, Sequence::Clear),
        (&mut controls.bell, Sequence::Bel),
        (&mut controls.plain, Sequence::Sgr0),
    ];
    for (string, name) in strings {
        if let Some(described) = entry.string(name) {
            *string = described;
        }
    }
    let attributes = &[
        (Attributes::BOLD, Sequence::Bold),
        (Attributes::DIM, Sequence::Dim),
        (Attributes::UNDERLINE, Sequence::Smul),
        (Attributes::BLINK, Sequence::Blink),
        (Attributes::REVERSE, Sequence::Rev),
        (Attributes::STANDOUT, Sequence::Smso),
    ];
    // An attribute that cannot be switched off again is no use, nor is one that takes up a cell.
    let are_usable = entry.string(Sequence::Sgr0).is_some() && entry.number(Number::Xmc).unwrap_or(0) == 0;
    let usable = attributes.iter().copied().filter(|_| are_usable);
    controls.attributes =
        with_roles(usable.filter_map(|(attribute, name)| Some((attribute, entry.string(name)?))).collect());
    controls.colours = entry.number(Number::Colors) >= Some(8)
        && entry.string(Sequence::Setaf).is_some_and(|code| code.starts_with(b"\x1b["));
    controls.wraps_late = entry.flag(Flag::Am) && entry.flag(Flag::Xenl);
}

/// The keys that the editor has a use for. Those after F1 stand in for Home, End and the page keys on some keyboards.
const NAMED_KEYS: [(NamedKey, Sequence); 20] = [
    (NamedKey::Up, Sequence::Kcuu1),
    (NamedKey::Down, Sequence::Kcud1),
    (NamedKey::Left, Sequence::Kcub1),
    (NamedKey::Right, Sequence::Kcuf1),
    (NamedKey::Home, Sequence::Khome),
    (NamedKey::End, Sequence::Kend),
    (NamedKey::Delete, Sequence::Kdch1),
    (NamedKey::BackTab, Sequence::Kcbt),
    (NamedKey::Insert, Sequence::Kich1),
    (NamedKey::PageUp, Sequence::Kpp),
    (NamedKey::PageDown, Sequence::Knp),
    (NamedKey::ShiftDelete, Sequence::Sdc),
    (NamedKey::F1, Sequence::Kf1),
    (NamedKey::Home, Sequence::Kfnd),
    (NamedKey::End, Sequence::Kslt),
    (NamedKey::End, Sequence::Kll),
    (NamedKey::Home, Sequence::Ka1),
    (NamedKey::PageUp, Sequence::Ka3),
    (NamedKey::End, Sequence::Kc1),
    (NamedKey::PageDown, Sequence::Kc3),
];

fn keys_of(entry: &Description, extended: &[(&[u8], &[u8])]) -> DescribedKeys {
    let mut keys = DescribedKeys::default();
    for (key, capability) in NAMED_KEYS {
        keys.add(Some(key), &entry.string(capability).unwrap_or_default());
    }
    for &(name, bytes) in extended {
        match name {
            b"kLFT3" | b"kLFT5" => keys.add(Some(NamedKey::WordLeft), bytes),
            b"kRIT3" | b"kRIT5" => keys.add(Some(NamedKey::WordRight), bytes),
            b"kDC5" => keys.add(Some(NamedKey::WordDelete), bytes),
            [b'k', ..] => keys.add(None, bytes),
            _ => {}
        }
    }
    for bytes in entry.keys() {
        keys.add(None, bytes);
    }
    keys
}

/// Whether a line can be edited on it. Where an ANSI terminal's entry lacks a string, ANSI's serves.
fn can_edit(entry: &Description) -> bool {
    let has_the_rest = [Sequence::Cuf1, Sequence::El, Sequence::Ed].iter().all(|&name| entry.string(name).is_some());
    entry.string(Sequence::Cuu1).is_some_and(|up| up.starts_with(b"\x1b[") || has_the_rest)
}

/// For a terminal with no entry. Emacs's shell buffers edit the line themselves.
fn is_known_as_dumb(name: &[u8]) -> bool {
    name == b"emacs" || name.split(|&byte| byte == b'-').next() == Some(b"dumb")
}

impl Capabilities {
    pub fn of(name: &[u8]) -> Self {
        let mut found = Self {
            controls: Controls {
                reflows: reflows(name),
                pads_shifted_rows: name.starts_with(b"tmux") || is_set("TMUX"),
                ..Controls::default()
            },
            keys: DescribedKeys::default(),
            size: Size::default(),
            // Older entries do not say so, although these terminals have long had it.
            brackets_paste: starts_with_any(
                name,
                &["xterm", "tmux", "screen", "rxvt", "alacritty", "foot", "wezterm", "vte", "konsole", "putty"],
            ),
        };
        let entry = Description::load(name).filter(|entry| !entry.flag(Flag::Gn));
        if let Some(entry) = &entry {
            describe(&mut found.controls, entry);
            let extended = entry.extended_strings();
            found.keys = keys_of(entry, &extended);
            found.brackets_paste |= extended.iter().any(|(name, _)| name == b"BE");
            if let (Some(columns @ 1..), Some(rows @ 1..)) = (entry.number(Number::Cols), entry.number(Number::Lines)) {
                found.size = Size { columns, rows };
            }
        }
        if entry.as_ref().map_or_else(|| is_known_as_dumb(name), |entry| !can_edit(entry)) {
            found.controls.colours &= entry.is_some();
            found.controls = found.controls.into_dumb();
            found.brackets_paste = false;
        }
        found.controls.colours &= !is_set("NO_COLOR");
        found
    }
}

//! Keeping the program's keymaps and the editor's in step.
//!
//! The mirror remembers the bindings that both sides last agreed on. What the C arrays have beyond that goes to the editor
//! before its next key. What the editor has beyond that, from a preset or an inputrc, goes into the arrays when the program next
//! calls a function about keymaps; so a program that never does pays nothing for them.

use super::tables::{self, Entry, Meaning, Table, rl_executing_keymap};
use super::{catalogue, names};
use crate::ffi::boundary::{Global, allocated};
use crate::ffi::editor::access::with_session;
use crate::ffi::editor::commands::{rl_do_lowercase_version, rl_insert};
use crate::ffi::editor::program::KeyFunction;
use crate::ffi::editor::variables::{RL_STATE_VICMDONCE, is_vi_mode, rl_editing_mode, set_state};
use libc::c_void;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tecla_core::config::{Configurable, Directive, Mode, Target};
use tecla_core::driver::Session;
use tecla_core::editor::action;
use tecla_core::editor::bindings::Bindings;
use tecla_core::error::{Error, Result};
use tecla_core::keys::{ActionId, Chord, KeymapName, Origin};
use tecla_core::text::quoted;

const KEYMAPS: [KeymapName; 3] = [KeymapName::Emacs, KeymapName::ViInsert, KeymapName::ViCommand];

type Listing = BTreeMap<Vec<u8>, Meaning>;

/// Some keymaps, each with its fingerprint at one time. Each comes after the keymap that leads to it.
struct Snapshot(Vec<(Table, u64)>);

impl Snapshot {
    fn of(tables: Vec<Table>) -> Self {
        Self(tables.into_iter().map(|table| (table, table.fingerprint())).collect())
    }

    fn of_defaults() -> Self {
        Self(tables::default_fingerprints().into())
    }

    /// It stops at the first difference, so a keymap that has been taken out and freed is never read.
    fn is_current(&self) -> bool {
        self.0.iter().all(|&(table, fingerprint)| table.fingerprint() == fingerprint)
    }
}

struct Mirror {
    /// What both sides last agreed on, for each of `KEYMAPS`, and the arrays as they were then. It is `None` while that is
    /// the defaults, which most programs never need to have listed.
    agreed: Option<[Listing; 3]>,
    arrays: Snapshot,
    /// The editor's bindings have changed since they were last put into the arrays.
    is_behind: bool,
    /// The keymap of the program's own that the editor is using, if any, as it was then.
    own: Option<(Table, Snapshot)>,
    /// The current keymap and the mode, as the editor last had them.
    current: Option<Table>,
    is_vi: bool,
}

static MIRROR: Global<Mirror> = Global::new(Mirror {
    agreed: None,
    arrays: Snapshot(Vec::new()),
    is_behind: true,
    own: None,
    current: None,
    is_vi: false,
});
/// The program's code has run since the arrays were last compared.
static MAY_HAVE_CHANGED: AtomicBool = AtomicBool::new(true);

impl Mirror {
    fn agreed(&mut self) -> &[Listing; 3] {
        self.agreed.get_or_insert_with(|| KEYMAPS.map(|keymap| tables::default_bindings(keymap).into_iter().collect()))
    }
}

fn inserting() -> Meaning {
    Meaning::Function(rl_insert as KeyFunction as usize)
}

/// Whether the editor types `keys` unless they are bound.
fn is_text(keys: &[u8]) -> bool {
    matches!(keys, [b' '..=b'~' | 0x80..])
}

/// The editor's action for a key, or `None` if the editor should treat the key as unbound.
fn action_for(keys: &[u8], meaning: Option<&Meaning>, is_typing: bool, bindings: &mut Bindings) -> Option<ActionId> {
    let is_text = is_typing && is_text(keys);
    match meaning {
        Some(meaning) if is_text && *meaning == inserting() => None,
        Some(Meaning::Function(address)) => names::action_for(*address, *keys.last()?, bindings),
        Some(Meaning::Macro(text)) => Some(bindings.add_macro(text.clone())),
        None if is_text && keys.is_ascii() => action::find(b"ring-bell"),
        None => None,
    }
}

/// The keys whose meaning is not the same in both.
fn differences<'a>(old: &'a Listing, new: &'a Listing) -> impl Iterator<Item = &'a Vec<u8>> {
    let gone = old.keys().filter(|keys| !new.contains_key(*keys));
    gone.chain(new.iter().filter(|&(keys, meaning)| old.get(keys) != Some(meaning)).map(|(keys, _)| keys))
}

/// The bindings in the three built-in keymaps, and the arrays that hold them.
fn read_arrays() -> ([Listing; 3], Snapshot) {
    let mut visited = Vec::new();
    let listings = KEYMAPS.map(|keymap| Table::of(keymap).bindings(&mut visited).into_iter().collect());
    (listings, Snapshot::of(visited))
}

/// Gives the editor what the program has changed in the built-in keymaps.
pub(in crate::ffi) fn give_bindings_to_editor(session: &mut Session) {
    MIRROR.with(|mirror| {
        if mirror.arrays.is_current() {
            return;
        }
        let (listings, arrays) = read_arrays();
        let encoding = session.editor.encoding().clone();
        let bindings = session.editor.bindings();
        for ((keymap, old), new) in KEYMAPS.into_iter().zip(mirror.agreed()).zip(&listings) {
            for keys in differences(old, new) {
                let action = action_for(keys, new.get(keys), keymap != KeymapName::ViCommand, bindings);
                bindings.rebind(keymap, Chord::typed(keys, &encoding), action);
            }
        }
        (mirror.agreed, mirror.arrays) = (Some(listings), arrays);
    });
}

/// The editor's bindings in one keymap. Actions that readline has no function for are left out. Where several functions
/// stand for one action, a key keeps the one that it has in `old`.
fn editors_listing(
    keymap: KeymapName,
    old: &Listing,
    bindings: &mut Bindings,
    functions: &mut BTreeMap<u32, Option<KeyFunction>>,
) -> Listing {
    let mut listing = Listing::new();
    if keymap != KeymapName::ViCommand {
        listing.extend((0..=u8::MAX).filter(|&key| is_text(&[key])).map(|key| (vec![key], inserting())));
    }
    // The editor does not list the capitals that act as small letters.
    let as_small_letter = Meaning::Function(rl_do_lowercase_version as KeyFunction as usize);
    for (keys, meaning) in old {
        if *meaning == as_small_letter {
            listing.insert(keys.clone(), meaning.clone());
        }
    }
    for (keys, action) in bindings.sequences(keymap) {
        let function = *functions.entry(action.0).or_insert_with(|| names::function_for(action));
        if let (Some(&Meaning::Function(address)), Some(&last)) = (old.get(&keys), keys.last())
            && function.is_none_or(|function| function as usize != address)
            && names::command_at(address).is_some_and(|name| names::action_of(name, last) == Some(action))
        {
            listing.insert(keys, Meaning::Function(address));
            continue;
        }
        match (function, bindings.text_of(action)) {
            (Some(function), _) => listing.insert(keys, Meaning::Function(function as usize)),
            (None, Some(text)) => listing.insert(keys, Meaning::Macro(text.to_vec())),
            (None, None) => listing.remove(&keys),
        };
    }
    listing
}

/// Puts into the arrays what the editor has changed. The keymaps that the program has linked in stay where they are.
fn take_bindings_from_editor(session: &mut Session) {
    MIRROR.with(|mirror| {
        let mut functions = BTreeMap::new();
        for (keymap, old) in KEYMAPS.into_iter().zip(mirror.agreed()) {
            let new = editors_listing(keymap, old, session.editor.bindings(), &mut functions);
            for keys in differences(old, &new) {
                let entry = match new.get(keys) {
                    // SAFETY: the address has just been taken from a key function.
                    Some(&Meaning::Function(address)) => unsafe { Entry::of(tables::ISFUNC, address as *mut c_void) },
                    Some(Meaning::Macro(text)) => Entry::Macro(allocated(text)),
                    None => Entry::Nothing,
                };
                Table::of(keymap).bind(keys, entry);
            }
        }
        let (listings, arrays) = read_arrays();
        (mirror.agreed, mirror.arrays, mirror.is_behind) = (Some(listings), arrays, false);
    });
}

/// Runs `work` with the arrays up to date. `None` after a panic, or if there is no editor.
pub(super) fn with_keymaps<T>(work: impl FnOnce(&mut Session) -> T) -> Option<T> {
    expect_changes();
    with_session(|session| {
        if MIRROR.with(|mirror| mirror.is_behind) {
            give_bindings_to_editor(session);
            take_bindings_from_editor(session);
        }
        work(session)
    })
}

/// Notes that the program's code has run, or is about to, and may change a keymap.
pub(in crate::ffi) fn expect_changes() {
    MAY_HAVE_CHANGED.store(true, Relaxed);
}

/// Has the editor use a keymap of the program's own, or with `None` its usual ones.
fn use_own_keymap(table: Option<Table>, session: &mut Session) {
    let is_unchanged = MIRROR.with(|mirror| match &mirror.own {
        Some((old, arrays)) => Some(*old) == table && arrays.is_current(),
        None => table.is_none(),
    });
    if is_unchanged {
        return;
    }
    let (bindings, mut visited) = (session.editor.bindings(), Vec::new());
    let own = table.map(|table| {
        let listing = Listing::from_iter(table.bindings(&mut visited));
        let unbound_text = (b' '..=b'~').map(|key| vec![key]).filter(|keys| matches!(table.find(keys), Entry::Nothing));
        let all_keys = listing.keys().cloned().chain(unbound_text);
        Vec::from_iter(
            all_keys.filter_map(|keys| Some((keys.clone(), action_for(&keys, listing.get(&keys), true, bindings)?))),
        )
    });
    bindings.override_keymaps(own.as_deref());
    MIRROR.with(|mirror| mirror.own = table.map(|table| (table, Snapshot::of(visited))));
}

/// Gives the editor what the program has assigned to `rl_editing_mode`.
pub(in crate::ffi) fn give_mode_to_editor(session: &mut Session) {
    let is_vi = is_vi_mode();
    if is_vi != MIRROR.with(|mirror| std::mem::replace(&mut mirror.is_vi, is_vi)) {
        change_mode(is_vi, session);
    }
}

fn change_mode(is_vi: bool, session: &mut Session) {
    if is_vi != (session.editor.mode() == Mode::Vi) {
        // Changing the mode cannot fail.
        let _ = session.editor.apply(Directive::EditMode(if is_vi { Mode::Vi } else { Mode::Emacs }), Origin::Inputrc);
    }
}

/// Gives the editor what the program has done to the keymaps, to the choice of one, and to `rl_editing_mode`.
pub(in crate::ffi) fn give_to_editor(session: &mut Session) {
    if !MAY_HAVE_CHANGED.swap(false, Relaxed) {
        return;
    }
    give_bindings_to_editor(session);
    let (current, is_vi) = (Table::current(), is_vi_mode());
    let (old_current, was_vi) = MIRROR.with(|mirror| (mirror.current, mirror.is_vi));
    let built_in = KEYMAPS.into_iter().find(|&keymap| Table::of(keymap) == current);
    use_own_keymap(built_in.is_none().then_some(current), session);
    match built_in {
        Some(keymap) if Some(current) != old_current => {
            change_mode(keymap != KeymapName::Emacs, session);
            session.editor.outside().set_commanding(keymap == KeymapName::ViCommand);
        }
        _ if is_vi != was_vi => change_mode(is_vi, session),
        _ => {}
    }
}

fn publish_mode(session: &Session) {
    let is_vi = session.editor.mode() == Mode::Vi;
    set!(rl_editing_mode, (!is_vi).into());
    MIRROR.with(|mirror| mirror.is_vi = is_vi);
}

/// Tells the program the mode and the keymap that the editor's keys have led to. A keymap of the program's own stays.
pub(in crate::ffi) fn take_mode_from_editor(session: &Session) {
    publish_mode(session);
    let keymap = session.editor.keymap();
    if keymap == KeymapName::ViCommand {
        set_state(RL_STATE_VICMDONCE, true);
    }
    MIRROR.with(|mirror| {
        if mirror.own.is_none() {
            Table::of(keymap).make_current();
        }
        mirror.current = Some(Table::current());
    });
}

/// Gets ready for a new session, whose mode the user's teclarc may have chosen.
pub(in crate::ffi) fn start(session: &Session) {
    tables::link_built_in();
    MIRROR.with(|mirror| mirror.arrays = Snapshot::of_defaults());
    if session.editor.mode() == Mode::Vi {
        take_mode_from_editor(session);
    }
}

/// Notes that lines of an inputrc have been applied to the editor.
pub(in crate::ffi) fn note_configured(session: &Session) {
    expect_changes();
    let was_vi = MIRROR.with(|mirror| {
        mirror.is_behind = true;
        mirror.is_vi
    });
    if was_vi != (session.editor.mode() == Mode::Vi) {
        publish_mode(session);
    }
}

/// Acts on an inputrc's binding in a keymap of the program's own. With no name, that is the current keymap.
pub(in crate::ffi) fn bind_in_named(name: &[u8], keys: &[u8], target: &Target) -> Result<()> {
    let entry = match target {
        Target::Macro(text) => Entry::Macro(allocated(text)),
        Target::Function(function) => Entry::Function(
            names::named(function)
                .ok_or_else(|| Error::invalid(format!("Unknown function \"{}\"", quoted(function))))?,
        ),
    };
    catalogue::named(name).unwrap_or_else(Table::current).bind(keys, entry);
    Ok(())
}

/// Tells the program in which keymap the key of these bytes was found.
pub(in crate::ffi) fn note_executing(keys: &[u8]) {
    set!(rl_executing_keymap, Table::current().for_last_of(keys).unwrap_or_else(Table::current).as_raw());
}

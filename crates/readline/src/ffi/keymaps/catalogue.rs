//! Making and freeing keymaps, naming them, and choosing the current one.

use super::mirror::with_keymaps;
use super::tables::{ANYOTHERKEY, Entry, Keymap, Table, built_in};
use crate::ffi::boundary::{Global, text};
use crate::ffi::editor::commands::{rl_insert, rl_rubout};
use libc::{c_char, c_int};
use std::ffi::CString;
use std::ptr::null_mut;
use tecla_core::keys::KeymapName;

/// The names that the program has given to its keymaps.
static NAMES: Global<Vec<(CString, Table)>> = Global::new(Vec::new());

pub(in crate::ffi) fn is_built_in(name: &[u8]) -> bool {
    built_in().iter().any(|(known, _)| known.to_bytes().eq_ignore_ascii_case(name))
}

pub(in crate::ffi) fn named(name: &[u8]) -> Option<Table> {
    NAMES.with(|names| {
        let own = names.iter().map(|(name, table)| (name.as_c_str(), *table));
        built_in()
            .into_iter()
            .chain(own)
            .find(|(known, _)| known.to_bytes().eq_ignore_ascii_case(name))
            .map(|(_, table)| table)
    })
}

fn name_of(keymap: Keymap) -> Option<*const c_char> {
    NAMES.with(|names| {
        let own = names.iter().map(|(name, table)| (name.as_c_str(), *table));
        built_in().into_iter().chain(own).find(|&(_, known)| known.as_raw() == keymap).map(|(name, _)| name.as_ptr())
    })
}

/// The name of the current keymap, which is empty if it has none.
pub(in crate::ffi) fn name_of_current() -> Vec<u8> {
    // SAFETY: a keymap's name is a string, which is copied at once.
    name_of(Table::current().as_raw()).and_then(|name| unsafe { text(name) }).unwrap_or_default().to_vec()
}

/// Makes the keymap of this name the current one, if there is one.
pub(in crate::ffi) fn choose(name: &[u8]) {
    if let Some(table) = named(name) {
        table.make_current();
    }
}

/// Returns a new keymap in which nothing is bound. Free it with rl_free_keymap().
#[unsafe(no_mangle)]
pub extern "C" fn rl_make_bare_keymap() -> Keymap {
    Table::bare().map_or(null_mut(), Table::as_raw)
}

/// Returns a new keymap in which text and Tab insert themselves, and Backspace deletes.
#[unsafe(no_mangle)]
pub extern "C" fn rl_make_keymap() -> Keymap {
    let Some(table) = Table::bare() else { return null_mut() };
    for key in (b' '..=u8::MAX).chain([b'\t']) {
        table.put(key.into(), Entry::Function(rl_insert));
    }
    for key in [0x08, 0x7f] {
        table.put(key, Entry::Function(rl_rubout));
    }
    table.as_raw()
}

/// Returns a copy of a keymap, and of the keymaps and macros in it.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_copy_keymap(keymap: Keymap) -> Keymap {
    // SAFETY: the caller vouches for the keymap.
    let table = unsafe { Table::new(keymap) };
    with_keymaps(|_| table?.copy(&mut Vec::new())).flatten().map_or(null_mut(), Table::as_raw)
}

/// Frees the keymaps and the macros that a keymap holds. The caller frees the keymap itself.
///
/// # Safety
/// `keymap` is NULL or a keymap, and nothing else refers to what it holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_discard_keymap(keymap: Keymap) {
    // SAFETY: the caller vouches for the keymap, and gives up what it holds.
    unsafe {
        if let Some(table) = Table::new(keymap) {
            table.discard();
        }
    }
}

/// Frees a keymap with all that it holds. If it was the current one, emacs mode's becomes that.
///
/// # Safety
/// `keymap` is NULL or a keymap, and nothing else refers to it or to what it holds.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_free_keymap(keymap: Keymap) {
    // SAFETY: the caller vouches for the keymap.
    let Some(table) = (unsafe { Table::new(keymap) }).filter(|table| !table.is_built_in()) else { return };
    with_keymaps(|_| NAMES.with(|names| names.retain(|&(_, named)| named != table)));
    if Table::current() == table {
        Table::of(KeymapName::Emacs).make_current();
    }
    // SAFETY: the caller gives up the keymap, which is not built in and so is from malloc.
    unsafe {
        table.discard();
        libc::free(keymap.cast());
    }
}

/// Returns 1 if nothing is bound in a keymap, and otherwise 0.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_empty_keymap(keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the keymap.
    let Some(table) = (unsafe { Table::new(keymap) }) else { return 1 };
    with_keymaps(|_| (0..ANYOTHERKEY).all(|index| matches!(table.get(index), Entry::Nothing))).unwrap_or(false).into()
}

/// Returns the keymap in which the next key is looked up.
#[unsafe(no_mangle)]
pub extern "C" fn rl_get_keymap() -> Keymap {
    with_keymaps(|_| ());
    Table::current().as_raw()
}

/// Has keys looked up, and bound, in `keymap` from now on. NULL changes nothing.
///
/// # Safety
/// `keymap` is NULL, or a keymap that lasts for as long as it is the current one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_set_keymap(keymap: Keymap) {
    // SAFETY: the caller vouches for the keymap.
    if let Some(table) = unsafe { Table::new(keymap) } {
        with_keymaps(|_| table.make_current());
    }
}

/// Returns the keymap that `set keymap` calls `name`, or NULL.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_get_keymap_by_name(name: *const c_char) -> Keymap {
    // SAFETY: the caller vouches for the string.
    let name = unsafe { text(name) };
    with_keymaps(|_| named(name?)).flatten().map_or(null_mut(), Table::as_raw)
}

/// Returns the name of a keymap, or NULL if it has none.
#[unsafe(no_mangle)]
pub extern "C" fn rl_get_keymap_name(keymap: Keymap) -> *mut c_char {
    with_keymaps(|_| name_of(keymap)).flatten().map_or(null_mut(), <*const c_char>::cast_mut)
}

/// Gives a keymap of the program's a name, by which an inputrc can bind keys in it. Returns a positive number, or -1 if the name
/// or the keymap is a built-in one.
///
/// # Safety
/// `name` is NULL or a string, and `keymap` is NULL or a keymap that lasts.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_set_keymap_name(name: *const c_char, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the string and the keymap.
    let (Some(name), Some(table)) = (unsafe { (text(name), Table::new(keymap)) }) else { return -1 };
    if is_built_in(name) || table.is_built_in() {
        return -1;
    }
    let register = |names: &mut Vec<(CString, Table)>| {
        names.retain(|(old_name, old_table)| *old_table != table && !old_name.to_bytes().eq_ignore_ascii_case(name));
        names.push((CString::new(name).ok()?, table));
        Some((built_in().len() + names.len() - 1) as c_int)
    };
    with_keymaps(|_| NAMES.with(register)).flatten().unwrap_or(-1)
}

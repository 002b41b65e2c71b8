//! The names of key functions, and the editor's action for each function.

use super::mirror::with_keymaps;
use crate::ffi::boundary::{Global, allocated, allocated_array, text};
use crate::ffi::editor::access::with_session;
use crate::ffi::editor::commands::{self, rl_do_lowercase_version, rl_insert};
use crate::ffi::editor::display;
use crate::ffi::editor::program::KeyFunction;
use crate::ffi::editor::types::rl_command_func_t;
use libc::{c_char, c_int};
use std::ffi::CStr;
use std::ptr::null_mut;
use tecla_core::editor::Pressed;
use tecla_core::editor::action::{self, ACTIONS};
use tecla_core::editor::bindings::{Bindings, readline_functions};
use tecla_core::keys::ActionId;

/// A key function, and its name in an inputrc.
#[repr(C)]
pub struct _funmap {
    pub name: *const c_char,
    pub function: rl_command_func_t,
}

pub type FUNMAP = _funmap;

/// Every named key function, with NULL after the last. It is NULL until rl_initialize_funmap() is called.
#[unsafe(no_mangle)]
pub static mut funmap: *mut *mut FUNMAP = null_mut();

/// A function of the program's. One that is only bound has no name.
struct Added {
    name: Option<&'static CStr>,
    function: KeyFunction,
    action: ActionId,
}

static ADDED: Global<Vec<Added>> = Global::new(Vec::new());
/// What `funmap` points to.
static PUBLISHED: Global<(Vec<FUNMAP>, Vec<*mut FUNMAP>)> = Global::new((Vec::new(), Vec::new()));

/// Every function that has a name. The program's come first, as they hide ours.
pub(super) fn all() -> Vec<(&'static CStr, KeyFunction)> {
    let mut all =
        ADDED.with(|added| Vec::from_iter(added.iter().rev().filter_map(|own| Some((own.name?, own.function)))));
    all.extend(commands::all());
    all
}

pub(super) fn sorted() -> Vec<(&'static CStr, KeyFunction)> {
    let mut sorted = all();
    sorted.sort_by_key(|&(name, _)| name);
    sorted.dedup_by_key(|(name, _)| *name);
    sorted
}

pub(super) fn named(name: &[u8]) -> Option<KeyFunction> {
    all().into_iter().find(|(known, _)| known.to_bytes().eq_ignore_ascii_case(name)).map(|(_, function)| function)
}

/// The editor's action for a command of ours, on a key that ends in `key`. `None` if the command cannot apply.
pub(in crate::ffi) fn action_of(command: &CStr, key: u8) -> Option<ActionId> {
    action::find(readline_functions::action_name(command.to_bytes(), key).ok()?)
}

/// The name of our command at `address`, if it is one.
pub(super) fn command_at(address: usize) -> Option<&'static CStr> {
    commands::all().find(|&(_, function)| function as usize == address).map(|(name, _)| name)
}

/// The action for the function at `address`. A function of the program's gets one now, if it has none.
pub(super) fn action_for(address: usize, key: u8, bindings: &mut Bindings) -> Option<ActionId> {
    if address == rl_do_lowercase_version as KeyFunction as usize {
        return Some(ActionId::AS_SMALL_LETTER);
    }
    if let Some(name) = command_at(address) {
        return action_of(name, key);
    }
    ADDED.with(|added| {
        if let Some(known) = added.iter().find(|own| own.function as usize == address) {
            return Some(known.action);
        }
        // SAFETY: the address is from a keymap's entry, which the program vouches to hold a key function.
        let function = unsafe { std::mem::transmute::<usize, KeyFunction>(address) };
        let action = bindings.add_action(b"(a function of the program's)");
        added.push(Added { name: None, function, action });
        Some(action)
    })
}

pub(in crate::ffi) fn added_function(action: ActionId) -> Option<KeyFunction> {
    ADDED.with(|added| added.iter().find(|own| own.action == action).map(|own| own.function))
}

/// The function that stands for an action. `None` for an action that readline does not have.
pub(super) fn function_for(action: ActionId) -> Option<KeyFunction> {
    let Some(ours) = ACTIONS.get(action.0 as usize) else { return added_function(action) };
    let command = |name: &str| commands::all().find(|(known, _)| known.to_bytes() == name.as_bytes());
    readline_functions::functions_for(ours.name).find_map(command).map(|(_, function)| function)
}

pub(in crate::ffi) fn function_pressed(pressed: Pressed) -> rl_command_func_t {
    match pressed {
        Pressed::Nothing => None,
        Pressed::Text => Some(rl_insert),
        Pressed::Bound(action) => function_for(action),
    }
}

fn publish() {
    PUBLISHED.with(|(entries, pointers)| {
        *entries = Vec::from_iter(
            all().into_iter().map(|(name, function)| FUNMAP { name: name.as_ptr(), function: Some(function) }),
        );
        *pointers = Vec::from_iter(entries.iter_mut().map(std::ptr::from_mut).chain([null_mut()]));
        set!(funmap, pointers.as_mut_ptr());
    });
}

/// Fills in the variable funmap.
#[unsafe(no_mangle)]
pub extern "C" fn rl_initialize_funmap() {
    if get!(funmap).is_null() {
        with_session(|_| publish());
    }
}

/// Names a key function, so that an inputrc can bind it. Returns how many functions now have names, or -1 if an argument is NULL.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_add_funmap_entry(name: *const c_char, function: rl_command_func_t) -> c_int {
    // SAFETY: the caller vouches for the string.
    let (Some(name), Some(function)) = (unsafe { text(name) }, function) else { return -1 };
    let copy = allocated(name);
    if copy.is_null() {
        return -1;
    }
    // SAFETY: the copy is a string that is never freed.
    let kept = unsafe { CStr::from_ptr(copy) };
    let count = with_session(|session| {
        let action = session.editor.bindings().add_action(name);
        let count = ADDED.with(|added| {
            added.push(Added { name: Some(kept), function, action });
            added.iter().filter(|own| own.name.is_some()).count()
        });
        if !get!(funmap).is_null() {
            publish();
        }
        count + commands::all().count()
    });
    count.map_or(-1, |count| count as c_int)
}

/// Returns the key function that an inputrc calls `name`, or NULL.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_named_function(name: *const c_char) -> rl_command_func_t {
    // SAFETY: the caller vouches for the string.
    let name = unsafe { text(name) }?;
    with_keymaps(|_| named(name))?
}

/// Returns the names of all key functions, in order, with NULL after the last. The caller frees the array, and not the names.
#[unsafe(no_mangle)]
pub extern "C" fn rl_funmap_names() -> *mut *const c_char {
    let names = with_session(|_| Vec::from_iter(sorted().into_iter().map(|(name, _)| name.as_ptr().cast_mut())));
    names.map_or(null_mut(), |names| allocated_array(&names).cast())
}

/// Writes the names of all key functions to rl_outstream, one on each line.
#[unsafe(no_mangle)]
pub extern "C" fn rl_list_funmap_names() {
    let listing =
        with_session(|_| Vec::from_iter(sorted().into_iter().flat_map(|(name, _)| [name.to_bytes(), b"\n"].concat())));
    display::write(&listing.unwrap_or_default());
}

//! The functions that say what keys are bound to.

use super::binding::translated;
use super::catalogue::rl_get_keymap;
use super::mirror::with_keymaps;
use super::names;
use super::tables::{Entry, Keymap, Meaning, Table};
use crate::ffi::boundary::{allocated, allocated_array, text};
use crate::ffi::editor::commands::{rl_digit_argument, rl_universal_argument, rl_vi_arg_digit};
use crate::ffi::editor::display;
use crate::ffi::editor::program::KeyFunction;
use crate::ffi::editor::types::rl_command_func_t;
use crate::notation::spelt;
use libc::{c_char, c_int};
use std::ptr::null_mut;

/// `rl_function_dumper` names no more keys than this for one function, unless it writes an inputrc.
const KEYS_IN_A_SENTENCE: usize = 5;

/// What the first key in `keys` is bound to, and how many bytes it has. It is a keymap if the bytes run out first.
fn first_key(mut table: Table, keys: &[u8]) -> (Entry, usize) {
    for (length, &key) in (1..).zip(keys) {
        match table.get(key.into()) {
            Entry::Keymap(next) if length < keys.len() => table = next,
            entry => return (entry, length),
        }
    }
    (Entry::Nothing, 0)
}

/// Returns what `length` bytes are bound to in a keymap, or with NULL in the current one. Unless `kind` is NULL, it is set to
/// ISFUNC, ISKMAP or ISMACR, which says what the result really points to.
///
/// # Safety
/// `keys` is NULL or has `length` bytes, `keymap` is NULL or a keymap, and `kind` is NULL or points to an int.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_function_of_keyseq_len(
    keys: *const c_char,
    length: usize,
    keymap: Keymap,
    kind: *mut c_int,
) -> rl_command_func_t {
    if keys.is_null() {
        return None;
    }
    // SAFETY: the caller vouches for the bytes, the keymap and the int.
    unsafe {
        let (keys, table) = (std::slice::from_raw_parts(keys.cast(), length), Table::new(keymap));
        let entry = with_keymaps(|_| {
            let holder = table.unwrap_or_else(Table::current).for_last_of(keys)?;
            Some(holder.get(usize::from(*keys.last()?)).raw())
        })??;
        if let Some(kind) = kind.as_mut() {
            *kind = entry.r#type.into();
        }
        entry.function
    }
}

/// Returns what the bytes of a string are bound to, as rl_function_of_keyseq_len() does.
///
/// # Safety
/// `keys` is NULL or a string, `keymap` is NULL or a keymap, and `kind` is NULL or points to an int.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_function_of_keyseq(
    keys: *const c_char,
    keymap: Keymap,
    kind: *mut c_int,
) -> rl_command_func_t {
    // SAFETY: the caller vouches for every argument.
    unsafe { rl_function_of_keyseq_len(keys, text(keys)?.len(), keymap, kind) }
}

/// Returns the offset in `keys` of what follows a count at their start, which is 0 if there is no count. Returns -1 if nothing
/// follows.
///
/// # Safety
/// `keys` is NULL or has `length` bytes, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_trim_arg_from_keyseq(keys: *const c_char, length: usize, keymap: Keymap) -> c_int {
    if keys.is_null() {
        return -1;
    }
    // SAFETY: the caller vouches for the bytes and the keymap.
    let (keys, table) = unsafe { (std::slice::from_raw_parts(keys.cast::<u8>(), length), Table::new(keymap)) };
    let counting: [KeyFunction; 3] = [rl_digit_argument, rl_universal_argument, rl_vi_arg_digit];
    let after_count = with_keymaps(|_| {
        let (table, mut at) = (table.unwrap_or_else(Table::current), 0);
        while let Some(&key) = keys.get(at) {
            match first_key(table, &keys[at..]) {
                _ if at > 0 && (key.is_ascii_digit() || key == b'-') => at += 1,
                (Entry::Function(function), length)
                    if counting.iter().any(|&known| std::ptr::fn_addr_eq(known, function)) =>
                {
                    at += length
                }
                _ => return Some(at as c_int),
            }
        }
        None
    });
    after_count.flatten().unwrap_or(-1)
}

/// The keys that run `function`, as an inputrc spells them.
fn keys_of(function: KeyFunction, bindings: &[(Vec<u8>, Meaning)]) -> Vec<Vec<u8>> {
    let wanted = Meaning::Function(function as usize);
    bindings.iter().filter(|(_, meaning)| *meaning == wanted).map(|(keys, _)| spelt(keys)).collect()
}

/// Returns the keys of a keymap that run `function`, with NULL after the last, or NULL if there are none. The caller frees the
/// array and its strings.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_invoking_keyseqs_in_map(function: rl_command_func_t, keymap: Keymap) -> *mut *mut c_char {
    // SAFETY: the caller vouches for the keymap.
    let (Some(function), Some(table)) = (function, unsafe { Table::new(keymap) }) else { return null_mut() };
    let array = with_keymaps(|_| {
        let strings =
            Vec::from_iter(keys_of(function, &table.bindings(&mut Vec::new())).iter().map(|keys| allocated(keys)));
        if strings.is_empty() { null_mut() } else { allocated_array(&strings) }
    });
    array.unwrap_or(null_mut())
}

/// Returns the keys of the current keymap that run `function`, as rl_invoking_keyseqs_in_map() does.
#[unsafe(no_mangle)]
pub extern "C" fn rl_invoking_keyseqs(function: rl_command_func_t) -> *mut *mut c_char {
    // SAFETY: the current keymap exists.
    unsafe { rl_invoking_keyseqs_in_map(function, rl_get_keymap()) }
}

fn function_lines(name: &str, keys: &[Vec<u8>], is_readable: bool) -> String {
    let quoted = keys.iter().map(|keys| format!("\"{}\"", String::from_utf8_lossy(keys)));
    match (keys.len(), is_readable) {
        (0, true) => format!("# {name} (not bound)\n"),
        (0, false) => format!("{name} is not bound to any keys\n"),
        (_, true) => quoted.map(|keys| format!("{keys}: {name}\n")).collect(),
        (count, false) => {
            let end = if count > KEYS_IN_A_SENTENCE { ", ..." } else { "." };
            format!("{name} can be found on {}{end}\n", Vec::from_iter(quoted.take(KEYS_IN_A_SENTENCE)).join(", "))
        }
    }
}

/// Writes each function's keys in the current keymap to rl_outstream. If `is_readable` is not 0, it writes lines of an inputrc.
#[unsafe(no_mangle)]
pub extern "C" fn rl_function_dumper(is_readable: c_int) {
    let listing = with_keymaps(|_| {
        let (bindings, mut listing) = (Table::current().bindings(&mut Vec::new()), String::from("\n"));
        for (name, function) in names::sorted() {
            listing += &function_lines(&name.to_string_lossy(), &keys_of(function, &bindings), is_readable != 0);
        }
        listing
    });
    display::write(listing.unwrap_or_default().as_bytes());
}

/// Writes the macros of the current keymap to rl_outstream. If `is_readable` is not 0, it writes lines of an inputrc.
#[unsafe(no_mangle)]
pub extern "C" fn rl_macro_dumper(is_readable: c_int) {
    let listing = with_keymaps(|_| {
        let mut listing = Vec::new();
        for (keys, meaning) in Table::current().bindings(&mut Vec::new()) {
            let Meaning::Macro(typed) = meaning else { continue };
            let (keys, typed) = (spelt(&keys), spelt(&typed));
            if is_readable != 0 {
                listing.extend([b"\"", &keys[..], b"\": \"", &typed, b"\"\n"].concat());
            } else {
                listing.extend([&keys[..], b" outputs ", &typed, b"\n"].concat());
            }
        }
        listing
    });
    display::write(&listing.unwrap_or_default());
}

/// Stores the bytes that a sequence such as `\C-x\e` stands for in `bytes`, with a NUL after them, and their number in `length`.
///
/// # Safety
/// `keys` is NULL or a string, `bytes` is NULL or has room for a copy of it, and `length` is NULL or points to an int.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_translate_keyseq(keys: *const c_char, bytes: *mut c_char, length: *mut c_int) -> c_int {
    // SAFETY: the caller vouches for the string, the room and the int. No spelling is shorter than its bytes.
    unsafe {
        let (Some(keys), false, Some(length)) = (text(keys), bytes.is_null(), length.as_mut()) else { return -1 };
        let Some(translated) = with_keymaps(|session| translated(keys, session)) else { return -1 };
        bytes.cast::<u8>().copy_from(translated.as_ptr(), translated.len());
        bytes.add(translated.len()).write(0);
        *length = translated.len() as c_int;
    }
    0
}

//! The functions that bind keys. Each returns 0, or a number that is not 0 if a key is invalid or an argument is NULL.

use super::catalogue::rl_get_keymap;
use super::mirror::with_keymaps;
use super::names::{self, rl_add_funmap_entry};
use super::tables::{Entry, ISMACR, Keymap, Meaning, Table, rl_binding_keymap};
use crate::ffi::boundary::{allocated, text};
use crate::ffi::editor::commands::{rl_insert, rl_quoted_insert, rl_rubout, rl_unix_line_discard, rl_unix_word_rubout};
use crate::ffi::editor::program::KeyFunction;
use crate::ffi::editor::terminal;
use crate::ffi::editor::types::rl_command_func_t;
use crate::ffi::editor::variables::{RL_STATE_INITIALIZED, is_in_state};
use libc::{c_char, c_int};
use tecla_core::config::{Configurable, inputrc};
use tecla_core::driver::Session;
use tecla_core::keys::ESC;

#[derive(Clone, Copy, PartialEq, Eq)]
enum When {
    Always,
    IfUnbound,
}

pub(super) fn translated(keys: &[u8], session: &Session) -> Vec<u8> {
    inputrc::keys(keys, session.editor.encoding().scheme())
}

fn bind(table: Table, keys: &[u8], entry: Entry, when: When) -> c_int {
    if when == When::IfUnbound && !matches!(table.find(keys), Entry::Nothing) {
        return 1;
    }
    let Some(holder) = table.bind(keys, entry) else { return -1 };
    set!(rl_binding_keymap, holder.as_raw());
    0
}

/// # Safety
/// `keys` is NULL or a string, and `keymap` is NULL or a keymap.
unsafe fn bind_sequence(keys: *const c_char, entry: Entry, keymap: Keymap, when: When) -> c_int {
    // SAFETY: the caller vouches for the string and the keymap.
    let (Some(keys), Some(table)) = (unsafe { (text(keys), Table::new(keymap)) }) else { return -1 };
    with_keymaps(|session| bind(table, &translated(keys, session), entry, when)).unwrap_or(-1)
}

/// # Safety
/// `keymap` is NULL or a keymap.
unsafe fn bind_byte(key: c_int, function: rl_command_func_t, keymap: Keymap, when: When) -> c_int {
    let Ok(byte) = u8::try_from(key) else { return key };
    // SAFETY: the caller vouches for the keymap.
    let Some(table) = (unsafe { Table::new(keymap) }) else { return -1 };
    let bound = with_keymaps(|_| {
        // Programs write Meta with the eighth bit. As in GNU's library, that is a byte of text only once the locale is known.
        if !byte.is_ascii() && !is_in_state(RL_STATE_INITIALIZED) {
            return bind(table, &[ESC, byte & 0x7f], Entry::of_function(function), when);
        }
        // Unlike a sequence, a single key takes the place of any longer keys that start with it.
        if when == When::Always {
            let old = table.get(byte.into());
            table.put(byte.into(), Entry::Nothing);
            // GNU's library binds the arrows and their like when it starts, so they survive an earlier binding of Escape.
            if let (ESC, Entry::Keymap(after_escape), false) = (byte, old, is_in_state(RL_STATE_INITIALIZED)) {
                for second in *b"[O" {
                    table.bind(&[ESC, second], after_escape.get(second.into()));
                }
            }
        }
        bind(table, &[byte], Entry::of_function(function), when)
    });
    bound.unwrap_or(-1)
}

/// Names a key function, and unless `key` is -1 binds that byte to it in the current keymap.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_add_defun(name: *const c_char, function: rl_command_func_t, key: c_int) -> c_int {
    // SAFETY: the caller vouches for the string.
    unsafe { rl_add_funmap_entry(name, function) };
    if key != -1 {
        rl_bind_key(key, function);
    }
    0
}

/// Binds one byte in the current keymap.
#[unsafe(no_mangle)]
pub extern "C" fn rl_bind_key(key: c_int, function: rl_command_func_t) -> c_int {
    // SAFETY: the current keymap exists.
    unsafe { bind_byte(key, function, rl_get_keymap(), When::Always) }
}

/// Binds one byte in a keymap.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_bind_key_in_map(key: c_int, function: rl_command_func_t, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the keymap.
    unsafe { bind_byte(key, function, keymap, When::Always) }
}

/// Binds one byte in the current keymap, or returns 1 if it is bound already.
#[unsafe(no_mangle)]
pub extern "C" fn rl_bind_key_if_unbound(key: c_int, function: rl_command_func_t) -> c_int {
    // SAFETY: the current keymap exists.
    unsafe { bind_byte(key, function, rl_get_keymap(), When::IfUnbound) }
}

/// Binds one byte in a keymap, or returns 1 if it is bound already.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_bind_key_if_unbound_in_map(
    key: c_int,
    function: rl_command_func_t,
    keymap: Keymap,
) -> c_int {
    // SAFETY: the caller vouches for the keymap.
    unsafe { bind_byte(key, function, keymap, When::IfUnbound) }
}

/// Unbinds one byte in the current keymap.
#[unsafe(no_mangle)]
pub extern "C" fn rl_unbind_key(key: c_int) -> c_int {
    rl_bind_key(key, None)
}

/// Unbinds one byte in a keymap.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_unbind_key_in_map(key: c_int, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the keymap.
    unsafe { bind_byte(key, None, keymap, When::Always) }
}

/// Unbinds every key of a keymap that runs `function`. Returns 1 if there was one, and otherwise 0.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_unbind_function_in_map(function: rl_command_func_t, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the keymap.
    let (Some(function), Some(table)) = (function, unsafe { Table::new(keymap) }) else { return 0 };
    let has_unbound = with_keymaps(|_| {
        let mut bindings = table.bindings(&mut Vec::new());
        bindings.retain(|(_, meaning)| *meaning == Meaning::Function(function as usize));
        for (keys, _) in &bindings {
            table.bind(keys, Entry::Nothing);
        }
        !bindings.is_empty()
    });
    has_unbound.unwrap_or(false).into()
}

/// Unbinds every key of a keymap that runs the function called `name`. Returns 1 if there was one, and otherwise 0.
///
/// # Safety
/// `name` is NULL or a string, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_unbind_command_in_map(name: *const c_char, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the string and the keymap.
    unsafe { rl_unbind_function_in_map(names::rl_named_function(name), keymap) }
}

/// Binds a sequence, which is spelt as between an inputrc's double quotes, in the current keymap.
///
/// # Safety
/// `keys` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_bind_keyseq(keys: *const c_char, function: rl_command_func_t) -> c_int {
    // SAFETY: the caller vouches for the string, and the current keymap exists.
    unsafe { bind_sequence(keys, Entry::of_function(function), rl_get_keymap(), When::Always) }
}

/// Binds a sequence in a keymap.
///
/// # Safety
/// `keys` is NULL or a string, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_bind_keyseq_in_map(
    keys: *const c_char,
    function: rl_command_func_t,
    keymap: Keymap,
) -> c_int {
    // SAFETY: the caller vouches for the string and the keymap.
    unsafe { bind_sequence(keys, Entry::of_function(function), keymap, When::Always) }
}

/// The old name of rl_bind_keyseq_in_map().
///
/// # Safety
/// `keys` is NULL or a string, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_set_key(keys: *const c_char, function: rl_command_func_t, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the string and the keymap.
    unsafe { rl_bind_keyseq_in_map(keys, function, keymap) }
}

/// Binds a sequence in the current keymap, or returns 1 if it is bound already.
///
/// # Safety
/// `keys` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_bind_keyseq_if_unbound(keys: *const c_char, function: rl_command_func_t) -> c_int {
    // SAFETY: the caller vouches for the string, and the current keymap exists.
    unsafe { bind_sequence(keys, Entry::of_function(function), rl_get_keymap(), When::IfUnbound) }
}

/// Binds a sequence in a keymap, or returns 1 if it is bound already.
///
/// # Safety
/// `keys` is NULL or a string, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_bind_keyseq_if_unbound_in_map(
    keys: *const c_char,
    function: rl_command_func_t,
    keymap: Keymap,
) -> c_int {
    // SAFETY: the caller vouches for the string and the keymap.
    unsafe { bind_sequence(keys, Entry::of_function(function), keymap, When::IfUnbound) }
}

/// Binds a sequence to a function, a keymap or the bytes of a macro, as `kind` says: ISFUNC, ISKMAP or ISMACR. A macro is copied.
///
/// # Safety
/// `keys` is NULL or a string, `data` is NULL or what `kind` says, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_generic_bind(kind: c_int, keys: *const c_char, data: *mut c_char, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for every argument.
    unsafe {
        let data = if kind == ISMACR { text(data).map_or(data, allocated) } else { data };
        bind_sequence(keys, Entry::of(kind, data.cast()), keymap, When::Always)
    }
}

/// Binds a sequence to a macro. Both are spelt as between an inputrc's double quotes.
///
/// # Safety
/// `keys` and `typed` are NULL or strings, and `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_macro_bind(keys: *const c_char, typed: *const c_char, keymap: Keymap) -> c_int {
    // SAFETY: the caller vouches for the strings and the keymap.
    unsafe {
        let Some(typed) = text(typed) else { return -1 };
        let Some(bytes) = with_keymaps(|session| allocated(&translated(typed, session))) else { return -1 };
        bind_sequence(keys, Entry::of(ISMACR, bytes.cast()), keymap, When::Always)
    }
}

/// Binds the terminal's editing keys to what `choose` makes of their usual functions.
///
/// # Safety
/// `keymap` is NULL or a keymap.
unsafe fn bind_terminal_keys(keymap: Keymap, choose: fn(KeyFunction) -> KeyFunction) {
    // SAFETY: the caller vouches for the keymap.
    let Some(table) = (unsafe { Table::new(keymap) }) else { return };
    with_keymaps(|session| {
        terminal::attach(session);
        let keys = session.console.link().special_keys().unwrap_or_default();
        let usual: [(Option<u8>, KeyFunction); 4] = [
            (keys.erase, rl_rubout),
            (keys.kill, rl_unix_line_discard),
            (keys.literal, rl_quoted_insert),
            (keys.erase_word, rl_unix_word_rubout),
        ];
        for (key, function) in usual {
            table.bind(key.as_slice(), Entry::Function(choose(function)));
        }
    });
}

/// Binds the erase, kill, literal-next and word-erase keys of stty(1) in a keymap.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_tty_set_default_bindings(keymap: Keymap) {
    // SAFETY: the caller vouches for the keymap.
    unsafe { bind_terminal_keys(keymap, |usual| usual) }
}

/// Makes the erase, kill, literal-next and word-erase keys of stty(1) insert themselves in a keymap.
///
/// # Safety
/// `keymap` is NULL or a keymap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_tty_unset_default_bindings(keymap: Keymap) {
    // SAFETY: the caller vouches for the keymap.
    unsafe { bind_terminal_keys(keymap, |_| rl_insert) }
}

//! The key functions that complete.

use super::attempt::{Attempt, Found, is_line_hidden};
use super::list;
use super::settings::preferences;
use super::variables::*;
use crate::ffi::editor::access::with_session;
use crate::ffi::editor::commands::rl_insert;
use crate::ffi::editor::display::rl_ding;
use crate::ffi::editor::line::{self, cursor, rl_point};
use crate::ffi::editor::program::KeyFunction;
use crate::ffi::editor::types::rl_command_func_t;
use crate::ffi::editor::variables::{is_vi_mode, rl_last_func};
use libc::c_int;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tecla_core::editor::action::Completing;
use tecla_core::editor::rows;
use tecla_core::text::is_space;

// What a completion is to do, as `rl_completion_type` has it.
const COMPLETE: c_int = b'\t' as c_int;
const LIST: c_int = b'?' as c_int;
const INSERT_ALL: c_int = b'*' as c_int;
const COMPLETE_AND_LIST: c_int = b'!' as c_int;
const COMPLETE_OR_LIST: c_int = b'@' as c_int;
const MENU: c_int = b'%' as c_int;

/// Whether the latest completion changed the line. If it did not, the same key lists the matches.
static HAS_CHANGED_LINE: AtomicBool = AtomicBool::new(false);
/// Whether the latest menu completion found nothing. If so, the same key does not ask the program again.
static HAS_MENU_FAILED: AtomicBool = AtomicBool::new(false);

fn has_menu() -> bool {
    preferences().has_menu && get!(rl_completion_display_matches_hook).is_none() && !is_line_hidden()
}

fn offer_several(attempt: &Attempt, found: &mut Found, kind: c_int) {
    if has_menu() {
        return attempt.open_menu(found, Completing::Patient);
    }
    // With a list to choose from, the user keeps what was typed.
    if kind == COMPLETE || found.array.replacement().len() >= found.typed_length {
        attempt.insert_shared(found);
    }
    match kind {
        COMPLETE if !is_vi_mode() => _ = rl_ding(),
        COMPLETE_AND_LIST => list::show(&mut found.array),
        COMPLETE_OR_LIST if !found.changes_word => list::show(&mut found.array),
        _ => {}
    }
}

/// Completes the word before the cursor. `kind` is a tab to insert what the matches share, `?` to list them, `*` to
/// insert them all, `!` to insert and list, or `@` to list if there is nothing to insert. Gives 0, or 1 for any other `kind`.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_complete_internal(kind: c_int) -> c_int {
    if ![COMPLETE, LIST, INSERT_ALL, COMPLETE_AND_LIST, COMPLETE_OR_LIST].contains(&kind) {
        rl_ding();
        return 1;
    }
    HAS_CHANGED_LINE.store(false, Relaxed);
    let line_before = line::text().to_vec();
    let attempt = Attempt::start(kind);
    let Some(mut found) = attempt.matches(None) else {
        rl_ding();
        return 0;
    };
    match kind {
        LIST => list::show(&mut found.array),
        INSERT_ALL => attempt.insert_all(&found),
        _ if found.array.is_single() => attempt.insert_only(&found),
        _ => offer_several(&attempt, &mut found, kind),
    }
    HAS_CHANGED_LINE.store(line::text() != line_before, Relaxed);
    0
}

/// Gives the argument for rl_complete_internal() with which the key function `function` would act as rl_complete() does.
#[unsafe(no_mangle)]
pub extern "C" fn rl_completion_mode(function: rl_command_func_t) -> c_int {
    if function.is_some_and(was_last) && !HAS_CHANGED_LINE.load(Relaxed) {
        LIST
    } else if preferences().lists_if_ambiguous {
        COMPLETE_AND_LIST
    } else if preferences().lists_if_unmodified {
        COMPLETE_OR_LIST
    } else {
        COMPLETE
    }
}

/// Completes the word before the cursor. If that changes nothing, a second press lists the matches.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_complete(count: c_int, key: c_int) -> c_int {
    set!(rl_completion_invoking_key, key);
    if get!(rl_inhibit_completion) != 0 {
        return rl_insert(count, key);
    }
    rl_complete_internal(rl_completion_mode(Some(rl_complete)))
}

/// Lists the matches of the word before the cursor.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_possible_completions(_count: c_int, key: c_int) -> c_int {
    set!(rl_completion_invoking_key, key);
    rl_complete_internal(LIST)
}

/// Replaces the word before the cursor by all its matches.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_insert_completions(_count: c_int, key: c_int) -> c_int {
    set!(rl_completion_invoking_key, key);
    rl_complete_internal(INSERT_ALL)
}

fn was_last(function: KeyFunction) -> bool {
    get!(rl_last_func).is_some_and(|last| std::ptr::fn_addr_eq(last, function))
}

fn offer_in_turn(attempt: &Attempt, found: &mut Found, backwards: bool) {
    if preferences().lists_if_ambiguous && !has_menu() {
        list::show(&mut found.array);
        if list::is_long(found.array.matches().len()) {
            attempt.insert_shared(found);
            rl_ding();
            return;
        }
    }
    if preferences().menu_starts_with_prefix {
        rl_ding();
    }
    attempt.open_menu(found, Completing::Menu { backwards });
}

/// Replaces the word before the cursor by its first match, and at each further press by the next. A negative count
/// starts from the last.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_menu_complete(count: c_int, _key: c_int) -> c_int {
    if HAS_MENU_FAILED.load(Relaxed) && (was_last(rl_menu_complete) || was_last(rl_backward_menu_complete)) {
        rl_ding();
        return 0;
    }
    let attempt = Attempt::start(MENU);
    let found = attempt.matches(get!(rl_menu_completion_entry_function));
    HAS_MENU_FAILED.store(found.is_none(), Relaxed);
    match found {
        Some(found) if found.array.is_single() => attempt.insert_only(&found),
        Some(mut found) if !is_line_hidden() => offer_in_turn(&attempt, &mut found, count < 0),
        _ => _ = rl_ding(),
    }
    0
}

/// Acts as rl_menu_complete(), but starts from the last match.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_backward_menu_complete(count: c_int, key: c_int) -> c_int {
    rl_menu_complete(count.saturating_neg(), key)
}

/// Acts as rl_menu_complete().
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_old_menu_complete(count: c_int, key: c_int) -> c_int {
    set!(rl_completion_invoking_key, key);
    rl_menu_complete(count, key)
}

/// Completes the whole word at the cursor, for vi's command mode. The key `=` lists the matches. `*` inserts them all
/// and a backslash completes, and both go on in insert mode.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_vi_complete(_count: c_int, key: c_int) -> c_int {
    let rest_of_word = line::text()[cursor()..].iter().take_while(|&&byte| !is_space(byte)).count();
    set!(rl_point, (cursor() + rest_of_word) as c_int);
    let kind = match u8::try_from(key) {
        Ok(b'=') => LIST,
        Ok(b'*') => INSERT_ALL,
        Ok(b'\\') => COMPLETE,
        _ => return rl_complete(1, key),
    };
    rl_complete_internal(kind);
    with_session(|session| {
        let buffer = session.editor.buffer();
        let cursor = buffer.cursor();
        let last_character = if cursor > 0 && rows::is_end(buffer, cursor) { buffer.before(cursor) } else { cursor };
        if kind == LIST {
            // In command mode the cursor is on a character.
            session.editor.outside().set_cursor(last_character);
        } else {
            session.editor.outside().set_commanding(false);
        }
    });
    0
}

//! gl_configure_getline - bind keys and add actions
//!
//! tools/generate/pages/gl_configure_getline.md has the rest of its manual page.

use super::boundary::{known, optional, required};
use super::handle::try_session;
use super::host::hook;
use crate::abi::*;
use libc::{c_char, c_int, c_void};
use tecla_core::driver::{CustomAction, Purpose, Session};
use tecla_core::keys::Origin;

/// Applies the teclarc commands in `app_string`, then those in the program's file, then those in
/// the user's. Any may be NULL, and a file need not exist. If this is called before the first
/// read, ~/.teclarc is not read unless it is named here. The read-init-files action reads the
/// two files again. A bad line is reported to the user and skipped. That is a failure only
/// after gl_restrict(), as there is then no user to tell.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_configure_getline(
    gl: *mut GetLine,
    app_string: *const c_char,
    app_file: *const c_char,
    user_file: *const c_char,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `app_string`, `app_file` and `user_file` are each NULL or a C
    // string.
    unsafe {
        try_session(gl, &|session| session.configure(optional(app_string), optional(app_file), optional(user_file)))
    }
}

/// Makes `name` stand for the program's own name, which chooses the user's teclarc for this
/// program, the $if parts of an inputrc, and the file of the persistent history. It is for
/// wrappers and interpreters. A name that has no history yet starts with that of the process's
/// own name. It fails with EBUSY after gl_configure_getline() or the first read, and with EINVAL
/// if `name` is empty or has a slash.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_name_program(gl: *mut GetLine, name: *const c_char) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `name` is NULL or a C string.
    unsafe { try_session(gl, &|session| session.config.name_program(required(optional(name), "name")?)) }
}

/// Binds `keyseq` to the named action, or unbinds it if `action` is NULL or empty. A sequence
/// cannot be bound if it starts another that is bound, or starts with one.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_bind_keyseq(
    gl: *mut GetLine,
    origin: RawKeyOrigin,
    keyseq: *const c_char,
    action: *const c_char,
) -> c_int {
    let origin = GlKeyOrigin::from_raw(origin)
        .map(|origin| if origin == GlKeyOrigin::GL_USER_KEY { Origin::User } else { Origin::Program });
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `keyseq` and `action` are each NULL or a C string.
    unsafe {
        let (keys, action) = (optional(keyseq), optional(action).filter(|name| !name.is_empty()));
        try_session(gl, &|session| session.editor.bind(known(origin, "origin")?, required(keys, "keyseq")?, action))
    }
}

/// Defines a named action, which is `None` if the program gave no function.
///
/// # Safety
/// `gl` must be NULL or come from `new_GetLine`, and each string must be NULL or a C string.
pub(super) unsafe fn define(
    gl: *mut GetLine,
    name: *const c_char,
    keyseq: *const c_char,
    action: Option<CustomAction>,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `name` and `keyseq` are each NULL or a C string.
    unsafe {
        try_session(gl, &|session| {
            session.define_action(required(optional(name), "name")?, optional(keyseq), required(action, "fn")?)
        })
    }
}

/// Defines or replaces the action `name`, and binds `keyseq` to it unless that is NULL. The
/// function is given the repeat count, the cursor's byte offset and the line. It must call
/// gl_normal_io() before it uses the terminal.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_register_action(
    gl: *mut GetLine,
    data: *mut c_void,
    r#fn: ActionFn,
    name: *const c_char,
    keyseq: *const c_char,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `name` and `keyseq` are each NULL or a C string.
    unsafe { define(gl, name, keyseq, hook(r#fn, data).map(CustomAction::Function)) }
}

/// Makes Tab, and the actions that list completions, ask `match_fn` instead of completing file
/// names; see cpl_complete_word(3). If the only match has a continuation that ends in a newline,
/// the line is entered.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_customize_completion(
    gl: *mut GetLine,
    data: *mut c_void,
    match_fn: MatchFn,
) -> c_int {
    let customize = |session: &mut Session| {
        session.callbacks.set_completion(required(hook(match_fn, data), "match_fn")?);
        Ok(())
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &customize) }
}

/// Defines or replaces the action `name` as one that completes with `match_fn`, or only lists the
/// matches if `list_only` is non-zero. It binds `keyseq` to it unless that is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_completion_action(
    gl: *mut GetLine,
    data: *mut c_void,
    match_fn: MatchFn,
    list_only: c_int,
    name: *const c_char,
    keyseq: *const c_char,
) -> c_int {
    let purpose = if list_only == 0 { Purpose::Complete } else { Purpose::List };
    let action = hook(match_fn, data).map(|hook| CustomAction::Completion { hook: Some(hook), purpose });
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `name` and `keyseq` are each NULL or a C string.
    unsafe { define(gl, name, keyseq, action) }
}

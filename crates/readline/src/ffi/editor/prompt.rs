//! The prompt, and the messages that take its place.

use super::access::with_session;
use super::display;
use crate::ffi::boundary::{Global, allocated, terminated, text};
use libc::{c_char, c_int};
use std::ptr::null_mut;
use tecla_core::config::Configurable;
use tecla_core::display::{Prompt, PromptSyntax};

/// The prompt that the read was given. Change it with rl_set_prompt().
#[unsafe(no_mangle)]
pub static mut rl_prompt: *mut c_char = null_mut();

/// What stands before the line: rl_prompt, a message, or the query of a search.
#[unsafe(no_mangle)]
pub static mut rl_display_prompt: *mut c_char = null_mut();

/// If it is not 0, the program has written the prompt itself before the read.
#[unsafe(no_mangle)]
pub static mut rl_already_prompted: c_int = 0;

struct Prompts {
    /// What is drawn while `rl_display_prompt` is the prompt.
    drawn: Vec<u8>,
    saved: Option<Vec<u8>>,
    /// `rl_display_prompt` may point to either of these, so each ends in a NUL.
    message: Vec<u8>,
    search: Option<Vec<u8>>,
}

static PROMPTS: Global<Prompts> =
    Global::new(Prompts { drawn: Vec::new(), saved: None, message: Vec::new(), search: None });

/// What `rl_display_prompt` is when there is no message.
fn plain() -> *mut c_char {
    if get!(rl_prompt).is_null() { c"".as_ptr().cast_mut() } else { get!(rl_prompt) }
}

pub(super) fn drop_message() {
    set!(rl_display_prompt, plain());
}

/// What to draw before the line. The editor draws a search's query by itself.
pub(super) fn to_draw() -> Vec<u8> {
    PROMPTS.with(|prompts| {
        let shown = get!(rl_display_prompt);
        // SAFETY: the variable is NULL or a string, be it ours or one that the program has assigned.
        match unsafe { text(shown) } {
            Some(message) if shown != plain() && prompts.search.is_none() => message.to_vec(),
            Some(_) | None => prompts.drawn.clone(),
        }
    })
}

/// Lets a program that draws the line itself see the query of a search, while one is open.
pub(super) fn follow_search(query: Option<Vec<u8>>) {
    PROMPTS.with(|prompts| match query {
        Some(query) => {
            let query = terminated(&query);
            if prompts.search.as_ref() != Some(&query) {
                set!(rl_display_prompt, prompts.search.insert(query).as_mut_ptr().cast());
            }
        }
        None if prompts.search.take().is_some() => drop_message(),
        None => {}
    });
}

/// Changes the prompt from the next drawing on. Text between \001 and \002 is sent as it is, and takes no room.
///
/// # Safety
/// `prompt` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_set_prompt(prompt: *const c_char) -> c_int {
    // SAFETY: the caller vouches for the string. The old prompt is NULL or from malloc, and goes only after the copy is
    // made, as the two may be one.
    unsafe {
        let (old, new) = (get!(rl_prompt), text(prompt).map_or(null_mut(), allocated));
        set!(rl_prompt, new);
        drop_message();
        libc::free(old.cast());
        rl_expand_prompt(new);
    }
    0
}

/// Has `prompt` drawn before the line, without changing rl_prompt. Returns how many columns its last row takes.
///
/// # Safety
/// `prompt` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_expand_prompt(prompt: *mut c_char) -> c_int {
    // SAFETY: the caller vouches for the string.
    let prompt = unsafe { text(prompt) }.unwrap_or_default();
    let width = with_session(|session| {
        PROMPTS.with(|prompts| prompts.drawn = prompt.to_vec());
        let last_row = prompt.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        let (syntax, encoding) = (PromptSyntax { directives: false, text_only: true }, session.editor.encoding());
        let mut visible = Vec::new();
        Prompt::parse(last_row, syntax, encoding).write_unwrapped(encoding, &mut visible);
        encoding.width(&visible)
    });
    c_int::try_from(width.unwrap_or(0)).unwrap_or(c_int::MAX)
}

/// Sets the prompt aside, so that none is drawn until rl_restore_prompt().
#[unsafe(no_mangle)]
pub extern "C" fn rl_save_prompt() {
    with_session(|_| PROMPTS.with(|prompts| prompts.saved = Some(std::mem::take(&mut prompts.drawn))));
}

/// Takes back the prompt that rl_save_prompt() set aside.
#[unsafe(no_mangle)]
pub extern "C" fn rl_restore_prompt() {
    let restore = |prompts: &mut Prompts| {
        if let Some(saved) = prompts.saved.take() {
            prompts.drawn = saved;
        }
    };
    with_session(|_| PROMPTS.with(restore));
}

/// The work of `rl_message`, once shims.c has formatted the text.
///
/// # Safety
/// `message` is a string.
#[unsafe(no_mangle)]
unsafe extern "C-unwind" fn tecla_show_message(message: *const c_char) -> c_int {
    // SAFETY: the caller vouches for the string.
    let message = unsafe { text(message) }.unwrap_or_default();
    let show = |prompts: &mut Prompts| {
        prompts.message = terminated(message);
        set!(rl_display_prompt, prompts.message.as_mut_ptr().cast());
    };
    with_session(|_| PROMPTS.with(show));
    display::update();
    0
}

/// Puts the prompt back in place of a message.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_clear_message() -> c_int {
    drop_message();
    display::update();
    0
}

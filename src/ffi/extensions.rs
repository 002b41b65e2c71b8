//! gl_current_line - change, highlight and continue the line, and give hints
//!
//! tools/generate/pages/gl_current_line.md has the rest of its manual page.

use super::boundary::{copied, count, known, required};
use super::handle::{change_session, try_session, with_session};
use super::host::hook;
use crate::abi::*;
use libc::{c_char, c_int, c_uint, c_void, size_t};
use tecla_core::display::{Attributes, Colour, Span, Style};

/// Returns a copy of the line in progress, valid until this is called again or the line ends, and
/// stores the cursor's offset in `*curpos` unless that is NULL. Returns NULL if there is no line.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_current_line(gl: *mut GetLine, curpos: *mut size_t) -> *const c_char {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `curpos` is NULL or writable.
    unsafe {
        with_session(gl, std::ptr::null(), |session| {
            let line = session.lend_current_line()?;
            if !curpos.is_null() {
                curpos.write(line.cursor);
            }
            Ok(line.text)
        })
    }
}

/// Replaces the line in progress, as one step of undo. The cursor goes to `curpos`, or to the end
/// if that is negative. Fails with ENOMEM, and changes nothing, if the text does not fit.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_replace_line(gl: *mut GetLine, line: *const c_char, curpos: c_int) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `line` is NULL or a C string.
    unsafe { try_session(gl, &|session| session.replace_line(&required(copied(line), "line")?, count(curpos))) }
}

/// Calls `fn` before a changed line is drawn, so that it can call gl_add_highlight(). NULL stops
/// that.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_highlight_callback(gl: *mut GetLine, data: *mut c_void, r#fn: HighlightFn) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.set_highlight(hook(r#fn, data))) }
}

/// From the highlighting callback, gives the bytes from `start` up to `end` a GlHighlightStyle. Where
/// highlights overlap, the later wins. Colours are left out if NO_COLOR is set.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_add_highlight(gl: *mut GetLine, start: size_t, end: size_t, style: c_uint) -> c_int {
    let [attributes, colour, rest @ ..] = style.to_le_bytes();
    let is_known = attributes < 2 * GlHighlightStyle::GLH_REVERSE as u8 && colour < 8 && rest == [0, 0];
    let style = is_known.then(|| Style {
        attributes: Attributes::from_bits_truncate(attributes.into()),
        colour: (colour > 0).then_some(Colour::Basic(colour)),
        background: None,
    });
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe {
        with_session(gl, 1, |session| {
            session.add_highlight(Span { bytes: start..end, style: known(style, "style")? }).map(|()| 0)
        })
    }
}

/// Calls `fn` before a changed line is drawn. What it returns, unless NULL, is copied and shown
/// dimmed after the line, and never becomes part of it. A NULL function stops that.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_hint_callback(gl: *mut GetLine, data: *mut c_void, r#fn: HintFn) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.set_hint(hook(r#fn, data))) }
}

/// Calls `fn` when the user presses Enter. If it returns 0, the input is not complete: a newline is
/// inserted and editing goes on, with Up and Down moving between the rows. The history keeps such
/// a line whole. A NULL function stops that.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_multiline_callback(
    gl: *mut GetLine,
    data: *mut c_void,
    r#fn: IsCompleteFn,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.set_is_complete(hook(r#fn, data))) }
}

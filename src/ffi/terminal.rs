//! gl_change_terminal - choose the terminal, and write to it
//!
//! tools/generate/pages/gl_change_terminal.md has the rest of its manual page.

use super::boundary::{count, known, optional, required, saturated};
use super::handle::{change_session, try_session, with_session};
use crate::abi::*;
use libc::{FILE, c_char, c_int};
use tecla_core::display::Paragraph;
use tecla_core::driver::Session;
use tecla_core::sys::locale;
use tecla_core::sys::stdio::Stream;

/// Makes the editor use these streams, which must stay open until it is deleted or changed again.
/// `term` names the type of terminal. NULL means that of TERM, an unknown name ANSI, and "dumb" no editing.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_change_terminal(
    gl: *mut GetLine,
    input_fp: *mut FILE,
    output_fp: *mut FILE,
    term: *const c_char,
) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine, `term` is NULL or a C string, and `input_fp` and `output_fp` are
    // each NULL or an open stream.
    unsafe {
        let (input, output) = (Stream::new(input_fp), Stream::new(output_fp));
        try_session(gl, &|session| {
            session.change_terminal(required(input, "input_fp")?, required(output, "output_fp")?, optional(term))
        })
    }
}

/// Returns the size of the terminal. Each default that is positive is used from now on when the
/// size cannot be found out.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_terminal_size(
    gl: *mut GetLine,
    def_ncolumn: c_int,
    def_nline: c_int,
) -> GlTerminalSize {
    let positive = |value| count(value).filter(|&value| value > 0);
    let measure = |session: &mut Session| {
        let size = session.console.measure(positive(def_ncolumn), positive(def_nline));
        Ok(GlTerminalSize { nline: saturated(size.rows), ncolumn: saturated(size.columns) })
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { with_session(gl, GlTerminalSize { nline: def_nline, ncolumn: def_ncolumn }, measure) }
}

/// Tells the editor and the kernel the terminal's size, where they cannot know it, as on a serial
/// line. Each dimension is from 1 to 65535. A line in progress is drawn again.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_set_term_size(gl: *mut GetLine, ncolumn: c_int, nline: c_int) -> c_int {
    let extent = |value: c_int, name| known(u16::try_from(value).ok().filter(|&value| value > 0), name);
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe {
        try_session(gl, &|session| session.renderer().set_size(extent(ncolumn, "ncolumn")?, extent(nline, "nline")?))
    }
}

/// Changes the prompt of the line in progress, from a callback or between calls in server mode.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_replace_prompt(gl: *mut GetLine, prompt: *const c_char) {
    // SAFETY: `gl` is NULL or comes from new_GetLine, and `prompt` is NULL or a C string.
    unsafe { change_session(gl, &|session| session.replace_prompt(optional(prompt).unwrap_or_default())) };
}

/// With GL_FORMAT_PROMPT, these switch an attribute on in a prompt, and the same letter in lower
/// case switches it off: %B bold, %F flashing, %P pale, %S standout, %U underline, %V reverse.
/// %% is a percent sign.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_prompt_style(gl: *mut GetLine, style: RawPromptStyle) {
    let has_directives =
        || known(GlPromptStyle::from_raw(style), "style").map(|style| style == GlPromptStyle::GL_FORMAT_PROMPT);
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { try_session(gl, &|session| has_directives().map(|directives| session.set_prompt_directives(directives))) };
}

/// Clears the screen. A line in progress is drawn again by the next read.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_erase_terminal(gl: *mut GetLine) -> c_int {
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { change_session(gl, &|session| session.console.erase_terminal()) }
}

/// Writes `string` wrapped to the width of the terminal, or to `def_width` if there is none. Each
/// row starts with `indentation` copies of `fill_char` and then `prefix`; if there is a `suffix`,
/// the row is filled out so that it ends at the right margin. Either may be NULL.
///
/// `start` is the column that the cursor is in, and the result is the column where it ends, or -1
/// on failure, so a paragraph can be written in pieces. End each piece with a space or a newline:
/// a last word that might go on is moved to a row of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn gl_display_text(
    gl: *mut GetLine,
    indentation: c_int,
    prefix: *const c_char,
    suffix: *const c_char,
    fill_char: c_int,
    def_width: c_int,
    start: c_int,
    string: *const c_char,
) -> c_int {
    // SAFETY: `prefix`, `suffix` and `string` are each NULL or a C string.
    let (prefix, suffix, text) =
        unsafe { (optional(prefix).unwrap_or_default(), optional(suffix).unwrap_or_default(), optional(string)) };
    let extent = |value: c_int, name| known(u16::try_from(value.max(0)).ok(), name).map(usize::from);
    let display = |session: &mut Session| {
        let encoding = &locale::encoding();
        let (indentation, width) =
            (extent(indentation, "indentation")?, extent(def_width.min(u16::MAX.into()), "def_width")?);
        let paragraph = Paragraph { indentation, prefix, suffix, fill: fill_char as u8, width, encoding };
        session.renderer().display_text(paragraph, count(start).unwrap_or(0), required(text, "string")?).map(saturated)
    };
    // SAFETY: `gl` is NULL or comes from new_GetLine.
    unsafe { with_session(gl, -1, display) }
}

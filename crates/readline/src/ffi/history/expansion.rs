//! The functions that expand a line, and cut it into words.

use super::list::the_list;
use super::variables::{history_inhibit_expansion_function, syntax};
use crate::ffi::boundary::{allocated, or_else, terminated, text};
use crate::history::words::{self, Position};
use crate::history::{Expanded, Expander, Failure, Memory, Scanner};
use libc::{c_char, c_int};
use std::ptr::null_mut;
use std::sync::{Mutex, PoisonError};

static MEMORY: Mutex<Option<Memory>> = Mutex::new(None);

/// Runs `work` with an expander. No lock is held meanwhile, as the program's own function may call back in or jump out.
fn with_expander<T>(work: impl FnOnce(&mut Expander) -> T) -> T {
    let stored = || MEMORY.lock().unwrap_or_else(PoisonError::into_inner);
    let mut memory = stored().take().unwrap_or_default();
    // SAFETY: the program keeps each of its variables NULL or a string, and changes none during the call.
    let result = work(&mut Expander::new(&the_list(), unsafe { syntax() }, &mut memory));
    *stored() = Some(memory);
    result
}

/// Asks the program's function, if it has one, about the reference at `offset`. `copy` keeps the string that it is shown.
fn is_vetoed(line: &[u8], offset: usize, copy: &mut Vec<u8>) -> bool {
    // SAFETY: no other thread is using the library's variables.
    let Some(function) = (unsafe { history_inhibit_expansion_function }) else { return false };
    if copy.is_empty() {
        *copy = terminated(line);
    }
    // SAFETY: the function takes a string and an offset within it, and `copy` is the line with a NUL.
    unsafe { function(copy.as_mut_ptr().cast(), offset as c_int) != 0 }
}

/// Expands the references in `line`, and puts the result in `*output` for the program to free. Gives 0 if there were
/// none, 1 if there were, and 2 if the line is to be shown and not run. After an error it gives -1, with a message as
/// the result.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_expand(line: *mut c_char, output: *mut *mut c_char) -> c_int {
    // SAFETY: the program passes NULL or a string, and NULL or a place for a pointer.
    let (line, Some(output)) = (unsafe { (text(line), output.as_mut()) }) else { return -1 };
    let (code, result) = or_else((-1, null_mut()), || {
        let Some(line) = line else { return (-1, allocated(b"there is no line to expand")) };
        let mut copy = Vec::new();
        let mut ask = |line: &[u8], offset| is_vetoed(line, offset, &mut copy);
        match with_expander(|expander| expander.expand(line, &mut ask)) {
            Ok(Expanded::Unchanged) => (0, allocated(line)),
            Ok(Expanded::Changed(text)) => (1, allocated(&text)),
            Ok(Expanded::OnlyShown(text)) => (2, allocated(&text)),
            Err(Failure(message)) => (-1, allocated(&message)),
        }
    });
    *output = result;
    if result.is_null() { -1 } else { code }
}

/// Reads the reference at the offset `*index` of `line`, and moves `*index` past it. `quote`, unless it is 0, ends
/// the reference too. Gives the entry's own line, or NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn get_history_event(line: *const c_char, index: *mut c_int, quote: c_int) -> *mut c_char {
    // SAFETY: the program passes NULL or a string, and NULL or a place for an int. Its variables are NULL or strings.
    let (Some(line), Some(index), syntax) = (unsafe { (text(line), index.as_mut(), syntax()) }) else {
        return null_mut();
    };
    let Ok(start) = usize::try_from(*index) else { return null_mut() };
    or_else(null_mut(), || {
        let mut scanner = Scanner::new(line, start, syntax.scheme);
        // An entry's text is all of a string in the list, so its start is that string.
        let entry = with_expander(|expander| expander.event(&mut scanner, quote.try_into().ok()).map(<[u8]>::as_ptr));
        *index = scanner.at() as c_int;
        entry.map_or(null_mut(), |entry| entry.cast_mut().cast())
    })
}

/// Cuts `line` into words, much as a shell would. The program frees each, and the array, which ends in NULL. With no
/// words the result is NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_tokenize(line: *const c_char) -> *mut *mut c_char {
    // SAFETY: the program passes NULL or a string, and its variables are NULL or strings.
    let (Some(line), syntax) = (unsafe { (text(line), syntax()) }) else { return null_mut() };
    let places = or_else(Vec::new(), || words::places(line, &syntax));
    if places.is_empty() {
        return null_mut();
    }
    // SAFETY: the array is written only if calloc has given room for a pointer to each word, and the NULL.
    unsafe {
        let array = libc::calloc(places.len() + 1, size_of::<*mut c_char>()).cast::<*mut c_char>();
        if !array.is_null() {
            for (index, place) in places.into_iter().enumerate() {
                array.add(index).write(allocated(&line[place]));
            }
        }
        array
    }
}

fn position(number: c_int) -> Position {
    match number {
        _ if number == c_int::from(b'$') => Position::LAST,
        0.. => Position::FromStart(number as usize),
        _ => Position::FromEnd(number.unsigned_abs() as usize),
    }
}

/// Gives the words of `line` from `first` to `last`, counted from 0, for the program to free. `'$'` stands for the last
/// word, and -1 for the one before that. NULL if the line has no such words.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn history_arg_extract(first: c_int, last: c_int, line: *const c_char) -> *mut c_char {
    // SAFETY: the program passes NULL or a string, and its variables are NULL or strings.
    let (Some(line), syntax) = (unsafe { (text(line), syntax()) }) else { return null_mut() };
    let words = or_else(None, || words::extract(line, position(first), position(last), &syntax));
    words.map_or(null_mut(), |words| allocated(&words))
}

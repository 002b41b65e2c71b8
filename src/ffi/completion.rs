//! cpl_complete_word - find the ways to complete a word
//!
//! tools/generate/pages/cpl_complete_word.md has the rest of its manual page.

use super::boundary::{
    count, create, destroy, guarded, known, optional, prefix, refuse, required, saturated, without_panics,
};
use super::listing::list_columns;
use crate::abi::*;
use crate::complete::{Matches, Rules};
use crate::error::{Error, LastError, Result};
use crate::sys::locale;
use libc::{FILE, c_char, c_int, c_void};
use std::ptr::{null, null_mut};

/// What a `WordCompletion *` points to.
#[derive(Default)]
pub struct Completer {
    pub matches: Matches,
    /// How the user of the editor that owns this wants file names completed.
    pub rules: Rules,
    error: LastError,
    /// A match could not be added, so the list must not pass for whole.
    overflowed: bool,
    succeeded: bool,
    /// The matches as C sees them.
    listed: Vec<CplMatch>,
    result: Option<CplMatches>,
}

impl Completer {
    pub fn result(&self) -> std::result::Result<&Matches, &[u8]> {
        if self.succeeded { Ok(&self.matches) } else { Err(self.error.bytes()) }
    }

    /// Clears the matches, which may hold part of a hidden line.
    pub fn wipe(&mut self) {
        self.matches.wipe();
        self.error.clear();
        self.result = None;
    }

    /// Gives 0, or records the error and gives 1.
    pub fn settle(&mut self, outcome: Result<()>) -> c_int {
        let Err(error) = outcome else { return 0 };
        self.error.set(error.message.as_bytes());
        self.overflowed |= matches!(error.errno, libc::E2BIG | libc::ENOMEM);
        refuse(error.errno, 1)
    }

    fn publish(&mut self) -> Result<()> {
        self.matches.finish(&locale::encoding())?;
        let string = |bytes: &[u8]| bytes.as_ptr().cast::<c_char>().cast_mut();
        self.listed.try_reserve(self.matches.count())?;
        self.listed.extend(self.matches.iter().map(|found| CplMatch {
            completion: string(found.completion),
            suffix: string(found.suffix),
            type_suffix: string(found.type_suffix),
        }));
        let count = self.matches.count();
        self.result = Some(CplMatches {
            suffix: if count == 0 { null_mut() } else { string(self.matches.common_suffix()) },
            cont_suffix: if count == 1 { string(self.matches.get(0).continuation) } else { c"".as_ptr() },
            matches: if count == 0 { null_mut() } else { self.listed.as_mut_ptr() },
            nmatch: saturated(count),
        });
        Ok(())
    }
}

/// The line up to `word_end`.
///
/// # Safety
/// `line` must be NULL or a C string.
pub unsafe fn before<'a>(line: *const c_char, word_end: c_int) -> Result<&'a [u8]> {
    // SAFETY: as the caller promises.
    let text = required(unsafe { prefix(line, word_end.max(0)) }, "line")?;
    known(count(word_end).filter(|&end| end == text.len()), "word_end").map(|_| text)
}

/// Runs a match function, holding no borrow while it runs.
///
/// # Safety
/// `completer` must be valid, and the rest as for `cpl_complete_word`.
pub unsafe fn complete(
    completer: *mut Completer,
    line: *const c_char,
    word_end: c_int,
    data: *mut c_void,
    function: MatchFn,
) {
    // SAFETY: as the caller promises.
    unsafe {
        // The line may be one of the last call's results, so those are kept until the next.
        (*completer).matches.set_aside();
        (*completer).listed.clear();
        (*completer).error.clear();
        (*completer).result = None;
        (*completer).overflowed = false;
        (*completer).succeeded = false;
        let checked = before(line, word_end).and_then(|_| required(function, "match_fn")).map(drop);
        let (0, Some(function)) = ((*completer).settle(checked), function) else { return };
        let failed = function(completer.cast(), data, line, word_end) != 0;
        let completer = &mut *completer;
        if failed && completer.error.bytes().is_empty() {
            completer.settle(Err(Error::invalid("Error completing word.")));
        } else if !failed && !completer.overflowed {
            let published = guarded(|| completer.publish());
            completer.succeeded = completer.settle(published) == 0;
        }
    }
}

/// Makes an object to hold completions, or returns NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn new_WordCompletion() -> *mut WordCompletion {
    create(|| Ok(Completer::default())).cast()
}

/// Frees the object, and returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn del_WordCompletion(cpl: *mut WordCompletion) -> *mut WordCompletion {
    // SAFETY: the contract.
    unsafe { destroy(cpl.cast::<Completer>()) }.cast()
}

/// Asks `match_fn` to complete the word that ends at byte `word_end` of `line`. The matches come
/// sorted and without repeats, and last until the next call. Returns NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_complete_word(
    cpl: *mut WordCompletion,
    line: *const c_char,
    word_end: c_int,
    data: *mut c_void,
    match_fn: MatchFn,
) -> *mut CplMatches {
    // SAFETY: the contract.
    unsafe {
        if !cpl.is_null() {
            complete(cpl.cast(), line, word_end, data, match_fn);
        }
        cpl_recall_matches(cpl)
    }
}

/// Returns what cpl_complete_word() last did.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_recall_matches(cpl: *mut WordCompletion) -> *mut CplMatches {
    // SAFETY: the contract.
    let Some(completer) = (unsafe { cpl.cast::<Completer>().as_mut() }) else {
        return refuse(libc::EINVAL, null_mut());
    };
    completer.result.as_mut().map_or(null_mut(), std::ptr::from_mut)
}

/// Adds one match: the word from `word_start` up to `word_end`, followed by `suffix`. `type_suffix`
/// follows it in lists, and `cont_suffix` follows it in the line if it is the only match; either
/// may be NULL. All are copied. There can be a million matches.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_add_completion(
    cpl: *mut WordCompletion,
    line: *const c_char,
    word_start: c_int,
    word_end: c_int,
    suffix: *const c_char,
    type_suffix: *const c_char,
    cont_suffix: *const c_char,
) -> c_int {
    // SAFETY: the contract.
    unsafe {
        let Some(completer) = cpl.cast::<Completer>().as_mut() else { return refuse(libc::EINVAL, 1) };
        // Outside a match function, adding would move the strings that the last result points to.
        completer.result = None;
        let added = without_panics(|| {
            let text = before(line, word_end)?;
            let word = known(count(word_start).and_then(|start| text.get(start..)), "word_start")?;
            let [type_suffix, continuation] =
                [type_suffix, cont_suffix].map(|string| optional(string).unwrap_or_default());
            optional(suffix).map_or(Ok(()), |suffix| completer.matches.add(word, suffix, type_suffix, continuation))
        });
        completer.settle(added)
    }
}

/// Describes the match that was added last, for lists and the menu to show beside it. The text is
/// copied. libtecla 1.6.3 lacks this; it is there if TECLA_RS_VERSION is 3 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_describe_completion(cpl: *mut WordCompletion, description: *const c_char) -> c_int {
    // SAFETY: the contract.
    unsafe {
        let Some(completer) = cpl.cast::<Completer>().as_mut() else { return refuse(libc::EINVAL, 1) };
        completer.result = None;
        let described = without_panics(|| completer.matches.describe(required(optional(description), "description")?));
        completer.settle(described)
    }
}

/// Says why a match function is about to fail.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_record_error(cpl: *mut WordCompletion, errmsg: *const c_char) {
    // SAFETY: the contract. The message is copied first, as it may be the last one.
    let arguments = unsafe { optional(errmsg).map(<[u8]>::to_vec).zip(cpl.cast::<Completer>().as_mut()) };
    if let Some((message, completer)) = arguments {
        completer.error.set(&message);
    }
}

/// Describes the last failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_last_error(cpl: *mut WordCompletion) -> *const c_char {
    // SAFETY: the contract.
    unsafe { cpl.cast::<Completer>().as_ref() }
        .map_or(c"The WordCompletion is NULL".as_ptr(), |completer| completer.error.as_ptr())
}

/// Lists the matches in columns that fit in `term_width`, with control characters made visible.
/// Each row ends in a carriage return and a newline, so the terminal may be raw.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_list_completions(
    result: *mut CplMatches,
    fp: *mut FILE,
    term_width: c_int,
) -> c_int {
    // SAFETY: the contract, by which `matches` has `nmatch` elements.
    unsafe {
        let Some(result) = result.as_ref().filter(|result| result.nmatch <= 0 || !result.matches.is_null()) else {
            return refuse(libc::EINVAL, 1);
        };
        let item = |index| {
            result
                .matches
                .add(index)
                .as_ref()
                .map_or((null(), null()), |found| (found.completion.cast_const(), found.type_suffix))
        };
        list_columns(result.nmatch, item, fp, term_width)
    }
}

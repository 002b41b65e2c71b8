//! cpl_complete_word - find the ways to complete a word
//!
//! tools/generate/pages/cpl_complete_word.md has the rest of its manual page.

use super::boundary::{count, create, destroy, guarded, known, optional, prefix, refuse, required, without_panics};
use super::listing::list_columns;
use super::match_view::MatchView;
use crate::abi::*;
use libc::{FILE, c_char, c_int, c_void};
use std::ptr::null_mut;
use tecla_core::complete::{Matches, Rules};
use tecla_core::error::{Error, LastError, Result};
use tecla_core::sys::locale;

/// What a `WordCompletion *` points to.
#[derive(Default)]
pub struct Completer {
    matches: Matches,
    view: MatchView,
    /// How the user of the editor that owns this wants file names completed.
    pub rules: Rules,
    error: LastError,
    /// A match could not be added, so the list must not pass for whole.
    overflowed: bool,
    succeeded: bool,
    /// As in libtecla, a failure hides the matches from `cpl_recall_matches` until its message is cleared.
    is_hidden_by_error: bool,
}

impl Completer {
    pub fn result(&self) -> std::result::Result<&Matches, &[u8]> {
        if self.succeeded { Ok(&self.matches) } else { Err(self.error.bytes()) }
    }

    /// Clears the matches if they may hold part of a hidden line. Otherwise the program may still be using them.
    pub fn wipe(&mut self) {
        if self.rules.is_line_hidden {
            self.matches.wipe();
            self.forget_outcome();
        }
    }

    fn forget_outcome(&mut self) {
        self.view.clear();
        self.error.clear();
        self.is_hidden_by_error = false;
        self.overflowed = false;
    }

    fn record_error(&mut self, message: &[u8]) {
        self.error.set(message);
        self.is_hidden_by_error = !message.is_empty();
    }

    /// Gives 0, or records the error and gives 1.
    pub fn settle(&mut self, outcome: Result<()>) -> c_int {
        self.is_hidden_by_error |= outcome.is_err();
        self.settle_addition(outcome)
    }

    /// Gives 0, or records the error and gives 1. The matches stay in sight: libtecla takes some that we refuse, so its programs expect them.
    fn settle_addition(&mut self, outcome: Result<()>) -> c_int {
        let Err(error) = outcome else { return 0 };
        self.error.set(error.message.as_bytes());
        self.overflowed |= matches!(error.errno, libc::E2BIG | libc::ENOMEM);
        refuse(error.errno, 1)
    }

    /// Lets `work` add matches, and shows them to a program that holds the `CplMatches`.
    #[inline]
    pub fn add(&mut self, work: impl FnOnce(&mut Matches) -> Result<()>) -> Result<()> {
        without_panics(|| {
            work(&mut self.matches)?;
            self.view.show_added(&mut self.matches)
        })
    }

    fn finish(&mut self) -> Result<()> {
        // Finishing may drop matches that the view has counted.
        self.view.clear();
        self.matches.finish(&locale::encoding())?;
        self.view.show_finished(&mut self.matches)
    }

    fn lend_matches(&mut self) -> *mut CplMatches {
        match without_panics(|| self.view.lend(&mut self.matches)) {
            Ok(matches) => matches,
            Err(error) => {
                self.settle(Err(error));
                null_mut()
            }
        }
    }
}

/// The line up to `word_end`.
///
/// # Safety
/// `line` must be NULL or a C string.
pub unsafe fn before<'a>(line: *const c_char, word_end: c_int) -> Result<&'a [u8]> {
    // SAFETY: the caller promises NULL or a C string.
    let text = required(unsafe { prefix(line, word_end.max(0)) }, "line")?;
    let reaches_word_end = count(word_end) == Some(text.len());
    known(reaches_word_end.then_some(text), "word_end")
}

/// Runs a match function, holding no borrow while it runs.
///
/// # Safety
/// `completer` must be valid, `line` must be NULL or a C string, and `function` must accept `data`.
pub unsafe fn complete(
    completer: *mut Completer,
    line: *const c_char,
    word_end: c_int,
    data: *mut c_void,
    function: MatchFn,
) {
    // SAFETY: the completer is valid, the line is NULL or a C string, and no reference outlives a statement
    // until the match function has returned.
    unsafe {
        (*completer).succeeded = false;
        let function = match before(line, word_end).and_then(|_| required(function, "match_fn")) {
            Ok(function) => function,
            Err(error) => {
                (*completer).settle(Err(error));
                return;
            }
        };
        // The line may be one of the last call's results, so those are kept until the next.
        (*completer).matches.set_aside();
        (*completer).forget_outcome();
        let failed = function(completer.cast(), data, line, word_end) != 0;
        let completer = &mut *completer;
        if failed && completer.error.bytes().is_empty() {
            completer.settle(Err(Error::invalid("Error completing word.")));
        }
        if failed || completer.overflowed {
            completer.succeeded = false;
            completer.is_hidden_by_error = true;
        } else {
            let finished = guarded(|| completer.finish());
            completer.succeeded = completer.settle(finished) == 0;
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
    // SAFETY: `cpl` is NULL or comes from new_WordCompletion, and the program does not use it again.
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
    if cpl.is_null() {
        return refuse(libc::EINVAL, null_mut());
    }
    // SAFETY: `cpl` is a live Completer, which is borrowed only once the match function has returned.
    let completer = unsafe {
        complete(cpl.cast(), line, word_end, data, match_fn);
        &mut *cpl.cast::<Completer>()
    };
    if completer.succeeded { completer.lend_matches() } else { null_mut() }
}

/// Returns the matches of the last completion, or NULL if an error has been recorded since it began.
/// In a match function they are those added so far, in that order, with no common suffix yet.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_recall_matches(cpl: *mut WordCompletion) -> *mut CplMatches {
    // SAFETY: `cpl` is NULL or comes from new_WordCompletion.
    let Some(completer) = (unsafe { cpl.cast::<Completer>().as_mut() }) else {
        return refuse(libc::EINVAL, null_mut());
    };
    if completer.is_hidden_by_error { null_mut() } else { completer.lend_matches() }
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
    // SAFETY: `cpl` is NULL or comes from new_WordCompletion, and `line`, `suffix`, `type_suffix` and `cont_suffix` are
    // each NULL or a C string.
    unsafe {
        let Some(completer) = cpl.cast::<Completer>().as_mut() else { return refuse(libc::EINVAL, 1) };
        let added = completer.add(|matches| {
            let text = before(line, word_end)?;
            let word = known(count(word_start).and_then(|start| text.get(start..)), "word_start")?;
            let [type_suffix, continuation] =
                [type_suffix, cont_suffix].map(|string| optional(string).unwrap_or_default());
            optional(suffix).map_or(Ok(()), |suffix| matches.add(word, suffix, type_suffix, continuation))
        });
        completer.settle_addition(added)
    }
}

/// Describes the match that was added last, for lists and the menu to show beside it. The text is
/// copied. libtecla 1.6.3 lacks this; it is there if TECLA_RS_VERSION is 3 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_describe_completion(cpl: *mut WordCompletion, description: *const c_char) -> c_int {
    // SAFETY: `cpl` is NULL or comes from new_WordCompletion, and `description` is NULL or a C string.
    unsafe {
        let Some(completer) = cpl.cast::<Completer>().as_mut() else { return refuse(libc::EINVAL, 1) };
        let described = without_panics(|| completer.matches.describe(required(optional(description), "description")?));
        completer.settle_addition(described)
    }
}

/// Adds an `entry` that the action of gl_help_action() lists and that nothing inserts, such as
/// "A.B.C.D" or "<cr>". Other completions ignore it, so one match function can serve both.
/// `description` may be NULL, and both are copied. libtecla 1.6.3 lacks this; it is there if
/// TECLA_RS_VERSION is 4 or more.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_add_help(
    cpl: *mut WordCompletion,
    entry: *const c_char,
    description: *const c_char,
) -> c_int {
    // SAFETY: `cpl` is NULL or comes from new_WordCompletion, and `entry` and `description` are each NULL or a C string.
    unsafe {
        let Some(completer) = cpl.cast::<Completer>().as_mut() else { return refuse(libc::EINVAL, 1) };
        let (entry, description) = (optional(entry), optional(description).unwrap_or_default());
        let added = without_panics(|| completer.matches.add_help(required(entry, "entry")?, description));
        completer.settle_addition(added)
    }
}

/// Says why a match function is about to fail.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_record_error(cpl: *mut WordCompletion, errmsg: *const c_char) {
    // SAFETY: `cpl` is NULL or live, and `errmsg` is NULL or a C string. The message is copied first, as it may be the last one.
    let arguments = unsafe { optional(errmsg).map(<[u8]>::to_vec).zip(cpl.cast::<Completer>().as_mut()) };
    if let Some((message, completer)) = arguments {
        completer.record_error(&message);
    }
}

/// Describes the last failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_last_error(cpl: *mut WordCompletion) -> *const c_char {
    // SAFETY: `cpl` is NULL or comes from new_WordCompletion.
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
    // SAFETY: `result` is NULL or valid, its `matches` has `nmatch` elements of C strings, and `fp` is NULL or open.
    unsafe {
        let Some(result) = result.as_ref().filter(|result| result.nmatch <= 0 || !result.matches.is_null()) else {
            return refuse(libc::EINVAL, 1);
        };
        let item = |index| {
            let found = &*result.matches.add(index);
            (found.completion.cast_const(), found.type_suffix)
        };
        list_columns(result.nmatch, item, fp, term_width)
    }
}

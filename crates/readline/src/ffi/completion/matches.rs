//! The array of matches that passes between the library and the program.

use super::hooks::plain_word;
use super::settings::preferences;
use super::types::rl_compentry_func_t;
use super::variables::*;
use crate::completion::common;
use crate::ffi::boundary::{allocated, allocated_array, or_else, terminated, text};
use libc::{c_char, c_int, c_void};
use std::ptr::null_mut;
use tecla_core::sys::locale;

/// Strings from malloc, of which there is at least one, and then NULL. The first is to replace the word. If others
/// follow, those are the matches, and otherwise it is the only match.
pub(super) struct MatchArray(Vec<*mut c_char>);

impl Drop for MatchArray {
    fn drop(&mut self) {
        for &string in &self.0 {
            // SAFETY: it is NULL or from malloc, and only this array has it.
            unsafe { libc::free(string.cast()) };
        }
    }
}

/// Compares two strings of an array for qsort(), in the order of the locale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn _rl_qsort_string_compare(one: *mut *mut c_char, other: *mut *mut c_char) -> c_int {
    // SAFETY: the caller passes the places of two strings.
    unsafe { libc::strcoll(*one, *other) }
}

/// Sorts `strings`, unless the program wants no sorting.
///
/// # Safety
/// Each is a string.
pub(super) unsafe fn sort(strings: &mut [*mut c_char]) {
    unsafe extern "C" fn compare(one: *const c_void, other: *const c_void) -> c_int {
        // SAFETY: qsort passes the places of two of the strings.
        unsafe { _rl_qsort_string_compare(one.cast_mut().cast(), other.cast_mut().cast()) }
    }
    if get!(rl_sort_completion_matches) != 0 {
        // SAFETY: the numbers are those of the slice, whose elements are what `compare` takes.
        unsafe { libc::qsort(strings.as_mut_ptr().cast(), strings.len(), size_of::<*mut c_char>(), Some(compare)) };
    }
}

impl MatchArray {
    /// Takes matches from `next` until it gives NULL, and works out what is to replace `typed`.
    ///
    /// # Safety
    /// What `next` gives is from malloc, and is a string that nothing else will free.
    unsafe fn gather(typed: &[u8], next: &mut dyn FnMut() -> *mut c_char) -> Option<Self> {
        let mut array = Self(vec![null_mut()]);
        loop {
            let found = next();
            array.0.push(found);
            if found.is_null() {
                return array.with_replacement_for(typed);
            }
        }
    }

    pub fn generate(typed: &[u8], generator: rl_compentry_func_t) -> Option<Self> {
        let (generator, word, mut state) = (generator?, terminated(typed), -1 as c_int);
        // SAFETY: a generator takes a string, and returns NULL or a string from malloc that is ours to free.
        unsafe {
            Self::gather(typed, &mut || {
                state = state.saturating_add(1);
                generator(word.as_ptr().cast(), state)
            })
        }
    }

    pub fn of_words(typed: &[u8], words: &[Vec<u8>]) -> Option<Self> {
        let mut words = words.iter();
        // SAFETY: `allocated` gives NULL or a new string from malloc.
        unsafe { Self::gather(typed, &mut || words.next().map_or(null_mut(), |word| allocated(word))) }
    }

    /// Takes over the program's array, and frees it.
    ///
    /// # Safety
    /// It is NULL, or it and its strings are from malloc, NULL ends it, and nothing else will free them.
    pub unsafe fn adopt(array: *mut *mut c_char) -> Option<Self> {
        if array.is_null() {
            return None;
        }
        // SAFETY: the array is read only up to its NULL, and then freed once.
        let mut strings = unsafe {
            let strings = Vec::from_iter((0..).map(|index| *array.add(index)).take_while(|string| !string.is_null()));
            libc::free(array.cast());
            strings
        };
        strings.push(null_mut());
        (strings.len() > 1).then_some(Self(strings))
    }

    /// An array for the program to free, or NULL if there is no memory.
    fn into_raw(mut self) -> *mut *mut c_char {
        let array = allocated_array(&self.0);
        if !array.is_null() {
            self.0.clear();
        }
        array
    }

    /// The strings from the index `first` on.
    fn texts(&self, first: usize) -> Vec<&[u8]> {
        // SAFETY: each is NULL or a string, which stays as it is while `self` is borrowed.
        self.0.iter().skip(first).map_while(|&string| unsafe { text(string) }).collect()
    }

    pub fn replacement(&self) -> &[u8] {
        // SAFETY: it is NULL or a string, which stays as it is while `self` is borrowed.
        unsafe { text(self.0[0]) }.unwrap_or_default()
    }

    pub fn is_single(&self) -> bool {
        self.0.len() == 2
    }

    pub fn matches(&self) -> Vec<&[u8]> {
        self.texts(if self.is_single() { 0 } else { 1 })
    }

    /// The array, for a function that may rearrange the matches but frees none.
    pub fn lend(&mut self) -> *mut *mut c_char {
        self.0.as_mut_ptr()
    }

    fn sort(&mut self) {
        let end = self.0.len() - 1;
        // SAFETY: between the replacement and the last NULL there are only strings.
        unsafe { sort(&mut self.0[1..end]) };
    }

    /// Sorts the matches, if `drop_repeats` has not.
    pub fn sort_unless_sorted(&mut self) {
        if get!(rl_ignore_completion_duplicates) == 0 {
            self.sort();
        }
    }

    fn remove(&mut self, index: usize) {
        // SAFETY: it is NULL or from malloc, and leaves the only array that has it.
        unsafe { libc::free(self.0.remove(index).cast()) };
    }

    /// Puts what the matches share in the first place. If they share nothing, the word stays as it was `typed`.
    fn with_replacement_for(mut self, typed: &[u8]) -> Option<Self> {
        if self.0.len() <= 3 {
            self.remove(0);
            return self.is_single().then_some(self);
        }
        let ignores_case = preferences().ignores_case();
        let shared_with = |array: &Self, typed: &[u8]| {
            or_else(Vec::new(), || common::start(&array.texts(1), typed, ignores_case, &locale::encoding()).to_vec())
        };
        let mut shared = shared_with(&self, typed);
        if shared.is_empty() && !typed.is_empty() {
            shared = typed.to_vec();
        } else if ignores_case {
            self.sort();
            shared = shared_with(&self, &plain_word(typed));
        }
        self.remove(0);
        self.0.insert(0, allocated(&shared));
        (!self.0[0].is_null()).then_some(self)
    }

    /// Sorts the matches and drops repeats, as far as the program wants.
    pub fn drop_repeats(&mut self) {
        if get!(rl_ignore_completion_duplicates) == 0 || self.is_single() {
            return;
        }
        self.sort();
        let replacement = self.0.remove(0);
        self.0.dedup_by(|later, earlier| {
            // SAFETY: both are NULL or strings from malloc, and the one that is freed leaves the array.
            unsafe {
                let is_repeat = text(*later) == text(*earlier);
                if is_repeat {
                    libc::free((*later).cast());
                }
                is_repeat
            }
        });
        self.0.insert(0, replacement);
        if self.matches() == [self.replacement()] {
            self.remove(1);
        }
    }

    /// What is left once the program has removed the files that it ignores.
    pub fn without_ignored(mut self) -> Option<Self> {
        let Some(hook) = get!(rl_ignore_some_completions_function) else { return Some(self) };
        // The hook frees strings, so they are not ours again until it has returned.
        let mut strings = std::mem::take(&mut self.0);
        // SAFETY: the hook takes an array that ends in NULL, and leaves such an array in its place.
        unsafe { hook(strings.as_mut_ptr()) };
        self.0 = strings.iter().copied().take_while(|string| !string.is_null()).chain([null_mut()]).collect();
        match self.0.len() {
            1 => None,
            length if length > 2 && length < strings.len() => {
                let earlier = self.replacement().to_vec();
                self.with_replacement_for(&earlier)
            }
            _ => Some(self),
        }
    }
}

/// Calls `generator` until it returns NULL. Gives NULL if there was no match, and otherwise an array that ends in NULL.
/// An only match is its only string. Several follow the text that they all start with. The program frees each string,
/// and the array.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn rl_completion_matches(
    word: *const c_char,
    generator: rl_compentry_func_t,
) -> *mut *mut c_char {
    // SAFETY: the program passes NULL or a string, which is copied before the generator can change it.
    let Some(word) = unsafe { text(word) }.map(<[u8]>::to_vec) else { return null_mut() };
    MatchArray::generate(&word, generator).map_or(null_mut(), MatchArray::into_raw)
}

/// The old name of rl_completion_matches().
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn completion_matches(
    word: *const c_char,
    generator: rl_compentry_func_t,
) -> *mut *mut c_char {
    // SAFETY: the program passes what that function takes.
    unsafe { rl_completion_matches(word, generator) }
}

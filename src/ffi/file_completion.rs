//! cpl_file_completions - complete file names
//!
//! tools/generate/pages/cpl_file_completions.md has the rest of its manual page.

use super::boundary::{count, create, destroy, guarded, optional, refuse};
use super::completion::{Completer, before};
use crate::abi::*;
use libc::{c_char, c_int, c_void};
use tecla_core::complete::{FileOptions, Find, Found, file_candidates};
use tecla_core::sys::{files, locale};

/// Tells a `CplFileConf` from the older `CplFileArgs`, whose first field is a truth value.
const CONF_MARK: c_int = 0x7465_636c;

/// A function of the program's that says which files may be offered, and the pointer that it wants back.
#[derive(Clone, Copy, Default)]
pub struct Check {
    pub function: CheckFn,
    pub data: *mut c_void,
}

/// Settings for cpl_file_completions().
pub struct CplFileConf;

#[repr(C)]
struct FileConf {
    mark: c_int,
    options: FileOptions,
    check: Check,
}

/// Asks the program's check function about a file. With none, every file passes.
///
/// # Safety
/// The function must be one that the program gave for this use.
pub unsafe fn passes(check: Check, path: &[u8]) -> bool {
    let Some(function) = check.function else { return true };
    let path = [path, b"\0"].concat();
    // SAFETY: the program gave the function with this data, and the path is a C string for the length of the call.
    unsafe { function(check.data, path.as_ptr().cast()) != 0 }
}

/// The options, for names in the present locale.
pub fn localised(options: FileOptions) -> FileOptions {
    FileOptions { scheme: locale::encoding().scheme(), ..options }
}

/// The body of a match function: finds candidates for the word, and adds those that pass.
///
/// # Safety
/// `cpl` must be NULL or a live `Completer` that is not borrowed, and `line` must be NULL or a C string.
pub unsafe fn add_candidates(
    cpl: *mut WordCompletion,
    (line, word_end): (*const c_char, c_int),
    options: FileOptions,
    find: &Find,
    mut accepts: &mut dyn FnMut(&[u8]) -> bool,
) -> c_int {
    let completer = cpl.cast::<Completer>();
    if completer.is_null() {
        return refuse(libc::EINVAL, 1);
    }
    // SAFETY: the completer is live, and `before` has checked that the line reaches `word_end`.
    // The completer is not borrowed while `accepts` runs the program's code.
    unsafe {
        let found = guarded(|| {
            let before = before(line, word_end)?;
            let next = line.add(before.len()).cast::<u8>().read();
            Found::by_first_reading(before, next, options, (*completer).rules, find)
        });
        let added = found.and_then(|found| {
            let mut passing =
                found.candidates().iter().filter(|candidate| candidate.to_check().is_none_or(&mut accepts));
            passing.try_for_each(|candidate| (*completer).add(|matches| found.add(candidate, matches)))
        });
        (*completer).settle(added)
    }
}

/// The match function for file names, which editors use by default. `data` is NULL, a CplFileConf
/// or a CplFileArgs. A directory is marked and continued with "/", and a file continued with a
/// space. Names that start with a dot are offered once the dot is typed.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_file_completions(
    cpl: *mut WordCompletion,
    data: *mut c_void,
    line: *const c_char,
    word_end: c_int,
) -> c_int {
    // SAFETY: `cpl` is NULL or live, `line` is NULL or a C string, and `data` is NULL or one of the two kinds of settings,
    // both of which start with an int.
    unsafe {
        let (options, check) = match data.cast::<CplFileArgs>().as_ref() {
            None => Default::default(),
            Some(first) if first.escaped == CONF_MARK => {
                ((*data.cast::<FileConf>()).options, (*data.cast::<FileConf>()).check)
            }
            Some(old) => (
                FileOptions { escapes: old.escaped != 0, start: count(old.file_start), ..FileOptions::default() },
                Check::default(),
            ),
        };
        let options = localised(options);
        add_candidates(cpl, (line, word_end), options, &file_candidates, &mut |path| passes(check, path))
    }
}

/// Makes settings with the defaults, or returns NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn new_CplFileConf() -> *mut CplFileConf {
    create(|| Ok(FileConf { mark: CONF_MARK, options: FileOptions::default(), check: Check::default() })).cast()
}

/// Frees the settings, and returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn del_CplFileConf(cfc: *mut CplFileConf) -> *mut CplFileConf {
    // SAFETY: `cfc` is NULL or comes from new_CplFileConf, and the program does not use it again.
    unsafe { destroy(cfc.cast::<FileConf>()) }.cast()
}

/// With `literal` non-zero, a backslash is an ordinary character, and none is added.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cfc_literal_escapes(cfc: *mut CplFileConf, literal: c_int) {
    // SAFETY: `cfc` is NULL or comes from new_CplFileConf.
    if let Some(conf) = unsafe { cfc.cast::<FileConf>().as_mut() } {
        conf.options.escapes = literal == 0;
    }
}

/// Says at which byte of the line the name starts. -1 goes back to looking for a blank.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cfc_file_start(cfc: *mut CplFileConf, start_index: c_int) {
    // SAFETY: `cfc` is NULL or comes from new_CplFileConf.
    if let Some(conf) = unsafe { cfc.cast::<FileConf>().as_mut() } {
        conf.options.start = count(start_index);
    }
}

/// Offers only the files for which `chk_fn` returns non-zero, and all directories. NULL offers all.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cfc_set_check_fn(cfc: *mut CplFileConf, chk_fn: CheckFn, chk_data: *mut c_void) {
    // SAFETY: `cfc` is NULL or comes from new_CplFileConf.
    if let Some(conf) = unsafe { cfc.cast::<FileConf>().as_mut() } {
        conf.check = Check { function: chk_fn, data: chk_data };
    }
}

/// A check function that returns 1 for a regular file that the user may execute, and otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_check_exe(data: *mut c_void, pathname: *const c_char) -> c_int {
    let _ = data;
    // SAFETY: `pathname` is NULL or a C string.
    let path = unsafe { optional(pathname) };
    guarded(|| Ok(path.is_some_and(files::is_executable))).unwrap_or(false).into()
}

/// Fills a CplFileArgs with the defaults.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn cpl_init_FileArgs(cfa: *mut CplFileArgs) {
    if !cfa.is_null() {
        // SAFETY: `cfa` is NULL or writable.
        unsafe { cfa.write(CplFileArgs { escaped: 1, file_start: -1 }) };
    }
}

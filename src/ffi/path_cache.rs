//! pca_lookup_file - find and complete files along a path
//!
//! tools/generate/pages/pca_lookup_file.md has the rest of its manual page.

use super::boundary::{count, create, destroy, guarded, optional, prefix, refuse, required};
use super::file_completion::{Check, add_candidates, localised, passes};
use crate::abi::{CheckFn, WordCompletion};
use libc::{c_char, c_int, c_void};
use std::ptr::null_mut;
use tecla_core::complete::{self, FileOptions, Verdict};
use tecla_core::error::{LastError, Result};
use tecla_core::features::require_file_system;

/// The files in a list of directories.
#[derive(Default)]
pub struct PathCache {
    files: complete::PathCache,
    check: Check,
    error: LastError,
    found: Vec<u8>,
}

/// Settings for pca_path_completions().
pub struct PcaPathConf {
    cache: *mut PathCache,
    options: FileOptions,
}

impl PathCache {
    /// As in libtecla, each path is written over the last, so an earlier result can still be read.
    fn hand_out(&mut self, path: &[u8]) -> *mut c_char {
        self.found.clear();
        self.found.reserve(libc::PATH_MAX as usize);
        self.found.extend_from_slice(path);
        self.found.push(0);
        self.found.as_mut_ptr().cast()
    }

    fn settle<T>(&mut self, outcome: Result<T>) -> Option<T> {
        match outcome {
            Ok(result) => Some(result),
            Err(error) => {
                self.error.set(error.message.as_bytes());
                refuse(error.errno, None)
            }
        }
    }
}

/// Asks the check function about a file, unless it has been asked before.
///
/// # Safety
/// `pc` must be valid, and not borrowed: the function may use it.
unsafe fn accepts(pc: *mut PathCache, path: &[u8]) -> bool {
    // SAFETY: the cache is valid, and no reference to it lasts while the check function runs.
    unsafe {
        let verdict = (*pc).files.verdict(path);
        if verdict != Verdict::Unknown || (*pc).check.function.is_none() {
            return verdict != Verdict::Rejected;
        }
        let accepted = passes((*pc).check, path);
        (*pc).files.record_verdict(path, accepted);
        accepted
    }
}

/// Makes an empty cache, or returns NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn new_PathCache() -> *mut PathCache {
    create(|| Ok(PathCache::default()))
}

/// Frees the cache, and returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn del_PathCache(pc: *mut PathCache) -> *mut PathCache {
    // SAFETY: `pc` is NULL or comes from new_PathCache, and the program does not use it again.
    unsafe { destroy(pc) }
}

/// Replaces the cache with the directories in `path`, which colons separate. Each may start with
/// ~user, and empty ones are skipped. NULL empties the cache. Returns 0, or 1 on
/// failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn pca_scan_path(pc: *mut PathCache, path: *const c_char) -> c_int {
    // SAFETY: `pc` is NULL or comes from new_PathCache, and `path` is NULL or a C string.
    let (Some(cache), list) = (unsafe { (pc.as_mut(), optional(path).unwrap_or_default()) }) else {
        return refuse(libc::EINVAL, 1);
    };
    let scanned = guarded(|| cache.files.scan(list, localised(FileOptions::default())));
    cache.settle(scanned).is_none().into()
}

/// Makes lookups and completions skip the files for which `check_fn` returns 0, such as
/// cpl_check_exe(). Its answers about cached files are kept until the next scan or change of function.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn pca_set_check_fn(pc: *mut PathCache, check_fn: CheckFn, data: *mut c_void) {
    // SAFETY: `pc` is NULL or comes from new_PathCache.
    let Some(cache) = (unsafe { pc.as_mut() }) else { return };
    let address = |function: CheckFn| function.map(|function| function as usize);
    if (address(cache.check.function), cache.check.data) != (address(check_fn), data) {
        cache.files.forget_verdicts();
    }
    cache.check = Check { function: check_fn, data };
}

/// Returns the path of the first file called `name`, valid until the next lookup, or NULL if there
/// is none. Only `name_len` bytes of the name count, unless that is negative. Backslashes escape the
/// next character unless `literal` is non-zero. A name with a slash or a leading ~ is not searched
/// for: it is only expanded, and the file need not exist.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn pca_lookup_file(
    pc: *mut PathCache,
    name: *const c_char,
    name_len: c_int,
    literal: c_int,
) -> *mut c_char {
    if pc.is_null() {
        return refuse(libc::EINVAL, null_mut());
    }
    // SAFETY: `pc` is a live cache, which is not borrowed while the check function runs. `name` is NULL or has `name_len` bytes.
    unsafe {
        let found = guarded(|| {
            require_file_system()?;
            let name = required(prefix(name, name_len), "name")?;
            let options = localised(FileOptions { escapes: literal == 0, ..FileOptions::default() });
            Ok(match complete::PathCache::direct_path(name, options) {
                Some(path) => (vec![path?], true),
                None => ((*pc).files.lookup(name, options), false),
            })
        });
        let Some((paths, is_direct)) = (*pc).settle(found) else { return null_mut() };
        let Some(path) = paths.iter().find(|path| is_direct || accepts(pc, path)) else { return null_mut() };
        (*pc).hand_out(path)
    }
}

/// Describes the last failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn pca_last_error(pc: *mut PathCache) -> *const c_char {
    // SAFETY: `pc` is NULL or comes from new_PathCache.
    unsafe { pc.as_ref() }.map_or(c"The PathCache is NULL".as_ptr(), |cache| cache.error.as_ptr())
}

/// The match function for the files in a cache; `data` is a PcaPathConf. A name with a slash or a
/// leading ~ is completed as by cpl_file_completions(). Directories under the working directory
/// are offered too.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn pca_path_completions(
    cpl: *mut WordCompletion,
    data: *mut c_void,
    line: *const c_char,
    word_end: c_int,
) -> c_int {
    // SAFETY: `cpl` is NULL or live, `line` is NULL or a C string, and `data` is NULL or settings whose cache is live.
    // The cache is not borrowed while the check function runs.
    unsafe {
        let conf = data.cast::<PcaPathConf>().as_ref().map(|conf| (conf.cache, localised(conf.options)));
        let (pc, options) = conf.unwrap_or((null_mut(), FileOptions::default()));
        let is_direct = std::cell::Cell::new(false);
        let find = |word: &[u8], options| {
            let cache = required(pc.as_ref(), "data")?;
            is_direct.set(complete::PathCache::direct_path(word, options).is_some());
            if is_direct.get() {
                complete::file_candidates(word, options)
            } else {
                cache.files.candidates(word, options)
            }
        };
        add_candidates(cpl, (line, word_end), options, &find, &mut |path| {
            if is_direct.get() { passes((*pc).check, path) } else { accepts(pc, path) }
        })
    }
}

/// Makes settings for completing from `pc`, which must outlive their use. Returns NULL on failure.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn new_PcaPathConf(pc: *mut PathCache) -> *mut PcaPathConf {
    create(|| {
        required(std::ptr::NonNull::new(pc), "pc")?;
        Ok(PcaPathConf { cache: pc, options: FileOptions::default() })
    })
}

/// Frees the settings, and returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn del_PcaPathConf(ppc: *mut PcaPathConf) -> *mut PcaPathConf {
    // SAFETY: `ppc` is NULL or comes from new_PcaPathConf, and the program does not use it again.
    unsafe { destroy(ppc) }
}

/// With `literal` non-zero, a backslash is an ordinary character, and none is added.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn ppc_literal_escapes(ppc: *mut PcaPathConf, literal: c_int) {
    // SAFETY: `ppc` is NULL or comes from new_PcaPathConf.
    if let Some(conf) = unsafe { ppc.as_mut() } {
        conf.options.escapes = literal == 0;
    }
}

/// Says at which byte of the line the name starts. -1 goes back to looking for a blank.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn ppc_file_start(ppc: *mut PcaPathConf, start_index: c_int) {
    // SAFETY: `ppc` is NULL or comes from new_PcaPathConf.
    if let Some(conf) = unsafe { ppc.as_mut() } {
        conf.options.start = count(start_index);
    }
}

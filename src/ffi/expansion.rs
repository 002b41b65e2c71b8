//! ef_expand_file - expand ~user, $NAME and wildcards in a file name
//!
//! tools/generate/pages/ef_expand_file.md has the rest of its manual page.

use super::boundary::{create, destroy, guarded, prefix, refuse, required, saturated};
use super::listing::list_columns;
use crate::abi::FileExpansion;
use libc::{FILE, c_char, c_int};
use std::ptr::{null, null_mut};
use tecla_core::complete::{Expansion, expand_file};
use tecla_core::error::LastError;
use tecla_core::sys::locale;

/// Holds the results of expanding a file name.
#[derive(Default)]
pub struct ExpandFile {
    expansion: Expansion,
    error: LastError,
    files: Vec<*mut c_char>,
    result: Option<FileExpansion>,
}

/// Makes an object to hold expansions, or returns NULL.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn new_ExpandFile() -> *mut ExpandFile {
    create(|| Ok(ExpandFile::default()))
}

/// Frees the object, and returns NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn del_ExpandFile(ef: *mut ExpandFile) -> *mut ExpandFile {
    // SAFETY: `ef` is NULL or comes from new_ExpandFile, and the program does not use it again.
    unsafe { destroy(ef) }
}

/// Expands the first `pathlen` bytes of `path`, or all of it if that is negative. With wildcards,
/// the result is the sorted names of the files that match, of which there must be from one to a
/// million. Without, it is one name, which need not exist. It lasts until the next call. Returns
/// NULL on failure.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn ef_expand_file(
    ef: *mut ExpandFile,
    path: *const c_char,
    pathlen: c_int,
) -> *mut FileExpansion {
    // SAFETY: `path` is NULL, or has `pathlen` bytes or a NUL. It may be an earlier result, so those are replaced last.
    let expanded = guarded(|| expand_file(required(unsafe { prefix(path, pathlen) }, "path")?, &locale::encoding()));
    // SAFETY: `ef` is NULL or comes from new_ExpandFile, and the path is no longer borrowed.
    let Some(ef) = (unsafe { ef.as_mut() }) else { return refuse(libc::EINVAL, null_mut()) };
    match expanded {
        Ok(expansion) => {
            ef.files = expansion.paths().map(|path| path.as_ptr().cast::<c_char>().cast_mut()).collect();
            ef.expansion = expansion;
            ef.error.clear();
            ef.result.insert(FileExpansion {
                exists: ef.expansion.exists().into(),
                nfile: saturated(ef.files.len()),
                files: ef.files.as_mut_ptr(),
            })
        }
        Err(error) => {
            ef.error.set(error.message.as_bytes());
            refuse(error.errno, null_mut())
        }
    }
}

/// Says why the last expansion failed. After a success the text is empty.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn ef_last_error(ef: *mut ExpandFile) -> *const c_char {
    // SAFETY: `ef` is NULL or comes from new_ExpandFile.
    unsafe { ef.as_ref() }.map_or(c"The ExpandFile is NULL".as_ptr(), |ef| ef.error.as_ptr())
}

/// Lists the names in columns that fit in `term_width`, with control characters made visible.
/// Each row ends in a carriage return and a newline, so the terminal may be raw.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn ef_list_expansions(
    result: *mut FileExpansion,
    fp: *mut FILE,
    term_width: c_int,
) -> c_int {
    // SAFETY: `result` is NULL or valid, its `files` has `nfile` C strings, and `fp` is NULL or open.
    unsafe {
        let Some(result) = result.as_ref().filter(|result| result.nfile <= 0 || !result.files.is_null()) else {
            return refuse(libc::EINVAL, 1);
        };
        list_columns(result.nfile, |index| (result.files.add(index).read().cast_const(), null()), fp, term_width)
    }
}

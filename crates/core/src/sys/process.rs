//! Facts about this process, and `errno`.
//!
//! A privileged process trusts nothing in its environment, and so has no directories of the user's.

use crate::features::HAS_FILE_SYSTEM;
use libc::{c_char, c_int};
use nix::errno::Errno;
use nix::unistd;
use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::Path;

pub fn errno() -> c_int {
    Errno::last_raw()
}

pub fn set_errno(value: c_int) {
    Errno::set_raw(value);
}

/// Whether the process has rights that whoever started it lacks, so that its environment is
/// not to be trusted.
pub fn is_privileged() -> bool {
    #[cfg(all(target_os = "linux", not(tecla_posix)))]
    // SAFETY: getauxval takes any key, and only reads what the kernel passed at start-up.
    return unsafe { libc::getauxval(libc::AT_SECURE) } != 0
        || !unistd::getresuid().is_ok_and(|ids| ids.real == ids.effective)
        || !unistd::getresgid().is_ok_and(|ids| ids.real == ids.effective);
    // The IDs alone would miss a program that has made its real ID the effective one.
    #[cfg(not(all(target_os = "linux", not(tecla_posix))))]
    // SAFETY: issetugid takes no arguments, and only reads a flag of the process's.
    return unsafe { issetugid() } != 0
        || unistd::getuid() != unistd::geteuid()
        || unistd::getgid() != unistd::getegid();
}

unsafe extern "C" {
    #[cfg(not(all(target_os = "linux", not(tecla_posix))))]
    #[cfg_attr(target_os = "linux", link_name = "tecla_issetugid")]
    fn issetugid() -> c_int;
    #[cfg(target_os = "linux")]
    static program_invocation_name: *const c_char;
}

fn last_part(path: &Path) -> Option<Vec<u8>> {
    path.file_name().map(|name| name.as_encoded_bytes().to_vec())
}

fn name_from_c_library() -> Option<Vec<u8>> {
    #[cfg(target_os = "linux")]
    // SAFETY: the C library sets this pointer before `main`, and we only copy it.
    let name = unsafe { program_invocation_name };
    #[cfg(not(target_os = "linux"))]
    // SAFETY: getprogname takes no arguments, and only reads a pointer of the C library's.
    let name: *const c_char = unsafe { libc::getprogname() };
    if name.is_null() {
        return None;
    }
    // SAFETY: the program's name is not NULL, and so is a C string that lasts as long as the process.
    let name = unsafe { CStr::from_ptr(name) };
    last_part(OsStr::from_bytes(name.to_bytes()).as_ref())
}

/// The last part of the name that the program was started by. On musl and FreeBSD a second name follows: that of
/// the file which links lead to, under which version 0.2 kept the user's files.
pub fn program_names() -> Vec<Vec<u8>> {
    // Rust learns the arguments only from some C libraries.
    if !cfg!(tecla_posix)
        && let Some(path) = std::env::args_os().next()
    {
        return Vec::from_iter(last_part(path.as_ref()));
    }
    let file_name = if HAS_FILE_SYSTEM { std::env::current_exe().ok().and_then(|path| last_part(&path)) } else { None };
    [name_from_c_library(), file_name].into_iter().flatten().collect()
}

/// A variable of the environment, unless it is empty or not to be trusted.
pub fn trusted_variable(name: &str) -> Option<Vec<u8>> {
    let value = std::env::var_os(name)?;
    if value.is_empty() || is_privileged() {
        return None;
    }
    Some(value.into_vec())
}

/// Our directory under the XDG one that `variable` names, or else under `in_home`.
pub fn own_directory(variable: &str, in_home: &str) -> Option<Vec<u8>> {
    let absolute = |name| trusted_variable(name).filter(|path| path.starts_with(b"/"));
    let base = match absolute(variable) {
        Some(base) => base,
        None => [&absolute("HOME")?[..], b"/", in_home.as_bytes()].concat(),
    };
    Some([&base[..], b"/tecla"].concat())
}

/// Has `handler` run in the child of every later `fork`. If there is no memory for that, it does not run.
pub fn call_in_each_child(handler: extern "C" fn()) {
    // SAFETY: the handler is a safe function, and the C library forgets it if our library is unloaded.
    unsafe { libc::pthread_atfork(None, None, Some(handler)) };
}

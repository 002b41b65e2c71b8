//! Facts about this process, and `errno`.

use libc::c_int;
use std::ffi::OsString;
use std::path::PathBuf;

#[cfg(any(target_os = "solaris", target_os = "illumos"))]
use libc::___errno as errno_location;
#[cfg(any(target_os = "android", target_os = "netbsd", target_os = "openbsd"))]
use libc::__errno as errno_location;
#[cfg(target_os = "linux")]
use libc::__errno_location as errno_location;
#[cfg(any(target_os = "freebsd", target_vendor = "apple"))]
use libc::__error as errno_location;

pub fn errno() -> c_int {
    // SAFETY: the C library gives the address of this thread's errno.
    unsafe { *errno_location() }
}

pub fn set_errno(value: c_int) {
    // SAFETY: as above.
    unsafe { *errno_location() = value }
}

/// Whether the process has rights that whoever started it lacks, so that its environment is
/// not to be trusted.
pub fn is_privileged() -> bool {
    #[cfg(all(target_os = "linux", not(tecla_posix)))]
    // SAFETY: reads a value that the kernel passed at start-up.
    if unsafe { libc::getauxval(libc::AT_SECURE) } != 0 {
        return true;
    }
    // SAFETY: these take no arguments and cannot fail.
    unsafe { libc::getuid() != libc::geteuid() || libc::getgid() != libc::getegid() }
}

/// The last part of the name that the program was started by.
pub fn program_name() -> Option<OsString> {
    let path = std::env::args_os().next().map(PathBuf::from).or_else(|| std::env::current_exe().ok())?;
    path.file_name().map(OsString::from)
}

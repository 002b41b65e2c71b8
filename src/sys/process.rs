//! Facts about this process, and `errno`.

use libc::c_int;
use nix::errno::Errno;
use nix::unistd;
use std::ffi::OsString;
use std::os::unix::ffi::OsStringExt;
use std::path::PathBuf;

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
    // SAFETY: reads a value that the kernel passed at start-up.
    return unsafe { libc::getauxval(libc::AT_SECURE) } != 0
        || !unistd::getresuid().is_ok_and(|ids| ids.real == ids.effective)
        || !unistd::getresgid().is_ok_and(|ids| ids.real == ids.effective);
    #[cfg(not(all(target_os = "linux", not(tecla_posix))))]
    return unistd::getuid() != unistd::geteuid() || unistd::getgid() != unistd::getegid();
}

/// The last part of the name that the program was started by.
pub fn program_name() -> Option<Vec<u8>> {
    let path = std::env::args_os().next().map(PathBuf::from).or_else(|| std::env::current_exe().ok())?;
    path.file_name().map(|name| name.as_encoded_bytes().to_vec())
}

/// A variable of the environment, unless it is empty or not to be trusted.
pub fn trusted_variable(name: &str) -> Option<Vec<u8>> {
    std::env::var_os(name).filter(|value| !value.is_empty() && !is_privileged()).map(OsString::into_vec)
}

/// Our directory under the XDG one that `variable` names, or else under `in_home`.
pub fn own_directory(variable: &str, in_home: &str) -> Option<Vec<u8>> {
    let absolute = |name| trusted_variable(name).filter(|path| path.starts_with(b"/"));
    let base = absolute(variable).or_else(|| Some([&absolute("HOME")?[..], b"/", in_home.as_bytes()].concat()))?;
    Some([&base[..], b"/tecla"].concat())
}

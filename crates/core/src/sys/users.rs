//! The password database: users' names and home directories. A lookup that fails counts as finding no such user.

use crate::features::HAS_FILE_SYSTEM;
use nix::unistd::{User, geteuid};
use std::ffi::CStr;
use std::os::unix::ffi::OsStringExt;
use std::sync::{Mutex, PoisonError};

fn home(look_up: impl FnOnce() -> nix::Result<Option<User>>) -> Option<Vec<u8>> {
    if !HAS_FILE_SYSTEM {
        return None;
    }
    Some(look_up().ok()??.dir.into_os_string().into_vec())
}

pub fn home_of(user: &[u8]) -> Option<Vec<u8>> {
    let name = str::from_utf8(user).ok()?;
    home(|| User::from_name(name))
}

pub fn own_home() -> Option<Vec<u8>> {
    std::env::var_os("HOME").map(OsStringExt::into_vec).or_else(|| home(|| User::from_uid(geteuid())))
}

pub fn names() -> Vec<Vec<u8>> {
    /// The C library keeps one position in the database for the whole process.
    static WALK: Mutex<()> = Mutex::new(());
    if !HAS_FILE_SYSTEM {
        return Vec::new();
    }
    let _alone = WALK.lock().unwrap_or_else(PoisonError::into_inner);
    let mut names = Vec::new();
    // SAFETY: a record and its name are valid until the next getpwent, and `WALK` keeps our other threads from calling
    // that.
    unsafe {
        libc::setpwent();
        while let Some(record) = libc::getpwent().as_ref() {
            names.push(CStr::from_ptr(record.pw_name).to_bytes().to_vec());
        }
        libc::endpwent();
    }
    names
}

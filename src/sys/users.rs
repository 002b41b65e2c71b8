//! The password database.

use std::ffi::{CStr, CString};
use std::os::unix::ffi::OsStringExt;
use std::sync::{Mutex, PoisonError};

/// Runs `getpwnam_r` or `getpwuid_r` with a growing buffer, and gives the home directory.
fn home(look_up: impl Fn(*mut libc::passwd, &mut [u8], *mut *mut libc::passwd) -> libc::c_int) -> Option<Vec<u8>> {
    for size in [1 << 10, 1 << 14, 1 << 20] {
        // SAFETY: a passwd is plain data.
        let (mut entry, mut found): (libc::passwd, _) = (unsafe { std::mem::zeroed() }, std::ptr::null_mut());
        let mut buffer = vec![0; size];
        if look_up(&mut entry, &mut buffer, &mut found) != libc::ERANGE {
            // SAFETY: after a match, pw_dir is a C string in `buffer`.
            return (!found.is_null() && !entry.pw_dir.is_null())
                .then(|| unsafe { CStr::from_ptr(entry.pw_dir) }.to_bytes().to_vec());
        }
    }
    None
}

pub fn home_of(user: &[u8]) -> Option<Vec<u8>> {
    let user = CString::new(user).ok()?;
    // SAFETY: every pointer is live, and the buffer is writable for its length.
    home(|entry, buffer, found| unsafe {
        libc::getpwnam_r(user.as_ptr(), entry, buffer.as_mut_ptr().cast(), buffer.len(), found)
    })
}

pub fn own_home() -> Option<Vec<u8>> {
    std::env::var_os("HOME").map(OsStringExt::into_vec).or_else(|| {
        // SAFETY: as in `home_of`.
        home(|entry, buffer, found| unsafe {
            libc::getpwuid_r(libc::geteuid(), entry, buffer.as_mut_ptr().cast(), buffer.len(), found)
        })
    })
}

pub fn names() -> Vec<Vec<u8>> {
    /// The C library keeps one position in the database for the whole process.
    static WALK: Mutex<()> = Mutex::new(());
    let _alone = WALK.lock().unwrap_or_else(PoisonError::into_inner);
    let mut names = Vec::new();
    // SAFETY: an entry, and the C string of its name, are valid until the next getpwent.
    unsafe {
        libc::setpwent();
        while let Some(entry) = libc::getpwent().as_ref() {
            names.push(CStr::from_ptr(entry.pw_name).to_bytes().to_vec());
        }
        libc::endpwent();
    }
    names
}

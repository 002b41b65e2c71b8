//! What a build can leave out. These are constants, so that every build compiles all of the code and drops what is dead.

use crate::error::{Error, Result};

/// Whether the library may name a file at all. `sys` enforces it; the checks above that only choose how to fail.
pub const HAS_FILE_SYSTEM: bool = !cfg!(feature = "without-file-system");

/// Whether keys may reach files and start programs. The program's own calls do not depend on it.
pub const HAS_FILE_ACTIONS: bool = HAS_FILE_SYSTEM && !cfg!(feature = "without-file-actions");

#[inline(always)]
pub fn require_file_system() -> Result<()> {
    if HAS_FILE_SYSTEM {
        Ok(())
    } else {
        Err(Error::new(libc::ENOSYS, "The library was built without the file system"))
    }
}

//! The user's terminal, while the editor does not have it.
//!
//! Its settings are always made afresh from the `original` ones: transparent while bytes are carried, or prepared for
//! the editor. Dropping it puts the original ones back.

use nix::errno::Errno;
use nix::fcntl::{OFlag, open};
use nix::sys::select::{FdSet, select};
use nix::sys::stat::Mode;
use nix::sys::termios::{InputFlags, LocalFlags, OutputFlags, SetArg, Termios, cfmakeraw, tcgetattr, tcsetattr};
use nix::sys::time::TimeVal;
use nix::unistd::{dup, read, ttyname, write};
use std::cell::RefCell;
use std::io::{IsTerminal, stdin, stdout};
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::os::unix::ffi::OsStrExt;
use tecla_core::display::Controls;
use tecla_core::driver::Capabilities;
use tecla_core::sys::locale;
use tecla_core::text::Encoding;

pub struct Terminal {
    fd: OwnedFd,
    original: RefCell<Termios>,
    controls: Controls,
    encoding: Encoding,
}

/// A set of one descriptor. We use `select`, as macOS cannot poll a terminal.
fn only(fd: BorrowedFd<'_>) -> FdSet<'_> {
    let mut set = FdSet::new();
    set.insert(fd);
    set
}

pub fn is_readable(fd: BorrowedFd) -> bool {
    select(None, &mut only(fd), None, None, &mut TimeVal::new(0, 0)) == Ok(1)
}

/// Whether a pseudo-terminal in packet mode has a status that has not been read.
pub fn has_status(master: BorrowedFd) -> bool {
    select(None, None, None, &mut only(master), &mut TimeVal::new(0, 0)) == Ok(1)
}

impl AsFd for Terminal {
    fn as_fd(&self) -> BorrowedFd<'_> {
        self.fd.as_fd()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.restore();
    }
}

impl Terminal {
    /// Opens the terminal afresh if that is allowed. The editor stops it blocking, which the rest of a pipeline must
    /// not notice.
    pub fn open() -> nix::Result<Self> {
        let flags = OFlag::O_RDWR | OFlag::O_NOCTTY | OFlag::O_CLOEXEC;
        let fd = ttyname(stdin()).and_then(|name| open(&name, flags, Mode::empty())).or_else(|_| dup(stdin()))?;
        // Only the type counts: a colour that an option asks for outranks NO_COLOR.
        let controls = Capabilities::of_remote(std::env::var_os("TERM").unwrap_or_default().as_bytes()).controls;
        Ok(Self { original: tcgetattr(&fd)?.into(), fd, controls, encoding: locale::encoding() })
    }

    /// The control strings of its terminfo entry.
    pub fn controls(&self) -> &Controls {
        &self.controls
    }

    pub fn encoding(&self) -> &Encoding {
        &self.encoding
    }

    pub fn original(&self) -> Termios {
        self.original.borrow().clone()
    }

    /// Rows and columns, or zeroes.
    pub fn size(&self) -> (u16, u16) {
        crate::sys::size_of(self.as_fd()).map_or((0, 0), |size| (size.ws_row, size.ws_col))
    }

    /// Whether the command's output goes to someone else, who may write here too.
    pub fn is_shared(&self) -> bool {
        !stdout().is_terminal()
    }

    /// Has the terminal's line discipline do nothing, as the command's terminal does it all. With `signals`, ^C still
    /// overtakes the keys that are waiting.
    pub fn make_transparent(&self, signals: bool) {
        let mut settings = self.original();
        cfmakeraw(&mut settings);
        settings.control_flags = self.original().control_flags;
        settings.local_flags.set(LocalFlags::ISIG, signals);
        if self.is_shared() {
            settings.output_flags = self.original().output_flags;
        }
        let _ = tcsetattr(self, SetArg::TCSANOW, &settings);
    }

    /// Makes the settings that the editor will find and start from. Keys that arrive meanwhile must stay as typed.
    pub fn prepare_for_editor(&self) {
        let mut settings = self.original();
        settings.local_flags.remove(LocalFlags::ICANON | LocalFlags::ECHO);
        settings.input_flags.insert(InputFlags::ICRNL);
        // The command's terminal has seen to the output already.
        settings.output_flags.set(OutputFlags::OPOST, self.is_shared());
        let _ = tcsetattr(self, SetArg::TCSANOW, &settings);
    }

    /// Sets whether keys such as ^C send signals. They never do if they did not when we found the terminal.
    pub fn send_signals(&self, sends: bool) {
        if let Ok(mut settings) = tcgetattr(self) {
            settings.local_flags.set(LocalFlags::ISIG, sends && self.original().local_flags.contains(LocalFlags::ISIG));
            let _ = tcsetattr(self, SetArg::TCSANOW, &settings);
        }
    }

    pub fn restore(&self) {
        let _ = tcsetattr(self, SetArg::TCSADRAIN, &self.original());
    }

    /// Takes the present settings as the original ones. This is for after a stop, during which the user may have run
    /// stty.
    pub fn reread_settings(&self) {
        if let Ok(settings) = tcgetattr(&self.fd) {
            self.original.replace(settings);
        }
    }

    /// After `prepare_for_editor`, whether the editor has taken over the Return key.
    pub fn is_edited(&self) -> bool {
        tcgetattr(self).is_ok_and(|settings| !settings.input_flags.contains(InputFlags::ICRNL))
    }

    pub fn has_input(&self) -> bool {
        is_readable(self.as_fd())
    }

    /// The keys that have come, or `None` once the terminal has hung up.
    pub fn read<'a>(&self, keys: &'a mut [u8]) -> Option<&'a [u8]> {
        match read(self, keys) {
            Ok(0) | Err(Errno::EIO) => None,
            Ok(length) => Some(&keys[..length]),
            Err(_) => Some(&[]),
        }
    }

    pub fn wait_for_room(&self) {
        let _ = select(None, None, &mut only(self.as_fd()), None, None);
    }

    pub fn show(&self, mut bytes: &[u8]) {
        while !bytes.is_empty() {
            match write(self, bytes) {
                Ok(written) => bytes = &bytes[written..],
                Err(Errno::EAGAIN | Errno::EINTR) => self.wait_for_room(),
                Err(_) => return,
            }
        }
    }
}

//! Taking the terminal from the program, and giving it back. Nothing here allocates, unless it fails.
//!
//! We hold a terminal while it has our settings. Somebody else may change those at any time, so after the program's code has
//! run they are distrusted, and made again. A socket has no settings, and holding it only means that the screen is ours.

use super::Link;
use crate::sys::terminal::{Discipline, Mode, SpecialKeys, Terminal};
use libc::c_int;
use std::io;

pub struct Tenure {
    link: Link,
    is_server: bool,
    /// The keys for interrupt, quit and suspend are to reach us, and send no signal.
    takes_signal_keys: bool,
    /// Someone else may have changed the settings since we made ours.
    is_distrusted: bool,
    /// The settings have been read afresh, and their special keys are not bound yet.
    has_fresh_keys: bool,
    /// The terminal is neither the process's controlling terminal nor its standard input.
    is_guests: bool,
}

impl Tenure {
    pub fn new(link: Link) -> Self {
        Self {
            link,
            is_server: false,
            takes_signal_keys: false,
            is_distrusted: false,
            has_fresh_keys: false,
            is_guests: false,
        }
    }

    /// Drops the old link, which gives its terminal all its settings back.
    pub(super) fn change_link(&mut self, link: Link) {
        self.link = link;
        self.is_distrusted = false;
        self.has_fresh_keys = self.link.connection().is_some();
        self.is_guests = self.link.is_terminal();
        self.reconsider_owner();
    }

    pub fn link(&self) -> &Link {
        &self.link
    }

    pub fn link_mut(&mut self) -> &mut Link {
        &mut self.link
    }

    pub fn is_server(&self) -> bool {
        self.is_server
    }

    pub fn set_server(&mut self, is_server: bool) {
        self.is_server = is_server;
    }

    /// Whether the person at the terminal may be somebody else than the one who runs the process.
    pub fn is_guests(&self) -> bool {
        self.is_guests
    }

    /// A process may make a terminal its own after it has given it to us.
    pub fn reconsider_owner(&mut self) {
        if self.is_guests
            && let Some(terminal) = self.link.terminal()
        {
            self.is_guests = !terminal.input().is_own_terminal();
        }
    }

    pub fn is_held(&self) -> bool {
        match &self.link {
            Link::Stream { .. } => false,
            Link::Terminal { terminal, .. } => {
                terminal.mode().is_some_and(|mode| mode.discipline != Discipline::AsFound)
            }
            Link::Socket { is_held, .. } => *is_held,
        }
    }

    pub fn needs_acquiring(&self) -> bool {
        self.is_distrusted || !self.is_held()
    }

    pub fn distrust_settings(&mut self) {
        self.is_distrusted = true;
    }

    pub(super) fn in_background(&self) -> bool {
        self.link.terminal().is_some_and(|terminal| terminal.input().in_background())
    }

    fn mode(&self) -> Option<Mode> {
        self.link.terminal().and_then(Terminal::mode)
    }

    fn mode_for(&self, discipline: Discipline) -> Mode {
        Mode { discipline, nonblocking: self.is_server, takes_signal_keys: self.takes_signal_keys }
    }

    /// Whether the terminal is known to have the settings for `discipline` already.
    pub(super) fn has(&self, discipline: Discipline) -> bool {
        !self.is_distrusted && self.mode() == Some(self.mode_for(discipline))
    }

    pub(super) fn acquire(&mut self, discipline: Discipline) -> io::Result<()> {
        let mode = self.mode_for(discipline);
        match &mut self.link {
            Link::Stream { .. } => {}
            Link::Terminal { terminal, .. } => {
                terminal.acquire(mode)?;
                self.has_fresh_keys = true;
            }
            Link::Socket { is_held, .. } => *is_held = true,
        }
        self.is_distrusted = false;
        Ok(())
    }

    /// The keys that stty has set, if they may have changed since this was last asked.
    pub fn fresh_keys(&mut self) -> Option<SpecialKeys> {
        if std::mem::take(&mut self.has_fresh_keys) { self.link.special_keys() } else { None }
    }

    /// Makes reads block again, before the program's code runs with the terminal still ours.
    pub fn stop_polling(&mut self) {
        if let Some(Mode { discipline: Discipline::Raw { polling: true, flow_keys }, .. }) = self.mode()
            && !self.in_background()
        {
            // If this fails, the next read finds the terminal released and reports why.
            let _ = self.acquire(Discipline::Raw { polling: false, flow_keys });
        }
    }

    /// Gives the program its settings back, less the keys that send signals if we have taken those.
    pub(super) fn release(&mut self) -> io::Result<()> {
        match &mut self.link {
            Link::Stream { .. } => Ok(()),
            Link::Terminal { terminal, .. } if self.takes_signal_keys && !terminal.input().in_background() => {
                terminal.acquire(Mode { discipline: Discipline::AsFound, nonblocking: false, takes_signal_keys: true })
            }
            Link::Terminal { terminal, .. } => terminal.release(),
            Link::Socket { is_held, .. } => {
                *is_held = false;
                Ok(())
            }
        }
    }

    /// From now on no key sends a signal, even between reads. In the background that starts with the next read.
    pub fn take_signal_keys(&mut self) -> io::Result<()> {
        self.takes_signal_keys = true;
        match self.mode() {
            _ if self.in_background() => Ok(()),
            Some(mode) if self.is_held() => self.acquire(mode.discipline),
            _ => self.release(),
        }
    }

    /// Gives back even the keys that send signals, as the process is about to stop.
    pub fn release_signal_keys(&mut self) {
        if let Some(terminal) = self.link.terminal_mut() {
            let _ = terminal.release();
        }
    }

    /// The signal that `byte` would send if we had not taken the keys that send signals.
    pub fn signal_for(&self, byte: u8) -> Option<c_int> {
        if !self.takes_signal_keys {
            return None;
        }
        let keys = self.link.special_keys()?;
        [libc::SIGINT, libc::SIGQUIT, libc::SIGTSTP].into_iter().find(|&signal| keys.sending(signal) == Some(byte))
    }
}

//! A terminal's settings: changing them, and getting them back whatever happens. After `new`,
//! nothing here allocates.
//!
//! While we hold a terminal, an `Undo` says how to give it back. A copy of that is published before the settings
//! change, so that `restore_all` can put them back at exit or on a fatal signal. Only the process that took a terminal
//! restores it then, and never from the background.

use super::descriptor::Descriptor;
use super::registry::{Registry, Slot};
use super::uninterrupted;
use libc::termios;
use nix::errno::Errno;
use nix::sys::termios::{ControlFlags, FlowArg, InputFlags, LocalFlags, OutputFlags, SetArg, Termios};
use nix::sys::termios::{tcflow, tcsetattr};
use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Mutex, Once, PoisonError};

pub const PASTE_ON: &[u8] = b"\x1b[?2004h";
pub const PASTE_OFF: &[u8] = b"\x1b[?2004l";
pub const USUAL_CURSOR: &[u8] = b"\x1b[0 q";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Discipline {
    /// The program's own settings, for when it has the terminal.
    AsFound,
    /// The terminal's line discipline edits the line.
    Cooked { echo: bool },
    Raw {
        /// A read with nothing to read returns at once. Unlike `O_NONBLOCK` this leaves writes
        /// alone, and it saves us from blocking when ^C empties the queue just after a poll.
        polling: bool,
        /// ^S and ^Q arrive as keys.
        flow_keys: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mode {
    pub discipline: Discipline,
    pub nonblocking: bool,
    /// No key sends a signal, nor does a break on a serial line.
    pub takes_signal_keys: bool,
}

/// The keys that stty names; `None` where one is switched off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SpecialKeys {
    pub interrupt: Option<u8>,
    pub quit: Option<u8>,
    pub suspend: Option<u8>,
    pub start: Option<u8>,
    pub stop: Option<u8>,
    pub literal: Option<u8>,
    pub erase: Option<u8>,
    pub erase_word: Option<u8>,
    pub kill: Option<u8>,
    pub end_of_file: Option<u8>,
}

impl SpecialKeys {
    pub fn sending(&self, signal: libc::c_int) -> Option<u8> {
        match signal {
            libc::SIGINT => self.interrupt,
            libc::SIGQUIT => self.quit,
            libc::SIGTSTP => self.suspend,
            _ => None,
        }
    }
}

/// How to put a terminal back as it was found.
#[derive(Clone, Copy)]
struct Undo {
    process: u32,
    input: Descriptor,
    output: Descriptor,
    found: termios,
    /// False if the terminal was already as we wanted it, perhaps thanks to another object.
    changed: bool,
    /// The descriptors that we made non-blocking.
    unblocked: [Option<Descriptor>; 2],
}

const NO_SIZE: libc::winsize = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };

/// A copy of an `Undo` for `restore_all`.
#[derive(Default)]
struct Published {
    /// Locked only for as long as a copy takes, and `restore_all` never waits for it.
    undo: Mutex<Option<Undo>>,
    pasting: AtomicBool,
    shaping: AtomicBool,
}

static TERMINALS: Registry<Published> = Registry::new();

fn settings_of(fd: Descriptor) -> io::Result<termios> {
    // musl fills only part of a termios, and nix would not clear the rest.
    // SAFETY: a termios holds only integers, so all zeros is a valid one.
    let mut settings: termios = unsafe { std::mem::zeroed() };
    // SAFETY: tcgetattr writes one termios, and `settings` is one.
    uninterrupted(|| Errno::result(unsafe { libc::tcgetattr(fd.0, &mut settings) }))?;
    // BSD kernels set and clear these by themselves, so they are neither compared nor put back.
    settings.c_lflag &= !(libc::PENDIN | libc::FLUSHO);
    Ok(settings)
}

/// Changes the settings at once: draining could block, and flushing would lose type-ahead.
fn apply(fd: Descriptor, settings: &termios) -> io::Result<()> {
    // The conversion drops the flags that nix has no name for, and those must come back too.
    let mut whole = Termios::from(*settings);
    whole.input_flags = InputFlags::from_bits_retain(settings.c_iflag);
    whole.output_flags = OutputFlags::from_bits_retain(settings.c_oflag);
    whole.control_flags = ControlFlags::from_bits_retain(settings.c_cflag);
    whole.local_flags = LocalFlags::from_bits_retain(settings.c_lflag);
    uninterrupted(|| tcsetattr(fd, SetArg::TCSANOW, &whole))
}

/// Changes the settings, and fails unless all of them took effect. tcsetattr succeeds if it made any one change.
fn apply_all(fd: Descriptor, settings: &termios) -> io::Result<()> {
    apply(fd, settings)?;
    if same_settings(&settings_of(fd)?, settings) { Ok(()) } else { Err(io::Error::from_raw_os_error(libc::EINVAL)) }
}

fn same_settings(one: &termios, other: &termios) -> bool {
    (one.c_iflag, one.c_oflag, one.c_lflag, one.c_cc) == (other.c_iflag, other.c_oflag, other.c_lflag, other.c_cc)
}

fn adjusted(mut settings: termios, mode: Mode) -> termios {
    if mode.takes_signal_keys {
        settings.c_lflag &= !libc::ISIG;
        settings.c_iflag &= !libc::BRKINT;
    }
    match mode.discipline {
        Discipline::AsFound | Discipline::Cooked { echo: true } => {}
        Discipline::Cooked { echo: false } => settings.c_lflag &= !libc::ECHO,
        Discipline::Raw { polling, flow_keys } => {
            settings.c_lflag &= !(libc::ICANON | libc::ECHO | libc::ECHONL | libc::IEXTEN);
            settings.c_iflag &= !(libc::ICRNL | libc::INLCR | libc::IGNCR | libc::INPCK | libc::ISTRIP | libc::PARMRK);
            if flow_keys {
                settings.c_iflag &= !libc::IXON;
            }
            // Output processing stays on, so that whatever the program prints still looks right.
            settings.c_oflag &= !(libc::OCRNL | libc::ONOCR | libc::ONLRET);
            settings.c_cc[libc::VMIN] = if polling { 0 } else { 1 };
            settings.c_cc[libc::VTIME] = 0;
        }
    }
    settings
}

impl Undo {
    fn perform(&self) -> io::Result<()> {
        for fd in self.unblocked.into_iter().flatten() {
            let _ = fd.set_nonblocking(false);
        }
        // Whoever has the foreground has set the terminal as they want it.
        if !self.changed || self.input.in_background() { Ok(()) } else { apply(self.input, &self.found) }
    }
}

/// Restores every terminal that this process changed, because it is about to end.
pub extern "C" fn restore_all() {
    super::thread::uncancelled(restore_each);
}

fn restore_each() {
    for published in TERMINALS.values() {
        let undo = published.undo.try_lock().ok().and_then(|undo| *undo);
        let Some(undo) = undo else { continue };
        // A forked child shares the terminal with a parent that is still editing.
        if undo.process != std::process::id() {
            continue;
        }
        for (is_on, off) in [(&published.pasting, PASTE_OFF), (&published.shaping, USUAL_CURSOR)] {
            if is_on.load(SeqCst) && !undo.input.in_background() {
                let _ = undo.output.write_without_blocking(off);
            }
        }
        let _ = undo.perform();
    }
}

pub struct Terminal {
    input: Descriptor,
    output: Descriptor,
    published: &'static Slot<Published>,
    /// While we have the terminal: how to give it back, and the mode that we set.
    held: Option<(Undo, Mode)>,
    /// The program's settings, as last seen.
    found: termios,
}

impl Terminal {
    pub fn new(input: Descriptor, output: Descriptor) -> io::Result<Self> {
        static AT_EXIT: Once = Once::new();
        let found = settings_of(input)?;
        AT_EXIT.call_once(|| {
            // SAFETY: `restore_all` is a safe C function without arguments, and uses only statics that are never
            // dropped.
            unsafe { libc::atexit(restore_all) };
        });
        let terminal = Self { input, output, published: TERMINALS.take(), held: None, found };
        // On some systems the first use of a lock allocates.
        terminal.publish(None);
        Ok(terminal)
    }

    pub fn input(&self) -> Descriptor {
        self.input
    }

    pub fn output(&self) -> Descriptor {
        self.output
    }

    pub fn mode(&self) -> Option<Mode> {
        self.held.map(|(_, mode)| mode)
    }

    /// Whether we hold the terminal only as the forked child of the process that took it.
    pub fn is_inherited(&self) -> bool {
        self.held.is_some_and(|(undo, _)| undo.process != std::process::id())
    }

    fn publish(&self, undo: Option<Undo>) {
        *self.published.value.undo.lock().unwrap_or_else(PoisonError::into_inner) = undo;
    }

    /// Notes that bracketed paste is on, so that it goes off again at exit.
    pub fn note_pasting(&self, pasting: bool) {
        self.published.value.pasting.store(pasting, SeqCst);
    }

    /// Notes that the cursor's shape has been changed, so that the usual one comes back at exit.
    pub fn note_shaping(&self, shaping: bool) {
        self.published.value.shaping.store(shaping, SeqCst);
    }

    /// Puts the terminal in `mode`. Settings that are not the ones we left are the user's or the
    /// program's, and become the ones to restore.
    pub fn acquire(&mut self, mode: Mode) -> io::Result<()> {
        let current = settings_of(self.input)?;
        let is_ours = self.held.is_some_and(|(undo, held)| same_settings(&current, &adjusted(undo.found, held)));
        // `stty` run on a raw terminal changes one thing; what we changed is still not the user's.
        let is_amended =
            !is_ours && self.held.is_some_and(|(_, held)| same_settings(&current, &adjusted(current, held)));
        if is_amended {
            let mut keys = current.c_cc;
            keys[libc::VMIN] = self.found.c_cc[libc::VMIN];
            keys[libc::VTIME] = self.found.c_cc[libc::VTIME];
            self.found.c_cc = keys;
        } else if !is_ours {
            self.found = current;
        }

        let unblocked = self.held.map_or([None; 2], |(undo, _)| undo.unblocked);
        let wanted = adjusted(self.found, mode);
        let changed = !same_settings(&self.found, &wanted);
        let mut undo = Undo {
            process: std::process::id(),
            input: self.input,
            output: self.output,
            found: self.found,
            changed,
            unblocked,
        };
        for (fd, noted) in [self.input, self.output].into_iter().zip(&mut undo.unblocked) {
            if !mode.nonblocking {
                if let Some(fd) = noted.take() {
                    let _ = fd.set_nonblocking(false);
                }
            } else if let Ok(was_nonblocking) = fd.set_nonblocking(true)
                && !was_nonblocking
            {
                *noted = Some(fd);
            }
        }
        self.held = Some((undo, mode));
        self.publish(Some(undo));

        if same_settings(&current, &wanted) {
            return Ok(());
        }
        let outcome = apply_all(self.input, &wanted);
        if outcome.is_err() {
            let _ = self.release();
        }
        outcome
    }

    /// Gives the terminal back. If that fails, it is tried again at exit.
    pub fn release(&mut self) -> io::Result<()> {
        if let Some((undo, _)) = self.held {
            if undo.perform().is_err() {
                undo.perform()?;
            }
            self.held = None;
            self.publish(None);
        }
        Ok(())
    }

    /// Whether the terminal's line discipline turns a line feed into a carriage return and a line feed.
    pub fn adds_carriage_return(&self) -> bool {
        self.found.c_oflag & (libc::OPOST | libc::ONLCR) == libc::OPOST | libc::ONLCR
    }

    /// Whether the terminal's connection carries 19,200 bits a second or fewer. A speed of zero says nothing.
    pub fn is_slow(&self) -> bool {
        // glibc's function has two versions, and naming either breaks a static link.
        #[cfg(target_os = "linux")]
        let speed = self.found.c_cflag & libc::CBAUD;
        #[cfg(not(target_os = "linux"))]
        // SAFETY: cfgetospeed only reads the termios that it is lent.
        let speed = unsafe { libc::cfgetospeed(&self.found) };
        // The codes for the speeds rise with them on every system.
        (libc::B50..=libc::B19200).contains(&speed)
    }

    /// Whether the terminal's line discipline echoed when we found it.
    pub fn echoes(&self) -> bool {
        self.found.c_lflag & libc::ECHO != 0
    }

    pub fn special_keys(&self) -> SpecialKeys {
        let key = |index: usize| Some(self.found.c_cc[index]).filter(|&key| key != libc::_POSIX_VDISABLE);
        SpecialKeys {
            interrupt: key(libc::VINTR),
            quit: key(libc::VQUIT),
            suspend: key(libc::VSUSP),
            start: key(libc::VSTART),
            stop: key(libc::VSTOP),
            literal: key(libc::VLNEXT),
            erase: key(libc::VERASE),
            erase_word: key(libc::VWERASE),
            kill: key(libc::VKILL),
            end_of_file: key(libc::VEOF),
        }
    }

    /// The screen's columns and rows as the kernel has them; zero where it does not know.
    pub fn size(&self) -> (usize, usize) {
        let size = self.window_size().unwrap_or(NO_SIZE);
        (size.ws_col.into(), size.ws_row.into())
    }

    fn window_size(&self) -> io::Result<libc::winsize> {
        let mut size = NO_SIZE;
        // SAFETY: TIOCGWINSZ writes one winsize, and `size` is one.
        let mut ask =
            |fd: Descriptor| uninterrupted(|| Errno::result(unsafe { libc::ioctl(fd.0, libc::TIOCGWINSZ, &mut size) }));
        // A readline program's output may reach the terminal through a pipe.
        ask(self.output).or_else(|_| ask(self.input))?;
        Ok(size)
    }

    pub fn set_size(&self, columns: u16, rows: u16) -> io::Result<()> {
        let size = libc::winsize { ws_row: rows, ws_col: columns, ..self.window_size()? };
        // SAFETY: TIOCSWINSZ reads one winsize, and `size` is one.
        uninterrupted(|| Errno::result(unsafe { libc::ioctl(self.output.0, libc::TIOCSWINSZ, &size) }))?;
        Ok(())
    }

    pub fn set_output_flowing(&self, flowing: bool) -> io::Result<()> {
        Ok(tcflow(self.output, if flowing { FlowArg::TCOON } else { FlowArg::TCOOFF })?)
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if !self.is_inherited() {
            let _ = self.release();
        }
        self.publish(None);
        self.note_pasting(false);
        self.note_shaping(false);
        TERMINALS.give_back(self.published);
    }
}

//! Taking the terminal and giving it back.

use super::capabilities::Capabilities;
use super::{Call, Job, Phase, Session, Source};
use crate::display::{Controls, Size};
use crate::editor;
use crate::error::{Error, Result};
use crate::sys::stdio::Stream;
use crate::sys::terminal::{Discipline, Mode, PASTE_OFF, PASTE_ON, Terminal};
use std::io::{self, Write};

#[derive(Default)]
pub struct Device {
    pub is_dumb: bool,
    brackets_paste: bool,
    /// We have asked the terminal to bracket pastes.
    pasting: bool,
    /// Someone else may have changed the settings since we made ours.
    pub recheck: bool,
    /// The settings have been read afresh, and their special keys are not bound yet.
    keys_changed: bool,
    /// The size to use when the kernel and the environment know none.
    pub fallback: Size,
    /// The size that the program set, which outranks the environment.
    pub told: Option<Size>,
}

impl Session {
    pub fn change_terminal(&mut self, input: Stream, output: Stream, name: Option<&[u8]>) -> Result<()> {
        let (from, to) = (input.descriptor(), output.descriptor());
        let _ = self.normal_io();
        self.queue.discard();
        self.terminal = None;
        (self.input, self.output, self.phase, self.script) = (input, output, Phase::Idle, None);
        self.screen.discard();
        self.editor.finish();
        self.editor.discard_input();
        self.clear_gathered();
        self.device = Device::default();
        if from.is_terminal() && to.is_terminal() {
            self.terminal = Some(
                Terminal::new(from, to)
                    .map_err(|cause| Error::system("Cannot read the terminal's settings", &cause))?,
            );
            let name = name.unwrap_or_default();
            let Capabilities { controls, keys, size, brackets_paste } = Capabilities::of(name);
            let driver_adds_return = self.terminal.as_ref().is_some_and(Terminal::adds_carriage_return);
            self.screen.controls = Controls { driver_adds_return, ..controls };
            self.editor.bindings().describe_keys(keys);
            self.device = Device { is_dumb: name == b"dumb", brackets_paste, fallback: size, ..Device::default() };
            self.reserve_output();
        }
        self.refresh_size();
        self.enter_server_mode()
    }

    pub fn set_server_mode(&mut self, server: bool) -> Result<()> {
        if server == self.server {
            return Ok(());
        }
        self.normal_io().map_err(|cause| Error::system("Cannot restore the terminal", &cause))?;
        self.server = server;
        self.enter_server_mode()
    }

    fn enter_server_mode(&mut self) -> Result<()> {
        if self.server {
            let _ = self.output.flush();
            self.raw_io().map_err(|cause| Error::system("Cannot set up the terminal", &cause))?;
        }
        Ok(())
    }

    /// `polling` is for our own reads; the program's must block as usual.
    fn mode_for(&self, job: Job, polling: bool) -> Mode {
        let is_cooked = match self.phase {
            Phase::Idle => self.device.is_dumb || self.editor.mode() == editor::Mode::None,
            _ => self.source == Source::Cooked,
        };
        let discipline = if is_cooked && job == Job::Line {
            Discipline::Cooked { echo: self.echo }
        } else {
            Discipline::Raw { polling: polling && !self.server, flow_keys: self.editor.is_searching() }
        };
        Mode { discipline, nonblocking: self.server }
    }

    pub(super) fn needs_acquiring(&self) -> bool {
        self.device.recheck || self.terminal.as_ref().is_some_and(|terminal| terminal.mode().is_none())
    }

    fn acquire(&mut self, mode: Mode) -> io::Result<()> {
        if let Some(terminal) = &mut self.terminal {
            terminal.acquire(mode)?;
            self.screen.controls.driver_adds_return = terminal.adds_carriage_return();
            (self.device.recheck, self.device.keys_changed) = (false, true);
        }
        Ok(())
    }

    /// Gets the terminal ready for reading. False if the call must go round again first.
    pub(super) fn take_terminal(&mut self, call: &mut Call) -> Result<bool> {
        let Some(terminal) = &self.terminal else { return Ok(true) };
        let (mode, fd) = (self.mode_for(call.job, true), terminal.input);
        if terminal.mode() != Some(mode) || self.device.recheck {
            if fd.in_background() {
                return self.wait_for_foreground(call, fd).map(|()| false);
            }
            self.acquire(mode).map_err(|cause| Error::system("Cannot set up the terminal", &cause))?;
        }
        if std::mem::take(&mut self.device.keys_changed) {
            self.bind_terminal_keys();
        }
        match self.source == Source::Editor && call.job == Job::Line && self.editor.settings().bracketed_paste {
            true => self.request_paste(),
            false => self.withdraw_paste(),
        }
        Ok(true)
    }

    fn bind_terminal_keys(&mut self) {
        let Some(keys) = self.terminal.as_ref().map(Terminal::special_keys) else { return };
        // Editing keys that stty made printable, such as "#", are from the age of paper.
        let control = |key: Option<u8>| key.filter(u8::is_ascii_control);
        let named = [
            (keys.interrupt, "user-interrupt"),
            (keys.quit, "abort"),
            (keys.suspend, "suspend"),
            (keys.start, "start-output"),
            (keys.stop, "stop-output"),
            (keys.literal, "literal-next"),
            (control(keys.erase), "backward-delete-char"),
            (control(keys.erase_word), "backward-delete-word"),
            (control(keys.kill), "backward-kill-line"),
            (control(keys.end_of_file), "list-or-eof"),
        ];
        self.editor.bindings().set_terminal_keys(named.into_iter().filter_map(|(key, name)| Some((key?, name))));
    }

    fn switch_paste(&mut self, pasting: bool, code: &[u8]) {
        if let Some(terminal) = self.terminal.as_ref().filter(|_| self.device.pasting != pasting) {
            self.device.pasting = pasting;
            terminal.note_pasting(pasting);
            self.queue.push(code);
        }
    }

    fn request_paste(&mut self) {
        if self.device.brackets_paste && !self.device.pasting {
            self.switch_paste(true, PASTE_ON);
            self.reserve_output();
        }
    }

    pub(super) fn withdraw_paste(&mut self) {
        self.switch_paste(false, PASTE_OFF);
    }

    /// Makes reads block again, before the program's code runs with the terminal still ours.
    pub(super) fn stop_polling(&mut self) {
        if let Some(terminal) = &self.terminal
            && let Some(Mode { discipline: Discipline::Raw { polling: true, flow_keys }, nonblocking }) =
                terminal.mode()
            && !terminal.input.in_background()
        {
            // If this fails, the next read finds the terminal released and reports why.
            let _ = self.acquire(Mode { discipline: Discipline::Raw { polling: false, flow_keys }, nonblocking });
        }
    }

    /// Restores the settings, leaving the cursor where it is. Safe in a signal handler.
    pub(super) fn release_terminal(&mut self) -> io::Result<()> {
        if self.device.pasting && self.queue.has_room(PASTE_OFF.len()) {
            self.withdraw_paste();
            self.flush_briefly();
        }
        self.terminal.as_mut().map_or(Ok(()), Terminal::release)
    }

    pub fn holds_terminal(&self) -> bool {
        self.terminal.as_ref().is_some_and(|terminal| terminal.mode().is_some())
    }

    /// Safe in a signal handler.
    pub fn normal_io(&mut self) -> io::Result<()> {
        if !self.holds_terminal() && !self.screen.is_showing() {
            return Ok(());
        }
        self.leave_line();
        self.flush();
        self.release_terminal()
    }

    /// Safe in a signal handler. In the background it does nothing; the next read tries again.
    pub fn raw_io(&mut self) -> io::Result<()> {
        if self.terminal.as_ref().is_none_or(|terminal| terminal.input.in_background()) {
            self.device.recheck = true;
            return Ok(());
        }
        self.acquire(self.mode_for(self.phase.unfinished().unwrap_or(Job::Line), false))?;
        self.notice_resize();
        if matches!(self.phase, Phase::Reading(_)) && !self.screen.is_showing() {
            self.screen.replay(self.queue.buffer());
            self.view.stale |= self.source == Source::Editor || !self.screen.is_showing();
            self.flush_briefly();
        }
        Ok(())
    }
}

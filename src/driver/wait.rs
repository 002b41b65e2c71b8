//! Waiting for the terminal, watched descriptors and the inactivity timer. In server mode the
//! wait takes no time, unless there is a timer.

use super::{Call, Job, Outcome, Phase, Request, Session};
use crate::abi::GlFdEvent;
use crate::error::{Error, Result};
use crate::sys::descriptor::Descriptor;
use crate::sys::poll::{self, POLLERR, POLLHUP, POLLIN, POLLNVAL, POLLOUT, POLLPRI, interest};
use crate::sys::trap::Trap;
use std::io::ErrorKind;
use std::time::{Duration, Instant};

/// How often to look whether we have the foreground, when nothing will tell us.
const BACKGROUND_PAUSE: Duration = Duration::from_millis(100);
const BROKEN: libc::c_short = POLLHUP | POLLERR | POLLNVAL;
/// The entries of a poll that come before the watchers'.
const OWN_INTERESTS: usize = 2;

impl Session {
    /// Waits until something can be done, and does it: output, or noting input or an event.
    pub(super) fn pump(&mut self, call: &mut Call, wants_input: bool) -> Result<Option<Request>> {
        if let Some(request) = call.due_watcher.take().and_then(|index| self.descriptor_request(call, index)) {
            return Ok(Some(request));
        }
        let input = self.input.descriptor();
        let blocks = !self.server || self.hooks.timeout.is_some();
        let wants_input = wants_input && !self.queue.is_backlogged() && (blocks || !call.flow.has_had_its_share());
        let wants_drawing = self.view.stale && call.job != Job::Byte && matches!(self.phase, Phase::Reading(_));
        let output =
            self.terminal.as_ref().filter(|_| wants_drawing || !self.queue.is_empty()).map(|terminal| terminal.output);

        // Installing handlers costs dozens of system calls, which a pasted line can do without.
        if blocks && !self.trap.is_held() {
            if wants_input && call.flow.is_untouched() && self.terminal.is_some() {
                if call.flow.look_ahead(input) {
                    return Ok(None);
                }
            } else if let (Phase::Flushing(_), Some(fd)) = (self.phase, output)
                && poll::poll(&mut [interest(fd.0, POLLOUT)], Duration::ZERO).unwrap_or(false)
            {
                return self.write_some(call).map(|()| None);
            }
        }

        self.interests.clear();
        self.interests.push(interest(input.0, if wants_input { POLLIN } else { 0 }));
        self.interests.push(output.map_or(interest(-1, 0), |fd| interest(fd.0, POLLOUT)));
        for (index, watcher) in self.hooks.watchers.iter().enumerate() {
            let events = match watcher.event {
                // Without a wait to end it, one round is all that a call may take.
                _ if watcher.is_spent || (!blocks && index < call.next_watcher) => 0,
                GlFdEvent::GLFD_READ => POLLIN,
                GlFdEvent::GLFD_WRITE => POLLOUT,
                GlFdEvent::GLFD_URGENT => POLLPRI,
            };
            self.interests.push(interest(watcher.fd, events));
        }
        let remaining = self.hooks.timeout.map(|(_, period)| period.saturating_sub(call.quiet_since.elapsed()));
        let ready = if blocks {
            let wanted = self.signal_table.catchable(&call.mask);
            self.trap.listen(wanted);
            self.trap.wait(&mut self.interests, remaining, &call.mask.without(wanted))
        } else {
            poll::poll(&mut self.interests, Duration::ZERO)
        };
        match ready {
            Ok(true) => self.serve_ready(call, input, blocks),
            Ok(false) if blocks => Ok(self.timeout_request(call)),
            Ok(false) => {
                call.outcome = Some(Outcome::BLOCKED);
                Ok(None)
            }
            Err(cause) if cause.kind() == ErrorKind::Interrupted => Ok(None),
            Err(cause) => Err(Error::system("Cannot wait for input", &cause)),
        }
    }

    fn serve_ready(&mut self, call: &mut Call, input: Descriptor, blocks: bool) -> Result<Option<Request>> {
        self.choose_watcher(call)?;
        let (readable, writable) = (self.interests[0].revents, self.interests[1].revents);
        if readable != 0 {
            call.flow.note_readable(input, readable & BROKEN != 0, !blocks);
            call.quiet_since = Instant::now();
        }
        if !blocks && call.flow.is_spinning() {
            call.flow.forget_readable();
            call.outcome = Some(Outcome::BLOCKED);
        } else if writable != 0 && (readable == 0 || call.flow.is_output_due()) {
            if self.queue.is_empty() {
                if let Some(request) = self.highlight_request(call).or_else(|| self.hint_request(call)) {
                    return Ok(Some(request));
                }
                self.draw();
                call.flow.note_drawn();
            }
            self.write_some(call)?;
        }
        Ok(None)
    }

    /// Picks one ready watcher, each in its turn. One at a time, as a callback may drain the rest.
    fn choose_watcher(&mut self, call: &mut Call) -> Result<()> {
        let count = self.hooks.watchers.len();
        for index in (0..count).map(|offset| (call.next_watcher + offset) % count) {
            let (watcher, happened) = (&mut self.hooks.watchers[index], self.interests[OWN_INTERESTS + index].revents);
            if happened & POLLNVAL != 0 {
                return Err(Error::new(libc::EBADF, format!("Watched descriptor {} is not open", watcher.fd)));
            }
            if watcher.event == GlFdEvent::GLFD_URGENT && happened != 0 && happened & POLLPRI == 0 {
                watcher.is_spent = true;
            } else if happened != 0 {
                (call.due_watcher, call.next_watcher) = (Some(index), index + 1);
                break;
            }
        }
        Ok(())
    }

    /// Lets job control stop us, as it would for a read. It refuses if nobody could resume us.
    pub(super) fn wait_for_foreground(&mut self, call: &mut Call, fd: Descriptor) -> Result<()> {
        let refused = || Error::new(libc::EIO, "Cannot read the terminal from the background");
        if Trap::program_handler(libc::SIGTTIN) == libc::SIG_IGN {
            return Err(refused());
        }
        let wanted = self.signal_table.catchable(&call.mask);
        let mask = call.mask.without(wanted);
        self.trap.listen(wanted);
        if std::mem::take(&mut call.asked_to_stop) {
            // Either `bg` resumed us, or the program's handler does not stop.
            self.interests.clear();
            match self.server {
                true => call.outcome = Some(Outcome::BLOCKED),
                false => drop(self.trap.wait(&mut self.interests, Some(BACKGROUND_PAUSE), &mask)),
            }
            return Ok(());
        }
        call.asked_to_stop = true;
        let blocked = mask.install();
        let probe = fd.read(&mut []);
        blocked.install();
        if probe.is_err_and(|cause| cause.raw_os_error() == Some(libc::EIO)) { Err(refused()) } else { Ok(()) }
    }
}

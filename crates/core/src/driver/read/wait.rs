//! Waiting until something can be done, and drawing once the input has run out.

use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::terminal::Console;
use crate::driver::watches::Ready;
use crate::driver::{Call, Job, Outcome};
use crate::error::{Error, Result};
use crate::sys::poll::{self, POLLOUT};
use std::io::{self, ErrorKind};
use std::time::Duration;

/// How often to look whether we have the foreground, when nothing will tell us.
const BACKGROUND_PAUSE: Duration = Duration::from_millis(100);

/// Waits until the terminal can be read or written, or a watcher or a timer is due. With nothing to wait for it goes on.
pub fn wait(session: &mut Session, call: &mut Call, wants_input: bool) -> Result<Next> {
    let owes_drawing = session.is_drawing_due() && call.job != Job::Byte && session.phase.unfinished().is_some();
    let blocks = session.blocks();
    let Session { console, source, watches, catcher, archive, .. } = session;
    watches.set_key_time_left(call.key_time_left.take());
    if let Some(request) = watches.descriptor_request(&mut call.poll) {
        return Ok(Next::Ask(request));
    }
    let may_read = wants_input && !console.queue().is_backlogged() && (blocks || !call.traffic.has_had_its_share());
    let input = may_read.then(|| console.link().input().unwrap_or_else(|| source.descriptor()));
    let has_output = owes_drawing || !console.queue().is_empty();
    let output = if has_output { console.link().output() } else { None };

    if let Some(connection) = console.link().connection() {
        // Trying a socket never waits, and costs less than asking whether it is ready.
        let input = may_read && (connection.has_input() || !call.traffic.has_received());
        let output = has_output && !call.traffic.is_clogged();
        if input || output {
            return use_link(session, call, Ready { input, output, hung_up: false });
        }
        if !blocks && !watches.has_watchers() {
            return after_poll(session, call, Ok(false));
        }
    } else if blocks && !catcher.is_armed() && console.is_terminal() {
        // Installing handlers costs dozens of system calls, which a pasted line can do without.
        if may_read && call.traffic.is_untouched() && call.traffic.look_ahead(console.link()) {
            return Ok(Next::GoOn);
        }
        if !wants_input && output.is_some_and(|fd| poll::is_ready(fd, POLLOUT, Duration::ZERO)) {
            return write(call, console);
        }
    }
    let time_left = if wants_input && archive.has_work() { Some(Duration::ZERO) } else { watches.time_left() };
    let interests = watches.interests(input, output, &call.poll, blocks);
    if blocks {
        return Ok(Next::Ask(catcher.wait(&call.signals, time_left)));
    }
    let polled = poll::poll(interests, Duration::ZERO);
    after_poll(session, call, polled)
}

/// Acts on what a wait found.
pub fn after_poll(session: &mut Session, call: &mut Call, polled: io::Result<bool>) -> Result<Next> {
    if matches!(polled, Ok(false)) {
        session.read_more_history();
    }
    let blocks = session.blocks();
    let ready = match polled {
        Ok(true) => session.watches.results(&mut call.poll)?,
        Ok(false) => {
            return Ok(match session.watches.timeout_request() {
                Some(request) => Next::Ask(request),
                None if blocks => Next::GoOn,
                None => Next::Return(Outcome::BLOCKED),
            });
        }
        Err(cause) if cause.kind() == ErrorKind::Interrupted => return Ok(Next::GoOn),
        Err(cause) => return Err(Error::system("Cannot wait for input", &cause)),
    };
    if !blocks && call.traffic.is_spinning() {
        call.traffic.forget_readable();
        return Ok(Next::Return(Outcome::BLOCKED));
    }
    use_link(session, call, ready)
}

/// Input comes first, and the line is drawn once that has run out.
fn use_link(session: &mut Session, call: &mut Call, ready: Ready) -> Result<Next> {
    if ready.input && session.console.is_socket() {
        session.receive();
        call.traffic.note_received(session.console.link());
    } else if ready.input {
        call.traffic.note_readable(session.console.link(), ready.hung_up, !session.blocks());
        session.watches.note_activity();
    }
    let prefers_input = ready.input && !call.traffic.is_output_due();
    if !ready.output || prefers_input {
        return Ok(Next::GoOn);
    }
    if session.console.queue().is_empty() {
        if let Some(request) = session.renderer().decoration_request(call.job, true) {
            return Ok(Next::Ask(request));
        }
        session.renderer().draw();
        call.traffic.note_drawn();
    }
    write(call, &mut session.console)
}

fn write(call: &mut Call, console: &mut Console) -> Result<Next> {
    if !console.queue().is_empty() {
        let moved = console.send_once().map_err(|cause| Error::system("Cannot write to the terminal", &cause))?;
        if console.is_socket() {
            call.traffic.set_clogged(!console.queue().is_empty());
        } else {
            call.traffic.note_moved(moved);
        }
    }
    Ok(Next::GoOn)
}

/// Has job control stop us until we are in the foreground, or else looks again shortly.
pub fn wait_for_foreground(session: &mut Session, call: &mut Call) -> Result<Next> {
    let Session { source, console, watches, catcher, .. } = session;
    if catcher.ask_to_stop(&mut call.signals, source.descriptor())? {
        return Ok(Next::GoOn);
    }
    if console.is_server() {
        return Ok(Next::Return(Outcome::BLOCKED));
    }
    watches.interests_mut().clear();
    Ok(Next::Ask(catcher.wait(&call.signals, Some(BACKGROUND_PAUSE))))
}

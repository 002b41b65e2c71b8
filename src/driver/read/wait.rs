//! Waiting until something can be done, and drawing once the input has run out.

use super::Next;
use crate::driver::signals::Catcher;
use crate::driver::terminal::{Canvas, Console};
use crate::driver::watches::Waiter;
use crate::driver::{Call, Job, Outcome};
use crate::error::{Error, Result};
use crate::sys::descriptor::Descriptor;
use crate::sys::poll::{self, POLLOUT};
use crate::sys::terminal::Terminal;
use std::io::{self, ErrorKind};
use std::time::Duration;

/// How often to look whether we have the foreground, when nothing will tell us.
const BACKGROUND_PAUSE: Duration = Duration::from_millis(100);

/// In server mode a wait takes no time, unless there is a timer.
fn blocks(console: &Console, waiter: &Waiter) -> bool {
    !console.is_server() || waiter.has_timeout()
}

pub fn wait(
    call: &mut Call,
    wants_input: bool,
    canvas: &mut Canvas,
    waiter: &mut Waiter,
    catcher: &mut Catcher,
) -> Result<Next> {
    if let Some(request) = waiter.descriptor_request(&mut call.round) {
        return Ok(Next::Ask(request));
    }
    let console = &*canvas.console;
    let blocks = blocks(console, waiter);
    let may_read = !console.outbox().is_backlogged() && (blocks || !call.flow.has_had_its_share());
    let input = (wants_input && may_read).then(|| canvas.source.descriptor());
    let owes_drawing = console.is_stale() && call.job != Job::Byte && canvas.phase.unfinished().is_some();
    let has_output = owes_drawing || !console.outbox().is_empty();
    let output = console.terminal().filter(|_| has_output).map(Terminal::output);

    // Installing handlers costs dozens of system calls, which a pasted line can do without.
    if blocks && !catcher.is_armed() && console.is_terminal() {
        if input.is_some_and(|fd| call.flow.is_untouched() && call.flow.look_ahead(fd)) {
            return Ok(Next::GoOn);
        }
        if !wants_input && output.is_some_and(|fd| poll::is_ready(fd, POLLOUT, Duration::ZERO)) {
            return write(call, canvas.console);
        }
    }
    let time_left = waiter.time_left(&call.round);
    let interests = waiter.interests(input, output, &call.round, blocks);
    if blocks {
        return Ok(Next::Ask(catcher.wait(&call.exposure, interests, time_left)));
    }
    let polled = poll::poll(interests, Duration::ZERO);
    after_poll(call, polled, canvas, waiter)
}

pub fn after_poll(call: &mut Call, polled: io::Result<bool>, canvas: &mut Canvas, waiter: &mut Waiter) -> Result<Next> {
    let blocks = blocks(canvas.console, waiter);
    let ready = match polled {
        Ok(true) => waiter.results(&mut call.round)?,
        Ok(false) if blocks => return Ok(waiter.timeout_request(&call.round).map_or(Next::GoOn, Next::Ask)),
        Ok(false) => return Ok(Next::Return(Outcome::BLOCKED)),
        Err(cause) if cause.kind() == ErrorKind::Interrupted => return Ok(Next::GoOn),
        Err(cause) => return Err(Error::system("Cannot wait for input", &cause)),
    };
    if !blocks && call.flow.is_spinning() {
        call.flow.forget_readable();
        return Ok(Next::Return(Outcome::BLOCKED));
    }
    if ready.input {
        call.flow.note_readable(canvas.source.descriptor(), ready.hung_up, !blocks);
        call.round.note_activity();
    }
    let prefers_input = ready.input && !call.flow.is_output_due();
    if !ready.output || prefers_input {
        return Ok(Next::GoOn);
    }
    if canvas.console.outbox().is_empty() {
        if let Some(request) = canvas.decoration_request(call.job, true) {
            return Ok(Next::Ask(request));
        }
        canvas.draw();
        call.flow.note_drawn();
    }
    write(call, canvas.console)
}

fn write(call: &mut Call, console: &mut Console) -> Result<Next> {
    if !console.outbox().is_empty() {
        let moved = console.send_once().map_err(|cause| Error::system("Cannot write to the terminal", &cause))?;
        call.flow.note_moved(moved);
    }
    Ok(Next::GoOn)
}

pub fn wait_for_foreground(
    call: &mut Call,
    fd: Descriptor,
    console: &Console,
    waiter: &mut Waiter,
    catcher: &mut Catcher,
) -> Result<Next> {
    if catcher.ask_to_stop(&mut call.exposure, fd)? {
        return Ok(Next::GoOn);
    }
    if console.is_server() {
        return Ok(Next::Return(Outcome::BLOCKED));
    }
    Ok(Next::Ask(catcher.wait(&call.exposure, waiter.no_interests(), Some(BACKGROUND_PAUSE))))
}

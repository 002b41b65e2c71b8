//! Starting a line, and ending it.

use crate::config::{Configurable, Setting};
use crate::driver::phase::Phase;
use crate::driver::read::{broken_paste, finish, start};
use crate::driver::request::Next;
use crate::driver::{Blocking, Job, Outcome, Session};

/// Starts an empty line, and draws nothing. A line that was left unfinished is dropped, and stays on the screen as it is.
pub fn start(session: &mut Session, is_hidden: bool) {
    session.console.forget_line();
    session.claim_waiting_rows();
    session.source.set_echo(!is_hidden);
    let is_whole = !session.editor.settings().is_on(Setting::SplitEntries);
    session.editor.buffer_mut().set_multiline(is_whole);
    session.editor.buffer_mut().keep_last_newline(is_whole);
    start::start_line(session, Job::Line, None, (b"", None));
    session.console.refresh_size();
}

/// Whether a line has been started and has not ended.
pub fn is_open(session: &Session) -> bool {
    session.phase == Phase::Reading(Job::Line)
}

/// Ends the line as entered, and puts it in the session's report. Unless it `moves_below`, the cursor stays, and the line can
/// still be drawn over. False if the line is refused, in which case the editor says why.
pub fn enter(session: &mut Session, moves_below: bool) -> bool {
    let Next::End(outcome) = finish::accept(session, Job::Line, b'\n', None) else { return false };
    close(session, outcome, moves_below);
    true
}

/// Ends the line without entering it.
pub fn give_up(session: &mut Session) {
    close(session, Outcome::END_OF_FILE, false);
}

fn close(session: &mut Session, outcome: Outcome, moves_below: bool) {
    session.phase = Phase::Closing(outcome);
    if moves_below {
        session.renderer().finish();
    }
    finish::wipe(session, Job::Line, outcome);
    session.console.send(Blocking::Indefinitely);
    session.phase = Phase::Idle;
}

/// Takes the rows that earlier reads have left at the terminal, unless an interrupt has come since. The program must still
/// have its own signal handlers.
pub fn claim_rows(session: &mut Session) {
    session.claim_waiting_rows();
}

/// Leaves the rest of an entry at the terminal for later reads. The program must have its own signal handlers back.
pub fn leave_rows(session: &mut Session) {
    // Without a terminal nobody else could take the rows that are left, so the editor keeps them.
    if session.console.is_terminal() {
        session.leave_waiting_rows();
    }
}

/// After an interrupt: drops half a command, the keys and rows that wait, and the rest of a paste. The text stays.
pub fn interrupt(session: &mut Session) {
    broken_paste::interrupt(session);
    session.discard_input();
    session.editor.bindings().decoder_mut().macros().stop_recording(false);
    session.editor.outside().close_pending();
}

//! Taking the terminal, and drawing on it.

use crate::config::{Configurable, Setting};
use crate::driver::read::input::bind_terminal_keys;
use crate::driver::{Blocking, Session};
use crate::sys::terminal::Discipline;
use std::io::Write;

/// The front end reads outside the session, where a signal can end a read that waits. So reads may block.
fn discipline(session: &Session) -> Discipline {
    Discipline::Raw { polling: false, flow_keys: session.editor.is_searching() }
}

/// Gives the terminal our settings. False if there is none, or we are in the background.
pub fn take_terminal(session: &mut Session) -> bool {
    let _ = session.console.flush();
    session.console.tenure.distrust_settings();
    if !session.console.is_terminal() || session.console.take(discipline(session)) != Ok(true) {
        return false;
    }
    if let Some(keys) = session.console.tenure.fresh_keys() {
        bind_terminal_keys(&mut session.editor, keys);
    }
    // Through a pipe the request might reach the terminal only after the line has ended.
    let is_direct = session.console.link().output().is_some_and(|output| output.is_terminal());
    session.console.bracket_pastes(is_direct && session.editor.settings().is_on(Setting::BracketedPaste));
    true
}

/// Sends what is queued, and gives the terminal its own settings back.
pub fn release_terminal(session: &mut Session) {
    let _ = session.console.flush();
    session.console.undo_modes();
    session.console.send(Blocking::Briefly);
    // A failure is tried again at exit.
    let _ = session.console.release();
}

/// Whether the line can be drawn by moving the cursor about. Otherwise the front end must echo it in some plainer way.
pub fn can_draw(session: &Session) -> bool {
    session.console.is_terminal() && !session.console.is_dumb()
}

/// Brings the screen up to date, with this prompt.
pub fn draw(session: &mut Session, prompt: &[u8]) {
    let _ = session.console.flush();
    session.replace_prompt(prompt);
    if session.console.tenure.is_held() {
        session.console.shape_cursor(session.editor.has_command_cursor());
        // A search takes ^S from the terminal for as long as it is open.
        let _ = session.console.take(discipline(session));
    }
    if session.is_drawing_due() {
        session.renderer().draw();
    }
    session.console.send(Blocking::Indefinitely);
}

/// Shows the key that sends `signal` after the line, such as ^C, until the line next changes.
pub fn echo_signal_key(session: &mut Session, signal: libc::c_int) {
    let Session { console, decorations, editor, .. } = session;
    let has_key = console.link().special_keys().is_some_and(|keys| keys.sending(signal).is_some());
    console.echo_signal_key(signal);
    if has_key && console.screen().is_showing() {
        console.note_drawn(Some(decorations.revision(console, editor)));
    }
}

/// Draws the buffer over a line that has ended with the cursor still in it, as rlwrap does to rub that line out.
pub fn draw_over_ended(session: &mut Session, prompt: &[u8]) {
    if session.console.screen().is_showing() {
        let _ = session.console.flush();
        session.replace_prompt(prompt);
        let buffer = session.editor.buffer();
        let text = if buffer.is_secret() { b"" } else { buffer.text() };
        session.decorations.draw_bare(&mut session.console, text, buffer.encoding());
        session.console.send(Blocking::Indefinitely);
    }
}

/// Sends what is queued, after anything that the program has written.
pub fn send(session: &mut Session) {
    if session.console.is_terminal() {
        let _ = session.console.flush();
        session.console.send(Blocking::Indefinitely);
    } else {
        session.console.discard_output();
    }
}

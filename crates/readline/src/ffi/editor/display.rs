//! Drawing the line, and telling the editor what the program has done to the screen.

use super::access::with_session;
use super::types::rl_voidfunc_t;
use super::{program, prompt, terminal};
use crate::ffi::boundary::Global;
use libc::c_int;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tecla_core::config::Configurable;
use tecla_core::display::Teletype;
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::{line, screen};

/// The function that draws the line. A program that draws it in a way of its own puts that here.
#[unsafe(no_mangle)]
pub static mut rl_redisplay_function: rl_voidfunc_t = Some(rl_redisplay);

/// It is 0 if the terminal's echo was off when the read began, so that the line is hidden.
#[unsafe(no_mangle)]
pub static mut _rl_echoing_p: c_int = 0;

/// The drawing, where the editor cannot make its own.
static TELETYPE: Global<Option<Teletype>> = Global::new(None);

/// A key such as ^C has been written after the line, which has not been drawn since.
static SHOWS_SIGNAL_KEY: AtomicBool = AtomicBool::new(false);

static HAS_DRAWN: AtomicBool = AtomicBool::new(false);

pub(super) fn is_ours() -> bool {
    get!(rl_redisplay_function)
        .is_some_and(|function| std::ptr::fn_addr_eq(function, rl_redisplay as unsafe extern "C-unwind" fn()))
}

pub(super) fn echoes() -> bool {
    get!(_rl_echoing_p) != 0
}

/// A program that draws the line itself switches our echo off, and does not mean by that to hide the line.
pub(super) fn hides_line() -> bool {
    !echoes() && is_ours()
}

/// Has the line drawn, by us or by the program.
pub(super) fn update() {
    if !is_ours() {
        with_session(screen::send);
    }
    program::run_plain(get!(rl_redisplay_function));
}

/// Writes to `rl_outstream`, after what the editor has queued. As in GNU's library, a failure is ignored.
fn write_after_queue(session: &mut Session, bytes: &[u8]) {
    screen::send(session);
    if let Some((_, mut output)) = terminal::streams() {
        let _ = output.write_all(bytes).and_then(|()| output.flush());
    }
}

/// Writes to `rl_outstream`.
pub(in crate::ffi) fn write(bytes: &[u8]) {
    with_session(|session| write_after_queue(session, bytes));
}

fn draw_on_teletype(session: &mut Session, prompt: &[u8], is_at_end: bool) {
    let (buffer, mut out) = (session.editor.buffer(), Vec::new());
    let text = if buffer.is_secret() { b"" } else { buffer.text() };
    let cursor = if is_at_end { text.len() } else { buffer.cursor().min(text.len()) };
    TELETYPE
        .with(|teletype| teletype.get_or_insert_default().draw(prompt, (text, cursor), buffer.encoding(), &mut out));
    write_after_queue(session, &out);
}

/// Makes the screen show the prompt and rl_line_buffer. Once the cursor has gone under a line, it does nothing.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_redisplay() {
    HAS_DRAWN.store(true, Relaxed);
    SHOWS_SIGNAL_KEY.store(false, Relaxed);
    with_session(|session| {
        let prompt = prompt::to_draw();
        if !line::is_open(session) {
            screen::draw_over_ended(session, &prompt);
        } else if screen::can_draw(session) {
            screen::draw(session, &prompt);
            set!(super::undocumented::_rl_vis_botlin, session.console.screen().shown_rows().saturating_sub(1) as c_int);
        } else {
            let query = session.editor.outside().search_prompt();
            draw_on_teletype(session, &query.unwrap_or(prompt), false);
        }
    });
}

/// Shows the whole line with nothing added, and leaves the cursor at its end.
pub(super) fn rest_at_end(session: &mut Session) {
    if SHOWS_SIGNAL_KEY.load(Relaxed) {
        return;
    }
    session.renderer().rest_at_end();
    if TELETYPE.with(|teletype| teletype.is_some()) && line::is_open(session) {
        draw_on_teletype(session, &prompt::to_draw(), true);
    }
    screen::send(session);
}

/// Writes the key that sends `signal` after the line, and leaves the cursor after that.
pub(super) fn show_signal_key(session: &mut Session, signal: c_int) {
    rest_at_end(session);
    screen::echo_signal_key(session, signal);
    let has_key = matches!(signal, libc::SIGINT | libc::SIGQUIT | libc::SIGTSTP);
    SHOWS_SIGNAL_KEY.store(has_key && session.console.screen().is_showing(), Relaxed);
}

/// Leaves the line on the screen as it is, and has the next drawing start at the cursor.
pub(super) fn forget_drawing(session: &mut Session) {
    SHOWS_SIGNAL_KEY.store(false, Relaxed);
    session.console.forget_line();
    TELETYPE.with(Option::take);
}

/// Moves the cursor to a fresh row under the line.
pub(super) fn leave_line(session: &mut Session) {
    if session.console.screen().is_showing() {
        session.renderer().step_below_line();
        screen::send(session);
    } else {
        rest_at_end(session);
        write_after_queue(session, b"\n");
    }
    forget_drawing(session);
}

/// Whether Enter takes the cursor to a new row. After a hidden line, GNU's library leaves that to the program unless it has
/// asked the terminal to mark pastes. It also leaves it to a program that has always done its own drawing.
pub(super) fn enter_moves_down(session: &Session) -> bool {
    (echoes() || session.console.is_bracketing_pastes()) && HAS_DRAWN.load(Relaxed)
}

/// Moves the cursor to a fresh row under the line, so that something else can be written.
pub(in crate::ffi) fn step_below_line() {
    with_session(leave_line);
}

/// Draws the prompt and the line afresh, starting at the cursor.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_forced_update_display() -> c_int {
    rl_on_new_line();
    update();
    0
}

/// Says that the program has moved the cursor to the start of an empty row. The next drawing starts there.
#[unsafe(no_mangle)]
pub extern "C" fn rl_on_new_line() -> c_int {
    with_session(forget_drawing);
    0
}

/// Says that the program has written the prompt on a new row, and left the cursor after it.
#[unsafe(no_mangle)]
pub extern "C" fn rl_on_new_line_with_prompt() -> c_int {
    with_session(|session| {
        forget_drawing(session);
        if screen::can_draw(session) {
            session.console.disown_prompt();
        } else {
            let mut teletype = Teletype::default();
            teletype.draw(&prompt::to_draw(), (b"", 0), session.editor.encoding(), &mut Vec::new());
            TELETYPE.with(|shown| *shown = Some(teletype));
        }
    });
    0
}

/// Drops any message, and has the next drawing start afresh at the cursor.
#[unsafe(no_mangle)]
pub extern "C" fn rl_reset_line_state() -> c_int {
    prompt::drop_message();
    rl_on_new_line()
}

/// Rubs out the prompt and the line, and leaves the cursor where they began. The next drawing shows them again.
#[unsafe(no_mangle)]
pub extern "C" fn rl_clear_visible_line() -> c_int {
    with_session(|session| {
        session.console.erase_line();
        let mut out = Vec::new();
        if let Some(mut teletype) = TELETYPE.with(Option::take) {
            teletype.draw(b"", (b"", 0), session.editor.encoding(), &mut out);
        }
        write_after_queue(session, &out);
    });
    0
}

/// Rubs out the prompt and the line, as rl_clear_visible_line() does.
#[unsafe(no_mangle)]
pub extern "C" fn _rl_erase_entire_line() {
    rl_clear_visible_line();
}

/// Writes a newline to rl_outstream.
#[unsafe(no_mangle)]
pub extern "C" fn rl_crlf() -> c_int {
    write(b"\n");
    0
}

/// Writes a character to rl_outstream, and returns how many columns it took. A control character is written as `C-A`.
#[unsafe(no_mangle)]
pub extern "C" fn rl_show_char(character: c_int) -> c_int {
    let shown: &[u8] = match character as u8 {
        byte if byte.is_ascii_control() && byte != b'\t' => &[b'C', b'-', byte ^ 0x40],
        byte => &[byte],
    };
    write(shown);
    shown.len() as c_int
}

/// Queues the bell that the editor's last keys have asked for, if any.
pub(super) fn pass_on_bell(session: &mut Session) {
    if session.editor.take_bell() && echoes() {
        session.console.ring_bell();
    }
}

/// Rings the bell, unless the user has switched it off. Returns 0, or -1 if the line is hidden.
#[unsafe(no_mangle)]
pub extern "C" fn rl_ding() -> c_int {
    with_session(|session| {
        session.editor.ring_bell();
        pass_on_bell(session);
        screen::send(session);
    });
    if echoes() { 0 } else { -1 }
}

/// With 0, hides the line; with any other value, shows it. Returns the previous value.
#[unsafe(no_mangle)]
pub extern "C" fn rl_tty_set_echoing(echoes: c_int) -> c_int {
    let previous = get!(_rl_echoing_p);
    set!(_rl_echoing_p, echoes);
    with_session(|session| session.switch_echo(Some(!hides_line())));
    previous
}

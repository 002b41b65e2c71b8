//! Catching signals during a read, and waiting.
//!
//! The handler is the core's, which only records. `rl_check_signals` acts on the record: it puts the terminal back, gives the
//! program its dispositions, and sends the signal again. The program's handler may jump out from there.

use super::access::with_session;
use super::variables::{RL_STATE_CALLBACK, RL_STATE_SIGHANDLER, is_in_state, set_state};
use super::{display, line, prompt, settings, size, stuffed, terminal, undo};
use crate::ffi::boundary::{Global, or_else};
use libc::{SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGTTIN, SIGTTOU, SIGWINCH, c_int};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;
use tecla_core::driver::{Kind, kind_of, stepwise};
use tecla_core::edge::without_signals;
use tecla_core::sys::descriptor::Descriptor;
use tecla_core::sys::poll::{POLLIN, interest};
use tecla_core::sys::signals::{self, Mask, Signals};
use tecla_core::sys::trap::{Alert, Trap, WaitList};

/// If it is not 0, a read catches SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGALRM, SIGTSTP, SIGTTIN and SIGTTOU, puts the terminal
/// back, and sends the signal again.
#[unsafe(no_mangle)]
pub static mut rl_catch_signals: c_int = 1;

/// If it is not 0, a read catches SIGWINCH, draws the line again, and passes the signal on.
#[unsafe(no_mangle)]
pub static mut rl_catch_sigwinch: c_int = 1;

/// If it is not 0, the callback interface catches signals for the whole of a line, and not only inside its calls.
#[unsafe(no_mangle)]
pub static mut rl_persistent_signal_handlers: c_int = 0;

const CAUGHT: [c_int; 8] = [SIGINT, SIGQUIT, SIGTERM, SIGHUP, SIGALRM, SIGTSTP, SIGTTIN, SIGTTOU];

static TRAP: Global<Option<Trap>> = Global::new(None);
/// The trap's record, which can be read without holding signals off.
static ALERT: OnceLock<Alert> = OnceLock::new();

static HAS_ENDED_INPUT: AtomicBool = AtomicBool::new(false);

struct SharedWaitList(WaitList);

// SAFETY: only the thread that reads a line waits, and the program must not read in two threads at once.
unsafe impl Sync for SharedWaitList {}

/// It never moves or goes, since our handler may still point into it after the program has jumped out of a wait.
static WAIT_LIST: SharedWaitList = SharedWaitList(WaitList::new());

fn with_trap<T: Default>(work: impl FnOnce(&mut Trap) -> T) -> T {
    let on_trap = |trap: &mut Option<Trap>| {
        // A program's own `rl_getc_function` must be woken by these signals, so that it can have them acted on.
        let trap = trap.get_or_insert_with(|| Trap::interrupting(CAUGHT.into_iter().collect()));
        ALERT.get_or_init(|| trap.alert());
        work(trap)
    };
    without_signals(|| or_else(T::default(), || TRAP.with(on_trap)))
}

/// Installs our handler for the signals that rl_catch_signals and rl_catch_sigwinch ask for.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_set_signals() -> c_int {
    let usual = if get!(rl_catch_signals) != 0 { &CAUGHT[..] } else { &[] };
    let wanted: Signals = usual.iter().copied().chain((get!(rl_catch_sigwinch) != 0).then_some(SIGWINCH)).collect();
    with_trap(|trap| {
        trap.hold(wanted);
        // An ignored signal stays so, or a command that a key function runs would not inherit that.
        for &signal in usual {
            if Trap::program_handler(signal) == libc::SIG_IGN {
                Trap::lend(signal);
            }
        }
    });
    0
}

/// Gives the program its own handlers back. They get any signal that was caught and not yet acted on.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_clear_signals() -> c_int {
    with_trap(Trap::release);
    0
}

/// Returns the number of a signal that has been caught and not yet acted on, or 0.
#[unsafe(no_mangle)]
pub extern "C" fn rl_pending_signal() -> c_int {
    ALERT.get().and_then(|alert| alert.caught()).unwrap_or(0)
}

/// Acts on the signals that have been caught. A program's own rl_getc_function calls this when its wait is interrupted.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_check_signals() {
    while rl_pending_signal() != 0 {
        let caught = with_trap(|trap| trap.take_caught().map(|signal| (signal, Trap::program_handler(signal))));
        match caught {
            Some((SIGWINCH, handler)) => follow_resize(handler),
            Some((_, libc::SIG_IGN)) => {}
            Some((signal, _)) => pass_on(signal),
            None => return,
        }
    }
}

fn follow_resize(handler: libc::sighandler_t) {
    size::rl_resize_terminal();
    if ![libc::SIG_DFL, libc::SIG_IGN].contains(&handler) {
        rl_clear_signals();
        send(SIGWINCH);
        rl_set_signals();
    }
}

/// Sends this thread a signal, whose handler may jump or throw.
pub(super) fn send(signal: c_int) {
    without_signals(|| signals::raise(signal));
}

fn pass_on(signal: c_int) {
    set_state(RL_STATE_SIGHANDLER, true);
    if signal == SIGINT {
        rl_free_line_state();
    }
    with_session(display::rest_at_end);
    rl_echo_signal_char(signal);
    terminal::restore();
    rl_clear_signals();
    set_state(RL_STATE_SIGHANDLER, false);
    send(signal);
    rl_reset_after_signal();
    if matches!(signal, SIGTERM | SIGHUP) && !is_in_state(RL_STATE_CALLBACK) {
        HAS_ENDED_INPUT.store(true, Relaxed);
    }
    if kind_of(signal) == Kind::Suspends {
        // The shell has used the screen meanwhile, and it may have another size.
        size::rl_reset_screen_size();
        display::rl_forced_update_display();
    }
}

/// Whether the program's handler has returned from SIGTERM or SIGHUP during this line. readline() then returns NULL, as GNU's
/// does, since such a handler often only sets a flag for the program's loop to see.
pub(super) fn has_ended_input() -> bool {
    HAS_ENDED_INPUT.load(Relaxed)
}

pub(super) fn start_line() {
    HAS_ENDED_INPUT.store(false, Relaxed);
}

/// Drops what belongs to the line's unfinished keys: a count, a search, a macro that is being recorded, a paste that is
/// arriving, and rows that wait. Nothing can be undone afterwards. The text stays.
#[unsafe(no_mangle)]
pub extern "C" fn rl_free_line_state() {
    undo::close_groups();
    undo::rl_free_undo_list();
    line::rl_deactivate_mark();
    prompt::drop_message();
    rl_callback_sigcleanup();
}

/// Drops a count, a search, a paste that is arriving and rows that wait, for a program that handles signals itself.
#[unsafe(no_mangle)]
pub extern "C" fn rl_callback_sigcleanup() {
    with_session(stepwise::line::interrupt);
}

/// Leaves the cursor after the line, puts the terminal back, and gives the program its own signal handlers.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_cleanup_after_signal() {
    with_session(|session| {
        // A line that has been left already may have the program's own text under it by now.
        if session.console.tenure.is_held() {
            display::rest_at_end(session);
        }
    });
    terminal::restore();
    stuffed::rl_clear_pending_input();
    rl_clear_signals();
}

/// Takes the terminal and the signals again, after rl_cleanup_after_signal().
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_reset_after_signal() {
    terminal::prepare();
    rl_set_signals();
}

/// Shows the key that sends SIGINT, SIGQUIT or SIGTSTP, such as ^C, unless echo-control-characters is off.
#[unsafe(no_mangle)]
pub extern "C" fn rl_echo_signal_char(signal: c_int) {
    if display::echoes() && settings::echoes_control_characters() {
        with_session(|session| display::show_signal_key(session, signal));
    }
}

/// Lets job control stop the process for as long as it is in the background, where it must not change the terminal.
pub(super) fn wait_for_foreground(terminal: Descriptor) {
    if terminal.in_background() {
        let was_held = with_trap(|trap| trap.is_held());
        rl_clear_signals();
        // SAFETY: tcdrain takes a plain number. From the background it stops us until we are in the foreground.
        unsafe { libc::tcdrain(terminal.0) };
        if was_held {
            rl_set_signals();
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Woken {
    /// A read would not wait. It may fail.
    Readable,
    TimeIsUp,
    Signalled,
}

/// Waits until `input` can be read. A signal that we catch ends the wait, however soon before it comes.
pub(super) fn wait(input: Descriptor, limit: Option<Duration>) -> Woken {
    if input.0 < 0 {
        return Woken::Readable;
    }
    if ALERT.get().is_none() {
        with_trap(|_| ());
    }
    // The same memory serves every wait. It has room for the spare interest that `Sleep` adds.
    let mut interests = Vec::new();
    WAIT_LIST.0.swap(&mut interests);
    interests.clear();
    interests.reserve(2);
    interests.push(interest(input.0, POLLIN));
    WAIT_LIST.0.swap(&mut interests);
    let sleep = ALERT.get().map(|alert| alert.sleep(limit, Mask::current()));
    match sleep.map(|sleep| sleep.take(&WAIT_LIST.0)) {
        Some(Ok(false)) => Woken::TimeIsUp,
        Some(Err(libc::EINTR)) => Woken::Signalled,
        Some(Ok(true) | Err(_)) | None => Woken::Readable,
    }
}

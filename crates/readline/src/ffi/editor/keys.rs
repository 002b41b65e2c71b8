//! The loop of a read: it takes input, gives that to the editor, and has the line drawn when no more is waiting.

use super::access::with_session;
use super::input::{self, Got};
use super::reading::Ending;
use super::variables::{RL_STATE_READCMD, rl_done, rl_eof_found, rl_num_chars_to_read, set_state};
use super::{dispatch, display, line, reading, recall, signals, stuffed, timeout};
use crate::ffi::keymaps::mirror;
use std::ops::ControlFlow::{self, Break, Continue};
use std::time::Duration;
use tecla_core::driver::stepwise::keys::{self, Appetite, Need};
use tecla_core::driver::{Session, stepwise};

/// A long burst of input is drawn after this many bytes, to show that it is arriving.
const BURST_BYTES: usize = 4096;

/// How long the loop goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Patience {
    WholeLine,
    /// It waits for one byte, and then takes only what is ready.
    FirstByte,
    /// It takes only the keys and rows that have been read already, and the rest of their burst.
    None,
}

/// The state of an editor that has acted on all its keys.
#[derive(Clone, Copy)]
struct Pause {
    appetite: Appetite,
    /// Some of the user's journal is still to be read.
    has_history_to_read: bool,
}

/// The loop's state. It owns no memory, since the program may jump out of the loop.
struct Intake {
    patience: Patience,
    bytes: [u8; BURST_BYTES],
    /// How many bytes the editor has been given since the line was drawn.
    undrawn: usize,
    /// The program's own drawing function is called only if this is set.
    may_have_changed: bool,
}

/// Edits until the line ends, or until `patience` does.
pub(super) fn edit(patience: Patience) -> Option<Ending> {
    let mut intake = Intake { patience, bytes: [0; BURST_BYTES], undrawn: 0, may_have_changed: false };
    let mut got = Got::Nothing;
    mirror::expect_changes();
    loop {
        signals::rl_check_signals();
        match intake.give_to_editor(got) {
            Break(ending) => return Some(ending),
            Continue(pause) => got = intake.take_more(pause)?,
        }
    }
}

impl Intake {
    fn give_to_editor(&mut self, got: Got) -> ControlFlow<Ending, Pause> {
        let length = match got {
            Got::Bytes(length) => length.min(BURST_BYTES),
            Got::Nothing => 0,
            Got::End | Got::Failure => return Break(reading::at_end_of_input(got)),
        };
        let outcome = act_on(&self.bytes[..length]);
        // The bytes may be a password.
        self.bytes[..length].fill(0);
        self.undrawn += length;
        self.may_have_changed |= length > 0;
        outcome
    }

    /// Takes the next input. `None` if it is time to return to the program's event loop.
    fn take_more(&mut self, pause: Pause) -> Option<Got> {
        if let Some(stuffed) = stuffed::take_stuffed() {
            return Some(input::as_got(stuffed, &mut self.bytes));
        }
        match input::ready_count() {
            0 => self.use_silence(pause),
            ready => self.take_ready(pause.appetite, ready),
        }
    }

    fn take_ready(&mut self, appetite: Appetite, ready: usize) -> Option<Got> {
        // A program that has its own source gets a drawing for each byte, and calls the callback interface for each.
        let is_mid_burst = self.undrawn < BURST_BYTES && !input::is_programs();
        let goes_on = self.patience != Patience::None || (is_mid_burst && self.undrawn > 0);
        if !is_mid_burst || !goes_on {
            self.draw();
        }
        goes_on.then(|| self.read(appetite, ready))
    }

    /// With no byte waiting: lets the silence decide an unfinished key, draws, reads some of the journal, or else waits.
    fn use_silence(&mut self, pause: Pause) -> Option<Got> {
        let key_time = self.time_to_decide_key(pause.appetite);
        if key_time == Some(Duration::ZERO) {
            self.may_have_changed = true;
            return Some(Got::Nothing);
        }
        self.draw();
        if pause.has_history_to_read {
            with_session(Session::read_more_history);
            return Some(Got::Nothing);
        }
        if self.patience == Patience::None && key_time.is_none() {
            return None;
        }
        set_state(RL_STATE_READCMD, true);
        let is_readable = input::wait(key_time, self.patience == Patience::WholeLine);
        set_state(RL_STATE_READCMD, false);
        if is_readable {
            return Some(self.read(pause.appetite, 1));
        }
        // A hook or a signal handler may have run.
        mirror::expect_changes();
        Some(Got::Nothing)
    }

    /// Gives how much longer no byte may come before that decides a key, if it ever does.
    fn time_to_decide_key(&self, appetite: Appetite) -> Option<Duration> {
        let Appetite::Undecided(_) = appetite else { return None };
        // Between its calls, we cannot wait for a source that is the program's.
        let has_timer = self.patience == Patience::WholeLine || !input::is_programs();
        let time_left = with_session(|session| keys::note_silence(session, has_timer)).flatten();
        if has_timer || time_left == Some(Duration::ZERO) { time_left } else { None }
    }

    fn read(&mut self, appetite: Appetite, ready: usize) -> Got {
        let most = if get!(rl_num_chars_to_read) > 0 { 1 } else { ready.min(BURST_BYTES) };
        set_state(RL_STATE_READCMD, true);
        let got = input::read_keys(appetite, &mut self.bytes[..most]);
        set_state(RL_STATE_READCMD, false);
        if self.patience == Patience::FirstByte {
            self.patience = Patience::None;
        }
        if input::is_programs() || !matches!(got, Got::Bytes(_)) {
            mirror::expect_changes();
        }
        got
    }

    fn draw(&mut self) {
        if std::mem::take(&mut self.may_have_changed) || display::is_ours() {
            display::update();
        }
        self.undrawn = 0;
    }
}

/// Whether the line has been ended by other means than a key.
fn ending_without_key() -> Option<Ending> {
    let wanted = get!(rl_num_chars_to_read);
    if get!(rl_done) != 0 {
        Some(if get!(rl_eof_found) != 0 { Ending::EndOfInput } else { Ending::Done })
    } else if wanted > 0 && get!(line::rl_end) >= wanted {
        Some(Ending::Entered)
    } else if signals::has_ended_input() {
        Some(Ending::EndOfInput)
    } else if timeout::has_run_out() {
        Some(Ending::TimedOut)
    } else {
        None
    }
}

/// Gives the editor `bytes`, and has it act until it needs something. `None` if no line is open.
fn advance(session: &mut Session, bytes: &[u8]) -> Option<Need> {
    if !stepwise::line::is_open(session) {
        return None;
    }
    mirror::give_to_editor(session);
    recall::give_to_editor(session);
    if !bytes.is_empty() {
        keys::push(session, bytes);
    }
    let need = keys::advance(session);
    display::pass_on_bell(session);
    mirror::take_mode_from_editor(session);
    Some(need)
}

/// Gives the editor `bytes`, and serves it until it needs more.
fn act_on(mut bytes: &[u8]) -> ControlFlow<Ending, Pause> {
    loop {
        if let Some(ending) = ending_without_key() {
            stuffed::put_back(bytes);
            return Break(ending);
        }
        let advanced = with_session(|session| (advance(session, bytes), session.archive.has_work()));
        let Some((need, has_history_to_read)) = advanced else { return Break(Ending::Failed) };
        match need {
            // A key function has read a line of its own, which has closed ours.
            None if reading::reopen_line() => {}
            None => return Break(Ending::Failed),
            Some(Need::Enter) => return Break(Ending::Entered),
            Some(Need::EndOfInput) => return Break(Ending::EndOfInput),
            Some(Need::Input(appetite)) => {
                if !bytes.is_empty() {
                    line::end_key();
                }
                return ending_without_key().map_or(Continue(Pause { appetite, has_history_to_read }), Break);
            }
            Some(need) => {
                dispatch::serve(need);
                bytes = &[];
                mirror::expect_changes();
            }
        }
    }
}

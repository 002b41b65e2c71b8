//! Our signal handler, shared by every thread that is waiting for a line.
//!
//! While we edit, the trapped signals are unblocked and the handler only records them. Blocking
//! them outside `ppoll` would not do: when input is ready, `ppoll` returns without delivering a
//! signal, so keys typed just after ^C would be read before the ^C was seen.
//!
//! Each object has a `Waiter`, in which the handler records. Each signal has a `Claim`, which counts the waiters that
//! want it: the first installs our handler, and the last puts the program's disposition back.

use super::lock::Lock;
use super::poll::{self, Interest};
use super::process::{errno, set_errno};
use super::registry::{Registry, Slot};
use super::signals::{self, Disposition, HIGHEST_SIGNAL, Mask, SharedSignals, Signals};
use super::{thread, wake};
use crate::error::errno_of;
use libc::c_int;
use std::cell::Cell;
use std::mem::offset_of;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, AtomicUsize};
use std::time::Duration;

#[derive(Default)]
struct Waiter {
    thread: AtomicUsize,
    /// Empty while the thread is not waiting.
    wanted: SharedSignals,
    caught: SharedSignals,
    interrupted: AtomicBool,
    /// The descriptor in a spare interest of the poll that is about to start, or null.
    alarm: AtomicPtr<c_int>,
}

#[derive(Clone, Copy)]
struct Claim {
    waiters: usize,
    /// The program's disposition, while ours is installed.
    displaced: Option<Disposition>,
}

/// A poll returns at once if it is asked about this.
const NO_SUCH_DESCRIPTOR: c_int = c_int::MAX;

type Claims = [Claim; HIGHEST_SIGNAL as usize + 1];

static WAITERS: Registry<Waiter> = Registry::new();
static CLAIMS: Lock<Claims> = Lock::new([Claim { waiters: 0, displaced: None }; HIGHEST_SIGNAL as usize + 1]);
/// Handlers that may be about to signal a waiting thread, which must not exit until they have.
static RELAYING: AtomicUsize = AtomicUsize::new(0);

impl Waiter {
    /// Makes a poll that is about to start on this thread return at once.
    fn sound_alarm(&self) {
        let alarm = self.alarm.load(SeqCst);
        if !alarm.is_null() {
            // SAFETY: `Sleep::take` on this thread pointed `alarm` at an int in its list, and nulls it before the list
            // changes.
            unsafe { AtomicI32::from_ptr(alarm) }.store(NO_SUCH_DESCRIPTOR, SeqCst);
        }
    }

    /// Sends a signal to the waiter's thread. RELAYING must count the caller.
    fn send(&self, signal: c_int) {
        // SAFETY: a waiter's thread stays inside `release` until RELAYING is zero.
        unsafe { libc::pthread_kill(self.thread.load(SeqCst) as libc::pthread_t, signal) };
    }
}

/// The handler for the signal that `Alert::interrupt` sends.
extern "C" fn wake_up(_: c_int) {
    for waiter in WAITERS.values() {
        if waiter.thread.load(SeqCst) == thread::current() {
            waiter.sound_alarm();
        }
    }
}

/// Gives a signal to a waiter, or to the program if there is none, and says whether that worked.
fn deliver(signal: c_int) -> bool {
    let wanting = || WAITERS.values().filter(|waiter| waiter.wanted.get().contains(signal));
    if let Some(waiter) = wanting().find(|waiter| waiter.thread.load(SeqCst) == thread::current()) {
        waiter.caught.add(Signals::only(signal));
        waiter.sound_alarm();
    } else if let Some(waiter) = wanting().next() {
        // The kernel chose a thread that is not editing; wake one that is.
        waiter.send(signal);
    } else if Disposition::of(signal).is_ok_and(|now| now.handler() != ours().handler()) {
        // The last waiter has just left, and the program's disposition is back.
        signals::raise(signal);
    } else {
        return false;
    }
    true
}

/// The handler for every trapped signal.
extern "C" fn record(signal: c_int) {
    let saved_errno = errno();
    RELAYING.fetch_add(1, SeqCst);
    // A search misses if one waiter arrives behind it as another leaves ahead of it. None that has
    // left can come back while we relay, so there are no more misses than waiters.
    if !deliver(signal) {
        for _ in WAITERS.values() {
            if deliver(signal) {
                break;
            }
        }
    }
    RELAYING.fetch_sub(1, SeqCst);
    set_errno(saved_errno);
}

fn handled_by(handler: extern "C" fn(c_int)) -> Disposition {
    // SAFETY: by its type, `handler` is a C function that takes the signal's number.
    unsafe { Disposition::new(handler as libc::sighandler_t, &Mask::empty()) }.undisturbed()
}

fn ours() -> Disposition {
    handled_by(record)
}

/// Returns the disposition that ours replaces.
fn install_ours(signal: c_int, interrupting: Signals) -> Option<Disposition> {
    // A call that job control refused would be refused again for ever if it were restarted.
    let stops_calls = matches!(signal, libc::SIGTTIN | libc::SIGTTOU) || interrupting.contains(signal);
    let disposition = if stops_calls { ours() } else { ours().restarting_calls() };
    disposition.install(signal).ok()
}

/// What other threads, and long pieces of work, know of one object's waiting.
#[derive(Clone, Copy)]
pub struct Alert(&'static Waiter);

impl Alert {
    /// Whether a signal or an interrupt wants attention.
    pub fn is_raised(self) -> bool {
        !self.0.caught.get().is_empty() || self.is_interrupted()
    }

    /// Gets a poll under `mask` ready.
    pub fn sleep(self, timeout: Option<Duration>, mask: Mask) -> Sleep {
        let (mask, timeout) = wake::terms(mask, timeout);
        Sleep { waiter: self.0, timeout, mask }
    }

    /// A signal that has been caught and not yet taken.
    pub fn caught(self) -> Option<c_int> {
        self.0.caught.get().iter().next()
    }

    pub fn is_interrupted(self) -> bool {
        self.0.interrupted.load(SeqCst)
    }

    pub fn clear_interrupt(self) {
        self.0.interrupted.store(false, SeqCst);
    }

    /// Ends the object's wait. It is safe from any thread and in a signal handler, with the program's handlers blocked.
    pub fn interrupt(self) {
        let signal = wake::claim(&handled_by(wake_up).restarting_calls());
        RELAYING.fetch_add(1, SeqCst);
        // A thread that starts to wait after this sees the flag instead.
        let was_interrupted = self.0.interrupted.swap(true, SeqCst);
        if !was_interrupted && !self.0.alarm.load(SeqCst).is_null() {
            self.0.send(signal);
        }
        RELAYING.fetch_sub(1, SeqCst);
    }
}

/// What a read is waiting for. It is kept outside the session, which others may borrow meanwhile.
#[derive(Default)]
pub struct WaitList(Cell<Vec<Interest>>);

impl WaitList {
    pub const fn new() -> Self {
        Self(Cell::new(Vec::new()))
    }

    pub fn swap(&self, interests: &mut Vec<Interest>) {
        self.0.swap(Cell::from_mut(interests));
    }
}

/// A poll that is ready to start. It owns nothing, so a jump can skip it.
#[derive(Clone, Copy)]
pub struct Sleep {
    waiter: &'static Waiter,
    timeout: Option<Duration>,
    mask: Mask,
}

impl Sleep {
    /// Polls, and says whether anything is ready. The error is an `errno`, and is `EINTR` if a
    /// signal or an interrupt has come, however soon before.
    pub fn take(&self, list: &WaitList) -> Result<bool, c_int> {
        let waiter = self.waiter;
        let alert = Alert(waiter);
        let mut with_spare = list.0.take();
        // Our handler makes the spare interest ready, to end a poll that is about to start.
        with_spare.push(poll::interest(-1, 0));
        let interests = with_spare.as_mut_ptr();
        let count = with_spare.len();
        list.0.set(with_spare);
        let spare = interests.wrapping_add(count - 1);
        waiter.alarm.store(spare.wrapping_byte_add(offset_of!(Interest, fd)).cast(), SeqCst);
        let ready = if alert.is_raised() {
            Ok(false)
        } else {
            // SAFETY: `list` keeps the `count` elements at `interests`, and no other thread can reach it to change
            // them.
            unsafe { poll::poll_with_signals(interests, count, self.timeout, &self.mask) }
        };
        waiter.alarm.store(std::ptr::null_mut(), SeqCst);
        if alert.is_raised() { Err(libc::EINTR) } else { ready.map_err(|cause| errno_of(&cause)) }
    }
}

#[derive(Clone, Copy)]
enum State {
    Released,
    /// Our handler is installed for these signals, which are still blocked.
    Holding(Signals),
    /// The held signals are unblocked too.
    Listening {
        held: Signals,
        previous_mask: Mask,
    },
}

/// One object's use of our handler. The program's handlers are blocked while its methods run.
pub struct Trap {
    slot: &'static Slot<Waiter>,
    state: State,
    /// The signals after which a system call fails with `EINTR`, and is not made again.
    interrupting: Signals,
}

impl Trap {
    pub fn new() -> Self {
        Self::interrupting(Signals::default())
    }

    /// For a front end whose program may do the waiting itself, and must be woken by these signals.
    pub fn interrupting(interrupting: Signals) -> Self {
        Self { slot: WAITERS.take(), state: State::Released, interrupting }
    }

    pub fn alert(&self) -> Alert {
        Alert(&self.slot.value)
    }

    fn held(&self) -> Option<Signals> {
        match self.state {
            State::Released => None,
            State::Holding(held) | State::Listening { held, .. } => Some(held),
        }
    }

    pub fn is_held(&self) -> bool {
        self.held().is_some()
    }

    /// Installs our handler for exactly these signals.
    pub fn hold(&mut self, wanted: Signals) {
        if self.held() == Some(wanted) {
            return;
        }
        self.release();
        self.state = State::Holding(wanted);
        self.slot.value.thread.store(thread::current(), SeqCst);
        self.slot.value.wanted.add(wanted);
        CLAIMS.with(|claims| {
            for signal in wanted.iter() {
                let claim = &mut claims[signal as usize];
                claim.waiters += 1;
                if claim.displaced.is_none() {
                    claim.displaced = install_ours(signal, self.interrupting);
                }
            }
        });
    }

    /// Holds these signals, and lets them in.
    pub fn listen(&mut self, wanted: Signals) {
        self.hold(wanted);
        if let State::Holding(held) = self.state {
            let previous_mask = Mask::empty().with(held).unblock();
            self.state = State::Listening { held, previous_mask };
        }
    }

    pub fn is_listening(&self) -> bool {
        matches!(self.state, State::Listening { .. })
    }

    /// Notes that C code has run, after which the edge blocked every signal again.
    pub fn mask_was_reset(&mut self) {
        if let State::Listening { held, .. } = self.state {
            self.state = State::Holding(held);
        }
        self.slot.value.alarm.store(std::ptr::null_mut(), SeqCst);
    }

    /// Gets a poll under `mask` ready.
    pub fn sleep(&self, timeout: Option<Duration>, mask: Mask) -> Sleep {
        self.alert().sleep(timeout, mask)
    }

    /// Gives the dispositions back, unless another thread still needs ours.
    pub fn release(&mut self) {
        let Some(held) = self.held() else { return };
        let old_state = std::mem::replace(&mut self.state, State::Released);
        if let State::Listening { previous_mask, .. } = old_state {
            previous_mask.install();
        }
        CLAIMS.with(|claims| {
            for signal in held.iter() {
                let claim = &mut claims[signal as usize];
                claim.waiters -= 1;
                if claim.waiters == 0 {
                    restore(signal, claim);
                }
            }
        });
        self.slot.value.wanted.remove(held);
        while RELAYING.load(SeqCst) > 0 {
            std::thread::yield_now();
        }
        // What was caught and not acted on is the program's after all.
        for signal in self.slot.value.caught.take().iter() {
            signals::raise(signal);
        }
    }

    pub fn take_caught(&mut self) -> Option<c_int> {
        let signal = self.slot.value.caught.get().iter().next()?;
        self.slot.value.caught.remove(Signals::only(signal));
        Some(signal)
    }

    /// The program's handler for a signal, or `SIG_DFL` or `SIG_IGN`.
    pub fn program_handler(signal: c_int) -> libc::sighandler_t {
        if let Some(displaced) = CLAIMS.with(|claims| claims[signal as usize].displaced).flatten() {
            return displaced.handler();
        }
        Disposition::of(signal).map_or(libc::SIG_DFL, |installed| installed.handler())
    }

    /// Puts the program's disposition for one signal back even if other threads are waiting,
    /// so that the signal can be forwarded. The next `hold` takes it again.
    pub fn lend(signal: c_int) {
        CLAIMS.with(|claims| restore(signal, &mut claims[signal as usize]));
    }

    /// Takes a lent signal back for the threads that still wait for it.
    pub fn reclaim(signal: c_int) {
        CLAIMS.with(|claims| {
            let claim = &mut claims[signal as usize];
            if claim.waiters > 0 && claim.displaced.is_none() {
                claim.displaced = install_ours(signal, Signals::default());
            }
        });
    }
}

fn restore(signal: c_int, claim: &mut Claim) {
    // A handler that the program installed meanwhile, in a callback or another thread, stays.
    if let Some(displaced) = claim.displaced.take()
        && let Ok(newer) = displaced.install(signal)
        && newer.handler() != ours().handler()
    {
        let _ = newer.install(signal);
    }
}

impl Drop for Trap {
    fn drop(&mut self) {
        self.mask_was_reset();
        self.release();
        self.alert().clear_interrupt();
        WAITERS.give_back(self.slot);
    }
}

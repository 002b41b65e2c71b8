//! Rows that were entered and that no read has taken yet.
//!
//! Each terminal has one queue of them, a `Typeahead`, which outlasts any object. A read claims the queue, has its editor take
//! rows from the front, and leaves the rest here when it returns. Between reads the rows are lent to the terminal's `FILE`,
//! where the C library allows, for `fgets` to find.

use crate::editor::Typeahead;
use crate::sys::descriptor::{Descriptor, TerminalId};
use crate::sys::loan::Loan;
use crate::sys::stdio::Stream;
use crate::sys::{interrupts, process};
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, Once, PoisonError};

struct Waiting {
    terminal: TerminalId,
    rows: Loan<Typeahead>,
    descriptor: Descriptor,
    /// A child must not run them too, even if it was made by a call that runs no fork handlers.
    process: u32,
    /// How many interrupts had come when they were left.
    interrupts: usize,
}

impl Waiting {
    fn is_abandoned(&self) -> bool {
        self.terminal != TerminalId::Controlling && self.descriptor.terminal_id() != Some(self.terminal)
    }
}

/// A terminal and a serial number. Reads that overlap at one terminal each leave a queue, and the oldest is claimed first.
type Place = (TerminalId, u64);

/// Each queue that is left pays for a look at this many others. With more than one, abandoned queues cannot pile up.
const CHECKS_FOR_EACH_QUEUE: usize = 2;

struct Queues {
    by_place: BTreeMap<Place, Waiting>,
    next_serial: u64,
    last_checked: Place,
}

impl Queues {
    fn oldest_at(&self, terminal: TerminalId) -> Option<Place> {
        self.by_place.range((terminal, 0)..=(terminal, u64::MAX)).next().map(|(&place, _)| place)
    }

    fn add(&mut self, waiting: Waiting) {
        self.by_place.insert((waiting.terminal, self.next_serial), waiting);
        self.next_serial += 1;
    }

    /// Looks at the queue whose turn it is, and takes it out if the program has closed its terminal.
    fn check_next(&mut self) -> Option<Waiting> {
        let later = self.by_place.range((Excluded(self.last_checked), Unbounded)).next();
        let (&place, waiting) = later.or(self.by_place.first_key_value())?;
        self.last_checked = place;
        if waiting.is_abandoned() { self.by_place.remove(&place) } else { None }
    }
}

static WAITING: Mutex<Queues> =
    Mutex::new(Queues { by_place: BTreeMap::new(), next_serial: 0, last_checked: (TerminalId::Controlling, 0) });
/// Saves most reads a lock and a system call.
static ANY: AtomicBool = AtomicBool::new(false);

fn with_waiting<T>(work: impl FnOnce(&mut Queues) -> T) -> T {
    let mut waiting = WAITING.lock().unwrap_or_else(PoisonError::into_inner);
    let result = work(&mut waiting);
    ANY.store(!waiting.by_place.is_empty(), SeqCst);
    result
}

/// Whether a read may find rows. Safe in a signal handler.
pub fn exist(input: Stream) -> bool {
    if !ANY.load(SeqCst) {
        return false;
    }
    let terminal = input.descriptor().terminal_id();
    let Ok(waiting) = WAITING.try_lock() else { return true };
    terminal.is_some_and(|terminal| waiting.oldest_at(terminal).is_some())
}

pub enum Claimed {
    Live(Typeahead),
    /// An interrupt has come since the rows were left, so no read may take them.
    Interrupted(Typeahead),
}

/// Takes the rows that no other reader of the `FILE` has, and says at which terminal they were.
pub fn claim(input: Stream) -> Option<(Claimed, TerminalId)> {
    if !ANY.load(SeqCst) {
        return None;
    }
    let terminal = input.descriptor().terminal_id()?;
    let Waiting { rows, process, interrupts, .. } = with_waiting(|waiting| {
        let place = waiting.oldest_at(terminal)?;
        waiting.by_place.remove(&place)
    })?;
    let is_interrupted = terminal == TerminalId::Controlling && interrupts::stop_counting() != interrupts;
    let (mut rows, taken) = rows.end(Some(input));
    rows.skip(taken);
    if process != std::process::id() || rows.is_empty() {
        return None;
    }
    Some((if is_interrupted { Claimed::Interrupted(rows) } else { Claimed::Live(rows) }, terminal))
}

/// Ends a call, with the rows that it has not taken. They stay at the terminal where they were `claimed`, if any.
pub fn leave(input: Stream, claimed: Option<TerminalId>, rows: Typeahead) {
    static FORK_HANDLER: Once = Once::new();
    FORK_HANDLER.call_once(|| process::call_in_each_child(drop_in_child));
    let (descriptor, own) = (input.descriptor(), input.descriptor().terminal_id());
    let Some(terminal) = claimed.or(own) else { return };
    // The program has the terminal now, and its own handler gets the ^C that would have flushed typed text.
    let interrupts = if terminal == TerminalId::Controlling { interrupts::start_counting() } else { 0 };
    for _ in 0..CHECKS_FOR_EACH_QUEUE {
        if let Some(abandoned) = with_waiting(Queues::check_next) {
            abandoned.rows.end(None);
        }
    }
    let rows = Loan::new(rows, (Some(terminal) == own).then_some(input));
    with_waiting(|waiting| {
        waiting.add(Waiting { terminal, rows, descriptor, process: std::process::id(), interrupts })
    });
}

/// The parent keeps the rows, so the child's `FILE` must not offer them too.
extern "C" fn drop_in_child() {
    // If another thread held the lock at the fork, it does not exist here to let go.
    let Ok(mut waiting) = WAITING.try_lock() else { return };
    while let Some((_, parents)) = waiting.by_place.pop_first() {
        if parents.terminal == TerminalId::Controlling {
            interrupts::stop_counting();
        }
        parents.rows.end(None);
    }
    ANY.store(false, SeqCst);
}

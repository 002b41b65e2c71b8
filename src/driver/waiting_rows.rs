//! Rows that were entered and that no read has taken yet. They belong to the terminal, so they outlast the
//! object. Where the C library allows, a copy is pushed back into the `FILE` for `fgets` to find.

use crate::editor::Typeahead;
use crate::sys::descriptor::{Descriptor, TerminalId};
use crate::sys::interrupts;
use crate::sys::stdio::Stream;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, PoisonError};

/// Where rows were waiting.
pub struct Claim {
    terminal: TerminalId,
    /// The address of the `FILE` that has the copy. The program may have closed it since.
    stream: Option<usize>,
}

struct Waiting {
    place: Claim,
    rows: Typeahead,
    descriptor: Descriptor,
    /// A child of a fork must not run them too.
    process: u32,
    /// How many interrupts had come when they were left.
    interrupts: usize,
}

static WAITING: Mutex<Vec<Waiting>> = Mutex::new(Vec::new());
/// Saves most reads a lock and a system call.
static ANY: AtomicBool = AtomicBool::new(false);

fn with_waiting<T>(work: impl FnOnce(&mut Vec<Waiting>) -> T) -> T {
    let mut waiting = WAITING.lock().unwrap_or_else(PoisonError::into_inner);
    let result = work(&mut waiting);
    ANY.store(!waiting.is_empty(), SeqCst);
    result
}

/// Whether a read may find rows. Safe in a signal handler.
pub fn exist(input: Stream) -> bool {
    ANY.load(SeqCst) && {
        let terminal = input.descriptor().terminal_id();
        WAITING.try_lock().map_or(true, |waiting| waiting.iter().any(|other| Some(other.place.terminal) == terminal))
    }
}

/// Takes the rows that neither an interrupt nor another reader of the `FILE` has.
pub fn claim(input: Stream) -> Option<(Option<Typeahead>, Claim)> {
    let terminal = ANY.load(SeqCst).then(|| input.descriptor().terminal_id())??;
    let Waiting { mut place, mut rows, process, interrupts, .. } = with_waiting(|waiting| {
        let index = waiting.iter().position(|other| other.place.terminal == terminal)?;
        Some(waiting.swap_remove(index))
    })?;
    let is_interrupted = terminal == TerminalId::Controlling && interrupts::stop_counting() != interrupts;
    match (place.stream == Some(input.address())).then(|| input.pushed_back()).flatten() {
        Some(left) => {
            // A row that has been begun is gone, as it would be with the terminal's own buffer.
            let taken = rows.rows().len().saturating_sub(left);
            let row_end = |last: usize| last + memchr::memchr(b'\n', &rows.rows()[last..]).unwrap_or(0) + 1;
            rows.skip(taken.checked_sub(1).map_or(0, row_end));
        }
        None => place.stream = None,
    }
    Some(((!is_interrupted && process == std::process::id() && !rows.is_empty()).then_some(rows), place))
}

/// Ends a call, with the rows that it has not taken.
pub fn leave(input: Stream, claim: Option<Claim>, mut rows: Option<Typeahead>) {
    if claim.is_none() && rows.is_none() {
        return;
    }
    let (descriptor, own) = (input.descriptor(), input.descriptor().terminal_id());
    let mut stream = claim.as_ref().and_then(|claim| claim.stream).filter(|&address| address == input.address());
    let is_new = rows.as_mut().is_none_or(Typeahead::take_is_new);
    let entered = rows.as_ref().map_or(&b""[..], Typeahead::rows);
    if stream.is_some() {
        input.keep_pushed_back(if is_new { 0 } else { entered.len() });
    }
    let Some(terminal) = claim.map(|claim| claim.terminal).or(own) else { return };
    if is_new || stream.is_none() {
        stream = (Some(terminal) == own && input.push_back(entered)).then_some(input.address());
    }
    let Some(rows) = rows else { return };
    // The program has the terminal now, and its own handler gets the ^C that would have flushed typed text.
    let interrupts = if terminal == TerminalId::Controlling { interrupts::start_counting() } else { 0 };
    with_waiting(|waiting| {
        let is_closed = |other: &Waiting| other.descriptor.terminal_id() != Some(other.place.terminal);
        waiting.retain(|other| other.place.terminal == TerminalId::Controlling || !is_closed(other));
        waiting.push(Waiting {
            place: Claim { terminal, stream },
            rows,
            descriptor,
            process: std::process::id(),
            interrupts,
        });
    });
}

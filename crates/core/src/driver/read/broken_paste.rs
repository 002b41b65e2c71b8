//! Reading the rest of a paste that was interrupted. The `Sieve` says which bytes are the paste's.

use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::terminal::Link;
use crate::driver::traffic::{Got, Traffic};
use crate::driver::{Call, Outcome};
use crate::error::Result;
use crate::keys::{BURST, Sieve, Suspicion};
use crate::limits::PASTE_DROPPING_TIME;
use crate::sys::poll::{self, POLLIN};
use std::time::{Duration, Instant};
use zeroize::Zeroizing;

/// Gives up the paste that is arriving, as a signal from the keyboard has come, or the program has abandoned the line.
pub fn interrupt(session: &mut Session) {
    if !session.console.is_bracketing_pastes() {
        return;
    }
    session.abandon_paste();
    // A restricted user's ^C is a key, so the kernel has discarded nothing, and no shell comes after us.
    if session.is_restricted() {
        return;
    }
    let patience = if session.console.is_server() { Duration::ZERO } else { BURST };
    let (fd, start, mut traffic) = (session.source.descriptor(), Instant::now(), Traffic::default());
    let (sieve, link) = (session.source.sieve(), session.console.link_mut());
    sieve.start(Suspicion::Possible, false, start);
    // The signal may end the program, and the shell would then run whatever is left.
    while sieve.suspicion() == Some(Suspicion::Certain) && start.elapsed() < PASTE_DROPPING_TIME {
        let is_readable = traffic.readable() > 0 || (poll::is_ready(fd, POLLIN, patience) && traffic.look_ahead(link));
        if !is_readable || !matches!(read(sieve, &mut traffic, link), Ok(Got::Bytes(_))) {
            break;
        }
    }
}

/// Takes the place of reading keys while the sieve is at work.
pub fn sift(session: &mut Session, call: &mut Call) -> Result<Next> {
    let has_timer = session.has_timer();
    let sieve = session.source.sieve();
    if call.traffic.readable() > 0 && !session.console.queue().is_backlogged() {
        let got = read(sieve, &mut call.traffic, session.console.link_mut())?;
        return Ok(if let Got::End = got { Next::End(Outcome::END_OF_FILE) } else { Next::GoOn });
    }
    // Bytes that are found this way are left for the wait to report, so that signals and other terminals get a turn.
    if session.console.link().waiting_bytes() == 0 {
        let time_left = sieve.note_silence(Instant::now(), has_timer);
        call.key_time_left = call.key_time_left.into_iter().chain(time_left).min();
    }
    Ok(if sieve.has_kept() { Next::GoOn } else { Next::WaitForInput })
}

fn read(sieve: &mut Sieve, traffic: &mut Traffic, link: &mut Link) -> Result<Got> {
    let mut bytes = Zeroizing::new([0; 8]);
    let wanted = sieve.safe_read().min(traffic.readable());
    let got = traffic.classify(link.read(&mut bytes[..wanted]), false)?;
    if let Got::Bytes(count) = got {
        let now = Instant::now();
        for &byte in &bytes[..count] {
            sieve.push(byte, now);
        }
    }
    Ok(got)
}

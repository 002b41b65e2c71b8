//! Dropping the rest of a paste that was given up, so that its lines do not run as if they had been typed.
//!
//! The rest ends at the paste's end marker. But an interrupt makes the kernel discard the input that is waiting, and
//! either marker may be lost with it. So input is held until the end marker comes or the terminal falls silent, and
//! each such burst is then judged to be the paste's or the user's.

use super::paste::{END, EndMarker, STALL, START};
use super::{BURST, ESC};
use std::time::{Duration, Instant};
use zeroize::{Zeroize, Zeroizing};

/// Nobody types more than this in one burst.
const HELD_BYTES: usize = 64 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Suspicion {
    /// An interrupt may have taken a paste's start marker with it.
    Possible,
    /// A paste had begun, and its end marker has not come.
    Certain,
}

#[derive(Default)]
pub struct Sieve {
    /// `None` while input passes freely.
    suspicion: Option<Suspicion>,
    /// The first `kept` bytes are the user's, and `given` of those have been taken. The rest is the present burst.
    held: Zeroizing<Vec<u8>>,
    kept: usize,
    given: usize,
    end_marker: EndMarker,
    /// When the latest byte came, or the sifting began.
    heard: Option<Instant>,
    /// The paste has been silent for so long that its end marker is probably lost.
    has_stalled: bool,
    /// The present burst began after a pause, as a key does. Without a timer, each byte of a slow line is a burst.
    follows_pause: bool,
}

impl Sieve {
    pub fn start(&mut self, suspicion: Suspicion, has_stalled: bool, now: Instant) {
        if self.suspicion != Some(Suspicion::Certain) {
            self.suspicion = Some(suspicion);
            self.has_stalled = has_stalled;
            self.heard = Some(now);
        }
        // An interrupt discards what was typed before it. All the room is made now, as growing would leave copies.
        self.held = Zeroizing::new(Vec::with_capacity(HELD_BYTES));
        self.kept = 0;
        self.given = 0;
    }

    pub fn suspicion(&self) -> Option<Suspicion> {
        self.suspicion
    }

    /// How many bytes can be read at once without passing the end marker. After a start marker they are all kept.
    pub fn safe_read(&self) -> usize {
        self.end_marker.least_left()
    }

    pub fn push(&mut self, byte: u8, now: Instant) {
        if self.held.len() == HELD_BYTES {
            self.drop_burst();
            self.suspicion = Some(Suspicion::Certain);
        }
        if self.held.len() == self.kept {
            self.has_stalled |= self.silence(now) >= STALL;
            self.follows_pause = self.silence(now) >= BURST;
        }
        self.heard = Some(now);
        self.held.push(byte);
        if self.suspicion.is_none() {
            self.kept = self.held.len();
        } else if self.end_marker.follow(byte) {
            self.drop_burst();
            self.suspicion = None;
        } else if self.held[self.kept..].ends_with(START) {
            if self.suspicion == Some(Suspicion::Certain) {
                self.drop_burst();
                self.held.extend_from_slice(START);
            }
            self.stop_sifting();
        }
    }

    /// Notes that no byte is waiting, and judges the burst if it is over. Gives how much longer that may take.
    /// Without a timer nobody will ask again, so the burst is over now.
    pub fn note_silence(&mut self, now: Instant, has_timer: bool) -> Option<Duration> {
        let suspicion = self.suspicion?;
        let burst = &self.held[self.kept..];
        let time_left = BURST.saturating_sub(self.silence(now));
        let is_marker_coming = suspicion == Suspicion::Certain && END.starts_with(burst) && burst != [ESC];
        if is_marker_coming {
            return None;
        }
        if has_timer && !time_left.is_zero() {
            return Some(time_left);
        }
        if suspicion == Suspicion::Possible || (self.has_stalled && is_one_line(burst)) {
            self.stop_sifting();
        } else if self.follows_pause && is_one_key(burst) {
            self.kept = self.held.len();
        } else {
            self.drop_burst();
        }
        None
    }

    /// Whether bytes of the user's are waiting for `take`.
    pub fn has_kept(&self) -> bool {
        self.given < self.kept
    }

    /// Whether input passes freely, and none is held.
    pub fn is_idle(&self) -> bool {
        self.suspicion.is_none() && !self.has_kept()
    }

    /// Has an idle sieve keep a byte of the user's that was read early.
    pub fn keep(&mut self, byte: u8) {
        *self = Self { held: vec![byte].into(), kept: 1, ..Self::default() };
    }

    pub fn take(&mut self) -> Option<u8> {
        let byte = self.held[..self.kept].get_mut(self.given).map(std::mem::take)?;
        self.given += 1;
        Some(byte)
    }

    fn silence(&self, now: Instant) -> Duration {
        self.heard.map_or(Duration::ZERO, |heard| now.saturating_duration_since(heard))
    }

    /// Takes all that is held for the user's, and lets input pass freely from now on.
    fn stop_sifting(&mut self) {
        self.kept = self.held.len();
        self.suspicion = None;
    }

    fn drop_burst(&mut self) {
        self.held[self.kept..].zeroize();
        self.held.truncate(self.kept);
        self.held.drain(..self.given);
        self.kept = self.held.len();
        self.given = 0;
        self.has_stalled = false;
    }
}

fn is_line_end(byte: &u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

fn is_one_line(burst: &[u8]) -> bool {
    burst.split_last().is_some_and(|(_, before)| !before.iter().any(is_line_end))
}

fn is_one_key(burst: &[u8]) -> bool {
    match burst {
        [_] => true,
        [ESC, rest @ ..] => rest.len() < 8 && !rest.iter().any(is_line_end),
        _ => burst.len() <= 4 && !burst.iter().any(u8::is_ascii),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What passes of `input`, and whether the sifting is over. A `,` is a short silence and `|` is a long one. A `.`
    /// is a moment with no byte waiting, in a program that has no timer.
    fn sifted(suspicion: Suspicion, input: &str) -> (String, bool) {
        let (mut sieve, mut now, mut passed) = (Sieve::default(), Instant::now(), Vec::new());
        sieve.start(suspicion, false, now);
        for byte in input.replace('<', "\x1b[200~").replace('>', "\x1b[201~").bytes() {
            match byte {
                b',' | b'|' => {
                    now += if byte == b',' { BURST } else { STALL };
                    assert_eq!(sieve.note_silence(now, true), None);
                }
                b'.' => assert_eq!(sieve.note_silence(now, false), None),
                _ => sieve.push(byte, now),
            }
            passed.extend(std::iter::from_fn(|| sieve.take()));
        }
        (String::from_utf8(passed).unwrap().replace("\x1b[200~", "<"), sieve.suspicion().is_none())
    }

    #[test]
    fn the_rest_of_a_paste_is_dropped_however_it_is_split() {
        for input in
            ["a\rb\r>ok", "a\r,bc\r,de,>ok", "|a\rb\r,cd\r>ok", "|ab\r>ok", "ab,\x1b[2|01~ok", "ab\x1b[2,01~ok"]
        {
            assert_eq!(sifted(Suspicion::Certain, input), ("ok".into(), true), "{input:?}");
        }
        assert_eq!(sifted(Suspicion::Possible, "a\rb\r>ok"), ("ok".into(), true));
        let long = format!("{},cd\r,>ok", "ab\r".repeat(HELD_BYTES));
        assert_eq!(sifted(Suspicion::Possible, &long), ("ok".into(), true));
    }

    #[test]
    fn a_slow_line_is_not_taken_for_typing_where_there_is_no_timer() {
        assert_eq!(sifted(Suspicion::Certain, "r.m.\r.\x1b.[.2.0.1.~.o.k."), ("ok".into(), true));
        assert_eq!(sifted(Suspicion::Certain, "r.m.\r.,o.,k."), ("ok".into(), false));
    }

    #[test]
    fn the_user_is_heard_if_the_end_marker_never_comes() {
        assert_eq!(sifted(Suspicion::Certain, "a\rb\r,o,\x1b[D,é,"), ("o\x1b[Dé".into(), false));
        assert_eq!(sifted(Suspicion::Certain, "a\rb\r|ok\r,"), ("ok\r".into(), true));
        assert_eq!(sifted(Suspicion::Certain, "a\rb\r<new"), ("<new".into(), true));
        assert_eq!(sifted(Suspicion::Possible, "a\rb\r,"), ("a\rb\r".into(), true));
        assert_eq!(sifted(Suspicion::Possible, ","), (String::new(), true));
    }
}

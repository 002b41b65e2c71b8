//! Where bytes come from, and the part of a line gathered so far when the editor is not in use.

use super::request::Next;
use super::traffic::Traffic;
use super::waiting_rows::{self, Claimed};
use super::{Job, Outcome};
use crate::editor::Typeahead;
use crate::error::{Error, Result};
use crate::keys::{BURST, EndMarker, Sieve};
use crate::limits::PASTE_DROPPING_TIME;
use crate::sys::descriptor::{Descriptor, FileId, TerminalId};
use crate::sys::stdio::{Stop, Stream};
use crate::sys::{files, poll};
use crate::text::quoted;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::time::{Duration, Instant};
use zeroize::{Zeroize, Zeroizing};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Channel {
    Editor,
    /// A terminal whose line discipline does the editing.
    Cooked,
    /// A file or a pipe.
    Stream,
}

/// The file of `read-from-file`.
pub struct Script(BufReader<File>);

impl Script {
    pub fn open(path: &[u8]) -> Result<Self> {
        match files::open_to_read(path) {
            Ok((file, true)) => Ok(Self(BufReader::new(file))),
            Ok(_) => Err(Error::invalid(format!("{} is not a regular file", quoted(path)))),
            Err(cause) => Err(Error::system(&format!("Cannot read {}", quoted(path)), &cause)),
        }
    }
}

pub struct Source {
    /// The program's `FILE`. On a socket there is none.
    input: Option<Stream>,
    /// On a socket, the rows that wait between reads. A terminal of the kernel's keeps them for all its readers.
    own_rows: Option<Typeahead>,
    /// What the input was open on. The program may close a stream before it names another.
    file: Option<FileId>,
    channel: Channel,
    script: Option<Script>,
    /// Never grows beyond its first allocation, so no copy of a secret is left in freed memory.
    gathered: Vec<u8>,
    limit: usize,
    echo: bool,
    /// Echo has been off since `gathered` was last wiped.
    may_hold_secret: bool,
    /// When the terminal fell silent in the middle of a key.
    silent_since: Option<Instant>,
    /// How many of the waiting bytes were typed while the editor had the terminal. Enter is a carriage return in those.
    raw_bytes: usize,
    /// The line began in the editor, so more may have been typed before the line discipline took over.
    began_raw: bool,
    /// Where the rows that this call has claimed were waiting.
    claim: Option<TerminalId>,
    sieve: Sieve,
}

impl Source {
    pub fn new(input: Stream, limit: usize) -> Result<Self> {
        let mut gathered = Vec::new();
        gathered.try_reserve_exact(limit + 2)?;
        Ok(Self {
            input: Some(input),
            own_rows: None,
            file: None,
            channel: Channel::Stream,
            script: None,
            gathered,
            limit,
            echo: true,
            may_hold_secret: false,
            silent_since: None,
            raw_bytes: 0,
            began_raw: false,
            claim: None,
            sieve: Sieve::default(),
        })
    }

    /// Says whether it is another file or terminal than before.
    pub fn change_input(&mut self, input: Option<Stream>) -> bool {
        self.input = input;
        self.script = None;
        self.own_rows = None;
        let file = input.and_then(|input| input.descriptor().file());
        std::mem::replace(&mut self.file, file) != file || input.is_none()
    }

    pub fn input(&self) -> Option<Stream> {
        self.input
    }

    /// The descriptor of the program's `FILE`, which is negative if there is none.
    pub fn descriptor(&self) -> Descriptor {
        self.input.map_or(Descriptor(-1), Stream::descriptor)
    }

    /// What stands between the terminal and its reader after a paste was given up.
    pub fn sieve(&mut self) -> &mut Sieve {
        &mut self.sieve
    }

    /// Reads and drops bytes for as long as they keep coming, and says whether the end of a paste was among them. Safe in a
    /// signal handler.
    pub fn skip_to_end_of_paste(&self) -> bool {
        let Some(fd) = self.input.map(Stream::descriptor) else { return false };
        let start = Instant::now();
        let (mut end_marker, mut bytes) = (EndMarker::default(), Zeroizing::new([0; 8]));
        while start.elapsed() < PASTE_DROPPING_TIME && poll::is_ready(fd, poll::POLLIN, BURST) {
            let Ok(count @ 1..) = fd.read_without_blocking(&mut bytes[..end_marker.least_left()]) else { break };
            if bytes[..count].iter().any(|&byte| end_marker.follow(byte)) {
                return true;
            }
        }
        false
    }

    /// Whether there are rows or keys that need no reading. Safe in a signal handler.
    pub fn has_waiting_input(&self) -> bool {
        self.sieve.has_kept() || self.own_rows.is_some() || self.input.is_some_and(waiting_rows::exist)
    }

    pub fn claim_waiting_rows(&mut self) -> Option<Claimed> {
        let Some(input) = self.input else { return self.own_rows.take().map(Claimed::Live) };
        let (rows, claim) = waiting_rows::claim(input)?;
        self.claim = Some(claim);
        Some(rows)
    }

    pub fn leave_waiting_rows(&mut self, rows: Option<Typeahead>) {
        let claim = self.claim.take();
        match (rows, self.input) {
            (Some(rows), Some(input)) => waiting_rows::leave(input, claim, rows),
            (Some(rows), None) => self.own_rows = Some(rows),
            (None, _) => {}
        }
    }

    pub fn channel(&self) -> Channel {
        self.channel
    }

    /// Starts a line from `text`, unless the editor has it. A stream's line goes on where it was.
    pub fn start_line(&mut self, channel: Channel, text: &[u8]) {
        let old = std::mem::replace(&mut self.channel, channel);
        self.began_raw = (old, channel) == (Channel::Editor, Channel::Cooked);
        if self.began_raw {
            self.raw_bytes = self.descriptor().waiting_bytes().unwrap_or(0);
        }
        if (old, channel) != (Channel::Stream, Channel::Stream) {
            self.clear();
        }
        if channel != Channel::Editor {
            self.gathered.extend_from_slice(text);
        }
    }

    pub fn echo(&self) -> bool {
        self.echo
    }

    pub fn set_echo(&mut self, echo: bool) {
        self.echo = echo;
        self.may_hold_secret |= !echo;
    }

    pub fn is_silent(&self) -> bool {
        self.silent_since.is_some()
    }

    /// How long no byte has come, counted from when this was first asked.
    pub fn silence(&mut self) -> Duration {
        self.silent_since.get_or_insert_with(Instant::now).elapsed()
    }

    pub fn end_silence(&mut self) {
        self.silent_since = None;
    }

    pub fn gathered(&self) -> &[u8] {
        &self.gathered
    }

    pub fn clear(&mut self) {
        if std::mem::replace(&mut self.may_hold_secret, !self.echo) {
            self.gathered[..].zeroize();
        }
        self.gathered.clear();
    }

    /// Takes a byte of a line that the line discipline has edited.
    pub fn take_cooked(&mut self, byte: u8) -> Next {
        let was_typed_raw = self.raw_bytes > 0;
        self.raw_bytes -= usize::from(was_typed_raw);
        if byte == b'\n' || (byte == b'\r' && (was_typed_raw || self.began_raw)) {
            return Next::Accept(b'\n');
        }
        self.gathered.push(byte);
        if self.gathered.len() >= self.limit { Next::ReturnGathered } else { Next::GoOn }
    }

    /// Adds a byte to a line that we edit in place of a line discipline. Says whether there was room.
    pub fn gather(&mut self, byte: u8) -> bool {
        let has_room = self.gathered.len() < self.limit;
        if has_room {
            self.gathered.push(byte);
        }
        has_room
    }

    /// Takes back the bytes from `start` on.
    pub fn erase_from(&mut self, start: usize) {
        self.gathered[start..].zeroize();
        self.gathered.truncate(start);
    }

    pub fn read_stream(&mut self, job: Job, traffic: &mut Traffic) -> Result<Next> {
        let Some(input) = self.input else { return Ok(Next::End(Outcome::END_OF_FILE)) };
        let fd = input.descriptor();
        if fd.in_background() {
            return Ok(Next::WaitForForeground);
        }
        let before = self.gathered.len();
        let limit = if job == Job::Line { self.limit } else { 1 };
        let stop = input.read_line(&mut self.gathered, limit, || poll::is_ready(fd, poll::POLLIN, Duration::ZERO));
        Ok(match stop.map_err(|cause| Error::system("Cannot read the input", &cause))? {
            Stop::WouldBlock => {
                let was_misled = traffic.forget_readable() && self.gathered.len() == before;
                traffic.note_moved(!was_misled);
                Next::WaitForInput
            }
            Stop::EndOfFile if self.gathered.is_empty() => Next::End(Outcome::END_OF_FILE),
            _ if job == Job::Line => Next::ReturnGathered,
            _ => Next::End(Outcome::Byte(job.answer_for(self.gathered.remove(0)))),
        })
    }

    pub fn has_script(&self) -> bool {
        self.script.is_some()
    }

    pub fn end_script(&mut self) {
        self.script = None;
    }

    pub fn start_script(&mut self, script: Script) {
        self.script = Some(script);
    }

    pub fn read_script(&mut self) -> Result<Next> {
        let Some(Script(mut reader)) = self.script.take() else { return Ok(Next::GoOn) };
        self.gathered.clear();
        let read = reader.by_ref().take(self.limit as u64).read_until(b'\n', &mut self.gathered);
        if read.map_err(|cause| Error::system("Cannot read the file of lines", &cause))? == 0 {
            return Ok(Next::GoOn);
        }
        if self.gathered.len() < self.limit && !self.gathered.ends_with(b"\n") {
            self.gathered.push(b'\n');
        }
        self.script = Some(Script(reader));
        self.channel = Channel::Stream;
        Ok(Next::ReturnGathered)
    }
}

impl Drop for Source {
    fn drop(&mut self) {
        self.clear();
    }
}

//! Lines that are not typed: from the program's `FILE`, or from the file of `read-from-file`.

use super::{Call, Job, Outcome, Phase, Request, Session, Source};
use crate::abi::GlReturnStatus;
use crate::error::{Error, Result};
use crate::sys::stdio::Stop;
use crate::sys::{files, poll};
use crate::text::quoted;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::time::Duration;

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

impl Session {
    fn return_gathered(&mut self) {
        self.report.set_line(&self.gathered, None, !self.echo);
        self.clear_gathered();
    }

    /// Returns the gathered bytes as they are.
    pub(super) fn deliver_gathered(&mut self, call: &mut Call) {
        self.return_gathered();
        self.end(call, Outcome::Line { errno: None });
    }

    /// Returns a line that the `FILE` has already buffered, if there is one. That takes no system
    /// call, so signals need no attention.
    pub fn take_buffered_line(&mut self) -> bool {
        let is_simple =
            self.terminal.is_none() && self.phase == Phase::Idle && self.config.is_loaded() && !self.trap.is_held();
        if !is_simple || !self.input.read_buffered_line(&mut self.gathered, self.editor.buffer().limit()) {
            return false;
        }
        self.return_gathered();
        self.report.set_status(GlReturnStatus::GLR_NEWLINE);
        self.report.set_signal(None);
        true
    }

    pub(super) fn read_stream(&mut self, call: &mut Call) -> Result<Option<Request>> {
        let fd = self.input.descriptor();
        if fd.in_background() {
            return self.wait_for_foreground(call, fd).map(|()| None);
        }
        let readable = || poll::poll(&mut [poll::interest(fd.0, poll::POLLIN)], Duration::ZERO).unwrap_or(false);
        let limit = if call.job == Job::Line { self.editor.buffer().limit() } else { 1 };
        let before = self.gathered.len();
        let stop = self
            .input
            .read_line(&mut self.gathered, limit, readable)
            .map_err(|cause| Error::system("Cannot read the input", &cause))?;
        match (stop, call.job) {
            (Stop::WouldBlock, _) => {
                let was_fooled = call.flow.forget_readable() && self.gathered.len() == before;
                call.flow.note_moved(!was_fooled);
                return self.pump(call, true);
            }
            (Stop::EndOfFile, _) if self.gathered.is_empty() => self.end(call, Outcome::END_OF_FILE),
            (_, Job::Line) => self.deliver_gathered(call),
            (_, job) => {
                let byte = self.gathered.remove(0);
                let default = if let Job::Query { default } = job { default } else { byte };
                self.end(call, Outcome::Byte(if matches!(byte, b'\r' | b'\n') { default } else { byte }));
            }
        }
        Ok(None)
    }

    pub(super) fn read_script(&mut self, call: &mut Call) -> Result<()> {
        let Some(Script(mut reader)) = self.script.take() else { return Ok(()) };
        let limit = self.editor.buffer().limit();
        self.gathered.clear();
        let read = reader.by_ref().take(limit as u64).read_until(b'\n', &mut self.gathered);
        if read.map_err(|cause| Error::system("Cannot read the file of lines", &cause))? > 0 {
            if self.gathered.len() < limit && !self.gathered.ends_with(b"\n") {
                self.gathered.push(b'\n');
            }
            (self.script, self.source) = (Some(Script(reader)), Source::Stream);
            self.deliver_gathered(call);
        }
        Ok(())
    }
}

//! Reading the terminal. We take one byte at a time, so that we never pass the end of a line.

use super::flow::Got;
use super::{Call, Job, Outcome, Phase, Request, Session, Source};
use crate::error::Result;
use crate::sys::descriptor::Descriptor;
use crate::text::utf8_length;
use zeroize::Zeroizing;

impl Session {
    /// One step towards the call's line or byte.
    pub(super) fn read(&mut self, call: &mut Call) -> Result<Option<Request>> {
        if call.job == Job::Line && self.script.is_some() {
            return self.read_script(call).map(|()| None);
        }
        let Some(fd) = self.terminal.as_ref().map(|terminal| terminal.input) else { return self.read_stream(call) };
        if !self.take_terminal(call)? {
            return Ok(None);
        }
        let is_editing = call.job == Job::Line && self.source == Source::Editor;
        if is_editing {
            let revision = self.editor.buffer().revision();
            let effect = self.editor.advance(self.records.history());
            self.view.stale |= self.editor.buffer().revision() != revision;
            self.ring_if_asked();
            if let Some(effect) = effect {
                return self.perform(call, effect);
            }
        } else if let Some(byte) = self.editor.take_pasted_byte() {
            self.take_byte(call, if byte == b'\r' { b'\n' } else { byte });
            return Ok(None);
        }
        if call.flow.readable() == 0 || self.queue.is_backlogged() {
            return self.pump(call, true);
        }

        let got = if is_editing {
            self.read_keys(call, fd)?
        } else {
            let (mut byte, is_cooked) = ([0], call.job == Job::Line);
            let got = call.flow.classify(
                if is_cooked { fd.read_without_blocking(&mut byte) } else { fd.read(&mut byte) },
                is_cooked,
            )?;
            if let Got::Bytes(_) = got {
                self.take_byte(call, byte[0]);
            }
            got
        };
        match got {
            // ^D after some text, with the driver editing: the text comes first, as with fgets.
            Got::End if self.source == Source::Cooked && !call.flow.has_hung_up() && !self.gathered.is_empty() => {
                self.accept_cooked(call)
            }
            Got::End => self.end(call, Outcome::END_OF_FILE),
            Got::Bytes(_) | Got::Nothing => {}
        }
        Ok(None)
    }

    /// Reads on for as long as the bytes are plain text, which the editor takes in one piece.
    fn read_keys(&mut self, call: &mut Call, fd: Descriptor) -> Result<Got> {
        let mut run = Zeroizing::new([0; 256]);
        let mut length = 0;
        let got = loop {
            let wanted = self.editor.bindings().safe_read().min(call.flow.readable()).min(run.len() - length);
            let got = call.flow.classify(fd.read(&mut run[length..length + wanted]), false);
            let Ok(Got::Bytes(count)) = got else { break got };
            if !self.editor.is_plain(run[length]) {
                run[length..length + count].iter().for_each(|&byte| self.editor.bindings().push(byte));
                // A ^C that is still blocked came before this Enter, and must cancel the line.
                call.check_pending |= matches!(run[length], b'\r' | b'\n') && !self.trap.is_listening();
                break got;
            }
            length += 1;
            if length == run.len() || call.flow.readable() == 0 || self.trap.caught().0 != 0 {
                break got;
            }
        };
        self.editor.type_plain(&run[..length]);
        self.view.stale = true;
        got
    }

    /// A byte for anything but the editor.
    fn take_byte(&mut self, call: &mut Call, byte: u8) {
        match call.job {
            Job::Byte => self.end(call, Outcome::Byte(byte)),
            Job::Query { default } => self.answer(call, if matches!(byte, b'\r' | b'\n') { default } else { byte }),
            Job::Line if byte == b'\n' => {
                self.forget_cooked_line();
                self.accept(call, b'\n', None);
            }
            Job::Line => {
                self.gathered.push(byte);
                if self.gathered.len() >= self.editor.buffer().limit() {
                    self.accept_cooked(call);
                }
            }
        }
    }

    /// Returns what the driver has given us, with no newline because none was typed.
    fn accept_cooked(&mut self, call: &mut Call) {
        self.forget_cooked_line();
        self.deliver_gathered(call);
    }

    /// The driver has echoed the line after our prompt, unless it was typed ahead of that.
    fn forget_cooked_line(&mut self) {
        if !self.screen.is_showing() {
            self.catch_up();
            self.leave_line();
        }
        self.screen.discard();
        self.view.stale = false;
    }

    /// Shows the answer to a question. The rest of a multi-byte character goes with its first byte.
    fn answer(&mut self, call: &mut Call, byte: u8) {
        let mut character = self.editor.buffer().text().to_vec();
        if !matches!(byte, 0x80..=0xbf) {
            character.clear();
        }
        character.push(byte);
        let first = character[0];
        let is_whole = !self.editor.encoding().is_utf8() || character.len() >= utf8_length(first);
        self.editor.replace_line(if first == b'\n' { b"" } else { &character }, None);
        if is_whole && matches!(self.phase, Phase::Reading(_)) {
            self.end(call, Outcome::Byte(first));
        }
    }
}

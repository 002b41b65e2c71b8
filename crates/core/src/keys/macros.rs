//! What macros have put in front of the user's own bytes, and the keys being recorded.

use crate::limits::MACRO_BYTES;

#[derive(Default)]
pub struct Macros {
    /// How many bytes at the front of the queue did not come from the user.
    injected: usize,
    /// How many bytes macros have injected since the user's last byte was consumed.
    spent: usize,
    recording: Option<Vec<u8>>,
    /// Where the latest key starts in the recording.
    last_key: usize,
    recorded: Vec<u8>,
    /// A lower limit than `MACRO_BYTES`.
    allowance: Option<usize>,
}

impl Macros {
    pub fn limit(&mut self, bytes: usize) {
        self.allowance = Some(bytes);
    }

    pub fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    pub fn is_playing(&self) -> bool {
        self.injected > 0
    }

    /// Whether no byte of the user's has been taken since a macro began.
    pub fn gave_latest_key(&self) -> bool {
        self.spent > 0
    }

    pub fn recorded(&self) -> &[u8] {
        &self.recorded
    }

    pub fn start_recording(&mut self) {
        self.recording = Some(Vec::new());
    }

    /// Ends the recording. If it `keeps` the keys, the one that ended it is left out.
    pub fn stop_recording(&mut self, keeps: bool) {
        if let Some(mut keys) = self.recording.take()
            && keeps
        {
            keys.truncate(self.last_key);
            self.recorded = keys;
        }
    }

    /// Notes bytes that leave the front of the queue.
    pub fn note_consumed(&mut self, bytes: impl ExactSizeIterator<Item = u8>) {
        let (length, injected) = (bytes.len(), self.injected.min(bytes.len()));
        self.injected -= injected;
        if injected < length {
            self.spent = 0;
        }
        if let Some(keys) = &mut self.recording {
            self.last_key = keys.len();
            keys.extend(bytes.skip(injected).take(MACRO_BYTES.saturating_sub(keys.len())));
        }
    }

    /// Says whether `length` more bytes may be injected.
    pub fn spend(&mut self, length: usize) -> bool {
        self.spent = self.spent.saturating_add(length);
        let is_allowed = self.spent <= self.allowance.unwrap_or(MACRO_BYTES);
        if is_allowed {
            self.injected += length;
        }
        is_allowed
    }

    /// Gives how many bytes to drop from the front of the queue.
    pub fn stop_playing(&mut self) -> usize {
        std::mem::take(&mut self.injected)
    }
}

//! Turns bytes into keys. It keeps no clock: it is told how long the terminal has been silent, and that
//! matters only where the bytes so far are a key and also the start of a longer one.
//!
//! Bytes wait in a queue, and a key is always taken from its front. Macros and respelt keys are put at the front too.
//! A step that returns `Incomplete` has consumed nothing, so it is simply tried again after the next byte or silence.
//!
//! ESC is special, as vi must leave insert mode at once. So it is *reported* as `Key::Escape` while it stays in the
//! queue. If it then turns out to start a longer key, `Key::NotEscape` takes the report back before that key is given.

use super::escape::{self, Escape, Opening, Step};
use super::keymap::Lookup;
use super::macros::Macros;
use super::paste::{self, Paste};
use super::spelling::plain_form;
use super::{BURST, Binding, Character, DescribedKeys, ESC, Key, Keymap, KeymapName, NamedKey, Origin, Vertical};
use crate::limits::SEQUENCE_BYTES;
use crate::text::Encoding;
use std::collections::VecDeque;
use std::iter::once;
use std::time::Duration;
use zeroize::{Zeroize, Zeroizing};

/// What the editor's state makes of the next byte.
#[derive(Clone, Copy, Debug, Default)]
pub struct Expecting {
    pub keymap: KeymapName,
    /// Any character, uninterpreted.
    pub literal: bool,
    pub digits: bool,
    /// ESC by itself would close something, which cannot be taken back.
    pub escape_closes: bool,
    /// `keyseq-timeout`.
    pub timeout: Option<Duration>,
}

#[derive(Default)]
enum State {
    #[default]
    Keys,
    Skipping {
        escape: Escape,
        seen: Zeroizing<Vec<u8>>,
    },
    Pasting(Paste),
}

/// An ESC at the front of the queue, for which `Key::Escape` has been given.
#[derive(Clone, Copy)]
struct Reported {
    /// What the editor expected before it was given the Escape.
    expecting: Expecting,
    /// How long the next byte took to come.
    gap: Duration,
}

#[derive(Default)]
pub struct Decoder {
    queue: VecDeque<u8>,
    /// How many bytes have ever been pushed.
    received: u64,
    state: State,
    reported: Option<Reported>,
    /// How long nothing has followed the queue. `None` while more may be waiting.
    silence: Option<Duration>,
    /// Nobody will tell us when a short silence is over.
    has_no_timer: bool,
    /// The silence after which the queue will make a key.
    deadline: Option<Duration>,
    /// Why the queue made no key when it was last tried. `None` if it made one, or if a byte has come since.
    incomplete: Option<Incomplete>,
    /// The first byte in the queue came after a silence.
    follows_silence: bool,
    /// The user has ended a paste whose end marker is still to come.
    ended_paste_early: bool,
    described: DescribedKeys,
    /// The queue starts with the usual spelling of a key, which has taken the place of the terminal's own.
    is_respelt: bool,
    macros: Macros,
    /// A lower limit on a paste than the usual one.
    paste_allowance: Option<usize>,
    /// The terminal's replies to queries, if a front end wants them. Otherwise they are dropped.
    replies: Option<Vec<u8>>,
    /// The bytes of the latest key that had a binding, if a front end wants them.
    latest_bound: Option<Vec<u8>>,
}

/// The bytes in the queue make no key until more come, or until a silence has lasted.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Incomplete {
    Key,
    /// The bytes will be text, unless they start a binding.
    TextOrBinding,
}

/// What one step of decoding has achieved.
enum Progress {
    Finished(Key),
    /// The queue or the state has changed, and decoding goes on.
    Continue,
}

/// A key that the terminal's description spells in a way of its own.
struct OwnSpelling {
    length: usize,
    /// `None` if the editor has no use for the key.
    name: Option<NamedKey>,
}

/// How much of a key or of a paste has come, as far as that can show on the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Unfinished {
    /// Each byte may change what is shown, though it finishes no key and does not stay in the queue.
    received: u64,
    queued_bytes: usize,
    is_stalled_paste: bool,
}

impl Decoder {
    pub fn push(&mut self, byte: u8) {
        if let Some(reported) = &mut self.reported
            && self.queue.len() == 1
        {
            reported.gap = self.silence.unwrap_or_default();
        }
        if self.queue.is_empty() {
            self.follows_silence = self.silence >= Some(BURST);
        }
        self.queue.push_back(byte);
        self.received += 1;
        self.silence = None;
        self.incomplete = None;
    }

    pub fn described(&self) -> &DescribedKeys {
        &self.described
    }

    pub fn describe(&mut self, described: DescribedKeys) {
        self.described = described;
    }

    pub fn limit_pastes(&mut self, bytes: usize) {
        self.paste_allowance = Some(bytes);
    }

    /// Gives the replies that have come since the last call. They are kept from the first call on.
    pub fn take_replies(&mut self) -> Vec<u8> {
        self.replies.replace(Vec::new()).unwrap_or_default()
    }

    /// Keeps a sequence that was no key, given without its ESC, if it is a reply and those are wanted.
    fn note_ignored(replies: &mut Option<Vec<u8>>, sequence: &[u8]) {
        if let Some(replies) = replies
            && escape::is_reply(sequence)
        {
            replies.push(ESC);
            replies.extend_from_slice(sequence);
        }
    }

    /// From now on, keeps the bytes of each key that has a binding, for `latest_bound`.
    pub fn keep_bound_keys(&mut self) {
        self.latest_bound = Some(Vec::new());
    }

    pub fn latest_bound(&self) -> &[u8] {
        self.latest_bound.as_deref().unwrap_or_default()
    }

    /// Takes the next byte that has come, for someone else than the editor.
    pub fn take_byte(&mut self) -> Option<u8> {
        let byte = *self.queue.front()?;
        self.consume(1);
        Some(byte)
    }

    /// If a paste is arriving, how much of its end marker has come.
    pub fn end_marker(&self) -> Option<paste::EndMarker> {
        match &self.state {
            State::Pasting(paste) if self.queue.is_empty() && !paste.has_stalled() => Some(paste.end_marker()),
            _ => None,
        }
    }

    pub fn macros(&mut self) -> &mut Macros {
        &mut self.macros
    }

    /// Puts `count` copies of `keys` before the user's. False if macros have sent too much since the user's last key.
    pub fn inject(&mut self, keys: &[u8], count: usize) -> bool {
        if !self.macros.spend(keys.len().saturating_mul(count)) {
            self.queue.drain(..self.macros.stop_playing());
            return false;
        }
        for byte in keys.repeat(count).into_iter().rev() {
            self.queue.push_front(byte);
        }
        true
    }

    pub fn replay(&mut self, count: usize) -> bool {
        let keys = self.macros.recorded().to_vec();
        self.inject(&keys, count)
    }

    /// Whether a macro has keys left, so that there is work to do without the user.
    pub fn has_work(&self) -> bool {
        self.macros.is_playing() && self.incomplete.is_none()
    }

    /// Printable bytes that wait to see whether they start a binding.
    pub fn tentative(&self) -> Vec<u8> {
        let is_text = self.incomplete == Some(Incomplete::TextOrBinding)
            && self.queue.iter().all(|byte| matches!(byte, b' '..=b'~'));
        if is_text { self.queue.iter().copied().collect() } else { Vec::new() }
    }

    pub fn unfinished(&self) -> Unfinished {
        let has_stalled = matches!(&self.state, State::Pasting(paste) if paste.has_stalled());
        Unfinished {
            received: self.received,
            queued_bytes: self.queue.len(),
            is_stalled_paste: has_stalled && self.silence.is_some(),
        }
    }

    pub fn is_pasting(&self) -> bool {
        matches!(self.state, State::Pasting(_))
    }

    /// The end of a paste that has stalled, while it is silent.
    pub fn stalled_paste(&self) -> Option<Vec<u8>> {
        match &self.state {
            State::Pasting(paste) if paste.has_stalled() && self.silence.is_some() => Some(paste.shown()),
            _ => None,
        }
    }

    /// Gives up the paste that is arriving, if there is one, and says whether it had stalled.
    pub fn abandon_paste(&mut self) -> Option<bool> {
        let State::Pasting(paste) = &self.state else { return None };
        let has_stalled = paste.has_stalled();
        self.reset();
        Some(has_stalled)
    }

    /// Whether the user has just ended a paste, so that more of it may yet come. Asking resets it.
    pub fn take_ended_paste_early(&mut self) -> bool {
        std::mem::take(&mut self.ended_paste_early)
    }

    /// Whether the meaning of the bytes so far may depend on how soon the next one comes.
    pub fn is_undecided(&self) -> bool {
        let is_half_a_key = !self.queue.is_empty() && (self.deadline.is_some() || self.reported.is_some());
        self.incomplete.is_some() && (is_half_a_key || self.is_pasting())
    }

    /// Notes how long no byte has come. Gives how much longer that may last before it means something.
    pub fn note_silence(&mut self, length: Duration, has_timer: bool) -> Option<Duration> {
        self.silence = Some(length);
        self.has_no_timer = !has_timer;
        self.deadline.map(|limit| if self.has_lasted(limit) { Duration::ZERO } else { limit - length })
    }

    fn has_lasted(&self, limit: Duration) -> bool {
        self.silence.is_some_and(|silence| silence >= limit || (self.has_no_timer && limit == BURST))
    }

    /// Gives `Incomplete` until the silence has lasted for `limit`, and for ever if there is no limit.
    fn wait(&mut self, limit: Option<Duration>) -> Result<(), Incomplete> {
        self.deadline = limit;
        match limit {
            Some(limit) if self.has_lasted(limit) => Ok(()),
            _ => Err(Incomplete::Key),
        }
    }

    /// Whether the next byte starts a new key.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.queue.is_empty() && matches!(self.state, State::Keys) && !self.macros.is_recording()
    }

    /// How many bytes can be read at once without passing the end of a line. Inside a paste
    /// that is as many as its end marker still needs.
    pub fn safe_read(&self) -> usize {
        match &self.state {
            State::Pasting(paste) if self.queue.is_empty() => paste.least_left(),
            _ => 1,
        }
    }

    /// Whether nothing has followed the ESC that was reported.
    pub fn is_lone_escape(&self) -> bool {
        self.reported.is_some() && self.queue.len() == 1
    }

    /// Drops a reported ESC that the editor has used up, so that it starts no key.
    pub fn drop_escape(&mut self) {
        if self.reported.is_some() {
            self.consume(1);
        }
    }

    /// Forgets a half-received key.
    pub fn reset(&mut self) {
        self.queue.clear();
        self.state = State::Keys;
        self.reported = None;
        self.is_respelt = false;
        self.macros.stop_playing();
        self.wipe();
    }

    /// Clears the bytes that have passed through the queue.
    pub fn wipe(&mut self) {
        if self.queue.is_empty() {
            Vec::from(std::mem::take(&mut self.queue)).zeroize();
        }
    }

    /// The next whole key, or `None` until more bytes arrive.
    pub fn next(&mut self, keymaps: &[Keymap; 3], encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        self.deadline = None;
        let decoded = self.decode(keymaps, encoding, expecting);
        self.incomplete = decoded.as_ref().err().copied();
        decoded.ok()
    }

    fn decode(&mut self, keymaps: &[Keymap; 3], encoding: &Encoding, expecting: Expecting) -> Result<Key, Incomplete> {
        while let Some(&first) = self.queue.front() {
            let progress = match &mut self.state {
                State::Keys => self.key(first, keymaps, encoding, expecting)?,
                State::Skipping { .. } => self.skip(first, encoding),
                State::Pasting(paste) => {
                    let whole_paste = paste.take(first, std::mem::take(&mut self.follows_silence));
                    self.consume(1);
                    let Some(key) = whole_paste else { continue };
                    self.state = State::Keys;
                    Progress::Finished(key)
                }
            };
            if let Progress::Finished(key) = progress {
                return Ok(key);
            }
        }
        self.silent_paste()
    }

    /// What a silence makes of a paste: first a notice, and after Enter its end.
    fn silent_paste(&mut self) -> Result<Key, Incomplete> {
        let State::Pasting(paste) = &self.state else { return Err(Incomplete::Key) };
        let limit = if !paste.has_stalled() {
            Some(paste::STALL)
        } else if paste.may_be_ended() {
            Some(BURST)
        } else {
            None
        };
        self.wait(limit)?;
        let State::Pasting(paste) = &mut self.state else { return Err(Incomplete::Key) };
        if !paste.has_stalled() {
            return Ok(paste.stall());
        }
        let key = paste.end_early();
        self.state = State::Keys;
        self.ended_paste_early = true;
        Ok(key)
    }

    fn consume(&mut self, length: usize) {
        self.macros.note_consumed(self.queue.drain(..length));
        self.reported = None;
        self.is_respelt = false;
    }

    /// Whether a pause followed the reported ESC, so that a hand typed it, and the terminal did not send it.
    fn escape_was_typed(&self) -> bool {
        self.reported.is_some_and(|reported| reported.gap >= BURST)
    }

    /// Takes back the report of an ESC, which stays in the queue to be decoded afresh.
    fn retract_escape(&mut self) -> Progress {
        self.reported = None;
        Progress::Finished(Key::NotEscape)
    }

    /// The length of the character at `start` of the queue.
    fn character_length(&mut self, start: usize, encoding: &Encoding) -> Result<usize, Incomplete> {
        encoding.typed_length(&self.queue.make_contiguous()[start..]).ok_or(Incomplete::Key)
    }

    fn take_character(&mut self, length: usize) -> Key {
        let character = Character::new(&self.queue.make_contiguous()[..length]);
        self.consume(length);
        Key::Text(character)
    }

    /// Takes the `length` bytes that open a sequence of the terminal's, and goes on in `state`.
    fn open(&mut self, length: usize, state: State) -> Progress {
        if self.reported.is_some() {
            return self.retract_escape();
        }
        self.consume(length);
        self.state = state;
        Progress::Continue
    }

    fn open_skipping(&mut self, length: usize, escape: Escape) -> Progress {
        let seen = self.queue.range(1..length).copied().collect();
        self.open(length, State::Skipping { escape, seen: Zeroizing::new(seen) })
    }

    /// Decodes the key that starts with `first`, which is the front of the queue.
    fn key(
        &mut self,
        first: u8,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Result<Progress, Incomplete> {
        if !expecting.literal
            && let Some(spelling) = self.described_key(keymaps, encoding, expecting)?
        {
            return Ok(self.respell(spelling));
        }
        let length = self.character_length(0, encoding)?;
        if first == ESC {
            let is_typed = self.escape_was_typed();
            let bytes = self.queue.make_contiguous();
            if bytes.starts_with(paste::START) {
                return Ok(self.open(paste::START.len(), State::Pasting(Paste::new(self.paste_allowance))));
            }
            // What no key sends is not the user's, whatever is expected or bound.
            let opening = if expecting.literal { escape::key_event(bytes) } else { escape::reply(bytes) };
            match opening {
                _ if is_typed => {}
                Opening::Yes if expecting.literal => return Ok(self.open_skipping(1, Escape::Start)),
                Opening::Yes => return Ok(self.open_skipping(2, Escape::String)),
                Opening::Maybe => self.wait(Some(BURST))?,
                Opening::No => {}
            }
        }
        if expecting.literal {
            return Ok(Progress::Finished(self.take_character(length)));
        }
        if expecting.digits && first.is_ascii_digit() {
            self.consume(1);
            return Ok(Progress::Finished(Key::Digit(first - b'0')));
        }
        let is_meta = length == 1 && encoding.is_meta(first);
        if is_meta || first == ESC {
            self.escaped_key(is_meta, keymaps, encoding, expecting)
        } else {
            self.plain_key(first, length, keymaps, encoding, expecting)
        }
    }

    /// The key of the terminal's description that starts the queue, if the keymap would mistake it.
    fn described_key(
        &mut self,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Result<Option<OwnSpelling>, Incomplete> {
        let keymap = self.reported.map_or(expecting, |reported| reported.expecting).keymap;
        let escape_was_typed = self.escape_was_typed();
        let is_vi_command = escape_was_typed && keymap != KeymapName::Emacs && self.queue.get(1) != Some(&b'[');
        if self.is_respelt || self.queue == [ESC] || self.queue[0].is_ascii_graphic() || is_vi_command {
            return Ok(None);
        }
        let bytes = self.queue.make_contiguous();
        if bytes.starts_with(paste::START) {
            return Ok(None);
        }
        let found = self.described.find(bytes);
        if found.is_partial || (found.key.is_some() && paste::START.starts_with(bytes)) {
            self.wait(Some(BURST))?;
        }
        let Some((length, name)) = found.key else { return Ok(None) };
        let bytes = self.queue.make_contiguous();
        let is_text = match encoding.typed_length(bytes) {
            Some(1) => length == 1 && encoding.is_printable(bytes[0]),
            Some(character_length) => length <= character_length,
            None => true,
        };
        let key = &bytes[..length];
        let is_usual = name.is_some_and(|name| self.described.spellings(name).iter().any(|usual| usual == key));
        // Our own bindings count only for a meta key that was typed by hand. Anyone else's always do.
        let is_bound = match keymaps[keymap as usize].claimant(key) {
            Some(Origin::Mode | Origin::Extra) => escape_was_typed && key.get(1) != Some(&b'['),
            other => other.is_some(),
        };
        if is_text || is_usual || is_bound { Ok(None) } else { Ok(Some(OwnSpelling { length, name })) }
    }

    /// Replaces the terminal's spelling of a key with the usual one, or with nothing if we have no use for the key.
    fn respell(&mut self, spelling: OwnSpelling) -> Progress {
        if self.reported.is_some() {
            return self.retract_escape();
        }
        if spelling.name.is_none() && self.queue[0] == ESC {
            Self::note_ignored(&mut self.replies, &self.queue.make_contiguous()[1..spelling.length]);
        }
        self.consume(spelling.length);
        let Some(name) = spelling.name else { return Progress::Finished(Key::Ignored) };
        self.is_respelt = self.inject(&self.described.spellings(name)[0], 1);
        Progress::Continue
    }

    /// Takes the `length` bytes of a binding.
    fn bound(&mut self, binding: Binding, length: usize, first: u8, is_meta: bool) -> Progress {
        let is_arrow = matches!(self.queue.make_contiguous()[..length], [ESC, b'[' | b'O', b'A'..=b'D']);
        let vertical = Vertical::of(&self.queue.make_contiguous()[..length]);
        let last = if is_meta && length == 1 { self.queue[0] & 0x7f } else { self.queue[length - 1] };
        if let Some(latest) = &mut self.latest_bound {
            latest.clear();
            latest.extend_from_slice(&self.queue.make_contiguous()[..length]);
        }
        self.consume(length);
        Progress::Finished(Key::Bound { binding, first, last, is_arrow, vertical, is_meta })
    }

    /// Decodes a key whose first character, of `length` bytes, is neither ESC nor a meta byte.
    fn plain_key(
        &mut self,
        first: u8,
        length: usize,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Result<Progress, Incomplete> {
        let is_command = expecting.keymap == KeymapName::ViCommand;
        let is_text = !is_command && (first >= 0x80 || encoding.is_printable(first));
        let found = keymaps[expecting.keymap as usize].lookup(&mut self.queue.iter().copied());
        // Binding a byte must not take it out of the characters that start with it.
        let bound = found.bound.filter(|&(_, bound_length)| bound_length >= length);
        if found.is_partial {
            // Bytes that mean nothing by themselves wait for the rest however long it takes.
            let limit = if is_text || bound.is_some() { expecting.timeout } else { None };
            if self.wait(limit).is_err() {
                return Err(if is_text && bound.is_none() { Incomplete::TextOrBinding } else { Incomplete::Key });
            }
        }
        Ok(match bound {
            Some((binding, length)) => self.bound(binding, length, if is_command { ESC } else { first }, false),
            None if is_text => Progress::Finished(self.take_character(length)),
            // Only the first character goes: the rest may be keys of their own.
            None => self.unbound(length),
        })
    }

    /// Takes `length` bytes that nothing is bound to.
    fn unbound(&mut self, length: usize) -> Progress {
        let first = self.queue[0];
        self.consume(length);
        Progress::Finished(Key::Unbound(first))
    }

    /// The queue, with the high bit of its first byte cleared.
    fn without_meta_bit(&self) -> impl Iterator<Item = u8> {
        once(self.queue[0] & 0x7f).chain(self.queue.iter().copied().skip(1))
    }

    /// Waits if more bytes could make a longer binding: until the timeout if a shorter one is whole, or else for ever.
    fn wait_for_longer(&mut self, found: Lookup, expecting: Expecting) -> Result<(), Incomplete> {
        self.wait(if found.bound.is_some() { expecting.timeout } else { None })
    }

    /// Whether an ESC that has an effect of its own was typed by itself, to judge by what followed, and when.
    fn stands_alone(&mut self, commands: &Keymap, expecting: Expecting) -> Result<bool, Incomplete> {
        let is_vi = expecting.keymap != KeymapName::Emacs;
        match self.queue.get(1) {
            None | Some(b'[') => Ok(false),
            // ESC O is the start of an arrow on many terminals, and also a vi command.
            Some(b'O') if is_vi && commands.binding(b"O").is_some() => {
                if self.escape_was_typed() {
                    return Ok(true);
                }
                if let Some(&third) = self.queue.get(2) {
                    return Ok(!escape::is_key_after_o(third));
                }
                self.wait(Some(BURST))?;
                Ok(true)
            }
            Some(b'O') if is_vi => Ok(false),
            Some(_) => {
                let has_timed_out = match (self.reported, expecting.timeout) {
                    (Some(reported), Some(timeout)) => reported.gap >= timeout,
                    _ => false,
                };
                Ok((is_vi || expecting.escape_closes) && has_timed_out)
            }
        }
    }

    /// Whether the queue starts with Alt-Enter, and Shift-Enter is bound. Vi can bind no key that is also Escape and a
    /// command, so the one stands for the other. Only the terminal sends both bytes at once.
    fn is_alt_enter(&self, keymap: &Keymap) -> bool {
        self.queue.iter().take(2).eq(b"\x1b\r")
            && !self.escape_was_typed()
            && !self.macros.is_playing()
            && keymap.binding(&self.described.spellings(NamedKey::ShiftEnter)[0]).is_some()
    }

    /// Decodes a key that starts with ESC, or with a meta byte, which is looked up as ESC and a key.
    fn escaped_key(
        &mut self,
        is_meta: bool,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Result<Progress, Incomplete> {
        let expecting = self.reported.map_or(expecting, |reported| reported.expecting);
        let keymap = &keymaps[expecting.keymap as usize];
        let commands = &keymaps[KeymapName::ViCommand as usize];
        let is_vi = expecting.keymap != KeymapName::Emacs;
        if is_vi && self.is_alt_enter(keymap) {
            return Ok(self.respell(OwnSpelling { length: 2, name: Some(NamedKey::ShiftEnter) }));
        }
        let is_alone = !is_meta && self.stands_alone(commands, expecting)?;
        let found = if is_alone {
            Lookup::default()
        } else if is_meta {
            keymap.lookup(&mut once(ESC).chain(self.without_meta_bit()))
        } else {
            keymap.lookup(&mut self.queue.iter().copied())
        };
        if found.is_partial || paste::START.starts_with(self.queue.make_contiguous()) {
            if found.bound.is_none() && self.reported.is_none() && self.queue == [ESC] {
                self.wait(Some(if expecting.escape_closes { BURST } else { Duration::ZERO }))?;
                return Ok(self.report(expecting));
            }
            self.wait_for_longer(found, expecting)?;
        }
        let after_escape = if is_meta || is_alone { None } else { self.queue.get(1).copied() };
        // ESC may be bound by itself, but not as the start of a meta key or of a function key.
        let starts_another_key = is_meta || after_escape == Some(b'[');
        if let Some((binding, length)) = found.bound
            && (length > 1 || !starts_another_key)
        {
            if self.reported.is_some() {
                return Ok(self.retract_escape());
            }
            // A meta byte counted twice in the lookup.
            return Ok(self.bound(binding, length - usize::from(is_meta), ESC, is_meta));
        }
        Ok(match after_escape {
            Some(b'[' | b'O') => self.open_skipping(1, Escape::Start),
            _ if is_vi && self.reported.is_none() => self.report(expecting),
            _ if is_vi && is_meta => self.meta_as_vi_command(commands, expecting)?,
            // The editor has acted on the ESC already.
            _ if is_vi || is_alone => {
                self.consume(1);
                Progress::Continue
            }
            Some(b' '..=b'~') => self.open_skipping(1, Escape::Start),
            Some(0x80..) => {
                let length = 1 + self.character_length(1, encoding)?;
                self.unbound(length)
            }
            _ => self.unbound(1),
        })
    }

    /// In vi, a meta byte that is not bound is Escape, which has been reported, and then a command.
    fn meta_as_vi_command(&mut self, commands: &Keymap, expecting: Expecting) -> Result<Progress, Incomplete> {
        let found = commands.lookup(&mut self.without_meta_bit());
        if found.is_partial {
            self.wait_for_longer(found, expecting)?;
        }
        Ok(match found.bound {
            Some((binding, length)) => self.bound(binding, length, ESC, true),
            None => self.unbound(1),
        })
    }

    fn report(&mut self, expecting: Expecting) -> Progress {
        self.reported = Some(Reported { expecting, gap: Duration::ZERO });
        Progress::Finished(Key::Escape)
    }

    /// Takes the next byte of a sequence that nothing is bound to. If the whole sequence is only a longer spelling of
    /// an ordinary key, that key takes its place.
    fn skip(&mut self, byte: u8, encoding: &Encoding) -> Progress {
        let State::Skipping { escape, mut seen } = std::mem::take(&mut self.state) else { return Progress::Continue };
        let step = escape.step(byte);
        if !matches!(step, Step::Outside) {
            self.consume(1);
            seen.push(byte);
        }
        match step {
            Step::Continue(_) if seen.len() >= SEQUENCE_BYTES => {
                Progress::Finished(Key::Refused("An escape sequence longer than 4096 bytes was cut off."))
            }
            Step::Continue(escape) => {
                self.state = State::Skipping { escape, seen };
                Progress::Continue
            }
            Step::End if escape == Escape::Start => Progress::Finished(Key::Unbound(ESC)),
            Step::End => {
                Self::note_ignored(&mut self.replies, &seen);
                let plain = plain_form(&seen).filter(|plain| plain.is_ascii() || encoding.is_utf8());
                self.inject(plain.unwrap_or_default().as_bytes(), 1);
                Progress::Finished(Key::Ignored)
            }
            Step::Outside => Progress::Finished(Key::Ignored),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::keys::ActionId;

    /// The keys that bytes make, arriving one at a time. A `|` is a silence of a second.
    fn decoded_in(keymap: KeymapName, bytes: &[u8], encoding: &Encoding) -> String {
        use KeymapName::*;
        let bound = [
            (Emacs, "\x1bb", "M-b"),
            (Emacs, "\x1b_", "M-_"),
            (Emacs, "\x1bOA", "Up"),
            (Emacs, "\x18", "^X"),
            (Emacs, "\x18u", "^Xu"),
            (ViInsert, "\x1b.", "M-."),
            (ViInsert, "\x1bOA", "Up"),
            (ViCommand, ".", "dot"),
            (ViCommand, "O", "open"),
        ];
        let (mut keymaps, mut decoder, mut keys) = (<[Keymap; 3]>::default(), Decoder::default(), Vec::new());
        for (id, (name, sequence, _)) in (0..).zip(bound) {
            keymaps[name as usize].bind(Origin::Mode, sequence.as_bytes(), Some(ActionId(id)));
        }
        let mut expecting = Expecting { keymap, timeout: Some(Duration::from_millis(500)), ..Expecting::default() };
        for &byte in bytes {
            match byte {
                b'|' => {
                    decoder.note_silence(Duration::from_secs(1), true);
                }
                _ => decoder.push(byte),
            }
            while let Some(key) = decoder.next(&keymaps, encoding, expecting) {
                match key {
                    Key::Escape if keymap == ViInsert => expecting.keymap = ViCommand,
                    Key::NotEscape => expecting.keymap = keymap,
                    _ => {}
                }
                keys.push(match key {
                    Key::Text(character) => character.bytes().escape_ascii().to_string(),
                    Key::Bound { binding, .. } => bound[binding.action.0 as usize].2.into(),
                    Key::Paste(text) => format!("<{}>", text.escape_ascii()),
                    other => format!("{other:?}"),
                });
            }
        }
        keys.join(" ")
    }

    fn decoded(bytes: &[u8], encoding: &Encoding) -> String {
        decoded_in(KeymapName::Emacs, bytes, encoding)
    }

    #[test]
    fn the_next_byte_or_a_silence_settles_a_key_that_starts_another() {
        assert_eq!(decoded(b"\x18u\x18a\x18|u\x1b|b", &Encoding::Utf8), "^Xu ^X a ^X u Escape NotEscape M-b");
        for (bytes, keys) in [
            ("\x1b.", "M-."),
            ("\x1b|.", "Escape dot"),
            ("\x1bOA", "Up"),
            ("\x1b|OA", "Escape open Unbound(65)"),
            ("\x1bO|", "Escape open"),
            ("\x1bOh", "Escape open Unbound(104)"),
            ("\x1b|[15~", "Escape NotEscape Ignored"),
        ] {
            assert_eq!(decoded_in(KeymapName::ViInsert, bytes.as_bytes(), &Encoding::Utf8), keys);
        }
    }

    #[test]
    fn bytes_make_whole_keys() {
        let cases: [(&[u8], &str); 7] = [
            (b"a\xc3\xa9\x1bb\x1bOA", r"a \xc3\xa9 M-b Up"),
            (b"\xc3a\xe2\x82", r"\xc3 a"),
            (b"\x1b[15~a\x1bz\x07", "Ignored a Unbound(27) Unbound(7)"),
            (b"\x1b]11;rgb\x1b\\a", "Ignored a"),
            (b"\x1b[1\ra", "Ignored Unbound(13) a"),
            (b"\x1b[200~a\x1bb\x1b\x1b[201~c", r"<a\x1bb\x1b> c"),
            (b"\x1b[200~unfinished", ""),
        ];
        for (bytes, keys) in cases {
            assert_eq!(decoded(bytes, &Encoding::Utf8), keys);
        }
        assert_eq!(decoded(b"\x1b[M \xff\x00a\x1bOq\x1b[98;3u", &Encoding::Utf8), "Ignored a Ignored 1 Ignored M-b");
    }

    #[test]
    fn only_enter_by_itself_ends_a_paste_that_has_stalled() {
        let notice = format!("{:?}", Paste::default().stall());
        for (bytes, paste) in [("a\r|\r|b", r"<a\n> b"), ("a|b\r|\rc|\x1b[201~", r"<ab\n\nc>"), ("|\r|", "<>")] {
            assert_eq!(decoded(format!("\x1b[200~{bytes}").as_bytes(), &Encoding::Utf8), format!("{notice} {paste}"));
        }
    }

    #[test]
    fn with_no_locale_only_a_stray_byte_is_a_meta_key() {
        let cases: [(&[u8], &str); 5] = [
            (b"\xe2X", "M-b X"),
            (b"\xe2\x9c\x93\xc3\x9c", r"\xe2\x9c\x93 \xc3\x9c"),
            (b"\xe2\x9cx", "M-b Unbound(156) x"),
            (b"\xe2\xe2\xed\xa0\x80", "M-b M-b Unbound(237) Unbound(160) Unbound(128)"),
            (b"\xe2", ""),
        ];
        for (bytes, keys) in cases {
            assert_eq!(decoded(bytes, &Encoding::Unset), keys);
        }
    }
}

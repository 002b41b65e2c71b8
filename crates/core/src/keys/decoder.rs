//! Turns bytes into keys. It keeps no clock: it is told how long the terminal has been silent, and that
//! matters only where the bytes so far are a key and also the start of a longer one.

use super::escape::{self, Escape, Opening, Step};
use super::keymap::Lookup;
use super::macros::Macros;
use super::paste::{self, Paste};
use super::spelling::plain_form;
use super::{BURST, Binding, Character, DescribedKeys, ESC, Key, Keymap, KeymapName, NamedKey, Origin};
use crate::limits::SEQUENCE_BYTES;
use crate::text::Encoding;
use std::collections::VecDeque;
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
    /// What was expected before that.
    expecting: Expecting,
    /// How long the next byte took to come.
    gap: Duration,
}

#[derive(Default)]
pub struct Decoder {
    queue: VecDeque<u8>,
    state: State,
    reported: Option<Reported>,
    /// How long nothing has followed the queue. `None` while more may be waiting.
    silence: Option<Duration>,
    /// Nobody will tell us when a short silence is over.
    has_no_timer: bool,
    /// The silence after which the queue will make a key.
    deadline: Option<Duration>,
    /// The bytes in the queue make no key yet.
    is_starved: bool,
    /// They will be text, unless they start a binding.
    is_tentative: bool,
    /// The first byte in the queue came after a silence.
    follows_silence: bool,
    /// The user has ended a paste whose end marker is still to come.
    ended_paste_early: bool,
    described: DescribedKeys,
    /// The queue starts with the usual spelling of a key, which has taken the place of the terminal's own.
    is_respelt: bool,
    macros: Macros,
}

/// `None` asks for more bytes; `Some(None)` made progress without finishing a key.
type Progress = Option<Option<Key>>;

/// How much of a key or of a paste has come, as far as that can show on the screen.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Unfinished {
    queued_bytes: usize,
    is_stalled_paste: bool,
}

impl Decoder {
    pub fn push(&mut self, byte: u8) {
        if let Some(reported) = self.reported.as_mut().filter(|_| self.queue.len() == 1) {
            reported.gap = self.silence.unwrap_or_default();
        }
        if self.queue.is_empty() {
            self.follows_silence = self.silence >= Some(BURST);
        }
        self.queue.push_back(byte);
        (self.silence, self.is_starved) = (None, false);
    }

    pub fn described(&self) -> &DescribedKeys {
        &self.described
    }

    pub fn describe(&mut self, described: DescribedKeys) {
        self.described = described;
    }

    pub fn macros(&mut self) -> &mut Macros {
        &mut self.macros
    }

    /// Puts `count` copies of `keys` before the user's. False if that has gone on too long.
    pub fn inject(&mut self, keys: &[u8], count: usize) -> bool {
        if !self.macros.spend(keys.len().saturating_mul(count)) {
            self.queue.drain(..self.macros.stop_playing());
            return false;
        }
        keys.repeat(count).into_iter().rev().for_each(|byte| self.queue.push_front(byte));
        true
    }

    pub fn replay(&mut self, count: usize) -> bool {
        let keys = self.macros.recorded().to_vec();
        self.inject(&keys, count)
    }

    /// Whether a macro has keys left, so that there is work to do without the user.
    pub fn has_work(&self) -> bool {
        self.macros.is_playing() && !self.is_starved
    }

    /// Printable bytes that wait to see whether they start a binding.
    pub fn tentative(&self) -> Vec<u8> {
        let is_text = self.is_tentative && self.is_starved && self.queue.iter().all(|byte| matches!(byte, b' '..=b'~'));
        if is_text { self.queue.iter().copied().collect() } else { Vec::new() }
    }

    pub fn unfinished(&self) -> Unfinished {
        let has_stalled = matches!(&self.state, State::Pasting(paste) if paste.has_stalled());
        Unfinished { queued_bytes: self.queue.len(), is_stalled_paste: has_stalled && self.silence.is_some() }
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
        self.is_starved && (is_half_a_key || self.is_pasting())
    }

    /// Notes how long no byte has come. Gives how much longer that may last before it means something.
    pub fn note_silence(&mut self, length: Duration, has_timer: bool) -> Option<Duration> {
        (self.silence, self.has_no_timer) = (Some(length), !has_timer);
        self.deadline.map(|limit| if self.has_lasted(limit) { Duration::ZERO } else { limit - length })
    }

    fn has_lasted(&self, limit: Duration) -> bool {
        self.silence.is_some_and(|silence| silence >= limit || (self.has_no_timer && limit == BURST))
    }

    /// `None` until the silence has lasted for `limit`, and for ever if there is none.
    fn wait(&mut self, limit: Option<Duration>) -> Option<()> {
        self.deadline = limit;
        self.has_lasted(limit?).then_some(())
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

    /// For a reported ESC that has been used up, so that it starts no key.
    pub fn drop_escape(&mut self) {
        if self.reported.is_some() {
            self.consume(1);
        }
    }

    /// Forgets a half-received key.
    pub fn reset(&mut self) {
        self.queue.clear();
        self.state = State::Keys;
        (self.reported, self.is_respelt) = (None, false);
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
        (self.deadline, self.is_tentative) = (None, false);
        let key = self.decode(keymaps, encoding, expecting);
        self.is_starved = key.is_none();
        key
    }

    fn decode(&mut self, keymaps: &[Keymap; 3], encoding: &Encoding, expecting: Expecting) -> Option<Key> {
        loop {
            let Some(&first) = self.queue.front() else { return self.silent_paste() };
            let key = match &mut self.state {
                State::Keys => self.key(first, keymaps, encoding, expecting)?,
                State::Skipping { .. } => self.skip(first, encoding),
                State::Pasting(paste) => {
                    let key = paste.take(first, std::mem::take(&mut self.follows_silence));
                    self.consume(1);
                    key.inspect(|_| self.state = State::Keys)
                }
            };
            if key.is_some() {
                return key;
            }
        }
    }

    /// What a silence makes of a paste: first a notice, and after Enter its end.
    fn silent_paste(&mut self) -> Option<Key> {
        let State::Pasting(paste) = &self.state else { return None };
        let (has_stalled, may_be_ended) = (paste.has_stalled(), paste.may_be_ended());
        self.wait(if has_stalled { may_be_ended.then_some(BURST) } else { Some(paste::STALL) })?;
        let State::Pasting(paste) = &mut self.state else { return None };
        if !has_stalled {
            return Some(paste.stall());
        }
        let key = paste.end_early();
        (self.state, self.ended_paste_early) = (State::Keys, true);
        Some(key)
    }

    fn consume(&mut self, length: usize) {
        self.macros.note_consumed(self.queue.drain(..length));
        (self.reported, self.is_respelt) = (None, false);
    }

    /// The length of the character at `start`, or `None` while it is incomplete.
    fn character_length(&mut self, start: usize, encoding: &Encoding) -> Option<usize> {
        encoding.typed_length(&self.queue.make_contiguous()[start..])
    }

    fn take_character(&mut self, length: usize) -> Key {
        let character = Character::new(&self.queue.make_contiguous()[..length]);
        self.consume(length);
        Key::Text(character)
    }

    /// Takes the `length` bytes that open a sequence of the terminal's, and goes on in `state`.
    fn open(&mut self, length: usize, state: State) -> Progress {
        if self.reported.take().is_some() {
            return Some(Some(Key::NotEscape));
        }
        self.consume(length);
        self.state = state;
        Some(None)
    }

    fn open_skipping(&mut self, length: usize, escape: Escape) -> Progress {
        self.open(length, State::Skipping { escape, seen: Zeroizing::default() })
    }

    fn key(&mut self, first: u8, keymaps: &[Keymap; 3], encoding: &Encoding, expecting: Expecting) -> Progress {
        if !expecting.literal
            && let Some((length, name)) = self.described_key(keymaps, encoding, expecting)?
        {
            return self.respell(length, name);
        }
        let length = self.character_length(0, encoding)?;
        if first == ESC {
            let is_typed = self.reported.is_some_and(|reported| reported.gap >= BURST);
            let bytes = self.queue.make_contiguous();
            if bytes.starts_with(paste::START) {
                return self.open(paste::START.len(), State::Pasting(Paste::default()));
            }
            // What no key sends is not the user's, whatever is expected or bound.
            match if expecting.literal { escape::key_event(bytes) } else { escape::reply(bytes) } {
                _ if is_typed => {}
                Opening::Yes if expecting.literal => return self.open_skipping(1, Escape::Start),
                Opening::Yes => return self.open_skipping(2, Escape::String),
                Opening::Maybe => self.wait(Some(BURST))?,
                Opening::No => {}
            }
        }
        if expecting.literal {
            return Some(Some(self.take_character(length)));
        }
        if expecting.digits && first.is_ascii_digit() {
            self.consume(1);
            return Some(Some(Key::Digit(first - b'0')));
        }
        match length == 1 && encoding.is_meta(first) {
            false if first != ESC => self.plain_key(first, length, keymaps, encoding, expecting),
            is_meta => self.escaped_key(is_meta, keymaps, encoding, expecting),
        }
    }

    /// The key of the terminal's description that starts the queue, if the keymap would mistake it.
    fn described_key(
        &mut self,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Option<Option<(usize, Option<NamedKey>)>> {
        let keymap = self.reported.map_or(expecting, |reported| reported.expecting).keymap;
        let escape_was_typed = self.reported.is_some_and(|reported| reported.gap >= BURST);
        let is_vi_command = escape_was_typed && keymap != KeymapName::Emacs && self.queue.get(1) != Some(&b'[');
        if self.is_respelt || self.queue == [ESC] || self.queue[0].is_ascii_graphic() || is_vi_command {
            return Some(None);
        }
        let bytes = self.queue.make_contiguous();
        if bytes.starts_with(paste::START) {
            return Some(None);
        }
        let found = self.described.find(bytes);
        if found.is_partial || (found.key.is_some() && paste::START.starts_with(bytes)) {
            self.wait(Some(BURST))?;
        }
        let Some((length, name)) = found.key else { return Some(None) };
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
        Some(if is_text || is_usual || is_bound { None } else { Some((length, name)) })
    }

    /// Replaces the terminal's spelling of a key with the usual one, or with nothing if we have no use for the key.
    fn respell(&mut self, length: usize, name: Option<NamedKey>) -> Progress {
        if self.reported.take().is_some() {
            return Some(Some(Key::NotEscape));
        }
        self.consume(length);
        let Some(name) = name else { return Some(Some(Key::Ignored)) };
        self.is_respelt = self.inject(&self.described.spellings(name)[0], 1);
        Some(None)
    }

    /// Takes the `length` bytes of a binding.
    fn bound(&mut self, binding: Binding, length: usize, first: u8, is_meta: bool) -> Progress {
        let is_arrow = matches!(self.queue.make_contiguous()[..length], [ESC, b'[' | b'O', b'A'..=b'D']);
        let last = self.queue[length - 1] & if is_meta && length == 1 { 0x7f } else { 0xff };
        self.consume(length);
        Some(Some(Key::Bound { binding, first, last, is_arrow, is_meta }))
    }

    fn plain_key(
        &mut self,
        first: u8,
        length: usize,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Progress {
        let is_command = expecting.keymap == KeymapName::ViCommand;
        let is_text = !is_command && (first >= 0x80 || encoding.is_printable(first));
        let found = keymaps[expecting.keymap as usize].lookup(&mut self.queue.iter().copied());
        // Binding a byte must not take it out of the characters that start with it.
        let bound = found.bound.filter(|&(_, bound_length)| bound_length >= length);
        if found.is_partial {
            self.is_tentative = is_text && bound.is_none();
            self.wait(expecting.timeout.filter(|_| is_text || bound.is_some()))?;
        }
        match bound {
            Some((binding, length)) => self.bound(binding, length, if is_command { ESC } else { first }, false),
            None if is_text => Some(Some(self.take_character(length))),
            None => {
                // Only the first character goes: the rest may be keys of their own.
                self.consume(length);
                Some(Some(Key::Unbound(first)))
            }
        }
    }

    /// Looks up the queue, with a meta byte as ESC and a key, less the first `skipped` bytes of that.
    fn lookup(&self, keymap: &Keymap, is_meta: bool, skipped: usize) -> Lookup {
        let meta = [ESC, self.queue[0] & 0x7f].into_iter().filter(|_| is_meta);
        keymap.lookup(&mut meta.chain(self.queue.iter().copied().skip(is_meta.into())).skip(skipped))
    }

    /// Whether an ESC that has an effect of its own was typed by itself, to judge by what followed, and when.
    fn stands_alone(&mut self, commands: &Keymap, expecting: Expecting) -> Option<bool> {
        let (gap, is_vi) = (self.reported.map(|reported| reported.gap), expecting.keymap != KeymapName::Emacs);
        Some(match self.queue.get(1) {
            None | Some(b'[') => false,
            // This is the start of an arrow on many terminals.
            Some(b'O') if is_vi && commands.binding(b"O").is_some() => match self.queue.get(2) {
                _ if gap >= Some(BURST) => true,
                Some(&third) => !escape::is_key_after_o(third),
                None => self.wait(Some(BURST)).is_some().then_some(true)?,
            },
            Some(b'O') if is_vi => false,
            Some(_) => (is_vi || expecting.escape_closes) && expecting.timeout.is_some() && gap >= expecting.timeout,
        })
    }

    fn escaped_key(
        &mut self,
        is_meta: bool,
        keymaps: &[Keymap; 3],
        encoding: &Encoding,
        expecting: Expecting,
    ) -> Progress {
        let expecting = self.reported.map_or(expecting, |reported| reported.expecting);
        let (commands, is_vi) = (&keymaps[KeymapName::ViCommand as usize], expecting.keymap != KeymapName::Emacs);
        let is_alone = !is_meta && self.stands_alone(commands, expecting)?;
        let found =
            if is_alone { Lookup::default() } else { self.lookup(&keymaps[expecting.keymap as usize], is_meta, 0) };
        if found.is_partial || paste::START.starts_with(self.queue.make_contiguous()) {
            if found.bound.is_none() && self.reported.is_none() && self.queue == [ESC] {
                self.wait(Some(if expecting.escape_closes { BURST } else { Duration::ZERO }))?;
                return self.report(expecting);
            }
            self.wait(found.bound.and(expecting.timeout))?;
        }
        let second = self.queue.get(1).copied().filter(|_| !is_meta && !is_alone);
        // ESC may be bound by itself, but not as the start of a function key.
        match found.bound.filter(|&(_, length)| length > 1 || !(is_meta || second == Some(b'['))) {
            Some(_) if self.reported.take().is_some() => return Some(Some(Key::NotEscape)),
            Some((binding, length)) => return self.bound(binding, length - usize::from(is_meta), ESC, is_meta),
            None => {}
        }
        let length = match second {
            Some(b'[' | b'O') => return self.open_skipping(1, Escape::Start),
            _ if is_vi && self.reported.is_none() => return self.report(expecting),
            _ if is_vi && is_meta => {
                let found = self.lookup(commands, true, 1);
                if found.is_partial {
                    self.wait(found.bound.and(expecting.timeout))?;
                }
                if let Some((binding, length)) = found.bound {
                    return self.bound(binding, length, ESC, true);
                }
                1
            }
            _ if is_vi || is_alone => {
                self.consume(1);
                return Some(None);
            }
            Some(b' '..=b'~') => return self.open_skipping(1, Escape::Start),
            Some(0x80..) => 1 + self.character_length(1, encoding)?,
            _ => 1,
        };
        let first = self.queue[0];
        self.consume(length);
        Some(Some(Key::Unbound(first)))
    }

    fn report(&mut self, expecting: Expecting) -> Progress {
        self.reported = Some(Reported { expecting, gap: Duration::ZERO });
        Some(Some(Key::Escape))
    }

    fn skip(&mut self, byte: u8, encoding: &Encoding) -> Option<Key> {
        let State::Skipping { escape, mut seen } = std::mem::take(&mut self.state) else { return None };
        let step = escape.step(byte);
        if !matches!(step, Step::Outside) {
            self.consume(1);
            seen.push(byte);
        }
        match step {
            Step::Continue(_) if seen.len() >= SEQUENCE_BYTES => {
                return Some(Key::Refused("An escape sequence longer than 4096 bytes was cut off."));
            }
            Step::Continue(escape) => {
                self.state = State::Skipping { escape, seen };
                return None;
            }
            Step::End if escape == Escape::Start => return Some(Key::Unbound(ESC)),
            Step::End => {
                let plain = plain_form(&seen).filter(|plain| plain.is_ascii() || encoding.is_utf8());
                self.inject(plain.unwrap_or_default().as_bytes(), 1);
            }
            Step::Outside => {}
        }
        Some(Key::Ignored)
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
                b'|' => drop(decoder.note_silence(Duration::from_secs(1), true)),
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

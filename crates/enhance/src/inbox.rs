//! Input on its way to the command.
//!
//! It is a queue of pieces, each with the echo that it will cause. They are sent in order, and never block: what the
//! command's terminal does not take stays at the front.

use crate::child::Child;
use crate::echo::Echo;
use nix::sys::termios::{LocalFlags, OutputFlags, SpecialCharacterIndices as Key, Termios};
use std::collections::VecDeque;
use zeroize::Zeroizing;

/// A terminal in canonical mode may hold as few as 1,024 bytes of one line. A longer line goes in
/// pieces, each pushed through by the end-of-file key.
const PIECE_BYTES: usize = 1000;
/// Further replies of the terminal's are dropped while this much waits, as from a full terminal.
const REPLY_BYTES: usize = 4096;

/// The lines that the command gets for one of the editor's, in which `substitute` stands for a newline.
pub fn parts_of<'a>(line: &'a [u8], substitute: Option<&[u8]>) -> Vec<&'a [u8]> {
    let mut parts = Vec::new();
    let mut start = 0;
    if let Some(substitute) = substitute {
        for at in memchr::memmem::find_iter(line, substitute) {
            parts.push(&line[start..at]);
            start = at + substitute.len();
        }
    }
    parts.push(&line[start..]);
    parts
}

#[derive(Default)]
struct Piece {
    keys: Zeroizing<Vec<u8>>,
    echo: Vec<u8>,
    /// The last key is the end-of-file key.
    is_pushed: bool,
}

impl Piece {
    /// An empty piece that will never have to grow, which would leave a copy of its keys in freed memory.
    fn with_room() -> Self {
        Self { keys: Vec::with_capacity(PIECE_BYTES + 3).into(), ..Self::default() }
    }

    fn expect_echo(&mut self, echo: &[u8], settings: &Termios) {
        if settings.local_flags.contains(LocalFlags::ECHO) {
            self.echo.extend_from_slice(echo);
        }
    }

    /// Adds a byte of a line. The line has been edited, so a control character is quoted and cannot edit it again.
    fn add_literal(&mut self, byte: u8, settings: &Termios) {
        let is_control = byte.is_ascii_control() && byte != b'\t';
        let is_spelt = is_control && settings.local_flags.contains(LocalFlags::ECHOCTL);
        if is_control && settings.local_flags.contains(LocalFlags::IEXTEN) {
            self.keys.push(settings.control_chars[Key::VLNEXT as usize]);
            if is_spelt {
                self.expect_echo(b"^\x08", settings);
            }
        }
        self.keys.push(byte);
        if is_spelt {
            self.expect_echo(&[b'^', byte ^ 0x40], settings);
        } else {
            self.expect_echo(&[byte], settings);
        }
    }

    fn add_newline(&mut self, settings: &Termios) {
        let adds_return = settings.output_flags.contains(OutputFlags::OPOST | OutputFlags::ONLCR);
        self.keys.push(b'\n');
        self.expect_echo(if adds_return { b"\r\n" } else { b"\n" }, settings);
    }
}

#[derive(Default)]
pub struct Inbox {
    pieces: VecDeque<Piece>,
    /// The last piece sent was not the end of its line.
    is_mid_line: bool,
    /// The terminal's replies to queries, until the command reads single keys. One that reads whole lines would find
    /// them in the middle of a line.
    replies: Vec<u8>,
}

impl Inbox {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn add_keys(&mut self, keys: &[u8]) {
        if !keys.is_empty() {
            self.pieces.push_back(Piece { keys: keys.to_vec().into(), ..Piece::default() });
        }
    }

    /// Takes any new replies, and queues all that wait if the command can read them now.
    pub fn offer_replies(&mut self, replies: &[u8], settings: &Termios) {
        if self.replies.len() < REPLY_BYTES {
            self.replies.extend_from_slice(replies);
        }
        if !settings.local_flags.contains(LocalFlags::ICANON) {
            let replies = std::mem::take(&mut self.replies);
            self.add_keys(&replies);
        }
    }

    pub fn add_end_of_file(&mut self, settings: &Termios) {
        self.push_through(Piece::default(), settings);
    }

    fn push_through(&mut self, mut piece: Piece, settings: &Termios) {
        piece.keys.push(settings.control_chars[Key::VEOF as usize]);
        self.pieces.push_back(Piece { is_pushed: true, ..piece });
    }

    pub fn add_line(&mut self, line: &[u8], settings: &Termios) {
        if !settings.local_flags.contains(LocalFlags::ICANON) {
            self.pieces.push_back(Piece { keys: [line, b"\r"].concat().into(), ..Piece::default() });
            return;
        }
        // The command has gone on without them.
        self.replies.clear();
        let mut piece = Piece::with_room();
        for &byte in line {
            if piece.keys.len() >= PIECE_BYTES {
                self.push_through(piece, settings);
                piece = Piece::with_room();
            }
            piece.add_literal(byte, settings);
        }
        piece.add_newline(settings);
        self.pieces.push_back(piece);
    }

    /// Whether the next piece waits until the command has read the last, so that no echo is lost.
    pub fn is_mid_line(&self) -> bool {
        self.is_mid_line
    }

    /// Sends what the command's terminal takes of the next piece.
    pub fn send(&mut self, child: &Child, echo: &mut Echo) {
        let Some(piece) = self.pieces.front_mut() else { return };
        echo.expect(&std::mem::take(&mut piece.echo));
        if piece.is_pushed
            && let Some(&key) = piece.keys.last()
        {
            echo.allow_end_of_file(key);
        }
        let sent = child.write(&piece.keys);
        let ends_line = !piece.is_pushed;
        piece.keys.drain(..sent);
        self.is_mid_line = false;
        if piece.keys.is_empty() {
            self.pieces.pop_front();
            self.is_mid_line = !ends_line && !self.pieces.is_empty();
        }
    }
}

//! Input on its way to the command.

use crate::child::Child;
use crate::echo::Echo;
use nix::sys::termios::{LocalFlags, OutputFlags, SpecialCharacterIndices as Key, Termios};
use std::collections::VecDeque;
use zeroize::Zeroizing;

/// A terminal in canonical mode may hold as few as 1,024 bytes of one line. A longer line goes in
/// pieces, each pushed through by the end-of-file key.
const PIECE_BYTES: usize = 1000;

#[derive(Default)]
struct Piece {
    keys: Zeroizing<Vec<u8>>,
    echo: Vec<u8>,
    /// The last key is the end-of-file key.
    is_pushed: bool,
}

#[derive(Default)]
pub struct Inbox {
    pieces: VecDeque<Piece>,
    /// The last piece sent was not the end of its line.
    is_mid_line: bool,
}

impl Inbox {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn clear(&mut self) {
        *self = Self::default();
    }

    pub fn add_keys(&mut self, keys: &[u8]) {
        self.pieces.extend((!keys.is_empty()).then(|| Piece { keys: keys.to_vec().into(), ..Piece::default() }));
    }

    pub fn add_end_of_file(&mut self, settings: &Termios) {
        self.push_through(Piece::default(), settings);
    }

    fn push_through(&mut self, mut piece: Piece, settings: &Termios) {
        piece.keys.push(settings.control_chars[Key::VEOF as usize]);
        self.pieces.push_back(Piece { is_pushed: true, ..piece });
    }

    pub fn add_line(&mut self, line: &[u8], settings: &Termios) {
        let has = |flag| settings.local_flags.contains(flag);
        if !has(LocalFlags::ICANON) {
            return self.pieces.push_back(Piece { keys: [line, b"\r"].concat().into(), ..Piece::default() });
        }
        let mut bytes = line.iter().copied().peekable();
        loop {
            let mut piece = Piece { keys: Vec::with_capacity(PIECE_BYTES + 3).into(), ..Piece::default() };
            let mut expect = |echo: &[u8]| piece.echo.extend_from_slice(if has(LocalFlags::ECHO) { echo } else { b"" });
            while let Some(byte) = bytes.next_if(|_| piece.keys.len() < PIECE_BYTES) {
                let is_control = byte.is_ascii_control() && byte != b'\t';
                let is_spelt = is_control && has(LocalFlags::ECHOCTL);
                // The line has been edited, so nothing in it may edit it again.
                if is_control && has(LocalFlags::IEXTEN) {
                    piece.keys.push(settings.control_chars[Key::VLNEXT as usize]);
                    expect(if is_spelt { b"^\x08" } else { b"" });
                }
                piece.keys.push(byte);
                if is_spelt { expect(&[b'^', byte ^ 0x40]) } else { expect(&[byte]) }
            }
            if bytes.peek().is_none() {
                expect(if settings.output_flags.contains(OutputFlags::OPOST | OutputFlags::ONLCR) {
                    b"\r\n"
                } else {
                    b"\n"
                });
                piece.keys.push(b'\n');
                return self.pieces.push_back(piece);
            }
            self.push_through(piece, settings);
        }
    }

    /// Whether the next piece waits until the command has read the last, so that no echo is lost.
    pub fn is_mid_line(&self) -> bool {
        self.is_mid_line
    }

    /// Sends what the command's terminal takes of the next piece.
    pub fn send(&mut self, child: &Child, echo: &mut Echo) {
        let Some(piece) = self.pieces.front_mut() else { return };
        echo.expect(&std::mem::take(&mut piece.echo));
        piece.keys.last().filter(|_| piece.is_pushed).inspect(|&&key| echo.allow_end_of_file(key));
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

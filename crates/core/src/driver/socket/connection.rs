//! One client's socket, and the keys that have come from it and not yet been taken.

use super::{Event, Telnet};
use crate::display::Size;
use crate::sys::descriptor::Descriptor;
use crate::sys::socket::Socket;
use std::io::{self, ErrorKind};
use std::ops::Range;
use zeroize::{Zeroize, Zeroizing};

/// How much one read of the socket takes.
const RECEIVED_BYTES: usize = 2048;

/// What one read of the socket brought, besides keys.
#[derive(Default)]
pub struct News {
    /// The bytes that telnet must send back.
    pub replies: Vec<u8>,
    pub size: Option<Size>,
    pub terminal_type: Option<Vec<u8>>,
}

pub struct Connection {
    socket: Socket,
    telnet: Option<Telnet>,
    /// The part that is `unread` holds keys. The rest is wiped, as it may have held a password.
    bytes: Zeroizing<Vec<u8>>,
    unread: Range<usize>,
    /// The latest byte was a carriage return, so a line feed or a NUL would be the rest of that Enter.
    follows_return: bool,
    /// The client will send no more.
    has_ended: bool,
    /// The client can be sent no more.
    has_left: bool,
}

impl Connection {
    /// With telnet, adds the opening requests to `replies`.
    pub fn new(socket: Socket, speaks_telnet: bool, replies: &mut Vec<u8>) -> Self {
        if speaks_telnet {
            socket.keep_urgent_bytes_in_line();
        }
        Self {
            socket,
            telnet: speaks_telnet.then(|| Telnet::new(replies)),
            bytes: vec![0; RECEIVED_BYTES].into(),
            unread: 0..0,
            follows_return: false,
            has_ended: false,
            has_left: false,
        }
    }

    pub fn descriptor(&self) -> Descriptor {
        self.socket.descriptor()
    }

    pub fn telnet(&self) -> Option<&Telnet> {
        self.telnet.as_ref()
    }

    pub fn key_count(&self) -> usize {
        self.unread.len()
    }

    /// Whether `take` would give keys, or the end of the input.
    pub fn has_input(&self) -> bool {
        !self.unread.is_empty() || self.has_ended
    }

    pub fn has_left(&self) -> bool {
        self.has_left
    }

    /// Reads the socket once, unless there is input already.
    pub fn receive(&mut self) -> News {
        let mut news = News::default();
        if self.has_input() {
            return news;
        }
        let length = match self.socket.receive(&mut self.bytes) {
            Ok(length @ 1..) => length,
            Err(cause) if is_passing(&cause) => 0,
            // Whatever has broken the connection, the client has gone.
            Ok(_) | Err(_) => {
                self.has_ended = true;
                0
            }
        };
        // No byte gives more than one key, so the keys can take the place of the bytes.
        self.unread = 0..0;
        for index in 0..length {
            let byte = std::mem::take(&mut self.bytes[index]);
            let event = match &mut self.telnet {
                Some(telnet) => telnet.take(byte, &mut news.replies),
                None => Some(Event::Key(byte)),
            };
            match event {
                Some(Event::Key(key)) => self.add_key(key),
                Some(Event::Resized(size)) => news.size = Some(size),
                Some(Event::TerminalType(name)) => news.terminal_type = Some(name),
                None => {}
            }
        }
        news
    }

    /// CR LF, CR NUL, CR and LF each become the carriage return that a terminal sends for Enter.
    fn add_key(&mut self, key: u8) {
        let follows_return = std::mem::replace(&mut self.follows_return, key == b'\r');
        if follows_return && matches!(key, b'\n' | 0) {
            return;
        }
        self.bytes[self.unread.end] = if key == b'\n' { b'\r' } else { key };
        self.unread.end += 1;
    }

    /// Gives keys as a read of a terminal would: none at the end of the input.
    pub fn take(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.has_input() {
            return Err(ErrorKind::WouldBlock.into());
        }
        let length = buffer.len().min(self.unread.len());
        let keys = &mut self.bytes[self.unread.start..][..length];
        buffer[..length].copy_from_slice(keys);
        keys.zeroize();
        self.unread.start += length;
        Ok(length)
    }

    /// Sends what there is room for. Once the client has left, output is dropped: the lines that it entered are still
    /// the program's, and the end of the input follows them.
    pub fn send(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.has_left {
            match self.socket.send(bytes) {
                Err(cause) if !is_passing(&cause) => self.has_left = true,
                sent => return sent,
            }
        }
        Ok(bytes.len())
    }
}

/// Whether the same call may succeed later.
fn is_passing(cause: &io::Error) -> bool {
    matches!(cause.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

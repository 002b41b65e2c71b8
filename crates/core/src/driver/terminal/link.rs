//! How we reach the user: the one interface for input and output, whatever is behind it.

use crate::driver::socket::Connection;
use crate::sys::descriptor::Descriptor;
use crate::sys::socket::Socket;
use crate::sys::stdio::Stream;
use crate::sys::terminal::{SpecialKeys, Terminal};
use std::io::{self, ErrorKind};

/// A terminal that is ready for output takes at least this much without blocking.
const SURE_TO_FIT: usize = 128;
/// A socket's keys are handed out so many at a time. Between such runs, a server's other clients may get their turn.
const KEYS_IN_A_RUN: usize = 16;

/// The keys that nearly every terminal has, for one whose settings we cannot ask for.
const USUAL_KEYS: SpecialKeys = SpecialKeys {
    interrupt: Some(b'C' & 0x1f),
    quit: Some(b'\\' & 0x1f),
    suspend: Some(b'Z' & 0x1f),
    start: None,
    stop: None,
    literal: Some(b'V' & 0x1f),
    erase: Some(0x7f),
    erase_word: Some(b'W' & 0x1f),
    kill: Some(b'U' & 0x1f),
    end_of_file: Some(b'D' & 0x1f),
};

pub enum Link {
    /// There is no terminal. Lines are read from the program's `FILE`, and text goes to this one.
    Stream {
        output: Stream,
        /// What the stream writes to, if that is a socket, whose reader may stall.
        socket: Option<Socket>,
    },
    /// A terminal of the kernel's. The program may write to it through `output` too.
    Terminal { terminal: Box<Terminal>, output: Stream },
    /// A terminal at the other end of a socket.
    Socket {
        connection: Box<Connection>,
        /// The editor has the terminal, and the program does not.
        is_held: bool,
    },
}

impl Link {
    /// If it `takes_any_output`, a terminal's keys are edited even where the output goes through a pipe or to a file.
    pub fn of_streams(input: Stream, output: Stream, takes_any_output: bool) -> io::Result<Self> {
        let (from, to) = (input.descriptor(), output.descriptor());
        if from.is_terminal() && (to.is_terminal() || (takes_any_output && to.0 >= 0)) {
            return Ok(Self::Terminal { terminal: Box::new(Terminal::new(from, to)?), output });
        }
        Ok(Self::Stream { output, socket: Socket::new(to).ok() })
    }

    /// Whether there is a terminal at the other end, directly or through a socket.
    pub fn is_terminal(&self) -> bool {
        !matches!(self, Self::Stream { .. })
    }

    /// The terminal, if it is one of the kernel's.
    pub fn terminal(&self) -> Option<&Terminal> {
        if let Self::Terminal { terminal, .. } = self { Some(terminal) } else { None }
    }

    pub fn terminal_mut(&mut self) -> Option<&mut Terminal> {
        if let Self::Terminal { terminal, .. } = self { Some(terminal) } else { None }
    }

    pub fn connection(&self) -> Option<&Connection> {
        if let Self::Socket { connection, .. } = self { Some(connection) } else { None }
    }

    pub fn connection_mut(&mut self) -> Option<&mut Connection> {
        if let Self::Socket { connection, .. } = self { Some(connection) } else { None }
    }

    /// The program's `FILE` for output, if it has given one.
    pub fn stream(&self) -> Option<Stream> {
        match self {
            Self::Stream { output, .. } | Self::Terminal { output, .. } => Some(*output),
            Self::Socket { .. } => None,
        }
    }

    /// Where keys come from.
    pub fn input(&self) -> Option<Descriptor> {
        match self {
            Self::Stream { .. } => None,
            Self::Terminal { terminal, .. } => Some(terminal.input()),
            Self::Socket { connection, .. } => Some(connection.descriptor()),
        }
    }

    /// Where `write` sends its bytes.
    pub fn output(&self) -> Option<Descriptor> {
        match self {
            Self::Stream { socket, .. } => socket.map(Socket::descriptor),
            Self::Terminal { terminal, .. } => Some(terminal.output()),
            Self::Socket { connection, .. } => Some(connection.descriptor()),
        }
    }

    pub fn special_keys(&self) -> Option<SpecialKeys> {
        match self {
            Self::Stream { .. } => None,
            Self::Terminal { terminal, .. } => Some(terminal.special_keys()),
            Self::Socket { .. } => Some(USUAL_KEYS),
        }
    }

    /// How many keys can be read at once, as far as is known.
    pub fn waiting_bytes(&self) -> usize {
        match self {
            Self::Stream { .. } => 0,
            Self::Terminal { terminal, .. } => terminal.input().waiting_bytes().unwrap_or(0),
            Self::Socket { connection, .. } => connection.key_count().min(KEYS_IN_A_RUN),
        }
    }

    /// Reads keys. A terminal must be ready, or in a mode in which a read does not wait.
    pub fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Stream { .. } => Err(ErrorKind::Unsupported.into()),
            Self::Terminal { terminal, .. } => terminal.input().read(buffer),
            Self::Socket { connection, .. } => connection.take(buffer),
        }
    }

    /// Writes what there is room for. A terminal must have said that it is ready.
    pub fn write(&mut self, bytes: &[u8], is_server: bool) -> io::Result<usize> {
        match self {
            Self::Stream { socket, .. } => socket.ok_or(ErrorKind::Unsupported)?.send(bytes),
            Self::Terminal { terminal, .. } => {
                let surely_fits = bytes.len() <= SURE_TO_FIT && !is_server;
                if surely_fits || terminal.mode().is_some_and(|mode| mode.nonblocking) {
                    terminal.output().write(bytes)
                } else {
                    terminal.output().write_without_blocking(bytes)
                }
            }
            Self::Socket { connection, .. } => connection.send(bytes),
        }
    }
}

//! The server's side of telnet, as in RFC 854. No I/O.
//!
//! We offer to echo and to leave out the go-ahead, which together make a client send each key at once. We ask for binary
//! transfer both ways, the window's size and the terminal's type. Every other option is refused.
//!
//! Nothing waits for an answer, so a client that gives none is served like one that agrees. As in RFC 1143, a request for
//! the state that an option is already in gets no answer. A client that does not keep to that rule still cannot keep us
//! talking: each option gets only a few answers until the user next types.

use crate::display::Size;

const IAC: u8 = 255;
const DONT: u8 = 254;
const DO: u8 = 253;
const WONT: u8 = 252;
const WILL: u8 = 251;
const BEGIN_SUBNEGOTIATION: u8 = 250;
const ERASE_LINE: u8 = 248;
const ERASE_CHARACTER: u8 = 247;
const ARE_YOU_THERE: u8 = 246;
const INTERRUPT_PROCESS: u8 = 244;
const BREAK: u8 = 243;
const END_SUBNEGOTIATION: u8 = 240;
const END_OF_FILE: u8 = 236;

const BINARY: u8 = 0;
const ECHO: u8 = 1;
const SUPPRESS_GO_AHEAD: u8 = 3;
const TERMINAL_TYPE: u8 = 24;
const WINDOW_SIZE: u8 = 31;

/// The two verbs of the terminal's type.
const IS: u8 = 0;
const SEND: u8 = 1;

/// A terminal's name has at most 40 bytes. The rest of a longer subnegotiation is passed over, and it counts for nothing.
const SUBNEGOTIATION_BYTES: usize = 64;
/// How often an option that we want may change before the user types again.
const CHANGES_BETWEEN_KEYS: usize = 4;

/// Who does what an option says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Side {
    Server,
    Client,
}

impl Side {
    /// What we send to have the option on, or off.
    fn verb(self, is_on: bool) -> u8 {
        match (self, is_on) {
            (Self::Server, true) => WILL,
            (Self::Server, false) => WONT,
            (Self::Client, true) => DO,
            (Self::Client, false) => DONT,
        }
    }
}

const WANTED: [(Side, u8); 7] = [
    (Side::Server, ECHO),
    (Side::Server, SUPPRESS_GO_AHEAD),
    (Side::Client, SUPPRESS_GO_AHEAD),
    (Side::Server, BINARY),
    (Side::Client, BINARY),
    (Side::Client, WINDOW_SIZE),
    (Side::Client, TERMINAL_TYPE),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Agreement {
    Asked,
    On,
    Off,
}

/// What the bytes so far have begun.
#[derive(Clone, Copy)]
enum State {
    Data,
    Command,
    Negotiation { side: Side, is_on: bool },
    Subnegotiation,
    CommandInSubnegotiation,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Event {
    /// A byte that the user typed.
    Key(u8),
    /// A dimension that the client does not know is zero.
    Resized(Size),
    /// In small letters, as terminfo has it. It comes once at most.
    TerminalType(Vec<u8>),
}

pub struct Telnet {
    state: State,
    /// In the order of `WANTED`.
    agreements: [Agreement; WANTED.len()],
    /// The option of each answer that we have sent since the user last typed.
    answered: Vec<(Side, u8)>,
    subnegotiation: Vec<u8>,
    has_asked_for_type: bool,
    knows_type: bool,
}

impl Telnet {
    /// Adds our opening requests to `replies`.
    pub fn new(replies: &mut Vec<u8>) -> Self {
        for (side, option) in WANTED {
            replies.extend([IAC, side.verb(true), option]);
        }
        Self {
            state: State::Data,
            agreements: [Agreement::Asked; WANTED.len()],
            answered: Vec::new(),
            subnegotiation: Vec::new(),
            has_asked_for_type: false,
            knows_type: false,
        }
    }

    fn agreement(&self, side: Side, option: u8) -> Agreement {
        match WANTED.iter().position(|&wanted| wanted == (side, option)) {
            Some(index) => self.agreements[index],
            None => Agreement::Off,
        }
    }

    /// Whether the client has said that it echoes and edits by itself.
    pub fn client_echoes(&self) -> bool {
        self.agreement(Side::Server, ECHO) == Agreement::Off
    }

    /// Whether the client passes our bytes to its terminal as they are.
    pub fn sends_binary(&self) -> bool {
        self.agreement(Side::Server, BINARY) == Agreement::On
    }

    /// Takes one byte from the client, and adds any answer to `replies`.
    pub fn take(&mut self, byte: u8, replies: &mut Vec<u8>) -> Option<Event> {
        let state = std::mem::replace(&mut self.state, State::Data);
        match (state, byte) {
            (State::Data, IAC) => self.state = State::Command,
            (State::Data, _) | (State::Command, IAC) => return Some(self.key(byte)),
            (State::Negotiation { side, is_on }, _) => self.negotiate(side, byte, is_on, replies),
            (State::Subnegotiation, IAC) => self.state = State::CommandInSubnegotiation,
            (State::Subnegotiation, _) | (State::CommandInSubnegotiation, IAC) => {
                if self.subnegotiation.len() <= SUBNEGOTIATION_BYTES {
                    self.subnegotiation.push(byte);
                }
                self.state = State::Subnegotiation;
            }
            (State::CommandInSubnegotiation, END_SUBNEGOTIATION) => return self.end_subnegotiation(),
            // Any other command cuts a subnegotiation short.
            (State::Command | State::CommandInSubnegotiation, _) => return self.command(byte, replies),
        }
        None
    }

    fn key(&mut self, byte: u8) -> Event {
        self.answered.clear();
        Event::Key(byte)
    }

    fn command(&mut self, command: u8, replies: &mut Vec<u8>) -> Option<Event> {
        match command {
            DO | DONT => self.state = State::Negotiation { side: Side::Server, is_on: command == DO },
            WILL | WONT => self.state = State::Negotiation { side: Side::Client, is_on: command == WILL },
            BEGIN_SUBNEGOTIATION => {
                self.subnegotiation.clear();
                self.state = State::Subnegotiation;
            }
            INTERRUPT_PROCESS | BREAK => return Some(self.key(b'C' & 0x1f)),
            END_OF_FILE => return Some(self.key(b'D' & 0x1f)),
            ERASE_LINE => return Some(self.key(b'U' & 0x1f)),
            ERASE_CHARACTER => return Some(self.key(0x7f)),
            // Text would land in the middle of the line, so the bell is the sign of life.
            ARE_YOU_THERE => replies.push(b'G' & 0x1f),
            _ => {}
        }
        None
    }

    /// Answers the client's wish to have an option on or off.
    fn negotiate(&mut self, side: Side, option: u8, is_on: bool, replies: &mut Vec<u8>) {
        let answers = self.answered.iter().filter(|&&answered| answered == (side, option)).count();
        let mut answer = |is_on: bool| {
            self.answered.push((side, option));
            replies.extend([IAC, side.verb(is_on), option]);
        };
        let Some(index) = WANTED.iter().position(|&wanted| wanted == (side, option)) else {
            if is_on && answers == 0 {
                answer(false);
            }
            return;
        };
        let wish = if is_on { Agreement::On } else { Agreement::Off };
        let before = std::mem::replace(&mut self.agreements[index], wish);
        if before != wish && before != Agreement::Asked && answers < CHANGES_BETWEEN_KEYS {
            answer(is_on);
        }
        if option == TERMINAL_TYPE && is_on && !self.has_asked_for_type {
            self.has_asked_for_type = true;
            replies.extend([IAC, BEGIN_SUBNEGOTIATION, TERMINAL_TYPE, SEND, IAC, END_SUBNEGOTIATION]);
        }
    }

    fn end_subnegotiation(&mut self) -> Option<Event> {
        match self.subnegotiation[..] {
            [WINDOW_SIZE, columns_high, columns_low, rows_high, rows_low] => Some(Event::Resized(Size {
                columns: u16::from_be_bytes([columns_high, columns_low]).into(),
                rows: u16::from_be_bytes([rows_high, rows_low]).into(),
            })),
            [TERMINAL_TYPE, IS, ref name @ ..] if !self.knows_type && is_terminal_name(name) => {
                self.knows_type = true;
                Some(Event::TerminalType(name.to_ascii_lowercase()))
            }
            _ => None,
        }
    }

    /// Spells the bytes of `out` from `start` on so that the client takes them for text.
    pub fn escape(&self, out: &mut Vec<u8>, start: usize) {
        let is_binary = self.sends_binary();
        let needs_escape = |byte: &u8| *byte == IAC || (*byte == b'\r' && !is_binary);
        let Some(first) = out[start..].iter().position(needs_escape) else { return };
        let text = out.split_off(start + first);
        for (index, &byte) in text.iter().enumerate() {
            out.push(byte);
            if byte == IAC {
                out.push(IAC);
            } else if byte == b'\r' && !is_binary && text.get(index + 1) != Some(&b'\n') {
                out.push(0);
            }
        }
    }
}

/// The name chooses a file, so it must be no path.
fn is_terminal_name(name: &[u8]) -> bool {
    let is_allowed = |byte: &u8| byte.is_ascii_alphanumeric() || b"-+._".contains(byte);
    name.len() + 2 <= SUBNEGOTIATION_BYTES
        && name.first().is_some_and(u8::is_ascii_alphanumeric)
        && name.iter().all(is_allowed)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn opened() -> Telnet {
        Telnet::new(&mut Vec::new())
    }

    fn exchange(telnet: &mut Telnet, bytes: &[u8]) -> (Vec<Event>, Vec<u8>) {
        let mut replies = Vec::new();
        let events = bytes.iter().filter_map(|&byte| telnet.take(byte, &mut replies)).collect();
        (events, replies)
    }

    #[test]
    fn agreeing_gets_no_answer_and_a_change_gets_one() {
        let mut telnet = opened();
        assert_eq!(
            exchange(&mut telnet, &[IAC, DO, ECHO, IAC, DO, ECHO, IAC, WONT, BINARY, IAC, DONT, 99]).1,
            [0u8; 0]
        );
        assert!(!telnet.client_echoes());
        assert_eq!(exchange(&mut telnet, &[IAC, DONT, ECHO, IAC, DONT, ECHO]).1, [IAC, WONT, ECHO]);
        assert!(telnet.client_echoes());
        assert_eq!(exchange(&mut telnet, &[IAC, WILL, ECHO, IAC, DO, 99]).1, [IAC, DONT, ECHO, IAC, WONT, 99]);
    }

    #[test]
    fn a_client_that_contradicts_every_answer_runs_out_of_answers() {
        let contrary = |verb| match verb {
            WILL => DONT,
            WONT => DO,
            DO => WONT,
            _ => WILL,
        };
        let mut replies = vec![IAC, WONT, 99, IAC, DONT, 98];
        let mut telnet = Telnet::new(&mut replies);
        exchange(&mut telnet, &[IAC, DO, ECHO, IAC, WILL, WINDOW_SIZE]);
        let mut rounds = 0;
        while !replies.is_empty() {
            let requests: Vec<u8> = replies.chunks(3).flat_map(|reply| [IAC, contrary(reply[1]), reply[2]]).collect();
            replies = exchange(&mut telnet, &requests).1;
            rounds += 1;
            assert!(rounds <= CHANGES_BETWEEN_KEYS + 1);
        }
        assert_eq!(exchange(&mut telnet, &[b'a', IAC, DO, 99]).1, [IAC, WONT, 99], "a key earns new answers");
    }

    #[test]
    fn subnegotiations_give_the_size_and_once_the_type() {
        let wrapped = |body: &[u8]| [&[IAC, BEGIN_SUBNEGOTIATION], body, &[IAC, END_SUBNEGOTIATION]].concat();
        let mut telnet = opened();
        let mut events = |body: &[u8]| exchange(&mut telnet, &wrapped(body)).0;
        assert_eq!(events(&[WINDOW_SIZE, 0, IAC, IAC, 1, 2]), [Event::Resized(Size { columns: 255, rows: 258 })]);
        assert_eq!(events(&[WINDOW_SIZE, 0, 80, 0]), []);
        assert_eq!(events(b"\x18\0../../etc/passwd"), []);
        assert_eq!(events(&[&b"\x18\0"[..], &[b'x'; 10_000]].concat()), []);
        assert_eq!(events(b"\x18\0XTERM-256color"), [Event::TerminalType(b"xterm-256color".to_vec())]);
        assert_eq!(events(b"\x18\0vt100"), []);
        assert!(telnet.subnegotiation.capacity() <= 2 * SUBNEGOTIATION_BYTES);
    }

    #[test]
    fn commands_become_keys_or_nothing() {
        let bytes = [
            b'a',
            IAC,
            IAC,
            IAC,
            241,
            IAC,
            INTERRUPT_PROCESS,
            IAC,
            BEGIN_SUBNEGOTIATION,
            1,
            IAC,
            ERASE_CHARACTER,
            b'b',
        ];
        assert_eq!(exchange(&mut opened(), &bytes).0, [b'a', IAC, 3, 0x7f, b'b'].map(Event::Key));
    }

    #[test]
    fn output_is_escaped_from_the_given_place() {
        let escaped = |telnet: &Telnet| {
            let mut out = b"\xff|\xff\r\n\r>".to_vec();
            telnet.escape(&mut out, 2);
            out
        };
        let mut telnet = opened();
        assert_eq!(escaped(&telnet), b"\xff|\xff\xff\r\n\r\0>");
        exchange(&mut telnet, &[IAC, DO, BINARY]);
        assert_eq!(escaped(&telnet), b"\xff|\xff\xff\r\n\r>");
    }
}

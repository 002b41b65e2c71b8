//! A terminal at the other end of a stream socket.

mod telnet;

pub use telnet::{Event, Telnet};

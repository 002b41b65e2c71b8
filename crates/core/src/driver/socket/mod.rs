//! A terminal at the other end of a stream socket.
//!
//! No line discipline stands between us and the user, so this module does what is needed of one: it makes every kind of line
//! end a single Enter, and speaks telnet if asked. The socket's flags are never changed, and no call here waits.

mod connection;
mod telnet;

pub use connection::{Connection, News};
pub use telnet::{Event, Telnet};

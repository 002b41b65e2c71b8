//! A connected stream socket that belongs to the program. No call here waits, raises SIGPIPE or changes its flags.

use super::descriptor::Descriptor;
use nix::errno::Errno;
use nix::sys::socket::{self, MsgFlags, SockType, SockaddrStorage, sockopt};
use std::io;

#[derive(Clone, Copy)]
pub struct Socket(Descriptor);

impl Socket {
    /// Fails unless `fd` is a connected stream socket.
    pub fn new(fd: Descriptor) -> io::Result<Self> {
        if socket::getsockopt(&fd, sockopt::SockType)? != SockType::Stream {
            return Err(Errno::EPROTOTYPE.into());
        }
        // A socket whose client has left already has no peer either, but it has an end of input to give.
        let has_no_peer = socket::getpeername::<SockaddrStorage>(fd.0) == Err(Errno::ENOTCONN);
        if has_no_peer
            && socket::recv(fd.0, &mut [0], MsgFlags::MSG_PEEK | MsgFlags::MSG_DONTWAIT)
                .is_err_and(|errno| matches!(errno, Errno::ENOTCONN | Errno::EINVAL))
        {
            return Err(Errno::ENOTCONN.into());
        }
        Ok(Self(fd))
    }

    pub fn descriptor(self) -> Descriptor {
        self.0
    }

    /// A telnet client marks a byte as urgent after an interrupt. Taken out of the stream, it would leave half a command.
    pub fn keep_urgent_bytes_in_line(self) {
        // Sockets that lack the option have no urgent bytes.
        let _ = socket::setsockopt(&self.0, sockopt::OobInline, &true);
    }

    pub fn receive(self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(socket::recv(self.0.0, buffer, MsgFlags::MSG_DONTWAIT)?)
    }

    pub fn send(self, bytes: &[u8]) -> io::Result<usize> {
        let flags = MsgFlags::MSG_DONTWAIT | MsgFlags::from_bits_retain(libc::MSG_NOSIGNAL);
        // macOS heeds MSG_DONTWAIT only when receiving, so there the flags change for the moment after all.
        if cfg!(target_vendor = "apple") {
            return self.0.without_blocking(|| Ok(socket::send(self.0.0, bytes, flags)?));
        }
        Ok(socket::send(self.0.0, bytes, flags)?)
    }
}

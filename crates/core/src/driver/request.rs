//! What passes between the edge, a read and its parts, as plain data.

use crate::complete::{Matches, Rules};
use crate::editor::Effect;
use crate::sys::signals::Mask;
use crate::sys::trap::Sleep;
use libc::{c_char, c_int, c_void};

/// A front end's name for some code of the program's. The core only hands it back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hook(pub [*mut c_void; 2]);

impl Hook {
    /// For a front end that knows what to run from the kind of callback alone.
    pub const UNNAMED: Self = Self([std::ptr::null_mut(); 2]);

    /// For a front end that tells its own hooks apart by number.
    pub const fn numbered(number: usize) -> Self {
        Self([std::ptr::without_provenance_mut(number), std::ptr::null_mut()])
    }
}

/// The line as a callback is to see it: a copy, with a NUL, that lasts until the session's next step.
#[derive(Clone, Copy)]
pub struct LentLine {
    pub text: *const c_char,
    pub cursor: usize,
}

/// Why a read returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Entered,
    /// In server mode, it would have had to wait.
    Blocked,
    Signalled,
    /// The callback for inactivity gave up.
    TimedOut,
    /// The callback for a descriptor gave up.
    WatcherGaveUp,
    /// A restricted user dropped the line with the key that would otherwise send SIGINT.
    Aborted,
    EndOfInput,
    Failed,
    Interrupted,
}

/// What a descriptor is watched for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readiness {
    Readable,
    Writable,
    Urgent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Job {
    Line,
    Query {
        default: u8,
    },
    /// One byte, read behind the back of any line in progress.
    Byte,
}

impl Job {
    /// What a key stands for: at a question, Enter gives the default.
    pub fn answer_for(self, key: u8) -> u8 {
        match (self, key) {
            (Self::Query { default }, b'\r' | b'\n') => default,
            _ => key,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// `errno` is to be set if a signal ended the line.
    Line {
        errno: Option<c_int>,
    },
    Byte(u8),
    Nothing {
        status: Status,
        errno: c_int,
    },
}

impl Outcome {
    pub const BLOCKED: Self = Self::Nothing { status: Status::Blocked, errno: libc::EAGAIN };
    pub const INTERRUPTED: Self = Self::Nothing { status: Status::Interrupted, errno: libc::EINTR };
    pub const ABORTED: Self = Self::Nothing { status: Status::Aborted, errno: libc::ECANCELED };
    pub const FAILED: Self = Self::Nothing { status: Status::Failed, errno: libc::EIO };
    pub const END_OF_FILE: Self = Self::Nothing { status: Status::EndOfInput, errno: 0 };

    pub fn status(self) -> Status {
        if let Self::Nothing { status, .. } = self { status } else { Status::Entered }
    }

    pub fn is_input(self) -> bool {
        !matches!(self, Self::Nothing { .. })
    }
}

/// What the edge must do next.
#[derive(Clone, Copy)]
pub enum Request {
    Done(Outcome),
    Wait(Sleep),
    /// Send this thread a signal, and let it arrive under `mask`.
    Forward {
        signal: c_int,
        mask: Mask,
    },
    Run(Callback),
}

/// What is to become of the matches of a completion.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Complete,
    List,
    /// They are listed in the order of adding, among the program's entries of help.
    Help,
}

/// Code of the program's that is to run.
#[derive(Clone, Copy)]
pub enum Callback {
    Descriptor {
        hook: Hook,
        fd: c_int,
        readiness: Readiness,
    },
    Timeout(Hook),
    Action {
        hook: Hook,
        count: usize,
        line: LentLine,
    },
    /// With no hook, complete file names.
    Complete {
        hook: Option<Hook>,
        purpose: Purpose,
        rules: Rules,
        line: LentLine,
    },
    Highlight {
        hook: Hook,
        line: LentLine,
    },
    Hint {
        hook: Hook,
        line: LentLine,
    },
    IsComplete {
        hook: Hook,
        line: LentLine,
    },
}

impl Callback {
    /// Whether the callback may read or write the terminal. Those that decorate or judge the line only look at it.
    pub fn may_use_terminal(&self) -> bool {
        matches!(self, Self::Descriptor { .. } | Self::Timeout(_) | Self::Action { .. } | Self::Complete { .. })
    }
}

/// What a callback wants next.
#[derive(Clone, Copy)]
pub enum Verdict {
    GoOn,
    /// Draw the line again, and go on.
    Redraw,
    /// Return the line.
    Accept,
    /// Do what a key with this effect would.
    Perform(Effect),
    /// Return no line, with this `errno`.
    GiveUp(c_int),
    /// The callback returned this number, which stands for nothing.
    Meaningless(u32),
}

/// What came of a request.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    /// Whether anything is ready, or the `errno` of the wait.
    Woken(Result<bool, c_int>),
    Forwarded(c_int),
    Descriptor(Verdict),
    Timeout(Verdict),
    Action(Verdict),
    /// The matches, or a message that says why there are none.
    Completed {
        purpose: Purpose,
        found: Result<&'a Matches, &'a [u8]>,
    },
    Highlighted,
    Hint(&'a [u8]),
    IsComplete(bool),
}

impl Answer<'_> {
    pub fn may_have_used_terminal(&self) -> bool {
        matches!(self, Self::Descriptor(..) | Self::Timeout(..) | Self::Action(..) | Self::Completed { .. })
    }
}

/// What a part has found that the session must do.
pub enum Next {
    GoOn,
    Ask(Request),
    Perform(Effect),
    WaitForInput,
    WaitForForeground,
    /// Draw the line again, because something may have been written over it.
    Refresh,
    /// Return the line, ending in this byte.
    Accept(u8),
    /// Return the line because of a signal, with this `errno`.
    AcceptWith(c_int),
    /// Return the gathered bytes as they are.
    ReturnGathered,
    /// End the line.
    End(Outcome),
    /// End the call, and leave the line in progress.
    Return(Outcome),
    /// End the call, and have the next one drop the line.
    Abandon(Outcome),
}

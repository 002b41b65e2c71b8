//! What passes between the edge, a read and its parts, as plain data.

use crate::abi::{
    ActionFn, FdEventFn, GlFdEvent, GlReturnStatus, HighlightFn, HintFn, IsCompleteFn, MatchFn, TimeoutFn,
};
use crate::complete::{Matches, Rules};
use crate::editor::Effect;
use crate::sys::signals::Mask;
use crate::sys::trap::Sleep;
use libc::{c_char, c_int, c_uint, c_void};

/// A C function, and the pointer that it wants back.
#[derive(Clone, Copy)]
pub struct Callback<F> {
    pub function: F,
    pub data: *mut c_void,
}

impl<F> Default for Callback<Option<F>> {
    fn default() -> Self {
        Self { function: None, data: std::ptr::null_mut() }
    }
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
        status: GlReturnStatus,
        errno: c_int,
    },
}

impl Outcome {
    pub const BLOCKED: Self = Self::Nothing { status: GlReturnStatus::GLR_BLOCKED, errno: libc::EAGAIN };
    pub const INTERRUPTED: Self = Self::Nothing { status: GlReturnStatus::GLR_INTERRUPTED, errno: libc::EINTR };
    pub const END_OF_FILE: Self = Self::Nothing { status: GlReturnStatus::GLR_EOF, errno: 0 };

    pub fn status(self) -> GlReturnStatus {
        if let Self::Nothing { status, .. } = self { status } else { GlReturnStatus::GLR_NEWLINE }
    }

    pub fn is_input(self) -> bool {
        !matches!(self, Self::Nothing { .. })
    }
}

/// What the edge must do next. Lines are C strings that last until the following `step`.
#[derive(Clone, Copy)]
pub enum Request {
    Done(Outcome),
    Wait(Sleep),
    /// Send this thread a signal, and let it arrive under `mask`.
    Forward {
        signal: c_int,
        mask: Mask,
    },
    Descriptor {
        callback: Callback<FdEventFn>,
        fd: c_int,
        event: GlFdEvent,
    },
    Timeout(Callback<TimeoutFn>),
    Action {
        callback: Callback<ActionFn>,
        count: usize,
        line: *const c_char,
        cursor: usize,
    },
    /// With no function, complete file names.
    Complete {
        callback: Callback<MatchFn>,
        list_only: bool,
        rules: Rules,
        line: *const c_char,
        cursor: usize,
    },
    Highlight {
        callback: Callback<HighlightFn>,
        line: *const c_char,
        cursor: usize,
    },
    Hint {
        callback: Callback<HintFn>,
        line: *const c_char,
        cursor: usize,
    },
    IsComplete {
        callback: Callback<IsCompleteFn>,
        line: *const c_char,
    },
}

impl Request {
    pub fn is_callback(&self) -> bool {
        !matches!(self, Self::Done(_) | Self::Wait(_) | Self::Forward { .. })
    }

    /// The other callbacks only look at the line.
    pub fn may_use_terminal(&self) -> bool {
        matches!(self, Self::Descriptor { .. } | Self::Timeout(_) | Self::Action { .. } | Self::Complete { .. })
    }
}

/// What came of a request. A `c_int` beside a callback's result is the `errno` that it left.
#[derive(Clone, Copy)]
pub enum Answer<'a> {
    Woken(Result<bool, c_int>),
    Forwarded(c_int),
    Descriptor(c_uint, c_int),
    Timeout(c_uint, c_int),
    Action(c_uint, c_int),
    Completed { list_only: bool, found: Result<&'a Matches, &'a [u8]> },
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

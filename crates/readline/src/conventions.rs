//! What readline's commands make of odd counts and of failure when a program calls them. The editor's actions are more regular.

use std::ffi::CStr;

/// What a command does when it finds nothing to act on.
pub enum Failure {
    IsNoError,
    IsReturned,
    /// It leaves the key function that called it.
    Aborts,
}

/// The command and the count to run for a call, or else the result of a call that does nothing.
pub fn translated(command: &CStr, count: i32) -> Result<(&CStr, i32), i32> {
    match (command.to_bytes(), count) {
        (b"backward-kill-line", ..0) => Ok((c"kill-line", 1)),
        (b"backward-delete-char", ..0) => Ok((c"delete-char", count.saturating_neg())),
        (b"delete-char", ..0) => Ok((c"backward-delete-char", count.saturating_neg())),
        (b"beginning-of-history" | b"end-of-history" | b"delete-horizontal-space", _) => Ok((command, 1)),
        (b"backward-delete-char" | b"delete-char" | b"forward-backward-delete-char", 0) => Ok((command, 1)),
        (b"unix-filename-rubout" | b"unix-word-rubout", ..=0) => Ok((command, 1)),
        (b"transpose-words", ..0) => Err(1),
        (b"tab-insert" | b"transpose-chars" | b"transpose-words" | b"undo", ..=0) => Err(0),
        _ => Ok((command, count)),
    }
}

pub fn after_failure(command: &CStr) -> Failure {
    match command.to_bytes() {
        b"yank" | b"yank-pop" => Failure::Aborts,
        b"backward-kill-line"
        | b"backward-kill-word"
        | b"beginning-of-history"
        | b"copy-backward-word"
        | b"copy-forward-word"
        | b"delete-horizontal-space"
        | b"end-of-history"
        | b"kill-line"
        | b"kill-whole-line"
        | b"kill-word"
        | b"next-history"
        | b"previous-history"
        | b"revert-line"
        | b"undo"
        | b"unix-filename-rubout"
        | b"unix-line-discard"
        | b"unix-word-rubout" => Failure::IsNoError,
        _ => Failure::IsReturned,
    }
}

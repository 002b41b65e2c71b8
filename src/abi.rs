//! The plain data of the C interface. Its comments become those of libtecla.h and the manual.
//!
//! C may pass any integer where an enum is expected, so enums arrive as the `Raw` types, which
//! cbindgen.toml renames, and are checked with `from_raw`.
#![allow(non_camel_case_types)]

use libc::{c_char, c_int, c_uint, c_ulong, c_void, size_t};
// What the C compiler has by default; build.rs finds that out.
#[cfg(short_time)]
use core::primitive::i32 as time_t;
#[cfg(not(short_time))]
use core::primitive::i64 as time_t;

/// The version of libtecla's interface that this library provides.
pub const TECLA_MAJOR_VER: c_int = 1;
pub const TECLA_MINOR_VER: c_int = 6;
pub const TECLA_MICRO_VER: c_int = 3;

/// The functions of the version nodes from tecla_rs_1 up to this number are available.
pub const TECLA_RS_VERSION: c_int = 4;

/// A line editor, with its history and its key bindings.
pub struct GetLine;

/// Holds the results of completing a word.
pub struct WordCompletion;

/// Whose key binding it is. The user's wins.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlKeyOrigin {
    /// The user asked for it.
    GL_USER_KEY,
    /// It is one of the program's defaults.
    GL_APP_KEY,
}

/// What to watch a descriptor for.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlFdEvent {
    /// Data to read, or its end.
    GLFD_READ,
    /// Room to write.
    GLFD_WRITE,
    /// Out-of-band data.
    GLFD_URGENT,
}

/// What a descriptor's callback wants next.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlFdStatus {
    /// Return NULL, with status GLR_FDABORT.
    GLFD_ABORT,
    /// Draw the line again, and go on.
    GLFD_REFRESH,
    /// Go on.
    GLFD_CONTINUE,
}

/// What the inactivity callback wants next.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlAfterTimeout {
    /// Return NULL, with status GLR_TIMEOUT.
    GLTO_ABORT,
    /// Draw the line again, and go on.
    GLTO_REFRESH,
    /// Go on; in server mode, return with status GLR_BLOCKED.
    GLTO_CONTINUE,
}

/// What a custom action wants next.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlAfterAction {
    /// Return NULL, with status GLR_ERROR.
    GLA_ABORT,
    /// Return the line.
    GLA_RETURN,
    /// Go on editing.
    GLA_CONTINUE,
}

/// How a prompt is read.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlPromptStyle {
    /// A percent sign is only text.
    GL_LITERAL_PROMPT,
    /// A percent sign starts a directive.
    GL_FORMAT_PROMPT,
}

/// What to do around a trapped signal.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlSignalFlags {
    /// Run the handler under the caller's signal mask.
    GLS_RESTORE_SIG = 1,
    /// Run it with the caller's terminal settings.
    GLS_RESTORE_TTY = 2,
    /// First move to a fresh row under the line.
    GLS_RESTORE_LINE = 4,
    /// Afterwards draw the line again.
    GLS_REDRAW_LINE = 8,
    /// Catch the signal even if the caller has blocked it.
    GLS_UNBLOCK_SIG = 16,
    /// Do not pass the signal on to the program.
    GLS_DONT_FORWARD = 32,
    /// RESTORE_SIG, RESTORE_TTY and REDRAW_LINE.
    GLS_RESTORE_ENV = 11,
    /// RESTORE_ENV and RESTORE_LINE.
    GLS_SUSPEND_INPUT = 15,
}

/// What to do once a trapped signal has been handled.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlAfterSignal {
    /// Return the line as it stands.
    GLS_RETURN,
    /// Return NULL, with status GLR_SIGNAL.
    GLS_ABORT,
    /// Go on editing.
    GLS_CONTINUE,
}

/// Whether gl_get_line() waits.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlIOMode {
    /// It returns when the line is complete.
    GL_NORMAL_MODE,
    /// It returns when it would have to wait.
    GL_SERVER_MODE,
}

/// Why the last read returned.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlReturnStatus {
    /// A line or character was entered.
    GLR_NEWLINE,
    /// In server mode, it would have had to wait.
    GLR_BLOCKED,
    /// A signal arrived; see gl_last_signal().
    GLR_SIGNAL,
    /// The inactivity callback gave up.
    GLR_TIMEOUT,
    /// A descriptor's callback gave up.
    GLR_FDABORT,
    /// The input has ended.
    GLR_EOF,
    /// Something failed; see errno and gl_error_message().
    GLR_ERROR,
    /// gl_interrupt() was called.
    GLR_INTERRUPTED,
    /// A restricted user dropped the line with ^C; see gl_restrict().
    GLR_ABORTED,
}

/// What to wait for before calling again in server mode.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlPendingIO {
    /// The terminal being readable.
    GLP_READ,
    /// The terminal being writable.
    GLP_WRITE,
}

/// Styles for gl_add_highlight(): any of the first four, with at most one colour.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlHighlightStyle {
    GLH_BOLD = 1,
    GLH_DIM = 2,
    GLH_UNDERLINE = 4,
    GLH_REVERSE = 8,
    GLH_RED = 256,
    GLH_GREEN = 512,
    GLH_YELLOW = 768,
    GLH_BLUE = 1024,
    GLH_MAGENTA = 1280,
    GLH_CYAN = 1536,
    GLH_WHITE = 1792,
}

/// Flags for gl_keep_history().
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlKeepFlags {
    /// A new file has bare lines, as readline writes them.
    GLK_PLAIN = 1,
    /// A line is written even if it equals the one before.
    GLK_ALL_REPEATS = 2,
    /// A line takes the place of all that equal it.
    GLK_NO_REPEATS = 4,
}

/// Flags for gl_attach_socket().
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GlSocketFlags {
    /// Speak the telnet protocol.
    GLT_TELNET = 1,
}

/// The size of a terminal, in characters.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct GlTerminalSize {
    /// Rows.
    pub nline: c_int,
    /// Columns.
    pub ncolumn: c_int,
}

/// One line of the history.
#[repr(C)]
pub struct GlHistoryLine {
    /// The text, with no final newline. Valid until the history next changes.
    pub line: *const c_char,
    /// The group that it joined.
    pub group: c_uint,
    /// When it was entered, or -1 if that is unknown.
    pub timestamp: time_t,
}

/// How the history is set up.
#[repr(C)]
pub struct GlHistoryState {
    /// 0 after gl_toggle_history() has turned it off.
    pub enabled: c_int,
    /// The current group.
    pub group: c_uint,
    /// The limit on lines, or -1.
    pub max_lines: c_int,
}

/// The ids in the history. All three are 0 when it is empty.
#[repr(C)]
pub struct GlHistoryRange {
    /// The oldest line's id.
    pub oldest: c_ulong,
    /// The newest line's id.
    pub newest: c_ulong,
    /// The number of lines, in all groups.
    pub nlines: c_int,
}

/// The history buffer, in bytes.
#[repr(C)]
pub struct GlHistorySize {
    /// All of it.
    pub size: size_t,
    /// The part that lines take.
    pub used: size_t,
}

/// The files that a pattern stands for.
#[repr(C)]
pub struct FileExpansion {
    /// Non-zero if the files exist.
    pub exists: c_int,
    /// The number of names; at least 1.
    pub nfile: c_int,
    /// The names.
    pub files: *mut *mut c_char,
}

/// One way to complete a word.
#[repr(C)]
pub struct CplMatch {
    /// The whole word.
    pub completion: *mut c_char,
    /// The part of it that is not typed yet.
    pub suffix: *mut c_char,
    /// Shown after it in lists.
    pub type_suffix: *const c_char,
}

/// Every way to complete a word.
#[repr(C)]
pub struct CplMatches {
    /// What all the suffixes start with; NULL if there is no match.
    pub suffix: *mut c_char,
    /// What follows the word, if there is just one match.
    pub cont_suffix: *const c_char,
    /// The matches, sorted by their bytes.
    pub matches: *mut CplMatch,
    /// The number of matches.
    pub nmatch: c_int,
}

/// The forerunner of CplFileConf, kept for old programs.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct CplFileArgs {
    /// Non-zero if backslashes escape the next character.
    pub escaped: c_int,
    /// As for cfc_file_start().
    pub file_start: c_int,
}

pub type RawKeyOrigin = c_uint;
pub type RawFdEvent = c_uint;
pub type RawPromptStyle = c_uint;
pub type RawAfterSignal = c_uint;
pub type RawIoMode = c_uint;

// cbindgen.toml declares these as function types, with the macros that programs use.
pub type MatchFn = Option<unsafe extern "C-unwind" fn(*mut WordCompletion, *mut c_void, *const c_char, c_int) -> c_int>;
pub type CheckFn = Option<unsafe extern "C-unwind" fn(*mut c_void, *const c_char) -> c_int>;
pub type FdEventFn = Option<unsafe extern "C-unwind" fn(*mut GetLine, *mut c_void, c_int, GlFdEvent) -> c_uint>;
pub type TimeoutFn = Option<unsafe extern "C-unwind" fn(*mut GetLine, *mut c_void) -> c_uint>;
pub type ActionFn =
    Option<unsafe extern "C-unwind" fn(*mut GetLine, *mut c_void, c_int, size_t, *const c_char) -> c_uint>;
pub type HighlightFn = Option<unsafe extern "C-unwind" fn(*mut GetLine, *mut c_void, *const c_char, size_t)>;
pub type HintFn =
    Option<unsafe extern "C-unwind" fn(*mut GetLine, *mut c_void, *const c_char, size_t) -> *const c_char>;
pub type IsCompleteFn = Option<unsafe extern "C-unwind" fn(*mut GetLine, *mut c_void, *const c_char) -> c_int>;

macro_rules! checked_from_raw {
    ($($name:ident: $($variant:ident),+;)+) => {$(
        impl $name {
            pub fn from_raw(raw: c_uint) -> Option<Self> {
                [$(Self::$variant),+].into_iter().find(|&variant| variant as c_uint == raw)
            }
        }
    )+};
}

checked_from_raw! {
    GlKeyOrigin: GL_USER_KEY, GL_APP_KEY;
    GlFdEvent: GLFD_READ, GLFD_WRITE, GLFD_URGENT;
    GlFdStatus: GLFD_ABORT, GLFD_REFRESH, GLFD_CONTINUE;
    GlAfterTimeout: GLTO_ABORT, GLTO_REFRESH, GLTO_CONTINUE;
    GlAfterAction: GLA_ABORT, GLA_RETURN, GLA_CONTINUE;
    GlPromptStyle: GL_LITERAL_PROMPT, GL_FORMAT_PROMPT;
    GlAfterSignal: GLS_RETURN, GLS_ABORT, GLS_CONTINUE;
    GlIOMode: GL_NORMAL_MODE, GL_SERVER_MODE;
}

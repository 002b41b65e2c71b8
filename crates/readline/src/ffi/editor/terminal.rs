//! The streams, and the terminal's description and settings.

use super::access::with_session;
use super::display::{self, _rl_echoing_p};
use super::types::{rl_vintfunc_t, rl_voidfunc_t};
use super::variables::{RL_STATE_TERMPREPPED, RL_STATE_TTYCSAVED, is_in_state, set_state};
use super::{callback, program, signals, size};
use crate::ffi::boundary::{Global, allocated, terminated, text};
use libc::{FILE, c_char, c_int};
use std::ptr::{null, null_mut};
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::screen;
use tecla_core::sys::descriptor::{Descriptor, FileId};
use tecla_core::sys::stdio::Stream;
use tecla_core::sys::terminfo::Search;

/// The stream that keys come from. With NULL, it becomes stdin. Its descriptor is read, and not its buffer.
#[unsafe(no_mangle)]
pub static mut rl_instream: *mut FILE = null_mut();

/// The stream that the line is drawn on. With NULL, it becomes stdout.
#[unsafe(no_mangle)]
pub static mut rl_outstream: *mut FILE = null_mut();

/// The type of the terminal. With NULL, it becomes the value of TERM.
#[unsafe(no_mangle)]
pub static mut rl_terminal_name: *const c_char = null();

/// The function that gets the terminal ready for a read, or NULL.
#[unsafe(no_mangle)]
pub static mut rl_prep_term_function: rl_vintfunc_t = Some(rl_prep_terminal);

/// The function that puts the terminal back after a read, or NULL.
#[unsafe(no_mangle)]
pub static mut rl_deprep_term_function: rl_voidfunc_t = Some(rl_deprep_terminal);

/// The input and the output, and what each is open on.
#[derive(Clone, Copy, PartialEq)]
struct Attachment {
    streams: [*mut FILE; 2],
    files: [Option<FileId>; 2],
}

static ATTACHED: Global<Option<Attachment>> = Global::new(None);
/// The strings that `rl_get_termcap` has returned. They stay, as the program may keep them.
static CAPABILITIES: Global<Vec<Vec<u8>>> = Global::new(Vec::new());

/// The termcap names of the capabilities that a line editor uses, each with its name in terminfo.
#[rustfmt::skip]
const TERMCAP: [(&str, &str); 28] = [
    ("@7", "kend"), ("DC", "dch"), ("IC", "ich"), ("ce", "el"), ("cl", "clear"), ("cr", "cr"), ("dc", "dch1"), ("ei", "rmir"),
    ("ho", "home"), ("ic", "ich1"), ("im", "smir"), ("kD", "kdch1"), ("kI", "kich1"), ("kN", "knp"), ("kP", "kpp"),
    ("kd", "kcud1"), ("ke", "rmkx"), ("kh", "khome"), ("kl", "kcub1"), ("kr", "kcuf1"), ("ks", "smkx"), ("ku", "kcuu1"),
    ("le", "cub1"), ("nd", "cuf1"), ("se", "rmso"), ("so", "smso"), ("up", "cuu1"), ("vb", "flash"),
];

/// The input and the output. A variable that is NULL gets the standard stream.
pub(super) fn streams() -> Option<(Stream, Stream)> {
    let (standard_input, standard_output) = Stream::standard()?;
    // SAFETY: each variable is NULL or an open stream.
    let (input, output) = unsafe { (Stream::new(get!(rl_instream)), Stream::new(get!(rl_outstream))) };
    let (input, output) = (input.unwrap_or(standard_input), output.unwrap_or(standard_output));
    set!(rl_instream, input.as_raw());
    set!(rl_outstream, output.as_raw());
    Some((input, output))
}

pub(super) fn input() -> Descriptor {
    streams().map_or(Descriptor(-1), |(input, _)| input.descriptor())
}

fn type_name<'a>() -> &'a [u8] {
    if get!(rl_terminal_name).is_null() {
        let name = std::env::var_os("TERM").unwrap_or("dumb".into());
        set!(rl_terminal_name, allocated(name.as_encoded_bytes()).cast_const());
    }
    // SAFETY: the variable is NULL or a string that lasts.
    unsafe { text(get!(rl_terminal_name)) }.unwrap_or_default()
}

/// Moves the editor to the program's streams, unless it has them and they are open on what they were.
pub(in crate::ffi) fn attach(session: &mut Session) {
    let Some((input, output)) = streams() else { return };
    let now = Attachment {
        streams: [input.as_raw(), output.as_raw()],
        files: [input.descriptor().file(), output.descriptor().file()],
    };
    if ATTACHED.with(|attached| attached.replace(now)) == Some(now) {
        return;
    }
    let was_held = session.console.tenure.is_held();
    display::forget_drawing(session);
    // A terminal whose settings cannot be read is left to be read as a file, and that then says what is wrong.
    let _ = session.change_terminal(input, output, Some(type_name()));
    if was_held {
        screen::take_terminal(session);
    }
    size::measure_once(session);
}

/// The program may close a stream as soon as it has named another, so the editor must not keep the old one.
pub(super) fn follow_streams(session: &mut Session) {
    let streams = [get!(rl_instream), get!(rl_outstream)];
    if ATTACHED.with(|attached| attached.is_some_and(|attached| attached.streams != streams)) {
        attach(session);
    }
}

/// Has the terminal made ready, by us or by the program.
pub(super) fn prepare() {
    if let Some(function) = get!(rl_prep_term_function) {
        // SAFETY: the program vouches for the functions that it gives us.
        unsafe { function(1) }
    }
}

/// Has the terminal put back, by us or by the program.
pub(super) fn restore() {
    program::run_plain(get!(rl_deprep_term_function));
}

/// Makes the terminal pass each key on at once, without echoing it. All eight bits of a byte are always read.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_prep_terminal(_meta_flag: c_int) {
    if is_in_state(RL_STATE_TERMPREPPED) {
        return;
    }
    signals::wait_for_foreground(input());
    with_session(|session| {
        attach(session);
        set_state(RL_STATE_TERMPREPPED | RL_STATE_TTYCSAVED, screen::take_terminal(session));
        set!(_rl_echoing_p, session.console.terminal().is_none_or(|terminal| terminal.echoes()).into());
    });
}

/// Gives the terminal back the settings that it had before rl_prep_terminal().
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_deprep_terminal() {
    callback::take_wake_up();
    with_session(screen::release_terminal);
    set_state(RL_STATE_TERMPREPPED, false);
}

/// Reads the description of the terminal called `name`, or with NULL of the one that TERM names.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_reset_terminal(name: *const c_char) -> c_int {
    // SAFETY: the caller vouches for the string. The old name stays, as it may be the program's.
    set!(rl_terminal_name, unsafe { text(name) }.map_or(null(), |name| allocated(name).cast_const()));
    with_session(|session| {
        ATTACHED.with(Option::take);
        attach(session);
        size::measure(session);
    });
    0
}

/// Returns the terminal's string for a termcap capability that line editing uses, such as "ce", or else NULL.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_get_termcap(name: *const c_char) -> *mut c_char {
    // SAFETY: the caller vouches for the string.
    let name = unsafe { text(name) };
    let found = with_session(|_| {
        let (_, capability) = TERMCAP.iter().find(|(termcap, _)| Some(termcap.as_bytes()) == name)?;
        let string = terminated(&Search::new(type_name()).load()?.string(capability)?);
        CAPABILITIES.with(|kept| {
            if !kept.contains(&string) {
                kept.push(string.clone());
            }
            kept.iter_mut().find(|known| **known == string).map(|known| known.as_mut_ptr().cast())
        })
    });
    found.flatten().unwrap_or(null_mut())
}

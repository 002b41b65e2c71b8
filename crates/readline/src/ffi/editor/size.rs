//! The size of the screen, as the program and the environment are told it.

use super::access::with_session;
use super::display;
use super::terminal::attach;
use crate::ffi::boundary::Global;
use libc::c_int;
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::line;

/// If it is not 0, LINES and COLUMNS in the environment outrank the terminal in what rl_get_screen_size() says.
#[unsafe(no_mangle)]
pub static mut rl_prefer_env_winsize: c_int = 0;

/// If it is not 0, LINES and COLUMNS in the environment are set whenever the terminal is measured.
#[unsafe(no_mangle)]
pub static mut rl_change_environment: c_int = 1;

/// The rows and the columns that `rl_get_screen_size` gives.
static SIZE: Global<[c_int; 2]> = Global::new([0; 2]);

fn number_in_environment(name: &str) -> Option<c_int> {
    std::env::var(name).ok()?.parse().ok().filter(|&number| number > 0)
}

pub(super) fn measure_once(session: &mut Session) {
    if SIZE.with(|size| *size == [0; 2]) {
        measure(session);
    }
}

pub(super) fn measure(session: &mut Session) {
    let measured = session.console.measure(None, None);
    let mut size = [measured.rows as c_int, measured.columns as c_int];
    for (extent, name) in size.iter_mut().zip(["LINES", "COLUMNS"]) {
        if get!(rl_prefer_env_winsize) != 0 {
            *extent = number_in_environment(name).unwrap_or(*extent);
        }
        if get!(rl_change_environment) != 0 && number_in_environment(name) != Some(*extent) {
            // SAFETY: a program with threads that read the environment must clear `rl_change_environment`, as with
            // GNU's library.
            unsafe { std::env::set_var(name, extent.to_string()) };
        }
    }
    SIZE.with(|told| *told = size);
}

/// Measures the terminal again.
#[unsafe(no_mangle)]
pub extern "C" fn rl_reset_screen_size() {
    with_session(|session| {
        attach(session);
        measure(session);
    });
}

/// Measures the terminal again, and draws the line to suit.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_resize_terminal() {
    rl_reset_screen_size();
    if with_session(|session| line::is_open(session) && session.console.screen().is_showing()) == Some(true) {
        display::update();
    }
}

/// Sets what rl_get_screen_size() says, and the size to draw for if the terminal has none. A number below 1 changes nothing.
#[unsafe(no_mangle)]
pub extern "C" fn rl_set_screen_size(rows: c_int, columns: c_int) {
    let given = |extent: c_int| usize::try_from(extent).ok().filter(|&extent| extent > 0);
    with_session(|session| {
        attach(session);
        session.console.measure(given(columns), given(rows));
        SIZE.with(|[old_rows, old_columns]| {
            *old_rows = if rows > 0 { rows } else { *old_rows };
            *old_columns = if columns > 0 { columns } else { *old_columns };
        });
    });
}

/// Stores the terminal's size where `rows` and `columns` point, unless they are NULL.
///
/// # Safety
/// Each pointer is NULL or points to an int.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_get_screen_size(rows: *mut c_int, columns: *mut c_int) {
    let size = with_session(|session| {
        attach(session);
        SIZE.with(|size| *size)
    });
    for (place, extent) in [rows, columns].into_iter().zip(size.unwrap_or_default()) {
        // SAFETY: the caller vouches that the pointer is NULL or points to an int.
        if let Some(place) = unsafe { place.as_mut() } {
            *place = extent;
        }
    }
}

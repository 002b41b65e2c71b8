//! The editor, through its C interface.

mod header;

use crate::terminal::Terminal;
use crate::words::Words;
use header::*;
use libc::{c_char, c_int, c_void};
use nix::errno::Errno;
use nix::sys::signal::Signal;
use std::ffi::{CStr, CString};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::{null, null_mut};
use zeroize::Zeroizing;

const LINE_BYTES: usize = 1 << 20;
const HISTORY_BYTES: usize = 4 << 20;

pub enum Edited {
    NotYet,
    /// Without its newline.
    Line(Zeroizing<Vec<u8>>),
    EndOfFile,
}

/// Both pointers are valid until it is dropped.
pub struct Editor {
    gl: *mut GetLine,
    words: *mut Words,
}

fn c_string(bytes: &[u8]) -> CString {
    CString::new(Vec::from_iter(bytes.iter().copied().filter(|&byte| byte != 0))).unwrap_or_default()
}

/// The library would expand wildcards and variables in it.
fn literal(file: &Path) -> CString {
    let escaped = |&byte: &u8| b"\\$*?[".contains(&byte).then_some(b'\\').into_iter().chain([byte]);
    c_string(&Vec::from_iter(file.as_os_str().as_bytes().iter().flat_map(escaped)))
}

/// # Safety
/// `text` must be NULL or a C string.
unsafe fn copied(text: *const c_char) -> Option<Zeroizing<Vec<u8>>> {
    // SAFETY: as the caller promises.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes().to_vec().into())
}

unsafe extern "C" fn complete(cpl: *mut WordCompletion, data: *mut c_void, line: *const c_char, end: c_int) -> c_int {
    // SAFETY: the library passes our words, which nothing borrows during a read, and a line of at least `end` bytes.
    unsafe {
        let (start, endings) = (*data.cast::<Words>()).endings(std::slice::from_raw_parts(line.cast(), end as usize));
        let add = |ending| {
            cpl_add_completion(cpl, line, start as c_int, end, c_string(ending).as_ptr(), c"".as_ptr(), c" ".as_ptr())
        };
        let has_words = endings.map(add).filter(|&failure| failure == 0).count() > 0;
        (cpl_file_completions(cpl, null_mut(), line, end) != 0 && !has_words).into()
    }
}

impl Editor {
    /// `name` chooses the history and the settings.
    pub fn new(terminal: &Terminal, name: &[u8], words: Words) -> Result<Self, String> {
        // SAFETY: each pointer is checked before use. The stream has its own descriptor, and is never closed.
        unsafe {
            // The newline counts too.
            let gl = new_GetLine(LINE_BYTES + 1, HISTORY_BYTES);
            let stream =
                libc::fdopen(libc::fcntl(terminal.as_fd().as_raw_fd(), libc::F_DUPFD_CLOEXEC, 3), c"r+".as_ptr());
            if gl.is_null() || stream.is_null() {
                return Err(format!("cannot start the editor: {}", Errno::last().desc()));
            }
            let editor = Self { gl, words: Box::into_raw(Box::new(words)) };
            editor.checked(gl_change_terminal(gl, stream, stream, null()))?;
            editor.checked(gl_name_program(gl, c_string(name).as_ptr()))?;
            editor.checked(gl_customize_completion(gl, editor.words.cast(), complete))?;
            // We cannot see a prompt that comes through a pipe, so we cannot draw it again.
            let settings = if terminal.is_shared() { c"set keep-output on" } else { c"" };
            editor.checked(gl_configure_getline(gl, settings.as_ptr(), null(), c"~/.teclarc".as_ptr()))?;
            Ok(editor)
        }
    }

    fn checked(&self, result: c_int) -> Result<(), String> {
        // SAFETY: the object is valid, and gives a C string.
        let message = || unsafe { copied(gl_error_message(self.gl, null_mut(), 0)) }.unwrap_or_default();
        if result == 0 { Ok(()) } else { Err(String::from_utf8_lossy(&message()).into()) }
    }

    pub fn words(&mut self) -> &mut Words {
        // SAFETY: the callback runs only within `edit`, which needs this same borrow.
        unsafe { &mut *self.words }
    }

    pub fn load_history(&mut self, file: &Path) -> Result<(), String> {
        // SAFETY: the object and the strings are valid.
        self.checked(unsafe { gl_load_history(self.gl, literal(file).as_ptr(), c"#".as_ptr()) })
    }

    pub fn save_history(&mut self, file: &Path) -> Result<(), String> {
        // SAFETY: the object and the strings are valid.
        self.checked(unsafe { gl_save_history(self.gl, literal(file).as_ptr(), c"#".as_ptr(), -1) })
    }

    /// False on a dumb terminal, or if the user has turned editing off.
    pub fn can_edit(&mut self, terminal: &Terminal) -> bool {
        terminal.prepare_for_editor();
        self.start();
        let is_edited = terminal.is_edited();
        self.stop();
        is_edited
    }

    /// Gives it the terminal.
    pub fn start(&mut self) {
        // SAFETY: the object is valid.
        unsafe { gl_io_mode(self.gl, GL_SERVER_MODE) };
    }

    /// Takes the terminal back, once all the editor's output has gone.
    pub fn stop(&mut self) {
        // SAFETY: the object is valid.
        unsafe { gl_io_mode(self.gl, GL_NORMAL_MODE) };
        self.print_above(b"");
    }

    /// Whether it has output to send or pasted text to take, and so needs no key.
    pub fn has_work(&self) -> bool {
        // SAFETY: the object is valid.
        unsafe { gl_pending_io(self.gl) == GLP_WRITE }
    }

    pub fn edit(&mut self, prompt: &[u8], echoes: bool) -> Edited {
        let prompt = c_string(prompt);
        // SAFETY: the object and the prompt are valid, and the result is NULL or a C string.
        unsafe {
            gl_echo_mode(self.gl, echoes.into());
            gl_replace_prompt(self.gl, prompt.as_ptr());
            match copied(gl_get_line(self.gl, prompt.as_ptr(), null(), -1)) {
                Some(mut line) => {
                    line.pop_if(|&mut last| last == b'\n');
                    Edited::Line(line)
                }
                None if matches!(gl_return_status(self.gl), GLR_BLOCKED | GLR_SIGNAL) => Edited::NotYet,
                None => Edited::EndOfFile,
            }
        }
    }

    /// Gives what had been typed.
    pub fn abandon_line(&mut self) -> Zeroizing<Vec<u8>> {
        // SAFETY: the object is valid, and gives NULL or a C string.
        unsafe {
            let typed = copied(gl_current_line(self.gl, null_mut()));
            gl_abandon_line(self.gl);
            typed.unwrap_or_default()
        }
    }

    /// Drops the line, and shows the key that sent `signal`.
    pub fn cancel(&mut self, signal: Signal) {
        // SAFETY: the object is valid.
        unsafe { gl_echo_signal_char(self.gl, signal as c_int) };
        self.abandon_line();
    }

    /// False if the terminal is too far behind, and it must be tried again.
    pub fn print_above(&mut self, rows: &[u8]) -> bool {
        // SAFETY: the object and the string are valid.
        unsafe { gl_print_above(self.gl, c_string(rows).as_ptr()) == 0 || Errno::last() != Errno::EAGAIN }
    }

    pub fn notice_resize(&mut self) {
        // SAFETY: the object is valid.
        unsafe { gl_handle_signal(libc::SIGWINCH, self.gl, 1) };
    }

    /// Leaves the terminal until the next `edit`, which shows the line again.
    pub fn step_aside(&mut self) {
        // SAFETY: the object is valid.
        unsafe { gl_normal_io(self.gl) };
    }

    /// Stops this process as ^Z would, although we handle that signal.
    pub fn stop_process() {
        // SAFETY: it is given no objects.
        unsafe { gl_handle_signal(libc::SIGTSTP, null_mut(), 0) };
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // SAFETY: both are ours, and are not used again.
        unsafe {
            del_GetLine(self.gl);
            drop(Box::from_raw(self.words));
        }
    }
}

//! The editor, through its C interface.

mod header;

use crate::terminal::Terminal;
use crate::words::Words;
use header::*;
use libc::{c_char, c_int, c_uint, c_void};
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
    /// A key has sent us a signal.
    Signalled,
    /// Without its newline.
    Line(Zeroizing<Vec<u8>>),
    EndOfFile,
}

pub struct Completion {
    pub words: Words,
    pub files_too: bool,
    pub after_word: Vec<u8>,
}

/// What the callbacks share with us.
struct Shared {
    gl: *mut GetLine,
    completion: Completion,
    /// The line was entered with the key that keeps it out of the history.
    wishes_to_forget: bool,
    /// The most bytes that the line has been drawn with, since we last asked.
    longest_drawn: usize,
}

/// Both pointers are valid until it is dropped.
pub struct Editor {
    gl: *mut GetLine,
    shared: *mut Shared,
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
    // SAFETY: the library passes our data, which nothing borrows during a read, and a line of at least `end` bytes.
    unsafe {
        let Shared { gl, completion: Completion { words, files_too, after_word }, .. } = &*data.cast::<Shared>();
        let mut text = CStr::from_ptr(line).to_bytes().to_vec();
        let typed = words.word_start(&text[..end as usize])..end as usize;
        let found = words.starting_with(&text[typed.clone()]);
        let files_failed = *files_too && cpl_file_completions(cpl, null_mut(), line, end) != 0;
        // A match can only add to the word, so its capitals are put right here.
        let spelling = found.first().map(|first| &first[..typed.len()]).filter(|start| **start != text[typed.clone()]);
        if let Some(spelling) = spelling.filter(|start| found.iter().all(|word| word.starts_with(start))) {
            text[typed.clone()].copy_from_slice(spelling);
            gl_replace_line(*gl, c_string(&text).as_ptr(), end);
        }
        let (line, after) = (c_string(&text), c_string(after_word));
        for ending in found.iter().map(|word| c_string(&word[typed.len()..])) {
            cpl_add_completion(cpl, line.as_ptr(), typed.start as c_int, end, ending.as_ptr(), null(), after.as_ptr());
        }
        (files_failed && found.is_empty()).into()
    }
}

unsafe extern "C" fn enter_and_forget(
    _: *mut GetLine,
    data: *mut c_void,
    _: c_int,
    _: usize,
    _: *const c_char,
) -> c_uint {
    // SAFETY: the library passes our data, which nothing borrows during a read.
    unsafe { (*data.cast::<Shared>()).wishes_to_forget = true };
    GLA_RETURN
}

unsafe extern "C" fn note_drawing(_: *mut GetLine, data: *mut c_void, line: *const c_char, _: usize) {
    // SAFETY: the library passes our data, which nothing borrows during a read, and a C string.
    let (shared, line) = unsafe { (&mut *data.cast::<Shared>(), CStr::from_ptr(line)) };
    shared.longest_drawn = shared.longest_drawn.max(line.count_bytes());
}

impl Editor {
    /// `name` chooses the history and the settings.
    pub fn new(terminal: &Terminal, name: &[u8], completion: Completion, settings: &str) -> Result<Self, String> {
        // SAFETY: each pointer is checked before use. The stream has its own descriptor, and is never closed.
        unsafe {
            // The newline counts too.
            let gl = new_GetLine(LINE_BYTES + 1, HISTORY_BYTES);
            let stream =
                libc::fdopen(libc::fcntl(terminal.as_fd().as_raw_fd(), libc::F_DUPFD_CLOEXEC, 3), c"r+".as_ptr());
            if gl.is_null() || stream.is_null() {
                return Err(format!("cannot start the editor: {}", Errno::last().desc()));
            }
            let editor = Self {
                gl,
                shared: Box::into_raw(Box::new(Shared { gl, completion, wishes_to_forget: false, longest_drawn: 0 })),
            };
            editor.checked(gl_change_terminal(gl, stream, stream, null()))?;
            editor.checked(gl_name_program(gl, c_string(name).as_ptr()))?;
            editor.checked(gl_customize_completion(gl, editor.shared.cast(), complete))?;
            let forget = c"rlwrap-accept-line-and-forget".as_ptr();
            editor.checked(gl_register_action(gl, editor.shared.cast(), enter_and_forget, forget, null()))?;
            editor.checked(gl_highlight_callback(gl, editor.shared.cast(), note_drawing))?;
            editor.checked(gl_automatic_history(gl, 0))?;
            let settings = c_string(settings.as_bytes());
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
        unsafe { &mut (*self.shared).completion.words }
    }

    pub fn take_longest_drawn(&mut self) -> usize {
        // SAFETY: as for `words`.
        unsafe { std::mem::take(&mut (*self.shared).longest_drawn) }
    }

    pub fn take_wish_to_forget(&mut self) -> bool {
        // SAFETY: as for `words`.
        unsafe { std::mem::take(&mut (*self.shared).wishes_to_forget) }
    }

    pub fn load_history(&mut self, file: &Path) -> Result<(), String> {
        // SAFETY: the object and the strings are valid.
        self.checked(unsafe { gl_load_history(self.gl, literal(file).as_ptr(), c"#".as_ptr()) })
    }

    /// `repeats` is as for `-D`. With `is_plain` a new file has bare lines.
    pub fn keep_history(
        &mut self,
        file: &Path,
        size: Option<u32>,
        is_plain: bool,
        repeats: Option<u8>,
    ) -> Result<(), String> {
        let flags = [GLK_ALL_REPEATS, 0, GLK_NO_REPEATS][usize::from(repeats.unwrap_or(1))]
            | if is_plain { GLK_PLAIN } else { 0 };
        let size = size.and_then(|size| size.try_into().ok()).unwrap_or(-1);
        // SAFETY: the object and the string are valid.
        self.checked(unsafe { gl_keep_history(self.gl, literal(file).as_ptr(), size, flags) })
    }

    pub fn limit_history(&mut self, size: u32) {
        // SAFETY: the object is valid.
        unsafe { gl_limit_history(self.gl, size.try_into().unwrap_or(-1)) };
    }

    pub fn append_history(&mut self, line: &[u8]) {
        // SAFETY: the object and the string are valid.
        unsafe { gl_append_history(self.gl, c_string(line).as_ptr()) };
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
        // SAFETY: the object and the string are valid. It prints nothing, and returns once the rest has gone.
        unsafe { gl_print_above(self.gl, c"".as_ptr()) };
    }

    /// Whether it has output to send or pasted text to take, and so needs no key.
    pub fn has_work(&self) -> bool {
        // SAFETY: the object is valid.
        unsafe { gl_pending_io(self.gl) == GLP_WRITE }
    }

    /// A new line starts as `start`.
    pub fn edit(&mut self, prompt: &[u8], start: &[u8], echoes: bool) -> Edited {
        let (prompt, start) = (c_string(prompt), c_string(start));
        // SAFETY: the object and the prompt are valid, and the result is NULL or a C string.
        unsafe {
            gl_echo_mode(self.gl, echoes.into());
            gl_replace_prompt(self.gl, prompt.as_ptr());
            match copied(gl_get_line(self.gl, prompt.as_ptr(), start.as_ptr(), -1)) {
                Some(mut line) => {
                    line.pop_if(|&mut last| last == b'\n');
                    Edited::Line(line)
                }
                None if gl_return_status(self.gl) == GLR_BLOCKED => Edited::NotYet,
                None if gl_return_status(self.gl) == GLR_SIGNAL => Edited::Signalled,
                None => Edited::EndOfFile,
            }
        }
    }

    /// The row that is being typed.
    pub fn typed(&mut self) -> Zeroizing<Vec<u8>> {
        // SAFETY: the object is valid, and gives NULL or a C string.
        unsafe { copied(gl_current_line(self.gl, null_mut())) }.unwrap_or_default()
    }

    pub fn abandon_line(&mut self) {
        // SAFETY: the object is valid.
        unsafe { gl_abandon_line(self.gl) };
    }

    /// Up to `most` bytes of the rows that are waiting. If it `takes` them, the editor drops them all.
    pub fn waiting(&mut self, most: usize, takes: bool) -> Zeroizing<Vec<u8>> {
        // SAFETY: the object is valid, and the buffer has the size that is given.
        unsafe {
            let mut text = Zeroizing::new(vec![0u8; gl_waiting_text(self.gl, null_mut(), 0, 0).min(most) + 1]);
            gl_waiting_text(self.gl, text.as_mut_ptr().cast(), text.len(), takes.into());
            text.pop();
            text
        }
    }

    /// Drops the line, and shows the key that sent `signal`.
    pub fn cancel(&mut self, signal: Signal) {
        // SAFETY: the object is valid.
        unsafe { gl_echo_signal_char(self.gl, signal as c_int) };
        self.abandon_line();
    }

    /// Rubs out the line, and leaves its prompt to us.
    pub fn hide(&mut self, terminal: &Terminal) {
        // SAFETY: the object is valid.
        while unsafe { gl_hide_line(self.gl) } != 0 && Errno::last() == Errno::EAGAIN {
            terminal.wait_for_room();
        }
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
            drop(Box::from_raw(self.shared));
        }
    }
}

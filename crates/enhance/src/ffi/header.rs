//! The part of libtecla.h that enhance uses.

use libc::{FILE, c_char, c_int, c_uint, c_void, size_t};

pub type GetLine = c_void;
pub type WordCompletion = c_void;
pub type MatchFn = unsafe extern "C" fn(*mut WordCompletion, *mut c_void, *const c_char, c_int) -> c_int;
pub type ActionFn = unsafe extern "C" fn(*mut GetLine, *mut c_void, c_int, size_t, *const c_char) -> c_uint;
pub type HighlightFn = unsafe extern "C" fn(*mut GetLine, *mut c_void, *const c_char, size_t);

pub const GLA_RETURN: c_uint = 1;
pub const GLK_PLAIN: c_uint = 1;
pub const GLK_ALL_REPEATS: c_uint = 2;
pub const GLK_NO_REPEATS: c_uint = 4;
pub const GL_NORMAL_MODE: c_uint = 0;
pub const GL_SERVER_MODE: c_uint = 1;
pub const GLR_BLOCKED: c_uint = 1;
pub const GLR_SIGNAL: c_uint = 2;
pub const GLP_WRITE: c_uint = 1;

unsafe extern "C" {
    pub fn new_GetLine(linelen: size_t, histlen: size_t) -> *mut GetLine;
    pub fn del_GetLine(gl: *mut GetLine) -> *mut GetLine;
    pub fn gl_abandon_line(gl: *mut GetLine);
    pub fn gl_change_terminal(gl: *mut GetLine, input: *mut FILE, output: *mut FILE, term: *const c_char) -> c_int;
    pub fn gl_configure_getline(
        gl: *mut GetLine,
        app: *const c_char,
        app_file: *const c_char,
        user_file: *const c_char,
    ) -> c_int;
    pub fn gl_current_line(gl: *mut GetLine, cursor: *mut size_t) -> *const c_char;
    pub fn gl_customize_completion(gl: *mut GetLine, data: *mut c_void, match_fn: MatchFn) -> c_int;
    pub fn gl_echo_mode(gl: *mut GetLine, enable: c_int) -> c_int;
    pub fn gl_echo_signal_char(gl: *mut GetLine, signo: c_int) -> c_int;
    pub fn gl_error_message(gl: *mut GetLine, buffer: *mut c_char, size: size_t) -> *const c_char;
    pub fn gl_get_line(gl: *mut GetLine, prompt: *const c_char, start: *const c_char, position: c_int)
    -> *const c_char;
    pub fn gl_handle_signal(signo: c_int, gl: *mut GetLine, count: c_int);
    pub fn gl_io_mode(gl: *mut GetLine, mode: c_uint) -> c_int;
    pub fn gl_load_history(gl: *mut GetLine, file: *const c_char, comment: *const c_char) -> c_int;
    pub fn gl_name_program(gl: *mut GetLine, name: *const c_char) -> c_int;
    pub fn gl_normal_io(gl: *mut GetLine) -> c_int;
    pub fn gl_pending_io(gl: *mut GetLine) -> c_uint;
    pub fn gl_print_above(gl: *mut GetLine, text: *const c_char) -> c_int;
    pub fn gl_replace_prompt(gl: *mut GetLine, prompt: *const c_char);
    pub fn gl_return_status(gl: *mut GetLine) -> c_uint;
    pub fn gl_append_history(gl: *mut GetLine, line: *const c_char) -> c_int;
    pub fn gl_automatic_history(gl: *mut GetLine, enable: c_int) -> c_int;
    pub fn gl_hide_line(gl: *mut GetLine) -> c_int;
    pub fn gl_highlight_callback(gl: *mut GetLine, data: *mut c_void, highlight: HighlightFn) -> c_int;
    pub fn gl_keep_history(gl: *mut GetLine, file: *const c_char, max_entries: c_int, flags: c_uint) -> c_int;
    pub fn gl_limit_history(gl: *mut GetLine, max_lines: c_int);
    pub fn gl_register_action(
        gl: *mut GetLine,
        data: *mut c_void,
        action: ActionFn,
        name: *const c_char,
        keys: *const c_char,
    ) -> c_int;
    pub fn gl_replace_line(gl: *mut GetLine, text: *const c_char, cursor: c_int) -> c_int;
    pub fn gl_waiting_text(gl: *mut GetLine, buffer: *mut c_char, size: size_t, take: c_int) -> size_t;
    pub fn cpl_add_completion(
        cpl: *mut WordCompletion,
        line: *const c_char,
        start: c_int,
        end: c_int,
        suffix: *const c_char,
        type_suffix: *const c_char,
        continuation: *const c_char,
    ) -> c_int;
    pub fn cpl_file_completions(cpl: *mut WordCompletion, data: *mut c_void, line: *const c_char, end: c_int) -> c_int;
}

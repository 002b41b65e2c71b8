//! The inputrc, and its variables.

use super::access::with_session;
use super::display;
use super::variables::is_vi_mode;
use crate::ffi::boundary::{Global, terminated, text};
use crate::ffi::completion::{self, rl_completion_query_items};
use crate::ffi::history::list::{history_is_stifled, stifle_history, the_list, unstifle_history};
use crate::ffi::keymaps::{catalogue, mirror};
use libc::{c_char, c_int};
use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};
use tecla_core::config::inputrc::{self, Line};
use tecla_core::config::{
    Config, Configurable, Directive, INAPPLICABLE, InputrcState, Mode, SETTINGS, Setting, Settings,
};
use tecla_core::driver::Session;
use tecla_core::editor::Editor;
use tecla_core::error::Result;
use tecla_core::keys::Origin;
use tecla_core::text::Encoding;

/// The name that `$if` tests for in an inputrc.
#[unsafe(no_mangle)]
pub static mut rl_readline_name: *const c_char = c"other".as_ptr();

/// It is 1 if mark-modified-lines is on.
#[unsafe(no_mangle)]
pub static mut _rl_mark_modified_lines: c_int = 0;

/// The inputrc's keymap and conditions, which last from one line that the program gives to the next.
static READING: Global<Option<InputrcState>> = Global::new(None);
/// The file that the program last named, which is then the one to read again.
static NAMED_FILE: Global<Option<Vec<u8>>> = Global::new(None);
/// What is wrong with the user's files. It is shown before the next prompt.
static PROBLEMS: Global<Vec<String>> = Global::new(Vec::new());
/// What `rl_variable_value` last returned, with a NUL.
static VALUE: Global<Vec<u8>> = Global::new(Vec::new());
static ECHOES_CONTROL_CHARACTERS: AtomicBool = AtomicBool::new(true);
static BLINK_MICROSECONDS: AtomicI32 = AtomicI32::new(500_000);

/// The editor, and the variables and keymaps that only this interface has.
struct Target<'a> {
    editor: &'a mut Editor,
    /// The lines come from the program, and not from a file.
    is_program: bool,
}

fn number(word: &[u8]) -> Option<c_int> {
    str::from_utf8(word).ok()?.parse().ok()
}

impl Configurable for Target<'_> {
    fn apply(&mut self, directive: Directive, origin: Origin) -> Result<()> {
        match &directive {
            Directive::BindInProgramsKeymap { keymap, keys, target } => {
                return mirror::bind_in_named(keymap, keys, target);
            }
            Directive::Set { name, value } if name == b"completion-query-items" => {
                set!(rl_completion_query_items, number(value).unwrap_or(0).max(0));
                return Ok(());
            }
            Directive::Set { name, value } if name == b"echo-control-characters" => {
                let is_on = matches!(&value.to_ascii_lowercase()[..], b"" | b"on" | b"1");
                ECHOES_CONTROL_CHARACTERS.store(is_on, Relaxed);
                return Ok(());
            }
            // Programs switch this off so as not to get several lines at once, which they then do not get anyway.
            Directive::Set { name, .. }
                if name == b"enable-bracketed-paste"
                    && self.is_program
                    && self.settings().is_on(Setting::SplitEntries) =>
            {
                return Ok(());
            }
            Directive::Set { name, value } if name == b"history-size" => match number(value) {
                Some(..0) => _ = unstifle_history(),
                Some(most) => stifle_history(most),
                None => stifle_history(500),
            },
            _ => {}
        }
        self.editor.apply(directive, origin)
    }

    fn start_afresh(&mut self, mode: Mode) {
        self.editor.start_afresh(mode);
    }

    fn settings(&self) -> &Settings {
        self.editor.settings()
    }

    fn mode(&self) -> Mode {
        self.editor.mode()
    }

    fn encoding(&self) -> &Encoding {
        self.editor.encoding()
    }

    fn has_keymap(&self, name: &[u8]) -> bool {
        catalogue::named(name).is_some()
    }
}

fn publish(settings: &Settings) {
    set!(_rl_mark_modified_lines, settings.is_on(Setting::MarkModified).into());
    completion::follow_settings(settings);
}

/// Notes what the user's teclarc has done to a new session.
pub(super) fn start(session: &Session, problems: Vec<String>) {
    PROBLEMS.with(|waiting| *waiting = problems);
    publish(session.editor.settings());
    mirror::start(session);
}

pub(super) fn show_problems(session: &mut Session) {
    session.show_problems(PROBLEMS.with(std::mem::take));
}

pub(super) fn echoes_control_characters() -> bool {
    ECHOES_CONTROL_CHARACTERS.load(Relaxed)
}

/// Has `read` apply lines of an inputrc, in the program's present keymap. It gives its result, and the problems that it found.
fn configure<T>(read: impl FnOnce(&mut Config, &mut InputrcState, &mut Target) -> (T, Vec<String>)) -> Option<T> {
    with_session(|session| {
        mirror::give_bindings_to_editor(session);
        mirror::give_mode_to_editor(session);
        let Session { config, editor, .. } = session;
        // SAFETY: the variable is NULL or a string.
        let program = unsafe { text(get!(rl_readline_name)) }.unwrap_or_default();
        let (result, problems) = READING.with(|reading| {
            let reading = reading.get_or_insert_with(|| config.inputrc_state(&**editor));
            let keymap = catalogue::name_of_current();
            reading.resume(&keymap, program);
            let outcome = read(config, reading, &mut Target { editor, is_program: false });
            if reading.keymap() != keymap {
                catalogue::choose(reading.keymap());
            }
            outcome
        });
        PROBLEMS.with(|waiting| waiting.extend(problems));
        publish(session.editor.settings());
        mirror::note_configured(session);
        result
    })
}

/// Reads a file, or with none the user's inputrc, and says whether it was there. If it `chooses_keymap`, even a keymap of the
/// program's gives way to the editing mode's.
fn read_file(name: Option<&[u8]>, chooses_keymap: bool) -> bool {
    let read = |config: &mut Config, reading: &mut InputrcState, target: &mut Target| {
        let outcome = config.read_inputrc(name, reading, target);
        // A file's last `set keymap` says where its bindings go, and not how the user is to start typing.
        if chooses_keymap || catalogue::is_built_in(reading.keymap()) {
            reading.use_keymap_for_typing(target.mode());
        }
        outcome
    };
    configure(read) == Some(true)
}

pub(super) fn read_inputrc_again() {
    let name = with_session(|_| NAMED_FILE.with(|name| name.clone())).flatten();
    read_file(name.as_deref(), true);
}

/// Reads an inputrc. With NULL it reads the last one again, or else the user's. Returns 0, or the number of the error.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_read_init_file(name: *const c_char) -> c_int {
    // SAFETY: the caller vouches for the string.
    let given = unsafe { text(name) };
    let last_or_given = |last: &mut Option<Vec<u8>>| {
        if let Some(given) = given {
            *last = Some(given.to_vec());
        }
        last.clone()
    };
    let name = with_session(|_| NAMED_FILE.with(last_or_given)).flatten();
    if read_file(name.as_deref(), false) {
        return 0;
    }
    let path = Path::new(OsStr::from_bytes(name.as_deref().unwrap_or_default()));
    let cause = if path.is_dir() { Some(libc::EISDIR) } else { path.exists().then_some(libc::EACCES) };
    cause.unwrap_or(libc::ENOENT)
}

/// Applies what `parse` gives. False if one of the lines could not be read at all.
fn follow(parse: impl FnOnce(&Encoding) -> Vec<(usize, Line)>) -> bool {
    let read = |config: &mut Config, reading: &mut InputrcState, target: &mut Target| {
        target.is_program = true;
        let lines = parse(target.encoding());
        let is_readable = !lines.iter().any(|(_, line)| matches!(line, Line::Bad(_)));
        (is_readable, config.follow_lines(lines, reading, target))
    };
    configure(read) == Some(true)
}

/// Acts on one line of an inputrc. Returns 0, or 1 if the line cannot be read. Help lists the lines that were skipped.
///
/// # Safety
/// `line` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_parse_and_bind(line: *mut c_char) -> c_int {
    // SAFETY: the caller vouches for the string.
    let Some(line) = (unsafe { text(line) }) else { return 1 };
    (!follow(|encoding| inputrc::parse(line, encoding.scheme()))).into()
}

/// Sets a variable of the inputrc's, as a `set` line does.
///
/// # Safety
/// Each argument is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_variable_bind(name: *const c_char, value: *const c_char) -> c_int {
    // SAFETY: the caller vouches for the strings.
    let (Some(name), value) = (unsafe { (text(name), text(value)) }) else { return 1 };
    follow(|_| vec![(1, Line::Set { name: name.to_ascii_lowercase(), value: value.unwrap_or_default().to_vec() })]);
    0
}

fn value_of(name: &[u8], session: &Session) -> Option<Vec<u8>> {
    let switch = |is_on: bool| if is_on { "on" } else { "off" }.to_string();
    let own = match name {
        b"editing-mode" => if is_vi_mode() { "vi" } else { "emacs" }.to_string(),
        b"keymap" => return Some(catalogue::name_of_current()),
        b"completion-query-items" => get!(rl_completion_query_items).to_string(),
        b"echo-control-characters" => switch(echoes_control_characters()),
        b"history-size" if history_is_stifled() == 0 => "0".to_string(),
        b"history-size" => the_list().limit()?.to_string(),
        b"" => return None,
        _ => {
            if let Some(index) = SETTINGS.iter().position(|setting| setting.inputrc_name.as_bytes() == name) {
                return session.editor.settings().spelt(index).pop();
            }
            let fresh = || session.config.inputrc_state(&*session.editor);
            return READING.with(|reading| Some(reading.get_or_insert_with(fresh).inapplicable_value(name)?.to_vec()));
        }
    };
    Some(own.into())
}

/// Returns the value of a variable of the inputrc's, or NULL if there is none of that name. The string lasts until the next call.
///
/// # Safety
/// `name` is NULL or a string.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn rl_variable_value(name: *const c_char) -> *mut c_char {
    // SAFETY: the caller vouches for the string.
    let name = unsafe { text(name) }.unwrap_or_default();
    let found = with_session(|session| {
        let value = value_of(&name.to_ascii_lowercase(), session)?;
        VALUE.with(|kept| {
            *kept = terminated(&value);
            Some(kept.as_mut_ptr().cast())
        })
    });
    found.flatten().unwrap_or(null_mut())
}

/// Writes every variable with its value to rl_outstream. If `is_readable` is not 0, it writes them as lines of an inputrc.
#[unsafe(no_mangle)]
pub extern "C" fn rl_variable_dumper(is_readable: c_int) {
    let listing = with_session(|session| {
        let applicable = SETTINGS.iter().map(|setting| setting.inputrc_name);
        let mut names = Vec::from_iter(applicable.chain(INAPPLICABLE.iter().map(|(name, ..)| *name)));
        names.extend(["editing-mode", "keymap"]);
        names.sort_unstable();
        let mut listing = Vec::new();
        for name in names {
            let Some(value) = value_of(name.as_bytes(), session).filter(|value| !value.is_empty()) else { continue };
            // Read back, a size of 0 would empty the history.
            let value = if name == "history-size" && history_is_stifled() == 0 { b"-1".into() } else { value };
            let mut shown = Vec::new();
            session.editor.encoding().show(&value, &mut shown);
            let shown = String::from_utf8_lossy(&shown);
            let line = if is_readable != 0 {
                format!("set {name} {shown}\n")
            } else {
                format!("{name} is set to `{shown}'\n")
            };
            listing.extend_from_slice(line.as_bytes());
        }
        listing
    });
    display::write(&listing.unwrap_or_default());
}

/// Stores a time and returns the previous one, and has no other effect: a matching bracket is marked, and the cursor never
/// visits it.
#[unsafe(no_mangle)]
pub extern "C" fn rl_set_paren_blink_timeout(microseconds: c_int) -> c_int {
    if microseconds > 0 { BLINK_MICROSECONDS.swap(microseconds, Relaxed) } else { BLINK_MICROSECONDS.load(Relaxed) }
}

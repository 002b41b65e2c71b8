//! Giving the editor bytes, and having it act on them.

use crate::driver::Session;
use crate::driver::read::{effects, external_editor};
use crate::editor::Effect;
use crate::keys::{ActionId, EndMarker, Suspicion};
use std::time::{Duration, Instant};

/// What the editor needs from the front end.
#[derive(Clone, Copy)]
pub enum Need {
    Input(Appetite),
    /// The user has pressed Enter.
    Enter,
    EndOfInput,
    /// A key is bound to this action of the program's.
    Function(ActionId),
    /// A key asks for a completion. The editor's trail has the command.
    Completion {
        list_only: bool,
    },
    Signal(libc::c_int),
    ReadInputrc,
    /// The user wants this entry forgotten. The front end takes it out of the program's list, and calls `forget`.
    Forgetting(u64),
    /// The front end lets go of the signals, calls `edit_elsewhere`, and takes the terminal again.
    ExternalEditor,
}

/// How far the front end may read before it asks again, without passing the end of the line.
#[derive(Clone, Copy)]
pub enum Appetite {
    /// A key or a paste is unfinished, and a silence may decide it.
    Undecided(Option<EndMarker>),
    /// No key is unfinished. The printable ASCII characters whose bits are set are only text.
    Text(u128),
}

impl Appetite {
    /// How many bytes may be read at once.
    pub fn safe_read(&self) -> usize {
        if let Self::Undecided(Some(end_marker)) = self { end_marker.least_left() } else { 1 }
    }

    /// Notes a byte that has been read, and says whether reading may go on.
    pub fn goes_on_after(&mut self, byte: u8) -> bool {
        match self {
            Self::Undecided(Some(end_marker)) => !end_marker.follow(byte),
            Self::Undecided(None) => false,
            Self::Text(plain) => *plain != 0 && (!byte.is_ascii() || *plain >> byte & 1 == 1),
        }
    }
}

/// Gives the editor bytes that the user has typed.
pub fn push(session: &mut Session, bytes: &[u8]) {
    // The pause before these bytes tells Escape and then Enter from Alt-Enter.
    if session.source.is_silent() {
        session.editor.bindings().decoder_mut().note_silence(session.source.silence(), true);
    }
    session.source.end_silence();
    session.archive.fill_buffer();
    session.console.shrink_output();
    let Session { editor, source, .. } = session;
    if !source.sieve().is_idle() {
        let now = Instant::now();
        for &byte in bytes {
            source.sieve().push(byte, now);
        }
        return;
    }
    let is_plain = |byte: &&u8| editor.is_plain(**byte) && !editor.has_work();
    let (text, keys) = bytes.split_at(bytes.iter().take_while(is_plain).count());
    if !text.is_empty() {
        editor.type_plain(text);
    }
    for &byte in keys {
        editor.bindings().push(byte);
    }
}

/// Takes a byte that the editor has been given and has not acted on, for the program to read.
pub fn take_byte(session: &mut Session) -> Option<u8> {
    session.editor.bindings().decoder_mut().take_byte().or_else(|| session.source.sieve().take())
}

/// Has the editor act on the keys that it has, until it needs something.
pub fn advance(session: &mut Session) -> Need {
    loop {
        session.tell_editor_size();
        let Session { editor, archive, source, .. } = session;
        let effect = editor.advance(archive.history()).or_else(|| editor.buffer_mut().take_notice());
        if editor.bindings().decoder_mut().take_ended_paste_early() {
            source.sieve().start(Suspicion::Certain, true, Instant::now());
        }
        if let Some(effect) = effect {
            if let Some(need) = perform(session, effect) {
                return need;
            }
        } else if let Some(byte) = source.sieve().take() {
            editor.bindings().push(byte);
        } else {
            return Need::Input(appetite(session));
        }
    }
}

fn appetite(session: &mut Session) -> Appetite {
    let Session { editor, source, .. } = session;
    let decoder = editor.bindings().decoder();
    if source.sieve().suspicion().is_some() {
        Appetite::Undecided(None)
    } else if decoder.is_undecided() {
        Appetite::Undecided(decoder.end_marker())
    } else {
        Appetite::Text((b' '..=b'~').filter(|&byte| editor.is_plain(byte)).fold(0, |plain, byte| plain | 1 << byte))
    }
}

/// Notes that no byte is waiting. Gives how much longer that must last before it means something, which is zero if the
/// editor can now go on. Without a timer, the front end will not ask again until a byte comes.
pub fn note_silence(session: &mut Session, has_timer: bool) -> Option<Duration> {
    let Session { editor, source, .. } = session;
    let for_sieve = source.sieve().note_silence(Instant::now(), has_timer);
    if source.sieve().has_kept() {
        return Some(Duration::ZERO);
    }
    let decoder = editor.bindings().decoder_mut();
    let for_key = if decoder.is_undecided() { decoder.note_silence(source.silence(), has_timer) } else { None };
    for_key.into_iter().chain(for_sieve).min()
}

/// Runs an action that the program has called. Gives what is left for the front end to do, if anything.
pub fn call(session: &mut Session, action: ActionId, count: Option<i32>, key: u8) -> Option<Need> {
    let mut effect = session.editor.call(action, count, key, session.archive.history());
    while let Some(next) = effect {
        if let Some(need) = perform(session, next) {
            return Some(need);
        }
        effect = session.editor.resume(session.archive.history());
    }
    None
}

/// Carries out an effect, or else says what the front end must do about it.
fn perform(session: &mut Session, effect: Effect) -> Option<Need> {
    match effect {
        Effect::Accept(_) => Some(Need::Enter),
        Effect::EndOfFile => Some(Need::EndOfInput),
        Effect::Custom { action, .. } => Some(Need::Function(action)),
        Effect::Complete { list_only } => Some(Need::Completion { list_only }),
        Effect::Raise(signal) => Some(Need::Signal(signal)),
        Effect::ReadInitFiles => Some(Need::ReadInputrc),
        Effect::ForgetEntry(id) => Some(Need::Forgetting(id)),
        Effect::EditElsewhere => Some(Need::ExternalEditor),
        // The front end reads the input, so we cannot take it from a file.
        Effect::ReadFromFile => {
            session.editor.ring_bell();
            None
        }
        Effect::SetOutputFlowing(_)
        | Effect::Redisplay
        | Effect::ClearScreen
        | Effect::Notice(_)
        | Effect::ExpandFile { .. }
        | Effect::ExpandTilde
        | Effect::ListHistory(_)
        | Effect::Help(_)
        | Effect::ReadHistory { .. }
        | Effect::RecoverDraft => {
            if let Err(error) = effects::perform_in_place(session, effect) {
                session.renderer().notice(&error.message);
            }
            None
        }
    }
}

/// Takes an entry out of memory and out of the user's journal.
pub fn forget(session: &mut Session, id: u64) {
    // Forgetting reports its own failures.
    let _ = effects::perform_in_place(session, Effect::ForgetEntry(id));
}

/// Lets the user edit the line in their own editor, and waits for that. The terminal is given back first.
pub fn edit_elsewhere(session: &mut Session) {
    external_editor::edit(session);
}

//! Doing what the editor asks for.

use super::{external_editor, finish, other_words};
use crate::complete::{Escaping, Matches, Rules, escape, expand_file, home_directory, split_tilde, under_home};
use crate::config::{Configurable, Setting};
use crate::display::{Label, ListStyle};
use crate::driver::request::Next;
use crate::driver::session::Session;
use crate::driver::source::Script;
use crate::driver::suspended::{Reason, SuspendedLine};
use crate::driver::terminal::Blocking;
use crate::driver::{Call, CustomAction, Outcome, Purpose};
use crate::editor::{Audience, Completed, Effect, Offer, Reach};
use crate::error::{Error, Result};
use crate::history::write_listing;
use crate::sys::time::Clock;
use crate::text::{memory, quoted};
use std::io;
use std::io::Write;

const HISTORY_FORMAT: &[u8] = b"%N  %T   %H\n";

/// The one place where effects are carried out, and so the one that keeps a restricted user from the host.
#[inline(never)]
pub fn perform(session: &mut Session, call: &mut Call, effect: Effect) -> Result<Next> {
    if !session.may_reach(effect.reach()) {
        if effect == Effect::Raise(libc::SIGINT) {
            return Ok(finish::abort(session, call));
        }
        session.ring_bell();
        return Ok(Next::GoOn);
    }
    let asks_program = session.editor.buffer().is_multiline() && !session.editor.buffer().is_secret();
    match effect {
        Effect::Accept(b'\n') if asks_program => {
            return Ok(ask_if_complete(session, true));
        }
        Effect::Accept(terminator) => return Ok(Next::Accept(terminator)),
        Effect::EndOfFile => return Ok(Next::End(Outcome::END_OF_FILE)),
        Effect::Complete { list_only } => {
            if !list_only && !session.callbacks.has_completion() && session.editor.completer().indents() {
                return Ok(Next::GoOn);
            }
            let expands = !list_only && session.editor.completion_settings().is_on(Setting::ExpandTilde);
            if expands && session.may_reach(Reach::Files) && session.editor.file_name().contains(&b'/') {
                // Completion itself complains of an unknown user.
                let _ = expand_tilde(session);
            }
            return Ok(run_action(session, session.callbacks.completion(list_only), 1));
        }
        Effect::Custom { action, count } => {
            if let Some(action) = session.callbacks.action(action) {
                return Ok(run_action(session, action, count));
            }
        }
        Effect::Raise(signal) => {
            // What was typed in the same burst belongs before whatever the signal prints.
            session.renderer().redraw_now(Blocking::Briefly);
            call.signals.raise(signal);
        }
        Effect::EditElsewhere => {
            // This blocks the signals that a wait let in: the keys that send them are now the editor's.
            session.catcher.disarm();
            session.catcher.arm(&call.signals);
            external_editor::edit(session);
            call.traffic.forget_readable();
            call.signals.expect_pending();
            session.watches.note_activity();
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
        | Effect::ForgetEntry(_)
        | Effect::RecoverDraft
        | Effect::ReadInitFiles
        | Effect::ReadFromFile => perform_in_place(session, effect)?,
    }
    Ok(Next::GoOn)
}

/// Carries out an effect that needs no code of the program's, and changes nothing about the call.
pub fn perform_in_place(session: &mut Session, effect: Effect) -> Result<()> {
    match effect {
        Effect::SetOutputFlowing(flowing) => {
            if let Some(terminal) = session.console.terminal() {
                let switched = terminal.set_output_flowing(flowing);
                switched.map_err(|cause| Error::system("Cannot pause or resume the terminal", &cause))?;
            }
        }
        Effect::Redisplay => session.console.refresh(),
        Effect::ClearScreen => session.console.clear_screen(),
        Effect::Notice(message) => session.renderer().notice(message),
        Effect::ExpandFile { list_only } => {
            if let Err(error) = expand(session, list_only) {
                session.renderer().complain(error.message.as_bytes());
            }
        }
        Effect::ExpandTilde => {
            if let Err(error) = expand_tilde(session) {
                session.renderer().complain(error.message.as_bytes());
            }
        }
        Effect::ListHistory(max_lines) => list_history(session, max_lines),
        Effect::Help(topic) => {
            let log = if session.has_guest() { None } else { Some(session.config.log()) };
            let (access, has_history_file) = (session.access, session.archive.has_file());
            let audience = Audience { log, may_reach: &|reach| access.allows(reach, has_history_file) };
            if let Err(error) = session.editor.show_help(topic, audience) {
                session.renderer().notice(&error.message);
            }
        }
        Effect::ReadHistory { all } => {
            session.archive.catch_up(all);
            session.editor.note_more_history(session.archive.history());
            session.show_history_failure();
        }
        Effect::ForgetEntry(id) => {
            session.archive.forget(id);
            session.editor.note_forgotten(session.archive.history());
            let failures = session.archive.take_failures();
            if session.has_guest() && !failures.is_empty() {
                session.renderer().notice("The entry may still be in the history file.");
            }
            session.show_problems(failures.into_iter().map(|error| error.message));
        }
        Effect::RecoverDraft => match session.suspended.take_abandoned() {
            Some(SuspendedLine { text, cursor, reason: Reason::Abandoned(undo) }) => {
                session.editor.recover_draft(&text, cursor, *undo);
            }
            Some(_) | None => session.ring_bell(),
        },
        Effect::ReadInitFiles => {
            let problems = session.config.reread(&mut *session.editor);
            session.show_problems(problems);
        }
        Effect::ReadFromFile => match open_script(session) {
            Ok(script) => session.source.start_script(script),
            Err(error) => session.renderer().complain(error.message.as_bytes()),
        },
        // These need the call, so the caller has dealt with them.
        Effect::Accept(_)
        | Effect::EndOfFile
        | Effect::Complete { .. }
        | Effect::Custom { .. }
        | Effect::Raise(_)
        | Effect::EditElsewhere => {}
    }
    Ok(())
}

fn run_action(session: &mut Session, action: CustomAction, count: usize) -> Next {
    match action {
        CustomAction::Completion { purpose: Purpose::Complete, .. } => session.editor.completer().start(),
        // The key for help is often a question mark, which a password may hold.
        CustomAction::Completion { purpose: Purpose::Help, .. } if session.editor.buffer().is_secret() => {
            session.editor.completer().type_key();
            return Next::GoOn;
        }
        CustomAction::Completion { purpose: Purpose::List | Purpose::Help, .. } | CustomAction::Function(_) => {}
    }
    // In a build without file actions, a completer that the program has chosen may still offer files.
    let is_default = matches!(action, CustomAction::Completion { hook: None, .. });
    let hides_host = if is_default { !session.may_reach(Reach::Files) } else { session.is_restricted() };
    let rules = Rules { hides_host, ..session.editor.completion_settings().rules() };
    match session.callbacks.action_request(action, count, session.editor.buffer(), rules) {
        Some(request) => Next::Ask(request),
        None => refuse(session),
    }
}

/// Tells the user why the program cannot be given this line.
fn refuse(session: &mut Session) -> Next {
    session.editor.refuses();
    Next::GoOn
}

/// Asks the program about the entry's first row, or else about one row more. If there is none, the entry goes on.
pub fn ask_if_complete(session: &mut Session, is_first: bool) -> Next {
    let Some(end) = session.editor.next_cut(is_first) else {
        session.editor.continue_on_new_row();
        return Next::GoOn;
    };
    if end > session.editor.buffer().line_limit() {
        return refuse(session);
    }
    match session.callbacks.is_complete_request(session.editor.buffer(), end) {
        Some(request) => Next::Ask(request),
        None => refuse(session),
    }
}

/// Lists the matches, puts them in the line, or both; or else says why there are none.
#[inline(never)]
pub fn complete(session: &mut Session, found: std::result::Result<&Matches, &[u8]>, purpose: Purpose) -> Next {
    if let (Purpose::Help, Ok(matches)) = (purpose, found) {
        match &matches.help()[..] {
            [] => session.ring_bell(),
            entries => session.renderer().list_help(entries),
        }
        return Next::GoOn;
    }
    let listed = match found {
        Ok(matches) => other_words::with_listed(session, matches),
        // A word such as `$x` or `a/b` need not be a file's name.
        Err(_) if !session.callbacks.has_completion() => other_words::with_listed(session, &Matches::default()),
        Err(_) => None,
    };
    let matches = match (&listed, found) {
        (Some(matches), _) | (None, Ok(matches)) => matches,
        (None, Err(message)) => {
            session.renderer().complain(message);
            return Next::GoOn;
        }
    };
    let list_only = purpose == Purpose::List;
    let remembered = other_words::from_history(session, matches);
    let matches = remembered.as_ref().unwrap_or(matches);
    if matches.count() == 0 && session.is_restricted() {
        session.ring_bell();
    }
    let offer = session.editor.completer().offer(matches);
    if list_only || offer == Offer::List {
        let style = session.editor.completion_settings().list_style(matches, session.editor.encoding());
        session.renderer().list(matches.labels(), style);
    }
    if list_only {
        return Next::GoOn;
    }
    match session.editor.completer().insert(matches, offer) {
        Completed::Nothing => {}
        Completed::NoRoom => session.renderer().complain(b"Insufficient room in line for file completion."),
        Completed::Accept => return Next::Accept(b'\n'),
    }
    Next::GoOn
}

fn list_history(session: &mut Session, max_lines: Option<usize>) {
    session.renderer().step_below_line();
    let clock = if session.is_restricted() { Clock::in_known_zone() } else { Clock::new() };
    let buffer = session.archive.buffer();
    // The listing is made whole and then queued. A control character is shown as up to four bytes.
    let longest = buffer.lines().entries_from(0).map(|line| 64 + 4 * line.text.len()).sum::<usize>();
    let mut listing = Vec::new();
    let written = memory::check_room(3 * longest).map_err(io::Error::from).and_then(|()| {
        write_listing(buffer, HISTORY_FORMAT, false, max_lines, Some(session.editor.encoding()), clock, &mut listing)
    });
    // Queuing cannot fail, as no key is read while output is backlogged.
    match written {
        Ok(()) => _ = session.console.write_all(&listing),
        Err(_) => session.renderer().notice("Not enough memory for the list"),
    }
}

fn no_match() -> Error {
    Error::new(libc::ENOENT, "No files match.")
}

fn escaping(session: &Session) -> Escaping {
    if session.editor.completion_settings().rules().is_careful { Escaping::Careful } else { Escaping::Libtecla }
}

/// Replaces the pattern before the cursor by its files, or lists them.
fn expand(session: &mut Session, list_only: bool) -> Result<()> {
    if !list_only {
        session.editor.completer().start();
    }
    let files = expand_file(session.editor.file_name(), session.editor.encoding())?;
    if !files.exists() {
        return Err(no_match());
    }
    if list_only {
        session
            .renderer()
            .list(files.paths().map(|name| Label { name, ..Label::default() }).collect(), ListStyle::default());
        return Ok(());
    }
    let mut text = Vec::new();
    for path in files.paths() {
        escape(path, escaping(session), session.editor.encoding().scheme(), &mut text);
        text.push(b' ');
    }
    replace_file_name(session, &text)
}

fn expand_tilde(session: &mut Session) -> Result<()> {
    session.editor.completer().start_tilde_expansion();
    let Some((user, rest)) = split_tilde(session.editor.file_name()) else { return Ok(()) };
    let mut home = Vec::new();
    escape(&home_directory(user)?, escaping(session), session.editor.encoding().scheme(), &mut home);
    replace_file_name(session, &under_home(home, rest))
}

fn replace_file_name(session: &mut Session, text: &[u8]) -> Result<()> {
    if !session.editor.completer().replace_file_name(text) {
        return Err(Error::new(libc::ENOMEM, "Insufficient room in line for file expansion."));
    }
    Ok(())
}

/// Opens the file named before the cursor, and drops the line.
fn open_script(session: &mut Session) -> Result<Script> {
    let files = expand_file(session.editor.file_name(), session.editor.encoding())?;
    let paths: Vec<&[u8]> = files.paths().collect();
    let path = match paths[..] {
        [path] if files.exists() => path,
        [_] => return Err(no_match()),
        _ => return Err(Error::invalid("More than one file matches.")),
    };
    let script = Script::open(path)?;
    session.renderer().complain(format!("<Taking input from {}>", quoted(path)).as_bytes());
    session.editor.finish();
    Ok(script)
}

//! Doing what the editor asks for.

use super::Next;
use crate::complete::{Matches, escape, expand_file, history_words, home_directory, split_tilde, under_home};
use crate::driver::source::Script;
use crate::driver::terminal::Canvas;
use crate::driver::{CustomAction, Outcome};
use crate::editor::{Completed, Effect, Switch};
use crate::error::{Error, Result};
use crate::history::write_listing;
use crate::text::quoted;
use std::io::Write;

const HISTORY_FORMAT: &[u8] = b"%N  %T   %H\n";

/// Does what needs only the line, the terminal and the program's callbacks.
pub fn perform(canvas: &mut Canvas, effect: Effect) -> Result<Next> {
    let buffer = canvas.editor.buffer();
    match effect {
        Effect::Accept(b'\n') if canvas.editor.is_multiline() && !buffer.is_secret() => {
            return Ok(Next::Ask(canvas.hooks.is_complete_request(buffer)));
        }
        Effect::Accept(terminator) => return Ok(Next::Accept(terminator)),
        Effect::EndOfFile => return Ok(Next::End(Outcome::END_OF_FILE)),
        Effect::Complete { list_only } => return Ok(run_action(canvas, canvas.hooks.completion(list_only), 1)),
        Effect::Custom { action, count } => {
            return Ok(canvas.hooks.action(action).map_or(Next::GoOn, |action| run_action(canvas, action, count)));
        }
        Effect::SetOutputFlowing(flowing) => {
            let switched = canvas.console.terminal().map_or(Ok(()), |terminal| terminal.set_output_flowing(flowing));
            switched.map_err(|cause| Error::system("Cannot pause or resume the terminal", &cause))?;
        }
        Effect::Redisplay => canvas.console.refresh(),
        Effect::ClearScreen => canvas.console.clear_screen(),
        Effect::Notice(message) => canvas.notice(message),
        Effect::ListHistory(max_lines) => list_history(canvas, max_lines),
        Effect::ExpandFile { list_only } => {
            expand(canvas, list_only).unwrap_or_else(|error| canvas.complain(error.message.as_bytes()));
        }
        Effect::ExpandTilde => expand_tilde(canvas).unwrap_or_else(|error| canvas.complain(error.message.as_bytes())),
        Effect::Raise(_) | Effect::EditElsewhere | Effect::ReadInitFiles | Effect::ReadFromFile => {}
    }
    Ok(Next::GoOn)
}

fn run_action(canvas: &mut Canvas, action: CustomAction, count: usize) -> Next {
    if let CustomAction::Completion { list_only: false, .. } = action {
        canvas.editor.start_completion();
    }
    Next::Ask(canvas.hooks.action_request(action, count, canvas.editor))
}

/// Acts on Enter, once the program has said whether the line is complete.
pub fn enter(canvas: &mut Canvas, is_complete: bool) -> Next {
    if is_complete {
        return Next::Accept(b'\n');
    }
    canvas.editor.continue_on_new_row();
    canvas.console.touch();
    Next::GoOn
}

/// Lists the matches, puts them in the line, or both; or else says why there are none.
pub fn complete(canvas: &mut Canvas, found: std::result::Result<&Matches, &[u8]>, list_only: bool) -> Next {
    canvas.console.touch();
    let Ok(matches) = found.inspect_err(|message| canvas.complain(message)) else { return Next::GoOn };
    let buffer = canvas.editor.buffer();
    let looks_back =
        matches.count() == 0 && canvas.editor.completes_with(Switch::HISTORY_COMPLETION) && !buffer.is_secret();
    let remembered =
        looks_back.then(|| history_words(&buffer.text()[..buffer.cursor()], canvas.history, buffer.encoding()));
    let matches = remembered.as_ref().unwrap_or(matches);
    if list_only || canvas.editor.wants_list(matches) {
        canvas.list(matches.labels());
    }
    match if list_only { Completed::Nothing } else { canvas.editor.complete(matches) } {
        Completed::Nothing => {}
        Completed::NoRoom => canvas.complain(b"Insufficient room in line for file completion."),
        Completed::Accept => return Next::Accept(b'\n'),
    }
    Next::GoOn
}

fn list_history(canvas: &mut Canvas, max_lines: Option<usize>) {
    canvas.step_below_line();
    let mut listing = Vec::new();
    // Neither can fail: one writes to memory, and no key is read while output is backlogged.
    let _ =
        write_listing(canvas.history, HISTORY_FORMAT, false, max_lines, Some(canvas.editor.encoding()), &mut listing);
    let _ = canvas.console.write_all(&listing);
}

fn no_match() -> Error {
    Error::new(libc::ENOENT, "No files match.")
}

/// Replaces the pattern before the cursor by its files, or lists them.
fn expand(canvas: &mut Canvas, list_only: bool) -> Result<()> {
    if !list_only {
        canvas.editor.start_completion();
    }
    let files = expand_file(canvas.editor.file_name(), canvas.editor.encoding())?;
    if !files.exists() {
        return Err(no_match());
    }
    if list_only {
        canvas.list(files.paths().map(|path| (path, &b""[..])).collect());
        return Ok(());
    }
    let mut text = Vec::new();
    for path in files.paths() {
        escape(path, canvas.editor.encoding().scheme(), &mut text);
        text.push(b' ');
    }
    replace_file_name(canvas, &text)
}

fn expand_tilde(canvas: &mut Canvas) -> Result<()> {
    canvas.editor.start_completion();
    let Some((user, rest)) = split_tilde(canvas.editor.file_name()) else { return Ok(()) };
    let mut home = Vec::new();
    escape(&home_directory(user)?, canvas.editor.encoding().scheme(), &mut home);
    replace_file_name(canvas, &under_home(home, rest))
}

fn replace_file_name(canvas: &mut Canvas, text: &[u8]) -> Result<()> {
    canvas.console.touch();
    let fits = canvas.editor.replace_file_name(text);
    fits.then_some(()).ok_or_else(|| Error::new(libc::ENOMEM, "Insufficient room in line for file expansion."))
}

/// Opens the file named before the cursor, and drops the line.
pub fn open_script(canvas: &mut Canvas) -> Result<Script> {
    let files = expand_file(canvas.editor.file_name(), canvas.editor.encoding())?;
    let paths: Vec<&[u8]> = files.paths().collect();
    let path = match paths[..] {
        [path] if files.exists() => path,
        [_] => return Err(no_match()),
        _ => return Err(Error::invalid("More than one file matches.")),
    };
    let script = Script::open(path)?;
    canvas.complain(format!("<Taking input from {}>", quoted(path)).as_bytes());
    canvas.editor.finish();
    Ok(script)
}

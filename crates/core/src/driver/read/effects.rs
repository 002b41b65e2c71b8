//! Doing what the editor asks for.

use crate::complete::{Escaping, Matches, escape, expand_file, history_words, home_directory, split_tilde, under_home};
use crate::config::{Configurable, Setting};
use crate::display::{Label, ListStyle};
use crate::driver::parts::Parts;
use crate::driver::request::Next;
use crate::driver::source::Script;
use crate::driver::terminal::Renderer;
use crate::driver::{CustomAction, Outcome};
use crate::editor::{Completed, Effect, Offer};
use crate::error::{Error, Result};
use crate::history::write_listing;
use crate::text::{memory, quoted};
use std::io;
use std::io::Write;

const HISTORY_FORMAT: &[u8] = b"%N  %T   %H\n";

/// Does what needs only the line, the terminal and the program's callbacks.
pub fn perform(renderer: &mut Renderer, effect: Effect) -> Result<Next> {
    let asks_program = renderer.editor.buffer().is_multiline() && !renderer.editor.buffer().is_secret();
    match effect {
        Effect::Accept(b'\n') if asks_program => {
            return Ok(ask_if_complete(renderer, true));
        }
        Effect::Accept(terminator) => return Ok(Next::Accept(terminator)),
        Effect::EndOfFile => return Ok(Next::End(Outcome::END_OF_FILE)),
        Effect::Complete { list_only: false }
            if !renderer.callbacks.has_completion() && renderer.editor.completer().indents() =>
        {
            renderer.console.touch()
        }
        Effect::Complete { list_only } => {
            let expands = !list_only && renderer.editor.completion_settings().is_on(Setting::ExpandTilde);
            if expands && renderer.editor.file_name().contains(&b'/') {
                // Completion itself complains of an unknown user.
                let _ = expand_tilde(renderer);
            }
            return Ok(run_action(renderer, renderer.callbacks.completion(list_only), 1));
        }
        Effect::Custom { action, count } => {
            return Ok(renderer
                .callbacks
                .action(action)
                .map_or(Next::GoOn, |action| run_action(renderer, action, count)));
        }
        Effect::SetOutputFlowing(flowing) => {
            let switched = renderer.console.terminal().map_or(Ok(()), |terminal| terminal.set_output_flowing(flowing));
            switched.map_err(|cause| Error::system("Cannot pause or resume the terminal", &cause))?;
        }
        Effect::Redisplay => renderer.console.refresh(),
        Effect::ClearScreen => renderer.console.clear_screen(),
        Effect::Notice(message) => renderer.notice(message),
        Effect::ExpandFile { list_only } => {
            expand(renderer, list_only).unwrap_or_else(|error| renderer.complain(error.message.as_bytes()));
        }
        Effect::ExpandTilde => {
            expand_tilde(renderer).unwrap_or_else(|error| renderer.complain(error.message.as_bytes()))
        }
        // The rest need more of the parts, so `step` does them.
        _ => {}
    }
    Ok(Next::GoOn)
}

fn run_action(renderer: &mut Renderer, action: CustomAction, count: usize) -> Next {
    if let CustomAction::Completion { list_only: false, .. } = action {
        renderer.editor.completer().start();
    }
    let request = renderer.callbacks.action_request(action, count, renderer.editor);
    request.map_or_else(|| refuse(renderer), Next::Ask)
}

fn refuse(renderer: &mut Renderer) -> Next {
    renderer.editor.refuses();
    renderer.console.touch();
    Next::GoOn
}

/// Asks the program about the entry's first row, or else about one row more. If there is none, the entry goes on.
pub fn ask_if_complete(renderer: &mut Renderer, is_first: bool) -> Next {
    match renderer.editor.next_cut(is_first) {
        Some(end) if end > renderer.editor.buffer().line_limit() => return refuse(renderer),
        Some(end) => {
            let request = renderer.callbacks.is_complete_request(renderer.editor.buffer(), end);
            return request.map_or_else(|| refuse(renderer), Next::Ask);
        }
        None => renderer.editor.continue_on_new_row(),
    }
    renderer.console.touch();
    Next::GoOn
}

/// Lists the matches, puts them in the line, or both; or else says why there are none.
pub fn complete(renderer: &mut Renderer, found: std::result::Result<&Matches, &[u8]>, list_only: bool) -> Next {
    renderer.console.touch();
    let Ok(matches) = found.inspect_err(|message| renderer.complain(message)) else { return Next::GoOn };
    let buffer = renderer.editor.buffer();
    let looks_back = matches.count() == 0
        && renderer.editor.completion_settings().is_on(Setting::HistoryCompletion)
        && !buffer.is_secret();
    let remembered =
        looks_back.then(|| history_words(&buffer.text()[..buffer.cursor()], renderer.history, buffer.encoding()));
    let matches = remembered.as_ref().unwrap_or(matches);
    let offer = renderer.editor.completer().offer(matches);
    if list_only || offer == Offer::List {
        let style = renderer.editor.completion_settings().list_style(matches, renderer.editor.encoding());
        renderer.list(matches.labels(), style);
    }
    match if list_only { Completed::Nothing } else { renderer.editor.completer().insert(matches, offer) } {
        Completed::Nothing => {}
        Completed::NoRoom => renderer.complain(b"Insufficient room in line for file completion."),
        Completed::Accept => return Next::Accept(b'\n'),
    }
    Next::GoOn
}

pub fn list_history(parts: &mut Parts, max_lines: Option<usize>) {
    parts.renderer().step_below_line();
    let buffer = parts.archive.buffer();
    // The listing is made whole and then queued. A control character is shown as up to four bytes.
    let longest = buffer.lines().entries_from(0).map(|line| 64 + 4 * line.text.len()).sum::<usize>();
    let mut listing = Vec::new();
    let written = memory::check_room(3 * longest).map_err(io::Error::from).and_then(|()| {
        write_listing(buffer, HISTORY_FORMAT, false, max_lines, Some(parts.editor.encoding()), &mut listing)
    });
    // Queuing cannot fail, as no key is read while output is backlogged.
    match written {
        Ok(()) => _ = parts.console.write_all(&listing),
        Err(_) => parts.renderer().notice("Not enough memory for the list"),
    }
}

fn no_match() -> Error {
    Error::new(libc::ENOENT, "No files match.")
}

fn escaping(renderer: &Renderer) -> Escaping {
    if renderer.editor.completion_settings().rules().is_careful { Escaping::Careful } else { Escaping::Libtecla }
}

/// Replaces the pattern before the cursor by its files, or lists them.
fn expand(renderer: &mut Renderer, list_only: bool) -> Result<()> {
    if !list_only {
        renderer.editor.completer().start();
    }
    let files = expand_file(renderer.editor.file_name(), renderer.editor.encoding())?;
    if !files.exists() {
        return Err(no_match());
    }
    if list_only {
        renderer.list(files.paths().map(|name| Label { name, ..Label::default() }).collect(), ListStyle::default());
        return Ok(());
    }
    let mut text = Vec::new();
    for path in files.paths() {
        escape(path, escaping(renderer), renderer.editor.encoding().scheme(), &mut text);
        text.push(b' ');
    }
    replace_file_name(renderer, &text)
}

fn expand_tilde(renderer: &mut Renderer) -> Result<()> {
    renderer.editor.completer().start_tilde_expansion();
    let Some((user, rest)) = split_tilde(renderer.editor.file_name()) else { return Ok(()) };
    let mut home = Vec::new();
    escape(&home_directory(user)?, escaping(renderer), renderer.editor.encoding().scheme(), &mut home);
    replace_file_name(renderer, &under_home(home, rest))
}

fn replace_file_name(renderer: &mut Renderer, text: &[u8]) -> Result<()> {
    renderer.console.touch();
    let fits = renderer.editor.completer().replace_file_name(text);
    fits.then_some(()).ok_or_else(|| Error::new(libc::ENOMEM, "Insufficient room in line for file expansion."))
}

/// Opens the file named before the cursor, and drops the line.
pub fn open_script(renderer: &mut Renderer) -> Result<Script> {
    let files = expand_file(renderer.editor.file_name(), renderer.editor.encoding())?;
    let paths: Vec<&[u8]> = files.paths().collect();
    let path = match paths[..] {
        [path] if files.exists() => path,
        [_] => return Err(no_match()),
        _ => return Err(Error::invalid("More than one file matches.")),
    };
    let script = Script::open(path)?;
    renderer.complain(format!("<Taking input from {}>", quoted(path)).as_bytes());
    renderer.editor.finish();
    Ok(script)
}

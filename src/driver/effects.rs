//! What the editor asks for that involves files and lists.

use super::call::Next;
use super::canvas::Canvas;
use super::source::Script;
use crate::complete::{Matches, escape, expand_file};
use crate::editor::Completed;
use crate::error::{Error, Result};
use crate::history::write_listing;
use crate::text::quoted;
use std::io::Write;

const HISTORY_FORMAT: &[u8] = b"%N  %T   %H\n";

/// Lists the matches, puts them in the line, or both.
pub fn complete(canvas: &mut Canvas, matches: &Matches, list_only: bool) -> Next {
    if list_only || (matches.count() > 1 && !canvas.editor.wants_menu(matches)) {
        canvas.list(matches.labels());
    }
    match if list_only { Completed::Nothing } else { canvas.editor.complete(matches) } {
        Completed::Nothing => {}
        Completed::NoRoom => canvas.complain(b"Insufficient room in line for file completion."),
        Completed::Accept => return Next::Accept(b'\n'),
    }
    Next::GoOn
}

pub fn list_history(canvas: &mut Canvas, max_lines: Option<usize>) {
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
pub fn expand(canvas: &mut Canvas, list_only: bool) -> Result<()> {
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
        escape(path, &mut text);
        text.push(b' ');
    }
    canvas.console.touch();
    let fits = canvas.editor.replace_file_name(&text);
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

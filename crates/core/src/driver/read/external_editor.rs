//! Editing the line in the user's own editor.

use super::editor_command::{self, Position};
use crate::config::{Configurable, Setting};
use crate::driver::session::Session;
use crate::driver::terminal::{Blocking, cannot_restore};
use crate::error::{Error, Result};
use crate::sys::child::{self, PrivateFile};
use crate::sys::process;
use crate::text::{memory, quoted, without_marks};

#[inline(never)]
pub fn edit(session: &mut Session) {
    if session.editor.buffer().is_secret() {
        return session.console.ring_bell();
    }
    if let Err(error) = round_trip(session) {
        session.renderer().notice(&error.message);
    }
}

/// The editor as the user has named it, and the script that runs it.
fn command_and_script(session: &Session) -> (Vec<u8>, Vec<u8>) {
    let position = Position::of_cursor(session.editor.buffer());
    if let Some(template) = session.config.editor_template() {
        return (template.to_vec(), editor_command::for_template(template, position));
    }
    let command =
        process::trusted_variable("VISUAL").or_else(|| process::trusted_variable("EDITOR")).unwrap_or("vi".into());
    let script = editor_command::for_command(&command, position);
    (command, script)
}

/// A suffix may be given with its dot or without.
fn file_name(suffix: &[u8]) -> Result<Vec<u8>> {
    if suffix.contains(&b'/') {
        return Err(Error::invalid(format!("editor-suffix cannot hold a slash, as \"{}\" does.", quoted(suffix))));
    }
    let stem: &[u8] = if suffix.first().is_some_and(u8::is_ascii_alphanumeric) { b"line." } else { b"line" };
    Ok([stem, suffix].concat())
}

fn round_trip(session: &mut Session) -> Result<()> {
    // Anyone else's terminal would get a way to run commands with this process's rights.
    let terminal =
        session.console.terminal().filter(|terminal| terminal.input().in_foreground() && !process::is_privileged());
    let refused =
        || Error::new(libc::EPERM, "No editor is run from a set-user-ID program, or on another terminal than its own.");
    let ends = terminal.map(|terminal| (terminal.input(), terminal.output())).ok_or_else(refused)?;
    let (command, script) = command_and_script(session);
    let name = file_name(session.editor.settings().text(Setting::EditorSuffix))?;
    memory::check_room(session.editor.buffer().end())?;
    let file = PrivateFile::holding(&name, &[session.editor.buffer().text(), b"\n"].concat())
        .map_err(|cause| Error::system("Cannot make a file for the editor", &cause))?;

    session.renderer().step_below_line();
    session.console.send(Blocking::Briefly);
    session.console.release().map_err(cannot_restore)?;
    let succeeded =
        child::run_on(script, file.name(), ends).map_err(|cause| Error::system("Cannot run the editor", &cause));
    session.console.refresh_size();
    if !succeeded? {
        return Err(Error::invalid(format!("{} failed, so the line is unchanged.", quoted(&command))));
    }

    // Decoding the text and joining its rows make copies.
    let saved = file.contents().and_then(|saved| {
        memory::check_room(5 * saved.len())?;
        Ok(saved)
    });
    let saved = match saved {
        Ok(saved) => saved,
        Err(cause) => return Err(Error::system(&format!("Cannot read your text in {}", quoted(&file.keep())), &cause)),
    };
    let line = as_line(&saved, session.editor.buffer().shows_rows());
    if line.contains(&0) || !session.editor.replace(0..session.editor.buffer().end(), &line, None) {
        let (limit, name) = (session.editor.buffer().limit(), quoted(&file.keep()));
        return Err(Error::invalid(format!("A line may have {limit} bytes, and no NUL. Your text is in {name}")));
    }
    Ok(())
}

/// Rows are joined by spaces, unless the editor can show them.
fn as_line(saved: &[u8], has_rows: bool) -> Vec<u8> {
    let text = without_marks(saved);
    let (mut line, mut end) = (Vec::with_capacity(text.len() + 1), 0);
    for row in text.split(|&byte| byte == b'\n') {
        let row = row.strip_suffix(b"\r").unwrap_or(row);
        line.extend_from_slice(row);
        if !row.is_empty() {
            end = line.len();
        }
        line.push(if has_rows { b'\n' } else { b' ' });
    }
    line.truncate(end);
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_file_becomes_one_line() {
        assert_eq!(as_line(b"\xef\xbb\xbfa \r\nb\r\n\n", false), b"a  b");
        assert_eq!(as_line(b"a\n\nb", true), b"a\n\nb");
    }
}

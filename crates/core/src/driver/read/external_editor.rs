//! Editing the line in the user's own editor.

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

fn round_trip(session: &mut Session) -> Result<()> {
    // Anyone else's terminal would get a way to run commands with this process's rights.
    let terminal =
        session.console.terminal().filter(|terminal| terminal.input().in_foreground() && !process::is_privileged());
    let refused =
        || Error::new(libc::EPERM, "No editor is run from a set-user-ID program, or on another terminal than its own.");
    let ends = terminal.map(|terminal| (terminal.input(), terminal.output())).ok_or_else(refused)?;
    let command =
        process::trusted_variable("VISUAL").or_else(|| process::trusted_variable("EDITOR")).unwrap_or("vi".into());
    memory::check_room(session.editor.buffer().end())?;
    let file = PrivateFile::holding(&[session.editor.buffer().text(), b"\n"].concat())
        .map_err(|cause| Error::system("Cannot make a file for the editor", &cause))?;

    session.renderer().step_below_line();
    session.console.send(Blocking::Briefly);
    session.console.release().map_err(cannot_restore)?;
    let succeeded =
        child::run_on(&command, file.name(), ends).map_err(|cause| Error::system("Cannot run the editor", &cause));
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

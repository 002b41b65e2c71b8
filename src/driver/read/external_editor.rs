//! Editing the line in the user's own editor.

use crate::driver::terminal::{Canvas, Patience};
use crate::error::{Error, Result};
use crate::sys::child::{self, PrivateFile};
use crate::sys::process;
use crate::text::{quoted, without_marks};

pub fn edit(canvas: &mut Canvas) {
    if canvas.editor.buffer().is_secret() {
        return canvas.console.ring_bell();
    }
    if let Err(error) = round_trip(canvas) {
        canvas.notice(&error.message);
    }
}

fn round_trip(canvas: &mut Canvas) -> Result<()> {
    // Anyone else's terminal would get a way to run commands with this process's rights.
    let terminal =
        canvas.console.terminal().filter(|terminal| terminal.input().in_foreground() && !process::is_privileged());
    let refused =
        || Error::new(libc::EPERM, "No editor is run from a set-user-ID program, or on another terminal than its own.");
    let ends = terminal.map(|terminal| (terminal.input(), terminal.output())).ok_or_else(refused)?;
    let command =
        process::trusted_variable("VISUAL").or_else(|| process::trusted_variable("EDITOR")).unwrap_or("vi".into());
    let file = PrivateFile::holding(&[canvas.editor.buffer().text(), b"\n"].concat())
        .map_err(|cause| Error::system("Cannot make a file for the editor", &cause))?;

    canvas.step_below_line();
    canvas.console.send(Patience::Brief);
    canvas.console.release().map_err(|cause| Error::system("Cannot restore the terminal", &cause))?;
    let succeeded =
        child::run_on(&command, file.name(), ends).map_err(|cause| Error::system("Cannot run the editor", &cause));
    canvas.console.refresh_size();
    if !succeeded? {
        return Err(Error::invalid(format!("{} failed, so the line is unchanged.", quoted(&command))));
    }

    let saved = file.contents().map_err(|cause| Error::system("Cannot read the edited line", &cause))?;
    let line = as_line(&saved, canvas.editor.is_multiline());
    if line.contains(&0) || !canvas.editor.replace_line(&line, None) {
        let (limit, name) = (canvas.editor.buffer().limit(), quoted(&file.keep()));
        return Err(Error::invalid(format!("A line may have {limit} bytes, and no NUL. Your text is in {name}")));
    }
    Ok(())
}

/// Rows are joined by spaces, unless the program takes lines of several.
fn as_line(saved: &[u8], is_multiline: bool) -> Vec<u8> {
    let text = without_marks(saved);
    let mut rows: Vec<&[u8]> =
        text.split(|&byte| byte == b'\n').map(|row| row.strip_suffix(b"\r").unwrap_or(row)).collect();
    while rows.pop_if(|row| row.is_empty()).is_some() {}
    rows.join(if is_multiline { &b'\n' } else { &b' ' })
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

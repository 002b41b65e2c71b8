//! Finding and reading teclarc files.

use crate::complete::expand_path;
use crate::editor::Editor;
use crate::error::{Error, Result};
use crate::keys::{Origin, teclarc};
use crate::limits::{CONFIG_BYTES, CONFIG_PROBLEMS};
use crate::sys::{files, locale, process};
use crate::text::quoted;
use std::io::Read;

pub const USER_FILE: &[u8] = b"~/.teclarc";

#[derive(Default)]
pub struct Config {
    /// The files that `read-init-files` reads; `None` until any configuration has been read.
    files: Option<Vec<(Origin, Vec<u8>)>>,
}

/// A file's contents, or `None` if it does not exist.
fn contents_of(path: &[u8], origin: Origin) -> Result<Option<Vec<u8>>> {
    // Complaints quote the file, which must not show a user what only the program may read.
    if origin == Origin::User && process::is_privileged() && !files::user_may_read(path) {
        return Ok(None);
    }
    let mut contents = Vec::new();
    match files::open_to_read(path).and_then(|(file, _)| file.take(CONFIG_BYTES as u64 + 1).read_to_end(&mut contents))
    {
        Err(cause) if files::is_missing(&cause) => Ok(None),
        Err(cause) => Err(Error::system(&format!("Cannot read {}", quoted(path)), &cause)),
        Ok(length) if length > CONFIG_BYTES => {
            Err(Error::new(libc::EFBIG, format!("{}: ignored, as it is larger than 1 MiB", quoted(path))))
        }
        Ok(_) => Ok(Some(contents)),
    }
}

/// Applies a file's commands, and adds what is wrong with them to `problems`.
fn apply(editor: &mut Editor, contents: &[u8], name: &str, origin: Origin, problems: &mut Vec<String>) {
    let mut count = 0;
    for (line, command) in teclarc::parse(contents, editor.encoding().scheme()) {
        if let Err(error) = command.and_then(|command| editor.configure(command, origin)) {
            count += 1;
            if count <= CONFIG_PROBLEMS {
                problems.push(format!("{name}:{line}: {}", error.message));
            }
        }
    }
    if count > CONFIG_PROBLEMS {
        problems.push(format!("{name}: {} more lines have problems", count - CONFIG_PROBLEMS));
    }
}

impl Config {
    pub fn is_loaded(&self) -> bool {
        self.files.is_some()
    }

    /// Gives the problems that it found, none of which is a failure.
    pub fn load(
        &mut self,
        editor: &mut Editor,
        commands: Option<&[u8]>,
        program_file: Option<&[u8]>,
        user_file: Option<&[u8]>,
    ) -> Vec<String> {
        editor.buffer_mut().set_encoding(locale::encoding());
        let named = [(Origin::Program, program_file), (Origin::User, user_file)];
        self.files = Some(named.into_iter().filter_map(|(origin, name)| Some((origin, name?.to_vec()))).collect());
        let mut problems = Vec::new();
        apply(editor, commands.unwrap_or_default(), "(the program's settings)", Origin::Program, &mut problems);
        problems.extend(self.reread(editor));
        problems
    }

    pub fn reread(&self, editor: &mut Editor) -> Vec<String> {
        let mut problems = Vec::new();
        for (origin, name) in self.files.iter().flatten() {
            // A name that cannot be expanded, as when there is no home, is a file that is not there.
            let Ok(path) = expand_path(name, editor.encoding()) else { continue };
            match contents_of(&path, *origin) {
                Ok(Some(contents)) => apply(editor, &contents, &quoted(&path), *origin, &mut problems),
                Ok(None) => {}
                Err(error) => problems.push(error.message),
            }
        }
        problems
    }
}

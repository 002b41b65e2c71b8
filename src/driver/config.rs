//! Finding and reading teclarc files.

use super::Session;
use crate::complete::expand_path;
use crate::error::{Error, Result};
use crate::keys::{Origin, teclarc};
use crate::limits::{CONFIG_BYTES, CONFIG_PROBLEMS};
use crate::sys::{files, locale, process};
use crate::text::quoted;
use std::io::Read;

const USER_FILE: &[u8] = b"~/.teclarc";

#[derive(Default)]
pub struct Config {
    /// The files that `read-init-files` reads; `None` until any configuration has been read.
    files: Option<Vec<(Origin, Vec<u8>)>>,
}

impl Config {
    pub fn is_loaded(&self) -> bool {
        self.files.is_some()
    }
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

impl Session {
    pub fn configure(&mut self, commands: Option<&[u8]>, program_file: Option<&[u8]>, user_file: Option<&[u8]>) {
        self.editor.buffer_mut().set_encoding(locale::encoding());
        let named = [(Origin::Program, program_file), (Origin::User, user_file)];
        self.config.files =
            Some(named.into_iter().filter_map(|(origin, name)| Some((origin, name?.to_vec()))).collect());
        if let Some(commands) = commands {
            self.apply_config(commands, "(the program's settings)", Origin::Program);
        }
        self.reread_config();
        self.flush();
    }

    pub(super) fn configure_once(&mut self) {
        if !self.config.is_loaded() {
            self.configure(None, None, Some(USER_FILE));
        }
    }

    pub(super) fn reread_config(&mut self) {
        for (origin, name) in self.config.files.clone().unwrap_or_default() {
            // A name that cannot be expanded, as when there is no home, is a file that is not there.
            let Ok(path) = expand_path(&name, self.editor.encoding()) else { continue };
            match contents_of(&path, origin) {
                Ok(Some(contents)) => self.apply_config(&contents, &quoted(&path), origin),
                Ok(None) => {}
                Err(error) => self.report(&error.message),
            }
        }
    }

    fn apply_config(&mut self, contents: &[u8], name: &str, origin: Origin) {
        let mut problems = 0;
        for (line, command) in teclarc::parse(contents) {
            if let Err(error) = command.and_then(|command| self.editor.configure(command, origin)) {
                problems += 1;
                if problems <= CONFIG_PROBLEMS {
                    self.report(&format!("{name}:{line}: {}", error.message));
                }
            }
        }
        if problems > CONFIG_PROBLEMS {
            self.report(&format!("{name}: {} more lines have problems", problems - CONFIG_PROBLEMS));
        }
    }

    /// Shows a problem that does not make the call fail.
    pub(super) fn report(&mut self, message: &str) {
        self.last_error.set(message.as_bytes());
        self.notice(message);
    }
}

//! Expands `~user`, `$NAME` and wildcards in a file name.

use super::names::{Escaping, escape, expand_variables, home_directory, split_tilde, under_home, unescape};
use super::strings::{Slot, Strings};
use crate::error::{Error, Result};
use crate::features::require_file_system;
use crate::limits::{EXPANSION_DIRECTORIES, MATCHES};
use crate::sys::directory::for_each_entry;
use crate::sys::files;
use crate::sys::files::Kind;
use crate::text::{Encoding, Pattern, Scheme, has_wildcard};

/// A list of paths in one allocation. A NUL follows each in memory.
#[derive(Default)]
pub struct Expansion {
    strings: Strings,
    paths: Vec<Slot>,
    exists: bool,
}

impl Expansion {
    pub fn exists(&self) -> bool {
        self.exists
    }

    pub fn paths(&self) -> impl ExactSizeIterator<Item = &[u8]> {
        self.paths.iter().map(|&slot| self.strings.get(slot))
    }

    fn push(&mut self, parts: [&[u8]; 3]) -> Result<()> {
        if self.paths.len() >= MATCHES {
            return Err(Error::new(libc::E2BIG, format!("More than {MATCHES} files match")));
        }
        self.paths.try_reserve(1)?;
        self.paths.push(self.strings.push(parts)?);
        Ok(())
    }
}

/// Replaces `$NAME` and `~user`, and leaves backslashes and wildcards in.
fn substitute(typed: &[u8], scheme: Scheme) -> Result<Vec<u8>> {
    let path = expand_variables(typed, true, scheme, |name| format!("No expansion found for: ${name}"))?;
    let Some((user, rest)) = split_tilde(&path) else { return Ok(path) };
    let mut home = Vec::new();
    escape(&home_directory(user)?, Escaping::Libtecla, scheme, &mut home);
    Ok(under_home(home, rest))
}

pub fn expand_file(typed: &[u8], encoding: &Encoding) -> Result<Expansion> {
    require_file_system()?;
    let path = substitute(typed, encoding.scheme())?;
    let mut found = Expansion::default();
    if !has_wildcard(&path, encoding.scheme()) {
        let path = unescape(&path, encoding.scheme());
        found.exists = files::exists(&path);
        found.push([&path, b"", b""])?;
        return Ok(found);
    }

    // Each round turns the directories found so far into the paths one level down.
    found.push([if path.starts_with(b"/") { b"/" } else { b"" }, b"", b""])?;
    let mut parts = path.split(|&byte| byte == b'/').filter(|part| !part.is_empty()).peekable();
    let mut directories_read = 0;
    while let Some(part) = parts.next() {
        directories_read += found.paths.len();
        if directories_read > EXPANSION_DIRECTORIES {
            return Err(Error::new(
                libc::E2BIG,
                format!("The pattern leads through more than {EXPANSION_DIRECTORIES} directories"),
            ));
        }
        let is_last = parts.peek().is_none();
        found = descend(&found, part, !is_last || path.ends_with(b"/"), if is_last { b"" } else { b"/" }, encoding)?;
    }
    if found.paths.is_empty() {
        return Err(Error::new(libc::ENOENT, "No files match"));
    }
    found.strings.sort(&mut found.paths);
    found.exists = true;
    Ok(found)
}

/// The paths that match `part` in each of `parents`, each with `ending` after it.
fn descend(
    parents: &Expansion,
    part: &[u8],
    only_directories: bool,
    ending: &[u8],
    encoding: &Encoding,
) -> Result<Expansion> {
    let mut children = Expansion::default();
    let pattern = Pattern::new(part, encoding);
    for parent in parents.paths() {
        if !has_wildcard(part, encoding.scheme()) {
            // Needs no right to list the parent.
            let child = [parent, &unescape(part, encoding.scheme())].concat();
            let is_there = if only_directories { files::is_directory } else { files::exists_or_dangles };
            if is_there(&child) {
                children.push([&child, ending, b""])?;
            }
            continue;
        }
        let mut outcome = Ok(());
        // A directory that cannot be read simply has no matches.
        let _ = for_each_entry(parent, |name, kind| {
            let is_hidden = name.starts_with(b".") && !pattern.starts_with_dot();
            let is_directory = || match kind {
                None | Some(Kind::Link) => files::is_directory(&[parent, name].concat()),
                _ => kind == Some(Kind::Directory),
            };
            if !is_hidden && pattern.matches(name) && (!only_directories || is_directory()) {
                outcome = children.push([parent, name, ending]);
            }
            outcome.is_ok()
        });
        outcome?;
    }
    Ok(children)
}

/// The one file that a program means by `typed`, such as `~/.app_history`.
pub fn expand_path(typed: &[u8], encoding: &Encoding) -> Result<Vec<u8>> {
    require_file_system()?;
    let path = substitute(typed, encoding.scheme())?;
    // A name that looks like a pattern but matches nothing is taken as it stands.
    if has_wildcard(&path, encoding.scheme())
        && let Ok(found) = expand_file(typed, encoding)
        && let Some(first) = found.paths().next()
    {
        return Ok(first.to_vec());
    }
    Ok(unescape(&path, encoding.scheme()))
}

//! A possible completion, before the program's check function has seen it, and how it is written in the line.

use super::colours::Colours;
use super::expand::expand_file;
use super::matches::{Details, Matches};
use super::names::{Escaping, escape};
use super::rules::Rules;
use crate::error::Result;
use crate::sys::files::{self, Kind};
use crate::sys::locale;
use crate::text::Scheme;

#[derive(Clone, Copy, Debug)]
pub struct FileOptions {
    /// Backslashes escape the next character.
    pub escapes: bool,
    /// Where the name starts in the line, if the program knows better than we do.
    pub start: Option<usize>,
    pub scheme: Scheme,
    pub rules: Rules,
    /// The quote that is open.
    pub quote: Option<u8>,
    /// What follows a whole name.
    pub closing: &'static [u8],
}

impl Default for FileOptions {
    fn default() -> Self {
        Self {
            escapes: true,
            start: None,
            scheme: Scheme::Transparent,
            rules: Rules::default(),
            quote: None,
            closing: b" ",
        }
    }
}

pub struct Candidate {
    /// The file's whole path, or the name of a user or a variable.
    path: Vec<u8>,
    /// How many bytes at the end of `path` are still to be typed, if the name starts with the word.
    untyped: Option<usize>,
    /// How many bytes at the end of the typed word belong to the name that is listed.
    listed: usize,
    /// `None` for what is not a file, and for a file until it has been examined.
    kind: Option<Kind>,
    is_directory: bool,
    is_loose: bool,
}

fn spelt(name: &[u8], options: FileOptions) -> Vec<u8> {
    if !options.escapes {
        return name.to_vec();
    }
    let escaping = match options.quote {
        _ if !options.rules.is_careful => Escaping::Libtecla,
        Some(quote) => Escaping::Quoted(quote),
        None => Escaping::Careful,
    };
    let mut escaped = Vec::with_capacity(name.len());
    escape(name, escaping, options.scheme, &mut escaped);
    escaped
}

/// A newline would end the line, so a wildcard stands for it.
fn without_newlines(spelling: &[u8]) -> Vec<u8> {
    let parts = spelling.split_inclusive(|&byte| byte == b'\n');
    parts
        .flat_map(|part| part.strip_suffix(b"\\\n").map_or([part, b""], |start| [start, b"?"]))
        .flatten()
        .copied()
        .collect()
}

impl Candidate {
    /// The memory that a candidate takes, in a list that grows by doubling and is then copied.
    pub(super) fn cost(path: &[u8]) -> usize {
        3 * size_of::<Self>() + 2 * path.len()
    }

    pub(super) fn of_file(
        path: Vec<u8>,
        untyped: Option<usize>,
        listed: usize,
        kind: Option<Kind>,
        is_loose: bool,
    ) -> Self {
        Self { path, untyped, listed, kind, is_directory: false, is_loose }
    }

    pub(super) fn of_name(name: Vec<u8>, typed: &[u8], is_directory: bool) -> Self {
        Self {
            untyped: Some(name.len() - typed.len()),
            path: name,
            listed: typed.len(),
            kind: None,
            is_directory,
            is_loose: false,
        }
    }

    pub(super) fn slash() -> Self {
        Self::of_name(b"/".into(), b"", false)
    }

    /// Finds what kind of file it is. `in_detail` also tells a program from a plain file.
    pub(super) fn examine(&mut self, in_detail: bool) {
        let known = self.kind.filter(|&kind| !(in_detail && kind == Kind::Plain));
        let kind = known.or_else(|| files::kind_of(&self.path)).unwrap_or(Kind::Plain);
        self.is_directory = kind == Kind::Directory || (kind == Kind::Link && files::is_directory(&self.path));
        self.kind = Some(kind);
    }

    /// This file as a command, which the check function judges even if it is a directory.
    pub(super) fn into_command(self) -> Self {
        Self { is_directory: false, ..self }
    }

    /// The path to ask the check function about. Directories are always offered, to lead the way.
    pub fn to_check(&self) -> Option<&[u8]> {
        (!self.is_directory && self.kind.is_some()).then_some(&self.path)
    }

    /// What follows the name in lists, and what follows it in the line.
    fn endings(&self, options: FileOptions) -> (&'static [u8], &'static [u8]) {
        let (rules, is_file) = (options.rules, self.kind.is_some());
        let is_left = rules.leaves_directories
            || (rules.leaves_links && self.kind == Some(Kind::Link) && self.untyped != Some(0));
        let (mark, continuation): (&[u8], &[u8]) = if self.is_directory {
            (if rules.leaves_directories { b"" } else { b"/" }, if is_left { b"" } else { b"/" })
        } else if !is_file && self.path == b"/" {
            (b"", b"")
        } else {
            (b"", options.closing)
        };
        match self.kind {
            Some(kind) if rules.marks_types => (kind.mark(), continuation),
            _ => (mark, continuation),
        }
    }

    pub fn add_to(
        &self,
        matches: &mut Matches,
        word: &[u8],
        options: FileOptions,
        colours: Option<&Colours>,
    ) -> Result<()> {
        let typed = &word[word.len() - self.listed..];
        let (mark, continuation) = self.endings(options);
        let name = &self.path[memchr::memrchr(b'/', &self.path).map_or(0, |at| at + 1)..];
        let style = colours.zip(self.kind).map(|(colours, kind)| colours.of_file(&self.path, kind)).unwrap_or_default();
        let details = Details { replaced: 0, style, is_loose: self.is_loose, is_generic: true };
        if let Some(untyped) = self.untyped
            && (!options.rules.is_careful || self.kind.is_none())
        {
            let suffix = spelt(&self.path[self.path.len() - untyped..], options);
            return matches.add_with(typed, &suffix, mark, continuation, details);
        }
        let mut spelling = spelt(name, options);
        if options.rules.is_careful && name.contains(&b'\n') {
            let pattern = without_newlines(&spelt(&self.path, options));
            let is_exact =
                expand_file(&pattern, &locale::encoding()).is_ok_and(|found| found.paths().eq([&self.path[..]]));
            if !is_exact || pattern.contains(&b'\n') {
                return Ok(());
            }
            spelling = without_newlines(&spelling);
        }
        matches.compare_as(options.rules.folding, options.escapes);
        match spelling.strip_prefix(typed) {
            Some(suffix) => matches.add_with(typed, suffix, mark, continuation, details),
            None => matches.add_with(b"", &spelling, mark, continuation, Details { replaced: typed.len(), ..details }),
        }
    }
}

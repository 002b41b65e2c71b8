//! The file and user names that could complete a word.

use super::Matches;
use super::names::{escape, expand_variables, home_directory, split_tilde, under_home, unescape, word_start};
use crate::error::{Error, Result, errno_of};
use crate::limits::MATCHES;
use crate::sys::{files, locale, users};
use crate::text::{Encoding, Scheme, quoted};

#[derive(Clone, Copy, Debug)]
pub struct FileOptions {
    /// Backslashes escape the next character.
    pub escapes: bool,
    /// Where the name starts in the line, if the program knows better than we do.
    pub start: Option<usize>,
    pub scheme: Scheme,
    pub ignores_case: bool,
    /// What follows a whole name.
    pub closing: &'static [u8],
}

impl Default for FileOptions {
    fn default() -> Self {
        Self { escapes: true, start: None, scheme: Scheme::Transparent, ignores_case: false, closing: b" " }
    }
}

/// A possible completion, before the program's check function has seen it.
pub struct Candidate {
    /// The file's whole path, or the user's name.
    pub path: Vec<u8>,
    /// How many bytes at the end of `path` are still to be typed.
    pub untyped: usize,
    /// How many bytes at the end of the typed word belong to the name that is listed.
    pub listed: usize,
    pub type_suffix: &'static [u8],
    pub continuation: &'static [u8],
    /// The check function has a say. Directories are always offered, to lead the way.
    pub is_checked: bool,
}

impl Candidate {
    pub(super) fn new(path: Vec<u8>, untyped: usize, listed: usize, is_directory: bool) -> Self {
        let (type_suffix, continuation): (&[u8], &[u8]) = if is_directory { (b"/", b"/") } else { (b"", b" ") };
        Self { path, untyped, listed, type_suffix, continuation, is_checked: !is_directory }
    }

    pub fn add_to(&self, matches: &mut Matches, word: &[u8], options: FileOptions) -> Result<()> {
        let (listed, suffix) = (&word[word.len() - self.listed..], &self.path[self.path.len() - self.untyped..]);
        let continuation = if self.continuation == b" " { options.closing } else { self.continuation };
        let known = &self.path[..self.path.len() - self.untyped];
        // The editor takes the capitals of the typed part from the match.
        let recased = options.ignores_case.then(|| as_typed(listed, options)).filter(|typed| !known.ends_with(typed));
        let recased = recased.map(|typed| spelt(&known[known.len().saturating_sub(typed.len())..], options));
        matches.add(recased.as_deref().unwrap_or(listed), &spelt(suffix, options), self.type_suffix, continuation)
    }
}

fn spelt(name: &[u8], options: FileOptions) -> Vec<u8> {
    let mut escaped = Vec::with_capacity(name.len());
    if options.escapes {
        escape(name, options.scheme, &mut escaped)
    } else {
        escaped.extend_from_slice(name)
    }
    escaped
}

/// The file name at the end of `before`, the line up to the cursor.
pub fn word_to_complete(before: &[u8], options: FileOptions) -> Result<&[u8]> {
    let start = options.start.unwrap_or_else(|| word_start(before, options.scheme));
    before.get(start..).ok_or_else(|| Error::invalid("The file name starts after the cursor"))
}

pub(super) fn as_typed(text: &[u8], options: FileOptions) -> Vec<u8> {
    if options.escapes { unescape(text, options.scheme) } else { text.to_vec() }
}

/// The users whose names complete `word`, if it is an unfinished `~user`.
fn user_candidates(word: &[u8]) -> Option<Vec<Candidate>> {
    let (typed, _) = split_tilde(word).filter(|(_, rest)| rest.is_empty())?;
    let names = users::names().into_iter().chain([b"+".to_vec()]).filter(|name| name.starts_with(typed));
    Some(
        names
            .map(|name| Candidate { untyped: name.len() - typed.len(), ..Candidate::new(name, 0, typed.len(), true) })
            .collect(),
    )
}

/// Turns a typed name into a path, replacing `~user`, `$NAME` and backslashes.
fn resolve(word: &[u8], options: FileOptions) -> Result<Vec<u8>> {
    let expand = |text| {
        expand_variables(text, options.escapes, options.scheme, |name| format!("Unknown environment variable: {name}"))
    };
    match split_tilde(word) {
        Some((user, rest)) => Ok(under_home(home_directory(user)?, &as_typed(&expand(rest)?, options))),
        None => Ok(as_typed(&expand(word)?, options)),
    }
}

/// The files whose names complete `word`.
pub fn file_candidates(word: &[u8], options: FileOptions) -> Result<Vec<Candidate>> {
    if let Some(users) = user_candidates(word) {
        return Ok(users);
    }
    let path = resolve(word, options)?;
    let last_part = &word[memchr::memrchr(b'/', word).map_or(0, |at| at + 1)..];
    let ends_in_variable = expand_variables(last_part, options.escapes, options.scheme, str::to_owned)? != last_part;
    if ends_in_variable {
        // Nothing can be added to a variable's name, but a directory can be entered.
        let slash = Candidate { type_suffix: b"", continuation: b"", ..Candidate::new(b"/".to_vec(), 1, 0, true) };
        return Ok(Vec::from_iter((files::is_directory(&path) && !path.ends_with(b"/")).then_some(slash)));
    }
    let (directory, prefix) = path.split_at(memchr::memrchr(b'/', &path).map_or(0, |at| at + 1));
    candidates_in(directory, prefix, last_part.len(), !prefix.is_empty(), options.ignores_case)
}

/// The files in `directory`, which is empty or ends in `/`, whose names start with `prefix`.
pub(super) fn candidates_in(
    directory: &[u8],
    prefix: &[u8],
    listed: usize,
    hidden_too: bool,
    ignores_case: bool,
) -> Result<Vec<Candidate>> {
    let mut candidates = Vec::new();
    let folded = ignores_case.then(locale::encoding).map(|encoding| (encoding.lowercase(prefix), encoding));
    files::for_each_entry(directory, |name, is_directory| {
        let folds_alike = |(lower, encoding): &(Vec<u8>, Encoding)| {
            name.get(..prefix.len()).is_some_and(|start| encoding.lowercase(start) == *lower)
        };
        if (name.starts_with(prefix) || folded.as_ref().is_some_and(folds_alike))
            && (hidden_too || !name.starts_with(b"."))
        {
            let path = [directory, name].concat();
            let is_directory = is_directory.unwrap_or_else(|| files::is_directory(&path));
            candidates.push(Candidate::new(path, name.len() - prefix.len(), listed, is_directory));
        }
        candidates.len() <= MATCHES
    })
    .map_err(|cause| {
        let name = directory.strip_suffix(b"/").filter(|name| !name.is_empty()).unwrap_or(directory);
        Error::new(errno_of(&cause), format!("Can't open directory: {}", quoted(name)))
    })?;
    Ok(candidates)
}

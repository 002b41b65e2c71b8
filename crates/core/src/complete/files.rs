//! The file, user and variable names that could complete a word.

use super::ascii_word::AsciiWord;
use super::names::{expand_variables, home_directory, split_tilde, under_home, unescape, word_start};
use super::{Candidate, FileOptions, Folding, Rules};
use crate::error::{Error, Result, errno_of};
use crate::limits::{COLOURED_FILES, MATCHES};
use crate::sys::directory::for_each_entry;
use crate::sys::{files, locale, users};
use crate::text::memory::Budget;
use crate::text::quoted;
use std::os::unix::ffi::OsStringExt;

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
    Some(names.map(|name| Candidate::of_name(name, typed, true)).collect())
}

/// The variables whose names complete `part`, if it ends in an unfinished `$NAME`.
fn variable_candidates(part: &[u8]) -> Vec<Candidate> {
    let Some(dollar) = memchr::memrchr(b'$', part).filter(|&at| !part[..at].ends_with(b"\\")) else {
        return Vec::new();
    };
    let typed = &part[dollar + 1..];
    let variables = std::env::vars_os().map(|(name, value)| (name.into_vec(), value.into_vec()));
    let matching = variables.filter(|(name, _)| name.starts_with(typed));
    matching.map(|(name, value)| Candidate::of_name(name, typed, files::is_directory(&value))).collect()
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
    let last_part = &word[memchr::memrchr(b'/', word).map_or(0, |at| at + 1)..];
    let in_directory = |path: &[u8]| {
        let (directory, prefix) = path.split_at(memchr::memrchr(b'/', path).map_or(0, |at| at + 1));
        candidates_in(directory, prefix, last_part.len(), options.rules)
    };
    let variables = if options.rules.variables { variable_candidates(last_part) } else { Vec::new() };
    let found = user_candidates(word).or((!variables.is_empty()).then_some(variables)).map(Ok).unwrap_or_else(|| {
        let path = resolve(word, options)?;
        if expand_variables(last_part, options.escapes, options.scheme, str::to_owned)? == last_part {
            return in_directory(&path);
        }
        // Nothing can be added to a variable's name, but a directory can be entered.
        Ok(Vec::from_iter((files::is_directory(&path) && !path.ends_with(b"/")).then(Candidate::slash)))
    });
    // A `$` or a `~` that stands for nothing may be part of a name.
    let is_doubtful = options.rules.is_careful && (word.contains(&b'$') || word.starts_with(b"~"));
    if is_doubtful && !found.as_ref().is_ok_and(|found| !found.is_empty()) {
        let directory = &word[..word.len() - last_part.len()];
        let path = [
            resolve(directory, options).unwrap_or_else(|_| as_typed(directory, options)),
            as_typed(last_part, options),
        ];
        return in_directory(&path.concat()).ok().filter(|literal| !literal.is_empty()).map_or(found, Ok);
    }
    found
}

/// The files in `directory`, which is empty or ends in `/`, whose names complete `prefix`. That was typed as `listed` bytes.
pub(super) fn candidates_in(directory: &[u8], prefix: &[u8], listed: usize, rules: Rules) -> Result<Vec<Candidate>> {
    let (mut candidates, encoding) = (Vec::new(), locale::encoding());
    let folding = if rules.folding == Folding::None && rules.is_loose { Folding::Case } else { rules.folding };
    let (wanted, mut folded) = (folding.of(prefix, &encoding), Vec::new());
    let finder = memchr::memmem::Finder::new(&wanted);
    // Most names can then be turned away without being folded.
    let ascii_word = AsciiWord::new(&wanted).filter(|_| folding == Folding::Case);
    // One pass keeps the names of the best rank: those that start with the word, then in any case, then that hold it.
    let mut best = if rules.is_loose { 2 } else { 0 };
    let (mut budget, mut room) = (Budget::default(), Ok(()));
    for_each_entry(directory, |name, kind| {
        if ascii_word.as_ref().is_some_and(|word| !word.is_in(name)) {
            return true;
        }
        let is_shown = rules.hidden_too && !(rules.is_careful && matches!(name, b"." | b".."));
        let is_hidden = name.starts_with(b".") && !prefix.starts_with(b".") && !is_shown;
        let rank = match name.first() == prefix.first().or(name.first()) && name.starts_with(prefix) {
            _ if is_hidden => return true,
            true => 0,
            false if rules.folding == Folding::None && best == 0 => return true,
            false => {
                folding.apply(name, &encoding, &mut folded);
                match folded.starts_with(&wanted) {
                    true => u8::from(rules.folding == Folding::None),
                    false if best == 2 && finder.find(&folded).is_some() => 2,
                    false => return true,
                }
            }
        };
        if rank < best {
            candidates.clear();
            best = rank;
        }
        if rank == best {
            let untyped = name.starts_with(prefix).then(|| name.len() - prefix.len());
            let path = [directory, name].concat();
            room = budget.spend(Candidate::cost(&path));
            candidates.push(Candidate::of_file(path, untyped, listed, kind, rank > 0));
        }
        room.is_ok() && candidates.len() <= MATCHES
    })
    .map_err(|cause| {
        let name = directory.strip_suffix(b"/").filter(|name| !name.is_empty()).unwrap_or(directory);
        Error::new(errno_of(&cause), format!("Can't open directory: {}", quoted(name)))
    })?;
    room?;
    let wants_details = rules.marks_types || (rules.colours && candidates.len() <= COLOURED_FILES);
    candidates.iter_mut().for_each(|candidate| candidate.examine(wants_details));
    Ok(candidates)
}

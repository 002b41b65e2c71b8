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

/// The files whose paths start with `path`, of which the last part was typed as `listed` bytes.
fn candidates_for(path: &[u8], listed: usize, rules: Rules) -> Result<Vec<Candidate>> {
    let name = last_part(path);
    candidates_in(&path[..path.len() - name.len()], name, listed, rules)
}

/// What follows the last `/`.
fn last_part(path: &[u8]) -> &[u8] {
    &path[memchr::memrchr(b'/', path).map_or(0, |at| at + 1)..]
}

/// The users, variables or files that complete `word`, if its `~` and `$` have their special meanings.
fn expanded_candidates(word: &[u8], options: FileOptions) -> Result<Vec<Candidate>> {
    if let Some(users) = user_candidates(word) {
        return Ok(users);
    }
    let name = last_part(word);
    if options.rules.variables {
        let variables = variable_candidates(name);
        if !variables.is_empty() {
            return Ok(variables);
        }
    }
    let path = resolve(word, options)?;
    if expand_variables(name, options.escapes, options.scheme, str::to_owned)? == name {
        return candidates_for(&path, name.len(), options.rules);
    }
    // Nothing can be added to a variable's name, but a directory can be entered.
    if files::is_directory(&path) && !path.ends_with(b"/") { Ok(vec![Candidate::slash()]) } else { Ok(Vec::new()) }
}

/// The files whose names complete `word`.
pub fn file_candidates(word: &[u8], options: FileOptions) -> Result<Vec<Candidate>> {
    let found = expanded_candidates(word, options);
    let has_any = found.as_ref().is_ok_and(|found| !found.is_empty());
    // A `$` or a `~` that stands for nothing may be part of a name.
    let may_be_literal = options.rules.is_careful && (word.contains(&b'$') || word.starts_with(b"~"));
    if has_any || !may_be_literal {
        return found;
    }
    let name = last_part(word);
    let directory = &word[..word.len() - name.len()];
    let mut path = resolve(directory, options).unwrap_or_else(|_| as_typed(directory, options));
    path.extend(as_typed(name, options));
    match candidates_for(&path, name.len(), options.rules) {
        Ok(literal) if !literal.is_empty() => Ok(literal),
        _ => found,
    }
}

/// How well a name matches the word, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    /// The name starts with the word, as far as the user's settings tell letters apart.
    Starts,
    StartsInAnotherCase,
    Contains,
}

/// The files in `directory`, which is empty or ends in `/`, whose names complete `prefix`.
/// `listed` is how many bytes the prefix took as it was typed.
pub(super) fn candidates_in(directory: &[u8], prefix: &[u8], listed: usize, rules: Rules) -> Result<Vec<Candidate>> {
    let (mut candidates, encoding) = (Vec::new(), locale::encoding());
    let folding = if rules.folding == Folding::None && rules.is_loose { Folding::Case } else { rules.folding };
    let (wanted, mut folded) = (folding.of(prefix, &encoding), Vec::new());
    let finder = memchr::memmem::Finder::new(&wanted);
    // Most names can then be turned away without being folded.
    let ascii_word = if folding == Folding::Case { AsciiWord::new(&wanted) } else { None };
    // One pass keeps the names of the best rank so far.
    let mut best = if rules.is_loose { Rank::Contains } else { Rank::Starts };
    let (mut budget, mut room) = (Budget::default(), Ok(()));
    for_each_entry(directory, |name, kind| {
        if ascii_word.as_ref().is_some_and(|word| !word.is_in(name)) {
            return true;
        }
        let is_shown = rules.hidden_too && !(rules.is_careful && matches!(name, b"." | b".."));
        let is_hidden = name.starts_with(b".") && !prefix.starts_with(b".") && !is_shown;
        if is_hidden {
            return true;
        }
        // Comparing the first bytes spares most names a call.
        let starts_as_typed = prefix.is_empty() || (name.first() == prefix.first() && name.starts_with(prefix));
        let rank = if starts_as_typed {
            Rank::Starts
        } else if rules.folding == Folding::None && best == Rank::Starts {
            return true;
        } else {
            folding.apply(name, &encoding, &mut folded);
            if folded.starts_with(&wanted) {
                if rules.folding == Folding::None { Rank::StartsInAnotherCase } else { Rank::Starts }
            } else if best == Rank::Contains && finder.find(&folded).is_some() {
                Rank::Contains
            } else {
                return true;
            }
        };
        if rank < best {
            candidates.clear();
            best = rank;
        }
        if rank == best {
            let untyped = if starts_as_typed { Some(name.len() - prefix.len()) } else { None };
            let path = [directory, name].concat();
            room = budget.spend(Candidate::cost(&path));
            candidates.push(Candidate::of_file(path, untyped, listed, kind, rank != Rank::Starts));
        }
        room.is_ok() && candidates.len() <= MATCHES
    })
    .map_err(|cause| {
        let name = directory.strip_suffix(b"/").filter(|name| !name.is_empty()).unwrap_or(directory);
        Error::new(errno_of(&cause), format!("Can't open directory: {}", quoted(name)))
    })?;
    room?;
    let wants_details = rules.marks_types || (rules.colours && candidates.len() <= COLOURED_FILES);
    for candidate in &mut candidates {
        candidate.examine(wants_details);
    }
    Ok(candidates)
}

//! File names as they are typed: backslashes, `~user` and `$NAME`.

use crate::error::{Error, Result};
use crate::limits::PATH_BYTES;
use crate::sys::users;
use crate::text::{Scheme, is_space, quoted};
use std::ffi::OsStr;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

/// Where the file name that ends `text` starts: after the last blank that is not escaped.
pub fn word_start(text: &[u8], scheme: Scheme) -> usize {
    let (mut start, mut at, mut is_escaped) = (0, 0, false);
    for piece in scheme.pieces(text) {
        at += piece.len();
        if is_space(piece[0]) && !is_escaped {
            start = at;
        }
        is_escaped = piece == b"\\" && !is_escaped;
    }
    start
}

/// Which characters of a name get a backslash.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Escaping {
    /// Spaces, tabs, backslashes and wildcards.
    Libtecla,
    /// All that we would read as something else.
    Careful,
    /// All that we would read as something else after this opening quote.
    Quoted(u8),
}

pub fn escape(name: &[u8], escaping: Escaping, scheme: Scheme, out: &mut Vec<u8>) {
    for (index, piece) in scheme.pieces(name).enumerate() {
        let is_special = match (piece, escaping) {
            (b"\\", _) => true,
            (_, Escaping::Libtecla) => matches!(piece, [b' ' | b'\t' | b'*' | b'?' | b'[']),
            (b"$", _) => true,
            (b"~", _) => index == 0,
            (_, Escaping::Quoted(quote)) => piece == [quote],
            _ => is_space(piece[0]) || matches!(piece, [b'*' | b'?' | b'[' | b'\'' | b'"']),
        };
        if is_special {
            out.push(b'\\');
        }
        out.extend_from_slice(piece);
    }
}

pub fn unescape(text: &[u8], scheme: Scheme) -> Vec<u8> {
    let mut pieces = scheme.pieces(text);
    let plain =
        std::iter::from_fn(|| pieces.next().and_then(|piece| if piece == b"\\" { pieces.next() } else { Some(piece) }));
    plain.flatten().copied().collect()
}

/// Splits `~user/rest` into the user's name and `/rest`.
pub fn split_tilde(path: &[u8]) -> Option<(&[u8], &[u8])> {
    let after = path.strip_prefix(b"~")?;
    Some(after.split_at(memchr::memchr(b'/', after).unwrap_or(after.len())))
}

/// The home directory of a user. No name means ours, and `+` the working directory.
pub fn home_directory(user: &[u8]) -> Result<Vec<u8>> {
    let home = match user {
        b"" => users::own_home(),
        b"+" => std::env::current_dir().ok().map(|path| path.into_os_string().into_vec()),
        _ => users::home_of(user),
    };
    home.ok_or_else(|| Error::new(libc::ENOENT, format!("User '{}' doesn't exist.", quoted(user))))
}

/// Joins a home directory to the `/rest` of a path.
pub fn under_home(mut home: Vec<u8>, rest: &[u8]) -> Vec<u8> {
    if home == b"/" && !rest.is_empty() {
        home.clear();
    }
    home.extend_from_slice(rest);
    home
}

/// Replaces each `$NAME`, where the name runs to the next `/`. Backslashes stay. `missing`
/// words the error for a name that is not set.
pub fn expand_variables(path: &[u8], escapes: bool, scheme: Scheme, missing: fn(&str) -> String) -> Result<Vec<u8>> {
    let mut expanded = Vec::new();
    let mut rest = path;
    while let Some((&byte, after)) = rest.split_first() {
        let length = match byte {
            b'$' => {
                let name = &after[..memchr::memchr(b'/', after).unwrap_or(after.len())];
                let value = if name.is_empty() { None } else { std::env::var_os(OsStr::from_bytes(name)) };
                let value = value.ok_or_else(|| Error::new(libc::ENOENT, missing(&quoted(name))))?;
                expanded.extend_from_slice(value.as_bytes());
                1 + name.len()
            }
            _ => {
                let is_escape = byte == b'\\' && escapes && !after.is_empty();
                let length = if is_escape { 1 + scheme.step(after) } else { scheme.step(rest) };
                expanded.extend_from_slice(&rest[..length]);
                length
            }
        };
        rest = &rest[length..];
        if expanded.len() > PATH_BYTES {
            return Err(Error::new(libc::ENAMETOOLONG, "The file name is longer than 64 KiB"));
        }
    }
    Ok(expanded)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_escaped_name_is_one_word_and_reads_back() {
        for (name, typed) in [("plain", "plain"), ("a b*", r"a\ b\*"), ("a\\", r"a\\"), ("[é]?", r"\[é]\?")] {
            let mut line = b"cat a\\\\ ".to_vec();
            escape(name.as_bytes(), Escaping::Libtecla, Scheme::Transparent, &mut line);
            assert_eq!(&line[word_start(&line, Scheme::Transparent)..], typed.as_bytes());
            assert_eq!(unescape(typed.as_bytes(), Scheme::Transparent), name.as_bytes());
        }
    }
}

//! Text as bytes: encodings, clusters, visible forms and patterns. No I/O.
//!
//! Text may hold any bytes, and every function here accepts what is not valid in the `Encoding`: a stray byte is a
//! character by itself. A *character* is what the cursor steps over, which in UTF-8 is a grapheme cluster. A *scalar* is
//! one code point. A `Scheme` cuts text into *pieces*, which are only large enough to hide no false ASCII.

mod encoding;
mod file_text;
mod letters;
pub mod memory;
mod multi_byte;
mod needle;
mod pattern;
mod scripts;
mod visible;

pub use encoding::{Case, Encoding, HighByte, whole_characters};
pub use file_text::{is_utf16, without_marks};
pub use letters::Letters;
pub use multi_byte::{Alphabet, Ideographs, MultiByte, Scheme};
pub use needle::Needle;
pub use pattern::{Pattern, has_wildcard};
pub use scripts::{Script, rubbed_out_length};
pub use visible::{Glyph, TAB_STOP, quoted};

/// White space as C's `isspace` has it, which unlike Rust's includes the vertical tab.
#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// A hint such as `; did you mean "yank"?`, or nothing when no name is close.
pub fn suggestion<'a>(wrong: &[u8], names: impl IntoIterator<Item = &'a str>) -> String {
    let wrong = String::from_utf8_lossy(&wrong[..wrong.len().min(64)]).to_ascii_lowercase();
    names
        .into_iter()
        .map(|name| (strsim::osa_distance(&wrong, name), name))
        .filter(|&(distance, name)| distance <= name.len().max(wrong.len()) / 2)
        .min_by_key(|&(distance, _)| distance)
        .map_or_else(String::new, |(_, name)| format!("; did you mean \"{name}\"?"))
}

/// How many bytes at the start of `one` are also at the start of `other`.
#[inline(always)]
pub fn shared_length(one: &[u8], other: &[u8]) -> usize {
    let mut length = 0;
    while length < one.len() && other.get(length) == Some(&one[length]) {
        length += 1;
    }
    length
}

pub fn is_blank(text: &[u8]) -> bool {
    text.iter().all(|&byte| is_space(byte))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_name_that_is_close_is_suggested() {
        let hints = ["VI-MACTH", "match", "no-such"].map(|wrong| suggestion(wrong.as_bytes(), ["yank", "vi-match"]));
        assert_eq!(hints, ["; did you mean \"vi-match\"?", "; did you mean \"vi-match\"?", ""]);
    }
}

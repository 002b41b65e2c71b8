//! Finding the words that start with a tilde, and the user's name in each.

/// Gives the home directory of a user, if there is one.
pub type Home<'a> = dyn FnMut(&[u8]) -> Option<Vec<u8>> + 'a;

/// Replaces the tilde that starts `word`, and the name that runs from there to the first slash.
pub fn expand_word(word: &[u8], home: &mut Home) -> Vec<u8> {
    let Some((user, rest)) = tecla_core::complete::split_tilde(word) else { return word.to_vec() };
    match home(user) {
        Some(directory) => [&directory, rest].concat(),
        None => word.to_vec(),
    }
}

/// Replaces each tilde that starts `text` or ends one of `prefixes`. A name ends at a slash or one of `suffixes`.
pub fn expand(text: &[u8], prefixes: &[&[u8]], suffixes: &[&[u8]], home: &mut Home) -> Vec<u8> {
    let (mut expanded, mut rest) = (Vec::new(), text);
    while let Some(start) = next_tilde(rest, prefixes) {
        let ends_name = |at: &usize| rest[*at] == b'/' || suffixes.iter().any(|suffix| rest[*at..].starts_with(suffix));
        let end = (start + 1..rest.len()).find(ends_name).unwrap_or(rest.len());
        expanded.extend_from_slice(&rest[..start]);
        expanded.extend(expand_word(&rest[start..end], home));
        rest = &rest[end..];
    }
    expanded.extend_from_slice(rest);
    expanded
}

fn next_tilde(text: &[u8], prefixes: &[&[u8]]) -> Option<usize> {
    memchr::memchr_iter(b'~', text).find(|&at| at == 0 || prefixes.iter().any(|prefix| text[..=at].ends_with(prefix)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn home(user: &[u8]) -> Option<Vec<u8>> {
        matches!(user, b"" | b"ann").then(|| [b"/u/", user].concat())
    }

    #[test]
    fn a_tilde_counts_at_the_start_and_after_a_prefix() {
        let cases = [("~ann/a ~ann b~", "/u/ann/a /u/ann b~"), ("~bob x=~:~", "~bob x=/u/:~"), ("", ""), ("~~", "~~")];
        for (text, expanded) in cases {
            assert_eq!(expand(text.as_bytes(), &[b" ~", b"=~"], &[b" ", b":"], &mut home), expanded.as_bytes());
        }
    }

    #[test]
    fn in_a_single_word_only_a_slash_ends_the_name() {
        assert_eq!(expand_word(b"~ann/a ~", &mut home), b"/u/ann/a ~");
        assert_eq!(expand_word(b"~ann a", &mut home), b"~ann a");
    }
}

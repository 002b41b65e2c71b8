//! The parts of a file's name, and which names fit what was typed.

use super::Preferences;
use tecla_core::text::Encoding;

/// The directory with its last slash, which may be nothing, and the name in it.
pub fn split(path: &[u8]) -> (&[u8], &[u8]) {
    path.split_at(memchr::memrchr(b'/', path).map_or(0, |at| at + 1))
}

/// What a list leaves out of `path`, and what it shows. A slash at the end is shown with the name before it.
pub fn split_for_list(path: &[u8]) -> (&[u8], &[u8]) {
    let (directory, _) = split(path.strip_suffix(b"/").unwrap_or(path));
    path.split_at(directory.len())
}

pub fn join(directory: &[u8], name: &[u8]) -> Vec<u8> {
    let slash: &[u8] = if directory.is_empty() || directory.ends_with(b"/") { b"" } else { b"/" };
    [directory, slash, name].concat()
}

/// Whether the directory's entry `name` is a completion of `typed`.
pub fn fits(name: &[u8], typed: &[u8], preferences: &Preferences, encoding: &Encoding) -> bool {
    if typed.is_empty() {
        let is_hidden = name.starts_with(b".") && !preferences.matches_hidden_files;
        !is_hidden && name != b"." && name != b".."
    } else if preferences.ignores_case() {
        preferences.folding.of(name, encoding).starts_with(&preferences.folding.of(typed, encoding))
    } else {
        name.starts_with(typed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tecla_core::complete::Folding;

    #[test]
    fn a_list_shows_the_last_name_of_a_path() {
        for (path, shown) in [("a/b", "b"), ("a/b/", "b/"), ("b/", "b/"), ("/", "/"), ("/b", "b"), ("", "")] {
            assert_eq!(split_for_list(path.as_bytes()).1, shown.as_bytes());
        }
    }

    #[test]
    fn hidden_files_and_case_follow_the_settings() {
        let fitting = |typed: &str, preferences: Preferences| {
            let names = [".", "..", ".a", "a-b", "A_c"].into_iter();
            Vec::from_iter(names.filter(|name| fits(name.as_bytes(), typed.as_bytes(), &preferences, &Encoding::Utf8)))
        };
        let usual = Preferences::INITIAL;
        assert_eq!(fitting("", usual), [".a", "a-b", "A_c"]);
        assert_eq!(fitting("", Preferences { matches_hidden_files: false, ..usual }), ["a-b", "A_c"]);
        assert_eq!(fitting(".", Preferences { matches_hidden_files: false, ..usual }), [".", "..", ".a"]);
        assert_eq!(fitting("a_", Preferences { folding: Folding::Case, ..usual }), ["A_c"]);
        assert_eq!(fitting("a_", Preferences { folding: Folding::CaseAndDashes, ..usual }), ["a-b", "A_c"]);
    }
}

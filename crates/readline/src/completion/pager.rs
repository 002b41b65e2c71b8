//! The user's answers to the question before a long list, and to `--More--`.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Yes,
    OneRow,
    No,
    Cancel,
}

impl Answer {
    /// What `key` says to "Display all", if anything.
    pub fn to_question(key: u8) -> Option<Self> {
        match key {
            b'y' | b'Y' | b' ' => Some(Self::Yes),
            b'n' | b'N' | 0x7f => Some(Self::No),
            0x07 => Some(Self::Cancel),
            _ => None,
        }
    }

    /// What `key` says to `--More--`, if anything.
    pub fn to_more(key: u8) -> Option<Self> {
        match key {
            b'\r' | b'\n' => Some(Self::OneRow),
            b'q' | b'Q' => Some(Self::No),
            _ => Self::to_question(key),
        }
    }
}

/// Has `show` show each row of `text`. Whenever a screen of `height` rows is full, `ask` says how to go on.
pub fn page(text: &[u8], height: usize, show: &mut dyn FnMut(&[u8]), ask: &mut dyn FnMut() -> Answer) {
    let page_rows = height.saturating_sub(1).max(1);
    let (mut rest, mut rows) = (text, page_rows);
    loop {
        let length = memchr::memchr_iter(b'\n', rest).nth(rows - 1).map_or(rest.len(), |at| at + 1);
        show(&rest[..length]);
        rest = &rest[length..];
        if rest.is_empty() {
            return;
        }
        rows = match ask() {
            Answer::Yes => page_rows,
            Answer::OneRow => 1,
            Answer::No | Answer::Cancel => return,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pages(keys: &[u8]) -> Vec<String> {
        let (mut pages, mut answers) = (Vec::new(), keys.iter().filter_map(|&key| Answer::to_more(key)));
        let mut show = |rows: &[u8]| pages.push(String::from_utf8_lossy(rows).replace('\n', ""));
        page(b"a\nb\nc\nd\ne\nf\n", 3, &mut show, &mut || answers.next().unwrap());
        pages
    }

    #[test]
    fn space_shows_a_page_and_enter_a_row() {
        assert_eq!(pages(b"  "), ["ab", "cd", "ef"]);
        assert_eq!(pages(b"\rxyq"), ["ab", "c", "de"]);
    }
}

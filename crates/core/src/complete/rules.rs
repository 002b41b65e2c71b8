//! What the user's settings ask of file completion. The defaults are libtecla's.

use crate::text::{Case, Encoding};

/// Which differences between a word and a name do not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Folding {
    #[default]
    None,
    Case,
    /// Case, and the difference between `-` and `_`.
    CaseAndDashes,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    /// Names are written so that they always read back.
    pub is_careful: bool,
    pub quotes: bool,
    pub folding: Folding,
    /// Failing all else, the word may be in any case and anywhere in the name.
    pub is_loose: bool,
    pub variables: bool,
    pub hidden_too: bool,
    pub leaves_directories: bool,
    /// A link to a directory gets its slash only once its whole name is there.
    pub leaves_links: bool,
    pub marks_types: bool,
    pub colours: bool,
    /// Echo is off, so no match may stay in memory.
    pub is_line_hidden: bool,
    /// The user may not see files, variables or users, so none is offered.
    pub hides_host: bool,
}

impl Folding {
    /// Dashes are folded only together with case.
    pub fn new(ignores_case: bool, maps_dashes: bool) -> Self {
        match (ignores_case, maps_dashes) {
            (false, _) => Self::None,
            (true, false) => Self::Case,
            (true, true) => Self::CaseAndDashes,
        }
    }

    /// Replaces `out` by the form of `text` that is compared.
    pub fn apply(self, text: &[u8], encoding: &Encoding, out: &mut Vec<u8>) {
        out.clear();
        match self {
            Self::None => out.extend_from_slice(text),
            _ if text.is_ascii() => {
                out.extend_from_slice(text);
                out.make_ascii_lowercase();
            }
            _ => encoding.recase(text, Case::Lower, out),
        }
        if self == Self::CaseAndDashes {
            for byte in out {
                if *byte == b'_' {
                    *byte = b'-';
                }
            }
        }
    }

    pub fn of(self, text: &[u8], encoding: &Encoding) -> Vec<u8> {
        let mut folded = Vec::new();
        self.apply(text, encoding, &mut folded);
        folded
    }
}

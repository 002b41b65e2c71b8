//! What the keys of the person at the terminal may reach.

use crate::editor::Reach;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Access {
    /// Whatever the process may.
    #[default]
    Full,
    /// Only the line, the history and the program's own callbacks. There is no way back to `Full`.
    Restricted,
}

impl Access {
    pub fn allows(self, reach: Reach, has_history_file: bool) -> bool {
        match reach {
            _ if !reach.is_built() => false,
            Reach::Nothing => true,
            Reach::HistoryFile => self == Self::Full || !has_history_file,
            Reach::Files | Reach::Programs | Reach::Signals => self == Self::Full,
        }
    }
}

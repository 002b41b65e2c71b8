//! A table of default keys. It is one string, since a pointer for each key would cost a relocation at start-up.

#[derive(Clone, Copy)]
pub struct Table(&'static str);

/// Each row is an action's name, and its keys in teclarc notation.
macro_rules! table {
    ($(($name:literal, [$($keys:literal),*])),* $(,)?) => {
        Table::from_rows(concat!($($name, $("\t", $keys,)* "\n"),*))
    };
}
pub(super) use table;

impl Table {
    pub(super) const fn from_rows(rows: &'static str) -> Self {
        Self(rows)
    }

    pub fn rows(self) -> impl Iterator<Item = (&'static str, impl Iterator<Item = &'static str>)> {
        self.0
            .split_terminator('\n')
            .filter_map(|row| row.split_once('\t'))
            .map(|(name, keys)| (name, keys.split('\t')))
    }
}

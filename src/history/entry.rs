//! What the user entered with one press of Enter.

#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub id: u64,
    /// Seconds since 1970, or -1 if unknown.
    pub time: i64,
    pub group: u32,
    /// Newlines separate its rows.
    pub text: &'a [u8],
}

/// What is known of the entry that a returned line is part of.
#[derive(Clone, Copy, Default)]
pub struct Membership {
    /// The line is not its first.
    pub continues: bool,
    pub is_private: bool,
    /// The entry equals the one before.
    pub is_repeat: bool,
}

//! The places that the cursor can be sent to.
//!
//! A motion is only a name. `line/motions.rs` works out where it leads, and any operator can be put before it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Motion {
    Left,
    Right,
    Start,
    End,
    EntryStart,
    EntryEnd,
    /// The cursor's row, and with a count those below.
    WholeLine,
    /// The cursor's row, and as many rows above or below it as the count.
    Rows {
        up: bool,
    },
    /// The row that the count gives. With no count it is the first row, or with `or_last` the last.
    NumberedRow {
        or_last: bool,
    },
    /// The empty row after the paragraph, or before it.
    Paragraph {
        forward: bool,
    },
    /// The next place of the word at the cursor, going round at the end of the entry.
    SameWord {
        forward: bool,
    },
    /// The column that the count gives.
    Column,
    /// The partner of the bracket at the cursor, or else the next closing bracket.
    Bracket,
    /// A typed character, or with `onto` false the one just short of it.
    Find {
        forward: bool,
        onto: bool,
    },
    /// The last `Find` again.
    Refind {
        reversed: bool,
    },
    Word(Words, Edge),
    /// Back over blanks, and then over letters and digits or else over anything but those.
    Rubout,
    FirstNonBlank,
    /// The partner of the bracket at the cursor, or of the next one.
    Partner,
    /// A typed character, which an operator would not take.
    Seek {
        forward: bool,
    },
    /// The place that a typed letter names.
    NamedMark,
    /// The blanks on both sides of the cursor.
    Blanks,
    /// The text object that a typed character names.
    Object {
        around: bool,
    },
    /// What vi's visual mode has selected, or with `as_rows` its rows.
    Selection {
        as_rows: bool,
    },
    /// As many characters as the screen is wide.
    ScreenRow {
        up: bool,
    },
}

/// The place in or beside a word that a word motion goes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// Just after the end of the word.
    Past,
    /// The last character of the word.
    Last,
    /// The start of the next word.
    Next,
    /// The nearest start of a word before the cursor.
    Previous,
    /// The last character of the word before.
    PreviousLast,
}

impl Motion {
    /// The motion that a negative count asks for.
    pub fn reversed(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
            Self::Word(Words::Plain, Edge::Past) => Self::Word(Words::Plain, Edge::Previous),
            Self::Word(Words::Plain, Edge::Previous) => Self::Word(Words::Plain, Edge::Past),
            Self::Seek { forward } => Self::Seek { forward: !forward },
            other => other,
        }
    }
}

/// What counts as a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Words {
    /// Letters, digits, the underscore and wildcards.
    Tecla,
    /// Letters and digits.
    Plain,
    /// Anything between blanks.
    Blank,
    /// Anything between blanks and slashes.
    Path,
    /// A run of letters, digits and underscores, or a run of other marks.
    Vi,
    /// As `Vi`, but a word also ends where one of the scripts of East Asia starts or ends.
    Vim,
}

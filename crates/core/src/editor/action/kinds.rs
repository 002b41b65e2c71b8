//! The kinds of action, and their parameters.
//!
//! Many named actions share a kind: most are `Operate`, with an operator and a motion. `table.rs` has the names.

use super::{Effect, Motion, Words};
use crate::config::Mode;
use crate::history::Direction;
use crate::keys::ActionId;
use crate::text::Case;

use Operator::{Delete, Erase, Move};
use {Action::*, Motion::*};

/// What is done with the text that a motion passes over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Move,
    Delete,
    /// Deletes, and kills only if a count was typed.
    Erase,
    Copy,
    /// Deletes, and enters vi insert mode.
    Change,
    Recase(Case),
    /// Changes the indentation of whole rows.
    Shift {
        is_rightwards: bool,
    },
    // `Replace`, `Join` and `Put` take only a selection.
    Replace,
    Join,
    Put,
}

/// How far a command goes through the history.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// To the next entry.
    Step,
    /// To the next entry that matches the text before the cursor.
    Search,
    /// To the next entry that holds the text before the cursor anywhere.
    SearchAnywhere,
    /// To the next entry that matches the last search.
    SearchAgain,
    /// To the oldest entry, or back to the draft.
    Extreme,
    /// To the entry that the count gives, or else the oldest.
    Numbered,
}

/// How a search that follows the typing goes from match to match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchStyle {
    /// Entry by entry, from the newest.
    ByLine,
    /// As readline's: match by match, from the cursor.
    ByMatch,
    /// The best matches first, each once.
    Ranked,
    /// Entry by entry, from the one that is shown. Enter only ends the search.
    NonIncremental,
}

/// Where a vi insertion starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entering {
    AtCursor,
    AfterCursor,
    AtStart,
    AtEnd,
    Overwriting,
    RowAbove,
    RowBelow,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Operate(Operator, Motion),
    /// Acts on the text between the cursor and the mark.
    Region(Operator),
    /// Leaves all the work to the driver.
    Do(Effect),
    /// An action that the program has defined.
    Custom(ActionId),
    Newline,
    /// `Newline` on a printable key, whose byte ends the line.
    EndWith(u8),
    RepeatHistory,
    ListOrEnd {
        deletes: bool,
    },
    ListHistory,
    PreviousCompletion,
    LiteralNext,
    Digit,
    ToggleOverwrite,
    ToggleCase,
    TransposeCharacters,
    TransposeWords(Words),
    SetMark,
    ExchangeMark,
    Yank {
        after_cursor: bool,
    },
    YankPop,
    Undo {
        redo: bool,
    },
    History(Walk, Direction),
    Search(Direction, SearchStyle),
    Bell,
    SetMode(Mode),
    ViInsert(Entering),
    ViReplace,
    ViUndo,
    ViRepeat,
    /// A vi operator, which waits for a motion.
    Await(Operator),
    DeleteOrEnd,
    EnterOrEnd,
    Comment,
    Cancel,
    InsertTab,
    InsertNewline,
    JoinRows,
    /// Puts the entry before this one above it.
    JoinPrevious,
    ForgetEntry,
    /// Puts words into one case, or with no case gives each one capital.
    Recase(Words, Option<Case>),
    Argument {
        last: bool,
    },
    ViArgument,
    Revert,
    Complete(Completing),
    Record {
        on: bool,
    },
    Replay,
    /// Types the text of an inputrc's macro.
    Macro(usize),
    ViCommand,
    ViSetMark,
    /// Names the register for the next command.
    Register,
    Visual {
        is_linewise: bool,
    },
    /// Types the last byte of its key. With `overwrites`, that replaces the character at the cursor.
    SelfInsert {
        overwrites: bool,
    },
    /// Multiplies the count by four.
    Universal,
    /// Deletes the character at the cursor, or at the end of the buffer the one before.
    DeleteNearest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completing {
    /// Lists the matches only when pressed again.
    Patient,
    List,
    All,
    Menu {
        backwards: bool,
    },
}

impl Action {
    /// The action that a negative count asks for.
    pub fn reversed(self) -> Self {
        match self {
            Operate(Delete, End) => Operate(Delete, Start),
            Operate(operator, motion) => Operate(operator, motion.reversed()),
            DeleteOrEnd | DeleteNearest => Operate(Erase, Left),
            History(Walk::Step, direction) => History(Walk::Step, direction.reversed()),
            Search(direction, style) => Search(direction.reversed(), style),
            other => other,
        }
    }

    /// Whether vim has rules of its own for this action.
    pub fn exists_in_vim(self) -> bool {
        matches!(
            self,
            Operate(..)
                | Await(_)
                | Yank { .. }
                | ViReplace
                | ToggleCase
                | ViInsert(_)
                | JoinRows
                | Undo { .. }
                | ViRepeat
        )
    }

    /// The motion that this action stands for after a vi operator, if any.
    pub fn as_motion_for(self, operator: Operator, takes_objects: bool) -> Option<Motion> {
        match self {
            Operate(Move, motion) => Some(motion),
            History(Walk::Step, direction) => Some(Rows { up: direction == Direction::Older }),
            Await(same) if same == operator => Some(WholeLine),
            Revert if operator == Operator::Recase(Case::Upper) => Some(WholeLine),
            Undo { redo: false } if operator == Operator::Recase(Case::Lower) => Some(WholeLine),
            ToggleCase if operator == Operator::Recase(Case::Toggle) => Some(WholeLine),
            ViInsert(Entering::AtCursor) if takes_objects => Some(Object { around: false }),
            ViInsert(Entering::AfterCursor) if takes_objects => Some(Object { around: true }),
            _ => None,
        }
    }
}

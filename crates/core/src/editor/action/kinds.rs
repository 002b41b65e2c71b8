//! The kinds of action, and their parameters.

use super::{Effect, Motion, Words};
use crate::config::Mode;
use crate::history::Direction;
use crate::keys::ActionId;
use crate::text::Case;

use Operator::{Delete, Erase, Move};
use {Action::*, Motion::*};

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
    // These three take only a selection.
    Replace,
    Join,
    Put,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// To the next line.
    Step,
    /// To the next line that matches the text before the cursor.
    Search,
    /// To the next line that holds that text anywhere.
    SearchAnywhere,
    /// To the next line that matches the last search.
    SearchAgain,
    /// As far as it goes.
    Extreme,
    /// To the line that the count gives, or else the oldest.
    Numbered,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchStyle {
    /// Line by line from the newest.
    ByLine,
    /// As readline's: match by match, from the cursor.
    ByMatch,
    /// The best matches first, each once.
    Ranked,
    /// Line by line from the one that is shown. Enter only ends it.
    NonIncremental,
}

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
    Region(Operator),
    /// Leaves all the work to the driver.
    Do(Effect),
    Custom(ActionId),
    Newline,
    /// `Newline`, bound to this printable key.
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
    /// Waits for a motion.
    Await(Operator),
    DeleteOrEnd,
    EnterOrEnd,
    Comment,
    Cancel,
    InsertTab,
    InsertNewline,
    JoinRows,
    ForgetEntry,
    /// With no case, capitalizes.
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
    /// Types the last byte of its key, with `overwrites` over the text.
    SelfInsert {
        overwrites: bool,
    },
    /// Multiplies the count by four.
    Universal,
    /// At the end of the line it deletes backwards.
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

    /// Whether vim has rules of its own for it.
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

    /// What this key means after a vi operator.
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

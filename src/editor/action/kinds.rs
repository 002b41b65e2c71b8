//! The kinds of action, and their parameters.

use super::{Effect, Motion, Words};
use crate::config::Mode;
use crate::history::Direction;
use crate::keys::ActionId;
use crate::text::Case;

use {Action::*, Motion::*, Operator::*};

/// Whose rules an action follows, where the two editors differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    #[default]
    Libtecla,
    Readline,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Move,
    Delete,
    /// Deletes, and kills only if a count was typed.
    Erase,
    Copy,
    /// Deletes, and enters vi insert mode.
    Change,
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
            DeleteOrEnd => Operate(Erase, Left),
            History(Walk::Step, direction) => History(Walk::Step, direction.reversed()),
            Search(direction, style) => Search(direction.reversed(), style),
            other => other,
        }
    }

    /// What this key means after a vi operator.
    pub fn as_motion_for(self, operator: Operator, takes_objects: bool) -> Option<Motion> {
        match self {
            Operate(Move, motion) => Some(motion),
            History(Walk::Step, direction) => Some(Rows { up: direction == Direction::Older }),
            Await(same) if same == operator => Some(WholeLine),
            ViInsert(Entering::AtCursor) if takes_objects => Some(Object { around: false }),
            ViInsert(Entering::AfterCursor) if takes_objects => Some(Object { around: true }),
            _ => None,
        }
    }
}

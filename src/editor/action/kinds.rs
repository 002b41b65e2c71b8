//! The kinds of action, and their parameters.

use super::{Effect, Motion};
use crate::config::Mode;
use crate::history::Direction;
use crate::keys::ActionId;
use crate::text::Case;

use {Action::*, Motion::*, Operator::*};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Move,
    Delete,
    Copy,
    /// Delete, then enter vi insert mode.
    Change,
    // The rest are readline's; see `kills`.
    /// A move. An arrow key that makes one stays in vi insert mode.
    Step,
    Kill,
    /// Deletes, and kills only if a count was typed.
    Erase,
    /// Kill, then enter vi insert mode.
    Substitute,
    Grab,
}

impl Operator {
    pub fn is_readlines(self) -> bool {
        !matches!(self, Self::Move | Self::Delete | Self::Copy | Self::Change)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walk {
    /// To the next line.
    Step,
    /// To the next line that matches the text before the cursor.
    Search,
    /// To the next line that matches the last search.
    SearchAgain,
    /// As far as it goes.
    Extreme,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchStyle {
    /// Line by line from the newest.
    Tecla,
    /// As readline's: match by match, from the cursor.
    Places,
    /// Line by line from the one that is shown. Enter only ends it.
    Lines,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entering {
    AtCursor,
    AfterCursor,
    AtStart,
    AtEnd,
    Overwriting,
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
    RecaseWord(Case),
    ToggleCase,
    Capitalize,
    TransposeCharacters,
    TransposeWords,
    SetMark,
    ExchangeMark,
    Yank {
        after_cursor: bool,
    },
    YankPop,
    LastArgument,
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
    // The rest are for readline's keys.
    /// Waits for a motion.
    Await(Operator),
    DeleteOrEnd,
    EnterOrEnd,
    EnterAndNext,
    Comment,
    Count,
    Cancel,
    InsertTab,
    /// With no case, capitalizes.
    RecasePlain(Option<Case>),
    DragCharacter,
    DragWord,
    YankOnce,
    YankRotate,
    Argument {
        last: bool,
    },
    ViArgument,
    UndoInPlace,
    Revert,
    Roam(Direction),
    RoamToEnd(Direction),
    RoamByPrefix(Direction),
    RoamAgain(Direction),
    Complete(Completing),
    Record {
        on: bool,
    },
    Replay,
    /// Types the text of an inputrc's macro.
    Macro(usize),
    ViCommand,
    ViEditing,
    ViChangeCharacter,
    ViSetMark,
    ViRedo,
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
    /// Whether it waits for one more character. With no search to repeat, an operator asks for one.
    pub fn needs_character(self, can_refind: bool) -> bool {
        match self {
            Self::LiteralNext | Self::ViReplace | Self::ViChangeCharacter | Self::ViSetMark => true,
            Self::Operate(_, Motion::Find { .. } | Motion::Seek { .. } | Motion::NamedMark | Motion::Object { .. }) => {
                true
            }
            Self::Operate(operator, Motion::Refind { .. }) => {
                operator != Move && !operator.is_readlines() && !can_refind
            }
            _ => false,
        }
    }

    /// The action that a negative count asks for.
    pub fn reversed(self) -> Self {
        match self {
            Operate(Kill, End) => Operate(Kill, Start),
            Operate(operator, motion) if operator.is_readlines() => Operate(operator, motion.reversed()),
            DeleteOrEnd => Operate(Erase, Left),
            Roam(direction) => Roam(direction.reversed()),
            Search(direction, style) => Search(direction.reversed(), style),
            other => other,
        }
    }

    /// What this key means after a vi operator.
    pub fn as_motion_for(self, operator: Operator, takes_objects: bool) -> Option<Motion> {
        match self {
            Operate(Move | Step, motion) => Some(motion),
            Await(same) if same == operator => Some(WholeLine),
            ViInsert(Entering::AtCursor) if takes_objects => Some(Object { around: false }),
            ViInsert(Entering::AfterCursor) if takes_objects => Some(Object { around: true }),
            _ => None,
        }
    }

    /// libtecla's arrows leave vi insert mode, and fingers know it. readline's do not.
    pub fn keeps_arrow_in_insertion(self) -> bool {
        matches!(self, Operate(Step, _) | Roam(_) | RoamByPrefix(_) | Complete(_) | Macro(_))
    }
}

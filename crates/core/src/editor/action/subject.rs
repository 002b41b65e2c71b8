//! The headings under which help and the manual list the actions.

use super::{Action, Effect, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Subject {
    Programs,
    Moving,
    Deleting,
    Copying,
    Changing,
    Repeating,
    History,
    Completion,
    Modes,
    Terminal,
}

pub static SUBJECTS: [(Subject, &str); 10] = [
    (Subject::Programs, "The program's own"),
    (Subject::Moving, "Moving"),
    (Subject::Deleting, "Deleting and cutting"),
    (Subject::Copying, "Selecting, copying and pasting"),
    (Subject::Changing, "Typing and changing"),
    (Subject::Repeating, "Undo, counts and macros"),
    (Subject::History, "History"),
    (Subject::Completion, "Completion and files"),
    (Subject::Modes, "Modes"),
    (Subject::Terminal, "Entering, the terminal and help"),
];

impl Subject {
    pub fn of(action: Action) -> Self {
        use Action::*;
        match action {
            Custom(_) => Self::Programs,
            Operate(operator, _) | Region(operator) | Await(operator) => match operator {
                Operator::Move => Self::Moving,
                Operator::Delete | Operator::Erase => Self::Deleting,
                Operator::Copy | Operator::Put => Self::Copying,
                Operator::Change
                | Operator::Recase(_)
                | Operator::Shift { .. }
                | Operator::Replace
                | Operator::Join => Self::Changing,
            },
            ViSetMark => Self::Moving,
            DeleteOrEnd | DeleteNearest => Self::Deleting,
            SetMark | ExchangeMark | Yank { .. } | YankPop | Register | Visual { .. } => Self::Copying,
            LiteralNext | SelfInsert { .. } | InsertTab | InsertNewline | JoinRows | ViReplace => Self::Changing,
            ToggleCase | Recase(..) | TransposeCharacters | TransposeWords(_) | Do(Effect::EditElsewhere) => {
                Self::Changing
            }
            Undo { .. } | ViUndo | Revert | ViRepeat | Digit | Universal | Cancel => Self::Repeating,
            Record { .. } | Replay | Macro(_) => Self::Repeating,
            History(..) | Search(..) | RepeatHistory | ListHistory | ForgetEntry => Self::History,
            Argument { .. } | ViArgument | JoinPrevious => Self::History,
            Complete(_) | PreviousCompletion | ListOrEnd { .. } => Self::Completion,
            Do(Effect::Complete { .. } | Effect::ExpandFile { .. } | Effect::ExpandTilde | Effect::ReadFromFile) => {
                Self::Completion
            }
            SetMode(_) | ViInsert(_) | ViCommand | ToggleOverwrite => Self::Modes,
            Do(_) | Newline | EndWith(_) | EnterOrEnd | Comment | Bell => Self::Terminal,
        }
    }
}

//! The one table of named actions. Binding, error messages and the manual all read it.

use super::motions::Motion;
use super::operators::Operator;
use super::recall::Walk;
use super::{Effect, Mode};
use crate::history::Direction;
use crate::keys::ActionId;
use crate::text::Case;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entering {
    AtCursor,
    AfterCursor,
    AtStart,
    AtEnd,
    Overwriting,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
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
    Search(Direction),
    Bell,
    SetMode(Mode),
    ViInsert(Entering),
    ViReplace,
    ViUndo,
    ViRepeat,
}

impl Action {
    /// Whether it waits for one more character. With no search to repeat, an operator asks for one.
    pub(super) fn needs_character(self, can_refind: bool) -> bool {
        match self {
            Self::LiteralNext | Self::ViReplace | Self::Operate(_, Motion::Find { .. }) => true,
            Self::Operate(operator, Motion::Refind { .. }) => operator != Operator::Move && !can_refind,
            _ => false,
        }
    }
}

pub struct NamedAction {
    pub name: &'static str,
    pub help: &'static str,
    pub(super) action: Action,
}

const fn named(name: &'static str, action: Action, help: &'static str) -> NamedAction {
    NamedAction { name, help, action }
}

/// Other spellings that `bind` accepts.
pub const ALIASES: [(&str, &str); 2] =
    [("history-search-backwards", "history-search-backward"), ("history-search-forwards", "history-search-forward")];

pub fn find(name: &[u8]) -> Option<ActionId> {
    let is = |candidate: &str| name.eq_ignore_ascii_case(candidate.as_bytes());
    let alias = ALIASES.iter().find(|(alias, _)| is(alias));
    ACTIONS.iter().position(|named| is(named.name) || alias.is_some_and(|&(_, name)| name == named.name)).map(ActionId)
}

use {Action::*, Direction::*, Motion::*, Operator::*};

#[rustfmt::skip]
pub static ACTIONS: &[NamedAction] = &[
    // Moving
    named("cursor-left", Operate(Move, Left), "Move left one character."),
    named("cursor-right", Operate(Move, Right), "Move right one character, or accept the suggestion."),
    named("beginning-of-line", Operate(Move, Start), "Move to the start of the line."),
    named("end-of-line", Operate(Move, End), "Move to the end of the line, or accept the suggestion."),
    named("forward-word", Operate(Move, WordEnd), "Move to the end of the word, or accept a word of the suggestion."),
    named("forward-to-word", Operate(Move, NextWord), "Move to the start of the next word."),
    named("backward-word", Operate(Move, PreviousWord), "Move back to the start of a word."),
    named("goto-column", Operate(Move, Column), "Move to the column that the count gives."),
    named("find-parenthesis", Operate(Move, Bracket), "Move to the partner of this bracket, or to the next closing one."),
    named("forward-find-char", Operate(Move, Find { forward: true, onto: true }), "Move forward onto the next character typed."),
    named("backward-find-char", Operate(Move, Find { forward: false, onto: true }), "Move back onto the next character typed."),
    named("forward-to-char", Operate(Move, Find { forward: true, onto: false }), "Move forward up to the next character typed."),
    named("backward-to-char", Operate(Move, Find { forward: false, onto: false }), "Move back up to the next character typed."),
    named("repeat-find-char", Operate(Move, Refind { reversed: false }), "Repeat the last search for a character."),
    named("invert-refind-char", Operate(Move, Refind { reversed: true }), "Repeat that search the other way."),
    // Deleting
    named("backward-delete-char", Operate(Delete, Left), "Delete the character before the cursor."),
    named("forward-delete-char", Operate(Delete, Right), "Delete the character at the cursor."),
    named("backward-kill-line", Operate(Delete, Start), "Delete back to the start of the line."),
    named("kill-line", Operate(Delete, End), "Delete to the end of the line."),
    named("delete-line", Operate(Delete, WholeLine), "Delete the whole line."),
    named("forward-delete-word", Operate(Delete, WordEnd), "Delete the word after the cursor."),
    named("backward-delete-word", Operate(Delete, PreviousWord), "Delete the word before the cursor."),
    named("delete-to-column", Operate(Delete, Column), "Delete to the column that the count gives."),
    named("delete-to-parenthesis", Operate(Delete, Bracket), "Delete to the matching bracket."),
    named("forward-delete-find", Operate(Delete, Find { forward: true, onto: true }), "Delete forward onto the next character typed."),
    named("backward-delete-find", Operate(Delete, Find { forward: false, onto: true }), "Delete back onto the next character typed."),
    named("forward-delete-to", Operate(Delete, Find { forward: true, onto: false }), "Delete forward up to the next character typed."),
    named("backward-delete-to", Operate(Delete, Find { forward: false, onto: false }), "Delete back up to the next character typed."),
    named("delete-refind", Operate(Delete, Refind { reversed: false }), "Delete as far as repeat-find-char moves."),
    named("delete-invert-refind", Operate(Delete, Refind { reversed: true }), "Delete as far as invert-refind-char moves."),
    // Copying to the kill ring
    named("backward-copy-char", Operate(Copy, Left), "Copy the character before the cursor."),
    named("forward-copy-char", Operate(Copy, Right), "Copy the character at the cursor."),
    named("copy-to-bol", Operate(Copy, Start), "Copy back to the start of the line."),
    named("copy-rest-of-line", Operate(Copy, End), "Copy to the end of the line."),
    named("copy-line", Operate(Copy, WholeLine), "Copy the whole line."),
    named("forward-copy-word", Operate(Copy, WordEnd), "Copy the word after the cursor."),
    named("backward-copy-word", Operate(Copy, PreviousWord), "Copy the word before the cursor."),
    named("copy-to-column", Operate(Copy, Column), "Copy to the column that the count gives."),
    named("copy-to-parenthesis", Operate(Copy, Bracket), "Copy to the matching bracket."),
    named("forward-copy-find", Operate(Copy, Find { forward: true, onto: true }), "Copy forward onto the next character typed."),
    named("backward-copy-find", Operate(Copy, Find { forward: false, onto: true }), "Copy back onto the next character typed."),
    named("forward-copy-to", Operate(Copy, Find { forward: true, onto: false }), "Copy forward up to the next character typed."),
    named("backward-copy-to", Operate(Copy, Find { forward: false, onto: false }), "Copy back up to the next character typed."),
    named("copy-refind", Operate(Copy, Refind { reversed: false }), "Copy as far as repeat-find-char moves."),
    named("copy-invert-refind", Operate(Copy, Refind { reversed: true }), "Copy as far as invert-refind-char moves."),
    // Changing: delete, then enter vi insert mode
    named("vi-backward-change-char", Operate(Change, Left), "Change the character before the cursor."),
    named("vi-forward-change-char", Operate(Change, Right), "Change the character at the cursor."),
    named("vi-change-to-bol", Operate(Change, Start), "Change back to the start of the line."),
    named("vi-change-rest-of-line", Operate(Change, End), "Change to the end of the line."),
    named("vi-change-line", Operate(Change, WholeLine), "Change the whole line."),
    named("vi-forward-change-word", Operate(Change, WordEnd), "Change the word after the cursor."),
    named("vi-backward-change-word", Operate(Change, PreviousWord), "Change the word before the cursor."),
    named("vi-change-to-column", Operate(Change, Column), "Change to the column that the count gives."),
    named("vi-change-to-parenthesis", Operate(Change, Bracket), "Change to the matching bracket."),
    named("vi-forward-change-find", Operate(Change, Find { forward: true, onto: true }), "Change forward onto the next character typed."),
    named("vi-backward-change-find", Operate(Change, Find { forward: false, onto: true }), "Change back onto the next character typed."),
    named("vi-forward-change-to", Operate(Change, Find { forward: true, onto: false }), "Change forward up to the next character typed."),
    named("vi-backward-change-to", Operate(Change, Find { forward: false, onto: false }), "Change back up to the next character typed."),
    named("vi-change-refind", Operate(Change, Refind { reversed: false }), "Change as far as repeat-find-char moves."),
    named("vi-change-invert-refind", Operate(Change, Refind { reversed: true }), "Change as far as invert-refind-char moves."),
    // The mark and the kill ring
    named("set-mark", SetMark, "Put the mark at the cursor."),
    named("exchange-point-and-mark", ExchangeMark, "Swap the cursor and the mark."),
    named("kill-region", Region(Delete), "Delete from the mark to the cursor."),
    named("copy-region-as-kill", Region(Copy), "Copy from the mark to the cursor."),
    named("yank", Yank { after_cursor: false }, "Insert the latest kill before the cursor."),
    named("append-yank", Yank { after_cursor: true }, "Insert the latest kill after the cursor."),
    named("yank-pop", YankPop, "Swap the text just yanked for the kill before it."),
    // Other edits
    named("literal-next", LiteralNext, "Insert the next character, whatever it is bound to."),
    named("insert-mode", ToggleOverwrite, "Switch between inserting and overwriting."),
    named("upcase-word", RecaseWord(Case::Upper), "Put the word after the cursor in capitals."),
    named("downcase-word", RecaseWord(Case::Lower), "Put the word after the cursor in small letters."),
    named("capitalize-word", Capitalize, "Give the word after the cursor one capital."),
    named("change-case", ToggleCase, "Switch the case of the character at the cursor."),
    named("transpose-chars", TransposeCharacters, "Swap the character at the cursor with the one before."),
    named("transpose-words", TransposeWords, "Swap the word at the cursor with the one before."),
    named("undo", Undo { redo: false }, "Take back one more change."),
    named("redo", Undo { redo: true }, "Make an undone change again."),
    named("digit-argument", Digit, "Start or continue a repeat count."),
    // History
    named("up-history", History(Walk::Step, Older), "Recall the previous line, or move up a row."),
    named("down-history", History(Walk::Step, Newer), "Recall the next line, or move down a row."),
    named("history-search-backward", History(Walk::Search, Older), "Recall an older line that matches the text before the cursor."),
    named("history-search-forward", History(Walk::Search, Newer), "Recall a newer line that matches the text before the cursor."),
    named("history-re-search-backward", History(Walk::SearchAgain, Older), "Repeat the last search, towards older lines."),
    named("history-re-search-forward", History(Walk::SearchAgain, Newer), "Repeat the last search, towards newer lines."),
    named("beginning-of-history", History(Walk::Extreme, Older), "Recall the oldest line."),
    named("end-of-history", History(Walk::Extreme, Newer), "Go back to the line being typed."),
    named("incremental-search-backward", Search(Older), "Search older lines as you type."),
    named("incremental-search-forward", Search(Newer), "Search newer lines as you type."),
    named("insert-last-argument", LastArgument, "Insert the previous line's last word; repeat for older lines."),
    named("repeat-history", RepeatHistory, "Enter the line, and start the next from the entry after it."),
    named("list-history", ListHistory, "List the history, or as many lines as the count."),
    // Completion and files
    named("complete-word", Do(Effect::Complete { list_only: false }), "Complete the word before the cursor."),
    named("previous-completion", PreviousCompletion, "Walk backwards through the completion menu."),
    named("list-or-eof", ListOrEnd { deletes: false }, "List completions; on an empty line, end the input."),
    named("del-char-or-list-or-eof", ListOrEnd { deletes: true }, "Delete a character; at the end of the line, as list-or-eof."),
    named("expand-filename", Do(Effect::ExpandFile { list_only: false }), "Replace the pattern before the cursor by its files."),
    named("list-glob", Do(Effect::ExpandFile { list_only: true }), "List the files that the pattern matches."),
    named("read-from-file", Do(Effect::ReadFromFile), "Take lines from the file named before the cursor."),
    named("read-init-files", Do(Effect::ReadInitFiles), "Read the teclarc files again."),
    // Modes
    named("emacs-mode", SetMode(Mode::Emacs), "Switch to the emacs keys."),
    named("vi-mode", SetMode(Mode::Vi), "Switch to the vi keys."),
    named("vi-insert", ViInsert(Entering::AtCursor), "Insert before the cursor."),
    named("vi-append", ViInsert(Entering::AfterCursor), "Insert after the cursor."),
    named("vi-insert-at-bol", ViInsert(Entering::AtStart), "Insert at the start of the line."),
    named("vi-append-at-eol", ViInsert(Entering::AtEnd), "Insert at the end of the line."),
    named("vi-overwrite", ViInsert(Entering::Overwriting), "Type over the text."),
    named("vi-replace-char", ViReplace, "Replace a character by the next one typed."),
    named("vi-undo", ViUndo, "Take back the last change, or the last vi-undo."),
    named("vi-repeat-change", ViRepeat, "Make the last change again."),
    // The terminal and the process
    named("newline", Newline, "Enter the line. Bound to a printable key, that key ends the line."),
    named("redisplay", Do(Effect::Redisplay), "Draw the line again."),
    named("clear-screen", Do(Effect::ClearScreen), "Clear the screen and draw the line."),
    named("ring-bell", Bell, "Ring the bell."),
    named("user-interrupt", Do(Effect::Raise(libc::SIGINT)), "Send the program SIGINT."),
    named("abort", Do(Effect::Raise(libc::SIGABRT)), "Send the program SIGABRT."),
    named("suspend", Do(Effect::Raise(libc::SIGTSTP)), "Send the program SIGTSTP."),
    named("stop-output", Do(Effect::SetOutputFlowing(false)), "Pause output to the terminal."),
    named("start-output", Do(Effect::SetOutputFlowing(true)), "Resume output to the terminal."),
];

//! The one table of named actions. Binding, error messages and the manual all read it.

use crate::config::Mode;
use crate::editor::Effect;
use crate::editor::history::recall::Walk;
use crate::editor::history::search::SearchStyle;
use crate::editor::line::words::Words;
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

pub struct NamedAction {
    pub name: &'static str,
    pub help: &'static str,
    pub action: Action,
}

const fn named(name: &'static str, action: Action, help: &'static str) -> NamedAction {
    NamedAction { name, help, action }
}

/// Other spellings that `bind` accepts.
pub const ALIASES: [(&str, &str); 2] =
    [("history-search-backwards", "history-search-backward"), ("history-search-forwards", "history-search-forward")];

pub fn find(name: &[u8]) -> Option<ActionId> {
    let name = name.to_ascii_lowercase();
    let name =
        ALIASES.iter().find(|(alias, _)| alias.as_bytes() == name).map_or(&name[..], |(_, meant)| meant.as_bytes());
    ACTIONS.iter().position(|named| named.name.as_bytes() == name).map(ActionId)
}

use crate::editor::edit::operators::Operator;
use crate::editor::line::motions::{Edge, Motion};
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
    named("incremental-search-backward", Search(Older, SearchStyle::Tecla), "Search older lines as you type."),
    named("incremental-search-forward", Search(Newer, SearchStyle::Tecla), "Search newer lines as you type."),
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
    named("edit-in-editor", Do(Effect::EditElsewhere), "Edit the line in $VISUAL or $EDITOR, and bring the result back."),
    // As readline moves. A plain word is letters and digits.
    named("backward-char", Operate(Step, Left), "Move left one character."),
    named("forward-char", Operate(Step, Right), "Move right one character, or accept the suggestion."),
    named("backward-plain-word", Operate(Step, Word(Words::Plain, Edge::Previous)), "Move back to the start of a run of letters and digits."),
    named("forward-plain-word", Operate(Step, Word(Words::Plain, Edge::Past)), "Move past such a word, or accept one of the suggestion."),
    named("character-search", Operate(Step, Seek { forward: true }), "Move forward onto the next character typed."),
    named("character-search-backward", Operate(Step, Seek { forward: false }), "Move back onto the next character typed."),
    named("vi-first-print", Operate(Step, FirstNonBlank), "Move to the first character that is not blank."),
    named("vi-next-word", Operate(Step, Word(Words::Vi, Edge::Next)), "Move to the next word or run of punctuation."),
    named("vi-prev-word", Operate(Step, Word(Words::Vi, Edge::Previous)), "Move back to the start of one."),
    named("vi-end-word", Operate(Step, Word(Words::Vi, Edge::Last)), "Move to the last character of one."),
    named("vi-forward-bigword", Operate(Step, Word(Words::Blank, Edge::Next)), "Move past the next blanks."),
    named("vi-backward-bigword", Operate(Step, Word(Words::Blank, Edge::Previous)), "Move back to just after a blank."),
    named("vi-end-bigword", Operate(Step, Word(Words::Blank, Edge::Last)), "Move to just before a blank."),
    named("vi-match", Operate(Step, Partner), "Move to the partner of this bracket, or of the next."),
    named("vi-set-mark", ViSetMark, "Name this place by the next character typed."),
    named("vi-goto-mark", Operate(Step, NamedMark), "Move to the place of that name."),
    // As readline deletes. Kills in a row join.
    named("rubout", Operate(Erase, Left), "Delete the character before the cursor; with a count, kill."),
    named("delete-char", Operate(Erase, Right), "Delete the character at the cursor; with a count, kill."),
    named("delete-char-or-eof", DeleteOrEnd, "The same; on an empty line, end the input."),
    named("delete-horizontal-space", Operate(Erase, Blanks), "Delete the blanks around the cursor."),
    named("kill-to-end", Operate(Kill, End), "Kill to the end of the line. Like the kills below, it joins one just before it."),
    named("unix-line-discard", Operate(Kill, Start), "Kill back to the start of the line."),
    named("kill-whole-line", Operate(Kill, WholeLine), "Kill the whole line."),
    named("kill-word", Operate(Kill, Word(Words::Plain, Edge::Past)), "Kill the letters and digits after the cursor."),
    named("backward-kill-word", Operate(Kill, Word(Words::Plain, Edge::Previous)), "Kill those before the cursor."),
    named("unix-word-rubout", Operate(Kill, Word(Words::Blank, Edge::Previous)), "Kill back to a blank."),
    named("unix-filename-rubout", Operate(Kill, Word(Words::Path, Edge::Previous)), "Kill back to a blank or a slash."),
    named("vi-unix-word-rubout", Operate(Kill, Rubout), "Kill back over letters and digits, or over the marks and blanks after them."),
    named("copy-forward-word", Operate(Grab, Word(Words::Plain, Edge::Past)), "Copy the letters and digits after the cursor."),
    named("vi-delete", Operate(Kill, Right), "Kill the character at the cursor."),
    named("vi-rubout", Operate(Kill, Left), "Kill the character before the cursor."),
    named("vi-delete-to", Await(Kill), "Kill over the motion typed next; twice, the line."),
    named("vi-change-to", Await(Substitute), "The same, and then insert."),
    named("vi-yank-to", Await(Grab), "Copy over the motion typed next; twice, the line."),
    named("vi-yank-to-end", Operate(Grab, End), "Copy to the end of the line."),
    named("vi-subst", Operate(Substitute, Right), "Kill the character at the cursor, and insert."),
    named("vi-subst-to-end", Operate(Substitute, End), "Kill to the end of the line, and insert."),
    named("vi-subst-line", Operate(Substitute, WholeLine), "Kill the line, and insert."),
    // readline's other edits
    named("yank-once", YankOnce, "Insert the latest kill, whatever the count."),
    named("yank-rotate", YankRotate, "Swap the text just yanked for the kill before it, and make that the latest."),
    named("yank-last-arg", Argument { last: true }, "Insert the previous line's last word, or the one that the count gives; repeat for older lines."),
    named("yank-nth-arg", Argument { last: false }, "Insert the previous line's second word, or the one that the count gives."),
    named("vi-yank-arg", ViArgument, "Append a space and the previous line's last word, and insert."),
    named("tab-insert", InsertTab, "Insert a tab."),
    named("upcase-plain-word", RecasePlain(Some(Case::Upper)), "Put the letters after the cursor in capitals."),
    named("downcase-plain-word", RecasePlain(Some(Case::Lower)), "Put them in small letters."),
    named("capitalize-plain-word", RecasePlain(None), "Give them one capital."),
    named("drag-char", DragCharacter, "Drag the character before the cursor forward; at the end, swap the last two."),
    named("drag-word", DragWord, "Drag the word before the cursor past the next."),
    named("vi-change-char", ViChangeCharacter, "Replace a character by the next one typed, and stay on it."),
    named("undo-edit", UndoInPlace, "Take back one more change, and move to where it was."),
    named("revert-line", Revert, "Take back every change to this line."),
    named("vi-redo", ViRedo, "Make the last change again, with the new count if there is one."),
    named("insert-comment", Comment, "Put # at the start of the line, and enter it."),
    named("tilde-expand", Do(Effect::ExpandTilde), "Replace ~ or ~user by the home directory."),
    named("signed-argument", Count, "Start or continue a count; a minus reverses the command."),
    named("cancel", Cancel, "Drop the count or the macro being recorded, and ring the bell."),
    named("start-kbd-macro", Record { on: true }, "Start recording keys."),
    named("end-kbd-macro", Record { on: false }, "Stop recording."),
    named("call-last-kbd-macro", Replay, "Type the recorded keys again."),
    // readline's history, where edits to a recalled line last until Enter
    named("previous-history", Roam(Older), "Go to the previous line, or up a row. Edits to each line last until Enter."),
    named("next-history", Roam(Newer), "Go to the next line, or down a row."),
    named("first-history", RoamToEnd(Older), "Go to the oldest line."),
    named("last-history", RoamToEnd(Newer), "Go to the line being typed."),
    named("prefix-search-backward", RoamByPrefix(Older), "Go to an older line that starts with the text before the cursor."),
    named("prefix-search-forward", RoamByPrefix(Newer), "Go to a newer one."),
    named("reverse-search-history", Search(Older, SearchStyle::Places), "Search back from the cursor as you type, match by match."),
    named("forward-search-history", Search(Newer, SearchStyle::Places), "Search forward in the same way."),
    named("find-older-line", Search(Older, SearchStyle::Lines), "Search older lines as you type; Enter only ends the search."),
    named("find-newer-line", Search(Newer, SearchStyle::Lines), "Search newer lines in the same way."),
    named("find-line-again", RoamAgain(Older), "Repeat that search, towards older lines."),
    named("find-line-reversed", RoamAgain(Newer), "Repeat it towards newer lines."),
    named("operate-and-get-next", EnterAndNext, "Enter the line, and start the next from the entry after it."),
    // readline's completion and modes
    named("complete", Complete(Completing::Patient), "Complete the word; if that adds nothing, a second press lists the matches."),
    named("possible-completions", Complete(Completing::List), "List the completions."),
    named("insert-completions", Complete(Completing::All), "Replace the word by all its completions."),
    named("menu-complete", Complete(Completing::Menu { backwards: false }), "Walk through the completions."),
    named("menu-complete-backward", Complete(Completing::Menu { backwards: true }), "Walk through them backwards."),
    named("vi-movement-mode", ViCommand, "Enter vi command mode."),
    named("vi-editing-mode", ViEditing, "Switch to the vi keys, inserting."),
    named("vi-eof-maybe", EnterOrEnd, "Enter the line; if it is empty, end the input."),
];

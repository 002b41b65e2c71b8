//! The one table of named actions. Binding, error messages and the manual all read it.
//!
//! An action's `ActionId` is the index of its row. Its dialect is the same under every preset.

use super::{Action, Completing, Dialect, Edge, Effect, Entering, Motion, Operator, SearchStyle, Topic, Walk, Words};
use crate::config::Mode;
use crate::history::Direction;
use crate::keys::ActionId;
use crate::text::Case;

use Operator::{Change, Copy, Delete, Erase, Move};
use {Action::*, Direction::*, Motion::*};

pub struct NamedAction {
    pub name: &'static str,
    pub help: &'static str,
    pub action: Action,
    pub dialect: Dialect,
}

const fn libtecla(name: &'static str, action: Action, help: &'static str) -> NamedAction {
    NamedAction { name, help, action, dialect: Dialect::Libtecla }
}

const fn readline(name: &'static str, action: Action, help: &'static str) -> NamedAction {
    NamedAction { name, help, action, dialect: Dialect::Readline }
}

const fn vim(name: &'static str, action: Action, help: &'static str) -> NamedAction {
    NamedAction { name, help, action, dialect: Dialect::Vim }
}

/// Other spellings that `bind` accepts.
pub const ALIASES: [(&str, &str); 2] =
    [("history-search-backwards", "history-search-backward"), ("history-search-forwards", "history-search-forward")];

pub fn find(name: &[u8]) -> Option<ActionId> {
    let name = name.to_ascii_lowercase();
    let name =
        ALIASES.iter().find(|(alias, _)| alias.as_bytes() == name).map_or(&name[..], |(_, meant)| meant.as_bytes());
    ACTIONS.iter().position(|named| named.name.as_bytes() == name).map(|index| ActionId(index as u32))
}

#[rustfmt::skip]
pub static ACTIONS: &[NamedAction] = &[
    // Moving
    libtecla("cursor-left", Operate(Move, Left), "Move left one character."),
    libtecla("cursor-right", Operate(Move, Right), "Move right one character, or accept the suggestion."),
    libtecla("beginning-of-line", Operate(Move, Start), "Move to the start of the line."),
    libtecla("end-of-line", Operate(Move, End), "Move to the end of the line, or accept the suggestion."),
    libtecla("forward-word", Operate(Move, Word(Words::Tecla, Edge::Last)), "Move to the end of the word, or accept a word of the suggestion."),
    libtecla("forward-to-word", Operate(Move, Word(Words::Tecla, Edge::Next)), "Move to the start of the next word."),
    libtecla("backward-word", Operate(Move, Word(Words::Tecla, Edge::Previous)), "Move back to the start of a word."),
    libtecla("goto-column", Operate(Move, Column), "Move to the column that the count gives."),
    libtecla("find-parenthesis", Operate(Move, Bracket), "Move to the partner of this bracket, or to the next closing one."),
    libtecla("forward-find-char", Operate(Move, Find { forward: true, onto: true }), "Move forward onto the next character typed."),
    libtecla("backward-find-char", Operate(Move, Find { forward: false, onto: true }), "Move back onto the next character typed."),
    libtecla("forward-to-char", Operate(Move, Find { forward: true, onto: false }), "Move forward up to the next character typed."),
    libtecla("backward-to-char", Operate(Move, Find { forward: false, onto: false }), "Move back up to the next character typed."),
    libtecla("repeat-find-char", Operate(Move, Refind { reversed: false }), "Repeat the last search for a character."),
    libtecla("invert-refind-char", Operate(Move, Refind { reversed: true }), "Repeat that search the other way."),
    // Deleting
    libtecla("backward-delete-char", Operate(Delete, Left), "Delete the character before the cursor."),
    libtecla("forward-delete-char", Operate(Delete, Right), "Delete the character at the cursor."),
    libtecla("backward-kill-line", Operate(Delete, Start), "Delete back to the start of the line."),
    libtecla("kill-line", Operate(Delete, End), "Delete to the end of the line."),
    libtecla("delete-line", Operate(Delete, WholeLine), "Delete the whole line."),
    libtecla("forward-delete-word", Operate(Delete, Word(Words::Tecla, Edge::Last)), "Delete the word after the cursor."),
    libtecla("backward-delete-word", Operate(Delete, Word(Words::Tecla, Edge::Previous)), "Delete the word before the cursor."),
    libtecla("delete-to-column", Operate(Delete, Column), "Delete to the column that the count gives."),
    libtecla("delete-to-parenthesis", Operate(Delete, Bracket), "Delete to the matching bracket."),
    libtecla("forward-delete-find", Operate(Delete, Find { forward: true, onto: true }), "Delete forward onto the next character typed."),
    libtecla("backward-delete-find", Operate(Delete, Find { forward: false, onto: true }), "Delete back onto the next character typed."),
    libtecla("forward-delete-to", Operate(Delete, Find { forward: true, onto: false }), "Delete forward up to the next character typed."),
    libtecla("backward-delete-to", Operate(Delete, Find { forward: false, onto: false }), "Delete back up to the next character typed."),
    libtecla("delete-refind", Operate(Delete, Refind { reversed: false }), "Delete as far as repeat-find-char moves."),
    libtecla("delete-invert-refind", Operate(Delete, Refind { reversed: true }), "Delete as far as invert-refind-char moves."),
    // Copying to the kill ring
    libtecla("backward-copy-char", Operate(Copy, Left), "Copy the character before the cursor."),
    libtecla("forward-copy-char", Operate(Copy, Right), "Copy the character at the cursor."),
    libtecla("copy-to-bol", Operate(Copy, Start), "Copy back to the start of the line."),
    libtecla("copy-rest-of-line", Operate(Copy, End), "Copy to the end of the line."),
    libtecla("copy-line", Operate(Copy, WholeLine), "Copy the whole line."),
    libtecla("forward-copy-word", Operate(Copy, Word(Words::Tecla, Edge::Last)), "Copy the word after the cursor."),
    libtecla("backward-copy-word", Operate(Copy, Word(Words::Tecla, Edge::Previous)), "Copy the word before the cursor."),
    libtecla("copy-to-column", Operate(Copy, Column), "Copy to the column that the count gives."),
    libtecla("copy-to-parenthesis", Operate(Copy, Bracket), "Copy to the matching bracket."),
    libtecla("forward-copy-find", Operate(Copy, Find { forward: true, onto: true }), "Copy forward onto the next character typed."),
    libtecla("backward-copy-find", Operate(Copy, Find { forward: false, onto: true }), "Copy back onto the next character typed."),
    libtecla("forward-copy-to", Operate(Copy, Find { forward: true, onto: false }), "Copy forward up to the next character typed."),
    libtecla("backward-copy-to", Operate(Copy, Find { forward: false, onto: false }), "Copy back up to the next character typed."),
    libtecla("copy-refind", Operate(Copy, Refind { reversed: false }), "Copy as far as repeat-find-char moves."),
    libtecla("copy-invert-refind", Operate(Copy, Refind { reversed: true }), "Copy as far as invert-refind-char moves."),
    // Changing: delete, then enter vi insert mode
    libtecla("vi-backward-change-char", Operate(Change, Left), "Change the character before the cursor."),
    libtecla("vi-forward-change-char", Operate(Change, Right), "Change the character at the cursor."),
    libtecla("vi-change-to-bol", Operate(Change, Start), "Change back to the start of the line."),
    libtecla("vi-change-rest-of-line", Operate(Change, End), "Change to the end of the line."),
    libtecla("vi-change-line", Operate(Change, WholeLine), "Change the whole line."),
    libtecla("vi-forward-change-word", Operate(Change, Word(Words::Tecla, Edge::Last)), "Change the word after the cursor."),
    libtecla("vi-backward-change-word", Operate(Change, Word(Words::Tecla, Edge::Previous)), "Change the word before the cursor."),
    libtecla("vi-change-to-column", Operate(Change, Column), "Change to the column that the count gives."),
    libtecla("vi-change-to-parenthesis", Operate(Change, Bracket), "Change to the matching bracket."),
    libtecla("vi-forward-change-find", Operate(Change, Find { forward: true, onto: true }), "Change forward onto the next character typed."),
    libtecla("vi-backward-change-find", Operate(Change, Find { forward: false, onto: true }), "Change back onto the next character typed."),
    libtecla("vi-forward-change-to", Operate(Change, Find { forward: true, onto: false }), "Change forward up to the next character typed."),
    libtecla("vi-backward-change-to", Operate(Change, Find { forward: false, onto: false }), "Change back up to the next character typed."),
    libtecla("vi-change-refind", Operate(Change, Refind { reversed: false }), "Change as far as repeat-find-char moves."),
    libtecla("vi-change-invert-refind", Operate(Change, Refind { reversed: true }), "Change as far as invert-refind-char moves."),
    // The mark and the kill ring
    libtecla("set-mark", SetMark, "Put the mark at the cursor."),
    libtecla("exchange-point-and-mark", ExchangeMark, "Swap the cursor and the mark."),
    libtecla("kill-region", Region(Delete), "Delete from the mark to the cursor."),
    libtecla("copy-region-as-kill", Region(Copy), "Copy from the mark to the cursor."),
    libtecla("yank", Yank { after_cursor: false }, "Insert the latest kill before the cursor."),
    libtecla("append-yank", Yank { after_cursor: true }, "Insert the latest kill after the cursor."),
    libtecla("yank-pop", YankPop, "Swap the text just yanked for the kill before it."),
    // Other edits
    libtecla("literal-next", LiteralNext, "Insert the next character, whatever it is bound to."),
    libtecla("insert-mode", ToggleOverwrite, "Switch between inserting and overwriting."),
    libtecla("upcase-word", Recase(Words::Tecla, Some(Case::Upper)), "Put the word after the cursor in capitals."),
    libtecla("downcase-word", Recase(Words::Tecla, Some(Case::Lower)), "Put the word after the cursor in small letters."),
    libtecla("capitalize-word", Recase(Words::Tecla, None), "Give the word after the cursor one capital."),
    libtecla("change-case", ToggleCase, "Switch the case of the character at the cursor."),
    libtecla("transpose-chars", TransposeCharacters, "Swap the character at the cursor with the one before."),
    libtecla("transpose-words", TransposeWords(Words::Tecla), "Swap the word at the cursor with the one before."),
    libtecla("undo", Undo { redo: false }, "Take back one more change."),
    libtecla("redo", Undo { redo: true }, "Make an undone change again."),
    libtecla("digit-argument", Digit, "Start or continue a repeat count."),
    // History
    libtecla("up-history", History(Walk::Step, Older), "Recall the previous line, or move up a row."),
    libtecla("down-history", History(Walk::Step, Newer), "Recall the next line, or move down a row."),
    libtecla("history-search-backward", History(Walk::Search, Older), "Recall an older line that matches the text before the cursor."),
    libtecla("history-search-forward", History(Walk::Search, Newer), "Recall a newer line that matches the text before the cursor."),
    libtecla("history-re-search-backward", History(Walk::SearchAgain, Older), "Repeat the last search, towards older lines."),
    libtecla("history-re-search-forward", History(Walk::SearchAgain, Newer), "Repeat the last search, towards newer lines."),
    libtecla("beginning-of-history", History(Walk::Extreme, Older), "Recall the oldest line."),
    libtecla("end-of-history", History(Walk::Extreme, Newer), "Go back to the line being typed."),
    libtecla("incremental-search-backward", Search(Older, SearchStyle::ByLine), "Search older lines as you type."),
    libtecla("incremental-search-forward", Search(Newer, SearchStyle::ByLine), "Search newer lines as you type."),
    libtecla("insert-last-argument", Argument { last: true }, "Insert the previous line's last word; repeat for older lines."),
    libtecla("repeat-history", RepeatHistory, "Enter the line, and start the next from the entry after it."),
    libtecla("list-history", ListHistory, "List the history, or as many lines as the count."),
    // Completion and files
    libtecla("complete-word", Do(Effect::Complete { list_only: false }), "Complete the word before the cursor."),
    libtecla("previous-completion", PreviousCompletion, "Walk backwards through the completion menu."),
    libtecla("list-or-eof", ListOrEnd { deletes: false }, "List completions; on an empty line, end the input."),
    libtecla("del-char-or-list-or-eof", ListOrEnd { deletes: true }, "Delete a character; at the end of the line, as list-or-eof."),
    libtecla("expand-filename", Do(Effect::ExpandFile { list_only: false }), "Replace the pattern before the cursor by its files."),
    libtecla("list-glob", Do(Effect::ExpandFile { list_only: true }), "List the files that the pattern matches."),
    libtecla("read-from-file", Do(Effect::ReadFromFile), "Take lines from the file named before the cursor."),
    libtecla("read-init-files", Do(Effect::ReadInitFiles), "Read the teclarc files again."),
    // Modes
    libtecla("emacs-mode", SetMode(Mode::Emacs), "Switch to the emacs keys."),
    libtecla("vi-mode", SetMode(Mode::Vi), "Switch to the vi keys."),
    libtecla("vi-insert", ViInsert(Entering::AtCursor), "Insert before the cursor."),
    libtecla("vi-append", ViInsert(Entering::AfterCursor), "Insert after the cursor."),
    libtecla("vi-insert-at-bol", ViInsert(Entering::AtStart), "Insert at the start of the line."),
    libtecla("vi-append-at-eol", ViInsert(Entering::AtEnd), "Insert at the end of the line."),
    libtecla("vi-overwrite", ViInsert(Entering::Overwriting), "Type over the text."),
    libtecla("vi-replace-char", ViReplace, "Replace a character by the next one typed."),
    libtecla("vi-undo", ViUndo, "Take back the last change, or the last vi-undo."),
    libtecla("vi-repeat-change", ViRepeat, "Make the last change again."),
    // The terminal and the process
    libtecla("newline", Newline, "Enter the line. Bound to a printable key, that key ends the line."),
    libtecla("redisplay", Do(Effect::Redisplay), "Draw the line again."),
    libtecla("clear-screen", Do(Effect::ClearScreen), "Clear the screen and draw the line."),
    libtecla("ring-bell", Bell, "Ring the bell."),
    libtecla("user-interrupt", Do(Effect::Raise(libc::SIGINT)), "Send the program SIGINT."),
    libtecla("abort", Do(Effect::Raise(libc::SIGABRT)), "Send the program SIGABRT."),
    libtecla("suspend", Do(Effect::Raise(libc::SIGTSTP)), "Send the program SIGTSTP."),
    libtecla("stop-output", Do(Effect::SetOutputFlowing(false)), "Pause output to the terminal."),
    libtecla("start-output", Do(Effect::SetOutputFlowing(true)), "Resume output to the terminal."),
    libtecla("edit-in-editor", Do(Effect::EditElsewhere), "Edit the line in $VISUAL or $EDITOR, and bring the result back."),
    // As readline moves. A plain word is letters and digits.
    readline("backward-char", Operate(Move, Left), "Move left one character."),
    readline("forward-char", Operate(Move, Right), "Move right one character, or accept the suggestion."),
    readline("backward-plain-word", Operate(Move, Word(Words::Plain, Edge::Previous)), "Move back to the start of a run of letters and digits."),
    readline("forward-plain-word", Operate(Move, Word(Words::Plain, Edge::Past)), "Move past such a word, or accept one of the suggestion."),
    readline("character-search", Operate(Move, Seek { forward: true }), "Move forward onto the next character typed."),
    readline("character-search-backward", Operate(Move, Seek { forward: false }), "Move back onto the next character typed."),
    readline("vi-first-print", Operate(Move, FirstNonBlank), "Move to the first character that is not blank."),
    readline("vi-next-word", Operate(Move, Word(Words::Vi, Edge::Next)), "Move to the next word or run of punctuation."),
    readline("vi-prev-word", Operate(Move, Word(Words::Vi, Edge::Previous)), "Move back to the start of one."),
    readline("vi-end-word", Operate(Move, Word(Words::Vi, Edge::Last)), "Move to the last character of one."),
    readline("vi-forward-bigword", Operate(Move, Word(Words::Blank, Edge::Next)), "Move past the next blanks."),
    readline("vi-backward-bigword", Operate(Move, Word(Words::Blank, Edge::Previous)), "Move back to just after a blank."),
    readline("vi-end-bigword", Operate(Move, Word(Words::Blank, Edge::Last)), "Move to just before a blank."),
    readline("vi-match", Operate(Move, Partner), "Move to the partner of this bracket, or of the next."),
    readline("vi-set-mark", ViSetMark, "Name this place by the next character typed."),
    readline("vi-goto-mark", Operate(Move, NamedMark), "Move to the place of that name."),
    // As readline deletes. Kills in a row join.
    readline("rubout", Operate(Erase, Left), "Delete the character before the cursor; with a count, kill."),
    readline("delete-char", Operate(Erase, Right), "Delete the character at the cursor; with a count, kill."),
    readline("delete-char-or-eof", DeleteOrEnd, "The same; on an empty line, end the input."),
    readline("delete-horizontal-space", Operate(Erase, Blanks), "Delete the blanks around the cursor."),
    readline("kill-to-end", Operate(Delete, End), "Kill to the end of the line. Like the kills below, it joins one just before it."),
    readline("unix-line-discard", Operate(Delete, Start), "Kill back to the start of the line."),
    readline("kill-whole-line", Operate(Delete, WholeLine), "Kill the whole line."),
    readline("kill-word", Operate(Delete, Word(Words::Plain, Edge::Past)), "Kill the letters and digits after the cursor."),
    readline("backward-kill-word", Operate(Delete, Word(Words::Plain, Edge::Previous)), "Kill those before the cursor."),
    readline("unix-word-rubout", Operate(Delete, Word(Words::Blank, Edge::Previous)), "Kill back to a blank."),
    readline("unix-filename-rubout", Operate(Delete, Word(Words::Path, Edge::Previous)), "Kill back to a blank or a slash."),
    readline("vi-unix-word-rubout", Operate(Delete, Rubout), "Kill back over letters and digits, or over the marks and blanks after them."),
    readline("copy-forward-word", Operate(Copy, Word(Words::Plain, Edge::Past)), "Copy the letters and digits after the cursor."),
    readline("vi-delete", Operate(Delete, Right), "Kill the character at the cursor."),
    readline("vi-rubout", Operate(Delete, Left), "Kill the character before the cursor."),
    readline("vi-delete-to", Await(Delete), "Kill over the motion typed next; twice, the line."),
    readline("vi-change-to", Await(Change), "The same, and then insert."),
    readline("vi-yank-to", Await(Copy), "Copy over the motion typed next; twice, the line."),
    readline("vi-yank-to-end", Operate(Copy, End), "Copy to the end of the line."),
    readline("vi-subst", Operate(Change, Right), "Kill the character at the cursor, and insert."),
    readline("vi-subst-to-end", Operate(Change, End), "Kill to the end of the line, and insert."),
    readline("vi-subst-line", Operate(Change, WholeLine), "Kill the line, and insert."),
    // readline's other edits
    readline("yank-once", Yank { after_cursor: false }, "Insert the latest kill, whatever the count."),
    readline("yank-rotate", YankPop, "Swap the text just yanked for the kill before it, and make that the latest."),
    readline("yank-last-arg", Argument { last: true }, "Insert the previous line's last word, or the one that the count gives; repeat for older lines."),
    readline("yank-nth-arg", Argument { last: false }, "Insert the previous line's second word, or the one that the count gives."),
    readline("vi-yank-arg", ViArgument, "Append a space and the previous line's last word, and insert."),
    readline("tab-insert", InsertTab, "Insert a tab."),
    readline("upcase-plain-word", Recase(Words::Plain, Some(Case::Upper)), "Put the letters after the cursor in capitals."),
    readline("downcase-plain-word", Recase(Words::Plain, Some(Case::Lower)), "Put them in small letters."),
    readline("capitalize-plain-word", Recase(Words::Plain, None), "Give them one capital."),
    readline("drag-char", TransposeCharacters, "Drag the character before the cursor forward; at the end, swap the last two."),
    readline("drag-word", TransposeWords(Words::Plain), "Drag the word before the cursor past the next."),
    readline("vi-change-char", ViReplace, "Replace a character by the next one typed, and stay on it."),
    readline("undo-edit", Undo { redo: false }, "Take back one more change, and move to where it was."),
    readline("revert-line", Revert, "Take back every change to this line."),
    readline("vi-redo", ViRepeat, "Make the last change again, with the new count if there is one."),
    readline("insert-comment", Comment, "Put # at the start of the line, and enter it."),
    readline("tilde-expand", Do(Effect::ExpandTilde), "Replace ~ or ~user by the home directory."),
    readline("signed-argument", Digit, "Start or continue a count; a minus reverses the command."),
    readline("cancel", Cancel, "Drop the count or the macro being recorded, and ring the bell."),
    readline("start-kbd-macro", Record { on: true }, "Start recording keys."),
    readline("end-kbd-macro", Record { on: false }, "Stop recording."),
    readline("call-last-kbd-macro", Replay, "Type the recorded keys again."),
    // Rows
    readline("beginning-of-entry", Operate(Move, EntryStart), "Move to the start of the entry's first row."),
    readline("end-of-entry", Operate(Move, EntryEnd), "Move to the end of the entry's last row."),
    readline("insert-newline", InsertNewline, "Start a new row of the entry."),
    readline("vi-open-below", ViInsert(Entering::RowBelow), "Insert in a new row under this one."),
    readline("vi-open-above", ViInsert(Entering::RowAbove), "Insert in a new row over this one."),
    readline("join-rows", JoinRows, "Join the next row to this one, with a space between."),
    readline("join-previous-entry", JoinPrevious, "Put the previous entry of the history above this one; repeat for older entries."),
    // readline's history, where edits to a recalled line last until Enter
    readline("previous-history", History(Walk::Step, Older), "Go to the previous line, or up a row. Edits to each line last until Enter."),
    readline("next-history", History(Walk::Step, Newer), "Go to the next line, or down a row."),
    readline("first-history", History(Walk::Extreme, Older), "Go to the oldest line."),
    readline("last-history", History(Walk::Extreme, Newer), "Go to the line being typed."),
    readline("prefix-search-backward", History(Walk::Search, Older), "Go to an older line that starts with the text before the cursor."),
    readline("prefix-search-forward", History(Walk::Search, Newer), "Go to a newer one."),
    readline("history-substring-search-backward", History(Walk::SearchAnywhere, Older), "Go to an older line that holds the text before the cursor."),
    readline("history-substring-search-forward", History(Walk::SearchAnywhere, Newer), "Go to a newer one."),
    readline("forget-history-entry", ForgetEntry, "Take the entry that is found, recalled or suggested out of the history and its file."),
    readline("reverse-search-history", Search(Older, SearchStyle::ByMatch), "Search back from the cursor as you type, match by match."),
    readline("forward-search-history", Search(Newer, SearchStyle::ByMatch), "Search forward in the same way."),
    readline("find-older-line", Search(Older, SearchStyle::NonIncremental), "Search older lines as you type; Enter only ends the search."),
    readline("find-newer-line", Search(Newer, SearchStyle::NonIncremental), "Search newer lines in the same way."),
    readline("find-line-again", History(Walk::SearchAgain, Older), "Repeat that search, towards older lines."),
    readline("find-line-reversed", History(Walk::SearchAgain, Newer), "Repeat it towards newer lines."),
    readline("operate-and-get-next", RepeatHistory, "Enter the line, and start the next from the entry after it."),
    // readline's completion and modes
    readline("complete", Complete(Completing::Patient), "Complete the word; if that adds nothing, a second press lists the matches."),
    readline("possible-completions", Complete(Completing::List), "List the completions."),
    readline("insert-completions", Complete(Completing::All), "Replace the word by all its completions."),
    readline("menu-complete", Complete(Completing::Menu { backwards: false }), "Walk through the completions."),
    readline("menu-complete-backward", Complete(Completing::Menu { backwards: true }), "Walk through them backwards."),
    readline("vi-movement-mode", ViCommand, "Enter vi command mode."),
    readline("vi-editing-mode", SetMode(Mode::Vi), "Switch to the vi keys, inserting."),
    readline("vi-eof-maybe", EnterOrEnd, "Enter the line; if it is empty, end the input."),
    // The rest of readline's
    readline("self-insert", SelfInsert { overwrites: false }, "Insert the key's own character."),
    readline("vi-overstrike", SelfInsert { overwrites: true }, "Type the key's own character over the text."),
    readline("universal-argument", Universal, "Multiply the count by four, or start or end its digits."),
    readline("fetch-history", History(Walk::Numbered, Older), "Go to the line that the count gives, or else the oldest."),
    readline("forward-backward-delete-char", DeleteNearest, "Delete the character at the cursor, or at the end the one before."),
    readline("kill-to-mark", Region(Delete), "Kill from the mark to the cursor, and leave the mark."),
    readline("copy-backward-word", Operate(Copy, Word(Words::Plain, Edge::Previous)), "Copy the letters and digits before the cursor."),
    readline("shell-forward-word", Operate(Move, Word(Words::Blank, Edge::Past)), "Move forward to a blank."),
    readline("shell-kill-word", Operate(Delete, Word(Words::Blank, Edge::Past)), "Kill forward to a blank."),
    readline("shell-transpose-words", TransposeWords(Words::Blank), "Swap two words that blanks set apart."),
    readline("previous-screen-line", Operate(Move, ScreenRow { up: true }), "Move back by the width of the screen."),
    readline("next-screen-line", Operate(Move, ScreenRow { up: false }), "Move forward by the width of the screen."),
    readline("help", Do(Effect::Help(Topic::All)), "Show the keys in effect, and what became of your settings."),
    readline("dump-functions", Do(Effect::Help(Topic::Keys)), "Show only the keys."),
    readline("dump-variables", Do(Effect::Help(Topic::Settings)), "Show only the settings."),
    readline("dump-macros", Do(Effect::Help(Topic::Macros)), "Show only the macros."),
    readline("print-last-kbd-macro", Do(Effect::Help(Topic::Macros)), "Show the recorded keys, with the other macros."),
    // vim's
    vim("vi-prev-end-word", Operate(Move, Word(Words::Vi, Edge::PreviousLast)), "Move to the last character of the word before."),
    vim("vi-prev-end-bigword", Operate(Move, Word(Words::Blank, Edge::PreviousLast)), "Move back to just before a blank."),
    vim("vi-goto-row", Operate(Move, NumberedRow { or_last: false }), "Move to the row that the count gives, or else to the first."),
    vim("vi-goto-row-or-last", Operate(Move, NumberedRow { or_last: true }), "Move to the row that the count gives, or else to the last."),
    vim("vi-next-paragraph", Operate(Move, Paragraph { forward: true }), "Move to the empty row after this paragraph."),
    vim("vi-prev-paragraph", Operate(Move, Paragraph { forward: false }), "Move to the empty row before this paragraph."),
    vim("vi-upcase-to", Await(Operator::Recase(Case::Upper)), "Put the text of the motion typed next in capitals."),
    vim("vi-downcase-to", Await(Operator::Recase(Case::Lower)), "Put the text of the motion typed next in small letters."),
    vim("vi-change-case-to", Await(Operator::Recase(Case::Toggle)), "Switch the case over the motion typed next."),
    vim("vi-register", Register, "Let the next command use the register that the next character names."),
    vim("vi-visual", Visual { is_linewise: false }, "Select characters for the next command."),
    vim("vi-visual-line", Visual { is_linewise: true }, "Select rows for the next command."),
];

//! What users do most. Help opens with the keys for these tasks, and so does the manual.

use crate::keys::KeymapName::{self, Emacs, ViCommand, ViInsert};

pub struct Task {
    /// At most 21 columns, so that two tasks fit in a row of 80.
    pub description: &'static str,
    pub keymap: KeymapName,
    /// The actions that do it, since presets differ in which they bind.
    pub actions: &'static [&'static str],
}

const fn task(description: &'static str, keymap: KeymapName, actions: &'static [&'static str]) -> Task {
    Task { description, keymap, actions }
}

/// In order of importance. A task that has no key is passed over, which makes room for those at the end.
pub static EMACS_TASKS: &[Task] = &[
    task("Start of the line", Emacs, &["beginning-of-line"]),
    task("End of the line", Emacs, &["end-of-line"]),
    task("Back a word", Emacs, &["backward-word", "backward-plain-word"]),
    task("Forward a word", Emacs, &["forward-word", "forward-plain-word"]),
    task("Earlier line", Emacs, &["up-history", "previous-history"]),
    task("Later line", Emacs, &["down-history", "next-history"]),
    task("Search the history", Emacs, &["incremental-search-backward", "reverse-search-history"]),
    task("Reuse the last word", Emacs, &["insert-last-argument", "yank-last-arg"]),
    task("Cut the word before", Emacs, &["backward-delete-word", "unix-word-rubout"]),
    task("Cut the word after", Emacs, &["forward-delete-word", "kill-word"]),
    task("Cut to the start", Emacs, &["backward-kill-line", "unix-line-discard"]),
    task("Cut the whole line", Emacs, &["delete-line", "kill-whole-line"]),
    task("Cut to the end", Emacs, &["kill-line", "kill-to-end"]),
    task("Paste what was cut", Emacs, &["yank", "yank-once"]),
    task("Complete", Emacs, &["complete-word", "complete"]),
    task("Undo", Emacs, &["undo", "undo-edit"]),
    task("Redo", Emacs, &["redo"]),
    task("Start a new row", Emacs, &["insert-newline"]),
    task("Open your editor", Emacs, &["edit-in-editor"]),
    task("Clear the screen", Emacs, &["clear-screen"]),
    task("End input, if empty", Emacs, &["del-char-or-list-or-eof", "delete-char-or-eof"]),
    task("Oldest line", Emacs, &["beginning-of-history", "first-history"]),
    task("Swap two characters", Emacs, &["transpose-chars", "drag-char"]),
    task("Show all the keys", Emacs, &["help"]),
];

pub static VI_TASKS: &[Task] = &[
    task("Insert", ViCommand, &["vi-insert"]),
    task("Insert at the end", ViCommand, &["vi-append-at-eol"]),
    task("Start of the line", ViCommand, &["beginning-of-line"]),
    task("End of the line", ViCommand, &["end-of-line"]),
    task("Back a word", ViCommand, &["backward-word", "vi-prev-word"]),
    task("Forward a word", ViCommand, &["forward-to-word", "vi-next-word"]),
    task("Earlier line", ViInsert, &["up-history", "previous-history"]),
    task("Later line", ViInsert, &["down-history", "next-history"]),
    task("Search the history", ViInsert, &["reverse-search-history"]),
    task("Search the history", ViCommand, &["incremental-search-backward"]),
    task("Complete", ViInsert, &["complete-word", "complete"]),
    task("Cut a character", ViCommand, &["forward-delete-char", "vi-delete"]),
    task("Cut to the end", ViCommand, &["kill-line", "kill-to-end"]),
    task("Cut over a motion", ViCommand, &["vi-delete-to"]),
    task("Change over a motion", ViCommand, &["vi-change-to"]),
    task("Paste what was cut", ViCommand, &["append-yank"]),
    task("Repeat a change", ViCommand, &["vi-repeat-change", "vi-redo"]),
    task("Undo", ViCommand, &["vi-undo", "undo-edit"]),
    task("Start a new row", ViCommand, &["vi-open-below"]),
    task("Open your editor", ViCommand, &["edit-in-editor"]),
    task("End input, if empty", ViInsert, &["list-or-eof", "vi-eof-maybe"]),
    task("Clear the screen", ViInsert, &["clear-screen"]),
    task("Cut the word before", ViInsert, &["backward-delete-word", "vi-unix-word-rubout"]),
    task("Cut the whole line", ViCommand, &["delete-line"]),
    task("Change the whole line", ViCommand, &["vi-change-line", "vi-subst-line"]),
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::action::find;

    #[test]
    fn each_task_fits_its_column_and_names_real_actions() {
        for task in EMACS_TASKS.iter().chain(VI_TASKS) {
            assert!(task.description.len() <= 21, "{}", task.description);
            assert!(task.actions.iter().all(|name| find(name.as_bytes()).is_some()), "{}", task.description);
        }
    }
}

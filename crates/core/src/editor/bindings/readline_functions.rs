//! What the names of readline's functions mean in an inputrc.

/// Our names for readline's functions, where they differ. Its other names are ours too.
#[rustfmt::skip]
pub static FUNCTIONS: &[(&str, &str)] = &[
    ("abort", "cancel"), ("accept-line", "newline"), ("backward-byte", "backward-char"), ("forward-byte", "forward-char"),
    ("backward-delete-char", "rubout"), ("backward-kill-line", "unix-line-discard"), ("kill-line", "kill-to-end"),
    ("backward-word", "backward-plain-word"), ("forward-word", "forward-plain-word"),
    ("shell-backward-word", "vi-backward-bigword"), ("shell-backward-kill-word", "unix-word-rubout"),
    ("upcase-word", "upcase-plain-word"), ("downcase-word", "downcase-plain-word"),
    ("capitalize-word", "capitalize-plain-word"), ("transpose-chars", "drag-char"), ("transpose-words", "drag-word"),
    ("beginning-of-history", "first-history"), ("end-of-history", "last-history"), ("vi-fetch-history", "fetch-history"),
    ("history-search-backward", "prefix-search-backward"), ("history-search-forward", "prefix-search-forward"),
    ("non-incremental-reverse-search-history", "find-older-line"), ("non-incremental-forward-search-history", "find-newer-line"),
    ("non-incremental-reverse-search-history-again", "find-line-again"), ("vi-search", "find-older-line"),
    ("non-incremental-forward-search-history-again", "find-line-reversed"), ("vi-search-again", "find-line-again"),
    ("clear-display", "clear-screen"), ("redraw-current-line", "redisplay"), ("re-read-init-file", "read-init-files"),
    ("delete-char-or-list", "del-char-or-list-or-eof"), ("digit-argument", "signed-argument"), ("vi-arg-digit", "signed-argument"),
    ("quoted-insert", "literal-next"), ("overwrite-mode", "insert-mode"), ("undo", "undo-edit"), ("vi-undo", "undo-edit"),
    ("yank", "yank-once"), ("yank-pop", "yank-rotate"), ("vi-yank-pop", "yank-rotate"), ("insert-last-argument", "yank-last-arg"),
    ("old-menu-complete", "menu-complete"), ("vi-complete", "complete"), ("vi-tilde-expand", "tilde-expand"),
    ("glob-expand-word", "expand-filename"), ("glob-list-expansions", "list-glob"), ("edit-and-execute-command", "edit-in-editor"),
    ("emacs-editing-mode", "emacs-mode"), ("vi-insertion-mode", "vi-insert"), ("vi-append-mode", "vi-append"),
    ("vi-insert-beg", "vi-insert-at-bol"), ("vi-append-eol", "vi-append-at-eol"), ("vi-replace", "vi-overwrite"),
    ("vi-change-case", "change-case"), ("vi-column", "goto-column"), ("vi-put", "append-yank"),
    ("vi-char-search", "forward-find-char"), ("vi-fword", "vi-forward-bigword"), ("vi-forward-word", "vi-next-word"),
    ("vi-bword", "vi-backward-bigword"), ("vi-backward-word", "vi-prev-word"), ("vi-eword", "vi-end-bigword"),
    ("vi-back-to-indent", "vi-first-print"), ("kill-region", "kill-to-mark"), ("vi-edit-and-execute-command", "edit-in-editor"),
];

/// Functions that ask which key ran them: the function, those keys, and our action for them. No keys mean any capital.
#[rustfmt::skip]
pub static BY_KEY: &[(&str, &str, &str)] = &[
    ("vi-put", "", "yank"), ("vi-delete-to", "", "kill-to-end"), ("vi-change-to", "", "vi-subst-to-end"),
    ("vi-yank-to", "", "vi-yank-to-end"), ("vi-subst", "S", "vi-subst-line"), ("vi-next-word", "", "vi-forward-bigword"),
    ("vi-prev-word", "", "vi-backward-bigword"), ("vi-end-word", "", "vi-end-bigword"),
    ("vi-char-search", "F", "backward-find-char"), ("vi-char-search", "t", "forward-to-char"),
    ("vi-char-search", "T", "backward-to-char"), ("vi-char-search", ";", "repeat-find-char"),
    ("vi-char-search", ",", "invert-refind-char"), ("vi-search", "?", "find-newer-line"),
    ("vi-search-again", "N", "find-line-reversed"), ("vi-complete", "*", "insert-completions"),
    ("vi-complete", "=", "possible-completions"),
];

/// The functions that cannot apply here, each group with its reason. docs/compatibility.md lists them too.
#[rustfmt::skip]
pub static INAPPLICABLE: &[(&str, &str)] = &[
    ("Sequences from the terminal are always read whole", "arrow-key-prefix bracketed-paste-begin skip-csi-sequence"),
    ("Backspace does that already while vi-replace types over the text", "vi-overstrike-delete"),
    ("It is the BSD line discipline's work", "tty-status"),
    (
        "It is bash's own, and needs a shell",
        "alias-expand-line complete-command complete-filename complete-hostname complete-into-braces complete-username \
         complete-variable dabbrev-expand display-shell-version dynamic-complete-history glob-complete-word \
         history-and-alias-expand-line history-expand-line magic-space possible-command-completions \
         possible-filename-completions possible-hostname-completions possible-username-completions \
         possible-variable-completions shell-expand-line spell-correct-word",
    ),
];

/// Our name for a function that is bound to a sequence which ends in `key`; or why there is none.
pub fn action_name(function: &[u8], key: u8) -> Result<&[u8], &'static str> {
    let is_named = |name: &str| function.eq_ignore_ascii_case(name.as_bytes());
    let has_key = |keys: &str| if keys.is_empty() { key.is_ascii_uppercase() } else { keys.as_bytes() == [key] };
    let by_key = BY_KEY.iter().find(|(theirs, keys, _)| is_named(theirs) && has_key(keys)).map(|(_, _, ours)| ours);
    let renamed = FUNCTIONS.iter().find(|(theirs, _)| is_named(theirs)).map(|(_, ours)| ours);
    if let Some(ours) = by_key.or(renamed) {
        return Ok(ours.as_bytes());
    }
    match INAPPLICABLE.iter().find(|(_, names)| names.split(' ').any(is_named)) {
        Some((reason, _)) => Err(reason),
        None => Ok(function),
    }
}

/// The names that readline may have for an action of ours, the likeliest first.
pub fn functions_for(action: &str) -> impl Iterator<Item = &str> {
    let is_renamed = FUNCTIONS.iter().any(|(theirs, _)| *theirs == action);
    // Readline's ^D is `delete-char`, and ends the input only because stty has made it the key for that.
    let same = if action == "delete-char-or-eof" { "delete-char" } else { action };
    let renamed = FUNCTIONS.iter().filter(move |(_, ours)| *ours == action).map(|(theirs, _)| *theirs);
    let by_key = BY_KEY.iter().filter(move |(.., ours)| *ours == action).map(|(theirs, ..)| *theirs);
    (!is_renamed).then_some(same).into_iter().chain(renamed).chain(by_key)
}

//! Where libtecla, readline and vim differ in what an action does.
//!
//! Each action's row names a `Dialect`, and each dialect is one constant of `Rules`. Code reads a rule, and never asks
//! which dialect it has; so `Dialect` cannot be compared. The few differences that follow the user's preset, whatever
//! the action, are in `preset.rs`.

/// Whose rules an action follows.
#[derive(Clone, Copy, Debug, Default)]
pub enum Dialect {
    #[default]
    Libtecla,
    Readline,
    Vim,
}

impl Dialect {
    pub fn rules(self) -> &'static Rules {
        match self {
            Self::Libtecla => &LIBTECLA,
            Self::Readline => &READLINE,
            Self::Vim => &VIM,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WordUnderOperator {
    /// In vi mode, a motion to the end of a word takes the blanks after the word too.
    EndTakesBlanks,
    /// `cw` leaves the blanks after the word, and on a blank it changes that blank alone.
    ChangeLeavesBlanks,
    Unchanged,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kills {
    /// The motion and the mode decide. The choice follows no principle, but fingers know it.
    ByMotionAndMode,
    /// Any text that is not empty, unless it was erased without a count.
    UnlessErased,
    /// Any text that is removed, and every copy, even an empty one.
    AllTakenText,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AfterCopy {
    /// The cursor goes to the start of the text, unless the whole row was copied.
    MoveToStart,
    /// Vi's `u` and `.` take the copy for a change.
    CountAsChange,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ShortReplacement {
    IsIgnored,
    TakesTheRest,
    Rings,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CursorAfterUndo {
    WhereItWas,
    AfterRestoredText,
    WhereChangeBegan,
}

pub struct Rules {
    // Keys and counts
    /// With the `vim` setting, the action follows vim's rules even on a key that the user or the program bound.
    pub gives_way_to_vim: bool,
    /// A motion brings its own dialect to the vi operator that waits for it.
    pub rules_its_operator: bool,
    /// On an arrow key, the action first leaves vi insert mode.
    pub arrows_leave_insert_mode: bool,
    /// When `newline` is bound to a printable key, that key takes the place of the line's newline.
    pub printable_key_ends_line: bool,
    /// In vi command mode, a `0` that continues no count moves to the start of the row.
    pub zero_moves_to_start: bool,
    /// A key that starts a count may be a minus. Otherwise any key but a digit sets the count to zero.
    pub count_takes_any_key: bool,
    /// A negative count turns the action round.
    pub negative_count_reverses: bool,
    /// A count before vi's `.` replaces the count of the repeated change.
    pub repeat_takes_count: bool,

    // Motions
    /// An empty row is a word, and the end of a row is a place of its own. `line/vim.rs` has these motions.
    pub rows_shape_motions: bool,
    /// Vi's words end where the script changes.
    pub scripts_part_words: bool,
    /// What a word motion covers under an operator.
    pub word_under_operator: WordUnderOperator,
    /// In emacs mode, a move to the last character of a word goes one further.
    pub emacs_passes_word_end: bool,
    /// Rubbing out, and searching back for a character, stop at the start of a vi insertion.
    pub stops_at_insertion: bool,
    /// Left and right stay in the row in every mode, and not only in vi command mode.
    pub steps_stay_in_row: bool,
    /// Left and right ring the bell if the cursor cannot move.
    pub blocked_step_rings: bool,
    /// After a move to a column or to the end of the row, Up and Down go on aiming for that place.
    pub motions_set_goal_column: bool,
    /// A text object that runs out of words leaves the cursor at the end of the buffer.
    pub missing_word_moves_to_end: bool,
    /// A counted search for a character may stop at the last match, if the preset's rules ask for that.
    pub find_count_may_shrink: bool,
    /// Repeating a search that stops short passes the character that the cursor is next to already.
    pub refind_skips_adjacent: bool,
    /// With no search to repeat, an operator reads a character to search for.
    pub refind_asks_for_character: bool,

    // Operators
    /// The exceptions in `edit/irregular.rs` apply.
    pub has_irregular_operators: bool,
    /// An operator first moves to the start of its text, and is a step of undo even if it changes nothing.
    pub operator_begins_at_start: bool,
    /// Deleting or copying no text rings the bell.
    pub empty_operation_rings: bool,
    /// Outside vi command mode, a kill to the edge of the row takes the newline if there is nothing else.
    pub empty_kill_joins_rows: bool,
    /// Which text reaches the kill ring.
    pub kills: Kills,
    /// In emacs mode, kills that follow each other become one.
    pub kills_join: bool,
    /// A kill reaches vi's numbered registers even if no register was named.
    pub kills_fill_registers: bool,
    /// In emacs mode, a kill leaves the mark where the text was.
    pub kill_sets_mark: bool,
    /// Killing the region brings the mark to the cursor.
    pub region_kill_moves_mark: bool,
    /// What follows the copying of text that is not whole rows.
    pub after_copy: AfterCopy,
    /// In the last row, joining three rows or more rings no bell.
    pub join_forgives_large_count: bool,
    /// Joining rows puts two spaces after `.`, `?` and `!`.
    pub two_spaces_after_sentence: bool,

    // Other edits
    /// When words go into one case, a word that ends at the cursor's character is not counted.
    pub recase_starts_after_cursor: bool,
    /// Switching the case of characters stops at the end of the row, whatever the preset.
    pub toggle_stays_in_row: bool,
    /// What vi's `r` does when the row has fewer characters than the count.
    pub short_replacement: ShortReplacement,
    /// Vi's `r` rings the bell at Escape or NUL, and with no character to replace.
    pub replace_can_be_cancelled: bool,
    /// Vi's `r` kills the last character that it replaces.
    pub replace_kills: bool,
    /// Vi's `r` leaves the cursor on the last new character, and not after it.
    pub replace_stays_on_character: bool,
    /// A count says how far a character or a word is dragged.
    pub transpose_takes_count: bool,
    /// Transposing swaps the last two characters at the end of the buffer, and rings the bell at its start.
    pub transposes_at_edges: bool,
    /// The blanks after the buffer's last word move with that word.
    pub transpose_takes_last_blanks: bool,
    /// Yanking is vim's `p` or `P` for every kill, and not only for whole rows.
    pub yank_is_put: bool,
    /// A count says how many copies are yanked.
    pub yank_takes_count: bool,
    /// Yanking sets the mark even if nothing was ever killed.
    pub yank_always_sets_mark: bool,
    /// Yanking ends on the last new character in vi insert mode too.
    pub yank_steps_back_in_vi: bool,
    /// The kill that `yank-pop` brings back becomes the one for later yanks.
    pub yank_pop_rotates: bool,
    /// A count before vi's `i`, `a`, `o` and the like repeats what is then typed.
    pub insertion_takes_count: bool,
    /// Vi's `I` starts after the row's blanks.
    pub insertion_skips_indent: bool,

    // Undo
    /// Replacing text by the same text is a step of undo.
    pub unchanged_text_is_step: bool,
    /// Vi's `R` is a step of undo even if nothing is typed.
    pub overwriting_is_step: bool,
    /// Where undo and redo leave the cursor.
    pub cursor_after_undo: CursorAfterUndo,

    // History
    /// Each recalled entry keeps its edits and its undo until Enter, and a run of equal entries counts as one.
    /// Otherwise any other key ends the walk, and makes the text the user's own.
    pub recall_keeps_edits: bool,
    /// A step to an older entry does not go through the rows of one that has only just been recalled.
    pub recall_passes_rows: bool,
    /// Recalling an entry leaves vi insert mode.
    pub recall_enters_command_mode: bool,
    /// A walk passes over any entry, and even the draft, that has the text which is shown.
    pub recall_skips_shown_text: bool,
    /// After a walk, the mode and the settings place the cursor and the mark. Otherwise the cursor is at the end.
    pub recall_places_cursor: bool,
    /// A walk that has nowhere to go rings the bell.
    pub recall_rings: bool,
    /// Down, before any other walk, goes to the entry after the one that was last recalled and entered.
    pub down_resumes_last_walk: bool,
    /// A walk with a count of zero goes as far as it can.
    pub zero_steps_never_end: bool,
    /// The text before the cursor is a pattern that later searches go on with, until a plain step drops it.
    pub searches_share_pattern: bool,
    /// An inserted argument is any word, split as by a shell, of the entry before the recalled one. Otherwise it is the
    /// last word of the newest entry.
    pub argument_is_shell_word: bool,
    /// Inserting an argument sets the mark. Otherwise it is a change for vi's `u` and `.`.
    pub argument_sets_mark: bool,
    /// When no older argument is left, the one that was just inserted is taken away.
    pub missing_argument_removes_last: bool,
}

const LIBTECLA: Rules = Rules {
    gives_way_to_vim: false,
    rules_its_operator: false,
    arrows_leave_insert_mode: true,
    printable_key_ends_line: true,
    zero_moves_to_start: true,
    count_takes_any_key: false,
    negative_count_reverses: false,
    repeat_takes_count: false,
    rows_shape_motions: false,
    scripts_part_words: false,
    word_under_operator: WordUnderOperator::EndTakesBlanks,
    emacs_passes_word_end: true,
    stops_at_insertion: true,
    steps_stay_in_row: false,
    blocked_step_rings: false,
    motions_set_goal_column: false,
    missing_word_moves_to_end: false,
    find_count_may_shrink: true,
    refind_skips_adjacent: false,
    refind_asks_for_character: true,
    has_irregular_operators: true,
    operator_begins_at_start: false,
    empty_operation_rings: false,
    empty_kill_joins_rows: true,
    kills: Kills::ByMotionAndMode,
    kills_join: false,
    kills_fill_registers: false,
    kill_sets_mark: false,
    region_kill_moves_mark: true,
    after_copy: AfterCopy::MoveToStart,
    join_forgives_large_count: false,
    two_spaces_after_sentence: false,
    recase_starts_after_cursor: true,
    toggle_stays_in_row: false,
    short_replacement: ShortReplacement::IsIgnored,
    replace_can_be_cancelled: false,
    replace_kills: false,
    replace_stays_on_character: false,
    transpose_takes_count: false,
    transposes_at_edges: false,
    transpose_takes_last_blanks: false,
    yank_is_put: false,
    yank_takes_count: true,
    yank_always_sets_mark: true,
    yank_steps_back_in_vi: true,
    yank_pop_rotates: false,
    insertion_takes_count: false,
    insertion_skips_indent: false,
    unchanged_text_is_step: false,
    overwriting_is_step: false,
    cursor_after_undo: CursorAfterUndo::WhereItWas,
    recall_keeps_edits: false,
    recall_passes_rows: false,
    recall_enters_command_mode: true,
    recall_skips_shown_text: true,
    recall_places_cursor: false,
    recall_rings: false,
    down_resumes_last_walk: true,
    zero_steps_never_end: true,
    searches_share_pattern: true,
    argument_is_shell_word: false,
    argument_sets_mark: false,
    missing_argument_removes_last: false,
};

const READLINE: Rules = Rules {
    gives_way_to_vim: true,
    rules_its_operator: false,
    arrows_leave_insert_mode: false,
    printable_key_ends_line: false,
    zero_moves_to_start: false,
    count_takes_any_key: true,
    negative_count_reverses: true,
    repeat_takes_count: true,
    rows_shape_motions: false,
    scripts_part_words: false,
    word_under_operator: WordUnderOperator::ChangeLeavesBlanks,
    emacs_passes_word_end: false,
    stops_at_insertion: false,
    steps_stay_in_row: false,
    blocked_step_rings: false,
    motions_set_goal_column: false,
    missing_word_moves_to_end: false,
    find_count_may_shrink: true,
    refind_skips_adjacent: false,
    refind_asks_for_character: false,
    has_irregular_operators: false,
    operator_begins_at_start: false,
    empty_operation_rings: true,
    empty_kill_joins_rows: true,
    kills: Kills::UnlessErased,
    kills_join: true,
    kills_fill_registers: false,
    kill_sets_mark: true,
    region_kill_moves_mark: false,
    after_copy: AfterCopy::CountAsChange,
    join_forgives_large_count: false,
    two_spaces_after_sentence: false,
    recase_starts_after_cursor: false,
    toggle_stays_in_row: false,
    short_replacement: ShortReplacement::TakesTheRest,
    replace_can_be_cancelled: true,
    replace_kills: true,
    replace_stays_on_character: true,
    transpose_takes_count: true,
    transposes_at_edges: true,
    transpose_takes_last_blanks: true,
    yank_is_put: false,
    yank_takes_count: false,
    yank_always_sets_mark: false,
    yank_steps_back_in_vi: false,
    yank_pop_rotates: true,
    insertion_takes_count: false,
    insertion_skips_indent: false,
    unchanged_text_is_step: true,
    overwriting_is_step: false,
    cursor_after_undo: CursorAfterUndo::AfterRestoredText,
    recall_keeps_edits: true,
    recall_passes_rows: true,
    recall_enters_command_mode: false,
    recall_skips_shown_text: false,
    recall_places_cursor: true,
    recall_rings: true,
    down_resumes_last_walk: false,
    zero_steps_never_end: false,
    searches_share_pattern: false,
    argument_is_shell_word: true,
    argument_sets_mark: true,
    missing_argument_removes_last: true,
};

const VIM: Rules = Rules {
    gives_way_to_vim: true,
    rules_its_operator: true,
    arrows_leave_insert_mode: false,
    printable_key_ends_line: false,
    zero_moves_to_start: false,
    count_takes_any_key: true,
    negative_count_reverses: true,
    repeat_takes_count: true,
    rows_shape_motions: true,
    scripts_part_words: true,
    word_under_operator: WordUnderOperator::Unchanged,
    emacs_passes_word_end: false,
    stops_at_insertion: false,
    steps_stay_in_row: true,
    blocked_step_rings: true,
    motions_set_goal_column: true,
    missing_word_moves_to_end: true,
    find_count_may_shrink: false,
    refind_skips_adjacent: true,
    refind_asks_for_character: false,
    has_irregular_operators: false,
    operator_begins_at_start: true,
    empty_operation_rings: false,
    empty_kill_joins_rows: false,
    kills: Kills::AllTakenText,
    kills_join: false,
    kills_fill_registers: true,
    kill_sets_mark: false,
    region_kill_moves_mark: false,
    after_copy: AfterCopy::Nothing,
    join_forgives_large_count: true,
    two_spaces_after_sentence: true,
    recase_starts_after_cursor: false,
    toggle_stays_in_row: true,
    short_replacement: ShortReplacement::Rings,
    replace_can_be_cancelled: true,
    replace_kills: false,
    replace_stays_on_character: true,
    transpose_takes_count: true,
    transposes_at_edges: true,
    transpose_takes_last_blanks: true,
    yank_is_put: true,
    yank_takes_count: true,
    yank_always_sets_mark: false,
    yank_steps_back_in_vi: false,
    yank_pop_rotates: true,
    insertion_takes_count: true,
    insertion_skips_indent: true,
    unchanged_text_is_step: true,
    overwriting_is_step: true,
    cursor_after_undo: CursorAfterUndo::WhereChangeBegan,
    recall_keeps_edits: true,
    recall_passes_rows: true,
    recall_enters_command_mode: false,
    recall_skips_shown_text: false,
    recall_places_cursor: true,
    recall_rings: true,
    down_resumes_last_walk: false,
    zero_steps_never_end: false,
    searches_share_pattern: false,
    argument_is_shell_word: true,
    argument_sets_mark: true,
    missing_argument_removes_last: true,
};

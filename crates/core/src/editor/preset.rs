//! The differences that follow the user's preset, whichever action runs.
//!
//! Code reads a rule, and never asks which preset is in force. The differences that belong to an action are in
//! `action/dialect.rs`, and each preset's keys are in `bindings`.

use crate::config::Preset;

impl PresetRules {
    pub fn of(preset: Preset) -> &'static Self {
        match preset {
            Preset::Libtecla => &LIBTECLA,
            Preset::Readline | Preset::Modern => &READLINE,
        }
    }
}

pub struct PresetRules {
    // Editing
    /// A count is kept over a key that does nothing.
    pub count_outlasts_idle_key: bool,
    /// A count comes between two commands, so that the second cannot build on the first.
    pub count_is_a_command: bool,
    /// A step of undo is one typed word. Otherwise it is twenty bytes, or a whole vi insertion.
    pub undoes_typing_by_words: bool,
    /// Undo on an empty line brings back the draft that was last abandoned.
    pub undo_recovers_draft: bool,
    /// Undo cannot go back past an entry's first vi command.
    pub first_command_forgets_undo: bool,
    /// Vi's `.` repeats the typing that began the entry, if there has been no other change.
    pub first_typing_repeats: bool,
    /// In vi mode the next entry starts by overwriting, if the last one ended so.
    pub vi_overwrite_outlasts_entry: bool,
    /// Each character whose case is switched is a kill and a step of undo.
    pub toggles_case_singly: bool,
    /// A search for a character with too large a count goes to the last match, and does not fail.
    pub find_stops_at_last_match: bool,

    // Completion
    /// Completion works while echo is off. Otherwise its key is typed as text.
    pub completes_hidden_text: bool,
    /// Completed file names are written so that they always read back.
    pub completes_carefully: bool,

    // Bindings
    /// In vi command mode an arrow's sequence is bound without its ESC too.
    pub arrow_letters_are_commands: bool,
    /// A binding fails if it starts, or starts with, one of the preset's keys.
    pub default_keys_block_bindings: bool,
    /// An action of libtecla's that the program has replaced gets libtecla's keys, ahead of the preset's.
    pub adds_keys_of_replaced_actions: bool,
    /// In emacs mode, an unbound capital after ESC or `^X` means its small letter.
    pub capitals_act_as_small_letters: bool,
}

const LIBTECLA: PresetRules = PresetRules {
    count_outlasts_idle_key: true,
    count_is_a_command: true,
    undoes_typing_by_words: true,
    undo_recovers_draft: false,
    first_command_forgets_undo: false,
    first_typing_repeats: false,
    vi_overwrite_outlasts_entry: true,
    toggles_case_singly: false,
    find_stops_at_last_match: false,
    completes_hidden_text: true,
    completes_carefully: false,
    arrow_letters_are_commands: true,
    default_keys_block_bindings: true,
    adds_keys_of_replaced_actions: false,
    capitals_act_as_small_letters: false,
};

const READLINE: PresetRules = PresetRules {
    count_outlasts_idle_key: false,
    count_is_a_command: false,
    undoes_typing_by_words: false,
    undo_recovers_draft: true,
    first_command_forgets_undo: true,
    first_typing_repeats: true,
    vi_overwrite_outlasts_entry: false,
    toggles_case_singly: true,
    find_stops_at_last_match: true,
    completes_hidden_text: false,
    completes_carefully: true,
    arrow_letters_are_commands: false,
    default_keys_block_bindings: false,
    adds_keys_of_replaced_actions: true,
    capitals_act_as_small_letters: true,
};

//! Keeping completion in step with the user's settings.

use super::variables::*;
use crate::completion::Preferences;
use libc::c_int;
use tecla_core::config::{Setting, Settings};

static mut PREFERENCES: Preferences = Preferences::INITIAL;

/// The settings that a program also sees as variables.
#[derive(Clone, Copy)]
struct Mirrored {
    is_disabled: bool,
    expands_tilde: bool,
    marks_types: bool,
    marks_directories: bool,
    is_horizontal: bool,
    widest_prefix: c_int,
}

static mut MIRRORED: Mirrored = Mirrored {
    is_disabled: false,
    expands_tilde: false,
    marks_types: false,
    marks_directories: true,
    is_horizontal: false,
    widest_prefix: 0,
};

pub(super) fn preferences() -> Preferences {
    get!(PREFERENCES)
}

/// Takes note of the settings. A variable that the program has assigned keeps its value until its own setting changes.
pub fn follow_settings(settings: &Settings) {
    let new = Mirrored {
        is_disabled: settings.is_on(Setting::DisableCompletion),
        expands_tilde: settings.is_on(Setting::ExpandTilde),
        marks_types: settings.is_on(Setting::VisibleStats),
        marks_directories: settings.is_on(Setting::MarkDirectories),
        is_horizontal: settings.is_on(Setting::Horizontal),
        widest_prefix: settings
            .get(Setting::PrefixLength)
            .map_or(0, |most| most.get().try_into().unwrap_or(c_int::MAX)),
    };
    let old = get!(MIRRORED);
    set!(MIRRORED, new);
    set!(PREFERENCES, Preferences::of(settings));
    macro_rules! follow {
        ($variable:ident, $field:ident) => {
            if new.$field != old.$field {
                set!($variable, c_int::from(new.$field));
            }
        };
    }
    follow!(rl_inhibit_completion, is_disabled);
    follow!(rl_complete_with_tilde_expansion, expands_tilde);
    follow!(rl_visible_stats, marks_types);
    follow!(_rl_complete_mark_directories, marks_directories);
    follow!(_rl_print_completions_horizontally, is_horizontal);
    follow!(_rl_completion_prefix_display_length, widest_prefix);
    if get!(rl_completer_word_break_characters).is_null() {
        set!(rl_completer_word_break_characters, get!(rl_basic_word_break_characters));
    }
}

//! What the five built-in keymaps hold when the library is loaded, since programs read and change them before any call.
//!
//! These are the keys of the preset `readline`. The editor never takes a binding from here: it takes only what the program has
//! changed.

use super::tables::{KEYMAP_ENTRY, KEYMAP_SIZE, UNBOUND};
use crate::ffi::completion::{
    rl_backward_menu_complete, rl_complete, rl_insert_completions, rl_menu_complete, rl_possible_completions,
    rl_vi_complete,
};
use crate::ffi::editor::commands::*;
use crate::ffi::editor::program::KeyFunction;

pub(super) type Entries = [KEYMAP_ENTRY; KEYMAP_SIZE];

const BARE: Entries = [UNBOUND; KEYMAP_SIZE];

/// A keymap in which text inserts itself.
const fn typing() -> Entries {
    let (mut entries, mut key) = (BARE, b' ' as usize);
    while key <= u8::MAX as usize {
        entries[key].function = Some(rl_insert);
        key += 1;
    }
    entries
}

/// Each row has a function, and before it every byte that is to run it.
const fn bound(mut entries: Entries, mut rows: &[(&[u8], KeyFunction)]) -> Entries {
    while let [(keys, function), later_rows @ ..] = rows {
        let mut index = 0;
        while index < keys.len() {
            entries[keys[index] as usize].function = Some(*function);
            index += 1;
        }
        rows = later_rows;
    }
    entries
}

#[rustfmt::skip]
pub(super) const fn emacs() -> Entries {
    bound(typing(), &[
        (b"\x00", rl_set_mark), (b"\x01", rl_beg_of_line), (b"\x02", rl_backward_char), (b"\x04", rl_delete),
        (b"\x05", rl_end_of_line), (b"\x06", rl_forward_char), (b"\x07", rl_abort), (b"\x08\x7f", rl_rubout),
        (b"\x09", rl_complete), (b"\x0a\x0d", rl_newline), (b"\x0b", rl_kill_line), (b"\x0c", rl_clear_screen),
        (b"\x0e", rl_get_next_history), (b"\x0f", rl_operate_and_get_next), (b"\x10", rl_get_previous_history),
        (b"\x11\x16", rl_quoted_insert), (b"\x12", rl_reverse_search_history), (b"\x13", rl_forward_search_history),
        (b"\x14", rl_transpose_chars), (b"\x15", rl_unix_line_discard), (b"\x17", rl_unix_word_rubout),
        (b"\x19", rl_yank), (b"\x1d", rl_char_search), (b"\x1f", rl_undo_command),
    ])
}

#[rustfmt::skip]
pub(super) const fn after_escape() -> Entries {
    bound(BARE, &[
        (b"\x07", rl_abort), (b"\x08\x7f", rl_backward_kill_word), (b"\x09", rl_tab_insert),
        (b"\x0c", rl_clear_display), (b"\x12r", rl_revert_line), (b"\x19", rl_yank_nth_arg),
        (b"\x1d", rl_backward_char_search), (b" ", rl_set_mark), (b"#", rl_insert_comment), (b"&~", rl_tilde_expand),
        (b"*", rl_insert_completions), (b"-0123456789", rl_digit_argument), (b"._", rl_yank_last_arg),
        (b"<", rl_beginning_of_history), (b"=?", rl_possible_completions), (b">", rl_end_of_history),
        (b"\\", rl_delete_horizontal_space), (b"b", rl_backward_word), (b"c", rl_capitalize_word), (b"d", rl_kill_word),
        (b"f", rl_forward_word), (b"l", rl_downcase_word), (b"n", rl_noninc_forward_search),
        (b"p", rl_noninc_reverse_search), (b"t", rl_transpose_words), (b"u", rl_upcase_word), (b"y", rl_yank_pop),
        (b"ABCDEFGHIJKLMNPQRSTUVWXYZ", rl_do_lowercase_version),
    ])
}

#[rustfmt::skip]
pub(super) const fn after_control_x() -> Entries {
    bound(BARE, &[
        (b"\x07", rl_abort), (b"\x12", rl_re_read_init_file), (b"\x15", rl_undo_command),
        (b"\x18", rl_exchange_point_and_mark), (b"(", rl_start_kbd_macro), (b")", rl_end_kbd_macro),
        (b"e", rl_call_last_kbd_macro), (b"\x7f", rl_backward_kill_line),
        (b"ABCDEFGHIJKLMNPQRSTUVWXYZ", rl_do_lowercase_version),
    ])
}

#[rustfmt::skip]
pub(super) const fn vi_insert() -> Entries {
    bound(typing(), &[
        (b"\x04", rl_vi_eof_maybe), (b"\x08\x7f", rl_rubout), (b"\x09", rl_complete), (b"\x0a\x0d", rl_newline),
        (b"\x0e", rl_menu_complete), (b"\x10", rl_backward_menu_complete), (b"\x12", rl_reverse_search_history),
        (b"\x13", rl_forward_search_history), (b"\x14", rl_transpose_chars), (b"\x15", rl_unix_line_discard),
        (b"\x16", rl_quoted_insert), (b"\x17", rl_vi_unix_word_rubout), (b"\x19", rl_yank),
        (b"\x1b", rl_vi_movement_mode), (b"\x1f", rl_vi_undo), (b"\x0c", rl_clear_screen),
    ])
}

#[rustfmt::skip]
pub(super) const fn vi_command() -> Entries {
    bound(BARE, &[
        (b"\x04", rl_vi_eof_maybe), (b"\x05", rl_emacs_editing_mode), (b"\x07", rl_abort), (b"\x08\x7fh", rl_backward_char),
        (b"\x0a\x0d", rl_newline), (b"\x0b", rl_kill_line), (b"\x0c", rl_clear_screen),
        (b"\x0e+j", rl_get_next_history), (b"\x10-k", rl_get_previous_history), (b"\x11\x16", rl_quoted_insert),
        (b"\x12", rl_reverse_search_history), (b"\x13", rl_forward_search_history), (b"\x14", rl_transpose_chars),
        (b"\x15", rl_unix_line_discard), (b"\x17", rl_vi_unix_word_rubout), (b"\x19", rl_yank), (b"\x1fu", rl_vi_undo),
        (b" l", rl_forward_char), (b"#", rl_insert_comment), (b"$", rl_end_of_line), (b"%", rl_vi_match),
        (b"&", rl_vi_tilde_expand), (b"*=\\", rl_vi_complete), (b",;FTft", rl_vi_char_search), (b".", rl_vi_redo),
        (b"/?", rl_vi_search), (b"0", rl_beg_of_line), (b"123456789", rl_vi_arg_digit), (b"A", rl_vi_append_eol),
        (b"Bb", rl_vi_prev_word), (b"Cc", rl_vi_change_to), (b"Dd", rl_vi_delete_to), (b"Ee", rl_vi_end_word),
        (b"G", rl_vi_fetch_history), (b"I", rl_vi_insert_beg), (b"Nn", rl_vi_search_again), (b"Pp", rl_vi_put),
        (b"R", rl_vi_replace), (b"Ss", rl_vi_subst), (b"U", rl_revert_line), (b"Ww", rl_vi_next_word),
        (b"X", rl_vi_rubout), (b"Yy", rl_vi_yank_to), (b"^", rl_vi_first_print), (b"_", rl_vi_yank_arg),
        (b"`", rl_vi_goto_mark), (b"a", rl_vi_append_mode), (b"i", rl_vi_insertion_mode), (b"m", rl_vi_set_mark),
        (b"r", rl_vi_change_char), (b"x", rl_vi_delete), (b"|", rl_vi_column), (b"~", rl_vi_change_case),
    ])
}

//! The editing commands, as functions that keys can be bound to and that key functions can call.
//!
//! Nearly all of them run the editor's action for the command's name in an inputrc. A command that needs more keys, such as a
//! search, returns at once and takes them after the key function has returned.

#![allow(non_snake_case, reason = "these are C's names")]

use super::access::with_session;
use super::program::{self, KeyFunction};
use super::variables::{RL_STATE_DONE, rl_done, rl_explicit_arg, set_state};
use super::{dispatch, display, line, prompt, recall, stuffed};
use crate::conventions::{self, Failure};
use crate::ffi::completion;
use crate::ffi::keymaps::{mirror, names};
use libc::c_int;
use std::ffi::CStr;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use tecla_core::driver::stepwise::{self, keys::Need};
use tecla_core::text::Encoding;

/// Runs the command of this name, and returns what GNU's function does.
fn run(name: &CStr, count: c_int, key: c_int) -> c_int {
    let (name, count) = match conventions::translated(name, count) {
        Ok(call) => call,
        Err(result) => return result,
    };
    let mark = get!(line::rl_mark);
    if perform(name, count, key) {
        return 0;
    }
    display::rl_ding();
    match conventions::after_failure(name) {
        Failure::IsNoError => 0,
        Failure::IsReturned => {
            set!(line::rl_mark, mark);
            1
        }
        Failure::Aborts => rl_abort(1, key),
    }
}

/// Runs the editor's action for a command. False if it has failed or does not apply.
fn perform(name: &CStr, count: c_int, key: c_int) -> bool {
    let given_count = (count != 1 || get!(rl_explicit_arg) != 0).then_some(count);
    let outcome = with_session(|session| {
        let action = names::action_of(name, key as u8)?;
        mirror::give_to_editor(session);
        recall::give_to_editor(session);
        let need = stepwise::keys::call(session, action, given_count, key as u8);
        mirror::take_mode_from_editor(session);
        recall::publish_position(session);
        Some((need, session.editor.take_failure()))
    });
    match outcome.flatten() {
        Some((Some(Need::Completion { .. }), _)) => completion::rl_possible_completions(count, key) == 0,
        Some((Some(need), _)) => {
            dispatch::serve(need);
            true
        }
        Some((None, has_failed)) => !has_failed,
        None => false,
    }
}

/// Each row is an exported function, and its name in an inputrc.
macro_rules! commands {
    ($($function:ident $name:literal;)*) => {
        $(
            #[unsafe(no_mangle)]
            pub extern "C-unwind" fn $function(count: c_int, key: c_int) -> c_int {
                run($name, count, key)
            }
        )*

        static PLAIN: &[(&CStr, KeyFunction)] = &[$(($name, $function)),*];
    };
}

commands! {
    rl_arrow_keys c"arrow-key-prefix";
    rl_backward_byte c"backward-byte";
    rl_backward_char c"backward-char";
    rl_rubout c"backward-delete-char";
    rl_backward_kill_line c"backward-kill-line";
    rl_backward_kill_word c"backward-kill-word";
    rl_backward_word c"backward-word";
    rl_beginning_of_history c"beginning-of-history";
    rl_beg_of_line c"beginning-of-line";
    rl_bracketed_paste_begin c"bracketed-paste-begin";
    rl_call_last_kbd_macro c"call-last-kbd-macro";
    rl_capitalize_word c"capitalize-word";
    rl_char_search c"character-search";
    rl_backward_char_search c"character-search-backward";
    rl_copy_backward_word c"copy-backward-word";
    rl_copy_forward_word c"copy-forward-word";
    rl_copy_region_to_kill c"copy-region-as-kill";
    rl_delete c"delete-char";
    rl_delete_or_show_completions c"delete-char-or-list";
    rl_delete_horizontal_space c"delete-horizontal-space";
    rl_digit_argument c"digit-argument";
    rl_do_lowercase_version c"do-lowercase-version";
    rl_downcase_word c"downcase-word";
    rl_dump_functions c"dump-functions";
    rl_dump_macros c"dump-macros";
    rl_dump_variables c"dump-variables";
    rl_emacs_editing_mode c"emacs-editing-mode";
    rl_end_kbd_macro c"end-kbd-macro";
    rl_end_of_history c"end-of-history";
    rl_end_of_line c"end-of-line";
    rl_exchange_point_and_mark c"exchange-point-and-mark";
    rl_fetch_history c"fetch-history";
    rl_rubout_or_delete c"forward-backward-delete-char";
    rl_forward_byte c"forward-byte";
    rl_forward_char c"forward-char";
    rl_forward_search_history c"forward-search-history";
    rl_forward_word c"forward-word";
    rl_history_search_backward c"history-search-backward";
    rl_history_search_forward c"history-search-forward";
    rl_history_substr_search_backward c"history-substring-search-backward";
    rl_history_substr_search_forward c"history-substring-search-forward";
    rl_insert_comment c"insert-comment";
    rl_kill_line c"kill-line";
    rl_kill_region c"kill-region";
    rl_kill_full_line c"kill-whole-line";
    rl_kill_word c"kill-word";
    rl_get_next_history c"next-history";
    rl_next_screen_line c"next-screen-line";
    rl_noninc_forward_search c"non-incremental-forward-search-history";
    rl_noninc_forward_search_again c"non-incremental-forward-search-history-again";
    rl_noninc_reverse_search c"non-incremental-reverse-search-history";
    rl_noninc_reverse_search_again c"non-incremental-reverse-search-history-again";
    rl_operate_and_get_next c"operate-and-get-next";
    rl_overwrite_mode c"overwrite-mode";
    rl_get_previous_history c"previous-history";
    rl_previous_screen_line c"previous-screen-line";
    rl_print_last_kbd_macro c"print-last-kbd-macro";
    rl_quoted_insert c"quoted-insert";
    rl_re_read_init_file c"re-read-init-file";
    rl_reverse_search_history c"reverse-search-history";
    rl_revert_line c"revert-line";
    rl_set_mark c"set-mark";
    rl_skip_csi_sequence c"skip-csi-sequence";
    rl_start_kbd_macro c"start-kbd-macro";
    rl_tab_insert c"tab-insert";
    rl_tilde_expand c"tilde-expand";
    rl_transpose_chars c"transpose-chars";
    rl_transpose_words c"transpose-words";
    rl_tty_status c"tty-status";
    rl_undo_command c"undo";
    rl_universal_argument c"universal-argument";
    rl_unix_filename_rubout c"unix-filename-rubout";
    rl_unix_line_discard c"unix-line-discard";
    rl_unix_word_rubout c"unix-word-rubout";
    rl_upcase_word c"upcase-word";
    rl_vi_append_eol c"vi-append-eol";
    rl_vi_append_mode c"vi-append-mode";
    rl_vi_arg_digit c"vi-arg-digit";
    rl_vi_back_to_indent c"vi-back-to-indent";
    rl_vi_bWord c"vi-backward-bigword";
    rl_vi_bword c"vi-backward-word";
    rl_vi_change_case c"vi-change-case";
    rl_vi_change_char c"vi-change-char";
    rl_vi_change_to c"vi-change-to";
    rl_vi_char_search c"vi-char-search";
    rl_vi_column c"vi-column";
    rl_vi_delete c"vi-delete";
    rl_vi_delete_to c"vi-delete-to";
    rl_vi_editing_mode c"vi-editing-mode";
    rl_vi_eWord c"vi-end-bigword";
    rl_vi_end_word c"vi-end-word";
    rl_vi_eof_maybe c"vi-eof-maybe";
    rl_vi_fetch_history c"vi-fetch-history";
    rl_vi_first_print c"vi-first-print";
    rl_vi_fWord c"vi-forward-bigword";
    rl_vi_fword c"vi-forward-word";
    rl_vi_goto_mark c"vi-goto-mark";
    rl_vi_insert_beg c"vi-insert-beg";
    rl_vi_insertion_mode c"vi-insertion-mode";
    rl_vi_match c"vi-match";
    rl_vi_movement_mode c"vi-movement-mode";
    rl_vi_next_word c"vi-next-word";
    rl_vi_overstrike c"vi-overstrike";
    rl_vi_overstrike_delete c"vi-overstrike-delete";
    rl_vi_prev_word c"vi-prev-word";
    rl_vi_put c"vi-put";
    rl_vi_redo c"vi-redo";
    rl_vi_replace c"vi-replace";
    rl_vi_rubout c"vi-rubout";
    rl_vi_search c"vi-search";
    rl_vi_search_again c"vi-search-again";
    rl_vi_set_mark c"vi-set-mark";
    rl_vi_subst c"vi-subst";
    rl_vi_tilde_expand c"vi-tilde-expand";
    rl_vi_undo c"vi-undo";
    rl_vi_unix_word_rubout c"vi-unix-word-rubout";
    rl_vi_yank_arg c"vi-yank-arg";
    rl_vi_yank_pop c"vi-yank-pop";
    rl_vi_yank_to c"vi-yank-to";
    rl_yank c"yank";
    rl_yank_last_arg c"yank-last-arg";
    rl_yank_nth_arg c"yank-nth-arg";
    rl_yank_pop c"yank-pop";
}

/// The commands that do more than run an action, and second names for some of the others.
static OTHERS: &[(&CStr, KeyFunction)] = &[
    (c"abort", rl_abort),
    (c"accept-line", rl_newline),
    (c"clear-display", rl_clear_display),
    (c"clear-screen", rl_clear_screen),
    (c"complete", completion::rl_complete),
    (c"insert-completions", completion::rl_insert_completions),
    (c"menu-complete", completion::rl_menu_complete),
    (c"menu-complete-backward", completion::rl_backward_menu_complete),
    (c"old-menu-complete", completion::rl_old_menu_complete),
    (c"possible-completions", completion::rl_possible_completions),
    (c"redraw-current-line", rl_refresh_line),
    (c"self-insert", rl_insert),
    (c"vi-complete", completion::rl_vi_complete),
    (c"vi-bWord", rl_vi_bWord),
    (c"vi-eWord", rl_vi_eWord),
    (c"vi-fWord", rl_vi_fWord),
];

/// Every command, with its name in an inputrc.
pub(in crate::ffi) fn all() -> impl Iterator<Item = (&'static CStr, KeyFunction)> {
    PLAIN.iter().chain(OTHERS).copied()
}

/// Inserts a byte that is not ASCII. In UTF-8 the count of a character's first byte repeats the whole character, once its
/// last byte has come. False if there is no memory.
fn insert_high_byte(count: usize, byte: u8) -> bool {
    static COPIES: AtomicUsize = AtomicUsize::new(1);
    if with_session(|session| matches!(session.editor.buffer().encoding(), Encoding::Utf8)) != Some(true) {
        return (0..count).all(|_| line::insert(&[byte]));
    }
    let is_first = |byte: &u8| *byte >= 0xc0;
    if is_first(&byte) {
        COPIES.store(count, Relaxed);
    }
    if !line::insert(&[byte]) {
        return false;
    }
    let before = &line::text()[..line::cursor()];
    let nearby = &before[before.len().saturating_sub(4)..];
    let character = nearby[nearby.iter().rposition(is_first).unwrap_or(0)..].to_vec();
    str::from_utf8(&character).is_err() || (1..COPIES.swap(1, Relaxed)).all(|_| line::insert(&character))
}

/// Inserts the byte `key`, `count` times.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_insert(count: c_int, key: c_int) -> c_int {
    let byte = key as u8;
    match count {
        ..=0 => 0,
        _ if byte.is_ascii() => run(c"self-insert", count, key),
        // The byte may be only a part of a character, which the editor would not take as a key.
        _ => (!insert_high_byte(count.unsigned_abs() as usize, byte)).into(),
    }
}

/// Moves the cursor under the line, and has the read return the line.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_newline(_count: c_int, _key: c_int) -> c_int {
    if with_session(|session| stepwise::line::is_open(session) && display::enter_moves_down(session)) == Some(true) {
        display::update();
        display::step_below_line();
    }
    set!(rl_done, 1);
    set_state(RL_STATE_DONE, true);
    0
}

/// Rings the bell, drops any count, macro or message, and leaves the key function that called it. Outside one it returns 1.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_abort(count: c_int, key: c_int) -> c_int {
    run(c"abort", count, key);
    prompt::drop_message();
    line::rl_deactivate_mark();
    stuffed::rl_clear_pending_input();
    program::leave_key_function();
    1
}

/// Draws the line again where it is.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_refresh_line(_count: c_int, key: c_int) -> c_int {
    run(c"redraw-current-line", 1, key);
    display::update();
    0
}

/// Clears the screen, and draws the line at its top.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_clear_screen(_count: c_int, key: c_int) -> c_int {
    run(c"clear-screen", 1, key);
    display::update();
    0
}

/// Clears the screen and draws the line at its top, as rl_clear_screen() does.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_clear_display(_count: c_int, key: c_int) -> c_int {
    run(c"clear-display", 1, key);
    display::update();
    0
}

/// The old name of rl_forward_char().
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_forward(count: c_int, key: c_int) -> c_int {
    rl_forward_char(count, key)
}

/// The old name of rl_backward_char().
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_backward(count: c_int, key: c_int) -> c_int {
    rl_backward_char(count, key)
}

/// In vi mode, starts inserting at the cursor.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_vi_insert_mode(count: c_int, key: c_int) -> c_int {
    rl_vi_insertion_mode(count, key)
}

/// In vi mode, starts inserting at the cursor, as the key `key` would with this count.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn rl_vi_start_inserting(key: c_int, count: c_int, _sign: c_int) {
    rl_vi_insertion_mode(count, key);
}

//! Completion. Until it is written, these keys only ring.

use super::editor::display::rl_ding;
use libc::c_int;
use tecla_core::config::Settings;

pub(super) fn follow_settings(_settings: &Settings) {}

#[allow(non_upper_case_globals)]
pub static mut rl_completion_query_items: c_int = 100;

pub extern "C-unwind" fn rl_complete(_: c_int, _: c_int) -> c_int {
    rl_ding()
}
pub extern "C-unwind" fn rl_possible_completions(_: c_int, _: c_int) -> c_int {
    rl_ding()
}
pub extern "C-unwind" fn rl_insert_completions(_: c_int, _: c_int) -> c_int {
    rl_ding()
}
pub extern "C-unwind" fn rl_menu_complete(_: c_int, _: c_int) -> c_int {
    rl_ding()
}
pub extern "C-unwind" fn rl_backward_menu_complete(_: c_int, _: c_int) -> c_int {
    rl_ding()
}
pub extern "C-unwind" fn rl_old_menu_complete(_: c_int, _: c_int) -> c_int {
    rl_ding()
}
pub extern "C-unwind" fn rl_vi_complete(_: c_int, _: c_int) -> c_int {
    rl_ding()
}

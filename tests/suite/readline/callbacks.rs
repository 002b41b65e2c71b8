//! The callback interface.

use super::*;

#[test]
fn the_handler_runs_with_the_terminal_and_the_signals_put_back_on_both() {
    let mut pty = caller("events,> ; mode; z:; mode; whose,2; print,got\n").start();
    pty.press("a\rb\r").says("a|cooked|default|b|cooked|default").shows(&["> a", "got", "> b", "got", ">"], (4, 2));
    pty.press("^D").says("NULL|cooked");
}

#[test]
fn installing_takes_the_terminal_and_no_signal_on_both() {
    let ask = "mode; state,0x80000; whose,2";
    let mut pty =
        caller(&format!("rl_callback_handler_install,> ,@handler; {ask}; rl_callback_handler_remove; {ask}")).spawn();
    pty.says("raw|1|default|cooked|0|default").exit_status();
    assert!(pty.is_restored());
}

#[test]
fn keys_may_arrive_a_byte_at_a_time_on_both() {
    let mut pty = caller("add_history,one; events,> ").start();
    for byte in keys("^Ro^EM-2é^V^AM-[D!\r") {
        pty.send([byte]).wait_until("the byte to be read", |pty| pty.unread() == 0);
    }
    pty.says("oneéé!\x01");
}

#[test]
fn the_handler_can_change_the_prompt_in_any_way_on_both() {
    let install = "rl_callback_handler_install,two> ,@handler";
    for steps in [install, &format!("rl_callback_handler_remove; {install}"), "rl_set_prompt,two> "] {
        let mut pty = caller(&format!("events,> ; z:; {steps}")).start();
        pty.press("a\rb\rc").says("a|b").shows(&["> a", "two> b", "two> c"], (2, 6));
    }
}

#[test]
fn the_handler_can_read_a_line_by_itself_on_both() {
    let steps = "rl_callback_handler_remove; read,sure? ; rl_callback_handler_install,> ,@handler";
    let mut pty = caller(&format!("events,> ; z:; {steps}")).start();
    pty.press("a\ry\rb").says("a|y").shows(&["> a", "sure? y", "> b"], (2, 3));
}

#[test]
fn a_line_that_is_given_up_is_covered_by_the_next_prompt_on_both() {
    let steps = "rl_callback_handler_remove; rl_callback_handler_install,two> ,@handler";
    let mut pty = caller(&format!("rl_bind_key,20,@a; events,> ; a:; {steps}")).start();
    pty.press("a^Tb").shows(&["two> b"], (0, 6)).press("\r").says("b");
}

#[test]
fn the_handler_can_jump_out() {
    let mut pty = caller("events,> ; z:; rl_callback_handler_install,two> ,@handler; jump").start();
    pty.press("a\r").says("a|jumped").press("b\r").says("b|jumped").shows(&["> a", "two> b", "two>"], (2, 5));
    // With no new line started, the terminal is the program's until its next call.
    let mut pty = caller("events,> ; z:; jump").start();
    assert!(pty.press("a\r").says("a|jumped").is_restored());
    pty.send("b\r").says("b|jumped");
}

#[test]
fn a_key_function_can_read_a_key_and_end_the_line_on_both() {
    let mut pty = caller("rl_bind_key,20,@a; events,> ; a:; ?rl_read_key; rl_done=1").start();
    pty.press("ab^T").wait_for_sleep().press("x").says("120|ab").press("c\r").says("c");
}

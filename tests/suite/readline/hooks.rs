//! The program's functions that a read calls, and the limits on a read.

use super::*;

#[test]
fn the_hooks_at_the_start_can_fill_in_each_line_on_both() {
    let hooks = "a:; mode; rl_insert_text,start; b:; rl_insert_text,ed; rl_point=2; rl_redisplay";
    for reader in READERS {
        let mut pty = caller(&format!("rl_startup_hook=@a; rl_pre_input_hook=@b; {reader}; {hooks}")).start();
        pty.shows(&["> started"], (0, 4)).press("x\r").says("raw|stxarted|raw").shows_last("> started");
    }
}

#[test]
fn keys_that_are_supplied_before_a_read_come_first_on_both() {
    caller("rl_stuff_char,120; rl_pending_input=121; read,> ").start().press("z\r").says("yxz");
}

#[test]
fn the_event_hook_can_change_the_line_and_end_it_on_both() {
    let hook = "a:; if,@rl_end,2; rl_insert_text,!; rl_redisplay; a:; if,@rl_end,4; rl_done=1";
    let mut pty = caller(&format!("rl_set_keyboard_input_timeout,1000; rl_event_hook=@a; read,> ; {hook}")).start();
    pty.press("ab").shows(&["> ab!"], (0, 5)).press("c").says("ab!c").shows(&["> ab!c"], (1, 0));
}

#[test]
fn every_byte_comes_through_the_programs_function_on_both() {
    for reader in READERS {
        let mut pty = caller(&format!("rl_getc_function=@a; {reader}; a:; ?rl_getc,@stdin")).start();
        pty.press("aM-[Db\r^D").says("97|27|91|68|98|13|ba|4|NULL");
    }
}

#[test]
fn the_program_says_whether_a_key_follows_an_escape() {
    let hooks = "rl_getc_function=@a; rl_input_available_hook=@b";
    // The keys come from a file that the library knows nothing of.
    let script = format!("fopen,keys,r; kept=@it; {hooks}; rl_editing_mode=0; read,> ; a:; fgetc,@kept; b:; result,1");
    caller(&script).file("keys", "ab\x1b[Dc\x1b0x\n").spawn().says("cb");
}

#[test]
fn a_program_that_draws_the_line_sees_each_change_on_both() {
    let mut pty = caller("rl_redisplay_function=@a; read,> ; a:; show; ?rl_display_prompt").start();
    pty.says(" 0 0 0|> ").press("a").says("a 1 1 0|> ").press("^B").says("a 1 0 0|> ");
    pty.press("^R").says("a 1 0 0|(reverse-i-search)`': ").shows(&[""; 0], (0, 0));
}

#[test]
fn the_program_can_take_over_the_terminals_settings_on_both() {
    let hooks = "a:; ?count; mode; rl_prep_terminal,1; b:; mode; rl_deprep_terminal";
    let mut pty =
        caller(&format!("rl_prep_term_function=@a; rl_deprep_term_function=@b; read,> ; mode; {hooks}")).start();
    pty.press("a\r").says("1|cooked|raw|a|cooked");
    let mut pty = caller("rl_prep_term_function=NULL; rl_deprep_term_function=NULL; read,> ").spawn();
    assert!(pty.shows_last(">").is_restored());
    pty.send("a\r").says("a");
}

#[test]
fn a_read_that_runs_out_of_time_keeps_what_was_typed_on_both() {
    let hooks = "a:; ?rl_timeout_remaining,NULL,NULL; b:; rl_insert_text,x";
    let timed =
        "rl_timeout_event_hook=@a; rl_set_timeout,0,100000; rl_startup_hook=@b; read,> ; state,0x4000000; show; mode";
    let script = format!("{timed}; rl_startup_hook=NULL; rl_set_timeout,0,0; read,> ; state,0x4000000; {hooks}");
    caller(&script).spawn().says("0|NULL|1|x 1 1 0|cooked").press("b\r").says("b|0").shows(&["> b"], (1, 0));
    let script =
        format!("?rl_timeout_remaining,NULL,NULL; rl_set_timeout,50,0; {ON_KEY}; ?rl_timeout_remaining,@&out,@&out2");
    caller(&script).start().press("^T").says("-1|1");
}

#[test]
fn a_read_can_end_after_a_number_of_bytes_on_both() {
    let mut pty = caller("rl_num_chars_to_read=3; loop,> ").start();
    pty.press("abcdéf").says("abc|dé").shows(&["> abc", "> dé", "> f"], (2, 3));
}

#[test]
fn enter_writes_no_newline_for_a_program_that_draws_by_itself_on_both() {
    let mut pty = caller("rl_redisplay_function=@a; read,> ; a:").start();
    assert!(pty.press("ab\r").exit_status().success());
    assert!(!pty.wrote("\n"));
}

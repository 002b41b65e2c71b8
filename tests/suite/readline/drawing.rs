//! Prompts, messages, and the program's own output around the line.

use super::*;

#[test]
fn what_the_program_has_written_before_the_prompt_stays_on_both() {
    for (reader, prompt) in [("read,NULL", ""), ("events,> ", "> ")] {
        let mut pty = caller(&format!("print,Name: ; {reader}")).start();
        let column = 6 + prompt.len() as u16;
        pty.press("bc").shows(&[format!("Name: {prompt}bc")], (0, column + 2));
        pty.press("^Ba").shows(&[format!("Name: {prompt}bac")], (0, column + 2));
    }
}

#[test]
fn a_long_line_after_the_programs_text_moves_to_a_row_of_its_own() {
    let mut pty = caller("print,Name: ; read,> ").size(20, 5).start();
    pty.press("b").shows_last("Name: > b").press("^Aa^K").shows(&["Name: > a"], (0, 9));
    pty.press(&"x".repeat(20)).press("^A").shows(&["Name:", "> axxxxxxxxxxxxxxxxx", "xxx"], (1, 2));
}

#[test]
fn a_prompt_may_have_rows_and_invisible_parts_on_both() {
    let mut pty = caller("loop,one\n\x01\x1b[1m\x02two\x01\x1b[m\x02> ").size(10, 9).start();
    pty.press("abcdefg")
        .shows(&["one", "two> abcde", "fg"], (2, 2))
        .press("^A")
        .shows(&["one", "two> abcde", "fg"], (1, 5));
    assert!(pty.screen().cell(1, 0).unwrap().bold());
}

#[test]
fn a_prompt_that_the_program_has_written_is_not_written_again_on_both() {
    let mut pty = caller("print,> ; rl_already_prompted=1; read,> ").start();
    pty.press("bc^Aa").shows(&["> abc"], (0, 3));
}

#[test]
fn the_prompt_can_change_or_give_way_to_a_message_on_both() {
    on_key("rl_set_prompt,longer> ; rl_redisplay").press("ab^B^Tc").shows(&["longer> acb"], (0, 10));
    let mut pty = on_key("rl_save_prompt; rl_message,key %d: ,5; rl_read_key; rl_restore_prompt; rl_clear_message");
    pty.press("ab^T").shows(&["key 5: ab"], (0, 9)).press("xy").shows(&["> aby"], (0, 5));
}

#[test]
fn the_usual_ways_of_printing_above_the_line_work_on_both() {
    let (empty, refill) = ("rl_replace_line,,0; rl_redisplay", "rl_replace_line,ab,0; rl_point=1; rl_redisplay");
    for steps in [
        "rl_clear_visible_line; print,note\n; rl_forced_update_display",
        &format!("rl_save_prompt; {empty}; print,note\n; rl_restore_prompt; {refill}"),
        &format!("rl_set_prompt,; {empty}; print,note\n; rl_set_prompt,> ; {refill}"),
    ] {
        on_key(steps).press("ab^B^Tc").shows(&["note", "> acb"], (1, 4));
    }
    for steps in ["print,\nnote\n; rl_on_new_line", "rl_crlf; print,note\n; rl_reset_line_state"] {
        on_key(steps).press("ab^B^Tc").shows(&["> ab", "note", "> acb"], (2, 4));
    }
}

#[test]
fn an_empty_line_can_be_rubbed_out_on_both() {
    caller("rl_erase_empty_line=1; loop,> ").start().press("\ra\r\r").says("|a|").shows(&["> a", ">"], (1, 2));
}

#[test]
fn an_active_mark_lasts_for_one_key_on_both() {
    let is_marked = |pty: &mut Pty| pty.screen().cell(0, 2).unwrap().inverse();
    let mut pty = on_key("rl_mark=0; rl_activate_mark; ?rl_mark_active_p");
    pty.press("ab^T").says("1").wait_until("the region to be marked", is_marked);
    pty.press("c").wait_until("the marking to go", |pty| !is_marked(pty));
}

#[test]
fn the_terminal_is_described_on_both() {
    let size = "rl_get_screen_size,@&out,@&out2; ?out; ?out2";
    let describe = format!("rl_initialize; ?rl_terminal_name; ?rl_get_termcap,ce; ?rl_get_termcap,zz; {size}");
    let mut pty = caller(&format!("{describe}; rl_set_screen_size,0,20; {size}; rl_reset_screen_size; {size}")).spawn();
    pty.says("xterm|\x1b[K|NULL|24|80|24|20|24|80");
    caller(&format!("rl_prefer_env_winsize=1; rl_initialize; {size}")).env("COLUMNS", "33").spawn().says("24|33");
}

//! What a key function is told, and what it can do.

use super::*;

#[test]
fn a_function_is_told_its_count_and_the_function_before_it_on_both() {
    let mut pty = on_key("?count; ?key; ?rl_explicit_arg; ?rl_numeric_arg; ?rl_last_func; ?rl_dispatching");
    pty.press("^T").says("1|20|0|1|NULL|1").press("x^T").says("1|20|0|1|rl_insert|1");
    pty.press("M-12^T").says("12|20|1|12|a|1").press("^BM--3^T").says("-3|20|1|3|rl_backward_char|1");
}

#[test]
fn a_function_is_told_its_key_its_keymap_and_its_macro_on_both() {
    let bind = r#"rl_bind_keyseq,\C-xq,@a; rl_parse_and_bind,"\C-o": "a\C-xqb""#;
    let ask = "?rl_executing_key; ?rl_executing_keyseq; ?rl_key_sequence_length; ?rl_executing_keymap";
    let mut pty = caller(&format!("{bind}; loop,> ; a:; {ask}; ?rl_executing_macro")).start();
    pty.press("^Xq").says("113|\x18q|2|emacs_ctlx_keymap|NULL");
    pty.press("^O\r").says("113|\x18q|2|emacs_ctlx_keymap|a\x18qb|ab");
}

#[test]
fn the_variables_describe_the_line_between_reads_on_both() {
    let ask = "show; ?rl_done; ?rl_eof_found; ?rl_prompt";
    let script =
        format!("rl_initialize; ?rl_display_prompt; read,> ; {ask}; ?rl_last_func; rl_point=9; read,NULL; {ask}");
    let mut pty = caller(&script).start();
    pty.press("abc^B\r").says("|abc|abc 3 2 0|1|0|> |rl_newline");
    pty.press("^D").says("NULL| 0 0 0|1|1|NULL");
}

#[test]
fn a_function_may_write_in_the_line_and_move_the_cursor_and_the_mark_on_both() {
    let mut pty = on_key("rl_modifying,0,2; poke,XY,0; rl_point=1; rl_mark=3");
    pty.press("abcd^T").shows(&["> XYcd"], (0, 3)).press("^X^X").shows(&["> XYcd"], (0, 5));
    pty.press("^_\r").says("abcd");
    on_key("rl_extend_line_buffer,900; poke,longer,0; rl_end=6; rl_point=6").press("a^T!\r").says("longer!");
}

#[test]
fn commands_can_be_called_with_counts_on_both() {
    let mut pty = on_key("rl_backward_word,2,0; rl_upcase_word,1,0; rl_insert,3,33; ?rl_delete,-1,0; show");
    pty.press("one two three^T").says("0|one TWO!! three 15 9 0").shows(&["> one TWO!! three"], (0, 11));
    let steps = "?rl_delete,1,0; ?rl_kill_line,1,0; rl_rubout,0,0; rl_tab_insert,-1,0; show; rl_point=1";
    on_key(&format!("{steps}; rl_backward_kill_line,-1,0")).press("abcd^T\r").says("1|0|abc 3 3 3|a");
}

#[test]
fn a_count_repeats_a_character_that_is_inserted_by_bytes_on_both() {
    on_key("rl_insert,2,195; rl_insert,1,169").press("^T\r").says("éé");
}

#[test]
fn kills_join_within_a_function_and_across_keys_on_both() {
    on_key("rl_kill_text,0,2; rl_kill_text,0,1; rl_point=@rl_end").press("abcde^T^Y\r").says("deabc");
    let mut pty = on_key("rl_backward_kill_word,1,0");
    pty.press("one two three^W^T^A^Y\r").says("two threeone ");
    pty.press("one two^T-^E^T^Y\r").says("one -");
}

#[test]
fn each_change_or_group_is_a_step_of_undo_on_both() {
    let changes = "rl_insert_text,new; rl_delete_text,0,1; rl_point=0";
    on_key(changes).press("old^T^_\r").says("oldnew");
    on_key(&format!("rl_begin_undo_group; {changes}; rl_end_undo_group")).press("old^T^_\r").says("old");
    on_key("rl_insert_text,aa; rl_do_undo; show").press("aaa^A^T").says("aaa 3 0 0");
    on_key("rl_insert_text,d; ?rl_do_undo; ?rl_do_undo").press("abc^T\r").says("1|0|");
    on_key("rl_replace_line,new,1").press("old^T^_\r").says("new");
}

#[test]
fn aborting_leaves_the_function_and_keeps_the_line_on_both() {
    for abort in ["rl_abort,1,0", "rl_yank,1,0"] {
        on_key(&format!("rl_insert_text,x; {abort}; say,after")).press("ab^Tc\r").says("abxc");
    }
}

#[test]
fn a_function_can_read_keys_and_supply_them_on_both() {
    on_key("?rl_read_key; ?rl_read_key").press("a^TxM-b\r").says("120|27|ab");
    on_key("rl_stuff_char,120; rl_execute_next,121").press("a^Tb\r").says("ayxb");
    on_key("rl_execute_next,121; rl_clear_pending_input").press("a^Tb\r").says("ab");
    on_key("strdup,hi\x02; rl_push_macro_input,@it").press("^Tx\r").says("hxi");
}

#[test]
fn a_function_can_end_the_line_on_both() {
    let mut pty = on_key("rl_done=1");
    pty.press("ab^T").says("ab").shows(&["> ab"], (0, 2));
    let mut pty = on_key("rl_newline,1,10; print,note\n");
    pty.press("ab^B^T").says("ab").shows(&["> ab", "note", ">"], (2, 2));
}

#[test]
fn a_function_knows_which_entry_is_recalled_on_both() {
    let script = format!("add_history,one; add_history,two; {ON_KEY}; ?where_history; rl_get_previous_history,1,0");
    caller(&script).start().press("^P^T^T\r").says("1|0|one");
}

#[test]
fn a_function_can_read_a_line_of_its_own() {
    let inner = "rl_crlf; read,inner: ";
    for steps in [inner, &format!("rl_save_state,@&state; {inner}; rl_restore_state,@&state")] {
        let mut pty = on_key(&format!("{steps}; show; ?rl_prompt"));
        pty.press("ab^@^B^Tc\r").says("c|ab 2 1 2|> ").shows(&["> ab", "inner: c", "> ab"], (2, 3));
        pty.press("d^X^Xe\r").says("adeb").press("^D").says("NULL").exit_status();
        assert!(pty.is_restored());
    }
}

#[test]
fn an_inner_prompt_follows_the_outer_line_on_both() {
    on_key("read, name: ").press("outer^Tn").shows(&["> outer name: n"], (0, 15));
}

#[test]
fn a_function_can_read_two_lines_and_then_abort() {
    let mut pty = on_key("rl_crlf; read,user: ; read,host: ; rl_abort,1,0; rl_insert_text,not aborted");
    pty.press("outer^Tu\r").says("u").press("h\r").says("h").press("!\r").says("outer!");
}

fn leave_by_jump(program: &str) {
    let script = "rl_bind_key,20,@a; loop,> ; mode; whose,2; ?rl_dispatching; show; a:; jump";
    let mut pty = scripted(Launch::new(built(program)), script).start();
    pty.press("ab^T").says("jumped").press("c\r").says("c");
    pty.press("^D").says("NULL|cooked|default|0| 0 0 0");
}

#[test]
fn a_function_can_jump_out_of_the_read_on_both() {
    leave_by_jump("readline_caller");
}

#[test]
fn a_function_or_a_handler_can_throw() {
    if !built("").join("readline_thrower").exists() {
        return not_run("as there is no C++ compiler: exceptions through libreadline");
    }
    leave_by_jump("readline_thrower");
    let script = "events,> ; z:; rl_callback_handler_install,again> ,@handler; jump";
    scripted(Launch::new(built("readline_thrower")), script)
        .start()
        .press("a\r")
        .says("a|jumped")
        .press("b\r")
        .says("b");
}

#[test]
fn a_function_that_exits_leaves_the_terminal_as_it_was() {
    let mut pty = on_key("exit,3");
    assert_eq!(pty.press("^T").exit_status().code(), Some(3));
    assert!(pty.is_restored());
}

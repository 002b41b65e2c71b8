//! NULL, numbers out of range, and calls at the wrong time. GNU's library does not survive all of these.

use super::*;

/// Each call, and its result.
const REFUSED: &[(&str, &str)] = &[
    ("rl_insert_text,NULL", "0"),
    ("rl_delete_text,-2147483648,-1", "0"),
    ("rl_copy_text,2147483647,900", ""),
    ("rl_message,NULL", "-1"),
    ("rl_expand_prompt,NULL", "0"),
    ("rl_getc,NULL", "-2"),
    ("rl_alphabetic,-9999", "0"),
    ("rl_bind_key,-5,@a", "-5"),
    ("rl_bind_key_in_map,97,@a,NULL", "-1"),
    ("rl_bind_keyseq,NULL,@a", "-1"),
    ("rl_bind_keyseq,,@a", "-1"),
    ("rl_generic_bind,2,x,text,NULL", "-1"),
    ("rl_macro_bind,x,NULL,@emacs_standard_keymap", "-1"),
    ("rl_unbind_command_in_map,NULL,NULL", "0"),
    ("rl_add_funmap_entry,NULL,NULL", "-1"),
    ("rl_named_function,NULL", "NULL"),
    ("rl_function_of_keyseq,NULL,NULL,NULL", "NULL"),
    ("rl_function_of_keyseq,,NULL,NULL", "NULL"),
    ("rl_invoking_keyseqs_in_map,NULL,NULL", "NULL"),
    ("rl_trim_arg_from_keyseq,NULL,5,NULL", "-1"),
    ("rl_translate_keyseq,x,NULL,NULL", "-1"),
    ("rl_copy_keymap,NULL", "NULL"),
    ("rl_get_keymap_by_name,NULL", "NULL"),
    ("rl_get_keymap_name,NULL", "NULL"),
    ("rl_set_keymap_name,emacs,NULL", "-1"),
    ("rl_parse_and_bind,NULL", "1"),
    ("rl_variable_bind,NULL,NULL", "1"),
    ("rl_variable_value,NULL", "NULL"),
    ("rl_get_termcap,NULL", "NULL"),
    ("rl_save_state,NULL", "-1"),
    ("rl_restore_state,NULL", "-1"),
];

const IGNORED: &str = "rl_replace_line,NULL,0; rl_extend_line_buffer,-1; rl_set_keymap,NULL; rl_free_keymap,NULL; \
    rl_discard_keymap,NULL; rl_free_keymap,@emacs_standard_keymap; rl_get_screen_size,NULL,NULL; rl_set_screen_size,-1,-1; \
    rl_push_macro_input,NULL; rl_add_undo,99,-1,-1; rl_end_undo_group; rl_restore_prompt; rl_echo_signal_char,-1; \
    rl_tty_set_default_bindings,NULL; rl_callback_read_char; rl_redisplay; rl_kill_text,-1,-9; rl_insert,-1,120";

#[test]
fn bad_arguments_are_refused_before_a_read_and_during_one() {
    let calls = String::from_iter(REFUSED.iter().map(|(call, _)| format!("?{call}; "))) + IGNORED;
    let results = Vec::from_iter(REFUSED.iter().map(|(_, result)| *result)).join("|");
    caller(&format!("{calls}; {ON_KEY}; {calls}")).start().says(&results).press("a^Tb\r").says(&results).says("ab");
}

#[test]
fn offsets_out_of_range_are_brought_within_the_line() {
    let cases = [("rl_point=-7", "xé"), ("rl_point=2147483647", "éx"), ("rl_point=1", "xé"), ("rl_end=-1", "x")];
    for (assignment, line) in cases {
        on_key(&format!("rl_mark=99; {assignment}")).press("é^Tx\r").says(line);
    }
}

#[test]
fn every_command_survives_extreme_counts_before_a_read_and_during_one() {
    let listing = output_of(&mut caller("rl_list_funmap_names").command());
    // The count would be that many characters, or a list would ask the user a question.
    let is_slow = |name: &&str| name.contains("insert") && !name.starts_with("vi-") || name.starts_with("dump");
    let names = Vec::from_iter(listing.lines().filter(|name| !is_slow(name)));
    assert!(names.len() > 100);
    for count in [i32::MIN, 0, i32::MAX] {
        let call = |name: &&str| format!("a:; rl_replace_line,one two,0; rl_point=4; command,{name},{count},300; ");
        let calls = String::from_iter(names.iter().map(call));
        let script = format!("a,1,0; rl_initialize; rl_emacs_editing_mode,1,0; rl_bind_key,20,@a; read,; {calls}b:");
        let launch = caller(&script).file("keys", "\x14\n\n");
        output_of(launch.command().stdin(std::fs::File::open(launch.path("keys")).unwrap()));
    }
}

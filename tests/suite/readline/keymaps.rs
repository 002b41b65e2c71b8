//! The keymaps, the functions that bind keys, and the inputrc.

use super::*;

const EMACS: &str = "@emacs_standard_keymap";

#[test]
fn the_arrays_can_be_read_before_any_call_on_both() {
    let entries =
        format!("entry,{EMACS},1; entry,{EMACS},97; entry,@emacs_meta_keymap,102; entry,@vi_movement_keymap,49");
    let wanted = "rl_beg_of_line|rl_insert|rl_forward_word|rl_vi_arg_digit";
    caller(&format!("{entries}; rl_initialize; rl_get_keymap; {entries}")).spawn().says(wanted).says(wanted);
}

#[test]
fn the_arrays_start_with_the_keys_that_the_editor_has() {
    let keymaps = ["emacs_standard", "emacs_meta", "emacs_ctlx", "vi_insertion", "vi_movement"];
    let entries = keymaps.map(|keymap| Vec::from_iter((0..256).map(|key| format!("entry,@{keymap}_keymap,{key}"))));
    let entries = entries.concat();
    let mut pty = caller(&format!("{0}; rl_get_keymap; {0}", entries.join("; "))).spawn();
    let at_start = Vec::from_iter(entries.iter().map(|_| pty.report()));
    for (entry, at_start) in entries.iter().zip(at_start) {
        let later = pty.report();
        // Keys of several bytes come only from the editor, and their keymaps with them.
        let is_keymap = later == "unnamed" || later.ends_with("_keymap");
        assert!(at_start == later || is_keymap, "{entry}: {at_start} has become {later}");
    }
}

#[test]
fn the_arrays_can_be_written_at_any_time_on_both() {
    let stores = format!(
        "store,{EMACS},120,@rl_backward_char; store,{EMACS},1,NULL; store,{EMACS},121,NULL; store,@emacs_meta_keymap,102,@b"
    );
    for script in [format!("{stores}; loop,> "), format!("rl_initialize; {stores}; loop,> ")] {
        caller(&format!("{script}; b:; say,b")).start().press("abx^AcyM-f\r").says("b|acb");
    }
    on_key(&format!("{stores}; b:; say,b")).press("x^Tbx^AcyM-f\r").says("b|xcb");
}

#[test]
fn keys_and_sequences_are_bound_and_unbound_on_both() {
    let bind =
        r"rl_bind_key,9,@rl_insert; rl_bind_keyseq,jk,@a; rl_bind_keyseq,\e[A,@a; rl_bind_key,241,@a; rl_unbind_key,2";
    let refused = "?rl_bind_key_if_unbound,1,@a; ?rl_bind_key,300,@a";
    let mut pty = caller(&format!("{bind}; {refused}; loop,> ; a:; ?key")).start();
    pty.says("1|300").press("a^Ijkjx^BM-[AM-q^A!\r").says("107|65|113|!a\tjx");
}

#[test]
fn the_arrows_survive_an_early_unbinding_of_escape_on_both() {
    caller("rl_unbind_key,27; read,> ").start().press("aM-[Db\r").says("ba");
}

#[test]
fn a_keymap_of_the_programs_own_has_every_key_while_it_is_current_on_both() {
    let make = "rl_make_bare_keymap; kept=@it; ?rl_empty_keymap,@kept; rl_bind_key_in_map,120,@b,@kept";
    let script = format!("{make}; {ON_KEY}; rl_set_keymap,@kept; b:; ?rl_executing_keymap; rl_set_keymap,{EMACS}");
    caller(&script).start().press("a^Tb^A\rxc\r").says("1|kept|ac");
}

#[test]
fn a_copy_of_a_keymap_edits_as_the_original_does() {
    let copy = format!("rl_initialize; rl_copy_keymap,{EMACS}; kept=@it; rl_set_keymap,@kept; rl_bind_key,120,@a");
    let mut pty = caller(&format!("{copy}; read,> ; rl_free_keymap,@kept; read,> ; a:; say,a")).start();
    pty.press("ab cdM-[DxM-BM-2é").send(pasted("!")).press("\r").says("a|ab éé!cd").press("x\r").says("x");
}

#[test]
fn an_inputrc_binds_in_a_named_keymap_and_does_not_choose_it_on_both() {
    let name = "rl_make_keymap; kept=@it; rl_set_keymap_name,mine,@kept; rl_add_defun,enter,@a,-1; rl_initialize";
    let choose = "?rl_get_keymap; rl_set_keymap,@kept; ?rl_variable_value,keymap; ?rl_get_keymap_name,@kept";
    let launch = caller(&format!("{name}; {choose}; read,> ; a:; rl_newline,1,0"));
    let mut pty = launch.file(".inputrc", "set keymap mine\n\"\\C-t\": enter\n\"\\C-o\": \"macro\"\n").start();
    pty.says("emacs_standard_keymap|mine|mine").press("a^O^T").says("amacro");
}

#[test]
fn the_inputrc_outranks_only_what_was_bound_before_it_was_read_on_both() {
    let inputrc = "\"\\C-t\": \"user\"\n$if calc\n\"\\C-o\": \"calc\"\n$endif\n";
    let bind = r#"rl_parse_and_bind,"\C-t": "program""#;
    let start = |script: String| caller(&script).file(".inputrc", inputrc).start();
    start(format!("rl_readline_name=calc; {bind}; read,> ")).press("^T^O\r").says("usercalc");
    start(format!("rl_initialize; {bind}; read,> ")).press("^T ^X^R^T\r").says("program user");
}

#[test]
fn reading_an_inputrc_gives_the_error_or_sets_the_variables_on_both() {
    let script =
        "?rl_read_init_file,none; ?rl_read_init_file,.; ?rl_read_init_file,~/own; ?rl_variable_value,bell-style";
    let launch = caller(&format!("rl_initialize; {script}; ?rl_variable_value,no-such"));
    launch.file("own", "set bell-style none\n").spawn().says("2|21|0|none|NULL");
}

#[test]
fn each_way_of_choosing_vi_mode_works_on_both() {
    let choices = ["rl_variable_bind,editing-mode,vi", "rl_editing_mode=0", "rl_vi_editing_mode,1,0"];
    for choice in choices.into_iter().chain(["rl_parse_and_bind,set editing-mode vi"]) {
        let bind = "rl_bind_key_in_map,113,@a,@vi_movement_keymap";
        let mut pty = caller(&format!("{choice}; {bind}; loop,> ; a:; ?rl_get_keymap; ?rl_editing_mode")).start();
        pty.press("q ab^[bqx\r").says("vi_movement_keymap|0|q b");
    }
}

#[test]
fn a_function_can_change_the_mode_on_both() {
    let mut pty = on_key("rl_vi_editing_mode,1,0; rl_vi_movement_mode,1,0; rl_vi_prev_word,1,98; rl_vi_delete,1,120");
    pty.press("ab cd^Tix\r").says("ab xd");
}

#[test]
fn bindings_are_reported_on_both() {
    let bind =
        format!(r"rl_initialize; rl_add_defun,mine,@a,15; rl_bind_keyseq,\C-xq,@a; rl_macro_bind,\C-t,a\C-b,{EMACS}");
    let ask = "?rl_invoking_keyseqs,@a; ?rl_named_function,mine; ?rl_function_of_keyseq,\x18,NULL,@&out; ?out";
    let dump =
        "rl_macro_dumper,0; rl_function_dumper,0; rl_function_dumper,1; rl_variable_dumper,1; rl_list_funmap_names";
    let mut pty = caller(&format!("{bind}; {ask}; ?rl_function_of_keyseq,\x0fx,NULL,NULL; {dump}")).spawn();
    pty.says(r"\C-o \C-xq|a|emacs_ctlx_keymap|1|NULL").exit_status();
    let lines = [
        r"\C-t outputs a\C-b",
        r#"mine can be found on "\C-o", "\C-xq"."#,
        r#""\C-x\C-?": backward-kill-line"#,
        r#""\eB": do-lowercase-version"#,
        "# kill-region (not bound)",
        "set editing-mode emacs",
        "\nmine",
    ];
    for line in lines {
        assert!(pty.wrote(&format!("{line}\r\n")), "{line}");
    }
}

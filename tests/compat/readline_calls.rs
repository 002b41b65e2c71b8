//! Random calls from readline's key functions, made by one program on GNU's library and on ours.
//!
//! A script is a list of steps for readline_caller.c. The keys come from a file, and the line is shown after each call.

use crate::harness::{Launch, built};
use crate::pick;
use fastrand::Rng;

/// The seeds of each of the three comparisons.
const SCRIPTS: std::ops::Range<u64> = 0..700;

/// In a script, this ends one key function and starts the next.
const NEXT_KEY: &str = "next key";

const LINES: &[&str] =
    &["", "one", "one two three", "ls -l /usr/lib/a.so", "  Two  Gaps  ", "f(x, y) + 12", "été à Nîmes", "日本 語 go"];
const TEXTS: &[&str] = &["x", "ab", " ", "new word ", "o", "é", "", "a/b"];
const COUNTS: &[&str] = &["1", "1", "1", "1", "1", "2", "3", "9", "0", "-1", "-2"];
const MOTIONS: &[&str] = &[
    "rl_forward_char",
    "rl_backward_char",
    "rl_forward_word",
    "rl_backward_word",
    "rl_beg_of_line",
    "rl_end_of_line",
    "rl_set_mark",
    "rl_exchange_point_and_mark",
];
const CHANGES: &[&str] = &[
    "rl_insert",
    "rl_delete",
    "rl_rubout",
    "rl_rubout_or_delete",
    "rl_delete_horizontal_space",
    "rl_tab_insert",
    "rl_transpose_chars",
    "rl_transpose_words",
    "rl_upcase_word",
    "rl_downcase_word",
    "rl_capitalize_word",
    "rl_undo_command",
    "rl_revert_line",
];
const KILLS: &[&str] = &[
    "rl_kill_line",
    "rl_backward_kill_line",
    "rl_kill_full_line",
    "rl_kill_word",
    "rl_backward_kill_word",
    "rl_unix_word_rubout",
    "rl_unix_filename_rubout",
    "rl_unix_line_discard",
    "rl_kill_region",
    "rl_copy_region_to_kill",
    "rl_copy_forward_word",
    "rl_copy_backward_word",
    "rl_yank",
    "rl_yank",
    "rl_yank",
    "rl_yank",
];
const RECALLS: &[&str] = &[
    "rl_get_previous_history",
    "rl_get_previous_history",
    "rl_get_next_history",
    "rl_beginning_of_history",
    "rl_end_of_history",
    "rl_yank_nth_arg",
];

const KEYS: &[&str] =
    &["\x0f", "\x0f\x0f", "\x0fa", "q", "qq", "\x18a", "\x18\x15", "\x1bz", "\x1bf", "\x1b[9~", "\x1c"];
const FUNCTIONS: &[&str] = &["@b", "@b", "@c", "@rl_upcase_word", "@rl_yank", "NULL"];
const KEYMAPS: &[&str] = &["@emacs_standard_keymap", "@emacs_standard_keymap", "@emacs_ctlx_keymap", "@kept", "@kept"];

/// An offset may be inside a character, or past the end of the line. Two things that spoil GNU's line are avoided: leaving the
/// cursor past the end after a deletion, and replacing the line without forgetting its undo.
fn text_call(rng: &mut Rng) -> String {
    let (from, to, text) = (rng.u8(..9), rng.u8(..12), pick(rng, TEXTS));
    let place_cursor = pick(rng, &["rl_point=0", "rl_point=@rl_end"]);
    match rng.u8(..16) {
        0..4 => format!("?rl_insert_text,{text}"),
        4..6 => format!("?rl_delete_text,{from},{to}; show; {place_cursor}"),
        6..8 => format!("?rl_kill_text,{from},{to}; show; {place_cursor}"),
        8 => format!("?rl_copy_text,0,@{}", pick(rng, &["rl_point", "rl_end"])),
        9 => format!("rl_replace_line,{},1", pick(rng, LINES)),
        10 => pick(rng, &["rl_point=0", "rl_point=@rl_end", "rl_mark=@rl_point", "rl_point=@rl_mark"]),
        11 => pick(rng, &["rl_free_undo_list", "?rl_yank,1,0"]),
        12 => format!("rl_begin_undo_group; {}; {}; rl_end_undo_group", edit(rng), edit(rng)),
        _ => "?rl_do_undo".into(),
    }
}

fn edit(rng: &mut Rng) -> String {
    match rng.u8(..3) {
        0 => format!("rl_insert_text,{}", pick(rng, TEXTS)),
        1 => "rl_delete_text,0,@rl_point; rl_point=0".into(),
        _ => "rl_backward_kill_word,1,0".into(),
    }
}

fn command(rng: &mut Rng) -> String {
    let family = rng.choice([MOTIONS, MOTIONS, CHANGES, CHANGES, KILLS, KILLS, RECALLS]).unwrap();
    format!("?{},{},120", pick(rng, family), pick(rng, COUNTS))
}

fn binding_call(rng: &mut Rng) -> String {
    let (keys, function, keymap) = (pick(rng, KEYS), pick(rng, FUNCTIONS), pick(rng, KEYMAPS));
    let (key, named) = (pick(rng, &["15", "113", "97", "28"]), pick(rng, &["@b", "@c", "@rl_upcase_word"]));
    match rng.u8(..18) {
        0 => format!("?rl_bind_key,{key},{function}"),
        1 => format!("?rl_bind_key_in_map,{key},{function},{keymap}"),
        2 => format!("?rl_bind_key_if_unbound_in_map,{key},{function},{keymap}"),
        3 => format!("?rl_unbind_key_in_map,{key},{keymap}"),
        4 => format!("?rl_bind_keyseq,{keys},{function}"),
        5 | 6 => format!("?rl_bind_keyseq_in_map,{keys},{function},{keymap}"),
        7 => format!("?rl_bind_keyseq_if_unbound_in_map,{keys},{function},{keymap}"),
        8 => format!("?rl_unbind_function_in_map,{named},{keymap}"),
        9 => format!("?rl_macro_bind,{keys},macro,{keymap}"),
        10 => format!("?rl_parse_and_bind,\"{keys}\": {}", pick(rng, &["upcase-word", "mine", "\"text\"", "no-such"])),
        11 => format!("?rl_empty_keymap,{keymap}"),
        12..15 => format!("out=9; ?rl_function_of_keyseq,{keys},{keymap},@&out; ?out"),
        _ => format!("?rl_invoking_keyseqs_in_map,{named},{keymap}"),
    }
}

/// What the program reports, when `line` is typed and then a key for each part of the script.
fn results(is_ours: bool, line: &str, script: &[String]) -> Vec<String> {
    let mut keys = line.to_owned() + "\x14";
    let start =
        "library; add_history,old one here; add_history,new; rl_make_bare_keymap; kept=@it; rl_add_defun,mine,@c,-1";
    // The count of each key chooses its part of the script.
    let mut steps = format!("{start}; rl_bind_key,20,@a; read,; a:; if,@count,1");
    let mut count = 1;
    for step in script {
        if step == NEXT_KEY {
            count += 1;
            keys += &format!("\x1b{count}\x14");
            steps += &format!("; a:; if,@count,{count}; rl_explicit_arg=0");
        } else {
            steps += &format!("; {step}; show");
        }
    }
    let launch = Launch::new(built("readline_caller")).args(&Vec::from_iter(steps.split("; ")));
    let launch = launch.file("keys", keys + "\n").file(".inputrc", "set bell-style none\n");
    let ours = built("tecla");
    let launch = if is_ours { launch.env("LD_LIBRARY_PATH", &ours) } else { launch.without_env("LD_LIBRARY_PATH") };
    let output = launch.command().stdin(std::fs::File::open(launch.path("keys")).unwrap()).output().unwrap();
    assert!(output.status.success() || !is_ours, "{script:?}: {}", output.status);
    let mut lines =
        Vec::from_iter(output.stderr.split(|&byte| byte == b'\n').map(|line| line.escape_ascii().to_string()));
    assert_eq!(lines.remove(0).contains(ours.to_str().unwrap()), is_ours, "the wrong library was loaded");
    lines.push(output.status.to_string());
    lines
}

fn compare(name: &str, known: &[u64], call: impl Fn(&mut Rng) -> String) {
    let case = |rng: &mut Rng| {
        let script =
            (0..rng.usize(2..10)).map(|_| if rng.u8(..5) == 0 { NEXT_KEY.into() } else { call(rng) }).collect();
        (pick(rng, LINES) + &"\x02".repeat(rng.usize(..6)), script)
    };
    crate::assert_only_known_seeds_differ(name, SCRIPTS, known, case, |line: &String, script| {
        results(false, line, script).into_iter().zip(results(true, line, script)).find(|(theirs, ours)| theirs != ours)
    });
}

#[test]
fn text_functions_agree() {
    let known: &[&[u64]] = &[
        // GNU's library keeps a kill of offsets past the line's end as an empty text, which it can then yank.
        &[1, 201, 223, 286, 373, 568],
        // There, kills join for as long as one key function runs, even with other changes between them.
        &[22],
        // There, a group in which nothing has changed is a step of undo.
        &[170, 336],
    ];
    compare("readline's text functions", &known.concat(), text_call);
}

#[test]
fn called_commands_agree() {
    let known: &[&[u64]] = &[
        // GNU's library swaps and undoes by deleting and inserting, and the line is for a moment too short for its mark.
        &[9, 49, 152, 172, 282, 318, 323, 362, 499, 547, 629, 655],
        // It does not move the mark for a backward kill of nothing, or for a return to the draft.
        &[166, 427, 514, 553],
        // With a negative count, its transpose-chars and forward-backward-delete-char differ at the ends of the line.
        &[5, 119, 147, 191, 292, 354, 395, 456, 475, 524, 556, 603],
        // Its commands that copy words take whole words, even those behind the cursor. Ours take what the kill would.
        &[16, 133, 210, 520, 632],
        // There, a kill or a copy of the region joins other kills, and so do kills with other changes between them.
        &[92, 221, 244, 254, 394, 529],
        // Its rl_insert reads the next key ahead, and an abort then loses that key.
        &[329],
    ];
    compare("readline's commands", &known.concat(), command);
}

#[test]
fn bindings_agree() {
    // In GNU's library, binding a key to a name that does not exist unbinds it. We skip that line.
    compare("readline's bindings", &[361], binding_call);
}

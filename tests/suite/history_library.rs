//! libhistory.so.8, through tests/compat/history_caller.c. `make compat` compares it with GNU's.

use crate::harness::*;
use std::process::Command;

/// The program that makes the calls, which is built only for Linux.
fn caller(before: &[&str], calls: &[&str]) -> Option<Launch> {
    if !built("").join("history_caller").exists() {
        not_run("as it is not built for this system: the history library");
        return None;
    }
    let launch = Launch::new("env").args(before).args(&[built("history_caller")]).args(calls);
    Some(launch.env("LD_LIBRARY_PATH", built("tecla")))
}

/// What each call has printed, if anything, with a bar between them.
fn results(launch: &Launch) -> String {
    let output = output_of(&mut launch.command());
    Vec::from_iter(output.lines().map(str::trim).filter(|line| !line.is_empty())).join("|")
}

#[test]
fn the_list_is_stifled_expanded_saved_and_loaded() {
    let calls = [
        "history_comment_char,35",
        "history_write_timestamps,1",
        "stifle_history,2",
        "add_history,0,0,gone",
        "add_history,0,0,cp a.c lib/b.c",
        "add_history_time,0,0,#12",
        "add_history,0,0,two\nrows",
        "using_history",
        "history_expand,0,0,vi !cp:$:t !1",
        "history_expand,0,0,vi !cp:$:t",
        "write_history",
        "history_truncate_file,3",
        "clear_history",
        "read_history",
        "list",
    ];
    let Some(launch) = caller(&[], &calls) else { return };
    assert_eq!(
        results(&launch),
        r"-1 <!1: event not found>|1 <vi b.c>|0|0|0|1 2 2 <cp a.c lib/b.c> <#12> 0 <two\nrows> <#NOW> 0"
    );
}

#[test]
fn null_and_numbers_out_of_range_are_refused() {
    let calls = [
        "add_history",
        "add_history_time,0,0,#1",
        "add_history,0,0,one",
        "add_history_time",
        "replace_history_entry",
        "remove_history,-2147483648",
        "history_get,-2147483648",
        "history_get_time,9",
        "history_search",
        "history_search_prefix",
        "history_search_pos,-1,2147483647",
        "history_expand",
        "get_history_event,99,0,!!",
        "history_tokenize",
        "history_arg_extract,-2147483648,2147483647,a b",
        "history_word_delimiters",
        "history_no_expand_chars",
        "history_expand,0,0,!!:1-99999999999999999999999",
        "read_history,0,0,.",
        "list",
    ];
    let Some(launch) = caller(&[], &calls) else { return };
    // The caller takes any ten digits for the present time.
    let refusals = "NULL 0|NULL 0|NULL|0|-1|-1|-1|-1 <there is no line to expand>|NULL 2|NULL";
    assert_eq!(results(&launch), format!("{refusals}|-1 <:1-9999999999999NOW: bad word specifier>|21|1 1 0 <one>"));
}

#[test]
fn a_write_that_fails_leaves_the_file_whole_and_the_program_alive() {
    let long = format!("add_history,0,0,{}", "x".repeat(5000));
    let calls = [&long, "write_history,0,0,old", "append_history,1,0,old", "file,0,0,old"];
    let Some(launch) = caller(&["prlimit", "--fsize=1000"], &calls) else { return };
    assert_eq!(results(&launch.file("old", "kept\n")), r"27|27|<kept\n>");
}

#[test]
fn a_last_line_without_its_newline_is_neither_lost_nor_run_into() {
    let calls = ["read_history,0,0,old", "append_history,2,0,old", "file,0,0,old"];
    let Some(launch) = caller(&[], &calls) else { return };
    assert_eq!(results(&launch.file("old", "one\ntwo")), r"0|0|<one\ntwo\none\ntwo\n>");
}

#[test]
fn an_expansion_that_outgrows_the_memory_is_an_error() {
    let doubling = format!("history_expand,0,0,text {}", "!#".repeat(60));
    let Some(launch) = caller(&["prlimit", "--as=200000000"], &[&doubling]) else { return };
    assert_eq!(results(&launch), "-1 <not enough memory for the expansion>");
}

#[test]
fn the_exports_are_the_headers_and_the_caller_uses_each() {
    if caller(&[], &[]).is_none() {
        return;
    }
    let symbols = |options: &[&str], file: &str| {
        let listing = output_of(Command::new("nm").args(options).arg(built(file)));
        Vec::from_iter(listing.lines().filter_map(|line| line.rsplit(' ').next()).map(String::from))
    };
    let header = std::fs::read_to_string(root().join("include/tecla/readline/history.h")).unwrap();
    let mut exported = symbols(&["-D", "--defined-only"], "tecla/libhistory.so.8");
    // Through this variable the two libraries share one list. It is not for programs.
    exported.retain(|name| name != "tecla_history");
    let used = symbols(&["-D"], "history_caller");
    assert_eq!(exported.len(), 47);
    for name in exported {
        assert!(header.contains(&name) && used.contains(&name), "{name}");
    }
}

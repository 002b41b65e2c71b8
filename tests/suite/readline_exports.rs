//! The symbols of libreadline.so.8, as the loader sees them.

use crate::harness::*;
use std::collections::BTreeMap;
use std::process::Command;

/// What `readelf` prints of a library with this option.
fn readelf(option: &str, library: &str) -> String {
    output_of(Command::new("readelf").args([option, "--wide"]).arg(built(library)))
}

/// Each exported name, with its size if it is a variable.
fn exports(library: &str) -> BTreeMap<String, Option<usize>> {
    let listing = readelf("--dyn-syms", library);
    BTreeMap::from_iter(listing.lines().filter_map(|line| match Vec::from_iter(line.split_whitespace())[..] {
        [_, _, size, kind @ ("FUNC" | "OBJECT"), "GLOBAL", .., section, name] if section.parse::<u32>().is_ok() => {
            Some((name.to_string(), (kind == "OBJECT").then(|| size.parse().unwrap())))
        }
        _ => None,
    }))
}

/// The size of a variable of a kind that readline_exports.txt names.
fn size_of_kind(kind: &str) -> usize {
    match kind {
        "char" => 1,
        "int" => size_of::<std::ffi::c_int>(),
        "long" => size_of::<std::ffi::c_long>(),
        "pointer" => size_of::<usize>(),
        // Each entry has a byte, padding and a pointer.
        "keymap" => 257 * 2 * size_of::<usize>(),
        _ => panic!("{kind} is no kind of variable"),
    }
}

#[test]
fn every_name_that_is_documented_or_imported_is_exported_with_its_size() {
    if !has_readline() {
        return;
    }
    let exported = exports("tecla/libreadline.so.8");
    let mut wrong = Vec::new();
    for line in include_str!("readline_exports.txt").lines().filter(|line| !line.starts_with('#')) {
        let (name, size) = line.split_once(' ').map_or((line, None), |(name, kind)| (name, Some(size_of_kind(kind))));
        if exported.get(name) != Some(&size) {
            wrong.push(line);
        }
    }
    assert_eq!(wrong, [""; 0], "these are missing, or of another kind or size");
}

/// A program has its own copy of each variable that it uses, which the library finds only through the loader.
#[test]
fn the_libraries_have_no_versions_and_bind_nothing_themselves() {
    if !has_readline() {
        return;
    }
    for name in ["libreadline.so.8", "libhistory.so.8"] {
        let library = format!("tecla/{name}");
        let dynamic = readelf("--dynamic", &library);
        assert!(dynamic.contains(&format!("soname: [{name}]")), "{dynamic}");
        assert!(!dynamic.contains("SYMBOLIC") && !dynamic.contains("VERDEF"), "{dynamic}");
        assert!(readelf("--relocs", &library).contains(" history_length"));
    }
}

#[test]
fn the_table_of_names_that_cannot_apply_has_each_such_command_and_only_exports() {
    if !has_readline() {
        return;
    }
    let read = |path: &str| std::fs::read_to_string(root().join(path)).unwrap();
    let page = read("docs/readline.md");
    let section = page.split("\n## ").find(|section| section.starts_with("Names that cannot apply")).unwrap();
    let cells = section.lines().filter(|row| row.starts_with("| `")).map(|row| row.split('|').nth(1).unwrap());
    let listed = Vec::from_iter(cells.flat_map(str::split_whitespace).map(|name| name.trim_matches('`')));
    let exported = exports("tecla/libreadline.so.8");
    assert!(listed.iter().all(|name| exported.contains_key(*name)), "{listed:?}");

    let commands = read("crates/readline/src/ffi/editor/commands.rs");
    let rows = Vec::from_iter(commands.lines().filter_map(|row| row.trim().strip_suffix("\";")?.split_once(" c\"")));
    assert!(rows.len() > 100);
    for (function, name) in rows {
        let applies = tecla_core::editor::bindings::readline_functions::action_name(name.as_bytes(), 0).is_ok();
        assert_eq!(listed.contains(&function), !applies, "{function}");
    }
}

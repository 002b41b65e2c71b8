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

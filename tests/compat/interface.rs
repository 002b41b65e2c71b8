//! The symbols, constants and layouts that compiled programs depend on.

use crate::harness::{Library, built, output_of, root};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

/// Each exported function as `name@@node`.
fn exports(library: Library) -> BTreeSet<String> {
    let listing =
        output_of(Command::new("nm").args(["-D", "--defined-only"]).arg(library.directory().join("libtecla.so.1")));
    listing.lines().filter_map(|line| line.split_once(" T ")).map(|(_, symbol)| symbol.to_owned()).collect()
}

fn version_nodes(library: Library) -> Vec<String> {
    let listing = output_of(Command::new("readelf").arg("-V").arg(library.directory().join("libtecla.so.1")));
    let definitions = listing.lines().filter(|line| line.contains("Index:") || line.contains("Parent"));
    definitions.map(|line| line.rsplit(' ').next().unwrap().to_owned()).collect()
}

#[test]
fn all_81_functions_are_exported_in_their_version_nodes() {
    let theirs = exports(Library::Reference);
    let ours: BTreeSet<String> =
        exports(Library::Ours).into_iter().filter(|symbol| !symbol.contains("@@tecla_rs_")).collect();
    assert_eq!(theirs.len(), 81);
    assert_eq!(ours, theirs);
    assert_eq!(
        version_nodes(Library::Ours),
        [
            version_nodes(Library::Reference),
            [
                "tecla_rs_1",
                "tecla_1.6",
                "tecla_rs_2",
                "tecla_rs_1",
                "tecla_rs_3",
                "tecla_rs_2",
                "tecla_rs_4",
                "tecla_rs_3"
            ]
            .map(String::from)
            .into()
        ]
        .concat()
    );
}

/// The reference's header without its comments and includes, and its top-level declarations.
fn reference_declarations() -> (String, Vec<String>) {
    let header = built("debian/reference/usr/include/libtecla.h");
    let text =
        output_of(Command::new("cc").args(["-fpreprocessed", "-dD", "-E", "-P"]).arg(header)).replace("\\\n", " ");
    let code: String = text
        .lines()
        .filter(|line| !line.starts_with('#') && !line.contains("extern \"C\"") && line.trim() != "}")
        .collect::<Vec<_>>()
        .join(" ");
    let mut depth = 0;
    let declarations = code.split(|letter| {
        depth += i32::from(letter == '{') - i32::from(letter == '}');
        letter == ';' && depth == 0
    });
    (
        text,
        declarations
            .map(|declaration| declaration.trim().to_owned())
            .filter(|declaration| !declaration.is_empty())
            .collect(),
    )
}

fn compile_and_run(source: &str, include: &Path) -> String {
    let directory = tempfile::tempdir().unwrap();
    std::fs::write(directory.path().join("probe.c"), source).unwrap();
    output_of(Command::new("cc").current_dir(&directory).args(["-Wall", "-Werror", "probe.c", "-I"]).arg(include));
    output_of(&mut Command::new(directory.path().join("a.out")))
}

#[test]
fn the_references_prototypes_compile_against_our_header() {
    let (text, declarations) = reference_declarations();
    // C allows a declaration, a typedef or a macro to be repeated only if it is the same.
    let repeated: Vec<&String> = declarations.iter().filter(|declaration| !declaration.contains('{')).collect();
    assert_eq!(repeated.iter().filter(|declaration| !declaration.starts_with("typedef")).count(), 81);
    let mut source = "#include <libtecla.h>\n#ifndef libtecla_h\n#error the guard\n#endif\n".to_owned();
    source.extend(
        text.lines()
            .filter(|line| line.starts_with("#define") && line.contains("_FN("))
            .map(|line| format!("{line}\n")),
    );
    source.extend(repeated.iter().map(|declaration| format!("{declaration};\n")));
    source += "int main(void) { return puts(\"compiled\") < 0; }\n";
    assert_eq!(compile_and_run(&source, &root().join("include")), "compiled\n");
}

#[test]
fn constants_sizes_and_offsets_are_the_references() {
    let mut facts: Vec<String> = ["MAJOR", "MINOR", "MICRO"].map(|part| format!("TECLA_{part}_VER")).into();
    for declaration in reference_declarations().1 {
        let Some(((kind, body), name)) =
            declaration.split_once('}').and_then(|(start, name)| Some((start.split_once('{')?, name.trim())))
        else {
            continue;
        };
        facts.push(format!("sizeof({name})"));
        if kind.contains("enum") {
            facts.extend(body.split(',').map(|item| item.split('=').next().unwrap().trim().to_owned()));
        } else {
            for field in body
                .split(';')
                .filter_map(|field| field.split([' ', '*']).next_back())
                .filter(|field| !field.is_empty())
            {
                facts.extend([format!("offsetof({name}, {field})"), format!("sizeof((({name} *)0)->{field})")]);
            }
        }
    }
    assert!(facts.len() > 100, "the header was not understood: {facts:?}");
    let prints: String = facts.iter().map(|fact| format!("printf(\"{fact} %ld\\n\", (long){fact});\n")).collect();
    let source = format!("#include <stddef.h>\n#include <libtecla.h>\nint main(void) {{\n{prints}return 0; }}\n");
    assert_eq!(
        compile_and_run(&source, &root().join("include")),
        compile_and_run(&source, &built("debian/reference/usr/include"))
    );
}

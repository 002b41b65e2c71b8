//! Section 3: a page for each file of src/ffi that starts `//! name - summary`, and an overview.
//! The prose is in pages/. Prototypes, types and their descriptions come from the header.

use crate::declaration::{Declaration, declarations};
use crate::{examples, roff};
use std::io;
use std::path::Path;

const LIBRARY: &str = "Line editing library\n.RI ( libtecla \", \" \\-ltecla )\n";

/// The types that the functions use, and then those that these types use.
fn types_of(functions: &[&Declaration], all: &[Declaration]) -> String {
    let mut text: String =
        functions.iter().map(|function| format!("{} {}", function.comment(), function.code())).collect();
    text += &all.iter().filter(|declared| declared.is_used_in(&text)).map(Declaration::code).collect::<String>();
    // Only its own page explains an opaque type.
    let is_made_here = |name: &str| text.contains(&format!("*new_{name}("));
    let belongs = |declared: &&Declaration| {
        let is_opaque = declared.code().starts_with("typedef struct ") && !declared.code().contains('{');
        declared.is_used_in(&text) && (!is_opaque || declared.type_name().is_some_and(is_made_here))
    };
    all.iter().filter(belongs).map(Declaration::type_entry).collect()
}

fn opening(name: &str, summary: &str, functions: &[&Declaration]) -> String {
    let names: Vec<&str> = functions.iter().filter_map(|function| function.function_name()).collect();
    let prototypes: String = functions.iter().map(|function| function.code()).collect();
    format!(
        "{}.SH NAME\n{}\n\\- {}.SH LIBRARY\n{LIBRARY}.SH SYNOPSIS\n{}",
        roff::title(name, 3),
        names.join(",\n"),
        roff::line(summary),
        roff::verbatim(&format!("#include <libtecla.h>\n\n{prototypes}"))
    )
}

/// The page's prose, with `entries` in place of @FUNCTIONS@ or @PAGES@.
fn body(root: &Path, name: &str, entries: &str) -> io::Result<String> {
    let source = std::fs::read_to_string(root.join(format!("tools/generate/pages/{name}.md")))?;
    Ok(roff::from_markdown(&source, |insertion| match insertion.strip_prefix("EXAMPLE ") {
        Some(example) => roff::verbatim(&examples::source(root, example)),
        None if insertion == "LIBRARY" => LIBRARY.into(),
        None => entries.into(),
    }))
}

pub fn pages(header: &str, root: &Path) -> io::Result<Vec<(String, String)>> {
    let all = declarations(header);
    let mut paths: Vec<_> =
        root.join("src/ffi").read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.sort();
    let (mut pages, mut index) = (Vec::new(), Vec::new());
    for path in paths {
        let source = std::fs::read_to_string(path)?;
        let title = source.lines().next().and_then(|first| first.strip_prefix("//! ")?.split_once(" - "));
        let Some((name, summary)) = title else { continue };
        let is_defined_here = |function: &&Declaration| {
            function.function_name().is_some_and(|name| source.contains(&format!("\"C-unwind\" fn {name}(")))
        };
        let functions: Vec<&Declaration> = all.iter().filter(is_defined_here).collect();
        let entry = |function: &&Declaration| {
            format!(".SS {}()\n{}", function.function_name().unwrap_or_default(), roff::prose(function.comment()))
        };
        let entries = functions.iter().map(entry).collect::<String>() + &types_of(&functions, &all);
        pages.push((format!("man/{name}.3"), opening(name, summary, &functions) + &body(root, name, &entries)?));
        index.push(roff::item(&format!("{name}(3)"), summary));
    }
    index.sort();
    pages.push(("man/libtecla.3".into(), roff::title("libtecla", 3) + &body(root, "libtecla", &index.concat())?));
    Ok(pages)
}

#[test]
fn every_function_and_type_has_an_entry_and_every_page_its_sections() {
    let header = crate::header::header(crate::root()).unwrap();
    let pages = pages(&header, crate::root()).unwrap();
    let all = declarations(&header);
    let functions = all.iter().filter_map(|declared| Some(format!("{}()", declared.function_name()?)));
    let names: Vec<String> =
        functions.chain(all.iter().filter_map(|declared| Some(declared.type_name()?.into()))).collect();
    assert!(names.len() > 120);
    for name in names {
        assert!(pages.iter().any(|(_, page)| page.contains(&format!(".SS {name}\n"))), "{name}");
    }
    for (path, page) in pages.iter().filter(|(path, _)| path != "man/libtecla.3") {
        for heading in ["DESCRIPTION", "RETURN VALUE", "ERRORS", "ATTRIBUTES", "NOTES", "EXAMPLES", "SEE ALSO"] {
            assert!(
                page.contains(&format!(".SH {heading}\n")) && !page.lines().skip(1).any(|line| line.contains('`')),
                "{path}: {heading}"
            );
        }
    }
}

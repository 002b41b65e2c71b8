//! Section 3: a page for each file of src/ffi that starts `//! name - summary`, and an overview.
//! Prototypes, types and their descriptions come from the header.

use crate::roff;
use std::io;
use std::path::Path;

/// A block of the header.
struct Declaration<'a> {
    comment: String,
    code: &'a str,
}

impl Declaration<'_> {
    fn function_name(&self) -> Option<&str> {
        let is_function = !self.code.starts_with('#') && !self.code.starts_with("typedef") && self.code.ends_with(");");
        self.code.split('(').next()?.rsplit([' ', '*']).next().filter(|_| is_function)
    }

    fn type_name(&self) -> Option<&str> {
        self.code.contains("typedef").then(|| self.code.trim_end_matches([')', ';']).rsplit([' ', '(']).next())?
    }
}

fn declarations(header: &str) -> Vec<Declaration<'_>> {
    let blocks = header.split("\n\n").filter_map(|block| block.trim().strip_prefix("/*")?.split_once("*/\n"));
    let text =
        |comment: &str| comment.lines().map(|line| line.trim_start_matches([' ', '*'])).collect::<Vec<_>>().join("\n");
    blocks.map(|(comment, code)| Declaration { comment: text(comment), code }).collect()
}

/// Whether `text` uses the type, or one of its constants.
fn mentions(text: &str, declared: &Declaration) -> bool {
    let words = |text: &str| {
        text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').map(String::from).collect::<Vec<_>>()
    };
    declared.type_name().is_some_and(|name| words(text).iter().any(|word| word == name))
}

fn page(name: &str, summary: &str, introduction: &str, functions: &[&Declaration], all: &[Declaration]) -> String {
    let names: Vec<&str> = functions.iter().filter_map(|function| function.function_name()).collect();
    let prototypes: Vec<&str> = functions.iter().map(|function| function.code).collect();
    let mut page = roff::title(name, 3);
    page += &format!(".SH NAME\n{}\n\\- {}", names.join(",\n"), roff::line(summary));
    page +=
        &format!(".SH SYNOPSIS\n{}", roff::verbatim(&format!("#include <libtecla.h>\n\n{}", prototypes.join("\n"))));
    page += &format!(".SH DESCRIPTION\n{}", roff::prose(introduction));
    for (name, function) in names.iter().zip(functions) {
        page += &format!(".SS {name}\n{}", roff::prose(&function.comment));
    }
    // Types that the functions use, and then those that these types use.
    let mut text: String =
        functions.iter().map(|function| format!("{} {} ", function.comment, function.code)).collect();
    text += &all.iter().filter(|declared| mentions(&text, declared)).map(|declared| declared.code).collect::<String>();
    let is_opaque =
        |declared: &Declaration| declared.code.starts_with("typedef struct ") && !declared.code.contains('{');
    let types = all.iter().filter(|declared| mentions(&text, declared) && !is_opaque(declared));
    let types: Vec<String> = types
        .map(|declared| format!("{}.PP\n{}", roff::prose(&declared.comment), roff::verbatim(declared.code)))
        .collect();
    if !types.is_empty() {
        page += &format!(".SH TYPES\n{}", types.join(".PP\n"));
    }
    page + ".SH SEE ALSO\n.BR libtecla (3),\n.BR tecla (7)\n"
}

pub fn pages(header: &str, sources: &Path) -> io::Result<Vec<(String, String)>> {
    let all = declarations(header);
    let mut paths: Vec<_> = sources.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<_>>()?;
    paths.sort();
    let (mut pages, mut index) = (Vec::new(), String::new());
    for path in paths {
        let source = std::fs::read_to_string(path)?;
        let opening: Vec<&str> = source.lines().map_while(|line| line.strip_prefix("//!")).map(str::trim).collect();
        let Some((name, summary)) = opening.first().and_then(|first| first.split_once(" - ")) else { continue };
        let is_defined_here = |function: &&Declaration| {
            function.function_name().is_some_and(|name| source.contains(&format!("\"C-unwind\" fn {name}(")))
        };
        let functions: Vec<&Declaration> = all.iter().filter(is_defined_here).collect();
        pages.push((format!("man/{name}.3"), page(name, summary, &opening[1..].join("\n"), &functions, &all)));
        index += &roff::item(&format!("{name}(3)"), summary);
    }
    pages.push((
        "man/libtecla.3".into(),
        roff::title("libtecla", 3) + &include_str!("libtecla.3.in").replace("@PAGES@\n", &index),
    ));
    Ok(pages)
}

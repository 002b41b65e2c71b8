//! Writes the files that are made from the source and committed: the headers, the manual and the guide.

mod actions;
mod declaration;
mod examples;
mod functions;
mod header;
mod keys;
mod readline_headers;
mod roff;
mod settings;

use std::error::Error;
use std::path::Path;

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn teclarc_page() -> String {
    let text = include_str!("teclarc.5.in").replace("@SETTINGS@\n", &settings::by_subject());
    roff::title("teclarc", 5) + &text.replace("@ACTIONS@\n", &actions::by_subject())
}

/// Each file's path in the repository, and its contents.
fn generated() -> Result<Vec<(String, String)>, Box<dyn Error>> {
    let header = header::header(root())?;
    let mut files = functions::pages(&header, root())?;
    files.push(("man/tecla.7".into(), keys::page(include_str!("tecla.7.in"))));
    files.push(("man/teclarc.5".into(), teclarc_page()));
    files.push(("docs/guide.md".into(), examples::guide(root(), include_str!("guide.md.in"))));
    files.push(("include/libtecla.h".into(), header));
    files.extend(readline_headers::headers(root())?);
    Ok(files)
}

fn main() -> Result<(), Box<dyn Error>> {
    Ok(generated()?.into_iter().try_for_each(|(path, contents)| std::fs::write(root().join(path), contents))?)
}

#[test]
fn the_header_and_the_manual_are_not_stale() {
    for (path, contents) in generated().unwrap() {
        assert!(
            std::fs::read_to_string(root().join(&path)).ok() == Some(contents),
            "{path} is stale: run `make generate`"
        );
    }
}

#[test]
fn no_source_line_of_the_manual_is_too_long() {
    for page in std::fs::read_dir(root().join("man")).unwrap() {
        let path = page.unwrap().path();
        for line in std::fs::read_to_string(&path).unwrap().lines() {
            assert!(line.len() <= roff::LINE_BYTES, "{}: {line}", path.display());
        }
    }
}

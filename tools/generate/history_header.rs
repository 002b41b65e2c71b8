//! readline/history.h, from crates/readline.

use crate::header::compact_comments;
use std::error::Error;
use std::path::Path;

pub fn header(root: &Path) -> Result<String, Box<dyn Error>> {
    let config = cbindgen::Config::from_file(root.join("tools/generate/history.toml"))?;
    let mut generated = Vec::new();
    let source = root.join("crates/readline/src/ffi/history/mod.rs");
    cbindgen::Builder::new().with_config(config).with_src(source).generate()?.write(&mut generated);
    // C89 has no line comments.
    let header = String::from_utf8(generated)?
        .replace("// __cplusplus", "/* __cplusplus */")
        .replace("// extern \"C\"", "/* extern \"C\" */");
    Ok(compact_comments(&header))
}

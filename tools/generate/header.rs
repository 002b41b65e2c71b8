//! libtecla.h, from src/abi.rs and src/ffi.

use std::error::Error;
use std::path::Path;

const FUNCTIONS_START: &str = "extern \"C\" {\n#endif // __cplusplus\n\n";

pub fn header(root: &Path) -> Result<String, Box<dyn Error>> {
    let mut config = cbindgen::Config::from_file(root.join("tools/generate/cbindgen.toml"))?;
    let callbacks = config.trailer.take().unwrap_or_default();
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src(root.join("src/abi.rs"))
        .with_src(root.join("src/ffi/mod.rs"))
        .generate()?
        .write(&mut generated);

    let generated = String::from_utf8(generated)?;
    let (types, functions) = generated.split_once(FUNCTIONS_START).ok_or("cbindgen's output has changed shape")?;
    let header = format!("{types}{FUNCTIONS_START}{callbacks}\n{functions}")
        // C89 has neither line comments nor a comma after the last enumerator.
        .replace("// __cplusplus", "/* __cplusplus */")
        .replace("// extern \"C\"", "/* extern \"C\" */")
        .replace(",\n} Gl", "\n} Gl")
        .replace("Fn * ", "Fn *");
    Ok(compact_comments(&header))
}

/// Puts each comment of one line on one line.
pub fn compact_comments(header: &str) -> String {
    let lines: Vec<&str> = header.lines().collect();
    let (mut compact, mut rest) = (String::new(), &lines[..]);
    while let [first, others @ ..] = rest {
        rest = match others {
            [text, close, after @ ..] if first.trim() == "/**" && close.trim() == "*/" => {
                compact += &format!("{first} {} */\n", text.trim().trim_start_matches("* "));
                after
            }
            _ => {
                compact += &format!("{}\n", first.trim_end());
                others
            }
        };
    }
    compact
}

//! Generates libtecla.h in OUT_DIR. `make generate` copies it to include/, and a test fails while
//! the two differ.

use std::error::Error;
use std::path::PathBuf;

const FUNCTIONS_START: &str = "extern \"C\" {\n#endif // __cplusplus\n\n";

fn main() -> Result<(), Box<dyn Error>> {
    for input in ["cbindgen.toml", "src/abi.rs", "src/ffi"] {
        println!("cargo::rerun-if-changed={input}");
    }
    let mut config = cbindgen::Config::from_file("cbindgen.toml")?;
    let callbacks = config.trailer.take().unwrap_or_default();
    let mut generated = Vec::new();
    cbindgen::Builder::new()
        .with_config(config)
        .with_src("src/abi.rs")
        .with_src("src/ffi/mod.rs")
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
    std::fs::write(PathBuf::from(std::env::var("OUT_DIR")?).join("libtecla.h"), compact_comments(&header))?;
    Ok(())
}

/// Puts each comment of one line on one line.
fn compact_comments(header: &str) -> String {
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

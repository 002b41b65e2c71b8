//! Compiles the two functions that Rust cannot express.

fn main() -> Result<(), cc::Error> {
    println!("cargo::rerun-if-changed=src/ffi/editor/shims.c");
    // A key function may throw an exception, which must be able to pass through.
    cc::Build::new().file("src/ffi/editor/shims.c").flag("-fexceptions").try_compile("shims")
}

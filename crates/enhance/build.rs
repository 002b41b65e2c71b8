//! Compiles the shim for the C library's regular expressions.

fn main() {
    println!("cargo::rerun-if-changed=src/sys/regex.c");
    cc::Build::new().file("src/sys/regex.c").compile("regex_shim");
}

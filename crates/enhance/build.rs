//! Links the library that make has built, so that only the C interface can be reached.

fn main() {
    println!("cargo::rerun-if-changed=src/sys/regex.c");
    cc::Build::new().file("src/sys/regex.c").compile("regex_shim");
    println!("cargo::rerun-if-env-changed=TECLA_BUILD");
    // `cargo check` links nothing, and so needs no library.
    if let Ok(directory) = std::env::var("TECLA_BUILD") {
        println!("cargo::rerun-if-changed={directory}/libtecla.a");
        println!("cargo::rustc-link-search=native={directory}");
        // Only on Linux does the static library hide its own copy of Rust's runtime.
        if std::env::var("CARGO_CFG_TARGET_OS").is_ok_and(|system| system == "linux") {
            println!("cargo::rustc-link-lib=static=tecla");
        } else {
            println!("cargo::rustc-link-lib=dylib=tecla");
            println!("cargo::rustc-link-arg=-Wl,-rpath,$ORIGIN/../lib,-rpath,$ORIGIN");
        }
    }
}

//! Links the static library that make has built, so that only the C interface can be reached.

fn main() {
    println!("cargo::rerun-if-env-changed=TECLA_BUILD");
    // `cargo check` links nothing, and so needs no library.
    if let Ok(directory) = std::env::var("TECLA_BUILD") {
        println!("cargo::rerun-if-changed={directory}/libtecla.a");
        println!("cargo::rustc-link-search=native={directory}");
        println!("cargo::rustc-link-lib=static=tecla");
    }
}

//! Learns what only the target's C compiler knows.

use std::error::Error;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/sys/streams.c");
    println!("cargo::rerun-if-changed=src/sys/issetugid.c");
    let setting = |name: &str| std::env::var(format!("CARGO_CFG_{name}"));
    let system = setting("TARGET_OS")?;
    if setting("TECLA_POSIX").is_ok() || !["linux", "macos", "freebsd"].contains(&system.as_str()) {
        cc::Build::new().file("src/sys/streams.c").try_compile("streams")?;
        println!("cargo::rustc-cfg=standard_streams_in_c");
    }
    if setting("TECLA_POSIX").is_ok() && system == "linux" {
        cc::Build::new().file("src/sys/issetugid.c").try_compile("issetugid")?;
    }
    let always_had_64 = ["riscv32", "x86_64"].contains(&setting("TARGET_ARCH")?.as_str());
    if system == "linux" && setting("TARGET_POINTER_WIDTH")? == "32" && !always_had_64 {
        println!("cargo::rustc-cfg=two_time_sizes");
        // A program that was built against libtecla's own header has the compiler's default.
        let header = cc::Build::new().file("../../include/libtecla.h").try_expand()?;
        if !String::from_utf8_lossy(&header).contains("gl_lookup_history64") {
            println!("cargo::rustc-cfg=short_time");
        }
    }
    Ok(())
}

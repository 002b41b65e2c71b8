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
    let always_had_64_bits_of_time = ["riscv32", "x86_64"].contains(&setting("TARGET_ARCH")?.as_str());
    if system == "linux" && setting("TARGET_POINTER_WIDTH")? == "32" && !always_had_64_bits_of_time {
        println!("cargo::rustc-cfg=two_time_sizes");
    }
    Ok(())
}

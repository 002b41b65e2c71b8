//! Debian's own binaries, with nothing changed but the library path.

use crate::harness::{Launch, Library, Pty, UP, built, output_of, pasted, root};
use std::process::Command;

fn debian(program: &str) -> Launch {
    let libraries = std::env::join_paths([Library::Ours.directory(), built("debian/programs-lib")]).unwrap();
    Launch::new(built("debian/programs/usr/bin").join(program))
        .env("LD_LIBRARY_PATH", libraries)
        .size(100, 50)
        .reports_on_screen()
}

fn maude() -> Launch {
    debian("maude").env("MAUDE_LIB", built("debian/programs/usr/share/maude"))
}

fn started(launch: Launch, prompt: &str) -> Pty {
    let mut pty = launch.start();
    pty.shows_last(prompt);
    pty.assert_loaded(Library::Ours);
    assert!(!pty.wrote("libtecla"), "the loader complained: {:?}", pty.view());
    pty
}

/// Waits for `count` rows that hold `text`, and then for a fresh prompt.
fn answered(pty: &mut Pty, text: &str, count: usize, prompt: &str) {
    pty.wait_until(text, |pty| pty.view().rows.iter().filter(|row| row.contains(text)).count() == count);
    pty.shows_last(prompt);
}

#[test]
fn maude_edits_recalls_and_is_interrupted() {
    let mut pty = started(maude(), "Maude>");
    pty.press("in NAT : 6 * 8 .^B^B^H7^Ared \r");
    answered(&mut pty, "result NzNat: 42", 1, "Maude>");
    pty.press(UP).shows_last("Maude> red in NAT : 6 * 7 .").press("\r");
    answered(&mut pty, "result NzNat: 42", 2, "Maude>");
    pty.press("red in STRING : length(\"é\") .\r");
    answered(&mut pty, "result NzNat: 2", 1, "Maude>");
    pty.press("never mind")
        .shows_last("Maude> never mind")
        .press("^C")
        .shows_last("Maude>")
        .press("red in NAT : 1 + 2 .\r");
    answered(&mut pty, "result NzNat: 3", 1, "Maude>");
    assert!(!pty.wrote("Warning"));
    assert!(pty.press("quit\r").exit_status().success());
    assert!(pty.is_restored());
}

#[test]
fn maude_with_no_locale_takes_any_language() {
    let mut pty = started(maude().without_env("LANG"), "Maude>");
    pty.press("red in STRING : length(\"Üß日本x✓\") .^B^B^B^B^B^H")
        .shows_last("Maude> red in STRING : length(\"Üß日本✓\") .");
    pty.press("\r").shows_text("result NzNat: 13");
}

#[test]
fn maude_gains_suggestions_pastes_and_a_history_file() {
    let state = tempfile::tempdir().unwrap();
    let teclarc = std::fs::read(root().join("examples/teclarc")).unwrap();
    let launch = || started(maude().teclarc(&teclarc).env("XDG_STATE_HOME", state.path()), "Maude>");

    let mut first = launch();
    assert!(first.screen().bracketed_paste());
    first.send(pasted(
        "fmod TWICE is\r\tprotecting NAT .\r\top twice : Nat -> Nat .\r\teq twice(N:Nat) = N:Nat + N:Nat .\rendfm\r",
    ));
    first.shows_last("       endfm").press("\r");
    answered(&mut first, "> endfm", 1, "Maude>");
    first.press("red twice(21) .\r");
    answered(&mut first, "result NzNat: 42", 1, "Maude>");
    first.press("red t").shows_last("Maude> red twice(21) .");
    let (row, column) = first.screen().cursor_position();
    assert!(column == 12 && first.screen().cell(row, column).unwrap().dim());
    assert!(first.press("^Uquit\r").exit_status().success());

    let mut second = launch();
    second.press(UP).press(UP).shows_last("Maude> red twice(21) .");
    second.press(UP).shows_text("Maude> fmod TWICE is").shows_text("       endfm");
}

#[test]
fn bladerf_completes_runs_recalls_clears_and_survives() {
    let launch = debian("bladeRF-cli").args(&["-i"]).file("greeting.script", "echo hello-from-the-script\n");
    let mut pty = started(launch, "bladeRF>");
    pty.press("run gree\t").shows_last("bladeRF> run greeting.script").press("\r");
    answered(&mut pty, "hello-from-the-script", 1, "bladeRF>");
    pty.press(UP).shows_last("bladeRF> run greeting.script").press("\r");
    answered(&mut pty, "hello-from-the-script", 2, "bladeRF>");
    pty.press("clear\r").shows(&["bladeRF>"], (0, 9));
    pty.press("echo still-here\r");
    answered(&mut pty, "still-here", 2, "bladeRF>");
    interrupt_bladerf(pty);
}

/// It traps SIGINT so as not to be killed, and takes ^C at the prompt as a request to leave.
fn interrupt_bladerf(mut pty: Pty) {
    assert!(pty.press("half").shows_last("bladeRF> half").press("^C").exit_status().success());
    assert!(pty.is_restored());
}

#[test]
fn bladerf_takes_an_interrupt_the_same_way_on_the_reference() {
    let libraries = std::env::join_paths([Library::Reference.directory(), built("debian/programs-lib")]).unwrap();
    let pty = debian("bladeRF-cli").args(&["-i"]).env("LD_LIBRARY_PATH", libraries).start();
    pty.assert_loaded(Library::Reference);
    interrupt_bladerf(pty);
}

/// Installs into a directory of its own, so the machine's packages are untouched.
#[test]
fn our_packages_stand_in_for_debians() {
    output_of(Command::new("make").current_dir(root()).arg("deb"));
    let system = tempfile::tempdir().unwrap();
    let database = system.path().join("var/lib/dpkg");
    ["info", "updates"].iter().for_each(|name| std::fs::create_dir_all(database.join(name)).unwrap());
    // The machine's packages count as installed there, apart from those under test.
    let status = std::fs::read_to_string("/var/lib/dpkg/status").unwrap();
    let is_kept = |entry: &&str| {
        !["libtecla", "maude", "enhance"].iter().any(|name| entry.starts_with(&format!("Package: {name}")))
    };
    std::fs::write(database.join("status"), status.split_inclusive("\n\n").filter(is_kept).collect::<String>())
        .unwrap();
    let install = |directory: &str, wanted: fn(&str) -> bool| {
        let packages = std::fs::read_dir(built(directory)).unwrap().map(|entry| entry.unwrap());
        let packages = packages.filter(|entry| wanted(&entry.file_name().to_string_lossy())).map(|entry| entry.path());
        let mut dpkg = Command::new("dpkg");
        dpkg.env("PATH", "/usr/sbin:/usr/bin:/sbin:/bin").arg("--root").arg(system.path()).arg("--log=/dev/null");
        output_of(
            dpkg.args(["--force-not-root", "--force-script-chrootless", "--no-triggers", "--install"]).args(packages),
        )
    };
    install("debian/packages", |name| name.starts_with("libtecla"));
    install("deb", |name| name.ends_with(".deb"));
    let log = install("debian/packages", |name| {
        ["maude", "libbdd", "libsigsegv", "libgmp"].iter().any(|start| name.starts_with(start))
    });
    assert!(log.contains("Setting up maude"), "{log}");

    let libraries = system.path().join("usr/lib").join(output_of(Command::new("cc").arg("-print-multiarch")).trim());
    let launch =
        Launch::new(system.path().join("usr/bin/maude")).env("LD_LIBRARY_PATH", &libraries).reports_on_screen();
    let mut pty = launch.env("MAUDE_LIB", system.path().join("usr/share/maude")).start();
    // The reference would drop the é.
    pty.shows_last("Maude>").press("red in STRING : length(\"é\") .\r").shows_text("result NzNat: 2");
    assert!(
        std::fs::read_to_string(format!("/proc/{}/maps", pty.pid()))
            .unwrap()
            .contains(libraries.join("libtecla.so.1.6.3").to_str().unwrap())
    );
    assert!(
        std::fs::read_to_string(system.path().join("usr/include/libtecla.h")).unwrap().contains("TECLA_RS_VERSION")
    );
}

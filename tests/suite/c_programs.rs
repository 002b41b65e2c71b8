//! Runs the self-checking programs of ctests/.

use crate::harness::{Launch, Library, built, not_run, output_of, root};
use std::process::Command;

fn run(name: &str, arguments: &[&str], suits_valgrind: bool) {
    let program = built("ctests").join(name);
    let launch = match std::env::var("TECLA_VALGRIND").ok().filter(|_| suits_valgrind) {
        Some(tool) => {
            let suppressions = format!("--suppressions={}", root().join("ctests/valgrind.supp").display());
            let leaks = ["--leak-check=full", "--errors-for-leak-kinds=definite,indirect,possible"];
            Launch::new("valgrind")
                .args(&["-q", "--error-exitcode=9", "--fair-sched=yes", &format!("--tool={tool}"), &suppressions])
                .args(if tool == "memcheck" { &leaks } else { &[] })
                .args(&[program])
        }
        None => Launch::new(program),
    };
    let output = output_of(&mut launch.args(arguments).command());
    output.lines().filter_map(|line| line.strip_prefix("NOT RUN, ")).for_each(not_run);
}

macro_rules! programs {
    ($($name:ident: $valgrind:literal $(, $both:ident)?;)+) => {
        const PROGRAMS: &[&str] = &[$(stringify!($name)),+];
        $(
            #[test]
            fn $name() {
                run(stringify!($name), &[], $valgrind);
            }
            $(
                #[test]
                fn $both() {
                    run(stringify!($name), &["on_both"], false);
                }
            )?
        )+
    };
}

// Valgrind cannot run those that replace malloc or cap the address space.
programs! {
    arguments: true;
    cancel: true;
    cancel_static: false;
    completion: true, completion_on_both;
    extensions: true;
    faults: true;
    foreign: false;
    guests: true;
    history: true, history_on_both;
    history_calls: true;
    history_files: true, history_files_on_both;
    history_formats: true;
    interrupt: true;
    interrupt_static: false;
    lent_rows: true;
    large_files: false;
    limits: false;
    many_objects: false;
    memory: false;
    pastes: false;
    reading: true, reading_on_both;
    server: true, server_on_both;
    signals: true, signals_on_both;
    sockets: true;
    threads: true;
    times: true;
    times_time64: false;
}

#[test]
fn exceptions() {
    if !built("ctests").join("exceptions").exists() {
        return not_run("as there is no C++ compiler: exceptions");
    }
    run("exceptions", &[], true);
    run("exceptions_static", &[], false);
}

fn symbols(listing: &mut Command) -> Vec<String> {
    output_of(listing).lines().filter_map(|line| Some(line.rsplit(' ').next()?.split_once('@')?.0.to_owned())).collect()
}

#[test]
fn every_function_is_tested_with_good_and_with_bad_arguments() {
    let exported =
        symbols(Command::new("nm").args(["-D", "--defined-only"]).arg(Library::Ours.directory().join("libtecla.so.1")));
    let used_by = |name: &&str| symbols(Command::new("nm").args(["-D", "-u"]).arg(built("ctests").join(name)));
    let with_good: Vec<String> = PROGRAMS.iter().filter(|&&name| name != "arguments").flat_map(used_by).collect();
    let with_bad = used_by(&"arguments");
    assert!(exported.len() > 81);
    // gl_tty_signals takes nothing that could be out of range: NULL is SIG_DFL.
    let untested = exported
        .iter()
        .filter(|&name| !with_good.contains(name) || !(with_bad.contains(name) || name == "gl_tty_signals"));
    assert_eq!(untested.collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn each_readline_equivalent_names_a_test_that_exists() {
    let page = std::fs::read_to_string(root().join("docs/signals.md")).unwrap();
    let rows: Vec<&str> = page.lines().filter(|line| line.starts_with("| `rl_")).collect();
    assert_eq!(rows.len(), 12);
    for row in rows {
        let (file, test) = row.rsplit('`').nth(1).unwrap().split_once(": ").unwrap();
        assert!(std::fs::read_to_string(root().join(file)).unwrap().contains(&format!(" {test}(")), "{row}");
    }
}

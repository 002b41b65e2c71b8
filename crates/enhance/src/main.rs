//! enhance: line editing for any program. man/enhance.1 says what the user sees.
//!
//! The command runs on a pseudo-terminal (`child`). The `relay` stands between that and the user's `terminal`: it has
//! the `editor` read lines, sends them through the `inbox`, and shows output through the `view`. Where there is nothing
//! to edit on, the command simply takes this process's place.

mod advice;
mod charset;
mod child;
mod completion;
mod cooking;
mod echo;
mod editor;
mod hooks;
mod inbox;
mod options;
mod output;
mod pace;
mod prompt;
mod recall;
mod relay;
mod reshown;
mod screen;
mod setup;
#[allow(unsafe_code)]
mod sys;
mod terminal;
mod translator;
mod tripwire;
mod unread;
mod view;
mod watch;
mod words;

use child::Child;
use completion::Completion;
use nix::sys::signal::{SigSet, SigmaskHow};
use nix::sys::wait::WaitStatus;
use options::{Options, Request};
use relay::Relay;
use std::ffi::OsStr;
use std::fs::File;
use std::io::{IsTerminal, Write};
use std::os::unix::fs::OpenOptionsExt;
use std::path::Path;
use std::process::ExitCode;
use terminal::Terminal;

const PRESET_VARIABLE: &str = "TECLA_PRESET";
const USAGE_ERROR: u8 = 2;
const CANNOT_RUN: u8 = 126;

/// Prints a message with its control characters escaped, as a file's name in it may hold anything.
fn complain(message: &str) {
    let mut shown = String::new();
    for letter in message.chars() {
        if letter.is_control() {
            shown.extend(letter.escape_default());
        } else {
            shown.push(letter);
        }
    }
    let _ = writeln!(std::io::stderr(), "enhance: {shown}");
}

fn open_log(options: &Options) -> Result<Option<File>, String> {
    let Some(file) = &options.log_file else { return Ok(None) };
    match File::options().append(true).create(true).mode(0o600).open(file) {
        Ok(log) => Ok(Some(log)),
        Err(cause) => Err(format!("cannot write {}: {cause}", file.display())),
    }
}

fn run(options: &Options, completion: Completion, log: Option<File>) -> Result<WaitStatus, String> {
    let terminal = Terminal::open().map_err(|cause| format!("cannot open the terminal: {cause}"))?;
    // The preset is ours, so the command gets the variable as we found it.
    let inherited = std::env::var_os(PRESET_VARIABLE);
    let choose_preset = || sys::set_variable(PRESET_VARIABLE, options.preset.map(OsStr::new).or(inherited.as_deref()));
    choose_preset();
    let mut editor = setup::editor(options, completion, &terminal)?;
    sys::set_variable(PRESET_VARIABLE, inherited.as_deref());
    let own_terminal = std::env::var_os("TERM");
    sys::set_variable("TERM", options.terminal_name.as_deref().or(own_terminal.as_deref()));
    // No signal may end us with the terminal changed, or be missed.
    let mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_SETMASK).map_err(|cause| cause.to_string())?;
    if !editor.can_edit(&terminal) {
        drop((editor, terminal));
        let _ = mask.thread_set_mask();
        child::become_command(&options.command);
    }
    if options.hides_arguments {
        watch::blank_last_arguments(options.command[1..].iter().map(|word| word.len() + 1).sum());
    }
    let child = Child::start(options, &terminal).map_err(|cause| format!("cannot make a pseudo-terminal: {cause}"))?;
    sys::note_signals(mask);
    if options.is_nice {
        sys::be_nice();
    }
    // The command has its environment, so ours can now be set up for read-init-files and edit-in-editor.
    choose_preset();
    sys::set_variable("TERM", own_terminal.as_deref());
    Ok(Relay::new(options, &mut editor, &terminal, child, log).run())
}

fn main() -> ExitCode {
    sys::adopt_character_set();
    let started_as = std::env::args_os().next().unwrap_or_default();
    let program = if Path::new(&started_as).file_name() == Some("rlwrap".as_ref()) { "rlwrap" } else { "enhance" };
    let options = match options::parse(program, lexopt::Parser::from_env()) {
        Ok(Request::Print(text)) => {
            let written = std::io::stdout().write_all(text.as_bytes());
            return if written.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE };
        }
        Ok(Request::Run(options)) => options,
        Err(error) => return fail(&format!("{error}; try {program} --help"), USAGE_ERROR),
    };
    let completion = match setup::completion(&options) {
        Ok(completion) => completion,
        Err(message) => return fail(&message, USAGE_ERROR),
    };
    let log = match open_log(&options) {
        Ok(log) => log,
        Err(message) => return fail(&message, USAGE_ERROR),
    };
    if !std::io::stdin().is_terminal() {
        child::become_command(&options.command);
    }
    match run(&options, completion, log) {
        Ok(status) => sys::exit_like(status),
        Err(message) => fail(&message, CANNOT_RUN),
    }
}

fn fail(message: &str, code: u8) -> ExitCode {
    complain(message);
    code.into()
}

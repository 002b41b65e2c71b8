//! enhance: line editing for any program. man/enhance.1 says what the user sees.

mod child;
mod echo;
#[allow(unsafe_code)]
mod ffi;
mod inbox;
mod options;
mod pace;
mod relay;
mod row;
#[allow(unsafe_code)]
mod sys;
mod terminal;
mod watch;
mod words;

use child::Child;
use ffi::Editor;
use nix::sys::signal::{SigSet, SigmaskHow};
use nix::sys::wait::WaitStatus;
use options::{Options, Request};
use relay::Relay;
use std::ffi::OsStr;
use std::io::{IsTerminal, Write};
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use terminal::Terminal;
use words::Words;

const PRESET_VARIABLE: &str = "TECLA_PRESET";
const USAGE_ERROR: u8 = 2;
const CANNOT_RUN: u8 = 126;

/// A file's name may hold anything, and must stay text on the terminal.
fn complain(message: &str) {
    let shown: String = message
        .chars()
        .flat_map(|letter| if letter.is_control() { letter.escape_default().collect() } else { vec![letter] })
        .collect();
    let _ = writeln!(std::io::stderr(), "enhance: {shown}");
}

fn read_words(files: &[PathBuf]) -> Result<Words, String> {
    let mut words = Words::default();
    for file in files {
        let list = std::fs::read(file).map_err(|cause| format!("cannot read {}: {cause}", file.display()))?;
        if list.contains(&0) {
            return Err(format!("{} has NUL bytes; if it is UTF-16, save it as UTF-8", file.display()));
        }
        words.add_list(&list);
    }
    Ok(words)
}

fn run(options: &Options, words: Words) -> Result<WaitStatus, String> {
    let terminal = Terminal::open().map_err(|cause| format!("cannot open the terminal: {cause}"))?;
    let name = options.name.as_deref().or(Path::new(&options.command[0]).file_name()).unwrap_or("enhance".as_ref());
    // The preset is ours, so the command gets the variable as we found it.
    let inherited = std::env::var_os(PRESET_VARIABLE);
    let choose_preset = || sys::set_variable(PRESET_VARIABLE, options.preset.map(OsStr::new).or(inherited.as_deref()));
    choose_preset();
    let mut editor = Editor::new(&terminal, name.as_bytes(), words)?;
    sys::set_variable(PRESET_VARIABLE, inherited.as_deref());
    // A file that could not be read whole must not be written over.
    let history_file = options.history_file.as_ref().filter(|file| {
        editor
            .load_history(file)
            .inspect_err(|cause| complain(&format!("{cause}; the history will not be saved")))
            .is_ok()
    });
    // None may end us with the terminal changed, or be missed.
    let mask = SigSet::all().thread_swap_mask(SigmaskHow::SIG_SETMASK).map_err(|cause| cause.to_string())?;
    if !editor.can_edit(&terminal) {
        drop((editor, terminal));
        let _ = mask.thread_set_mask();
        child::become_command(&options.command);
    }
    let child =
        Child::start(&options.command, &terminal).map_err(|cause| format!("cannot make a pseudo-terminal: {cause}"))?;
    sys::note_signals(mask);
    // For read-init-files.
    choose_preset();
    let status = Relay::new(&mut editor, terminal, child, options.remembers).run();
    if let Some(Err(cause)) = history_file.map(|file| editor.save_history(file)) {
        complain(&cause);
    }
    Ok(status)
}

fn main() -> ExitCode {
    let prepared = options::parse(lexopt::Parser::from_env()).map_err(|error| format!("{error}; try enhance --help"));
    let (options, words) = match prepared {
        Ok(Request::Print(text)) => {
            return ExitCode::from(u8::from(std::io::stdout().write_all(text.as_bytes()).is_err()));
        }
        Ok(Request::Run(options)) => match read_words(&options.word_files) {
            Ok(words) => (options, words),
            Err(message) => return fail(&message, USAGE_ERROR),
        },
        Err(message) => return fail(&message, USAGE_ERROR),
    };
    if !std::io::stdin().is_terminal() {
        child::become_command(&options.command);
    }
    run(&options, words).map_or_else(|message| fail(&message, CANNOT_RUN), |status| sys::exit_like(status))
}

fn fail(message: &str, code: u8) -> ExitCode {
    complain(message);
    code.into()
}

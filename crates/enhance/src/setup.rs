//! Turning the options into an editor that is ready.
//!
//! rlwrap's own files, for history and for completions, are used only if we were started under its name.

use crate::completion::Completion;
use crate::editor::Editor;
use crate::hooks::Hooks;
use crate::options::Options;
use crate::terminal::Terminal;
use crate::words::{Words, list_separators};
use std::ffi::OsString;
use std::fs::File;
use std::io::{ErrorKind, Read};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use tecla_core::features::HAS_FILE_ACTIONS;

/// One of rlwrap's files for the command.
fn rlwraps_file(options: &Options, kind: &str) -> Option<PathBuf> {
    if !options.is_rlwrap {
        return None;
    }
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let (directory, dot) = match set("RLWRAP_HOME") {
        Some(home) => (home, ""),
        None => (set("HOME")?, "."),
    };
    let name = OsString::from_vec([dot.as_bytes(), options.name.as_bytes(), b"_", kind.as_bytes()].concat());
    std::path::absolute(Path::new(&directory).join(name)).ok()
}

fn history_file(options: &Options) -> Option<PathBuf> {
    options.history_file.clone().or_else(|| rlwraps_file(options, "history"))
}

/// As rlwrap, a missing file has no words and only earns a warning.
fn open_word_file(file: &Path, options: &Options) -> Result<Option<File>, String> {
    let message = |cause| format!("cannot read {}: {cause}", file.display());
    match File::open(file) {
        Ok(opened) => Ok(Some(opened)),
        Err(cause) if options.is_rlwrap && cause.kind() == ErrorKind::NotFound => {
            if !options.is_quiet {
                crate::complain(&message(cause));
            }
            Ok(None)
        }
        Err(cause) => Err(message(cause)),
    }
}

pub fn completion(options: &Options) -> Result<Completion, String> {
    let mut words = Words::new(options);
    if let Some(own) = rlwraps_file(options, "completions") {
        let system = Path::new("/usr/share/rlwrap/completions").join(&options.name);
        let separators = list_separators(options.separators.as_deref(), options);
        let first = [own, system].into_iter().find_map(|path| Some((File::open(&path).ok()?, path)));
        // Nobody has asked for this list, so a bad one does not keep the command from running.
        if let Some((opened, path)) = first
            && let Err(error) = words.list().add_file(opened, path.as_os_str().as_bytes(), &separators)
            && !options.is_quiet
        {
            crate::complain(&error.message);
        }
    }
    for (file, chosen) in &options.word_files {
        let separators = list_separators(chosen.as_deref(), options);
        // As in rlwrap, a dot stands for the history.
        let (opened, path) = match (file == Path::new("."), history_file(options)) {
            (false, _) => (open_word_file(file, options)?, file.clone()),
            (true, Some(history)) => (File::open(&history).ok(), history),
            (true, None) => {
                words.want_history(separators);
                continue;
            }
        };
        if let Some(opened) = opened {
            words.list().add_file(opened, path.as_os_str().as_bytes(), &separators).map_err(|error| error.message)?;
        }
    }
    Ok(Completion::new(words, options))
}

/// Our defaults, which the user's files outrank.
fn settings(options: &Options, completion: &Completion, terminal: &Terminal) -> String {
    // Without bracketed paste a pasted tab would complete.
    let mut text = String::from("set bracketed-paste on\n");
    if options.is_rlwrap {
        text += "preset readline\nbind ^O rlwrap-accept-line-and-forget\n";
        let may_complete = options.completes_files || options.remembers || !options.word_files.is_empty();
        // Tab is then text, so that a makefile can be typed.
        if !may_complete && !completion.has_words() && options.always.is_none() {
            text += "set disable-completion on\n";
        }
    }
    if options.newline_substitute.is_some() {
        text += "set multi-row on\n";
        if HAS_FILE_ACTIONS {
            text += "bind ^^ rlwrap-call-editor\n";
        }
    }
    // We cannot see a prompt that comes through a pipe, so we cannot draw it again.
    if terminal.is_shared() {
        text += "set keep-output on\n";
    }
    text
}

/// Whether a file is in UTF-16, so that lines in UTF-8 cannot be added to it.
fn is_wide(file: &Path) -> bool {
    let mut start = [0; 2];
    file.is_file()
        && File::open(file).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && matches!(start, [0xff, 0xfe] | [0xfe, 0xff])
}

pub fn editor(options: &Options, completion: Completion, terminal: &Terminal) -> Result<Editor, String> {
    let settings = settings(options, &completion, terminal);
    let hooks = Hooks::new(completion, options.newline_substitute.clone());
    let mut editor = Editor::new(terminal, options.name.as_bytes(), hooks, &settings)?;
    editor.choose_external_editor(editor_template(options).as_deref(), options.editor_extension.as_deref())?;
    let kept = match history_file(options) {
        Some(file) if options.is_history_read_only => editor.load_history(&file),
        Some(file) if is_wide(&file) => {
            editor.load_history(&file).and(Err(format!("{} is in UTF-16, so no line is added to it", file.display())))
        }
        Some(file) => editor.keep_history(&file, options.history_size, options.is_rlwrap, options.repeats),
        None => Ok(()),
    };
    if let Err(message) = kept {
        crate::complain(&message);
    }
    if let Some(size) = options.history_size {
        editor.limit_history(size);
    }
    Ok(editor)
}

/// The user's editor as rlwrap would choose it, if that differs from the library's choice.
fn editor_template(options: &Options) -> Option<OsString> {
    let set = |name| std::env::var_os(name).filter(|value| !value.is_empty());
    let is_asked_for = options.is_rlwrap && (set("RLWRAP_EDITOR").is_some() || options.editor_extension.is_some());
    if options.newline_substitute.is_none() && !is_asked_for {
        return None;
    }
    ["RLWRAP_EDITOR", "EDITOR", "VISUAL"].into_iter().find_map(set)
}

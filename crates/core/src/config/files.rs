//! Finding and reading teclarc and inputrc files.

use super::{Configurable, Directive, InputrcState, Log, Preset, inputrc, teclarc};
use crate::complete::expand_path;
use crate::error::{Error, Result};
use crate::features::HAS_FILE_SYSTEM;
use crate::keys::Origin;
use crate::limits::{CONFIG_BYTES, CONFIG_PROBLEMS, INPUTRC_FILES};
use crate::sys::{files, process};
use crate::text::{Encoding, memory, quoted};
use std::io::Read;

pub const USER_FILE: &[u8] = b"~/.teclarc";
/// Stands for a file's name where the program has given the lines itself.
const PROGRAMS_SETTINGS: &str = "(the program's settings)";
const PRESET_VARIABLE: &str = "TECLA_PRESET";
/// A file that is nothing but long keys takes this many times its size in the keymaps.
const GROWTH: usize = 300;
/// A file of ordinary size is read however little memory is left.
const USUAL_BYTES: usize = 4 << 10;

#[derive(Default)]
pub struct Config {
    /// The files that `read-init-files` reads; `None` until any configuration has been read.
    files: Option<Vec<(Origin, Vec<u8>)>>,
    /// A teclarc of the user's has chosen the edit mode, which an inputrc then leaves alone.
    has_users_mode: bool,
    /// The name that the program has given in place of its own.
    program: Option<Vec<u8>>,
    /// The command that the program has chosen in place of `VISUAL` and `EDITOR`.
    editor_template: Option<Vec<u8>>,
    log: Log,
    /// The owner of the process has no say: their files are not read, nor `TECLA_PRESET`.
    ignores_owner: bool,
    /// The front end says when the inputrc is read, as a readline program binds keys both before and after that.
    defers_inputrc: bool,
    /// The program's directives, apart from its bindings, which stay in the keymap under its name.
    programs_choices: Vec<Directive>,
}

/// The commands of one teclarc.
struct Teclarc {
    name: String,
    origin: Origin,
    commands: Vec<(usize, Result<Directive>)>,
}

/// A file's contents, or `None` if it does not exist.
fn contents_of(path: &[u8], origin: Origin) -> Result<Option<Vec<u8>>> {
    if !HAS_FILE_SYSTEM {
        return Ok(None);
    }
    // Complaints quote the file, which must not show a user what only the program may read.
    if origin == Origin::User && process::is_privileged() && !files::user_may_read(path) {
        return Ok(None);
    }
    let mut contents = Vec::new();
    let read = files::open_to_read(path).and_then(|(file, _)| {
        match usize::try_from(file.metadata()?.len()).unwrap_or(usize::MAX) {
            0..=USUAL_BYTES => {}
            length @ ..=CONFIG_BYTES => memory::check_room(length * GROWTH)?,
            length => return Ok(length),
        }
        file.take(CONFIG_BYTES as u64 + 1).read_to_end(&mut contents)
    });
    match read {
        Err(cause) if files::is_missing(&cause) => Ok(None),
        Err(cause) => Err(Error::system(&format!("Cannot read {}", quoted(path)), &cause)),
        Ok(length) if length > CONFIG_BYTES => {
            Err(Error::new(libc::EFBIG, format!("{}: ignored, as it is larger than 1 MiB", quoted(path))))
        }
        Ok(_) => Ok(Some(contents)),
    }
}

/// The user's files that libtecla never reads.
fn files_beyond_libtecla(program_names: &[Vec<u8>]) -> Vec<Vec<u8>> {
    let Some(directory) = process::own_directory("XDG_CONFIG_HOME", ".config").filter(|path| files::is_directory(path))
    else {
        return Vec::new();
    };
    let mut paths = vec![[&directory[..], b"/teclarc"].concat()];
    let mut programs = program_names.iter().map(|name| [&directory[..], b"/", name, b".teclarc"].concat());
    if let Some(path) = programs.find(|path| files::exists(path)) {
        paths.push(path);
    }
    paths
}

impl Teclarc {
    fn new(name: String, origin: Origin, contents: &[u8], editor: &dyn Configurable) -> Self {
        Self { name, origin, commands: teclarc::parse(contents, editor.encoding().scheme()) }
    }

    fn commands(&self) -> impl Iterator<Item = &Directive> {
        self.commands.iter().filter_map(|(_, command)| command.as_ref().ok())
    }

    /// Applies the commands, and adds what is wrong with them to `problems`.
    fn apply(self, editor: &mut dyn Configurable, log: &mut Log, problems: &mut Vec<String>) {
        let (name, mut count) = (self.name, 0);
        for (line, command) in self.commands {
            let applied = command.and_then(|command| match command {
                // The preset was chosen before any teclarc was applied.
                Directive::Preset(_) => Ok(()),
                command => {
                    let advice = if self.origin == Origin::User { teclarc::advice(&command) } else { None };
                    editor.apply(command, self.origin)?;
                    advice.map_or(Ok(()), Err)
                }
            });
            if let Err(error) = applied {
                count += 1;
                let problem = format!("{name}:{line}: {}", error.message);
                log.note_skipped(&problem);
                if count <= CONFIG_PROBLEMS {
                    problems.push(problem);
                }
            }
        }
        if count > CONFIG_PROBLEMS {
            problems.push(format!("{name}: {} more lines have problems", count - CONFIG_PROBLEMS));
        }
    }
}

/// The preset that `TECLA_PRESET` names, or else the last one that the teclarcs name.
fn chosen_preset(teclarcs: &[Teclarc], heeds_variable: bool, problems: &mut Vec<String>) -> Option<Preset> {
    if heeds_variable && let Some(name) = process::trusted_variable(PRESET_VARIABLE) {
        match Preset::named(name.trim_ascii()) {
            Ok(preset) => return Some(preset),
            Err(error) => problems.push(format!("{PRESET_VARIABLE}: {}", error.message)),
        }
    }
    let named = |command: &Directive| if let Directive::Preset(preset) = command { Some(*preset) } else { None };
    teclarcs.iter().flat_map(Teclarc::commands).filter_map(named).last()
}

/// An inputrc that is being read.
struct Inputrc {
    name: String,
    place_in_log: Option<usize>,
    /// The lines that are still to come, each with its number.
    lines: std::vec::IntoIter<(usize, inputrc::Line)>,
}

impl Inputrc {
    /// `None` if the file is missing or cannot be read. Only the latter is added to `problems`.
    fn open(name: &[u8], encoding: &Encoding, log: &mut Log, problems: &mut Vec<String>) -> Option<Self> {
        let path = if name.starts_with(b"~") { expand_path(name, encoding).ok()? } else { name.to_vec() };
        let contents = match contents_of(&path, Origin::User) {
            Ok(contents) => contents?,
            Err(error) => {
                problems.push(error.message);
                return None;
            }
        };
        let place_in_log = Some(log.note_read(&quoted(&path)));
        Some(Self {
            name: quoted(&path),
            place_in_log,
            lines: inputrc::parse(&contents, encoding.scheme()).into_iter(),
        })
    }
}

/// The inputrc files of which the first that exists is read.
fn usual_inputrcs() -> Vec<Vec<u8>> {
    match process::trusted_variable("INPUTRC") {
        Some(name) => vec![name],
        None => vec!["~/.inputrc".into(), "/etc/inputrc".into()],
    }
}

/// Reads the first of these files that exists, and says whether one did. A missing file is passed over, as readline would.
fn read_inputrc(
    names: &[Vec<u8>],
    reading: &mut InputrcState,
    editor: &mut dyn Configurable,
    log: &mut Log,
    problems: &mut Vec<String>,
) -> bool {
    let Some(first) = names.iter().find_map(|name| Inputrc::open(name, editor.encoding(), log, problems)) else {
        return false;
    };
    follow_inputrc(first, reading, editor, log, problems);
    reading.close_branches();
    true
}

/// Acts on an inputrc and on what it includes. Other programs share the file, so only the log hears of a line that is skipped.
fn follow_inputrc(
    first: Inputrc,
    reading: &mut InputrcState,
    editor: &mut dyn Configurable,
    log: &mut Log,
    problems: &mut Vec<String>,
) {
    let encoding = editor.encoding().clone();
    // Each file includes the one after it.
    let mut open = vec![first];
    let mut file_count = 1;
    while let Some(file) = open.last_mut() {
        let Some((number, line)) = file.lines.next() else {
            open.pop();
            continue;
        };
        let place = format!("{}:{number}", file.name);
        reading.set_file(file.place_in_log);
        let name = match reading.take(line, editor) {
            Ok(Some(included)) => included,
            Ok(None) => continue,
            Err(error) => {
                log.note_skipped(&format!("{place}: {}", error.message));
                continue;
            }
        };
        file_count += 1;
        if file_count <= INPUTRC_FILES {
            match Inputrc::open(&name, &encoding, log, problems) {
                Some(included) => open.push(included),
                None => log.note_skipped(&format!("{place}: Cannot read {}", quoted(&name))),
            }
        } else if file_count == INPUTRC_FILES + 1 {
            problems
                .push(format!("{}: not included, as an inputrc may have {INPUTRC_FILES} files in all", quoted(&name)));
        }
    }
}

impl Config {
    pub fn is_loaded(&self) -> bool {
        self.files.is_some()
    }

    pub fn log(&self) -> &Log {
        &self.log
    }

    /// The names that choose a teclarc, the parts of an inputrc, and the journal. The first is the program's now.
    pub fn program_names(&self) -> Vec<Vec<u8>> {
        match &self.program {
            Some(name) => vec![name.clone()],
            None => process::program_names(),
        }
    }

    pub fn name_program(&mut self, name: &[u8]) -> Result<()> {
        if name.is_empty() || name.contains(&b'/') {
            return Err(Error::invalid(format!(
                "A program's name must not be empty or have a slash: {}",
                quoted(name)
            )));
        }
        if self.is_loaded() {
            return Err(Error::new(libc::EBUSY, "The program must be named before the settings are read"));
        }
        self.program = Some(name.to_vec());
        Ok(())
    }

    pub fn editor_template(&self) -> Option<&[u8]> {
        self.editor_template.as_deref()
    }

    /// Chooses the command of `edit-in-editor`. In it `%F` is the file, and `%L` and `%C` the cursor's row and column.
    pub fn set_editor_template(&mut self, template: &[u8]) {
        self.editor_template = Some(template.to_vec());
    }

    /// Applies the program's `commands` and the files. Gives the problems that it found, none of which is a failure.
    pub fn load(
        &mut self,
        editor: &mut dyn Configurable,
        commands: Option<&[u8]>,
        program_file: Option<&[u8]>,
        user_file: Option<&[u8]>,
    ) -> Vec<String> {
        let named = [(Origin::Program, program_file), (Origin::User, user_file)];
        self.files = Some(named.into_iter().filter_map(|(origin, name)| Some((origin, name?.to_vec()))).collect());
        let own = Teclarc::new(PROGRAMS_SETTINGS.into(), Origin::Program, commands.unwrap_or_default(), editor);
        self.read(editor, vec![own])
    }

    pub fn reread(&mut self, editor: &mut dyn Configurable) -> Vec<String> {
        self.read(editor, Vec::new())
    }

    fn heeds_inputrc(&self, editor: &dyn Configurable) -> bool {
        editor.settings().preset().reads_inputrc() && !self.ignores_owner && !process::is_privileged()
    }

    /// The state in which an inputrc starts.
    pub fn inputrc_state(&self, editor: &dyn Configurable) -> InputrcState {
        let terminal = process::trusted_variable("TERM").unwrap_or_default();
        InputrcState::new(editor.mode(), &terminal, &self.program_names(), self.has_users_mode)
    }

    /// Leaves the inputrc unread until `read_inputrc`.
    pub fn defer_inputrc(&mut self) {
        self.defers_inputrc = true;
    }

    /// Reads an inputrc, or with no name the user's. Says whether there was one, and gives the problems that it found.
    pub fn read_inputrc(
        &mut self,
        name: Option<&[u8]>,
        reading: &mut InputrcState,
        editor: &mut dyn Configurable,
    ) -> (bool, Vec<String>) {
        let names = match name {
            Some(name) => vec![name.to_vec()],
            None if self.heeds_inputrc(editor) => usual_inputrcs(),
            None => Vec::new(),
        };
        let mut problems = Vec::new();
        (read_inputrc(&names, reading, editor, &mut self.log, &mut problems), problems)
    }

    /// Acts on lines of an inputrc that the program gives. Gives the problems that it found.
    pub fn follow_lines(
        &mut self,
        lines: Vec<(usize, inputrc::Line)>,
        reading: &mut InputrcState,
        editor: &mut dyn Configurable,
    ) -> Vec<String> {
        let (lines, mut problems) =
            (Inputrc { name: PROGRAMS_SETTINGS.into(), place_in_log: None, lines: lines.into_iter() }, Vec::new());
        follow_inputrc(lines, reading, editor, &mut self.log, &mut problems);
        problems
    }

    /// Undoes what the owner's files and environment have done, and heeds them no more.
    pub fn ignore_owner(&mut self, editor: &mut dyn Configurable) {
        let was_ignored = std::mem::replace(&mut self.ignores_owner, true);
        if was_ignored || !self.is_loaded() {
            return;
        }
        let mode_of = |choice: &Directive| if let Directive::EditMode(mode) = choice { Some(*mode) } else { None };
        editor.start_afresh(self.programs_choices.iter().rev().find_map(mode_of).unwrap_or_default());
        for choice in self.programs_choices.iter().filter(|choice| mode_of(choice).is_none()) {
            // The program was told of a bad line when it gave it.
            let _ = editor.apply(choice.clone(), Origin::Program);
        }
    }

    fn note_programs_choices(&mut self, teclarc: &Teclarc) {
        for choice in teclarc.commands().filter(|command| !matches!(command, Directive::Bind { .. })) {
            self.programs_choices.retain(|earlier| earlier != choice);
            self.programs_choices.push(choice.clone());
        }
    }

    /// The teclarc files to read, in order, each with whose it is.
    fn paths(&self, encoding: &Encoding) -> Vec<(Origin, Vec<u8>)> {
        let mut paths = Vec::new();
        for (origin, name) in self.files.iter().flatten() {
            // A name that cannot be expanded, as when there is no home, is a file that is not there.
            if (*origin == Origin::Program || !self.ignores_owner)
                && let Ok(path) = expand_path(name, encoding)
            {
                paths.push((*origin, path));
            }
        }
        if !self.ignores_owner {
            paths.extend(files_beyond_libtecla(&self.program_names()).into_iter().map(|path| (Origin::User, path)));
        }
        paths
    }

    fn read(&mut self, editor: &mut dyn Configurable, mut teclarcs: Vec<Teclarc>) -> Vec<String> {
        let (mut problems, mut log) = (Vec::new(), Log::default());
        for (origin, path) in self.paths(editor.encoding()) {
            match contents_of(&path, origin) {
                Ok(None) => {}
                Ok(Some(contents)) => {
                    log.note_read(&quoted(&path));
                    teclarcs.push(Teclarc::new(quoted(&path), origin, &contents, editor));
                }
                Err(error) => problems.push(error.message),
            }
        }
        let preset = chosen_preset(&teclarcs, !self.ignores_owner, &mut problems).unwrap_or(editor.settings().preset());
        for problem in &problems {
            log.note_skipped(problem);
        }
        if let Err(error) = editor.apply(Directive::Preset(preset), Origin::User) {
            problems.push(error.message);
        }
        for teclarc in teclarcs {
            self.has_users_mode |= teclarc.origin == Origin::User
                && teclarc.commands().any(|command| matches!(command, Directive::EditMode(_)));
            if teclarc.origin == Origin::Program {
                self.note_programs_choices(&teclarc);
            }
            teclarc.apply(editor, &mut log, &mut problems);
        }
        if !self.defers_inputrc && self.heeds_inputrc(editor) {
            read_inputrc(&usual_inputrcs(), &mut self.inputrc_state(editor), editor, &mut log, &mut problems);
        }
        self.log = log;
        problems
    }
}

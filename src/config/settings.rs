//! The edit mode, the preset, the switches that teclarc can set, and inputrc's variables.

use crate::error::{Error, Result};
use crate::text::{quoted, suggestion};
use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Emacs,
    Vi,
    /// The terminal driver does the editing.
    None,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Preset {
    #[default]
    Libtecla,
    Readline,
    Modern,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct Switch: u32 {
        const BRACKETED_PASTE = 1;
        const SUGGESTIONS = 1 << 1;
        const COMPLETION_MENU = 1 << 2;
        const PERSISTENT_HISTORY = 1 << 3;
        const MATCH_BRACKETS = 1 << 4;
        const QUOTED_COMPLETION = 1 << 5;
        const HISTORY_COMPLETION = 1 << 6;
        const SMART_CASE = 1 << 7;
        const TEXT_OBJECTS = 1 << 8;
        const CURSOR_SHAPE = 1 << 9;
        const KEEP_OUTPUT = 1 << 10;
        // `set` does not reach these, and no preset switches them on.
        const QUIET = 1 << 16;
        const IGNORE_CASE = 1 << 17;
        const SHOW_ALL = 1 << 18;
        const SHOW_MODE = 1 << 19;
    }
}

/// What `set NAME on` accepts, and what each does.
#[rustfmt::skip]
pub static SWITCHES: [(&str, Switch, &str); 11] = [
    ("bracketed-paste", Switch::BRACKETED_PASTE, "Ask the terminal to mark pasted text, so that tabs and control characters in it are not taken for keys."),
    ("suggestions", Switch::SUGGESTIONS, "Show, dimmed, the rest of the newest history line that starts with yours. Right or End accepts it, and M-f one word."),
    ("completion-menu", Switch::COMPLETION_MENU, "Show completions under the line. Tab and Shift-Tab walk through them, and ^G cancels."),
    ("persistent-history", Switch::PERSISTENT_HISTORY, "Keep the history of a program that has no history file of its own, under $XDG_STATE_HOME/tecla."),
    ("match-brackets", Switch::MATCH_BRACKETS, "Mark the partner of the bracket at the cursor."),
    ("quoted-completion", Switch::QUOTED_COMPLETION, "Complete file names inside quotes, and after =, ( and a comma."),
    ("history-completion", Switch::HISTORY_COMPLETION, "Where there is no other completion, complete words from the history."),
    ("smart-case", Switch::SMART_CASE, "Let a search ignore case until a capital is typed."),
    ("text-objects", Switch::TEXT_OBJECTS, "After vi-delete-to, vi-change-to or vi-yank-to, take i or a and then one of w W \" ' ` ( [ { < b B."),
    ("cursor-shape", Switch::CURSOR_SHAPE, "In vi mode, show a bar while inserting and a block for commands."),
    ("keep-output", Switch::KEEP_OUTPUT, "Start the prompt under output that ends without a newline, instead of over it."),
];

const MODES: [(&str, Mode); 3] = [("emacs", Mode::Emacs), ("vi", Mode::Vi), ("none", Mode::None)];
const PRESETS: [(&str, Preset); 3] =
    [("libtecla", Preset::Libtecla), ("readline", Preset::Readline), ("modern", Preset::Modern)];
/// inputrc's strings: those for emacs, vi's insert and vi's command mode, and the start of a comment.
const STRINGS: [(&str, &str); 4] = [
    ("emacs-mode-string", "@"),
    ("vi-ins-mode-string", "(ins)"),
    ("vi-cmd-mode-string", "(cmd)"),
    ("comment-begin", "#"),
];
const KEY_TIMEOUT: Duration = Duration::from_millis(500);

pub fn unknown<'a>(kind: &str, name: &[u8], names: impl IntoIterator<Item = &'a str>) -> Error {
    Error::invalid(format!("Unknown {kind} \"{}\"{}", quoted(name), suggestion(name, names)))
}

fn one_of<T: Copy>(choices: [(&str, T); 3], what: &str, name: &[u8]) -> Result<T> {
    let [one, two, three] = choices.map(|(name, _)| name);
    let found = choices.into_iter().find(|(known, _)| name.eq_ignore_ascii_case(known.as_bytes()));
    let wrong = || Error::invalid(format!("The {what} is {one}, {two} or {three}, not \"{}\"", quoted(name)));
    found.map(|(_, choice)| choice).ok_or_else(wrong)
}

impl Mode {
    pub fn named(name: &[u8]) -> Result<Self> {
        one_of(MODES, "edit mode", name)
    }
}

impl Preset {
    pub fn named(name: &[u8]) -> Result<Self> {
        one_of(PRESETS, "preset", name)
    }
}

#[derive(Default)]
pub struct Settings {
    on: Switch,
    /// What a teclarc has set either way, which outranks the preset and inputrc.
    chosen: Switch,
    /// What the terminal cannot show.
    impossible: Switch,
    strings: [Option<Vec<u8>>; STRINGS.len()],
    key_timeout: Option<Duration>,
}

impl Settings {
    pub fn has(&self, switch: Switch) -> bool {
        (self.on - self.impossible).contains(switch)
    }

    pub fn set_possible(&mut self, switch: Switch, is_possible: bool) {
        self.impossible.set(switch, !is_possible);
    }

    pub fn choose(&mut self, switch: Switch, on: bool) {
        self.on.set(switch, on);
        self.chosen |= switch;
    }

    fn suggest(&mut self, switches: Switch, on: bool) {
        self.on.set(switches - self.chosen, on);
    }

    pub fn switch(&mut self, name: &[u8], on: bool) -> Result<()> {
        let found = SWITCHES.iter().find(|(known, ..)| name.eq_ignore_ascii_case(known.as_bytes()));
        self.choose(found.ok_or_else(|| unknown("setting", name, SWITCHES.iter().map(|switch| switch.0)))?.1, on);
        Ok(())
    }

    /// Also forgets what an inputrc had set.
    pub fn start_from(&mut self, preset: Preset) {
        self.suggest(Switch::all(), false);
        self.suggest(SWITCHES.iter().map(|switch| switch.1).collect(), preset == Preset::Modern);
        self.strings = Default::default();
        self.key_timeout = (preset != Preset::Libtecla).then_some(KEY_TIMEOUT);
    }

    /// Takes a variable of inputrc's, if it is one that we have.
    pub fn set_variable(&mut self, name: &[u8], value: Vec<u8>) {
        let word = value.to_ascii_lowercase();
        let on = matches!(&word[..], b"" | b"on" | b"1");
        match name {
            b"bell-style" => self.suggest(Switch::QUIET, matches!(&word[..], b"none" | b"off" | b"visible")),
            b"completion-ignore-case" => self.suggest(Switch::IGNORE_CASE, on),
            b"show-all-if-ambiguous" => self.suggest(Switch::SHOW_ALL, on),
            b"show-mode-in-prompt" => self.suggest(Switch::SHOW_MODE, on),
            b"enable-bracketed-paste" => self.suggest(Switch::BRACKETED_PASTE, on),
            b"blink-matching-paren" => self.suggest(Switch::MATCH_BRACKETS, on),
            b"keyseq-timeout" => {
                let milliseconds = str::from_utf8(&word).ok().and_then(|number| number.parse().ok());
                self.key_timeout = milliseconds.filter(|&number| number > 0).map(Duration::from_millis);
            }
            _ => {
                if let Some(index) = STRINGS.iter().position(|(known, _)| known.as_bytes() == name) {
                    self.strings[index] = Some(value).filter(|value| !value.contains(&0));
                }
            }
        }
    }

    fn string(&self, index: usize) -> &[u8] {
        self.strings[index].as_deref().unwrap_or(STRINGS[index].1.as_bytes())
    }

    /// What goes before the last row of the prompt.
    pub fn mode_string(&self, is_commanding: Option<bool>) -> &[u8] {
        let index = is_commanding.map_or(0, |is_commanding| 1 + usize::from(is_commanding));
        if self.has(Switch::SHOW_MODE) { self.string(index) } else { b"" }
    }

    pub fn comment(&self) -> &[u8] {
        self.string(3)
    }

    /// After this long, a key that could have begun a longer binding stands by itself.
    pub fn key_timeout(&self) -> Option<Duration> {
        self.key_timeout
    }
}

//! What the lines of an inputrc mean where they stand: under its conditions, and in its present keymap.

use super::inputrc::Line;
use super::modes::one_of;
use super::table::ALREADY_SO;
use super::{Configurable, Directive, INAPPLICABLE, Mode};
use crate::error::{Error, Result};
use crate::keys::{KeymapName, Origin};
use crate::text::quoted;
use std::cmp::Ordering;

/// The readline whose keys we have.
const VERSION: (u32, u32) = (8, 2);

/// A keymap, and what its keys come after.
type Place = (KeymapName, &'static [u8]);

fn keymap_named(name: &[u8]) -> Option<Place> {
    Some(match name {
        b"emacs" | b"emacs-standard" => (KeymapName::Emacs, b""),
        b"emacs-meta" => (KeymapName::Emacs, b"\x1b"),
        b"emacs-ctlx" => (KeymapName::Emacs, b"\x18"),
        b"vi-insert" => (KeymapName::ViInsert, b""),
        b"vi" | b"vi-command" | b"vi-move" => (KeymapName::ViCommand, b""),
        _ => return None,
    })
}

fn keymap_for_typing(mode: Mode) -> Vec<u8> {
    if mode == Mode::Vi { b"vi-insert".into() } else { b"emacs".into() }
}

/// One reading of an inputrc, with the files that it includes.
pub struct InputrcState {
    /// The name of the keymap that bindings go to.
    keymap: Vec<u8>,
    /// The place in `Log::files` of the file that the lines now come from.
    file: Option<usize>,
    /// Whether each open `$if` is in a branch that counts.
    branches: Vec<bool>,
    terminal: Vec<u8>,
    program_names: Vec<Vec<u8>>,
    /// The user's teclarc has chosen the mode.
    keeps_mode: bool,
    /// Each variable that has been set, with its value, so that a condition can test even those that we lack.
    others: Vec<(Vec<u8>, Vec<u8>)>,
}

fn version(text: &[u8]) -> Option<(u32, u32)> {
    let mut parts = str::from_utf8(text).ok()?.split('.');
    Some((parts.next()?.parse().ok()?, parts.next().map_or(Some(0), |minor| minor.parse().ok())?))
}

/// Whether `operator` is true of two things in this `ordering`. `None` is for things that differ and have no order.
fn compares(operator: &[u8], ordering: Option<Ordering>) -> bool {
    match (operator, ordering) {
        (b"!=", _) => ordering != Some(Ordering::Equal),
        (b"=" | b"==", Some(ordering)) => ordering.is_eq(),
        (b"<", Some(ordering)) => ordering.is_lt(),
        (b"<=", Some(ordering)) => ordering.is_le(),
        (b">", Some(ordering)) => ordering.is_gt(),
        (b">=", Some(ordering)) => ordering.is_ge(),
        _ => false,
    }
}

fn as_switch(word: &[u8]) -> &[u8] {
    match word {
        b"" | b"1" => b"on",
        b"0" => b"off",
        _ => word,
    }
}

/// Whether setting the variable `name` to `word` would change nothing, so that the user need not hear of it.
fn is_already_so(name: &[u8], word: &[u8]) -> bool {
    ALREADY_SO
        .iter()
        .any(|(known, value)| name.eq_ignore_ascii_case(known.as_bytes()) && as_switch(word) == value.as_bytes())
}

impl InputrcState {
    pub fn new(mode: Mode, terminal: &[u8], program_names: &[Vec<u8>], keeps_mode: bool) -> Self {
        Self {
            keymap: keymap_for_typing(mode),
            file: None,
            branches: Vec::new(),
            terminal: terminal.to_ascii_lowercase(),
            program_names: program_names.iter().map(|name| name.to_ascii_lowercase()).collect(),
            keeps_mode,
            others: Vec::new(),
        }
    }

    /// Says which file the next lines come from, by its place in `Log::files`.
    pub(super) fn set_file(&mut self, file: Option<usize>) {
        self.file = file;
    }

    /// The name of the keymap that bindings go to.
    pub fn keymap(&self) -> &[u8] {
        &self.keymap
    }

    /// Has bindings go to the keymap in which a line starts in `mode`.
    pub fn use_keymap_for_typing(&mut self, mode: Mode) {
        self.keymap = keymap_for_typing(mode);
    }

    /// Gets ready for more lines, from a readline program that may have changed its keymap and its name since the last.
    pub fn resume(&mut self, keymap: &[u8], program_name: &[u8]) {
        self.keymap = keymap.to_vec();
        self.program_names = vec![program_name.to_ascii_lowercase()];
    }

    /// Forgets the conditions that a file has left open.
    pub fn close_branches(&mut self) {
        self.branches.clear();
    }

    /// The value of a variable that has no effect here, as it was last set or by default.
    pub fn inapplicable_value(&self, name: &[u8]) -> Option<&[u8]> {
        if let Some((_, set)) = self.others.iter().find(|(known, _)| known == name) {
            return Some(as_switch(set));
        }
        let (_, default, _) = INAPPLICABLE.iter().find(|(known, ..)| known.as_bytes() == name)?;
        Some(default.as_bytes())
    }

    /// Acts on a line. Gives the name of a file to read next, if it includes one.
    pub fn take(&mut self, line: Line, editor: &mut dyn Configurable) -> Result<Option<Vec<u8>>> {
        let no_if = || Error::invalid("There is no $if before it");
        match line {
            Line::If(condition) => self.branches.push(self.holds(&condition.to_ascii_lowercase(), editor)),
            Line::Else => {
                let counts = self.branches.last_mut().ok_or_else(no_if)?;
                *counts = !*counts;
            }
            Line::EndIf => {
                self.branches.pop().ok_or_else(no_if)?;
            }
            _ if self.branches.contains(&false) => {}
            Line::Bad(reason) => return Err(Error::invalid(reason)),
            Line::Include(name) => return Ok(Some(name)),
            Line::Bind { keys, target } => {
                let directive = match keymap_named(&self.keymap) {
                    Some((keymap, prefix)) => {
                        Directive::BindInKeymap { keymap, keys: [prefix, &keys].concat(), target, file: self.file }
                    }
                    None => Directive::BindInProgramsKeymap { keymap: self.keymap.clone(), keys, target },
                };
                editor.apply(directive, Origin::Inputrc)?;
            }
            Line::Set { name, value } => self.set(name, value, editor)?,
        }
        Ok(None)
    }

    fn set(&mut self, name: Vec<u8>, value: Vec<u8>, editor: &mut dyn Configurable) -> Result<()> {
        let word = value.to_ascii_lowercase();
        self.others.retain(|(known, _)| *known != name);
        self.others.push((name.clone(), word.clone()));
        match &name[..] {
            b"keymap" if keymap_named(&word).is_some() || editor.has_keymap(&word) => self.keymap = word,
            b"keymap" => return Err(Error::invalid(format!("Unknown keymap \"{}\"", quoted(&word)))),
            b"editing-mode" => {
                let mode = [Mode::Emacs, Mode::Vi][one_of(&["emacs", "vi"], "editing-mode", &word)?];
                self.keymap = keymap_for_typing(mode);
                if mode != editor.mode() && (self.keeps_mode || editor.mode() == Mode::None) {
                    return Err(Error::invalid("A teclarc has chosen the edit mode"));
                }
                editor.apply(Directive::EditMode(mode), Origin::Inputrc)?;
            }
            // The editor refuses these, as they cannot apply. A front end may have a use for one all the same.
            _ if is_already_so(&name, &word) => _ = editor.apply(Directive::Set { name, value }, Origin::Inputrc),
            _ => editor.apply(Directive::Set { name, value }, Origin::Inputrc)?,
        }
        Ok(())
    }

    /// Whether the condition of an `$if`, in small letters, is true.
    fn holds(&self, condition: &[u8], editor: &dyn Configurable) -> bool {
        let is_operator = |byte: &u8| b"=!<>".contains(byte);
        let Some(start) = condition.iter().position(is_operator) else {
            return self.program_names.iter().any(|name| name == condition);
        };
        let end = start + condition[start..].iter().take_while(|byte| is_operator(byte)).count();
        let (name, operator) = (condition[..start].trim_ascii(), &condition[start..end]);
        let value = condition[end..].trim_ascii().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let is_equal = match name {
            b"version" => return compares(operator, version(value).map(|wanted| VERSION.cmp(&wanted))),
            b"mode" | b"editing-mode" => Mode::named(value) == Ok(editor.mode()),
            b"term" => {
                let family = self.terminal.split(|&byte| byte == b'-').next();
                self.terminal == value || family == Some(value)
            }
            _ => match self.variable_equals(name, value, editor) {
                Some(is_equal) => is_equal,
                // A name that is no variable makes any comparison false.
                None => return false,
            },
        };
        compares(operator, if is_equal { Some(Ordering::Equal) } else { None })
    }

    /// Whether a variable has `value`, even one that has no effect here. `None` if there is no such variable.
    fn variable_equals(&self, name: &[u8], value: &[u8], editor: &dyn Configurable) -> Option<bool> {
        if let Some(is_equal) = editor.settings().variable_equals(name, value) {
            return Some(is_equal);
        }
        Some(as_switch(self.inapplicable_value(name)?) == as_switch(value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editor::Editor;

    #[test]
    fn conditions_look_at_the_mode_terminal_program_version_and_variables() {
        let mut editor = Editor::new(10).unwrap();
        let mut inputrc = InputrcState::new(Mode::Emacs, b"xterm-256color", &["Maude".into()], false);
        inputrc.take(Line::Set { name: "bell-style".into(), value: "None".into() }, &mut editor).unwrap();
        for condition in [
            "mode=emacs",
            "term=xterm",
            "term = xterm-256color",
            "maude",
            "version >= 7",
            "bell-style == none",
            "mode != vi",
            "enable-meta-key == 1",
        ] {
            assert!(inputrc.holds(condition.as_bytes(), &editor), "{condition}");
        }
        for condition in ["mode=vi", "term=xt", "bash", "version < 8.2", "version > x", "enable-meta-key == off", "="] {
            assert!(!inputrc.holds(condition.as_bytes(), &editor), "{condition}");
        }
    }
}

//! Acting on the lines of an inputrc: conditions, variables, and bindings for each keymap.

use super::inputrc::Line;
use super::settings::Mode;
use crate::editor::Editor;

/// The readline whose keys we have.
const VERSION: (u32, u32) = (8, 2);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KeymapName {
    pub mode: Mode,
    /// What the keymap's keys come after.
    pub prefix: &'static [u8],
}

impl KeymapName {
    fn of(name: &[u8]) -> Option<Self> {
        let (mode, prefix): (Mode, &[u8]) = match name {
            b"emacs" | b"emacs-standard" => (Mode::Emacs, b""),
            b"emacs-meta" => (Mode::Emacs, b"\x1b"),
            b"emacs-ctlx" => (Mode::Emacs, b"\x18"),
            b"vi-insert" => (Mode::Vi, b""),
            b"vi" | b"vi-command" | b"vi-move" => (Mode::Vi, b"\x1b"),
            _ => return None,
        };
        Some(Self { mode, prefix })
    }

    fn typing_in(mode: Mode) -> Self {
        Self { mode: if mode == Mode::Vi { Mode::Vi } else { Mode::Emacs }, prefix: b"" }
    }
}

/// One reading of an inputrc, with the files that it includes.
pub struct Inputrc {
    keymap: KeymapName,
    /// Whether each open `$if` is in a branch that counts.
    branches: Vec<bool>,
    terminal: Vec<u8>,
    program_names: Vec<Vec<u8>>,
    /// The user's teclarc has chosen the mode.
    keeps_mode: bool,
    /// Every variable that has been set, for conditions.
    variables: Vec<(Vec<u8>, Vec<u8>)>,
}

fn version(text: &[u8]) -> Option<(u32, u32)> {
    let mut parts = str::from_utf8(text).ok()?.split('.');
    Some((parts.next()?.parse().ok()?, parts.next().map_or(Some(0), |minor| minor.parse().ok())?))
}

impl Inputrc {
    pub fn new(editor: &mut Editor, terminal: &[u8], program_names: &[Vec<u8>], keeps_mode: bool) -> Self {
        editor.bindings().forget_inputrc();
        Self {
            keymap: KeymapName::typing_in(editor.mode()),
            branches: Vec::new(),
            terminal: terminal.to_ascii_lowercase(),
            program_names: program_names.iter().map(|name| name.to_ascii_lowercase()).collect(),
            keeps_mode,
            variables: Vec::new(),
        }
    }

    /// Acts on a line. Gives the name of a file to read next, if it includes one.
    pub fn take(&mut self, line: Line, editor: &mut Editor) -> Option<Vec<u8>> {
        match line {
            Line::If(condition) => self.branches.push(self.holds(&condition.to_ascii_lowercase(), editor.mode())),
            Line::Else => drop(self.branches.last_mut().map(|counts| *counts = !*counts)),
            Line::EndIf => drop(self.branches.pop()),
            _ if self.branches.contains(&false) => {}
            Line::Include(name) => return Some(name),
            Line::Bind { keys, target } => editor.bind_from_inputrc(self.keymap, &keys, target),
            Line::Set { name, value } => self.set(name, value, editor),
        }
        None
    }

    fn set(&mut self, name: Vec<u8>, value: Vec<u8>, editor: &mut Editor) {
        let word = value.to_ascii_lowercase();
        match &name[..] {
            b"keymap" => self.keymap = KeymapName::of(&word).unwrap_or(self.keymap),
            b"editing-mode" => {
                let Ok(mode @ (Mode::Emacs | Mode::Vi)) = Mode::named(&word) else { return };
                self.keymap = KeymapName::typing_in(mode);
                if !self.keeps_mode && editor.mode() != Mode::None {
                    editor.set_mode(mode);
                }
            }
            _ => editor.settings_mut().set_variable(&name, value),
        }
        self.variables.retain(|(known, _)| *known != name);
        self.variables.push((name, word));
    }

    fn holds(&self, condition: &[u8], mode: Mode) -> bool {
        let is_operator = |byte: &u8| b"=!<>".contains(byte);
        let Some(start) = condition.iter().position(is_operator) else {
            return self.program_names.iter().any(|name| name == condition);
        };
        let end = start + condition[start..].iter().take_while(|byte| is_operator(byte)).count();
        let (name, operator) = (condition[..start].trim_ascii(), &condition[start..end]);
        let value = condition[end..].trim_ascii().split(u8::is_ascii_whitespace).next().unwrap_or_default();
        let ordering = match name {
            b"version" => version(value).map(|wanted| VERSION.cmp(&wanted)),
            b"mode" | b"editing-mode" => (Mode::named(value) == Ok(mode)).then_some(std::cmp::Ordering::Equal),
            b"term" => {
                let family = self.terminal.split(|&byte| byte == b'-').next();
                (self.terminal == value || family == Some(value)).then_some(std::cmp::Ordering::Equal)
            }
            _ => {
                let set = self.variables.iter().find(|(known, _)| known == name);
                (set.map_or(&b"off"[..], |(_, set)| set) == value).then_some(std::cmp::Ordering::Equal)
            }
        };
        match (operator, ordering) {
            (b"!=", _) => ordering.is_none_or(|ordering| ordering.is_ne()),
            (b"=" | b"==", Some(ordering)) => ordering.is_eq(),
            (b"<", Some(ordering)) => ordering.is_lt(),
            (b"<=", Some(ordering)) => ordering.is_le(),
            (b">", Some(ordering)) => ordering.is_gt(),
            (b">=", Some(ordering)) => ordering.is_ge(),
            _ => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn conditions_look_at_the_mode_terminal_program_version_and_variables() {
        let mut editor = Editor::new(10).unwrap();
        let mut inputrc = Inputrc::new(&mut editor, b"xterm-256color", &["Maude".into()], false);
        inputrc.take(Line::Set { name: "bell-style".into(), value: "None".into() }, &mut editor);
        for condition in [
            "mode=emacs",
            "term=xterm",
            "term = xterm-256color",
            "maude",
            "version >= 7",
            "bell-style == none",
            "mode != vi",
        ] {
            assert!(inputrc.holds(condition.as_bytes(), Mode::Emacs), "{condition}");
        }
        for condition in ["mode=vi", "term=xt", "bash", "version < 8.2", "version > x", "mark-directories == on", "="] {
            assert!(!inputrc.holds(condition.as_bytes(), Mode::Emacs), "{condition}");
        }
    }
}

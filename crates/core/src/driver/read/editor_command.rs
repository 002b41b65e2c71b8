//! The shell command that opens a file in the user's editor, at the cursor's row if we know how to ask for that.
//!
//! The file is the shell's `$1`. Any other command gets only the file, as it might take a row for a second one.

use crate::editor::Buffer;

const FILE: &str = "\"$1\"";

/// The names of editors, and the arguments that open `%F` at row `%L` in them.
const EDITORS: [(&str, &str); 5] = [
    // This is the form in POSIX, and the only one that BusyBox has.
    ("vi", "-c %L %F"),
    (
        "vim vim.basic vim.tiny vim.nox vim.gtk vimx gvim mvim nvim nvi vis nano nano-tiny pico emacs emacs-nox \
         emacs-gtk emacsclient xemacs mg zile jed joe jmacs jpico jstar mcedit micro ne kak gedit",
        "+%L %F",
    ),
    ("hx helix subl zed", "%F:%L"),
    ("code codium", "--goto %F:%L"),
    ("kate kwrite", "--line %L %F"),
];

/// Where the cursor is. Both count from 1, and the column is in characters.
#[derive(Clone, Copy)]
pub struct Position {
    row: usize,
    column: usize,
}

impl Position {
    pub fn of_cursor(buffer: &Buffer) -> Self {
        let before = &buffer.text()[..buffer.cursor()];
        let row_start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        Self {
            row: 1 + before.iter().filter(|&&byte| byte == b'\n').count(),
            column: 1 + buffer.encoding().characters(&before[row_start..]).count(),
        }
    }
}

/// The name of the program that `command` runs, without its directory or version. There is none unless an argument
/// that is added to the command is sure to reach that program as an option.
fn program_name(command: &[u8]) -> Option<&[u8]> {
    let command = command.trim_ascii();
    if command.iter().any(|byte| b";&|<>`\n".contains(byte)) || command.ends_with(b" --") {
        return None;
    }
    let path = match command {
        [quote @ (b'"' | b'\''), rest @ ..] => rest.split(|byte| byte == quote).next()?,
        _ => command.split(u8::is_ascii_whitespace).find(|word| !word.contains(&b'=') && *word != b"env")?,
    };
    let name = path.rsplit(|&byte| byte == b'/').next()?;
    Some(&name[..=name.iter().rposition(|byte| !b"0123456789.-".contains(byte))?])
}

/// Adds `template` to `script`, with the file for `%F`, the row for `%L` and the column for `%C`.
fn fill_in(mut template: &[u8], position: Position, script: &mut Vec<u8>) {
    while let Some(&byte) = template.first() {
        let value = match template {
            [b'%', b'F', ..] => FILE.to_owned(),
            [b'%', b'L', ..] => position.row.to_string(),
            [b'%', b'C', ..] => position.column.to_string(),
            _ => {
                script.push(byte);
                template = &template[1..];
                continue;
            }
        };
        script.extend_from_slice(value.as_bytes());
        template = &template[2..];
    }
}

/// The script for a command such as `$EDITOR`, in which a percent sign means nothing.
pub fn for_command(command: &[u8], position: Position) -> Vec<u8> {
    let mut arguments = "%F";
    // Every editor starts at the first row unasked.
    if position.row > 1
        && let Some(program) = program_name(command)
    {
        for (names, with_row) in EDITORS {
            if names.as_bytes().split(|&byte| byte == b' ').any(|name| name == program) {
                arguments = with_row;
            }
        }
    }
    let mut script = [command, b" "].concat();
    fill_in(arguments.as_bytes(), position, &mut script);
    script
}

/// The script for a command that may place the file, the row and the column itself.
pub fn for_template(template: &[u8], position: Position) -> Vec<u8> {
    let mut script = Vec::new();
    fill_in(template, position, &mut script);
    if script == template {
        return for_command(template, position);
    }
    if memchr::memmem::find(template, b"%F").is_none() {
        fill_in(b" %F", position, &mut script);
    }
    script
}

#[cfg(test)]
mod tests {
    use super::*;

    const POSITION: Position = Position { row: 3, column: 7 };

    #[test]
    fn only_an_editor_that_is_known_is_told_the_row() {
        let cases = [
            ("/usr/bin/emacs-29.1 -nw", r#"+3 "$1""#),
            ("env TERM=xterm vim.gtk3", r#"+3 "$1""#),
            ("'/my tools/nano' -w", r#"+3 "$1""#),
            ("vi", r#"-c 3 "$1""#),
            ("code --wait", r#"--goto "$1":3"#),
            ("hx", r#""$1":3"#),
            ("ed", r#""$1""#),
            ("vim.sh %L", r#""$1""#),
            ("sh vim", r#""$1""#),
            ("vim --", r#""$1""#),
            ("vim notes; cat", r#""$1""#),
        ];
        for (command, arguments) in cases {
            assert_eq!(for_command(command.as_bytes(), POSITION), format!("{command} {arguments}").as_bytes());
        }
    }

    #[test]
    fn a_template_has_the_last_word() {
        let cases = [("vim %F %", r#"vim "$1" %"#), ("nano +%L,%C", r#"nano +3,7 "$1""#), ("vim", r#"vim +3 "$1""#)];
        for (template, script) in cases {
            assert_eq!(for_template(template.as_bytes(), POSITION), script.as_bytes());
        }
    }
}

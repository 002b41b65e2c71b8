//! The command line, which is rlwrap's.
//!
//! `OPTIONS` gives the help and maps long names to letters, and `Options::take` gives each letter its meaning. Options
//! end at the command's name; all after that is the command's.

use crate::cooking::{Cooking, colour_named};
use crate::sys::Regex;
use lexopt::Arg::{Long, Short, Value};
use lexopt::{Error, Parser, ValueExt};
use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Stands for an option that has no letter.
const PRESET: char = '\0';
const PRESETS: [&str; 3] = ["libtecla", "readline", "modern"];

/// Each option's letter, its name with any argument, and what it does.
#[rustfmt::skip]
const OPTIONS: [(char, &str, &str); 36] = [
    ('a', "always-readline[=PROMPT]", "edit even if the command reads keys"),
    ('A', "ansi-colour-aware[=!]", "with !, take the colours out of prompts"),
    ('b', "break-chars CHARS", "what separates words"),
    ('c', "complete-filenames", "complete file names"),
    ('C', "command-name NAME|N", "use the history and settings of NAME"),
    ('D', "history-no-dupes 0|1|2", "keep all repeats, none in a row, or none"),
    ('e', "extra-char-after-completion C", "what follows a completed word"),
    ('E', "always-echo", "show the line even with echo off"),
    ('f', "file FILE", "complete the words in FILE"),
    ('g', "forget-matching REGEX", "keep these lines out of the history"),
    ('h', "help", "show this"),
    ('H', "history-filename FILE", "keep the history in FILE"),
    ('i', "case-insensitive", "complete words in any case"),
    ('I', "pass-sigint-as-sigterm", "send the command SIGTERM for SIGINT"),
    ('l', "logfile FILE", "add the output and the lines to FILE"),
    ('m', "multi-line[=TEXT]", "send a newline for TEXT; ^^ runs an editor"),
    ('M', "multi-line-ext .EXT", "the ending of that editor's file"),
    ('n', "no-warnings", "give no warnings and no advice"),
    ('N', "no-children", "with -a, leave the command's children alone"),
    ('o', "one-shot", "end the input after one line"),
    ('O', "only-cook REGEX", "change only the prompts that match"),
    ('p', "prompt-colour[=COLOUR]", "colour the prompt"),
    ('P', "pre-given TEXT", "start the first line with TEXT"),
    ('q', "quote-characters CHARS", "the quotes, which also separate words"),
    ('r', "remember", "complete words that have been seen"),
    ('R', "renice", "run at a lower priority than the command"),
    ('s', "histsize N", "keep N entries; if negative, do not write"),
    ('S', "substitute-prompt PROMPT", "show PROMPT in place of the command's"),
    ('t', "set-term-name NAME", "the command's TERM"),
    ('U', "mirror-arguments", "keep the command's arguments out of our own"),
    ('v', "version", "show the version"),
    ('w', "wait-before-prompt MS", "the pause that marks a prompt"),
    ('W', "polling", "(accepted)"),
    ('X', "skip-setctty", "let the command's children outlive it"),
    ('z', "filter FILTER", "(not supported)"),
    (PRESET, "preset NAME", "libtecla, readline or modern"),
];

#[derive(Debug, Default)]
pub struct Options {
    /// We were started under the name rlwrap, and have its defaults.
    pub is_rlwrap: bool,
    /// The command's name and its arguments. It is never empty.
    pub command: Vec<OsString>,
    pub name: OsString,
    pub preset: Option<&'static str>,
    /// Lines are edited in any mode. It holds the prompt for a password, or nothing.
    pub always: Option<String>,
    pub leaves_children: bool,
    pub always_echoes: bool,
    pub first_line: Vec<u8>,
    pub is_one_shot: bool,
    pub newline_substitute: Option<Vec<u8>>,
    pub editor_extension: Option<OsString>,
    pub cooking: Cooking,
    /// The files of words to complete, each with the separators that had been given before it.
    pub word_files: Vec<(PathBuf, Option<Vec<u8>>)>,
    pub separators: Option<Vec<u8>>,
    pub quotes: Option<Vec<u8>>,
    pub after_word: Option<Vec<u8>>,
    pub ignores_case: bool,
    pub completes_files: bool,
    pub remembers: bool,
    pub history_file: Option<PathBuf>,
    pub history_size: Option<u32>,
    pub is_history_read_only: bool,
    /// Which repeats the history keeps: 0 for all, 1 for none in a row, and 2 for none.
    pub repeats: Option<u8>,
    pub forgets: Option<Regex>,
    pub log_file: Option<PathBuf>,
    pub terminal_name: Option<OsString>,
    pub terminates_on_interrupt: bool,
    pub is_nice: bool,
    pub is_quiet: bool,
    /// The processes that the command leaves behind get no SIGHUP.
    pub spares_children: bool,
    pub hides_arguments: bool,
}

#[derive(Debug)]
pub enum Request {
    Run(Box<Options>),
    Print(String),
}

fn help(program: &str) -> String {
    let row = |&(letter, name, help): &(char, &str, &str)| {
        let short = if letter == PRESET { "   ".into() } else { format!("-{letter},") };
        format!("  {short} --{name:30}{help}\n")
    };
    format!(
        "usage: {program} [option...] [--] command [argument...]\n\nAdds line editing, history and completion to a command.\n\n"
    ) + &OPTIONS.iter().map(row).collect::<String>()
}

/// The letter of a long option. Its name may be cut short, as long as no other starts the same way.
fn letter_of(name: &str) -> Option<char> {
    let mut letters = Vec::new();
    for (letter, known, _) in OPTIONS {
        if known.split([' ', '[']).next() == Some(name) {
            return Some(letter);
        }
        if known.starts_with(name) {
            letters.push(letter);
        }
    }
    if let [only] = letters[..] { Some(only) } else { None }
}

fn bytes(parser: &mut Parser) -> Result<Vec<u8>, Error> {
    // An equals sign after the letter is one of the characters.
    parser.set_short_equals(false);
    let value = parser.value();
    parser.set_short_equals(true);
    Ok(value?.into_vec())
}

/// Takes a file's name and makes it absolute, as we follow the command from directory to directory.
fn path(parser: &mut Parser) -> Result<PathBuf, Error> {
    Ok(std::path::absolute(parser.value()?).map_err(|cause| format!("bad file name: {cause}"))?)
}

/// A number, and whether it had a minus.
fn signed(parser: &mut Parser) -> Result<(u32, bool), Error> {
    parser
        .value()?
        .parse_with(|text| text.strip_prefix('-').unwrap_or(text).parse().map(|size| (size, text.starts_with('-'))))
}

impl Options {
    /// Acts on an option, and takes its argument if it has one. False for a letter that is no option.
    fn take(&mut self, letter: char, parser: &mut Parser) -> Result<bool, Error> {
        let text = |value: Option<OsString>| value.map(|value| value.to_string_lossy().into_owned());
        match letter {
            'a' => self.always = Some(text(parser.optional_value()).unwrap_or_default()),
            'A' => match parser.optional_value() {
                Some(mark) if mark == "!" => self.cooking.strips_colours = true,
                // The letters after the A were more options, as in -cAr.
                Some(letters) => {
                    let letters = OsString::from_vec([b"-", letters.as_bytes()].concat());
                    *parser = Parser::from_args([letters].into_iter().chain(parser.raw_args()?));
                }
                None => {}
            },
            'b' => self.separators = Some(bytes(parser)?),
            'c' => self.completes_files = true,
            'C' => {
                let name = parser.value()?;
                if name.is_empty() || name.as_bytes().contains(&b'/') {
                    return Err("a command's name must not be empty, or have a slash".into());
                }
                self.name = name;
            }
            'D' => {
                let level = parser.value()?.parse()?;
                if level > 2 {
                    return Err("-D takes 0, 1 or 2".into());
                }
                self.repeats = Some(level);
            }
            'e' => self.after_word = Some(bytes(parser)?),
            'E' => self.always_echoes = true,
            'f' => self.word_files.push((parser.value()?.into(), self.separators.clone())),
            'g' => self.forgets = Some(Regex::new(&bytes(parser)?, true)?),
            'H' => self.history_file = Some(path(parser)?),
            'i' => self.ignores_case = true,
            'I' => self.terminates_on_interrupt = true,
            'l' => self.log_file = Some(path(parser)?),
            'm' => {
                let substitute = parser.optional_value().map(OsString::into_vec).filter(|text| !text.is_empty());
                self.newline_substitute = Some(substitute.unwrap_or(b" \\ ".into()));
            }
            'M' => self.editor_extension = Some(parser.value()?),
            'n' => self.is_quiet = true,
            'N' => self.leaves_children = true,
            'o' => self.is_one_shot = true,
            'O' => {
                let pattern = bytes(parser)?;
                self.cooking.is_confident = pattern.starts_with(b"!");
                let pattern = pattern.strip_prefix(b"!").unwrap_or(&pattern);
                self.cooking.only = Some(Regex::new(pattern, false)?);
            }
            'p' => {
                let name = text(parser.optional_value()).unwrap_or("Red".into());
                self.cooking.colour = Some(colour_named(&name).ok_or(format!("{name:?} is no colour's name or code"))?);
            }
            'P' => {
                self.first_line = bytes(parser)?;
                self.always.get_or_insert_default();
            }
            'q' => self.quotes = Some(bytes(parser)?),
            'r' => self.remembers = true,
            'R' => self.is_nice = true,
            's' => {
                let (size, is_negative) = signed(parser)?;
                self.history_size = Some(size);
                self.is_history_read_only |= is_negative;
            }
            'S' => self.cooking.substitute = Some(bytes(parser)?),
            't' => self.terminal_name = Some(parser.value()?),
            'U' => self.hides_arguments = true,
            'w' => self.cooking.wait = Some(Duration::from_millis(signed(parser)?.0.into())),
            'W' => {}
            'X' => self.spares_children = true,
            'z' => return Err("filters (-z) are not supported".into()),
            PRESET => {
                let name = parser.value()?;
                let preset = PRESETS.into_iter().find(|preset| name == *preset);
                self.preset = Some(preset.ok_or(format!("the preset is libtecla, readline or modern, not {name:?}"))?);
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Fills in `name` from the command, unless -C gave one. A number there counts back from the last argument.
    fn settle_name(&mut self) -> Result<(), Error> {
        let word = match self.name.to_str().and_then(|name| name.parse::<usize>().ok()) {
            Some(back @ 1..) => self.command.iter().rev().nth(back - 1).ok_or("-C counts back past the command")?,
            _ if self.name.is_empty() => &self.command[0],
            _ => return Ok(()),
        };
        self.name = Path::new(word).file_name().unwrap_or(OsStr::new("enhance")).into();
        Ok(())
    }
}

/// `program` is the name that we were started under.
pub fn parse(program: &str, mut parser: Parser) -> Result<Request, Error> {
    let is_rlwrap = program == "rlwrap";
    let mut options = Options { is_rlwrap, completes_files: !is_rlwrap, ..Options::default() };
    loop {
        let letter = match parser.next()?.ok_or("no command was given")? {
            Short(letter) => letter,
            // rlwrap's manual spells one name with an underscore.
            Long(name) => letter_of(&name.replace('_', "-")).ok_or_else(|| Long(name).unexpected())?,
            Value(program) => {
                options.command = [program].into_iter().chain(parser.raw_args()?).collect();
                options.settle_name()?;
                return Ok(Request::Run(options.into()));
            }
        };
        match letter {
            'h' => return Ok(Request::Print(help(program))),
            'v' => return Ok(Request::Print(concat!("enhance ", env!("CARGO_PKG_VERSION"), "\n").into())),
            _ => {
                let is_option = options.take(letter, &mut parser)?;
                if !is_option {
                    return Err(Short(letter).unexpected());
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parsed(line: &str) -> Result<Request, Error> {
        parse("enhance", Parser::from_args(line.split(' ')))
    }

    #[test]
    fn options_end_at_the_commands_name() {
        let cases = [
            ("-rf words cat -r --help", "cat -r --help", true, "cat"),
            ("-- -r x", "-r x", false, "-r"),
            ("-cArs -5 -C 1 /bin/nc a/host", "/bin/nc a/host", true, "host"),
            ("-aPassword: --rem -m ed", "ed", true, "ed"),
        ];
        for (line, command, remembers, name) in cases {
            let Ok(Request::Run(options)) = parsed(line) else { panic!("{line}") };
            assert_eq!(
                (options.command.join(" ".as_ref()), options.remembers, options.name),
                (command.into(), remembers, name.into())
            );
        }
        for line in [
            "-r",
            "-z x cat",
            "--preset bash cat",
            "-C a/b cat",
            "-C 2 cat",
            "-H",
            "--re cat",
            "-g ( cat",
            "-pbeige cat",
            "-D3 cat",
        ] {
            assert!(parsed(line).is_err(), "{line}");
        }
    }
}

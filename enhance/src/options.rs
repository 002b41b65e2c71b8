//! The command line.

use lexopt::Arg::{Long, Short, Value};
use std::ffi::OsString;
use std::path::PathBuf;

const HELP: &str = "\
usage: enhance [option...] [--] command [argument...]

Adds line editing, history and completion to a command.

  -f, --file FILE               complete the words in FILE; may be repeated
  -r, --remember                complete words seen in the command's output
  -H, --history-filename FILE   keep the history in FILE
  -C, --command-name NAME       use the history and settings of NAME
      --preset NAME             libtecla, readline or modern
  -h, --help                    show this
  -v, --version                 show the version
";
const PRESETS: [&str; 3] = ["libtecla", "readline", "modern"];

#[derive(Debug, Default)]
pub struct Options {
    /// Never empty.
    pub command: Vec<OsString>,
    pub word_files: Vec<PathBuf>,
    pub remembers: bool,
    pub history_file: Option<PathBuf>,
    pub name: Option<OsString>,
    pub preset: Option<&'static str>,
}

#[derive(Debug)]
pub enum Request {
    Run(Options),
    Print(&'static str),
}

pub fn parse(mut parser: lexopt::Parser) -> Result<Request, lexopt::Error> {
    let mut options = Options::default();
    loop {
        match parser.next()?.ok_or("no command was given")? {
            Short('h') | Long("help") => return Ok(Request::Print(HELP)),
            Short('v') | Long("version") => {
                return Ok(Request::Print(concat!("enhance ", env!("CARGO_PKG_VERSION"), "\n")));
            }
            Short('f') | Long("file") => options.word_files.push(parser.value()?.into()),
            Short('r') | Long("remember") => options.remembers = true,
            // rlwrap needs this; we always do.
            Short('c') | Long("complete-filenames") => {}
            Short('C') | Long("command-name") => {
                let name =
                    Some(parser.value()?).filter(|name| !name.is_empty() && !name.as_encoded_bytes().contains(&b'/'));
                options.name = Some(name.ok_or("a command's name must not be empty, or have a slash")?);
            }
            // We follow the command from directory to directory.
            Short('H') | Long("history-filename") => {
                options.history_file =
                    Some(std::path::absolute(parser.value()?).map_err(|cause| format!("bad history file: {cause}"))?);
            }
            Long("preset") => {
                let name = parser.value()?;
                let preset = PRESETS.into_iter().find(|preset| name == *preset);
                options.preset =
                    Some(preset.ok_or(format!("the preset is libtecla, readline or modern, not {name:?}"))?);
            }
            Value(program) => {
                options.command = [program].into_iter().chain(parser.raw_args()?).collect();
                return Ok(Request::Run(options));
            }
            other => return Err(other.unexpected()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn options_end_at_the_commands_name() {
        for (line, command, remembers) in
            [("-rf words cat -r --help", "cat -r --help", true), ("-- -r x", "-r x", false)]
        {
            let Ok(Request::Run(options)) = parse(lexopt::Parser::from_args(line.split(' '))) else { panic!("{line}") };
            assert_eq!((options.command.join(" ".as_ref()), options.remembers), (command.into(), remembers));
        }
        for line in ["-r", "-z cat", "--preset bash cat", "-C a/b cat", "-H"] {
            assert!(parse(lexopt::Parser::from_args(line.split(' '))).is_err(), "{line}");
        }
    }
}

//! The functions and types of the header, with their comments.

use crate::roff;

/// The columns that code may take on a page.
const WIDTH: usize = 68;

/// A block of the header.
pub struct Declaration<'a> {
    comment: String,
    code: &'a str,
}

impl Declaration<'_> {
    pub fn function_name(&self) -> Option<&str> {
        let is_function = !self.code.starts_with('#') && !self.code.starts_with("typedef") && self.code.ends_with(");");
        if !is_function {
            return None;
        }
        let before_parameters = self.code.split('(').next()?;
        before_parameters.rsplit([' ', '*']).next()
    }

    pub fn type_name(&self) -> Option<&str> {
        self.code.contains("typedef").then(|| self.code.trim_end_matches([')', ';']).rsplit([' ', '(']).next())?
    }

    pub fn comment(&self) -> &str {
        &self.comment
    }

    /// The code without its comments, in lines that fit a terminal.
    pub fn code(&self) -> String {
        let joined = self
            .code
            .replace(" \\\n", "")
            .split("/*")
            .map(|part| part.split_once("*/").map_or(part, |(_, code)| code))
            .collect::<String>();
        if self.code.contains('{') {
            return joined.lines().filter(|line| !line.trim().is_empty()).map(|line| format!("{line}\n")).collect();
        }
        let (definition, rest) = joined
            .split_once("\ntypedef")
            .map_or((&joined[..], String::new()), |(definition, rest)| (definition, format!("typedef{rest}\n")));
        let line_end = if definition.starts_with('#') { " \\\n" } else { "\n" };
        let mut lines: Vec<String> = Vec::new();
        for piece in definition.split_whitespace().collect::<Vec<_>>().join(" ").split_inclusive(", ") {
            match lines.last_mut().filter(|last| last.len() + piece.len() <= WIDTH) {
                Some(last) => *last += piece,
                None => lines.push(format!("{}{piece}", if lines.is_empty() { "" } else { "        " })),
            }
        }
        lines.iter().map(|line| line.trim_end()).collect::<Vec<_>>().join(line_end) + "\n" + &rest
    }

    pub fn is_used_in(&self, text: &str) -> bool {
        let mut words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        self.type_name().is_some_and(|name| words.any(|word| word == name))
    }

    /// A type's entry: what it is for, its code, and each member that has a comment.
    pub fn type_entry(&self) -> String {
        let mut entry = format!(".SS {}\n{}", self.type_name().unwrap_or_default(), roff::prose(&self.comment));
        if self.code.contains('{') || self.code.starts_with('#') {
            entry += &format!(".PP\n{}", roff::verbatim(&self.code()));
        }
        for (comment, code) in self.code.split("/**").skip(1).filter_map(|member| member.split_once("*/")) {
            let declarator = code.split([',', ';', '=', '}']).next().unwrap_or_default().trim();
            entry += &roff::term_of(declarator.rsplit([' ', '*']).next().unwrap_or_default());
            entry += &roff::prose(&comment.replace(" * ", " "));
        }
        entry
    }
}

pub fn declarations(header: &str) -> Vec<Declaration<'_>> {
    let blocks = header.split("\n\n").filter_map(|block| block.trim().strip_prefix("/*")?.split_once("*/\n"));
    let text =
        |comment: &str| comment.lines().map(|line| line.trim_start_matches([' ', '*'])).collect::<Vec<_>>().join("\n");
    blocks.map(|(comment, code)| Declaration { comment: text(comment), code }).collect()
}

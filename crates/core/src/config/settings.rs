//! The value of each setting.

use super::modes::one_of;
use super::{Definition, INAPPLICABLE, Kind, Preset, SETTINGS, Setting};
use crate::error::{Error, Result};
use crate::keys::{KeymapName, Origin, unescaped};
use crate::text::quoted;
use std::time::Duration;

const PROGRAMS_LIMIT: i64 = -1;
/// On a slow line these are off, unless the user has named them.
const DECORATIONS: [Setting; 6] = [
    Setting::KeepOutput,
    Setting::Suggestions,
    Setting::MatchBrackets,
    Setting::CursorShape,
    Setting::SearchList,
    Setting::ColouredStats,
];

#[derive(Clone, Default)]
struct Value {
    /// A switch is 0 or 1, and a word from a list is its index.
    number: i64,
    /// `None` for the default.
    text: Option<Vec<u8>>,
    patterns: Vec<Vec<u8>>,
    /// A teclarc has set it, which outranks the preset and inputrc.
    is_chosen: bool,
    /// The terminal cannot show it.
    is_impossible: bool,
}

pub struct Settings {
    preset: Preset,
    values: Vec<Value>,
    is_line_slow: bool,
}

fn integer(word: &[u8]) -> Option<i64> {
    str::from_utf8(word).ok()?.parse().ok()
}

/// Reads a value as a teclarc spells it.
fn number_for(definition: &Definition, word: &[u8]) -> Result<i64> {
    match definition.kind {
        Kind::Switch => one_of(&["on", "off"], "", word)
            .map(|index| 1 - index as i64)
            .map_err(|_| Error::invalid(format!("A setting is \"on\" or \"off\", not \"{}\"", quoted(word)))),
        Kind::Number => integer(word)
            .ok_or_else(|| Error::invalid(format!("{} is a number, not \"{}\"", definition.name, quoted(word)))),
        Kind::Limit if word.eq_ignore_ascii_case(b"program") => Ok(PROGRAMS_LIMIT),
        Kind::Limit => integer(word).map(|count| if count < 0 { i64::MAX } else { count }).ok_or_else(|| {
            Error::invalid(format!("{} is a number or program, not \"{}\"", definition.name, quoted(word)))
        }),
        Kind::Pattern => Ok(0),
        Kind::Word([]) if word.contains(&0) => Err(Error::invalid(format!("{} cannot hold a NUL", definition.name))),
        Kind::Word([]) => Ok(0),
        Kind::Word(choices) => one_of(choices, definition.name, word).map(|index| index as i64),
    }
}

/// The same for an inputrc, where a switch or a number is never wrong.
fn number_in_inputrc(definition: &Definition, word: &[u8]) -> Result<i64> {
    let lower = word.to_ascii_lowercase();
    let is_on = matches!(&lower[..], b"" | b"on" | b"1");
    match definition.kind {
        Kind::Switch => Ok(is_on.into()),
        Kind::Number => Ok(integer(word).unwrap_or(0)),
        Kind::Word([_, _, ..]) if is_on || lower == b"off" => Ok((!is_on).into()),
        // readline's manual gives this for a value that is no number.
        Kind::Limit => Ok(number_for(definition, word).unwrap_or(500)),
        Kind::Word(_) | Kind::Pattern => number_for(definition, word),
    }
}

fn find(name: &[u8], name_of: fn(&Definition) -> &'static str, kind: &str) -> Result<usize> {
    let found = SETTINGS.iter().position(|setting| name.eq_ignore_ascii_case(name_of(setting).as_bytes()));
    found.filter(|_| !name.is_empty()).ok_or_else(|| Error::unknown(kind, name, &mut SETTINGS.iter().map(name_of)))
}

fn inapplicable(name: &[u8]) -> Option<Error> {
    let (name, _, reason) = INAPPLICABLE.iter().find(|(known, ..)| name.eq_ignore_ascii_case(known.as_bytes()))?;
    Some(Error::invalid(format!("{name} cannot apply. {reason}")))
}

/// What a teclarc has in place of a variable of readline's.
fn equivalent(name: &[u8]) -> Option<Error> {
    let ours = match &name.to_ascii_lowercase()[..] {
        b"editing-mode" => "edit-mode emacs|vi".into(),
        b"keymap" => "bind M-KEY ACTION for a vi command".into(),
        _ => match find(name, |setting| setting.inputrc_name, "") {
            Ok(index) => format!("set {}", SETTINGS[index].name),
            Err(_) => return inapplicable(name),
        },
    };
    Some(Error::invalid(format!("{} is inputrc's; a teclarc has {ours}", quoted(name))))
}

impl Default for Settings {
    fn default() -> Self {
        let mut settings =
            Self { preset: Preset::default(), values: vec![Value::default(); SETTINGS.len()], is_line_slow: false };
        settings.start_from(Preset::default());
        settings
    }
}

impl Settings {
    pub fn preset(&self) -> Preset {
        self.preset
    }

    /// Also forgets what an inputrc had set.
    pub fn start_from(&mut self, preset: Preset) {
        self.preset = preset;
        for (value, definition) in self.values.iter_mut().zip(&SETTINGS).filter(|(value, _)| !value.is_chosen) {
            value.number = number_for(definition, definition.defaults[preset as usize].as_bytes()).unwrap_or(0);
            value.text = None;
        }
    }

    /// Acts on a `set` line.
    pub fn set(&mut self, name: &[u8], word: Vec<u8>, origin: Origin) -> Result<()> {
        let is_teclarc = origin != Origin::Inputrc;
        let index = match is_teclarc {
            true => find(name, |setting| setting.name, "setting").map_err(|error| equivalent(name).unwrap_or(error))?,
            false => find(name, |setting| setting.inputrc_name, "variable")
                .map_err(|error| inapplicable(name).unwrap_or(error))?,
        };
        let (definition, value) = (&SETTINGS[index], &mut self.values[index]);
        let word = if is_teclarc && definition.kind == Kind::Word(&[]) { unescaped(&word) } else { word };
        let number = if is_teclarc { number_for(definition, &word) } else { number_in_inputrc(definition, &word) }?;
        if definition.kind == Kind::Pattern {
            value.patterns.extend((!value.patterns.contains(&word)).then_some(word));
        } else if is_teclarc || !value.is_chosen {
            (value.number, value.text, value.is_chosen) = (number, Some(word), is_teclarc);
        } else if value.number != number {
            return Err(Error::invalid(format!("A teclarc has set {}", definition.name)));
        }
        Ok(())
    }

    /// Whether an inputrc's variable has this value. `None` if there is no such variable.
    pub fn variable_equals(&self, name: &[u8], word: &[u8]) -> Option<bool> {
        let index = find(name, |setting| setting.inputrc_name, "variable").ok()?;
        Some(match SETTINGS[index].kind {
            Kind::Word([]) => self.text_at(index).eq_ignore_ascii_case(word),
            _ => number_in_inputrc(&SETTINGS[index], word) == Ok(self.values[index].number),
        })
    }

    /// The value of the setting at `index` of the table, as a teclarc would spell it. Patterns may be any number.
    pub fn spelt(&self, index: usize) -> Vec<Vec<u8>> {
        let value = &self.values[index];
        match SETTINGS[index].kind {
            Kind::Pattern => value.patterns.clone(),
            Kind::Switch => vec![if value.number == 0 { "off" } else { "on" }.into()],
            Kind::Word(choices @ [_, ..]) => vec![choices[value.number as usize].into()],
            _ => vec![self.text_at(index).into()],
        }
    }

    pub fn set_possible(&mut self, setting: Setting, is_possible: bool) {
        self.values[setting as usize].is_impossible = !is_possible;
    }

    #[inline(never)]
    pub fn is_on(&self, setting: Setting) -> bool {
        let value = &self.values[setting as usize];
        value.number != 0
            && !value.is_impossible
            && !(self.is_line_slow && value.text.is_none() && DECORATIONS.contains(&setting))
    }

    pub fn set_line_slow(&mut self, is_slow: bool) {
        self.is_line_slow = is_slow;
    }

    pub fn number(&self, setting: Setting) -> i64 {
        self.values[setting as usize].number
    }

    /// `None` where the program's limit holds.
    pub fn limit(&self, setting: Setting) -> Option<usize> {
        Some(self.number(setting))
            .filter(|&count| count != PROGRAMS_LIMIT)
            .map(|count| count.try_into().unwrap_or(usize::MAX))
    }

    pub fn patterns(&self, setting: Setting) -> &[Vec<u8>] {
        &self.values[setting as usize].patterns
    }

    fn text_at(&self, index: usize) -> &[u8] {
        self.values[index].text.as_deref().unwrap_or(SETTINGS[index].defaults[self.preset as usize].as_bytes())
    }

    pub fn text(&self, setting: Setting) -> &[u8] {
        self.text_at(setting as usize)
    }

    pub fn rings_bell(&self) -> bool {
        self.number(Setting::BellStyle) == 0
    }

    /// What goes before the last row of the prompt.
    pub fn mode_string(&self, keymap: KeymapName) -> &[u8] {
        let strings = [Setting::EmacsModeString, Setting::ViInsertString, Setting::ViCommandString];
        if self.is_on(Setting::ShowMode) { self.text(strings[keymap as usize]) } else { b"" }
    }

    /// After this long, a key that could have begun a longer binding stands by itself.
    pub fn key_timeout(&self) -> Option<Duration> {
        u64::try_from(self.number(Setting::KeyseqTimeout)).ok().filter(|&time| time > 0).map(Duration::from_millis)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_is_a_value_of_its_kind() {
        for definition in &SETTINGS {
            for default in definition.defaults {
                assert!(number_for(definition, default.as_bytes()).is_ok(), "{}", definition.name);
            }
        }
    }

    #[test]
    fn a_teclarc_outranks_an_inputrc_which_outranks_the_preset() {
        let mut settings = Settings::default();
        settings.set(b"match-brackets", "off".into(), Origin::User).unwrap();
        settings.start_from(Preset::Modern);
        settings.set(b"blink-matching-paren", "1".into(), Origin::Inputrc).unwrap_err();
        settings.set(b"enable-bracketed-paste", "no".into(), Origin::Inputrc).unwrap();
        let switches = [Setting::MatchBrackets, Setting::BracketedPaste, Setting::Suggestions];
        assert_eq!(switches.map(|switch| settings.is_on(switch)), [false, false, true]);
    }
}

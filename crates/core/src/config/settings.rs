//! The value of each setting, and who chose it.
//!
//! A teclarc outranks an inputrc, which outranks the preset. A switch that was chosen to be on may still be out of
//! effect, because the terminal cannot show it or is too slow: `is_on` allows for that, and `get` does not.

use super::table::Values;
use super::value::{Bell, Limit, Patterns, Text};
use super::{Definition, INAPPLICABLE, Kind, Preset, SETTINGS, Setting};
use crate::error::{Error, Result};
use crate::keys::{KeymapName, Origin, unescaped};
use crate::text::quoted;
use std::time::Duration;

/// On a slow connection these switches are off, unless the user has named them.
const DECORATIONS: [Setting<bool>; 6] = [
    Setting::KeepOutput,
    Setting::Suggestions,
    Setting::MatchBrackets,
    Setting::CursorShape,
    Setting::SearchList,
    Setting::ColouredStats,
];

/// What the `set` lines for one setting have said.
struct Choice {
    is_from_teclarc: bool,
    /// The program has asked for this very value, whether or not the user has too.
    is_programs: bool,
    /// The word of the latest line, or for patterns the word of each.
    words: Vec<Vec<u8>>,
    /// The normal form of the latest word.
    normal: Vec<u8>,
}

pub struct Settings {
    preset: Preset,
    values: Values,
    /// In the order of `SETTINGS`. A setting with no choice has the preset's default.
    choices: Vec<Option<Choice>>,
    /// In the order of `SETTINGS`: whether the terminal cannot show the setting.
    is_impossible: [bool; SETTINGS.len()],
    is_line_slow: bool,
}

/// The index in `SETTINGS` of the row for which `name_of` gives `name`.
fn position(name: &[u8], name_of: fn(&Definition) -> &'static str) -> Option<usize> {
    // A setting that readline lacks has an empty name there.
    if name.is_empty() {
        return None;
    }
    SETTINGS.iter().position(|definition| name.eq_ignore_ascii_case(name_of(definition).as_bytes()))
}

/// The index in `SETTINGS` of the setting that a teclarc calls `name`.
fn find_setting(name: &[u8]) -> Result<usize> {
    if let Some(index) = position(name, |definition| definition.name) {
        return Ok(index);
    }
    if let Some(ours) = teclarc_equivalent(name) {
        return Err(Error::invalid(format!("{} is inputrc's; a teclarc has {ours}", quoted(name))));
    }
    refuse_inapplicable(name)?;
    Err(Error::unknown("setting", name, &mut SETTINGS.iter().map(|definition| definition.name)))
}

/// The index in `SETTINGS` of the setting that an inputrc calls `name`.
fn find_variable(name: &[u8]) -> Result<usize> {
    if let Some(index) = position(name, |definition| definition.inputrc_name) {
        return Ok(index);
    }
    refuse_inapplicable(name)?;
    Err(Error::unknown("variable", name, &mut SETTINGS.iter().map(|definition| definition.inputrc_name)))
}

/// Fails, with the reason, if `name` is a variable of readline's that has no meaning here.
fn refuse_inapplicable(name: &[u8]) -> Result<()> {
    match INAPPLICABLE.iter().find(|(known, ..)| name.eq_ignore_ascii_case(known.as_bytes())) {
        Some((name, _, reason)) => Err(Error::invalid(format!("{name} cannot apply. {reason}"))),
        None => Ok(()),
    }
}

/// What a teclarc has in place of a variable of readline's.
fn teclarc_equivalent(name: &[u8]) -> Option<String> {
    match &name.to_ascii_lowercase()[..] {
        b"editing-mode" => Some("edit-mode emacs|vi".into()),
        b"keymap" => Some("bind M-KEY ACTION for a vi command".into()),
        _ => {
            let index = position(name, |definition| definition.inputrc_name)?;
            Some(format!("set {}", SETTINGS[index].name))
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        let mut settings = Self {
            preset: Preset::default(),
            values: Values::default(),
            choices: SETTINGS.iter().map(|_| None).collect(),
            is_impossible: [false; SETTINGS.len()],
            is_line_slow: false,
        };
        settings.start_from(Preset::default());
        settings
    }
}

impl Settings {
    pub fn preset(&self) -> Preset {
        self.preset
    }

    /// Gives the defaults of `preset` to all that no teclarc has set. What an inputrc had set is forgotten.
    pub fn start_from(&mut self, preset: Preset) {
        self.preset = preset;
        for (index, definition) in SETTINGS.iter().enumerate() {
            // No preset has patterns.
            if !self.is_set_by_teclarc(index) && definition.kind != Kind::Pattern {
                self.choices[index] = None;
                (definition.assign)(&mut self.values, definition.defaults[preset as usize].as_bytes());
            }
        }
    }

    /// Goes back to the defaults. What the terminal can do stays.
    pub fn forget_choices(&mut self) {
        *self = Self { is_impossible: self.is_impossible, is_line_slow: self.is_line_slow, ..Self::default() };
    }

    /// Acts on a `set` line.
    pub fn set(&mut self, name: &[u8], word: Vec<u8>, origin: Origin) -> Result<()> {
        if origin == Origin::Inputrc {
            self.set_from_inputrc(find_variable(name)?, word)
        } else {
            self.set_from_teclarc(find_setting(name)?, word, origin)
        }
    }

    fn set_from_teclarc(&mut self, index: usize, word: Vec<u8>, origin: Origin) -> Result<()> {
        let Definition { name, kind, .. } = SETTINGS[index];
        let word = if kind == Kind::Text { unescaped(&word) } else { word };
        let normal = kind.read_from_teclarc(name, &word)?;
        let mut words = Vec::new();
        if kind == Kind::Pattern
            && let Some(earlier) = &mut self.choices[index]
        {
            if earlier.words.contains(&word) {
                return Ok(());
            }
            words = std::mem::take(&mut earlier.words);
        }
        words.push(word);
        let repeats_program = self.choices[index].as_ref().is_some_and(|old| old.is_programs && old.normal == normal);
        let is_programs = origin == Origin::Program || repeats_program;
        self.choose(index, Choice { is_from_teclarc: true, is_programs, words, normal });
        Ok(())
    }

    fn set_from_inputrc(&mut self, index: usize, word: Vec<u8>) -> Result<()> {
        let Definition { name, kind, .. } = SETTINGS[index];
        let normal = kind.read_from_inputrc(name, &word)?;
        if !self.is_set_by_teclarc(index) {
            self.choose(index, Choice { is_from_teclarc: false, is_programs: false, words: vec![word], normal });
        } else if kind != Kind::Text && normal != self.normal_form(index) {
            return Err(Error::invalid(format!("A teclarc has set {name}")));
        }
        Ok(())
    }

    fn choose(&mut self, index: usize, choice: Choice) {
        (SETTINGS[index].assign)(&mut self.values, &choice.normal);
        self.choices[index] = Some(choice);
    }

    fn is_set_by_teclarc(&self, index: usize) -> bool {
        self.choices[index].as_ref().is_some_and(|choice| choice.is_from_teclarc)
    }

    fn normal_form(&self, index: usize) -> &[u8] {
        match &self.choices[index] {
            Some(choice) => &choice.normal,
            None => SETTINGS[index].defaults[self.preset as usize].as_bytes(),
        }
    }

    /// Whether an inputrc's variable has this value. `None` if there is no such variable.
    pub fn variable_equals(&self, name: &[u8], word: &[u8]) -> Option<bool> {
        let index = position(name, |definition| definition.inputrc_name)?;
        let Definition { name, kind, .. } = SETTINGS[index];
        let given = kind.read_from_inputrc(name, word);
        Some(given.is_ok_and(|normal| normal.eq_ignore_ascii_case(self.normal_form(index))))
    }

    /// The value of the setting at `index` of the table, as a teclarc would spell it. Patterns may be any number.
    pub fn spelt(&self, index: usize) -> Vec<Vec<u8>> {
        match (SETTINGS[index].kind, &self.choices[index]) {
            (Kind::Pattern, None) => Vec::new(),
            (Kind::Switch | Kind::Choice(_), _) | (_, None) => vec![self.normal_form(index).into()],
            (_, Some(choice)) => choice.words.clone(),
        }
    }

    pub fn set_possible(&mut self, switch: Setting<bool>, is_possible: bool) {
        self.is_impossible[switch.index] = !is_possible;
    }

    pub fn set_line_slow(&mut self, is_slow: bool) {
        self.is_line_slow = is_slow;
    }

    /// The value that the user or the preset chose, whatever the terminal can do.
    pub fn get<T>(&self, setting: Setting<T>) -> &T {
        (setting.field)(&self.values)
    }

    /// Whether a switch is in effect on this terminal.
    pub fn is_on(&self, switch: Setting<bool>) -> bool {
        let index = switch.index;
        let is_too_slow = self.is_line_slow
            && self.choices[index].is_none()
            && DECORATIONS.iter().any(|decoration| decoration.index == index);
        *self.get(switch) && !self.is_impossible[index] && !is_too_slow
    }

    /// Whether the program has named the setting in a `set` line, and its value stands. A preset does not count.
    pub fn is_programs_choice<T>(&self, setting: Setting<T>) -> bool {
        self.choices[setting.index].as_ref().is_some_and(|choice| choice.is_programs)
    }

    /// `None` where the program's limit holds.
    pub fn limit(&self, setting: Setting<Limit>) -> Option<usize> {
        match *self.get(setting) {
            Limit::Programs => None,
            Limit::Count(count) => Some(count),
        }
    }

    pub fn patterns(&self, setting: Setting<Patterns>) -> &[Vec<u8>] {
        self.get(setting).as_slice()
    }

    pub fn text(&self, setting: Setting<Text>) -> &[u8] {
        self.get(setting).as_slice()
    }

    pub fn rings_bell(&self) -> bool {
        *self.get(Setting::BellStyle) == Bell::Audible
    }

    /// What goes before the last row of the prompt.
    pub fn mode_string(&self, keymap: KeymapName) -> &[u8] {
        let strings = [Setting::EmacsModeString, Setting::ViInsertString, Setting::ViCommandString];
        if self.is_on(Setting::ShowMode) { self.text(strings[keymap as usize]) } else { b"" }
    }

    /// After this long, a key that could have begun a longer binding stands by itself.
    pub fn key_timeout(&self) -> Option<Duration> {
        *self.get(Setting::KeyseqTimeout)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_default_is_in_the_normal_form_of_its_kind() {
        for Definition { name, kind, defaults, .. } in &SETTINGS {
            for default in defaults.map(str::as_bytes) {
                assert_eq!(kind.read_from_teclarc(name, default), Ok(default.into()), "{name}");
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

    fn with(name: &str, word: &str, origin: Origin) -> Settings {
        let mut settings = Settings::default();
        settings.set(name.as_bytes(), word.into(), origin).unwrap();
        settings
    }

    #[test]
    fn words_become_values_of_the_settings_type() {
        let timeouts = ["+20", "0", "-1"].map(|word| with("keyseq-timeout", word, Origin::User).key_timeout());
        assert_eq!(timeouts, [Some(Duration::from_millis(20)), None, None]);

        let width = |word| *with("completion-display-width", word, Origin::User).get(Setting::ListWidth);
        assert_eq!(["7", "0", "-1"].map(width), [Some(7), Some(0), None]);

        let size = |word| with("history-size", word, Origin::Inputrc).limit(Setting::HistorySize);
        assert_eq!(["7", "Program", "many"].map(size), [Some(7), None, Some(500)]);
        assert!(size("-1") >= Some(u32::MAX as usize));

        let bell = |word| *with("bell-style", word, Origin::Inputrc).get(Setting::BellStyle);
        assert_eq!(["on", "OFF", "Visible"].map(bell), [Bell::Audible, Bell::None, Bell::Visible]);
    }

    #[test]
    fn patterns_add_up_without_repeats_and_outlast_a_preset() {
        let mut settings = Settings::default();
        for pattern in ["a*", "b*", "a*"] {
            settings.set(b"history-ignore", pattern.into(), Origin::User).unwrap();
        }
        settings.start_from(Preset::Modern);
        assert_eq!(settings.patterns(Setting::HistoryIgnore), [b"a*", b"b*"]);
        assert_eq!(settings.spelt(Setting::HistoryIgnore.index), [b"a*", b"b*"]);
    }
}

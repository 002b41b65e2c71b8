//! The settings about completion, as they apply to the key that asked for it.

use crate::complete::{Colours, Folding, Matches, Rules};
use crate::config::{Setting, Settings};
use crate::display::ListStyle;
use crate::editor::preset::PresetRules;
use crate::text::Encoding;

#[derive(Clone, Copy)]
pub struct CompletionSettings<'a> {
    /// `None` for a key that the program defined, which no setting changes.
    settings: Option<&'a Settings>,
    is_line_hidden: bool,
}

impl<'a> CompletionSettings<'a> {
    pub fn new(settings: &'a Settings, is_programs_key: bool) -> Self {
        Self { settings: if is_programs_key { None } else { Some(settings) }, is_line_hidden: false }
    }

    pub fn with_hidden_line(self, is_line_hidden: bool) -> Self {
        Self { is_line_hidden, ..self }
    }

    pub fn is_on(self, switch: Setting) -> bool {
        self.settings.is_some_and(|settings| settings.is_on(switch))
    }

    /// For a switch that is on in libtecla.
    pub fn is_off(self, switch: Setting) -> bool {
        self.settings.is_some_and(|settings| !settings.is_on(switch))
    }

    /// The value of a setting that may be absent, as it always is for a key of the program's.
    fn optional<T: Copy>(self, setting: Setting<Option<T>>) -> Option<T> {
        *self.settings?.get(setting)
    }

    /// The name of the file of words, as the setting has it.
    pub fn word_file(self) -> Option<&'a [u8]> {
        let name = self.settings?.text(Setting::CompletionWords);
        if name.is_empty() { None } else { Some(name) }
    }

    pub fn rules(self) -> Rules {
        Rules {
            is_careful: self.settings.is_some_and(|settings| PresetRules::of(settings.preset()).completes_carefully)
                || self.is_on(Setting::QuotedCompletion),
            quotes: self.is_on(Setting::QuotedCompletion),
            folding: Folding::new(self.is_on(Setting::IgnoreCase), self.is_on(Setting::MapCase)),
            is_loose: self.is_on(Setting::LooseCompletion),
            variables: self.is_on(Setting::VariableCompletion),
            hidden_too: self.is_on(Setting::MatchHidden),
            leaves_directories: self.is_off(Setting::MarkDirectories),
            leaves_links: self.is_off(Setting::MarkLinks),
            marks_types: self.is_on(Setting::VisibleStats),
            colours: self.is_on(Setting::ColouredStats),
            is_line_hidden: self.is_line_hidden,
            hides_host: false,
        }
    }

    /// How much of a screen of `columns` a list may use.
    pub fn list_width(self, columns: usize) -> usize {
        self.optional(Setting::ListWidth).map_or(columns, |width| width.min(columns))
    }

    pub fn list_style(self, matches: &Matches, encoding: &Encoding) -> ListStyle {
        let prefix = if matches.count() > 1 { matches.prefix_length(encoding) } else { 0 };
        let width = || encoding.width(&matches.get(0).completion[..prefix]);
        let is_left_out = self.optional(Setting::PrefixLength).is_some_and(|most| prefix > 0 && width() > most.get());
        let prefix_style =
            (!is_left_out && self.is_on(Setting::ColouredPrefix)).then(|| Colours::of_user().of_prefix());
        let prefix = if is_left_out || prefix_style.is_some() { prefix } else { 0 };
        ListStyle { is_horizontal: self.is_on(Setting::Horizontal), prefix, prefix_style }
    }
}

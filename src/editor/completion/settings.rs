//! The settings about completion, as they apply to the key that asked for it.

use crate::complete::{Colours, Folding, Matches, Rules};
use crate::config::{Preset, Setting, Settings};
use crate::display::ListStyle;
use crate::text::Encoding;

/// `None` for a key that the program defined, which no setting changes.
#[derive(Clone, Copy)]
pub struct CompletionSettings<'a>(Option<&'a Settings>);

impl<'a> CompletionSettings<'a> {
    pub fn new(settings: &'a Settings, is_programs_key: bool) -> Self {
        Self(Some(settings).filter(|_| !is_programs_key))
    }

    pub fn is_on(self, switch: Setting) -> bool {
        self.0.is_some_and(|settings| settings.is_on(switch))
    }

    /// For a switch that is on in libtecla.
    pub fn is_off(self, switch: Setting) -> bool {
        self.0.is_some_and(|settings| !settings.is_on(switch))
    }

    fn number(self, setting: Setting) -> Option<usize> {
        self.0?.number(setting).try_into().ok()
    }

    pub fn rules(self) -> Rules {
        Rules {
            is_careful: self.0.is_some_and(|settings| settings.preset() != Preset::Libtecla)
                || self.is_on(Setting::QuotedCompletion),
            quotes: self.is_on(Setting::QuotedCompletion),
            folding: match (self.is_on(Setting::IgnoreCase), self.is_on(Setting::MapCase)) {
                (false, _) => Folding::None,
                (true, false) => Folding::Case,
                (true, true) => Folding::CaseAndDashes,
            },
            is_loose: self.is_on(Setting::LooseCompletion),
            variables: self.is_on(Setting::VariableCompletion),
            hidden_too: self.is_on(Setting::MatchHidden),
            leaves_directories: self.is_off(Setting::MarkDirectories),
            leaves_links: self.is_off(Setting::MarkLinks),
            marks_types: self.is_on(Setting::VisibleStats),
            colours: self.is_on(Setting::ColouredStats),
        }
    }

    /// How much of a screen of `columns` a list may use.
    pub fn list_width(self, columns: usize) -> usize {
        self.number(Setting::ListWidth).map_or(columns, |width| width.min(columns))
    }

    pub fn list_style(self, matches: &Matches, encoding: &Encoding) -> ListStyle {
        let prefix = if matches.count() > 1 { matches.prefix_length(encoding) } else { 0 };
        let width = || encoding.width(&matches.get(0).completion[..prefix]);
        let is_left_out =
            self.number(Setting::PrefixLength).is_some_and(|most| most > 0 && prefix > 0 && width() > most);
        let prefix_style =
            (!is_left_out && self.is_on(Setting::ColouredPrefix)).then(|| Colours::of_user().of_prefix());
        let prefix = if is_left_out || prefix_style.is_some() { prefix } else { 0 };
        ListStyle { is_horizontal: self.is_on(Setting::Horizontal), prefix, prefix_style }
    }
}

//! The user's settings about completion, other than those that a program sees as variables.

use tecla_core::complete::Folding;
use tecla_core::config::{Setting, Settings};

#[derive(Clone, Copy)]
pub struct Preferences {
    pub folding: Folding,
    pub matches_hidden_files: bool,
    pub marks_links: bool,
    pub skips_completed_text: bool,
    pub lists_if_ambiguous: bool,
    pub lists_if_unmodified: bool,
    pub has_menu: bool,
    pub menu_starts_with_prefix: bool,
    pub colours_files: bool,
    pub colours_prefix: bool,
    pub pages: bool,
    pub list_width: Option<usize>,
}

impl Preferences {
    /// What holds until settings have been read.
    pub const INITIAL: Self = Self {
        folding: Folding::None,
        matches_hidden_files: true,
        marks_links: false,
        skips_completed_text: false,
        lists_if_ambiguous: false,
        lists_if_unmodified: false,
        has_menu: false,
        menu_starts_with_prefix: false,
        colours_files: false,
        colours_prefix: false,
        pages: true,
        list_width: None,
    };

    pub fn of(settings: &Settings) -> Self {
        Self {
            folding: Folding::new(settings.is_on(Setting::IgnoreCase), settings.is_on(Setting::MapCase)),
            matches_hidden_files: settings.is_on(Setting::MatchHidden),
            marks_links: settings.is_on(Setting::MarkLinks),
            skips_completed_text: settings.is_on(Setting::SkipCompleted),
            lists_if_ambiguous: settings.is_on(Setting::ShowAll),
            lists_if_unmodified: settings.is_on(Setting::ShowUnmodified),
            has_menu: settings.is_on(Setting::CompletionMenu),
            menu_starts_with_prefix: settings.is_on(Setting::MenuPrefix),
            colours_files: settings.is_on(Setting::ColouredStats),
            colours_prefix: settings.is_on(Setting::ColouredPrefix),
            pages: settings.is_on(Setting::PageLists),
            list_width: *settings.get(Setting::ListWidth),
        }
    }

    pub fn ignores_case(&self) -> bool {
        self.folding != Folding::None
    }
}

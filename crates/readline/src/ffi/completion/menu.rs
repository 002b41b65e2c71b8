//! Handing matches to the editor's menu.

use super::attempt::{Attempt, Found};
use super::hooks::spelt;
use super::list::items;
use super::settings::preferences;
use super::variables::*;
use crate::completion::insertion::Spelling;
use crate::completion::listing::Item;
use crate::ffi::editor::access::with_session;
use crate::ffi::editor::line::{self, cursor};
use tecla_core::complete::{Details, Matches};
use tecla_core::editor::action::Completing;
use tecla_core::error::Result;

/// A match as it would stand in the line, from some offset up to the cursor.
struct Choice {
    start: usize,
    text: Vec<u8>,
    ending: Vec<u8>,
}

impl Attempt {
    fn choice(&self, mut spelling: Spelling) -> Choice {
        let replaced = self.replaced_by(&spelling);
        // The menu replaces nothing after the cursor, so a closing quote that is there already is left out.
        if replaced.end > cursor() {
            spelling.text.pop();
        }
        Choice { start: replaced.start, text: spelling.text, ending: Vec::new() }
    }

    fn whole_choice(&self, found: &[u8]) -> Choice {
        let spelling = spelt(found, true, self.word.quote);
        let ending = self.ending(found, spelling.quote, found != self.typed);
        let ending = ending.between(spelling.text.last().copied(), line::text().get(cursor()).copied());
        Choice { ending, ..self.choice(spelling) }
    }

    /// Opens the menu. From here on the editor walks through the matches, and asks the program nothing.
    pub fn open_menu(&self, found: &Found, completing: Completing) {
        let matches = found.array.matches();
        let shared = match found.array.replacement() {
            b"" => Spelling { text: self.typed.clone(), quote: None },
            shared => spelt(shared, false, self.word.quote),
        };
        let shared = self.choice(shared);
        let choices = Vec::from_iter(matches.iter().map(|each| self.whole_choice(each)));
        let items = items(&matches, preferences().colours_files && get!(rl_filename_completion_desired) != 0);
        let before = line::text()[..cursor()].to_vec();
        with_session(|session| match for_editor(&before, &shared, &choices, &items) {
            Ok(matches) => session.editor.completer().open_menu(&matches, completing),
            Err(error) => session.renderer().notice(&error.message),
        });
    }
}

/// The choices in the editor's form, in which each replaces the same bytes at the end of `before`.
fn for_editor(before: &[u8], shared: &Choice, choices: &[Choice], items: &[Item]) -> Result<Matches> {
    let start = choices.iter().map(|choice| choice.start).fold(shared.start, usize::min).min(before.len());
    let whole = |choice: &Choice| [before.get(start..choice.start).unwrap_or_default(), &choice.text].concat();
    let mut matches = Matches::default();
    for (choice, item) in choices.iter().zip(items) {
        let details = Details { replaced: before.len() - start, style: item.style, ..Details::default() };
        matches.add_with(&item.name, &whole(choice), item.mark, &choice.ending, details)?;
    }
    matches.finish_as_given(&whole(shared))?;
    Ok(matches)
}

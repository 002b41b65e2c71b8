//! Showing matches under the line.

use super::attempt::is_line_hidden;
use super::hooks::{changed_by, path_to_examine};
use super::matches::{MatchArray, sort};
use super::settings::preferences;
use super::variables::*;
use crate::completion::file_names::{join, split_for_list};
use crate::completion::listing::{self, Item, Layout};
use crate::completion::pager::{self, Answer};
use crate::ffi::boundary::{or_else, text};
use crate::ffi::editor::access::with_session;
use crate::ffi::editor::display::{rl_crlf, rl_ding, rl_forced_update_display, step_below_line, write};
use crate::ffi::editor::input::rl_read_key;
use crate::ffi::editor::size::rl_get_screen_size;
use crate::ffi::editor::variables::{RL_STATE_CALLBACK, is_in_state};
use crate::ffi::tilde::expanded_path;
use libc::{c_char, c_int};
use tecla_core::complete::Colours;
use tecla_core::config::Configurable;
use tecla_core::sys::files::{self, Kind};
use tecla_core::sys::locale;

const MORE: &[u8] = b"--More--";

/// The part of a match that a list shows.
fn shown_part(found: &[u8]) -> &[u8] {
    if get!(rl_filename_completion_desired) != 0 { split_for_list(found).1 } else { found }
}

/// Where to look up the type of the file that a match names.
fn path_of(found: &[u8]) -> Vec<u8> {
    let (directory, name) = split_for_list(found);
    let Some(directory) = directory.strip_suffix(b"/") else { return path_to_examine(expanded_path(name)) };
    let directory = if directory.is_empty() { b"/".to_vec() } else { expanded_path(directory) };
    let directory = changed_by(get!(rl_directory_completion_hook), &directory).unwrap_or(directory);
    path_to_examine(join(&directory, name))
}

fn item(found: &[u8], colours: Option<&Colours>) -> Item {
    let mut item = Item { name: shown_part(found).to_vec(), ..Item::default() };
    let is_file = get!(rl_filename_completion_desired) != 0;
    let marks_types = is_file && get!(rl_visible_stats) != 0;
    let marks_directories = is_file && get!(_rl_complete_mark_directories) != 0;
    if !marks_types && !marks_directories && colours.is_none() {
        return item;
    }
    let path = if is_file { path_of(found) } else { path_to_examine(found.to_vec()) };
    or_else((), || {
        let Some(kind) = files::kind_of(&path) else { return };
        let is_directory = kind == Kind::Directory || (kind == Kind::Link && files::is_directory(&path));
        if marks_types || (marks_directories && is_directory) {
            item.mark = if marks_types { kind.mark() } else { b"/" };
        }
        item.style = colours.map(|colours| colours.of_file(&path, kind)).unwrap_or_default();
    });
    item
}

/// How a list shows each match. If `is_coloured`, one that names a file has its colour. This may run the program's hooks.
pub(super) fn items(matches: &[&[u8]], is_coloured: bool) -> Vec<Item> {
    let colours = if is_coloured { or_else(None, || Some(Colours::of_user())) } else { None };
    matches.iter().map(|found| item(found, colours.as_ref())).collect()
}

/// The screen's rows and columns.
fn screen_size() -> (usize, usize) {
    let (mut rows, mut columns) = (0, 0);
    // SAFETY: it is given the places of two ints.
    unsafe { rl_get_screen_size(&raw mut rows, &raw mut columns) };
    (rows.try_into().unwrap_or(0), columns.try_into().unwrap_or(0))
}

/// Reads keys until `meaning` finds an answer in one.
fn read_answer(meaning: fn(u8) -> Option<Answer>) -> Answer {
    loop {
        let answer = u8::try_from(rl_read_key()).map_or(Some(Answer::No), meaning);
        if matches!(answer, None | Some(Answer::Cancel)) {
            rl_ding();
        }
        if let Some(answer) = answer {
            return answer;
        }
    }
}

/// A program that uses the callback interface has other work to do, so nothing waits for an answer there.
fn may_wait() -> bool {
    !is_in_state(RL_STATE_CALLBACK)
}

fn ask_for_more() -> Answer {
    write(MORE);
    let answer = read_answer(Answer::to_more);
    write(&[b"\r", &[b' '; MORE.len()][..], b"\r"].concat());
    answer
}

/// Whether the user is asked before so many matches are listed.
pub(super) fn is_long(count: usize) -> bool {
    usize::try_from(get!(rl_completion_query_items)).is_ok_and(|least| least > 0 && count >= least)
}

/// Whether the user wants to see so many matches. The cursor starts and ends at the start of a row.
fn is_wanted(count: usize) -> bool {
    if !is_long(count) {
        return true;
    }
    write(format!("Display all {count} possibilities? (y or n)").as_bytes());
    let is_wanted = !may_wait() || read_answer(Answer::to_question) == Answer::Yes;
    rl_crlf();
    is_wanted
}

/// Writes the rows of a list. `shared` is what the matches start with.
fn write_list(shared: &[u8], matches: &[&[u8]], name_width: usize) {
    let (preferences, (height, width)) = (preferences(), screen_size());
    let items = items(matches, preferences.colours_files);
    let prefix =
        if get!(rl_filename_completion_desired) != 0 && shared.ends_with(b"/") { b"" } else { shown_part(shared) };
    let rows = with_session(|session| {
        let layout = Layout {
            columns: preferences.list_width.map_or(width, |most| most.min(width)),
            name_width,
            is_horizontal: get!(_rl_print_completions_horizontally) != 0,
            prefix,
            widest_prefix: get!(_rl_completion_prefix_display_length).try_into().unwrap_or(0),
            prefix_style: preferences.colours_prefix.then(|| Colours::of_user().of_prefix()),
        };
        listing::rows(items, layout, &session.console.screen().controls, session.editor.encoding())
    });
    let height = if preferences.pages && may_wait() { height } else { usize::MAX };
    pager::page(&rows.unwrap_or_default(), height, &mut |rows| write(rows), &mut ask_for_more);
}

/// Lists the matches, or has the program list them.
pub(super) fn show(array: &mut MatchArray) {
    if is_line_hidden() {
        return;
    }
    if array.is_single() {
        step_below_line();
        write_list(b"", &array.matches(), 0);
        rl_forced_update_display();
        return;
    }
    let count = array.matches().len();
    if let Some(hook) = get!(rl_completion_display_matches_hook) {
        let widest = or_else(0, || {
            let encoding = locale::encoding();
            array.matches().iter().map(|found| encoding.width(shown_part(found))).max().unwrap_or(0)
        });
        // SAFETY: the hook takes an array of matches that stays ours, and their number.
        unsafe { hook(array.lend(), count as c_int, widest as c_int) };
        return;
    }
    step_below_line();
    if is_wanted(count) {
        array.sort_unless_sorted();
        write_list(array.replacement(), &array.matches(), 0);
    }
    rl_forced_update_display();
}

/// Lists `count` strings in columns under the line. They start at `matches[1]`, and `matches[0]` is what they share.
/// `widest` is the width of the widest. Afterwards the program has the line drawn again, as with
/// rl_forced_update_display().
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn rl_display_match_list(matches: *mut *mut c_char, count: c_int, widest: c_int) {
    let Ok(count) = usize::try_from(count) else { return };
    if matches.is_null() || is_line_hidden() {
        return;
    }
    let is_sorted = get!(rl_ignore_completion_duplicates) != 0;
    // SAFETY: the program passes an array with `count` strings after the first, unless NULL ends it sooner. They stay as
    // they are during the call.
    let (shared, strings) = unsafe {
        let count = (1..=count).take_while(|&index| !(*matches.add(index)).is_null()).count();
        let strings = std::slice::from_raw_parts_mut(matches.add(1), count);
        if !is_sorted {
            sort(strings);
        }
        (text(*matches).unwrap_or_default(), Vec::from_iter(strings.iter().filter_map(|&string| text(string))))
    };
    step_below_line();
    write_list(shared, &strings, widest.try_into().unwrap_or(0));
}

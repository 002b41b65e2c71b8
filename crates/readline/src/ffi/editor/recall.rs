//! Keeping the editor's history in step with the program's list, and with the user's journal.
//!
//! The editor has a copy of the list. It takes the new entries before each key, and the whole list again after any other change.
//! A line that was just returned, and that the program adds, goes to the user's journal too if there is one.

use super::access::with_session;
use crate::ffi::boundary::{Global, text};
use crate::ffi::history::list::{clear_history, the_list};
use crate::ffi::history::storage::{Edition, List};
use libc::c_char;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use tecla_core::config::{Configurable, Setting};
use tecla_core::driver::Session;
use tecla_core::driver::stepwise::keys;
use tecla_core::text::is_blank;

/// The list as the editor has it.
static COPIED: Global<Edition> = Global::new(Edition::FIRST);
/// The entry that the latest line made, and the list as it was then. It is kept until the next line starts.
static JUST_ADDED: Global<Option<(u64, Edition)>> = Global::new(None);

static HAS_MET_JOURNAL: AtomicBool = AtomicBool::new(false);

/// Gives the editor the list, less its `left_out` newest entries.
fn copy_list(session: &mut Session, list: &List, left_out: usize) {
    let (old, new) = (COPIED.with(|copied| std::mem::replace(copied, list.edition())), list.edition());
    if old == new {
        return;
    }
    let end = list.length().saturating_sub(left_out);
    match new.added_since(old) {
        Some(added) => {
            for line in (list.length().saturating_sub(added)..end).filter_map(|index| list.line(index)) {
                session.archive.add_listed(line);
            }
            session.archive.trim_listed(end);
        }
        None => session.archive.replace_listed(&mut (0..end).filter_map(|index| list.line(index))),
    }
}

pub(super) fn give_to_editor(session: &mut Session) {
    copy_list(session, &the_list(), 0);
}

pub(super) fn start_line(session: &mut Session) {
    let list = the_list();
    list.observe(note_added, note_removed);
    list.set_position(list.length());
    JUST_ADDED.with(Option::take);
    give_to_editor(session);
}

/// Called once, when the user's journal has been opened. The editor has put the program's list before the journal. But the end of
/// the list is newer, if the program has run without the journal since, so that part is added again after it.
pub(super) fn add_entries_since_journal(session: &mut Session) {
    let list = the_list();
    if !session.archive.has_file() || HAS_MET_JOURNAL.swap(true, Relaxed) || list.length() == 0 {
        return;
    }
    session.archive.fill_buffer();
    let history = session.archive.history();
    let Some(newest) = history.newest().filter(|entry| history.shared_ids().contains(&entry.id)) else { return };
    let Some(last_row) = last_row_of(newest.text) else { return };
    let ends_alike = |&index: &usize| list.line(index).and_then(last_row_of) == Some(last_row);
    let Some(known) = (0..list.length()).rev().find(ends_alike) else { return };
    for line in (known + 1..list.length()).filter_map(|index| list.line(index)) {
        session.archive.add_listed(line);
    }
}

fn last_row_of(text: &[u8]) -> Option<&[u8]> {
    text.trim_ascii().rsplit(|&byte| byte == b'\n').next().map(<[u8]>::trim_ascii)
}

pub(super) fn end_line() {
    let list = the_list();
    list.set_position(list.length());
}

/// Whether returned lines become entries of the editor's own, and not just copies of the program's.
fn keeps_entries(session: &Session) -> bool {
    session.archive.has_file() || session.editor.settings().is_on(Setting::SplitEntries)
}

/// Keeps the line that has just been returned if it is a blank row of an entry. Programs add no blank lines to their
/// history, and in Python the entry would mean something else without it.
pub(super) fn keep_blank_row(session: &mut Session) {
    let is_later_row = session.archive.returned_row().is_some_and(|row| !row.membership.is_first());
    if is_later_row && keeps_entries(session) && !session.report.is_secret() && is_blank(session.report.text()) {
        let Session { archive, editor, report, .. } = session;
        // Without the memory the entry only lacks this row.
        let _ = archive.append(report.text(), false, editor.privacy());
    }
}

/// Called once the program has added `line` to its list.
unsafe extern "C" fn note_added(line: *const c_char) {
    // SAFETY: the list gives the string that it has just stored.
    let Some(line) = (unsafe { text(line) }) else { return };
    with_session(|session| {
        let returned = session.report.text().trim_ascii();
        // Programs trim the line, and some add it together with the earlier lines of its statement.
        let is_same = line.trim_ascii() == returned;
        let is_joined = !returned.is_empty() && line.trim_ascii().ends_with(returned) && line.contains(&b'\n');
        let Some(row) = session.archive.returned_row() else { return };
        if !is_same && !is_joined {
            return;
        }
        let is_private = row.membership.is_private() || (is_joined && session.editor.privacy().covers(line));
        // Echo is also off under Emacs and expect, where GNU's library saves the history as usual.
        let is_hidden = session.report.is_secret() && keeps_entries(session);
        if is_private || is_hidden {
            the_list().make_newest_private();
        }
        if is_hidden || !keeps_entries(session) {
            return;
        }
        copy_list(session, &the_list(), 1);
        let Session { archive, editor, .. } = session;
        // A line that there is no memory for is still in the program's list.
        let _ = if is_same {
            archive.append(line, false, editor.privacy())
        } else {
            archive.append_joined(line, editor.privacy())
        };
        let newest = archive.history().newest().map(|entry| (entry.id, the_list().edition()));
        JUST_ADDED.with(|added| *added = newest);
    });
}

/// Called before the program removes or replaces its newest entry. If it has only just added that, it does not want it kept.
unsafe extern "C" fn note_removed() {
    with_session(|session| {
        if let Some((id, edition)) = JUST_ADDED.with(Option::take)
            && edition == the_list().edition()
        {
            session.archive.forget(id);
        }
    });
}

/// Sets the list's position to the entry that is on the screen, for a key function to find.
pub(super) fn publish_position(session: &mut Session) {
    let (list, recalled) = (the_list(), session.editor.outside().recalled());
    let history = session.archive.history();
    let Some(entry) = recalled.and_then(|id| history.get(id)) else { return list.set_position(list.length()) };
    let has_text = |index: &usize| list.line(*index) == Some(entry.text);
    // Counting finds the right one of several equal entries, unless the user's journal has others in between.
    let counted = list.length().checked_sub(history.entries_from(entry.id).count()).filter(has_text);
    list.set_position(counted.or_else(|| (0..list.length()).rev().find(has_text)).unwrap_or(list.length()));
}

/// Forgets an entry at the user's wish. It leaves the program's list too, or the program would save it again.
pub(super) fn forget(session: &mut Session, id: u64) {
    if let Some(entry) = session.archive.history().get(id) {
        let mut list = the_list();
        // The program may have added the entry whole, or row by row.
        let rows = Vec::from_iter(entry.text.split(|&byte| byte == b'\n').filter(|row| !row.trim_ascii().is_empty()));
        for start in (0..list.length()).rev() {
            let has_at =
                |index: usize, text: &[u8]| list.line(index).map(<[u8]>::trim_ascii) == Some(text.trim_ascii());
            if has_at(start, entry.text) {
                list.discard(start..start + 1);
            } else if !rows.is_empty() && (start..).zip(&rows).all(|(index, row)| has_at(index, row)) {
                list.discard(start..start + rows.len());
            }
        }
    }
    keys::forget(session, id);
}

/// Empties the history list, as clear_history() does.
#[unsafe(no_mangle)]
pub extern "C" fn rl_clear_history() {
    clear_history();
}

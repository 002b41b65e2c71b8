//! The history as text, for `gl_show_history` and the `list-history` action.

use super::format::push_decimal;
use super::{Entry, HistoryBuffer};
use crate::sys::time::Clock;
use crate::text::{Encoding, memory};
use std::io::{self, Write};

fn push_padded(value: u64, widest: u64, out: &mut Vec<u8>) {
    let digits = |value: u64| value.checked_ilog10().unwrap_or(0) as usize + 1;
    out.resize(out.len() + digits(widest).saturating_sub(digits(value)), b' ');
    push_decimal(value, 1, out);
}

/// Writes each entry as `format` says. With `on_terminal`, control characters in the lines are
/// made visible.
pub fn write_listing(
    history: &HistoryBuffer,
    format: &[u8],
    all_groups: bool,
    max_lines: Option<usize>,
    on_terminal: Option<&Encoding>,
    out: &mut impl Write,
) -> io::Result<()> {
    if !history.is_enabled() {
        return Ok(());
    }
    let entries = || history.lines().entries_from(0);
    let newest = history.lines().newest().map_or(0, |entry| entry.id);
    let highest_group = entries().map(|entry| entry.group).max().unwrap_or(0);
    let listed = || entries().filter(|entry| all_groups || entry.group == history.group());
    let skipped = listed().count().saturating_sub(max_lines.unwrap_or(usize::MAX));
    let (mut text, mut clock) = (Vec::new(), Clock::new());
    let mut expand = |directive: u8, entry: Entry, text: &mut Vec<u8>| match (directive, clock.local(entry.time)) {
        (b'D', Some(civil)) => write!(text, "{:04}-{:02}-{:02}", civil.year, civil.month, civil.day),
        (b'T', Some(civil)) => write!(text, "{:02}:{:02}:{:02}", civil.hour, civil.minute, civil.second),
        _ => Ok(()),
    };
    for entry in listed().skip(skipped) {
        text.clear();
        // A control character is shown as up to four bytes.
        memory::check_room(8 * entry.text.len())?;
        let mut bytes = format.iter().copied();
        while let Some(byte) = bytes.next() {
            match (byte == b'%').then(|| bytes.next()) {
                None => text.push(byte),
                Some(Some(b'%')) => text.push(b'%'),
                Some(Some(b'N')) => push_padded(entry.id, newest, &mut text),
                Some(Some(b'G')) => push_padded(entry.group.into(), highest_group.into(), &mut text),
                Some(Some(b'H')) => match on_terminal {
                    Some(encoding) => drop(encoding.show(entry.text, &mut text)),
                    None => text.extend_from_slice(entry.text),
                },
                Some(Some(directive)) => expand(directive, entry, &mut text)?,
                Some(None) => {}
            }
        }
        out.write_all(&text)?;
    }
    Ok(())
}

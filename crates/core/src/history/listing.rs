//! The history as text, for the program and for the `list-history` action.
//!
//! It lists the program's lines, oldest first. In the format, `%N` is a line's id, `%G` its group, `%D` and `%T` its
//! date and time, `%H` its text and `%%` a percent sign. Any other directive writes nothing.

use super::HistoryBuffer;
use super::format::push_decimal;
use crate::sys::time::Clock;
use crate::text::{Encoding, memory};
use std::io::{self, Write};

/// Appends `value`, after enough spaces to make it as wide as `widest`.
fn push_padded(value: u64, widest: u64, out: &mut Vec<u8>) {
    let digits = |value: u64| value.checked_ilog10().unwrap_or(0) as usize + 1;
    out.resize(out.len() + digits(widest).saturating_sub(digits(value)), b' ');
    push_decimal(value, 1, out);
}

/// Writes each of the program's lines as `format` says. With `on_terminal`, control characters in the lines are
/// made visible.
pub fn write_listing(
    history_buffer: &HistoryBuffer,
    format: &[u8],
    all_groups: bool,
    max_lines: Option<usize>,
    on_terminal: Option<&Encoding>,
    mut clock: Clock,
    out: &mut impl Write,
) -> io::Result<()> {
    if !history_buffer.is_enabled() {
        return Ok(());
    }
    let lines = || history_buffer.lines().entries_from(0);
    let newest = history_buffer.lines().newest().map_or(0, |line| line.id);
    let highest_group = lines().map(|line| line.group).max().unwrap_or(0);
    let listed = || lines().filter(|line| all_groups || line.group == history_buffer.group());
    let skipped = listed().count().saturating_sub(max_lines.unwrap_or(usize::MAX));
    let mut text = Vec::new();
    for line in listed().skip(skipped) {
        text.clear();
        // A control character is shown as up to four bytes.
        memory::check_room(8 * line.text.len())?;
        let mut bytes = format.iter().copied();
        while let Some(byte) = bytes.next() {
            if byte != b'%' {
                text.push(byte);
                continue;
            }
            match bytes.next() {
                Some(b'%') => text.push(b'%'),
                Some(b'N') => push_padded(line.id, newest, &mut text),
                Some(b'G') => push_padded(line.group.into(), highest_group.into(), &mut text),
                Some(b'H') => match on_terminal {
                    Some(encoding) => {
                        encoding.show(line.text, &mut text);
                    }
                    None => text.extend_from_slice(line.text),
                },
                Some(b'D') => {
                    if let Some(civil) = clock.local(line.time) {
                        write!(text, "{:04}-{:02}-{:02}", civil.year, civil.month, civil.day)?;
                    }
                }
                Some(b'T') => {
                    if let Some(civil) = clock.local(line.time) {
                        write!(text, "{:02}:{:02}:{:02}", civil.hour, civil.minute, civil.second)?;
                    }
                }
                Some(_) | None => {}
            }
        }
        out.write_all(&text)?;
    }
    Ok(())
}

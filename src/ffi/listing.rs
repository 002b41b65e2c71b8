//! Lists of names in columns, for the two families that offer them.

use super::boundary::{count, guarded, optional, refuse, required};
use libc::{FILE, c_char, c_int};
use std::io::Write;
use tecla_core::display::{Columns, Controls, Label, ListStyle};
use tecla_core::error::Error;
use tecla_core::sys::locale;
use tecla_core::sys::stdio::Stream;
use tecla_core::text::memory;

/// Lists names in columns on a stream, and gives 0 or 1.
///
/// # Safety
/// `fp` must be NULL or open, and for each index below `items`, `item` must give NULL or C strings.
pub unsafe fn list_columns(
    items: c_int,
    item: impl Fn(usize) -> (*const c_char, *const c_char),
    fp: *mut FILE,
    width: c_int,
) -> c_int {
    // SAFETY: the caller promises that `item` gives NULL or C strings.
    let text = |string| unsafe { optional(string) }.unwrap_or_default();
    let listed = guarded(|| {
        // SAFETY: the caller promises that `fp` is NULL or open.
        let mut out = required(unsafe { Stream::new(fp) }, "fp")?;
        let item_count = count(items).unwrap_or(0);
        memory::check_room(item_count.saturating_mul(size_of::<Label>()))?;
        let label = |(name, mark)| Label { name: text(name), mark: text(mark), ..Label::default() };
        let items = (0..item_count).map(item).map(label).collect();
        let (encoding, mut listing) = (locale::encoding(), Vec::new());
        if let Some(width @ 1..) = count(width) {
            let columns = Columns::new(items, ListStyle::default(), width, &encoding);
            memory::check_room(columns.text_size(columns.item_count()))?;
            // libtecla ends these rows so that they also look right on a raw terminal.
            columns.write(0..columns.item_count(), &Controls::default(), b"\r\n", &mut listing);
        }
        out.write_all(&listing).map_err(|cause| Error::system("Cannot write the list", &cause))
    });
    match listed {
        Ok(()) => 0,
        Err(error) => refuse(error.errno, 1),
    }
}

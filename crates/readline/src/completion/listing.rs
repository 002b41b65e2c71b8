//! Laying matches out in columns.

use tecla_core::display::{Columns, Controls, Label, ListStyle, Style};
use tecla_core::text::Encoding;

const ELLIPSIS_WIDTH: usize = 3;

/// A match as a list shows it.
#[derive(Clone, Default)]
pub struct Item {
    pub name: Vec<u8>,
    /// The sign of a file's type.
    pub mark: &'static [u8],
    pub style: Style,
}

#[derive(Clone, Copy, Default)]
pub struct Layout<'a> {
    pub columns: usize,
    /// How wide a name is taken to be, at the least.
    pub name_width: usize,
    pub is_horizontal: bool,
    /// What all the names start with.
    pub prefix: &'a [u8],
    /// A prefix that is wider than this is left out, unless this is 0.
    pub widest_prefix: usize,
    pub prefix_style: Option<Style>,
}

fn abbreviate(name: &mut Vec<u8>, prefix: usize) {
    let Some(rest @ [next, ..]) = name.get(prefix..) else { return };
    // More dots would run into the name's own.
    let ellipsis = if *next == b'.' { b"___" } else { b"..." };
    *name = [ellipsis, rest].concat();
}

/// The rows of the list, each of which ends in a newline.
pub fn rows(mut items: Vec<Item>, mut layout: Layout, controls: &Controls, encoding: &Encoding) -> Vec<u8> {
    // The program may have put any text in place of what the names share.
    let splits = |item: &Item| {
        item.name.len() > layout.prefix.len() && encoding.floor(&item.name, layout.prefix.len()) != layout.prefix.len()
    };
    if items.iter().any(splits) {
        layout.prefix = b"";
    }
    let prefix_width = encoding.width(layout.prefix);
    if layout.widest_prefix > 0 && prefix_width > layout.widest_prefix.max(ELLIPSIS_WIDTH) {
        for item in &mut items {
            abbreviate(&mut item.name, layout.prefix.len());
        }
        layout.name_width = layout.name_width.saturating_sub(prefix_width - ELLIPSIS_WIDTH);
        layout.prefix_style = None;
    }
    let style = ListStyle {
        is_horizontal: layout.is_horizontal,
        prefix: if layout.prefix_style.is_some() { layout.prefix.len() } else { 0 },
        prefix_style: layout.prefix_style,
    };
    let labels =
        items.iter().map(|item| Label { name: &item.name, mark: item.mark, style: item.style, description: b"" });
    // A mark stands in the gap between columns, and the last column of the screen stays empty.
    let name_width = items.iter().map(|item| encoding.width(&item.name)).fold(layout.name_width, usize::max);
    let width = layout.columns.saturating_sub(1);
    let columns = Columns::new(labels.collect(), style, width, encoding).with_name_width(name_width, width);
    let mut text = Vec::new();
    columns.write(0..columns.item_count(), controls, b"\n", &mut text);
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(names: &[&str], layout: Layout) -> String {
        let item = |name: &&str| match name.strip_suffix('/') {
            Some(name) => Item { name: name.into(), mark: b"/", ..Item::default() },
            None => Item { name: name.as_bytes().into(), ..Item::default() },
        };
        String::from_utf8(rows(names.iter().map(item).collect(), layout, &Controls::default(), &Encoding::Utf8))
            .unwrap()
    }

    #[test]
    fn marks_take_no_room_and_control_characters_stay_text() {
        let names = ["dir/", "a\x1b", "b"];
        assert_eq!(listed(&names, Layout { columns: 11, ..Layout::default() }), "dir/ b\na^[  \n");
        assert_eq!(listed(&names, Layout { columns: 10, ..Layout::default() }), "dir/\na^[\nb\n");
    }

    #[test]
    fn a_long_prefix_is_left_out() {
        let layout = Layout { columns: 1, prefix: b"long", widest_prefix: 2, ..Layout::default() };
        assert_eq!(listed(&["long", "long.c", "longer"], layout), "long\n___.c\n...er\n");
        assert_eq!(listed(&["long1", "long2"], Layout { widest_prefix: 4, ..layout }), "long1\nlong2\n");
    }
}

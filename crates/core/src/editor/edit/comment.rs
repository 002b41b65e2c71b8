//! Turning an entry into a comment, and back.

use super::Context;
use crate::config::Setting;
use crate::editor::action::{Done, ring_unless};

/// Starts each row with the comment mark; or, with `toggles`, takes the mark away if the entry starts with it.
pub fn comment_out(Context { buffer, settings, .. }: &mut Context, toggles: bool) -> Done {
    let (comment, text) = (settings.text(Setting::CommentBegin), buffer.text());
    let removes = toggles && text.starts_with(comment);
    let rows = || text.split(|&byte| byte == b'\n' && buffer.has_rows());
    let added: &[u8] = if removes { b"" } else { comment };
    let mut changed = buffer.allocate(added.len().saturating_mul(rows().count()).saturating_add(text.len() + 1))?;
    for row in rows() {
        changed.extend_from_slice(added);
        changed.extend_from_slice(if removes { row.strip_prefix(comment).unwrap_or(row) } else { row });
        changed.push(b'\n');
    }
    changed.pop();
    ring_unless(buffer.replace_all(&changed))
}

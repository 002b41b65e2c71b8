//! The size of the terminal.

use super::terminal::Device;
use super::{Session, Source};
use crate::display::Size;
use crate::error::{Error, Result};
use crate::limits::SCREEN_EXTENT;
use crate::sys::terminal::Terminal;

impl Session {
    fn resize(&mut self, size: Size) {
        if size != self.screen.size() {
            self.screen.resize(size);
            self.view.stale |= self.source == Source::Editor;
        }
    }

    /// Takes the kernel's size, and says whether it knows one. Safe in a signal handler.
    pub fn notice_resize(&mut self) -> bool {
        let Some((columns @ 1.., rows @ 1..)) = self.terminal.as_ref().map(Terminal::size) else { return false };
        self.resize(Size { columns, rows });
        true
    }

    pub(super) fn refresh_size(&mut self) {
        if self.notice_resize() {
            return;
        }
        let (columns, rows) = self.terminal.as_ref().map_or((0, 0), Terminal::size);
        let Device { told, fallback, .. } = self.device;
        let pick = |kernel: usize, told: Option<usize>, name: &str, fallback: usize| {
            let from_environment =
                || std::env::var(name).ok()?.trim().parse().ok().filter(|value| (1..=SCREEN_EXTENT).contains(value));
            Some(kernel)
                .filter(|&kernel| kernel > 0)
                .or(told)
                .or_else(from_environment)
                .unwrap_or(fallback)
                .min(SCREEN_EXTENT)
        };
        self.resize(Size {
            columns: pick(columns, told.map(|size| size.columns), "COLUMNS", fallback.columns),
            rows: pick(rows, told.map(|size| size.rows), "LINES", fallback.rows),
        });
    }

    /// The size in use. Each default that is given becomes the fallback.
    pub fn terminal_size(&mut self, columns: Option<usize>, rows: Option<usize>) -> Size {
        let Size { columns: old_columns, rows: old_rows } = self.device.fallback;
        self.device.fallback = Size { columns: columns.unwrap_or(old_columns), rows: rows.unwrap_or(old_rows) };
        self.refresh_size();
        self.screen.size()
    }

    pub fn set_terminal_size(&mut self, columns: u16, rows: u16) -> Result<()> {
        if let Some(terminal) = &self.terminal {
            terminal
                .set_size(columns, rows)
                .map_err(|cause| Error::system("Cannot set the terminal's size", &cause))?;
            self.device.told = Some(Size { columns: columns.into(), rows: rows.into() });
        }
        self.refresh_size();
        self.redraw_now();
        Ok(())
    }
}

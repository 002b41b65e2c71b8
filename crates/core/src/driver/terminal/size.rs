//! The size of the terminal, where the kernel does not know it.

use crate::display::Size;
use crate::limits::SCREEN_EXTENT;

#[derive(Default)]
pub struct Sizing {
    /// The size that the program set, which outranks the environment.
    told: Option<Size>,
    /// The size to use when the environment knows none either.
    fallback: Size,
    /// The terminal is somewhere else, so our environment does not describe it.
    is_remote: bool,
}

impl Sizing {
    pub fn new(fallback: Size) -> Self {
        Self { told: None, fallback, is_remote: false }
    }

    pub fn remote(fallback: Size) -> Self {
        Self { is_remote: true, ..Self::new(fallback) }
    }

    fn variable(&self, name: &str) -> Option<usize> {
        if self.is_remote {
            return None;
        }
        std::env::var(name).ok()?.trim().parse().ok().filter(|value| (1..=SCREEN_EXTENT).contains(value))
    }

    pub fn tell(&mut self, size: Size) {
        self.told = Some(size);
    }

    pub fn fall_back_on(&mut self, columns: Option<usize>, rows: Option<usize>) {
        self.fallback.columns = columns.unwrap_or(self.fallback.columns);
        self.fallback.rows = rows.unwrap_or(self.fallback.rows);
    }

    pub fn knows_width(&self, kernel: Size) -> bool {
        kernel.columns > 0 || self.told.is_some() || self.variable("COLUMNS").is_some()
    }

    /// Fills in each dimension that the kernel gave as zero.
    pub fn complete(&self, kernel: Size) -> Size {
        let pick = |dimension: fn(Size) -> usize, name: &str| {
            let known = Some(dimension(kernel)).filter(|&value| value > 0).or(self.told.map(dimension));
            known.or_else(|| self.variable(name)).unwrap_or(dimension(self.fallback)).min(SCREEN_EXTENT)
        };
        Size { columns: pick(|size| size.columns, "COLUMNS"), rows: pick(|size| size.rows, "LINES") }
    }
}

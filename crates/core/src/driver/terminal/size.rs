//! The size of the terminal, where the kernel does not know it.

use crate::display::Size;
use crate::limits::SCREEN_EXTENT;

#[derive(Default)]
pub struct Sizing {
    /// The size that the program set, which outranks the environment.
    told: Option<Size>,
    /// The size to use when the environment knows none either.
    fallback: Size,
}

fn from_environment(name: &str) -> Option<usize> {
    std::env::var(name).ok()?.trim().parse().ok().filter(|value| (1..=SCREEN_EXTENT).contains(value))
}

impl Sizing {
    pub fn new(fallback: Size) -> Self {
        Self { told: None, fallback }
    }

    pub fn tell(&mut self, size: Size) {
        self.told = Some(size);
    }

    pub fn fall_back_on(&mut self, columns: Option<usize>, rows: Option<usize>) {
        self.fallback.columns = columns.unwrap_or(self.fallback.columns);
        self.fallback.rows = rows.unwrap_or(self.fallback.rows);
    }

    pub fn knows_width(&self, kernel: Size) -> bool {
        kernel.columns > 0 || self.told.is_some() || from_environment("COLUMNS").is_some()
    }

    /// Fills in each dimension that the kernel gave as zero.
    pub fn complete(&self, kernel: Size) -> Size {
        let pick = |dimension: fn(Size) -> usize, name: &str| {
            let known = Some(dimension(kernel)).filter(|&value| value > 0).or(self.told.map(dimension));
            known.or_else(|| from_environment(name)).unwrap_or(dimension(self.fallback)).min(SCREEN_EXTENT)
        };
        Size { columns: pick(|size| size.columns, "COLUMNS"), rows: pick(|size| size.rows, "LINES") }
    }
}

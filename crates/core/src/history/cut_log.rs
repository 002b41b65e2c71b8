//! What the latest rewrites of a history file have cut, so that other running copies can follow their own records.
//!
//! The log is a small file in the user's state directory, with a line for each rewrite: a number that counts up, and
//! then the start and end of each cut. It holds no text. It is only a help: a copy checks what it learns here
//! against the history file, and can do without it.

use super::cuts::Cuts;
use crate::sys::write_signals::without_write_signals;
use crate::sys::{files, ownership};
use std::fmt::Write as _;
use std::fs::OpenOptions;
use std::io::{self, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::OpenOptionsExt;
use std::path::PathBuf;

/// Once the log is larger than this, its older half goes.
const USUAL_BYTES: usize = 3 << 10;
const MOST_BYTES: usize = 32 << 10;

pub struct CutLog {
    path: Option<PathBuf>,
    /// The number of the latest rewrite that we know of.
    seen: u64,
}

fn parse(line: &str) -> Option<(u64, Cuts)> {
    let mut numbers: Vec<u64> = Vec::new();
    for field in line.strip_suffix('\n')?.split(' ') {
        numbers.push(field.parse().ok()?);
    }
    let (&serial, offsets) = numbers.split_first()?;
    Some((serial, Cuts::of(offsets.chunks_exact(2).map(|place| place[0]..place[1]).collect())))
}

impl CutLog {
    pub fn at(path: Option<PathBuf>) -> Self {
        Self { path, seen: 0 }
    }

    fn contents(&self) -> String {
        let Some(path) = &self.path else { return String::new() };
        let bytes = files::read_small(path.as_os_str().as_bytes(), MOST_BYTES).unwrap_or_default();
        String::from_utf8(bytes).unwrap_or_default()
    }

    /// The rewrites since this was last asked, oldest first. `None` if some of them are no longer known.
    pub fn take_news(&mut self) -> Option<Vec<Cuts>> {
        let contents = self.contents();
        let seen = self.seen;
        let newest_first = contents.split_inclusive('\n').rev().filter_map(parse);
        let mut news = Vec::from_iter(newest_first.take_while(|&(serial, _)| serial != seen));
        news.reverse();
        if let Some(&(newest, _)) = news.last() {
            self.seen = newest;
        }
        let is_unbroken = news.iter().zip(1..).all(|(&(serial, _), step)| serial == seen.wrapping_add(step));
        if !is_unbroken {
            return None;
        }
        Some(news.into_iter().map(|(_, cuts)| cuts).collect())
    }

    /// Notes a rewrite. The caller holds the history file's lock, and has taken the news.
    pub fn record(&mut self, cuts: &Cuts) {
        let mut line = self.seen.wrapping_add(1).to_string();
        for place in cuts.places() {
            let _ = write!(line, " {} {}", place.start, place.end);
        }
        line.push('\n');
        if line.len() < MOST_BYTES - USUAL_BYTES && without_write_signals(|| self.append(&line)).is_ok() {
            self.seen = self.seen.wrapping_add(1);
        }
    }

    fn append(&self, line: &str) -> io::Result<()> {
        let path = self.path.as_ref().ok_or(io::ErrorKind::NotFound)?;
        let old = self.contents();
        // A last line without its newline was cut short, and is dropped.
        let mut kept = &old[..old.rfind('\n').map_or(0, |newline| newline + 1)];
        while old.len() > USUAL_BYTES && kept.len() > USUAL_BYTES / 2 {
            kept = kept.split_once('\n').map_or("", |(_, later)| later);
        }
        ownership::create_directories(path.parent().unwrap_or(path))?;
        let mut file = OpenOptions::new()
            .append(true)
            .create(true)
            .mode(0o600)
            .custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK)
            .open(path)?;
        ownership::give_to_owner_of_directory(&file, path);
        if kept.len() == old.len() && file.metadata()?.len() == old.len() as u64 {
            return file.write_all(line.as_bytes());
        }
        file.set_len(0)?;
        file.write_all([kept, line].concat().as_bytes())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_learns_of_each_rewrite_once_or_that_it_has_missed_some() {
        let directory = tempfile::tempdir().unwrap();
        let [mut writer, mut reader] = [(); 2].map(|()| CutLog::at(Some(directory.path().join("new/log"))));
        let cuts = Cuts::of(vec![3..9, 12..13]);
        writer.record(&cuts);
        assert_eq!(
            [reader.take_news(), reader.take_news(), writer.take_news()],
            [Some(vec![cuts.clone()]), Some(vec![]), Some(vec![])]
        );
        for _ in 0..USUAL_BYTES {
            writer.record(&cuts);
        }
        assert_eq!([reader.take_news(), reader.take_news()], [None, Some(vec![])]);
    }

    #[test]
    fn the_log_stays_small_and_keeps_its_newer_half() {
        let directory = tempfile::tempdir().unwrap();
        let path = directory.path().join("log");
        let (mut writer, cuts) = (CutLog::at(Some(path.clone())), Cuts::of(vec![3..9, 12..13]));
        let mut lengths = Vec::new();
        for _ in 0..1000 {
            writer.record(&cuts);
            lengths.push(path.metadata().unwrap().len() as usize);
        }
        let later = &lengths[500..];
        let (shortest, longest) = (*later.iter().min().unwrap(), *later.iter().max().unwrap());
        assert!(shortest.abs_diff(USUAL_BYTES / 2) < 20 && longest.abs_diff(USUAL_BYTES) < 20, "{shortest}, {longest}");
    }

    #[test]
    fn a_link_in_place_of_the_log_is_not_written_through() {
        let directory = tempfile::tempdir().unwrap();
        let [path, target] = ["log", "target"].map(|name| directory.path().join(name));
        std::fs::write(&target, "other").unwrap();
        std::os::unix::fs::symlink(&target, &path).unwrap();
        CutLog::at(Some(path)).record(&Cuts::of(vec![3..9, 12..13]));
        assert_eq!(std::fs::read(target).unwrap(), b"other");
    }
}

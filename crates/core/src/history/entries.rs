//! The entries that the user can recall.
//!
//! Ids rise in the order in which Down visits them: what the program added before a shared file was opened,
//! then that file's entries, then this copy's own. Each range has room to grow, the file's at both ends.
//!
//! The entries lie in blocks, which are in the order of their ids and do not overlap.

use super::block::Block;
use super::query::{Candidates, Sieve};
use super::{Direction, Entry, Query};
use crate::error::Result;
use crate::text::memory;
use std::collections::VecDeque;
use std::ops::Range;

const FIRST_SHARED: u64 = 1 << 36;
const FIRST_OWN: u64 = 1 << 62;
/// Each reading of the file has this many ids.
const READING: u64 = 1 << 32;
/// This many entries are scanned in under a millisecond. Further blocks get a digest.
const UNDIGESTED: usize = 1 << 17;
/// A history does not grow into the last of the memory, as the editor could then not even show it.
const HEADROOM_BYTES: usize = 256 << 10;

pub struct History {
    blocks: VecDeque<Block>,
    count: usize,
    next_id: u64,
    /// The ids of the entries from a shared file, if there is one.
    shared: Option<Range<u64>>,
    /// The shared file has older entries, which have not been read yet.
    is_partial: bool,
    /// A search finds only entries of this group, and with `None` finds nothing.
    group: Option<u32>,
    revision: u64,
}

impl Default for History {
    fn default() -> Self {
        Self {
            blocks: VecDeque::new(),
            count: 0,
            next_id: 0,
            shared: None,
            is_partial: false,
            group: Some(0),
            revision: 0,
        }
    }
}

impl History {
    pub fn count(&self) -> usize {
        self.count
    }

    /// Changes whenever a search could find something else.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn show_group(&mut self, group: Option<u32>) {
        self.group = group;
        self.revision += 1;
    }

    pub fn has_file(&self) -> bool {
        self.shared.is_some()
    }

    pub fn is_partial(&self) -> bool {
        self.is_partial
    }

    pub fn set_partial(&mut self, is_partial: bool) {
        self.is_partial = is_partial;
    }

    /// The ids of the entries from the shared file. Those above are this copy's own.
    pub fn shared_ids(&self) -> Range<u64> {
        self.shared.clone().unwrap_or_default()
    }

    /// The index of the first block that has `id` or a later one.
    fn block_from(&self, id: u64) -> usize {
        self.blocks.partition_point(|block| block.ids().end <= id)
    }

    /// The block that has `id`, and those after it.
    pub fn blocks_from(&self, id: u64) -> impl Iterator<Item = &Block> {
        self.blocks.range(self.block_from(id)..)
    }

    /// The id that `add` will give.
    pub fn next_id(&self) -> u64 {
        self.next_id
    }

    #[inline]
    pub fn ends_in_full_block(&self) -> bool {
        self.blocks.back().is_some_and(Block::is_full)
    }

    pub fn oldest(&self) -> Option<Entry<'_>> {
        self.blocks.front().and_then(|block| block.get(block.indexes().start))
    }

    pub fn newest(&self) -> Option<Entry<'_>> {
        let block = self.blocks.back()?;
        block.indexes().rev().find_map(|index| block.get(index))
    }

    pub fn get(&self, id: u64) -> Option<Entry<'_>> {
        let block = self.blocks.get(self.block_from(id))?;
        block.get(id.checked_sub(block.ids().start)? as usize)
    }

    /// Every entry of every group, from `id` on.
    pub fn entries_from(&self, id: u64) -> impl Iterator<Item = Entry<'_>> {
        self.blocks_from(id).flat_map(Block::entries).skip_while(move |entry| entry.id < id)
    }

    /// For entries that have been read from a file: the blocks from `id` on are shared with other objects that have
    /// read it.
    pub fn share_from(&mut self, id: u64) {
        let first = self.block_from(id);
        for block in self.blocks.range_mut(first..) {
            block.share();
        }
    }

    fn insert(&mut self, id: u64, time: i64, group: u32, text: &[u8]) -> Result<()> {
        let index = if id == self.next_id { self.blocks.len() } else { self.block_from(id) };
        let is_long = self.count >= UNDIGESTED;
        let push = |block: &mut Block| -> Result<bool> {
            let is_taken = block.push(time, group, text)?;
            if is_taken && is_long && block.is_full() {
                block.make_digest();
            }
            Ok(is_taken)
        };
        let mut is_taken = false;
        if index > 0
            && let before = &mut self.blocks[index - 1]
            && before.ids().end == id
        {
            is_taken = push(before)?;
        }
        if !is_taken {
            if !self.blocks.is_empty() {
                memory::check_room(HEADROOM_BYTES)?;
            }
            let mut block = Block::new(id);
            push(&mut block)?;
            self.blocks.try_reserve(1)?;
            self.blocks.insert(index, block);
        }
        self.count += 1;
        self.revision += 1;
        Ok(())
    }

    /// Gives the new entry's id.
    pub fn add(&mut self, time: i64, group: u32, text: &[u8]) -> Result<u64> {
        self.insert(self.next_id, time, group, text)?;
        self.next_id += 1;
        Ok(self.next_id - 1)
    }

    /// Adds the entries of another history's block, without copying them.
    pub fn add_block(&mut self, mut block: Block) -> Result<()> {
        self.blocks.try_reserve(1)?;
        block.renumber(self.next_id);
        self.next_id = block.ids().end;
        self.count += block.count();
        self.blocks.push_back(block);
        self.revision += 1;
        Ok(())
    }

    /// Adds a row to entry `id`, and says whether it could. Only the last entry of an unshared block can grow.
    pub fn extend(&mut self, id: u64, row: &[u8]) -> Result<bool> {
        self.revision += 1;
        if self.get(id).is_none() {
            return Ok(false);
        }
        let index = self.block_from(id);
        let block = &mut self.blocks[index];
        if block.ids().end == id + 1 { block.extend(row) } else { Ok(false) }
    }

    /// Drops what was read from the shared file, for a fresh reading.
    pub fn restart_shared(&mut self) {
        let old = self.shared_ids();
        self.blocks.retain(|block| !old.contains(&block.ids().start));
        self.count = self.blocks.iter().map(Block::count).sum();
        let middle = old.end.max(FIRST_SHARED) + READING;
        self.shared = Some(middle..middle);
        self.next_id = self.next_id.max(FIRST_OWN);
        self.revision += 1;
    }

    /// Adds an entry that another copy has written.
    pub fn add_shared(&mut self, time: i64, group: u32, text: &[u8]) -> Result<()> {
        let ids = self.shared_ids();
        self.insert(ids.end, time, group, text)?;
        self.shared = Some(ids.start..ids.end + 1);
        Ok(())
    }

    /// Puts the entries of `older` before those read so far.
    pub fn prepend_shared(&mut self, older: Self) {
        let ids = self.shared_ids();
        let start = ids.start - older.next_id;
        let index = self.block_from(ids.start);
        for mut block in older.blocks.into_iter().rev() {
            block.renumber(start + block.ids().start);
            if self.count >= UNDIGESTED {
                block.make_digest();
            }
            self.blocks.insert(index, block);
        }
        self.shared = Some(start..ids.end);
        self.count += older.count;
        self.revision += 1;
    }

    pub fn remove(&mut self, goes: &mut dyn FnMut(Entry) -> bool) {
        for block in &mut self.blocks {
            for index in block.indexes() {
                if block.get(index).is_some_and(&mut *goes) {
                    block.remove(index);
                    self.count -= 1;
                }
            }
        }
        self.blocks.retain(|block| block.count() > 0);
        self.revision += 1;
    }

    pub fn remove_newest(&mut self) {
        if let Some(block) = self.blocks.back_mut() {
            block.remove(block.ids().count() - 1);
            self.count -= 1;
        }
        if self.blocks.back().is_some_and(|block| block.count() == 0) {
            self.blocks.pop_back();
        }
    }

    /// Puts the entries of `whole` in place of those before id `end`, whose ids they take from there down.
    pub fn replace_before(&mut self, end: u64, mut whole: Self) {
        let Some(offset) = end.checked_sub(whole.next_id) else { return };
        for block in &mut whole.blocks {
            block.renumber(offset + block.ids().start);
        }
        whole.next_id = end;
        for Entry { id, time, group, text } in self.entries_from(end) {
            whole.next_id = id;
            let _ = whole.add(time, group, text);
        }
        self.blocks = whole.blocks;
        self.count = whole.count;
        self.revision += 1;
    }

    /// Puts `listed` in place of the entries before the shared file's, or of all entries if there is no such file.
    pub fn replace_unshared(&mut self, listed: Self) {
        if !self.has_file() {
            self.next_id += listed.next_id;
        }
        self.replace_before(if self.has_file() { FIRST_SHARED } else { self.next_id }, listed);
    }

    /// Removes the entries before id `oldest`, and then more until there are at most `most`.
    pub fn trim(&mut self, oldest: u64, most: usize) {
        while let Some(block) = self.blocks.front_mut() {
            for index in block.indexes() {
                match block.get(index) {
                    Some(entry) if entry.id >= oldest && self.count <= most => return,
                    Some(_) => {
                        block.remove(index);
                        self.count -= 1;
                        self.revision += 1;
                    }
                    None => {}
                }
            }
            self.blocks.pop_front();
        }
    }

    /// The matches beyond entry `from`, nearest first. With no `from`, the search starts at the far end: the
    /// newest entry when going older.
    pub fn matches<'a>(
        &'a self,
        from: Option<u64>,
        direction: Direction,
        query: &Query,
    ) -> impl Iterator<Item = Entry<'a>> {
        let ids = match direction {
            Direction::Older => 0..from.unwrap_or(u64::MAX),
            Direction::Newer => from.map_or(0, |id| id + 1)..u64::MAX,
        };
        self.matches_among(ids, direction, query)
    }

    /// The matches among the entries with these `ids`, in the order of `direction`.
    pub fn matches_among<'a>(
        &'a self,
        ids: Range<u64>,
        direction: Direction,
        query: &Query,
    ) -> impl Iterator<Item = Entry<'a>> {
        let first_block = self.block_from(ids.start);
        let end_block = self.blocks.len().min(self.block_from(ids.end) + 1);
        let blocks = self.blocks.range(first_block..end_block);
        let mut sieve = Sieve::new(query);
        in_order(blocks, direction).flat_map(move |block| {
            let candidates = if self.group.is_some() { sieve.sift(block) } else { Candidates::NONE };
            let index_of = |id: u64| (id.clamp(block.ids().start, block.ids().end) - block.ids().start) as usize;
            let indexes = if candidates == Candidates::NONE { 0..0 } else { index_of(ids.start)..index_of(ids.end) };
            in_order(indexes, direction)
                .filter(move |&index| candidates.contains(index))
                .filter_map(|index| block.get(index))
                .filter(|entry| Some(entry.group) == self.group && query.matches(entry.text))
        })
    }

    /// The nearest match whose text is not `unlike`.
    pub fn find(
        &self,
        from: Option<u64>,
        direction: Direction,
        query: &Query,
        unlike: Option<&[u8]>,
    ) -> Option<Entry<'_>> {
        self.matches(from, direction, query).find(|entry| Some(entry.text) != unlike)
    }
}

/// Goes through `items`, which are oldest first, from the end at which a search in `direction` starts.
fn in_order<T>(mut items: impl DoubleEndedIterator<Item = T>, direction: Direction) -> impl Iterator<Item = T> {
    std::iter::from_fn(move || match direction {
        Direction::Older => items.next_back(),
        Direction::Newer => items.next(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::{Encoding, Needle};

    fn texts(history: &History, query: &Query) -> String {
        let found: Vec<&[u8]> = history.matches(None, Direction::Older, query).map(|entry| entry.text).collect();
        String::from_utf8(found.join(&b'|')).unwrap()
    }

    #[test]
    fn a_search_stays_in_its_group_in_any_case_and_order() {
        let mut history = History::default();
        for (group, line) in [(0, "ls a"), (1, "ls b"), (0, "cat LS"), (0, "Été ПРИВЕТ"), (0, "ls c")] {
            history.add(0, group, line.as_bytes()).unwrap();
        }
        let words = |text: &str| {
            Query::Substrings(text.split(' ').map(|word| Needle::new(word.as_bytes(), &Encoding::Utf8, true)).collect())
        };
        for (query, found) in [
            (Query::typed(b"ls", &Encoding::Utf8), "ls c|ls a"),
            (Query::typed(b"*t *", &Encoding::Utf8), "cat LS"),
            (words("ls"), "ls c|cat LS|ls a"),
            (words("LS"), "cat LS"),
            (words("a ls"), "cat LS|ls a"),
            (words("привет été"), "Été ПРИВЕТ"),
        ] {
            assert_eq!(texts(&history, &query), found);
        }
    }

    #[test]
    fn own_entries_come_before_those_of_the_shared_file() {
        let (mut history, mut older) = (History::default(), History::default());
        history.add(0, 0, b"program's").unwrap();
        history.restart_shared();
        let own = history.add(0, 0, b"own").unwrap();
        history.add_shared(0, 0, b"another's").unwrap();
        older.add(0, 0, b"old").unwrap();
        history.prepend_shared(older);
        assert_eq!(history.extend(own, b"row"), Ok(true));
        assert_eq!(texts(&history, &Query::default()), "own\nrow|another's|old|program's");
        history.trim(0, 2);
        assert_eq!(texts(&history, &Query::default()), "own\nrow|another's");
        history.restart_shared();
        assert_eq!((texts(&history, &Query::default()), history.count()), ("own\nrow".into(), 1));
    }

    #[test]
    fn digests_hide_no_match_even_in_a_row_that_came_later() {
        let mut history = History::default();
        for number in 0..UNDIGESTED + 1024 {
            history.add(0, 0, if number == UNDIGESTED + 9 { "Été ПРИВЕТ World" } else { "a" }.as_bytes()).unwrap();
        }
        assert_eq!(history.extend(history.next_id() - 1, b"later"), Ok(true));
        assert_eq!(history.blocks.iter().filter(|block| !block.may_hold(b"absent")).count(), 1);
        let word = |text: &str| Query::Substrings(vec![Needle::new(text.as_bytes(), &Encoding::Utf8, true)]);
        for query in [word("привет"), word("world"), word("World"), Query::Prefix("Ét".into())] {
            assert_eq!(texts(&history, &query), "Été ПРИВЕТ World");
        }
        assert_eq!(texts(&history, &word("later")), "a\nlater");
    }

    #[test]
    fn each_change_gives_a_new_revision_and_keeps_the_count() {
        fn holding(text: &str) -> History {
            let mut history = History::default();
            history.add(0, 0, text.as_bytes()).unwrap();
            history
        }
        type Change = fn(&mut History);
        let changes: [(Change, usize); 9] = [
            (|history| history.show_group(Some(0)), 1),
            (|history| assert_eq!(history.extend(0, b"row"), Ok(true)), 1),
            (|history| history.replace_before(1, holding("whole")), 1),
            (|history| history.add_block(holding("block").blocks[0].clone()).unwrap(), 2),
            (|history| history.restart_shared(), 2),
            (|history| history.prepend_shared(holding("older")), 3),
            (|history| history.remove(&mut |entry| entry.text == b"block"), 2),
            (|history| history.trim(0, 1), 1),
            (|history| history.restart_shared(), 0),
        ];
        let mut history = holding("first");
        for (step, (change, count)) in changes.into_iter().enumerate() {
            let before = history.revision();
            change(&mut history);
            assert!(history.revision() > before, "step {step}");
            assert_eq!([history.count(), history.entries_from(0).count()], [count; 2], "step {step}");
        }
    }

    #[test]
    fn a_removed_entry_leaves_no_text_and_no_empty_block() {
        let mut history = History::default();
        for text in ["kept", "secret", "newest"] {
            history.add(0, 0, text.as_bytes()).unwrap();
        }
        assert_eq!(history.extend(0, b"row"), Ok(false));
        history.remove_newest();
        history.remove(&mut |entry| entry.text == b"secret");
        assert_eq!((history.count(), history.blocks[0].count()), (1, 1));
        assert_eq!(Vec::from_iter(history.blocks[0].texts().iter().copied().filter(|&byte| byte != 0)), b"kept");
        history.remove(&mut |_| true);
        assert!(history.blocks.is_empty());
    }
}

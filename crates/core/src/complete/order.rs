//! Sorting strings. It sorts only integers, which is fast, and each other kind of sort would add 8 KB to the library.

/// A key has so many bytes of text above an index.
const KEY_BYTES: usize = 5;
const INDEX_MASK: u64 = u64::MAX >> (8 * KEY_BYTES);
/// The most strings that can be sorted.
pub const SORTABLE: usize = INDEX_MASK as usize;

/// The indexes below `count`, in the order of their strings, and of equal ones only the first. A string has two parts,
/// neither with a NUL, and all have the same first `skipped` bytes.
pub fn sorted<'a>(count: usize, skipped: usize, string: &dyn Fn(usize) -> [&'a [u8]; 2]) -> Vec<u32> {
    let mut keys = Vec::from_iter(0..count as u64);
    let (mut ties, mut repeats) = (vec![(0..count, skipped)], Vec::new());
    while let Some((range, depth)) = ties.pop() {
        for key in &mut keys[range.clone()] {
            let ([first, second], mut bytes) = (string((*key & INDEX_MASK) as usize), [0; 8]);
            for (at, byte) in (depth..).zip(&mut bytes[..KEY_BYTES]) {
                *byte = *first.get(at).or_else(|| second.get(at.checked_sub(first.len() + 1)?)).unwrap_or(&0);
            }
            *key = u64::from_be_bytes(bytes) | *key & INDEX_MASK;
        }
        keys[range.clone()].sort_unstable();
        let mut start = range.start;
        for tied in keys[range].chunk_by(|one, other| (one ^ other) <= INDEX_MASK) {
            match tied {
                [_] => {}
                // Two NULs in a row are past the end.
                [key, ..] if (key >> (64 - 8 * KEY_BYTES)) as u16 == 0 => repeats.push(start + 1..start + tied.len()),
                _ => ties.push((start..start + tied.len(), depth + KEY_BYTES)),
            }
            start += tied.len();
        }
    }
    repeats.into_iter().for_each(|range| keys[range].fill(INDEX_MASK));
    keys.into_iter().map(|key| (key & INDEX_MASK) as u32).filter(|&index| index as usize != SORTABLE).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_order_is_that_of_the_standard_library() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut word =
            |longest| Vec::from_iter((0..rng.usize(..longest)).map(|_| rng.choice([1, b'a', b'a', 0xff]).unwrap()));
        let mut strings = Vec::from_iter((0..5000).map(|_| [word(13), word(3)]));
        let order = sorted(strings.len(), 0, &|index| [&strings[index][0], &strings[index][1]]);
        let ours = Vec::from_iter(order.iter().map(|&index| strings[index as usize].clone()));
        strings.sort();
        strings.dedup();
        assert_eq!(ours, strings);
    }
}

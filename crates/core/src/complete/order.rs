//! Sorting many strings that are stored elsewhere.
//!
//! The standard library does the sorting. Each string's first distinctive bytes are kept beside its index, as a number,
//! so that most comparisons need not fetch the strings. That makes a long list of completions much faster to sort.

/// The first eight bytes of `text`, padded with NULs. If two texts give different numbers, they are in that order.
fn leading_bytes(text: &[u8]) -> u64 {
    let mut bytes = [0; 8];
    let length = text.len().min(bytes.len());
    bytes[..length].copy_from_slice(&text[..length]);
    u64::from_be_bytes(bytes)
}

/// The indexes below `count`, in the order of their strings, and of equal strings only the first. A string has two
/// parts, of which the second only settles ties. The first `skipped` bytes of the first part are the same in all.
pub fn sorted<'a>(count: usize, skipped: usize, string: impl Fn(usize) -> [&'a [u8]; 2]) -> Vec<u32> {
    let string_at = |index: u32| string(index as usize);
    let with_leading_bytes = |index: u32| (leading_bytes(&string_at(index)[0][skipped..]), index);
    let mut items = Vec::from_iter((0..count as u32).map(with_leading_bytes));
    items.sort_unstable_by_key(|&(leading, _)| leading);
    for tied in items.chunk_by_mut(|one, other| one.0 == other.0) {
        tied.sort_unstable_by_key(|&(_, index)| (string_at(index), index));
    }
    items.dedup_by(|later, earlier| later.0 == earlier.0 && string_at(later.1) == string_at(earlier.1));
    items.into_iter().map(|(_, index)| index).collect()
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
        let order = sorted(strings.len(), 0, |index| [&strings[index][0], &strings[index][1]]);
        let ours = Vec::from_iter(order.iter().map(|&index| strings[index as usize].clone()));
        strings.sort();
        strings.dedup();
        assert_eq!(ours, strings);
    }
}

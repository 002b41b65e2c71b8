//! What several matches have in common.

use tecla_core::complete::Folding;
use tecla_core::text::Encoding;

/// How many bytes at the start of `one` are also at the start of `other`. They are whole scalars.
fn shared_length(one: &[u8], mut other: &[u8], folding: Folding, encoding: &Encoding) -> usize {
    let mut rest = one;
    while !rest.is_empty() && !other.is_empty() {
        let (ours, after_ours) = rest.split_at(encoding.scalar(rest).1);
        let (theirs, after_theirs) = other.split_at(encoding.scalar(other).1);
        let is_alike =
            ours == theirs || (folding != Folding::None && folding.of(ours, encoding) == folding.of(theirs, encoding));
        if !is_alike {
            break;
        }
        (rest, other) = (after_ours, after_theirs);
    }
    one.len() - rest.len()
}

/// What all the matches start with. Where case is ignored, the spelling is that of the first which starts as `typed`
/// does, or else of the first.
pub fn start<'a>(matches: &[&'a [u8]], typed: &[u8], ignores_case: bool, encoding: &Encoding) -> &'a [u8] {
    let folding = if ignores_case { Folding::Case } else { Folding::None };
    let shared_by_all = |model: &'a [u8]| {
        matches.iter().fold(model, |shared, other| &shared[..shared_length(shared, other, folding, encoding)])
    };
    let Some(first) = matches.first() else { return b"" };
    let shared = shared_by_all(first);
    let typed = &typed[..typed.len().min(shared.len())];
    match matches.iter().find(|found| found.starts_with(typed)) {
        Some(model) if ignores_case => shared_by_all(model),
        _ => shared,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_common_start_has_whole_characters_and_keeps_the_typed_case() {
        let cases: [(&[&str], &str, bool, &str); 6] = [
            (&["alpha", "alpine"], "a", false, "alp"),
            (&["Alps", "alpine"], "a", false, ""),
            (&["Alps", "alpine"], "a", true, "alp"),
            (&["Alps", "alpine"], "aL", true, "Alp"),
            (&["xé", "xè"], "", false, "x"),
            (&["Été", "étau"], "é", true, "ét"),
        ];
        for (matches, typed, ignores_case, shared) in cases {
            let matches = Vec::from_iter(matches.iter().map(|found| found.as_bytes()));
            assert_eq!(start(&matches, typed.as_bytes(), ignores_case, &Encoding::Utf8), shared.as_bytes());
        }
    }
}

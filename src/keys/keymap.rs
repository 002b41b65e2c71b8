//! Which action a sequence of bytes runs, and whose binding wins.

use super::{Chord, ESC, NamedKey};
use crate::error::{Error, Result};
use crate::text::quoted;
use std::collections::BTreeMap;
use std::ops::Bound::{Excluded, Unbounded};

/// An index into the editor's table of actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActionId(pub usize);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeymapName {
    #[default]
    Emacs,
    ViInsert,
    ViCommand,
}

/// Who made a binding, strongest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    User,
    Program,
    /// Bindings from an inputrc, which give way to anything above.
    Inputrc,
    /// The preset's emacs or vi keys.
    Mode,
    /// The keys set by stty, and those that libtecla 1.6.3 left free. They give way to anything,
    /// so no old binding fails.
    Extra,
}

const ORIGINS: [Origin; 5] = [Origin::User, Origin::Program, Origin::Inputrc, Origin::Mode, Origin::Extra];

pub enum Lookup {
    Bound(ActionId, Origin),
    /// The start of a bound sequence.
    Partial,
    Unbound,
}

/// `None` hides what weaker origins bind.
type Layer = BTreeMap<Vec<u8>, Option<ActionId>>;

#[derive(Default)]
pub struct Keymap {
    layers: [Layer; ORIGINS.len()],
    /// How the terminal's description spells the named keys.
    described: Vec<(NamedKey, Vec<u8>)>,
    /// The winners. No sequence here is the start of another.
    merged: BTreeMap<Vec<u8>, (ActionId, Origin)>,
    /// A bit for each ASCII byte that starts a sequence in `merged`.
    ascii_starts: u128,
    /// The mode's keys are not libtecla's, so no binding that worked with those may fail for them.
    mode_yields: bool,
}

/// The sequences in `map` that `sequence` starts, or that start it.
fn overlapping<'a, T>(map: &'a BTreeMap<Vec<u8>, T>, sequence: &'a [u8]) -> impl Iterator<Item = (&'a Vec<u8>, &'a T)> {
    let shorter = (1..sequence.len()).filter_map(|length| map.get_key_value(&sequence[..length]));
    let later = map.range::<[u8], _>((Excluded(sequence), Unbounded));
    shorter.chain(later.take_while(move |(other, _)| other.starts_with(sequence)))
}

impl Keymap {
    pub fn lookup(&self, sequence: &[u8]) -> Lookup {
        match self.merged.range::<[u8], _>((std::ops::Bound::Included(sequence), Unbounded)).next() {
            Some((bound, &(action, origin))) if bound == sequence => Lookup::Bound(action, origin),
            Some((bound, _)) if bound.starts_with(sequence) => Lookup::Partial,
            _ => Lookup::Unbound,
        }
    }

    /// Whether `byte` is printable ASCII that starts no binding.
    #[inline]
    pub fn is_plain(&self, byte: u8) -> bool {
        matches!(byte, b' '..=b'~') && self.ascii_starts >> byte & 1 == 0
    }

    fn sequences(&self, chord: &Chord) -> Vec<Vec<u8>> {
        match chord {
            Chord::Bytes(bytes) => vec![bytes.clone()],
            Chord::Named(key) => {
                let usual = key.spellings().iter().map(|tail| [&[ESC], tail.as_bytes()].concat());
                let described = self.described.iter().filter(|(named, _)| named == key);
                usual.chain(described.map(|(_, bytes)| bytes.clone())).collect()
            }
        }
    }

    /// Takes effect for bindings made from now on.
    pub fn describe_keys(&mut self, described: Vec<(NamedKey, Vec<u8>)>) {
        self.described = described;
    }

    fn layer_of(&self, bindings: impl IntoIterator<Item = (Chord, ActionId)>) -> Layer {
        let mut layer = Layer::new();
        for (chord, action) in bindings {
            for sequence in self.sequences(&chord) {
                layer.entry(sequence).or_insert(Some(action));
            }
        }
        layer
    }

    /// Replaces all the bindings of one origin. `merge` makes them count.
    pub fn replace(&mut self, origin: Origin, bindings: impl IntoIterator<Item = (Chord, ActionId)>) {
        self.layers[origin as usize] = self.layer_of(bindings);
    }

    pub fn set_mode_yields(&mut self, yields: bool) {
        self.mode_yields = yields;
    }

    fn yields(&self, origin: Origin) -> bool {
        matches!(origin, Origin::Inputrc | Origin::Extra) || (origin == Origin::Mode && self.mode_yields)
    }

    /// Later bindings win. One that would take the start of the mode's keys, such as ESC, is skipped.
    /// `merge` makes them count.
    pub fn replace_inputrc(&mut self, bindings: impl Iterator<Item = (Chord, ActionId)>) {
        let mut layer = Layer::new();
        for (chord, action) in bindings {
            for sequence in self.sequences(&chord) {
                if overlapping(&self.layers[Origin::Mode as usize], &sequence).next().is_none() {
                    layer.insert(sequence, Some(action));
                }
            }
        }
        self.layers[Origin::Inputrc as usize] = layer;
    }

    /// Drops the program's bindings that clash with the mode's, so that keys chosen for emacs
    /// mode do not take commands away from a vi user. `merge` makes that count.
    pub fn favour_mode(&mut self, bindings: impl IntoIterator<Item = (Chord, ActionId)>) {
        if !self.layers[Origin::Program as usize].is_empty() {
            let mode = self.layer_of(bindings);
            self.layers[Origin::Program as usize]
                .retain(|sequence, _| !mode.contains_key(sequence) && overlapping(&mode, sequence).next().is_none());
        }
    }

    pub fn merge(&mut self) {
        self.merged.clear();
        for origin in ORIGINS {
            let stronger = &self.layers[..origin as usize];
            for (sequence, action) in &self.layers[origin as usize] {
                if let Some(action) = *action
                    && !stronger.iter().any(|layer| layer.contains_key(sequence))
                    && overlapping(&self.merged, sequence).next().is_none()
                {
                    self.merged.insert(sequence.clone(), (action, origin));
                }
            }
        }
        let firsts = self.merged.keys().map(|sequence| sequence[0]).filter(u8::is_ascii);
        self.ascii_starts = firsts.fold(0, |bits, first| bits | 1 << first);
    }

    /// Binds a chord for the user or the program.
    pub fn bind(&mut self, origin: Origin, chord: &Chord, action: ActionId) -> Result<()> {
        let sequences = self.sequences(chord);
        for sequence in &sequences {
            if let Some((other, _)) = overlapping(&self.merged, sequence).find(|(_, bound)| !self.yields(bound.1)) {
                let relation = if other.len() > sequence.len() { "is the start of" } else { "starts with" };
                let (sequence, other) = (quoted(sequence), quoted(other));
                return Err(Error::invalid(format!("Cannot bind {sequence}: it {relation} {other}, which is bound")));
            }
        }
        for sequence in sequences {
            self.layers[origin as usize].insert(sequence.clone(), Some(action));
            let displaced: Vec<Vec<u8>> =
                overlapping(&self.merged, &sequence).map(|(other, _)| other.clone()).collect();
            for other in displaced {
                self.merged.remove(&other);
            }
            self.settle(sequence);
        }
        Ok(())
    }

    /// Unbinds a chord. A binding of the program's shows through when the user's goes.
    pub fn unbind(&mut self, origin: Origin, chord: &Chord) {
        for sequence in self.sequences(chord) {
            let has_action = |origin: Origin| matches!(self.layers[origin as usize].get(&sequence), Some(Some(_)));
            if origin == Origin::User && (has_action(Origin::User) || has_action(Origin::Program)) {
                self.layers[origin as usize].remove(&sequence);
            } else {
                self.layers[origin as usize].insert(sequence.clone(), None);
            }
            self.settle(sequence);
        }
    }

    /// Works out the winner for one sequence, so that a long teclarc needs no merge per line.
    fn settle(&mut self, sequence: Vec<u8>) {
        let strongest =
            ORIGINS.into_iter().find_map(|origin| Some((*self.layers[origin as usize].get(&sequence)?, origin)));
        let first = sequence[0];
        match strongest {
            Some((Some(action), origin)) if overlapping(&self.merged, &sequence).next().is_none() => {
                self.merged.insert(sequence, (action, origin));
            }
            _ => drop(self.merged.remove(&sequence)),
        }
        if first.is_ascii() {
            let starts = !matches!(self.lookup(&[first]), Lookup::Unbound);
            self.ascii_starts = self.ascii_starts & !(1 << first) | u128::from(starts) << first;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chord(bytes: &str) -> Chord {
        Chord::Bytes(bytes.into())
    }

    fn action(keymap: &Keymap, bytes: &str) -> Option<usize> {
        if let Lookup::Bound(ActionId(id), _) = keymap.lookup(bytes.as_bytes()) { Some(id) } else { None }
    }

    #[test]
    fn the_strongest_origin_wins_in_any_order_and_uncovers_the_next() {
        let mut keymap = Keymap::default();
        keymap.bind(Origin::User, &chord("a"), ActionId(1)).unwrap();
        keymap.bind(Origin::Program, &chord("a"), ActionId(2)).unwrap();
        keymap.replace(Origin::Mode, [(chord("a"), ActionId(3))]);
        keymap.merge();
        for (origin, winner) in [(Origin::User, 1), (Origin::Program, 2)] {
            assert_eq!(action(&keymap, "a"), Some(winner));
            keymap.unbind(origin, &chord("a"));
        }
        assert!(action(&keymap, "a").is_none() && keymap.is_plain(b'a'));
    }

    #[test]
    fn only_an_extra_gives_way_to_a_sequence_that_overlaps_it() {
        let mut keymap = Keymap::default();
        keymap.replace(Origin::Mode, [(chord("ab"), ActionId(1))]);
        keymap.replace(Origin::Extra, [(chord("xy"), ActionId(2))]);
        keymap.merge();
        let accepted = ["a", "abc", "x"].map(|keys| keymap.bind(Origin::User, &chord(keys), ActionId(3)).is_ok());
        assert_eq!(accepted, [false, false, true]);
        assert_eq!(["ab", "x", "xy"].map(|keys| action(&keymap, keys)), [Some(1), Some(3), None]);
    }
}

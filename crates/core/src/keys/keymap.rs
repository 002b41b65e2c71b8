//! Which action a sequence of bytes runs, and whose binding wins.
//!
//! A keymap is a tree with a node for each byte of a sequence. A node has a slot for each `Origin`, so withdrawing a
//! binding uncovers the weaker one under it. Nodes are never removed. Each node counts the longer sequences under it
//! that each origin wins, so a lookup can tell without a search whether to wait for more bytes.

/// An index into the editor's table of actions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ActionId(pub u32);

impl ActionId {
    /// Whatever the sequence means when it ends in the small letter: readline's `do-lowercase-version`.
    pub const AS_SMALL_LETTER: Self = Self(u32::MAX - 2);
}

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

impl Origin {
    /// A binding hides those of a higher rank that it starts, or that start it. Those of one rank coexist.
    fn rank(self) -> u8 {
        match self {
            Self::User | Self::Program => 0,
            Self::Inputrc | Self::Mode => 1,
            Self::Extra => 2,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    pub action: ActionId,
    pub origin: Origin,
}

/// What some bytes start with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lookup {
    /// The longest binding, and its length.
    pub bound: Option<(Binding, usize)>,
    /// More bytes could make a longer binding.
    pub is_partial: bool,
}

/// A slot that its origin has not filled. Any value but this and `UNBOUND` is an action's id.
const EMPTY: u32 = u32::MAX;
/// A slot that has no action, and hides what weaker origins bind.
const UNBOUND: u32 = u32::MAX - 1;

/// One byte of a sequence. Links are indexes, where 0 is the root or else nothing.
#[derive(Clone, Copy)]
struct Node {
    byte: u8,
    parent: u32,
    child: u32,
    sibling: u32,
    slots: [u32; ORIGINS.len()],
    /// How many longer sequences each origin wins.
    longer: [u32; ORIGINS.len()],
}

const ROOT: Node = Node { byte: 0, parent: 0, child: 0, sibling: 0, slots: [EMPTY; 5], longer: [0; 5] };

impl Node {
    fn winner(&self) -> Option<Binding> {
        let (origin, slot) = ORIGINS.into_iter().zip(self.slots).find(|&(_, slot)| slot != EMPTY)?;
        (slot != UNBOUND).then_some(Binding { action: ActionId(slot), origin })
    }

    fn leads_to(&self, counts: &dyn Fn(Origin) -> bool) -> bool {
        ORIGINS.into_iter().any(|origin| self.longer[origin as usize] > 0 && counts(origin))
    }
}

/// A tree of byte sequences.
pub struct Keymap {
    nodes: Vec<Node>,
    /// A bit for each ASCII byte that starts a binding.
    ascii_starts: u128,
}

impl Default for Keymap {
    fn default() -> Self {
        Self { nodes: vec![ROOT], ascii_starts: 0 }
    }
}

impl Keymap {
    fn children(&self, parent: usize) -> impl Iterator<Item = usize> {
        let next = |&index: &usize| Some(self.nodes[index].sibling as usize);
        std::iter::successors(Some(self.nodes[parent].child as usize), next).take_while(|&index| index > 0)
    }

    fn child(&self, parent: usize, byte: u8) -> Option<usize> {
        self.children(parent).find(|&index| self.nodes[index].byte == byte)
    }

    fn sequence(&self, index: usize) -> Vec<u8> {
        let path = std::iter::successors(Some(index), |&index| Some(self.nodes[index].parent as usize));
        let mut bytes: Vec<u8> = path.take_while(|&index| index > 0).map(|index| self.nodes[index].byte).collect();
        bytes.reverse();
        bytes
    }

    /// The binding of a node, with `AS_SMALL_LETTER` resolved.
    fn meaning(&self, index: usize) -> Option<Binding> {
        let node = &self.nodes[index];
        let binding = node.winner()?;
        if binding.action != ActionId::AS_SMALL_LETTER {
            return Some(binding);
        }
        let small = self.child(node.parent as usize, node.byte.to_ascii_lowercase())?;
        let action = self.nodes[small].winner()?.action;
        if action == ActionId::AS_SMALL_LETTER { None } else { Some(Binding { action, ..binding }) }
    }

    /// Every sequence that has an action of its own, with it.
    pub fn bindings(&self) -> impl Iterator<Item = (Vec<u8>, Binding)> {
        (1..self.nodes.len()).filter_map(|index| {
            let (binding, sequence) = (self.nodes[index].winner()?, self.sequence(index));
            (self.binding(&sequence) == Some(binding)).then_some((sequence, binding))
        })
    }

    pub fn lookup(&self, bytes: &mut dyn Iterator<Item = u8>) -> Lookup {
        let (mut at, mut bound, mut rank) = (0, None, u8::MAX);
        for (index, byte) in bytes.enumerate() {
            let Some(child) = self.child(at, byte) else { return Lookup { bound, is_partial: false } };
            let node = &self.nodes[child];
            if let Some(binding) = self.meaning(child).filter(|binding| binding.origin.rank() <= rank)
                && !node.leads_to(&|origin| origin.rank() < binding.origin.rank())
            {
                bound = Some((binding, index + 1));
                rank = binding.origin.rank();
            }
            if !node.leads_to(&|origin| origin.rank() <= rank) {
                return Lookup { bound, is_partial: false };
            }
            at = child;
        }
        Lookup { bound, is_partial: true }
    }

    /// What just these bytes are bound to.
    pub fn binding(&self, sequence: &[u8]) -> Option<Binding> {
        let (binding, length) = self.lookup(&mut sequence.iter().copied()).bound?;
        (length == sequence.len()).then_some(binding)
    }

    /// The strongest origin that binds just these bytes, or a sequence that starts with them.
    pub fn claimant(&self, sequence: &[u8]) -> Option<Origin> {
        let node = &self.nodes[sequence.iter().try_fold(0, |at, &byte| self.child(at, byte))?];
        ORIGINS.into_iter().find(|&origin| node.slots[origin as usize] != EMPTY || node.longer[origin as usize] > 0)
    }

    /// Whether `byte` is printable ASCII that starts no binding.
    #[inline]
    pub fn is_plain(&self, byte: u8) -> bool {
        matches!(byte, b' '..=b'~') && self.ascii_starts >> byte & 1 == 0
    }

    /// All that one origin has bound, or with no action unbound.
    pub fn entries(&self, origin: Origin) -> Vec<(Vec<u8>, Option<ActionId>)> {
        let slots = self.nodes.iter().map(|node| node.slots[origin as usize]).enumerate();
        let entry = |(index, slot)| (self.sequence(index), (slot != UNBOUND).then_some(ActionId(slot)));
        slots.filter(|&(_, slot)| slot != EMPTY).map(entry).collect()
    }

    /// The first bound sequence that starts this one, or that this one starts, of an origin that `counts`.
    pub fn overlapping(&self, sequence: &[u8], counts: &dyn Fn(Origin) -> bool) -> Option<Vec<u8>> {
        let is_bound = |index: usize| self.nodes[index].winner().is_some_and(|binding| counts(binding.origin));
        let mut at = 0;
        for &byte in sequence {
            if is_bound(at) {
                return Some(self.sequence(at));
            }
            at = self.child(at, byte)?;
        }
        loop {
            let leading = self.children(at).filter(|&index| is_bound(index) || self.nodes[index].leads_to(counts));
            at = leading.min_by_key(|&index| self.nodes[index].byte)?;
            if is_bound(at) {
                return Some(self.sequence(at));
            }
        }
    }

    /// With no action, the sequence is unbound for weaker origins too.
    pub fn bind(&mut self, origin: Origin, sequence: &[u8], action: Option<ActionId>) {
        self.fill(origin, sequence, action.map_or(UNBOUND, |action| action.0));
    }

    /// Lets the weaker origins' binding show again.
    pub fn withdraw(&mut self, origin: Origin, sequence: &[u8]) {
        self.fill(origin, sequence, EMPTY);
    }

    /// Whether this origin binds just these bytes, even if a stronger one hides that.
    pub fn has_action(&self, origin: Origin, sequence: &[u8]) -> bool {
        let node = sequence.iter().try_fold(0, |at, &byte| self.child(at, byte));
        node.is_some_and(|index| self.nodes[index].slots[origin as usize] < UNBOUND)
    }

    fn add_child(&mut self, parent: usize, byte: u8) -> usize {
        let index = self.nodes.len();
        self.nodes.push(Node { byte, parent: parent as u32, sibling: self.nodes[parent].child, ..ROOT });
        self.nodes[parent].child = index as u32;
        index
    }

    /// Fills one slot, and brings `longer` and `ascii_starts` up to date.
    fn fill(&mut self, origin: Origin, sequence: &[u8], slot: u32) {
        let mut at = 0;
        for &byte in sequence {
            at = match self.child(at, byte) {
                Some(child) => child,
                None => self.add_child(at, byte),
            };
        }
        let old = self.nodes[at].winner();
        self.nodes[at].slots[origin as usize] = slot;
        let new = self.nodes[at].winner();
        while let parent @ 1.. = self.nodes[at].parent as usize {
            if let Some(old) = old {
                self.nodes[parent].longer[old.origin as usize] -= 1;
            }
            if let Some(new) = new {
                self.nodes[parent].longer[new.origin as usize] += 1;
            }
            at = parent;
        }
        let first = &self.nodes[at];
        if first.byte.is_ascii() {
            let bit = 1 << first.byte;
            if first.winner().is_some() || first.leads_to(&|_| true) {
                self.ascii_starts |= bit;
            } else {
                self.ascii_starts &= !bit;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keymap(bindings: &[(Origin, &str)]) -> Keymap {
        let mut keymap = Keymap::default();
        (0..).zip(bindings).for_each(|(id, &(origin, keys))| keymap.bind(origin, keys.as_bytes(), Some(ActionId(id))));
        keymap
    }

    fn found(keymap: &Keymap, keys: &str) -> (Option<u32>, bool) {
        let lookup = keymap.lookup(&mut keys.bytes());
        (lookup.bound.map(|(binding, _)| binding.action.0), lookup.is_partial)
    }

    #[test]
    fn the_strongest_origin_wins_and_uncovers_the_next() {
        let mut keymap = keymap(&[(Origin::User, "a"), (Origin::Mode, "a"), (Origin::Program, "a")]);
        assert_eq!(found(&keymap, "a"), (Some(0), false));
        keymap.withdraw(Origin::User, b"a");
        assert_eq!(found(&keymap, "a"), (Some(2), false));
        keymap.bind(Origin::Program, b"a", None);
        assert!(found(&keymap, "a") == (None, false) && keymap.is_plain(b'a'));
    }

    #[test]
    fn sequences_that_overlap_coexist_only_within_a_rank() {
        use Origin::*;
        let keymap = keymap(&[(Mode, "c"), (Inputrc, "ciw"), (User, "x"), (Mode, "xy"), (Extra, "p"), (Mode, "pq")]);
        let expected = [(Some(0), true), (Some(0), false), (Some(1), false), (Some(2), false), (None, true)];
        assert_eq!(["ci", "cix", "ciwx", "xy", "p"].map(|keys| found(&keymap, keys)), expected);
        let overlapping = |keys: &str| keymap.overlapping(keys.as_bytes(), &|origin| origin == Mode);
        assert_eq!(["cx", "p", "pq"].map(overlapping), [Some("c".into()), Some("pq".into()), None]);
    }
}

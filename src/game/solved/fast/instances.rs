//! Writes an [`Instance`] of a subformula as one word, and reads it back.
//!
//! Its parts are packed into the word if they fit, which is the usual case. Else the word says where they are stored.

use std::hash::BuildHasher;
use std::rc::Rc;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::key::{Instance, Key, Target};
use crate::game::solved::orbits::OrbitPosition;
use crate::game::solved::reductions::Reductions;
use crate::game::solved::value::{Held, Value};
use crate::game::solved::well_bounding::{HistoryBound, MANY};
use crate::logic::{Fixpoint, Kind, Nnf, NodeId, Slot};

const STORED: u32 = 1 << 31;
const MOST_PACKED_VALUES: usize = 8;

pub struct Instances {
    node_bits: u32,
    /// The node's bits and the history's.
    header_bits: u32,
    /// The bits that each value gets, by the number of values.
    value_bits: [u32; MOST_PACKED_VALUES + 1],
    /// By node.
    landings: Vec<Landing>,
    stored: Stored,
}

/// The node of the position that a move to some node arrives at, and where its live slots get their values.
/// A call is the position of its fixpoint, with the arguments as parameters.
struct Landing {
    node: NodeId,
    sources: Rc<[Slot]>,
}

impl Landing {
    fn at(nnf: &Nnf, id: NodeId) -> Self {
        let Kind::Call { fixpoint, arguments } = &nnf.node(id).kind else {
            return Self { node: id, sources: Rc::clone(&nnf.node(id).live) };
        };
        let Fixpoint { node, first_parameter, .. } = nnf.fixpoints[*fixpoint];
        let source = |&slot: &Slot| {
            slot.checked_sub(first_parameter)
                .and_then(|index| arguments.get(index as usize))
                .map_or(slot, |&it| it)
        };
        Self { node, sources: nnf.node(node).live.iter().map(source).collect() }
    }
}

/// The instances that are too large to pack.
#[derive(Default)]
struct Stored {
    /// Each one's number of values, node, history size and values, one instance after another.
    words: Vec<u32>,
    index: HashTable<u32>,
}

impl Stored {
    #[cold]
    fn intern(&mut self, node: NodeId, seen: u32, values: impl ExactSizeIterator<Item = Value>) -> Instance {
        let start = self.words.len();
        self.words.extend([values.len() as u32, node, seen]);
        let mut numbers = foldhash::HashMap::default();
        for value in values {
            let next = numbers.len() as u32;
            self.words.push(match value.held() {
                Held::Own { id, seen } => Value::own(*numbers.entry(id).or_insert(next), seen).0,
                _ => value.0,
            });
        }
        let (words, hash) = (&self.words, |words: &[u32]| FixedState::default().hash_one(words));
        let new = &words[start..];
        let entry =
            self.index.entry(hash(new), |&old| stored(words, old) == new, |&old| hash(stored(words, old)));
        let found = *entry.or_insert(start as u32).get();
        if found as usize != start {
            self.words.truncate(start);
        }
        Instance(STORED | found)
    }
}

fn bits_for(largest: u32) -> u32 {
    u32::BITS - largest.leading_zeros()
}

#[inline]
fn low(word: u32, bits: u32) -> u32 {
    word & ((1 << bits) - 1)
}

fn stored(words: &[u32], start: u32) -> &[u32] {
    let words = &words[start as usize..];
    &words[..3 + words[0] as usize]
}

impl Instances {
    pub fn new(nnf: &Nnf, history: HistoryBound) -> Self {
        let node_bits = bits_for(nnf.nodes.len() as u32);
        let header_bits = (node_bits + bits_for(history.counts_below)).min(31);
        let value_bits = std::array::from_fn(|values| (31 - header_bits) / values.max(1) as u32);
        let landings = (0..nnf.nodes.len() as NodeId).map(|id| Landing::at(nnf, id)).collect();
        Self { node_bits, header_bits, value_bits, landings, stored: Stored::default() }
    }

    #[inline(always)]
    pub fn key(&mut self, position: &OrbitPosition, id: NodeId) -> Key {
        Key::new(self.instance(id, position.seen, &position.values), position.orbit)
    }

    /// Where a move to `id` arrives, past the shortcuts.
    #[inline(always)]
    pub fn target(
        &mut self,
        position: &mut OrbitPosition,
        nnf: &Nnf,
        reductions: &Reductions,
        id: NodeId,
    ) -> Target {
        match position.narrow(nnf, &reductions.inspector, &reductions.shortcuts, id) {
            Ok(node) => Target::At(self.key(position, node)),
            Err(winner) => Target::Won(winner),
        }
    }

    /// The instance at `id`, where the slots in scope have these `values`.
    #[inline(always)]
    fn instance(&mut self, id: NodeId, seen: u32, values: &[Value]) -> Instance {
        let Landing { node, ref sources } = self.landings[id as usize];
        let values = sources.iter().map(|&slot| values[slot as usize]);
        if let Some(&width) = self.value_bits.get(values.len()) {
            // Adding one turns `MANY` into zero, which needs no bits.
            let seen = seen.wrapping_add(1);
            let (mut packed, excess) =
                (node | seen << self.node_bits, seen >> (self.header_bits - self.node_bits));
            let (mut own, mut distinct) = ([Value::UNBOUND; MOST_PACKED_VALUES], 0);
            let (mut shift, mut widest) = (self.header_bits, 0);
            for mut value in values.clone() {
                if let Held::Own { seen, .. } = value.held() {
                    let number =
                        own[..distinct].iter().position(|&earlier| earlier == value).unwrap_or(distinct);
                    (own[number], distinct) = (value, distinct.max(number + 1));
                    value = Value::own(number as u32, seen);
                }
                (packed, widest, shift) = (packed | value.0 << shift, widest | value.0, shift + width);
            }
            if excess | widest >> width == 0 {
                return Instance(packed);
            }
        }
        self.stored.intern(node, seen, values)
    }

    #[inline]
    fn words(&self, instance: Instance) -> Option<&[u32]> {
        (instance.0 & STORED != 0).then(|| stored(&self.stored.words, instance.0 & !STORED))
    }

    #[inline]
    pub fn node(&self, instance: Instance) -> NodeId {
        self.words(instance).map_or(low(instance.0, self.node_bits), |words| words[1])
    }

    #[inline]
    pub fn seen(&self, instance: Instance) -> u32 {
        let packed = || (low(instance.0, self.header_bits) >> self.node_bits).checked_sub(1).unwrap_or(MANY);
        self.words(instance).map_or_else(packed, |words| words[2])
    }

    /// Gives `take` each of the instance's `live` slots with its value.
    #[inline]
    pub fn unpack(&self, instance: Instance, live: &[Slot], mut take: impl FnMut(Slot, Value)) {
        if let Some(words) = self.words(instance) {
            return live.iter().zip(&words[3..]).for_each(|(&slot, &word)| take(slot, Value(word)));
        }
        let (width, mut rest) = (self.value_bits[live.len()], instance.0 >> self.header_bits);
        for &slot in live {
            take(slot, Value(low(rest, width)));
            rest >>= width;
        }
    }

    pub fn size(&self) -> usize {
        self.stored.words.len()
    }
}

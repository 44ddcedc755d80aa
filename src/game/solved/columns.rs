//! Plain arrays, indexed by orbit, for the instances that go with most orbits.
//!
//! A large model is usually asked a small question, so a few instances make up nearly all positions.
//! Finding those in an array is quicker than hashing, and takes less room.

use std::cmp::Reverse;

use super::key::{Instance, Key};
use crate::solve::Vertex;

/// How many keys are looked at to find the common instances. A game with fewer has no columns.
const SAMPLE: usize = 2048;
/// An instance is common if it has one key in this many.
const RAREST: usize = 128;
/// No key is at this vertex, which is a sink.
const ABSENT: Vertex = Vertex(0);

/// The entries that columns may begin with to hold so many `keys`. They may grow to twice that.
fn allowance(keys: usize) -> usize {
    4 * keys + (1 << 21)
}

#[derive(Default)]
pub struct Columns {
    columns: foldhash::HashMap<Instance, Vec<Vertex>>,
    entries: usize,
}

impl Columns {
    /// Begins again, with an empty column for each instance that deserves one among `keys`.
    pub fn choose(&mut self, keys: &[Key]) {
        *self = Self::default();
        if keys.len() < SAMPLE {
            return;
        }
        // An odd stride is less likely to fall in step with a pattern of the keys.
        let stride = (keys.len() / SAMPLE) | 1;
        let mut sample: Vec<u32> = keys.iter().step_by(stride).map(|key| key.instance().0).collect();
        sample.sort_unstable();
        let mut common: Vec<_> =
            sample.chunk_by(u32::eq).filter(|same| same.len() * RAREST >= sample.len()).collect();
        if common.is_empty() {
            return;
        }
        common.sort_by_key(|same| Reverse(same.len()));
        let orbits = keys.iter().map(|key| key.orbit().0 as usize + 1).max().unwrap_or(0);
        let mut covered = 0;
        for same in common {
            covered += same.len() * stride;
            if self.entries + orbits > allowance(covered) {
                break;
            }
            self.columns.insert(Instance(same[0]), vec![ABSENT; orbits]);
            self.entries += orbits;
        }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    #[inline]
    pub fn is_too_sparse(&self, keys: usize) -> bool {
        self.entries > 2 * allowance(keys)
    }

    #[inline]
    pub fn has(&self, key: Key) -> bool {
        self.columns.contains_key(&key.instance())
    }

    /// Reads the entry of `key`, for the sake of the cache.
    #[inline]
    pub fn peek(&self, key: Key) -> u32 {
        let entry = self.columns.get(&key.instance()).and_then(|column| column.get(key.orbit().0 as usize));
        entry.map_or(0, |vertex| vertex.0)
    }

    /// The vertex of `key`, which becomes `next` if it has none. `None` if its instance has no column.
    #[inline]
    pub fn intern(&mut self, key: Key, next: Vertex) -> Option<Vertex> {
        let (column, orbit) = (self.columns.get_mut(&key.instance())?, key.orbit().0 as usize);
        if orbit >= column.len() {
            self.entries += orbit + 1 - column.len();
            if self.entries > 2 * allowance(next.index() + 1) {
                // The key is new, and the table is about to be rebuilt with it.
                return Some(next);
            }
            column.resize(orbit + 1, ABSENT);
        }
        if column[orbit] == ABSENT {
            column[orbit] = next;
        }
        Some(column[orbit])
    }
}

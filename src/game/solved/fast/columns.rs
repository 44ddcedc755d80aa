//! Plain arrays, indexed by orbit, for the instances that go with most orbits.
//!
//! A large model is usually asked a small question, so a few instances make up nearly all positions.
//! Finding those in an array is quicker than hashing, and takes less room.

use std::cmp::Reverse;

use super::key::{Instance, Key};
use crate::solve::Vertex;

/// How many keys are looked at to find the common instances. A game with fewer has no columns.
pub const SAMPLE: usize = 2048;
/// An instance is common if it has one key in this many.
const RAREST: usize = 128;
/// No key is at this vertex, which is a sink.
pub const ABSENT: Vertex = Vertex(0);

/// The entries that columns may begin with to hold so many `keys`. They may grow to twice that.
fn allowance(keys: usize) -> usize {
    4 * keys + (1 << 21)
}

/// An instance has one place for its column. Of two that want the same, the rarer goes without.
const PLACES: usize = 1024;

#[inline]
fn place(instance: Instance) -> usize {
    (instance.0.wrapping_mul(0x9e37_79b9) >> (u32::BITS - PLACES.ilog2())) as usize
}

/// A column grows by so many entries at least, since new orbits tend to come one by one.
const GROWTH: usize = 256;

type ColumnPlace = Option<(Instance, Vec<Vertex>)>;

#[inline]
fn column_for(key: Key, places: &mut [ColumnPlace]) -> Option<&mut Vec<Vertex>> {
    let (instance, column) = places.get_mut(place(key.instance()))?.as_mut()?;
    (*instance == key.instance()).then_some(column)
}

/// The instances that deserve a column, and how long those must be.
#[derive(Default)]
pub struct Selection {
    instances: Vec<Instance>,
    orbits: usize,
}

impl Selection {
    pub fn among(keys: &[Key]) -> Self {
        if keys.len() < SAMPLE {
            return Self::default();
        }
        // An odd stride is less likely to fall in step with a pattern of the keys.
        let stride = (keys.len() / SAMPLE) | 1;
        let mut sample: Vec<u32> = keys.iter().step_by(stride).map(|key| key.instance().0).collect();
        sample.sort_unstable();
        let mut common: Vec<_> =
            sample.chunk_by(u32::eq).filter(|same| same.len() * RAREST >= sample.len()).collect();
        if common.is_empty() {
            return Self::default();
        }
        common.sort_by_key(|same| Reverse(same.len()));
        let orbits = keys.iter().map(|key| key.orbit().0 as usize + 1).max().unwrap_or(0);
        let (mut instances, mut covered) = (Vec::new(), 0);
        for same in common {
            covered += same.len() * stride;
            if (instances.len() + 1) * orbits > allowance(covered) {
                break;
            }
            let instance = Instance(same[0]);
            if instances.iter().all(|&commoner| place(commoner) != place(instance)) {
                instances.push(instance);
            }
        }
        Self { instances, orbits }
    }
}

#[derive(Default)]
pub struct Columns {
    /// Empty if there is no column, and else it has all the places.
    columns: Vec<ColumnPlace>,
    entries: usize,
}

impl Columns {
    pub fn new(Selection { instances, orbits }: Selection) -> Self {
        let mut columns = vec![None; if instances.is_empty() { 0 } else { PLACES }];
        for &instance in &instances {
            columns[place(instance)] = Some((instance, vec![ABSENT; orbits]));
        }
        Self { columns, entries: instances.len() * orbits }
    }

    /// Whether they are those of just the chosen instances.
    pub fn are(&self, selection: &Selection) -> bool {
        let instances = self.columns.iter().flatten().map(|(instance, _)| instance);
        instances.clone().count() == selection.instances.len()
            && instances.clone().all(|it| selection.instances.contains(it))
    }

    #[inline]
    pub fn entries(&self) -> usize {
        self.entries
    }

    #[inline]
    fn of(&self, key: Key) -> Option<&[Vertex]> {
        let (instance, column) = self.columns.get(place(key.instance()))?.as_ref()?;
        (*instance == key.instance()).then_some(column)
    }

    #[inline]
    pub fn is_too_sparse(&self, keys: usize) -> bool {
        self.entries > 2 * allowance(keys)
    }

    /// Reads the entry of `key`, for the sake of the cache.
    #[inline]
    pub fn peek(&self, key: Key) -> u32 {
        self.of(key).and_then(|column| column.get(key.orbit().0 as usize)).map_or(0, |vertex| vertex.0)
    }

    /// Where the vertex of `key` is kept, if its instance has a column that is long enough.
    #[inline]
    pub fn entry(&mut self, key: Key) -> Option<&mut Vertex> {
        column_for(key, &mut self.columns)?.get_mut(key.orbit().0 as usize)
    }

    /// The vertex of `key`, which becomes `next` if it has none. `None` if its instance has no column.
    #[inline]
    pub fn intern(&mut self, key: Key, next: Vertex) -> Option<Vertex> {
        let column = column_for(key, &mut self.columns)?;
        let orbit = key.orbit().0 as usize;
        if orbit >= column.len() {
            let length = (orbit + 1).next_multiple_of(GROWTH);
            self.entries += length - column.len();
            if self.entries > 2 * allowance(next.index() + 1) {
                // The key is new, and the table is about to get a new index with it.
                return Some(next);
            }
            column.resize(length, ABSENT);
        }
        if column[orbit] == ABSENT {
            column[orbit] = next;
        }
        Some(column[orbit])
    }
}

//! A hash table from keys to vertices.
//!
//! In a large game nearly every look-up misses the cache. A general hash table waits for each miss in turn;
//! this one takes keys in batches, so that the misses overlap. It also needs only 8 to 16 bytes a key.

use std::hint::select_unpredictable;

use super::key::Key;
use crate::prefetch::touch;
use crate::side_by_side::side_by_side;
use crate::solve::{PerVertex, Vertex};

const FEWEST_SLOTS: usize = 256;
/// A smaller table grows fourfold, since it is rebuilding that costs there, not room.
const FEW_KEYS: usize = 1 << 15;

pub struct Hashed {
    /// Open addressing, at most half full. A slot is zero if empty. Else its low bits are a vertex, and the
    /// others are from its key's hash, which saves comparing most other keys.
    slots: Vec<u32>,
    /// The bits of a slot that hold the vertex.
    vertex_mask: u32,
    len: usize,
}

impl Default for Hashed {
    fn default() -> Self {
        Self { slots: vec![0; FEWEST_SLOTS], vertex_mask: FEWEST_SLOTS as u32 - 1, len: 0 }
    }
}

impl Hashed {
    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it can take the vertex `next` without being rebuilt.
    #[inline]
    pub fn has_room_for(&self, next: Vertex) -> bool {
        self.len * 2 <= self.slots.len() && next.0 <= self.vertex_mask
    }

    /// Begins again with `count` keys, the `numbered` ones, and room for more, in a game of so many `vertices`.
    pub fn refill(
        &mut self,
        numbered: impl Iterator<Item = (Key, Vertex)> + Clone + Send,
        count: usize,
        vertices: usize,
        has_spare_thread: bool,
    ) {
        // Rebuilding reads every vertex, so in a large game even a table of few keys must not fill up soon.
        let wanted = (count * if count < FEW_KEYS { 4 } else { 2 } + 1).max(vertices / 4).max(FEWEST_SLOTS);
        let length = wanted.next_power_of_two();
        let most_vertices = if count * 2 > vertices { 2 * length as u64 } else { 256 * vertices as u64 };
        let vertex_mask = u32::try_from(most_vertices.next_power_of_two() - 1).unwrap_or(u32::MAX);
        (self.vertex_mask, self.len) = (vertex_mask, count);
        // Written now, not lazily zeroed: a page that is read before it is written faults twice.
        self.slots.clear();
        self.slots.resize(length, 0);
        let homes = numbered.take(count).map(move |(key, vertex)| {
            let (index, check) = home(key, length, vertex_mask);
            (index, check | vertex.0)
        });
        let overflow = if has_spare_thread && count > FEW_KEYS {
            fill_in_halves(&mut self.slots, homes)
        } else {
            fill(&mut self.slots, 0, homes)
        };
        for (index, slot) in overflow {
            let free = (index..length).chain(0..index).find(|&index| self.slots[index] == 0);
            self.slots[free.expect("it is at most half full")] = slot;
        }
    }

    #[inline]
    fn home(&self, key: Key) -> (usize, u32) {
        home(key, self.slots.len(), self.vertex_mask)
    }

    /// Brings into the cache what interning `wanted` will read.
    pub fn prefetch(&self, wanted: impl Iterator<Item = Key> + Clone, keys: &PerVertex<Key>) {
        touch(wanted.clone().map(|key| self.slots[self.home(key).0]));
        touch(wanted.map(|key| {
            let (index, check) = self.home(key);
            let vertex = self.slots[index] ^ check;
            keys[Vertex(select_unpredictable(vertex <= self.vertex_mask && vertex != check, vertex, 0))]
                .orbit()
                .0
        }));
    }

    /// The vertex of `key`, which becomes `next` if it has none. `keys` are those of the earlier vertices.
    #[inline]
    pub fn intern(&mut self, key: Key, next: Vertex, keys: &PerVertex<Key>) -> Vertex {
        let (mut index, check) = self.home(key);
        while self.slots[index] != 0 {
            let vertex = Vertex(self.slots[index] ^ check);
            if vertex.0 <= self.vertex_mask && keys[vertex] == key {
                return vertex;
            }
            index = (index + 1) & (self.slots.len() - 1);
        }
        self.slots[index] = check | next.0;
        self.len += 1;
        next
    }
}

/// The first of so many `slots` to try for `key`, and the bits that go above its vertex.
#[inline]
fn home(key: Key, slots: usize, vertex_mask: u32) -> (usize, u32) {
    let product = u128::from(key.bits() ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    let hash = ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
    ((hash >> 32) as usize & (slots - 1), hash as u32 & !vertex_mask)
}

/// The contents of a slot, with the first index to try for it.
type Homed = (usize, u32);

/// Fills the `part` of a table that starts at `first` with those of `all` that belong there.
/// Returns those that would run past its end.
fn fill(part: &mut [u32], first: usize, all: impl Iterator<Item = Homed>) -> Vec<Homed> {
    const BATCH: usize = 64;
    let (length, mut overflow) = (part.len(), Vec::new());
    let mut insert = |batch: &[Homed]| {
        touch(batch.iter().map(|&(index, _)| part[index - first]));
        for &(index, slot) in batch {
            match part[index - first..].iter_mut().find(|slot| **slot == 0) {
                Some(free) => *free = slot,
                None => overflow.push((index, slot)),
            }
        }
    };
    let (mut batch, mut count) = ([(0, 0); BATCH], 0);
    for homed in all {
        batch[count] = homed;
        count += usize::from(homed.0.wrapping_sub(first) < length);
        if count == BATCH {
            insert(&batch[..std::mem::take(&mut count)]);
        }
    }
    insert(&batch[..count]);
    overflow
}

/// [`fill`], on two threads. The thread that expands positions is soon idle while a table is rebuilt.
fn fill_in_halves(slots: &mut [u32], all: impl Iterator<Item = Homed> + Clone + Send) -> Vec<Homed> {
    let (middle, again) = (slots.len() / 2, all.clone());
    let (low, high) = slots.split_at_mut(middle);
    let (mut overflow, more) = side_by_side(|| fill(low, 0, all), || fill(high, middle, again));
    overflow.extend(more);
    overflow
}

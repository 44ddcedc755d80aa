//! A hash table from keys to vertices.
//!
//! In a large game nearly every look-up misses the cache. A general hash table waits for each miss in turn;
//! this one takes keys in batches, so that the misses overlap. It also needs only 8 to 16 bytes a key.

use std::hint::select_unpredictable;

use super::key::Key;
use crate::prefetch::touch;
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

    /// Empties it, and makes room for more than these `keys`, in a game of so many `vertices`.
    pub fn clear(&mut self, keys: usize, vertices: usize) {
        // Rebuilding reads every vertex, so in a large game even a table of few keys must not fill up soon.
        let wanted = (keys * if keys < FEW_KEYS { 4 } else { 2 } + 1).max(vertices / 4).max(FEWEST_SLOTS);
        // Written now, not lazily zeroed: a page that is read before it is written faults twice.
        self.slots.clear();
        self.slots.resize(wanted.next_power_of_two(), 0);
        let most_vertices =
            if keys * 2 > vertices { 2 * self.slots.len() as u64 } else { 256 * vertices as u64 };
        self.vertex_mask = u32::try_from(most_vertices.next_power_of_two() - 1).unwrap_or(u32::MAX);
        self.len = 0;
    }

    /// The first slot to try for `key`, and the bits that go above its vertex.
    #[inline]
    fn home(&self, key: Key) -> (usize, u32) {
        let product = u128::from(key.bits() ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        let hash = ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
        ((hash >> 32) as usize & (self.slots.len() - 1), hash as u32 & !self.vertex_mask)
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

    /// Adds keys that it does not have.
    pub fn add_all(&mut self, batch: &[(Key, Vertex)]) {
        touch(batch.iter().map(|&(key, _)| self.slots[self.home(key).0]));
        for &(key, vertex) in batch {
            let (mut index, check) = self.home(key);
            while self.slots[index] != 0 {
                index = (index + 1) & (self.slots.len() - 1);
            }
            self.slots[index] = check | vertex.0;
        }
        self.len += batch.len();
    }
}

//! A hash table from keys to vertices.
//!
//! In a large game nearly every look-up misses the cache. A general hash table waits for each miss in turn;
//! this one takes keys in batches, so that the misses overlap. It also needs only about 12 bytes a key.
//!
//! A large table is in shards of unequal sizes, which fill up one after another. So growing never takes long, and
//! the thread that lists the moves is not kept waiting.

use std::hint::select_unpredictable;

use super::key::Key;
use crate::prefetch::{find_and_touch, touch};
use crate::solve::{PerVertex, Vertex};

const FEWEST_SLOTS: usize = 256;
/// A smaller table is one shard, and grows fourfold, since it is growing that costs there, not room.
const FEW_KEYS: usize = 1 << 17;
const SHARDS: usize = 128;
/// So many keys are read ahead at a time.
const BATCH: usize = 128;

/// Its top half chooses the slot, its lowest bits the shard, and those between go into the slot.
#[derive(Clone, Copy)]
struct Digest(u64);

impl Digest {
    #[inline]
    fn of(key: Key) -> Self {
        let product = u128::from(key.bits() ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        let hash = ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
        Self(hash ^ hash >> 29)
    }
}

#[derive(Clone, Default)]
struct Shard {
    /// Open addressing, at most half full. A slot is zero if empty. Else its low bits are a vertex, and the
    /// others are from its key's digest, which saves comparing most other keys.
    slots: Vec<u32>,
    /// The bits of a slot that hold the vertex. It has some to spare, for the game to grow.
    vertex_mask: u32,
    len: u32,
}

impl Shard {
    /// Empties it, and gives it so many `slots`, for a game that has so many `vertices`.
    fn reset(&mut self, slots: usize, vertices: usize) {
        let most_vertices = (3 * vertices as u64).max(1 << 20).next_power_of_two();
        (self.vertex_mask, self.len) = (u32::try_from(most_vertices - 1).unwrap_or(u32::MAX), 0);
        // Written now, not lazily zeroed: a page that is read before it is written faults twice.
        self.slots.clear();
        self.slots.reserve_exact(slots);
        self.slots.resize(slots, 0);
    }

    /// The first slot to try, and the bits that go above the vertex.
    #[inline]
    fn home(&self, Digest(digest): Digest) -> (usize, u32) {
        ((((digest >> 32) * self.slots.len() as u64) >> 32) as usize, digest as u32 & !self.vertex_mask)
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.len as usize * 2 > self.slots.len()
    }

    /// The vertex with this `digest` that `is_wanted`, or else `next`, which is added.
    #[inline]
    fn intern(&mut self, digest: Digest, next: Vertex, is_wanted: impl Fn(Vertex) -> bool) -> Vertex {
        let (mut index, check) = self.home(digest);
        while self.slots[index] != 0 {
            let vertex = Vertex(self.slots[index] ^ check);
            if vertex.0 <= self.vertex_mask && is_wanted(vertex) {
                return vertex;
            }
            index = if index + 1 == self.slots.len() { 0 } else { index + 1 };
        }
        self.slots[index] = check | next.0;
        self.len += 1;
        next
    }

    /// Makes room for more keys, and for later vertices.
    #[cold]
    fn grow(&mut self, keys: &PerVertex<Key>) {
        let (mut used, mut count, mask) = (vec![0; self.len as usize + 1], 0, self.vertex_mask);
        // Half the slots are empty, so a branch would be guessed wrongly half the time.
        for &slot in &self.slots {
            used[count] = slot;
            count += usize::from(slot != 0);
        }
        let factor = if keys.len() < FEW_KEYS { 4 } else { 2 };
        self.reset(self.slots.len() * if self.is_full() { factor } else { 1 }, keys.len());
        for batch in used[..count].chunks(BATCH) {
            let vertices = batch.iter().map(|slot| Vertex(slot & mask));
            touch(vertices.clone().map(|vertex| keys[vertex].orbit().0));
            vertices.for_each(|vertex| _ = self.intern(Digest::of(keys[vertex]), vertex, |_| false));
        }
    }
}

pub struct Hashed {
    /// One, or [`SHARDS`].
    shards: Vec<Shard>,
    len: usize,
}

impl Default for Hashed {
    fn default() -> Self {
        Self::of(&[], &PerVertex::default())
    }
}

impl Hashed {
    /// A table of these `vertices`, with room for more. `keys` are those of all the game's.
    pub fn of(vertices: &[Vertex], keys: &PerVertex<Key>) -> Self {
        let (count, slots_per_key) = if vertices.len() < FEW_KEYS { (1, 4) } else { (SHARDS, 2) };
        let fewest = (slots_per_key * vertices.len() / count).max(FEWEST_SLOTS);
        let mut table = Self { shards: vec![Shard::default(); count], len: 0 };
        for (index, shard) in table.shards.iter_mut().enumerate() {
            shard.reset(fewest + fewest * index / count, keys.len());
        }
        for batch in vertices.chunks(BATCH) {
            find_and_touch(batch.iter().map(|&vertex| table.home(keys[vertex]).0), |&slot| slot);
            batch.iter().for_each(|&vertex| _ = table.intern(keys[vertex], vertex, keys));
        }
        table
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it has become too large to be one shard.
    #[inline]
    pub fn needs_shards(&self) -> bool {
        self.len >= FEW_KEYS && self.shards.len() == 1
    }

    #[inline]
    fn shard(&self, Digest(digest): Digest) -> usize {
        digest as usize & (self.shards.len() - 1)
    }

    /// The first slot to try for `key`, the bits that go above its vertex, and those that hold the vertex.
    #[inline]
    fn home(&self, key: Key) -> (&u32, u32, u32) {
        let digest = Digest::of(key);
        let shard = &self.shards[self.shard(digest)];
        let (index, check) = shard.home(digest);
        (&shard.slots[index], check, shard.vertex_mask)
    }

    /// Brings into the cache what interning `wanted` will read.
    pub fn prefetch(&self, wanted: impl Iterator<Item = Key> + Clone, keys: &PerVertex<Key>) {
        let homes = wanted.map(|key| self.home(key));
        find_and_touch(homes.clone().map(|(slot, ..)| slot), |&slot| slot);
        let likely = homes.map(|(&slot, check, mask)| {
            &keys[Vertex(select_unpredictable((slot ^ check <= mask) & (slot != 0), slot ^ check, 0))]
        });
        find_and_touch(likely, |key| key.orbit().0);
    }

    /// The vertex of `key`, which becomes `next` if it has none. `keys` are those of the earlier vertices.
    #[inline]
    pub fn intern(&mut self, key: Key, next: Vertex, keys: &PerVertex<Key>) -> Vertex {
        let digest = Digest::of(key);
        let shard = self.shard(digest);
        let shard = &mut self.shards[shard];
        if shard.is_full() || next.0 > shard.vertex_mask {
            shard.grow(keys);
        }
        let vertex = shard.intern(digest, next, |vertex| keys[vertex] == key);
        self.len += usize::from(vertex == next);
        vertex
    }
}

//! Numbers the positions of the solved game.
//!
//! In a large game nearly every look-up misses the cache. A general hash table waits for each miss in turn;
//! this one takes keys in batches, so that the misses overlap. It also needs only 8 to 16 bytes a key.

use super::key::Key;
use crate::prefetch::touch;
use crate::solve::{Arena, PerVertex, Vertex};

pub struct Table {
    /// By vertex. The sinks have none, so theirs are dummies that no slot refers to.
    keys: PerVertex<Key>,
    /// Open addressing, at most half full. A slot is zero if empty. Else its low bits are a vertex, and the
    /// others are from its key's hash, which saves comparing most other keys.
    slots: Vec<u32>,
    pub lookups: u64,
}

impl Default for Table {
    fn default() -> Self {
        Self { keys: PerVertex(vec![Key::default(); Arena::FIRST.index()]), slots: vec![0; 256], lookups: 0 }
    }
}

/// Below this many slots the table is in the cache, and reading ahead would only cost time.
const CACHED_SLOTS: usize = 1 << 17;

impl Table {
    #[inline]
    fn mask(&self) -> u32 {
        self.slots.len() as u32 - 1
    }

    /// The first slot to try for `key`, and the bits that go above its vertex.
    #[inline]
    fn home(&self, key: Key) -> (u32, u32) {
        let product = u128::from(key.bits() ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
        let hash = ((product >> 64) as u64 ^ product as u64).wrapping_mul(0xd6e8_feb8_6659_fd93);
        let hash = (hash >> 32) as u32;
        (hash & self.mask(), hash & !self.mask())
    }

    /// Brings into the cache what interning `keys` will read.
    pub fn prefetch(&self, keys: impl Iterator<Item = Key> + Clone) {
        if self.slots.len() > CACHED_SLOTS {
            touch(keys.clone().map(|key| self.slots[self.home(key).0 as usize]));
            touch(keys.map(|key| {
                let (index, check) = self.home(key);
                let vertex = self.slots[index as usize] ^ check;
                self.keys[Vertex(std::hint::select_unpredictable(
                    vertex <= self.mask() && vertex != check,
                    vertex,
                    0,
                ))]
                .orbit()
                .0
            }));
        }
    }

    /// The vertex of `key`, which is added to `arena` if it is new.
    #[inline]
    pub fn intern(&mut self, key: Key, arena: &mut Arena) -> Vertex {
        self.lookups += 1;
        let (mut index, check) = self.home(key);
        loop {
            let slot = self.slots[index as usize];
            if slot == 0 {
                break;
            }
            if slot ^ check <= self.mask() && self.keys[Vertex(slot ^ check)] == key {
                return Vertex(slot ^ check);
            }
            index = (index + 1) & self.mask();
        }
        let vertex = arena.add();
        self.slots[index as usize] = check | vertex.0;
        self.keys.push(key);
        if self.keys.len() * 2 > self.slots.len() {
            self.grow();
        }
        vertex
    }

    #[cold]
    fn grow(&mut self) {
        const BATCH: usize = 64;
        // Small tables grow faster, since it is rebuilding that costs there, not room.
        let size = self.slots.len() * if self.slots.len() < CACHED_SLOTS / 2 { 4 } else { 2 };
        // Written now, not lazily zeroed: a page that is read before it is written faults twice.
        self.slots.clear();
        self.slots.resize(size, 0);
        let mut vertex = Arena::FIRST.0;
        for batch in self.keys.0[Arena::FIRST.index()..].chunks(BATCH) {
            touch(batch.iter().map(|&key| self.slots[self.home(key).0 as usize]));
            for &key in batch {
                let (mut index, check) = self.home(key);
                while self.slots[index as usize] != 0 {
                    index = (index + 1) & self.mask();
                }
                self.slots[index as usize] = check | vertex;
                vertex += 1;
            }
        }
    }

    #[inline]
    pub fn key(&self, vertex: Vertex) -> Key {
        self.keys[vertex]
    }

    pub fn keys(&self, vertices: std::ops::Range<Vertex>) -> &[Key] {
        &self.keys.0[vertices.start.index()..vertices.end.index()]
    }
}

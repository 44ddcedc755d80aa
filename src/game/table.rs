//! Numbers the positions of the solved game.

use std::hash::BuildHasher;

use foldhash::fast::FixedState;
use hashbrown::HashTable;

use super::frames::Key;
use crate::solve::{Arena, Vertex};

#[derive(Default)]
pub struct Table {
    keys: Vec<Key>,
    index: HashTable<u32>,
    pub lookups: u64,
}

#[inline]
fn hash(key: Key) -> u64 {
    FixedState::default().hash_one(key.bits())
}

impl Table {
    /// The vertex of `key`, which is added to `arena` if it is new.
    #[inline]
    pub fn intern(&mut self, key: Key, arena: &mut Arena) -> Vertex {
        self.lookups += 1;
        let keys = &mut self.keys;
        let entry = self.index.entry(
            hash(key),
            |&index| keys[index as usize] == key,
            |&index| hash(keys[index as usize]),
        );
        let index = *entry.or_insert(keys.len() as u32).get();
        if index as usize == keys.len() {
            keys.push(key);
            arena.add();
        }
        index + Arena::FIRST
    }

    #[inline]
    pub fn key(&self, vertex: Vertex) -> Key {
        self.keys[(vertex - Arena::FIRST) as usize]
    }
}

//! Numbers the positions of the solved game.

use std::ops::Range;

use super::columns::{ABSENT, Columns, SAMPLE, Selection};
use super::hashed::Hashed;
use super::key::Key;
use crate::prefetch::touch;
use crate::solve::{Arena, PerVertex, Vertex};

/// With fewer keys than this the table is in the cache, and reading ahead would only cost time.
const CACHED_KEYS: usize = 1 << 16;
const CACHED_ENTRIES: usize = 1 << 16;

/// Each key is in its instance's column if there is one, and hashed if not.
pub struct Table {
    /// By vertex. The sinks have none, so theirs are dummies that nothing refers to.
    keys: PerVertex<Key>,
    columns: Columns,
    hashed: Hashed,
    /// False while the two have been given up.
    is_indexed: bool,
    /// How many keys may be hashed before the columns are chosen again.
    next_review: usize,
    pub lookups: u64,
}

impl Default for Table {
    fn default() -> Self {
        Self {
            keys: PerVertex(vec![Key::default(); Arena::FIRST.index()]),
            columns: Columns::default(),
            hashed: Hashed::default(),
            is_indexed: true,
            next_review: SAMPLE,
            lookups: 0,
        }
    }
}

impl Table {
    /// Brings into the cache what interning `keys` will read.
    pub fn prefetch(&self, keys: impl Iterator<Item = Key> + Clone) {
        if self.columns.entries() > CACHED_ENTRIES {
            touch(keys.clone().map(|key| self.columns.peek(key)));
        }
        if self.hashed.len() > CACHED_KEYS {
            self.hashed.prefetch(keys, &self.keys);
        }
    }

    /// One more than the last vertex.
    #[inline]
    pub fn end(&self) -> Vertex {
        Vertex(self.keys.len() as u32)
    }

    /// The vertex of `key`, which is the next one if it is new.
    #[inline]
    pub fn intern(&mut self, key: Key) -> Vertex {
        self.lookups += 1;
        let next = self.end();
        let Some(entry) = self.columns.entry(key) else { return self.intern_without_entry(key) };
        if *entry == ABSENT {
            *entry = next;
            self.keys.push(key);
        }
        *entry
    }

    #[inline]
    fn intern_without_entry(&mut self, key: Key) -> Vertex {
        let next = self.end();
        if !self.is_indexed || self.hashed.len() > self.next_review || self.hashed.needs_shards() {
            self.review();
        }
        let vertex =
            self.columns.intern(key, next).unwrap_or_else(|| self.hashed.intern(key, next, &self.keys));
        if vertex == next {
            self.keys.push(key);
            if self.columns.is_too_sparse(self.keys.len()) {
                self.review();
            }
        }
        vertex
    }

    pub fn capacity(&self) -> usize {
        self.keys.capacity()
    }

    pub fn reserve(&mut self, vertices: usize) {
        self.keys.reserve(vertices);
    }

    /// Frees the index. It is made again for the next key that is looked up.
    pub fn shed(&mut self) {
        (self.columns, self.hashed, self.is_indexed) = (Columns::default(), Hashed::default(), false);
    }

    /// Chooses the columns again, and makes a new index if they have changed or the old one will not do.
    #[cold]
    fn review(&mut self) {
        let selection = Selection::among(self.keys(Arena::FIRST..self.end()));
        let will_do =
            self.is_indexed && !self.hashed.needs_shards() && !self.columns.is_too_sparse(self.keys.len());
        if !will_do || !self.columns.are(&selection) {
            (self.columns, self.hashed) = Default::default();
            let mut columns = Columns::new(selection);
            let vertices = Arena::FIRST.until(self.end());
            let others = vertices.filter(|&vertex| columns.intern(self.keys[vertex], vertex).is_none());
            self.hashed = Hashed::of(&Vec::from_iter(others), &self.keys);
            (self.columns, self.is_indexed) = (columns, true);
        }
        // A review reads every key, so in a large game even a table of few hashed ones must not have one soon.
        self.next_review = (4 * self.hashed.len()).max(self.keys.len() / 8);
    }

    #[inline]
    pub fn key(&self, vertex: Vertex) -> Key {
        self.keys[vertex]
    }

    pub fn keys(&self, vertices: Range<Vertex>) -> &[Key] {
        &self.keys.0[vertices.start.index()..vertices.end.index()]
    }
}

#[cfg(test)]
mod tests {
    use super::super::key::Instance;
    use super::*;
    use crate::model::Orbit;

    /// Common instances come and go, and the orbits leap ahead, so keys move between the two halves.
    #[test]
    fn keys_are_numbered_by_first_occurrence_wherever_they_are_kept() {
        let (mut table, mut expected) = (Table::default(), foldhash::HashMap::default());
        let (mut random, mut had_columns) = (fastrand::Rng::with_seed(7), Vec::new());
        for (instances, orbits) in
            [(0..3, 9_000), (0..900, 50), (5..7, 40_000), (0..7, 90_000_000), (0..7, 9_000)]
        {
            for _ in 0..30_000 {
                let key = Key::new(Instance(random.u32(instances.clone())), Orbit(random.u32(..orbits)));
                let next = Arena::FIRST.plus(expected.len() as u32);
                assert_eq!(table.intern(key), *expected.entry(key).or_insert(next));
            }
            had_columns.push(table.columns.entries() > 0);
            if had_columns.len() == 1 {
                table.shed();
            }
        }
        assert_eq!(had_columns, [true, true, true, false, false]);
    }

    /// The hashed keys need shards, and outgrow them. Then a column takes so many that a slot needs more bits.
    #[test]
    fn hashed_keys_are_found_again_as_their_table_grows() {
        let rare = |index: u32| Key::new(Instance(1 + index), Orbit(index % 7));
        let common = (0..2_500_000).map(|orbit| Key::new(Instance(0), Orbit(orbit)));
        let keys = (0..600_000).map(rare).chain(common).chain((600_000..601_000).map(rare));
        let mut table = Table::default();
        for _ in 0..2 {
            keys.clone()
                .zip(Arena::FIRST.0..)
                .for_each(|(key, vertex)| assert_eq!(table.intern(key).0, vertex));
        }
        assert_eq!(table.hashed.len(), 601_000);
    }
}

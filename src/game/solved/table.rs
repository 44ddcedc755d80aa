//! Numbers the positions of the solved game.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::columns::{ABSENT, Columns};
use super::hashed::Hashed;
use super::key::Key;
use crate::branchless::push_if;
use crate::prefetch::touch;
use crate::solve::{Arena, PerVertex, Vertex};

/// With fewer keys than this the table is in the cache, and reading ahead would only cost time.
const CACHED_KEYS: usize = 1 << 16;
const CACHED_ENTRIES: usize = 1 << 18;

/// Each key is in its instance's column if there is one, and hashed if not.
pub struct Table {
    /// By vertex. The sinks have none, so theirs are dummies that nothing refers to.
    keys: PerVertex<Key>,
    columns: Columns,
    hashed: Hashed,
    /// False while the two have been given up.
    is_indexed: bool,
    pub has_spare_thread: bool,
    pub lookups: u64,
}

impl Default for Table {
    fn default() -> Self {
        Self {
            keys: PerVertex(vec![Key::default(); Arena::FIRST.index()]),
            columns: Columns::default(),
            hashed: Hashed::default(),
            is_indexed: true,
            has_spare_thread: false,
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
        let is_new = *entry == ABSENT;
        *entry = select_unpredictable(is_new, next, *entry);
        let vertex = *entry;
        push_if(is_new, &mut self.keys, key);
        vertex
    }

    #[inline]
    fn intern_without_entry(&mut self, key: Key) -> Vertex {
        let next = self.end();
        if !self.is_indexed || !self.hashed.has_room_for(next) {
            self.rebuild();
        }
        let vertex =
            self.columns.intern(key, next).unwrap_or_else(|| self.hashed.intern(key, next, &self.keys));
        if vertex == next {
            self.keys.push(key);
            if self.columns.is_too_sparse(self.keys.len()) {
                self.rebuild();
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

    #[cold]
    fn rebuild(&mut self) {
        self.is_indexed = true;
        let Self { keys, columns, hashed, has_spare_thread, .. } = self;
        let real = &keys.0[Arena::FIRST.index()..];
        columns.choose(real);
        let numbered = || real.iter().copied().zip(Arena::FIRST.until(Vertex(keys.len() as u32)));
        let others = match columns.entries() {
            0 => real.len(),
            _ => numbered().filter(|&(key, vertex)| columns.intern(key, vertex).is_none()).count(),
        };
        hashed.refill(
            numbered().filter(|&(key, _)| !columns.has(key)),
            others,
            keys.len(),
            *has_spare_thread,
        );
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
            table.has_spare_thread ^= true;
            had_columns.push(table.columns.entries() > 0);
            if had_columns.len() == 1 {
                table.shed();
            }
        }
        assert_eq!(had_columns, [true, true, true, false, false]);
    }
}

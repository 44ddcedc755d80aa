//! The codes of the orbits that a process has met. The first is the initial one.

use std::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::model::Orbit;
use crate::prefetch::touch;

#[derive(Default)]
pub struct Orbits {
    /// One code after another, and where each ends.
    bytes: Vec<u8>,
    ends: Vec<usize>,
    /// Each orbit with its digest, so that the table can grow without reading the codes.
    index: HashTable<(Orbit, u32)>,
    hasher: RandomState,
}

fn spread(digest: u32) -> u64 {
    u64::from(digest) << 32 | u64::from(digest)
}

impl Orbits {
    #[inline]
    pub fn code(&self, orbit: Orbit) -> &[u8] {
        let index = orbit.0 as usize;
        &self.bytes[index.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[index]]
    }

    #[inline]
    pub fn digest(&self, code: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(code);
        hasher.finish() as u32
    }

    /// Brings into the cache what looking for these `digests` will read.
    #[inline]
    pub fn prefetch(&self, digests: impl Iterator<Item = u32>) {
        let likely = digests.filter_map(|digest| self.index.find(spread(digest), |entry| entry.1 == digest));
        let ends = |code: &[u8]| u32::from(code[0] ^ code[code.len() - 1]);
        touch(likely.map(|&(orbit, _)| ends(self.code(orbit))));
    }

    #[inline]
    pub fn find(&self, code: &[u8], digest: u32) -> Option<Orbit> {
        let found =
            self.index.find(spread(digest), |&(orbit, its)| its == digest && self.code(orbit) == code);
        found.map(|&(orbit, _)| orbit)
    }

    pub fn add(&mut self, code: &[u8], digest: u32) -> Orbit {
        let orbit = Orbit(self.ends.len() as u32);
        self.bytes.extend_from_slice(code);
        self.ends.push(self.bytes.len());
        self.index.insert_unique(spread(digest), (orbit, digest), |&(_, digest)| spread(digest));
        orbit
    }
}

//! The codes of the orbits that a process has met. The first is the initial one.

use std::hash::{BuildHasher, Hasher};
use std::ops::Range;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::meter::Meter;
use crate::diagnostic::Result;
use crate::model::Orbit;

/// The room that an orbit takes, beside its code.
const WORDS_PER_ORBIT: usize = 6;

pub struct Orbits {
    /// One code after another.
    bytes: Vec<u8>,
    /// Where each starts, and where the last ends.
    starts: Vec<usize>,
    /// Each orbit with its digest, so that the table can grow without reading the codes.
    table: HashTable<(Orbit, u32)>,
    hasher: RandomState,
}

impl Default for Orbits {
    fn default() -> Self {
        Self { bytes: Vec::new(), starts: vec![0], table: HashTable::new(), hasher: RandomState::default() }
    }
}

impl Orbits {
    #[inline]
    pub fn code(&self, orbit: Orbit) -> &[u8] {
        &self.bytes[self.starts[orbit.0 as usize]..self.starts[orbit.0 as usize + 1]]
    }

    #[inline]
    pub fn digest(&self, code: &[u8]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        hasher.write(code);
        hasher.finish() as u32
    }

    #[inline]
    pub fn find(&self, code: &[u8], digest: u32) -> Option<Orbit> {
        self.table.find(spread(digest), |&(orbit, _)| self.code(orbit) == code).map(|&(orbit, _)| orbit)
    }

    pub fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    /// Just the codes of these `orbits`, numbered from 0. It makes the same digests, but finds nothing.
    pub fn excerpt(&self, orbits: Range<u32>) -> Self {
        let starts = &self.starts[orbits.start as usize..=orbits.end as usize];
        Self {
            bytes: self.bytes[starts[0]..starts[orbits.len()]].to_vec(),
            starts: starts.iter().map(|start| start - starts[0]).collect(),
            hasher: self.hasher.clone(),
            ..Self::default()
        }
    }

    /// Adds a code that has not been found.
    pub fn add(&mut self, code: &[u8], digest: u32, meter: &Meter<'_>) -> Result<Orbit> {
        meter.keep(WORDS_PER_ORBIT + code.len() / 4)?;
        let orbit = Orbit(self.count());
        self.bytes.extend_from_slice(code);
        self.starts.push(self.bytes.len());
        self.table.insert_unique(spread(digest), (orbit, digest), |&(_, digest)| spread(digest));
        Ok(orbit)
    }
}

/// The table reads both ends of a hash.
#[inline]
fn spread(digest: u32) -> u64 {
    u64::from(digest).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

//! The codes of the orbits that a process has met. The first is the initial one.
//!
//! The hash table is written out here, since a library's cannot be prefetched.

use std::hash::{BuildHasher, Hasher};
use std::hint::select_unpredictable;
use std::ops::Range;

use foldhash::fast::RandomState;

use super::meter::Meter;
use crate::diagnostic::Result;
use crate::model::Orbit;
use crate::prefetch::touch;

/// The room that an orbit takes, beside its code.
const WORDS_PER_ORBIT: usize = 6;

/// An orbit with its digest, so that few codes are compared, and the table can grow without reading them.
#[derive(Clone, Copy)]
struct OrbitSlot {
    orbit: Orbit,
    digest: u32,
}

const EMPTY: OrbitSlot = OrbitSlot { orbit: Orbit(u32::MAX), digest: 0 };

pub struct Orbits {
    /// One code after another.
    bytes: Vec<u8>,
    /// Where each starts, and where the last ends.
    starts: Vec<usize>,
    /// Open addressing, at most three quarters full.
    slots: Vec<OrbitSlot>,
    hasher: RandomState,
}

impl Default for Orbits {
    fn default() -> Self {
        Self { bytes: Vec::new(), starts: vec![0], slots: vec![EMPTY; 16], hasher: RandomState::default() }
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

    /// The places to try for `digest`, in order and without end.
    #[inline]
    fn places(&self, digest: u32) -> impl Iterator<Item = usize> + use<> {
        let last = self.slots.len() - 1;
        (digest as usize & last..).map(move |place| place & last)
    }

    /// Brings into the cache most of what looking for these `digests` will read.
    #[inline]
    pub fn prefetch(&self, digests: impl Iterator<Item = u32>) {
        touch(digests.map(|digest| {
            let choose =
                |likely, slot: OrbitSlot| select_unpredictable(slot.digest == digest, slot.orbit.0, likely);
            let likely = self.places(digest).take(2).map(|place| self.slots[place]).fold(0, choose);
            let start = self.starts.get(likely as usize).copied().unwrap_or(0);
            let byte = |at| self.bytes.get(at).copied().unwrap_or(0);
            u32::from(byte(start) ^ byte(start + 48))
        }));
    }

    #[inline]
    pub fn find(&self, code: &[u8], digest: u32) -> Option<Orbit> {
        let mut used =
            self.places(digest).map(|place| self.slots[place]).take_while(|it| it.orbit != EMPTY.orbit);
        used.find(|slot| slot.digest == digest && self.code(slot.orbit) == code).map(|slot| slot.orbit)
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
        if self.starts.len() > self.slots.len() / 4 * 3 {
            let doubled = vec![EMPTY; 2 * self.slots.len()];
            let old = std::mem::replace(&mut self.slots, doubled);
            old.into_iter().filter(|slot| slot.orbit != EMPTY.orbit).for_each(|slot| self.insert(slot));
        }
        self.insert(OrbitSlot { orbit, digest });
        Ok(orbit)
    }

    fn insert(&mut self, slot: OrbitSlot) {
        let free = self.places(slot.digest).find(|&place| self.slots[place].orbit == EMPTY.orbit);
        self.slots[free.expect("the places have no end")] = slot;
    }
}

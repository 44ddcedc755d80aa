//! Numbers packed states in the order in which they are met.

use crate::model::state::Orbit;
use crate::prefetch::touch;

pub struct Numbering {
    width: usize,
    states: Vec<u64>,
    /// Open addressing. An entry is the upper half of a state's hash and then its number plus 1, or else 0.
    entries: Vec<u64>,
}

const LOWER_HALF: u64 = u32::MAX as u64;

/// The upper half of a hash of `state`, in its place.
#[inline]
fn hash(state: &[u64]) -> u64 {
    let mix = |hash: u64, &word: &u64| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product as u64 ^ (product >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
    };
    state.iter().fold(0x243f_6a88_85a3_08d3, mix) & !LOWER_HALF
}

impl Numbering {
    pub fn new(width: usize) -> Self {
        Self { width, states: Vec::new(), entries: vec![0; 64] }
    }

    pub fn count(&self) -> usize {
        self.states.len() / self.width
    }

    #[inline]
    pub fn state(&self, orbit: Orbit) -> &[u64] {
        &self.states[orbit.0 as usize * self.width..][..self.width]
    }

    #[inline]
    fn home(&self, entry: u64) -> usize {
        (entry >> (64 - self.entries.len().trailing_zeros())) as usize
    }

    /// Brings the entries of several `states` into the cache at once.
    #[inline]
    pub fn prefetch(&self, states: &[u64]) {
        touch(states.chunks_exact(self.width).map(|state| self.entries[self.home(hash(state))] as u32));
    }

    #[inline]
    pub fn number(&mut self, state: &[u64]) -> Orbit {
        let hash = hash(state);
        let mut index = self.home(hash);
        while self.entries[index] != 0 {
            let orbit = Orbit(self.entries[index] as u32 - 1);
            if self.entries[index] & !LOWER_HALF == hash && self.state(orbit).iter().eq(state) {
                return orbit;
            }
            index = (index + 1) & (self.entries.len() - 1);
        }
        self.states.extend_from_slice(state);
        let count = self.count();
        self.entries[index] = hash | count as u64;
        if 4 * count > 3 * self.entries.len() {
            self.grow();
        }
        Orbit(count as u32 - 1)
    }

    #[cold]
    fn grow(&mut self) {
        let larger = vec![0; 2 * self.entries.len()];
        for entry in std::mem::replace(&mut self.entries, larger).into_iter().filter(|&entry| entry != 0) {
            let mut index = self.home(entry);
            while self.entries[index] != 0 {
                index = (index + 1) & (self.entries.len() - 1);
            }
            self.entries[index] = entry;
        }
    }
}

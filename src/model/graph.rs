//! The transitions of a model without registers, in flat arrays that a game can read where they lie.

use std::ops::Range;

use super::state::Orbit;
use super::step::Tag;
use crate::prefetch::touch;

pub struct Graph {
    /// Where the arcs of each state start, and where the last ones end.
    pub(super) starts: Vec<u32>,
    pub(super) arcs: Vec<Arc>,
    /// The tag of each label.
    pub(super) tags: Vec<Tag>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub label: u32,
    pub target: u32,
}

impl Graph {
    pub fn state_count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    #[inline]
    pub(super) fn outgoing(&self, state: u32) -> Range<usize> {
        self.starts[state as usize] as usize..self.starts[state as usize + 1] as usize
    }

    /// The tag and the target of each step of `orbit`, in the model's order.
    #[inline]
    pub fn steps(&self, orbit: Orbit) -> impl Iterator<Item = (Tag, Orbit)> + Clone {
        self.arcs[self.outgoing(orbit.0)].iter().map(|arc| (self.tags[arc.label as usize], Orbit(arc.target)))
    }

    /// The label and the target of each arc from `state`.
    pub fn arcs(&self, state: u32) -> impl Iterator<Item = (u32, u32)> {
        self.arcs[self.outgoing(state)].iter().map(|arc| (arc.label, arc.target))
    }

    /// Brings the steps of `orbits` into the cache.
    pub fn prefetch(&self, orbits: impl Iterator<Item = Orbit>) {
        let firsts = orbits.filter_map(|orbit| self.arcs.get(self.starts[orbit.0 as usize] as usize));
        touch(firsts.map(|arc| arc.target));
    }
}

//! The orbits that a process has met, in the form that `canonical` writes. The first is the initial one.

use std::cell::RefCell;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::canonical;
use super::program::Program;
use super::soup::Soup;
use crate::model::Orbit;

#[derive(Default)]
pub struct Orbits(pub RefCell<IndexSet<Box<[u32]>, RandomState>>);

impl Orbits {
    pub fn intern(&self, code: &[u32]) -> Orbit {
        let mut orbits = self.0.borrow_mut();
        Orbit(orbits.get_index_of(code).unwrap_or_else(|| orbits.insert_full(code.into()).0) as u32)
    }

    pub fn soup(&self, program: &Program, orbit: Orbit) -> Soup {
        canonical::decode(program, &self.0.borrow()[orbit.0 as usize])
    }

    /// The same process in a state with `count` registers, of which it does not use the last.
    pub fn with_register_count(&self, orbit: Orbit, count: usize) -> Orbit {
        let code = [&[count as u32], &self.0.borrow()[orbit.0 as usize][1..]].concat();
        self.intern(&code)
    }

    pub fn register_count(&self, orbit: Orbit) -> usize {
        self.0.borrow()[orbit.0 as usize][0] as usize
    }
}

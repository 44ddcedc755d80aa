//! Takes a state to its orbit.

use super::canonical::{self, Canonical, WrittenCode};
use super::closures::Closures;
use super::components::Components;
use super::garbage::Collector;
use super::meter::Meter;
use super::names::{Atom, SpeltAtom};
use super::orbits::Orbits;
use super::state::FlatState;
use crate::diagnostic::Result;
use crate::model::Orbit;
use crate::model::process::program::Program;

/// A state that is written down, and not yet looked up.
pub struct Draft {
    pub written: WrittenCode,
    pub digest: u32,
    least_registers: u32,
}

#[derive(Default)]
pub struct Normaliser {
    pub state: FlatState,
    pub components: Components,
    pub orbits: Orbits,
    pub canonical: Canonical,
    collector: Collector,
}

impl Normaliser {
    /// Decodes `orbit` into `self.state`.
    #[inline]
    pub fn load(&mut self, orbit: Orbit) {
        canonical::read(self.orbits.code(orbit), &self.components, &mut self.state);
    }

    /// Sets `self.state` to `definition` applied to `values`, among which are this many `registers`.
    pub fn call(
        &mut self,
        program: &Program,
        definition: u32,
        values: Vec<SpeltAtom>,
        registers: u32,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        let (mut closures, mut sequential) = (Closures::default(), Vec::new());
        let mut pending = vec![closures.add(definition, values)];
        closures.take_apart(program, &mut pending, &mut sequential, meter)?;
        self.state = FlatState { registers, privates: closures.next_private, ..FlatState::default() };
        for closure in sequential {
            let component =
                self.components.intern(program, closure.subterm, closures.names(closure), meter)?;
            let thread = self.state.interned(&self.components, component);
            self.state.threads.push(thread);
        }
        Ok(())
    }

    /// Makes a private name of the state public, as one of its registers.
    pub fn reveal(
        &mut self,
        program: &Program,
        private: Atom,
        public: SpeltAtom,
        meter: &mut Meter<'_>,
    ) -> Result<()> {
        let Self { state, components, .. } = self;
        for index in 0..state.threads.len() {
            let thread = state.threads[index];
            if state.variables(components, thread).any(|name| name == private) {
                let values = state.values(components, thread);
                let values: Vec<_> =
                    values.map(|value| if value.atom == private { public } else { value }).collect();
                let component = components.intern(
                    program,
                    components.pattern(thread.component).subterm,
                    &values,
                    meter,
                )?;
                state.threads[index] = state.interned(components, component);
            }
        }
        Ok(())
    }

    /// Sorts and encodes `self.state`. The code counts at least `least_registers`, even if some are unused.
    #[inline(always)]
    pub fn draft(&mut self, program: &Program, least_registers: u32, meter: &mut Meter<'_>) -> Result<Draft> {
        self.canonical.sort(program, &self.components, &mut self.state, meter)?;
        let written = self.canonical.write(&mut self.state, least_registers);
        Ok(Draft { digest: self.orbits.digest(self.canonical.code(&written)), written, least_registers })
    }

    #[inline]
    pub fn find(&self, draft: &Draft) -> Option<Orbit> {
        self.orbits.find(self.canonical.code(&draft.written), draft.digest)
    }

    /// Decodes `code` into `self.state`, and says whether it has garbage.
    pub fn has_garbage(&mut self, program: &Program, code: &[u8]) -> bool {
        canonical::read(code, &self.components, &mut self.state);
        self.collector.collect(program, &self.components, &mut self.state)
    }

    /// The orbit of the state, whose `draft` has not been found. No orbit has garbage, so only such a state
    /// needs to be searched for it. The draft becomes that of the orbit.
    pub fn settle(&mut self, program: &Program, draft: &mut Draft, meter: &mut Meter<'_>) -> Result<Orbit> {
        if self.collector.collect(program, &self.components, &mut self.state) {
            *draft = self.draft(program, draft.least_registers, meter)?;
            if let Some(orbit) = self.find(draft) {
                return Ok(orbit);
            }
        }
        self.orbits.add(self.canonical.code(&draft.written), draft.digest, meter)
    }
}

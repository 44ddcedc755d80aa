//! Takes a soup to its orbit.

use super::canonical::{self, Canonical, Written};
use super::components::Components;
use super::garbage::Collector;
use super::meter::Meter;
use super::names::{Atom, Sort, Value};
use super::orbits::Orbits;
use super::soup::Soup;
use super::threads::Threads;
use crate::diagnostic::Diagnostic;
use crate::model::Orbit;
use crate::model::process::program::Program;

/// A soup that is written down, and not yet looked up.
pub struct Draft {
    pub written: Written,
    pub digest: u32,
    least_registers: u32,
}

#[derive(Default)]
pub struct Normaliser {
    pub soup: Soup,
    pub components: Components,
    pub orbits: Orbits,
    pub canonical: Canonical,
    collector: Collector,
}

impl Normaliser {
    /// Makes the soup that of `orbit`.
    #[inline]
    pub fn load(&mut self, orbit: Orbit) {
        canonical::read(self.orbits.code(orbit), &self.components, &mut self.soup);
    }

    /// Makes the soup that of `definition` applied to `values`, among which are this many `registers`.
    pub fn call(
        &mut self,
        program: &Program,
        definition: u32,
        values: Vec<Value>,
        registers: u32,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let (mut threads, mut sequential) = (Threads::default(), Vec::new());
        let mut pending = vec![threads.add(definition, values)];
        threads.take_apart(program, &mut pending, &mut sequential, meter)?;
        self.soup = Soup { registers, privates: threads.next_private, ..Soup::default() };
        for thread in sequential {
            let component = self.components.intern(program, thread.subterm, threads.names(thread), meter)?;
            let part = self.soup.interned(&self.components, component);
            self.soup.parts.push(part);
        }
        Ok(())
    }

    /// Makes a private name of the soup public, as its last register.
    pub fn reveal(
        &mut self,
        program: &Program,
        private: Atom,
        meter: &mut Meter<'_>,
    ) -> Result<(), Diagnostic> {
        let Self { soup, components, .. } = self;
        let public = Value::public(Sort::Register, soup.registers - 1);
        for index in 0..soup.parts.len() {
            let part = soup.parts[index];
            if soup.variables(components, part).any(|name| name == private) {
                let values = soup.values(components, part);
                let values: Vec<_> =
                    values.map(|value| if value.atom == private { public } else { value }).collect();
                let component =
                    components.intern(program, components.pattern(part.component).subterm, &values, meter)?;
                soup.parts[index] = soup.interned(components, component);
            }
        }
        Ok(())
    }

    /// Writes the soup down, as a state with at least `least_registers`.
    #[inline(always)]
    pub fn draft(
        &mut self,
        program: &Program,
        least_registers: u32,
        meter: &mut Meter<'_>,
    ) -> Result<Draft, Diagnostic> {
        self.canonical.sort(program, &self.components, &mut self.soup, meter)?;
        let written = self.canonical.write(&mut self.soup, least_registers);
        Ok(Draft { digest: self.orbits.digest(self.canonical.code(&written)), written, least_registers })
    }

    #[inline]
    pub fn find(&self, draft: &Draft) -> Option<Orbit> {
        self.orbits.find(self.canonical.code(&draft.written), draft.digest)
    }

    /// Makes the soup that of `code`, and says whether that has garbage.
    pub fn has_garbage(&mut self, program: &Program, code: &[u8]) -> bool {
        canonical::read(code, &self.components, &mut self.soup);
        self.collector.collect(program, &self.components, &mut self.soup)
    }

    /// The orbit of the soup, whose `draft` has not been found. No orbit has garbage, so only such a soup
    /// needs to be searched for it. The draft becomes that of the orbit.
    pub fn settle(
        &mut self,
        program: &Program,
        draft: &mut Draft,
        meter: &mut Meter<'_>,
    ) -> Result<Orbit, Diagnostic> {
        if self.collector.collect(program, &self.components, &mut self.soup) {
            *draft = self.draft(program, draft.least_registers, meter)?;
            if let Some(orbit) = self.find(draft) {
                return Ok(orbit);
            }
        }
        self.orbits.add(self.canonical.code(&draft.written), draft.digest, meter)
    }
}

//! Takes a soup to its orbit.

use super::canonical::{self, Canonical};
use super::components::Components;
use super::garbage::Collector;
use super::meter::Meter;
use super::names::{Atom, Sort, Value};
use super::orbits::Orbits;
use super::program::Program;
use super::soup::Soup;
use super::threads::Threads;
use crate::diagnostic::Diagnostic;
use crate::model::Orbit;

/// The room that an orbit takes, beside its code.
const WORDS_PER_ORBIT: usize = 6;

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

    /// The orbit of the soup, as a state with at least `least_registers`.
    #[inline]
    pub fn settle(
        &mut self,
        program: &Program,
        least_registers: u32,
        meter: &mut Meter<'_>,
    ) -> Result<Orbit, Diagnostic> {
        let Self { soup, components, orbits, canonical, collector } = self;
        let mut is_collected = false;
        loop {
            canonical.sort(program, components, soup, meter)?;
            canonical.write(soup, least_registers);
            // No orbit has garbage, so only a state that seems new needs to be searched for it.
            match orbits.find(&canonical.code) {
                Ok(orbit) => return Ok(orbit),
                Err(_) if !is_collected && collector.collect(program, components, soup) => {
                    is_collected = true
                }
                Err(digest) => {
                    meter.keep(WORDS_PER_ORBIT + canonical.code.len() / 4)?;
                    return Ok(orbits.add(&canonical.code, digest));
                }
            }
        }
    }
}

//! A state as `$m, n. (T1 | … | Tk)`: all restrictions outermost, over threads that are prefixes or choices.

use super::components::{Components, Part};
use super::names::{Atom, Source, Value};

#[derive(Default)]
pub struct Soup {
    pub parts: Vec<Part>,
    /// Whether their keys are known to rise, so that they are in their one order.
    pub rises: bool,
    /// The names of the parts, and of any others that are being worked on.
    pub names: Vec<Atom>,
    /// The numbers of its registers, and of its private names, are below these.
    pub registers: u32,
    pub privates: u32,
}

impl Soup {
    #[inline]
    pub fn names(&self, part: Part) -> &[Atom] {
        &self.names[part.start as usize..(part.start + part.count) as usize]
    }

    #[inline]
    pub fn atom(&self, part: Part, source: Source) -> Atom {
        match source {
            Source::Fixed(atom) => atom,
            Source::Held(index) => self.names[(part.start + index) as usize],
        }
    }

    /// The names of `part` that are not constants, in the order of its subterm's.
    #[inline]
    pub fn variables(&self, components: &Components, part: Part) -> impl Iterator<Item = Atom> {
        components[part.component].variables.iter().map(move |&source| self.atom(part, source))
    }

    /// All the names of the subterm of `part`.
    pub fn values(&self, components: &Components, part: Part) -> impl Iterator<Item = Value> {
        let values = components.pattern(part.component).values.iter();
        values.map(move |&value| Value { atom: self.atom(part, Source::of(value)), ..value })
    }

    /// A part that is not yet among [`Self::parts`], for the thread that `components` interned last.
    pub fn interned(&mut self, components: &Components, component: u32) -> Part {
        let part = components.part(component, self.names.len() as u32);
        self.names.extend(&components.names);
        self.rises = false;
        part
    }

    /// How many parts and names it has: a measure of the work on it.
    #[inline]
    pub fn size(&self) -> usize {
        self.parts.len() + self.names.len()
    }

    /// More than the number of any of its names that is not fixed.
    #[inline]
    pub fn numbers(&self) -> u32 {
        self.registers.max(self.privates)
    }
}

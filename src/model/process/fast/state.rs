//! A state as `$m, n. (T1 | … | Tk)`: all restrictions outermost, over threads that are prefixes or choices.

use super::components::{Components, Thread};
use super::names::{Atom, NameSource, SpeltAtom};

#[derive(Default)]
pub struct FlatState {
    pub threads: Vec<Thread>,
    /// Whether the threads' keys are known to increase strictly, so that they need no sorting.
    pub rises: bool,
    /// The names of the threads, and of any others that are being worked on.
    pub names: Vec<Atom>,
    /// The numbers of its registers, and of its private names, are below these.
    pub registers: u32,
    pub privates: u32,
}

impl FlatState {
    #[inline]
    pub fn names(&self, thread: Thread) -> &[Atom] {
        &self.names[thread.start as usize..(thread.start + thread.count) as usize]
    }

    #[inline]
    pub fn atom(&self, thread: Thread, source: NameSource) -> Atom {
        match source {
            NameSource::Fixed(atom) => atom,
            NameSource::Held(index) => self.names[(thread.start + index) as usize],
        }
    }

    /// The names of `thread` that are not constants, in the order of its subterm's.
    #[inline]
    pub fn variables(&self, components: &Components, thread: Thread) -> impl Iterator<Item = Atom> {
        components[thread.component].variables.iter().map(move |&source| self.atom(thread, source))
    }

    /// All the names of the subterm of `thread`.
    pub fn values(&self, components: &Components, thread: Thread) -> impl Iterator<Item = SpeltAtom> {
        let values = components.pattern(thread.component).values.iter();
        values.map(move |&value| SpeltAtom { atom: self.atom(thread, NameSource::of(value)), ..value })
    }

    /// Stores the names of the term that `components` interned last. Returns its thread, for the caller to place.
    pub fn interned(&mut self, components: &Components, component: u32) -> Thread {
        let thread = components.thread(component, self.names.len() as u32);
        self.names.extend(&components.names);
        self.rises = false;
        thread
    }

    /// How many threads and names it has: a measure of the work on it.
    #[inline]
    pub fn size(&self) -> usize {
        self.threads.len() + self.names.len()
    }

    /// More than the number of any of its names that is not fixed.
    #[inline]
    pub fn numbers(&self) -> u32 {
        self.registers.max(self.privates)
    }
}

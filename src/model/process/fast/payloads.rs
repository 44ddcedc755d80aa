//! The names that a message carries, in the room of one name, so that a step with one pays nothing for the others.

use indexmap::IndexSet;

use super::names::{Atom, SpeltAtom};
use crate::model::process::program::Spelling;
use crate::ordered::OrderedSet;

/// No restriction has this spelling. It marks a payload whose atom is an index into [`Payloads`].
const LISTED: Spelling = Spelling::MAX;

/// One name is kept as itself, and any other number of them in a table. Equal lists have equal payloads.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Payload(SpeltAtom);

impl Payload {
    pub const EMPTY: Self = Self(SpeltAtom { atom: Atom(0), spelling: LISTED });

    #[inline]
    pub fn bits(self) -> [u32; 2] {
        [self.0.atom.0, self.0.spelling]
    }
}

#[derive(Clone)]
pub struct Payloads {
    lists: OrderedSet<Box<[SpeltAtom]>>,
    /// The room that they take.
    pub words: usize,
}

impl Default for Payloads {
    fn default() -> Self {
        Self { lists: IndexSet::from_iter([Box::default()]), words: 0 }
    }
}

impl Payloads {
    pub fn count(&self) -> usize {
        self.lists.len()
    }

    #[inline]
    pub fn names<'a>(&'a self, Payload(name): &'a Payload) -> &'a [SpeltAtom] {
        if name.spelling == LISTED { &self.lists[name.atom.0 as usize] } else { std::slice::from_ref(name) }
    }

    #[inline]
    pub fn of<T: Copy>(&mut self, items: &[T], name: impl Fn(T) -> SpeltAtom) -> Payload {
        match *items {
            [only] => Payload(name(only)),
            _ => self.listed(items.iter().copied().map(name).collect()),
        }
    }

    /// Replaces each name. `change` is also given all the names, as they were.
    #[inline(always)]
    pub fn map(
        &mut self,
        payload: Payload,
        change: impl Fn(SpeltAtom, &[SpeltAtom]) -> SpeltAtom,
    ) -> Payload {
        if payload.0.spelling != LISTED {
            return Payload(change(payload.0, &[payload.0]));
        }
        let names = self.names(&payload);
        self.listed(names.iter().map(|&name| change(name, names)).collect())
    }

    #[cold]
    fn listed(&mut self, names: Box<[SpeltAtom]>) -> Payload {
        let words = 10 + 2 * names.len();
        let (index, is_new) = self.lists.insert_full(names);
        self.words += if is_new { words } else { 0 };
        Payload(SpeltAtom { atom: Atom(index as u32), spelling: LISTED })
    }
}

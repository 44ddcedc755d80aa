//! The names in a state. Different atoms are different names, now and for ever, so every match is decided.

use std::ops::{Index, IndexMut};

use crate::model::process::program::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AtomSort {
    Constant,
    /// A private name whose restriction is passed at most once. Its spelling tells it from all others.
    Unique,
    Private,
    Register,
}

/// A sort, and a number within that sort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Atom(pub u32);

impl Atom {
    #[inline]
    pub fn new(sort: AtomSort, number: u32) -> Self {
        Self(number << 2 | sort as u32)
    }

    #[inline]
    pub fn sort(self) -> AtomSort {
        match self.0 & 3 {
            0 => AtomSort::Constant,
            1 => AtomSort::Unique,
            2 => AtomSort::Private,
            _ => AtomSort::Register,
        }
    }

    #[inline]
    pub fn number(self) -> u32 {
        self.0 >> 2
    }

    /// The name of the same sort whose number is higher by `count`.
    #[inline]
    pub fn plus(self, count: u32) -> Self {
        Self(self.0 + (count << 2))
    }

    /// For a name that is not fixed, whether it is a register.
    #[inline]
    pub fn is_register(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn is_public(self) -> bool {
        matches!(self.sort(), AtomSort::Constant | AtomSort::Register)
    }

    /// Whether it has the same number in every state, so that it is never renamed.
    #[inline]
    pub fn is_fixed(self) -> bool {
        matches!(self.sort(), AtomSort::Constant | AtomSort::Unique)
    }
}

/// An atom, with the spelling of its restriction if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpeltAtom {
    pub atom: Atom,
    pub spelling: Spelling,
}

impl SpeltAtom {
    pub fn public(sort: AtomSort, number: u32) -> Self {
        Self { atom: Atom::new(sort, number), spelling: 0 }
    }

    pub fn renumbered(self, number: u32) -> Self {
        Self { atom: Atom::new(self.atom.sort(), number), ..self }
    }
}

/// Where a component finds a name, whatever state it is in.
#[derive(Clone, Copy)]
pub enum NameSource {
    Fixed(Atom),
    /// One of the names that the state lists for it.
    Held(u32),
}

impl NameSource {
    /// For a value of a component, whose number is its place among the component's names.
    pub fn of(value: SpeltAtom) -> Self {
        if value.atom.is_fixed() { Self::Fixed(value.atom) } else { Self::Held(value.atom.number()) }
    }
}

/// A table with an entry for each atom, which is reused from state to state.
#[derive(Default)]
pub struct PerAtom<T>(Vec<T>);

impl<T: Clone> PerAtom<T> {
    /// Makes room for the atoms whose numbers are below `numbers`.
    #[inline]
    pub fn fit(&mut self, numbers: u32, blank: T) {
        if self.0.len() < 4 * numbers as usize {
            self.0.resize(4 * numbers as usize, blank);
        }
    }

    /// By the atoms' bits. A tight loop is quicker with this than with the table, whose length it must reread.
    #[inline]
    pub fn entries(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<T> Index<Atom> for PerAtom<T> {
    type Output = T;

    #[inline]
    fn index(&self, atom: Atom) -> &T {
        &self.0[atom.0 as usize]
    }
}

impl<T> IndexMut<Atom> for PerAtom<T> {
    #[inline]
    fn index_mut(&mut self, atom: Atom) -> &mut T {
        &mut self.0[atom.0 as usize]
    }
}

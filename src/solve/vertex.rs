//! The vertices of a parity game, and tables with an entry for each.

use std::ops::{Deref, DerefMut, Index, IndexMut};

use crate::player::Player;

/// Vertices are numbered as they are added, after the two sinks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Vertex(pub u32);

impl Vertex {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The vertex that comes `count` later.
    #[inline]
    pub fn plus(self, count: u32) -> Self {
        Self(self.0.saturating_add(count))
    }

    /// The vertices from this one up to `end`, which is left out.
    #[inline]
    pub fn until(self, end: Self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.0..end.0).map(Self)
    }
}

/// The vertex at which `player` has won. It stands for every dead end of the opponent's.
#[inline]
pub fn sink(player: Player) -> Vertex {
    Vertex(player as u32)
}

/// A vector that is indexed by vertices.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PerVertex<T>(pub Vec<T>);

impl<T: Copy> PerVertex<T> {
    pub fn set_all(&mut self, vertices: &[Vertex], value: T) {
        let entries = self.as_mut_slice();
        vertices.iter().for_each(|vertex| entries[vertex.index()] = value);
    }
}

impl<T> Index<Vertex> for PerVertex<T> {
    type Output = T;

    #[inline]
    fn index(&self, vertex: Vertex) -> &T {
        &self.0[vertex.index()]
    }
}

impl<T> IndexMut<Vertex> for PerVertex<T> {
    #[inline]
    fn index_mut(&mut self, vertex: Vertex) -> &mut T {
        &mut self.0[vertex.index()]
    }
}

impl<T> Deref for PerVertex<T> {
    type Target = Vec<T>;

    #[inline]
    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T> DerefMut for PerVertex<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut Vec<T> {
        &mut self.0
    }
}

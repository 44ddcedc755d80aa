//! The states of a model, their orbits, and their histories.

use std::rc::Rc;

use rpds::RedBlackTreeSet;

use crate::name::Name;

/// A class of states that differ only by renaming. Models number them densely, as they meet them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Orbit(pub u32);

/// A state as the user's text has it, whatever it holds: a node in the model's picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub orbit: Orbit,
    pub registers: Rc<[Name]>,
}

/// The paper's (s, H). Copies share their sets, so a long play takes little room.
#[derive(Clone, Debug, PartialEq)]
pub struct Configuration {
    pub state: State,
    pub history: RedBlackTreeSet<Name>,
    /// The user's own names, which generated names avoid.
    pub(super) reserved: RedBlackTreeSet<Name>,
    /// The generated names before this one have been used.
    pub(super) next_generated: u32,
}

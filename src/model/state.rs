//! The states of a model, and their orbits.

use std::rc::Rc;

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

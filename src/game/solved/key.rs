//! The positions of the solved game, and where its moves lead.

use crate::model::Orbit;
use crate::player::Player;

/// The formula's half of a position: a node, a value for each of its live variables, and the bounded size of the
/// history. Own names are numbered by first occurrence, so instances that are renamings of each other are equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Instance(pub(super) u32);

/// An orbit of positions, in 8 bytes however many registers and variables there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Key(Instance, Orbit);

impl Key {
    #[inline]
    pub fn new(instance: Instance, orbit: Orbit) -> Self {
        Self(instance, orbit)
    }

    #[inline]
    pub fn instance(self) -> Instance {
        self.0
    }

    #[inline]
    pub fn orbit(self) -> Orbit {
        self.1
    }

    #[inline]
    pub fn bits(self) -> u64 {
        u64::from(self.0.0) << 32 | u64::from(self.1.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Won(Player),
    At(Key),
}

impl Target {
    #[inline]
    pub fn key(self) -> Option<Key> {
        if let Self::At(key) = self { Some(key) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Successor {
    pub target: Target,
    pub is_step: bool,
}

/// A move of the solved game that a play is carrying out, which may take it several moves of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Aim {
    pub successor: Successor,
    /// Whose choices may lie on the way.
    pub owner: Option<Player>,
    pub generation: u32,
}

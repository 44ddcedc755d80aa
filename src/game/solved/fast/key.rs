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

/// A target, and whether the model takes a step on the way. It is one word, since millions pass between threads:
/// the instance, the orbit, and a bit for the step.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Successor(u64);

/// No instance is this high, so this and the next stand for the two players' wins.
const WON: u32 = u32::MAX - 1;

impl Successor {
    #[inline]
    pub fn new(target: Target, is_step: bool) -> Self {
        let Key(Instance(instance), Orbit(orbit)) = match target {
            Target::Won(winner) => Key(Instance(WON + winner as u32), Orbit(0)),
            Target::At(key) => key,
        };
        Self(u64::from(instance) << 32 | u64::from(orbit << 1) | u64::from(is_step))
    }

    /// The same move into `orbit`. It must be one that leads to a position.
    #[inline]
    pub fn in_orbit(self, orbit: Orbit) -> Self {
        Self(self.0 & !u64::from(u32::MAX << 1) | u64::from(orbit.0 << 1))
    }

    #[inline]
    pub fn target(self) -> Target {
        match (self.0 >> 32) as u32 {
            instance @ WON.. => Target::Won(Player::claiming(instance == WON)),
            instance => Target::At(Key(Instance(instance), Orbit(self.0 as u32 >> 1))),
        }
    }

    #[inline]
    pub fn is_step(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline]
    pub fn ends_the_play(self) -> bool {
        matches!(self.target(), Target::Won(_))
    }
}

/// A move of the solved game that a play is carrying out, which may take it several moves of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Aim {
    pub successor: Successor,
    /// Whose choices may lie on the way.
    pub owner: Option<Player>,
    pub generation: u32,
}

//! What a variable holds, up to renaming.

use crate::model::Origin;

/// A constant of the model, a register of the state, or a name of the variable's own. Two variables hold the
/// same name exactly if their values are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Value(pub u32);

#[derive(Clone, Copy)]
pub enum Held {
    Constant(u32),
    Register(u32),
    Own { id: u32, seen: bool },
}

impl Value {
    /// A quantifier's variable, until a step gives it a name. It is carried along as a constant would be.
    pub const UNBOUND: Self = Self(u32::MAX << 2);

    #[inline]
    pub fn constant(index: u32) -> Self {
        Self(index << 2)
    }

    #[inline]
    pub fn register(index: u32) -> Self {
        Self(index << 2 | 1)
    }

    #[inline]
    pub fn own(id: u32, seen: bool) -> Self {
        Self(id << 2 | 2 | u32::from(seen))
    }

    /// The name at a place of a label, where the step's new names are `new`.
    #[inline]
    pub fn from_origin(origin: Origin, new: &[Self]) -> Self {
        match origin {
            Origin::Constant(index) => Self::constant(index),
            Origin::Register(index) => Self::register(index),
            Origin::New(index) => new[index as usize],
        }
    }

    /// The own name with this one's number that is in the history.
    pub fn once_seen(self) -> Self {
        Self(self.0 | 1)
    }

    #[inline]
    pub fn held(self) -> Held {
        match (self.0 & 2 != 0, self.0 & 1 != 0) {
            (true, seen) => Held::Own { id: self.0 >> 2, seen },
            (false, true) => Held::Register(self.0 >> 2),
            (false, false) => Held::Constant(self.0 >> 2),
        }
    }

    #[inline]
    pub fn is_own(self) -> bool {
        self.0 & 2 != 0
    }

    #[inline]
    pub fn is_unseen(self) -> bool {
        self.0 & 3 == 2
    }
}

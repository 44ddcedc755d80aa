//! What a variable holds, up to renaming.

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
    /// The variable of a fused quantifier, until a step gives it a name.
    pub const UNBOUND: Self = Self(u32::MAX);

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
        self.0 & 2 != 0 && self != Self::UNBOUND
    }

    #[inline]
    pub fn is_unseen(self) -> bool {
        self.0 & 3 == 2
    }
}

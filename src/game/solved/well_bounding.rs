//! The paper's *well-bounding* of a history: past some size, more old names make no difference.
//!
//! The paper trims a history to N + 1 names, for the grade N. An orbit only has to count them, so here the count
//! stops. With reductions it stops sooner; `docs/paper.md` says why that is sound.

/// The size of a history that is large enough for nothing to depend on it.
pub const MANY: u32 = u32::MAX;

/// When the history has become large enough. Both measures never shrink, so it stays so.
#[derive(Clone, Copy, PartialEq)]
enum Enough {
    Always,
    /// With this many names outside the registers.
    Released(u32),
    /// With this many names in all, constants aside.
    Total(u32),
}

#[derive(Clone, Copy)]
pub struct HistoryBound {
    enough: Enough,
    /// The most registers for which the bound is right. A process may turn out to have more.
    pub most_registers: usize,
    /// More than any size of the history that is not [`MANY`].
    pub counts_below: u32,
}

impl HistoryBound {
    pub const UNCOUNTED: Self = Self { enough: Enough::Always, most_registers: usize::MAX, counts_below: 0 };

    /// Counts until the history has this many `names`.
    pub fn total(names: usize, registers: usize) -> Self {
        Self { enough: Enough::Total(names as u32), most_registers: registers, counts_below: names as u32 }
    }

    /// Counts until this many `names` have left the registers, for a model that never takes an old name back.
    pub fn released(names: usize, registers: usize) -> Self {
        let counts_below = (names + registers) as u32;
        Self { enough: Enough::Released(names as u32), most_registers: usize::MAX, counts_below }
    }

    pub fn counts(&self) -> bool {
        self.enough != Enough::Always
    }

    /// The least size that is [`MANY`].
    #[inline]
    pub fn enough(&self, registers: u32) -> u32 {
        match self.enough {
            Enough::Always => 0,
            Enough::Released(enough) => enough + registers,
            Enough::Total(enough) => enough,
        }
    }

    /// `seen`, the number of names in the history that are not constants, or [`MANY`].
    #[inline]
    pub fn capped(&self, seen: u32, registers: u32) -> u32 {
        if seen < self.enough(registers) { seen } else { MANY }
    }
}

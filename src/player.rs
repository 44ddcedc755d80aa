//! The two players of the model-checking game.

use std::fmt;

/// Defender claims that the formula holds, and Attacker that it fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Player {
    Defender,
    Attacker,
}

impl Player {
    pub const BOTH: [Self; 2] = [Self::Defender, Self::Attacker];

    pub fn opponent(self) -> Self {
        Self::claiming(self == Self::Attacker)
    }

    /// The player who wins if the formula has this truth value.
    pub fn claiming(truth: bool) -> Self {
        if truth { Self::Defender } else { Self::Attacker }
    }

    /// The winner of an infinite play in which `rank` is the highest seen infinitely often.
    pub fn of_rank(rank: u16) -> Self {
        Self::claiming(rank.is_multiple_of(2))
    }

    /// `holds` or `fails`: the verdict if this player wins.
    pub fn verdict(self) -> &'static str {
        if self == Self::Defender { "holds" } else { "fails" }
    }

    /// The player's name as commands and JSON spell it.
    pub fn keyword(self) -> &'static str {
        if self == Self::Defender { "defender" } else { "attacker" }
    }
}

impl fmt::Display for Player {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == Self::Defender { "Defender" } else { "Attacker" })
    }
}

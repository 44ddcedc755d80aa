//! A formula that holds on the left and fails on the right, with its equal parts shared.

use super::played::{Challenge, Pair};

/// For a challenge on the left, a diamond over the conjunction of the parts. For one on the right, a box over
/// their disjunction. The label's names that are not in the history are bound by `fresh`.
pub struct Claim {
    /// The two states that it was made to tell apart.
    pub pair: Pair,
    pub challenge: Challenge,
    /// Earlier claims, which between them refute every answer.
    pub parts: Vec<usize>,
    /// The claim for the answer that holds out longest. In a weak game it need not be one of the parts.
    pub slowest: Option<usize>,
    /// Those of the play that `slowest` continues. In a strong game, also the modal depth.
    pub rounds: u32,
}

pub struct Difference {
    pub claims: Vec<Claim>,
    pub root: usize,
}

impl Difference {
    pub fn root(&self) -> &Claim {
        &self.claims[self.root]
    }

    /// The claims along the play in which Defender holds out longest.
    pub fn longest_play(&self) -> impl Iterator<Item = &Claim> {
        std::iter::successors(Some(self.root()), |claim| Some(&self.claims[claim.slowest?]))
    }
}

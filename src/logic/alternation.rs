//! The paper's *dependency order* on recursion variables, their *alternation depth*, and the *rank* that it gives.
//!
//! X comes before Y in the dependency order if X is free in Y's fixpoint. The alternation depth of X is the
//! length of the longest chain from X, in that order, that alternates between μ and ν.

use super::nnf::{Fixpoint, Kind, Nnf};
use super::slot::NodeId;
use crate::player::Player;

/// `free` has, for each node, the fixpoints whose variables are free in it.
pub fn assign_depths(nnf: &mut Nnf, free: &[Vec<u32>]) {
    // Inner fixpoints come first, so each depth is final by the time that it is passed outwards.
    for (node, free) in nnf.nodes.iter().zip(free) {
        let Kind::Unfold { fixpoint, .. } = node.kind else { continue };
        let Fixpoint { favours, alternation_depth, .. } = nnf.fixpoints[fixpoint];
        for &outer in free {
            let outer = &mut nnf.fixpoints[outer as usize];
            outer.alternation_depth =
                outer.alternation_depth.max(alternation_depth + u16::from(outer.favours != favours));
        }
    }
}

impl Fixpoint {
    /// Even for ν and odd for μ. Not the paper's formula, which can put an inner fixpoint above an outer one.
    pub fn rank(&self) -> u16 {
        match self.favours {
            Player::Defender => self.alternation_depth / 2 * 2,
            Player::Attacker => (self.alternation_depth - 1) / 2 * 2 + 1,
        }
    }
}

impl Nnf {
    /// The rank of the positions at a node.
    pub fn rank(&self, id: NodeId) -> u16 {
        if let Kind::Unfold { fixpoint, .. } = self.node(id).kind {
            self.fixpoints[fixpoint].rank()
        } else {
            0
        }
    }
}

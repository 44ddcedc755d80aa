//! The model-checking game, in two forms with one meaning.
//!
//! The *played* game ([`played`]) is the paper's: real names, the whole history, one rule a move. It is only
//! ever walked. The *solved* game is its finite quotient, fused and pruned for speed, and built on demand.
//! [`guide`] is the one place that maps between them.

mod best;
mod build;
mod expand;
mod frames;
mod grow;
mod guide;
mod played;
mod rules;
mod situation;
mod space;
mod stepping;
mod table;
mod value;

use std::cell::OnceCell;
use std::rc::Rc;
use std::time::Duration;

pub use guide::Fingerprint;
pub use played::{Choice, Move, Position};

use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::logic::{Nnf, NodeId};
use crate::model::{Configuration, Model};
use crate::player::Player;
use crate::solve::{Arena, Solution, Vertex};

/// A question: does the formula hold at this configuration of this model?
#[derive(Clone)]
pub struct Setup {
    pub model: Rc<dyn Model>,
    pub nnf: Rc<Nnf>,
    pub start: Configuration,
    /// Off, the solved game is the paper's history-bounded orbit game as it stands.
    pub reductions: bool,
}

/// What a check cost.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effort {
    pub positions: usize,
    pub moves: usize,
    pub lookups: u64,
    /// The state orbits whose steps were listed.
    pub orbits: usize,
    /// The most registers among the orbits that were met.
    pub widest_orbit: usize,
    pub stopped_early: bool,
    pub building: Duration,
    /// Solving parts of the game that turned out not to decide the root.
    pub trying: Duration,
    pub solving: Duration,
    pub confirming: Duration,
}

/// A solved game. It grows when it is asked about positions that the verdict did not need.
pub struct Game {
    pub setup: Setup,
    /// Of the check alone, whatever was built afterwards.
    pub effort: Effort,
    expander: expand::Expander,
    table: table::Table,
    arena: Arena,
    solution: Solution,
    endings: Option<best::KnownEndings>,
    /// Whether the root's ending is known to be the quickest; `None` until someone asks.
    is_shortest: Option<bool>,
    /// Every vertex before this one is closed.
    frontier: Vertex,
    /// Counts the times that the game was begun again, after which old keys mean nothing.
    generation: u32,
    /// The constants and the formula's names, which all examples of vertices share.
    blank: OnceCell<Configuration>,
}

impl Game {
    pub const ROOT: Vertex = Arena::FIRST;

    /// Builds and solves as much as the verdict needs, and confirms the winner's strategy.
    pub fn solve(setup: Setup, budget: &Budget) -> Result<Self, Diagnostic> {
        let mut game = Self::unsolved(setup);
        game.effort = game.decide_root(budget)?;
        Ok(game)
    }

    fn unsolved(setup: Setup) -> Self {
        Self {
            expander: expand::Expander::new(&setup),
            setup,
            effort: Effort::default(),
            table: table::Table::default(),
            arena: Arena::default(),
            solution: Solution::default(),
            endings: None,
            is_shortest: None,
            frontier: Self::ROOT,
            generation: 0,
            blank: OnceCell::new(),
        }
    }

    pub fn winner(&self) -> Player {
        self.solution.winner(Self::ROOT).expect("a game is only handed out with its root decided")
    }

    pub fn arena(&self) -> &Arena {
        &self.arena
    }

    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// Whether the modality `node` came up while building, but never had a step to take.
    pub fn never_had_a_step(&self, node: NodeId) -> bool {
        self.expander.had_a_step[node as usize] == Some(false)
    }

    /// Whether positions keep track of which names have been seen.
    pub fn tracks_history(&self) -> bool {
        self.expander.rules.tracks_history
    }

    /// Whether positions also count the old names that nothing holds.
    pub fn counts_history(&self) -> bool {
        self.expander.rules.counts_history()
    }
}

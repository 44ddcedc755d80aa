//! The part of the solved game that has been built, and what is known about it.

use std::cell::OnceCell;

use super::effort::Effort;
use super::fast::{Construction, Expander, Key, Table, Target};
use super::known_endings::{Exactness, KnownEndings};
use crate::diagnostic::Result;
use crate::game::setup::Setup;
use crate::limits::Budget;
use crate::logic::NodeId;
use crate::model::{Configuration, Orbit};
use crate::player::Player;
use crate::solve::{Arena, Solution, Vertex};

/// A solved game. It grows when it is asked about positions that the verdict did not need.
pub struct Game {
    pub setup: Setup,
    /// Of the check alone, whatever was built afterwards.
    pub effort: Effort,
    pub(in crate::game) expander: Expander,
    pub(in crate::game) table: Table,
    pub(in crate::game) arena: Arena,
    pub(in crate::game) solution: Solution,
    pub(super) endings: Option<KnownEndings>,
    pub(super) exactness: Exactness,
    /// Whether the root's ending is known to be the quickest; `None` until someone asks.
    pub(super) is_shortest: Option<bool>,
    /// Every vertex before this one is closed.
    pub(super) frontier: Vertex,
    /// Counts the times that the game was begun again, after which old keys mean nothing.
    pub(in crate::game) generation: u32,
    /// The constants and the formula's names, which all examples of vertices share.
    pub(in crate::game) blank: OnceCell<Configuration>,
}

impl Game {
    pub const ROOT: Vertex = Arena::FIRST;

    pub(super) fn unsolved(setup: Setup) -> Self {
        Self {
            expander: Expander::new(&setup),
            setup,
            effort: Effort::default(),
            table: Table::default(),
            arena: Arena::default(),
            solution: Solution::default(),
            endings: None,
            exactness: Exactness::default(),
            is_shortest: None,
            frontier: Self::ROOT,
            generation: 0,
            blank: OnceCell::new(),
        }
    }

    pub(super) fn construction(&mut self) -> Construction<'_> {
        let Self { setup, expander, table, arena, frontier, .. } = self;
        Construction { nnf: &setup.nnf, expander, table, arena, frontier }
    }

    /// Closes the vertices before `end`, in the order in which they were found.
    pub(super) fn build_up_to(&mut self, end: Vertex, budget: &Budget) -> Result<()> {
        self.construction().build_up_to(end, budget)
    }

    /// The vertex of `key`, which is added as an open one if it is new.
    pub(in crate::game) fn intern(&mut self, key: Key) -> Vertex {
        let vertex = self.table.intern(key);
        self.arena.grow_to(self.table.end());
        vertex
    }

    pub(in crate::game) fn target(&self, vertex: Vertex) -> Target {
        if vertex < Arena::FIRST {
            Target::Won(self.arena.owner(vertex))
        } else {
            Target::At(self.table.key(vertex))
        }
    }

    pub fn orbit_of(&self, vertex: Vertex) -> Orbit {
        self.table.key(vertex).orbit()
    }

    pub fn node_of(&self, vertex: Vertex) -> NodeId {
        self.expander.instances.node(self.table.key(vertex).instance())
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
        self.expander.reductions.tracks_history
    }

    /// The size, constants aside, from which a history is not counted further at a state with so many `registers`.
    pub fn enough_names(&self, registers: u32) -> u32 {
        self.expander.reductions.history.enough(registers)
    }

    /// Whether positions also count the old names that nothing holds.
    pub fn counts_history(&self) -> bool {
        self.expander.reductions.history.counts()
    }
}

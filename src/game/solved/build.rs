//! Closes vertices: lists their moves and numbers what those lead to.

use std::ops::Range;

use super::game::Game;
use super::key::{Successor, Target};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::player::Player;
use crate::solve::{Edge, Vertex, sink};

/// Vertices are closed this many at a time, so that their look-ups can be read ahead.
const BATCH_VERTICES: u32 = 64;
const BATCH_MOVES: usize = 256;

/// Buffers that are reused from one batch to the next.
#[derive(Default)]
pub(super) struct Batch {
    /// Each vertex with its owner, and where its moves end in the expander's list.
    expanded: Vec<(Vertex, Player, usize)>,
    edges: Vec<Edge>,
}

impl Game {
    /// Closes the vertices before `end`, in the order in which they were found.
    pub(super) fn build_up_to(&mut self, end: Vertex, budget: &Budget) -> Result<(), Diagnostic> {
        let mut batch = Batch::default();
        while self.frontier < end.min(self.arena.end()) && !self.is_outgrown() {
            budget.game_size(self.arena.positions(), self.arena.moves())?;
            let vertices = self.frontier..end.min(self.arena.end()).min(self.frontier.plus(BATCH_VERTICES));
            self.expander.cache.prefetch(self.table.keys(vertices.clone()));
            self.frontier = self.close(vertices, &mut batch, budget)?;
        }
        Ok(())
    }

    /// Closes the first of `vertices`, and as many more as fit a batch. Returns the vertex after them.
    pub(super) fn close(
        &mut self,
        mut vertices: Range<Vertex>,
        batch: &mut Batch,
        budget: &Budget,
    ) -> Result<Vertex, Diagnostic> {
        let Self { expander, table, arena, setup, .. } = self;
        budget.table_size(expander.instances.size(), "words for the formula's variables")?;
        batch.expanded.clear();
        expander.successors.clear();
        // What is expanded before a limit is met is kept, since it may be enough for a verdict.
        let mut result = Ok(());
        while result.is_ok() && expander.successors.len() < BATCH_MOVES && !vertices.is_empty() {
            let vertex = vertices.start;
            vertices.start = vertex.plus(1);
            if arena.is_open(vertex) {
                let owner =
                    budget.tick().and_then(|()| expander.expand(&setup.nnf, table.key(vertex), budget));
                result = owner.map(|owner| batch.expanded.push((vertex, owner, expander.successors.len())));
            }
        }
        table
            .prefetch(expander.successors.iter().map(|successor| successor.target.key().unwrap_or_default()));
        let mut start = 0;
        for &(vertex, owner, end) in &batch.expanded {
            batch.edges.clear();
            batch.edges.extend(expander.successors[start..end].iter().map(
                |&Successor { target, is_step }| match target {
                    Target::Won(winner) => Edge::new(sink(winner), is_step),
                    Target::At(key) => Edge::new(table.intern(key, arena), is_step),
                },
            ));
            // A few repeated edges cost less than looking for them.
            if batch.edges.len() > 32 || !setup.reductions {
                batch.edges.sort_unstable();
                batch.edges.dedup();
            }
            let rank =
                expander.reductions.ranks[expander.instances.node(table.key(vertex).instance()) as usize];
            arena.close(vertex, owner, rank, &batch.edges);
            start = end;
        }
        result.map(|()| vertices.start)
    }
}

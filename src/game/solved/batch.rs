//! Closes vertices in two stages: the expander lists their moves, and then the table numbers the targets.
//! The stages share nothing but the batch, so they can run side by side.

use std::mem::swap;

use super::expand::Expander;
use super::key::{Key, Successor, Target};
use super::table::Table;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::logic::Nnf;
use crate::player::Player;
use crate::solve::{Arena, Edge, Vertex, sink};

/// So many vertices are read ahead at a time, so that their cache misses overlap.
pub const READ_AHEAD: usize = 64;

struct Expanded {
    vertex: Vertex,
    owner: Player,
    rank: u16,
    /// Where its moves end among the successors.
    end: usize,
}

#[derive(Default)]
pub struct Batch {
    expanded: Vec<Expanded>,
    successors: Vec<Successor>,
    edges: Vec<Edge>,
}

impl Batch {
    /// How many vertices are expanded and not yet closed.
    pub fn len(&self) -> usize {
        self.expanded.len()
    }

    pub fn moves(&self) -> usize {
        self.successors.len()
    }

    /// Expands `vertices` until they run out or the batch has `most_moves`.
    /// What is expanded before an error is kept, since it may be enough for a verdict.
    pub fn expand(
        &mut self,
        mut vertices: impl Iterator<Item = (Vertex, Key)>,
        most_moves: usize,
        expander: &mut Expander,
        nnf: &Nnf,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        budget.table_size(expander.instances.size(), "words for the formula's variables")?;
        swap(&mut self.successors, &mut expander.successors);
        let mut result = Ok(());
        while result.is_ok()
            && expander.successors.len() < most_moves
            && let Some((vertex, key)) = vertices.next()
        {
            result = budget.tick().and_then(|()| expander.expand(nnf, key, budget)).map(|owner| {
                let rank = expander.reductions.ranks[expander.instances.node(key.instance()) as usize];
                self.expanded.push(Expanded { vertex, owner, rank, end: expander.successors.len() });
            });
        }
        swap(&mut self.successors, &mut expander.successors);
        result
    }

    /// Closes the expanded vertices, which empties the batch. Unless edges must be `distinct`, a few may repeat.
    pub fn close(&mut self, table: &mut Table, arena: &mut Arena, distinct: bool) {
        let Self { expanded, successors, edges } = self;
        let mut start = 0;
        for group in expanded.chunks(READ_AHEAD) {
            let ahead = &successors[start..group[group.len() - 1].end];
            table.prefetch(ahead.iter().map(|successor| successor.target.key().unwrap_or_default()));
            for &Expanded { vertex, owner, rank, end } in group {
                edges.clear();
                for &Successor { target, is_step } in &successors[start..end] {
                    edges.push(match target {
                        Target::Won(winner) => Edge::new(sink(winner), is_step),
                        Target::At(key) => Edge::new(table.intern(key, arena), is_step),
                    });
                }
                if distinct || edges.len() > 32 {
                    edges.sort_unstable();
                    edges.dedup();
                }
                arena.close(vertex, owner, rank, edges);
                start = end;
            }
        }
        expanded.clear();
        successors.clear();
    }
}

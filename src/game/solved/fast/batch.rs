//! Closes vertices in two stages: the expander lists their moves, and then the table numbers the targets.
//! The stages share nothing but the batch, so they can run side by side.

use std::mem::swap;

use super::expand::Expander;
use super::key::{Key, Successor, Target};
use super::table::Table;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::logic::Nnf;
use crate::solve::{Arena, Closing, Edge, Vertex, sink};

/// So many vertices are read ahead at a time, so that their cache misses overlap.
pub const READ_AHEAD: usize = 64;

#[derive(Default)]
pub struct Batch {
    expanded: Vec<Closing>,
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

    /// Takes over what `other` has expanded.
    pub fn append(&mut self, other: &mut Self) {
        self.expanded.append(&mut other.expanded);
        self.successors.append(&mut other.successors);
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
    ) -> Result<()> {
        budget.table_size(expander.instances.size(), "words for the formula's variables")?;
        swap(&mut self.successors, &mut expander.successors);
        let mut result = Ok(());
        while result.is_ok()
            && expander.successors.len() < most_moves
            && let Some((vertex, key)) = vertices.next()
        {
            let first = expander.successors.len();
            result = budget.tick().and_then(|()| expander.expand(nnf, key, budget)).map(|owner| {
                let rank = expander.reductions.ranks[expander.instances.node(key.instance()) as usize];
                let edges = (expander.successors.len() - first) as u32;
                self.expanded.push(Closing { vertex, owner, rank, edges });
            });
        }
        swap(&mut self.successors, &mut expander.successors);
        result
    }

    /// Closes the expanded vertices, which empties the batch. Unless edges must be `distinct`, a few may repeat.
    pub fn close(&mut self, table: &mut Table, arena: &mut Arena, distinct: bool) {
        let Self { expanded, successors, edges } = self;
        edges.clear();
        // An error may have left some moves of a vertex that is not among them.
        successors.truncate(expanded.iter().map(|closing| closing.edges as usize).sum());
        for ahead in successors.chunks(4 * READ_AHEAD) {
            table.prefetch(ahead.iter().map(|successor| successor.target().key().unwrap_or_default()));
            edges.extend(ahead.iter().map(|successor| match successor.target() {
                Target::Won(winner) => Edge::new(sink(winner), successor.is_step()),
                Target::At(key) => Edge::new(table.intern(key), successor.is_step()),
            }));
        }
        let most_with_repeats = if distinct { 1 } else { 32 };
        if expanded.iter().any(|closing| closing.edges > most_with_repeats) {
            drop_repeats(expanded, edges, most_with_repeats);
        }
        arena.grow_to(table.end());
        arena.close_all(expanded, edges);
        expanded.clear();
        successors.clear();
    }
}

/// Sorts the edges of each vertex that has more than `few`, and leaves one of each.
fn drop_repeats(closings: &mut [Closing], edges: &mut Vec<Edge>, few: u32) {
    let (mut start, mut kept) = (0, 0);
    for closing in closings {
        let (own, first, is_sorted) = (start..start + closing.edges as usize, kept, closing.edges > few);
        start = own.end;
        if is_sorted {
            edges[own.clone()].sort_unstable();
        }
        for index in own {
            if !is_sorted || kept == first || edges[kept - 1] != edges[index] {
                edges[kept] = edges[index];
                kept += 1;
            }
        }
        closing.edges = (kept - first) as u32;
    }
    edges.truncate(kept);
}

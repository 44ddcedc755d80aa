//! Builds the solved game breadth first.
//!
//! While many vertices are open, one thread expands them and another closes them. The batches, and the moments
//! at which limits are checked, are the same with one thread as with two, and so is the game.

use std::collections::VecDeque;
use std::ops::Range;

use super::batch::{Batch, READ_AHEAD};
use super::expand::Expander;
use super::key::Key;
use super::pipeline::with_pipeline;
use super::table::Table;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::logic::Nnf;
use crate::solve::{Arena, Vertex};

/// The moves of a batch that is closed at once, and of one that is handed over.
const SMALL_BATCH: usize = 256;
const LARGE_BATCH: usize = 2048;
/// How many batches may be expanded and not yet closed.
const MOST_IN_FLIGHT: usize = 32;
/// Handing over starts when this many vertices are open, and ends when fewer than the second number are.
const WIDE: u32 = 4096;
const NARROW: usize = 256;
/// The most vertices that are handed over in one go, since their keys are copied.
const MOST_HANDED_OVER: u32 = 1 << 19;

/// A game that outgrows the first number of positions is given room for the second.
const SMALL_GAME: usize = 1 << 12;
const RESERVED: usize = 1 << 20;

/// A batch on its way to being closed, and what that does to the game.
#[derive(Default)]
struct Consignment {
    batch: Batch,
    /// The new vertices that are still to be expanded in this go.
    found: Vec<(Vertex, Key)>,
    positions: usize,
    moves: usize,
}

/// The parts of a game that building changes.
pub struct Construction<'a> {
    pub nnf: &'a Nnf,
    pub expander: &'a mut Expander,
    pub table: &'a mut Table,
    pub arena: &'a mut Arena,
    /// Every vertex before this one is closed.
    pub frontier: &'a mut Vertex,
}

impl Construction<'_> {
    /// Closes the vertices before `end`, in the order in which they were found.
    pub fn build_up_to(&mut self, end: Vertex, budget: &Budget) -> Result<()> {
        let mut batch = Batch::default();
        while *self.frontier < end.min(self.arena.end()) && !self.expander.is_outgrown() {
            budget.game_size(self.arena.positions(), self.arena.moves())?;
            self.make_room(budget);
            let known = end.min(self.arena.end());
            if known.0 - self.frontier.0 >= WIDE {
                self.build_in_stages(end.min(self.frontier.plus(MOST_HANDED_OVER)), budget)?;
            } else {
                let vertices = *self.frontier..known.min(self.frontier.plus(READ_AHEAD as u32));
                self.expander.cache.prefetch(self.table.keys(vertices.clone()).iter().copied());
                *self.frontier = self.close(vertices, &mut batch, budget)?;
            }
        }
        Ok(())
    }

    /// Room costs nothing until it is used, whereas an array that doubles again and again is copied each time, to
    /// memory that the system must first hand out.
    fn make_room(&mut self, budget: &Budget) {
        if self.arena.positions() > SMALL_GAME
            && self.table.capacity() < RESERVED
            && budget.room_to_solve(RESERVED, 4 * RESERVED).is_ok()
        {
            self.arena.reserve(RESERVED, 4 * RESERVED);
            self.table.reserve(RESERVED);
        }
    }

    /// Closes the first of `vertices`, and as many more as fit a batch. Returns the vertex after them.
    pub fn close(&mut self, vertices: Range<Vertex>, batch: &mut Batch, budget: &Budget) -> Result<Vertex> {
        let Self { expander, table, arena, nnf, .. } = self;
        let mut rest = vertices.start.until(vertices.end);
        let open = rest.by_ref().filter(|&vertex| arena.is_open(vertex));
        let result =
            batch.expand(open.map(|vertex| (vertex, table.key(vertex))), SMALL_BATCH, expander, nnf, budget);
        batch.close(table, arena, !expander.reductions.are_on);
        result.map(|()| rest.next().unwrap_or(vertices.end))
    }

    /// Builds up to `end`, or until few vertices are open.
    fn build_in_stages(&mut self, end: Vertex, budget: &Budget) -> Result<()> {
        let Self { expander, table, arena, nnf, frontier } = self;
        let open = frontier.until(end.min(arena.end())).filter(|&vertex| arena.is_open(vertex));
        let mut queue: VecDeque<_> = open.map(|vertex| (vertex, table.key(vertex))).collect();
        let distinct = !expander.reductions.are_on;
        let close = |consignment: &mut Consignment| {
            let first = arena.end();
            consignment.batch.close(table, arena, distinct);
            consignment
                .found
                .extend(first.until(end.min(arena.end())).map(|vertex| (vertex, table.key(vertex))));
            (consignment.positions, consignment.moves) = (arena.positions(), arena.moves());
        };
        let (mut result, mut batch, mut spare) = (Ok(()), Batch::default(), Consignment::default());
        with_pipeline(budget.threads() > 1, close, |pipeline| {
            loop {
                let has_work = result.is_ok() && !expander.is_outgrown() && queue.len() >= NARROW;
                if has_work && pipeline.in_flight() < MOST_IN_FLIGHT {
                    while result.is_ok() && batch.moves() < LARGE_BATCH && !queue.is_empty() {
                        let (ahead, before) =
                            (queue.as_slices().0.iter().take(READ_AHEAD).copied(), batch.len());
                        expander.cache.prefetch(ahead.clone().map(|(_, key)| key));
                        result = batch.expand(ahead, LARGE_BATCH, expander, nnf, budget);
                        queue.drain(..batch.len() - before);
                    }
                    // Memory that the other core has read is slow to write to, unless that is done in one go.
                    spare.batch.append(&mut batch);
                    pipeline.send(std::mem::take(&mut spare));
                } else if let Some(closed) = pipeline.receive() {
                    spare = closed;
                    queue.extend(spare.found.drain(..));
                    if result.is_ok() {
                        result = budget.game_size(spare.positions, spare.moves);
                    }
                } else {
                    break;
                }
            }
        });
        **frontier = queue.front().map_or(end.min(arena.end()), |&(vertex, _)| vertex);
        result
    }
}

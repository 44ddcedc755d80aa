//! Chooses the positions from which a strategy's rules are drawn.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::plays::Plays;
use crate::diagnostic::Result;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::model::Location;
use crate::solve::{Arena, Vertex};

/// A table drawn from many more positions than this would be neither quick nor readable.
const MOST_POSITIONS: usize = 5_000;
/// A larger strategy is also looked at in so many other places, so that deep parts of the formula are met.
const MOST_PROBES: usize = 16;
const POSITIONS_PER_PROBE: usize = 500;

/// The whole strategy if it is small; else the parts of it at the state `at`, or parts from all over.
/// With it comes whether it is whole.
pub fn plays(game: &mut Game, at: Option<Location>, budget: &Budget) -> Result<(Plays, bool)> {
    let (mut plays, generation) = (Plays::new(game), game.generation());
    let is_whole = plays.explore(game, vec![game.setup.first_position()], MOST_POSITIONS, budget)?;
    match at {
        _ if is_whole => {}
        Some(at) => {
            let seeds = ways_into(game, at, budget)?;
            plays.explore(game, seeds, MOST_POSITIONS, budget)?;
        }
        None => {
            for seed in probes(game, budget)? {
                plays.explore(game, vec![seed], POSITIONS_PER_PROBE, budget)?;
            }
        }
    }
    // A process may turn out to hold more names, and then the classes are finer.
    if game.generation() == generation { Ok((plays, is_whole)) } else { self::plays(game, at, budget) }
}

/// Shows `visit` each vertex that the strategy allows, and its successors, nearest first, until it has enough.
fn walk(
    game: &mut Game,
    budget: &Budget,
    mut visit: impl FnMut(&Game, Vertex, &[Vertex]) -> ControlFlow<()>,
) -> Result<()> {
    let mut is_reached = vec![false; game.arena().end().index()];
    let (mut queue, mut successors) = (VecDeque::from([Game::ROOT]), Vec::new());
    while let Some(vertex) = queue.pop_front() {
        budget.tick()?;
        successors.clear();
        match game.arena().owner(vertex) == game.winner() {
            true => successors.push(game.best_edge(vertex, budget)?.vertex()),
            false => successors.extend(game.arena().successors(vertex)),
        }
        successors.retain(|&to| to >= Arena::FIRST);
        if visit(game, vertex, &successors).is_break() {
            break;
        }
        queue.extend(successors.iter().filter(|&&to| !std::mem::replace(&mut is_reached[to.index()], true)));
    }
    Ok(())
}

/// Examples of the positions at `location` that the strategy allows, and of those just before them.
fn ways_into(game: &mut Game, location: Location, budget: &Budget) -> Result<Vec<Position>> {
    let mut seeds = Vec::new();
    walk(game, budget, |game, vertex, successors| {
        let is_there = |vertex: Vertex| game.setup.model.location(game.orbit_of(vertex)) == location;
        if is_there(vertex) || successors.iter().any(|&to| is_there(to)) {
            seeds.push((!is_there(vertex), vertex));
        }
        if seeds.len() < MOST_POSITIONS / 5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    seeds.sort_unstable();
    Ok(seeds.into_iter().map(|(_, vertex)| game.example(vertex)).collect())
}

/// Examples of the 1st, 16th, 256th… position that the strategy allows at each part of the formula.
fn probes(game: &mut Game, budget: &Budget) -> Result<Vec<Position>> {
    let (mut visits, mut seeds) = (vec![0u32; game.setup.nnf.nodes.len()], Vec::new());
    walk(game, budget, |game, vertex, _| {
        let visits = &mut visits[game.node_of(vertex) as usize];
        *visits += 1;
        if visits.is_power_of_two() && visits.ilog2() % 4 == 0 {
            seeds.push(vertex);
        }
        if seeds.len() < MOST_PROBES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    Ok(seeds.into_iter().map(|vertex| game.example(vertex)).collect())
}

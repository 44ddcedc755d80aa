//! Chooses the positions from which a strategy's rules are drawn.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use super::survey::{Scope, Survey, survey};
use crate::diagnostic::Diagnostic;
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
pub fn surveys(game: &mut Game, at: Option<Location>, budget: &Budget) -> Result<Vec<Survey>, Diagnostic> {
    let first = survey(game, vec![game.setup.first_position()], Scope::Strategy, MOST_POSITIONS, budget)?;
    if !first.node_weights().any(|visit| visit.is_cut) {
        return Ok(vec![first]);
    }
    if let Some(at) = at {
        let seeds = ways_into(game, at, budget)?;
        return Ok(vec![survey(game, seeds, Scope::Strategy, MOST_POSITIONS, budget)?]);
    }
    let mut surveys = vec![first];
    for seed in probes(game, budget)? {
        surveys.push(survey(game, vec![seed], Scope::Strategy, POSITIONS_PER_PROBE, budget)?);
    }
    Ok(surveys)
}

/// Shows `visit` each vertex that the strategy allows, and its successors, nearest first, until it has enough.
fn walk(
    game: &mut Game,
    budget: &Budget,
    mut visit: impl FnMut(&Game, Vertex, &[Vertex]) -> ControlFlow<()>,
) -> Result<(), Diagnostic> {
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
fn ways_into(game: &mut Game, location: Location, budget: &Budget) -> Result<Vec<Position>, Diagnostic> {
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
fn probes(game: &mut Game, budget: &Budget) -> Result<Vec<Position>, Diagnostic> {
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

//! `strategy`: the winner's choices as a table of rules.

use indexmap::IndexMap;
use petgraph::visit::EdgeRef;

use super::cases::{self, Facts};
use super::facts;
use super::survey::{Scope, survey};
use super::trail::is_decision;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::NodeId;
use crate::model::Location;
use crate::player::Player;
use crate::solve::{Arena, Vertex};
use crate::syntax::Diagnostic;

/// A table drawn from more positions than this would be neither quick nor readable.
const MOST_POSITIONS: usize = 5_000;

pub struct Strategy {
    pub winner: Player,
    pub sections: Vec<Section>,
    /// How many positions the rules were drawn from, if that is not all of them.
    pub sample: Option<usize>,
    pub is_for_one_state: bool,
}

/// The rules for one part of the formula.
pub struct Section {
    pub formula: String,
    pub is_negated: bool,
    pub rules: Vec<StrategyRule>,
}

pub struct StrategyRule {
    pub states: String,
    pub condition: Option<String>,
    pub instruction: String,
}

pub fn strategy(game: &mut Game, at: Option<Location>, budget: &Budget) -> Result<Strategy, Diagnostic> {
    let mut graph = survey(game, vec![game.setup.first_position()], Scope::Strategy, MOST_POSITIONS, budget)?;
    let mut is_cut = graph.node_weights().any(|visit| visit.is_cut);
    let model = game.setup.model.clone();
    let is_wanted =
        |position: &Position| at.is_none_or(|at| model.location(position.configuration.state.orbit) == at);
    if let (true, Some(at)) = (is_cut, at) {
        let seeds = ways_into(game, at, budget)?;
        graph = survey(game, seeds, Scope::Strategy, MOST_POSITIONS, budget)?;
        is_cut = graph.node_weights().any(|visit| visit.is_cut && is_wanted(&visit.position));
    }
    let mut observations = IndexMap::<NodeId, IndexMap<String, Vec<(Facts, String)>>>::new();
    for link in graph.edge_references().filter(|link| link.weight().is_strategy) {
        budget.tick()?;
        let visit = &graph[link.source()];
        if is_wanted(&visit.position) && is_decision(game.setup.kind(&visit.position), visit.options) {
            let observation = (
                facts::facts(game, &visit.position),
                facts::instruction(&game.setup, &visit.position, &link.weight().choice),
            );
            observations
                .entry(visit.position.node)
                .or_default()
                .entry(facts::state(&game.setup, &visit.position))
                .or_default()
                .push(observation);
        }
    }
    let nnf = &game.setup.nnf;
    let section = |(&node, by_state)| Section {
        formula: nnf.text(node),
        is_negated: nnf.node(node).written.negated,
        rules: rules(by_state),
    };
    Ok(Strategy {
        winner: game.winner(),
        sections: observations.iter().map(section).collect(),
        sample: is_cut.then_some(graph.node_count()),
        is_for_one_state: at.is_some(),
    })
}

fn rules(by_state: &IndexMap<String, Vec<(Facts, String)>>) -> Vec<StrategyRule> {
    let everywhere: Vec<_> = by_state.values().flatten().collect();
    // The last two facts, the state's pattern and the history's size, would tell the states apart in a worse way.
    let plain_facts: Vec<usize> = (0..everywhere[0].0.len() - 2).collect();
    let groups = match by_state.len() > 1 && cases::determines(&everywhere, &plain_facts) {
        true => vec![(cases::rules(&everywhere), "any state".to_owned())],
        false => cases::by_state(by_state)
            .into_iter()
            .map(|(rules, states)| (rules, cases::states_in_brief(&states)))
            .collect(),
    };
    let spell = |(rules, states): (Vec<cases::Rule<String>>, String)| {
        rules.into_iter().map(move |(condition, instruction)| StrategyRule {
            states: states.clone(),
            condition,
            instruction,
        })
    };
    groups.into_iter().flat_map(spell).collect()
}

/// Examples of the positions at `location` that the strategy allows, and of those just before them.
fn ways_into(game: &mut Game, location: Location, budget: &Budget) -> Result<Vec<Position>, Diagnostic> {
    let mut is_reached = vec![false; game.arena().end() as usize];
    let (mut queue, mut next, mut seeds) = (vec![Game::ROOT], 0, Vec::new());
    while let Some(&vertex) = queue.get(next).filter(|_| seeds.len() < MOST_POSITIONS / 5) {
        budget.tick()?;
        next += 1;
        let successors: Vec<Vertex> = match game.arena().owner(vertex) == game.winner() {
            true => vec![game.best_edge(vertex, budget)?.vertex()],
            false => game.arena().successors(vertex).collect(),
        };
        let is_there = |vertex: Vertex| {
            vertex >= Arena::FIRST && game.setup.model.location(game.orbit_of(vertex)) == location
        };
        if is_there(vertex) || successors.iter().any(|&to| is_there(to)) {
            seeds.push((!is_there(vertex), vertex));
        }
        queue.extend(
            successors
                .into_iter()
                .filter(|&to| to >= Arena::FIRST && !std::mem::replace(&mut is_reached[to as usize], true)),
        );
    }
    seeds.sort_unstable();
    Ok(seeds.into_iter().map(|(_, vertex)| game.example(vertex)).collect())
}

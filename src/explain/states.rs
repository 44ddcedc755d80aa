//! `states`: the verdict at every state that the model can reach.

use indexmap::IndexMap;

use super::cases::{self, Facts, Rule};
use super::facts;
use crate::diagnostic::Diagnostic;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::model::{Filter, Location};
use crate::player::Player;
use crate::solve::Vertex;

/// Each state in the order in which it is reached, with its verdict in each case.
pub struct States(pub Vec<(String, Vec<Rule<Player>>)>);

pub fn states(game: &mut Game, budget: &Budget) -> Result<States, Diagnostic> {
    let reached = loop {
        let generation = game.generation();
        let reached = reachable(game, budget)?;
        game.complete(budget)?;
        if game.generation() == generation {
            break reached;
        }
    };
    let mut by_location = IndexMap::<Location, Vec<(&Position, Player)>>::new();
    for (&vertex, position) in &reached {
        let winner = game.solution().winner(vertex).expect("a complete game is decided everywhere");
        by_location
            .entry(game.setup.model.location(position.configuration.state.orbit))
            .or_default()
            .push((position, winner));
    }
    let mut states = Vec::new();
    for cases in by_location.values() {
        budget.poll()?;
        let (first, winner) = cases[0];
        let rules = if cases.iter().all(|(_, other)| *other == winner) {
            vec![(None, winner)]
        } else {
            let observations: Vec<(Facts, Player)> =
                cases.iter().map(|&(position, winner)| (facts::facts(game, position), winner)).collect();
            cases::rules(&Vec::from_iter(&observations))
        };
        states.push((facts::state(&game.setup, first), rules));
    }
    Ok(States(states))
}

/// The whole formula at one configuration of each class that it can tell apart.
fn reachable(game: &mut Game, budget: &Budget) -> Result<IndexMap<Vertex, Position>, Diagnostic> {
    let setup = game.setup.clone();
    let first = setup.first_position();
    let known = setup.live_names(&first);
    let mut reached = IndexMap::from([(game.vertex_of(&first), first)]);
    let (mut next, mut met) = (0, foldhash::HashSet::default());
    while let Some(position) = reached.get_index(next).map(|(_, position)| position.clone()) {
        // A configuration with real names takes several times the room of a position.
        budget.game_size(reached.len() * 4, 0)?;
        for transition in position.configuration.transitions(
            &*setup.model,
            &Filter { known: &known, ..Filter::default() },
            budget,
        )? {
            // Finding a vertex takes as long as the formula has names, and so many steps may differ in nothing else.
            if !game.tracks_history() && !met.insert(transition.target.state.clone()) {
                continue;
            }
            budget.poll()?;
            budget.table_size(reached.len() * known.len(), "words for the formula's names")?;
            let target = position.moved_to(transition.target);
            reached.entry(game.vertex_of(&target)).or_insert(target);
        }
        next += 1;
        met.clear();
    }
    Ok(reached)
}

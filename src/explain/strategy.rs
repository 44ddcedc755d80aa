//! `strategy`: the winner's choices as a table of rules.

use indexmap::IndexMap;
use petgraph::visit::EdgeRef;

use super::cases::{self, Facts};
use super::game_trail::is_decision;
use super::sample::surveys;
use super::survey::{Survey, Visit};
use super::{facts, part};
use crate::diagnostic::Diagnostic;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::{Nnf, NodeId};
use crate::model::Location;
use crate::player::Player;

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
    /// The part around it, if another section's formula reads the same.
    pub within: Option<String>,
    /// In a sample, the comparisons of variables that never varied, so that no rule could learn of them.
    pub assuming: Vec<String>,
    pub rules: Vec<StrategyRule>,
}

pub struct StrategyRule {
    pub states: String,
    pub condition: Option<String>,
    pub instruction: String,
}

/// The winner's choices at one part of the formula.
struct Observed {
    by_state: IndexMap<String, Vec<(Facts, String)>>,
    common_comparisons: Vec<String>,
}

pub fn strategy(game: &mut Game, at: Option<Location>, budget: &Budget) -> Result<Strategy, Diagnostic> {
    let model = game.setup.model.clone();
    let is_wanted =
        |position: &Position| at.is_none_or(|at| model.location(position.configuration.state.orbit) == at);
    let surveys = surveys(game, at, budget)?;
    let visits = || surveys.iter().flat_map(Survey::node_weights);
    let is_sample = visits().any(|visit| visit.is_cut && is_wanted(&visit.position));

    let mut parts = IndexMap::<NodeId, Observed>::new();
    for graph in &surveys {
        for link in graph.edge_references().filter(|link| link.weight().is_strategy) {
            budget.poll()?;
            let Visit { position, options, .. } = &graph[link.source()];
            if is_wanted(position) && is_decision(game.setup.kind(position), *options) {
                let comparisons =
                    if is_sample { facts::comparisons(&game.setup, position) } else { Vec::new() };
                let observed = parts.entry(position.node).or_insert_with(|| Observed {
                    by_state: IndexMap::new(),
                    common_comparisons: comparisons.clone(),
                });
                observed.common_comparisons.retain(|common| comparisons.contains(common));
                let instruction = facts::instruction(&game.setup, position, &link.weight().choice);
                let state = observed.by_state.entry(facts::state(&game.setup, position)).or_default();
                state.push((facts::facts(game, position), instruction));
            }
        }
    }
    Ok(Strategy {
        winner: game.winner(),
        sections: sections(&game.setup.nnf, parts, budget)?,
        sample: is_sample.then(|| visits().count()),
        is_for_one_state: at.is_some(),
    })
}

fn sections(
    nnf: &Nnf,
    parts: IndexMap<NodeId, Observed>,
    budget: &Budget,
) -> Result<Vec<Section>, Diagnostic> {
    /// Only texts that were cut short read the same for longer than this.
    const MOST_LEVELS: usize = 8;
    let parents = part::parents(nnf);
    let mut uses = foldhash::HashMap::<String, usize>::default();
    parts.keys().for_each(|&node| *uses.entry(nnf.text(node)).or_default() += 1);
    let section = |(node, observed): (NodeId, Observed)| {
        budget.poll()?;
        let formula = nnf.text(node);
        let around = std::iter::successors(Some(node), |&inner| parents[inner as usize]);
        let mut around = around.skip(1).take(MOST_LEVELS).map(|outer| nnf.text(outer));
        Ok(Section {
            within: if uses[&formula] > 1 { around.find(|text| *text != formula) } else { None },
            formula,
            is_negated: nnf.node(node).written.negated,
            assuming: observed.common_comparisons,
            rules: rules(&observed.by_state),
        })
    };
    parts.into_iter().map(section).collect()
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

//! The whole table: a section of rules for each part of the formula at which the winner chooses.

use std::rc::Rc;

use foldhash::HashMap;

use super::rules::{Observation, RuleGroup, rule_groups, unvaried_comparisons};
use super::sample;
use crate::diagnostic::Result;
use crate::explain::condition::{Fact, FixedNames, Variable};
use crate::game::Game;
use crate::limits::Budget;
use crate::logic::{Nnf, NodeId};
use crate::model::Location;
use crate::name::Name;
use crate::ordered::OrderedMap;
use crate::player::Player;

pub struct Strategy {
    pub winner: Player,
    pub names: FixedNames,
    pub sections: Vec<Section>,
    /// How many positions the rules were drawn from, if that is not all of them.
    pub sample: Option<usize>,
    pub is_for_one_state: bool,
}

/// The rules for one part of the formula.
pub struct Section {
    pub part: NodeId,
    pub formula: String,
    pub is_negated: bool,
    /// The part around it, if another section's formula reads the same.
    pub within: Option<String>,
    /// If even that does not tell it from other parts: which of them it is, from 0, and how many they are.
    pub occurrence: Option<(usize, usize)>,
    /// The parameters of a named formula that stand for a name which is spelt out.
    pub arguments: Vec<(Rc<str>, Name)>,
    /// The variables that can still be read.
    pub variables: Vec<Variable>,
    /// In a sample, the comparisons of variables that never varied, so that no rule could learn of them.
    pub assuming: Vec<Fact>,
    pub groups: Vec<RuleGroup>,
}

pub fn strategy(game: &mut Game, at: Option<Location>, budget: &Budget) -> Result<Strategy> {
    let (mut plays, is_whole) = sample::plays(game, at, budget)?;
    let sample = (!is_whole).then_some(plays.size);
    let mut parts = OrderedMap::<NodeId, Vec<Observation<'_>>>::default();
    for (part, class, instruction) in plays.choices(game, budget)? {
        if at.is_none_or(|at| class.contents.location == at) {
            parts.entry(part).or_default().push((class, instruction));
        }
    }
    let nnf = &game.setup.nnf;
    let section = |(part, observations): (NodeId, Vec<Observation<'_>>)| {
        budget.poll()?;
        Ok(Section {
            part,
            formula: nnf.text(part),
            is_negated: nnf.node(part).written.negated,
            within: None,
            occurrence: None,
            arguments: nnf.arguments(part),
            variables: observations[0].0.subjects.variables().cloned().collect(),
            assuming: if is_whole { Vec::new() } else { unvaried_comparisons(&observations) },
            groups: rule_groups(game, &observations, budget)?,
        })
    };
    let mut sections = parts.into_iter().map(section).collect::<Result<Vec<_>>>()?;
    tell_apart(nnf, &mut sections, budget)?;
    let names = FixedNames::new(&game.setup);
    Ok(Strategy { winner: game.winner(), names, sections, sample, is_for_one_state: at.is_some() })
}

/// Says where a section's formula is, if another's reads the same.
fn tell_apart(nnf: &Nnf, sections: &mut [Section], budget: &Budget) -> Result<()> {
    /// Only texts that were cut short read the same for longer than this.
    const MOST_LEVELS: usize = 8;
    let mut uses = HashMap::<String, usize>::default();
    sections.iter().for_each(|section| *uses.entry(section.formula.clone()).or_default() += 1);
    uses.retain(|_, uses| *uses > 1);
    let Some(first) = sections.first().filter(|_| !uses.is_empty()) else { return Ok(()) };

    let (parents, winner) = (nnf.parents(), nnf.node(first.part).kind.owner());
    let within = |part: NodeId, formula: &str| {
        let around = std::iter::successors(parents[part as usize], |&inner| parents[inner as usize]);
        around.take(MOST_LEVELS).map(|outer| nnf.text(outer)).find(|text| text != formula)
    };
    let mut alike = HashMap::<_, Vec<NodeId>>::default();
    for (part, node) in (0..).zip(&nnf.nodes).filter(|(_, node)| node.kind.owner() == winner) {
        budget.tick()?;
        let formula = nnf.text(part);
        if uses.contains_key(&formula) {
            let heading = (within(part, &formula), formula, node.written.negated, nnf.arguments(part));
            alike.entry(heading).or_default().push(part);
        }
    }
    for section in sections.iter_mut().filter(|section| uses.contains_key(&section.formula)) {
        section.within = within(section.part, &section.formula);
        let heading =
            (section.within.clone(), section.formula.clone(), section.is_negated, section.arguments.clone());
        let parts = &alike[&heading];
        section.occurrence =
            (parts.len() > 1).then(|| (parts.partition_point(|&part| part < section.part), parts.len()));
    }
    Ok(())
}

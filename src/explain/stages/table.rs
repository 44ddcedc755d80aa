//! The stage of every reachable configuration, by state and case.

use std::rc::Rc;

use super::approximants::stage_of_each;
use super::fixpoints::{self, FixpointName};
use crate::diagnostic::Result;
use crate::explain::condition::{LastCase, NamedState, StateTable, Subjects, Variable, reachable};
use crate::explain::part::Focus;
use crate::game::Game;
use crate::limits::Budget;
use crate::logic::{Fixpoint, Form, Kind, Nnf, NodeId};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::{Extremum, FixpointChoice, Modality};

/// The first stage at which a configuration has come in (μ) or dropped out (ν); `None` for never.
pub type Stage = Option<u32>;

/// A fixpoint that is written as `*` or `+` in a modality.
#[derive(Clone, Copy)]
pub struct Repetition {
    pub modality: Modality,
    pub is_star: bool,
}

pub struct Stages {
    /// As it is written, whatever negations are around it.
    pub extremum: Extremum,
    pub variable: Rc<str>,
    pub parameters: Vec<Rc<str>>,
    pub formula: String,
    pub focus: Focus,
    pub repetition: Option<Repetition>,
    /// The variables on which a stage can depend: parameters, and those that are bound around the fixpoint.
    pub variables: Vec<Variable>,
    /// The parameters of a named formula that stand for a name which is spelt out.
    pub arguments: Vec<(Rc<str>, Name)>,
    /// The fixpoints around this one that it uses, each with its formula.
    pub outer: Vec<(FixpointName, String)>,
    /// All the formula's other fixpoints.
    pub others: Vec<FixpointName>,
    /// The least k for which stages k and k + 1 are equal.
    pub stable_at: u32,
    pub table: StateTable<Stage>,
    /// The other equations that are iterated together with this one, and how many of them are written before it.
    pub companions: Vec<Stages>,
    pub place: usize,
}

impl Stages {
    /// It and its companions, in the order in which they are written.
    pub fn all(&self) -> Vec<&Self> {
        let (before, after) = self.companions.split_at(self.place);
        before.iter().chain([self]).chain(after).collect()
    }

    /// Whether the approximant `number` has a case whose stage is `stage`.
    pub fn has(&self, number: u32, stage: Stage) -> bool {
        stage.is_some_and(|stage| stage <= number) == (self.extremum == Extremum::Least)
    }

    /// The states of which a case comes in or drops out at `stage`.
    pub fn changing(&self, stage: u32) -> impl Iterator<Item = &NamedState> {
        let rows = self.table.states.iter();
        rows.filter(move |row| row.cases.iter().any(|case| case.result == Some(stage))).map(|row| &row.state)
    }
}

pub fn stages(game: &mut Game, wanted: Option<&FixpointChoice>, budget: &Budget) -> Result<Stages> {
    let nnf = Rc::clone(&game.setup.nnf);
    let chosen = fixpoints::chosen(&nnf, wanted)?;
    let (together, mut others) = (fixpoints::together_with(&nnf, chosen), fixpoints::named(&nnf));
    let place = together.iter().position(|&index| index == chosen).unwrap_or_default();
    let is_together = foldhash::HashSet::from_iter(&together);
    others.retain(|(other, _)| !is_together.contains(other));
    let (together, mut reached) =
        (Vec::from_iter(together.iter().map(|&index| &nnf.fixpoints[index])), Vec::new());
    for fixpoint in &together {
        let starts = game.setup.starts_at(fixpoint.node, budget)?;
        reached.push(reachable(game, &starts, Subjects::at(&nnf, fixpoint.node), budget)?);
    }
    let stages = stage_of_each(game, &together, budget)?;
    let results =
        |index: usize| reached[index].iter().map(|(class, (_, vertex))| (class, stages.get(vertex).copied()));
    let stable_at = (0..together.len()).flat_map(results).filter_map(|(_, stage)| stage).max().unwrap_or(0);

    let of_one = |(index, fixpoint): (usize, &&Fixpoint)| {
        let is_least = (fixpoint.favours == Player::Attacker) != nnf.node(fixpoint.node).written.negated;
        Ok(Stages {
            extremum: if is_least { Extremum::Least } else { Extremum::Greatest },
            parameters: parameters(&nnf, fixpoint),
            formula: text(&nnf, fixpoint.node),
            focus: Focus::on(&nnf, fixpoint.node),
            repetition: repetition(&nnf, fixpoint),
            variable: fixpoint.variable.clone().unwrap_or_else(|| "X".into()),
            variables: Subjects::at(&nnf, fixpoint.node).variables().cloned().collect(),
            arguments: nnf.arguments(fixpoint.node),
            outer: Vec::new(),
            others: Vec::new(),
            stable_at,
            table: StateTable::new(game, results(index), LastCase::SpeltOut, budget)?,
            companions: Vec::new(),
            place: 0,
        })
    };
    let mut companions = together.iter().enumerate().map(of_one).collect::<Result<Vec<_>>>()?;
    let (own, outer) = (companions.remove(place), outer(&nnf, &nnf.fixpoints[chosen], &others));
    Ok(Stages { outer, others: others.into_iter().map(|(_, name)| name).collect(), companions, place, ..own })
}

/// A fixpoint as it is written, which for an equation is the whole line.
fn text(nnf: &Nnf, unfold: NodeId) -> String {
    let (node, text) = (nnf.node(unfold), nnf.text(unfold));
    let is_equation =
        matches!(node.kind, Kind::Unfold { fixpoint, .. } if nnf.fixpoints[fixpoint].equation.is_some());
    let (definition, span) = (&node.written.definition, node.written.span);
    definition
        .opening()
        .filter(|_| is_equation)
        .map_or(text, |opening| format!("{opening} {}", definition.text(span)))
}

fn parameters(nnf: &Nnf, fixpoint: &Fixpoint) -> Vec<Rc<str>> {
    let in_scope = nnf.variables(fixpoint.node).into_iter();
    in_scope.filter(|&(_, slot, _)| slot >= fixpoint.first_parameter).map(|(name, ..)| name).collect()
}

fn outer(nnf: &Nnf, fixpoint: &Fixpoint, others: &[(usize, FixpointName)]) -> Vec<(FixpointName, String)> {
    let used = foldhash::HashSet::from_iter(fixpoints::met_from(nnf, fixpoint.node));
    let outer = others.iter().filter(|(other, _)| used.contains(other));
    let outer = outer.map(|(other, name)| (name, nnf.fixpoints[*other].node));
    outer
        .filter(|&(_, node)| node > fixpoint.node)
        .map(|(name, node)| (name.clone(), text(nnf, node)))
        .collect()
}

fn repetition(nnf: &Nnf, fixpoint: &Fixpoint) -> Option<Repetition> {
    let node = nnf.node(fixpoint.node);
    let Form::Path { modality, .. } = node.written.form else { return None };
    let is_star = matches!(nnf.node(node.kind.parts()[0]).written.form, Form::Path { repeats: true, .. });
    Some(Repetition { modality, is_star })
}

//! The stage of every reachable configuration, by state and case.

use std::rc::Rc;

use super::approximants::stage_of_each;
use super::fixpoints::{self, FixpointName};
use crate::diagnostic::Diagnostic;
use crate::explain::condition::{LastCase, NamedState, StateTable, Subjects, Variable, reachable};
use crate::explain::part::Focus;
use crate::game::Game;
use crate::limits::Budget;
use crate::logic::{Fixpoint, Form, Nnf};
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
}

impl Stages {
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

pub fn stages(
    game: &mut Game,
    wanted: Option<&FixpointChoice>,
    budget: &Budget,
) -> Result<Stages, Diagnostic> {
    let nnf = Rc::clone(&game.setup.nnf);
    let chosen = fixpoints::chosen(&nnf, wanted)?;
    let fixpoint = &nnf.fixpoints[chosen];
    let subjects = Subjects::at(&nnf, fixpoint.node);
    let variables = subjects.variables().cloned().collect();
    let starts = game.setup.starts_at(fixpoint.node, budget)?;
    let reached = reachable(game, &starts, subjects, budget)?;
    let stages = stage_of_each(game, fixpoint, budget)?;
    let results = reached.iter().map(|(class, (_, vertex))| (class, stages.get(vertex).copied()));

    let is_least = (fixpoint.favours == Player::Attacker) != nnf.node(fixpoint.node).written.negated;
    let extremum = if is_least { Extremum::Least } else { Extremum::Greatest };
    let mut others = fixpoints::named(&nnf);
    others.retain(|(other, _)| *other != chosen);
    Ok(Stages {
        extremum,
        parameters: parameters(&nnf, fixpoint),
        formula: nnf.text(fixpoint.node),
        focus: Focus::on(&nnf, fixpoint.node),
        repetition: repetition(&nnf, fixpoint),
        variable: fixpoint.variable.clone().unwrap_or_else(|| "X".into()),
        variables,
        arguments: nnf.arguments(fixpoint.node),
        outer: outer(&nnf, fixpoint, &others),
        others: others.into_iter().map(|(_, name)| name).collect(),
        stable_at: results.clone().filter_map(|(_, stage)| stage).max().unwrap_or(0),
        table: StateTable::new(game, results, LastCase::SpeltOut, budget)?,
    })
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
        .map(|(name, node)| (name.clone(), nnf.text(node)))
        .collect()
}

fn repetition(nnf: &Nnf, fixpoint: &Fixpoint) -> Option<Repetition> {
    let node = nnf.node(fixpoint.node);
    let Form::Path { modality, .. } = node.written.form else { return None };
    let is_star = matches!(nnf.node(node.kind.parts()[0]).written.form, Form::Path { repeats: true, .. });
    Some(Repetition { modality, is_star })
}

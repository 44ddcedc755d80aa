//! The paper's denotational semantics, computed as it is defined. Negation is complement, a fixpoint is iterated
//! from the empty or the full set, afresh each time that it is met, and a regular modality is a relation between
//! configurations. There is no game, negation-free form or rank, and no variable or register is ever dropped.
//!
//! A subformula's meaning is a set of *points*: a configuration with a value for each variable in scope. It is
//! tabulated at the points that the query can lead to. Two facts keep these finite without changing any meaning.
//!
//! 1. Truth is kept by every renaming that fixes the names of the model and the formula (the paper's
//!    equivariance lemma). So a quantifier or a label need try only one of the names that occur nowhere, and a
//!    point may be renamed in order of appearance. By the same lemma, И may take any name that occurs nowhere.
//! 2. Call a name *visible* if it is fixed, held, or a variable's value, and let `room` be the most names that
//!    are ever visible, plus the most on one label. Relate two points if a bijection between their visible names
//!    respects state, values and membership of the history, and both histories have at least `room` names.
//!    Atoms agree on related points. Whatever a quantifier or a label picks at one can be matched at the other:
//!    names outside a history never run out, and nor do old invisible ones, as the visible and the picked
//!    together are at most `room`. Histories only grow, so the results are related again. This is a
//!    bisimulation, and so, by induction on formulas and on approximants, related points satisfy the same
//!    formulas. Invisible names may therefore be left out of a history as long as `room` names remain.

use std::rc::Rc;

use foldhash::HashMap;
use indexmap::{IndexMap, IndexSet};

use super::formula::{Formula, Path, Quantifier};
use super::model::{Configuration, Label, Model};
use super::names::{Name, Names, Term};

/// How many points one evaluation may visit. Being naive, it has to give up on a few queries.
const PATIENCE: usize = 40_000;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Point {
    at: Configuration,
    values: Vec<Name>,
}

/// Points, each with the fewest steps that lead to it.
type Reached = IndexMap<Point, usize>;

/// One subformula.
struct Table<'a> {
    formula: &'a Formula,
    scope: Vec<&'static str>,
    /// The tables that its meaning is made from. For a recursion variable, that of its fixpoint's body.
    parts: Vec<usize>,
    points: IndexSet<Point>,
    /// For each point, the tables and points that its truth is made from.
    needs: Vec<Vec<(usize, usize)>>,
    truth: Vec<bool>,
    /// For the body of a fixpoint, the present value of the recursion variable.
    approximant: Vec<bool>,
    /// For such a body, the stage at which each point changed when the fixpoint was last iterated.
    stages: Vec<Option<u64>>,
}

struct Evaluator<'a> {
    model: &'a Model,
    fixed: Names,
    room: usize,
    tables: Vec<Table<'a>>,
    steps: HashMap<Point, Rc<[(Label, Point)]>>,
    patience: usize,
}

/// Whether `formula` holds at `at`, or `None` if that is too much work.
pub fn holds(model: &Model, at: &Configuration, formula: &Formula) -> Option<bool> {
    Some(evaluated(model, at, formula)?.tables[0].truth[0])
}

fn evaluated<'a>(model: &'a Model, at: &Configuration, formula: &'a Formula) -> Option<Evaluator<'a>> {
    let mut evaluator = Evaluator::new(model, formula);
    let root = evaluator.point(at, &[]);
    evaluator.tables[0].points.insert(root);
    while let Some(id) = evaluator.tables.iter().position(|table| table.needs.len() < table.points.len()) {
        evaluator.follow_next_point(id)?;
    }
    evaluator.evaluate(0);
    Some(evaluator)
}

/// One fixpoint, at the points that the query leads to.
pub struct Approximants {
    pub variable: &'static str,
    pub greatest: bool,
    pub scope: Vec<&'static str>,
    /// Each with the values of `scope`, and the stage at which it comes in or drops out.
    pub points: Vec<(Configuration, Vec<Name>, Option<u64>)>,
}

/// Those of each fixpoint, from left to right. An inner one was last iterated with the outer ones final.
pub fn approximants(model: &Model, at: &Configuration, formula: &Formula) -> Option<Vec<Approximants>> {
    let tables = evaluated(model, at, formula)?.tables;
    let of = |table: &Table<'_>| {
        let Formula::Fixpoint { greatest, variable, .. } = *table.formula else { return None };
        let Table { scope, points, stages, .. } = &tables[table.parts[0]];
        let points =
            points.iter().zip(stages).map(|(point, stage)| (point.at.clone(), point.values.clone(), *stage));
        Some(Approximants { variable, greatest, scope: scope.clone(), points: points.collect() })
    };
    Some(tables.iter().filter_map(of).collect())
}

/// The fewest steps of a run from `at` that matches `path`, for any value of `variable`.
pub fn shortest_run(model: &Model, at: &Configuration, variable: &'static str, path: &Path) -> Option<usize> {
    let some_run = Formula::Possibly(path.clone(), Formula::Truth(true).into());
    let formula = Formula::Quantified(Quantifier::Exists, variable, some_run.into());
    let mut evaluator = Evaluator::new(model, &formula);
    let values = evaluator.fixed.union(at.history).and_an_outsider();
    let starts = values.map(|value| (evaluator.point(at, &[value]), 0)).collect();
    evaluator.patience = usize::MAX;
    evaluator.runs(path, &[variable], starts)?.into_values().min()
}

impl<'a> Evaluator<'a> {
    fn new(model: &'a Model, formula: &'a Formula) -> Self {
        let fixed = model.constants.union(formula.names());
        let mut this =
            Self { model, fixed, room: 0, tables: vec![], steps: <_>::default(), patience: PATIENCE };
        this.add_tables(formula, &[], &[]);
        let variables = this.tables.iter().map(|table| table.scope.len()).max().unwrap_or(0);
        let registers = model.registers.iter().map(Vec::len).max().unwrap_or(0);
        let on_a_label = model.alphabet().iter().map(|&(_, arity)| arity).max().unwrap_or(0);
        this.room = fixed.len() + variables + registers + on_a_label;
        this
    }

    /// `bodies` has the table of each recursion variable in scope.
    fn add_tables(
        &mut self,
        formula: &'a Formula,
        scope: &[&'static str],
        bodies: &[(&str, usize)],
    ) -> usize {
        let id = self.tables.len();
        let (parts, points, needs, truth, approximant, stages) = <_>::default();
        self.tables.push(Table {
            formula,
            scope: scope.to_vec(),
            parts,
            points,
            needs,
            truth,
            approximant,
            stages,
        });
        let (mut scope, mut bodies) = (scope.to_vec(), bodies.to_vec());
        match formula {
            Formula::Quantified(_, variable, _) => scope.push(variable),
            Formula::Fixpoint { variable, parameters, .. } => {
                scope.extend(parameters.iter().map(|&(parameter, _)| parameter));
                bodies.push((variable, id + 1));
            }
            Formula::Named(parameters, _) => {
                scope = parameters.iter().map(|&(parameter, _)| parameter).collect()
            }
            Formula::Call(callee, _) => {
                self.tables[id]
                    .parts
                    .push(bodies.iter().rfind(|(variable, _)| variable == callee).unwrap().1);
            }
            _ => {}
        }
        for part in formula.parts() {
            let part = self.add_tables(part, &scope, &bodies);
            self.tables[id].parts.push(part);
        }
        id
    }

    /// Renames in order of appearance, and keeps no more of the history than there is `room` for.
    fn point(&self, at: &Configuration, values: &[Name]) -> Point {
        let mut renaming: Vec<(Name, Name)> = self.fixed.iter().map(|name| (name, name)).collect();
        let mut taken = self.fixed;
        let mut rename = |&name: &Name| {
            if let Some(&(_, new)) = renaming.iter().find(|&&(old, _)| old == name) {
                return new;
            }
            let new = taken.outsider();
            taken = taken.with([new]);
            renaming.push((name, new));
            new
        };
        let held = at.held.iter().map(&mut rename).collect();
        let values = values.iter().map(&mut rename).collect();
        let seen = renaming.iter().filter(|&&(old, _)| at.history.has(old)).map(|&(_, new)| new);
        let mut history = Names::default().with(seen);
        while history.len() < at.history.len().min(self.room) {
            history = history.with([taken.union(history).outsider()]);
        }
        Point { at: Configuration { location: at.location, held, history }, values }
    }

    fn known(&self, point: &Point) -> Names {
        self.fixed.union(point.at.history).with(point.values.iter().copied())
    }

    fn follow_next_point(&mut self, id: usize) -> Option<()> {
        let Table { formula, ref scope, ref parts, ref points, ref needs, .. } = self.tables[id];
        let (scope, parts, here) = (scope.clone(), parts.clone(), points[needs.len()].clone());
        let extended =
            |kept: usize, more: &[Name]| self.point(&here.at, &[&here.values[..kept], more].concat());
        let next: Vec<Point> = match formula {
            Formula::Quantified(Quantifier::Fresh, ..) => {
                vec![extended(scope.len(), &[self.known(&here).outsider()])]
            }
            Formula::Quantified(..) => {
                self.known(&here).and_an_outsider().map(|name| extended(scope.len(), &[name])).collect()
            }
            Formula::Fixpoint { .. } | Formula::Call(..) | Formula::Named(..) => {
                let arguments: Vec<Name> =
                    formula.terms().iter().map(|term| term.value(&scope, &here.values)).collect();
                vec![extended(self.tables[parts[0]].scope.len() - arguments.len(), &arguments)]
            }
            Formula::Possibly(path, _) | Formula::Necessarily(path, _) => {
                self.runs(path, &scope, Reached::from([(here, 0)]))?.into_keys().collect()
            }
            _ => vec![here],
        };
        self.patience = self.patience.checked_sub(next.len())?;
        let mut needs = Vec::new();
        for part in parts {
            needs.extend(
                next.iter().map(|point| (part, self.tables[part].points.insert_full(point.clone()).0)),
            );
        }
        self.tables[id].needs.push(needs);
        Some(())
    }

    /// Where the runs that start in `from` and match `path` end.
    fn runs(&mut self, path: &Path, scope: &[&str], from: Reached) -> Option<Reached> {
        let mut reached = Reached::new();
        match path {
            Path::Step(..) | Path::Except(_) => {
                for (point, length) in from {
                    let steps = self.steps_from(&point);
                    self.patience = self.patience.checked_sub(steps.len())?;
                    let value = |term: Term| term.value(scope, &point.values);
                    let matching = steps.iter().filter(|(label, _)| path.matches(label, &value));
                    improve(&mut reached, matching.map(|(_, to)| (to.clone(), length + 1)));
                }
            }
            Path::Sequence(parts) => {
                return parts.iter().try_fold(from, |from, part| self.runs(part, scope, from));
            }
            Path::Choice(parts) => {
                for part in parts {
                    improve(&mut reached, self.runs(part, scope, from.clone())?);
                }
            }
            Path::Star(round) | Path::Plus(round) => {
                let mut news = if matches!(path, Path::Star(_)) { improve(&mut reached, from) } else { from };
                while !news.is_empty() {
                    news = improve(&mut reached, self.runs(round, scope, news)?);
                }
            }
        }
        Some(reached)
    }

    fn steps_from(&mut self, point: &Point) -> Rc<[(Label, Point)]> {
        if !self.steps.contains_key(point) {
            let steps = self.model.steps(&point.at, self.known(point)).into_iter();
            let steps = steps.map(|(label, to)| (label, self.point(&to, &point.values))).collect();
            self.steps.insert(point.clone(), steps);
        }
        Rc::clone(&self.steps[point])
    }

    fn evaluate(&mut self, id: usize) {
        match *self.tables[id].formula {
            Formula::Call(..) => {}
            Formula::Fixpoint { greatest, .. } => {
                let body = self.tables[id].parts[0];
                let mut next = vec![greatest; self.tables[body].points.len()];
                self.tables[body].stages = vec![None; next.len()];
                for stage in 1.. {
                    self.tables[body].approximant = next;
                    self.evaluate(body);
                    next = self.tables[body].truth.clone();
                    for (first, &is_in) in self.tables[body].stages.iter_mut().zip(&next) {
                        *first = first.or((is_in != greatest).then_some(stage));
                    }
                    if next == self.tables[body].approximant {
                        break;
                    }
                }
            }
            _ => self.tables[id].parts.clone().into_iter().for_each(|part| self.evaluate(part)),
        }
        let table = &self.tables[id];
        let truth =
            table.points.iter().zip(&table.needs).map(|(point, needs)| self.truth(table, point, needs));
        self.tables[id].truth = truth.collect();
    }

    fn truth(&self, table: &Table<'_>, point: &Point, needs: &[(usize, usize)]) -> bool {
        let value = |term: &Term| term.value(&table.scope, &point.values);
        let holds = |&(part, index): &(usize, usize)| self.tables[part].truth[index];
        match table.formula {
            Formula::Truth(truth) => *truth,
            Formula::Equal(left, right) => value(left) == value(right),
            Formula::Unequal(left, right) => value(left) != value(right),
            Formula::Unseen(term) => !point.at.history.has(value(term)),
            Formula::Not(_) => !holds(&needs[0]),
            Formula::Implies(..) => !holds(&needs[0]) || holds(&needs[1]),
            Formula::And(_) | Formula::Quantified(Quantifier::Forall, ..) | Formula::Necessarily(..) => {
                needs.iter().all(holds)
            }
            Formula::Or(_) | Formula::Quantified(..) | Formula::Possibly(..) => needs.iter().any(holds),
            Formula::Fixpoint { .. } | Formula::Named(..) => holds(&needs[0]),
            Formula::Call(..) => self.tables[needs[0].0].approximant[needs[0].1],
        }
    }
}

/// Adds `found` to `reached`, and returns what was new or shorter.
fn improve(reached: &mut Reached, found: impl IntoIterator<Item = (Point, usize)>) -> Reached {
    let mut news = Reached::new();
    for (point, length) in found {
        if reached.get(&point).is_none_or(|&before| length < before) {
            reached.insert(point.clone(), length);
            news.insert(point, length);
        }
    }
    news
}

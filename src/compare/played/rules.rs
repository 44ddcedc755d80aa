//! What Attacker may do in a round, and how Defender may answer.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::edges::{Edge, EdgeCache, Edges};
use super::models::Models;
use super::pair::{Atom, Challenge, Label, Pair, Point, Side};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::{Freshness, Origin};
use crate::syntax::Relation;

/// The first value of [`Rules::horizon`].
const NEAR: usize = 256;

/// Copies share what they have learnt of the models.
#[derive(Clone)]
pub struct Rules {
    pub models: Rc<Models>,
    /// Never weak if neither model has a silent step.
    pub relation: Relation,
    /// How many states a search along silent steps visits before it gives up. A process may have no end of them.
    pub horizon: usize,
    cache: Rc<RefCell<EdgeCache>>,
}

/// Where Defender can go.
pub struct Answers {
    pub points: Vec<Point>,
    /// False if there may be more beyond the horizon.
    pub are_all: bool,
}

impl Rules {
    pub fn new(models: Models, relation: Relation) -> Self {
        let relation = Relation { is_weak: relation.is_weak && models.silent.is_some(), ..relation };
        let horizon = if models.may_be_infinite() { NEAR } else { usize::MAX };
        Self { models: Rc::new(models), relation, horizon, cache: Rc::default() }
    }

    /// The same models under another relation.
    pub fn under(&self, relation: Relation) -> Self {
        Self { relation, ..self.clone() }
    }

    /// Where Attacker may step.
    pub fn sides(&self) -> &'static [Side] {
        if self.relation.is_simulation { &[Side::Left] } else { &Side::BOTH }
    }

    pub fn is_silent(&self, label: &Label) -> bool {
        self.relation.is_weak && Some(label.tag) == self.models.silent && label.atoms.is_empty()
    }

    fn edges(&self, side: Side, point: &Point, budget: &Budget) -> Result<Rc<Edges>, Diagnostic> {
        self.cache.borrow_mut().edges(&self.models, side, point.orbit, budget)
    }

    /// How many steps `side` has in symbolic form.
    pub fn step_count(&self, pair: &Pair, side: Side, budget: &Budget) -> Result<usize, Diagnostic> {
        Ok(self.edges(side, pair.on(side), budget)?.all.len())
    }

    /// One challenge for each class of those that differ only by renaming.
    pub fn challenges(&self, pair: &Pair, budget: &Budget) -> Result<Vec<Challenge>, Diagnostic> {
        let mut challenges = Vec::new();
        for &side in self.sides() {
            for step in 0..self.step_count(pair, side, budget)? {
                self.add_challenges(pair, side, step, &mut challenges, budget)?;
            }
        }
        Ok(challenges)
    }

    /// Adds the challenges that come from one symbolic step.
    pub fn add_challenges(
        &self,
        pair: &Pair,
        side: Side,
        step: usize,
        challenges: &mut Vec<Challenge>,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        let edges = self.edges(side, pair.on(side), budget)?;
        let (edge, held) = (&edges.all[step], pair.on(side).registers.len());
        self.choose_new(pair, side, edge, &mut pair.on(side).registers.to_vec(), &mut |known| {
            let atoms = edge.shape.names.iter().map(|origin| match *origin {
                Origin::Constant(atom) => atom,
                Origin::Register(index) => known[index as usize],
                Origin::New(index) => known[held + index as usize],
            });
            let label = Label { tag: edge.shape.tag, atoms: atoms.collect() };
            challenges.push(Challenge { side, label, target: edge.follow(known) });
            budget.table_size(challenges.len() * (24 + known.len()), "words for the steps of one state")?;
            budget.tick()
        })
    }

    /// Extends `known` in every way by the new names of `edge`. Each is never seen or, if it need only be
    /// locally fresh, held by the other side alone or old and held by neither.
    fn choose_new(
        &self,
        pair: &Pair,
        side: Side,
        edge: &Edge,
        known: &mut Vec<Atom>,
        found: &mut dyn FnMut(&[Atom]) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let chosen = &known[pair.on(side).registers.len()..];
        let Some(&freshness) = edge.new.get(chosen.len()) else { return found(known) };
        let mut candidates = vec![chosen.iter().fold(pair.history, |unseen, atom| unseen.max(atom + 1))];
        if freshness == Freshness::Local {
            let constants = self.models.constant_count();
            let others = pair.on(side.other()).registers.iter().filter(|&&atom| atom >= constants);
            candidates.extend(others.chain(self.models.foreign(side)).filter(|atom| !known.contains(atom)));
            if self.models.minds_history {
                candidates.extend(
                    (constants..pair.history).find(|atom| !pair.holds(*atom) && !known.contains(atom)),
                );
            }
        }
        for atom in candidates {
            known.push(atom);
            self.choose_new(pair, side, edge, known, found)?;
            known.pop();
        }
        Ok(())
    }

    /// Where one step with `label` leads from `point`, when the history is the atoms below `history`.
    pub fn targets(
        &self,
        side: Side,
        point: &Point,
        label: &Label,
        history: Atom,
        budget: &Budget,
    ) -> Result<Vec<Point>, Diagnostic> {
        let (edges, held) = (self.edges(side, point, budget)?, point.registers.len());
        let mut known = Vec::with_capacity(held + label.atoms.len());
        known.extend_from_slice(&point.registers);
        let names = Vec::from_iter(label.atoms.iter().map(|&atom| {
            if self.models.is_constant_of(side, atom) {
                return Origin::Constant(atom);
            }
            let index = known.iter().position(|&other| other == atom).unwrap_or_else(|| {
                known.push(atom);
                known.len() - 1
            });
            if index < held { Origin::Register(index as u32) } else { Origin::New((index - held) as u32) }
        }));
        let Some(shape) = self.cache.borrow().shape(label.tag, &names) else { return Ok(Vec::new()) };
        let is_fresh_enough = |edge: &&Edge| {
            edge.new
                .iter()
                .zip(&known[held..])
                .all(|(&need, &atom)| need == Freshness::Local || atom >= history)
        };
        budget.tick()?;
        Ok(edges.shaped(shape).filter(is_fresh_enough).map(|edge| edge.follow(&known)).collect())
    }

    pub fn answers(
        &self,
        pair: &Pair,
        challenge: &Challenge,
        budget: &Budget,
    ) -> Result<Answers, Diagnostic> {
        let (side, label) = (challenge.side.other(), &challenge.label);
        if !self.relation.is_weak {
            let points = self.targets(side, pair.on(side), label, pair.history, budget)?;
            return Ok(Answers { points, are_all: true });
        }
        let before = self.silently(side, vec![pair.on(side).clone()], budget)?;
        if self.is_silent(label) {
            return Ok(before);
        }
        let mut targets = Vec::new();
        for point in &before.points {
            targets.extend(self.targets(side, point, label, pair.history, budget)?);
        }
        let after = self.silently(side, targets, budget)?;
        Ok(Answers { are_all: before.are_all && after.are_all, ..after })
    }

    /// Where any number of silent steps lead from `points`, the nearest first.
    pub fn silently(&self, side: Side, points: Vec<Point>, budget: &Budget) -> Result<Answers, Diagnostic> {
        let mut reached = IndexSet::<Point, RandomState>::from_iter(points);
        let mut visited = 0;
        while let Some(point) = reached.get_index(visited).filter(|_| visited < self.horizon).cloned() {
            let edges = self.edges(side, &point, budget)?;
            let silent = self.models.silent.and_then(|tag| self.cache.borrow().shape(tag, &[]));
            reached.extend(
                silent
                    .iter()
                    .flat_map(|&shape| edges.shaped(shape))
                    .map(|edge| edge.follow(&point.registers)),
            );
            budget.table_size(reached.len() * (12 + point.registers.len()), "words for silent steps")?;
            budget.tick()?;
            visited += 1;
        }
        Ok(Answers { are_all: visited == reached.len(), points: reached.into_iter().collect() })
    }
}

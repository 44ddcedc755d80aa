//! Which game is played, and what Attacker may do in a round.

use std::cell::RefCell;
use std::rc::Rc;

use super::edges::{Edge, EdgeCache, Edges};
use super::models::Models;
use super::pair::{Atom, Challenge, JointLabel, Lead, Pair, Point, Side};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Freshness, Origin};
use crate::syntax::{Relation, Strength};

/// The first value of [`Rules::horizon`].
const NEAR: usize = 256;

/// Copies share what they have learnt of the models.
#[derive(Clone)]
pub struct Rules {
    pub models: Rc<Models>,
    /// Bisimilarity or simulation. Never weak if neither model has a silent step.
    pub relation: Relation,
    /// Where Attacker steps in a simulation.
    pub leader: Side,
    /// How many states a search along silent steps visits before it gives up. A process may have no end of them.
    pub horizon: usize,
    pub(super) cache: Rc<RefCell<EdgeCache>>,
}

impl Rules {
    pub fn new(models: Models, relation: Relation) -> Self {
        let relation =
            relation.game(if models.silent.is_some() { relation.strength() } else { Strength::Strong });
        let horizon = if models.may_be_infinite() { NEAR } else { usize::MAX };
        Self { models: Rc::new(models), relation, leader: Side::Left, horizon, cache: Rc::default() }
    }

    /// The same game on other models, which are finite.
    pub fn on(&self, models: Models) -> Self {
        Self { models: Rc::new(models), horizon: usize::MAX, cache: Rc::default(), ..*self }
    }

    /// The same models under another relation.
    pub fn under(&self, relation: Relation) -> Self {
        Self { relation, ..self.clone() }
    }

    /// Where Attacker may step.
    pub fn sides(&self) -> &'static [Side] {
        if self.relation.is_symmetric() { &Side::BOTH } else { self.leader.alone() }
    }

    pub fn sides_at(&self, pair: &Pair) -> &'static [Side] {
        match pair.lead {
            Lead::ByTheRules => self.sides(),
            Lead::Open => &Side::BOTH,
            Lead::Kept(side) => side.alone(),
        }
    }

    pub fn is_silent(&self, label: &JointLabel) -> bool {
        self.relation.is_weak() && Some(label.tag) == self.models.silent && label.atoms.is_empty()
    }

    /// The label of the steps that are silent in this game, if there are any.
    pub fn silent_label(&self) -> Option<JointLabel> {
        self.models
            .silent
            .filter(|_| self.relation.is_weak())
            .map(|tag| JointLabel { tag, atoms: Vec::new() })
    }

    /// A measure of the time that all the games on these models have taken.
    pub fn work(&self) -> usize {
        self.cache.borrow().work
    }

    pub(super) fn edges(&self, side: Side, point: &Point, budget: &Budget) -> Result<Rc<Edges>> {
        self.cache.borrow_mut().edges(&self.models, side, point.orbit, budget)
    }

    /// How many steps `side` has in symbolic form.
    pub fn step_count(&self, pair: &Pair, side: Side, budget: &Budget) -> Result<usize> {
        Ok(self.edges(side, pair.on(side), budget)?.all.len())
    }

    /// One challenge for each class of those that differ only by renaming.
    pub fn challenges(&self, pair: &Pair, budget: &Budget) -> Result<Vec<Challenge>> {
        let mut challenges = Vec::new();
        for &side in self.sides_at(pair) {
            challenges.append(&mut self.challenges_on(side, pair, budget)?);
        }
        Ok(challenges)
    }

    pub fn challenges_on(&self, side: Side, pair: &Pair, budget: &Budget) -> Result<Vec<Challenge>> {
        let mut challenges = Vec::new();
        for step in 0..self.step_count(pair, side, budget)? {
            self.add_challenges(pair, side, step, &mut challenges, budget)?;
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
    ) -> Result<()> {
        let edges = self.edges(side, pair.on(side), budget)?;
        let (edge, held) = (&edges.all[step], pair.on(side).registers.len());
        self.choose_new(pair, side, edge, &mut pair.on(side).registers.to_vec(), &mut |known| {
            let atoms = edge.shape.names.iter().map(|origin| match *origin {
                Origin::Constant(atom) => atom,
                Origin::Register(index) => known[index as usize],
                Origin::New(index) => known[held + index as usize],
            });
            let label = JointLabel { tag: edge.shape.tag, atoms: atoms.collect() };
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
        found: &mut dyn FnMut(&[Atom]) -> Result<()>,
    ) -> Result<()> {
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
}

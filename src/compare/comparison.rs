//! A comparison that has been decided and confirmed, which later commands question further.

use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::confirm::Evaluator;
use super::difference::Difference;
use super::naming::Names;
use super::played::{Atom, Challenge, Models, Pair, Point, Rules, Side};
use super::solver::{Decision, Solver};
use crate::diagnostic::{Diagnostic, Fault};
use crate::game::Effort;
use crate::limits::Budget;
use crate::model::{Configuration, Model, State};
use crate::name::Name;
use crate::player::Player;
use crate::syntax::Relation;

/// One of the two that are compared.
#[derive(Clone)]
pub struct Contender {
    /// What the user calls it.
    pub name: Rc<str>,
    pub model: Rc<dyn Model>,
    pub state: State,
}

impl Contender {
    /// The names that are in its history even when it is asked alone.
    pub fn own_names(&self) -> foldhash::HashSet<&Name> {
        self.model.constants().iter().chain(self.state.registers.iter()).collect()
    }
}

/// How a verdict was reached.
#[derive(Clone, Copy, Default)]
pub struct Measures {
    /// Into how many classes the states fell, if they were partitioned.
    pub classes: Option<usize>,
    /// The pairs of the relation that was confirmed, beside any classes.
    pub pairs: Option<usize>,
    /// Whether those pairs stand for all that follow from them by symmetry and transitivity.
    pub is_generated: bool,
    /// The size up to which histories were told apart; 0 if none were.
    pub history_counted_to: usize,
    pub minds_history: bool,
}

pub struct Comparison {
    pub contenders: [Contender; 2],
    pub relation: Relation,
    /// The history that the two start with.
    pub names: Names,
    pub start: Pair,
    pub effort: Effort,
    pub measures: Measures,
    pub(super) solver: Solver,
    /// The formula that confirmed the verdict, if Attacker wins.
    pub(super) difference: Option<Rc<Difference>>,
}

impl Comparison {
    /// Decides `relation`. The constants of both, the names that either holds and `history` are old to both.
    pub fn decide(
        contenders: [Contender; 2],
        relation: Relation,
        history: &[Name],
        budget: &Budget,
    ) -> Result<Self, Diagnostic> {
        let began = budget.elapsed();
        let rules = Rules::new(Models::new(contenders.each_ref().map(|it| Rc::clone(&it.model))), relation);
        let mut names: IndexSet<Name, RandomState> = rules.models.constants.clone();
        let points = contenders.each_ref().map(|Contender { state, .. }| Point {
            orbit: state.orbit,
            registers: state.registers.iter().map(|name| names.insert_full(name.clone()).0 as Atom).collect(),
        });
        names.extend(history.iter().cloned());
        let start = Pair { points, history: names.len() as Atom };

        let mut solver = Solver::new(rules, &start, budget)?;
        let decision = solver.decide(&start, budget)?;
        let ((positions, moves), decided) = (solver.size(), budget.elapsed());
        let mut measures = Measures {
            classes: solver.game.classes.as_ref().map(|classes| classes.count()),
            history_counted_to: solver.game.cap() as usize,
            minds_history: solver.rules().models.minds_history,
            ..Measures::default()
        };
        let difference = match decision {
            Decision::Holds(evidence) => {
                (measures.pairs, measures.is_generated) = (Some(evidence.pairs.len()), evidence.is_generated);
                evidence.confirm(&start, budget).map(|()| None)
            }
            Decision::Fails(found) => {
                Evaluator::confirm(solver.rules(), &found, budget).map(|()| Some(Rc::new(found)))
            }
        }?;
        let (building, confirming) = (decided - began, budget.elapsed() - decided);
        let effort = Effort { positions, moves, building, confirming, ..Effort::default() };
        let names = Names::real(names.into_iter().collect());
        Ok(Self { contenders, relation, names, start, effort, measures, solver, difference })
    }

    pub fn winner(&self) -> Player {
        Player::claiming(self.difference.is_none())
    }

    pub fn rules(&self) -> &Rules {
        self.solver.rules()
    }

    /// What the two are called where they must be told apart.
    pub fn titles(&self) -> [Rc<str>; 2] {
        let names = self.contenders.each_ref().map(|it| Rc::clone(&it.name));
        if names[0] == names[1] { ["left".into(), "right".into()] } else { names }
    }

    /// One side of `pair`, with the whole history.
    pub fn configuration(&self, side: Side, pair: &Pair, names: &Names) -> Configuration {
        let history = names.all()[..pair.history as usize].iter().cloned();
        Configuration::new(&**self.rules().models.on(side), names.state(pair.on(side)), history, &[])
    }

    /// Who wins from `pair`.
    pub fn winner_at(&mut self, pair: &Pair, budget: &Budget) -> Result<Player, Diagnostic> {
        if *pair == self.start {
            Ok(self.winner())
        } else {
            self.solver.holds(pair, budget).map(Player::claiming)
        }
    }

    /// Attacker's best strategy from a pair that Attacker wins, and whether it is sure to be the quickest.
    pub(super) fn quickest(
        &mut self,
        pair: &Pair,
        budget: &Budget,
    ) -> Result<(Rc<Difference>, bool), Diagnostic> {
        match self.solver.least(pair, budget) {
            Ok((difference, is_least)) => Ok((Rc::new(difference), is_least)),
            Err(error) if error.fault == Fault::Limit && *pair == self.start => {
                self.difference.clone().map(|known| (known, false)).ok_or(error)
            }
            Err(error) => Err(error),
        }
    }

    /// From a pair that Attacker wins: the best challenge, the rounds that it takes, and whether they are sure
    /// to be the fewest.
    pub fn attack(&mut self, pair: &Pair, budget: &Budget) -> Result<(Challenge, u32, bool), Diagnostic> {
        let (difference, is_least) = self.quickest(pair, budget)?;
        Ok((difference.root().challenge.clone(), difference.root().rounds, is_least))
    }

    /// An answer after which Defender wins, if there is one.
    pub fn winning_answer(
        &mut self,
        pair: &Pair,
        challenge: &Challenge,
        budget: &Budget,
    ) -> Result<Option<Point>, Diagnostic> {
        self.solver.winning_answer(pair, challenge, budget)
    }

    /// The same for all pairs that differ only by renaming, or in old names beyond any that could be used.
    pub fn normal_form(&self, pair: &Pair) -> Pair {
        let models = &self.rules().models;
        let (constants, width) = (models.constant_count(), models.widest_label);
        let mut held = IndexSet::<Atom, RandomState>::default();
        let mut renamed =
            |atom| if atom < constants { atom } else { constants + held.insert_full(atom).0 as Atom };
        let points = pair.points.each_ref().map(|point| Point {
            orbit: point.orbit,
            registers: point.registers.iter().map(|&atom| renamed(atom)).collect(),
        });
        let most_held: Option<usize> =
            Side::BOTH.map(|side| models.on(side).traits().register_index).into_iter().sum();
        let enough = match most_held {
            _ if !models.minds_history => held.len() as u32,
            Some(most) => most as u32 + width,
            // A process does not say how many names it will hold, so allow for all that the known attack takes.
            None => {
                held.len() as u32
                    + width * self.difference.as_ref().map_or(1, |known| 1 + known.root().rounds)
            }
        };
        Pair { points, history: pair.history.min(constants + enough.max(held.len() as u32)) }
    }
}

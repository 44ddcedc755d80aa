//! Decides pairs: picks the method, and makes the game more exact until its answer stands.
//!
//! The game is played on the real models until they have been written out whole, and from then on on their quotients.

use std::rc::Rc;

use super::classes::{Classes, Exploration, Likeness, Quotient};
use super::confirm::{Evaluator, Evidence, confirm_classes, rejected};
use super::difference::Difference;
use super::played::{Challenge, Pair, Point, Rules, Side};
use super::refuting::{Aim, refute};
use super::solved::{Game, NEVER, Search};
use crate::diagnostic::{Fault, Result};
use crate::limits::Budget;
use crate::syntax::Relation;

/// The search first pauses at this many positions, and then whenever they have doubled.
const FIRST_PAUSE: usize = 512;
/// The horizon is not moved beyond this just to be sure that no formula is shallower.
const FAR: usize = 1 << 14;
/// So many steps of the models are written out before the game begins, and then so many for each unit of its work.
const FIRST_ARCS: usize = 2_000;
const ARCS_FOR_WORK: usize = 2;

pub enum Decision {
    Holds(Evidence),
    /// Its play may be one of the quotients.
    Fails(Difference),
}

pub struct Solver {
    pub game: Game,
    /// The game of strong bisimilarity, which implies the other relations and copes with many matchings.
    strong: Game,
    /// It takes turns with the game, since either may end long before the other.
    pub(super) exploration: Option<Exploration>,
    /// The models' classes, once they have been written out, and the same game on their quotients.
    pub(super) reduced: Option<(Rc<Classes>, Box<Solver>)>,
}

impl Solver {
    /// Unless it `reduces`, it has only the game on the real models.
    pub fn new(rules: Rules, start: &Pair, reduces: bool, budget: &Budget) -> Result<Self> {
        let takes_names = Side::BOTH.into_iter().any(|side| {
            let traits = rules.models.on(side).traits();
            traits.has_locally_fresh || traits.has_globally_fresh || !start.on(side).registers.is_empty()
        });
        let are_listed = Side::BOTH.iter().all(|&side| rules.models.on(side).locations().listed().is_some());
        let explores = reduces && (rules.relation.is_weak() || !takes_names);
        let exploration = explores.then(|| Exploration::new(&rules.models, start, budget));
        let mut solver = Self { exploration, ..Self::of(rules, None) };
        solver.explore(if are_listed && !takes_names { usize::MAX } else { FIRST_ARCS }, budget)?;
        Ok(solver)
    }

    fn of(rules: Rules, classes: Option<Rc<Classes>>) -> Self {
        let strong = Game::new(rules.under(Relation::BISIMILAR), None, 0);
        Self { game: Game::new(rules, classes, 0), strong, exploration: None, reduced: None }
    }

    /// For the same simulation the other way round. It takes over what there is still to explore.
    pub fn converse(&mut self) -> Self {
        let mut rules = self.rules().clone();
        rules.leader = rules.leader.other();
        let reduced =
            self.reduced.as_mut().map(|(classes, small)| (Rc::clone(classes), Box::new(small.converse())));
        Self { exploration: self.exploration.take(), reduced, ..Self::of(rules, self.game.classes.clone()) }
    }

    /// Writes the models out up to so many steps. If that is all, the game starts again with their classes.
    pub(super) fn explore(&mut self, most_arcs: usize, budget: &Budget) -> Result<bool> {
        let Some(mut exploration) = self.exploration.take() else { return Ok(false) };
        match exploration.advance(most_arcs) {
            Err(error) if error.fault == Fault::Limit => return Ok(false),
            Err(error) => return Err(error),
            Ok(false) => {
                self.exploration = Some(exploration);
                return Ok(false);
            }
            Ok(true) => {}
        }
        let mut rules = self.rules().clone();
        let classes = Rc::new(exploration.classes(rules.relation, budget)?);
        let plain = (!classes.has_names()).then(|| Rc::clone(&classes));
        // The classes of strong bisimilarity tell all that its game could.
        if rules.relation != Relation::BISIMILAR {
            let models = rules.models.reduced(Rc::new(Quotient::new(Rc::clone(&classes))));
            self.reduced = Some((classes, Box::new(Self::of(rules.on(models), plain.clone()))));
        }
        rules.horizon = usize::MAX;
        self.game = Game::new(rules, plain, self.game.cap());
        Ok(true)
    }

    /// Explores as much as the game has worked, and lets the game work a little more.
    pub(super) fn take_turn(&mut self, budget: &Budget) -> Result<bool> {
        let work = self.rules().work();
        let is_whole = self.explore(ARCS_FOR_WORK * work, budget)?;
        self.game.most_work =
            if self.exploration.is_some() { work + work / 4 + FIRST_ARCS } else { usize::MAX };
        Ok(is_whole)
    }

    /// The one that has the smallest models.
    pub fn smallest(&self) -> &Self {
        self.reduced.as_ref().map_or(self, |(_, small)| small)
    }

    pub fn classes(&self) -> Option<&Rc<Classes>> {
        self.reduced.as_ref().map(|(classes, _)| classes).or(self.game.classes.as_ref())
    }

    /// Has the separate checker confirm a decision about `pair`, and the classes that it may rest on.
    pub fn confirm(&self, decision: &Decision, pair: &Pair, budget: &Budget) -> Result<()> {
        match decision {
            Decision::Holds(evidence) if evidence.classes.is_some() => return evidence.confirm(pair, budget),
            Decision::Holds(evidence) => evidence.confirm(pair, budget)?,
            Decision::Fails(difference) => {
                Evaluator::confirm(self.smallest().rules(), pair, difference, budget)?
            }
        }
        if self.reduced.is_some() { self.confirm_classes(budget) } else { Ok(()) }
    }

    pub(super) fn confirm_classes(&self, budget: &Budget) -> Result<()> {
        self.classes().map_or(Ok(()), |classes| confirm_classes(classes.graph(), &classes.refinement, budget))
    }

    pub fn rules(&self) -> &Rules {
        &self.game.rules
    }

    /// The positions and the moves that have been looked at.
    pub fn size(&self) -> (usize, usize) {
        let Self { game, strong, .. } = self.smallest();
        (game.position_count() + strong.position_count(), game.moves + strong.moves)
    }

    /// At first every history counts as endless, which can only help Attacker. So a win for Defender stands, and
    /// one for Attacker stands if it can be played with real names. If not, histories are counted further.
    pub fn decide(&mut self, pair: &Pair, budget: &Budget) -> Result<Decision> {
        loop {
            if let Some((_, small)) = &mut self.reduced {
                let decision = small.decide(&small.rules().models.pair(pair), budget)?;
                // The pairs that are shown must tell as many histories apart.
                let cap = small.game.cap();
                if cap > self.game.cap() {
                    self.restart(usize::MAX, cap);
                }
                return Ok(decision);
            }
            let is_bisimilarity = self.rules().relation.is_symmetric();
            let is_decisive =
                |classes: &Classes| is_bisimilarity && classes.refinement.likeness == Likeness::Weak;
            if self.game.classes.as_ref().is_some_and(|it| is_decisive(it) && !it.are_together(pair.orbits()))
            {
                return Ok(Decision::Fails(self.deepen(pair, budget)?.0));
            }
            self.game.met_horizon = false;
            let was_exploring = self.classes().is_none();
            let evidence = self.search(pair, budget)?;
            self.game.most_work = usize::MAX;
            if let Some(evidence) = evidence {
                return Ok(Decision::Holds(evidence));
            } else if was_exploring && self.classes().is_some() {
                continue;
            } else if self.game.known(pair).lost_in == NEVER {
                self.look_further();
            } else if let Some(difference) = self.refute(pair, Aim::Any, budget)? {
                return Ok(Decision::Fails(difference));
            } else {
                self.count_further(pair)?;
            }
        }
    }

    fn refute(&mut self, pair: &Pair, aim: Aim, budget: &Budget) -> Result<Option<Difference>> {
        let reduced = self.reduced.as_ref().map(|(_, small)| small.rules());
        refute(&mut self.game, reduced, pair, aim, budget)
    }

    /// `None` if Attacker wins, if Defender's win rests on answers beyond the horizon, or if the exploring ends first.
    fn search(&mut self, pair: &Pair, budget: &Budget) -> Result<Option<Evidence>> {
        let mut search = Search::new(&mut self.game, pair, budget)?;
        let (first, mut stride) = (self.game.position_count(), FIRST_PAUSE);
        loop {
            if self.take_turn(budget)? {
                return Ok(None);
            } else if let Some(holds) = search.run(&mut self.game, first + stride, budget)? {
                return Ok((holds && !self.game.met_horizon).then(|| evidence(search, &mut self.game)));
            }
            if self.game.position_count() < first + stride {
                continue;
            }
            if search.is_crowded() && self.rules().relation != Relation::BISIMILAR {
                let mut attempt = Search::new(&mut self.strong, pair, budget)?;
                let pause_at = self.strong.position_count() + 4 * stride;
                if attempt.run(&mut self.strong, pause_at, budget)? == Some(true) {
                    return Ok(Some(evidence(attempt, &mut self.strong)));
                }
            }
            stride *= 2;
        }
    }

    /// A formula of the least depth for a pair that Attacker wins, and whether it is sure to be the least.
    pub(super) fn deepen(&mut self, pair: &Pair, budget: &Budget) -> Result<(Difference, bool)> {
        loop {
            match self.refute(pair, Aim::LeastDepth, budget)? {
                Some(found) if found.play.len() == 1 || !self.game.met_horizon => return Ok((found, true)),
                Some(found) if self.rules().horizon >= FAR => return Ok((found, false)),
                Some(_) => self.look_further(),
                None => self.count_further(pair)?,
            }
        }
    }

    /// Starts the game again, with another horizon or cap.
    fn restart(&mut self, horizon: usize, cap: u32) {
        let (mut rules, most_work) = (self.rules().clone(), self.game.most_work);
        rules.horizon = horizon;
        self.game = Game::new(rules, self.game.classes.take(), cap);
        self.game.most_work = most_work;
    }

    fn look_further(&mut self) {
        self.restart(self.rules().horizon.saturating_mul(8), self.game.cap());
    }

    fn count_further(&mut self, pair: &Pair) -> Result<()> {
        let counted = self.game.cap().saturating_sub(pair.history);
        if !self.rules().models.minds_history || counted > 1 << 24 {
            return Err(rejected("the solver's strategy cannot be played"));
        }
        self.restart(self.rules().horizon, pair.history + (2 * counted).max(1));
        Ok(())
    }

    fn is_known_to_hold(&mut self, pair: &Pair) -> bool {
        match &mut self.reduced {
            Some((_, small)) => small.is_known_to_hold(&small.rules().models.pair(pair)),
            None => self.game.known(pair).survives == NEVER || self.strong.known(pair).survives == NEVER,
        }
    }

    pub fn holds(&mut self, pair: &Pair, budget: &Budget) -> Result<bool> {
        Ok(self.is_known_to_hold(pair) || matches!(self.decide(pair, budget)?, Decision::Holds(_)))
    }

    /// An answer after which Defender wins, if there is one.
    pub fn winning_answer(
        &mut self,
        pair: &Pair,
        challenge: &Challenge,
        budget: &Budget,
    ) -> Result<Option<Point>> {
        let answers = self.rules().answers(pair, challenge, budget)?.points;
        let ranked = self.game.ranked(challenge, challenge.label.extend(pair.history), answers);
        let after = ranked.into_iter().map(|(_, answer)| challenge.answered(pair, answer));
        let mut open = Vec::new();
        for next in after {
            if self.is_known_to_hold(&next) {
                return Ok(Some(next.on(challenge.side.other()).clone()));
            }
            open.push(next);
        }
        for next in open {
            if self.holds(&next, budget)? {
                return Ok(Some(next.on(challenge.side.other()).clone()));
            }
        }
        Ok(None)
    }
}

fn evidence(search: Search, game: &mut Game) -> Evidence {
    let is_generated = search.is_crowded() && game.rules.relation == Relation::BISIMILAR;
    Evidence {
        rules: game.rules.clone(),
        pairs: search.conclude(game),
        is_generated,
        classes: game.classes.clone(),
    }
}

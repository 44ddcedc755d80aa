//! Decides pairs: picks the method, and makes the game more exact until its answer stands.

use std::rc::Rc;

use super::classes::{Classes, Graph};
use super::confirm::{Evidence, rejected};
use super::difference::Difference;
use super::played::{Challenge, Pair, Point, Rules};
use super::refuting::{Aim, refute};
use super::solved::{Game, NEVER, Search};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::syntax::Relation;

/// The search first pauses at this many positions, and then whenever they have doubled.
const FIRST_PAUSE: usize = 512;
/// The horizon is not moved beyond this just to be sure that no formula is shallower.
const FAR: usize = 1 << 14;

pub enum Decision {
    Holds(Evidence),
    Fails(Difference),
}

pub struct Solver {
    pub game: Game,
    /// The game of strong bisimilarity, which implies the other relations and copes with many matchings.
    strong: Game,
}

impl Solver {
    pub fn new(rules: Rules, start: &Pair, budget: &Budget) -> Result<Self, Diagnostic> {
        let mut classes = None;
        if let Some(graph) = Graph::of(&rules.models, start, budget)?.map(Rc::new) {
            let strong = Classes::strong(Rc::clone(&graph), budget)?;
            let suffices = !rules.relation.is_weak() || strong.are_together(start.orbits());
            classes = Some(Rc::new(if suffices { strong } else { Classes::weak(graph, budget)? }));
        }
        let strong = Game::new(rules.under(Relation::BISIMILAR), None, 0);
        Ok(Self { game: Game::new(rules, classes, 0), strong })
    }

    pub fn rules(&self) -> &Rules {
        &self.game.rules
    }

    /// The positions and the moves that have been looked at.
    pub fn size(&self) -> (usize, usize) {
        let graph = self.game.classes.as_ref().map(|classes| &classes.graph);
        let (states, steps) = graph.map_or((0, 0), |graph| (graph.len(), graph.arc_count()));
        let positions = self.game.position_count() + self.strong.position_count();
        (states + positions, steps + self.game.moves + self.strong.moves)
    }

    /// At first every history counts as endless, which can only help Attacker. So a win for Defender stands, and
    /// one for Attacker stands if it can be played with real names. If not, histories are counted further.
    pub fn decide(&mut self, pair: &Pair, budget: &Budget) -> Result<Decision, Diagnostic> {
        let is_bisimilarity = self.rules().relation.is_symmetric();
        if let Some(classes) = self.game.classes.as_ref().filter(|classes| is_bisimilarity && classes.is_weak)
            && !classes.are_together(pair.orbits())
        {
            return Ok(Decision::Fails(self.least(pair, budget)?.0));
        }
        loop {
            self.game.met_horizon = false;
            if let Some(evidence) = self.search(pair, budget)? {
                return Ok(Decision::Holds(evidence));
            } else if self.game.known(pair).lost_in == NEVER {
                self.look_further();
            } else if let Some(difference) = refute(&mut self.game, pair, Aim::Any, budget)? {
                return Ok(Decision::Fails(difference));
            } else {
                self.count_further(pair)?;
            }
        }
    }

    /// `None` if Attacker wins, or if Defender's win rests on answers beyond the horizon.
    fn search(&mut self, pair: &Pair, budget: &Budget) -> Result<Option<Evidence>, Diagnostic> {
        let mut search = Search::new(&mut self.game, pair, budget)?;
        let (first, mut stride) = (self.game.position_count(), FIRST_PAUSE);
        loop {
            if let Some(holds) = search.run(&mut self.game, first + stride, budget)? {
                return Ok((holds && !self.game.met_horizon).then(|| evidence(search, &mut self.game)));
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
    pub fn least(&mut self, pair: &Pair, budget: &Budget) -> Result<(Difference, bool), Diagnostic> {
        loop {
            match refute(&mut self.game, pair, Aim::LeastDepth, budget)? {
                Some(found) if found.root().rounds == 1 || !self.game.met_horizon => {
                    return Ok((found, true));
                }
                Some(found) if self.rules().horizon >= FAR => return Ok((found, false)),
                Some(_) => self.look_further(),
                None => self.count_further(pair)?,
            }
        }
    }

    fn look_further(&mut self) {
        let mut rules = self.rules().clone();
        rules.horizon = rules.horizon.saturating_mul(8);
        self.game = Game::new(rules, self.game.classes.take(), self.game.cap());
    }

    fn count_further(&mut self, pair: &Pair) -> Result<(), Diagnostic> {
        let counted = self.game.cap().saturating_sub(pair.history);
        if !self.rules().models.minds_history || counted > 1 << 24 {
            return Err(rejected("the solver's strategy cannot be played"));
        }
        self.game =
            Game::new(self.rules().clone(), self.game.classes.take(), pair.history + (2 * counted).max(1));
        Ok(())
    }

    fn is_known_to_hold(&mut self, pair: &Pair) -> bool {
        self.game.known(pair).survives == NEVER || self.strong.known(pair).survives == NEVER
    }

    pub fn holds(&mut self, pair: &Pair, budget: &Budget) -> Result<bool, Diagnostic> {
        Ok(self.is_known_to_hold(pair) || matches!(self.decide(pair, budget)?, Decision::Holds(_)))
    }

    /// An answer after which Defender wins, if there is one.
    pub fn winning_answer(
        &mut self,
        pair: &Pair,
        challenge: &Challenge,
        budget: &Budget,
    ) -> Result<Option<Point>, Diagnostic> {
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

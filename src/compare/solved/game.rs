//! What is known of each position that has been met.

use std::rc::Rc;

use super::closure::Equivalence;
use super::table::{PairId, PairTable};
use crate::compare::classes::{Classes, Countdown};
use crate::compare::played::{Atom, Pair, Point, Rules};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::syntax::Relation;

/// More rounds than any play has.
pub const NEVER: u32 = u32::MAX;

/// Attacker's fewest rounds are more than `survives`, and at most `lost_in`.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub survives: u32,
    pub lost_in: u32,
}

pub struct Game {
    pub rules: Rules,
    /// Only for models without names, as is the countdown.
    pub classes: Option<Rc<Classes>>,
    pub countdown: Option<Countdown>,
    pub(super) table: PairTable,
    bounds: Vec<Bounds>,
    /// Sets of pairs that have been found bisimilar, beyond those that have been met.
    pub(super) generated: Vec<Equivalence>,
    /// The moves that have been looked at.
    pub moves: usize,
    /// Beyond so much [`Rules::work`], the search for the winner pauses, and that for the fewest rounds gives up.
    pub most_work: usize,
    /// Whether a challenge was let pass because its answers went beyond the horizon.
    pub met_horizon: bool,
    /// Which atoms the target of a challenge holds, while its answers are ranked.
    pub(super) is_held: Vec<bool>,
}

impl Game {
    pub fn new(rules: Rules, classes: Option<Rc<Classes>>, cap: u32) -> Self {
        let table = PairTable::new(&rules.models, cap);
        let (bounds, generated, is_held, countdown) = Default::default();
        let (moves, most_work) = (0, usize::MAX);
        Self {
            rules,
            classes,
            countdown,
            table,
            bounds,
            generated,
            moves,
            most_work,
            met_horizon: false,
            is_held,
        }
    }

    /// The size from which a history counts as endless.
    pub fn cap(&self) -> u32 {
        self.table.cap
    }

    pub fn is_overworked(&self) -> bool {
        self.rules.work() > self.most_work
    }

    pub fn position_count(&self) -> usize {
        self.bounds.len()
    }

    pub(super) fn bounds(&mut self, position: PairId) -> &mut Bounds {
        &mut self.bounds[position.0 as usize]
    }

    /// What is known without looking at any move.
    fn first_bounds(&self, [left, right]: [&Point; 2]) -> Bounds {
        if self.generated.iter().any(|closure| closure.contains([left, right])) {
            return Bounds { survives: NEVER, lost_in: NEVER };
        }
        let Some(classes) = &self.classes else { return Bounds { survives: 0, lost_in: NEVER } };
        let (orbits, is_strong) = ([left.orbit, right.orbit], self.rules.relation == Relation::BISIMILAR);
        let (rounds, is_exact) = match &self.countdown {
            Some(countdown) => (countdown.rounds(classes.vertices(orbits)), true),
            None => (classes.parted_in(orbits), is_strong && !classes.is_weak()),
        };
        match rounds {
            None => Bounds { survives: NEVER, lost_in: NEVER },
            Some(rounds) => Bounds { survives: rounds - 1, lost_in: if is_exact { rounds } else { NEVER } },
        }
    }

    /// The position of two points if it has been met, and what is known of it.
    pub(super) fn look_up(&mut self, points: [&Point; 2], history: Atom) -> (Option<PairId>, Bounds) {
        match self.table.find(points, history) {
            Some(position) => (Some(position), *self.bounds(position)),
            None => (None, self.first_bounds(points)),
        }
    }

    /// The pair that stands for `pair` in this game, and whether its history counts as endless.
    pub fn representative(&mut self, pair: &Pair, budget: &Budget) -> Result<(Pair, bool)> {
        let position = self.position(pair.points.each_ref(), pair.history, budget)?;
        Ok((Pair { lead: pair.lead, ..self.table.pair(position) }, self.table.has_endless_history(position)))
    }

    /// What is known of `pair` so far.
    pub fn known(&mut self, pair: &Pair) -> Bounds {
        self.look_up(pair.points.each_ref(), pair.history).1
    }

    pub(super) fn position(&mut self, points: [&Point; 2], history: Atom, budget: &Budget) -> Result<PairId> {
        if let Some(position) = self.table.find(points, history) {
            return Ok(position);
        }
        budget.game_size(self.bounds.len() + 1, 0)?;
        budget.table_size(self.table.word_count(), "words for its positions")?;
        self.bounds.push(self.first_bounds(points));
        Ok(self.table.add_missing())
    }
}

//! Spares the search the positions that follow from others, once orbits are met with one matching after another.

use super::closure::Equivalence;
use super::game::{Game, NEVER};
use super::table::PairId;
use crate::compare::played::{Pair, Rules};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::Orbit;
use crate::ordered::OrderedMap;
use crate::syntax::Relation;

/// Until this many positions have had the orbits of an earlier one, all are explored. Most searches end sooner.
const FEW: usize = 24;

/// The positions with one orbit on the left that the closure has been given.
#[derive(Default)]
struct Crowd {
    generating: Vec<PairId>,
    /// Those that follow from the generating ones of its class.
    covered: Vec<PairId>,
}

pub struct Crowds {
    /// The explored positions that the closure has not been given.
    apart: Vec<PairId>,
    orbits_met: foldhash::HashSet<[Orbit; 2]>,
    repeats: usize,
    closure: Equivalence,
    crowds: OrderedMap<Orbit, Crowd>,
    /// The orbits on the left of the positions that have been lost since the last review.
    doubted: Vec<Orbit>,
}

impl Crowds {
    pub fn new(rules: &Rules) -> Self {
        let (apart, orbits_met, repeats, crowds, doubted) = Default::default();
        let closure = Equivalence::new(rules.models.constant_count());
        Self { apart, orbits_met, repeats, closure, crowds, doubted }
    }

    pub fn is_crowded(&self) -> bool {
        self.repeats >= FEW
    }

    /// The closure chains pairs forwards and backwards, which only strong bisimilarity allows.
    fn is_closing(&self, game: &Game) -> bool {
        self.is_crowded() && game.rules.relation == Relation::BISIMILAR
    }

    /// Whether `position` is Defender's if those explored so far are. If not, it counts as explored.
    pub fn covers(
        &mut self,
        game: &mut Game,
        position: PairId,
        pair: &Pair,
        budget: &Budget,
    ) -> Result<bool> {
        let is_admitted =
            game.table.has_endless_history(position) && self.closure.admits(pair.points.each_ref());
        if is_admitted && self.is_closing(game) {
            let is_new = self.closure.add(pair, budget)?;
            let crowd = self.crowds.entry(pair.orbits()[0]).or_default();
            if is_new { &mut crowd.generating } else { &mut crowd.covered }.push(position);
            return Ok(!is_new);
        }
        self.apart.push(position);
        if is_admitted && !self.is_crowded() {
            self.repeats += usize::from(!self.orbits_met.insert(pair.orbits()));
            if self.is_closing(game) {
                let earlier = std::mem::take(&mut self.apart);
                self.enter_again(game, earlier, budget)?;
            }
        }
        Ok(false)
    }

    fn enter_again(&mut self, game: &mut Game, explored: Vec<PairId>, budget: &Budget) -> Result<()> {
        for position in explored {
            if game.bounds(position).lost_in == NEVER {
                self.covers(game, position, &game.table.pair(position), budget)?;
            }
        }
        Ok(())
    }

    /// Notes that `pair` has been lost.
    pub fn doubt(&mut self, pair: &Pair) {
        self.doubted.extend(Some(pair.orbits()[0]).filter(|orbit| self.crowds.contains_key(orbit)));
    }

    /// Builds the classes that are in doubt again, and gives the positions that they covered.
    pub fn review(&mut self, game: &mut Game, budget: &Budget) -> Result<Vec<PairId>> {
        let (mut explored, mut uncovered) = (Vec::new(), Vec::new());
        for orbit in self.doubted.drain(..).flat_map(|orbit| self.closure.forget(orbit)) {
            let crowd = std::mem::take(&mut self.crowds[&orbit]);
            explored.extend(crowd.generating);
            uncovered.extend(crowd.covered);
        }
        self.enter_again(game, explored, budget)?;
        uncovered.retain(|&position| game.bounds(position).lost_in == NEVER);
        Ok(uncovered)
    }

    /// The explored positions from which the others follow, and the closure if that takes one.
    pub fn conclude(self, game: &Game) -> (Vec<PairId>, Option<Equivalence>) {
        let closure = self.is_closing(game).then_some(self.closure);
        let generating = self.crowds.into_values().flat_map(|crowd| crowd.generating);
        (self.apart.into_iter().chain(generating).collect(), closure)
    }
}

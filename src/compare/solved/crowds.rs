//! Spares the search the matchings that follow from others, once two orbits have been met with many.

use super::closure::{Closure, matching};
use super::game::{Game, NEVER};
use super::table::Position;
use crate::compare::played::Pair;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::Orbit;
use crate::syntax::Relation;

/// Up to this many matchings are explored one by one, so that a small relation is shown whole.
const FEW: usize = 24;

/// The positions of two orbits.
#[derive(Default)]
struct Crowd {
    explored: Vec<Position>,
    /// Those that follow from the explored ones.
    covered: Vec<Position>,
    closure: Option<Closure>,
    /// Whether the closure rests on a position that has since been lost.
    is_doubted: bool,
}

#[derive(Default)]
pub struct Crowds {
    crowds: foldhash::HashMap<[Orbit; 2], Crowd>,
    doubted: Vec<[Orbit; 2]>,
    is_any: bool,
}

impl Crowds {
    pub fn is_any(&self) -> bool {
        self.is_any
    }

    /// Whether `position` is Defender's if those explored so far are. If not, it counts as explored.
    pub fn covers(
        &mut self,
        game: &mut Game,
        position: Position,
        pair: &Pair,
        budget: &Budget,
    ) -> Result<bool, Diagnostic> {
        let constants = game.rules.models.constant_count();
        let Some(own) = matching(pair, constants).filter(|_| game.table.has_endless_history(position)) else {
            return Ok(false);
        };
        let crowd = self.crowds.entry(pair.orbits()).or_default();
        self.is_any |= crowd.explored.len() >= FEW;
        // The closure chains pairs forwards and backwards, which only strong bisimilarity allows.
        if crowd.explored.len() >= FEW && game.rules.relation == Relation::BISIMILAR {
            let closure = match &mut crowd.closure {
                Some(closure) => closure,
                absent => {
                    let mut closure = Closure::default();
                    for &member in &crowd.explored {
                        if game.bounds(member).lost_in == NEVER {
                            let matching = matching(&game.table.pair(member), constants);
                            closure.add(matching.expect("every member has a matching"), budget)?;
                        }
                    }
                    absent.insert(closure)
                }
            };
            if !closure.add(own, budget)? {
                crowd.covered.push(position);
                return Ok(true);
            }
        }
        crowd.explored.push(position);
        Ok(false)
    }

    /// Notes that `pair` has been lost.
    pub fn doubt(&mut self, pair: &Pair) {
        let crowd = self.crowds.get_mut(&pair.orbits()).filter(|crowd| crowd.closure.is_some());
        if crowd.is_some_and(|crowd| !std::mem::replace(&mut crowd.is_doubted, true)) {
            self.doubted.push(pair.orbits());
        }
    }

    /// Forgets the closures that are in doubt, and gives the positions that they covered.
    pub fn review(&mut self) -> Vec<Position> {
        let mut uncovered = Vec::new();
        for orbits in self.doubted.drain(..) {
            let crowd = self.crowds.entry(orbits).or_default();
            (crowd.closure, crowd.is_doubted) = (None, false);
            uncovered.append(&mut crowd.covered);
        }
        uncovered
    }
}

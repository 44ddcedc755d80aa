//! Checks that a relation is a simulation or a bisimulation, and has the two states in it.

use std::rc::Rc;

use super::classes::confirm_classes;
use super::steps::{Steps, rejected};
use crate::compare::classes::Classes;
use crate::compare::played::{Atom, Pair, Point, Rules};
use crate::compare::solved::Equivalence;
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::Orbit;
use crate::syntax::Relation;

/// Why Defender wins.
pub struct Evidence {
    /// The game that it is for: the one that was asked about, or strong bisimilarity, which implies that.
    pub rules: Rules,
    /// Each stands for all its renamings and, if it comes with `true`, for every history.
    pub pairs: Vec<(Pair, bool)>,
    /// Whether all that follows from the pairs by symmetry and transitivity belongs to the relation too.
    pub is_generated: bool,
    /// The states of each of these are related too.
    pub classes: Option<Rc<Classes>>,
}

/// The registers of two orbits up to renaming, with the sizes of history that they come with; `None` for any.
type Patterns = foldhash::HashMap<Vec<Atom>, Vec<Option<Atom>>>;

struct Related<'a> {
    evidence: &'a Evidence,
    constants: Atom,
    members: foldhash::HashMap<[Orbit; 2], Patterns>,
    closure: Equivalence,
}

impl Evidence {
    /// `start` has states of the real models.
    pub fn confirm(&self, start: &Pair, budget: &Budget) -> Result<()> {
        let relation = self.rules.relation;
        let has_weak_classes = self.classes.as_ref().is_some_and(|classes| classes.is_weak());
        if self.is_generated && relation != Relation::BISIMILAR || has_weak_classes && !relation.is_weak() {
            return Err(rejected("the solver's relation is of the wrong kind"));
        }
        self.classes.iter().try_for_each(|it| confirm_classes(it.graph(), &it.refinement, budget))?;
        let (related, mut steps) = (Related::new(self, budget)?, Steps::new(&self.rules.models));
        let start = self.rules.models.pair(start);
        if !related.contains(start.points.each_ref(), start.history, false) {
            return Err(rejected("the solver's relation lacks the two states"));
        }
        for (pair, is_endless) in &self.pairs {
            let spare = if *is_endless { self.rules.models.widest_label } else { 0 };
            let pair = Pair { history: pair.history + spare, ..pair.clone() };
            for &side in self.rules.sides() {
                for (label, target) in steps.transitions(&pair, side, budget)? {
                    let history = label.extend(pair.history);
                    let mut is_related = |answer: &Point| {
                        related.contains(side.arrange(&target, answer), history, *is_endless)
                    };
                    let (from, reach) =
                        ((side.other(), pair.on(side.other())), relation.is_weak().then_some(usize::MAX));
                    if steps.any_answer(from, (&label, pair.history), reach, budget, &mut is_related)?
                        != Some(true)
                    {
                        return Err(rejected("a step has no answer within the solver's relation"));
                    }
                }
            }
        }
        Ok(())
    }
}

impl<'a> Related<'a> {
    fn new(evidence: &'a Evidence, budget: &Budget) -> Result<Self> {
        let constants = evidence.rules.models.constant_count();
        let mut related =
            Self { evidence, constants, members: Default::default(), closure: Equivalence::new(constants) };
        for (pair, is_endless) in &evidence.pairs {
            let pattern = related.pattern(pair.points.each_ref(), pair.history);
            let members = related.members.entry(pair.orbits()).or_default();
            members.entry(pattern).or_default().push((!is_endless).then_some(pair.history));
            if evidence.is_generated && *is_endless && related.closure.admits(pair.points.each_ref()) {
                related.closure.add(pair, budget)?;
            }
        }
        Ok(related)
    }

    /// The registers of both sides, with the names that are not constants numbered as they first occur.
    fn pattern(&self, [left, right]: [&Point; 2], history: Atom) -> Vec<Atom> {
        let (mut numbers, mut next) = (vec![Atom::MAX; (history - self.constants) as usize], self.constants);
        let mut pattern = [&left.registers[..], &right.registers[..]].concat();
        for atom in pattern.iter_mut().filter(|atom| **atom >= self.constants) {
            let number = &mut numbers[(*atom - self.constants) as usize];
            if *number == Atom::MAX {
                (*number, next) = (next, next + 1);
            }
            *atom = *number;
        }
        pattern
    }

    fn contains(&self, points: [&Point; 2], history: Atom, is_endless: bool) -> bool {
        let orbits = points.map(|point| point.orbit);
        let is_listed = |patterns: &Patterns| {
            let mut sizes = patterns.get(&self.pattern(points, history)).into_iter().flatten();
            sizes.any(|size| size.is_none_or(|size| size == history && !is_endless))
        };
        self.evidence.classes.as_ref().is_some_and(|classes| classes.are_together(orbits))
            || self.closure.contains(points)
            || self.members.get(&orbits).is_some_and(is_listed)
    }
}

//! Evaluates a distinguishing formula at the states of either model.

use super::steps::{Steps, rejected};
use crate::compare::difference::{Difference, Distinction};
use crate::compare::played::{Pair, Point, Rules, Side};
use crate::diagnostic::Result;
use crate::limits::{Budget, with_deep_stack};

pub struct Evaluator {
    steps: Steps,
    reach: Option<usize>,
    known: foldhash::HashMap<(usize, Side, Point), Option<bool>>,
}

impl Evaluator {
    pub fn new(rules: &Rules) -> Self {
        let reach = rules.relation.is_weak().then(|| rules.horizon.saturating_mul(2));
        Self { steps: Steps::new(&rules.models), reach, known: Default::default() }
    }

    /// Confirms that the formula holds on the left and fails on the right, and is of the relation's own logic.
    /// `start` has states of the real models.
    pub fn confirm(rules: &Rules, start: &Pair, difference: &Difference, budget: &Budget) -> Result<()> {
        let (Difference { claims, root, .. }, mut evaluator) = (difference, Self::new(rules));
        if claims.iter().any(|claim| !rules.sides().contains(&claim.side)) {
            return Err(rejected("the solver's formula has a modality that a simulation does not keep"));
        }
        let start = rules.models.pair(start);
        for side in Side::BOTH {
            let truth = loop {
                if let Some(truth) = evaluator.value(claims, *root, side, start.on(side), budget)? {
                    break truth;
                }
                evaluator.reach = evaluator.reach.map(|reach| reach.saturating_mul(8));
                evaluator.known.clear();
            };
            if truth != (side == Side::Left) {
                return Err(rejected("the solver's formula does not tell the two apart"));
            }
        }
        Ok(())
    }

    /// The truth of claim number `index` at `point`. `None` if it depends on states beyond the horizon.
    pub fn value(
        &mut self,
        claims: &[Distinction],
        index: usize,
        side: Side,
        point: &Point,
        budget: &Budget,
    ) -> Result<Option<bool>> {
        let key = (index, side, point.clone());
        if let Some(&value) = self.known.get(&key) {
            return Ok(value);
        }
        let Distinction { label, history, parts, .. } = &claims[index];
        let mut targets = Vec::new();
        let mut gather = |target: &Point| {
            targets.push(target.clone());
            false
        };
        let searched =
            self.steps.any_answer((side, point), (label, *history), self.reach, budget, &mut gather)?;
        // A diamond is true, and a box false, if all its parts are so at some target.
        let decisive = claims[index].side == Side::Left;
        let mut value = searched.map(|_| !decisive);
        // The parts were made for the targets in about this order, so each target starts where the last one ended.
        let mut last = 0;
        for target in &targets {
            let mut are_all = Some(true);
            for place in (last..parts.len()).chain(0..last) {
                match with_deep_stack(|| self.value(claims, parts[place], side, target, budget))? {
                    Some(truth) if truth == decisive => {}
                    Some(_) => {
                        (are_all, last) = (Some(false), place);
                        break;
                    }
                    None => are_all = None,
                }
            }
            if are_all == Some(true) {
                value = Some(decisive);
                break;
            }
            value = value.filter(|_| are_all.is_some());
        }
        budget.table_size(self.known.len() * (12 + point.registers.len()), "words to check the formula")?;
        self.known.insert(key, value);
        Ok(value)
    }
}

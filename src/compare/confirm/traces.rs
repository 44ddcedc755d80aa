//! Checks that no step leads out of a set of pursuits, so that the leader never gets away.

use super::steps::{Steps, rejected};
use crate::compare::classes::Classes;
use crate::compare::played::{Atom, Pair, Point, Rules, Side};
use crate::compare::traces::{Antichain, Pursuit};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::ordered::OrderedSet;

/// Confirms that the other side has each trace that `start` has on one of `sides`. The `classes` are taken as confirmed.
pub fn confirm_inclusion(
    rules: &Rules,
    classes: Option<&Classes>,
    antichain: &Antichain,
    (start, sides): (&Pair, &[Side]),
    budget: &Budget,
) -> Result<()> {
    let mut checker =
        InclusionChecker { rules, classes, antichain, steps: Steps::new(&rules.models), budget };
    let start = rules.models.pair(start);
    for &side in sides {
        checker.expect(side, start.on(side).clone(), vec![start.on(side.other()).clone()], start.history)?;
    }
    for pursuit @ Pursuit { side, followers, .. } in &antichain.pursuits {
        let pair = pursuit.as_pair(if antichain.counts_history { 0 } else { rules.models.widest_label });
        for (label, target) in checker.steps.transitions(&pair, *side, budget)? {
            let mut after = Vec::new();
            for follower in &**followers {
                if rules.is_silent(&label) {
                    after.push(follower.clone());
                    continue;
                }
                checker.steps.any_step(
                    (side.other(), follower),
                    (&label, pair.history),
                    budget,
                    &mut |point| {
                        after.push(point);
                        false
                    },
                )?;
            }
            checker.expect(*side, target, after, label.extend(pair.history))?;
        }
    }
    Ok(())
}

struct InclusionChecker<'a> {
    rules: &'a Rules,
    classes: Option<&'a Classes>,
    antichain: &'a Antichain,
    steps: Steps,
    budget: &'a Budget,
}

impl InclusionChecker<'_> {
    /// The leader must be covered, with `followers` and as many of their silent successors as that takes.
    fn expect(&mut self, side: Side, leader: Point, followers: Vec<Point>, history: Atom) -> Result<()> {
        let mut reached = OrderedSet::<Point>::from_iter(followers);
        let (silent, mut visited, mut reach) = (self.rules.silent_label(), 0, self.rules.horizon);
        loop {
            while let (Some(label), Some(point)) =
                (&silent, reached.get_index(visited).filter(|_| visited < reach).cloned())
            {
                self.steps.any_step((side.other(), &point), (label, history), self.budget, &mut |next| {
                    reached.insert(next);
                    false
                })?;
                visited += 1;
            }
            let mut followers = Vec::from_iter(reached.iter().cloned());
            followers.sort_unstable();
            if self.is_covered(&Pursuit {
                side,
                leader: leader.clone(),
                followers: followers.into(),
                history,
            }) {
                return Ok(());
            } else if silent.is_none() || visited == reached.len() {
                return Err(rejected("a step leads out of the solver's sets of states"));
            }
            reach = reach.saturating_mul(2);
        }
    }

    /// The antichain says which pursuit covers this one, and by what renaming. Neither is taken on trust.
    fn is_covered(&self, pursuit @ Pursuit { side, leader, followers, history }: &Pursuit) -> bool {
        let orbits = followers.iter().map(|follower| side.arrange(leader.orbit, follower.orbit));
        if self.classes.is_some_and(|classes| orbits.into_iter().any(|it| classes.are_together(it))) {
            return true;
        }
        let Some((known, renaming)) = self.antichain.covering(pursuit, &mut 0) else { return false };
        let (renaming, constants) =
            (foldhash::HashMap::from_iter(renaming), self.rules.models.constant_count());
        let images = foldhash::HashSet::from_iter(renaming.values().filter(|&&image| image >= constants));
        let renamed = |point: &Point| {
            let atoms = point
                .registers
                .iter()
                .map(|atom| if *atom < constants { Some(*atom) } else { renaming.get(atom).copied() });
            Some(Point { orbit: point.orbit, registers: atoms.collect::<Option<_>>()? })
        };
        images.len() == renaming.len()
            && known.side == *side
            && (!self.antichain.counts_history || known.history >= *history)
            && renamed(&known.leader).as_ref() == Some(leader)
            && known
                .followers
                .iter()
                .all(|it| renamed(it).is_some_and(|it| followers.binary_search(&it).is_ok()))
    }
}

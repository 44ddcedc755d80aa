//! Attacker's fewest rounds, by searching ever deeper and remembering the bounds.

use super::game::{Game, NEVER};
use super::table::PairId;
use crate::compare::played::{Challenge, Pair, Side};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::{Budget, with_deep_stack};

/// So many challenges are sooner tried than sorted out.
const FEW_CHALLENGES: usize = 8;

impl Game {
    /// The fewest rounds in which Attacker wins from `pair`, where Attacker does win.
    pub fn rounds(&mut self, pair: &Pair, budget: &Budget) -> Result<u32> {
        let position = self.position(pair.points.each_ref(), pair.history, budget)?;
        loop {
            let bounds = *self.bounds(position);
            let open = bounds.lost_in.saturating_sub(bounds.survives);
            if open <= 1 {
                return Ok(bounds.lost_in);
            }
            // One round too many can cost more than all before it, so only a long game is taken in strides.
            let stride = (1 + bounds.survives / 16).min(open / 2);
            self.is_lost_at(position, bounds.survives + stride, budget)?;
        }
    }

    /// Whether Attacker wins from `pair` within `rounds`.
    pub fn is_lost_within(&mut self, pair: &Pair, rounds: u32, budget: &Budget) -> Result<bool> {
        let position = self.position(pair.points.each_ref(), pair.history, budget)?;
        self.is_lost_at(position, rounds, budget)
    }

    fn is_lost_at(&mut self, position: PairId, rounds: u32, budget: &Budget) -> Result<bool> {
        let bounds = *self.bounds(position);
        if bounds.lost_in <= rounds || bounds.survives >= rounds {
            return Ok(bounds.lost_in <= rounds);
        }
        let pair = self.table.pair(position);
        for challenge in self.threats(&pair, rounds, budget)? {
            if let Some(rest) = with_deep_stack(|| self.refutes(&pair, &challenge, rounds - 1, budget))? {
                self.bounds(position).lost_in = self.bounds(position).lost_in.min(rest + 1);
                return Ok(true);
            }
        }
        self.bounds(position).survives = rounds;
        Ok(false)
    }

    /// The challenges, less those that are quickly seen not to win within `rounds`. Listing the answers to each
    /// would take time that grows with the square of a state's steps, or of a chain of silent ones.
    pub fn threats(&mut self, pair: &Pair, rounds: u32, budget: &Budget) -> Result<Vec<Challenge>> {
        if self.is_overworked() {
            return Err(Diagnostic::limit("the search for the quickest attack has gone on too long"));
        }
        let mut challenges = self.rules.challenges(pair, budget)?;
        if let Some(classes) = self.classes.as_ref().filter(|_| challenges.len() > FEW_CHALLENGES) {
            let effect = |it: &Challenge| (it.label.clone(), classes.of(it.side, it.target.orbit));
            let mut effects = Vec::new();
            for side in Side::BOTH {
                effects.push(foldhash::HashSet::from_iter(
                    self.rules.challenges_on(side, pair, budget)?.iter().map(effect),
                ));
            }
            challenges.retain(|it| !effects[it.side.other() as usize].contains(&effect(it)));
        }
        if !self.rules.relation.is_weak() {
            return Ok(challenges);
        }
        let mut threats = Vec::new();
        for challenge in challenges {
            let (side, label) = (challenge.side.other(), &challenge.label);
            let nearest = match self.rules.is_silent(label) {
                true => vec![pair.on(side).clone()],
                false => self.rules.targets(side, pair.on(side), label, pair.history, budget)?,
            };
            let mut after = nearest.into_iter().map(|answer| challenge.answered(pair, answer));
            if after.all(|next| self.known(&next).survives < rounds - 1) {
                threats.push(challenge);
            }
        }
        Ok(threats)
    }

    /// If every answer to `challenge` is lost within `rounds`, the most that any takes.
    fn refutes(
        &mut self,
        pair: &Pair,
        challenge: &Challenge,
        rounds: u32,
        budget: &Budget,
    ) -> Result<Option<u32>> {
        let answers = self.rules.answers(pair, challenge, budget)?;
        if rounds == 0 && !answers.points.is_empty() {
            return Ok(None);
        }
        let history = challenge.label.extend(pair.history);
        let ranked = self.ranked(challenge, history, answers.points);
        let after = ranked.iter().map(|(_, answer)| challenge.side.arrange(&challenge.target, answer));
        if after.clone().any(|points| self.look_up(points, history).1.survives >= rounds) {
            return Ok(None);
        }
        let mut slowest = 0;
        for points in after {
            let position = self.position(points, history, budget)?;
            if !self.is_lost_at(position, rounds, budget)? {
                return Ok(None);
            }
            slowest = slowest.max(self.bounds(position).lost_in);
        }
        debug_assert_ne!(slowest, NEVER);
        self.met_horizon |= !answers.are_all;
        Ok(answers.are_all.then_some(slowest))
    }
}

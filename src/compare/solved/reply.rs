//! Which answer Defender tries: the one that leaves the fewest names to one side alone is the likeliest to be right.

use super::game::{Game, NEVER};
use super::table::PairId;
use crate::compare::played::{Atom, Challenge, Pair, Point};
use crate::diagnostic::Result;
use crate::limits::Budget;

pub enum Reply {
    Answer(PairId),
    /// An answer that is known to be safe, or may lie beyond the horizon.
    NoNeed,
    LostIn(u32),
}

impl Game {
    /// The likeliest answer that is not lost.
    pub(super) fn reply(&mut self, pair: &Pair, challenge: &Challenge, budget: &Budget) -> Result<Reply> {
        let history = challenge.label.extend(pair.history);
        // Mostly one of the closest will do, and those can be picked without building the others.
        if !self.rules.relation.is_weak() {
            self.mark_held(challenge, history, true);
            let closest = self.rules.closest_answers(pair, challenge, &self.is_held, budget);
            self.mark_held(challenge, history, false);
            match self.pick(challenge, history, closest?.iter(), budget)? {
                Reply::LostIn(_) => {}
                reply => {
                    self.moves += 2;
                    return Ok(reply);
                }
            }
        }
        let (answers, mut slowest) = (self.rules.answers(pair, challenge, budget)?, 1);
        for equals in self.ranked(challenge, history, answers.points).chunk_by(|one, other| one.0 == other.0)
        {
            match self.pick(challenge, history, equals.iter().map(|(_, answer)| answer), budget)? {
                Reply::LostIn(rounds) => slowest = slowest.max(rounds),
                reply => return Ok(reply),
            }
        }
        self.met_horizon |= !answers.are_all;
        Ok(if answers.are_all { Reply::LostIn(slowest) } else { Reply::NoNeed })
    }

    /// Among equally likely answers, one that has been met costs nothing more.
    fn pick<'a>(
        &mut self,
        challenge: &Challenge,
        history: Atom,
        equals: impl Iterator<Item = &'a Point>,
        budget: &Budget,
    ) -> Result<Reply> {
        let (mut slowest, mut met, mut unmet) = (0, None, Vec::new());
        for answer in equals {
            match self.look_up(challenge.side.arrange(&challenge.target, answer), history) {
                (_, bounds) if bounds.survives == NEVER => return Ok(Reply::NoNeed),
                (_, bounds) if bounds.lost_in != NEVER => slowest = slowest.max(bounds.lost_in),
                (Some(position), _) => _ = met.get_or_insert(position),
                (None, _) => unmet.push(answer),
            }
        }
        Ok(match (met, unmet.into_iter().min_by_key(|answer| is_unlike(challenge, answer))) {
            (Some(position), _) => Reply::Answer(position),
            (None, Some(answer)) => Reply::Answer(self.position(
                challenge.side.arrange(&challenge.target, answer),
                history,
                budget,
            )?),
            (None, None) => Reply::LostIn(slowest + 1),
        })
    }

    /// Each answer with the number of names that only one side would then hold, those with the fewest first.
    pub fn ranked(
        &mut self,
        challenge: &Challenge,
        history: Atom,
        answers: Vec<Point>,
    ) -> Vec<(usize, Point)> {
        self.moves += 1 + answers.len();
        if answers.len() < 2 {
            return answers.into_iter().map(|answer| (0, answer)).collect();
        }
        self.mark_held(challenge, history, true);
        let mut ranked = Vec::from_iter(answers.into_iter().map(|answer| {
            let shared = answer.registers.iter().filter(|&&atom| self.is_held[atom as usize]).count();
            (challenge.target.registers.len() + answer.registers.len() - 2 * shared, answer)
        }));
        self.mark_held(challenge, history, false);
        ranked.sort_by_key(|(unshared, answer)| (*unshared, is_unlike(challenge, answer)));
        ranked
    }

    fn mark_held(&mut self, challenge: &Challenge, history: Atom, is_held: bool) {
        self.is_held.resize(self.is_held.len().max(history as usize), false);
        challenge.target.registers.iter().for_each(|&atom| self.is_held[atom as usize] = is_held);
    }
}

/// A last resort among equals: models that are spelt alike number their orbits alike.
fn is_unlike(challenge: &Challenge, answer: &Point) -> bool {
    answer.orbit != challenge.target.orbit
}

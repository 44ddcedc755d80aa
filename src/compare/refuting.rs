//! Attacker's strategy as a formula, found by playing it with real names against every answer.
//!
//! As in Martens and Groote, "Computing minimal distinguishing Hennessy-Milner formulas is NP-hard, but variants
//! are tractable", an answer gets a part of its own only if the parts so far do not refute it.

use super::confirm::Evaluator;
use super::difference::{Claim, Difference};
use super::played::{Challenge, Pair, Point, Side};
use super::solved::{Game, NEVER};
use crate::diagnostic::Diagnostic;
use crate::limits::{Budget, with_deep_stack};

/// While there are fewer claims than this, several challenges are tried for the smallest formula.
const FEW_CLAIMS: usize = 200;
const MOST_TRIED: usize = 6;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Any formula, from what the game already knows.
    Any,
    LeastDepth,
}

/// `None` if the strategy needs an old name that the real history lacks: the game's cap is too low.
pub fn refute(
    game: &mut Game,
    pair: &Pair,
    aim: Aim,
    budget: &Budget,
) -> Result<Option<Difference>, Diagnostic> {
    let evaluator = Evaluator::new(&game.rules);
    let (claims, weights, made) = Default::default();
    let mut refuter = Refuter { game, aim, budget, evaluator, claims, weights, made };
    Ok(refuter.claim(pair)?.map(|root| Difference { claims: refuter.claims, root }))
}

struct Refuter<'a> {
    game: &'a mut Game,
    aim: Aim,
    budget: &'a Budget,
    evaluator: Evaluator,
    claims: Vec<Claim>,
    /// About how long each claim is when written.
    weights: Vec<u32>,
    made: foldhash::HashMap<Pair, usize>,
}

/// The fields of a [`Claim`] that depend on the answers.
struct Sequel {
    parts: Vec<usize>,
    slowest: Option<usize>,
}

impl Refuter<'_> {
    fn claim(&mut self, pair: &Pair) -> Result<Option<usize>, Diagnostic> {
        if let Some(&index) = self.made.get(pair) {
            return Ok(Some(index));
        }
        let rounds = match self.aim {
            Aim::Any => self.game.known(pair).lost_in,
            Aim::LeastDepth => self.game.rounds(pair, self.budget)?,
        };
        debug_assert_ne!(rounds, NEVER);
        let mut tried = Vec::new();
        for challenge in self.candidates(pair, rounds)? {
            let Some(after) = self.lost_answers(pair, &challenge, rounds - 1)? else { continue };
            let Some(sequel) = with_deep_stack(|| self.sequel(challenge.side, &after))? else {
                return Ok(None);
            };
            tried.push(self.add(pair, challenge, sequel)?);
            if self.aim == Aim::Any || self.claims.len() >= FEW_CLAIMS || tried.len() == MOST_TRIED {
                break;
            }
        }
        let best = tried.into_iter().min_by_key(|&index| self.weights[index]);
        self.made.extend(best.map(|index| (pair.clone(), index)));
        Ok(best)
    }

    /// The challenges, those with the fewest answers first if the formula is to be shown.
    fn candidates(&mut self, pair: &Pair, rounds: u32) -> Result<Vec<Challenge>, Diagnostic> {
        let challenges = self.game.rules.challenges(pair, self.budget)?;
        if self.aim == Aim::Any || rounds == 1 {
            return Ok(challenges);
        }
        let mut counted = Vec::new();
        for challenge in challenges {
            counted.push((self.game.rules.answers(pair, &challenge, self.budget)?.points.len(), challenge));
        }
        counted.sort_by_key(|(answers, _)| *answers);
        Ok(counted.into_iter().map(|(_, challenge)| challenge).collect())
    }

    /// Where the answers to `challenge` lead, the likeliest first, if each is lost within `rounds`.
    fn lost_answers(
        &mut self,
        pair: &Pair,
        challenge: &Challenge,
        rounds: u32,
    ) -> Result<Option<Vec<Pair>>, Diagnostic> {
        let answers = self.game.rules.answers(pair, challenge, self.budget)?;
        let ranked = self.game.ranked(challenge, challenge.label.extend(pair.history), answers.points);
        let after = Vec::from_iter(ranked.into_iter().map(|(_, answer)| challenge.answered(pair, answer)));
        if !answers.are_all || after.iter().any(|next| self.game.known(next).survives >= rounds) {
            return Ok(None);
        }
        for next in &after {
            let is_lost = match self.aim {
                Aim::Any => self.game.known(next).lost_in <= rounds,
                Aim::LeastDepth => self.game.is_lost_within(next, rounds, self.budget)?,
            };
            if !is_lost {
                return Ok(None);
            }
        }
        Ok(Some(after))
    }

    /// What follows a challenge on `side` that leads to the pairs `after`.
    fn sequel(&mut self, side: Side, after: &[Pair]) -> Result<Option<Sequel>, Diagnostic> {
        // One weak modality can refute an answer that holds out for several rounds, so to count those, all are played.
        let plays_all = self.aim == Aim::LeastDepth && self.game.rules.relation.is_weak();
        let (mut parts, mut played) = (Vec::new(), Vec::new());
        for next in after {
            let is_needed = !self.is_refuted(&parts, side.other(), next.on(side.other()))?;
            if is_needed || plays_all {
                let Some(claim) = self.claim(next)? else { return Ok(None) };
                played.push((claim, is_needed));
                parts.extend(is_needed.then_some(claim));
            }
        }
        let slowest =
            played.into_iter().rev().max_by_key(|&(claim, is_part)| (self.claims[claim].rounds, is_part));
        Ok(Some(Sequel { parts, slowest: slowest.map(|(claim, _)| claim) }))
    }

    fn is_refuted(&mut self, parts: &[usize], side: Side, answer: &Point) -> Result<bool, Diagnostic> {
        for &part in parts {
            if self.evaluator.value(&self.claims, part, side, answer, self.budget)?
                == Some(side == Side::Left)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add(
        &mut self,
        pair: &Pair,
        challenge: Challenge,
        Sequel { parts, slowest }: Sequel,
    ) -> Result<usize, Diagnostic> {
        let rounds = 1 + slowest.map_or(0, |claim| self.claims[claim].rounds);
        // Steps on one side run together into a path.
        let is_path = matches!(parts[..], [only] if self.claims[only].challenge.side == challenge.side);
        let own = 4 + challenge.label.atoms.len() as u32 + if is_path { 0 } else { 2 * parts.len() as u32 };
        self.weights.push(parts.iter().fold(own, |sum, &part| sum.saturating_add(self.weights[part])));
        let registers: usize = pair.points.iter().map(|point| point.registers.len()).sum();
        self.claims.push(Claim { pair: pair.clone(), challenge, parts, slowest, rounds });
        self.budget.table_size(self.claims.len() * (64 + 3 * registers), "words for the formula")?;
        Ok(self.claims.len() - 1)
    }
}

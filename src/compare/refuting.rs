//! Attacker's strategy as a formula, found by playing it with real names against every answer.
//!
//! As in Martens and Groote, "Computing minimal distinguishing Hennessy-Milner formulas is NP-hard, but variants
//! are tractable", an answer gets a part of its own only if the parts so far do not refute it.

use std::cmp::Reverse;

use super::confirm::Evaluator;
use super::difference::{Attack, Difference, Distinction};
use super::played::{Challenge, Pair, Point, Rules, Side};
use super::solved::{Game, NEVER};
use crate::diagnostic::Result;
use crate::limits::{Budget, with_deep_stack};

/// While there are fewer claims than this, several challenges are tried for the smallest formula.
const FEW_CLAIMS: usize = 200;
const MOST_TRIED: usize = 6;
/// An answer is held against all the parts before it while they are no more than this.
const MOST_RECALLED: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Aim {
    /// Any formula, from what the game already knows.
    Any,
    LeastDepth,
}

/// `None` if the strategy needs an old name that the real history lacks: the game's cap is too low. The parts are
/// evaluated on the `reduced` models, if there are any.
pub fn refute(
    game: &mut Game,
    reduced: Option<&Rules>,
    pair: &Pair,
    aim: Aim,
    budget: &Budget,
) -> Result<Option<Difference>> {
    let (evaluator, (claims, grounds, made)) =
        (Evaluator::new(reduced.unwrap_or(&game.rules)), Default::default());
    let mut refuter = Refuter { game, reduced, aim, budget, evaluator, claims, grounds, made };
    let Some(root) = refuter.claim(pair, None)? else { return Ok(None) };
    let Refuter { claims, grounds, .. } = refuter;
    let play = std::iter::successors(Some(&grounds[root]), |it| Some(&grounds[it.slowest?]));
    Ok(Some(Difference { claims, root, play: play.map(|it| it.attack.clone()).collect() }))
}

struct Refuter<'a> {
    game: &'a mut Game,
    reduced: Option<&'a Rules>,
    aim: Aim,
    budget: &'a Budget,
    evaluator: Evaluator,
    claims: Vec<Distinction>,
    grounds: Vec<Ground>,
    made: foldhash::HashMap<Pair, usize>,
}

/// Where a claim comes from.
struct Ground {
    attack: Attack,
    /// The claim for the answer that holds out longest. In a weak game it need not be one of the parts.
    slowest: Option<usize>,
    /// Those of the play that `slowest` continues.
    rounds: u32,
    /// About how long the claim is when written.
    weight: u32,
}

/// What follows from the answers to a challenge.
struct Sequel {
    parts: Vec<usize>,
    slowest: Option<usize>,
}

impl Refuter<'_> {
    /// A step on the side of the `last` is preferred: it runs on into a path, and often refutes other answers too.
    fn claim(&mut self, pair: &Pair, last: Option<Side>) -> Result<Option<usize>> {
        if let Some(&index) = self.made.get(pair) {
            return Ok(Some(index));
        }
        let rounds = self.rounds(pair)?;
        debug_assert_ne!(rounds, NEVER);
        let mut tried = Vec::new();
        for challenge in self.candidates(pair, rounds, last)? {
            let Some(after) = self.lost_answers(pair, &challenge, rounds - 1)? else { continue };
            let Some(sequel) = with_deep_stack(|| self.sequel(challenge.side, &after))? else {
                return Ok(None);
            };
            tried.push(self.add(pair, challenge, sequel)?);
            if self.aim == Aim::Any || self.claims.len() >= FEW_CLAIMS || tried.len() == MOST_TRIED {
                break;
            }
        }
        let best = tried.into_iter().min_by_key(|&index| self.grounds[index].weight);
        self.made.extend(best.map(|index| (pair.clone(), index)));
        Ok(best)
    }

    fn rounds(&mut self, pair: &Pair) -> Result<u32> {
        match self.aim {
            Aim::Any => Ok(self.game.known(pair).lost_in),
            Aim::LeastDepth => self.game.rounds(pair, self.budget),
        }
    }

    /// The challenges that may win. If the formula is to be shown, those with the fewest answers come first, and
    /// then those with the most names never seen, since such a name is plainly a sample.
    fn candidates(&mut self, pair: &Pair, rounds: u32, last: Option<Side>) -> Result<Vec<Challenge>> {
        let (mut ranked, mut counts) = (Vec::new(), foldhash::HashMap::default());
        let threats = self.game.threats(pair, rounds, self.budget)?;
        if threats.len() == 1 {
            return Ok(threats);
        }
        for challenge in threats {
            let (Challenge { side, label, .. }, mut merit) = (&challenge, (0, false, Reverse(0)));
            if self.aim == Aim::LeastDepth {
                if rounds > 1 && !counts.contains_key(&(*side, label.clone())) {
                    let answers = self.game.rules.answers(pair, &challenge, self.budget)?;
                    counts.insert((*side, label.clone()), answers.points.len());
                }
                merit.0 = counts.get(&(*side, label.clone())).copied().unwrap_or(0);
                merit.2 = Reverse(label.extend(pair.history));
            }
            merit.1 = last.is_some_and(|last| last != *side);
            ranked.push((merit, challenge));
        }
        ranked.sort_by_key(|(merit, _)| *merit);
        Ok(ranked.into_iter().map(|(_, challenge)| challenge).collect())
    }

    /// Where the answers to `challenge` lead, the likeliest first, if each is lost within `rounds`.
    fn lost_answers(&mut self, pair: &Pair, challenge: &Challenge, rounds: u32) -> Result<Option<Vec<Pair>>> {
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
    fn sequel(&mut self, side: Side, after: &[Pair]) -> Result<Option<Sequel>> {
        let mut parts = Vec::new();
        for next in after {
            if !self.is_refuted(&parts, side.other(), next.on(side.other()))? {
                let Some(claim) = self.claim(next, Some(side))? else { return Ok(None) };
                parts.push(claim);
            }
        }
        let mut slowest = parts.iter().copied().rev().max_by_key(|&claim| self.grounds[claim].rounds);
        // One weak modality can refute an answer that holds out for several rounds.
        if self.aim == Aim::LeastDepth && self.game.rules.relation.is_weak() {
            let (mut most, mut slower) = (slowest.map_or(0, |claim| self.grounds[claim].rounds), None);
            for next in after {
                if !self.game.is_lost_within(next, most, self.budget)? {
                    (most, slower) = (self.rounds(next)?, Some(next));
                }
            }
            if let Some(next) = slower {
                let Some(claim) = self.claim(next, Some(side))? else { return Ok(None) };
                slowest = Some(claim);
            }
        }
        Ok(Some(Sequel { parts, slowest }))
    }

    fn is_refuted(&mut self, parts: &[usize], side: Side, answer: &Point) -> Result<bool> {
        // If so many answers have each needed a part, this one is likely to as well.
        let recalled = if parts.len() > MOST_RECALLED { &parts[parts.len() - 1..] } else { parts };
        let answer = &self.reduced.map_or_else(|| answer.clone(), |rules| rules.models.point(side, answer));
        for &part in recalled {
            if self.evaluator.value(&self.claims, part, side, answer, self.budget)?
                == Some(side == Side::Left)
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn add(&mut self, pair: &Pair, challenge: Challenge, Sequel { parts, slowest }: Sequel) -> Result<usize> {
        let rounds = 1 + slowest.map_or(0, |claim| self.grounds[claim].rounds);
        // Steps on one side run together into a path.
        let is_path = matches!(parts[..], [only] if self.claims[only].side == challenge.side);
        let own = 4 + challenge.label.atoms.len() as u32 + if is_path { 0 } else { 2 * parts.len() as u32 };
        let weight = parts.iter().fold(own, |sum, &part| sum.saturating_add(self.grounds[part].weight));
        let registers: usize = pair.points.iter().map(|point| point.registers.len()).sum();
        let (side, label) = (challenge.side, challenge.label.clone());
        self.claims.push(Distinction { side, label, history: pair.history, parts });
        let attack = Attack { pair: pair.clone(), challenge };
        self.grounds.push(Ground { attack, slowest, rounds, weight });
        self.budget.table_size(self.claims.len() * (64 + 3 * registers), "words for the formula")?;
        Ok(self.claims.len() - 1)
    }
}

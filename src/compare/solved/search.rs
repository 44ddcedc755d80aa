//! Who wins, found on the fly.
//!
//! Every position is taken to be Defender's until it is lost. Each challenge gets one answer, the likeliest, and
//! gets another only when that one is lost. This is Liu and Smolka's local algorithm. It goes breadth first, so
//! it finds a difference between infinite models too.

use std::collections::VecDeque;

use super::crowds::Crowds;
use super::game::{Game, NEVER};
use super::reply::Reply;
use super::table::PairId;
use crate::compare::played::{Pair, Side};
use crate::diagnostic::Result;
use crate::limits::Budget;

const NONE: u32 = u32::MAX;

/// A step whose challenge relies on some position as its answer.
#[derive(Clone, Copy)]
struct Reliance {
    from: PairId,
    side: Side,
    step: u32,
    /// The next that relies on the same position.
    next: u32,
}

#[derive(Clone, Copy)]
struct Visit {
    is_met: bool,
    first_reliance: u32,
}

pub struct Search {
    root: PairId,
    visits: Vec<Visit>,
    reliances: Vec<Reliance>,
    unexplored: VecDeque<PairId>,
    /// Reliances on positions that have been lost.
    broken: Vec<Reliance>,
    crowds: Crowds,
}

impl Search {
    pub fn new(game: &mut Game, root: &Pair, budget: &Budget) -> Result<Self> {
        let root = game.position(root.points.each_ref(), root.history, budget)?;
        let mut search = Self {
            root,
            visits: Vec::new(),
            reliances: Vec::new(),
            unexplored: VecDeque::new(),
            broken: Vec::new(),
            crowds: Crowds::new(&game.rules),
        };
        if game.bounds(root).survives != NEVER {
            search.meet(root);
        }
        Ok(search)
    }

    /// Whether orbits have often been met again with another matching.
    pub fn is_crowded(&self) -> bool {
        self.crowds.is_crowded()
    }

    /// Whether Defender wins. `None` if that is still open when the game has `pause_at` positions, or is overworked.
    pub fn run(&mut self, game: &mut Game, pause_at: usize, budget: &Budget) -> Result<Option<bool>> {
        self.unexplored.extend(self.crowds.review(game, budget)?);
        while game.bounds(self.root).lost_in == NEVER {
            if game.is_overworked() {
                return Ok(None);
            } else if let Some(Reliance { from, side, step, .. }) = self.broken.pop() {
                if game.bounds(from).lost_in == NEVER {
                    self.answer_step(game, from, &game.table.pair(from), side, step as usize, budget)?;
                }
            } else if game.position_count() >= pause_at {
                return Ok(None);
            } else if let Some(position) = self.unexplored.pop_front() {
                self.explore(game, position, budget)?;
            } else {
                self.unexplored.extend(self.crowds.review(game, budget)?);
                if self.unexplored.is_empty() {
                    return Ok(Some(true));
                }
            }
        }
        Ok(Some(false))
    }

    /// Once Defender is known to win: records that, and gives the pairs that it rests on. Each comes with
    /// whether its history is endless.
    pub fn conclude(self, game: &mut Game) -> Vec<(Pair, bool)> {
        for (position, _) in (0..).map(PairId).zip(&self.visits).filter(|(_, visit)| visit.is_met) {
            if game.bounds(position).lost_in == NEVER {
                game.bounds(position).survives = NEVER;
            }
        }
        let (mut kept, closure) = self.crowds.conclude(game);
        game.generated.extend(closure);
        kept.retain(|&position| game.bounds(position).lost_in == NEVER);
        kept.into_iter().map(|at| (game.table.pair(at), game.table.has_endless_history(at))).collect()
    }

    fn meet(&mut self, position: PairId) -> &mut Visit {
        let index = position.0 as usize;
        self.visits.resize(self.visits.len().max(index + 1), Visit { is_met: false, first_reliance: NONE });
        if !std::mem::replace(&mut self.visits[index].is_met, true) {
            self.unexplored.push_back(position);
        }
        &mut self.visits[index]
    }

    fn explore(&mut self, game: &mut Game, position: PairId, budget: &Budget) -> Result<()> {
        let pair = game.table.pair(position);
        if self.crowds.covers(game, position, &pair, budget)? {
            return Ok(());
        }
        for &side in game.rules.sides() {
            for step in 0..game.rules.step_count(&pair, side, budget)? {
                if !self.answer_step(game, position, &pair, side, step, budget)? {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Finds an answer to each challenge of a step, or else loses `from` and gives false.
    fn answer_step(
        &mut self,
        game: &mut Game,
        from: PairId,
        pair: &Pair,
        side: Side,
        step: usize,
        budget: &Budget,
    ) -> Result<bool> {
        let mut challenges = Vec::new();
        game.rules.add_challenges(pair, side, step, &mut challenges, budget)?;
        for challenge in &challenges {
            match game.reply(pair, challenge, budget)? {
                Reply::NoNeed => {}
                Reply::Answer(answer) => {
                    let index = self.reliances.len() as u32;
                    let next = std::mem::replace(&mut self.meet(answer).first_reliance, index);
                    self.reliances.push(Reliance { from, side, step: step as u32, next });
                    budget.table_size(4 * self.reliances.len(), "words for its moves")?;
                }
                Reply::LostIn(rounds) => {
                    self.lose(game, from, pair, rounds);
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn lose(&mut self, game: &mut Game, position: PairId, pair: &Pair, rounds: u32) {
        game.bounds(position).lost_in = rounds;
        self.crowds.doubt(pair);
        let mut next = self.visits[position.0 as usize].first_reliance;
        while let Some(&reliance) = self.reliances.get(next as usize) {
            self.broken.push(reliance);
            next = reliance.next;
        }
    }
}

//! Gives a guess its verdict, and counts the work.

use std::rc::Rc;

use super::naming::Namer;
use super::sketch::Sketch;
use crate::diagnostic::{Fault, Result};
use crate::game::{Game, Setup};
use crate::host::Isolated;
use crate::limits::{Budget, Limits};
use crate::logic::Nnf;
use crate::model::{Configuration, Model};
use crate::player::Player;

/// A guess whose game is larger than this is passed over.
const MOST_POSITIONS: u64 = 50_000;

/// What a model is to show.
pub struct Objective {
    pub formula: Rc<Nnf>,
    /// With another formula, the two must differ. Without, the first must hold.
    pub other: Option<Rc<Nnf>>,
    /// Only models where all these hold count.
    pub assumed: Vec<Rc<Nnf>>,
}

pub enum Judgement {
    /// With the winner of the first formula's game.
    Serves(Player),
    Useless,
    TooLarge,
}

pub struct Judge<'a> {
    pub goal: &'a Objective,
    pub namer: Namer,
    /// In units that each take about as long as a move of a game.
    pub work: u64,
    /// The part of that which the goal's other formula has caused.
    pub others_work: u64,
    /// Whether that formula's game was too large on a model where the first one's was small.
    pub is_outgrown: bool,
}

/// A budget that neither the machine nor the user's settings have a say in.
pub fn fixed_budget() -> Budget {
    let limits = Limits { max_positions: MOST_POSITIONS, timeout: None, ..Limits::default() };
    Budget::new(limits, Rc::new(Isolated))
}

impl<'a> Judge<'a> {
    pub fn new(goal: &'a Objective, namer: Namer) -> Self {
        Self { goal, namer, work: 0, others_work: 0, is_outgrown: false }
    }

    pub fn judge(&mut self, sketch: &Sketch) -> Result<Judgement> {
        match self.namer.plain(sketch).and_then(|model| self.winner_if_it_serves(&(Rc::new(model) as _))) {
            Ok(winner) => Ok(winner.map_or(Judgement::Useless, Judgement::Serves)),
            Err(error) if error.fault == Fault::Limit => Ok(Judgement::TooLarge),
            Err(error) => Err(error),
        }
    }

    fn winner_if_it_serves(&mut self, model: &Rc<dyn Model>) -> Result<Option<Player>> {
        let Objective { formula, other, assumed } = self.goal;
        let before = self.work;
        let first = self.winner(model, formula)?;
        let middle = self.work;
        let second = other.as_ref().map_or(Ok(Player::Attacker), |other| self.winner(model, other));
        self.others_work += self.work - middle;
        self.is_outgrown |= second.is_err() && middle - before < MOST_POSITIONS / 10;
        if first == second? {
            return Ok(None);
        }
        for nnf in assumed {
            if self.winner(model, nnf)? == Player::Attacker {
                return Ok(None);
            }
        }
        Ok(Some(first))
    }

    fn winner(&mut self, model: &Rc<dyn Model>, nnf: &Rc<Nnf>) -> Result<Player> {
        let start = Configuration::new(&**model, model.initial(), [], &[]);
        let setup = Setup { model: Rc::clone(model), nnf: Rc::clone(nnf), start, reductions: true };
        let game = Game::solve(setup, &fixed_budget()).inspect_err(|_| self.work += 16 * MOST_POSITIONS)?;
        self.work += (100 + nnf.nodes.len() + game.effort.positions + game.effort.moves) as u64;
        Ok(game.winner())
    }
}

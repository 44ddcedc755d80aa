//! A play of any game: its moves so far, and how they are made and taken back.

use std::cell::RefCell;

use super::choose::numbered;
use super::obstacle::Refusal;
use super::playable::{Playable, TrailOf};
use crate::diagnostic::Result;
use crate::explain::{Narrator, Tail, Trail};
use crate::limits::Budget;
use crate::player::Player;
use crate::syntax;

#[derive(Clone)]
pub struct Play<G: Playable> {
    pub game: G,
    /// The user's side. Without one there is no solver either, and every move is the user's.
    pub user: Option<Player>,
    pub(super) trail: TrailOf<G>,
    /// The turns at which the user chose.
    pub(super) own_turns: Vec<usize>,
    /// The solver's moves before this turn are past changing by a plain `reply`.
    pub(super) confirmed: usize,
    pub(super) undone: Vec<Tail<G::Position, G::Choice, G::Key>>,
    /// Those of the start, and of as many turns as have been shown.
    pub(super) narrators: RefCell<Vec<Vec<Narrator>>>,
}

impl<G: Playable> Play<G> {
    /// The play up to the user's first choice.
    pub(super) fn new(game: G, user: Option<Player>, budget: &Budget) -> Result<Self> {
        let (trail, narrators) = (Trail::new(game.start()), RefCell::new(vec![game.narrators()]));
        let mut play =
            Self { game, user, trail, own_turns: Vec::new(), confirmed: 0, undone: Vec::new(), narrators };
        play.run_on(budget)?;
        Ok(play)
    }

    pub fn position(&self) -> &G::Position {
        &self.trail.position
    }

    /// The current position and the few before it, the latest first.
    pub fn recent_positions(&self) -> Vec<G::Position> {
        let earlier = self.trail.turns.iter().rev().take(3).map(|turn| &turn.from);
        [self.position()].into_iter().chain(earlier).cloned().collect()
    }

    pub fn can_undo(&self) -> bool {
        !self.own_turns.is_empty()
    }

    /// The menu; empty if the play is over.
    pub(super) fn choices(&self, budget: &Budget) -> Result<Vec<G::Choice>> {
        if self.trail.loop_start.is_some() {
            Ok(Vec::new())
        } else {
            self.game.choices(self.position(), budget)
        }
    }

    /// Whether somebody decided anything at turn `index`.
    pub(super) fn was_decided(&self, index: usize) -> bool {
        let turn = &self.trail.turns[index];
        self.game.is_decision(&turn.from, turn.options)
    }

    /// The move that is `written`, at a position with this `menu`.
    pub(super) fn meant(
        &self,
        at: &G::Position,
        menu: &[G::Choice],
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<G::Choice, Refusal> {
        match written {
            syntax::TypedMove::Number(number) => Ok(numbered(menu, *number)?),
            _ => self.game.meant(at, written, budget),
        }
    }

    /// Makes `choice`, one of so many `options`, and nothing more.
    pub(super) fn advance(&mut self, choice: G::Choice, options: usize, budget: &Budget) -> Result<()> {
        let next = self.game.follow(self.position(), &choice, budget)?;
        self.narrators.get_mut().truncate(self.trail.turns.len() + 1);
        self.trail.advance(choice, options, next, budget)
    }

    /// Makes the forced moves and the solver's, up to the user's next choice or the end.
    pub(super) fn run_on(&mut self, budget: &Budget) -> Result<()> {
        while self.user.is_some() {
            let (mut menu, at) = (self.choices(budget)?, self.position());
            let options = menu.len();
            if options == 0 || self.game.mover(at) == self.user && self.game.is_decision(at, options) {
                break;
            }
            let best = self.game.advice(at, &menu, budget)?;
            self.advance(menu.swap_remove(best), options, budget)?;
        }
        Ok(())
    }

    /// Makes a move of the user's, and what follows from it. Each of its `choices` is one of so many options.
    pub(super) fn make_own(&mut self, choices: Vec<(G::Choice, usize)>, budget: &Budget) -> Result<()> {
        self.own_turns.push(self.trail.turns.len());
        choices.into_iter().try_for_each(|(choice, options)| self.advance(choice, options, budget))?;
        self.run_on(budget)
    }

    /// Makes the user's best move, at most `times` times.
    pub(super) fn make_best(&mut self, times: usize, budget: &Budget) -> Result<()> {
        for _ in 0..times {
            let mut menu = self.choices(budget)?;
            if menu.is_empty() {
                break;
            }
            let (best, options) = (self.game.advice(self.position(), &menu, budget)?, menu.len());
            self.make_own(vec![(menu.swap_remove(best), options)], budget)?;
        }
        Ok(())
    }

    /// Takes back the user's last move, with what followed it, and says whether there was one.
    pub(super) fn take_back(&mut self) -> bool {
        let Some(turn) = self.own_turns.pop() else { return false };
        self.undone.push(self.trail.cut(turn));
        true
    }

    /// Makes again what was last taken back, and says whether there was anything.
    pub(super) fn put_back(&mut self) -> bool {
        let Some(tail) = self.undone.pop() else { return false };
        self.own_turns.push(self.trail.turns.len());
        self.trail.restore(tail);
        true
    }
}

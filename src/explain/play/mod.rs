//! `play`: the user against the solver, by the paper's rules one at a time.

mod coaching;
mod telling;

use std::cell::RefCell;
use std::rc::Rc;

pub use coaching::Hint;

use super::choose;
use super::trail::{Tail, Trail, Turn, is_decision};
use super::view::View;
use crate::diagnostic::Diagnostic;
use crate::game::{Game, Move, Position};
use crate::limits::Budget;
use crate::player::Player;
use crate::syntax::{self};
use crate::words::count;

#[derive(Clone)]
pub struct Play {
    pub game: Rc<RefCell<Game>>,
    pub user: Player,
    trail: Trail,
    /// The turns at which the user chose.
    own_turns: Vec<usize>,
    /// The solver's moves before this turn are past changing by `reply`.
    confirmed: usize,
    undone: Vec<Tail>,
}

impl Play {
    pub fn start(
        game: &Rc<RefCell<Game>>,
        user: Player,
        budget: &Budget,
    ) -> Result<(Self, View), Diagnostic> {
        let trail = Trail::new(&mut game.borrow_mut());
        let mut play = Self {
            game: Rc::clone(game),
            user,
            trail,
            own_turns: Vec::new(),
            confirmed: 0,
            undone: Vec::new(),
        };
        play.run_on(&mut game.borrow_mut(), budget)?;
        let mut view = play.view_since(0, budget)?;
        let outlook = if game.borrow().winner() == user {
            "You can win this."
        } else {
            "The solver can win this; see how."
        };
        view.opening
            .push(format!("You are {user}: you claim that the formula {}. {outlook}", user.verdict()));
        Ok((play, view))
    }

    pub fn position(&self) -> &Position {
        &self.trail.position
    }

    /// The current position and the few before it, the latest first.
    pub fn recent_positions(&self) -> Vec<Position> {
        let earlier = self.trail.turns.iter().rev().take(3).map(|turn| &turn.from);
        [self.position()].into_iter().chain(earlier).cloned().collect()
    }

    /// Makes the forced moves and the solver's, up to the user's next choice or the end.
    fn run_on(&mut self, game: &mut Game, budget: &Budget) -> Result<(), Diagnostic> {
        loop {
            let moves = self.trail.moves(game, budget)?;
            let kind = game.setup.kind(&self.trail.position);
            if moves.is_empty() || kind.owner() == Some(self.user) && is_decision(kind, moves.len()) {
                return Ok(());
            }
            let best = game.advice(&self.trail.position, &moves, budget)?;
            self.trail.advance(game, &moves[best], moves.len(), budget)?;
        }
    }

    /// Goes back to turn `from` and makes `change`. If that fails, the play is as it was.
    fn attempt(
        &mut self,
        from: usize,
        budget: &Budget,
        change: impl FnOnce(&mut Self, &mut Game) -> Result<(), Diagnostic>,
    ) -> Result<View, Diagnostic> {
        let (game, own_turns) = (Rc::clone(&self.game), self.own_turns.len());
        let replaced = self.trail.cut(from);
        let changed = change(self, &mut game.borrow_mut());
        let view = changed.and_then(|()| self.view_since(from, budget));
        if view.is_err() {
            self.trail.cut(from);
            self.trail.restore(&mut game.borrow_mut(), replaced);
            self.own_turns.truncate(own_turns);
        } else if self.trail.turns.len() > from {
            self.undone.clear();
        }
        view
    }

    fn make_own(
        &mut self,
        game: &mut Game,
        played: &Move,
        options: usize,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        self.own_turns.push(self.trail.turns.len());
        self.trail.advance(game, played, options, budget)?;
        self.run_on(game, budget)
    }

    pub fn make(&mut self, written: &syntax::Choice, budget: &Budget) -> Result<View, Diagnostic> {
        self.attempt(self.trail.turns.len(), budget, |play, game| {
            let moves = play.trail.moves(game, budget)?;
            if moves.is_empty() {
                return Err(Diagnostic::new("the play is over").help(if !play.can_undo() {
                    "you had no choice to make in it; `play attacker` and `play defender` choose your side"
                } else {
                    "`undo` takes back your last move, and `play` starts again"
                }));
            }
            let played = choose::game_move(&game.setup, &play.trail.position, &moves, written, budget)?;
            play.make_own(game, &played, moves.len(), budget)
        })
    }

    /// Makes the user's best move, at most `times` times.
    pub fn auto(&mut self, times: usize, budget: &Budget) -> Result<View, Diagnostic> {
        self.attempt(self.trail.turns.len(), budget, |play, game| {
            for _ in 0..times {
                let moves = play.trail.moves(game, budget)?;
                if moves.is_empty() {
                    break;
                }
                let best = game.advice(&play.trail.position, &moves, budget)?;
                play.make_own(game, &moves[best], moves.len(), budget)?;
            }
            Ok(())
        })
    }

    /// Puts `written` in the place of one of the solver's moves since the user's last: that with the number
    /// `at`, or else the next that has not been confirmed in this way.
    pub fn reply(
        &mut self,
        at: Option<usize>,
        written: &syntax::Choice,
        budget: &Budget,
    ) -> Result<View, Diagnostic> {
        let setup = self.game.borrow().setup.clone();
        let since_own = self.own_turns.last().map_or(0, |turn| turn + 1)..self.trail.turns.len();
        let mut answers = (1..).zip(since_own.filter(|&index| self.trail.turns[index].is_decision(&setup)));
        let Some((number, index)) =
            answers.find(|&(number, index)| at.map_or(index >= self.confirmed, |at| at == number))
        else {
            return Err(Diagnostic::new("the solver has no move here for `reply` to replace").help(
                "`reply` changes the solver's moves since your last, one by one, and `reply at 1 MOVE` \
                 the first of them again; your own are made with `move`",
            ));
        };
        let Turn { from, choice, options } = self.trail.turns[index].clone();
        let played = choose::game_move(&setup, &from, &setup.moves(&from, budget)?, written, budget)?;
        let mut view = match played.choice == choice {
            true => View { is_repeat: true, ..self.view(budget)? },
            false => self.attempt(index, budget, |play, game| {
                play.trail.advance(game, &played, options, budget)?;
                play.run_on(game, budget)
            })?,
        };
        self.confirmed = index + 1;
        // A script has confirmed all the solver's moves by now, so it must say which one changes.
        if let Some(first) = view.script.first_mut() {
            first.insert_str("reply".len(), &format!(" at {number}"));
        }
        Ok(view)
    }

    pub fn undo(&mut self, times: usize, budget: &Budget) -> Result<View, Diagnostic> {
        let undone = times.min(self.own_turns.len());
        for turn in self.own_turns.split_off(self.own_turns.len() - undone).into_iter().rev() {
            self.undone.push(self.trail.cut(turn));
            self.confirmed = turn;
        }
        let remark = if undone == 0 {
            "You have no move to take back.".to_owned()
        } else {
            format!("Took back {}.", count(undone, "move"))
        };
        Ok(View { opening: vec![remark], ..self.view(budget)? })
    }

    pub fn redo(&mut self, budget: &Budget) -> Result<View, Diagnostic> {
        let Some(tail) = self.undone.pop() else {
            return Ok(View {
                opening: vec!["There is no move to make again.".to_owned()],
                ..self.view(budget)?
            });
        };
        let from = self.trail.turns.len();
        self.own_turns.push(from);
        self.trail.restore(&mut self.game.borrow_mut(), tail);
        Ok(View { script: Vec::new(), ..self.view_since(from, budget)? })
    }
}

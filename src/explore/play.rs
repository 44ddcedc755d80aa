//! `play`: the user against the solver, by the paper's rules one at a time.

use std::cell::RefCell;
use std::rc::Rc;

use super::describe::{Focus, Scene};
use super::ending::Ending;
use super::trail::{Tail, Trail, Turn, is_decision};
use super::view::{EVENTS_SHOWN, Event, View};
use super::{choose, narrate};
use crate::game::{Choice, Game, Move, Position, Setup};
use crate::limits::Budget;
use crate::player::Player;
use crate::syntax::{self, Diagnostic};
use crate::words::{count, ordinal};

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

pub struct Hint {
    pub number: usize,
    pub text: String,
    pub reason: String,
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
                return Err(Diagnostic::new("the play is over")
                    .help("`undo` takes back your last move, and `play` starts again"));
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

    /// `None` if the play is over.
    pub fn hint(&self, budget: &Budget) -> Result<Option<Hint>, Diagnostic> {
        let (game, position) = (&mut *self.game.borrow_mut(), &self.trail.position);
        let moves = self.trail.moves(game, budget)?;
        if moves.is_empty() {
            return Ok(None);
        }
        let best = game.advice(position, &moves, budget)?;
        let Move { choice, next } = &moves[best];
        let steps =
            game.steps_left(next, budget)?.map(|steps| steps + u32::from(matches!(choice, Choice::Step(_))));
        let reason = match (game.winner_at(position, budget)? == self.user, steps) {
            (true, Some(0)) => "It wins without another step of the model.".to_owned(),
            (true, Some(steps)) => format!("It wins: you can force an end within {} of the model.", count(steps, "step")),
            (true, None) => "It keeps the win: the solver can make the play go on for ever, but only round loops that you win.".to_owned(),
            (false, Some(0)) => "No move wins here, and none holds out for even one more step of the model.".to_owned(),
            (false, Some(steps)) => format!("No move wins here. This one holds out longest: {} of the model.", count(steps, "step")),
            (false, None) => "No move wins here. This one avoids a dead end, but the solver wins every loop that it allows.".to_owned(),
        };
        Ok(Some(Hint {
            number: best + 1,
            text: narrate::deed(&game.setup, position, choice, true).unwrap_or_default(),
            reason,
        }))
    }

    /// The moves from turn `from` on.
    pub fn log(&self, from: usize) -> Vec<Event> {
        let setup = &self.game.borrow().setup;
        (from..self.trail.turns.len()).filter_map(|index| self.event(setup, index)).collect()
    }

    fn event(&self, setup: &Setup, index: usize) -> Option<Event> {
        let turn = &self.trail.turns[index];
        let owner = setup.kind(&turn.from).owner();
        let deed = narrate::deed(setup, &turn.from, &turn.choice, owner == Some(self.user))?;
        let forced = if turn.is_decision(setup) { "" } else { ", the only such step" };
        let text = match owner {
            None => deed,
            Some(owner) if owner == self.user => format!("you {deed}{forced}"),
            Some(owner) => format!("{owner} {deed}{forced}"),
        };
        Some(Event { number: self.own_turns.binary_search(&index).ok().map(|earlier| earlier + 1), text })
    }

    /// The position as it stands.
    pub fn view(&self, budget: &Budget) -> Result<View, Diagnostic> {
        let (game, position) = (self.game.borrow(), &self.trail.position);
        let (setup, moves) = (&game.setup, self.trail.moves(&game, budget)?);
        let view = View { user: Some(self.user), ..View::new(Scene::at(setup, position)) };
        if moves.is_empty() {
            let ending = Ending::of(setup, &self.trail, budget);
            return Ok(View {
                is_over: true,
                is_loop: self.trail.loop_start.is_some(),
                winner: Some(ending.winner),
                ending: Some(ending),
                ..view
            });
        }
        let mut menu: Vec<_> =
            moves.iter().map(|offered| narrate::offer(setup, position, &offered.choice)).collect();
        if let (Some(unseen), Choice::Name(_)) = (menu.last_mut(), &moves[0].choice) {
            unseen.note += " (all such names behave alike)";
        }
        Ok(View {
            focus: Some(Focus::at(setup, position)),
            question: narrate::question(setup, position),
            menu,
            ..view
        })
    }

    /// The position, after the moves from turn `from` on.
    fn view_since(&self, from: usize, budget: &Budget) -> Result<View, Diagnostic> {
        let told = from.max(self.trail.turns.len().saturating_sub(EVENTS_SHOWN));
        let mut view = View { untold: told - from, events: self.log(told), ..self.view(budget)? };
        let game = &mut *self.game.borrow_mut();
        for turn in self.trail.turns[from..].iter().filter(|turn| turn.is_decision(&game.setup)) {
            let verb = if game.setup.kind(&turn.from).owner() == Some(self.user) { "move" } else { "reply" };
            view.script.push(format!(
                "{verb} {}",
                choose::statement(&*game.setup.model, &turn.from.configuration, &turn.choice, budget)?
            ));
        }
        if view.winner != Some(self.user) {
            view.remarks.extend(self.regret(game, if view.is_over { 0 } else { from }, budget)?);
        }
        Ok(view)
    }

    /// Tells of the user's move, from turn `from` on, that threw a win away.
    fn regret(&self, game: &mut Game, from: usize, budget: &Budget) -> Result<Option<String>, Diagnostic> {
        for (earlier, &index) in self.own_turns.iter().enumerate().filter(|(_, index)| **index >= from) {
            let (before, after) = (self.trail.position_after(index), self.trail.position_after(index + 1));
            if game.winner_at(before, budget)? != self.user {
                continue;
            }
            let is_lost = game.winner_at(after, budget)? != self.user;
            if !is_lost && self.trail.loop_start.is_none_or(|start| index < start) {
                continue;
            }
            let moves = game.setup.moves(before, budget)?;
            let best = &moves[game.advice(before, &moves, budget)?];
            if is_lost || game.fingerprint(&best.next) != game.fingerprint(after) {
                let deed = |choice| narrate::deed(&game.setup, before, choice, true).unwrap_or_default();
                let fault = if is_lost {
                    "threw the win away"
                } else {
                    "threw the win away, by going round a loop instead of making progress"
                };
                let back = match self.own_turns.len() - earlier {
                    1 => "undo".to_owned(),
                    moves => format!("undo {moves}"),
                };
                let chosen = deed(&self.trail.turns[index].choice);
                return Ok(Some(format!(
                    "Your {} move, to {chosen}, {fault}. `{back}` goes back there, and `hint` shows a move that wins.",
                    ordinal(earlier + 1)
                )));
            }
        }
        Ok(None)
    }
}

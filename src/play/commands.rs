//! The commands that change a play. One that fails leaves the play as it was.

use super::obstacle::Refusal;
use super::playable::Playable;
use super::view::{Preface, View};
use super::walk::Play;
use crate::diagnostic::{Diagnostic, Result};
use crate::explain::Turn;
use crate::limits::Budget;
use crate::player::Player;
use crate::syntax;

impl<G: Playable> Play<G> {
    pub fn start(game: G, user: Option<Player>, budget: &Budget) -> Result<(Self, View)> {
        let play = Self::new(game, user, budget)?;
        let preface = play.game.winner(play.trail.position_after(0), budget)?.map(|winner| Preface::Start {
            can_win: Some(winner) == user,
            solver_has_chosen: (0..play.trail.turns.len()).any(|turn| play.was_decided(turn)),
        });
        play.introduced(preface, budget)
    }

    /// A simulation in which the user has taken `steps`, which `preface` speaks of, and so can take them back.
    pub fn after(
        game: G,
        steps: impl Iterator<Item = G::Choice>,
        preface: Preface,
        budget: &Budget,
    ) -> Result<(Self, View)> {
        let mut play = Self::new(game, None, budget)?;
        for step in steps {
            play.make_own(vec![(step, 1)], budget)?;
        }
        play.introduced(Some(preface), budget)
    }

    fn introduced(self, preface: Option<Preface>, budget: &Budget) -> Result<(Self, View)> {
        let view = View { preface, script: self.script(0, None, budget)?, ..self.view_since(0, budget)? };
        Ok((self, view))
    }

    /// Goes back to turn `from` and makes `change`, which may replace the solver's move number `replaced`.
    fn attempt(
        &mut self,
        from: usize,
        replaced: Option<usize>,
        budget: &Budget,
        change: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<View> {
        let (own_turns, tail) = (self.own_turns.len(), self.trail.cut(from));
        let view = change(self).and_then(|()| {
            Ok(View { script: self.script(from, replaced, budget)?, ..self.view_since(from, budget)? })
        });
        if view.is_err() {
            self.trail.cut(from);
            self.trail.restore(tail);
            self.own_turns.truncate(own_turns);
            self.narrators.get_mut().truncate(from + 1);
        } else if self.trail.turns.len() > from {
            self.undone.clear();
        }
        view
    }

    pub fn make(&mut self, written: &syntax::TypedMove, budget: &Budget) -> Result<View, Refusal> {
        let menu = self.choices(budget)?;
        if menu.is_empty() {
            return Err(self.no_move_left().into());
        }
        let choices =
            self.own_choices(&menu, written, budget).map_err(|it| self.with_near_misses(it, budget))?;
        drop(menu);
        Ok(self.attempt(self.trail.turns.len(), None, budget, |play| play.make_own(choices, budget))?)
    }

    fn no_move_left(&self) -> Diagnostic {
        match (self.user, self.can_undo()) {
            (None, _) => Diagnostic::new("this state has no steps").help("`undo` goes back"),
            (_, true) => Diagnostic::new("the play is over")
                .help("`undo` takes back your last move, and `play` starts again"),
            (_, false) => Diagnostic::new("the play is over").help(
                "you had no choice to make in it; `play attacker` and `play defender` choose your side",
            ),
        }
    }

    /// Makes the user's best move, at most `times` times.
    pub fn auto(&mut self, times: usize, budget: &Budget) -> Result<View> {
        self.attempt(self.trail.turns.len(), None, budget, |play| play.make_best(times, budget))
    }

    /// Puts `written` in the place of one of the solver's moves since the user's last: that with the number
    /// `at`, or else the next that has not been confirmed in this way.
    pub fn reply(
        &mut self,
        at: Option<usize>,
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<View, Refusal> {
        let since_own = self.own_turns.last().map_or(0, |turn| turn + 1)..self.trail.turns.len();
        let is_meant =
            |&(number, turn): &(usize, usize)| at.map_or(turn >= self.confirmed, |at| at == number);
        let Some((number, turn)) = (1..).zip(since_own.filter(|&turn| self.was_decided(turn))).find(is_meant)
        else {
            return Err(Diagnostic::new("the solver has no move here for `reply` to replace")
                .help(
                    "`reply` changes the solver's moves since your last, one by one, and `reply at 1 MOVE` \
                 the first of them again; your own are made with `move`",
                )
                .into());
        };
        let Turn { from, choice: solvers, options } = self.trail.turns[turn].clone();
        let choice = self.meant(&from, &self.game.choices(&from, budget)?, written, budget)?;
        let view = match choice == solvers {
            true => View { is_repeat: true, ..self.view(budget)? },
            false => self.attempt(turn, Some(number), budget, |play| {
                play.advance(choice, options, budget)?;
                play.run_on(budget)
            })?,
        };
        self.confirmed = turn + 1;
        Ok(view)
    }

    pub fn undo(&mut self, times: usize, budget: &Budget) -> Result<View> {
        let undone = (0..times).take_while(|_| self.take_back()).count();
        let view = self.view(budget).inspect_err(|_| (0..undone).for_each(|_| _ = self.put_back()))?;
        if undone > 0 {
            self.confirmed = self.trail.turns.len();
        }
        Ok(View { preface: Some(Preface::TookBack(undone)), ..view })
    }

    pub fn redo(&mut self, budget: &Budget) -> Result<View> {
        let from = self.trail.turns.len();
        if !self.put_back() {
            return Ok(View { preface: Some(Preface::NothingToRedo), ..self.view(budget)? });
        }
        self.view_since(from, budget).inspect_err(|_| _ = self.take_back())
    }
}

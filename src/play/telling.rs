//! What is told of a play: its moves so far, the position that they lead to, and the statements that redo them.

use super::playable::Playable;
use super::view::{Deed, Event, View};
use super::walk::Play;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;

/// How many moves are narrated at once. `log` has them all.
const EVENTS_SHOWN: usize = 24;

/// Counts the memory that a list of moves takes, by the time that it has been worded.
struct Tally<'a> {
    words: usize,
    budget: &'a Budget,
}

impl Tally<'_> {
    fn add(&mut self, deed: Deed) -> Result<Deed, Diagnostic> {
        let step = deed.step().map_or(0, |step| step.target.text.len() + 64 * step.label.names.len());
        self.words = self.words.saturating_add(256 + step);
        self.budget.table_size(self.words, "words to list the moves")?;
        self.budget.poll().map(|()| deed)
    }
}

impl<G: Playable> Play<G> {
    pub(super) fn deed(&self, turn: usize) -> Deed {
        let turn = &self.trail.turns[turn];
        self.game.deed(&turn.from, &turn.choice)
    }

    /// The moves from turn `from` on.
    pub fn log(&self, from: usize, budget: &Budget) -> Result<Vec<Event>, Diagnostic> {
        let (mut events, mut tally) = (Vec::new(), Tally { words: 0, budget });
        for turn in from..self.trail.turns.len() {
            let (deed, mover) = (self.deed(turn), self.game.mover(&self.trail.turns[turn].from));
            if deed.is_told() {
                let number = self.own_turns.binary_search(&turn).ok().map(|earlier| earlier + 1);
                let (is_users, is_forced) = (mover == self.user, !self.was_decided(turn));
                events.push(Event { number, mover, is_users, is_forced, deed: tally.add(deed)? });
            }
        }
        Ok(events)
    }

    /// The position as it stands.
    pub fn view(&self, budget: &Budget) -> Result<View, Diagnostic> {
        let mut tally = Tally { words: 0, budget };
        let offered = |choice| tally.add(self.game.deed(self.position(), &choice));
        let menu = self.choices(budget)?.into_iter().map(offered).collect::<Result<Vec<_>, _>>()?;
        Ok(View {
            user: self.user,
            preface: None,
            untold: 0,
            events: Vec::new(),
            last_step: (0..self.trail.turns.len()).rev().find_map(|turn| self.deed(turn).step().cloned()),
            scene: self.game.scene(self.position()),
            situation: self.game.situation(&self.trail, menu.is_empty(), budget),
            menu,
            is_loop: self.trail.loop_start.is_some(),
            can_undo: self.can_undo(),
            can_redo: !self.undone.is_empty(),
            regret: None,
            is_repeat: false,
            script: Vec::new(),
        })
    }

    /// The position, after the moves from turn `from` on.
    pub(super) fn view_since(&self, from: usize, budget: &Budget) -> Result<View, Diagnostic> {
        let told = from.max(self.trail.turns.len().saturating_sub(EVENTS_SHOWN));
        let mut view = View { untold: told - from, events: self.log(told, budget)?, ..self.view(budget)? };
        if self.user.is_some() && view.winner() != self.user {
            view.regret = self.regret(if view.is_over() { 0 } else { from }, budget)?;
        }
        Ok(view)
    }

    /// The statements that make the decisions from turn `from` on. A script has confirmed all the solver's
    /// moves by then, so if the first of them `replaces` one, it must say which.
    pub(super) fn script(
        &self,
        from: usize,
        mut replaces: Option<usize>,
        budget: &Budget,
    ) -> Result<Vec<String>, Diagnostic> {
        let statement = |index: usize| {
            let turn = &self.trail.turns[index];
            let written = self.game.statement(&turn.from, &turn.choice, budget)?;
            Ok(match replaces.take() {
                Some(number) => format!("reply at {number} {written}"),
                None if self.game.mover(&turn.from) == self.user => format!("move {written}"),
                None => format!("reply {written}"),
            })
        };
        (from..self.trail.turns.len()).filter(|&turn| self.was_decided(turn)).map(statement).collect()
    }
}

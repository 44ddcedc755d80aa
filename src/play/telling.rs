//! What is told of a play: its moves so far, the position that they lead to, and the statements that redo them.

use super::playable::Playable;
use super::view::{Deed, Event, Log, View, Whereabouts};
use super::walk::Play;
use crate::diagnostic::{Diagnostic, Result};
use crate::explain::{Narrator, Turn};
use crate::limits::Budget;

/// How many moves are narrated at once. `log` has them all.
const EVENTS_SHOWN: usize = 24;
/// Of a longer menu, only so many moves say who would make them.
const MOST_NARRATED: usize = 400;

/// Counts the memory that a list of moves takes, by the time that it has been worded.
struct Tally<'a> {
    words: usize,
    budget: &'a Budget,
}

impl Tally<'_> {
    fn add(&mut self, deed: Deed) -> Result<Deed> {
        let step = deed.step().map_or(0, |step| step.target.text.len() + 64 * step.label.names.len());
        self.words = self.words.saturating_add(256 + step);
        self.budget.table_size(self.words, "words to list the moves")?;
        self.budget.poll().map(|()| deed)
    }
}

impl<G: Playable> Play<G> {
    /// The moves from turn `from` on.
    pub fn log(&self, from: usize, budget: &Budget) -> Result<Log> {
        let (mut events, mut tally) = (Vec::new(), Tally { words: 0, budget });
        let lineup = |turns| {
            let narrators = self.narrators_after(turns, budget)?;
            Ok::<_, Diagnostic>(if let [only] = &narrators[..] { only.lineup() } else { None })
        };
        let mut opening = lineup(from)?;
        for (turn, Turn { from, choice, .. }) in self.trail.turns.iter().enumerate().skip(from) {
            let (deed, mover) = (self.narrated(turn, choice, budget)?, self.game.mover(from));
            if deed.step().is_some() {
                opening = opening.zip(lineup(turn + 1)?).map(|(mut opening, later)| {
                    opening.widen(&later);
                    opening
                });
            }
            if deed.is_told() {
                let number = self.own_turns.binary_search(&turn).ok().map(|earlier| earlier + 1);
                let (is_users, is_forced) = (mover == self.user, !self.was_decided(turn));
                events.push(Event { number, mover, is_users, is_forced, deed: tally.add(deed)? });
            }
        }
        Ok(Log { events, opening })
    }

    /// The position as it stands.
    pub fn view(&self, budget: &Budget) -> Result<View> {
        let (mut tally, turns) = (Tally { words: 0, budget }, &self.trail.turns);
        let offered = |(index, (at, choice))| match index < MOST_NARRATED {
            true => tally.add(self.narrated_at(at, turns.len(), choice, budget)?),
            false => tally.add(self.game.deed(at, choice)),
        };
        let (choices, behind) = (self.choices(budget)?, self.steps_at_once(budget)?);
        let steps = behind.iter().flat_map(|it| it.steps.iter().map(|step| (&it.position, step)));
        let choices = choices.iter().map(|choice| (self.position(), choice)).chain(steps);
        let menu = choices.enumerate().map(offered).collect::<Result<Vec<_>, _>>()?;
        let narrators = self.narrators_after(turns.len(), budget)?;
        let situation = self.game.situation(&self.trail, menu.is_empty(), budget);
        let wanted = situation.wanted().filter(|_| menu.is_empty());
        let last_step =
            turns.iter().rposition(|turn| self.game.deed(&turn.from, &turn.choice).step().is_some());
        let last_step = last_step.map(|turn| self.narrated(turn, &turns[turn].choice, budget)).transpose()?;
        Ok(View {
            user: self.user,
            preface: None,
            untold: 0,
            log: Log::default(),
            last_step,
            scene: Whereabouts {
                lineups: narrators.iter().map(Narrator::lineup).collect(),
                ..self.game.scene(self.position())
            },
            impasse: wanted
                .map(|(side, wanted)| narrators[side].impasse(&wanted, budget))
                .unwrap_or_default(),
            situation,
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
    pub(super) fn view_since(&self, from: usize, budget: &Budget) -> Result<View> {
        let told = from.max(self.trail.turns.len().saturating_sub(EVENTS_SHOWN));
        let mut view = View { untold: told - from, log: self.log(told, budget)?, ..self.view(budget)? };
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
    ) -> Result<Vec<String>> {
        let statement = |index: usize| {
            let turn = &self.trail.turns[index];
            let written = self.game.statement(&turn.from, &turn.choice, budget)?;
            Ok(match replaces.take() {
                Some(number) => format!("reply at {number} {written}"),
                None if self.game.mover(&turn.from) == self.user => format!("move {written}"),
                None => format!("reply {written}"),
            })
        };
        // A step that was picked at once is saved as that one move. Even the only step is, if the user named it.
        let is_renamed = |turn: usize| {
            let Some(made) = self.trail.turns.get(turn).filter(|_| !self.was_decided(turn)) else {
                return false;
            };
            self.game.choices(&made.from, budget).is_ok_and(|menu| menu.first() != Some(&made.choice))
        };
        let is_picked_at_once = |turn: usize| {
            self.own_turns.binary_search(&turn).is_ok()
                && (*self.turns_of(turn).end() > turn || is_renamed(turn + 1))
        };
        let is_saved = |&turn: &usize| match turn.checked_sub(1) {
            Some(before) if before >= from && is_picked_at_once(before) => true,
            _ => self.was_decided(turn) && !is_picked_at_once(turn),
        };
        (from..self.trail.turns.len()).filter(is_saved).map(statement).collect()
    }
}

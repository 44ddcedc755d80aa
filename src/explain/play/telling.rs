//! What the user is shown of a play: its moves so far, and the position that they lead to.

use super::Play;
use crate::diagnostic::Diagnostic;
use crate::explain::describe::{Focus, Scene};
use crate::explain::ending::Ending;
use crate::explain::view::{EVENTS_SHOWN, Event, View};
use crate::explain::{choose, narrate};
use crate::game::{Choice, Setup};
use crate::limits::Budget;

impl Play {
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

    /// What can be done once the play is over.
    fn ways_on(&self) -> String {
        if !self.can_undo() {
            let other_side = self.user.opponent().keyword();
            format!("You had no choice to make. `play {other_side}` takes the other side, `stop` leaves.")
        } else {
            "`undo` takes back your last move, `log` shows the play, `stop` leaves it.".to_owned()
        }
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
                ending: Some(ending),
                ways_on: self.ways_on(),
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
    pub(super) fn view_since(&self, from: usize, budget: &Budget) -> Result<View, Diagnostic> {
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
        if view.winner() != Some(self.user) {
            view.remarks.extend(self.regret(game, if view.is_over { 0 } else { from }, budget)?);
        }
        Ok(view)
    }
}

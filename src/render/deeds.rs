//! Words for the moves of a play, in each kind of game.

use super::text::{Text, text};
use super::{comparing, narration};
use crate::explain::Act;
use crate::play::{Deed, Event, Regret};
use crate::words::ordinal;

/// What is done, to follow "you" if `is_you`, and else "Defender".
pub fn deed(deed: &Deed, is_you: bool) -> Text {
    match deed {
        Deed::Checking(act) => narration::act(act, is_you),
        Deed::Comparing { model, made, is_answer } => comparing::play::deed(model, made, *is_answer, is_you),
        Deed::LoneModel(step) => narration::with_note(narration::step(step), narration::step_note(step)),
    }
}

/// The move at `index` of a menu, and what is worth knowing about it.
pub fn offer(menu: &[Deed], index: usize) -> (Text, Text) {
    match &menu[index] {
        // The last name stands for all that were never seen.
        Deed::Checking(act @ Act::Pick { sort: None, .. }) if index + 1 == menu.len() => {
            (narration::offered(act), narration::note(act) + " (all such names behave alike)")
        }
        Deed::Checking(act) => (narration::offered(act), narration::note(act)),
        Deed::Comparing { model, made, .. } => {
            (comparing::play::offered(model, made), comparing::words::way(made))
        }
        Deed::LoneModel(step) => (narration::step(step), narration::step_note(step)),
    }
}

pub fn event(event: &Event) -> Text {
    let done = deed(&event.deed, event.is_users);
    let Some(mover) = event.mover else { return done };
    let subject = if event.is_users { Text::from("you") } else { mover.into() };
    text!("{} {}{}", subject, done, event.is_forced.then_some(", the only such step"))
}

/// `Your 2nd move, to claim …,`
pub fn regretted(regret: &Regret) -> Text {
    text!("Your {} move, to {},", ordinal(regret.number), deed(&regret.deed, true))
}

/// The command that goes back to before a regretted move.
pub fn way_back(regret: &Regret) -> Text {
    Text::command(&if regret.undo == 1 { "undo".to_owned() } else { format!("undo {}", regret.undo) })
}

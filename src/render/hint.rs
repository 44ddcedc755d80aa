//! `hint` in a play, as text and as JSON.

use serde_json::{Value, json};

use super::screen::Screen;
use super::text::{Text, text};
use super::{comparing, deeds};
use crate::play::{Advice, Deed, Hint};
use crate::words::count;

pub fn show(screen: &mut Screen, hint: &Hint) {
    match hint {
        Hint::Move(advice) => {
            let number = text!("Move {}", advice.number).running(&format!("move {}", advice.number));
            screen.prose(text!("{}: {}.", number, deeds::deed(&advice.deed, true)));
            screen.prose(reason(advice));
        }
        Hint::TooLate { can_undo } => screen.prose(too_late(*can_undo)),
    }
}

fn too_late(can_undo: bool) -> Text {
    match can_undo {
        true => text!("The play is over. {} takes back your last move.", Text::command("undo")),
        false => "The play is over, and you had no choice to make in it.".into(),
    }
}

fn reason(Advice { wins, outlook, detour, deed, .. }: &Advice) -> Text {
    if let Some(detour) = detour {
        return text!(
            "This position can be won, but the way leads back to one that the play has been at, which ends it in a \
             loop that you lose. {} made no progress; {} goes back there.",
            deeds::regretted(detour),
            deeds::way_back(detour),
        );
    }
    if let Deed::Comparing { is_answer, .. } = deed {
        return comparing::play::outlook(*wins, *is_answer, outlook);
    }
    let steps = outlook.steps.map(|steps| (steps, text!("{} of the model", count(steps, "step"))));
    match (wins, steps, outlook.is_exact) {
        (true, Some((0, _)), _) => "It wins without another step of the model.".into(),
        (true, Some((_, steps)), true) => text!("It wins: you can force an end within {}.", steps),
        (true, Some((_, steps)), false) => text!(
            "It wins: you can force an end within {}. A limit was reached in the search for a quicker way.",
            steps
        ),
        (true, None, true) => {
            "It keeps the win: the solver can make the play go on for ever, but only round loops that you win.".into()
        }
        (true, None, false) => {
            "It keeps the win. A limit was reached before it was known whether you can force an end.".into()
        }
        (false, Some((0, _)), true) => "No move wins here, and none holds out for even one more step of the model.".into(),
        (false, Some((_, steps)), true) => text!("No move wins here. This one holds out longest: {}.", steps),
        (false, Some((_, steps)), false) => text!(
            "No move wins here. After this one the solver can force an end within {}. A limit was reached before it \
             was known which move holds out longest.",
            steps
        ),
        (false, None, true) => {
            "No move wins here. This one avoids a dead end, but the solver wins every loop that it allows.".into()
        }
        (false, None, false) => {
            "No move wins here. A limit was reached before it was known how long you can hold out.".into()
        }
    }
}

pub fn json(hint: &Hint) -> Value {
    match hint {
        Hint::Move(advice) => json!({
            "number": advice.number,
            "text": Value::from(deeds::deed(&advice.deed, true)),
            "reason": Value::from(reason(advice)),
            "wins": advice.wins && advice.detour.is_none(),
            "steps": advice.outlook.steps,
            "exact": advice.outlook.is_exact,
            "undo": advice.detour.as_ref().map(|detour| detour.undo),
        }),
        Hint::TooLate { can_undo } => json!({ "remarks": [too_late(*can_undo).to_string()] }),
    }
}

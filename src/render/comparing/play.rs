//! The words of the bisimulation game.

use serde_json::{Value, json};

use super::words::{self, title};
use crate::compare::{Move, SideTitle};
use crate::game::Outlook;
use crate::play::{Stage, Standoff, Whereabouts};
use crate::render::text::{Text, text};
use crate::render::{narration, pointers};
use crate::syntax::Relation;
use crate::words::count;

/// `desk: ticket('a) --> after('a)`, as `move` takes it.
pub fn offered(model: &SideTitle, made: &Move) -> Text {
    text!("{}: {}", title(model), narration::step(&made.step))
}

/// What is done, to follow "you" if `is_you`, and else "Defender".
pub fn deed(model: &SideTitle, made: &Move, is_answer: bool, is_you: bool) -> Text {
    let verb = if is_answer { "answer" } else { "step" };
    let done = text!("{}{} in {}", verb, (!is_you).then_some("s"), offered(model, made));
    narration::with_note(done, words::note(made))
}

/// What stands above the menu, unless the play has been won.
pub fn question(Standoff { relation, sides, titles, stage, .. }: &Standoff) -> Option<Text> {
    match stage {
        Stage::Challenge if sides.len() == 1 => {
            Some(text!("Pick a step of {}:", title(&titles[sides[0] as usize])))
        }
        Stage::Challenge if matches!(relation, Relation::MutualSimulation(_)) => {
            Some("Pick a step of either model, and keep to that model from then on:".into())
        }
        Stage::Challenge => Some("Pick a step of either model:".into()),
        Stage::Answer(side, label) => {
            Some(text!("Answer {} in {}:", narration::label(label), title(&titles[*side as usize])))
        }
        Stage::NoAnswer(..) | Stage::NoChallenge | Stage::Recurred => None,
    }
}

/// Why the play has been won.
pub fn reason(Standoff { sides, titles, stage, .. }: &Standoff) -> Option<Text> {
    match stage {
        Stage::Challenge | Stage::Answer(..) => None,
        Stage::NoAnswer(side, label, obstacle) => {
            let why = obstacle.as_ref().map(|it| text!(": {}", words::obstacle(it, label)));
            let model = title(&titles[*side as usize]);
            Some(text!("{} cannot answer {}{}.", model, narration::label(label), why))
        }
        Stage::NoChallenge if sides.len() == 1 => {
            Some(text!("{} has no step left.", title(&titles[sides[0] as usize])))
        }
        Stage::NoChallenge => Some("Neither model has a step left.".into()),
        Stage::Recurred => {
            Some("Every step has been answered, and a play that never ends is Defender's.".into())
        }
    }
}

/// Why `hint` names its move.
pub fn outlook(wins: bool, is_answer: bool, outlook: &Outlook) -> Text {
    let doubt = (!outlook.is_exact).then_some(" A limit ended the search for a quicker attack.");
    match (wins, outlook.steps) {
        (true, None) => "It keeps the win: from there, every challenge has an answer.".into(),
        (true, Some(1)) => "It wins at once: there is no answer.".into(),
        (true, Some(rounds)) => {
            text!("It wins within {}, counting this one.{}", count(rounds, "round"), doubt)
        }
        (false, Some(rounds)) if is_answer => {
            text!(
                "No answer wins here. This one holds out longest: Attacker needs {}.{}",
                count(rounds, "more round"),
                doubt
            )
        }
        (false, _) => "No move wins here: every challenge has an answer that keeps the two related.".into(),
    }
}

/// Each model's name, state and last step.
pub fn sides_json(standoff: &Standoff, scene: &Whereabouts) -> Value {
    let side = |index: usize| {
        json!({
            "model": &*standoff.titles[index].key,
            "state": scene.states[index].text,
            "location": scene.states[index].location.0,
            "last_step": standoff.last_steps[index].as_ref().map(pointers::step),
        })
    };
    json!([side(0), side(1)])
}

//! What `example` and `separate` have found, or how far they looked.

use serde_json::{Value, json};

use super::screen::Screen;
use super::text::{Style, Text, text};
use crate::model::Model;
use crate::outcome::Example;
use crate::player::Player;
use crate::search::Reach;
use crate::syntax::label;
use crate::words::count;

/// The definition of a model, set off from the text around it.
pub fn definition(screen: &mut Screen, name: &str, model: &dyn Model) {
    screen.gap();
    model.script(name).lines().for_each(|line| screen.line(Text::code(format!("  {line}"))));
    screen.gap();
}

pub fn show(screen: &mut Screen, Example { first, second, found, reach }: &Example) {
    let Some((name, found)) = found else { return none(screen, second.is_some(), reach) };
    let shown = label(name);
    screen.prose(match second {
        Some(_) => text!("They differ on this model, which is now `{}`:", Text::code(&shown)),
        None => {
            text!("It {} on this model, which is now `{}`:", Text::verdict(found.winner), Text::code(&shown))
        }
    });
    definition(screen, name, &*found.model);
    if let Some(second) = second {
        let verdicts = [(found.winner, first), (found.winner.opponent(), second)];
        screen.table(
            "  ",
            verdicts.map(|(winner, formula)| vec![Text::verdict(winner), Text::formula(formula)]),
        );
        screen.gap();
    }
    if screen.look.is_interactive {
        let (why, play) = (Text::command("why"), Text::command("play"));
        let text = match second {
            Some(second) => {
                let other = Text::command(&format!("why {shown} |= {second}"));
                text!("{} and {} are about the first. For the second: {}", why, play, other)
            }
            None => text!("{} explains it; {} lets you try to attack it.", why, play),
        };
        screen.aside("", text);
    }
}

fn none(screen: &mut Screen, is_separating: bool, reach: &Reach) {
    let (what, claim) = match is_separating {
        true => ("on which they differ", "they mean the same"),
        false => ("on which it holds", "there is none"),
    };
    screen.line(Text::styled(Style::Strong, format!("No model was found {what}.")));
    let names = match reach.most_registers {
        0 => String::new(),
        most => format!(", and up to {} held in a state", count(most, "name")),
    };
    let mut told = format!(
        "The search tried a sample of {}, with up to {} and {}{names}.",
        count(reach.models, "model"),
        count(reach.most_states, "state"),
        count(reach.most_rules, "rule"),
    );
    if reach.passed_over > 0 {
        told += &format!(" It passed over {} whose games were too large.", count(reach.passed_over, "other"));
    }
    if reach.is_cut_short {
        told += " It stopped early, because the games took so much work.";
    }
    screen.prose(format!("{told} That does not prove that {claim}."));
}

pub fn reach_json(reach: &Reach) -> Value {
    json!({
        "models": reach.models,
        "states": reach.most_states,
        "rules": reach.most_rules,
        "names": reach.most_registers,
        "passed_over": reach.passed_over,
        "stopped_early": reach.is_cut_short,
    })
}

pub fn json(Example { second, found, reach, .. }: &Example) -> Value {
    let mut object = json!({
        "found": found.is_some(),
        "model": found.as_ref().map(|(name, _)| &**name),
        "definition": found.as_ref().map(|(name, found)| found.model.script(name)),
        "searched": reach_json(reach),
    });
    if second.is_some() {
        let holding = |winner| if winner == Player::Defender { "first" } else { "second" };
        object["holds"] = found.as_ref().map(|(_, found)| holding(found.winner)).into();
    }
    object
}

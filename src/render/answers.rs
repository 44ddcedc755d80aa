//! Whether an answer is right, and what is wrong with it.

use serde_json::{Value, json};

use super::definitions::summary;
use super::example::{definition, reach_json};
use super::exercises::result_style;
use super::screen::Screen;
use super::text::{Style, Text, text};
use crate::player::Player;
use crate::syntax::label;
use crate::teaching::{Answered, Case, Mistake, Task};
use crate::words::count;

/// A longer model would push the verdict off the screen.
const MOST_MODEL_LINES: usize = 14;

/// What the answer does wrong, as a predicate: `holds on m, where it should fail`.
pub fn fault(mistake: &Mistake) -> String {
    match mistake {
        Mistake::Case { case, .. } => {
            let wanted = if case.wanted == Player::Defender { "hold" } else { "fail" };
            format!("{} on `{}`, where it should {wanted}", case.wanted.opponent().verdict(), case.title)
        }
        Mistake::Unmet(requirement) => format!("does not meet `{}`", requirement.question.title),
        Mistake::TooManyStates { states, most } => {
            format!("has {}, where it may have {most}", count(*states, "state"))
        }
        Mistake::Verdict(winner) => {
            format!("says that it {}, but it {}", winner.opponent().verdict(), winner.verdict())
        }
        Mistake::State(state, Player::Defender) => format!("leaves out `{state}`, where the formula holds"),
        Mistake::State(state, Player::Attacker) => format!("lists `{state}`, where the formula fails"),
        Mistake::Lost => "loses the play".to_owned(),
        Mistake::Overruled => "wins only by making a move for the solver".to_owned(),
        Mistake::Unfinished => "does not finish the play".to_owned(),
    }
}

/// What a right answer has been found to do, and no more.
pub fn merit(Answered { exercise, reach, .. }: &Answered) -> String {
    let specification = match &exercise.task {
        Task::Formula(specification) => specification,
        Task::Model(_) => return "meets all that is required".to_owned(),
        Task::Verdict(_, winner) => return format!("says that it {}, and so it does", winner.verdict()),
        Task::States(..) => return "lists just the states where the formula holds".to_owned(),
        Task::Game(..) => return "wins the play".to_owned(),
    };
    let cases = match specification.cases.len() {
        0 => None,
        1 => Some("has the right verdict in the one case".to_owned()),
        _ => Some("has the right verdict in every case".to_owned()),
    };
    let solution = specification.solution.as_ref().map(|_| match reach {
        Some(reach) => {
            format!("no difference from the solution was found on {}", count(reach.models, "small model"))
        }
        None => "it means the same as the solution".to_owned(),
    });
    Vec::from_iter([cases.unwrap_or("passes".to_owned())].into_iter().chain(solution)).join(", and ")
}

pub fn show(screen: &mut Screen, answered: &Answered) {
    let Answered { exercise, place, mistake, hint, next, .. } = answered;
    let word = (result_style(mistake.is_none()), answered.result().to_owned());
    let is_interactive = screen.look.is_interactive;
    let subject = match place.source.path {
        Some(_) => format!("the answer to {} on line {}", label(&exercise.name), place.line()),
        None => "your answer".to_owned(),
    };
    let predicate = mistake.as_ref().map_or_else(|| merit(answered), fault);
    screen.gap();
    screen.table("", [vec![word, (Style::Plain, format!("{subject} {predicate}"))]]);
    let Some(mistake) = mistake else {
        if let Some(next) = next.as_ref().filter(|_| is_interactive) {
            screen.prose(text!("Next: {}", Text::command(&format!("exercise {}", label(next)))));
        }
        return;
    };
    evidence(screen, mistake);
    hint.iter().for_each(|hint| screen.paragraph("Hint: ", hint));
    if is_interactive {
        screen.prose(ways_on(mistake));
    }
}

/// The model that shows a mistake, and the teacher's reason.
pub fn evidence(screen: &mut Screen, mistake: &Mistake) {
    match mistake {
        Mistake::Case { case, is_redefined } => {
            model(screen, case);
            if *is_redefined {
                screen.prose("That is the exercise's own model; its name has since been given to another.");
            }
            if case.is_found {
                screen.prose("The formula is right on the listed cases. A search found this model.");
            }
            case.reason.iter().for_each(|reason| screen.prose(reason));
        }
        Mistake::Unmet(requirement) => requirement.reason.iter().for_each(|reason| screen.prose(reason)),
        _ => {}
    }
}

fn model(screen: &mut Screen, Case { name, named, is_found, .. }: &Case) {
    if *is_found || named.model.script(name).lines().nth(MOST_MODEL_LINES).is_none() {
        return definition(screen, name, &*named.model);
    }
    screen.gap();
    screen.paragraph("  ", format!("{}: {}", label(name), summary(&*named.model)));
    screen.gap();
}

fn ways_on(mistake: &Mistake) -> Text {
    let [why, play, states, again] = ["why", "play", "states", "answer play"].map(Text::command);
    match mistake {
        Mistake::Case { .. } | Mistake::Unmet(_) | Mistake::Verdict(_) => {
            text!("{} explains this verdict, and {} lets you dispute it. Then `answer` again.", why, play)
        }
        Mistake::TooManyStates { .. } => text!("Look for states that behave alike. Then `answer` again."),
        Mistake::State(..) => text!("Think again and `answer`, or see every verdict with {}.", states),
        Mistake::Lost | Mistake::Overruled | Mistake::Unfinished => text!("{} starts again.", again),
    }
}

pub fn json(answered: &Answered) -> Value {
    let mut object = json!({ "exercise": &*answered.exercise.name, "result": answered.result() });
    answered.reach.iter().for_each(|reach| object["searched"] = reach_json(reach));
    let Some(mistake) = &answered.mistake else { return object };
    match mistake {
        Mistake::Case { case, .. } => {
            object["model"] = case.title.as_str().into();
            object["verdict"] = case.wanted.opponent().verdict().into();
            object["wanted"] = case.wanted.verdict().into();
            object["reason"] = case.reason.as_deref().into();
            if case.is_found {
                object["definition"] = case.named.model.script(&case.name).into();
            }
        }
        Mistake::Unmet(requirement) => {
            object["require"] = requirement.question.title.as_str().into();
            object["reason"] = requirement.reason.as_deref().into();
        }
        Mistake::State(state, _) => object["state"] = state.as_str().into(),
        _ => {}
    }
    object["mistake"] = fault(mistake).into();
    object["hint"] = answered.hint.as_deref().into();
    object
}

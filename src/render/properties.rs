//! Words for the prelude's properties: what their verdict means, where a loop is fair, and what it starves.

use serde_json::{Value, json};

use super::narration::{self, quoted};
use super::screen::Screen;
use super::text::{Text, text};
use crate::explain::{Meeting, PropertyStory, Starved, Starving};
use crate::logic::{FairnessAssumption, Property};
use crate::words::joined;

/// To stand under the property. `None` if its fixpoint-free definition speaks for itself.
pub fn caption(
    Property { name, arguments, assumptions }: &Property,
    truth: bool,
    is_loop: bool,
) -> Option<Text> {
    let (first, goal) = (quoted(arguments.first()?), quoted(arguments.last()?));
    let kind = if assumptions.is_empty() { "complete" } else { "fair" };
    let course = match (is_loop, assumptions.is_empty()) {
        (false, _) => "this run ends",
        (true, true) => "this run goes on for ever",
        (true, false) => "this run is fair, and goes on for ever",
    };
    let reason = match (&**name, truth) {
        ("always" | "AG", true) => text!("{} holds in every state that can be reached", goal),
        ("possibly" | "EF", false) => text!("{} holds in no state that can be reached", goal),
        ("eventually" | "AF", true) => text!("every {} run reaches {}", kind, goal),
        ("eventually" | "AF" | "until" | "AU", false) => text!("{} without reaching {}", course, goal),
        ("inevitably", true) => text!("every {} run has a step {}", kind, goal),
        ("inevitably", false) => text!("{} without a step {}", course, goal),
        ("forever" | "EG", true) => text!("{}, and {} holds all along it", course, goal),
        ("forever" | "EG", false) => text!("no complete run has {} all along", goal),
        ("until" | "AU", true) => text!("every complete run reaches {}, with {} until then", goal, first),
        ("EU", false) => text!("no run reaches {} with {} until then", goal, first),
        ("never", true) => "the model has no such run".into(),
        ("never", false) => "the model has such a run".into(),
        _ => return None,
    };
    Some(text!("{}: {}", truth.to_string(), reason))
}

fn strength(is_strong: bool) -> &'static str {
    if is_strong { "strongly fair" } else { "fair" }
}

fn meeting(meeting: &Meeting) -> Text {
    match meeting {
        Meeting::Taken { step, label } => {
            text!("taken at step {}, {}", step.to_string(), narration::label(label))
        }
        Meeting::ImpossibleAfter(step) => text!("not possible after step {}", step.to_string()),
        Meeting::NeverPossible => "never possible in the loop".into(),
    }
}

/// The table of where a fair loop meets each assumption.
pub fn show(screen: &mut Screen, story: Option<&PropertyStory>) {
    let Some(PropertyStory { property, meetings, .. }) = story.filter(|it| !it.meetings.is_empty()) else {
        return;
    };
    let row = |(FairnessAssumption { step, is_strong }, met): (&FairnessAssumption, &Meeting)| {
        vec![Text::formula(format!("{} {{{step}}}", strength(*is_strong))), meeting(met)]
    };
    screen.prose("The loop meets each assumption:");
    screen.table("  ", property.assumptions.iter().zip(meetings).map(row));
    screen.gap();
}

/// The assumptions of the property, with those that rule out its loop added or made strong.
fn suggestion(property: &Property, Starving { starved, is_strong }: &Starving) -> String {
    let kept = property.assumptions.iter().filter(|own| starved.iter().all(|it| it.step != own.step));
    let clause = |strong: bool| {
        let written = kept.clone().filter(|it| it.is_strong == strong).map(|it| &it.step);
        let added = starved.iter().filter(|_| *is_strong == strong).map(|it| &it.step);
        let steps = joined(written.chain(added), ", ");
        (!steps.is_empty()).then(|| format!("{} {{{steps}}}", strength(strong)))
    };
    joined([false, true].into_iter().filter_map(clause), " ")
}

pub fn remarks(PropertyStory { property, starving, .. }: &PropertyStory) -> Option<Text> {
    let starving @ Starving { starved, is_strong } = starving.as_ref()?;
    let name =
        |Starved { agent, step }: &Starved| agent.as_ref().map_or(quoted(step), |agent| text!("{}", agent));
    let (can, does) = match (starved[0].agent.is_some(), starved.len()) {
        (true, 1) => ("it can move", "does"),
        (true, _) => ("each can move", "does"),
        (false, 1) => ("it is possible", "happens"),
        (false, _) => ("each is possible", "happens"),
    };
    Some(text!(
        "The loop starves {}: {} in {} of the loop, and never {}. To leave out such runs, assume `{}`.",
        Text::listed(starved.iter().map(name), "and"),
        can,
        if *is_strong { "some states" } else { "every state" },
        does,
        Text::formula(suggestion(property, starving)),
    ))
}

pub fn json(story: Option<&PropertyStory>) -> Value {
    let Some(PropertyStory { property, meetings, starving }) = story else { return json!({}) };
    let met = |(assumption, meeting): (&FairnessAssumption, &Meeting)| {
        let how = match meeting {
            Meeting::Taken { .. } => "taken",
            Meeting::ImpossibleAfter(_) => "impossible",
            Meeting::NeverPossible => "never possible",
        };
        json!({ "assumption": assumption.step, "strong": assumption.is_strong, "met": how, "step": meeting.step() })
    };
    json!({
        "property": &*property.name,
        "fairness": Value::from_iter(property.assumptions.iter().zip(meetings).map(met)),
        "starved": Value::from_iter(starving.iter().flat_map(|it| &it.starved).map(|it| &*it.step)),
        "suggestion": starving.as_ref().map(|starving| suggestion(property, starving)),
    })
}

//! Words for how a play of the model-checking game has ended.

use super::narration::{bindings, open_label};
use super::properties;
use super::text::{Text, text};
use crate::explain::{
    Cause, DeadEnd, Ending, Endless, Finish, Impasse, Negation, OpenLabel, Sighting, TestedName,
};
use crate::name::Name;
use crate::syntax::{Modality, state_label};
use crate::words::{applied, brief};

/// To stand under the part that decides: `false: x and y are both 'a`.
pub fn caption(ending: &Ending) -> Text {
    let is_loop = matches!(ending.finish, Finish::Loop { .. });
    if let Some(caption) =
        ending.story.as_ref().and_then(|it| properties::caption(&it.property, ending.truth(), is_loop))
    {
        return caption;
    }
    match &ending.finish {
        Finish::Loop { fixpoint, .. } => endless(fixpoint),
        Finish::DeadEnd { dead_end: reached, run_of, .. } => {
            dead_end(reached)
                + run_of.map(|modality| match modality {
                    Modality::Diamond => ": the model has a run that the diamond asks for",
                    Modality::Box => ": the model has a run that the box forbids",
                })
        }
    }
}

/// The sentences that complete the reason, beside what `impasse` says.
pub fn remarks(ending: &Ending, impasse: &Impasse) -> Vec<Text> {
    let detail = match &ending.finish {
        Finish::DeadEnd { .. } if impasse.deadlock.is_some() => None,
        Finish::DeadEnd { other_steps, .. } => other_steps.as_deref().map(steps_instead),
        Finish::Loop { renamed, made, .. } => Some(round(renamed, made)),
    };
    let negation = ending.negation.map(|negation| {
        let place = if negation == Negation::Premise { "on the left of `=>`" } else { "negated" };
        let truth = ending.truth().to_string();
        text!("That part is {}, so its being {} is a win for {}.", place, truth, ending.winner)
    });
    detail.into_iter().chain(negation).chain(ending.story.as_ref().and_then(properties::remarks)).collect()
}

pub fn dead_end(DeadEnd { truth, cause }: &DeadEnd) -> Text {
    let reason = match cause {
        Cause::Literal => return text!("the play reaches `{}`", Text::formula(truth.to_string())),
        Cause::Trivial => return truth.to_string().into(),
        Cause::Comparison(left, right) => comparison(left, right),
        Cause::History { term: TestedName { variable, name }, is_seen } => {
            let subject =
                variable.as_ref().map_or(name.into(), |variable| text!("{} is {}, which", variable, name));
            text!("{} has {}", subject, if *is_seen { "been seen" } else { "never been seen" })
        }
        Cause::State { found: all, bindings: values } => {
            let values = values.iter().map(|value| text!("{} is {}", value.called(), &value.name));
            Text::listed(all.iter().map(found).chain(values), "and")
        }
        Cause::NoStep { state, bindings: values } => text!(
            "{} has no such step{}{}",
            state.as_ref().map_or("this state".into(), |state| Text::state(brief(state))),
            (!values.is_empty()).then(|| text!(" with {}", bindings(values))),
            truth.then_some(", so the box has nothing to check"),
        ),
    };
    text!("{}: {}", truth.to_string(), reason)
}

fn found(found: &Sighting) -> Text {
    match found {
        Sighting::Variable { variable, name: Some(name) } => text!("{} is {}", variable, name),
        Sighting::Variable { variable, name: None } => text!("{} is a private name", variable),
        Sighting::Agent { agent, state, names } => {
            let names =
                names.iter().map(|name| name.as_ref().map_or("a private name".to_owned(), Name::to_string));
            let state = Text::state(applied(state_label(state), names));
            agent
                .as_ref()
                .map_or(text!("the state is {}", &state), |agent| text!("{}'s state is {}", agent, &state))
        }
    }
}

fn comparison(left: &TestedName, right: &TestedName) -> Text {
    match ((&left.variable, &left.name), (&right.variable, &right.name)) {
        ((Some(x), a), (Some(y), b)) if a == b => text!("{} and {} are both {}", x, y, a),
        ((Some(x), a), (Some(y), b)) => text!("{} is {} and {} is {}", x, a, y, b),
        ((Some(x), a), _) | (_, (Some(x), a)) => text!("{} is {}", x, a),
        ((_, a), (_, b)) => text!("these are {}", if a == b { "the same name" } else { "different names" }),
    }
}

fn endless(fixpoint: &Endless) -> Text {
    match (&fixpoint.variable, fixpoint.is_greatest) {
        (Some(variable), true) => {
            text!("true: {} is a greatest fixpoint, so it may go on for ever, as it does here", variable)
        }
        (Some(variable), false) => {
            text!("false: {} is a least fixpoint, so it must end, and here it never does", variable)
        }
        (None, true) => "true: the repetition goes on for ever, and nothing goes wrong".into(),
        (None, false) => "false: the repetition must come to an end, and here it never does".into(),
    }
}

pub fn endless_in_brief(fixpoint: &Endless) -> Text {
    let verdict = if fixpoint.is_greatest { "may go on for ever" } else { "must end, and never does" };
    text!("{} {}", fixpoint.variable.as_deref().unwrap_or("the repetition"), verdict)
}

fn steps_instead(labels: &[OpenLabel]) -> Text {
    let listed = Text::listed(labels.iter().map(|label| Text::code(open_label(label))), "and");
    match labels.len() {
        0 => "That state has no steps at all.".into(),
        1 => text!("That state's only step is {}.", listed),
        _ => text!("That state's steps are {}.", listed),
    }
}

fn round(renamed: &[(Name, Name)], made: &[Name]) -> Text {
    let changes =
        Text::listed(renamed.iter().map(|(old, new)| text!("{} in the place of {}", new, old)), "and");
    let changes = (!renamed.is_empty()).then(|| text!(", but with {}", changes));
    let (verb, what) = if made.len() == 1 { ("is", "a name") } else { ("are", "names") };
    let names = Text::listed(made, "and");
    let anew = text!(" {} {} made anew: every round takes {} never seen before.", names, verb, what);
    text!("Each round ends where it began{}.{}", changes, (!made.is_empty()).then_some(anew))
}

//! Words for moves: in a menu, as a question, and once they are made.

use super::describe::{self, brief, claims_as_written};
use crate::game::{Choice, Position, Setup};
use crate::logic::{Action, Form, Kind};
use crate::model::{Configuration, Model, Origin, Transition};
use crate::name::Name;
use crate::words::joined;

/// A move as it is offered: what it is, and what is worth knowing about it.
pub struct Offer {
    pub text: String,
    pub note: String,
    pub is_formula: bool,
}

/// A step from `source`, with the model's own remark and what its new names are, unless they are `fixed`
/// by the formula anyway.
pub fn step_offer(
    model: &dyn Model,
    source: &Configuration,
    variables: &[(String, Name)],
    fixed: &[&Name],
    transition: &Transition,
) -> Offer {
    let Transition { step, names, .. } = transition;
    let place = |index| step.label.iter().position(|origin| *origin == Origin::New(index));
    let chosen = (0..step.new.len() as u32)
        .filter_map(place)
        .map(|at| &names[at])
        .filter(|name| !fixed.contains(name));
    let notes = chosen.map(|name| format!("{name} {}", describe::name_with(model, source, variables, name)));
    let note = joined(model.remark(&source.state, step).map(describe::remark).into_iter().chain(notes), ", ");
    Offer { text: describe::step(model, transition), note, is_formula: false }
}

pub fn offer(setup: &Setup, position: &Position, choice: &Choice) -> Offer {
    let (model, configuration) = (&*setup.model, &position.configuration);
    let variables = describe::variables(setup, position);
    match choice {
        Choice::Name(name) => Offer {
            text: name.to_string(),
            note: describe::name_with(model, configuration, &variables, name),
            is_formula: false,
        },
        Choice::Step(transition) => {
            let slots = if let Kind::Modal { action: action @ Action::Is(_), .. } = setup.kind(position) {
                action.slots()
            } else {
                Vec::new()
            };
            let fixed: Vec<&Name> = slots.into_iter().map(|slot| setup.name(position, slot)).collect();
            step_offer(model, configuration, &variables, &fixed, transition)
        }
        Choice::Part(index) => part(setup, position, *index),
        Choice::Unfold => Offer { text: String::new(), note: String::new(), is_formula: false },
    }
}

fn part(setup: &Setup, position: &Position, index: usize) -> Offer {
    let node = setup.nnf.node(position.node);
    let Kind::Junction { parts, spans, .. } = &node.kind else { unreachable!("only a junction has parts") };
    let written = || node.written.definition.text(spans[index]);
    let (text, note) = match (node.written.form, index) {
        (Form::Implication, 0) => (format!("!({})", written()), "the premise is false"),
        (Form::Implication, _) => (written(), "the conclusion is true"),
        (Form::Path { repeats: true, .. }, 0) => (setup.nnf.text(parts[0]), "stop repeating"),
        (Form::Path { repeats: true, .. }, _) => (written(), "repeat once more"),
        _ => (written(), ""),
    };
    Offer { text, note: note.to_owned(), is_formula: true }
}

/// `y = 'b`, a label, or a part of a junction: a move in a word or two, for an edge or a proof.
pub fn tag(setup: &Setup, position: &Position, choice: &Choice) -> String {
    match (setup.kind(position), choice) {
        (Kind::Pick { variable, .. }, Choice::Name(name)) => format!("{variable} = {name}"),
        (_, Choice::Step(transition)) => describe::step_label(&*setup.model, transition),
        _ => String::new(),
    }
}

/// What the owner of `position` is being asked.
pub fn question(setup: &Setup, position: &Position) -> String {
    let node = setup.nnf.node(position.node);
    let claims = node.kind.owner().is_some_and(|owner| claims_as_written(setup, position, owner));
    let question = match (&node.kind, node.written.form, claims) {
        (Kind::Pick { variable, .. }, _, true) => {
            format!("You claim that this holds for some {variable}. Pick it:")
        }
        (Kind::Pick { variable, .. }, _, false) => {
            format!("You doubt that this holds for every {variable}. Pick one:")
        }
        (Kind::Modal { .. }, _, true) => {
            "You claim that the rest holds after some such step. Pick it:".to_owned()
        }
        (Kind::Modal { .. }, _, false) => {
            "You doubt that the rest holds after every such step. Pick one:".to_owned()
        }
        (_, Form::Path { repeats: true, .. }, true) => {
            "You claim that the rest holds after some number of rounds. Pick:".to_owned()
        }
        (_, Form::Path { repeats: true, .. }, false) => {
            "You doubt that the rest holds after every number of rounds. Pick:".to_owned()
        }
        (_, Form::Path { .. }, _) => "The path can go on in more than one way. Pick one:".to_owned(),
        (_, Form::Implication, _) => "You claim that this implication holds. Pick your reason:".to_owned(),
        (_, _, true) => "You claim that one of these holds. Pick it:".to_owned(),
        (_, _, false) => "You doubt that all of these hold. Pick the one that you doubt:".to_owned(),
    };
    if node.written.negated {
        format!("This part is negated, so the roles are swapped. {question}")
    } else {
        question
    }
}

/// What was done, to follow "you" or "Defender" if `is_you` or not; a whole sentence if nobody chose.
/// `None` for the unfolding of a repetition, which the user never wrote.
pub fn deed(setup: &Setup, position: &Position, choice: &Choice, is_you: bool) -> Option<String> {
    let node = setup.nnf.node(position.node);
    let Offer { text, note, .. } = offer(setup, position, choice);
    let s = if is_you { "" } else { "s" };
    let aside = if note.is_empty() { String::new() } else { format!(" ({note})") };
    Some(match (&node.kind, node.written.form, choice) {
        (Kind::Unfold { fixpoint, .. }, ..) => {
            let fixpoint = &setup.nnf.fixpoints[*fixpoint];
            let mut parameters = setup.nnf.variables(position.node);
            parameters.retain(|(_, slot, _)| *slot >= fixpoint.first_parameter);
            let values = joined(
                parameters.iter().map(|(name, slot, _)| format!("{name} = {}", setup.name(position, *slot))),
                ", ",
            );
            format!(
                "{} unfolds{}{values}",
                fixpoint.variable.as_ref()?,
                if values.is_empty() { "" } else { " with " }
            )
        }
        (Kind::Pick { owner: None, variable, .. }, ..) => {
            format!("`fresh` makes {variable} = {text}, never seen")
        }
        (Kind::Pick { variable, .. }, ..) => format!("pick{s} {variable} = {text}{aside}"),
        (Kind::Modal { .. }, ..) => format!("take{s} {text}{aside}"),
        (_, Form::Path { repeats: true, .. }, Choice::Part(0)) => {
            format!("stop{s} repeating, which leaves `{}`", brief(&text))
        }
        (_, Form::Path { repeats: true, .. }, _) => format!("repeat{s} `{}`", brief(&text)),
        (_, Form::Path { .. }, _) => format!("follow{s} `{}`", brief(&text)),
        _ if node.kind.owner().is_some_and(|owner| claims_as_written(setup, position, owner)) => {
            format!("claim{s} `{}`", brief(&text))
        }
        _ => format!("doubt{s} `{}`", brief(&text)),
    })
}

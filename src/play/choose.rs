//! Moves as the user writes them: finding the one that is meant, and writing one.

use super::obstacle::{MissingStep, Refusal};
use crate::diagnostic::{Diagnostic, Result};
use crate::explain::{Label, Standing, tagged};
use crate::limits::Budget;
use crate::model::{Configuration, Filter, Locations, Model, Transition};
use crate::name::Name;
use crate::syntax::{self, StateTerm, quoted};
use crate::words::{applied, brief, count, listed};

/// The `number`th of `moves`, counted from 1.
pub fn numbered<T: Clone>(moves: &[T], number: usize) -> Result<T> {
    moves.get(number.wrapping_sub(1)).cloned().ok_or_else(|| {
        let help = match moves.len() {
            1 => "the only move is 1; `position` shows it".to_owned(),
            last => format!("the moves are 1 to {last}; `position` lists them"),
        };
        Diagnostic::new(format!("there is no move {number}")).help(help)
    })
}

/// The error for a move that fits so many `steps`, with what would follow `move` for some of them.
pub fn ambiguous(steps: usize, options: impl IntoIterator<Item = String>) -> Diagnostic {
    let options = listed(options.into_iter().map(|option| format!("`move {option}`")), "or");
    Diagnostic::new(format!("that could mean any of {}", count(steps, "step")))
        .help(format!("say which, as in {options}"))
}

/// The one transition among `transitions`, if there is any.
pub fn single(model: &dyn Model, mut transitions: Vec<Transition>) -> Result<Option<Transition>> {
    // Different agents may take the same step to the same state.
    let mut statements = foldhash::HashSet::default();
    transitions.retain(|transition| statements.insert(step_statement(model, transition, true)));
    if transitions.len() > 1 {
        let options = transitions.iter().take(4).map(|transition| {
            let is_alike = |other: &&Transition| Label::of(model, other) == Label::of(model, transition);
            let is_ambiguous = transitions.iter().filter(is_alike).count() > 1;
            step_statement(model, transition, is_ambiguous)
        });
        return Err(ambiguous(transitions.len(), options));
    }
    Ok(transitions.pop())
}

/// The model's transitions that fit a written name or step: at least one.
pub fn candidates(
    model: &dyn Model,
    source: &Configuration,
    mut known: Vec<Name>,
    written: &syntax::TypedMove,
    budget: &Budget,
) -> Result<Vec<Transition>, Refusal> {
    let state =
        model.locations().listed().map_or("this state".to_owned(), |_| brief(&model.describe(&source.state)));
    match written {
        syntax::TypedMove::Name(word) => {
            let name = Name::new(&word.text);
            known.retain(|other| *other != name);
            known.push(name.clone());
            let mut found =
                source.transitions(model, &Filter { known: &known, ..Filter::default() }, budget)?;
            found.retain(|transition| transition.names.contains(&name));
            if found.is_empty() {
                let message = format!(
                    "no step from {state} can take {name} ({})",
                    Standing::of(model, source, &name, |_| false)
                );
                return Err(Diagnostic::new(message).help("`position` lists the steps").into());
            }
            Ok(found)
        }
        syntax::TypedMove::Step { tag, names, target } => {
            let tag = tag.as_ref().map_or("", |tag| &tag.text);
            let names: Vec<_> = names.iter().map(|name| Some(Name::new(&name.text))).collect();
            let mut found = match model.alphabet().whole_label(tag).filter(|_| names.is_empty()) {
                Some(_) => {
                    let mut all = source.transitions(model, &Filter::default(), budget)?;
                    all.retain(|transition| model.whole_label(&transition.step) == Some(tag));
                    all
                }
                None => {
                    let filter = Filter { tag: Some(tag), label: Some(&names), known: &[] };
                    source.transitions(model, &filter, budget)?
                }
            };
            if found.is_empty() {
                let written = tagged(tag, names.iter().flatten());
                let error =
                    Diagnostic::new(format!("{state} has no step {}", written.trim_end_matches("()")));
                let missing = Some(Box::new(MissingStep::new(model, source, tag, &names, budget)?));
                return Err(Refusal { error, missing });
            }
            let state_of = |transition: &Transition| model.describe(&transition.target.state);
            let reached = listed(found.iter().map(|it| brief(&state_of(it))), "or");
            found.retain(|it| target.as_ref().is_none_or(|target| is_written(&state_of(it), target)));
            if found.is_empty() {
                return Err(Diagnostic::new("that step does not lead to that state")
                    .help(format!("it leads to {reached}"))
                    .into());
            }
            Ok(found)
        }
        syntax::TypedMove::On(..) => {
            Err(Diagnostic::new("there is only one model here, so a move does not name it")
                .help("leave out the word and the `:` before the step")
                .into())
        }
        syntax::TypedMove::Number(_) | syntax::TypedMove::Part(_) => {
            Err(Diagnostic::new("the choice here is of a step of the model")
                .help("give a number from the menu, or the step itself")
                .into())
        }
    }
}

/// A process is not a state term, so it is written in quotes.
pub fn is_written(described: &str, written: &StateTerm) -> bool {
    written.to_string() == described || written.arguments.is_empty() && *written.location.text == *described
}

/// What follows `move` to take `transition`. The printed form of a process may change between releases, so
/// it is given only if the label alone `is_ambiguous`.
fn step_statement(model: &dyn Model, transition: &Transition, is_ambiguous: bool) -> String {
    let Label { tag, names } = Label::of(model, transition);
    let step = if tag == "part" { applied(quoted(&tag), names) } else { tagged(&tag, names) };
    let target = model.describe(&transition.target.state);
    match model.locations() {
        Locations::Terms if is_ambiguous => format!("{step} --> {}", quoted(&target)),
        Locations::Terms => step,
        _ => format!("{step} --> {target}"),
    }
}

/// What follows `move` to take `transition` from `source`, in this release or any later one.
pub fn statement(
    model: &dyn Model,
    source: &Configuration,
    transition: &Transition,
    budget: &Budget,
) -> Result<String> {
    let label: Vec<_> = transition.names.iter().cloned().map(Some).collect();
    let filter =
        Filter { tag: Some(model.alphabet().text(transition.step.tag)), label: Some(&label), known: &[] };
    let is_ambiguous =
        model.locations() == Locations::Terms && source.transitions(model, &filter, budget)?.len() > 1;
    Ok(step_statement(model, transition, is_ambiguous))
}

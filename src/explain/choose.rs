//! Moves as the user writes them: finding the move that is meant, and writing one.

use super::describe::{self, brief};
use super::obstacle::obstacle;
use crate::diagnostic::Diagnostic;
use crate::game::{Choice, Move, Position, Setup};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::model::{Configuration, Filter, Model, Transition};
use crate::name::Name;
use crate::syntax::{self, StateTerm, label, quoted};
use crate::words::{applied, count, joined, listed};

/// The `number`th of `moves`, counted from 1.
pub fn numbered<T: Clone>(moves: &[T], number: usize) -> Result<T, Diagnostic> {
    moves.get(number.wrapping_sub(1)).cloned().ok_or_else(|| {
        let help = match moves.len() {
            1 => "the only move is 1; `position` shows it".to_owned(),
            last => format!("the moves are 1 to {last}; `position` lists them"),
        };
        Diagnostic::new(format!("there is no move {number}")).help(help)
    })
}

/// The move that `written` means at `position`, whose menu is `moves`.
pub fn game_move(
    setup: &Setup,
    position: &Position,
    moves: &[Move],
    written: &syntax::Choice,
    budget: &Budget,
) -> Result<Move, Diagnostic> {
    let wrong_kind = |what: &str, example: &str| {
        Err(Diagnostic::new(format!("the choice here is {what}"))
            .help(format!("give a number from the menu, or write `move {example}`")))
    };
    match (setup.kind(position), written) {
        (_, syntax::Choice::Number(number)) | (Kind::Junction { .. }, syntax::Choice::Part(number)) => {
            numbered(moves, *number)
        }
        (Kind::Junction { .. }, _) => {
            wrong_kind("between parts of the formula, not of a name or a step", "part 1")
        }
        (Kind::Pick { .. }, syntax::Choice::Name(name)) => Ok(setup.pick(position, Name::new(&name.text))),
        (Kind::Pick { variable, .. }, _) => wrong_kind(&format!("of a name for {variable}"), "'NAME"),
        _ => {
            let known = setup.live_names(position);
            let possible = candidates(&*setup.model, &position.configuration, known, written, budget)?;
            let allowed =
                possible.into_iter().filter(|transition| setup.step(position, transition.clone()).is_some());
            let transition = single(&*setup.model, allowed.collect())?;
            transition.and_then(|transition| setup.step(position, transition)).ok_or_else(|| {
                let values = describe::bindings(&describe::variables(setup, position));
                Diagnostic::new(format!(
                    "the model has such a step, but `{}` does not match it",
                    brief(&setup.nnf.text(position.node))
                ))
                .help(format!(
                    "{values}{}`position` lists the steps that match",
                    if values.is_empty() { "" } else { " here; " }
                ))
            })
        }
    }
}

/// The one transition among `transitions`, if there is any.
pub fn single(model: &dyn Model, mut transitions: Vec<Transition>) -> Result<Option<Transition>, Diagnostic> {
    transitions.dedup_by(|a, b| step_statement(model, a, true) == step_statement(model, b, true));
    if transitions.len() > 1 {
        let options = transitions.iter().take(4).map(|transition| {
            let is_alike = |other: &&Transition| {
                other.step.tag == transition.step.tag && other.names == transition.names
            };
            let is_ambiguous = transitions.iter().filter(is_alike).count() > 1;
            format!("`move {}`", step_statement(model, transition, is_ambiguous))
        });
        return Err(Diagnostic::new(format!("that could mean any of {}", count(transitions.len(), "step")))
            .help(format!("say which, as in {}", listed(options, "or"))));
    }
    Ok(transitions.pop())
}

/// The model's transitions that fit a written name or step: at least one.
pub fn candidates(
    model: &dyn Model,
    source: &Configuration,
    mut known: Vec<Name>,
    written: &syntax::Choice,
    budget: &Budget,
) -> Result<Vec<Transition>, Diagnostic> {
    let state = brief(&model.describe(&source.state));
    match written {
        syntax::Choice::Name(word) => {
            let name = Name::new(&word.text);
            known.retain(|other| *other != name);
            known.push(name.clone());
            let mut found =
                source.transitions(model, &Filter { known: &known, ..Filter::default() }, budget)?;
            found.retain(|transition| transition.names.contains(&name));
            if found.is_empty() {
                let message = format!(
                    "no step from {state} can take {name} ({})",
                    describe::standing(model, source, &name)
                );
                return Err(Diagnostic::new(message).help("`position` lists the steps"));
            }
            Ok(found)
        }
        syntax::Choice::Step { tag, names, target } => {
            let tag = tag.as_ref().map_or("", |tag| &tag.text);
            let names: Vec<_> = names.iter().map(|name| Some(Name::new(&name.text))).collect();
            let mut found = source.transitions(
                model,
                &Filter { tag: Some(tag), label: Some(&names), known: &[] },
                budget,
            )?;
            if found.is_empty() {
                let written = format!(
                    "{}({})",
                    if tag.is_empty() { String::new() } else { label(tag) },
                    joined(names.iter().flatten(), ", ")
                );
                let error =
                    Diagnostic::new(format!("{state} has no step {}", written.trim_end_matches("()")));
                return Err(error.help(obstacle(model, source, tag, &names, budget)?));
            }
            let reached =
                listed(found.iter().map(|transition| brief(&model.describe(&transition.target.state))), "or");
            found.retain(|transition| {
                target
                    .as_ref()
                    .is_none_or(|target| is_written(&model.describe(&transition.target.state), target))
            });
            if found.is_empty() {
                return Err(Diagnostic::new("that step does not lead to that state")
                    .help(format!("it leads to {reached}")));
            }
            Ok(found)
        }
        syntax::Choice::Number(_) | syntax::Choice::Part(_) => {
            Err(Diagnostic::new("the choice here is of a step of the model")
                .help("give a number from the menu, or the step itself"))
        }
    }
}

/// A process is not a state term, so it is written in quotes.
fn is_written(described: &str, written: &StateTerm) -> bool {
    written.to_string() == described || written.arguments.is_empty() && *written.location.text == *described
}

/// What follows `move` to take `transition`. The printed form of a process may change between releases, so
/// it is given only if the label alone `is_ambiguous`.
pub fn step_statement(model: &dyn Model, transition: &Transition, is_ambiguous: bool) -> String {
    let step = match model.alphabet().text(transition.step.tag) {
        "" => format!("({})", joined(&transition.names, ", ")),
        "part" => applied(quoted("part"), &transition.names),
        tag => applied(label(tag), &transition.names),
    };
    let target = model.describe(&transition.target.state);
    match model.location_count() {
        Some(_) => format!("{step} --> {target}"),
        None if is_ambiguous => format!("{step} --> {}", quoted(&target)),
        None => step,
    }
}

/// What follows `move` to make `choice` from `source`.
pub fn statement(
    model: &dyn Model,
    source: &Configuration,
    choice: &Choice,
    budget: &Budget,
) -> Result<String, Diagnostic> {
    Ok(match choice {
        Choice::Part(index) => format!("part {}", index + 1),
        Choice::Name(name) => name.to_string(),
        Choice::Step(transition) => {
            let label: Vec<_> = transition.names.iter().cloned().map(Some).collect();
            let filter = Filter {
                tag: Some(model.alphabet().text(transition.step.tag)),
                label: Some(&label),
                known: &[],
            };
            let is_ambiguous =
                model.location_count().is_none() && source.transitions(model, &filter, budget)?.len() > 1;
            step_statement(model, transition, is_ambiguous)
        }
        Choice::Unfold => unreachable!("nobody chooses to unfold"),
    })
}

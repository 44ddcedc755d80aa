//! Positions and moves described without their particular names, so that those of one class read the same.

use super::cases::Facts;
use super::describe;
use crate::game::{Choice, Game, Position, Setup};
use crate::logic::Kind;
use crate::model::{Freshness, Model, Origin, State, Transition};
use crate::name::Name;
use crate::syntax::{label, state_label};
use crate::words::{applied, count, joined};

/// The variables that can still be read at `position`, and then the formula's own names that can.
fn subjects(setup: &Setup, position: &Position) -> Vec<(String, Name)> {
    const MOST_NAMES: usize = 16;
    let mut subjects = describe::variables(setup, position);
    let own = setup
        .nnf
        .node(position.node)
        .live
        .iter()
        .filter_map(|&slot| setup.nnf.names.get_index(slot as usize));
    subjects.extend(own.take(MOST_NAMES).map(|name| (name.to_string(), name.clone())));
    subjects
}

/// The state as the user's text has it.
pub fn state(setup: &Setup, position: &Position) -> String {
    let model = &setup.model;
    let name = model.location_name(model.location(position.configuration.state.orbit));
    if model.location_count().is_some() { state_label(&name) } else { name }
}

fn compared_with_earlier(subjects: &[(String, Name)], index: usize) -> impl Iterator<Item = String> {
    let (subject, name) = &subjects[index];
    let sign = move |value| if value == name { "=" } else { "!=" };
    subjects[..index].iter().map(move |(earlier, value)| format!("{earlier} {} {subject}", sign(value)))
}

/// Which of the variables at `position` are equal, and which differ.
pub fn comparisons(setup: &Setup, position: &Position) -> Vec<String> {
    let subjects = subjects(setup, position);
    (0..subjects.len()).flat_map(|index| compared_with_earlier(&subjects, index)).collect()
}

/// All that can tell `position` from others at the same state and part of the formula, the plainest first.
pub fn facts(game: &mut Game, position: &Position) -> Facts {
    let old_names = game.counted_old_names(position);
    let (setup, configuration) = (&game.setup, &position.configuration);
    let (model, subjects) = (&*setup.model, subjects(setup, position));
    let mut facts = Facts::new();
    for (index, (subject, name)) in subjects.iter().enumerate() {
        let is_seen = configuration.history.contains(name);
        facts.push(if game.tracks_history() {
            format!("{subject} {}", if is_seen { "has been seen" } else { "was never seen" })
        } else {
            String::new()
        });
        facts.extend(compared_with_earlier(&subjects, index));
    }
    let mut places = Facts::new();
    for (subject, name) in &subjects {
        let holder = describe::holder(model, configuration, name);
        facts.push(format!(
            "{subject} is {}",
            if configuration.holds(model, name) { "held" } else { "not held" }
        ));
        places.push(match holder {
            Some(holder) if holder == "held" => format!(
                "{subject} is {} in the state",
                generic_name(
                    model,
                    configuration.state.registers.iter().position(|held| held == name).unwrap_or(0)
                )
            ),
            Some(holder) => format!("{subject} is {holder}"),
            None if model.constants().contains(name) => format!("{subject} is {name}"),
            None => format!("{subject} is not held"),
        });
    }
    facts.extend(places);
    let registers =
        (0..configuration.state.registers.len()).map(|index| generic_name(model, index)).collect();
    facts.push(format!(
        "the state is like {}",
        model.describe(&State { orbit: configuration.state.orbit, registers })
    ));
    facts.push(match old_names {
        Some(names) => format!("the history has {} besides those held", count(names, "name")),
        None => "the history is long".to_owned(),
    });
    facts
}

fn generic_name(model: &dyn Model, register: usize) -> Name {
    let names = (0..).map(Name::generated).filter(|name| !model.constants().contains(name));
    if model.constants().is_empty() {
        Name::generated(register as u32)
    } else {
        names.into_iter().nth(register).expect("there are always more names")
    }
}

/// `name` by its part in `position`: a variable, `the name held in register 1`, and so on.
fn role(setup: &Setup, position: &Position, name: &Name) -> String {
    let (model, configuration) = (&*setup.model, &position.configuration);
    let subject =
        subjects(setup, position).into_iter().find(|(_, value)| value == name).map(|(subject, _)| subject);
    subject.unwrap_or_else(|| match configuration.state.registers.iter().position(|held| held == name) {
        Some(register) => {
            match describe::holder(model, configuration, name).filter(|holder| holder != "held") {
                Some(holder) => format!("the name {holder}"),
                None => format!("the state's {}", generic_name(model, register)),
            }
        }
        None if model.constants().contains(name) => name.to_string(),
        None if configuration.history.contains(name) => "an old name that nothing holds".to_owned(),
        None if setup.live_names(position).iter().any(|other| !configuration.history.contains(other)) => {
            "another name never seen".to_owned()
        }
        None => "a name never seen".to_owned(),
    })
}

/// `choice` as an instruction that fits every position of the class.
pub fn instruction(setup: &Setup, position: &Position, choice: &Choice) -> String {
    match (setup.kind(position), choice) {
        (Kind::Pick { variable, .. }, Choice::Name(name)) => {
            format!("pick {variable} = {}", role(setup, position, name))
        }
        (_, Choice::Step(transition)) => {
            let names = transition.names.iter().map(|name| role(setup, position, name));
            let step = match setup.model.alphabet().text(transition.step.tag) {
                "" => joined(names, ", "),
                tag => applied(label(tag), names),
            };
            format!(
                "take {step} to {}",
                describe::brief(&state(setup, &position.moved_to(transition.target.clone())))
            )
        }
        _ => super::narrate::deed(setup, position, choice, true).unwrap_or_default(),
    }
}

/// A step's label with its new names left open: `login('a, a name not held)`.
pub fn symbolic_label(model: &dyn Model, transition: &Transition) -> String {
    let Transition { step, names, .. } = transition;
    let names = step.label.iter().zip(names).map(|(origin, name)| match *origin {
        Origin::New(index) if step.new[index as usize] == Freshness::Global => "a name never seen".to_owned(),
        Origin::New(_) => "a name not held".to_owned(),
        _ => name.to_string(),
    });
    match model.alphabet().text(step.tag) {
        "" => format!("({})", joined(names, ", ")),
        tag => applied(label(tag), names),
    }
}

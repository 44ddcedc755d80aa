//! Positions and moves described without their particular names, so that those of one class read the same.

use super::cases::Facts;
use super::describe;
use crate::game::{Choice, Game, Position, Setup};
use crate::logic::Kind;
use crate::model::{Model, State};
use crate::name::Name;
use crate::syntax::{label, state_label};
use crate::words::{applied, count, joined, ordinal};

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
    let known = if subjects.is_empty() { "those held" } else { "those held or in the formula" };
    facts.push(match old_names {
        Some(0) => format!("the history has no names besides {known}"),
        Some(names) => format!("the history has {} besides {known}", count(names, "name")),
        None => "the history has enough names for more to make no difference".to_owned(),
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

/// How a name is spoken of without being given.
enum Role {
    /// A variable, a constant, `the name held in register 1`, and so on.
    Known(String),
    /// Any name of a kind, after its article: `a`, `name never seen`.
    Any(&'static str, &'static str),
}

fn role(setup: &Setup, position: &Position, name: &Name) -> Role {
    let (model, configuration) = (&*setup.model, &position.configuration);
    if let Some((subject, _)) = subjects(setup, position).into_iter().find(|(_, value)| value == name) {
        return Role::Known(subject);
    }
    match configuration.state.registers.iter().position(|held| held == name) {
        Some(register) => Role::Known(
            match describe::holder(model, configuration, name).filter(|holder| holder != "held") {
                Some(holder) => format!("the name {holder}"),
                None => format!("the state's {}", generic_name(model, register)),
            },
        ),
        None if model.constants().contains(name) => Role::Known(name.to_string()),
        None if configuration.history.contains(name) => Role::Any("an", "old name that nothing holds"),
        None if setup.live_names(position).iter().any(|other| !configuration.history.contains(other)) => {
            Role::Any("another", "name never seen")
        }
        None => Role::Any("a", "name never seen"),
    }
}

/// `names` by their `roles`, saying which of those left open are equal and which differ.
fn spelled(names: &[Name], roles: impl Iterator<Item = Role>) -> Vec<String> {
    let mut open = foldhash::HashMap::<&Name, usize>::default();
    let spell = |(index, (name, role))| match role {
        Role::Known(text) => text,
        Role::Any(article, kind) => {
            let article = if open.is_empty() { article } else { "another" };
            match *open.entry(name).or_insert(index) {
                first if first == index => format!("{article} {kind}"),
                first if first + 1 == index => "the same name".to_owned(),
                first => format!("the {} name again", ordinal(first + 1)),
            }
        }
    };
    names.iter().zip(roles).enumerate().map(spell).collect()
}

/// `choice` as an instruction that fits every position of the class.
pub fn instruction(setup: &Setup, position: &Position, choice: &Choice) -> String {
    match (setup.kind(position), choice) {
        (Kind::Pick { variable, .. }, Choice::Name(name)) => {
            let roles = std::iter::once(role(setup, position, name));
            format!("pick {variable} = {}", spelled(std::slice::from_ref(name), roles).concat())
        }
        (_, Choice::Step(transition)) => {
            let names =
                spelled(&transition.names, transition.names.iter().map(|name| role(setup, position, name)));
            let step = match setup.model.alphabet().text(transition.step.tag) {
                "" => joined(names, ", "),
                tag => applied(label(tag), names),
            };
            format!(
                "take {step} to {}",
                crate::words::brief(&state(setup, &position.moved_to(transition.target.clone())))
            )
        }
        _ => {
            let super::Act::Part { formula, role } = super::Act::of(setup, position, choice) else {
                return String::new();
            };
            let verb = match role {
                super::Role::StopsRepeating => "stop repeating, which leaves",
                super::Role::Repeats => "repeat",
                super::Role::Branch => "follow",
                super::Role::Doubted => "doubt",
                _ => "claim",
            };
            format!("{verb} `{}`", crate::words::brief(&formula))
        }
    }
}

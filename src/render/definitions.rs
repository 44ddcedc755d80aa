//! Lists of models and formulas.

use serde_json::{Value, json};

use super::screen::Screen;
use super::text::Style;
use crate::model::{Model, Summary};
use crate::outcome::Entry;
use crate::syntax::label;
use crate::words::{count, listed};

pub fn summary(model: &dyn Model) -> String {
    let with = |kind, first, second| format!("{kind} with {first} and {second}");
    match model.summary() {
        Summary::Fra { states, transitions } => {
            with("fra", count(states, "state"), count(transitions, "transition"))
        }
        Summary::Automaton { states, rules } => {
            with("automaton", count(states, "state"), count(rules, "rule"))
        }
        Summary::Lts { states, transitions } => {
            with("transition system", count(states, "state"), count(transitions, "transition"))
        }
        Summary::System { agents, variables: 0 } => format!("system with {}", count(agents, "agent")),
        Summary::System { agents, variables } => {
            with("system", count(agents, "agent"), count(variables, "shared variable"))
        }
        Summary::Process { definitions } => format!("process with {}", count(definitions, "definition")),
        Summary::Ccs { agents: 0 | 1 } => "CCS process".to_owned(),
        Summary::Ccs { agents } => format!("CCS process of {agents} agents"),
    }
}

pub fn list(screen: &mut Screen, entries: &[Entry]) {
    let row = |entry: &Entry| {
        let (name, style, what) = match entry {
            Entry::Model(name, model) => (label(name), Style::Plain, summary(&**model)),
            Entry::Sort(name, values) => {
                (name.to_string(), Style::Plain, format!("sort of {}", listed(values.iter(), "and")))
            }
            Entry::Formula(definition) => {
                let head = definition.equation_sign().and(definition.opening()).or(definition.head());
                (
                    head.unwrap_or_default(),
                    Style::Code,
                    screen.formula(&definition.text(definition.body.span)),
                )
            }
        };
        vec![(Style::Strong, name), (style, what)]
    };
    screen.table("", Vec::from_iter(entries.iter().map(row)));
}

pub fn json(entries: &[Entry]) -> Value {
    let (mut models, mut formulas, mut sorts) = (Vec::new(), Vec::new(), Vec::new());
    for entry in entries {
        match entry {
            Entry::Model(name, _) => models.push(&**name),
            Entry::Sort(name, _) => sorts.push(&**name),
            Entry::Formula(definition) => formulas.extend(definition.name.as_deref()),
        }
    }
    let mut json = json!({ "models": models, "formulas": formulas });
    if !sorts.is_empty() {
        json["sorts"] = sorts.into();
    }
    json
}

//! The JSON fields of `strategy` and `states`.

use serde_json::{Value, json};

use crate::explain::{States, Strategy};

pub fn strategy(strategy: &Strategy) -> Value {
    let rules = strategy.sections.iter().flat_map(|section| {
        section.rules.iter().map(|rule| json!({ "formula": section.formula, "within": section.within, "assuming": section.assuming, "states": rule.states, "when": rule.condition, "do": rule.instruction }))
    });
    json!({ "verdict": strategy.winner.verdict(), "rules": Value::from_iter(rules), "complete": strategy.sample.is_none() })
}

pub fn states(States(states): &States) -> Value {
    let cases = states.iter().flat_map(|(state, rules)| {
        rules.iter().map(move |(condition, winner)| json!({ "state": state, "when": condition, "verdict": winner.verdict() }))
    });
    json!({ "states": Value::from_iter(cases) })
}

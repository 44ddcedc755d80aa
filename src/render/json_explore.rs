//! The JSON fields of the exploring commands.

use serde_json::{Value, json};

use crate::explain::{Closure, Event, Hint, ProofView, States, Strategy, View, Why};
use crate::name::Name;
use crate::player::Player;

pub fn why(why: &Why) -> Value {
    let step = |(tag, names): &(String, Vec<Name>)| json!({ "tag": tag, "names": Value::from_iter(names.iter().map(Name::text)) });
    json!({
        "verdict": why.ending.winner.verdict(),
        "trace": Value::from_iter(why.trace.iter().map(step)),
        "loop_start": why.loop_start,
        "branches": why.branches,
        "shortest": why.is_shortest,
        "decided_at": why.ending.focus.definition.text(why.ending.focus.span),
        "reason": why.ending.caption,
    })
}

pub fn events(events: &[Event]) -> Value {
    events.iter().map(|event| event.text.as_str()).collect()
}

pub fn view(view: &View) -> Value {
    let moves = (1..).zip(&view.menu).map(
        |(number, offer): (usize, _)| json!({ "number": number, "text": offer.text, "note": offer.note }),
    );
    let variables = view.scene.variables.iter().map(|(variable, name)| (variable.clone(), name.text()));
    let focus = view.focus.as_ref().or(view.ending.as_ref().map(|ending| &ending.focus));
    json!({
        "game": {
            "over": view.is_over,
            "winner": view.winner().map(Player::keyword),
            "moves": Value::from_iter(moves),
            "user": view.user.map(Player::keyword),
            "state": view.scene.state,
            "variables": Value::from_iter(variables),
            "formula": focus.map(|focus| focus.definition.text(focus.span)),
            "reason": view.ending.as_ref().map(|ending| &ending.caption),
        },
        "events": events(&view.events),
        "remarks": Value::from_iter(view.opening.iter().chain(&view.remarks).map(String::as_str)),
    })
}

pub fn hint(hint: &Hint) -> Value {
    json!({ "number": hint.number, "text": hint.text, "reason": hint.reason })
}

pub fn proof(proof: &ProofView) -> Value {
    let claims = proof.lines.iter().map(|line| {
        json!({
            "number": line.number,
            "parent": line.parent,
            "via": line.via,
            "state": line.claim.state,
            "holds": line.claim.holds,
            "formula": line.claim.formula,
            "folded": matches!(line.closure, Closure::Folded | Closure::LaterCases(_)),
            "same_as": if let Closure::Repeat(first, _) = line.closure { Some(first) } else { None },
        })
    });
    json!({ "verdict": proof.winner.verdict(), "claims": Value::from_iter(claims) })
}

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

//! Words for one step: what happened, who took it, and what changed.

use std::rc::Rc;

use serde_json::{Value, json};

use super::folding::folded;
use super::places::Lines;
use super::pointers;
use super::text::{Text, text};
use crate::explain::{Acted, Change, ShownStep};
use crate::name::Name;
use crate::words::joined;

/// The label or, since `tau` says nothing, what is behind it.
pub fn happening(step: &ShownStep, tau: &str) -> Text {
    Text::code(match &step.acted {
        Some(Acted { message, .. }) if step.label.is_silent() && *message != step.label.tag => {
            format!("{tau} {message}")
        }
        _ => step.label.to_string(),
    })
}

/// In a sentence, a longer term is folded.
const LONGEST_CHANGE: usize = 48;

/// `x is 'a`, if the agent that is called `name` has come to its new term by the input `c(x)`.
fn received(step: &ShownStep, name: &str) -> Option<String> {
    let Acted { movers, message, .. } =
        step.acted.as_ref().filter(|it| it.movers.last().is_some_and(|last| **last == *name))?;
    let variables = step.rules.get(movers.len() - 1)?.text().split_once('(')?.1.split_once(')')?.0;
    let names = match message.split_once('<') {
        Some((_, sent)) => Vec::from_iter(sent.trim_end_matches('>').split(", ").map(str::to_owned)),
        None => step.label.names.iter().skip(1).map(Name::to_string).collect(),
    };
    let pairs = variables.split(',').map(str::trim).zip(names).filter(|(variable, name)| variable != name);
    Some(joined(pairs.map(|(variable, name)| format!("{variable} is {name}")), ", "))
        .filter(|it| !it.is_empty())
}

/// `north: full('a)` for each of `changes`, the movers of `step` first. A term that needs more than `room` is folded,
/// and then the names that it has just received are spelt out, so that nothing new is hidden.
pub fn changes(changes: &[Change], step: Option<&ShownStep>, room: usize, ellipsis: &str) -> Vec<Text> {
    let movers = step.map(ShownStep::movers).unwrap_or_default();
    let mut changes = Vec::from_iter(changes);
    changes.sort_by_key(|change| movers.iter().position(|mover| *mover == change.of).unwrap_or(movers.len()));
    let change = |Change { of, to }: &Change| {
        let [whole, short] =
            [to.clone(), folded(to, ellipsis)].map(|it| text!("{}: {}", Text::code(&**of), Text::state(it)));
        let names =
            step.and_then(|step| received(step, of)).map(|names| text!(" (its {})", Text::code(names)));
        if whole.width() <= room || whole == short { whole } else { short + names }
    };
    changes.into_iter().map(change).collect()
}

/// `send('a) from client to north --> north: full('a)`, if the step is one of several agents'.
pub fn sentence(step: &ShownStep) -> Option<Text> {
    let (deed, changes) = (deed(step)?, changes(&step.changes, Some(step), LONGEST_CHANGE, "..."));
    Some(deed + (!changes.is_empty()).then(|| Text::code(" --> ") + Text::joined(changes, "; ")))
}

/// The same without the changes.
pub fn deed(step: &ShownStep) -> Option<Text> {
    let acted = step.acted.as_ref().filter(|acted| acted.has_company)?;
    Some(happening(step, "tau") + movers(&acted.movers))
}

/// ` from client to north`, or ` by client`.
pub fn movers(names: &[Rc<str>]) -> Text {
    match Vec::from_iter(names.iter().map(|name| Text::code(&**name))).as_slice() {
        [] => Text::default(),
        [sender, receiver] => text!(" from {} to {}", sender, receiver),
        movers => text!(" by {}", Text::listed(movers, "and")),
    }
}

pub fn changes_json(changes: &[Change]) -> Value {
    changes.iter().map(|Change { of, to }| json!({ "of": &**of, "to": to })).collect()
}

/// The row of a step, without its notes.
pub fn row_json(step: &ShownStep, lines: &Lines) -> Value {
    json!({
        "step": pointers::step(step),
        "state": step.target.text,
        "location": step.target.location.0,
        "place": step.rules.first().map(|rule| lines.position(rule)),
        "rules": Value::from_iter(step.rules.iter().map(|rule| lines.json(rule))),
        "changes": changes_json(&step.changes),
    })
}

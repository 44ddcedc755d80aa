//! Words for one step: what happened, who took it, and what changed.

use serde_json::{Value, json};

use super::folding::folded;
use super::places::Lines;
use super::pointers;
use super::text::{Text, text};
use crate::explain::{Acted, Change, ShownStep};

/// The label or, since `tau` says nothing, what is behind it.
pub fn happening(step: &ShownStep, tau: &str) -> Text {
    Text::code(match &step.acted {
        Some(Acted { message, .. }) if step.label.is_silent() && *message != step.label.tag => {
            format!("{tau} {message}")
        }
        _ => step.label.to_string(),
    })
}

/// `north: full('a)`
pub fn change(Change { of, from, to }: &Change, ellipsis: &str) -> Text {
    text!("{}: {}", Text::code(&**of), Text::state(folded(to, from, ellipsis)))
}

/// `send('a) from client to north --> north: full('a)`, if the step is one of several agents'.
pub fn sentence(step: &ShownStep) -> Option<Text> {
    let changes = Text::joined(step.changes.iter().map(|it| change(it, "...")), "; ");
    Some(deed(step)? + (!changes.is_empty()).then(|| Text::code(" --> ") + changes))
}

/// The same without the changes.
pub fn deed(step: &ShownStep) -> Option<Text> {
    let acted = step.acted.as_ref().filter(|acted| acted.has_company)?;
    let who = match Vec::from_iter(acted.movers.iter().map(|name| Text::code(&**name))).as_slice() {
        [] => Text::default(),
        [sender, receiver] => text!(" from {} to {}", sender, receiver),
        movers => text!(" by {}", Text::listed(movers, "and")),
    };
    Some(happening(step, "tau") + who)
}

pub fn changes_json(changes: &[Change]) -> Value {
    changes.iter().map(|Change { of, to, .. }| json!({ "of": &**of, "to": to })).collect()
}

/// The row of a step, without its notes.
pub fn row_json(step: &ShownStep, lines: &Lines) -> Value {
    json!({
        "step": pointers::step(step),
        "state": step.target.text,
        "location": step.target.location.0,
        "place": step.rules.first().map(|rule| lines.place(rule)),
        "rules": Value::from_iter(step.rules.iter().map(|rule| lines.json(rule))),
        "changes": changes_json(&step.changes),
    })
}

//! The JSON that lets a front end point at a step of the model, or at a part of the formula.

use serde_json::{Map, Value, json};

use crate::diagnostic::Span;
use crate::explain::{Acted, Binding, Focus, ShownStep};

pub fn step(step: &ShownStep) -> Value {
    let mut object =
        json!({ "label": step.label.to_string(), "from": step.source.0, "to": step.target.location.0 });
    if let Some(Acted { movers, message, .. }) = &step.acted {
        object["agents"] = movers.iter().map(|name| &**name).collect();
        object["message"] = message.as_str().into();
    }
    object
}

/// The formula as it was typed, cut in three.
pub fn focus(Focus { definition, span, is_nested, passed }: &Focus) -> Value {
    /// A front end has no more room for a formula than the screen has.
    const MOST_CHARACTERS: usize = 400;
    let (source, body) = (&definition.source, definition.body.span);
    let first = |text: &str| text.chars().take(MOST_CHARACTERS).collect::<String>();
    let between = |start: u32, end: u32| source.slice(Span::new(start.min(end) as usize, end as usize));
    let before = between(body.start, span.start);
    let skipped = before.char_indices().rev().nth(MOST_CHARACTERS - 1).map_or(0, |(offset, _)| offset);
    let mut json = json!({
        "definition": definition.head().filter(|_| *is_nested),
        "before": before[skipped..],
        "part": first(source.slice(*span)),
        "after": first(between(span.end, body.end)),
    });
    if !passed.is_empty() {
        json["passed"] =
            passed.iter().map(|(parameter, text)| (parameter.to_string(), text.as_str())).collect();
    }
    json
}

pub fn variables(bindings: &[Binding]) -> Value {
    Map::from_iter(bindings.iter().map(|binding| (binding.called(), binding.name.text().into()))).into()
}

//! Lists of models and formulas.

use serde_json::{Value, json};

use super::screen::Screen;
use super::text::Style;
use crate::outcome::Entry;
use crate::syntax::label;
use crate::words::listed;

pub fn list(screen: &mut Screen, entries: &[Entry]) {
    let rows: Vec<_> = entries
        .iter()
        .map(|entry| match entry {
            Entry::Model(name, model) => vec![(Style::Strong, label(name)), (Style::Plain, model.summary())],
            Entry::Sort(name, values) => vec![
                (Style::Strong, name.to_string()),
                (Style::Plain, format!("sort of {}", listed(values.iter(), "and"))),
            ],
            Entry::Formula(definition) => vec![
                (
                    Style::Strong,
                    definition
                        .equation_sign()
                        .and(definition.opening())
                        .or(definition.head())
                        .unwrap_or_default(),
                ),
                (Style::Code, screen.formula(&definition.text(definition.body.span))),
            ],
        })
        .collect();
    screen.table("", rows);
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

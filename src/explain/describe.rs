//! A position's names as text, for the labels of tables and exported games.

use super::names::{self, Standing};
use crate::game::{Position, Setup};
use crate::model::{Configuration, Model, RegisterName};
use crate::name::Name;
use crate::words::{joined, listed};

pub fn variables(setup: &Setup, position: &Position) -> Vec<(String, Name)> {
    let named = |bound: names::Binding| {
        (format!("{}{}", if bound.is_hidden { "the outer " } else { "" }, bound.variable), bound.name)
    };
    names::bindings(setup, position).into_iter().map(named).collect()
}

/// `x = 'a, y = 'b`
pub fn bindings(variables: &[(String, Name)]) -> String {
    joined(variables.iter().map(|(variable, name)| format!("{variable} = {name}")), ", ")
}

/// `held in register 1`, `held as key` or just `held`; `None` if the state does not hold `name`.
pub fn holder(model: &dyn Model, configuration: &Configuration, name: &Name) -> Option<String> {
    match Standing::of(model, configuration, name, |_| false) {
        Standing::Held { register: Some(RegisterName::Variables { names, .. }), .. } => {
            Some(format!("held as {}", listed(names, "and")))
        }
        held @ Standing::Held { .. } => Some(held.to_string()),
        _ => None,
    }
}

//! A position's names as text, for the labels of exported games.

use super::names;
use crate::game::{Position, Setup};
use crate::name::Name;
use crate::words::joined;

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

//! The amendments of a statement of any kind, in the order in which to try them.

use super::amendment::{Amender, Amendment, Clues, Remedy};
use super::{ccs, processes, rules};
use crate::diagnostic::Span;
use crate::syntax::{Command, Query, Statement, SystemItem};

/// Those at a rule of the counterexample come first, and of those the slightest.
pub fn amendments(statement: &Statement, clues: &Clues) -> Vec<Amendment> {
    let text = &statement.place.source.text;
    let mut amender = Amender { text, clues, site: Span::default(), found: Vec::new() };
    match &statement.command {
        Command::Fra { items, .. } => amender.fra(items),
        Command::Automaton { items, .. } => amender.automaton(items),
        Command::System { items, .. } => amender.system(items),
        Command::Process { items, .. } => amender.process(items),
        Command::Ccs(items) => amender.ccs(items),
        Command::Formula { body, .. } => amender.whole_formula(body),
        Command::Equations(equations) => equations.iter().for_each(|it| amender.equation(it)),
        Command::Check(Query::Check(query)) => amender.whole_formula(&query.formula),
        _ => {}
    }
    amender.found.sort_by_cached_key(|amendment| {
        let is_suspect = clues.suspects(amendment.site);
        (amendment.remedy >= Remedy::PartAdded && !is_suspect, !is_suspect, amendment.remedy)
    });
    amender.found
}

/// How much in the text of `model` looks like a slip, whatever is asked of it. Only differences mean anything.
pub fn loose_ends(statement: &Statement, model: &str) -> usize {
    let in_agent = |item: &SystemItem| match item {
        SystemItem::Agent { parameters, items, .. } => {
            rules::loose_ends(items, parameters.as_deref().unwrap_or_default())
        }
        _ => 0,
    };
    match &statement.command {
        Command::Automaton { items, .. } => rules::loose_ends(items, &[]),
        Command::System { items, .. } => items.iter().map(in_agent).sum(),
        Command::Process { items, .. } => processes::loose_ends(items),
        Command::Ccs(items) => ccs::loose_ends(items, model),
        _ => 0,
    }
}

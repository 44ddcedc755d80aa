//! The rules that an automaton or an agent may lack.

use super::amendment::{Amender, MOST_CHOICES, tuples};
use super::stock::{Stock, rules, unused};
use crate::model::SILENT;
use crate::syntax::{AutomatonItem, state_label};
use crate::words::applied;

impl Amender<'_> {
    /// First at the states in which the counterexample ends, or that have no rule.
    pub(super) fn missing_rules(&mut self, items: &[AutomatonItem], stock: &Stock) {
        let last_from =
            |state: &str| rules(items).filter(|it| state_label(&it.source.location.text) == state).last();
        let last_to =
            |state: &str| rules(items).filter(|it| state_label(&it.target.location.text) == state).last();
        let is_last =
            |state: &String| self.clues.last_states.iter().any(|it| it.split('(').next() == Some(state));
        let mut states = Vec::from_iter(&stock.states);
        states.sort_by_cached_key(|(state, _)| (last_from(state).is_some(), !is_last(state)));
        let declared = items.iter().find_map(|item| match item {
            AutomatonItem::Initial(state) if state.arguments.is_empty() => Some(state.location.span),
            _ => None,
        });
        for (state, held) in states.into_iter().take(MOST_CHOICES) {
            let near = last_from(state).or(last_to(state)).or(rules(items).last());
            let Some(neighbour) = near.map(|rule| rule.span).or(declared) else { continue };
            // Where nothing says what the way out of a dead end is called, it is silent.
            let silent = (SILENT.to_owned(), 0);
            let labels =
                stock.labels.iter().take(MOST_CHOICES).chain(last_from(state).is_none().then_some(&silent));
            for (label, variables) in
                labels.flat_map(|(head, names)| self.labels(head, *names, held, stock)).collect::<Vec<_>>()
            {
                for target in stock.targets(&variables).into_iter().take(MOST_CHOICES) {
                    self.add_rule(neighbour, &format!("{} -- {label} --> {target}", applied(state, held)));
                }
            }
        }
    }

    /// Each label with this `head`, and the variables that the rule then has.
    fn labels(&self, head: &str, names: usize, held: &[String], stock: &Stock) -> Vec<(String, Vec<String>)> {
        let binders = ["any", "fresh", "new"].map(str::to_owned);
        let mut choices = [held, &binders, &stock.terms(&[]), &self.clues.names].concat();
        choices.truncate(if names == 1 { MOST_CHOICES } else { held.len() + 2 });
        let label = |mut arguments: Vec<String>| {
            let mut variables = held.to_vec();
            for argument in arguments.iter_mut().filter(|it| binders.contains(it)) {
                let variable = unused("x", &stock.terms(&variables));
                *argument = format!("{argument} {variable}");
                variables.push(variable);
            }
            (applied(head, arguments), variables)
        };
        tuples(&choices, names).into_iter().map(label).collect()
    }
}

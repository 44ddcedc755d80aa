//! The states, labels, variables and names that a changed rule of an automaton or an agent can draw on.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};

use super::amendment::{MOST_CHOICES, tuples};
use crate::syntax::{Argument, AutomatonItem, Rule, StateTerm, Term, label, state_label};
use crate::words::{applied, joined};

/// Each is as it would be written.
#[derive(Clone, Default)]
pub struct Stock {
    /// Each state with the variables that it is written with, as a source if it is one. Those that most rules
    /// lead to come first, since a further rule is likely to lead there too.
    pub states: IndexMap<String, Vec<String>>,
    /// Each tag, with any `!` or `?`, and a number of names.
    pub labels: IndexSet<(String, usize)>,
    /// The shared variables and a pattern's parameters, and those of them that can be assigned.
    pub shared: Vec<String>,
    pub assignable: Vec<String>,
    pub names: IndexSet<String>,
    pub never_assigned: IndexSet<(String, String)>,
}

pub fn rules(items: &[AutomatonItem]) -> impl Iterator<Item = &Rule> + Clone {
    items.iter().filter_map(|item| if let AutomatonItem::Rule(rule) = item { Some(rule) } else { None })
}

pub fn head(rule: &Rule) -> String {
    joined(rule.tag.iter().map(|tag| label(&tag.text)), "") + &joined(rule.end, "")
}

/// A number needs no quote mark.
pub fn spelt(name: &Term) -> String {
    let text = &name.word().text;
    if !text.is_empty() && text.bytes().all(|it| it.is_ascii_digit()) {
        text.to_string()
    } else {
        name.to_string()
    }
}

/// The terms that a rule reads, from left to right.
pub fn terms(rule: &Rule) -> impl Iterator<Item = &Term> {
    let given =
        rule.arguments.iter().filter_map(|it| if let Argument::Just(term) = it { Some(term) } else { None });
    let compared = rule.guard.iter().flat_map(|guard| guard.terms());
    given.chain(compared).chain(rule.updates.iter().map(|it| &it.value)).chain(&rule.target.arguments)
}

/// The variables of a rule's source, and then those that its label binds.
pub fn own_variables(rule: &Rule) -> Vec<String> {
    let bound = rule.arguments.iter().filter_map(|it| match it {
        Argument::Bind(_, variable) => Some(variable.as_ref()?.text.to_string()),
        Argument::Just(_) => None,
    });
    IndexSet::<_>::from_iter(rule.source.arguments.iter().map(Term::to_string).chain(bound))
        .into_iter()
        .collect()
}

/// Each variable that an agent assigns, with a name that a guard compares it with and that the agent never gives it.
/// A lock that is taken `when l = 0 do l := 1`, and never released, is such a one.
pub fn never_assigned(items: &[AutomatonItem]) -> IndexSet<(String, String)> {
    let updates = Vec::from_iter(rules(items).flat_map(|rule| &rule.updates));
    let compared = Vec::from_iter(rules(items).flat_map(|rule| &rule.guard).flat_map(|guard| guard.terms()));
    let is_lacking = |pair: &&[&Term]| {
        let mut values =
            updates.iter().filter(|it| it.variable == *pair[0].word()).map(|it| &it.value).peekable();
        pair[1].name().is_some()
            && values.peek().is_some()
            && values.all(|it| it.name().is_some() && it != pair[1])
    };
    compared
        .chunks(2)
        .take(10 * MOST_CHOICES)
        .filter(is_lacking)
        .map(|pair| (pair[0].to_string(), spelt(pair[1])))
        .collect()
}

/// A variable that is none of `taken`.
pub fn unused(stem: &str, taken: &[String]) -> String {
    let numbered = (2..).map(|number| format!("{stem}{number}"));
    [stem.to_owned()]
        .into_iter()
        .chain(numbered)
        .find(|it| !taken.contains(it))
        .expect("the numbers have no end")
}

impl Stock {
    /// With what `items` have.
    pub fn with(mut self, items: &[AutomatonItem]) -> Self {
        let declared = items.iter().filter_map(|item| match item {
            AutomatonItem::Initial(state) | AutomatonItem::State(state) => Some(state),
            _ => None,
        });
        let written = rules(items).map(|it| &it.source).chain(rules(items).map(|it| &it.target));
        for StateTerm { location, arguments, .. } in written.chain(declared) {
            self.states.entry(state_label(&location.text)).or_insert_with(|| {
                arguments.iter().fold(Vec::new(), |mut variables, term| {
                    let is_free = term.name().is_none() && !self.shared.contains(&term.to_string());
                    variables.push(unused(if is_free { &term.word().text } else { "x" }, &variables));
                    variables
                })
            });
        }
        let mut arrivals = foldhash::HashMap::<_, usize>::default();
        rules(items).for_each(|it| *arrivals.entry(state_label(&it.target.location.text)).or_default() += 1);
        self.states.sort_by_cached_key(|state, _| Reverse(arrivals.get(state).copied()));
        self.never_assigned = never_assigned(items);
        self.labels.extend(rules(items).map(|rule| (head(rule), rule.arguments.len())));
        self.names.extend(rules(items).flat_map(terms).filter(|it| it.name().is_some()).map(spelt));
        self
    }

    /// All that can stand for a name where `variables` are bound.
    pub fn terms(&self, variables: &[String]) -> Vec<String> {
        variables.iter().chain(&self.shared).chain(&self.names).take(MOST_CHOICES).cloned().collect()
    }

    /// Each state, with each way to fill it from `variables`, or else from the shared ones.
    pub fn targets(&self, variables: &[String]) -> Vec<String> {
        let fillings = |(state, own): (&String, &Vec<String>)| {
            let pool =
                if variables.len() < own.len() { &[variables, &self.shared].concat() } else { variables };
            let mut lists = match own.iter().all(|it| variables.contains(it)) {
                true => vec![own.clone()],
                false => tuples(pool, own.len()),
            };
            lists.retain(|list| IndexSet::<_>::from_iter(list).len() == list.len());
            Vec::from_iter(lists.into_iter().map(|list| applied(state, list)))
        };
        self.states.iter().take(4 * MOST_CHOICES).flat_map(fillings).collect()
    }
}

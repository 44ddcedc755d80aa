//! Turns many observations, each some facts and a result, into a few rules.

use std::hash::Hash;

use indexmap::{IndexMap, IndexSet};

use crate::words::{joined, listed};

/// Facts in columns that mean the same in every observation. Later columns are the first to be dropped.
pub type Facts = Vec<String>;

/// A result, and when it applies; no condition means always.
pub type Rule<R> = (Option<String>, R);

/// Whether the `columns` alone tell the result.
pub fn determines<R: Eq>(observations: &[&(Facts, R)], columns: &[usize]) -> bool {
    let mut results = foldhash::HashMap::default();
    observations.iter().all(|(facts, result)| {
        *results.entry(Vec::from_iter(columns.iter().map(|&column| &facts[column]))).or_insert(result)
            == result
    })
}

/// Rules that cover `observations` and mention only the facts that make a difference.
pub fn rules<R: Clone + Eq + Hash>(observations: &[&(Facts, R)]) -> Vec<Rule<R>> {
    let mut columns: Vec<usize> = (0..observations.first().map_or(0, |(facts, _)| facts.len())).collect();
    for dropped in (0..columns.len()).rev() {
        let fewer: Vec<usize> = columns.iter().copied().filter(|&column| column != dropped).collect();
        if determines(observations, &fewer) {
            columns = fewer;
        }
    }
    let mut conditions = IndexMap::<&R, IndexSet<String>>::new();
    for (facts, result) in observations {
        let condition =
            joined(columns.iter().map(|&column| &facts[column]).filter(|fact| !fact.is_empty()), ", ");
        conditions.entry(result).or_default().insert(condition);
    }
    if conditions.len() == 1 {
        return conditions.keys().map(|&result| (None, result.clone())).collect();
    }
    // The result with the most conditions goes last, where it needs none.
    conditions.sort_by(|_, these, _, those| these.len().cmp(&those.len()));
    let last = conditions.pop_if(|_, conditions| conditions.len() > 1);
    let mut rules: Vec<Rule<R>> = Vec::new();
    for (result, conditions) in conditions {
        rules.extend(conditions.into_iter().map(|condition| (Some(condition), result.clone())));
    }
    rules.extend(last.map(|(result, _)| (Some("otherwise".to_owned()), result.clone())));
    rules
}

/// The rules of each state, with the states that have the same rules put together.
pub fn by_state<R: Clone + Eq + Hash>(
    observations: &IndexMap<String, Vec<(Facts, R)>>,
) -> IndexMap<Vec<Rule<R>>, Vec<&str>> {
    let mut groups = IndexMap::<_, Vec<&str>>::new();
    for (state, observations) in observations {
        groups.entry(rules(&Vec::from_iter(observations))).or_default().push(state);
    }
    groups
}

pub fn states_in_brief(states: &[&str]) -> String {
    match states {
        [first, second, rest @ ..] if rest.len() > 2 => {
            format!("{first}, {second} and {} more", crate::words::grouped(rest.len()))
        }
        _ => listed(states, "and"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fact_that_makes_no_difference_is_not_mentioned() {
        let observe = |first: &str, second: &str, result| (vec![first.to_owned(), second.to_owned()], result);
        let observations =
            [observe("a", "c", 1), observe("a", "d", 1), observe("b", "c", 2), observe("b", "d", 2)];
        assert_eq!(
            rules(&Vec::from_iter(&observations)),
            [(Some("a".to_owned()), 1), (Some("b".to_owned()), 2)]
        );
        assert_eq!(rules(&Vec::from_iter(&observations[..2])), [(None, 1)]);
    }
}

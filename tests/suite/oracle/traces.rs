//! Traces, by listing them with real names, one length after another.

use std::collections::BTreeSet;

use super::model::{Configuration, Label, Model};
use super::names::Names;
use super::relate::answers;

const LONGEST: usize = 6;
const MOST_TRACES: usize = 60;

/// The length of a shortest trace that `side` has and the other lacks, or else the length up to which there is none.
pub fn shortest_trace(
    models: &[Model; 2],
    start: &[Configuration; 2],
    side: usize,
    is_weak: bool,
) -> Result<usize, usize> {
    let tau = Label { tag: "tau".to_owned(), names: Vec::new() };
    let after = |sets: &[BTreeSet<Configuration>; 2], label: &Label| {
        [0, 1].map(|it| {
            BTreeSet::from_iter(sets[it].iter().flat_map(|from| answers(&models[it], from, label, is_weak)))
        })
    };
    let first = start.clone().map(|it| BTreeSet::from([it]));
    let mut level = BTreeSet::from([if is_weak { after(&first, &tau) } else { first }]);
    for length in 1..=LONGEST {
        let mut next = BTreeSet::new();
        for sets in &level {
            let steps = sets[side].iter().flat_map(|from| models[side].steps(from, Names::default()));
            next.extend(
                steps.filter(|(label, _)| !is_weak || *label != tau).map(|(label, _)| after(sets, &label)),
            );
        }
        if next.iter().any(|sets| sets[1 - side].is_empty()) {
            return Ok(length);
        } else if next.len() > MOST_TRACES {
            return Err(length);
        }
        level = next;
    }
    Err(LONGEST)
}

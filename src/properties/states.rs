//! `states` agrees with `check … at`.

use std::rc::Rc;

use indexmap::IndexMap;

use super::query::{Query, queries, texts};
use crate::game::Position;
use crate::limits::Budget;
use crate::model::Filter;

const MOST_CONFIGURATIONS: usize = 100;

/// The nearest configurations, up to renaming.
fn reachable(query: &Query) -> Vec<Position> {
    let (setup, first) = (&query.setup, query.setup.first_position());
    let known = Vec::from_iter(setup.nnf.names.iter().cloned());
    let (mut reached, mut next) = (IndexMap::from([(query.orbit(&first), first.clone())]), 0);
    while next < reached.len() && reached.len() < MOST_CONFIGURATIONS {
        let filter = Filter { known: &known, ..Filter::default() };
        for transition in
            reached[next].configuration.transitions(&*setup.model, &filter, &Budget::default()).unwrap()
        {
            let target = first.moved_to(transition.target);
            reached.entry(query.orbit(&target)).or_insert(target);
        }
        next += 1;
    }
    reached.into_values().collect()
}

#[test]
fn exactly_one_case_applies_and_it_has_the_verdict_of_check() {
    let (mut split, mut all) = (0, 0);
    for mut query in queries(1, 90) {
        let table = query.states()["states"].take();
        for Position { configuration: at, .. } in reachable(&query) {
            let (state, held) = (query.state_name(&at.state), query.held(&at.state));
            let mut cases =
                Vec::from_iter(table.as_array().unwrap().iter().filter(|case| case["state"] == *state));
            (split, all) = (split + usize::from(cases.len() > 1), all + 1);
            cases.retain(|case| {
                let values = Vec::from_iter(texts(&case["variables"]).zip(held.iter().cloned()));
                query.is_true(&case["condition"], &values, &at)
            });
            let verdicts = Vec::from_iter(cases.iter().map(|case| &case["verdict"]));
            let expected = query.winner(Rc::clone(&query.setup.nnf), &at).verdict();
            assert_eq!(verdicts, [expected], "{query}at {state} {held:?} {}\n{table}", at.history);
        }
    }
    assert!(split * 20 > all, "only {split} of {all} configurations were at a state with several cases");
}

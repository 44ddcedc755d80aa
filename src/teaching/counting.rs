//! How many states a model has, for `states at most N`.
//!
//! A register can do the work of states: `s(p) -- tea when p = 1 --> s(2)`. So a state counts again for each
//! further way of holding names in it, unless that is only a special case of another way, with fewer different
//! names and the same kinds of steps. A buffer's `full(x, y)` counts once, though `x` may be `y`.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::Model;

pub fn state_count(model: &dyn Model, budget: &Budget) -> Result<usize, Diagnostic> {
    // For each location and kinds of steps, how many different names each of its orbits holds.
    let mut widths: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    let (mut orbits, mut done) = (IndexSet::from([model.initial().orbit]), 0);
    while let Some(&orbit) = orbits.get_index(done) {
        budget.table_size(orbits.len(), "states")?;
        let mut kinds = BTreeSet::new();
        model.steps(orbit, budget, &mut |step| {
            kinds.insert((step.tag.0, model.location(step.target).0));
            orbits.insert(step.target);
            budget.tick()
        })?;
        widths.entry((model.location(orbit).0, kinds)).or_default().push(model.register_count(orbit));
        done += 1;
    }
    let widest = |widths: &Vec<usize>| {
        let most = widths.iter().max();
        widths.iter().filter(|&width| Some(width) == most).count()
    };
    let reached = BTreeSet::from_iter(widths.keys().map(|(location, _)| location)).len();
    let unreached = model.locations().listed().map_or(0, |listed| listed - reached);
    Ok(widths.values().map(widest).sum::<usize>() + unreached)
}

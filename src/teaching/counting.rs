//! How many states a model has, for `states at most N`.
//!
//! A register can do the work of states: `s(p) -- tea when p = 1 --> s(2)`. So a state counts again for each
//! further way of holding names in it, unless that is only a special case of another way, with fewer different
//! names from outside and the same kinds of steps. A buffer's `full(x, y)` counts once, though `x` may be `y`.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::{Model, Origin};

pub fn state_count(model: &dyn Model, budget: &Budget) -> Result<usize> {
    // For each location and kinds of steps, how many names from outside each way holds.
    let mut widths: BTreeMap<_, Vec<usize>> = BTreeMap::new();
    // A way is an orbit, and for each register which of the initial state's names it has, if any.
    let initial = model.initial();
    let mut ways = IndexSet::from([(initial.orbit, Vec::from_iter((0..initial.registers.len()).map(Some)))]);
    let mut done = 0;
    while let Some((orbit, held)) = ways.get_index(done).cloned() {
        budget.table_size(ways.len(), "states")?;
        let mut kinds = BTreeSet::new();
        model.steps(orbit, budget, &mut |step| {
            let kept = |origin: &Origin| held[origin.register()? as usize];
            kinds.insert((step.tag.0, model.location(step.target).0));
            ways.insert((step.target, step.registers.iter().map(kept).collect()));
            budget.tick()
        })?;
        let from_outside = held.iter().filter(|name| name.is_none()).count();
        widths.entry((model.location(orbit).0, kinds)).or_default().push(from_outside);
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

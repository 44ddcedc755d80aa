//! Says which of a formula's variables made a game too large.

use std::rc::Rc;

use foldhash::HashSet;
use indexmap::IndexMap;

use super::game::Game;
use super::value::Value;
use crate::diagnostic::Diagnostic;
use crate::words::{grouped, listed};

/// With fewer positions than this for each state, it is the model that is large.
const CROWDED: usize = 16;
/// So many positions are looked at.
const SAMPLE: usize = 1 << 14;

impl Game {
    /// The error for a limit, with the variables that are to blame if there are any.
    pub(super) fn blaming_variables(&self, limit: Diagnostic) -> Diagnostic {
        let (nnf, instances) = (&self.setup.nnf, &self.expander.instances);
        let per_state = self.arena.positions() / self.expander.cache.orbits.max(1);
        let mut values = IndexMap::<Rc<str>, HashSet<Value>>::new();
        let sample = Self::ROOT.until(self.arena.end()).step_by((self.arena.positions() / SAMPLE) | 1);
        for key in sample.map(|vertex| self.table.key(vertex)).filter(|_| per_state >= CROWDED) {
            let id = instances.node(key.instance());
            let variables = nnf.variables(id);
            instances.unpack(key.instance(), &nnf.node(id).live, |slot, value| {
                let held = variables.iter().filter(|(_, at, _)| *at == slot);
                held.for_each(|(variable, ..)| {
                    _ = values.entry(Rc::clone(variable)).or_default().insert(value)
                });
            });
        }
        values.retain(|_, values| values.len() > 2);
        if values.is_empty() {
            return limit;
        }
        let help = format!(
            "each state is met about {} times, with different names for {}; bind a variable just before the step \
             that first has it, or check one name at a time; or {}",
            grouped(per_state as u64),
            listed(values.keys().map(|variable| format!("`{variable}`")), "and"),
            limit.help.as_deref().unwrap_or("raise the limit"),
        );
        limit.help(help)
    }
}

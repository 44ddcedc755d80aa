//! The [`Inspection`] of any model whose states have names: its own, or else that of one agent.

use std::rc::Rc;

use super::inspection::{CellContent, Inspection, NameCell};
use super::interface::Model;
use super::state::{Location, Orbit};

pub struct Inspector(pub Rc<dyn Model>);

impl Inspector {
    /// Whether there is anything to inspect. The states of a process are terms, which have no names.
    pub fn can_inspect(&self) -> bool {
        self.0.inspection().is_some() || self.0.locations().listed().is_some()
    }

    pub fn inspection(&self) -> &dyn Inspection {
        self.0.inspection().unwrap_or(self)
    }
}

impl Inspection for Inspector {
    fn states(&self, _agent: usize) -> Vec<(Rc<str>, usize)> {
        let locations = (0..self.0.locations().listed().unwrap_or(0) as u32).map(Location);
        locations.map(|at| (self.0.location_name(at).into(), self.0.holders(at).len())).collect()
    }

    fn state_of(&self, orbit: Orbit, _agent: usize) -> usize {
        self.0.location(orbit).0 as usize
    }

    fn content(&self, orbit: Orbit, cell: NameCell) -> CellContent {
        let NameCell::Held { index, .. } = cell else { unreachable!("one agent shares no variable") };
        CellContent::Public(
            self.0.holdings(orbit)[index].expect("a name that a test reads is never forgotten"),
        )
    }
}

//! The numbers in a negation-free form: of its nodes, and of the slots where a position keeps its names.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::{Diagnostic, Result};
use crate::name::Name;
use crate::words::listed;

/// An index into the nodes of a form. A node's parts come before it.
pub type NodeId = u32;

/// Where a name is kept. The formula's own names have the first slots, and each binder takes the next.
pub type Slot = u32;

/// The values of a sort, as slots of the formula's own names. There is at least one.
pub struct Range {
    pub sort: Rc<str>,
    pub slots: Vec<Slot>,
    /// Those that are not constants of the model, and so have to be kept live.
    pub(super) kept: Vec<Slot>,
    /// Whether it has every name that a label can have where the sort's variables are used.
    pub has_every_value: bool,
    /// Whether the sort is infinite, and a few numbers that nothing mentions stand for all the others.
    pub(super) is_sample: bool,
}

impl Range {
    pub fn has_a_constant(&self) -> bool {
        self.kept.len() < self.slots.len()
    }

    /// Refuses a player's choice of `name` if it is not one of the values. `names` are the formula's.
    pub fn admit(&self, name: &Name, names: &IndexSet<Name>) -> Result<()> {
        let values = || self.slots.iter().map(|&slot| &names[slot as usize]);
        if values().any(|value| value == name) {
            return Ok(());
        }
        let (sort, values) = (&self.sort, listed(values(), "and"));
        Err(if self.is_sample {
            Diagnostic::new(format!("{name} is not among the numbers that stand for all of `{sort}` here"))
                .help(format!(
                    "pick one of {values}; any other number behaves like one of them that no label has"
                ))
        } else {
            Diagnostic::new(format!("{name} is not of the sort `{sort}`"))
                .help(format!("its values are {values}"))
        })
    }
}

//! What a part of the formula can still ask about.

use super::term::{NameGroup, Referent, Variable};
use crate::game::{Position, Setup};
use crate::logic::{Nnf, NodeId, Slot};
use crate::ordered::OrderedMap;

/// The variables that can still be read, and then the formula's own names that can, each with its slot.
pub struct Subjects {
    pub terms: OrderedMap<Referent, Slot>,
    is_whole_formula: bool,
}

impl Subjects {
    fn new(nnf: &Nnf, terms: OrderedMap<Referent, Slot>) -> Self {
        let are_names = terms.keys().all(|term| matches!(term, Referent::Name(_)));
        Self { is_whole_formula: are_names && terms.len() == nnf.names.len(), terms }
    }

    pub fn at(nnf: &Nnf, node: NodeId) -> Self {
        let live = &nnf.node(node).live;
        let (named, bound) = live.split_at(live.partition_point(|&slot| (slot as usize) < nnf.names.len()));
        let in_scope = if bound.is_empty() { Vec::new() } else { nnf.variables(node) };
        let variable = |&slot: &Slot| {
            let index = in_scope.iter().rposition(|(_, other, _)| *other == slot)?;
            let name = in_scope[index].0.clone();
            let hidden_by = in_scope[index + 1..].iter().filter(|(inner, ..)| *inner == name).count();
            Some((Referent::Variable(Variable { name, hidden_by }), slot))
        };
        let names = named.iter().map(|&slot| (Referent::Name(nnf.names[slot as usize].clone()), slot));
        Self::new(nnf, bound.iter().filter_map(variable).chain(names).collect())
    }

    /// Those of the whole formula. If it is a fixpoint, a parameter goes by the name that it starts with.
    pub fn of_query(setup: &Setup, first: &Position) -> Self {
        let by_name = |&slot: &Slot| {
            let (slot, name) = setup.nnf.names.get_full(setup.name(first, slot))?;
            Some((Referent::Name(name.clone()), slot as Slot))
        };
        Self::new(&setup.nnf, Self::at(&setup.nnf, first.node).terms.values().filter_map(by_name).collect())
    }

    pub fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.terms
            .keys()
            .map_while(|term| if let Referent::Variable(variable) = term { Some(variable) } else { None })
    }

    /// All of them, in as few groups as will do.
    pub fn groups(&self) -> Vec<NameGroup> {
        if self.is_whole_formula && !self.terms.is_empty() {
            return vec![NameGroup::Formula];
        }
        self.terms.keys().cloned().map(NameGroup::Only).collect()
    }
}

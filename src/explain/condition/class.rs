//! A configuration and the formula's names in it, without what the game cannot tell apart.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use super::subjects::Subjects;
use super::term::{NameGroup, Referent};
use crate::model::{Holder, Location, Orbit};
use crate::name::Name;
use crate::ordered::{OrderedMap, OrderedSet};

/// Where a name is. Two terms stand for the same name exactly if their places are equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NamePlace {
    Constant(u32),
    Register(u32),
    /// A name that a hidden step has made. Only the state can hold it.
    Private(u32),
    /// None of those. Such names are numbered by first occurrence among the subjects.
    Loose {
        number: u32,
        is_seen: bool,
    },
}

/// What the states of one orbit hold.
pub struct Contents {
    pub orbit: Orbit,
    pub location: Location,
    /// `None` for a dead variable, of which the game knows nothing, and so no condition may speak.
    pub holders: OrderedMap<Holder, Option<NamePlace>>,
    pub constants: Rc<OrderedSet<Name>>,
}

/// How many names of the history are not [`Class::known`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OldNames {
    pub least: u32,
    /// False once there are so many that more make no difference.
    pub is_exact: bool,
}

/// Only classes with the same subjects are to be compared.
#[derive(Clone)]
pub struct Class {
    pub contents: Rc<Contents>,
    pub subjects: Rc<Subjects>,
    /// One for each subject.
    pub places: Vec<NamePlace>,
    pub old_names: OldNames,
    /// Whether a dead variable held a subject where the class was met. It is no part of the class's identity.
    pub was_in_a_dead_variable: bool,
}

impl Class {
    /// `None` for a term that means nothing here, such as a register that this state lacks.
    pub fn place(&self, term: &Referent) -> Option<NamePlace> {
        match (self.subjects.terms.get_index_of(term), term) {
            (Some(subject), _) => Some(self.places[subject]),
            (None, Referent::Name(name)) => {
                Some(NamePlace::Constant(self.contents.constants.get_index_of(name)? as u32))
            }
            (None, Referent::Held(holder)) => *self.contents.holders.get(holder)?,
            (None, Referent::Variable(_)) => None,
        }
    }

    pub fn subject(&self, index: usize) -> &Referent {
        self.subjects.terms.get_index(index).expect("there is a subject for each place").0
    }

    pub fn holders_of(&self, place: NamePlace) -> impl Iterator<Item = Referent> {
        let holders = self.contents.holders.iter().filter(move |(_, held)| **held == Some(place));
        holders.map(|(holder, _)| Referent::Held(holder.clone()))
    }

    pub fn constant_at(&self, place: NamePlace) -> Option<Referent> {
        let NamePlace::Constant(index) = place else { return None };
        Some(Referent::Name(self.contents.constants[index as usize].clone()))
    }

    pub fn contains(&self, group: &NameGroup, place: NamePlace) -> bool {
        match group {
            NameGroup::Held => !matches!(place, NamePlace::Loose { .. }),
            NameGroup::Constants => matches!(place, NamePlace::Constant(_)),
            NameGroup::Formula => self.places.contains(&place),
            NameGroup::Only(term) => self.place(term) == Some(place),
        }
    }

    pub fn has_dead_variables(&self) -> bool {
        self.contents.holders.values().any(Option::is_none)
    }

    /// What the state holds, but for its dead variables.
    pub fn held(&self) -> Vec<NameGroup> {
        if !self.has_dead_variables() {
            return vec![NameGroup::Held];
        }
        let live = self.contents.holders.iter().filter(|(_, place)| place.is_some());
        let live = live.map(|(holder, _)| NameGroup::Only(Referent::Held(holder.clone())));
        live.chain((!self.contents.constants.is_empty()).then_some(NameGroup::Constants)).collect()
    }

    /// The names that a term can stand for. All others differ only in whether they have been seen.
    pub fn known(&self) -> Vec<NameGroup> {
        let holds_nothing = self.contents.holders.is_empty() && self.contents.constants.is_empty();
        [if holds_nothing { Vec::new() } else { self.held() }, self.subjects.groups()].concat()
    }

    fn identity(&self) -> (Orbit, &[NamePlace], OldNames) {
        (self.contents.orbit, &self.places, self.old_names)
    }
}

impl PartialEq for Class {
    fn eq(&self, other: &Self) -> bool {
        self.identity() == other.identity()
    }
}

impl Eq for Class {}

impl Hash for Class {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity().hash(state);
    }
}

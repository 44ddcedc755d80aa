//! An automaton with its states, variables and constants numbered, and the orbits that it has met.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use crate::diagnostic::Source;
use crate::model::{Alphabet, Orbit, Origin, State, Tag};
use crate::name::Name;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::syntax::{self, Binder};

#[derive(Default)]
pub struct Automaton {
    pub locations: OrderedMap<Rc<str>, Site>,
    pub rules: Vec<NumberedRule>,
    pub initial: (u32, Vec<Name>),
    pub constants: Vec<Name>,
    pub constant_index: foldhash::HashMap<Name, u32>,
    pub alphabet: Alphabet,
    pub source: Option<Rc<Source>>,
    pub orbits: RefCell<OrderedSet<Pattern>>,
    /// For each location, whether each of its variables can still be noticed.
    pub live: OnceCell<Vec<Vec<bool>>>,
}

/// What a location holds, and how it is left.
pub struct Site {
    pub arity: usize,
    /// As its declaration or its first rule calls them; empty if it has neither.
    pub names: Vec<Rc<str>>,
    pub outgoing: Vec<u32>,
}

/// A rule's variables are numbered: first the shared ones of its system, if any, then the source's, then the label's binders.
pub struct NumberedRule {
    pub source: u32,
    pub tag: Tag,
    pub arguments: Vec<LabelPart>,
    pub guard: Option<Condition>,
    pub target: u32,
    pub assignments: Vec<Operand>,
    /// The shared variables that it assigns.
    pub updates: Vec<(u32, Operand)>,
    pub written: syntax::Rule,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operand {
    Variable(u32),
    Constant(u32),
}

#[derive(Clone, Copy)]
pub enum LabelPart {
    Just(Operand),
    Bind(Binder),
}

pub enum Condition {
    Equal(Operand, Operand),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// An orbit. Registers are numbered by first occurrence; `None` is a variable whose value is forgotten.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    pub location: u32,
    pub values: Rc<[Option<Origin>]>,
}

impl Automaton {
    pub fn written_in(self, source: &Rc<Source>) -> Self {
        Self { source: Some(Rc::clone(source)), ..self }
    }

    pub fn pattern(&self, orbit: Orbit) -> Pattern {
        self.orbits.borrow()[orbit.0 as usize].clone()
    }

    /// The orbit of `location` holding `values`, and which of the values is in each of its registers.
    pub fn intern(
        &self,
        location: u32,
        values: impl Iterator<Item = Option<Origin>>,
    ) -> (Orbit, Vec<Origin>) {
        let mut registers =
            OrderedSet::<Origin>::with_capacity_and_hasher(values.size_hint().0, <_>::default());
        let mut renumber = |value| match value {
            Origin::Constant(_) => value,
            _ => Origin::Register(registers.insert_full(value).0 as u32),
        };
        let values = values.map(|value| value.map(&mut renumber)).collect();
        let (index, _) = self.orbits.borrow_mut().insert_full(Pattern { location, values });
        (Orbit(index as u32), registers.into_iter().collect())
    }

    pub fn holding(&self, location: u32, names: &[Name]) -> State {
        let mut distinct = OrderedSet::<&Name>::default();
        let values = names.iter().map(|name| match self.constant_index.get(name) {
            Some(&constant) => Some(Origin::Constant(constant)),
            None => Some(Origin::Register(distinct.insert_full(name).0 as u32)),
        });
        let (orbit, _) = self.intern(location, values);
        State { orbit, registers: distinct.into_iter().cloned().collect() }
    }

    pub fn name(&self, location: u32) -> &str {
        self.locations.get_index(location as usize).map_or("", |(name, _)| name)
    }

    pub fn binds(&self, binders: &[Binder]) -> bool {
        self.rules.iter().any(|rule| rule.binds(binders))
    }
}

impl NumberedRule {
    pub fn binds(&self, binders: &[Binder]) -> bool {
        self.arguments.iter().filter_map(|argument| argument.binder()).any(|binder| binders.contains(&binder))
    }
}

impl LabelPart {
    pub fn given(self) -> Option<Operand> {
        if let Self::Just(operand) = self { Some(operand) } else { None }
    }

    pub fn binder(self) -> Option<Binder> {
        if let Self::Bind(binder) = self { Some(binder) } else { None }
    }
}

impl Condition {
    pub fn each_operand(&self, visit: &mut dyn FnMut(Operand)) {
        match self {
            Self::Equal(left, right) => [*left, *right].into_iter().for_each(visit),
            Self::Not(inner) => inner.each_operand(visit),
            Self::All(parts) | Self::Any(parts) => parts.iter().for_each(|part| part.each_operand(visit)),
        }
    }

    pub fn mapped(&self, change: &dyn Fn(Operand) -> Operand) -> Self {
        match self {
            Self::Equal(left, right) => Self::Equal(change(*left), change(*right)),
            Self::Not(inner) => Self::Not(Box::new(inner.mapped(change))),
            Self::All(parts) => Self::All(parts.iter().map(|part| part.mapped(change)).collect()),
            Self::Any(parts) => Self::Any(parts.iter().map(|part| part.mapped(change)).collect()),
        }
    }
}

/// How many registers `values` fill.
pub fn register_count(values: &[Option<Origin>]) -> u32 {
    values.iter().filter_map(|&value| Some(value?.register()? + 1)).max().unwrap_or(0)
}

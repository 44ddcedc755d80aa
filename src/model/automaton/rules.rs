//! An automaton with its states, variables and constants numbered, and the orbits that it has met.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::{IndexMap, IndexSet};

use crate::diagnostic::Source;
use crate::model::{Alphabet, Orbit, Origin, State, Tag};
use crate::name::Name;
use crate::syntax::{self, Binder, label};
use crate::words::{applied, joined};

pub struct Automaton {
    pub(super) locations: IndexMap<Rc<str>, Variables, RandomState>,
    pub(super) rules: Vec<Rule>,
    pub(super) initial: (u32, Vec<Name>),
    pub(super) constants: Vec<Name>,
    pub(super) constant_index: foldhash::HashMap<Name, u32>,
    pub(super) alphabet: Alphabet,
    pub(super) source: Option<Rc<Source>>,
    pub(super) orbits: RefCell<IndexSet<Pattern, RandomState>>,
    /// For each location, whether each of its variables can still be noticed.
    pub(super) live: OnceCell<Vec<Vec<bool>>>,
}

/// What a location holds, and how it is left.
pub(super) struct Variables {
    pub arity: usize,
    /// As its declaration or its first rule calls them; empty if it has neither.
    pub names: Vec<Rc<str>>,
    pub outgoing: Vec<u32>,
}

/// A rule's variables are numbered: first the source's, then the label's binders.
pub(super) struct Rule {
    pub source: u32,
    pub tag: Tag,
    pub arguments: Vec<Argument>,
    pub guard: Option<Condition>,
    pub target: u32,
    pub assignments: Vec<Operand>,
    pub written: syntax::Rule,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Variable(u32),
    Constant(u32),
}

#[derive(Clone, Copy)]
pub(super) enum Argument {
    Just(Operand),
    Bind(Binder),
}

pub(super) enum Condition {
    Equal(Operand, Operand),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
}

/// An orbit. Registers are numbered by first occurrence; `None` is a variable whose value is forgotten.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    pub location: u32,
    pub values: Rc<[Option<Origin>]>,
}

impl Automaton {
    pub fn written_in(self, source: &Rc<Source>) -> Self {
        Self { source: Some(Rc::clone(source)), ..self }
    }

    pub(super) fn pattern(&self, orbit: Orbit) -> Pattern {
        self.orbits.borrow()[orbit.0 as usize].clone()
    }

    /// The orbit of `location` holding `values`, and which of the values is in each of its registers.
    pub(super) fn intern(
        &self,
        location: u32,
        values: impl Iterator<Item = Option<Origin>>,
    ) -> (Orbit, Vec<Origin>) {
        let mut registers =
            IndexSet::<Origin, RandomState>::with_capacity_and_hasher(values.size_hint().0, <_>::default());
        let mut renumber = |value| match value {
            Origin::Constant(_) => value,
            _ => Origin::Register(registers.insert_full(value).0 as u32),
        };
        let values = values.map(|value| value.map(&mut renumber)).collect();
        let (index, _) = self.orbits.borrow_mut().insert_full(Pattern { location, values });
        (Orbit(index as u32), registers.into_iter().collect())
    }

    pub(super) fn holding(&self, location: u32, names: &[Name]) -> State {
        let mut distinct = IndexSet::<&Name, RandomState>::default();
        let values = names.iter().map(|name| match self.constant_index.get(name) {
            Some(&constant) => Some(Origin::Constant(constant)),
            None => Some(Origin::Register(distinct.insert_full(name).0 as u32)),
        });
        let (orbit, _) = self.intern(location, values);
        State { orbit, registers: distinct.into_iter().cloned().collect() }
    }

    pub(super) fn name(&self, location: u32) -> &str {
        self.locations.get_index(location as usize).map_or("", |(name, _)| name)
    }

    pub(super) fn binds(&self, binders: &[Binder]) -> bool {
        self.rules.iter().any(|rule| rule.binds(binders))
    }
}

impl Rule {
    pub(super) fn binds(&self, binders: &[Binder]) -> bool {
        self.arguments
            .iter()
            .any(|argument| matches!(argument, Argument::Bind(binder) if binders.contains(binder)))
    }

    /// `login(u, any try) when try != k`
    pub(super) fn label(&self) -> String {
        self.written.guard.iter().fold(self.action(), |action, guard| format!("{action} when {guard}"))
    }

    /// The label without its guard.
    pub(super) fn action(&self) -> String {
        let syntax::Rule { tag, arguments, .. } = &self.written;
        match tag {
            Some(tag) => applied(label(&tag.text), arguments),
            None => format!("({})", joined(arguments, ", ")),
        }
    }
}

impl Pattern {
    pub fn register_count(&self) -> u32 {
        let after =
            |value: &Option<Origin>| if let Some(Origin::Register(index)) = value { index + 1 } else { 0 };
        self.values.iter().map(after).max().unwrap_or(0)
    }
}

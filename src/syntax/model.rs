//! The items of `fra` and `automaton` blocks and of agents, as written. Importers make these too.

use super::{Nested, Nests, Term, Word, deepest};
use crate::diagnostic::Span;
use crate::words::joined;

/// A register's number.
pub type Register = u32;

/// What an FRA's transition does with its register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Read,
    LocallyFresh,
    GloballyFresh,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub source: Word,
    pub tag: Option<Word>,
    pub register: Register,
    pub operation: Operation,
    pub target: Word,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum FraItem {
    Initial(Word),
    State(Word, Vec<Register>),
    Transition(Transition),
}

/// A state with what it holds: `known(u, 'k)`.
#[derive(Clone, Debug)]
pub struct StateTerm {
    pub location: Word,
    pub arguments: Vec<Term>,
    /// The parts of a system's state, `(p.known('u, 'k), turn = 0)`. All of that is then the `location`.
    pub members: Box<[MemberTerm]>,
}

#[derive(Clone, Debug)]
pub enum MemberTerm {
    Agent(Word, StateTerm),
    Variable(Word, Term),
}

impl StateTerm {
    pub fn new(location: Word, arguments: Vec<Term>) -> Self {
        Self { location, arguments, members: Box::default() }
    }

    pub fn of_system(members: Vec<MemberTerm>, span: Span) -> Self {
        let location = Word::new(&format!("({})", joined(&members, ", ")), span);
        Self { location, arguments: Vec::new(), members: members.into() }
    }

    /// All that it holds.
    pub fn terms_mut(&mut self) -> impl Iterator<Item = &mut Term> {
        self.arguments.iter_mut().chain(self.members.iter_mut().flat_map(|member| match member {
            MemberTerm::Agent(_, state) => &mut state.arguments,
            MemberTerm::Variable(_, value) => std::slice::from_mut(value),
        }))
    }
}

/// Which names a binding argument of a label accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binder {
    Any,
    New,
    Fresh,
}

#[derive(Clone, Debug)]
pub enum Argument {
    Just(Term),
    /// `_` is `any` without a variable.
    Bind(Binder, Option<Word>),
}

pub type Guard = Nested<GuardKind>;

#[derive(Clone, Debug)]
pub enum GuardKind {
    Truth(bool),
    Compare { left: Term, right: Term, equal: bool },
    Not(Guard),
    And(Vec<Guard>),
    Or(Vec<Guard>),
}

impl Nests for GuardKind {
    fn depth(&self) -> u32 {
        1 + match self {
            Self::Truth(_) | Self::Compare { .. } => 0,
            Self::Not(guard) => guard.depth,
            Self::And(parts) | Self::Or(parts) => deepest(parts),
        }
    }
}

impl Guard {
    /// All that it compares, from left to right.
    pub fn terms(&self) -> Vec<&Term> {
        match &*self.kind {
            GuardKind::Truth(_) => Vec::new(),
            GuardKind::Compare { left, right, .. } => vec![left, right],
            GuardKind::Not(inner) => inner.terms(),
            GuardKind::And(parts) | GuardKind::Or(parts) => parts.iter().flat_map(Self::terms).collect(),
        }
    }
}

/// One end of a message: `tag!(…)` or `tag?(…)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    Sender,
    Receiver,
}

impl End {
    pub fn other(self) -> Self {
        if self == Self::Sender { Self::Receiver } else { Self::Sender }
    }
}

/// `turn := other`, after `do`.
#[derive(Clone, Debug)]
pub struct Update {
    pub variable: Word,
    pub value: Term,
}

/// Only an agent's rule can have an `end` or `updates`.
#[derive(Clone, Debug)]
pub struct Rule {
    pub source: StateTerm,
    pub tag: Option<Word>,
    pub end: Option<End>,
    pub arguments: Vec<Argument>,
    pub guard: Option<Guard>,
    pub updates: Vec<Update>,
    pub target: StateTerm,
    pub span: Span,
}

impl Rule {
    /// Empty if it has no tag.
    pub fn tag_text(&self) -> &str {
        self.tag.as_ref().map_or("", |tag| &tag.text)
    }
}

#[derive(Clone, Debug)]
pub enum AutomatonItem {
    Initial(StateTerm),
    /// `state s(x, y)`: a state that no rule need mention.
    State(StateTerm),
    /// `constants {'a, 'b}`: constants that no rule need mention.
    Constants(Vec<Word>),
    /// `labels aldebaran`: each label is read as in an Aldebaran file, so `"put(v1, 2)"` has a tag and names.
    AldebaranLabels,
    Rule(Rule),
}

//! The items of `fra` and `automaton` blocks, as written. Importers make these too.

use super::{Nested, Nests, Term, Word, deepest};
use crate::diagnostic::Span;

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

#[derive(Clone, Debug)]
pub struct Rule {
    pub source: StateTerm,
    pub tag: Option<Word>,
    pub arguments: Vec<Argument>,
    pub guard: Option<Guard>,
    pub target: StateTerm,
    pub span: Span,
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

//! A state, regular or action formula of mCRL2, or a data expression, as it is written.

use std::rc::Rc;

use crate::diagnostic::{Result, Span};
use crate::syntax::actions::chain;
use crate::syntax::formula::{Extremum, Modality, Nested, Nests, Quantifier};
use crate::syntax::word::Word;

pub type Mcf = Nested<McfKind>;

#[derive(Clone, Debug)]
pub enum McfKind {
    Truth(bool),
    Not(Mcf),
    And(Vec<Mcf>),
    Or(Vec<Mcf>),
    Implies(Mcf, Mcf),
    Bound(McfBinder, Mcf),
    Val(Mcf),
    /// A recursion variable, an action, a variable, a constructor or a function, by where it stands.
    Applied(Word, Vec<Mcf>),

    Modal {
        modality: Modality,
        path: Mcf,
        body: Mcf,
    },

    Choice(Vec<Mcf>),
    Sequence(Vec<Mcf>),
    Star(Mcf),
    Plus(Mcf),
    /// A multi-action.
    Together(Vec<Mcf>),

    Compare {
        left: Mcf,
        equal: bool,
        right: Mcf,
    },
    Ordered {
        left: Mcf,
        order: Order,
        right: Mcf,
    },
    Number(Rc<str>),
    List(Vec<Mcf>),
}

#[derive(Clone, Debug)]
pub enum McfBinder {
    /// Each variable comes with its sort.
    Quantifier(Quantifier, Vec<(Word, Word)>),
    /// Each parameter comes with its sort and its first value.
    Fixpoint { extremum: Extremum, variable: Word, parameters: Vec<(Word, Word, Mcf)> },
}

/// `<`, or what it is with its sides swapped, or negated: `a <= b` is `!(b < a)`.
#[derive(Clone, Copy, Debug)]
pub struct Order {
    pub is_reversed: bool,
    pub is_negated: bool,
}

impl McfKind {
    /// What is straight below it, from left to right.
    pub fn parts(&self) -> Vec<&Mcf> {
        use McfKind::*;
        match self {
            Truth(_) | Number(_) => Vec::new(),
            Not(part) | Val(part) | Star(part) | Plus(part) | Bound(McfBinder::Quantifier(..), part) => {
                vec![part]
            }
            And(parts) | Or(parts) | Choice(parts) | Sequence(parts) | Together(parts) | List(parts) => {
                parts.iter().collect()
            }
            Applied(_, arguments) => arguments.iter().collect(),
            Implies(left, right)
            | Compare { left, right, .. }
            | Ordered { left, right, .. }
            | Modal { path: left, body: right, .. } => {
                vec![left, right]
            }
            Bound(McfBinder::Fixpoint { parameters, .. }, body) => {
                parameters.iter().map(|(.., first)| first).chain([body]).collect()
            }
        }
    }
}

impl Nests for McfKind {
    fn depth(&self) -> u32 {
        1 + self.parts().iter().map(|part| part.depth).max().unwrap_or(0)
    }
}

impl Mcf {
    /// The operands under `operator`, or the last alone if there is no other.
    pub fn joined(
        operator: fn(Vec<Self>) -> McfKind,
        (earlier, last, span): (Vec<Self>, Self, Span),
    ) -> Result<Self> {
        if earlier.is_empty() { Ok(last) } else { chain(operator, earlier, last, span) }
    }

    /// Whether it is a data expression that is made with a Boolean operator.
    pub fn is_condition(&self) -> bool {
        use McfKind::*;
        matches!(
            *self.kind,
            Not(_) | And(_) | Or(_) | Implies(..) | Bound(..) | Compare { .. } | Ordered { .. }
        )
    }
}

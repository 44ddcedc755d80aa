//! A state, regular or action formula of mCRL2, or a data expression, as it is written.

use std::rc::Rc;

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::actions::chain;
use crate::syntax::formula::{Extremum, Modality, Nested, Nests, Quantifier, deepest};
use crate::syntax::word::Word;

pub type Mcf = Nested<McfKind>;

#[derive(Debug)]
pub enum McfKind {
    Truth(bool),
    Not(Mcf),
    And(Vec<Mcf>),
    Or(Vec<Mcf>),
    Implies(Mcf, Mcf),
    /// Each variable comes with its sort.
    Quantified {
        quantifier: Quantifier,
        variables: Vec<(Word, Word)>,
        body: Mcf,
    },
    Val(Mcf),
    /// A recursion variable, an action, a variable, a constructor or a function, by where it stands.
    Applied(Word, Vec<Mcf>),

    Modal {
        modality: Modality,
        path: Mcf,
        body: Mcf,
    },
    /// Each parameter comes with its sort and its first value.
    Fixpoint {
        extremum: Extremum,
        variable: Word,
        parameters: Vec<(Word, Word, Mcf)>,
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
    Number(Rc<str>),
    List(Vec<Mcf>),
}

impl Nests for McfKind {
    fn depth(&self) -> u32 {
        use McfKind::*;
        1 + match self {
            Truth(_) | Number(_) => 0,
            Not(part) | Val(part) | Star(part) | Plus(part) | Quantified { body: part, .. } => part.depth,
            And(parts) | Or(parts) | Choice(parts) | Sequence(parts) | Together(parts) | List(parts) => {
                deepest(parts)
            }
            Applied(_, arguments) => deepest(arguments),
            Implies(left, right) | Compare { left, right, .. } | Modal { path: left, body: right, .. } => {
                left.depth.max(right.depth)
            }
            Fixpoint { parameters, body, .. } => {
                parameters.iter().map(|(.., first)| first.depth).fold(body.depth, u32::max)
            }
        }
    }
}

impl Mcf {
    /// The operands under `operator`, or the last alone if there is no other.
    pub fn joined(
        operator: fn(Vec<Self>) -> McfKind,
        (earlier, last, span): (Vec<Self>, Self, Span),
    ) -> Result<Self, Diagnostic> {
        if earlier.is_empty() { Ok(last) } else { chain(operator, earlier, last, span) }
    }

    /// Whether it is a data expression that is made with a Boolean operator.
    pub fn is_condition(&self) -> bool {
        use McfKind::*;
        matches!(*self.kind, Not(_) | And(_) | Or(_) | Implies(..) | Quantified { .. } | Compare { .. })
    }
}

//! The items of a CCS program. A term is a flat list, so that a long one needs no recursion.

use crate::diagnostic::Span;
use crate::syntax::Word;

#[derive(Clone, Debug)]
pub enum CcsItem {
    Process { name: Word, body: CcsParts, span: Span },
    Set { name: Word, labels: Vec<Word> },
}

/// The parts of a term, each after those that it refers to. A prefix's span is its action, and a postfix's is itself.
#[derive(Clone, Debug, Default)]
pub struct CcsParts(pub Vec<(CcsPart, Span)>);

#[derive(Clone, Debug)]
pub enum CcsPart {
    Nil,
    Call(Word),
    Prefix(WrittenAction, usize),
    Sum(Vec<usize>),
    Parallel(Vec<usize>),
    Under(usize, Postfix),
}

/// `a`, `'a` or `tau`.
#[derive(Clone, Debug)]
pub struct WrittenAction {
    pub is_output: bool,
    pub label: Word,
}

#[derive(Clone, Debug)]
pub enum Postfix {
    Restriction(Vec<Word>),
    RestrictionToSet(Word),
    /// Each new label, with the old one that it replaces.
    Relabelling(Vec<(Word, Word)>),
}

impl CcsParts {
    pub fn add(&mut self, part: CcsPart, start: usize, end: usize) -> usize {
        self.0.push((part, Span::new(start, end)));
        self.0.len() - 1
    }
}

impl CcsPart {
    pub fn operands(&self) -> &[usize] {
        match self {
            Self::Nil | Self::Call(_) => &[],
            Self::Prefix(_, inner) | Self::Under(inner, _) => std::slice::from_ref(inner),
            Self::Sum(operands) | Self::Parallel(operands) => operands,
        }
    }
}

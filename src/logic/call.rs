//! One use of a named formula or of a recursion variable, however it is written.

use std::rc::Rc;

use crate::diagnostic::Span;
use crate::syntax::{Actual, Application, FairTo, Formula, FormulaKind, Path, Term, Word};

pub struct Call<'a> {
    pub callee: &'a Word,
    pub span: Span,
    pub paths: &'a [Path],
    pub arguments: Vec<Passed<'a>>,
    pub fairness: &'a [FairTo],
}

/// An argument in round brackets. A word alone is a term, and what it is passed to may take it as a formula.
#[derive(Clone, Copy)]
pub enum Passed<'a> {
    Term(&'a Term),
    Formula(&'a Formula),
}

impl Passed<'_> {
    pub fn span(self) -> Span {
        match self {
            Self::Term(term) => term.word().span,
            Self::Formula(formula) => formula.span,
        }
    }
}

impl<'a> Call<'a> {
    pub fn bare(callee: &'a Word) -> Self {
        Self { callee, span: callee.span, paths: &[], arguments: Vec::new(), fairness: &[] }
    }

    /// `formula` must be a call or an application.
    pub fn of(formula: &'a Formula) -> Self {
        let span = formula.span;
        match &*formula.kind {
            FormulaKind::Call { callee, arguments } => {
                Self { span, arguments: arguments.iter().map(Passed::Term).collect(), ..Self::bare(callee) }
            }
            FormulaKind::Apply(Application { callee, paths, arguments, fairness }) => {
                let passed = |given: &'a Actual| match given {
                    Actual::Term(term) => Passed::Term(term),
                    Actual::Formula(formula) => Passed::Formula(formula),
                };
                Self { callee, span, paths, arguments: arguments.iter().map(passed).collect(), fairness }
            }
            _ => unreachable!("not a call"),
        }
    }

    pub fn is_bare(&self) -> bool {
        self.arguments.is_empty() && self.is_plain()
    }

    /// Whether it has nothing but round brackets, as a recursion variable must.
    pub fn is_plain(&self) -> bool {
        self.paths.is_empty() && self.fairness.is_empty()
    }

    /// The paths that it passes: those in square brackets, and then its fairness assumptions.
    pub fn all_paths(&self) -> impl Iterator<Item = &'a Path> + use<'a> {
        self.paths.iter().chain(self.fairness.iter().map(|assumption| &assumption.step))
    }

    /// Its arguments, once they are known to be names.
    pub fn terms(&self) -> impl Iterator<Item = &'a Term> {
        self.arguments
            .iter()
            .filter_map(|&passed| if let Passed::Term(term) = passed { Some(term) } else { None })
    }

    /// What the definition that it means is kept under. Each list of assumptions has a definition of its own.
    pub fn key(&self) -> Rc<str> {
        let strong = self.fairness.iter().filter(|assumption| assumption.is_strong).count();
        match self.fairness.len() {
            0 => Rc::clone(&self.callee.text),
            all => format!("{}\n{all}\n{strong}", self.callee.text).into(),
        }
    }
}

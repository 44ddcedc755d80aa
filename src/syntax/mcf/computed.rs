//! An argument such as `!b` is a condition and no term, so a new variable stands for its value.
//!
//! `a(!b)` means `exists v: Bool. val(v == !b) && a(v)`. The variable is called by the argument's own text.

use crate::diagnostic::Result;
use crate::syntax::formula::{Formula, FormulaKind, Path, PathKind, Quantifier, Sort, Term};
use crate::syntax::word::Word;

/// The variables for the arguments of one form.
#[derive(Default)]
pub struct Computed {
    variables: Vec<Word>,
    equations: Vec<Formula>,
}

pub fn is_true(variable: &Word) -> FormulaKind {
    let right = Term::Name(Word::new("true", variable.span));
    FormulaKind::Compare { left: Term::Variable(variable.clone()), right, equal: true }
}

impl Computed {
    /// The term for the value of `condition`, which is written as `variable`.
    pub fn term(&mut self, variable: Word, condition: Formula) -> Result<Term> {
        if !self.variables.contains(&variable) {
            let same = FormulaKind::Equivalent(Formula::new(is_true(&variable), variable.span)?, condition);
            self.equations.push(Formula::new(same, variable.span)?);
            self.variables.push(variable.clone());
        }
        Ok(Term::Variable(variable))
    }

    fn sorts(&self) -> Vec<Option<Sort>> {
        let boolean = |variable: &Word| Some(Sort { name: Word::new("Bool", variable.span), values: None });
        self.variables.iter().map(boolean).collect()
    }

    pub fn around_formula(mut self, formula: Formula) -> Result<Formula> {
        if self.variables.is_empty() {
            return Ok(formula);
        }
        let (span, sorts) = (formula.span, self.sorts());
        self.equations.push(formula);
        let body = Formula::new(FormulaKind::And(self.equations), span)?;
        let quantifier = Quantifier::Exists;
        Formula::new(FormulaKind::Quantified { quantifier, variables: self.variables, sorts, body }, span)
    }

    pub fn around_action(self, action: Path) -> Result<Path> {
        if self.variables.is_empty() {
            return Ok(action);
        }
        let (span, sorts) = (action.span, self.sorts());
        let tests = self.equations.into_iter().map(|equation| Path::new(PathKind::Test(equation), span));
        let body = Path::new(PathKind::Both(tests.chain([Ok(action)]).collect::<Result<_, _>>()?), span)?;
        Path::new(PathKind::Exists { variables: self.variables, sorts, body }, span)
    }
}

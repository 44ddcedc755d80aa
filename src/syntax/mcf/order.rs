//! A variable that is ordered against a number. Few numbers lie between 0 and that one, so equality can say it:
//! for `n: Nat`, `n < 2` is `n == 0 || n == 1`.

use super::meaning::spelt;
use super::refusal::outside_the_logic;
use super::terms::DataScope;
use super::tree::{Mcf, Order};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::syntax::formula::{Formula, FormulaKind, Quantifier, Sort, Term};
use crate::syntax::word::Word;
use crate::words::grouped;

const LARGEST_BOUND: u64 = 1_000;

impl DataScope<'_> {
    /// `left < right`, or another `order`.
    pub fn ordered(&self, left: &Mcf, order: Order, right: &Mcf, span: Span) -> Result<FormulaKind> {
        let Order { is_reversed, is_negated } = order;
        let (left, right) = if is_reversed { (right, left) } else { (left, right) };
        let (left, right) = (self.term(left)?, self.term(right)?);
        let number = |term: &Term| term.name()?.text().parse::<i64>().ok();
        // `2 < n` is `!(n < 3)`.
        let (variable, written, bound, is_below) = match ((&left, number(&left)), (&right, number(&right))) {
            ((_, Some(left)), (_, Some(right))) => {
                return Ok(FormulaKind::Truth((left < right) != is_negated));
            }
            ((Term::Variable(variable), _), (_, Some(it))) => (variable, it, it, !is_negated),
            ((_, Some(it)), (Term::Variable(variable), _)) => {
                (variable, it, it.saturating_add(1), is_negated)
            }
            _ => return Err(outside_the_logic("this orders data other than a variable and a number", span)),
        };
        if written.unsigned_abs() > LARGEST_BOUND {
            return Err(Diagnostic::new(format!(
                "a variable can be ordered only against a number up to {}",
                grouped(LARGEST_BOUND)
            ))
            .at(span)
            .help("each number up to it becomes a case of its own; check this formula with mCRL2"));
        }
        let sort = self.sort_of(variable).map_or("", |sort| &sort.name.text);
        if !["Pos", "Nat", "Int"].contains(&sort) {
            return Err(Diagnostic::new(format!(
                "only a `Pos`, a `Nat` or an `Int` can be ordered, and this is a `{sort}`"
            ))
            .at(variable.span)
            .help(format!("if `{sort}` is one of those, say so: `sort {sort} = Nat; form FORMULA;`")));
        }
        let below = OrderedVariable { variable, span }.below(bound, sort)?;
        Ok(if is_below { below } else { FormulaKind::Not(Formula::new(below, span)?) })
    }
}

struct OrderedVariable<'a> {
    variable: &'a Word,
    span: Span,
}

impl OrderedVariable<'_> {
    fn below(&self, bound: i64, sort: &str) -> Result<FormulaKind> {
        let mut cases = Vec::from_iter((sort == "Int").then(|| self.is_negative()).transpose()?);
        let is_small = bound < 0 && sort == "Int";
        for number in if is_small { bound..0 } else { i64::from(sort == "Pos")..bound } {
            let text = format!("{} {} {number}", self.variable.text, if is_small { "!=" } else { "==" });
            let number = Term::Name(Word::new(&number.to_string(), self.span));
            cases.push(spelt(self.compared(number, !is_small)?, text)?);
        }
        Ok(match cases.len() {
            0 => FormulaKind::Truth(false),
            _ if is_small => FormulaKind::And(cases),
            _ => FormulaKind::Or(cases),
        })
    }

    /// It differs from every `Nat`.
    fn is_negative(&self) -> Result<Formula> {
        let (variable, span, quantifier) = (self.variable, self.span, Quantifier::Forall);
        let other = Word::new(&format!("{}'", variable.text), span);
        let differs = self.compared(Term::Variable(other.clone()), false)?;
        let body = spelt(differs, format!("{} != {}", variable.text, other.text))?;
        let sorts = vec![Some(Sort { name: Word::new("Nat", span), values: None })];
        let all = FormulaKind::Quantified { quantifier, variables: vec![other], sorts, body };
        spelt(Formula::new(all, span)?, format!("{} < 0", variable.text))
    }

    fn compared(&self, right: Term, equal: bool) -> Result<Formula> {
        Formula::new(
            FormulaKind::Compare { left: Term::Variable(self.variable.clone()), right, equal },
            self.span,
        )
    }
}

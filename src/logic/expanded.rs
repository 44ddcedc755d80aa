//! The negation-free form as a formula that a user can read: regular modalities stay as they are.

use std::rc::Rc;

use super::definition::Definition;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Extremum, Formula, FormulaKind, Modality, Path, PathKind, Quantifier, Term, Word};

/// The body of `definition`, with definitions expanded and `!` only before `#`.
pub fn negation_free(definition: &Definition) -> Result<Formula, Diagnostic> {
    let mut expander =
        Expander { definition, substitution: Vec::new(), recursion: Vec::new(), taken: Vec::new() };
    definition.parameters.iter().for_each(|parameter| _ = expander.bind(parameter));
    expander.formula(&definition.body, false)
}

struct Expander<'a> {
    definition: &'a Definition,
    /// What each variable of this definition becomes, innermost last.
    substitution: Vec<(Rc<str>, Term)>,
    recursion: Vec<Rc<str>>,
    /// The variables in scope in the result.
    taken: Vec<Rc<str>>,
}

impl Expander<'_> {
    /// Renames a binder only if it would capture what another variable stands for.
    fn bind(&mut self, variable: &Word) -> Word {
        let captures = |text: &str| {
            let stands_for = |term: &Term| matches!(term, Term::Variable(word) if *word.text == *text);
            self.substitution.iter().any(|(other, term)| *other != variable.text && stands_for(term))
        };
        let mut text = variable.text.to_string();
        for suffix in 1.. {
            if !captures(&text) {
                break;
            }
            text = format!("{}{suffix}", variable.text);
        }
        let renamed = Word::new(&text, variable.span);
        self.substitution.push((Rc::clone(&variable.text), Term::Variable(renamed.clone())));
        self.taken.push(Rc::clone(&renamed.text));
        renamed
    }

    fn under<T>(
        &mut self,
        variables: &[Word],
        body: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<(Vec<Word>, T), Diagnostic> {
        let renamed = variables.iter().map(|variable| self.bind(variable)).collect();
        let body = body(self)?;
        self.substitution.truncate(self.substitution.len() - variables.len());
        self.taken.truncate(self.taken.len() - variables.len());
        Ok((renamed, body))
    }

    fn value(&self, variable: &Word) -> Option<Term> {
        self.substitution
            .iter()
            .rev()
            .find(|(bound, _)| *bound == variable.text)
            .map(|(_, term)| term.clone())
    }

    fn term(&self, term: &Term) -> Term {
        let value = if let Term::Variable(variable) = term { self.value(variable) } else { None };
        value.unwrap_or_else(|| term.clone())
    }

    fn formula(&mut self, formula: &Formula, negated: bool) -> Result<Formula, Diagnostic> {
        let junction = |is_or: bool, parts| {
            if is_or != negated { FormulaKind::Or(parts) } else { FormulaKind::And(parts) }
        };
        let kind = match &*formula.kind {
            FormulaKind::Truth(value) => FormulaKind::Truth(*value != negated),
            FormulaKind::Compare { left, right, equal } => FormulaKind::Compare {
                left: self.term(left),
                right: self.term(right),
                equal: *equal != negated,
            },
            FormulaKind::Unseen(term) if negated => {
                FormulaKind::Not(Formula::new(FormulaKind::Unseen(self.term(term)), formula.span)?)
            }
            FormulaKind::Unseen(term) => FormulaKind::Unseen(self.term(term)),
            FormulaKind::Not(body) => return self.formula(body, !negated),
            FormulaKind::Foreign { body, .. } => return self.formula(body, negated),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => {
                let parts = parts.iter().map(|part| self.formula(part, negated)).collect::<Result<_, _>>()?;
                junction(matches!(*formula.kind, FormulaKind::Or(_)), parts)
            }
            FormulaKind::Implies(premise, conclusion) => {
                junction(true, vec![self.formula(premise, !negated)?, self.formula(conclusion, negated)?])
            }
            FormulaKind::Equivalent(left, right) => {
                let mut implication = |premise, conclusion| {
                    let parts = vec![self.formula(premise, !negated)?, self.formula(conclusion, negated)?];
                    Formula::new(junction(true, parts), formula.span)
                };
                junction(false, vec![implication(left, right)?, implication(right, left)?])
            }
            FormulaKind::Quantified { quantifier, variables, sorts, body } => {
                let quantifier = match quantifier {
                    Quantifier::Exists if negated => Quantifier::Forall,
                    Quantifier::Forall if negated => Quantifier::Exists,
                    same => *same,
                };
                let (variables, body) = self.under(variables, |this| this.formula(body, negated))?;
                FormulaKind::Quantified { quantifier, variables, sorts: sorts.clone(), body }
            }
            FormulaKind::Modal { modality, path, body } => FormulaKind::Modal {
                modality: if (*modality == Modality::Box) != negated {
                    Modality::Box
                } else {
                    Modality::Diamond
                },
                path: self.path(path)?,
                body: self.formula(body, negated)?,
            },
            FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body } => {
                let extremum = if (*extremum == Extremum::Least) != negated {
                    Extremum::Least
                } else {
                    Extremum::Greatest
                };
                let arguments = arguments.iter().map(|term| self.term(term)).collect();
                self.recursion.push(Rc::clone(&variable.text));
                let (parameters, body) = self.under(parameters, |this| this.formula(body, negated))?;
                self.recursion.pop();
                let (variable, sorts) = (variable.clone(), sorts.clone());
                FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body }
            }
            FormulaKind::Call { callee, arguments } => {
                let arguments = arguments.iter().map(|term| self.term(term));
                if self.recursion.contains(&callee.text) {
                    FormulaKind::Call { callee: callee.clone(), arguments: arguments.collect() }
                } else {
                    let definition = &*self.definition.uses[&callee.text];
                    let parameters = definition.parameters.iter().map(|parameter| Rc::clone(&parameter.text));
                    let (substitution, taken) = (parameters.zip(arguments).collect(), self.taken.clone());
                    return Expander { definition, substitution, recursion: Vec::new(), taken }
                        .formula(&definition.body, negated);
                }
            }
        };
        Formula::new(kind, formula.span)
    }

    fn path(&mut self, path: &Path) -> Result<Path, Diagnostic> {
        let mut each = |parts: &[Path]| parts.iter().map(|part| self.path(part)).collect::<Result<_, _>>();
        let kind = match &*path.kind {
            PathKind::Bare(word) => match self.value(word) {
                Some(Term::Variable(variable)) => PathKind::Bare(variable),
                Some(name) => PathKind::Step { tag: None, names: Some(vec![Some(name)]) },
                None if self.taken.contains(&word.text) => {
                    PathKind::Step { tag: Some(word.clone()), names: None }
                }
                None => PathKind::Bare(word.clone()),
            },
            PathKind::Step { tag, names } => {
                let term = |name: &Option<Term>| name.as_ref().map(|term| self.term(term));
                PathKind::Step {
                    tag: tag.clone(),
                    names: names.as_ref().map(|names| names.iter().map(term).collect()),
                }
            }
            PathKind::Not(inner) => PathKind::Not(self.path(inner)?),
            PathKind::Sequence(parts) => PathKind::Sequence(each(parts)?),
            PathKind::Choice(parts) => PathKind::Choice(each(parts)?),
            PathKind::Star(inner) => PathKind::Star(self.path(inner)?),
            PathKind::Plus(inner) => PathKind::Plus(self.path(inner)?),
            PathKind::Together(actions) => PathKind::Together(each(actions)?),
            PathKind::Both(parts) => PathKind::Both(each(parts)?),
            PathKind::Test(condition) => PathKind::Test(self.formula(condition, false)?),
            PathKind::Exists { variables, sorts, body } => {
                let (variables, body) = self.under(variables, |this| this.path(body))?;
                PathKind::Exists { variables, sorts: sorts.clone(), body }
            }
        };
        Path::new(kind, path.span)
    }
}

//! What each of mCRL2's forms means, as a formula or a path of ours with the same place.

use super::declarations::Declarations;
use super::refusal::outside_the_logic;
use super::terms::Scope;
use super::tree::{Mcf, McfKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::formula::{Formula, FormulaKind, Path, PathKind, Quantifier, Sort, Term};
use crate::syntax::word::Word;
use crate::words::joined;

type Read<T> = Result<T, Diagnostic>;

/// The variables of a binder, each with its sort.
type Bound = (Vec<Word>, Vec<Option<Sort>>);

pub struct Meaning<'a> {
    scope: Scope<'a>,
    text: &'a str,
    /// The offset of `text` in its source.
    start: usize,
    is_in_data: bool,
}

/// An argument such as `!b` is no term, so a new variable stands for its value: `X(!b)` means
/// `exists v: Bool. (v <=> !b) && X(v)`. The variable is called by the argument's own text.
#[derive(Default)]
struct Computed {
    variables: Vec<Word>,
    equations: Vec<Formula>,
}

impl Computed {
    fn sorts(&self) -> Vec<Option<Sort>> {
        let boolean = |variable: &Word| Some(Sort { name: Word::new("Bool", variable.span), values: None });
        self.variables.iter().map(boolean).collect()
    }

    fn around_formula(mut self, formula: Formula) -> Read<Formula> {
        if self.variables.is_empty() {
            return Ok(formula);
        }
        let (span, sorts) = (formula.span, self.sorts());
        self.equations.push(formula);
        let body = Formula::new(FormulaKind::And(self.equations), span)?;
        let quantifier = Quantifier::Exists;
        Formula::new(FormulaKind::Quantified { quantifier, variables: self.variables, sorts, body }, span)
    }

    fn around_action(self, action: Path) -> Read<Path> {
        if self.variables.is_empty() {
            return Ok(action);
        }
        let (span, sorts) = (action.span, self.sorts());
        let tests = self.equations.into_iter().map(|equation| Path::new(PathKind::Test(equation), span));
        let body = Path::new(PathKind::Both(tests.chain([Ok(action)]).collect::<Read<_>>()?), span)?;
        Path::new(PathKind::Exists { variables: self.variables, sorts, body }, span)
    }
}

fn is_true(variable: &Word) -> FormulaKind {
    let right = Term::Name(Word::new("true", variable.span));
    FormulaKind::Compare { left: Term::Variable(variable.clone()), right, equal: true }
}

fn not(path: Path) -> Read<Path> {
    let span = path.span;
    Path::new(PathKind::Not(path), span)
}

impl<'a> Meaning<'a> {
    pub fn new(declarations: &'a Declarations<'a>, text: &'a str, start: usize) -> Self {
        Self { scope: Scope { declarations, variables: Vec::new() }, text, start, is_in_data: false }
    }

    /// A state formula, or inside `val` a data expression that is true or false.
    pub fn formula(&mut self, tree: &Mcf) -> Read<Formula> {
        let mut computed = Computed::default();
        let kind = match &*tree.kind {
            McfKind::Truth(value) => FormulaKind::Truth(*value),
            McfKind::Not(part) => FormulaKind::Not(self.formula(part)?),
            McfKind::And(parts) => FormulaKind::And(self.each(parts, Self::formula)?),
            McfKind::Or(parts) => FormulaKind::Or(self.each(parts, Self::formula)?),
            McfKind::Implies(premise, conclusion) => {
                FormulaKind::Implies(self.formula(premise)?, self.formula(conclusion)?)
            }
            McfKind::Quantified { quantifier, variables, body } => {
                let ((variables, sorts), body) =
                    self.under(variables.iter().cloned(), body, Self::formula)?;
                FormulaKind::Quantified { quantifier: *quantifier, variables, sorts, body }
            }
            McfKind::Val(data) => return Ok(Formula { span: tree.span, ..self.condition(data)? }),
            McfKind::Compare { left, equal, right } => self.comparison(left, *equal, right, tree.span)?,
            McfKind::Modal { modality, path, body } => {
                FormulaKind::Modal { modality: *modality, path: self.path(path)?, body: self.formula(body)? }
            }
            McfKind::Fixpoint { extremum, variable, parameters, body } => {
                let arguments = self.terms(parameters.iter().map(|(.., first)| first), &mut computed)?;
                let declared =
                    parameters.iter().map(|(parameter, sort, _)| (parameter.clone(), sort.clone()));
                let ((parameters, sorts), body) = self.under(declared, body, Self::formula)?;
                let (extremum, variable) = (*extremum, variable.clone());
                FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body }
            }
            McfKind::Applied(callee, arguments) if !self.is_in_data => {
                FormulaKind::Call { callee: callee.clone(), arguments: self.terms(arguments, &mut computed)? }
            }
            _ => self.boolean_variable(tree)?,
        };
        computed.around_formula(Formula::new(kind, tree.span)?)
    }

    fn each<T>(&mut self, parts: &[Mcf], read: fn(&mut Self, &Mcf) -> Read<T>) -> Read<Vec<T>> {
        parts.iter().map(|part| read(self, part)).collect()
    }

    fn under<T>(
        &mut self,
        declared: impl Iterator<Item = (Word, Word)>,
        body: &Mcf,
        read: fn(&mut Self, &Mcf) -> Read<T>,
    ) -> Read<(Bound, T)> {
        let outer = self.scope.variables.len();
        for (variable, sort) in declared {
            self.scope.variables.push((variable, self.scope.declarations.sort(&sort)?));
        }
        let body = read(self, body)?;
        Ok((self.scope.variables.drain(outer..).map(|(variable, sort)| (variable, Some(sort))).unzip(), body))
    }

    fn condition(&mut self, data: &Mcf) -> Read<Formula> {
        let was_in_data = std::mem::replace(&mut self.is_in_data, true);
        let formula = self.formula(data);
        self.is_in_data = was_in_data;
        formula
    }

    fn comparison(&mut self, left: &Mcf, equal: bool, right: &Mcf, span: Span) -> Read<FormulaKind> {
        if !left.is_condition() && !right.is_condition() {
            return Ok(FormulaKind::Compare {
                left: self.scope.term(left)?,
                right: self.scope.term(right)?,
                equal,
            });
        }
        let same = FormulaKind::Equivalent(self.formula(left)?, self.formula(right)?);
        Ok(if equal { same } else { FormulaKind::Not(Formula::new(same, span)?) })
    }

    /// A term where a condition is needed.
    fn boolean_variable(&self, data: &Mcf) -> Read<FormulaKind> {
        let term = self.scope.term(data)?;
        let text = &term.word().text;
        let what = match (&term, &*data.kind) {
            (Term::Variable(variable), _) => match self.scope.sort_of(variable) {
                Some(sort) if *sort.name.text == *"Bool" => return Ok(is_true(variable)),
                _ => format!("`{text}` is no `Bool`, so this gives a quantity and no verdict"),
            },
            (_, McfKind::Applied(..)) => {
                format!("only a function of the specification can tell whether `{text}` is true")
            }
            _ => format!("`{text}` is a quantity and no verdict"),
        };
        Err(outside_the_logic(&what, data.span))
    }

    fn terms<'t>(
        &mut self,
        arguments: impl IntoIterator<Item = &'t Mcf>,
        computed: &mut Computed,
    ) -> Read<Vec<Term>> {
        let term = |data: &Mcf| {
            if !data.is_condition() {
                return self.scope.term(data);
            }
            let written =
                &self.text[data.span.start as usize - self.start..data.span.end as usize - self.start];
            let variable = Word::new(&joined(written.split_whitespace(), " "), data.span);
            if !computed.variables.contains(&variable) {
                let same = FormulaKind::Equivalent(
                    Formula::new(is_true(&variable), data.span)?,
                    self.condition(data)?,
                );
                computed.equations.push(Formula::new(same, data.span)?);
                computed.variables.push(variable.clone());
            }
            Ok(Term::Variable(variable))
        };
        arguments.into_iter().map(term).collect()
    }

    /// A regular formula.
    fn path(&mut self, tree: &Mcf) -> Read<Path> {
        let kind = match &*tree.kind {
            McfKind::Choice(parts) => PathKind::Choice(self.each(parts, Self::path)?),
            McfKind::Sequence(parts) => PathKind::Sequence(self.each(parts, Self::path)?),
            McfKind::Star(round) => PathKind::Star(self.path(round)?),
            McfKind::Plus(round) => PathKind::Plus(self.path(round)?),
            _ => return self.action(tree),
        };
        Path::new(kind, tree.span)
    }

    /// An action formula, which is a set of multi-actions. `true` has them all, `tau` among them.
    fn action(&mut self, tree: &Mcf) -> Read<Path> {
        let mut computed = Computed::default();
        let kind = match &*tree.kind {
            McfKind::Truth(true) => PathKind::Step { tag: None, names: None },
            McfKind::Truth(false) | McfKind::Val(_) => PathKind::Test(self.formula(tree)?),
            McfKind::Not(part) => PathKind::Not(self.action(part)?),
            McfKind::And(parts) => PathKind::Both(self.each(parts, Self::action)?),
            McfKind::Or(parts) => PathKind::Choice(self.each(parts, Self::action)?),
            McfKind::Implies(premise, conclusion) => {
                PathKind::Choice(vec![not(self.action(premise)?)?, self.action(conclusion)?])
            }
            McfKind::Quantified { quantifier, variables, body } => {
                let ((variables, sorts), body) = self.under(variables.iter().cloned(), body, Self::action)?;
                match quantifier {
                    Quantifier::Exists => PathKind::Exists { variables, sorts, body },
                    _ => PathKind::Not(Path::new(
                        PathKind::Exists { variables, sorts, body: not(body)? },
                        tree.span,
                    )?),
                }
            }
            McfKind::Together(parts) => {
                let steps = parts.iter().map(|part| Path::new(self.step(part, &mut computed)?, part.span));
                PathKind::Together(steps.collect::<Read<_>>()?)
            }
            _ => self.step(tree, &mut computed)?,
        };
        computed.around_action(Path::new(kind, tree.span)?)
    }

    fn step(&mut self, tree: &Mcf, computed: &mut Computed) -> Read<PathKind> {
        let McfKind::Applied(tag, arguments) = &*tree.kind else {
            return Err(Diagnostic::new("`!`, `&&`, `||`, `=>` and quantifiers apply to actions, not to a regular formula")
                .at(tree.span)
                .help("between actions, a choice is written `||`; to say that no such run exists, write `[R] false`"));
        };
        let names = self.terms(arguments, computed)?.into_iter().map(Some).collect();
        Ok(PathKind::Step { tag: Some(tag.clone()), names: Some(names) })
    }
}

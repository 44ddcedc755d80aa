//! What each of mCRL2's forms means, as a formula or a path of ours with the same place.

use super::computed::{Computed, is_true};
use super::declarations::Declarations;
use super::refusal::outside_the_logic;
use super::terms::DataScope;
use super::tree::{Mcf, McfBinder, McfKind};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::syntax::formula::{Dialect, Formula, FormulaKind, Path, PathKind, Quantifier, Sort, Term};
use crate::syntax::word::Word;
use crate::words::{applied, joined};

type Read<T> = Result<T>;

/// The variables of a binder, each with its sort.
type Bound = (Vec<Word>, Vec<Option<Sort>>);

/// Each condition among the arguments of a recursion variable doubles its cases.
const MOST_CONDITIONS_SPLIT: usize = 4;

pub struct Meaning<'a> {
    scope: DataScope<'a>,
    text: &'a str,
    /// The offset of `text` in its source.
    start: usize,
    is_in_data: bool,
}

fn not(path: Path) -> Read<Path> {
    let span = path.span;
    Path::new(PathKind::Not(path), span)
}

/// `body`, to be shown as `text`, which the author did not write.
pub fn spelt(body: Formula, text: String) -> Read<Formula> {
    let span = body.span;
    Formula::new(FormulaKind::Foreign { dialect: Dialect::Mcrl2, text: text.into(), body }, span)
}

impl<'a> Meaning<'a> {
    pub fn new(declarations: &'a Declarations<'a>, text: &'a str, start: usize) -> Self {
        Self { scope: DataScope { declarations, variables: Vec::new() }, text, start, is_in_data: false }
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
            McfKind::Bound(McfBinder::Quantifier(quantifier, variables), body) => {
                let ((variables, sorts), body) = self.quantified(variables, body, Self::formula)?;
                FormulaKind::Quantified { quantifier: *quantifier, variables, sorts, body }
            }
            McfKind::Val(data) => return Ok(Formula { span: tree.span, ..self.condition(data)? }),
            McfKind::Compare { left, equal, right } => self.comparison(left, *equal, right, tree.span)?,
            McfKind::Ordered { left, order, right } => self.scope.ordered(left, *order, right, tree.span)?,
            McfKind::Modal { modality, path, body } => {
                FormulaKind::Modal { modality: *modality, path: self.path(path)?, body: self.formula(body)? }
            }
            McfKind::Bound(McfBinder::Fixpoint { extremum, variable, parameters }, body) => {
                let arguments = self.terms(parameters.iter().map(|(.., first)| first), &mut computed)?;
                let declared =
                    parameters.iter().map(|(parameter, sort, _)| (parameter.clone(), sort.clone()));
                let ((parameters, sorts), body) = self.under(declared, body, Self::formula)?;
                let (extremum, variable) = (*extremum, variable.clone());
                FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body }
            }
            McfKind::Applied(callee, arguments) if !self.is_in_data => {
                match Vec::from_iter((0..arguments.len()).filter(|&index| arguments[index].is_condition()))[..]
                {
                    [first, ref others @ ..] if others.len() < MOST_CONDITIONS_SPLIT => {
                        let mut case = |value| self.case(callee, arguments, (first, value), tree.span);
                        FormulaKind::And(vec![case(true)?, case(false)?])
                    }
                    _ => FormulaKind::Call {
                        callee: callee.clone(),
                        arguments: self.terms(arguments, &mut computed)?,
                    },
                }
            }
            _ => self.boolean_variable(tree)?,
        };
        computed.around_formula(Formula::new(kind, tree.span)?)
    }

    /// One half of `X(c)`, as a player would take it apart: `val(c) => X(true)`, or `val(c) || X(false)`.
    fn case(
        &mut self,
        callee: &Word,
        arguments: &[Mcf],
        (index, value): (usize, bool),
        span: Span,
    ) -> Read<Formula> {
        let (condition, mut settled) = (&arguments[index], arguments.to_vec());
        *settled[index].kind = McfKind::Truth(value);
        let call_text = applied(&callee.text, settled.iter().map(|argument| self.written(argument)));
        let text =
            format!("val({}) {} {call_text}", self.written(condition), if value { "=>" } else { "||" });
        let call = self.formula(&Mcf::new(McfKind::Applied(callee.clone(), settled), span)?)?;
        let (test, call) = (self.condition(condition)?, spelt(call, call_text)?);
        let kind = if value { FormulaKind::Implies(test, call) } else { FormulaKind::Or(vec![test, call]) };
        spelt(Formula::new(kind, span)?, text)
    }

    fn written(&self, data: &Mcf) -> String {
        let (start, end) = (data.span.start as usize - self.start, data.span.end as usize - self.start);
        match *data.kind {
            McfKind::Truth(value) => value.to_string(),
            _ => joined(self.text[start..end].split_whitespace(), " "),
        }
    }

    fn each<T>(&mut self, parts: &[Mcf], read: fn(&mut Self, &Mcf) -> Read<T>) -> Read<Vec<T>> {
        parts.iter().map(|part| read(self, part)).collect()
    }

    fn quantified<T>(
        &mut self,
        variables: &[(Word, Word)],
        body: &Mcf,
        read: fn(&mut Self, &Mcf) -> Read<T>,
    ) -> Read<(Bound, T)> {
        variables.iter().try_for_each(|(_, sort)| self.scope.declarations.admit_quantifier(sort))?;
        self.under(variables.iter().cloned(), body, read)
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
            _ if ["true", "false"].contains(&&**text) => return Ok(FormulaKind::Truth(**text == *"true")),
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
            computed.term(Word::new(&self.written(data), data.span), self.condition(data)?)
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
            McfKind::Bound(McfBinder::Quantifier(quantifier, variables), body) => {
                let ((variables, sorts), body) = self.quantified(variables, body, Self::action)?;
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

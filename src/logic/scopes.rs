//! Checks that a formula is closed and that its fixpoints are monotone, and measures it against the limits.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::definition::Definition;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::{MAX_FORMULA_SIZE, MAX_NESTING};
use crate::name::Name;
use crate::syntax::{Formula, FormulaKind, Path, PathKind, Term, Word, label, too_deep};
use crate::words::{applied, count, nearest};

struct Recursion<'a> {
    variable: &'a Word,
    arity: usize,
    /// Whether its binder is under an odd number of negations.
    negated: bool,
}

/// A walk over one formula. Its methods return the depth of what they check, with definitions expanded.
pub struct Scopes<'a> {
    library: &'a IndexMap<Rc<str>, Rc<Definition>>,
    variables: Vec<&'a Word>,
    recursion: Vec<Recursion<'a>>,
    /// How many of them are bound outside the nearest `<=>`.
    outside_equivalence: usize,
    pub uses: BTreeMap<Rc<str>, Rc<Definition>>,
    pub names: IndexSet<Name>,
    pub size: u64,
}

impl<'a> Scopes<'a> {
    pub fn new(library: &'a IndexMap<Rc<str>, Rc<Definition>>) -> Self {
        let (variables, recursion) = (Vec::new(), Vec::new());
        Self {
            library,
            variables,
            recursion,
            outside_equivalence: 0,
            uses: BTreeMap::new(),
            names: IndexSet::new(),
            size: 0,
        }
    }

    fn formula(&mut self, formula: &'a Formula, negated: bool) -> Result<u32, Diagnostic> {
        self.size += 1;
        let inner = match &*formula.kind {
            FormulaKind::Truth(_) => 0,
            FormulaKind::Compare { left, right, .. } => self.terms([left, right])?,
            FormulaKind::Unseen(term) => self.terms([term])?,
            FormulaKind::Not(body) => self.formula(body, !negated)?,
            FormulaKind::Foreign { body, .. } => self.formula(body, negated)?,
            FormulaKind::And(parts) | FormulaKind::Or(parts) => parts
                .iter()
                .try_fold(0, |depth, part| self.formula(part, negated).map(|inner| inner.max(depth)))?,
            FormulaKind::Implies(premise, conclusion) => {
                self.formula(premise, !negated)?.max(self.formula(conclusion, negated)?)
            }
            FormulaKind::Equivalent(left, right) => self.equivalence(left, right, negated)?,
            FormulaKind::Quantified { variables, body, .. } => {
                self.size += variables.len() as u64;
                self.scoped(variables, body, negated)? - 1
            }
            FormulaKind::Modal { path, body, .. } => {
                self.path(path, false)?.max(self.formula(body, negated)?)
            }
            FormulaKind::Fixpoint { variable, parameters, arguments, body, .. } => {
                if parameters.len() != arguments.len() {
                    return Err(missing_first_values(variable, parameters, arguments.len()));
                }
                self.size += arguments.len() as u64;
                self.terms(arguments)?;
                self.recursion.push(Recursion { variable, arity: parameters.len(), negated });
                let depth = self.binding(parameters, body, negated)?;
                self.recursion.pop();
                depth
            }
            FormulaKind::Call { callee, arguments } => {
                let depth = self.call(callee, arguments.len(), formula.span, negated)?;
                self.size += arguments.len() as u64;
                self.terms(arguments)?.max(depth)
            }
        };
        if inner >= MAX_NESTING { Err(too_deep(formula.span)) } else { Ok(inner + 1) }
    }

    /// It stands for two implications, so each side counts twice, and is once under a negation.
    fn equivalence(
        &mut self,
        left: &'a Formula,
        right: &'a Formula,
        negated: bool,
    ) -> Result<u32, Diagnostic> {
        let (before, outside) =
            (self.size, std::mem::replace(&mut self.outside_equivalence, self.recursion.len()));
        let depth = self.formula(left, negated)?.max(self.formula(right, negated)?);
        self.size = (2 * self.size - before + 2).min(before + MAX_FORMULA_SIZE + 1);
        self.outside_equivalence = outside;
        Ok(depth + 1)
    }

    /// Checks `body` under parameters, which must differ from each other.
    pub fn binding(
        &mut self,
        parameters: &'a [Word],
        body: &'a Formula,
        negated: bool,
    ) -> Result<u32, Diagnostic> {
        let mut distinct = foldhash::HashSet::default();
        if let Some(repeated) = parameters.iter().find(|parameter| !distinct.insert(&parameter.text)) {
            let message = format!("there are two parameters called `{}`", repeated.text);
            return Err(Diagnostic::new(message).at(repeated.span).help("rename one of them"));
        }
        self.scoped(parameters, body, negated)
    }

    fn scoped(&mut self, variables: &'a [Word], body: &'a Formula, negated: bool) -> Result<u32, Diagnostic> {
        let outer = self.variables.len();
        self.variables.extend(variables);
        if self.variables.len() > MAX_NESTING as usize {
            return Err(too_deep(self.variables[MAX_NESTING as usize].span));
        }
        let depth = self.formula(body, negated)?;
        self.variables.truncate(outer);
        Ok(depth + variables.len() as u32)
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = &'a Term>) -> Result<u32, Diagnostic> {
        for term in terms {
            match term {
                Term::Name(name) => _ = self.names.insert(Name::new(&name.text)),
                Term::Variable(variable) if self.variables.iter().rev().any(|bound| *bound == variable) => {}
                Term::Variable(variable) => return Err(self.unbound(variable)),
            }
        }
        Ok(0)
    }

    fn unbound(&self, variable: &Word) -> Diagnostic {
        let text = &variable.text;
        let bind = format!(
            "bind it with `forall {text}.`, `exists {text}.` or `fresh {text}.`, or write `'{text}` for a name"
        );
        let help = match nearest(text, self.variables.iter().map(|bound| &bound.text)) {
            Some(near) => format!("did you mean `{near}`? If not, {bind}"),
            None => bind,
        };
        Diagnostic::new(format!("the variable `{text}` is not bound here")).at(variable.span).help(help)
    }

    fn call(&mut self, callee: &Word, given: usize, span: Span, negated: bool) -> Result<u32, Diagnostic> {
        let text = &callee.text;
        let (arity, depth) = if let Some(index) =
            self.recursion.iter().rposition(|bound| bound.variable == callee)
        {
            let bound = &self.recursion[index];
            if index < self.outside_equivalence {
                return Err(Diagnostic::new(format!(
                    "`{text}` is inside a `<=>`, so its fixpoint has no meaning"
                ))
                .at(span)
                .help(format!(
                    "each side of `<=>` is also a premise, which negates it; keep `{text}` outside"
                )));
            }
            if bound.negated != negated {
                return Err(Diagnostic::new(format!("`{text}` is under a negation, so its fixpoint has no meaning"))
                    .at(span)
                    .help(format!(
                        "between its binder and `{text}` there must be an even number of negations; the left side of `=>` counts as one"
                    )));
            }
            (bound.arity, 0)
        } else {
            let definition = self.library.get(text).ok_or_else(|| self.unknown(callee))?;
            self.uses.insert(Rc::clone(text), Rc::clone(definition));
            self.size += definition.size;
            (definition.parameters.len(), definition.depth)
        };
        if arity != given {
            let example = applied(text, (1..=arity.min(9)).map(|index| format!("x{index}")));
            let message = format!("`{text}` takes {}, but is given {given}", count(arity, "name"));
            return Err(Diagnostic::new(message).at(span).help(format!("write it as `{example}`")));
        }
        Ok(depth)
    }

    fn unknown(&self, callee: &Word) -> Diagnostic {
        let text = &callee.text;
        if self.variables.contains(&callee) {
            let message = format!("`{text}` stands for a name, but a formula is needed here");
            return Diagnostic::new(message)
                .at(callee.span)
                .help(format!("compare it, as in `{text} = y`, or test `#{text}`"));
        }
        let recursion = self.recursion.iter().map(|bound| &*bound.variable.text);
        let known = recursion.chain(self.library.keys().map(|name| &**name)).chain(["true", "false"]);
        let help = match nearest(text, known) {
            Some(near) => format!("did you mean `{near}`?"),
            None if text.len() == 1 && text.starts_with(char::is_uppercase) => {
                format!("bind it with `mu {text}.` or `nu {text}.`")
            }
            None => format!(
                "define it first with `formula {0} = ...`; a step is written `<{0}> true`, and recursion `mu X. ...` or `nu X. ...`",
                label(text)
            ),
        };
        Diagnostic::new(format!("there is no formula or recursion variable `{text}`"))
            .at(callee.span)
            .help(help)
    }

    fn path(&mut self, path: &'a Path, complemented: bool) -> Result<u32, Diagnostic> {
        self.size += 1;
        match &*path.kind {
            PathKind::Bare(_) => {}
            PathKind::Step { names, .. } => {
                self.size += names.as_ref().map_or(0, Vec::len) as u64;
                self.terms(names.iter().flatten().flatten())?;
            }
            PathKind::Not(inner) => _ = self.path(inner, true)?,
            PathKind::Sequence(_) | PathKind::Star(_) | PathKind::Plus(_) if complemented => {
                return Err(Diagnostic::new(
                    "`!` applies to single steps, not to a sequence or a repetition",
                )
                .at(path.span)
                .help("to say that no such run exists, write `[path] false`"));
            }
            PathKind::Test(condition) => _ = self.formula(condition, false)?,
            PathKind::Exists { variables, body, .. } => {
                self.variables.extend(variables);
                self.path(body, true)?;
                self.variables.truncate(self.variables.len() - variables.len());
            }
            PathKind::Together(actions) => {
                let before = self.size;
                actions.iter().try_for_each(|action| self.path(action, true).map(drop))?;
                self.size =
                    before + (self.size - before).saturating_mul(orders(actions)).min(MAX_FORMULA_SIZE + 1);
            }
            PathKind::Sequence(parts) | PathKind::Choice(parts) | PathKind::Both(parts) => {
                parts.iter().try_for_each(|part| self.path(part, complemented).map(drop))?;
            }
            PathKind::Star(inner) | PathKind::Plus(inner) => _ = self.path(inner, false)?,
        }
        Ok(path.depth)
    }
}

/// In how many orders a label can have the names of these actions.
fn orders(actions: &[Path]) -> u64 {
    let mut alike = foldhash::HashMap::default();
    let counts = actions.iter().filter_map(|action| match &*action.kind {
        PathKind::Step { tag, names: Some(names) } if !names.is_empty() => {
            Some(*alike.entry((tag, names.len())).and_modify(|count| *count += 1).or_insert(1))
        }
        _ => None,
    });
    counts.fold(1, u64::saturating_mul)
}

fn missing_first_values(variable: &Word, parameters: &[Word], given: usize) -> Diagnostic {
    let example =
        applied(&variable.text, parameters.iter().map(|parameter| format!("{} = ...", parameter.text)));
    let message = format!(
        "`{}` has {}, but is given {}",
        variable.text,
        count(parameters.len(), "parameter"),
        count(given, "name")
    );
    Diagnostic::new(message)
        .at(variable.span)
        .help(format!("give each parameter one first value: `{example}`"))
}

//! A formula whose scopes have been checked, with the named formulas that it uses as they stood then.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use crate::diagnostic::{Diagnostic, Source, Span};
use crate::limits::{MAX_FORMULA_SIZE, MAX_NESTING};
use crate::name::Name;
use crate::syntax::{
    Dialect, Formula, FormulaKind, Path, PathKind, Term, Word, label, parse_formula, too_deep,
};
use crate::words::{applied, count, grouped, joined, nearest};

#[derive(Debug)]
pub struct Definition {
    /// `None` for a formula written in a query.
    pub name: Option<Rc<str>>,
    pub parameters: Vec<Word>,
    pub body: Formula,
    pub source: Rc<Source>,
    pub(super) uses: BTreeMap<Rc<str>, Rc<Definition>>,
    /// The names written in the body itself.
    names: IndexSet<Name>,
    /// Orders definitions by when they were made.
    serial: usize,
    size: u64,
    depth: u32,
}

/// The named formulas of a session.
#[derive(Clone, Default)]
pub struct Library {
    definitions: IndexMap<Rc<str>, Rc<Definition>>,
    made: usize,
}

impl Library {
    pub fn get(&self, name: &str) -> Option<&Rc<Definition>> {
        self.definitions.get(name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Rc<str>, &Rc<Definition>)> {
        self.definitions.iter()
    }

    pub fn define(
        &mut self,
        name: &Rc<str>,
        parameters: Vec<Word>,
        body: Formula,
        source: &Rc<Source>,
    ) -> Result<Rc<Definition>, Diagnostic> {
        let definition =
            Rc::new(Definition { name: Some(Rc::clone(name)), ..self.check(parameters, body, source)? });
        self.made += 1;
        self.definitions.insert(Rc::clone(name), Rc::clone(&definition));
        Ok(definition)
    }

    /// Definitions that use this one keep it.
    pub fn forget(&mut self, name: &str) {
        self.definitions.shift_remove(name);
    }

    /// Checks a formula in which only `parameters` are free, without giving it a name.
    pub fn check(
        &self,
        parameters: Vec<Word>,
        body: Formula,
        source: &Rc<Source>,
    ) -> Result<Definition, Diagnostic> {
        let mut scopes = Scopes {
            library: self,
            variables: Vec::new(),
            recursion: Vec::new(),
            outside_equivalence: 0,
            uses: BTreeMap::new(),
            names: IndexSet::new(),
            size: 0,
        };
        let depth = scopes.binding(&parameters, &body, false).map_err(|error| error.within(source))?;
        if scopes.size > MAX_FORMULA_SIZE {
            let message = format!(
                "with its definitions expanded this formula has more than {} parts, which is the limit",
                grouped(MAX_FORMULA_SIZE)
            );
            let help = "each use of a named formula counts in full, and each side of `<=>` twice; check its parts one at a time";
            return Err(Diagnostic::limit(message).at(body.span).within(source).help(help));
        }
        let Scopes { uses, names, size, .. } = scopes;
        let source = Rc::clone(source);
        Ok(Definition { name: None, parameters, body, source, uses, names, serial: self.made, size, depth })
    }
}

impl Definition {
    /// The definitions that this one needs, directly or not, oldest first, and then itself.
    pub fn closure(&self) -> Vec<&Definition> {
        let mut needed = BTreeMap::new();
        let mut pending: Vec<&Definition> = self.uses.values().map(Rc::as_ref).collect();
        while let Some(definition) = pending.pop() {
            if needed.insert(definition.serial, definition).is_none() {
                pending.extend(definition.uses.values().map(Rc::as_ref));
            }
        }
        needed.into_values().chain([self]).collect()
    }

    /// The names in the formula: the paper's supp(φ).
    pub fn support(&self) -> IndexSet<Name> {
        self.closure().into_iter().flat_map(|definition| definition.names.iter().cloned()).collect()
    }

    /// `never_again(k)`
    pub fn head(&self) -> Option<String> {
        self.name.as_ref().map(|name| applied(label(name), self.parameters.iter().map(|word| &word.text)))
    }

    /// Statements that make this definition again, after those that it uses.
    pub fn script(&self) -> String {
        let statement = |definition: &Definition| match definition.head() {
            Some(head) => format!("formula {head} = {}", in_our_notation(&definition.body)),
            None => definition.body.to_string(),
        };
        joined(self.closure().into_iter().map(statement), "\n")
    }
}

/// A formula of RAM-C needs no quoting, unless it has a word that ours reserve.
fn in_our_notation(formula: &Formula) -> &Formula {
    let reads_back =
        |body: &Formula| parse_formula(&Source::new("", body.to_string())).is_ok_and(|read| read == *body);
    match &*formula.kind {
        FormulaKind::Foreign { dialect: Dialect::RamC, body, .. } if reads_back(body) => body,
        _ => formula,
    }
}

struct Recursion<'a> {
    variable: &'a Word,
    arity: usize,
    /// Whether its binder is under an odd number of negations.
    negated: bool,
}

/// A walk over one formula. Its methods return the depth of what they check, with definitions expanded.
struct Scopes<'a> {
    library: &'a Library,
    variables: Vec<&'a Word>,
    recursion: Vec<Recursion<'a>>,
    /// How many of them are bound outside the nearest `<=>`.
    outside_equivalence: usize,
    uses: BTreeMap<Rc<str>, Rc<Definition>>,
    names: IndexSet<Name>,
    size: u64,
}

impl<'a> Scopes<'a> {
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
    fn binding(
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
        let known = recursion.chain(self.library.iter().map(|(name, _)| &**name)).chain(["true", "false"]);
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
            PathKind::Sequence(parts) | PathKind::Choice(parts) => {
                parts.iter().try_for_each(|part| self.path(part, complemented).map(drop))?;
            }
            PathKind::Star(inner) | PathKind::Plus(inner) => _ = self.path(inner, false)?,
        }
        Ok(path.depth)
    }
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

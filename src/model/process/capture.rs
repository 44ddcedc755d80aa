//! Warns of a binder that misses a name which is spelt like its variable.
//!
//! In `$coin. (CM | CS)` with `CM = coin(x). CM`, the `coin` of `CM` is the constant `'coin`, so the restriction
//! hides nothing. In CCS it would.

use foldhash::{HashMap, HashSet};

use super::model::Process;
use crate::diagnostic::Diagnostic;
use crate::syntax::{Prefix, ProcessItem, ProcessKind, ProcessTerm, Term, Word};

const MOST_WARNINGS: usize = 5;
/// Each spelling that is both bound and constant costs a pass over the calls.
const MOST_SPELLINGS: usize = 64;

impl Process {
    /// The warnings for the process that `items` define.
    pub fn missed_names(items: &[ProcessItem]) -> Vec<Diagnostic> {
        let mut survey = CaptureSurvey::default();
        for item in items {
            let (owner, parameters, body) = match item {
                ProcessItem::Definition { name, parameters, body } => (Some(name), &parameters[..], body),
                ProcessItem::Initial(body) => (None, &[][..], body),
            };
            survey.owner = owner;
            survey.under(parameters, BinderKind::Parameter, body);
        }
        let mut users = HashMap::default();
        let warning = |scope: &BinderScope<'_>| {
            let (variable, text) = (scope.variable, &scope.variable.text);
            let what = match scope.kind {
                BinderKind::Restriction => "restriction",
                BinderKind::Input if !scope.is_used => "input",
                _ => return None,
            };
            if scope.is_quoted {
                let message = format!(
                    "this {what} does not bind `'{text}`: with its quote mark, that is a public constant"
                );
                return Some(Diagnostic::new(message).at(variable.span).help(format!(
                    "leave the quote mark out; an output is `{text}<x>`, and an input `{text}(x)`"
                )));
            }
            let (word, users_so_far) = (survey.constants.get_key_value(variable)?.0, users.len());
            if users_so_far == MOST_SPELLINGS && !users.contains_key(word) {
                return None;
            }
            let users = users.entry(word).or_insert_with(|| survey.users(word));
            let (_, callee) =
                survey.calls[scope.calls.clone()].iter().find(|(_, callee)| users.contains(callee))?;
            let callee = &callee.text;
            let message =
                format!("this {what} does not reach into `{callee}`, where `{text}` is a public constant");
            Some(Diagnostic::new(message).at(variable.span).help(format!(
            "pass it on: define `{callee}({text}) = ...` and call `{callee}({text})`; if the two are meant to differ, rename one"
        )))
        };
        survey.scopes.iter().filter_map(warning).take(MOST_WARNINGS).collect()
    }
}

#[derive(Clone, Copy)]
enum BinderKind {
    Parameter,
    Input,
    Restriction,
}

struct BinderScope<'a> {
    variable: &'a Word,
    kind: BinderKind,
    is_used: bool,
    /// Whether the name of the same spelling is written in it.
    is_quoted: bool,
    /// The calls in it.
    calls: std::ops::Range<usize>,
}

#[derive(Default)]
struct CaptureSurvey<'a> {
    /// The definition that is being read.
    owner: Option<&'a Word>,
    scopes: Vec<BinderScope<'a>>,
    /// For each variable, the scopes of it that are open, innermost last.
    open: HashMap<&'a Word, Vec<usize>>,
    /// Each caller with its callee.
    calls: Vec<(Option<&'a Word>, &'a Word)>,
    /// For each word that nothing binds, the definitions that have it.
    constants: HashMap<&'a Word, Vec<&'a Word>>,
}

impl<'a> CaptureSurvey<'a> {
    fn under(&mut self, variables: &'a [Word], kind: BinderKind, body: &'a ProcessTerm) {
        let (first, calls) = (self.scopes.len(), self.calls.len());
        for variable in variables {
            self.open.entry(variable).or_default().push(self.scopes.len());
            self.scopes.push(BinderScope {
                variable,
                kind,
                is_used: false,
                is_quoted: false,
                calls: calls..calls,
            });
        }
        self.process(body);
        for (index, variable) in (first..).zip(variables) {
            self.scopes[index].calls.end = self.calls.len();
            self.open.entry(variable).or_default().pop();
        }
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        for term in terms {
            match (term, self.open.get(term.word()).and_then(|open| open.last())) {
                (Term::Variable(_), Some(&scope)) => self.scopes[scope].is_used = true,
                (Term::Name(_), Some(&scope)) => self.scopes[scope].is_quoted = true,
                (_, None) => self.constants.entry(term.word()).or_default().extend(self.owner),
            }
        }
    }

    fn process(&mut self, process: &'a ProcessTerm) {
        match &*process.kind {
            ProcessKind::Nil => {}
            ProcessKind::Prefixed { prefix, next, .. } => {
                let variables = match prefix {
                    Prefix::Silent => &[][..],
                    Prefix::Input { channel, variables } => {
                        self.terms([channel]);
                        variables
                    }
                    Prefix::Output { channel, names } => {
                        self.terms([channel].into_iter().chain(names));
                        &[]
                    }
                };
                next.iter().for_each(|next| self.under(variables, BinderKind::Input, next));
            }
            ProcessKind::Match { left, right, body, .. } => {
                self.terms([left, right]);
                self.process(body);
            }
            ProcessKind::Restrict { variables, body } => self.under(variables, BinderKind::Restriction, body),
            ProcessKind::Sum(parts) | ProcessKind::Parallel(parts) => {
                parts.iter().for_each(|it| self.process(it))
            }
            ProcessKind::Call { callee, arguments } => {
                self.terms(arguments);
                self.calls.push((self.owner, callee));
            }
        }
    }

    /// The definitions that have the constant `word`, or call one that does.
    fn users(&self, word: &Word) -> HashSet<&'a Word> {
        let mut callers = HashMap::<_, Vec<_>>::default();
        self.calls.iter().for_each(|&(caller, callee)| callers.entry(callee).or_default().extend(caller));
        let (mut users, mut pending) = (HashSet::default(), self.constants[word].clone());
        while let Some(user) = pending.pop() {
            if users.insert(user) {
                pending.extend(callers.remove(user).unwrap_or_default());
            }
        }
        users
    }
}

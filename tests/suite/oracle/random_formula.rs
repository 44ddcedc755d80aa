//! Random formulas over the whole language, weighted towards the shapes that the game takes short cuts on.

use fastrand::Rng;

use super::formula::{Formula, Parameters, Path, Quantifier};
use super::model::Model;
use super::names::{Name, Term, initial_content};
use super::one_of;

const VARIABLES: [&str; 4] = ["x", "y", "z", "k"];
const QUANTIFIERS: [Quantifier; 5] =
    [Quantifier::Exists, Quantifier::Exists, Quantifier::Forall, Quantifier::Forall, Quantifier::Fresh];

pub struct Generator<'a> {
    rng: &'a mut Rng,
    alphabet: Vec<(&'static str, usize)>,
    names: Vec<Name>,
    /// Without `#`, the game may drop the history.
    tests_history: bool,
}

#[derive(Clone, Default)]
pub struct Scope {
    variables: Vec<&'static str>,
    /// Each recursion variable in reach, its arity, and whether it is under an odd number of negations.
    recursion: Vec<(&'static str, usize, bool)>,
}

impl Scope {
    pub fn with(&self, variables: impl IntoIterator<Item = &'static str>) -> Self {
        let mut inner = self.clone();
        inner.variables.extend(variables);
        inner
    }

    fn negated(&self) -> Self {
        let recursion = self.recursion.iter().map(|&(variable, arity, odd)| (variable, arity, !odd));
        Self { recursion: recursion.collect(), ..self.clone() }
    }
}

impl<'a> Generator<'a> {
    pub fn new(rng: &'a mut Rng, model: &Model) -> Self {
        Self::over(rng, model.alphabet())
    }

    /// `alphabet` has each tag with its number of names.
    pub fn over(rng: &'a mut Rng, mut alphabet: Vec<(&'static str, usize)>) -> Self {
        let names = [0, 1, initial_content(1)].into_iter().filter(|_| rng.u8(..5) == 0).collect();
        if alphabet.is_empty() || rng.u8(..20) == 0 {
            alphabet.push(("unused", 1));
        }
        Self { tests_history: rng.bool(), rng, alphabet, names }
    }

    pub fn query(&mut self) -> Formula {
        let (size, scope) = (self.rng.usize(3..=11), Scope::default());
        match self.rng.u8(..8) {
            0 | 1 => self.alternation(&scope),
            2 => {
                let path = if self.rng.bool() { self.path(3, &scope) } else { self.steps_ahead(&scope) };
                let body = self.count_of_old_names(size / 3, &scope);
                self.modal(path, body)
            }
            3 => {
                let (path, body) = (self.steps_ahead(&scope), self.formula(size, &scope));
                self.modal(path, body)
            }
            _ => self.formula(size, &scope),
        }
    }

    fn steps_ahead(&mut self, scope: &Scope) -> Path {
        let any = Path::Step(None, None);
        match self.rng.u8(..3) {
            0 => Path::Star(any.into()),
            1 => Path::Sequence(vec![Path::Star(any.into()), self.step(scope)]),
            _ => Path::Sequence(vec![any; self.rng.usize(2..=5)]),
        }
    }

    fn formula(&mut self, size: usize, scope: &Scope) -> Formula {
        if size == 0 {
            return self.leaf(scope);
        }
        let (size, has_room) = (size - 1, scope.variables.len() < 3);
        match self.rng.u8(..23) {
            0..4 if has_room => {
                let variable = self.variable(scope);
                let body = self.formula(size, &scope.with([variable]));
                Formula::Quantified(one_of(self.rng, &QUANTIFIERS), variable, body.into())
            }
            4..7 if has_room => self.quantified_step(scope, |this, inner| this.formula(size, inner)),
            7..10 if size > 1 => self.fixpoint(scope, |this, inner| this.formula(size, inner)),
            10 => Formula::Not(self.formula(size, &scope.negated()).into()),
            11 => {
                let premise = self.formula(size / 3, &scope.negated());
                Formula::Implies(premise.into(), self.formula(size - size / 3, scope).into())
            }
            12 if scope.recursion.is_empty() || size < 3 => {
                let count = self.rng.usize(..=2);
                let parameters = self.parameters(count, scope);
                let inner = Scope::default().with(parameters.iter().map(|&(parameter, _)| parameter));
                Formula::Named(parameters, self.formula(size, &inner).into())
            }
            13 if self.tests_history && scope.variables.len() < 2 => self.count_of_old_names(size / 2, scope),
            14..18 => {
                let path = self.path(2, scope);
                let body = self.formula(size, scope);
                self.modal(path, body)
            }
            _ => {
                let first = self.rng.usize(..=size);
                let mut parts = vec![self.formula(first, scope), self.formula(size - first, scope)];
                parts.extend((self.rng.u8(..5) == 0).then(|| self.leaf(scope)));
                self.junction(parts)
            }
        }
    }

    fn leaf(&mut self, scope: &Scope) -> Formula {
        if self.rng.u8(..5) < 3
            && let Some(call) = self.call(scope)
        {
            let step = self.step(scope);
            return if self.rng.u8(..3) == 0 { call } else { self.modal(step, call) };
        }
        let (left, right) = (self.term(scope), self.term(scope));
        let differ = left.map(|term| term.to_string()) != right.map(|term| term.to_string());
        match (self.rng.u8(..10), left, right) {
            (0..2, Some(left), Some(right)) if differ => Formula::Equal(left, right),
            (2..5, Some(left), Some(right)) if differ => Formula::Unequal(left, right),
            (0..7, Some(term), _) if self.tests_history && self.rng.bool() => Formula::Unseen(term),
            (0..7, Some(term), _) if self.tests_history => Formula::Not(Formula::Unseen(term).into()),
            (9, ..) => Formula::Truth(self.rng.bool()),
            _ if self.rng.bool() => Formula::Possibly(self.path(1, scope), Formula::Truth(true).into()),
            _ => Formula::Necessarily(self.path(1, scope), Formula::Truth(false).into()),
        }
    }

    fn call(&mut self, scope: &Scope) -> Option<Formula> {
        let positive: Vec<_> = scope.recursion.iter().filter(|(.., odd)| !odd).collect();
        let &&(variable, arity, _) = self.rng.choice(&positive)?;
        Some(Formula::Call(variable, (0..arity).map(|_| self.term(scope)).collect::<Option<_>>()?))
    }

    fn junction(&mut self, parts: Vec<Formula>) -> Formula {
        if self.rng.bool() { Formula::And(parts) } else { Formula::Or(parts) }
    }

    fn modal(&mut self, path: Path, body: Formula) -> Formula {
        if self.rng.bool() {
            Formula::Possibly(path, body.into())
        } else {
            Formula::Necessarily(path, body.into())
        }
    }

    /// `forall x. [t(x)] φ`, its dual, and near misses of both.
    fn quantified_step(&mut self, scope: &Scope, body: impl FnOnce(&mut Self, &Scope) -> Formula) -> Formula {
        let (tag, arity) = one_of(self.rng, &self.alphabet);
        let count = if scope.variables.len() < 2 && arity == 2 && self.rng.bool() { 2 } else { 1 };
        let (mut inner, mut names) = (scope.clone(), Vec::new());
        for _ in 0..count {
            let variable = self.variable(&inner);
            inner = inner.with([variable]);
            names.push(Some(Term::Variable(variable)));
        }
        names.extend((count..arity).map(|_| self.term(&inner).filter(|_| self.rng.bool())));
        self.rng.shuffle(&mut names);
        let step = Path::Step(
            Some(tag).filter(|tag| !tag.is_empty() && arity > 0 && self.rng.u8(..4) > 0),
            Some(names),
        );
        let (exists, body) = (self.rng.bool(), body(self, &inner).into());
        let mut formula =
            if exists { Formula::Possibly(step, body) } else { Formula::Necessarily(step, body) };
        if self.rng.u8(..4) == 0 {
            let parts = vec![formula, self.leaf(&inner)];
            formula = self.junction(parts);
        }
        for &variable in inner.variables[scope.variables.len()..].iter().rev() {
            let fitting = if exists { Quantifier::Exists } else { Quantifier::Forall };
            let quantifier = if self.rng.u8(..5) == 0 { one_of(self.rng, &QUANTIFIERS) } else { fitting };
            formula = Formula::Quantified(quantifier, variable, formula.into());
        }
        formula
    }

    fn fixpoint(&mut self, scope: &Scope, body: impl FnOnce(&mut Self, &Scope) -> Formula) -> Formula {
        let count = one_of(self.rng, &[0, 0, 1, 1, 2]).min(4_usize.saturating_sub(scope.variables.len()));
        let parameters = self.parameters(count, scope);
        let variable =
            ["X", "Y", "Z", "W"][if self.rng.u8(..8) == 0 { 0 } else { scope.recursion.len() % 4 }];
        let mut inner = scope.with(parameters.iter().map(|&(parameter, _)| parameter));
        inner.recursion.retain(|&(shadowed, ..)| shadowed != variable);
        inner.recursion.push((variable, parameters.len(), false));
        Formula::Fixpoint { greatest: self.rng.bool(), variable, parameters, body: body(self, &inner).into() }
    }

    /// Several fixpoints around one body that calls them after different steps.
    fn alternation(&mut self, scope: &Scope) -> Formula {
        if scope.variables.is_empty() && self.rng.u8(..3) == 0 {
            let body = self.alternation(&scope.with(["x"]));
            return Formula::Quantified(one_of(self.rng, &QUANTIFIERS), "x", body.into());
        }
        if scope.recursion.len() < self.rng.usize(1..=4) {
            return self.fixpoint(scope, Self::alternation);
        }
        let call = |this: &mut Self, scope: &Scope| this.call(scope).unwrap_or(Formula::Truth(true));
        let parts = (0..self.rng.usize(2..=4)).map(|_| match self.rng.u8(..5) {
            0 | 1 if scope.variables.len() < 3 => self.quantified_step(scope, call),
            2 => self.formula(1, scope),
            _ => {
                let (step, then) = (self.step(scope), call(self, scope));
                self.modal(step, then)
            }
        });
        let parts = parts.collect();
        self.junction(parts)
    }

    /// There are so many different old names, each of which the model may or may not hold.
    fn count_of_old_names(&mut self, size: usize, scope: &Scope) -> Formula {
        let variables = &VARIABLES[scope.variables.len()..][..self.rng.usize(1..=3)];
        let inner = scope.with(variables.iter().copied());
        let mut parts = Vec::new();
        for (index, &variable) in variables.iter().enumerate() {
            let name = Term::Variable(variable);
            let others = inner.variables[..scope.variables.len() + index].iter().copied().map(Term::Variable);
            parts.extend(
                others
                    .chain(self.names.iter().copied().map(Term::Name))
                    .map(|other| Formula::Unequal(name, other)),
            );
            parts.push(Formula::Not(Formula::Unseen(name).into()));
            if self.rng.bool() {
                let step = self.step(&Scope::default().with([variable]));
                let truth = Formula::Truth(self.rng.bool());
                parts.push(self.modal(step, truth));
            }
        }
        parts.push(if self.rng.bool() { Formula::Truth(true) } else { self.formula(size, &inner) });
        let exists = |body: Formula, variable: &&'static str| {
            Formula::Quantified(Quantifier::Exists, variable, body.into())
        };
        variables.iter().rev().fold(Formula::And(parts), exists)
    }

    /// Mostly a new one, but it may shadow.
    fn variable(&mut self, scope: &Scope) -> &'static str {
        VARIABLES[if self.rng.u8(..10) == 0 { 0 } else { scope.variables.len() % 4 }]
    }

    fn parameters(&mut self, count: usize, scope: &Scope) -> Parameters {
        let first = if self.rng.u8(..5) == 0 { 0 } else { scope.variables.len() };
        (first..first + count).filter_map(|index| Some((VARIABLES[index % 4], self.term(scope)?))).collect()
    }

    fn term(&mut self, scope: &Scope) -> Option<Term> {
        let variables = scope.variables.iter().chain(scope.variables.last()).copied().map(Term::Variable);
        let terms: Vec<Term> = variables.chain(self.names.iter().copied().map(Term::Name)).collect();
        self.rng.choice(terms)
    }

    pub fn path(&mut self, depth: u8, scope: &Scope) -> Path {
        let choice = if depth == 0 { 0 } else { self.rng.u8(..12) };
        let mut part = || self.path(depth - 1, scope);
        match choice {
            1 | 2 => Path::Sequence(vec![part(), part()]),
            3 => Path::Choice(vec![part(), part()]),
            4 => Path::Star(part().into()),
            5 => Path::Plus(part().into()),
            _ => self.step(scope),
        }
    }

    fn step(&mut self, scope: &Scope) -> Path {
        let (tag, arity) = one_of(self.rng, &self.alphabet);
        let tag = Some(tag).filter(|tag| !tag.is_empty() && self.rng.u8(..4) > 0);
        match self.rng.u8(..10) {
            0 => Path::Except((0..self.rng.usize(1..=2)).map(|_| self.step(scope)).collect()),
            1..4 => Path::Step(tag, None),
            _ => Path::Step(
                tag,
                Some((0..arity).map(|_| self.term(scope).filter(|_| self.rng.u8(..5) > 0)).collect()),
            ),
        }
    }
}

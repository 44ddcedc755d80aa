//! The negation-free form as a formula that a user can read: regular modalities stay as they are.
//!
//! It needs no definition. So equations become nested fixpoints, which can be very much larger than they are.

use std::rc::Rc;

use super::call::{Call, Passed};
use super::definition::{Definition, Equations, Provenance};
use super::substitution::Substitution;
use super::usage::Expected;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_FORMULA_SIZE, MAX_NESTING};
use crate::syntax::{
    Extremum, Formula, FormulaKind, Modality, Path, PathKind, Quantifier, StateTest, Term, Word,
};

/// The body of `definition`, with definitions expanded and `!` only before `#` and `@`.
pub fn negation_free(definition: &Definition) -> Result<Formula> {
    let (mut expander, mut at) = (Inliner { size: 0, depth: 0 }, Within::top(definition));
    let usages = definition.parameters.iter().zip(&definition.usages[definition.paths.len()..]);
    let names = usages.filter(|(_, usage)| usage.stands != Expected::Formula).map(|(word, _)| word.clone());
    let parameters = at.names.bind(&Vec::from_iter(names));
    let Provenance::Solution(block, index) = &definition.provenance else {
        return expander.formula(&definition.body, &at);
    };
    expander.equation(block, *index, parameters.into_iter().map(Term::Variable).collect(), &at)
}

/// One use of one definition.
#[derive(Clone)]
struct Within<'a> {
    definition: &'a Definition,
    names: Substitution,
    negated: bool,
    /// The call, and where it stands.
    caller: Option<(&'a Call<'a>, &'a Within<'a>)>,
    /// For an equation, its block, and those of its cycle that are bound around it.
    block: Option<&'a Equations>,
    open_equations: rpds::RedBlackTreeMap<usize, Word>,
}

impl<'a> Within<'a> {
    fn top(definition: &'a Definition) -> Self {
        let (names, open_equations) = Default::default();
        Self { definition, names, negated: false, caller: None, block: None, open_equations }
    }

    fn negate(&self) -> Self {
        Self { negated: !self.negated, ..self.clone() }
    }

    /// The call and the index of the argument that `word` stands for, and the call's surroundings as seen from here.
    fn argument(&self, word: &Word, parameters: &[Word]) -> Option<(&'a Call<'a>, usize, Self)> {
        let index =
            parameters.iter().position(|it| it == word).filter(|_| self.names.value(word).is_none())?;
        let (call, outside) = self.caller?;
        let names = outside.names.moved_into(&self.names);
        Some((call, index, Self { names, negated: self.negated, ..outside.clone() }))
    }
}

struct Inliner {
    size: u64,
    depth: u32,
}

impl Inliner {
    fn formula(&mut self, formula: &Formula, at: &Within<'_>) -> Result<Formula> {
        (self.size, self.depth) = (self.size + 1, self.depth + 1);
        if self.size > MAX_FORMULA_SIZE || self.depth > MAX_NESTING {
            return Err(Diagnostic::limit(
                "these equations are too large to be written as one nested formula",
            )
            .help("`check`, `why`, `play` and `stages` take them as they are"));
        }
        let expanded = self.operator(formula, at);
        self.depth -= 1;
        expanded
    }

    fn operator(&mut self, formula: &Formula, at: &Within<'_>) -> Result<Formula> {
        let (negated, term) = (at.negated, |term| at.names.term(term));
        let junction = |is_or: bool, parts| {
            if is_or != negated { FormulaKind::Or(parts) } else { FormulaKind::And(parts) }
        };
        let literal =
            |kind| if negated { Formula::new(kind, formula.span).map(FormulaKind::Not) } else { Ok(kind) };
        let kind = match &*formula.kind {
            FormulaKind::Truth(value) => FormulaKind::Truth(*value != negated),
            FormulaKind::Compare { left, right, equal } => {
                FormulaKind::Compare { left: term(left), right: term(right), equal: *equal != negated }
            }
            FormulaKind::Unseen(name) => literal(FormulaKind::Unseen(term(name)))?,
            FormulaKind::State(test) => match test.clone() {
                StateTest::In { agent, state, names } => literal(FormulaKind::State(StateTest::In {
                    agent,
                    state,
                    names: at.names.pattern(&names),
                }))?,
                StateTest::Has { variable, value, equal } => FormulaKind::State(StateTest::Has {
                    variable,
                    value: at.names.term(&value),
                    equal: equal != negated,
                }),
                StateTest::Same { left, right, equal } => {
                    FormulaKind::State(StateTest::Same { left, right, equal: equal != negated })
                }
            },
            FormulaKind::Not(body) => return self.formula(body, &at.negate()),
            FormulaKind::Foreign { body, .. } => return self.formula(body, at),
            FormulaKind::And(parts) | FormulaKind::Or(parts) => {
                let parts = parts.iter().map(|part| self.formula(part, at)).collect::<Result<_, _>>()?;
                junction(matches!(*formula.kind, FormulaKind::Or(_)), parts)
            }
            FormulaKind::Implies(premise, conclusion) => {
                junction(true, vec![self.formula(premise, &at.negate())?, self.formula(conclusion, at)?])
            }
            FormulaKind::Equivalent(left, right) => {
                let mut implication = |premise, conclusion| {
                    let parts = vec![self.formula(premise, &at.negate())?, self.formula(conclusion, at)?];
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
                let mut inner = at.clone();
                let variables = inner.names.bind(variables);
                let body = self.formula(body, &inner)?;
                FormulaKind::Quantified { quantifier, variables, sorts: sorts.clone(), body }
            }
            FormulaKind::Modal { modality, path, body } => FormulaKind::Modal {
                modality: if (*modality == Modality::Box) != negated {
                    Modality::Box
                } else {
                    Modality::Diamond
                },
                path: self.path(path, at)?,
                body: self.formula(body, at)?,
            },
            FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body } => {
                let mut inner = at.clone();
                FormulaKind::Fixpoint {
                    extremum: turned(*extremum, negated),
                    variable: inner.names.bind_recursion(variable),
                    parameters: inner.names.bind(parameters),
                    sorts: sorts.clone(),
                    arguments: arguments.iter().map(term).collect(),
                    body: self.formula(body, &inner)?,
                }
            }
            FormulaKind::Call { .. } | FormulaKind::Apply(_) => return self.call(&Call::of(formula), at),
        };
        Formula::new(kind, formula.span)
    }

    fn call(&mut self, call: &Call<'_>, at: &Within<'_>) -> Result<Formula> {
        let (word, terms) = (call.callee, || Vec::from_iter(call.terms().map(|term| at.names.term(term))));
        if let Some(callee) = at.names.recursion_variable(word) {
            return called(callee, terms(), call.span);
        }
        if let Some((outer, index, outside)) =
            at.argument(word, &at.definition.parameters).filter(|_| call.is_bare())
        {
            return match outer.arguments[index] {
                Passed::Formula(formula) => self.formula(formula, &outside),
                Passed::Term(term) => self.call(&Call::bare(term.word()), &outside),
            };
        }
        let definition = match (at.definition.uses.get(&call.key()), at.block) {
            (Some(definition), _) if call.arguments.len() == definition.parameters.len() => definition,
            (None, Some(block)) => {
                let index = block.get_index_of(&word.text).expect("a definition's scopes are checked");
                return match at.open_equations.get(&index) {
                    Some(callee) => called(callee, terms(), call.span),
                    None => self.equation(block, index, terms(), at),
                };
            }
            // A parameter of the definition that is being shown.
            _ if at.negated => {
                return Formula::new(FormulaKind::Not(called(word, Vec::new(), call.span)?), call.span);
            }
            _ => return called(word, Vec::new(), call.span),
        };
        if let Provenance::Solution(block, index) = &definition.provenance {
            let outside = Within { open_equations: <_>::default(), ..at.clone() };
            return self.equation(block, *index, terms(), &outside);
        }
        let usages = &definition.usages[definition.paths.len()..];
        let mut names = Vec::new();
        for ((parameter, &passed), usage) in definition.parameters.iter().zip(&call.arguments).zip(usages) {
            let is_name =
                |term: &Term| usage.stands.takes_as_name(term, |word| at.names.value(word).is_some());
            if let Passed::Term(term) = passed
                && is_name(term)
            {
                names.push((parameter, at.names.term(term)));
            }
        }
        let keeps_caller = names.len() < definition.usages.len();
        let (names, caller) = (at.names.for_callee(names, keeps_caller), Some((call, at)));
        let inside = Within { names, negated: at.negated, caller, ..Within::top(definition) };
        self.formula(&definition.body, &inside)
    }

    /// The fixpoint of one equation. Inside it, the later ones of a cycle that has both signs start afresh.
    fn equation(
        &mut self,
        block: &Equations,
        index: usize,
        arguments: Vec<Term>,
        at: &Within<'_>,
    ) -> Result<Formula> {
        let (name, member) = block.get_index(index).expect("an equation is in its block");
        let Definition { parameters, body, .. } = &*member.definition;
        let mut inner = Within { negated: at.negated, block: Some(block), ..Within::top(&member.definition) };
        if member.cycle.len() == 1 && !member.calls.contains_key(&index) {
            inner.names = at.names.for_callee(parameters.iter().zip(arguments).collect(), false);
            return self.formula(body, &inner);
        }
        let has_one_sign = member.cycle.iter().all(|&other| block[other].extremum == member.extremum);
        let stays_open =
            |other: usize| block[other].height == member.height && (has_one_sign || other < index);
        let open = at.open_equations.iter().filter(|(other, _)| stays_open(**other));
        inner.open_equations = open.map(|(&other, variable)| (other, variable.clone())).collect();
        inner.names = at.names.for_callee(Vec::new(), false);
        inner.open_equations.values().for_each(|variable| inner.names.reserve_recursion(variable));
        let variable = inner.names.new_recursion(&Word { text: as_variable(name), span: body.span });
        inner.open_equations.insert_mut(index, variable.clone());
        let (sorts, parameters) = (vec![None; parameters.len()], inner.names.bind(parameters));
        let (extremum, span, body) =
            (turned(member.extremum, at.negated), body.span, self.formula(body, &inner)?);
        Formula::new(FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body }, span)
    }

    fn path(&mut self, path: &Path, at: &Within<'_>) -> Result<Path> {
        let mut each =
            |parts: &[Path]| parts.iter().map(|part| self.path(part, at)).collect::<Result<_, _>>();
        let kind = match &*path.kind {
            PathKind::Bare(word) => match (at.names.value(word), at.argument(word, &at.definition.paths)) {
                (Some(Term::Variable(variable)), _) => PathKind::Bare(variable.clone()),
                (Some(name), _) => PathKind::Step { tag: None, names: Some(vec![Some(name.clone())]) },
                (None, Some((call, index, outside))) => {
                    return self
                        .path(call.all_paths().nth(index).expect("a call has all its paths"), &outside);
                }
                _ if at.names.is_taken(word) => PathKind::Step { tag: Some(word.clone()), names: None },
                _ => PathKind::Bare(word.clone()),
            },
            PathKind::Step { tag, names } => {
                PathKind::Step { tag: tag.clone(), names: at.names.pattern(names) }
            }
            PathKind::By(agent) => PathKind::By(agent.clone()),
            PathKind::Not(inner) => PathKind::Not(self.path(inner, at)?),
            PathKind::Weak(inner) => PathKind::Weak(self.path(inner, at)?),
            PathKind::Sequence(parts) => PathKind::Sequence(each(parts)?),
            PathKind::Choice(parts) => PathKind::Choice(each(parts)?),
            PathKind::Star(inner) => PathKind::Star(self.path(inner, at)?),
            PathKind::Plus(inner) => PathKind::Plus(self.path(inner, at)?),
            PathKind::Together(actions) => PathKind::Together(each(actions)?),
            PathKind::Both(parts) => PathKind::Both(each(parts)?),
            PathKind::Test(condition) => {
                PathKind::Test(self.formula(condition, &Within { negated: false, ..at.clone() })?)
            }
            PathKind::Exists { variables, sorts, body } => {
                let mut inner = at.clone();
                let variables = inner.names.bind(variables);
                PathKind::Exists { variables, sorts: sorts.clone(), body: self.path(body, &inner)? }
            }
        };
        Path::new(kind, path.span)
    }
}

fn called(callee: &Word, arguments: Vec<Term>, span: Span) -> Result<Formula> {
    Formula::new(FormulaKind::Call { callee: callee.clone(), arguments }, span)
}

fn turned(extremum: Extremum, negated: bool) -> Extremum {
    if (extremum == Extremum::Least) != negated { Extremum::Least } else { Extremum::Greatest }
}

/// An equation may have a name in quotes, and a recursion variable may not.
fn as_variable(name: &Rc<str>) -> Rc<str> {
    if crate::syntax::label(name) == **name { Rc::clone(name) } else { "X".into() }
}

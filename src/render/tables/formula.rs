//! Conditions as formulas that fhml itself can evaluate, for the JSON.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use super::wording;
use crate::diagnostic::Span;
use crate::explain::condition::{
    Condition, Fact, FixedNames, NameGroup, NamedState, Referent, Test, Variable,
};
use crate::model::Holder;
use crate::name::Name;
use crate::syntax::{self, Formula, FormulaKind, Notation, Quantifier, Word, label};

/// A variable of its own for each variable of the formula, and for each name that one state holds.
pub struct Spelling<'a> {
    names: &'a FixedNames,
    state: &'a NamedState,
    terms: IndexMap<Referent, String>,
    taken: IndexSet<String>,
}

impl<'a> Spelling<'a> {
    pub fn new(names: &'a FixedNames, variables: &[Variable], state: &'a NamedState) -> Self {
        let mut spelling = Self { names, state, terms: IndexMap::new(), taken: IndexSet::new() };
        let variables = variables.iter().map(|variable| {
            (Referent::Variable(variable.clone()), "outer_".repeat(variable.hidden_by) + &variable.name)
        });
        let holders = (1..).zip(&state.holders).map(|(number, holder)| {
            let wanted = match holder {
                Holder::Register(register) => format!("r{register}"),
                Holder::Variable(name) if label(name) == **name => name.to_string(),
                Holder::Variable(name) if name.split('.').all(|part| label(part) == part) => {
                    name.replace('.', "_")
                }
                Holder::Variable(_) => format!("x{number}"),
            };
            (Referent::Held(holder.clone()), wanted)
        });
        for (term, wanted) in variables.chain(holders) {
            let spelt = spelling.unused(wanted);
            spelling.taken.insert(spelt.clone());
            spelling.terms.insert(term, spelt);
        }
        spelling
    }

    fn unused(&self, mut wanted: String) -> String {
        while self.taken.contains(&wanted) {
            wanted.push('_');
        }
        wanted
    }

    /// The fields that every case has.
    pub fn case(&self, condition: &Condition) -> Value {
        json!({
            "state": self.state.name,
            "location": self.state.location.0,
            "when": wording::condition(condition).map(Value::from),
            "variables": Value::from_iter(self.held()),
            "condition": self.condition(condition),
        })
    }

    /// The variables that stand for those of the formula.
    pub fn formula_variables(&self) -> Value {
        self.taken.iter().take(self.taken.len() - self.state.holders.len()).cloned().collect()
    }

    pub fn held(&self) -> impl Iterator<Item = String> {
        self.taken.iter().skip(self.taken.len() - self.state.holders.len()).cloned()
    }

    /// `None` for a register or a variable that this state lacks.
    pub fn term(&self, term: &Referent) -> Option<syntax::Term> {
        if let Referent::Name(name) = term {
            Some(constant(name))
        } else {
            self.terms.get(term).map(variable)
        }
    }

    pub fn members(&self, groups: &[NameGroup]) -> Vec<syntax::Term> {
        let members = |group: &NameGroup| match group {
            NameGroup::Held => {
                self.held().map(variable).chain(self.names.constants.iter().map(constant)).collect()
            }
            NameGroup::Constants => self.names.constants.iter().map(constant).collect(),
            NameGroup::Formula => self.names.of_the_formula.iter().map(constant).collect(),
            NameGroup::Only(term) => Vec::from_iter(self.term(term)),
        };
        let by_text =
            IndexMap::<_, _>::from_iter(groups.iter().flat_map(members).map(|it| (it.to_string(), it)));
        by_text.into_values().collect()
    }

    pub fn condition(&self, condition: &Condition) -> String {
        let all =
            |facts: &[Fact]| conjunction(facts.iter().flat_map(|fact| self.fact(&fact.test, fact.is_so)));
        let formula = match condition {
            Condition::All(facts) => all(facts),
            Condition::Otherwise(others) => conjunction(others.iter().flat_map(|facts| match &facts[..] {
                [only] => self.fact(&only.test, !only.is_so),
                _ => vec![negated(true, all(facts))],
            })),
        };
        formula.written_in(Notation::Recorded).to_string()
    }

    /// The operands of a conjunction.
    fn fact(&self, test: &Test, is_so: bool) -> Vec<Formula> {
        let truth = |value| vec![made(FormulaKind::Truth(value))];
        let among = |name: &Referent, others: Vec<syntax::Term>| match self.term(name) {
            Some(name) if is_so && others.len() > 1 => {
                vec![made(FormulaKind::Or(compared(&name, others, true)))]
            }
            Some(name) if !others.is_empty() => compared(&name, others, is_so),
            _ => truth(!is_so),
        };
        match test {
            Test::Seen(name) => self.term(name).map_or_else(|| truth(is_so), |name| vec![seen(is_so, name)]),
            Test::Same(left, right) => among(left, self.term(right).into_iter().collect()),
            Test::Among(name, groups) => among(name, self.members(groups)),
            Test::OldNames { at_least, besides } => self
                .old_names(*at_least, besides)
                .map_or_else(|| truth(is_so), |so| vec![negated(!is_so, so)]),
        }
    }

    /// Each name is tested as soon as it is picked, which keeps the game of this formula small.
    fn old_names(&self, at_least: u32, besides: &[NameGroup]) -> Option<Formula> {
        let olds = Vec::from_iter((1..=at_least).map(|number| variable(self.unused(format!("old{number}")))));
        olds.iter().enumerate().rfold(None, |rest, (index, old)| {
            let differs = compared(old, [&self.members(besides), &olds[..index]].concat(), false);
            let body = conjunction([seen(true, old.clone())].into_iter().chain(differs).chain(rest));
            let (quantifier, variables) = (Quantifier::Exists, vec![old.word().clone()]);
            Some(made(FormulaKind::Quantified { quantifier, variables, sorts: vec![None], body }))
        })
    }
}

/// It is only printed, so its depth is not counted.
fn made(kind: FormulaKind) -> Formula {
    Formula { kind: Box::new(kind), span: Span::default(), depth: 0 }
}

fn constant(name: &Name) -> syntax::Term {
    syntax::Term::Name(Word::new(name.text(), Span::default()))
}

fn variable(text: impl AsRef<str>) -> syntax::Term {
    syntax::Term::Variable(Word::new(text.as_ref(), Span::default()))
}

fn compared(left: &syntax::Term, others: Vec<syntax::Term>, equal: bool) -> Vec<Formula> {
    others.into_iter().map(|right| made(FormulaKind::Compare { left: left.clone(), right, equal })).collect()
}

fn seen(is_so: bool, name: syntax::Term) -> Formula {
    negated(is_so, made(FormulaKind::Unseen(name)))
}

fn negated(is_negated: bool, formula: Formula) -> Formula {
    if is_negated { made(FormulaKind::Not(formula)) } else { formula }
}

fn conjunction(parts: impl Iterator<Item = Formula>) -> Formula {
    let parts = Vec::from_iter(parts);
    made(if parts.is_empty() { FormulaKind::Truth(true) } else { FormulaKind::And(parts) })
}

//! Conditions as formulas that fhml itself can evaluate, for the JSON.

use indexmap::{IndexMap, IndexSet};
use serde_json::{Value, json};

use super::wording;
use crate::explain::condition::{Condition, Fact, FixedNames, Group, NamedState, Term, Test, Variable};
use crate::model::Holder;
use crate::name::Name;
use crate::syntax::label;
use crate::words::joined;

/// A variable of its own for each variable of the formula, and for each name that one state holds.
pub struct Spelling<'a> {
    names: &'a FixedNames,
    state: &'a NamedState,
    terms: IndexMap<Term, String>,
    taken: IndexSet<String>,
}

impl<'a> Spelling<'a> {
    pub fn new(names: &'a FixedNames, variables: &[Variable], state: &'a NamedState) -> Self {
        let mut spelling = Self { names, state, terms: IndexMap::new(), taken: IndexSet::new() };
        let variables = variables.iter().map(|variable| {
            (Term::Variable(variable.clone()), "outer_".repeat(variable.hidden_by) + &variable.name)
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
            (Term::Held(holder.clone()), wanted)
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
    pub fn term(&self, term: &Term) -> Option<String> {
        if let Term::Name(name) = term { Some(name.to_string()) } else { self.terms.get(term).cloned() }
    }

    pub fn members(&self, groups: &[Group]) -> IndexSet<String> {
        let spelt = |names: &[Name]| Vec::from_iter(names.iter().map(Name::to_string));
        let members = |group: &Group| match group {
            Group::Held => self.held().chain(spelt(&self.names.constants)).collect(),
            Group::Constants => spelt(&self.names.constants),
            Group::Formula => spelt(&self.names.of_the_formula),
            Group::Only(term) => Vec::from_iter(self.term(term)),
        };
        groups.iter().flat_map(members).collect()
    }

    pub fn condition(&self, condition: &Condition) -> String {
        let all = |facts: &[Fact]| conjunction(facts.iter().map(|fact| self.fact(&fact.test, fact.is_so)));
        match condition {
            Condition::All(facts) => all(facts),
            Condition::Otherwise(others) => conjunction(others.iter().map(|facts| match &facts[..] {
                [only] => self.fact(&only.test, !only.is_so),
                _ => format!("!({})", all(facts)),
            })),
        }
    }

    /// It binds at least as tightly as `&&`.
    fn fact(&self, test: &Test, is_so: bool) -> String {
        let not = |is_negated| if is_negated { "!" } else { "" };
        let among = |name: &Term, others: IndexSet<String>| {
            let Some(name) = self.term(name).filter(|_| !others.is_empty()) else {
                return (!is_so).to_string();
            };
            let each = |sign| Vec::from_iter(others.iter().map(|other| format!("{name} {sign} {other}")));
            match is_so {
                true if others.len() > 1 => format!("({})", each("=").join(" || ")),
                true => each("=").concat(),
                false => each("!=").join(" && "),
            }
        };
        match test {
            Test::Seen(name) => format!("{}#{}", not(is_so), self.term(name).unwrap_or_default()),
            Test::Same(left, right) => among(left, self.term(right).into_iter().collect()),
            Test::Among(name, groups) => among(name, self.members(groups)),
            Test::OldNames { at_least: 0, .. } => is_so.to_string(),
            Test::OldNames { at_least, besides } => {
                format!("{}{}", not(!is_so), self.old_names(*at_least, besides))
            }
        }
    }

    /// Each name is tested as soon as it is picked, which keeps the game of this formula small.
    fn old_names(&self, at_least: u32, besides: &[Group]) -> String {
        let mut others = self.members(besides);
        let levels = (1..=at_least).map(|number| {
            let old = self.unused(format!("old{number}"));
            let differs: String = others.iter().map(|other| format!(" && {old} != {other}")).collect();
            others.insert(old.clone());
            format!("exists {old}. !#{old}{differs}")
        });
        format!("({})", joined(levels, " && "))
    }
}

fn conjunction(parts: impl Iterator<Item = String>) -> String {
    Some(joined(parts, " && ")).filter(|text| !text.is_empty()).unwrap_or_else(|| "true".to_owned())
}

//! Models, and how they run on real names with the whole history.

use super::names::{Name, Names, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Configuration {
    pub location: usize,
    /// For a fra, the available registers in rising order.
    pub held: Vec<Name>,
    pub history: Names,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    /// Empty if there is none.
    pub tag: String,
    pub names: Vec<Name>,
}

pub struct Model {
    pub kind: Kind,
    /// The registers of each location. An automaton's are 1, 2, ...
    pub registers: Vec<Vec<usize>>,
    pub constants: Names,
    /// What location 0 holds at the start.
    pub initial: Vec<Name>,
}

pub enum Kind {
    Fra(Vec<Transition>),
    Automaton(Vec<Rule>),
}

pub struct Transition {
    pub source: usize,
    pub tag: &'static str,
    pub register: usize,
    pub operation: Operation,
    pub target: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operation {
    Read,
    LocallyFresh,
    GloballyFresh,
}

/// What every rule calls the names that its source holds.
pub const HELD: [&str; 3] = ["u", "v", "w"];

pub struct Rule {
    pub source: usize,
    pub tag: &'static str,
    pub arguments: Vec<Argument>,
    pub guard: Option<Guard>,
    pub target: usize,
    pub keeps: Vec<Term>,
}

#[derive(Clone, Copy)]
pub enum Argument {
    Just(Term),
    Ignored,
    Any(&'static str),
    New(&'static str),
    Fresh(&'static str),
}

pub enum Guard {
    Equal(Term, Term),
    Not(Box<Guard>),
    And(Box<Guard>, Box<Guard>),
    Or(Box<Guard>, Box<Guard>),
}

impl Guard {
    fn holds(&self, value: &impl Fn(Term) -> Name) -> bool {
        match self {
            Self::Equal(left, right) => value(*left) == value(*right),
            Self::Not(guard) => !guard.holds(value),
            Self::And(left, right) => left.holds(value) && right.holds(value),
            Self::Or(left, right) => left.holds(value) || right.holds(value),
        }
    }
}

impl Model {
    pub fn configuration(&self, location: usize, held: Vec<Name>, seen: Names) -> Configuration {
        Configuration { location, history: seen.union(self.constants).with(held.iter().copied()), held }
    }

    /// Every configuration that `label` leads to.
    pub fn after(&self, from: &Configuration, label: &Label) -> Vec<Configuration> {
        let history = from.history.with(label.names.iter().copied());
        let reached = |location, held: Option<_>| Some(Configuration { location, held: held?, history });
        let applies =
            |source, tag, arity| source == from.location && tag == label.tag && arity == label.names.len();
        match &self.kind {
            Kind::Fra(transitions) => transitions
                .iter()
                .filter(|transition| applies(transition.source, transition.tag, 1))
                .filter_map(|transition| {
                    reached(transition.target, self.take(transition, from, label.names[0]))
                })
                .collect(),
            Kind::Automaton(rules) => rules
                .iter()
                .filter(|rule| applies(rule.source, rule.tag, rule.arguments.len()))
                .filter_map(|rule| reached(rule.target, self.fire(rule, from, &label.names)))
                .collect(),
        }
    }

    fn take(&self, transition: &Transition, from: &Configuration, name: Name) -> Option<Vec<Name>> {
        let content = |register| {
            from.held[self.registers[from.location].iter().position(|&other| other == register).unwrap()]
        };
        let accepted = match transition.operation {
            Operation::Read => name == content(transition.register),
            Operation::LocallyFresh => !from.held.contains(&name),
            Operation::GloballyFresh => !from.history.has(name),
        };
        let kept = self.registers[transition.target].iter();
        accepted.then(|| {
            kept.map(|&index| if index == transition.register { name } else { content(index) }).collect()
        })
    }

    fn fire(&self, rule: &Rule, from: &Configuration, names: &[Name]) -> Option<Vec<Name>> {
        let (mut scope, mut values) = (HELD[..from.held.len()].to_vec(), from.held.clone());
        for (index, (&argument, &name)) in rule.arguments.iter().zip(names).enumerate() {
            let is_new =
                !from.held.contains(&name) && !self.constants.has(name) && !names[..index].contains(&name);
            let (accepted, variable) = match argument {
                Argument::Just(term) => (term.value(&scope, &values) == name, "_"),
                Argument::Ignored => (true, "_"),
                Argument::Any(variable) => (true, variable),
                Argument::New(variable) => (is_new, variable),
                Argument::Fresh(variable) => (is_new && !from.history.has(name), variable),
            };
            if !accepted {
                return None;
            }
            scope.push(variable);
            values.push(name);
        }
        let value = |term: Term| term.value(&scope, &values);
        let passes = rule.guard.as_ref().is_none_or(|guard| guard.holds(&value));
        passes.then(|| rule.keeps.iter().copied().map(value).collect())
    }

    /// Each tag with each number of names that it is used with.
    pub fn alphabet(&self) -> Vec<(&'static str, usize)> {
        let mut alphabet: Vec<_> = match &self.kind {
            Kind::Fra(transitions) => transitions.iter().map(|transition| (transition.tag, 1)).collect(),
            Kind::Automaton(rules) => rules.iter().map(|rule| (rule.tag, rule.arguments.len())).collect(),
        };
        alphabet.sort_unstable();
        alphabet.dedup();
        alphabet
    }

    /// Tries every label over the history, `known`, and as many other names as the label has room for.
    pub fn steps(&self, from: &Configuration, known: Names) -> Vec<(Label, Configuration)> {
        let mut steps = Vec::new();
        for (tag, arity) in self.alphabet() {
            for names in tuples(arity, known.union(from.history)) {
                let label = Label { tag: tag.to_owned(), names };
                steps.extend(self.after(from, &label).into_iter().map(|to| (label.clone(), to)));
            }
        }
        steps
    }
}

/// All tuples of names, up to a renaming of those outside `known`.
pub fn tuples(length: usize, known: Names) -> Vec<Vec<Name>> {
    (0..length).fold(vec![Vec::new()], |shorter, _| {
        let longer = shorter.iter().flat_map(|tuple| {
            known.with(tuple.iter().copied()).and_an_outsider().map(|name| [&tuple[..], &[name]].concat())
        });
        longer.collect()
    })
}

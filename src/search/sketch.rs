//! A small automaton as plain numbers, which is cheap to copy, change and compare.

use indexmap::IndexSet;

use super::vocabulary::Vocabulary;
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;
use crate::model::{Freshness, Model, Origin, State};

/// Tags and names are numbered by a [`Vocabulary`]. State 0 is the initial one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sketch {
    /// How many names each state holds.
    pub registers: Vec<usize>,
    /// The names that the initial state starts with.
    pub start: Vec<usize>,
    /// Constants that no rule need mention.
    pub constants: Vec<usize>,
    pub rules: Vec<SketchRule>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SketchRule {
    pub source: usize,
    pub tag: usize,
    pub label: Vec<Intake>,
    /// The guard: two names that must differ.
    pub apart: Option<[Datum; 2]>,
    pub target: usize,
    /// What the target holds.
    pub kept: Vec<Datum>,
}

/// A name that a rule can speak of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Datum {
    Held(usize),
    /// The name at this place on the label. On the label itself, only an earlier place.
    Label(usize),
    Constant(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Intake {
    Any,
    New,
    Fresh,
    Just(Datum),
}

impl SketchRule {
    pub fn values(&self) -> impl Iterator<Item = Datum> {
        let on_label = self.label.iter().filter_map(|argument| match argument {
            Intake::Just(value) => Some(value),
            _ => None,
        });
        on_label.chain(self.apart.iter().flatten()).chain(&self.kept).copied()
    }

    pub fn replace(&mut self, change: impl Fn(Datum) -> Datum) {
        for argument in &mut self.label {
            if let Intake::Just(value) = argument {
                *value = change(*value);
            }
        }
        self.apart.iter_mut().flatten().chain(&mut self.kept).for_each(|value| *value = change(*value));
    }
}

impl Sketch {
    /// The part of `model` that `state` reaches, with a state for each orbit. `None` unless that is small.
    pub fn of(
        model: &dyn Model,
        state: &State,
        vocabulary: &mut Vocabulary,
        budget: &Budget,
    ) -> Option<Self> {
        const MOST_RULES: usize = 40;
        if model.constants().len() + state.registers.len() > MOST_RULES {
            return None;
        }
        let constants = Vec::from_iter(model.constants().iter().map(|name| vocabulary.add_name(name)));
        let start = state.registers.iter().map(|name| vocabulary.add_name(name)).collect();
        let mut sketch = Self { start, constants: constants.clone(), ..Self::default() };
        let mut orbits = IndexSet::from([state.orbit]);
        while let Some(&orbit) = orbits.get_index(sketch.registers.len()) {
            let source = sketch.registers.len();
            sketch.registers.push(model.register_count(orbit));
            let listed = model.steps(orbit, budget, &mut |step| {
                let value = |origin: &Origin| match *origin {
                    Origin::Constant(index) => Datum::Constant(constants[index as usize]),
                    Origin::Register(index) => Datum::Held(index as usize),
                    Origin::New(_) => Datum::Label(step.label.iter().take_while(|it| *it != origin).count()),
                };
                let argument = |(place, origin): (usize, &Origin)| match *origin {
                    Origin::New(index) if value(origin) == Datum::Label(place) => {
                        let is_local = step.new[index as usize] == Freshness::Local;
                        if is_local { Intake::New } else { Intake::Fresh }
                    }
                    _ => Intake::Just(value(origin)),
                };
                sketch.rules.push(SketchRule {
                    source,
                    tag: vocabulary.add_label(model.alphabet().text(step.tag), step.label.len()),
                    label: step.label.iter().enumerate().map(argument).collect(),
                    apart: None,
                    target: orbits.insert_full(step.target).0,
                    kept: step.registers.iter().map(value).collect(),
                });
                if sketch.rules.len() > MOST_RULES {
                    Err(Diagnostic::limit("too many rules"))
                } else {
                    Ok(())
                }
            });
            listed.ok()?;
        }
        Some(sketch)
    }

    pub fn add_state(&mut self, registers: usize) -> usize {
        self.registers.push(registers);
        self.registers.len() - 1
    }

    /// The same automaton, started at `state` with the names `start`.
    pub fn started_at(&self, state: usize, start: Vec<usize>) -> Self {
        Self { start, ..self.clone() }.numbered_from(state)
    }

    /// Without what no run reaches, and in a fixed order, so that most copies of one automaton are equal.
    pub fn tidied(self) -> Self {
        self.numbered_from(0)
    }

    fn numbered_from(mut self, initial: usize) -> Self {
        self.rules.sort_unstable();
        let (mut order, mut next) = (vec![initial], 0);
        while let Some(&state) = order.get(next) {
            for rule in self.rules.iter().filter(|rule| rule.source == state) {
                if !order.contains(&rule.target) {
                    order.push(rule.target);
                }
            }
            next += 1;
        }
        let number = |state| order.iter().position(|&other| other == state);
        self.rules.retain_mut(|rule| {
            let ends = number(rule.source).zip(number(rule.target));
            ends.map(|ends| (rule.source, rule.target) = ends).is_some()
        });
        self.rules.sort_unstable();
        self.rules.dedup();
        self.constants.sort_unstable();
        self.constants.dedup();
        Self { registers: order.iter().map(|&state| self.registers[state]).collect(), ..self }
    }

    /// The nearest process of CCS. A label with one constant becomes that output, and any other keeps only its tag.
    pub fn as_ccs(&self, output: usize) -> Self {
        let plain = |rule: &SketchRule| {
            let (tag, label) = match rule.label[..] {
                [Intake::Just(Datum::Constant(_))] => (output, rule.label.clone()),
                _ => (rule.tag, Vec::new()),
            };
            let is_action = tag != output || !label.is_empty();
            is_action.then(|| SketchRule { tag, label, apart: None, kept: Vec::new(), ..*rule })
        };
        let rules = self.rules.iter().filter_map(plain).collect();
        Self { registers: vec![0; self.registers.len()], rules, ..Self::default() }.tidied()
    }

    /// Every constant, whether a rule mentions it or not.
    pub fn all_constants(&self) -> Vec<usize> {
        let mut all = self.constants.clone();
        for value in self.rules.iter().flat_map(SketchRule::values) {
            if let Datum::Constant(name) = value {
                all.push(name);
            }
        }
        all.sort_unstable();
        all.dedup();
        all
    }
}

//! A move described without its particular names, so that it fits every position of a class.

use std::rc::Rc;

use crate::explain::act::{PartRole, chosen_part};
use crate::explain::condition::{Class, Classifier, NameGroup, NamePlace, NamedState, Referent};
use crate::explain::run::Narrator;
use crate::explain::steps::Label;
use crate::game::{Choice, Move, Position, Setup};
use crate::limits::Budget;
use crate::logic::Kind;
use crate::model::{Freshness, Holder, Transition};
use crate::name::Name;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Instruction {
    /// A side of a junction, counted from 0. Its text is only for the reader.
    Part {
        index: usize,
        role: PartRole,
        text: String,
    },
    Pick {
        variable: String,
        name: NameRole,
    },
    Take {
        tag: String,
        names: Vec<NameRole>,
        /// The agents that take it, if the model has several.
        movers: Vec<Rc<str>>,
        target: NamedState,
        /// Where the target is to have some names, if there are several such steps.
        keeping: Vec<(Holder, NameRole)>,
    },
}

/// How a name is spoken of without being given. A name that is left open is numbered by its first place on the
/// label, and differs from those with other numbers.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum NameRole {
    Known(Referent),
    /// Any name of the history outside the groups.
    Old {
        first: usize,
        besides: Vec<NameGroup>,
    },
    /// Any name that is neither in the history nor in use by the formula.
    Unseen {
        first: usize,
    },
}

/// A position at which the winner is to move.
pub struct WinnersTurn<'a> {
    pub setup: &'a Setup,
    pub position: &'a Position,
    pub class: &'a Class,
    pub moves: &'a [Move],
    pub budget: &'a Budget,
}

impl WinnersTurn<'_> {
    /// The instruction to make move number `chosen`; `None` if no position of the class has a choice.
    pub fn instruction(&self, chosen: usize, classifier: &mut Classifier) -> Option<Instruction> {
        match (self.setup.kind(self.position), &self.moves[chosen].choice) {
            (Kind::Pick { variable, .. }, Choice::Name(name)) => {
                let name = self.role(name, std::slice::from_ref(name), classifier);
                Some(Instruction::Pick { variable: variable.to_string(), name })
            }
            (_, &Choice::Part(index)) => {
                let (text, role) = chosen_part(self.setup, self.position, index);
                Some(Instruction::Part { index, role, text })
            }
            (_, Choice::Step(transition)) => self.step(transition, classifier),
            _ => None,
        }
    }

    fn step(&self, transition: &Transition, classifier: &mut Classifier) -> Option<Instruction> {
        let (model, label) = (&*self.setup.model, &transition.names);
        let names = Vec::from_iter(label.iter().map(|name| self.role(name, label, classifier)));
        // Where old names are not counted, another position of the class may have one to offer.
        let may_take_an_old_name = !self.class.old_names.is_exact
            && transition.step.new.contains(&Freshness::Local)
            && names.iter().any(|role| !matches!(role, NameRole::Known(_)));
        if self.moves.len() == 1 && !may_take_an_old_name {
            return None;
        }
        let target = NamedState::new(model, classifier.contents(transition.step.target).location);
        let keeping = self.telling_holders(transition, classifier).into_iter();
        let keeping = keeping.map(|(holder, name)| (holder, self.role(&name, label, classifier))).collect();
        let (tag, names) = match model.whole_label(&transition.step) {
            Some(whole) => (whole, Vec::new()),
            None => (model.alphabet().text(transition.step.tag), names),
        };
        let taken =
            Narrator::new(&self.setup.model, &self.position.configuration).take(transition, self.budget);
        let acted = taken.ok().and_then(|step| step.acted).filter(|acted| acted.has_company);
        let movers = acted.map(|acted| acted.movers).unwrap_or_default();
        Some(Instruction::Take { tag: tag.to_owned(), movers, names, target, keeping })
    }

    /// As much of what the target holds as tells `taken` from the other steps with its label and location.
    fn telling_holders(&self, taken: &Transition, classifier: &mut Classifier) -> Vec<(Holder, Name)> {
        let model = &*self.setup.model;
        let mut held = |transition: &Transition| {
            let state = classifier.reduced(&transition.target.state);
            let contents = classifier.contents(state.orbit);
            let names = contents.holders.iter().filter_map(|(holder, &place)| match place? {
                NamePlace::Constant(index) => {
                    Some((holder.clone(), model.constants()[index as usize].clone()))
                }
                NamePlace::Register(index) => Some((holder.clone(), state.registers[index as usize].clone())),
                NamePlace::Private(_) | NamePlace::Loose { .. } => None,
            });
            (contents.location, Vec::from_iter(names))
        };
        let (location, telling) = held(taken);
        let rivals = self.moves.iter().filter_map(|other| match &other.choice {
            Choice::Step(other) if Label::of(model, other) == Label::of(model, taken) => {
                Some(held(other)).filter(|(there, _)| *there == location).map(|(_, names)| names)
            }
            _ => None,
        });
        let mut rivals = Vec::from_iter(rivals);
        let mut telling = Vec::from_iter(telling.into_iter().enumerate());
        // Where a name of the label goes is the easiest to follow.
        telling.sort_by_key(|(_, (_, name))| !taken.names.contains(name));
        telling.retain(|(index, entry)| rivals.extract_if(.., |rival| rival[*index] != *entry).count() > 0);
        telling.into_iter().map(|(_, entry)| entry).collect()
    }

    fn role(&self, name: &Name, label: &[Name], classifier: &Classifier) -> NameRole {
        let Self { setup, position, class, .. } = *self;
        let configuration = &position.configuration;
        let subject = class.subjects.terms.iter().find(|(_, slot)| setup.name(position, **slot) == name);
        let known = subject.map(|(term, _)| term.clone()).or_else(|| {
            let place = classifier.place(&classifier.reduced(&configuration.state), name)?;
            class.constant_at(place).or_else(|| class.holders_of(place).next())
        });
        let first = label.iter().position(|other| other == name).unwrap_or(0);
        match known {
            Some(term) => NameRole::Known(term),
            None if configuration.history.contains(name) => NameRole::Old { first, besides: class.known() },
            None => NameRole::Unseen { first },
        }
    }
}

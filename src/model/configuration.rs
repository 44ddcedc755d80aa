//! Configurations with real names: a state, its whole history, and the transitions that it can take.

use std::rc::Rc;

use rpds::RedBlackTreeSet;

use super::{Configuration, Freshness, Model, Origin, State, Step, Transition};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::name::Name;

impl Configuration {
    /// The state's names and the model's constants join `history`. Generated names will avoid `others` too.
    pub fn new(
        model: &dyn Model,
        state: State,
        history: impl IntoIterator<Item = Name>,
        others: &[Name],
    ) -> Self {
        let history: RedBlackTreeSet<Name> =
            history.into_iter().chain(state.registers.iter().chain(model.constants()).cloned()).collect();
        let mut configuration = Self { state, reserved: history.clone(), history, next_generated: 0 };
        others.iter().for_each(|name| configuration.reserve(name));
        configuration
    }

    /// Like [`Self::new`], but on top of this configuration's history and reserved names, which it shares.
    pub fn extended(&self, state: State, history: impl IntoIterator<Item = Name>, others: &[Name]) -> Self {
        let mut extended = Self { state: state.clone(), ..self.clone() };
        for name in history.into_iter().chain(state.registers.iter().cloned()) {
            extended.reserved.insert_mut(name.clone());
            extended.history.insert_mut(name);
        }
        others.iter().for_each(|name| extended.reserve(name));
        extended
    }

    /// Records that `name` has appeared, so that it is never offered as a new one.
    pub fn reserve(&mut self, name: &Name) {
        let next = self.generated().next();
        match next {
            Some((index, generated)) if generated == *name => self.next_generated = index + 1,
            _ if self.history.contains(name) => {}
            _ => self.reserved.insert_mut(name.clone()),
        }
    }

    fn generated(&self) -> impl Iterator<Item = (u32, Name)> {
        (self.next_generated..)
            .map(|index| (index, Name::generated(index)))
            .filter(|(_, name)| !self.reserved.contains(name))
    }

    /// Names that have not appeared anywhere, in the order in which they are to be used.
    pub fn unused_names(&self) -> impl Iterator<Item = Name> {
        self.generated().map(|(_, name)| name)
    }

    pub fn holds(&self, model: &dyn Model, name: &Name) -> bool {
        self.state.registers.contains(name) || model.constants().contains(name)
    }

    /// A name of the history that is neither held nor `known`.
    pub fn anonymous_old_name<'a>(
        &'a self,
        model: &'a dyn Model,
        known: impl Iterator<Item = &'a Name>,
    ) -> Option<Name> {
        let excluded: foldhash::HashSet<&Name> =
            self.state.registers.iter().chain(model.constants()).chain(known).collect();
        self.history.iter().find(|name| !excluded.contains(name)).cloned()
    }

    /// The transition by `step` whose new names are `new`.
    fn take(&self, model: &dyn Model, step: &Rc<Step>, new: &[Name]) -> Transition {
        let name = |origin: &Origin| match *origin {
            Origin::Constant(index) => model.constants()[index as usize].clone(),
            Origin::Register(index) => self.state.registers[index as usize].clone(),
            Origin::New(index) => new[index as usize].clone(),
        };
        let mut target = self.clone();
        target.state = State { orbit: step.target, registers: step.registers.iter().map(name).collect() };
        for name in new {
            target.reserve(name);
            target.history.insert_mut(name.clone());
        }
        Transition { step: Rc::clone(step), names: step.label.iter().map(name).collect(), target }
    }

    fn may_be_new(&self, model: &dyn Model, name: &Name, freshness: Freshness) -> bool {
        !self.holds(model, name) && (freshness == Freshness::Local || !self.history.contains(name))
    }

    /// The new names that `label` fixes, where it gives a name; `None` if `step` cannot have that label.
    fn fit(&self, model: &dyn Model, step: &Step, label: &[Option<Name>]) -> Option<Vec<Option<Name>>> {
        let mut new = vec![None; step.new.len()];
        let fits = label.len() == step.label.len()
            && step.label.iter().zip(label).all(|(origin, name)| {
                name.as_ref().is_none_or(|name| match *origin {
                    Origin::Constant(index) => model.constants()[index as usize] == *name,
                    Origin::Register(index) => self.state.registers[index as usize] == *name,
                    Origin::New(index) if new[index as usize].is_some() => {
                        new[index as usize].as_ref() == Some(name)
                    }
                    Origin::New(index) => {
                        let is_distinct = !new.contains(&Some(name.clone()));
                        new[index as usize] = Some(name.clone());
                        is_distinct && self.may_be_new(model, name, step.new[index as usize])
                    }
                })
            });
        fits.then_some(new)
    }

    /// One transition for each class that `filter` allows: each new name is never seen, one of the
    /// filter's known names, or an old name that nothing holds.
    pub fn transitions(
        &self,
        model: &dyn Model,
        filter: &Filter<'_>,
        budget: &Budget,
    ) -> Result<Vec<Transition>> {
        self.first_transitions(model, filter, usize::MAX, budget)
    }

    /// The first `most` of those for each step. A step with n new names can have 2ⁿ.
    pub fn first_transitions(
        &self,
        model: &dyn Model,
        filter: &Filter<'_>,
        most: usize,
        budget: &Budget,
    ) -> Result<Vec<Transition>> {
        const MOST: usize = 1_000_000;
        let (mut transitions, mut words) = (Vec::new(), 0usize);
        model.steps(self.state.orbit, budget, &mut |step| {
            let fixed = match filter.label {
                _ if filter.tag.is_some_and(|tag| tag != model.alphabet().text(step.tag)) => None,
                Some(label) => self.fit(model, step, label),
                None => Some(vec![None; step.new.len()]),
            };
            let Some(fixed) = fixed else { return Ok(()) };
            let step = Rc::new(step.clone());
            for new in self.new_names(model, &step, &fixed, filter.known, budget).take(most) {
                if transitions.len() == MOST {
                    return Err(Diagnostic::limit(
                        "this state has more than a million different steps, too many to list",
                    ));
                }
                let taken = self.take(model, &step, &new?);
                words = words.saturating_add(taken.words());
                budget.table_size(words, "words to list the steps of one state")?;
                transitions.push(taken);
            }
            Ok(())
        })?;
        // Two rules may allow the same transition.
        let mut distinct = foldhash::HashSet::default();
        transitions.retain(|taken| {
            distinct.insert((taken.step.tag, taken.names.clone(), taken.target.state.clone()))
        });
        Ok(transitions)
    }

    /// Each way to choose the new names of `step` that are not `fixed`, those never seen first.
    fn new_names(
        &self,
        model: &dyn Model,
        step: &Step,
        fixed: &[Option<Name>],
        known: &[Name],
        budget: &Budget,
    ) -> impl Iterator<Item = Result<Vec<Name>>> {
        // The names so far, and for each of them the candidates that are still to be tried, last first.
        let (mut new, mut untried, mut is_done) = (Vec::new(), Vec::<Vec<Name>>::new(), false);
        std::iter::from_fn(move || {
            while !is_done {
                if let Err(error) = budget.poll() {
                    return Some(Err(error));
                }
                let whole = (new.len() == step.new.len()).then(|| new.clone());
                if whole.is_none() {
                    untried.push(self.candidates(model, step.new[new.len()], fixed, known, &new));
                }
                while untried.pop_if(|rest| rest.is_empty()).is_some() {}
                new.truncate(untried.len().saturating_sub(1));
                new.extend(untried.last_mut().and_then(Vec::pop));
                is_done = untried.is_empty();
                if whole.is_some() {
                    return whole.map(Ok);
                }
            }
            None
        })
    }

    /// One name of each class for the place after `new`, last first.
    fn candidates(
        &self,
        model: &dyn Model,
        freshness: Freshness,
        fixed: &[Option<Name>],
        known: &[Name],
        new: &[Name],
    ) -> Vec<Name> {
        if let Some(name) = &fixed[new.len()] {
            return vec![name.clone()];
        }
        let taken: foldhash::HashSet<&Name> = new.iter().chain(fixed.iter().flatten()).collect();
        let unseen = self.unused_names().find(|name| !taken.contains(name));
        let named =
            known.iter().filter(|name| !taken.contains(name) && self.may_be_new(model, name, freshness));
        let old = (freshness == Freshness::Local)
            .then(|| self.anonymous_old_name(model, known.iter().chain(taken.iter().copied())));
        unseen.into_iter().chain(named.cloned()).chain(old.flatten()).rev().collect()
    }
}

/// Which transitions to list.
#[derive(Default)]
pub struct Filter<'a> {
    pub tag: Option<&'a str>,
    /// The label's names, where they are fixed.
    pub label: Option<&'a [Option<Name>]>,
    /// Distinct names that are to be told apart from all others.
    pub known: &'a [Name],
}

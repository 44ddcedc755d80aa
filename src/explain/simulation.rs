//! `simulate`: walking a model with no formula and no opponent.

use std::rc::Rc;

use super::describe::Scene;
use super::view::{EVENTS_SHOWN, Event, View};
use super::{choose, narrate};
use crate::diagnostic::Diagnostic;
use crate::game::Choice;
use crate::limits::Budget;
use crate::model::{Configuration, Filter, Model, Transition};
use crate::syntax::{self};
use crate::words::count;

#[derive(Clone)]
pub struct Simulation {
    pub model: Rc<dyn Model>,
    start: Configuration,
    taken: Vec<Transition>,
    undone: Vec<Transition>,
}

impl Simulation {
    pub fn new(model: Rc<dyn Model>, start: Configuration) -> Self {
        Self { model, start, taken: Vec::new(), undone: Vec::new() }
    }

    pub fn configuration(&self) -> &Configuration {
        self.after(self.taken.len())
    }

    fn after(&self, steps: usize) -> &Configuration {
        self.taken[..steps].last().map_or(&self.start, |transition| &transition.target)
    }

    fn transitions(&self, budget: &Budget) -> Result<Vec<Transition>, Diagnostic> {
        self.configuration().transitions(&*self.model, &Filter::default(), budget)
    }

    /// Takes the steps that `walk` adds. If that fails, the simulation is as it was.
    fn attempt(
        &mut self,
        budget: &Budget,
        walk: impl FnOnce(&mut Self) -> Result<(), Diagnostic>,
    ) -> Result<View, Diagnostic> {
        let from = self.taken.len();
        let view = walk(self)
            .and_then(|()| self.view_since(from, budget))
            .inspect_err(|_| self.taken.truncate(from))?;
        if self.taken.len() > from {
            self.undone.clear();
        }
        Ok(view)
    }

    pub fn make(&mut self, written: &syntax::Choice, budget: &Budget) -> Result<View, Diagnostic> {
        self.attempt(budget, |this| {
            let transitions = this.transitions(budget)?;
            let chosen = match written {
                _ if transitions.is_empty() => {
                    return Err(Diagnostic::new("this state has no steps").help("`undo` goes back"));
                }
                syntax::Choice::Number(number) => Some(choose::numbered(&transitions, *number)?),
                _ => choose::single(
                    &*this.model,
                    choose::candidates(&*this.model, this.configuration(), Vec::new(), written, budget)?,
                )?,
            };
            this.taken.extend(chosen);
            Ok(())
        })
    }

    /// With no formula there is no best move, so this takes the transition that has been taken least.
    pub fn auto(&mut self, times: usize, budget: &Budget) -> Result<View, Diagnostic> {
        let mut uses = foldhash::HashMap::<u32, usize>::default();
        self.taken.iter().for_each(|transition| *uses.entry(transition.step.rule).or_default() += 1);
        self.attempt(budget, |this| {
            for _ in 0..times {
                budget.table_size(this.taken.len() * 256, "words for the simulation")?;
                let rarest = this
                    .transitions(budget)?
                    .into_iter()
                    .min_by_key(|transition| uses.get(&transition.step.rule).copied());
                let Some(transition) = rarest else { break };
                *uses.entry(transition.step.rule).or_default() += 1;
                this.taken.push(transition);
            }
            Ok(())
        })
    }

    pub fn undo(&mut self, times: usize, budget: &Budget) -> Result<View, Diagnostic> {
        let undone = times.min(self.taken.len());
        self.undone.extend(self.taken.drain(self.taken.len() - undone..).rev());
        let remark = if undone == 0 {
            "You have no step to take back.".to_owned()
        } else {
            format!("Took back {}.", count(undone, "step"))
        };
        Ok(View { opening: vec![remark], ..self.view(budget)? })
    }

    pub fn redo(&mut self, budget: &Budget) -> Result<View, Diagnostic> {
        let Some(transition) = self.undone.pop() else {
            return Ok(View {
                opening: vec!["There is no step to take again.".to_owned()],
                ..self.view(budget)?
            });
        };
        self.taken.push(transition);
        Ok(View { script: Vec::new(), ..self.view_since(self.taken.len() - 1, budget)? })
    }

    /// The steps from number `from` on.
    pub fn log(&self, from: usize) -> Vec<Event> {
        let event = |index: usize| {
            let offer = narrate::step_offer(&*self.model, self.after(index), &[], &[], &self.taken[index]);
            Event {
                number: Some(index + 1),
                text: if offer.note.is_empty() {
                    offer.text
                } else {
                    format!("{} ({})", offer.text, offer.note)
                },
            }
        };
        (from..self.taken.len()).map(event).collect()
    }

    pub fn view(&self, budget: &Budget) -> Result<View, Diagnostic> {
        let (model, configuration) = (&*self.model, self.configuration());
        let menu: Vec<_> = self
            .transitions(budget)?
            .iter()
            .map(|transition| narrate::step_offer(model, configuration, &[], &[], transition))
            .collect();
        let question =
            if menu.is_empty() { "This state has no steps. `undo` goes back." } else { "Pick a step:" };
        Ok(View {
            is_over: menu.is_empty(),
            question: question.to_owned(),
            menu,
            ..View::new(Scene::of(model, configuration))
        })
    }

    fn view_since(&self, from: usize, budget: &Budget) -> Result<View, Diagnostic> {
        let told = from.max(self.taken.len().saturating_sub(EVENTS_SHOWN));
        let statement = |index: usize| {
            let choice = Choice::Step(self.taken[index].clone());
            choose::statement(&*self.model, self.after(index), &choice, budget)
                .map(|text| format!("move {text}"))
        };
        let script = (from..self.taken.len()).map(statement).collect::<Result<_, _>>()?;
        Ok(View { untold: told - from, events: self.log(told), script, ..self.view(budget)? })
    }
}

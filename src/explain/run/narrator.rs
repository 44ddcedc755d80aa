//! Follows a run step by step, with the model's agents if it has any.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::impasse::{Deadlock, Impasse, Partners};
use crate::diagnostic::{Diagnostic, Fault, Result};
use crate::explain::steps::{Acted, Change, ShownStep};
use crate::limits::Budget;
use crate::model::{
    Cast, Configuration, Filter, Followed, Member, Model, SILENT, State, Subtext, Transition, WantedStep,
};

/// Nothing is dropped from a cast, so it may grow with every step. A longer run is told without agents.
const MOST_STEPS_WITH_AGENTS: usize = 5_000;

#[derive(Clone)]
pub struct Narrator {
    pub model: Rc<dyn Model>,
    pub at: Configuration,
    cast: Option<Rc<dyn Cast>>,
    steps: usize,
    /// For each agent, the other end of its last message.
    partners: Partners,
}

/// The agents and shared variables at one moment.
#[derive(Clone)]
pub struct Lineup {
    pub members: Vec<Member>,
    pub private_names: IndexSet<String>,
}

impl Lineup {
    /// One agent alone is no more than the model's state, and is shown as that.
    pub fn has_several(&self) -> bool {
        self.members.len() > 1
    }

    /// Adds the private names of a `later` moment, and its new members, without a state.
    pub fn widen(&mut self, later: &Self) {
        let mut known: foldhash::HashMap<_, _> =
            self.members.drain(..).map(|it| (Rc::clone(&it.name), it)).collect();
        let at_first = |it: &Member| {
            known.remove(&it.name).unwrap_or_else(|| Member { state: String::new(), ..it.clone() })
        };
        self.members = later.members.iter().map(at_first).collect();
        self.private_names.extend(later.private_names.iter().cloned());
    }

    pub fn changes_since(&self, earlier: &Self) -> Vec<Change> {
        let [before, after] =
            [earlier, self].map(|it| it.members.iter().map(|member| (&member.name, &member.state)));
        Change::between(before, after)
    }
}

impl Narrator {
    pub fn new(model: &Rc<dyn Model>, start: &Configuration) -> Self {
        Self {
            model: Rc::clone(model),
            at: start.clone(),
            cast: model.cast(&start.state),
            steps: 0,
            partners: Partners::default(),
        }
    }

    pub fn has_agents(&self) -> bool {
        self.cast.is_some()
    }

    pub fn lineup(&self) -> Option<Lineup> {
        self.cast.as_ref().map(|cast| Lineup {
            members: cast.members(),
            private_names: cast.private_names().into_iter().collect(),
        })
    }

    /// Takes a step that is not shown. The agents are only an aid, so at a limit the run goes on without them.
    pub fn pass(&mut self, transition: &Transition, budget: &Budget) -> Result<Option<Followed>> {
        let cast = self.cast.take().filter(|_| self.steps < MOST_STEPS_WITH_AGENTS);
        let followed = match cast.map(|cast| cast.follow(transition, budget)) {
            Some(Err(error)) if error.fault == Fault::Limit => None,
            followed => followed.transpose()?,
        };
        self.cast = followed.as_ref().map(|followed| Rc::clone(&followed.next));
        if let Some([sender, receiver]) = followed.as_ref().map(|followed| &followed.movers[..]) {
            self.partners.insert_mut(Rc::clone(sender), Rc::clone(receiver));
            self.partners.insert_mut(Rc::clone(receiver), Rc::clone(sender));
        }
        (self.at, self.steps) = (transition.target.clone(), self.steps + 1);
        Ok(followed)
    }

    pub fn take(&mut self, transition: &Transition, budget: &Budget) -> Result<ShownStep> {
        let (step, before) = (ShownStep::of(&*self.model, &self.at, transition), self.lineup());
        let (Some(followed), Some(before), Some(after)) =
            (self.pass(transition, budget)?, before, self.lineup())
        else {
            return Ok(step);
        };
        let Followed { movers, message, rules, next } = followed;
        // The model's own remark spells private names as one state does, and not as the whole run does.
        let revealed = Some(next.revealed()).filter(|names| !names.is_empty());
        let remark =
            revealed.map(|names| Subtext::Revealed { private: names.join(", ").into() }).or(step.remark);
        let acted = Some(Acted { movers, message, has_company: after.has_several() });
        Ok(ShownStep { acted, remark, rules, changes: after.changes_since(&before), ..step })
    }

    /// Takes the transitions of a move, and adds to its `step` who made it and all that it changed. Gives the
    /// steps one by one.
    pub fn tell(
        &mut self,
        step: &mut ShownStep,
        path: &[Transition],
        budget: &Budget,
    ) -> Result<Vec<ShownStep>> {
        let before = self.lineup();
        let parts =
            path.iter().map(|transition| self.take(transition, budget)).collect::<Result<Vec<_>, _>>()?;
        let Some((before, after)) = before.zip(self.lineup()) else { return Ok(parts) };
        let main = parts.iter().find(|part| parts.len() == 1 || !part.label.is_silent());
        let nobody =
            Acted { movers: Vec::new(), message: step.label.to_string(), has_company: after.has_several() };
        step.acted = main.map_or(Some(nobody), |main| main.acted.clone());
        step.rules = main.map(|main| main.rules.clone()).unwrap_or_default();
        step.remark = main.and_then(|main| main.remark.clone()).or(step.remark.take());
        step.changes = after.changes_since(&before);
        Ok(parts)
    }

    /// The fewest transitions that have the label and the target of a move: one or, if the move `is_weak`, any number
    /// of silent ones around it.
    pub fn retrace(
        &self,
        ShownStep { label, target, .. }: &ShownStep,
        is_weak: bool,
        budget: &Budget,
    ) -> Result<Vec<Transition>> {
        let names = Vec::from_iter(label.names.iter().cloned().map(Some));
        let visible = Filter { tag: Some(&label.tag), label: Some(&names), known: &[] };
        let silent = Filter { tag: Some(SILENT), label: Some(&[]), known: &[] };
        // Each state, and whether the label is behind it, with the index of the one before and the step from there.
        let mut reached = IndexMap::<(State, bool), Option<(usize, Transition)>>::new();
        reached.insert((self.at.state.clone(), is_weak && label.is_silent()), None);
        let (goal, mut index) = ((target.state.clone(), true), 0);
        while !reached.contains_key(&goal) {
            let ((_, is_past), arrival) = reached.get_index(index).ok_or_else(|| {
                Diagnostic::new(format!("the step {label} cannot be retraced"))
                    .help("this is a bug in fhml, not in your input; please report it with the models")
            })?;
            let (is_past, from) =
                (*is_past, arrival.as_ref().map_or(&self.at, |(_, step)| &step.target).clone());
            let ways = [(!is_past).then_some((&visible, true)), is_weak.then_some((&silent, is_past))];
            for (filter, is_past) in ways.into_iter().flatten() {
                for step in from.transitions(&*self.model, filter, budget)? {
                    reached.entry((step.target.state.clone(), is_past)).or_insert(Some((index, step)));
                }
            }
            budget.table_size(64 * reached.len(), "words for silent steps")?;
            index += 1;
        }
        let back = std::iter::successors(reached[&goal].as_ref(), |(index, _)| reached[*index].as_ref());
        Ok(Vec::from_iter(back.map(|(_, step)| step.clone())).into_iter().rev().collect())
    }

    /// What is in the way here, of any step at all or else of the `wanted` ones. It is empty after a limit.
    pub fn impasse(&self, wanted: &[WantedStep], budget: &Budget) -> Impasse {
        let Some(cast) = &self.cast else {
            let guarded = |step| self.model.guarded_rules(&self.at, step);
            return Impasse { deadlock: None, near_misses: wanted.iter().flat_map(guarded).collect() };
        };
        let steps = self.at.first_transitions(&*self.model, &Filter::default(), 1, budget);
        let is_stuck = steps.is_ok_and(|steps| steps.is_empty());
        match (is_stuck || !wanted.is_empty()).then(|| cast.waits(budget)) {
            Some(Ok(waits)) if is_stuck => Impasse {
                deadlock: Some(Deadlock::new(cast.members(), &waits, &self.partners)),
                near_misses: Vec::new(),
            },
            Some(Ok(mut waits)) => {
                waits.retain(|wait| wanted.iter().any(|step| step.could_come_from(wait)));
                Impasse { deadlock: None, near_misses: waits }
            }
            _ => Impasse::default(),
        }
    }
}

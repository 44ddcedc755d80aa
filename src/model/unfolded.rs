//! A model written out as a plain graph, which is possible if it is finite and no step takes a new name.
//!
//! The names that the start holds never change then, so they count as constants.

use std::rc::Rc;

use super::graph::{Arc, Graph};
use super::{Model, Orbit, Origin, State, Step, Tag};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits::Budget;
use crate::name::Name;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::syntax::label;
use crate::words::brief;

/// The memory of a state, beside its registers.
const WORDS_PER_STATE: usize = 10;

pub struct Unfolded {
    /// The start is state 0. An arc has the index of one of the `labels`, and no state has the same arc twice.
    pub graph: Graph,
    pub labels: Vec<ConstantLabel>,
    states: OrderedSet<(Orbit, Box<[Name]>)>,
}

pub struct ConstantLabel {
    pub tag: Tag,
    pub names: Vec<Name>,
    /// As the model's file spells it, if labels there have data.
    pub whole: Option<Rc<str>>,
}

impl Unfolded {
    /// Explores all that `start` can reach. An infinite model ends at a limit.
    pub fn of(model: &dyn Model, start: &State, budget: &Budget) -> Result<Self> {
        let mut states = OrderedSet::from_iter([(start.orbit, Box::<[Name]>::from(&*start.registers))]);
        let mut labels = OrderedMap::<(Tag, Vec<Name>), _>::default();
        let (mut starts, mut arcs, mut outgoing) = (vec![0], Vec::new(), Vec::new());
        let mut key = (Tag::default(), Vec::new());
        while let Some((orbit, held)) = states.get_index(starts.len() - 1).cloned() {
            let name = |origin: &Origin| match *origin {
                Origin::Constant(index) => model.constants()[index as usize].clone(),
                Origin::Register(index) => held[index as usize].clone(),
                Origin::New(_) => unreachable!("such a step is refused"),
            };
            model.steps(orbit, budget, &mut |step| {
                if !step.new.is_empty() {
                    return Err(takes_a_name(model, &State { orbit, registers: held[..].into() }, step));
                }
                key.0 = step.tag;
                key.1.splice(.., step.label.iter().map(name));
                let label = labels.get_index_of(&key).unwrap_or_else(|| {
                    labels.insert_full(key.clone(), model.whole_label(step).map(Rc::from)).0
                });
                let target = states.insert_full((step.target, step.registers.iter().map(name).collect())).0;
                outgoing.push((target as u32, label as u32));
                budget.tick()
            })?;
            outgoing.sort_unstable();
            outgoing.dedup();
            arcs.extend(outgoing.drain(..).map(|(target, label)| Arc { label, target }));
            starts.push(arcs.len() as u32);
            let words = states.len() * (WORDS_PER_STATE + 4 * held.len()) + 2 * arcs.len();
            budget.table_size(words, "words for the model's states")?;
        }
        let graph = Graph { starts, arcs, tags: labels.keys().map(|(tag, _)| *tag).collect() };
        let labels = labels.into_iter().map(|((tag, names), whole)| ConstantLabel { tag, names, whole });
        Ok(Self { graph, labels: labels.collect(), states })
    }

    /// The model's own state that has this number in the graph.
    pub fn state(&self, number: u32) -> State {
        let (orbit, held) = &self.states[number as usize];
        State { orbit: *orbit, registers: held[..].into() }
    }
}

fn takes_a_name(model: &dyn Model, state: &State, step: &Step) -> Diagnostic {
    let tag = model.alphabet().text(step.tag);
    let step = if tag.is_empty() { "a step".to_owned() } else { format!("the step `{}`", label(tag)) };
    Diagnostic::new(format!(
        "this model's labels have more than constants: at `{}`, {step} can take any of infinitely many names",
        brief(&model.describe(state))
    ))
}

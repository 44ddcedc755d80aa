//! The agents and the steps that a loop starves: they are possible in it, and it never takes them.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::Diagnostic;
use crate::explain::game_trail::GameTurn;
use crate::game::{Position, Setup};
use crate::limits::Budget;
use crate::logic::Property;
use crate::model::{Filter, Tag};
use crate::syntax::{label, quoted, state_label};

/// More would be no suggestion any more.
const MOST_STARVED: usize = 8;

#[derive(Clone)]
pub struct Starving {
    pub starved: Vec<Starved>,
    /// Whether they are possible only in some states of the loop, so that only strong fairness rules it out.
    pub is_strong: bool,
}

#[derive(Clone)]
pub struct Starved {
    pub agent: Option<Rc<str>>,
    /// As an assumption has it: `by q`, or `deliver`.
    pub step: String,
}

/// What the weakest kind of assumption that rules out `round` is fair to. Agents come before tags, and those before
/// the goal itself.
pub fn starving(
    setup: &Setup,
    round: &[GameTurn],
    property: &Property,
    budget: &Budget,
) -> Result<Option<Starving>, Diagnostic> {
    let (model, alphabet, inspector) = (&*setup.model, setup.model.alphabet(), setup.inspector());
    let steps = Vec::from_iter(round.iter().filter_map(|turn| Some((&turn.from, turn.transition()?))));
    let taken = IndexSet::<Tag>::from_iter(steps.iter().map(|(_, taken)| taken.step.tag));
    let mut possible = vec![IndexSet::<Tag>::new(); steps.len()];
    for ((from, _), tags) in steps.iter().zip(&mut possible) {
        model.steps(from.configuration.state.orbit, budget, &mut |step| Ok(_ = tags.insert(step.tag)))?;
    }
    // For each that is never taken, the number of the loop's states in which it is possible.
    let count = |is_its: &dyn Fn(Tag) -> bool| match taken.iter().copied().any(is_its) {
        true => 0,
        false => possible.iter().filter(|tags| tags.iter().copied().any(is_its)).count(),
    };
    let agents = inspector.inspection().agent_names().into_iter().enumerate().map(|(index, name)| {
        let tags = IndexSet::<Tag>::from_iter(inspector.inspection().tags_by(index));
        (
            Starved { step: format!("by {}", state_label(&name)), agent: Some(name) },
            count(&|tag| tags.contains(&tag)),
        )
    });
    let variables = steps.first().map(|(from, _)| setup.nnf.variables(from.node)).unwrap_or_default();
    let texts = IndexSet::<&str>::from_iter(possible.iter().flatten().map(|&tag| alphabet.text(tag)));
    let tags = texts.into_iter().filter(|text| !text.is_empty()).map(|text| {
        let step =
            if variables.iter().any(|(name, ..)| **name == *text) { quoted(text) } else { label(text) };
        (Starved { agent: None, step }, count(&|tag| alphabet.text(tag) == text))
    });
    let mut goal = Vec::new();
    if property.awaits_a_step() {
        let offers = steps.iter().map(|(from, _)| has_goal_step(setup, from, budget).map(usize::from));
        goal.push((
            Starved { agent: None, step: property.arguments[0].clone() },
            offers.sum::<Result<_, _>>()?,
        ));
    }
    let (agents, tags) = (Vec::from_iter(agents), Vec::from_iter(tags));
    let kinds =
        [(&agents, false), (&tags, false), (&goal, false), (&tags, true), (&agents, true), (&goal, true)];
    Ok(kinds.into_iter().find_map(|(all, is_strong)| {
        let alike =
            all.iter().filter(|(_, states)| *states >= if is_strong { 1 } else { steps.len().max(1) });
        let starved = Vec::from_iter(alike.take(MOST_STARVED).map(|(starved, _)| starved.clone()));
        (!starved.is_empty()).then_some(Starving { starved, is_strong })
    }))
}

/// Whether there is a step that the box at `position`, which is `[!goal]`, leaves out.
fn has_goal_step(setup: &Setup, position: &Position, budget: &Budget) -> Result<bool, Diagnostic> {
    let filter = Filter { known: &setup.live_names(position), ..Filter::default() };
    let all = position.configuration.transitions(&*setup.model, &filter, budget)?;
    Ok(all.into_iter().any(|taken| setup.step(position, taken).is_none()))
}

//! The agents and the steps that a loop starves: they are possible in it, and it never takes them.

use std::rc::Rc;

use indexmap::IndexSet;

use crate::diagnostic::Result;
use crate::explain::game_trail::GameTurn;
use crate::game::{Game, Position};
use crate::limits::Budget;
use crate::logic::Property;
use crate::model::{Filter, Tag, Transition};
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

/// Something that an assumption can be fair to, and how it fares in a loop.
struct Candidate {
    starved: Starved,
    /// In how many of the loop's states it is possible; 0 if the loop takes it.
    states: usize,
    /// Whether one of those steps is the goal, or leads to where the property holds.
    helps: bool,
}

/// A step that is possible in a state of the loop.
struct PossibleStep {
    tag: Tag,
    is_goal: bool,
    helps: bool,
}

/// What to be fair to, so as to rule out `round`. What helps comes first, then weak fairness before strong, and then
/// agents, tags and the goal itself.
pub fn starving(
    game: &mut Game,
    round: &[GameTurn],
    property: &Property,
    budget: &Budget,
) -> Result<Option<Starving>> {
    let setup = game.setup.clone();
    let (alphabet, inspector) = (setup.model.alphabet(), setup.inspector());
    let steps = Vec::from_iter(round.iter().filter_map(|turn| Some((&turn.from, turn.transition()?))));
    let offers = steps.iter().map(|(from, _)| offers(game, from, budget)).collect::<Result<Vec<_>, _>>()?;
    let taken =
        steps.iter().map(|(_, taken)| PossibleStep { tag: taken.step.tag, is_goal: false, helps: false });
    let taken = Vec::from_iter(taken);
    let candidate = |agent, step, is_its: &dyn Fn(&PossibleStep) -> bool| Candidate {
        starved: Starved { agent, step },
        states: if taken.iter().any(is_its) {
            0
        } else {
            offers.iter().filter(|it| it.iter().any(is_its)).count()
        },
        helps: offers.iter().flatten().any(|offer| offer.helps && is_its(offer)),
    };
    let agents = inspector.inspection().agent_names().into_iter().enumerate().map(|(index, name)| {
        let (tags, step) = (inspector.inspection().tags_by(index), format!("by {}", state_label(&name)));
        candidate(Some(name), step, &|offer| tags.contains(&offer.tag))
    });
    let variables = steps.first().map(|(from, _)| setup.nnf.variables(from.node)).unwrap_or_default();
    let texts = IndexSet::<&str>::from_iter(offers.iter().flatten().map(|offer| alphabet.text(offer.tag)));
    let tags = texts.into_iter().filter(|text| !text.is_empty()).map(|text| {
        let step =
            if variables.iter().any(|(name, ..)| **name == *text) { quoted(text) } else { label(text) };
        candidate(None, step, &|offer| alphabet.text(offer.tag) == text)
    });
    let goal = vec![candidate(None, property.arguments[0].clone(), &|offer| offer.is_goal)];
    let kinds = [agents.collect(), tags.collect(), goal];
    let choices = [(true, false), (true, true), (false, false), (false, true)].into_iter();
    Ok(choices.flat_map(|choice| kinds.iter().map(move |all| (choice, all))).find_map(
        |((helps, is_strong), all)| {
            let least = if is_strong { 1 } else { steps.len() };
            let alike = all.iter().filter(|it| it.states >= least && it.helps == helps);
            let starved = Vec::from_iter(alike.take(MOST_STARVED).map(|it| it.starved.clone()));
            (!starved.is_empty()).then_some(Starving { starved, is_strong })
        },
    ))
}

/// `position` is at the property's box, which leaves out the steps that are its goal.
fn offers(game: &mut Game, position: &Position, budget: &Budget) -> Result<Vec<PossibleStep>> {
    let setup = game.setup.clone();
    let filter = Filter { known: &setup.live_names(position), ..Filter::default() };
    let offer = |possible: Transition| {
        let tag = possible.step.tag;
        let vertex = setup.step(position, possible).map(|played| game.vertex_of(&played.next));
        let helps = vertex.is_none_or(|vertex| game.solution().winner(vertex) != Some(game.winner()));
        PossibleStep { tag, is_goal: vertex.is_none(), helps }
    };
    Ok(position.configuration.transitions(&*setup.model, &filter, budget)?.into_iter().map(offer).collect())
}

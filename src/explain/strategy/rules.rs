//! The rules for one part of the formula.

use super::instruction::Instruction;
use crate::diagnostic::Result;
use crate::explain::condition::{
    Aspect, Case, Class, Condition, Fact, LastCase, NamePlace, NamedState, Test, cases, cases_by,
    is_decided_by,
};
use crate::game::Game;
use crate::limits::Budget;
use crate::model::Location;
use crate::ordered::OrderedMap;

/// A class, and what the winner does there.
pub type Observation<'a> = (&'a Class, &'a Instruction);

pub struct StrategyRule {
    pub condition: Condition,
    pub instruction: Instruction,
    /// Whether the formula may be using a never-seen name, which is not the one that the instruction asks for.
    pub has_unseen_name: bool,
}

/// States that have the same rules, of which exactly one applies at each position.
pub struct RuleGroup {
    pub states: Vec<NamedState>,
    /// Whether these are several, and all the states at which there is a choice to make.
    pub is_every_state: bool,
    pub rules: Vec<StrategyRule>,
}

pub fn rule_groups(game: &Game, observations: &[Observation<'_>], budget: &Budget) -> Result<Vec<RuleGroup>> {
    let mut by_location = OrderedMap::<Location, Vec<Observation<'_>>>::default();
    for &(class, instruction) in observations {
        by_location.entry(class.contents.location).or_default().push((class, instruction));
    }
    let mut plain = Aspect::all(observations[0].0, game.tracks_history());
    let has_dead_variables = observations.iter().any(|(class, _)| class.has_dead_variables());
    plain.retain(|aspect| aspect.suits_any_state(has_dead_variables));
    let is_every_state = by_location.len() > 1 && is_decided_by(observations, &plain, budget)?;

    let mut groups = OrderedMap::<_, Vec<Location>>::default();
    if is_every_state {
        let cases = cases_by(observations, plain, LastCase::Otherwise, budget)?;
        groups.insert(cases, by_location.keys().copied().collect());
    } else {
        for (&location, here) in &by_location {
            let cases = cases(here, game.tracks_history(), LastCase::Otherwise, budget)?;
            groups.entry(cases).or_default().push(location);
        }
    }
    let group = |(cases, locations): (Vec<Case<&Instruction>>, Vec<Location>)| {
        let rule = |Case { condition, result }: Case<&Instruction>| {
            let mut classes = locations.iter().flat_map(|location| &by_location[location]);
            let has_unseen_name =
                classes.any(|(class, _)| may_have_unseen_name(class) && condition.holds(class));
            StrategyRule { condition, instruction: result.clone(), has_unseen_name }
        };
        let rules = cases.into_iter().map(rule).collect();
        let states =
            locations.iter().map(|&location| NamedState::new(&*game.setup.model, location)).collect();
        RuleGroup { states, is_every_state, rules }
    };
    Ok(groups.into_iter().map(group).collect())
}

fn may_have_unseen_name(class: &Class) -> bool {
    class.places.iter().any(|place| matches!(place, NamePlace::Loose { is_seen: false, .. }))
}

/// The comparisons of variables that come out the same in all of `observations`.
pub fn unvaried_comparisons(observations: &[Observation<'_>]) -> Vec<Fact> {
    let first = observations[0].0;
    let comparisons = Aspect::all(first, false).into_iter().filter_map(|aspect| {
        let Aspect::Same(earlier, later) = aspect else { return None };
        Some(Test::Same(first.subject(earlier).clone(), first.subject(later).clone()).fact_in(first))
    });
    comparisons.filter(|fact| observations.iter().all(|(class, _)| fact.holds(class))).collect()
}

//! `simulate`: a model with no formula and no opponent.

use std::cmp::Reverse;
use std::convert::Infallible;
use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::choose;
use super::obstacle::Refusal;
use super::playable::{ArrivalOf, Playable, TrailOf};
use super::view::{Deed, Situation, Whereabouts};
use crate::diagnostic::Result;
use crate::explain::{Arrival, Narrator, ShownStep, unseen_names};
use crate::game::Outlook;
use crate::limits::Budget;
use crate::model::{Configuration, Filter, Model, Transition};
use crate::player::Player;
use crate::syntax;

#[derive(Clone)]
pub struct LoneModel {
    pub model: Rc<dyn Model>,
    pub start: Configuration,
}

#[derive(Clone)]
pub struct Waypoint {
    pub configuration: Configuration,
    /// How often each of the model's rules has been used on the way here.
    uses: RedBlackTreeMap<u32, usize>,
}

impl Playable for LoneModel {
    type Position = Waypoint;
    type Choice = Transition;
    /// A simulation goes on for as long as the user likes, so no stop has a key.
    type Key = Infallible;

    fn start(&self) -> ArrivalOf<Self> {
        let position = Waypoint { configuration: self.start.clone(), uses: RedBlackTreeMap::new() };
        Arrival { position, key: None, words: 0 }
    }

    fn mover(&self, _: &Waypoint) -> Option<Player> {
        None
    }

    fn choices(&self, at: &Waypoint, budget: &Budget) -> Result<Vec<Transition>> {
        at.configuration.transitions(&*self.model, &Filter::default(), budget)
    }

    fn is_decision(&self, _: &Waypoint, _: usize) -> bool {
        true
    }

    fn follow(&self, at: &Waypoint, taken: &Transition, _: &Budget) -> Result<ArrivalOf<Self>> {
        const WORDS_FOR_USES: usize = 192;
        let rule = taken.step.rule;
        let uses = at.uses.insert(rule, at.uses.get(&rule).map_or(1, |uses| uses + 1));
        let position = Waypoint { configuration: taken.target.clone(), uses };
        Ok(Arrival { position, key: None, words: taken.words() + WORDS_FOR_USES })
    }

    /// With no formula there is no best move, so this is the step whose rule has been used least, with names never
    /// seen where it can have them.
    fn advice(&self, at: &Waypoint, choices: &[Transition], _: &Budget) -> Result<usize> {
        let Some(least) = choices.iter().map(|it| it.step.rule).min_by_key(|rule| at.uses.get(rule)) else {
            return Ok(0);
        };
        let alike = (0..choices.len()).filter(|&index| choices[index].step.rule == least);
        Ok(alike.min_by_key(|&index| Reverse(unseen_names(&at.configuration, &choices[index]))).unwrap_or(0))
    }

    fn winner(&self, _: &Waypoint, _: &Budget) -> Result<Option<Player>> {
        Ok(None)
    }

    fn outlook(&self, _: &Waypoint, _: &Transition, _: &Budget) -> Result<Option<Outlook>> {
        Ok(None)
    }

    fn meant(
        &self,
        at: &Waypoint,
        written: &syntax::TypedMove,
        budget: &Budget,
    ) -> Result<Transition, Refusal> {
        let possible = choose::candidates(&*self.model, &at.configuration, Vec::new(), written, budget)?;
        Ok(choose::single(&*self.model, possible)?.expect("there is at least one candidate"))
    }

    fn statement(&self, at: &Waypoint, taken: &Transition, budget: &Budget) -> Result<String> {
        choose::statement(&*self.model, &at.configuration, taken, budget)
    }

    fn narrators(&self) -> Vec<Narrator> {
        vec![Narrator::new(&self.model, &self.start)]
    }

    fn path(&self, _: &Waypoint, taken: &Transition, _: &Narrator, _: &Budget) -> Result<Vec<Transition>> {
        Ok(vec![taken.clone()])
    }

    fn deed(&self, at: &Waypoint, taken: &Transition) -> Deed {
        Deed::LoneModel(ShownStep::of(&*self.model, &at.configuration, taken))
    }

    fn scene(&self, at: &Waypoint) -> Whereabouts {
        Whereabouts::of(&*self.model, &at.configuration)
    }

    fn situation(&self, _: &TrailOf<Self>, _: bool, _: &Budget) -> Situation {
        Situation::LoneModel
    }
}

//! A result for every configuration that the model can reach, by state and case.

use std::hash::Hash;
use std::rc::Rc;

use super::class::Class;
use super::classifier::Classifier;
use super::decision_table::{Case, LastCase, cases};
use super::subjects::Subjects;
use crate::diagnostic::{Diagnostic, Result};
use crate::game::{Game, Position, Setup};
use crate::limits::Budget;
use crate::model::{Filter, Holder, Location, Locations, Model};
use crate::name::Name;
use crate::ordered::OrderedMap;
use crate::solve::Vertex;
use crate::syntax::state_label;

/// A state as the user's text has it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct NamedState {
    pub location: Location,
    pub name: String,
    pub is_term: bool,
    /// In the order in which `at` takes their names.
    pub holders: Vec<Holder>,
}

/// The names that are spelt out, for the groups of a condition to stand for.
pub struct FixedNames {
    pub constants: Vec<Name>,
    pub of_the_formula: Vec<Name>,
}

pub struct StateCases<R> {
    pub state: NamedState,
    /// Exactly one applies at each configuration that can be reached.
    pub cases: Vec<Case<R>>,
}

pub struct StateTable<R> {
    pub names: FixedNames,
    /// In the order in which they are reached.
    pub states: Vec<StateCases<R>>,
}

/// Each class with a position that is in it, and that position's vertex.
pub type Reached = OrderedMap<Class, (Position, Vertex)>;

impl NamedState {
    pub fn new(model: &dyn Model, location: Location) -> Self {
        let name = model.location_name(location);
        let name = if model.locations().listed().is_some() { state_label(&name) } else { name };
        Self {
            location,
            name,
            is_term: model.locations() == Locations::Terms,
            holders: model.holders(location),
        }
    }
}

impl FixedNames {
    pub fn new(setup: &Setup) -> Self {
        let of_the_formula = setup.nnf.names.iter().cloned().collect();
        Self { constants: setup.model.constants().to_vec(), of_the_formula }
    }
}

impl<R: Clone + Eq + Hash> StateTable<R> {
    pub fn new<'a>(
        game: &Game,
        results: impl Iterator<Item = (&'a Class, R)>,
        last: LastCase,
        budget: &Budget,
    ) -> Result<Self> {
        let mut by_location = OrderedMap::<Location, Vec<(&Class, R)>>::default();
        for (class, result) in results {
            by_location.entry(class.contents.location).or_default().push((class, result));
        }
        let state = |(location, observations): (Location, Vec<_>)| {
            budget.tick()?;
            let cases = cases(&observations, game.tracks_history(), last, budget)?;
            Ok(StateCases { state: NamedState::new(&*game.setup.model, location), cases })
        };
        let states = by_location.into_iter().map(state).collect::<Result<_>>()?;
        Ok(Self { names: FixedNames::new(&game.setup), states })
    }
}

/// The classes that the model's steps lead to from `seeds`, with the formula staying as it is. The game is left
/// solved at all of them.
pub fn reachable(
    game: &mut Game,
    seeds: &[Position],
    subjects: Subjects,
    budget: &Budget,
) -> Result<Reached> {
    let subjects = Rc::new(subjects);
    loop {
        // A process may turn out to hold more names, and then the history is counted further.
        let generation = game.generation();
        let reached = explore(game, seeds, &subjects, budget)?;
        game.complete(budget)?;
        if game.generation() == generation {
            return Ok(reached);
        }
    }
}

fn explore(game: &mut Game, seeds: &[Position], subjects: &Rc<Subjects>, budget: &Budget) -> Result<Reached> {
    let (setup, mut reached) = (game.setup.clone(), Reached::default());
    let (mut classifier, tracks_history) = (Classifier::new(&setup), game.tracks_history());
    let mut add = |reached: &mut Reached, position: Position| {
        budget.poll()?;
        budget.table_size(reached.len() * subjects.terms.len() * 2, "words for the formula's names")?;
        let class = classifier.class_for(game, &position, Rc::clone(subjects));
        reached.entry(class).or_insert_with(|| {
            let vertex = game.vertex_of(&position);
            (position, vertex)
        });
        Ok::<_, Diagnostic>(())
    };
    seeds.iter().try_for_each(|seed| add(&mut reached, seed.clone()))?;
    let (mut next, mut met) = (0, foldhash::HashSet::default());
    while let Some(position) = reached.get_index(next).map(|(_, (position, _))| position.clone()) {
        // A configuration with real names takes several times the room of a position.
        budget.game_size(reached.len() * 4, 0)?;
        let filter = Filter { known: &setup.live_names(&position), ..Filter::default() };
        for transition in position.configuration.transitions(&*setup.model, &filter, budget)? {
            // Finding a class takes as long as the formula has names, and many steps may differ in nothing else.
            if tracks_history || met.insert(transition.target.state.clone()) {
                add(&mut reached, position.moved_to(transition.target))?;
            }
        }
        next += 1;
        met.clear();
    }
    Ok(reached)
}

//! Finds the class of a position with real names.

use std::rc::Rc;

use foldhash::HashMap;

use super::class::{Class, Contents, NamePlace, OldNames};
use super::subjects::Subjects;
use crate::game::{Game, Position, Setup};
use crate::logic::NodeId;
use crate::model::{Locations, Model, Orbit, Origin, State};
use crate::name::Name;
use crate::ordered::OrderedSet;

pub struct Classifier {
    model: Rc<dyn Model>,
    forgets_dead_variables: bool,
    constants: Rc<OrderedSet<Name>>,
    contents: HashMap<Orbit, Rc<Contents>>,
    by_text: HashMap<String, Rc<Contents>>,
    subjects: HashMap<NodeId, Rc<Subjects>>,
}

impl Classifier {
    pub fn new(setup: &Setup) -> Self {
        Self {
            model: Rc::clone(&setup.model),
            forgets_dead_variables: setup.forgets_dead_registers(),
            constants: Rc::new(setup.model.constants().iter().cloned().collect()),
            contents: HashMap::default(),
            by_text: HashMap::default(),
            subjects: HashMap::default(),
        }
    }

    /// `state` as the game knows it.
    pub fn reduced(&self, state: &State) -> State {
        let reduced = self.forgets_dead_variables.then(|| self.model.without_dead_registers(state.orbit));
        let Some((orbit, kept)) = reduced.flatten() else { return state.clone() };
        State {
            orbit,
            registers: kept.iter().map(|&index| state.registers[index as usize].clone()).collect(),
        }
    }

    /// Two orbits of a process read the same if its text repeats itself. The user cannot tell them apart, and
    /// need not, so the first stands for both.
    pub fn contents(&mut self, orbit: Orbit) -> Rc<Contents> {
        let Self { model, constants, by_text, .. } = self;
        let new = || {
            let places = model.holdings(orbit).into_iter().map(|origin| match origin? {
                Origin::Constant(index) => Some(NamePlace::Constant(index)),
                Origin::Register(index) => Some(NamePlace::Register(index)),
                Origin::New(index) => Some(NamePlace::Private(index)),
            });
            let location = model.location(orbit);
            let holders = model.holders(location).into_iter().zip(places).collect();
            Rc::new(Contents { orbit, location, holders, constants: Rc::clone(constants) })
        };
        let contents = self.contents.entry(orbit).or_insert_with(|| match model.locations() {
            Locations::Terms => {
                Rc::clone(by_text.entry(model.location_name(model.location(orbit))).or_insert_with(new))
            }
            _ => new(),
        });
        Rc::clone(contents)
    }

    /// Where the reduced `state` has `name`, if it does.
    pub fn place(&self, state: &State, name: &Name) -> Option<NamePlace> {
        let register = || state.registers.iter().position(|held| held == name);
        let constant = self.constants.get_index_of(name).map(|index| NamePlace::Constant(index as u32));
        constant.or_else(|| Some(NamePlace::Register(register()? as u32)))
    }

    /// The class of `position`, for what its part of the formula can ask about.
    pub fn class(&mut self, game: &Game, position: &Position) -> Class {
        let subjects = self.subjects.entry(position.node);
        let subjects =
            Rc::clone(subjects.or_insert_with(|| Subjects::at(&game.setup.nnf, position.node).into()));
        self.class_for(game, position, subjects)
    }

    pub fn class_for(&mut self, game: &Game, position: &Position, subjects: Rc<Subjects>) -> Class {
        let (state, history) = (self.reduced(&position.configuration.state), &position.configuration.history);
        let (mut loose, mut seen) = (HashMap::<&Name, NamePlace>::default(), 0);
        let place = |&slot| {
            let (name, number) = (game.setup.name(position, slot), loose.len() as u32);
            self.place(&state, name).unwrap_or_else(|| {
                *loose.entry(name).or_insert_with(|| {
                    let is_seen = game.tracks_history() && history.contains(name);
                    seen += u32::from(is_seen);
                    NamePlace::Loose { number, is_seen }
                })
            })
        };
        let places = subjects.terms.values().map(place).collect();
        let (size, registers) =
            ((history.size() - self.constants.len()) as u32, state.registers.len() as u32);
        let enough = game.enough_names(registers);
        let least = size.min(enough).saturating_sub(registers + seen);
        let old_names = OldNames { least, is_exact: size < enough };
        let was_in_a_dead_variable =
            position.configuration.state.registers.iter().any(|name| loose.contains_key(name));
        Class { contents: self.contents(state.orbit), subjects, places, old_names, was_in_a_dead_variable }
    }
}

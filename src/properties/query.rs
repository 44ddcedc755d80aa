//! A random query with its solved game, and the conditions of its tables evaluated with real names.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;
use foldhash::HashMap;
use indexmap::IndexSet;
use serde_json::Value;

use super::random;
use super::script::Script;
use crate::explain;
use crate::explain::condition::NamedState;
use crate::game::{Game, Position, Setup};
use crate::limits::Budget;
use crate::logic::{Definition, Nnf};
use crate::model::{Configuration, Origin, State};
use crate::name::Name;
use crate::player::Player;
use crate::render::tables;
use crate::words::applied;

/// More names than any of the random formulas can count.
const ENOUGH_NAMES: usize = 9;

pub struct Query {
    script: String,
    game: Game,
    pub setup: Setup,
    conditions: HashMap<String, Rc<Definition>>,
}

pub fn rounds() -> u64 {
    std::env::var("FHML_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

/// `count` queries, each with reductions and without.
pub fn queries(stream: u64, count: u64) -> impl Iterator<Item = Query> {
    (0..count * rounds()).flat_map(move |index| [true, false].map(|on| Query::new(stream << 32 | index, on)))
}

pub fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap())
}

impl Query {
    fn new(seed: u64, reductions: bool) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let (model, arity) = random::model(rng, seed);
        let (formula, switch) = (random::formula(rng, arity), if reductions { "on" } else { "off" });
        let definitions = format!("{model}\nformula f = {formula}");
        let (defined, budget) = (Script::new(&definitions), &Budget::default());
        let game = Game::solve(defined.setup("f", reductions).fitted(budget).unwrap(), budget).unwrap();
        let script = format!("set reductions {switch}\n{definitions}\ncheck m |= f");
        Self { script, game, setup: defined.setup("f", true), conditions: HashMap::default() }
    }

    /// The JSON of `states`, whose conditions are formulas.
    pub fn states(&mut self) -> Value {
        let table = explain::states(&mut self.game, &Budget::default());
        tables::states::json(&table.unwrap_or_else(|error| panic!("{self}{error}")))
    }

    /// The JSON of `strategy`.
    pub fn strategy(&mut self) -> Value {
        let table = self
            .game
            .find_shortest(&Budget::default())
            .and_then(|_| explain::strategy(&mut self.game, None, &Budget::default()));
        tables::strategy::json(&table.unwrap_or_else(|error| panic!("{self}{error}")))
    }

    /// The verdict of `check … at`.
    pub fn winner(&self, nnf: Rc<Nnf>, at: &Configuration) -> Player {
        Game::solve(Setup { nnf, start: at.clone(), ..self.setup.clone() }, &Budget::default())
            .unwrap()
            .winner()
    }

    pub fn state_name(&self, state: &State) -> String {
        NamedState::new(&*self.setup.model, self.setup.model.location(state.orbit)).name
    }

    /// The names that `state` holds, in the order in which `at` takes them.
    pub fn held(&self, state: &State) -> Vec<Name> {
        let name = |origin: Option<Origin>| origin?.name(self.setup.model.constants(), &state.registers, &[]);
        let held = self.setup.model.holdings(state.orbit).into_iter().map(name);
        held.map(|name| name.expect("a real state has forgotten nothing").clone()).collect()
    }

    pub fn is_true(&mut self, condition: &Value, values: &[(&str, Name)], at: &Configuration) -> bool {
        if condition == "true" {
            return true;
        }
        let head = applied("condition", values.iter().map(|(variable, _)| variable));
        let statement = format!("formula {head} = {}", condition.as_str().unwrap());
        let define =
            |statement: &String| Rc::clone(Script::new(statement).formulas.get("condition").unwrap());
        let definition = self.conditions.entry(statement).or_insert_with_key(define);
        let arguments = Vec::from_iter(values.iter().map(|(_, name)| name.clone()));
        let nnf = Nnf::new(definition, &arguments).unwrap();
        self.winner(nnf.into(), at) == Player::Defender
    }

    /// Equal for positions that are renamings of each other, with no register forgotten.
    pub fn orbit(&self, position: &Position) -> impl Eq + std::hash::Hash + use<> {
        let (Setup { model, nnf, .. }, at) = (&self.setup, &position.configuration);
        let mut names = IndexSet::<&Name>::from_iter(model.constants().iter().chain(&nnf.names));
        let live = nnf.node(position.node).live.iter().map(|&slot| self.setup.name(position, slot));
        let numbers =
            Vec::from_iter(at.state.registers.iter().chain(live).map(|name| names.insert_full(name).0));
        let are_seen = Vec::from_iter(names.iter().map(|name| at.history.contains(name)));
        (position.node, at.state.orbit, numbers, are_seen, at.history.size().min(ENOUGH_NAMES))
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{}\n", self.script)
    }
}

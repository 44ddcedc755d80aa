//! A random query in a session, and the conditions of its tables evaluated with real names.

use std::fmt;
use std::rc::Rc;

use fastrand::Rng;
use foldhash::HashMap;
use indexmap::IndexSet;
use serde_json::Value;

use super::random;
use crate::Session;
use crate::explain::condition::NamedState;
use crate::game::{Game, Position, Setup};
use crate::limits::Budget;
use crate::logic::{Definition, Nnf};
use crate::model::{Configuration, Origin, State};
use crate::name::Name;
use crate::player::Player;
use crate::words::applied;

/// More names than any of the random formulas can count.
const ENOUGH_NAMES: usize = 9;

pub struct Query {
    script: String,
    session: Session,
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
        let script = format!("set reductions {switch}\n{model}\nformula f = {formula}\ncheck m |= f");
        let mut session = Session::new();
        session.run(&script).unwrap_or_else(|error| panic!("{script}\n{error}"));
        let workspace = &session.core.workspace;
        let model = Rc::clone(&workspace.models["m"].model);
        let nnf = Rc::new(Nnf::new(workspace.formulas.get("f").unwrap(), &[]).unwrap());
        let start =
            Configuration::new(&*model, model.initial(), [], &Vec::from_iter(nnf.names.iter().cloned()));
        Self {
            script,
            session,
            setup: Setup { model, nnf, start, reductions: true },
            conditions: HashMap::default(),
        }
    }

    pub fn json(&mut self, command: &str) -> Value {
        let replies = self.session.run(command).unwrap_or_else(|error| panic!("{}\n{error}", self.script));
        serde_json::from_str(replies[0].json()).unwrap()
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
        let name = |origin| match origin {
            Some(Origin::Constant(index)) => self.setup.model.constants()[index as usize].clone(),
            Some(Origin::Register(index)) => state.registers[index as usize].clone(),
            _ => unreachable!("a real state has forgotten nothing"),
        };
        self.setup.model.holdings(state.orbit).into_iter().map(name).collect()
    }

    pub fn is_true(&mut self, condition: &Value, values: &[(&str, Name)], at: &Configuration) -> bool {
        if condition == "true" {
            return true;
        }
        let head = applied("condition", values.iter().map(|(variable, _)| variable));
        let statement = format!("formula {head} = {}", condition.as_str().unwrap());
        if !self.conditions.contains_key(&statement) {
            self.json(&statement);
            let definition = self.session.core.workspace.formulas.get("condition").unwrap();
            self.conditions.insert(statement.clone(), Rc::clone(definition));
        }
        let arguments = Vec::from_iter(values.iter().map(|(_, name)| name.clone()));
        self.winner(Nnf::new(&self.conditions[&statement], &arguments).unwrap().into(), at)
            == Player::Defender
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

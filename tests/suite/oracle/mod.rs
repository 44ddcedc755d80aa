//! A second implementation of the models and the logic, which shares nothing with the product, and random
//! queries to compare the two on.
//!
//! `FHML_ROUNDS=100` makes every property test try a hundred times as many queries.

mod evaluate;
mod formula;
mod model;
mod names;
mod print;
mod random_formula;
mod random_model;
mod random_pair;
mod random_process;
mod reading;
mod relate;
mod script;
mod traces;

use std::fmt;

use fastrand::Rng;
use serde_json::Value;

pub use evaluate::{approximants, holds, shortest_run};
pub use formula::{Formula, Path, Quantifier};
pub use model::{Configuration, Model};
pub use names::Names;
use names::{Name, applied, commas, spelled};
pub use random_formula::{Generator, Scope};
pub use random_pair::Pairing;
pub use reading::Reader;
pub use relate::{RELATIONS, rounds};
pub use script::Script;
pub use traces::shortest_trace;

pub fn one_of<T: Copy>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())]
}

/// A query about an automaton or an FRA, which the second implementation can answer too.
pub struct Case {
    pub model: Model,
    pub start: Configuration,
    pub formula: Formula,
    pub script: Script,
}

/// `count` random queries. Tests that give different `stream`s get different ones.
pub fn cases(stream: u64, count: u64) -> impl Iterator<Item = Case> {
    seeds(stream, count).map(|seed| Case::new(seed, |generator| generator.query()))
}

/// [`cases`], each in a session with reductions and in one without.
pub fn in_both_modes(stream: u64, count: u64, mut test: impl FnMut(&Case, &mut fhml::Session)) {
    for case in cases(stream, count) {
        for reductions in [true, false] {
            test(&case, &mut case.session(reductions));
        }
    }
}

/// `count` random queries, of which every fourth is about a π-process.
pub fn scripts(stream: u64, count: u64) -> impl Iterator<Item = Script> {
    seeds(stream, count).map(|seed| match seed % 4 {
        3 => Script::of_process(seed),
        _ => Case::new(seed, |generator| generator.query()).script,
    })
}

/// [`scripts`], each in a session with reductions and in one without.
pub fn of_every_kind(stream: u64, count: u64, mut test: impl FnMut(&Script, &mut fhml::Session)) {
    for script in scripts(stream, count) {
        for reductions in [true, false] {
            test(&script, &mut script.session(reductions));
        }
    }
}

pub fn seeds(stream: u64, count: u64) -> impl Iterator<Item = u64> {
    let rounds = std::env::var("FHML_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(move |index| stream << 32 | index)
}

impl Case {
    pub fn new(seed: u64, formula: impl FnOnce(&mut Generator<'_>) -> Formula) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let model = random_model::model(rng);
        let mut subject = "m".to_owned();
        let (mut location, mut held, mut seen) = (0, model.initial.clone(), Names::default());
        if rng.u8(..3) == 0 {
            location = rng.usize(..model.registers.len());
            held = random_model::held(rng, &model, location);
            subject += &format!(" at {}", print::state(location, &held));
        }
        if rng.u8(..3) == 0 {
            seen = seen.with((0..5).filter(|_| rng.u8(..3) == 0));
            subject += &format!(" history {{{}}}", commas(seen.iter().map(spelled)));
        }
        let formula = formula(&mut Generator::new(rng, &model));
        let (formulas, formula_text) = print::formula(rng, &formula);
        let (start, definitions) =
            (model.configuration(location, held, seen), print::model(&model) + &formulas);
        Self { model, start, formula, script: Script { seed, definitions, subject, formula_text } }
    }

    /// The naive evaluator's verdict, unless it gave up.
    pub fn expected(&self) -> Option<bool> {
        holds(&self.model, &self.start, &self.formula)
    }

    /// Whether the `condition` of a row of `states` or `stages` holds at `at`, with `values` for the formula's variables.
    #[track_caller]
    pub fn applies(
        &self,
        session: &mut fhml::Session,
        row: &Value,
        at: &Configuration,
        values: &[Name],
    ) -> bool {
        let is_here = row["state"] == format!("q{}", at.location);
        if !is_here || row["condition"] == "true" {
            return is_here;
        }
        let variables =
            ["formula_variables", "variables"].into_iter().filter_map(|field| row[field].as_array());
        let head = applied("condition", variables.flatten().map(|variable| variable.as_str().unwrap()));
        self.run(session, &format!("formula {head} = {}", row["condition"].as_str().unwrap()));
        let condition = applied("condition", values.iter().chain(&at.held).copied().map(spelled));
        let (state, history) = (print::state(at.location, &at.held), commas(at.history.iter().map(spelled)));
        self.check(session, &format!("m at {state} history {{{history}}} |= {condition}"))
    }
}

impl std::ops::Deref for Case {
    type Target = Script;

    fn deref(&self) -> &Script {
        &self.script
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.script.fmt(f)
    }
}

/// Counts how often something was so, to show that a test did not pass for want of cases.
#[derive(Default)]
pub struct Tally {
    so: usize,
    all: usize,
}

impl Tally {
    pub fn count(&mut self, is_so: bool) {
        self.so += usize::from(is_so);
        self.all += 1;
    }

    #[track_caller]
    pub fn assert_percent(&self, what: &str, expected: std::ops::RangeInclusive<usize>) {
        println!("{what}: {} of {}", self.so, self.all);
        assert!(expected.contains(&(self.so * 100 / self.all)), "{what}: {} of {}", self.so, self.all);
    }
}

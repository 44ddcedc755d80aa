//! A random query as text, and how to ask it of the product.

use std::fmt;

use fastrand::Rng;
use serde_json::Value;

use super::{Generator, print, random_process};

/// It displays as a script that asks the query.
pub struct Script {
    pub seed: u64,
    /// Defines the model `m` and the named formulas.
    pub definitions: String,
    /// `m at q1('a) history {'b}`
    pub subject: String,
    pub formula_text: String,
}

impl Script {
    /// A query about a π-process.
    pub fn of_process(seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let process = random_process::process(rng);
        Self::over(seed, rng, process, vec![("in", 2), ("out", 2), ("tau", 0)])
    }

    /// A query about a model `m` that `definitions` has, whose tags have these numbers of names.
    pub fn over(seed: u64, rng: &mut Rng, definitions: String, alphabet: Vec<(&'static str, usize)>) -> Self {
        let formula = Generator::over(rng, alphabet).query();
        let (formulas, formula_text) = print::formula(rng, &formula);
        Self { seed, definitions: definitions + &formulas, subject: "m".to_owned(), formula_text }
    }

    pub fn query(&self) -> String {
        format!("{} |= {}", self.subject, self.formula_text)
    }

    /// A session with the definitions made.
    pub fn session(&self, reductions: bool) -> fhml::Session {
        let mut session = fhml::Session::new();
        let switch = if reductions { "on" } else { "off" };
        self.run(&mut session, &format!("set reductions {switch}\n{}", self.definitions));
        session
    }

    /// The last reply to `script`, which must succeed.
    #[track_caller]
    pub fn run(&self, session: &mut fhml::Session, script: &str) -> fhml::Reply {
        match session.run(script) {
            Ok(mut replies) => replies.pop().unwrap(),
            Err(error) => panic!("{self}\n{script}\n{error}"),
        }
    }

    #[track_caller]
    pub fn json(&self, session: &mut fhml::Session, script: &str) -> Value {
        serde_json::from_str(self.run(session, script).json()).unwrap()
    }

    #[track_caller]
    pub fn check(&self, session: &mut fhml::Session, query: &str) -> bool {
        self.run(session, &format!("check {query}")).holds().unwrap()
    }
}

impl fmt::Display for Script {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n// seed {}\n{}check {}", self.seed, self.definitions, self.query())
    }
}

//! What a saved session has of a table, for a replay to compare.

use super::formula::Spelling;
use crate::explain::condition::{Case, Condition, StateCases, StateTable, Variable};
use crate::outcome::{Outcome, StateResult};

/// A longer table would bury the rest of the session, so it is saved as a checksum.
const MOST_STATES: usize = 100;

/// The result at each state, for a command that is saved with those.
pub fn recorded_states(outcome: &Outcome) -> Vec<StateResult> {
    let results = match outcome {
        Outcome::States(states) => results(states, &[], |winner| winner.verdict().to_owned()),
        Outcome::Stages(stages) => results(&stages.table, &stages.variables, |stage| {
            stage.map_or("no stage".to_owned(), |stage| format!("stage {stage}"))
        }),
        _ => unreachable!("this outcome has no table of states"),
    };
    if results.len() <= MOST_STATES {
        return results;
    }
    // A sum, so that the order in which states are reached does not count.
    let checksum =
        results.iter().map(|it| fnv(&format!("{}: {}", it.state, it.result))).fold(0, u64::wrapping_add);
    let result = format!("{} of them, checksum {checksum:016x}", results.len());
    vec![StateResult { state: "all states".to_owned(), result }]
}

fn results<R>(
    table: &StateTable<R>,
    variables: &[Variable],
    spell: impl Fn(&R) -> String,
) -> Vec<StateResult> {
    let result = |StateCases { state, cases }: &StateCases<R>| {
        let case = |Case { condition, result }: &Case<R>| match condition {
            _ if *condition == Condition::ALWAYS => spell(result),
            Condition::Otherwise(_) => format!("{} otherwise", spell(result)),
            Condition::All(_) => {
                let spelling = Spelling::new(&table.names, variables, state);
                format!("{} if {}", spell(result), spelling.condition(condition))
            }
        };
        StateResult { state: state.name.clone(), result: Vec::from_iter(cases.iter().map(case)).join("; ") }
    };
    table.states.iter().map(result).collect()
}

/// The 64-bit FNV-1a hash. Saved sessions depend on it, and the hashers of libraries may change.
fn fnv(text: &str) -> u64 {
    text.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

//! Property tests of `states` and `strategy` on random FRAs, automata and processes.
//!
//! They read only the JSON, as a user could, and walk the paper's game with real names, which is why they are here
//! and not in `tests/`. `FHML_ROUNDS=100` makes them try a hundred times as many queries.

mod query;
mod random;
mod states;
mod strategy;

//! Property tests of `states`, `strategy` and the solved game, on random models.
//!
//! They look at the games themselves, which is why they are here and not in `tests/`.
//! `FHML_ROUNDS=100` makes them try a hundred times as many queries.

mod constants;
mod plans;
mod query;
mod random;
mod script;
mod states;
mod strategy;

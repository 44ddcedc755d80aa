//! The small changes that might make a failing query hold, and a measure of what each does to the model.
//! It uses `model` and what lies below that.
//!
//! A change is an edit of the user's own text. In `storing(v) -- key(new k) --> full(k, v)` one of them puts
//! `fresh` in the place of `new`. Nothing here knows whether a change is legal, or whether it helps: `session`
//! runs the changed text as it would any other, so what is checked is exactly what `repair N` defines.

mod amendment;
mod ccs;
mod clauses;
mod conduct;
mod formulas;
mod fras;
mod missing;
mod processes;
mod rules;
mod statements;
mod stock;

pub use amendment::{Amendment, Clues, Remedy};
pub use conduct::{Conduct, Deed, Loss};
pub use statements::{amendments, loose_ends};

//! Whether each finite trace of one model is a trace of the other. It uses `played` and `classes`.
//!
//! The *leader* takes one step at a time. The other side follows in all the ways that it can, so it is in a set of
//! states, and the leader wins when that set is empty. After `coin`, a machine that has secretly chosen is in
//! `{tea_chosen, coffee_chosen}`, and follows `tea` as well as `coffee`, though neither state alone can.
//!
//! A larger set follows all that a smaller one does, so only the least sets are kept: an antichain, as in De Wulf,
//! Doyen, Henzinger and Raskin. With names there may be infinitely many of those, and the search need not end.

mod antichain;
mod search;

pub use antichain::{Antichain, Pursuit};
pub use search::{TraceFinding, TraceSearch};

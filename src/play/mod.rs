//! Walking a game against the solver, or a lone model: move, reply, undo, redo, hint and log.
//! It uses `explain` and what lies below that.
//!
//! A game implements [`Playable`](playable::Playable), and [`Play`] does all the rest, for every game alike.
//!
//! Playing Defender in `[a] (<b> true || <c> true)`, the solver takes an `a`, and the menu offers the two parts. `undo`
//! takes back the user's choice together with the solver's replies to it.

mod activity;
mod at_once;
mod checking;
mod choose;
mod coaching;
mod commands;
mod comparing;
mod lone_model;
mod narrating;
mod obstacle;
mod playable;
mod telling;
mod view;
mod walk;

pub use activity::{Action, Activity};
pub use checking::Checking;
pub use coaching::{Advice, Hint};
pub use comparing::Comparing;
pub use lone_model::LoneModel;
pub use obstacle::{Lack, Refusal};
pub use view::{Deed, Event, Log, Preface, Regret, Situation, Stage, Standoff, View, Whereabouts};
pub use walk::Play;

//! What `why` says of the prelude's properties, in the user's words and without their fixpoints.
//!
//! In the game of a fair property, the loser picks one assumption to doubt and the winner meets only that. So no one
//! play need be fair, and the run that is shown is looked for apart, among the states that the game has won.

mod fair_loop;
mod fair_run;
mod starving;
mod states;
mod story;

pub use fair_run::{Meeting, retell};
pub use starving::{Starved, Starving};
pub use story::{PropertyStory, going_on};

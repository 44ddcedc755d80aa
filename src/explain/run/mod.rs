//! A run of a model as it is told: who took each step, what changed, and what is in the way at the end.
//!
//! A check, both sides of a comparison, a proof and a play all hand their steps to a [`Narrator`]. For
//! `new c. (Client(c) | Server(c))` the game has only a `tau`. The narrator says that `Client` sent `c<'a>` to
//! `Server` and what each has become. If nobody can move after that, it says who waits for whom.

mod impasse;
mod narrator;
mod shown;

pub use impasse::{Deadlock, Impasse};
pub use narrator::{Lineup, Narrator};
pub use shown::{Row, RunBuilder, ShownRun};

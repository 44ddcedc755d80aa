//! The model-checking game, in two forms with one meaning. It uses `logic`, `model` and `solve`.
//!
//! The [`played`] game is the paper's: real names, the whole history, one rule a move. It is only ever
//! walked. The [`solved`] game is the paper's history-bounded orbits game, made smaller still and built on
//! demand. [`correspondence`] is the nom-bisimulation between them.
//!
//! For `forall x. [put(x)] false`, the solved game finds that Attacker wins by any `put`. In the played game, that
//! advice becomes two moves: he picks x = 'a, and takes the step `put('a)`.

mod correspondence;
mod fitting;
mod outlook;
mod played;
mod probing;
mod setup;
mod solved;

pub use correspondence::Fingerprint;
pub use outlook::Outlook;
pub use played::{Choice, Move, Position};
pub use probing::cells;
pub use setup::Setup;
pub use solved::{Effort, Game};

//! `M hiding {tag, …}`: an operator that takes a model of rules, and gives a model.
//!
//! A hidden step becomes `tau` and loses its names. A name that it makes with `fresh` is then *private*: nobody
//! outside has seen it, so it cannot be guessed, and it is new to the world when a rule shows it.
//!
//! ```text
//! empty   -- mint(fresh k)             --> shut(k)     hidden, so k is private
//! shut(k) -- knock(any g) when g = k   --> open        never taken
//! shut(k) -- retire(k)                 --> empty       as if it were retire(fresh k)
//! ```
//!
//! So an orbit here is an orbit of M with some of its registers marked private. Only the others are registers
//! to the outside, and all that M does with the private ones stays as it is.

mod cast;
mod model;
mod veil;

pub use model::hide;
pub use veil::is_private;

//! Formulas with their meaning fixed: scopes, sorts, the negation-free form, ranks and measures.
//! It uses `syntax` and the ground. What it needs to know of a model comes through a [`Signature`].
//!
//! `!<a*> <b> true` becomes the [`Nnf`] of `nu X. [b] false && [a] X`. The negation has gone down to the leaves, and
//! the repetition is a fixpoint. Each node remembers the text that it came from, so an explanation underlines `a*`.

mod action;
mod alternation;
mod call;
mod definition;
mod equations;
mod expanded;
mod fairness;
mod library;
mod liveness;
mod measures;
mod nnf;
mod prelude;
mod property;
mod scopes;
mod signature;
mod slot;
mod sort_uses;
mod sorts;
mod substitution;
mod text;
mod translate;
mod usage;
mod written;

pub use action::{Action, Pattern, Tests};
pub use definition::Definition;
pub use expanded::negation_free;
pub use library::Library;
pub use measures::Measures;
pub use nnf::{EquationPlace, Fixpoint, Kind, Nnf, Probe};
pub use property::{FairNodes, FairnessAssumption, Property};
pub use signature::{ArgumentPlace, Signature};
pub use slot::{NodeId, Slot};
pub use written::{Excerpt, Form, Mention, WrittenModality};

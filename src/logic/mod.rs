//! Formulas with their meaning fixed: scopes, the negation-free form, ranks and measures.

mod definition;
mod expanded;
mod liveness;
mod measures;
mod nnf;
mod translate;
mod written;

pub use definition::{Definition, Library};
pub use expanded::negation_free;
pub use measures::Measures;
pub use nnf::{Action, Fixpoint, Kind, Mention, Nnf, NodeId, Pattern, Slot};
pub use written::{Form, Written, WrittenModality};

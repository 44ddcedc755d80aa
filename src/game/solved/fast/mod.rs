//! The tuning: how the solved game is built quickly and kept small. Nothing here changes which game that is.
//!
//! A position is packed into a [`Key`] of 8 bytes. The [`Expander`] lists the moves of a key, the [`Table`] gives
//! each target a vertex, and a [`Construction`] does both breadth first, on two threads if there are two.
//! `docs/performance.md` says what each trick buys.

mod batch;
mod build;
mod columns;
mod expand;
mod hashed;
mod instances;
mod key;
mod pipeline;
mod plans;
mod step_cache;
mod stepping;
mod table;

pub use batch::Batch;
pub use build::Construction;
pub use expand::Expander;
pub use instances::Instances;
pub use key::{Aim, Key, Successor, Target};
pub use table::Table;

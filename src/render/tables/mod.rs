//! The screens and the JSON of `states`, `stages` and `strategy`, whose rows are cases with conditions.
//! It uses `screen`, `text` and `explain`.

mod formula;
mod instruction;
mod layout;
mod record;
pub mod stages;
pub mod states;
pub mod strategy;
mod wording;

pub use record::recorded_states;

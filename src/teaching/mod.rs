//! What there is to learn from: help topics, lessons and exercises. It uses the modules up to `explain` and
//! `search`.

mod answered;
mod class;
pub mod conceal;
mod counting;
mod exercise;
pub mod lesson;
mod marks;
mod points;
mod specification;
pub mod topics;

pub use answered::{Answered, Given, Mistake, Standing};
pub use class::{Cohort, Paper, Tally};
pub use counting::state_count;
pub use exercise::{Captured, Design, Exercise, Question, Requirement, STUDENTS_MODEL, Task};
pub use marks::{Mark, Marks};
pub use points::Points;
pub use specification::{Assumption, Case, Solution, Specification, open_sort};

//! What there is to learn from: help topics, lessons and exercises. It uses the modules up to `explain`.

mod exercise;
pub mod lesson;
pub mod topics;

pub use exercise::{Answered, Case, Exercise, Mark, Marks, Mistake, Standing};

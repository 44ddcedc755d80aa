//! Bisimilarity of finite models, by refining a partition, and the smaller models that it gives. It uses `played`.
//!
//! `exploration` writes both models out as one graph. `refine` and `branching` part its vertices until those that are
//! left together are bisimilar. `quotient` then lets a game be played on one state of each class.
//!
//! In `p -tau-> q -a-> r`, the silent step is *inert*: it loses nothing that p can do. So p and q are one class,
//! and the quotient is `p -a-> r`. A weak game on it has the same winner, and no silent step to search along.

mod aligning;
mod branching;
mod countdown;
mod exploration;
mod graph;
mod labels;
mod partition;
mod quotient;
mod refine;
mod space;

pub use countdown::Countdown;
pub use exploration::Exploration;
pub use graph::{Arc, StepGraph};
pub use quotient::Quotient;
pub use refine::{Likeness, Refinement};
pub use space::Classes;

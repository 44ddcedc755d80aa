//! Bisimilarity of finite models whose labels have only constants, by refining a partition. It uses `played`.

mod graph;
mod partition;
mod refine;

pub use graph::Graph;
pub use refine::Classes;

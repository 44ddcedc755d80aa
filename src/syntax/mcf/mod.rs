//! mCRL2's modal formulas (`.mcf`), read by its grammar and given as formulas of ours, with the author's places.

mod computed;
mod constructors;
mod declarations;
mod keywords;
mod lexer;
mod meaning;
mod order;
mod parse;
mod print;
mod reach;
mod refusal;
mod terms;
mod tree;

pub use lexer::without_comments;
pub use parse::{is_file, parse};
pub use print::{Surroundings, print};

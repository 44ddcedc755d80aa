//! CCS as it is written, in a `ccs` block and in CAAL's files.

pub mod lexer;
mod parse;
mod tree;

pub use parse::{parse_block, parse_program};
pub use tree::{CcsItem, CcsPart, CcsParts, Postfix, WrittenAction};

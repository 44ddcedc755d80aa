//! XML, for the formats that are written in it.

mod document;
mod parse;

pub use document::{Document, Element};
pub use parse::attributes;

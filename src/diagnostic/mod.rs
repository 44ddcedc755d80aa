//! The ground: input texts, places in them, and the one error type. It uses only `words`.

mod error;
mod source;

pub use error::{Diagnostic, Fault, Result};
pub use source::{Place, Source, Span};

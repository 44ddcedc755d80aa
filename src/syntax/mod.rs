//! From text to statements: sources, diagnostics, the lexer, the trees and their printed form.

mod actions;
mod boundary;
mod command;
mod complaint;
mod cursor;
mod diagnostic;
mod feed;
mod formula;
mod keyword;
pub mod lexer;
mod model;
mod print;
mod process;
mod process_reader;
mod reader;
mod source;
mod token;
mod word;

pub use command::*;
pub use diagnostic::{Diagnostic, Fault};
pub use feed::LineFeed;
pub use formula::*;
pub use keyword::Keyword;
pub use model::*;
pub use process::*;
pub use process_reader::{ProcessFile, parse_process_file};
pub use reader::{Reader, parse_formula};
pub use source::{Place, Source, Span};
pub use token::Token;
pub use word::{Word, label, quoted, state_label};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/fhml.rs"
);
lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    process_grammar,
    "/process.rs"
);

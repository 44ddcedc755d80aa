//! From text to statements: the lexer, the trees and their printed form. It uses only the ground.

mod actions;
mod boundary;
mod command;
pub mod comments;
mod cursor;
mod exercise;
mod feed;
mod formula;
mod keyword;
pub mod lexer;
mod model;
mod parse_error;
mod phrase;
mod print;
mod process;
mod process_reader;
mod quotation;
pub mod ram_c;
mod reader;
mod relation;
pub mod saved;
mod token;
mod word;

pub use command::*;
pub use exercise::{Answer, AnyQuery, ExerciseItem, Spanned, item_words, sole_word};
pub use feed::LineFeed;
pub use formula::*;
pub use keyword::Keyword;
pub use model::*;
pub use process::*;
pub use process_reader::{ProcessFile, parse_process_file};
pub use reader::{Reader, is_in_braces, parse_formula, unfinished};
pub use relation::{Ask, Comparison, Relation};
pub use token::{Goal, Token};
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

//! What a statement used and what it changed, as the record keeps it.
//!
//! After `sort D = {1}` and `formula f = forall d: D. <a(d)> true`, the statement `check m |= f` uses the model
//! `m`, the formula `f` and the sort `D`, and changes the last query. A `why` then uses that query.

use std::rc::Rc;

use crate::outcome::Entry;
use crate::syntax::ccs::{self, lexer::CcsToken};
use crate::syntax::lexer::{Lexer, is_word_character};
use crate::syntax::{Keyword, Token, Word};

#[derive(Clone)]
pub struct Footprint {
    /// The command that the recorded statement starts with.
    pub keyword: Keyword,
    pub used: Vec<Defined>,
    pub defined: Vec<Defined>,
    pub reads: Vec<Context>,
    pub sets: Vec<Context>,
    pub turn: Option<Turn>,
    /// What it defines stands in its text, and is not something that it has found.
    pub is_written_out: bool,
    /// It is a wrong answer, or only lists the settings.
    pub is_dead_end: bool,
}

/// A name, as that of one kind of thing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Defined {
    /// The command that makes such things; `automaton` for any model.
    pub kind: Keyword,
    pub name: Rc<str>,
}

/// What a statement can be about without naming it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Context {
    Query,
    Play,
    Exercise,
}

/// What a statement does to the play.
#[derive(Clone, Copy)]
pub enum Turn {
    Start,
    Move,
    /// It belongs to the move before it, and is taken back with that.
    Reply,
    Undo(usize),
    Redo,
    Stop,
}

impl Footprint {
    /// Of a statement that builds on nothing.
    pub fn new(keyword: Keyword, defined: Vec<Defined>) -> Self {
        let (used, reads, sets) = Default::default();
        Self { keyword, used, defined, reads, sets, turn: None, is_written_out: false, is_dead_end: false }
    }

    pub fn forgotten(&self) -> &[Defined] {
        if self.keyword == Keyword::Forget { &self.used } else { &[] }
    }
}

impl Defined {
    pub fn new(kind: Keyword, name: &Rc<str>) -> Self {
        Self { kind, name: Rc::clone(name) }
    }

    pub fn of(entry: &Entry) -> Self {
        let kind = match entry {
            Entry::Model(..) => Keyword::Automaton,
            Entry::Formula(_) => Keyword::Formula,
            Entry::Sort(..) => Keyword::Sort,
        };
        Self { kind, name: entry.name().into() }
    }
}

/// The words of `text` that could name a definition.
pub fn words_of(text: &str) -> impl Iterator<Item = Rc<str>> {
    Lexer::new(text)
        .filter_map(|(token, span)| match token {
            Token::Word(word) | Token::Number(word) => Some(Word::bare(word, span).text),
            Token::Quoted(raw) => Some(Word::unescaped(raw, span).text),
            _ => None,
        })
        .chain(ccs::lexer::tokens(text, 0).filter_map(|(token, _)| match token {
            CcsToken::Name(name) if name.contains(|it| !is_word_character(it)) => Some(name.into()),
            _ => None,
        }))
}

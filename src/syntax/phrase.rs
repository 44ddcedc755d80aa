//! The ways into the parser that `grammar/fhml.lalrpop` describes.

use super::Goal;
use super::{Command, Equation, ExerciseItem, Formula, FraItem, SystemItem, Token};
use crate::diagnostic::{Diagnostic, Result, Span};

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/fhml.rs"
);

pub type Tokens<'s> = [(Token<'s>, Span)];
pub type ParseError<'s> = lalrpop_util::ParseError<usize, Token<'s>, Diagnostic>;

/// The tokens in the form that the generated parsers take.
pub fn triples<'s>(tokens: &Tokens<'s>) -> impl Iterator<Item = Result<(usize, Token<'s>, usize)>> {
    tokens.iter().map(|&(token, span)| Ok((span.start as usize, token, span.end as usize)))
}

fn parse<'s>(goal: Goal, tokens: &Tokens<'s>) -> Result<Phrase, ParseError<'s>> {
    grammar::PhraseParser::new().parse(std::iter::once(Ok((0, Token::Goal(goal), 0))).chain(triples(tokens)))
}

/// `error`, with all that could have stood at its place. The parser may have closed the formula or the list before
/// a token that is right elsewhere, and then lists too little. One that is right nowhere stops it at once.
pub fn with_all_expected<'s, T>(
    mut error: ParseError<'s>,
    tokens: &Tokens<'s>,
    parse: impl Fn(&mut Tokens<'s>) -> Result<T, ParseError<'s>>,
) -> ParseError<'s> {
    if let ParseError::UnrecognizedToken { token: (start, _, end), expected } = &mut error {
        let before = tokens.iter().copied().take_while(|(_, span)| (span.start as usize) < *start);
        let mut probe = Vec::from_iter(before.chain([(Token::Unknown, Span::new(*start, *end))]));
        if let Err(ParseError::UnrecognizedToken { token: (at, ..), expected: all }) = parse(&mut probe)
            && at == *start
        {
            *expected = all;
        }
    }
    error
}

type AutomatonItem = Box<super::AutomatonItem>;
type AgentItem = AutomatonItem;

// Each symbol on the parser's stack takes the room of the largest, and is copied often. So large ones are boxed.
const _: () = assert!(size_of::<Phrase>() <= 104);

macro_rules! phrases {
    ($($function:ident $kind:ident),*) => {
        pub enum Phrase { $($kind($kind)),* }

        $(pub fn $function<'s>(tokens: &Tokens<'s>) -> Result<$kind, ParseError<'s>> {
            match parse(Goal::$kind, tokens)? {
                Phrase::$kind(parsed) => Ok(parsed),
                _ => unreachable!("the goal decides the kind of phrase"),
            }
        })*
    };
}

phrases!(command Command, exercise_item ExerciseItem, fra_item FraItem, automaton_item AutomatonItem, system_item SystemItem, agent_item AgentItem, formula Formula, equation Equation);

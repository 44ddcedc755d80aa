//! A formula in another tool's notation, quoted inside one of ours: `mcf "[true*] <true> true"`.

use super::formula::Formula;
use super::lexer::Lexer;
use super::token::Token;
use super::word::Word;
use super::{mcf, ram_c};
use crate::diagnostic::{Diagnostic, Result, Span};

/// Reads `text`, which is between the quote marks at `span`.
pub fn quotation(dialect: &Word, text: &str, span: Span) -> Result<Formula> {
    let start = span.start as usize + opening_mark(text, span);
    let formula = match &*dialect.text {
        "mcf" => mcf::parse(text, start)?.formula,
        "fla" => ram_c::parse(text, start)?.formula,
        _ => {
            return Err(Diagnostic::new("expected an operator such as `&&` before this text")
                .at(span)
                .help("a formula of mCRL2 is quoted as `mcf \"...\"`, and one of RAM-C as `fla \"...\"`"));
        }
    };
    Ok(Formula { span: dialect.span.to(span), ..formula })
}

/// The tokens of `text` at `span`, without layout. A quotation gives its two marks, and the tokens between them.
pub fn tokens_through_quotations(text: &str, span: Span) -> Vec<(Token<'_>, Span)> {
    let within = |start: usize, end: usize| {
        Lexer::starting_at(&text[..end], start).filter(|(token, _)| !token.is_layout())
    };
    let mut tokens = Vec::new();
    for (token, at) in within(span.start as usize, span.end as usize) {
        let (Token::Quoted(inside), Some((Token::Word("mcf" | "fla"), _))) = (token, tokens.last()) else {
            tokens.push((token, at));
            continue;
        };
        let start = at.start as usize + opening_mark(inside, at);
        let end = start + inside.len();
        tokens.push((Token::Unknown, Span::new(at.start as usize, start)));
        tokens.extend(within(start, end).chain([(Token::Unknown, Span::new(end, at.end as usize))]));
    }
    tokens
}

/// The length in bytes of the mark before `text`. A plain one is closed by a plain one.
fn opening_mark(text: &str, span: Span) -> usize {
    if span.range().len() == text.len() + 2 { 1 } else { '“'.len_utf8() }
}

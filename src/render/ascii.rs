//! Formulas in the spelling that needs nothing but ASCII.

use crate::diagnostic::Span;
use crate::syntax::Token;
use crate::syntax::lexer::{Lexer, is_word_character};

/// A token of a formula as it is shown.
pub struct Spelled {
    pub text: String,
    pub span: Span,
    pub follows_space: bool,
}

/// The `tokens` of `source` as they were typed or, if `is_ascii`, respelled so that they still parse.
pub fn spelled<'a>(
    source: &str,
    tokens: impl Iterator<Item = (Token<'a>, Span)>,
    is_ascii: bool,
) -> Vec<Spelled> {
    let (mut all, mut tokens): (Vec<Spelled>, _) = (Vec::new(), tokens.peekable());
    // `⋀x φ` needs no dot after its variables, but `forall x. φ` does.
    let mut owes_dot = false;
    while let Some((token, span)) = tokens.next() {
        let typed = &source[span.range()];
        let mut text = token.ascii().filter(|_| is_ascii && !typed.is_ascii()).unwrap_or(typed).to_owned();
        // `μX` needs no space, but `mu X` does.
        let follows_space = all.last().is_some_and(|last| {
            let would_merge = last.text.ends_with(is_word_character) && text.starts_with(is_word_character);
            last.span.end < span.start || is_ascii && would_merge
        });
        match (token, tokens.peek().map(|(next, _)| *next)) {
            (Token::BigOr | Token::BigAnd, _) => owes_dot = is_ascii,
            (Token::Comma | Token::Colon, _) | (_, Some(Token::Comma | Token::Colon)) => {}
            (_, next) => {
                let is_due = std::mem::take(&mut owes_dot) && next.is_some_and(|next| next != Token::Dot);
                text.extend(is_due.then_some('.'));
            }
        }
        all.push(Spelled { text, span, follows_space });
    }
    all
}

pub fn respelled(formula: &str) -> String {
    if formula.is_ascii() {
        return formula.to_owned();
    }
    let indent = if formula.starts_with(' ') { " " } else { "" };
    let tokens = spelled(formula, Lexer::new(formula), true);
    let pieces = tokens.iter().flat_map(|token| [if token.follows_space { " " } else { "" }, &token.text]);
    [indent].into_iter().chain(pieces).collect()
}

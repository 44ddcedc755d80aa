//! Where to go on after a statement that could not be read. A bracket that it leaves open swallows the lines
//! after it, and those must not be lost.

use super::Token;
use super::lexer::Lexer;

/// The start of the first line in `text`, which is all that a faulty statement took, that starts another.
pub fn next_statement(text: &str) -> Option<usize> {
    let (mut lexer, mut braces, mut in_block) = (Lexer::new(text), 0usize, None);
    while let Some((token, span)) = lexer.next() {
        match token {
            Token::OpenBrace => braces += 1,
            Token::CloseBrace => braces = braces.saturating_sub(1),
            Token::Newline if starts_statement(lexer.clone()) => {
                let line = span.end as usize;
                if braces == 0 {
                    return Some(line);
                }
                in_block = in_block.or(Some(line).filter(|_| !text[line..].starts_with([' ', '\t'])));
            }
            _ => {}
        }
        in_block = in_block.filter(|_| braces > 0);
    }
    // The items of a block are no statements, unless it is never closed.
    in_block
}

/// A command's word can be a tag or a state too, but then an operator or a transition follows.
fn starts_statement(line: Lexer<'_>) -> bool {
    use Token::*;
    let mut tokens = line.map(|(token, _)| token).take_while(|token| !matches!(token, Newline | OpenBrace));
    matches!(tokens.next(), Some(Word(word)) if super::Keyword::command(word).is_some())
        && tokens.next().is_none_or(|next| {
            !next.is_binary_operator()
                && !matches!(next, Dashes | Dot | Bar | Star | Comma | CloseAngle | CloseBracket)
        })
}

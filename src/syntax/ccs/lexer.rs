//! Splits CCS into tokens. Its words may have characters that are symbols elsewhere, as in `Pre-Dekker-2` and `Med'`.

use crate::diagnostic::Span;
use crate::syntax::Token;
use crate::syntax::lexer::{Lexer, is_word_character};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CcsToken<'s> {
    /// It starts with a capital.
    Name(&'s str),
    /// Any other model's name, as this shell writes it.
    Quoted(&'s str),
    Label(&'s str),
    Number(&'s str),
    Symbol(char),
}

fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    text.find(|character| !test(character)).unwrap_or(text.len())
}

pub fn word_length(text: &str) -> usize {
    length_while(text, |character| is_word_character(character) || "?!'’-#^".contains(character))
}

/// The tokens of `text` from `offset` on. A comment starts with `*`, or with `//` as in the rest of a script.
pub fn tokens(text: &str, mut offset: usize) -> impl Iterator<Item = (CcsToken<'_>, Span)> {
    std::iter::from_fn(move || {
        loop {
            let rest = &text[offset..];
            let first = rest.chars().next()?;
            let word = || &rest[..word_length(rest)];
            let (token, length) = match first {
                _ if first == '*' || rest.starts_with("//") => (None, length_while(rest, |it| it != '\n')),
                _ if first.is_whitespace() || first == '\u{feff}' => (None, first.len_utf8()),
                '"' => match Lexer::starting_at(text, offset).next()? {
                    (Token::Quoted(raw), span) => (Some(CcsToken::Quoted(raw)), span.range().len()),
                    _ => (Some(CcsToken::Symbol(first)), 1),
                },
                '0'..='9' => {
                    let digits = &rest[..length_while(rest, |it| it.is_ascii_digit())];
                    (Some(CcsToken::Number(digits)), digits.len())
                }
                'τ' if word() == "τ" => (Some(CcsToken::Label("tau")), first.len_utf8()),
                _ if first.is_uppercase() && !word().is_empty() => {
                    (Some(CcsToken::Name(word())), word().len())
                }
                _ if first.is_lowercase() && !word().is_empty() => {
                    (Some(CcsToken::Label(word())), word().len())
                }
                '‘' | '’' | '′' => (Some(CcsToken::Symbol('\'')), first.len_utf8()),
                _ => (Some(CcsToken::Symbol(first)), first.len_utf8()),
            };
            offset += length;
            if let Some(token) = token {
                return Some((token, Span::new(offset - length, offset)));
            }
        }
    })
}

/// A process's name as it is written in CCS.
pub fn process_name(name: &str) -> String {
    let is_bare = matches!(tokens(name, 0).next(), Some((CcsToken::Name(word), _)) if word == name);
    if is_bare { name.to_owned() } else { crate::words::quoted(name) }
}

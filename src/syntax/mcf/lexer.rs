//! Splits a text into mCRL2's symbols. It never fails: a character that has no meaning is a symbol too.

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol<'s> {
    Identifier(&'s str),
    /// With its sign, if it has one.
    Number(&'s str),
    /// A `+` with an operand after it. Any other means "once or more".
    InfixPlus,
    /// A keyword, an operator or a bracket.
    Fixed(&'s str),
}

pub type Symbols<'s> = [(Symbol<'s>, Span)];

impl<'s> Symbol<'s> {
    pub fn text(self) -> &'s str {
        match self {
            Self::Identifier(text) | Self::Number(text) | Self::Fixed(text) => text,
            Self::InfixPlus => "+",
        }
    }
}

const PAIRS: &[&str] = &["&&", "||", "=>", "==", "!=", "<=", ">=", "->", "|>", "<|"];

/// `text` with spaces in place of its comments, so that everything else stays where it is.
pub fn without_comments(text: &str) -> String {
    let blanked = |line: &str| match line.split_once('%') {
        Some((code, comment)) => code.to_owned() + &" ".repeat(comment.len() + 1),
        None => line.to_owned(),
    };
    Vec::from_iter(text.split('\n').map(blanked)).join("\n")
}

/// The first `most` symbols of `text`, which has no comments and is at the offset `start` of its source.
/// Every word is an identifier so far.
pub fn symbols(text: &str, start: usize, most: usize) -> Vec<(Symbol<'_>, Span)> {
    let mut symbols: Vec<(Symbol<'_>, Span)> = Vec::new();
    let mut rest = text.trim_start_matches(is_blank);
    while !rest.is_empty() && symbols.len() < most {
        let follows_operand = symbols.last().is_some_and(|(last, _)| ends_operand(*last));
        let (symbol, length) = first_symbol(rest, follows_operand);
        if let Some((last @ Symbol::Fixed("+"), _)) = symbols.last_mut().filter(|_| starts_operand(symbol)) {
            *last = Symbol::InfixPlus;
        }
        let offset = start + text.len() - rest.len();
        symbols.push((symbol, Span::new(offset, offset + length)));
        rest = rest[length..].trim_start_matches(is_blank);
    }
    symbols
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

fn starts_operand(symbol: Symbol<'_>) -> bool {
    matches!(symbol, Symbol::Identifier(_) | Symbol::Fixed("(" | "!"))
}

fn ends_operand(symbol: Symbol<'_>) -> bool {
    matches!(symbol, Symbol::Identifier(_) | Symbol::Number(_) | Symbol::Fixed(")" | "]"))
}

fn first_symbol(text: &str, follows_operand: bool) -> (Symbol<'_>, usize) {
    let run = |from: usize, test: fn(char) -> bool| {
        text[from..].find(|it| !test(it)).map_or(text.len(), |it| from + it)
    };
    let sign = usize::from(text.starts_with('-') && !follows_operand);
    if text[sign..].starts_with(|first: char| first.is_ascii_digit()) {
        let length = run(sign, |character| character.is_ascii_digit());
        (Symbol::Number(&text[..length]), length)
    } else if text.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        let word =
            &text[..run(0, |character| character.is_alphanumeric() || matches!(character, '_' | '\''))];
        (Symbol::Identifier(word), word.len())
    } else {
        let pair = PAIRS.iter().find(|pair| text.starts_with(**pair)).map(|pair| pair.len());
        let length = pair.or(text.chars().next().map(char::len_utf8)).unwrap_or(0);
        (Symbol::Fixed(&text[..length]), length)
    }
}

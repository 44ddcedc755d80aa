//! Identifiers and quoted texts: reading them, and writing them so that they read back.

use std::hash::{Hash, Hasher};
use std::rc::Rc;

use unicode_normalization::UnicodeNormalization;

use super::Token;
use super::lexer::Lexer;
use crate::diagnostic::{Diagnostic, Result, Span};
pub use crate::words::quoted;

/// A variable, tag, state or other identifier, with its place. Equal words may be in different places.
#[derive(Clone, Debug)]
pub struct Word {
    pub text: Rc<str>,
    pub span: Span,
}

impl PartialEq for Word {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Word {}

impl Hash for Word {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

impl Word {
    /// Exactly `text`, but for the way that its accents are composed.
    pub fn new(text: &str, span: Span) -> Self {
        let text = if text.is_ascii() { text.into() } else { text.nfc().collect::<String>().into() };
        Self { text, span }
    }

    /// An unquoted word. Ligatures and mathematical italics, as pasted from a PDF, become plain letters.
    pub fn bare(text: &str, span: Span) -> Self {
        if text.is_ascii() {
            Self::new(text, span)
        } else {
            Self::new(&text.nfkc().collect::<String>(), span)
        }
    }

    /// What follows the quote mark of a name: a word, or for `'"pair(1, 2)"` a text with its quotes.
    pub fn of_name(raw: &str, span: Span) -> Self {
        match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(inside) => Self::unescaped(inside, span),
            None => Self::bare(raw, span),
        }
    }

    /// The text between quotes. A backslash that starts no escape stands for itself.
    pub fn unescaped(raw: &str, span: Span) -> Self {
        let mut text = String::new();
        let mut rest = raw;
        while let Some((plain, escape)) = rest.split_once('\\') {
            let (meant, length) = escaped_character(escape).unwrap_or(('\\', 0));
            text.push_str(plain);
            text.push(meant);
            rest = &escape[length..];
        }
        Self::new(&(text + rest), span)
    }
}

fn escaped_character(escape: &str) -> Option<(char, usize)> {
    if escape.starts_with(['"', '\\']) {
        return escape.chars().next().map(|character| (character, 1));
    }
    let digits = escape.strip_prefix("u{")?;
    let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
    Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
}

/// A tag or a model as it is written: bare if it reads back as itself, else quoted.
pub fn label(text: &str) -> String {
    let is_bare = matches!(Lexer::new(text).next(), Some((Token::Word(word), _)) if word == text)
        && (text.is_ascii() || text.nfkc().eq(text.chars()));
    if is_bare { text.to_owned() } else { quoted(text) }
}

/// A state as it is written. Unlike a tag, it may be a bare number.
pub fn state_label(text: &str) -> String {
    let is_numeral = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if is_numeral { text.to_owned() } else { label(text) }
}

/// Checks a word that is a keyword only in its place, and gives its index among `choices`.
pub fn one_of(word: &Word, choices: &[&str]) -> Result<usize> {
    choices.iter().position(|choice| **choice == *word.text).ok_or_else(|| {
        let wanted = crate::words::listed(choices.iter().map(|choice| format!("`{choice}`")), "or");
        let error = Diagnostic::new(format!("expected {wanted}, found `{}`", word.text)).at(word.span);
        match crate::words::nearest(&word.text, choices.iter().chain(&["initial"])) {
            Some(near) => error.help(format!("did you mean `{near}`?")),
            None => error,
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quoting_reads_back() {
        for text in ["a\"b", "back\\slash", "\u{1b}[31m", "\\u{41}", "é"] {
            let written = quoted(text);
            assert!(!written.contains('\u{1b}'));
            assert_eq!(&*Word::unescaped(&written[1..written.len() - 1], Span::default()).text, text);
        }
    }

    #[test]
    fn only_plain_words_are_bare() {
        assert_eq!(
            ["push", "mu", "7", "a b", "_", "μs", ""].map(label).join(" "),
            r#"push "mu" "7" "a b" "_" "μs" """#
        );
    }
}

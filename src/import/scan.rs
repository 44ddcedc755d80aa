//! Small pieces of text handling that the formats share.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::Word;
use crate::words::shortened;

/// White space, with the invisible characters that come along when text is pasted.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}')
}

pub fn strip_prefix_in_any_case<'s>(text: &'s str, prefix: &str) -> Option<&'s str> {
    text.split_at_checked(prefix.len())
        .filter(|(start, _)| start.eq_ignore_ascii_case(prefix))
        .map(|(_, rest)| rest)
}

/// A value in backticks, short enough for a message.
pub fn cited(value: &str) -> String {
    format!("`{}`", shortened(value, 80).replace(['\n', '\t'], " "))
}

/// A piece of a text that knows where it is.
#[derive(Clone, Copy)]
pub struct Scanned<'s> {
    pub text: &'s str,
    start: usize,
}

impl<'s> Scanned<'s> {
    pub fn new(text: &'s str, start: usize) -> Self {
        Self { text, start }
    }

    pub fn span(self) -> Span {
        Span::new(self.start, self.start + self.text.len())
    }

    pub fn word(self) -> Word {
        Word::new(self.text, self.span())
    }

    pub fn split_at(self, index: usize) -> (Self, Self) {
        let (before, after) = self.text.split_at(index);
        (Self::new(before, self.start), Self::new(after, self.start + index))
    }

    pub fn first_character(self) -> Self {
        self.split_at(self.text.chars().next().map_or(0, char::len_utf8)).0
    }

    /// What is before and after the first `separator`, trimmed.
    pub fn split(self, separator: char) -> Option<(Self, Self)> {
        let (before, rest) = self.split_at(self.text.find(separator)?);
        Some((before.trimmed(), rest.split_at(separator.len_utf8()).1.trimmed()))
    }

    /// The trimmed pieces between the separators.
    pub fn fields(self, separator: char) -> impl Iterator<Item = Self> {
        let mut start = self.start;
        self.text.split(separator).map(move |text| {
            let field = Self::new(text, start);
            start += text.len() + separator.len_utf8();
            field.trimmed()
        })
    }

    #[inline]
    pub fn trimmed(self) -> Self {
        let bytes = self.text.as_bytes();
        if bytes.first().is_some_and(u8::is_ascii_graphic) && bytes.last().is_some_and(u8::is_ascii_graphic) {
            return self;
        }
        let rest = self.text.trim_start_matches(is_blank);
        Self::new(rest.trim_end_matches(is_blank), self.start + self.text.len() - rest.len())
    }

    /// What is between a first character among `open` and a last one among `close`.
    pub fn enclosed(self, open: &[char], close: &[char]) -> Option<Self> {
        let rest = self.text.strip_prefix(open)?;
        Some(Self::new(rest.strip_suffix(close)?, self.start + self.text.len() - rest.len()))
    }

    /// The error for finding this piece instead of `wanted`.
    pub fn instead_of(self, wanted: &str) -> Diagnostic {
        expected(wanted, self.text, self.span())
    }
}

pub fn expected(wanted: &str, found: &str, span: Span) -> Diagnostic {
    let found = if found.is_empty() { "nothing".to_owned() } else { cited(found) };
    Diagnostic::new(format!("expected {wanted}, found {found}")).at(span)
}

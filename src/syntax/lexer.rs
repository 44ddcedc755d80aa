//! Splits text into tokens. It never fails: what it cannot read becomes [`Token::Unknown`].

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::{Relation, Token};
use crate::diagnostic::Span;

/// Skipped at the start of a line, so that a transcript can be pasted.
const PROMPTS: [&str; 4] = ["fhml>", "attacker>", "defender>", "simulate>"];

/// The length of the prompt that `text` starts with. A line with nothing else may have lost its space.
fn prompt_length(text: &str) -> Option<usize> {
    let rest = PROMPTS.iter().find_map(|prompt| text.strip_prefix(prompt))?;
    (rest.is_empty() || rest.starts_with([' ', '\n'])).then_some(text.len() - rest.len())
}

pub fn has_prompt(line: &str) -> bool {
    prompt_length(line.trim_start_matches(is_blank)).is_some()
}

/// Symbols of several characters. Each comes before any that is a prefix of it.
const COMPOUNDS: &[(&str, Token<'static>)] = &[
    ("~~", Token::Related(Relation::WEAKLY_BISIMILAR)),
    ("<~~", Token::Related(Relation::WEAKLY_SIMULATED)),
    ("<~", Token::Related(Relation::SIMULATED)),
    ("!~~", Token::Unrelated(Relation::WEAKLY_BISIMILAR)),
    ("!~", Token::Unrelated(Relation::BISIMILAR)),
    ("!<~~", Token::Unrelated(Relation::WEAKLY_SIMULATED)),
    ("!<~", Token::Unrelated(Relation::SIMULATED)),
    ("∼\u{338}", Token::Unrelated(Relation::BISIMILAR)),
    ("≈\u{338}", Token::Unrelated(Relation::WEAKLY_BISIMILAR)),
    ("&&", Token::And),
    ("||", Token::Or),
    ("|/=", Token::Violates),
    ("|=", Token::Satisfies),
    ("∣=", Token::Satisfies),
    ("\u{338}|=", Token::Violates),
    ("=>", Token::Implies),
    ("=⇒", Token::Implies),
    ("<=>", Token::Equivalent),
    ("⇐⇒", Token::Equivalent),
    ("==", Token::Equal),
    ("!=", Token::Unequal),
    ("=\u{338}", Token::Unequal),
    ("\u{338}=", Token::Unequal),
    ("⊨\u{338}", Token::Violates),
    ("\\and", Token::And),
    ("\\or", Token::Or),
    ("\\AND", Token::BigAnd),
    ("\\OR", Token::BigOr),
    ("\\NEW", Token::Fresh),
    ("\\mu", Token::Mu),
    ("\\nu", Token::Nu),
];

/// Symbols of one character, with the look-alikes that come from PDFs and slides.
fn symbol(character: char) -> Option<Token<'static>> {
    Some(match character {
        '⊤' => Token::True,
        '⊥' | '⟂' => Token::False,
        '!' | '¬' | '￢' => Token::Not,
        '∧' => Token::And,
        '∨' => Token::Or,
        '⇒' | '→' | '⟹' => Token::Implies,
        '⇔' | '↔' | '⟺' | '⟷' => Token::Equivalent,
        '∃' => Token::Exists,
        '∀' => Token::Forall,
        '⋁' => Token::BigOr,
        '⋀' => Token::BigAnd,
        'И' => Token::Fresh,
        'μ' | 'µ' | '𝜇' | '𝛍' | '𝝁' | '𝝻' | '𝞵' => Token::Mu,
        'ν' | '𝜈' | '𝛎' | '𝝂' | '𝝼' | '𝞶' => Token::Nu,
        '=' => Token::Equal,
        '≠' => Token::Unequal,
        '#' | '♯' => Token::Hash,
        '@' => Token::At,
        '⊨' | '⊧' => Token::Satisfies,
        '⊭' => Token::Violates,
        '~' | '∼' => Token::Related(Relation::BISIMILAR),
        '≈' => Token::Related(Relation::WEAKLY_BISIMILAR),
        '≲' => Token::Related(Relation::SIMULATED),
        '⪅' => Token::Related(Relation::WEAKLY_SIMULATED),
        '≁' => Token::Unrelated(Relation::BISIMILAR),
        '≉' => Token::Unrelated(Relation::WEAKLY_BISIMILAR),
        '≴' => Token::Unrelated(Relation::SIMULATED),
        '(' => Token::OpenParen,
        ')' => Token::CloseParen,
        '[' => Token::OpenBracket,
        ']' => Token::CloseBracket,
        '<' | '⟨' | '\u{2329}' | '\u{3008}' | '‹' | '＜' => Token::OpenAngle,
        '>' | '⟩' | '\u{232a}' | '\u{3009}' | '›' | '＞' => Token::CloseAngle,
        '{' => Token::OpenBrace,
        '}' => Token::CloseBrace,
        ',' => Token::Comma,
        '.' | '·' | '⋅' => Token::Dot,
        ':' => Token::Colon,
        ';' => Token::Semicolon,
        '|' | '∣' => Token::Bar,
        '*' | '∗' | '⋆' => Token::Star,
        '+' => Token::Plus,
        '$' => Token::Dollar,
        '⟶' => Token::Arrow,
        '•' | '∙' => Token::LocallyFresh,
        '^' | '⊛' | 'ˆ' => Token::GloballyFresh,
        '\n' => Token::Newline,
        _ => return None,
    })
}

fn word(text: &str) -> Token<'_> {
    if text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Token::Number(text);
    }
    // A PDF has `ff` as a ligature, and may have any word in mathematical italics.
    let plain = (!text.is_ascii()).then(|| String::from_iter(text.nfkc()));
    match plain.as_deref().unwrap_or(text) {
        "true" | "tt" => Token::True,
        "false" | "ff" => Token::False,
        "not" => Token::Not,
        "and" => Token::And,
        "or" => Token::Or,
        "exists" => Token::Exists,
        "forall" => Token::Forall,
        "fresh" => Token::Fresh,
        "mu" => Token::Mu,
        "nu" => Token::Nu,
        "when" => Token::When,
        "initial" => Token::Initial,
        "_" => Token::Underscore,
        _ => Token::Word(text),
    }
}

#[inline]
pub fn is_word_character(character: char) -> bool {
    character.is_ascii_alphanumeric()
        || character == '_'
        || (!character.is_ascii() && character != 'ˆ' && character != '\u{338}')
            && (character.is_alphanumeric() || is_combining_mark(character))
}

fn is_blank(character: char) -> bool {
    character != '\n'
        && (character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{2060}'))
}

fn is_dash(character: char) -> bool {
    matches!(character, '-' | '−' | '‐' | '‑' | '–' | '—')
}

fn is_quote_mark(character: char) -> bool {
    matches!(character, '\'' | '‘' | '’' | '′')
}

/// A large model is nearly all ASCII, which needs no decoding.
#[inline(always)]
fn length_while(text: &str, test: impl Fn(char) -> bool) -> usize {
    let plain = text.bytes().take_while(|&byte| byte.is_ascii() && test(byte.into())).count();
    if text.as_bytes().get(plain).is_none_or(u8::is_ascii) {
        return plain;
    }
    text[plain..].find(|character| !test(character)).map_or(text.len(), |length| plain + length)
}

/// An iterator over the tokens of a text, comments and line ends included.
#[derive(Clone)]
pub struct Lexer<'s> {
    text: &'s str,
    offset: usize,
    at_line_start: bool,
}

impl<'s> Lexer<'s> {
    pub fn new(text: &'s str) -> Self {
        Self::starting_at(text, 0)
    }

    pub fn starting_at(text: &'s str, offset: usize) -> Self {
        Self { text, offset, at_line_start: offset == 0 || text[..offset].ends_with('\n') }
    }

    pub fn offset(&self) -> usize {
        self.offset
    }

    fn rest(&self) -> &'s str {
        &self.text[self.offset..]
    }

    /// The token at the start of the rest, which starts with `first`, and its length.
    fn token(&self, first: char) -> (Token<'s>, usize) {
        let rest = self.rest();
        let after = &rest[first.len_utf8()..];
        let is_hash_comment =
            first == '#' && self.at_line_start && after.chars().next().is_none_or(char::is_whitespace);
        if is_hash_comment || rest.starts_with("//") {
            return (Token::Comment, length_while(rest, |character| character != '\n'));
        }
        // The first byte rules out nearly all, without a call.
        let is_next =
            |spelling: &str| spelling.as_bytes()[0] == rest.as_bytes()[0] && rest.starts_with(spelling);
        if matches!(first, '~' | '∼' | '≈' | '&' | '|' | '∣' | '=' | '<' | '⇐' | '!' | '\\' | '\u{338}' | '⊨')
            && let Some((spelling, token)) = COMPOUNDS.iter().find(|(spelling, _)| is_next(spelling))
        {
            return (*token, spelling.len());
        }
        if let Some(token) = symbol(first) {
            (token, first.len_utf8())
        } else if is_word_character(first) {
            let length = length_while(rest, is_word_character);
            (word(&rest[..length]), length)
        } else if is_quote_mark(first)
            && let Some((Token::Quoted(_), length)) = after.strip_prefix('"').map(|it| scan_quoted(it, false))
        {
            (Token::Name(&after[..=length]), first.len_utf8() + 1 + length)
        } else if is_quote_mark(first) {
            let length = length_while(after, is_word_character);
            (
                if length == 0 { Token::Prime } else { Token::Name(&after[..length]) },
                first.len_utf8() + length,
            )
        } else if matches!(first, '"' | '“' | '”' | '„') {
            let (token, length) = scan_quoted(after, first != '"');
            (token, first.len_utf8() + length)
        } else if is_dash(first) && is_any_step(&self.text[..self.offset], after) {
            (Token::Underscore, first.len_utf8())
        } else if is_dash(first) {
            scan_dashes(rest)
        } else {
            (Token::Unknown, first.len_utf8())
        }
    }
}

/// `text` without comments, and with one space for each gap.
pub fn on_one_line(text: &str) -> String {
    let (mut line, mut end) = (String::new(), None);
    for (_, span) in Lexer::new(text).filter(|(token, _)| !token.is_layout()) {
        line.extend([if end.is_some_and(|end| span.start > end) { " " } else { "" }, &text[span.range()]]);
        end = Some(span.end);
    }
    line
}

fn scan_quoted(text: &str, is_curly: bool) -> (Token<'_>, usize) {
    let mut escaped = false;
    for (index, character) in text.char_indices() {
        if character == '\n' {
            return (Token::Unterminated, index);
        }
        if !escaped && (character == '"' || is_curly && matches!(character, '“' | '”')) {
            return (Token::Quoted(&text[..index]), index + character.len_utf8());
        }
        escaped = !escaped && character == '\\';
    }
    (Token::Unterminated, text.len())
}

/// The textbook writes `-` for any step. A dash is that if it stands alone where a step can start.
fn is_any_step(before: &str, after: &str) -> bool {
    use Token::*;
    let previous = before.trim_end().chars().next_back().and_then(symbol);
    matches!(previous, Some(OpenAngle | OpenBracket | OpenParen | OpenBrace | Comma | Dot | Bar | Not))
        && !after.starts_with(|next| is_dash(next) || is_word_character(next))
}

/// Word processors turn `--` into one long dash, so that counts as two.
fn scan_dashes(text: &str) -> (Token<'static>, usize) {
    let length = length_while(text, is_dash);
    let is_double = text[..length].chars().count() > 1 || text.starts_with(['–', '—']);
    match text[length..].chars().next() {
        Some(head @ ('>' | '→')) if is_double || head == '→' => (Token::Arrow, length + head.len_utf8()),
        Some('>') => (Token::Unknown, length + 1),
        _ => (if is_double { Token::Dashes } else { Token::Unknown }, length),
    }
}

impl<'s> Iterator for Lexer<'s> {
    type Item = (Token<'s>, Span);

    fn next(&mut self) -> Option<Self::Item> {
        self.offset += length_while(self.rest(), is_blank);
        while self.at_line_start
            && let Some(length) = prompt_length(self.rest())
        {
            self.offset += length;
            self.offset += length_while(self.rest(), is_blank);
        }
        let (token, length) = self.token(self.rest().chars().next()?);
        let span = Span::new(self.offset, self.offset + length);
        self.offset += length;
        self.at_line_start = matches!(token, Token::Newline);
        Some((token, span))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(text: &str) -> Vec<Token<'_>> {
        Lexer::new(text).map(|(token, _)| token).collect()
    }

    #[test]
    fn pasted_look_alikes_are_the_plain_tokens() {
        assert_eq!(tokens("𝜇X.\u{a0}〈“a b”(‘n)〉 −− –>"), tokens("mu X. <\"a b\"('n)> -- -->"));
        assert_eq!(tokens("∣= \u{338}|= ＜a⋆＞ ﬀ =⇒ 𝑡𝑟𝑢𝑒"), tokens("|= |/= <a*> ff => true"));
    }

    #[test]
    fn a_hash_is_a_comment_only_before_a_space_at_the_start_of_a_line() {
        assert_eq!(tokens("# note\n#x # y"), {
            use Token::*;
            [Comment, Newline, Hash, Word("x"), Hash, Word("y")]
        });
    }
}

//! A place where the parser stopped: what it found, and what it could have taken.

use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::{Keyword, Token};
use crate::words::{listed, shortened};

pub struct Mistake<'a> {
    pub before: &'a [(Token<'a>, Span)],
    pub found: Option<(Token<'a>, Span)>,
    pub expected: Vec<&'a str>,
    pub text: &'a str,
}

impl Mistake<'_> {
    pub fn written(&self, span: Span) -> String {
        shortened(&self.text[span.range()], 40)
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.contains(&terminal)
    }

    /// The offending token, unless the line ended before it: then what is missing belongs on that line.
    pub fn found_on_this_line(&self) -> Option<(Token<'_>, Span)> {
        let last_end = self.before.last().map(|(_, span)| span.end as usize);
        self.found.filter(|(_, span)| {
            last_end.is_none_or(|end| !self.text[end..span.start as usize].contains('\n'))
        })
    }

    pub fn unreadable(&self) -> Option<Diagnostic> {
        let (token, span) = self.found?;
        let written = self.written(span);
        let help = match (token, written.as_str()) {
            (Token::Unterminated, _) => {
                return Some(
                    Diagnostic::new("this quoted text is never closed").at(span).help("end it with `\"`"),
                );
            }
            (Token::Prime, _) => "a name is a quote mark and a word, such as `'a`, with no mark after it",
            (Token::Unknown, "\u{fffd}") => "the text is not valid UTF-8",
            (Token::Unknown, _) => self
                .about_systems()
                .or_else(|| self.other_notation())
                .unwrap_or("a tag, state or file name with such a character needs \"quotes\""),
            _ => return None,
        };
        Some(Diagnostic::new(format!("`{written}` has no meaning here")).at(span).help(help))
    }

    /// The brackets that are open at the mistake, innermost last, each with what would close it.
    pub fn open_brackets(&self) -> Vec<(&'static str, Span)> {
        let mut open = Vec::new();
        for &(token, span) in self.before {
            match token {
                Token::OpenParen => open.push((")", span)),
                Token::OpenBracket => open.push(("]", span)),
                Token::OpenAngle => open.push((">", span)),
                Token::OpenBrace => open.push(("}", span)),
                Token::CloseParen | Token::CloseBracket | Token::CloseAngle | Token::CloseBrace => {
                    _ = open.pop()
                }
                _ => {}
            }
        }
        open
    }

    /// The closing bracket that could come next, and where its partner is.
    fn awaited_bracket(&self) -> Option<(&'static str, Span)> {
        self.open_brackets().pop().filter(|(closer, _)| self.expects(closer))
    }

    pub fn previous(&self) -> Option<Token<'_>> {
        self.before.last().map(|(token, _)| *token)
    }

    pub fn comes_after(&self, token: Token<'_>) -> bool {
        self.before.iter().any(|(earlier, _)| *earlier == token)
    }

    pub fn unclosed(&self) -> Option<Diagnostic> {
        if self.found_on_this_line().is_some() {
            return None;
        }
        let (closer, span) = self.awaited_bracket()?;
        let message = format!("this `{}` is never closed", self.written(span));
        Some(Diagnostic::new(message).at(span).help(format!("add the missing `{closer}`")))
    }

    pub fn unexpected(&self) -> Diagnostic {
        let wanted = self.wanted();
        let error = match (self.found_on_this_line(), self.before.last()) {
            (Some((_, span)), _) => {
                Diagnostic::new(format!("expected {wanted}, found `{}`", self.written(span))).at(span)
            }
            (None, Some(&(_, last))) => {
                Diagnostic::new(format!("expected {wanted} after `{}`", self.written(last))).at(last)
            }
            (None, None) => Diagnostic::new(format!("expected {wanted}, found nothing")).at(Span::default()),
        };
        match self.advice() {
            Some(advice) => error.help(advice),
            None => error,
        }
    }

    /// What could come next, by kind where the list of tokens would be long.
    fn wanted(&self) -> String {
        if self.expects("true") {
            return if self.expects("exists") { "a formula" } else { "a condition such as `x != y`" }
                .to_owned();
        }
        if self.expects("tau") {
            return "a process".to_owned();
        }
        if self.expects("_") && self.expects("!") {
            return "a step such as `tag(x)` or `_`".to_owned();
        }
        if let Some((closer, _)) = self.awaited_bracket().filter(|_| self.expects("*")) {
            return format!("`{closer}` or an operator such as `.`");
        }
        if self.expected == ["("] && self.comes_after(Token::Arrow) {
            return "the end of the transition".to_owned();
        }
        if self.awaits_model() {
            return "a model".to_owned();
        }
        let mut wanted = Vec::new();
        let is_operator =
            |terminal: &str| ["&&", "||", "=>", "<=>", "=", "!=", "(", "[", "quoted"].contains(&terminal);
        if self.expects("&&") {
            wanted.push("an operator such as `&&`".to_owned());
        }
        for &terminal in &self.expected {
            wanted.push(match terminal {
                _ if self.expects("&&") && is_operator(terminal) => continue,
                "at" | "history" | "hiding" | "number" | "quoted" if self.expects("word") => continue,
                "number" if self.expects("name") => continue,
                ":" if self.expects(",") && (self.expects(".") || self.expects("=")) => continue,
                "•" | "!~" | "@" | "by" | "fair" | "strongly" => continue,
                "0" if self.expects("name") => continue,
                "word" if self.expects("quoted") => "a word".to_owned(),
                "word" if self.expects("name") || self.after_binder() => "a variable".to_owned(),
                "word" => "a word".to_owned(),
                "name" => "a name such as `'a`".to_owned(),
                "number" => "a number".to_owned(),
                "quoted" if self.awaits_file() => "a file's name in \"quotes\"".to_owned(),
                "quoted" => "a text in \"quotes\"".to_owned(),
                _ => format!("`{terminal}`"),
            });
        }
        if wanted.is_empty() { "the end of the statement".to_owned() } else { listed(wanted, "or") }
    }

    fn awaits_file(&self) -> bool {
        use Keyword::*;
        matches!(self.before.first(), Some((Token::Keyword(Draw | Save | Load | Export | Replay), _)))
    }

    pub fn awaits_model(&self) -> bool {
        use Keyword::*;
        matches!(self.previous(), Some(Token::Related(_) | Token::Unrelated(_)))
            || matches!(
                self.previous(),
                Some(Token::Keyword(Check | Assert | Why | States | Stats | Simulate))
            )
    }

    fn after_binder(&self) -> bool {
        use Token::*;
        matches!(
            self.before.last(),
            Some((Exists | Forall | BigOr | BigAnd | Fresh | Mu | Nu | Comma | OpenParen, _))
        )
    }
}

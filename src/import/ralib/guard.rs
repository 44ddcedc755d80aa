//! RALib's guards: comparisons joined by `&&`, `||` and `!`.

use super::scope::{ARITHMETIC, RalibScope, outside_the_logic};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::scan::{cited, is_blank};
use crate::import::xml::Element;
use crate::limits::MAX_NESTING;
use crate::syntax::{Guard, GuardKind, Term, Word, too_deep};

const ORDER: &[char] = &['<', '>', '≤', '≥'];
const OPERATORS: &[char] = &['=', '!', '&', '|', '(', ')', '≠', '¬', '∧', '∨'];

/// `None` for an empty guard.
pub fn read(element: Element<'_>, scope: &RalibScope<'_>) -> Result<Option<Guard>> {
    let (whole, span) = (element.value()?, element.value_span());
    if whole.is_empty() {
        return Ok(None);
    }
    if whole.contains(ORDER) {
        return Err(outside_the_logic(&format!("the guard {} orders numbers", cited(whole)), span));
    }
    let mut parser = Parser { scope, whole, rest: whole, span };
    let guard = parser.disjunction(0)?;
    if parser.rest.is_empty() { Ok(Some(guard)) } else { Err(parser.expected("`&&` or `||`")) }
}

struct Parser<'a> {
    scope: &'a RalibScope<'a>,
    whole: &'a str,
    rest: &'a str,
    /// That of the whole guard, whose escapes are resolved already.
    span: Span,
}

impl Parser<'_> {
    fn take(&mut self, spellings: &[&str]) -> bool {
        let rest = spellings.iter().find_map(|spelling| self.rest.strip_prefix(spelling));
        rest.inspect(|rest| self.rest = rest.trim_start_matches(is_blank)).is_some()
    }

    fn disjunction(&mut self, depth: u32) -> Result<Guard> {
        self.chain(&["||", "|", "∨"], GuardKind::Or, |parser| {
            parser.chain(&["&&", "&", "∧"], GuardKind::And, |parser| parser.atom(depth))
        })
    }

    fn chain(
        &mut self,
        operator: &[&str],
        join: fn(Vec<Guard>) -> GuardKind,
        part: impl Fn(&mut Self) -> Result<Guard>,
    ) -> Result<Guard> {
        let mut parts = vec![part(self)?];
        while self.take(operator) {
            parts.push(part(self)?);
        }
        match <[Guard; 1]>::try_from(parts) {
            Ok([only]) => Ok(only),
            Err(parts) => Guard::new(join(parts), self.span),
        }
    }

    fn atom(&mut self, depth: u32) -> Result<Guard> {
        if depth > MAX_NESTING {
            return Err(too_deep(self.span));
        }
        self.scope.grow(3, self.span)?;
        if self.take(&["!", "¬"]) {
            return Guard::new(GuardKind::Not(self.atom(depth + 1)?), self.span);
        }
        if self.take(&["("]) {
            let inside = self.disjunction(depth + 1)?;
            return if self.take(&[")"]) { Ok(inside) } else { Err(self.expected("`)`")) };
        }
        let kind = self.comparison()?;
        Guard::new(kind, self.span)
    }

    fn comparison(&mut self) -> Result<GuardKind> {
        let left = self.word()?;
        let equal = self.take(&["==", "="]);
        if !equal && !self.take(&["!=", "≠"]) {
            if let Ok(truth) = left.text.to_ascii_lowercase().parse() {
                return Ok(GuardKind::Truth(truth));
            }
            self.term(&left)?;
            return Err(self.expected("`==` or `!=`"));
        }
        let right = self.word()?;
        Ok(GuardKind::Compare { left: self.term(&left)?, right: self.term(&right)?, equal })
    }

    fn word(&mut self) -> Result<Word> {
        let (word, rest) = self.rest.split_at(self.rest.find(OPERATORS).unwrap_or(self.rest.len()));
        if word.is_empty() {
            return Err(self.expected("a variable, a constant or a number"));
        }
        self.rest = rest;
        Ok(Word::new(word.trim_end_matches(is_blank), self.span))
    }

    fn term(&self, word: &Word) -> Result<Term> {
        self.scope
            .find(word)
            .ok_or_else(|| self.arithmetic(&word.text).unwrap_or_else(|| self.scope.unknown(word)))
    }

    fn arithmetic(&self, text: &str) -> Option<Diagnostic> {
        let fault = || format!("the guard {} does arithmetic", cited(self.whole));
        text.contains(ARITHMETIC).then(|| outside_the_logic(&fault(), self.span))
    }

    fn expected(&self, wanted: &str) -> Diagnostic {
        let place = if self.rest.is_empty() {
            "at the end".to_owned()
        } else {
            format!("before {}", cited(self.rest))
        };
        self.arithmetic(self.rest).unwrap_or_else(|| {
            Diagnostic::new(format!("the guard {} needs {wanted} {place}", cited(self.whole))).at(self.span)
        })
    }
}

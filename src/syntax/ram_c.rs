//! Formulas by RAM-C's grammar. It reserves no words and brackets every `∧`, `∨` and fixpoint, so a quantifier
//! ends at the operator of the brackets that it is in.

use std::iter::Peekable;
use std::vec::IntoIter;

use super::formula::{
    Dialect, Extremum, Formula, FormulaKind, Modality, Path, PathKind, Quantifier, Term, too_deep,
};
use super::lexer::{Lexer, on_one_line};
use super::reading::Reading;
use super::word::Word;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::limits::{MAX_NESTING, MAX_TOKENS, with_deep_stack};

/// Reads `text`, which is at the offset `start` of its source.
pub fn parse(text: &str, start: usize) -> Result<Reading> {
    let symbols = Lexer::new(text).filter(|(token, _)| !token.is_layout()).take(MAX_TOKENS);
    let placed = |span: Span| Span::new(start + span.start as usize, start + span.end as usize);
    let symbols = Vec::from_iter(symbols.map(|(_, span)| (&text[span.range()], placed(span))));
    let last = Span::new(start, start);
    let mut parser =
        Parser { symbols: symbols.into_iter().peekable(), last, bound: Vec::new(), cut_short: None };
    let body = with_deep_stack(|| parser.formula(0))?;
    if parser.symbols.peek().is_some() {
        return Err(parser.expected("the end"));
    }
    let span = body.span;
    let kind = FormulaKind::Foreign { dialect: Dialect::RamC, text: on_one_line(text).into(), body };
    Ok(Reading { formula: Formula::new(kind, span)?, cut_short: parser.cut_short })
}

struct Parser<'s> {
    symbols: Peekable<IntoIter<(&'s str, Span)>>,
    /// The place of the symbol that was taken last.
    last: Span,
    bound: Vec<Word>,
    cut_short: Option<(Span, Span)>,
}

fn is_identifier(text: &str) -> bool {
    !text.starts_with(|first: char| first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}

fn is_number(text: &str) -> bool {
    text.strip_prefix('-').unwrap_or(text).bytes().all(|byte| byte.is_ascii_digit())
}

impl Parser<'_> {
    fn take_if(&mut self, test: impl Fn(&str) -> bool) -> Option<Word> {
        let (text, span) = self.symbols.next_if(|(text, _)| test(text))?;
        self.last = span;
        Some(Word::new(text, span))
    }

    fn take(&mut self, spellings: &[&str]) -> bool {
        self.take_if(|text| spellings.contains(&text)).is_some()
    }

    fn need(&mut self, spellings: &[&str]) -> Result<()> {
        if self.take(spellings) { Ok(()) } else { Err(self.expected(&format!("`{}`", spellings[0]))) }
    }

    fn expected(&mut self, wanted: &str) -> Diagnostic {
        let span = self.symbols.peek().map_or(self.last, |&(_, span)| span);
        Diagnostic::new(format!("RAM-C's grammar needs {wanted} here")).at(span)
    }

    fn identifier(&mut self) -> Result<Word> {
        self.take_if(is_identifier).ok_or_else(|| self.expected("a variable"))
    }

    /// A tag, a variable or a number.
    fn word(&mut self) -> Result<Word> {
        let word = match self.take_if(|text| text == "-") {
            Some(sign) => {
                let size = self.take_if(is_number);
                size.map(|size| Word::new(&format!("-{}", size.text), sign.span.to(size.span)))
            }
            None => self.take_if(|text| is_identifier(text) || is_number(text) || text == "*"),
        };
        word.ok_or_else(|| self.expected("a word or a number"))
    }

    /// The list in brackets that comes next.
    fn bracketed<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.need(&["("])?;
        let mut items = Vec::new();
        while !self.take(&[")"]) {
            if !items.is_empty() {
                self.need(&[","])?;
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn arguments(&mut self) -> Result<Vec<Term>> {
        self.bracketed(|parser| parser.word().map(term))
    }

    fn under(&mut self, variables: &[Word], depth: u32) -> Result<Formula> {
        self.need(&["."])?;
        self.bound.extend_from_slice(variables);
        let body = self.formula(depth)?;
        self.bound.truncate(self.bound.len() - variables.len());
        Ok(body)
    }

    fn formula(&mut self, depth: u32) -> Result<Formula> {
        if depth > MAX_NESTING {
            return Err(too_deep(self.last));
        }
        let start = self.symbols.peek().map_or(self.last, |&(_, span)| span);
        let kind = if self.take(&["("]) {
            return self.in_brackets(depth + 1);
        } else if self.take(&["["]) {
            self.box_or_comparison(depth + 1)?
        } else if self.take(&["⟨", "<"]) {
            let first = self.word()?;
            self.modal(Modality::Diamond, first, depth + 1)?
        } else if let Some(quantifier) = self.quantifier() {
            let variables = vec![self.identifier()?];
            FormulaKind::Quantified {
                quantifier,
                body: self.under(&variables, depth + 1)?,
                variables,
                sorts: vec![None],
            }
        } else {
            let callee = self.take_if(is_identifier).ok_or_else(|| self.expected("a formula"))?;
            FormulaKind::Call { callee, arguments: self.arguments()? }
        };
        Formula::new(kind, start.to(self.last))
    }

    fn quantifier(&mut self) -> Option<Quantifier> {
        let spellings = [
            (["⋁", "\\OR"], Quantifier::Exists),
            (["⋀", "\\AND"], Quantifier::Forall),
            (["И", "\\NEW"], Quantifier::Fresh),
        ];
        spellings.into_iter().find(|(spellings, _)| self.take(spellings)).map(|(_, quantifier)| quantifier)
    }

    fn in_brackets(&mut self, depth: u32) -> Result<Formula> {
        let opening = self.last;
        if self.take(&["μ", "\\mu"]) {
            return self.fixpoint(Extremum::Least, opening, depth);
        } else if self.take(&["ν", "\\nu"]) {
            return self.fixpoint(Extremum::Greatest, opening, depth);
        }
        let start = self.symbols.peek().map_or(opening, |&(_, span)| span);
        let left = self.formula(depth)?;
        if self.take(&[")"]) {
            return Ok(left);
        }
        let is_or = self.take(&["∨", "\\or"]);
        if !is_or {
            self.need(&["∧", "\\and"])?;
        }
        if left.span.start == start.start {
            self.cut_short = self.cut_short.or(open_quantifier(&left).map(|span| (span, self.last)));
        }
        let parts = vec![left, self.formula(depth)?];
        let span = start.to(self.last);
        self.need(&[")"])?;
        Formula::new(if is_or { FormulaKind::Or(parts) } else { FormulaKind::And(parts) }, span)
    }

    fn fixpoint(&mut self, extremum: Extremum, opening: Span, depth: u32) -> Result<Formula> {
        let (variable, parameters) = (self.identifier()?, self.bracketed(Self::identifier)?);
        let body = self.under(&parameters, depth)?;
        self.need(&[")"])?;
        let arguments = self.arguments()?;
        let sorts = vec![None; parameters.len()];
        let kind = FormulaKind::Fixpoint { extremum, variable, parameters, sorts, arguments, body };
        Formula::new(kind, opening.to(self.last))
    }

    fn box_or_comparison(&mut self, depth: u32) -> Result<FormulaKind> {
        let first = self.word()?;
        let equal = self.take(&["="]);
        if !equal && !self.take(&["≠"]) {
            return self.modal(Modality::Box, first, depth);
        }
        let right = term(self.word()?);
        self.need(&["]"])?;
        Ok(FormulaKind::Compare { left: term(first), right, equal })
    }

    /// The rest of a modality whose label starts with the word `first`.
    fn modal(&mut self, modality: Modality, first: Word, depth: u32) -> Result<FormulaKind> {
        let start = first.span;
        let step = if self.take(&[","]) {
            let names = Some(vec![self.word().map(|word| self.unless_wild(word).map(term))?]);
            PathKind::Step { tag: Some(first).filter(|tag| *tag.text != *"_"), names }
        } else {
            match self.unless_wild(first).map(term) {
                Some(Term::Variable(word)) => PathKind::Bare(word),
                name => PathKind::Step { tag: None, names: name.map(|name| vec![Some(name)]) },
            }
        };
        let path = Path::new(step, start.to(self.last))?;
        self.need(if modality == Modality::Box { &["]"] } else { &["⟩", ">"] })?;
        Ok(FormulaKind::Modal { modality, path, body: self.formula(depth)? })
    }

    /// Where RAM-C would find no variable called `_`, it is our wildcard.
    fn unless_wild(&self, word: Word) -> Option<Word> {
        Some(word).filter(|word| *word.text != *"_" || self.bound.contains(word))
    }
}

fn term(word: Word) -> Term {
    if is_number(&word.text) { Term::Name(word) } else { Term::Variable(word) }
}

/// A quantifier in `formula` that no bracket closes before its end.
fn open_quantifier(formula: &Formula) -> Option<Span> {
    match &*formula.kind {
        FormulaKind::Quantified { .. } => Some(formula.span),
        FormulaKind::Modal { body, .. } if body.span.end == formula.span.end => open_quantifier(body),
        _ => None,
    }
}

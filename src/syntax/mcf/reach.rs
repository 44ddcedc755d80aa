//! How far each binder reaches. In mCRL2's parser some end before an operator, though its manual lets them reach on.
//!
//! mCRL2 lets no variable be spelt like a constant, so such a word outside its binder is a mistake and not a name.

use foldhash::HashMap;

use super::lexer::{Symbol, Symbols};
use super::tree::{Mcf, McfBinder, McfKind};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::syntax::word::Word;
use crate::words::{brief, joined};

/// The first binder that an operator ends, with that operator. A use of a variable out of reach is an error.
pub fn cut_short(tree: &Mcf, symbols: &Symbols<'_>) -> Result<Option<(Span, Span)>> {
    let mut walk = Walk { symbols, bound: Vec::new(), binders: <_>::default(), first: None };
    walk.collect(tree);
    walk.visit(tree, SymbolRole::Recursion)?;
    Ok(walk.first)
}

/// What a word stands for, by its place.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SymbolRole {
    Recursion,
    Action,
    Data,
}

struct Walk<'a> {
    symbols: &'a Symbols<'a>,
    bound: Vec<(&'a Word, SymbolRole)>,
    /// For each variable, the last of its binders that has ended, or else the first.
    binders: HashMap<(&'a Word, SymbolRole), Span>,
    first: Option<(Span, Span)>,
}

fn variables(tree: &Mcf) -> Vec<(&Word, SymbolRole)> {
    match &*tree.kind {
        McfKind::Bound(McfBinder::Quantifier(_, variables), _) => {
            variables.iter().map(|(variable, _)| (variable, SymbolRole::Data)).collect()
        }
        McfKind::Bound(McfBinder::Fixpoint { variable, parameters, .. }, _) => parameters
            .iter()
            .map(|(it, ..)| (it, SymbolRole::Data))
            .chain([(variable, SymbolRole::Recursion)])
            .collect(),
        _ => Vec::new(),
    }
}

impl<'a> Walk<'a> {
    fn collect(&mut self, tree: &'a Mcf) {
        variables(tree)
            .into_iter()
            .for_each(|variable| _ = self.binders.entry(variable).or_insert(tree.span));
        tree.kind.parts().into_iter().for_each(|part| self.collect(part));
    }

    fn visit(&mut self, tree: &'a Mcf, role: SymbolRole) -> Result<()> {
        match &*tree.kind {
            McfKind::Modal { path, body, .. } => {
                self.visit(path, SymbolRole::Action)?;
                self.visit(body, role)
            }
            McfKind::Val(data) => self.visit(data, SymbolRole::Data),
            McfKind::Applied(word, arguments) => {
                self.check(word, role)?;
                arguments.iter().try_for_each(|argument| self.visit(argument, SymbolRole::Data))
            }
            McfKind::Bound(binder, body) => {
                if let McfBinder::Fixpoint { parameters, .. } = binder {
                    parameters.iter().try_for_each(|(.., first)| self.visit(first, SymbolRole::Data))?;
                }
                let outer = self.bound.len();
                self.bound.extend(variables(tree));
                self.visit(body, role)?;
                self.binders.extend(self.bound.drain(outer..).map(|variable| (variable, tree.span)));
                if let Some(&(Symbol::Fixed("&&" | "||" | "=>" | "==" | "!="), at)) =
                    self.from(tree.span.end).first()
                {
                    self.first.get_or_insert((tree.span, at));
                }
                Ok(())
            }
            kind => kind.parts().into_iter().try_for_each(|part| self.visit(part, role)),
        }
    }

    fn check(&self, word: &'a Word, role: SymbolRole) -> Result<()> {
        let is_bound = |role| self.bound.iter().rev().any(|it| *it == (word, role));
        match self.binders.get(&(word, role)) {
            _ if is_bound(role) => Ok(()),
            Some(&binder) => Err(self.out_of_reach(word, binder)),
            None if role == SymbolRole::Recursion && self.binders.contains_key(&(word, SymbolRole::Data)) => {
                Err(Diagnostic::new(format!("`{}` is data, but a formula is needed here", word.text))
                    .at(word.span)
                    .help(format!("in mCRL2 a condition on data is written `val({})`", word.text)))
            }
            None => Ok(()),
        }
    }

    fn from(&self, offset: u32) -> &'a Symbols<'a> {
        &self.symbols[self.symbols.partition_point(|(_, at)| at.start < offset)..]
    }

    fn out_of_reach(&self, word: &Word, binder: Span) -> Diagnostic {
        let error = |reason: &str| {
            Diagnostic::new(format!("`{}` is not bound here: {reason}", word.text)).at(word.span)
        };
        let next = self.from(binder.end).first().filter(|_| binder.end <= word.span.start);
        let Some((next, _)) = next else {
            return error("its binder comes later").help("move the binder before all that it is to cover");
        };
        let error = error(&format!("in mCRL2 its binder ends at the `{}` that follows it", next.text()));
        let reach = before_closing_bracket(self.from(binder.start));
        let is_old = matches!(next, Symbol::Fixed("&&" | "||" | "=>" | "==" | "!="))
            && reach.last().is_some_and(|(_, last)| last.end >= word.span.end);
        error.help(match reach.iter().position(|(symbol, _)| *symbol == Symbol::Fixed(".")) {
            Some(dot) if is_old => {
                let last = (dot + 1).max(reach.len().saturating_sub(SYMBOLS_SHOWN));
                let gap = if last > dot + 1 { " ... " } else { " " };
                let (head, tail) = (brief(&written(&reach[..=dot])), written(&reach[last..]));
                format!("mCRL2 202507 changed this, and before it the binder could reach on; for that meaning, write `({head}{gap}{tail})`")
            }
            _ => "put the binder before all that it is to cover, as in `forall d: D. [a(d) . b(d)] F`".to_owned(),
        })
    }
}

/// How much of a long body is quoted in advice.
const SYMBOLS_SHOWN: usize = 24;

/// The symbols up to a bracket that none of them opens.
fn before_closing_bracket<'a, 's>(symbols: &'a Symbols<'s>) -> &'a Symbols<'s> {
    let (mut depth, mut angles) = (0, 0);
    let length = symbols.iter().position(|(symbol, _)| {
        match symbol.text() {
            "(" | "[" => depth += 1,
            ")" | "]" => depth -= 1,
            "<" if depth == 0 => angles += 1,
            ">" if depth == 0 => angles -= 1,
            _ => {}
        }
        depth < 0 || angles < 0
    });
    &symbols[..length.unwrap_or(symbols.len())]
}

/// On one line, with a space where the text has any.
fn written(symbols: &Symbols<'_>) -> String {
    let words = symbols.chunk_by(|(_, one), (_, next)| one.end == next.start);
    joined(words.map(|word| String::from_iter(word.iter().map(|(symbol, _)| symbol.text()))), " ")
}

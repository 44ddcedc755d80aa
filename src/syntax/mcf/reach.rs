//! Finds the binders that end before an operator. In mCRL2's parser they do, though its manual lets them reach on.

use super::lexer::{Symbol, Symbols};
use super::tree::{Mcf, McfKind};
use crate::diagnostic::{Diagnostic, Span};
use crate::syntax::word::Word;

/// The first such binder, with the operator that ends it. A use of its variable after that is an error.
pub fn cut_short(tree: &Mcf, symbols: &Symbols<'_>) -> Result<Option<(Span, Span)>, Diagnostic> {
    let mut walk = Walk { symbols, bound: Vec::new(), ended: <_>::default(), first: None };
    walk.visit(tree)?;
    Ok(walk.first)
}

struct Walk<'a> {
    symbols: &'a Symbols<'a>,
    bound: Vec<&'a Word>,
    /// The words of the binders that were cut short, each with the operator that did it.
    ended: foldhash::HashMap<&'a Word, &'a str>,
    first: Option<(Span, Span)>,
}

impl<'a> Walk<'a> {
    fn visit(&mut self, tree: &'a Mcf) -> Result<(), Diagnostic> {
        if let McfKind::Applied(word, _) = &*tree.kind
            && let Some(operator) = self.ended.get(word).filter(|_| !self.bound.contains(&word))
        {
            return Err(out_of_reach(word, operator));
        }
        let words = if let McfKind::Bound(binder, _) = &*tree.kind { binder.words() } else { Vec::new() };
        self.bound.extend(&words);
        tree.kind.parts().into_iter().try_for_each(|part| self.visit(part))?;
        self.bound.truncate(self.bound.len() - words.len());
        if !words.is_empty()
            && let Some((operator, at)) = self.operator_after(tree.span)
        {
            self.first.get_or_insert((tree.span, at));
            self.ended.extend(words.into_iter().map(|word| (word, operator)));
        }
        Ok(())
    }

    fn operator_after(&self, span: Span) -> Option<(&'a str, Span)> {
        match *self.symbols.get(self.symbols.partition_point(|(_, at)| at.start < span.end))? {
            (Symbol::Fixed(text @ ("&&" | "||" | "=>" | "==" | "!=")), at) => Some((text, at)),
            _ => None,
        }
    }
}

fn out_of_reach(word: &Word, operator: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "`{}` is not bound here: in mCRL2 its binder ends at the `{operator}` that follows it",
        word.text
    ))
    .at(word.span)
    .help("put brackets around the binder and all that it is to cover, as in `[a] (forall d: D. F && G)`")
}

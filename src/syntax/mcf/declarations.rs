//! The declarations that a file may have around `form ...;`. Only what they say of sorts and functions is kept.

use std::rc::Rc;

use super::lexer::Symbol::{Fixed, Identifier};
use super::lexer::{Symbol, Symbols};
use super::refusal::outside_the_logic;
use crate::diagnostic::Diagnostic;
use crate::name::Name;
use crate::syntax::formula::Sort;
use crate::syntax::word::Word;

const SECTIONS: [&str; 7] = ["sort", "cons", "map", "var", "eqn", "act", "form"];

#[derive(Default)]
pub struct Declarations<'s> {
    sorts: foldhash::HashMap<&'s str, Declared<'s>>,
    /// What `map` declares, and the projections and recognisers of structured sorts.
    pub functions: foldhash::HashSet<&'s str>,
}

enum Declared<'s> {
    /// `struct a | b`
    Values(Rc<[Name]>),
    Alias(&'s str),
    /// A sort of lists, sets, bags or functions.
    Container,
}

fn section<'s>(symbol: &(Symbol<'s>, impl Sized)) -> Option<&'s str> {
    if let Fixed(word) = symbol.0 { SECTIONS.contains(&word).then_some(word) } else { None }
}

/// The declarations, and the symbols of the formula.
pub fn split<'a, 's>(symbols: &'a Symbols<'s>) -> Result<(Declarations<'s>, &'a Symbols<'s>), Diagnostic> {
    let mut declarations = Declarations::default();
    let Some(mut current) = symbols.first().and_then(section) else { return Ok((declarations, symbols)) };
    let mut formula = None;
    for mut item in symbols.split(|(symbol, _)| *symbol == Fixed(";")).filter(|item| !item.is_empty()) {
        let start = item[0].1;
        if let Some(next) = section(&item[0]) {
            (current, item) = (next, &item[1..]);
        }
        if let Some((_, span)) = item.iter().find(|symbol| section(symbol).is_some()) {
            return Err(Diagnostic::new("expected `;` before this").at(*span));
        }
        match current {
            "form" if formula.replace(item).is_some() => {
                return Err(Diagnostic::new("this file already has its formula").at(start).help("keep one"));
            }
            "sort" => declarations.declare_sort(item),
            "map" => {
                let heads = item.iter().take_while(|(symbol, _)| *symbol != Fixed(":"));
                declarations.functions.extend(heads.filter_map(identifier));
            }
            _ => {}
        }
    }
    let missing =
        || Diagnostic::new("these declarations have no formula").at(symbols[0].1).help("add `form FORMULA;`");
    Ok((declarations, formula.ok_or_else(missing)?))
}

fn identifier<'s>(symbol: &(Symbol<'s>, impl Sized)) -> Option<&'s str> {
    if let Identifier(text) = symbol.0 { Some(text) } else { None }
}

impl<'s> Declarations<'s> {
    /// A sort whose constructors take arguments is left undeclared: its values are found on the model's labels.
    fn declare_sort(&mut self, item: &Symbols<'s>) {
        let [(Identifier(name), _), (Fixed("="), _), rest @ ..] = item else { return };
        for pair in rest.windows(2) {
            if let [(Identifier(function), _), (Fixed(":"), _)]
            | [(Fixed("?"), _), (Identifier(function), _)] = pair
            {
                self.functions.insert(function);
            }
        }
        let declared = match rest {
            [(Identifier(other), _)] => Declared::Alias(other),
            [(Fixed("struct"), _), ..] if rest.iter().any(|(symbol, _)| *symbol == Fixed("(")) => return,
            [(Fixed("struct"), _), constructors @ ..] => {
                let constructors = constructors.split(|(symbol, _)| *symbol == Fixed("|"));
                let values =
                    constructors.filter_map(|constructor| identifier(constructor.first()?)).map(Name::new);
                let values: Rc<[Name]> = values.collect();
                if values.is_empty() {
                    return;
                }
                Declared::Values(values)
            }
            _ => Declared::Container,
        };
        self.sorts.insert(name, declared);
    }

    pub fn sort(&self, written: &Word) -> Result<Sort, Diagnostic> {
        let mut text = &*written.text;
        // One more round than there are sorts, so that aliases of each other end.
        for _ in 0..=self.sorts.len() {
            let values = match self.sorts.get(text) {
                Some(Declared::Alias(other)) => {
                    text = other;
                    continue;
                }
                Some(Declared::Container) => {
                    let what = format!("`{text}` is a sort of lists, sets or functions");
                    return Err(outside_the_logic(&what, written.span));
                }
                Some(Declared::Values(values)) => Some(Rc::clone(values)),
                None => None,
            };
            return Ok(Sort { name: Word::new(text, written.span), values });
        }
        Err(Diagnostic::new(format!("the sort `{}` is defined by itself", written.text)).at(written.span))
    }
}

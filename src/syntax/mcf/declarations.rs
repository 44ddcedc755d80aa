//! The declarations that a file may have around `form ...;`: the values of its sorts, its constants and its functions.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::constructors::{Constructor, values};
use super::keywords::SECTIONS;
use super::lexer::Symbol::{Fixed, Identifier};
use super::lexer::{Symbol, Symbols};
use super::refusal::outside_the_logic;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::name::Name;
use crate::syntax::formula::Sort;
use crate::syntax::word::Word;

#[derive(Default)]
pub struct Declarations<'s> {
    sorts: HashMap<&'s str, Declared<'s>>,
    /// By the sort that they make.
    constructors: HashMap<&'s str, Vec<Constructor<'s>>>,
    values: HashMap<&'s str, Rc<[Name]>>,
    /// What `map` declares, and the projections and recognisers of structured sorts.
    pub functions: HashSet<&'s str>,
    /// The functions that an equation gives a value, with that value as a label would spell it.
    pub constants: HashMap<&'s str, String>,
}

enum Declared<'s> {
    /// `sort D;` or `sort D = struct ...;`
    Own,
    Alias(&'s str),
    /// A sort of lists, sets, bags or functions.
    Container,
}

/// The parts of a file.
pub struct Sections<'a, 's> {
    pub declarations: Declarations<'s>,
    /// The two sides of each equation such as `N = 2`.
    pub equations: Vec<(&'s str, &'a Symbols<'s>)>,
    pub formula: &'a Symbols<'s>,
}

fn section<'s>(symbol: &(Symbol<'s>, Span)) -> Option<&'s str> {
    if let Fixed(word) = symbol.0 { SECTIONS.contains(&word).then_some(word) } else { None }
}

fn identifier<'s>(symbol: &(Symbol<'s>, Span)) -> Option<&'s str> {
    if let Identifier(text) = symbol.0 { Some(text) } else { None }
}

pub fn split<'a, 's>(symbols: &'a Symbols<'s>) -> Result<Sections<'a, 's>> {
    let mut declarations = Declarations::default();
    let Some(mut current) = symbols.first().and_then(section) else {
        return Ok(Sections { declarations, equations: Vec::new(), formula: symbols });
    };
    let (mut formula, mut constructors, mut equations) = (None, Vec::new(), Vec::new());
    for mut item in symbols.split(|(symbol, _)| *symbol == Fixed(";")).filter(|item| !item.is_empty()) {
        let start = item[0].1;
        if let Some(next) = section(&item[0]) {
            (current, item) = (next, &item[1..]);
        }
        if let Some((_, span)) = item.iter().find(|symbol| section(symbol).is_some()) {
            return Err(Diagnostic::new("expected `;` before this").at(*span));
        }
        let (heads, sort) = item.split_at(item.iter().take_while(|(it, _)| *it != Fixed(":")).count());
        match current {
            "form" if formula.replace(item).is_some() => {
                return Err(Diagnostic::new("this file already has its formula").at(start).help("keep one"));
            }
            "sort" => constructors.extend(declarations.declare_sort(item)),
            "cons" => {
                constructors.extend(heads.iter().filter_map(|it| Constructor::of_cons(identifier(it)?, sort)))
            }
            "map" => declarations.functions.extend(heads.iter().filter_map(identifier)),
            "eqn" => equations.push(item),
            _ => {}
        }
    }
    refuse_equal_values(&constructors, &equations)?;
    declarations.list_values(constructors);
    let definition = |equation: &&'a Symbols<'s>| match *equation {
        [(Identifier(constant), _), (Fixed("="), _), value @ ..] => Some((*constant, value)),
        _ => None,
    };
    let missing =
        || Diagnostic::new("these declarations have no formula").at(symbols[0].1).help("add `form FORMULA;`");
    let equations = equations.iter().filter_map(definition).collect();
    Ok(Sections { declarations, equations, formula: formula.ok_or_else(missing)? })
}

/// Values that are spelt differently are different names, which `red = amber` or `red == amber = true` would deny.
fn refuse_equal_values(constructors: &[Constructor<'_>], equations: &[&Symbols<'_>]) -> Result<()> {
    let names = HashSet::from_iter(constructors.iter().map(|constructor| constructor.name));
    for equation in equations {
        let [(Identifier(head), span), rest @ ..] = equation else { continue };
        let is_harmless = match rest {
            [(Fixed("=="), _), (other, _), (Fixed("="), _), (Fixed("true"), _)] => *other == Identifier(head),
            _ => {
                rest.iter().any(|(symbol, _)| matches!(symbol, Fixed("==" | "!=" | "<" | "<=" | ">" | ">=")))
            }
        };
        if names.contains(head) && !is_harmless {
            return Err(outside_the_logic(&format!("this makes `{head}` equal to another value"), *span));
        }
    }
    Ok(())
}

impl<'s> Declarations<'s> {
    /// Gives the constructors of a structured sort.
    fn declare_sort(&mut self, item: &Symbols<'s>) -> Vec<Constructor<'s>> {
        let [(Identifier(name), _), (Fixed("="), _), rest @ ..] = item else {
            self.sorts.extend(item.iter().filter_map(identifier).map(|name| (name, Declared::Own)));
            return Vec::new();
        };
        for pair in rest.windows(2) {
            if let [(Identifier(function), _), (Fixed(":"), _)]
            | [(Fixed("?"), _), (Identifier(function), _)] = pair
            {
                self.functions.insert(function);
            }
        }
        let (declared, constructors) = match rest {
            [(Identifier(other), _)] | [(Fixed("("), _), (Identifier(other), _), (Fixed(")"), _)] => {
                (Declared::Alias(other), Vec::new())
            }
            [(Fixed("struct"), _), cases @ ..] => (Declared::Own, Constructor::of_struct(name, cases)),
            _ => (Declared::Container, Vec::new()),
        };
        self.sorts.insert(name, declared);
        constructors
    }

    fn list_values(&mut self, constructors: Vec<Constructor<'s>>) {
        for mut constructor in constructors {
            constructor.arguments.iter_mut().for_each(|sort| *sort = sort.and_then(|it| self.unaliased(it)));
            let sort = self.unaliased(constructor.sort).unwrap_or(constructor.sort);
            self.constructors.entry(sort).or_default().push(constructor);
        }
        // A sort that the specification declares may have further constructors there.
        let own = self.constructors.iter().filter(|(sort, _)| self.sorts.contains_key(*sort));
        self.values = values(own.map(|(sort, constructors)| (*sort, &constructors[..])).collect());
    }

    /// `None` for aliases of each other.
    fn unaliased<'t>(&self, mut sort: &'t str) -> Option<&'t str>
    where
        's: 't,
    {
        for _ in 0..=self.sorts.len() {
            let Some(Declared::Alias(other)) = self.sorts.get(sort) else { return Some(sort) };
            sort = other;
        }
        None
    }

    pub fn sort(&self, written: &Word) -> Result<Sort> {
        let text = self.unaliased(&written.text).ok_or_else(|| {
            Diagnostic::new(format!("the sort `{}` is defined by itself", written.text)).at(written.span)
        })?;
        if let Some(Declared::Container) = self.sorts.get(text) {
            return Err(outside_the_logic(
                &format!("`{text}` is a sort of lists, sets or functions"),
                written.span,
            ));
        }
        Ok(Sort { name: Word::new(text, written.span), values: self.values.get(text).cloned() })
    }

    /// Refuses a quantifier over a sort that has constructors here, if its values could not be listed.
    pub fn admit_quantifier(&self, written: &Word) -> Result<()> {
        let Sort { name, values } = self.sort(written)?;
        if values.is_some() || !self.constructors.contains_key(&*name.text) {
            return Ok(());
        }
        Err(Diagnostic::new(format!("the values of `{}` cannot be listed, so nothing can range over them", name.text))
            .at(name.span)
            .help("the file must declare the sort, and its constructors may take only `Bool` and the file's other small, finite sorts"))
    }
}

//! What a RALib file declares before its transitions: symbols, constants and global variables.

use std::cell::Cell;
use std::rc::Rc;

use super::spelling::{NameWords, VariableWords};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::import::fra::Listed;
use crate::import::scan::cited;
use crate::import::xml::Element;
use crate::limits::MAX_RALIB_SIZE;
use crate::ordered::OrderedMap;
use crate::syntax::{StateTerm, Term, Word};

/// What a location or a transition costs, in parts, before its variables.
const ITEM_SIZE: usize = 6;

pub type ByName<T> = OrderedMap<Rc<str>, T>;

/// What the file says before its transitions.
#[derive(Default)]
pub struct Declarations {
    /// The parameters of each symbol.
    pub inputs: ByName<Vec<Word>>,
    pub outputs: ByName<Vec<Word>>,
    /// The name that each constant stands for.
    pub constants: ByName<Word>,
    /// Each global variable as a script spells it.
    pub globals: ByName<Term>,
    pub variables: VariableWords,
    pub names: NameWords,
    size: Cell<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Input,
    Output,
}

/// A transition with its ends and its symbol looked up.
pub struct VariableLink<'d> {
    pub element: Element<'d>,
    pub source: (usize, Word),
    pub target: (usize, Word),
    pub symbol: Word,
    /// `None` if the symbol is both an input and an output.
    pub direction: Option<Direction>,
}

fn declared_twice(name: &Word) -> Diagnostic {
    Diagnostic::new(format!("{} is declared twice", cited(&name.text))).at(name.span)
}

impl Declarations {
    pub fn read_alphabet(&mut self, alphabet: Element<'_>) -> Result<()> {
        alphabet.only(&["inputs", "outputs"])?;
        for (side, symbols) in [("inputs", &mut self.inputs), ("outputs", &mut self.outputs)] {
            for symbol in alphabet.optional_list(side, "symbol")? {
                let name = symbol.attribute("name")?.word()?;
                let parameters = symbol.list("param")?.enumerate().map(|(index, parameter)| match parameter
                    .optional_attribute("name")?
                {
                    Some(name) => name.word(),
                    None => Ok(Word::new(&format!("p{}", index + 1), parameter.span())),
                });
                let parameters: Vec<Word> = parameters.collect::<Result<_, _>>()?;
                if *symbols.entry(Rc::clone(&name.text)).or_insert_with(|| parameters.clone()) != parameters {
                    return Err(declared_twice(&name));
                }
            }
        }
        Ok(())
    }

    /// Reads the constants and the global variables, and gives the first value of each variable.
    pub fn read_values(&mut self, root: Element<'_>) -> Result<Vec<Term>> {
        for constant in root.optional_list("constants", "constant")? {
            self.grow(ITEM_SIZE, constant.span())?;
            let (name, value) = (constant.attribute("name")?.word()?, self.names.of(&constant.word()?)?);
            if self.constants.insert(Rc::clone(&name.text), value).is_some() {
                return Err(declared_twice(&name));
            }
        }
        let mut first_values = Vec::new();
        for variable in root.optional_list("globals", "variable")? {
            self.grow(ITEM_SIZE, variable.span())?;
            let (name, value) = (variable.attribute("name")?.word()?, variable.word()?);
            let term = Term::Variable(self.variables.add(&name, &VariableWords::default()));
            if self.constants.contains_key(&name.text)
                || self.globals.insert(Rc::clone(&name.text), term).is_some()
            {
                return Err(declared_twice(&name));
            }
            let constant = self.constants.get(&value.text).cloned();
            first_values.push(Term::Name(constant.map_or_else(|| self.names.of(&value), Ok)?));
        }
        Ok(first_values)
    }

    pub fn link<'d>(&self, element: Element<'d>, locations: &Listed) -> Result<VariableLink<'d>> {
        self.grow(ITEM_SIZE + self.globals.len(), element.span())?;
        let symbol = element.attribute("symbol")?.word()?;
        let direction =
            match (self.inputs.contains_key(&symbol.text), self.outputs.contains_key(&symbol.text)) {
                (true, true) => None,
                (true, false) => Some(Direction::Input),
                (false, true) => Some(Direction::Output),
                (false, false) => {
                    return Err(Diagnostic::new(format!(
                        "the symbol {} is not in the alphabet",
                        cited(&symbol.text)
                    ))
                    .at(symbol.span)
                    .suggest(
                        &symbol.text,
                        self.inputs.keys().chain(self.outputs.keys()),
                        "symbols",
                    ));
                }
            };
        let end = |name| locations.find(element.attribute(name)?.word()?);
        Ok(VariableLink { element, source: end("from")?, target: end("to")?, symbol, direction })
    }

    pub fn holding_globals(&self, location: Word) -> Result<StateTerm> {
        self.grow(ITEM_SIZE + self.globals.len(), location.span)?;
        Ok(StateTerm::new(location, self.globals.values().cloned().collect()))
    }

    pub fn grow(&self, parts: usize, span: Span) -> Result<()> {
        self.size.set(self.size.get() + parts);
        if self.size.get() > MAX_RALIB_SIZE {
            return Err(Diagnostic::too_many("this model", MAX_RALIB_SIZE, "parts")
                .at(span)
                .help("each global variable counts again for every location and every transition"));
        }
        Ok(())
    }
}

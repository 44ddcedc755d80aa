//! The XML of RALib and the Automata Wiki: an automaton whose every state holds all the global variables.

mod direction;
mod guard;
mod spelling;
mod transition;

use std::cell::Cell;
use std::rc::Rc;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::fra::Listed;
use super::scan::{cited, expected};
use super::xml::Node;
use crate::diagnostic::{Diagnostic, Span};
use crate::limits::MAX_RALIB_SIZE;
use crate::model::Automaton;
use crate::syntax::{AutomatonItem, StateTerm, Term, Word};
use crate::words::grouped;
use direction::Direction;
use spelling::{Names, Variables};

/// What a location or a transition costs, in parts, before its variables.
const ITEM_SIZE: usize = 6;

type Table<T> = IndexMap<Rc<str>, T, RandomState>;

/// What the file says before its transitions.
#[derive(Default)]
struct Declarations {
    /// The parameters of each symbol.
    inputs: Table<Vec<Word>>,
    outputs: Table<Vec<Word>>,
    /// The name that each constant stands for.
    constants: Table<Word>,
    /// Each global variable as a script spells it.
    globals: Table<Term>,
    variables: Variables,
    names: Names,
    size: Cell<usize>,
}

/// A transition with its ends and its symbol looked up.
struct Edge<'d> {
    element: Node<'d>,
    source: (usize, Word),
    target: (usize, Word),
    symbol: Word,
    /// `None` if the symbol is both an input and an output.
    direction: Option<Direction>,
}

/// The model, and warnings.
pub fn read(root: Node<'_>) -> Result<(Automaton, Vec<Diagnostic>), Diagnostic> {
    root.refuse_misspellings(&["alphabet", "constants", "globals", "locations", "transitions"])?;
    let mut declared = Declarations::default();
    declared.read_alphabet(root.required("alphabet")?)?;
    let first_values = declared.read_values(root)?;

    let mut items = vec![AutomatonItem::Constants(declared.constants.values().cloned().collect())];
    let (mut locations, mut initial) = (Listed::default(), None);
    let list = root.required("locations")?;
    for location in list.list("location")? {
        let name = location.attribute("name")?.word()?;
        let index = locations.add(&name);
        if is_initial(location)? && initial.replace((index, name.clone())).is_some() {
            return Err(location.error("this is a second initial location".to_owned()).help("keep one"));
        }
        items.push(AutomatonItem::State(declared.holding_globals(name)?));
    }
    let (start, location) = initial.ok_or_else(|| {
        list.error("no location is initial".to_owned()).help("mark one with `initial=\"true\"`")
    })?;
    items.push(AutomatonItem::Initial(StateTerm { location, arguments: first_values }));

    let edges = root.required("transitions")?.list("transition")?;
    let edges: Vec<Edge> =
        edges.map(|element| declared.edge(element, &locations)).collect::<Result<_, _>>()?;
    let directions = direction::of_each(&edges, start)?;
    // One rule at a time, so that they are not all held twice.
    let mut failure = None;
    let rules = edges.into_iter().zip(directions).map_while(|(edge, direction)| {
        transition::rule(&declared, edge, direction).map_err(|error| failure = Some(error)).ok()
    });
    let automaton = Automaton::new(items.into_iter().chain(rules.map(AutomatonItem::Rule)), root.span());
    failure.map_or(Ok(()), Err)?;
    Ok((automaton?, declared.names.into_warnings()))
}

fn is_initial(location: Node<'_>) -> Result<bool, Diagnostic> {
    let Some(attribute) = location.optional_attribute("initial")? else { return Ok(false) };
    match attribute.value()?.to_ascii_lowercase().as_str() {
        "true" | "1" => Ok(true),
        "false" | "0" | "" => Ok(false),
        _ => Err(expected("`true` or `false`", attribute.value()?, attribute.value_span())),
    }
}

fn declared_twice(name: &Word) -> Diagnostic {
    Diagnostic::new(format!("{} is declared twice", cited(&name.text))).at(name.span)
}

impl Declarations {
    fn read_alphabet(&mut self, alphabet: Node<'_>) -> Result<(), Diagnostic> {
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
    fn read_values(&mut self, root: Node<'_>) -> Result<Vec<Term>, Diagnostic> {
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
            let term = Term::Variable(self.variables.add(&name, &Variables::default()));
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

    fn edge<'d>(&self, element: Node<'d>, locations: &Listed) -> Result<Edge<'d>, Diagnostic> {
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
        Ok(Edge { element, source: end("from")?, target: end("to")?, symbol, direction })
    }

    fn holding_globals(&self, location: Word) -> Result<StateTerm, Diagnostic> {
        self.grow(ITEM_SIZE + self.globals.len(), location.span)?;
        Ok(StateTerm { location, arguments: self.globals.values().cloned().collect() })
    }

    fn grow(&self, parts: usize, span: Span) -> Result<(), Diagnostic> {
        self.size.set(self.size.get() + parts);
        if self.size.get() > MAX_RALIB_SIZE {
            let message =
                format!("this model has more than {} parts, which is the limit", grouped(MAX_RALIB_SIZE));
            return Err(Diagnostic::limit(message)
                .at(span)
                .help("each global variable counts again for every location and every transition"));
        }
        Ok(())
    }
}

//! The XML of RAM-C and DEQ: a fresh-register automaton, element by element.

use super::fra::FraBuilder;
use super::scan::{cited, expected};
use super::xml::Element;
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::model::Fra;
use crate::ordered::OrderedMap;
use crate::syntax::{Operation, Register, Transition};
use crate::words::listed;

/// The model, and a warning if its registers had to be numbered.
pub fn read(root: Element<'_>) -> Result<(Fra, Option<Diagnostic>)> {
    let mut builder = FraBuilder::default();
    root.refuse_misspellings(&["states", "initial-state", "transitions", "final-state", "final-states"])?;
    let (registers, warning) = Registers::of(root)?;
    for state in root.required("states")?.list("state")? {
        state.refuse_misspellings(&["id", "available-registers"])?;
        let name = state.required("id")?.word()?;
        builder.list(&name)?;
        let available = state.optional_list("available-registers", "register")?;
        builder.state(name, available.map(|element| registers.number(element)))?;
    }
    let initial = root.required("initial-state")?.word()?;
    for transition in root.required("transitions")?.list("transition")? {
        builder.transition(read_transition(transition, &registers)?)?;
    }
    Ok((builder.finish(initial, "in `<available-registers>`")?, warning))
}

/// RAM-C calls a register by any text, and tells `1` from `01`. Here each needs a number.
struct Registers<'d>(OrderedMap<&'d str, Register>);

impl<'d> Registers<'d> {
    /// `1` and `r1` keep their number, unless that would make two registers one. Then all are counted from 1.
    fn of(root: Element<'d>) -> Result<(Self, Option<Diagnostic>)> {
        let mut places = OrderedMap::<&str, Span>::default();
        let mut note = |element: Element<'d>| {
            element.value().map(|text| _ = places.entry(text).or_insert(element.value_span()))
        };
        for state in root.required("states")?.list("state")? {
            state.optional_list("available-registers", "register")?.try_for_each(&mut note)?;
        }
        for transition in root.optional_list("transitions", "transition")? {
            transition.optional("register")?.map_or(Ok(()), &mut note)?;
        }
        let mut taken = foldhash::HashSet::default();
        let mut own_number = |text: &str| {
            let digits =
                text.trim_start_matches(|character: char| character.is_alphabetic() || character == '_');
            digits.parse().ok().filter(|&number: &Register| taken.insert(number))
        };
        let mut numbers = OrderedMap::default();
        for (&text, &span) in &places {
            let Some(number) = own_number(text) else {
                let counted = Self(places.keys().copied().zip(1..).collect());
                let pairs = counted.0.iter().map(|(text, number)| format!("{} is {number}", cited(text)));
                let message = format!("the registers are numbered here: {}", listed(pairs, "and"));
                return Ok((counted, Some(Diagnostic::new(message).at(span))));
            };
            numbers.insert(text, number);
        }
        Ok((Self(numbers), None))
    }

    fn number(&self, element: Element<'_>) -> Result<Register> {
        match element.value()? {
            "" => Err(expected("a register", "", element.span())),
            text => Ok(self.0[text]),
        }
    }
}

fn read_transition(element: Element<'_>, registers: &Registers<'_>) -> Result<Transition> {
    element.only(&["from", "input", "op", "register", "to"])?;
    let tag = match element.optional("input")? {
        Some(input) if !input.value()?.is_empty() => Some(input.word()?),
        _ => None,
    };
    Ok(Transition {
        source: element.required("from")?.word()?,
        tag,
        register: registers.number(element.required("register")?)?,
        operation: read_operation(element.required("op")?)?,
        target: element.required("to")?.word()?,
        span: element.span(),
    })
}

fn read_operation(element: Element<'_>) -> Result<Operation> {
    let operations = [
        ("Read", Operation::Read),
        ("Stored", Operation::Read),
        ("Known", Operation::Read),
        ("LFresh", Operation::LocallyFresh),
        ("GFresh", Operation::GloballyFresh),
    ];
    let written = element.value()?;
    let found = operations.iter().find(|(name, _)| name.eq_ignore_ascii_case(written));
    // No nearest spelling: `Fresh` is as near to one kind of freshness as to the other.
    found.map(|&(_, operation)| operation).ok_or_else(|| {
        expected("`Read`, `Stored`, `Known`, `LFresh` or `GFresh`", written, element.value_span())
    })
}

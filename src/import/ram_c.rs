//! The XML of RAM-C and DEQ: a fresh-register automaton, element by element.

use super::fra::{FraBuilder, register};
use super::scan::expected;
use super::xml::Node;
use crate::diagnostic::Diagnostic;
use crate::model::Fra;
use crate::syntax::{Operation, Register, Transition};

pub fn read(root: Node<'_>) -> Result<Fra, Diagnostic> {
    let mut builder = FraBuilder::default();
    root.refuse_misspellings(&["states", "initial-state", "transitions", "final-state", "final-states"])?;
    for state in root.required("states")?.list("state")? {
        state.refuse_misspellings(&["id", "available-registers"])?;
        let name = state.required("id")?.word()?;
        builder.list(&name)?;
        builder.state(name, state.optional_list("available-registers", "register")?.map(read_register))?;
    }
    let initial = root.required("initial-state")?.word()?;
    for transition in root.required("transitions")?.list("transition")? {
        builder.transition(read_transition(transition)?)?;
    }
    builder.finish(initial, "in `<available-registers>`")
}

fn read_register(element: Node<'_>) -> Result<Register, Diagnostic> {
    register(element.value()?, element.value_span())
}

fn read_transition(element: Node<'_>) -> Result<Transition, Diagnostic> {
    element.only(&["from", "input", "op", "register", "to"])?;
    let tag = match element.optional("input")? {
        Some(input) if !input.value()?.is_empty() => Some(input.word()?),
        _ => None,
    };
    Ok(Transition {
        source: element.required("from")?.word()?,
        tag,
        register: read_register(element.required("register")?)?,
        operation: read_operation(element.required("op")?)?,
        target: element.required("to")?.word()?,
        span: element.span(),
    })
}

fn read_operation(element: Node<'_>) -> Result<Operation, Diagnostic> {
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

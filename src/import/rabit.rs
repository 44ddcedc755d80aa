//! RABiT's fresh-register automata: five groups in braces.

use super::fra::FraBuilder;
use super::scan::{Scanned, is_blank};
use crate::diagnostic::{Diagnostic, Result, Span};
use crate::model::Fra;
use crate::syntax::{Operation, Register, Transition, Word};

const LAYOUT: &str = "RABiT's format is `{states}{initial}{(state,registers...)...}{(from,tag,register,K|L|G,to)...}{final states}`";

pub fn read(text: &str) -> Result<Fra> {
    let mut rest = Scanned::new(text, 0).trimmed();
    let mut group = |what| bracketed(&mut rest, ['{', '}'], what).map(|(inside, _)| inside);
    let (states, initial) = (group("the states")?, group("the initial state")?);
    let (available, transitions) = (group("the available registers")?, group("the transitions")?);
    if !rest.text.is_empty() {
        bracketed(&mut rest, ['{', '}'], "the final states")?;
    }
    if !rest.text.is_empty() {
        return Err(rest.instead_of("the end of the file").help(LAYOUT));
    }

    let mut builder = FraBuilder::default();
    for state in states.fields(',').filter(|state| !state.text.is_empty()) {
        builder.list(&state.word())?;
    }
    each_tuple(available, "a state and its registers", |tuple, _| {
        let mut fields = tuple.fields(',');
        let name = state(fields.next().unwrap_or(tuple))?;
        let registers = fields.filter(|field| !field.text.is_empty());
        builder.state(name, registers.map(register))
    })?;
    each_tuple(transitions, "a transition", |tuple, span| builder.transition(transition(tuple, span)?))?;
    builder.finish(state(initial)?, "in the third pair of braces")
}

/// Takes `what`, in brackets, off the start of `rest`. Gives the inside, and the span with the brackets.
fn bracketed<'s>(
    rest: &mut Scanned<'s>,
    [open, close]: [char; 2],
    what: &str,
) -> Result<(Scanned<'s>, Span)> {
    if !rest.text.starts_with(open) {
        let first = rest.first_character();
        return Err(first.instead_of(&format!("`{open}` and {what}")).help(LAYOUT));
    }
    let (opening, after) = rest.split_at(1);
    let Some((inside, after)) = after.split(close).filter(|(inside, _)| !inside.text.contains(open)) else {
        return Err(Diagnostic::new(format!("this `{open}` is never closed"))
            .at(opening.span())
            .help(LAYOUT));
    };
    let whole = rest.split_at(rest.text.find(close).map_or(0, |index| index + 1)).0;
    *rest = after;
    Ok((inside, whole.span()))
}

fn each_tuple(
    mut rest: Scanned<'_>,
    what: &str,
    mut visit: impl FnMut(Scanned<'_>, Span) -> Result<()>,
) -> Result<()> {
    while let Some(start) = rest.text.find(|character| character != ',' && !is_blank(character)) {
        rest = rest.split_at(start).1;
        let (tuple, span) = bracketed(&mut rest, ['(', ')'], what)?;
        visit(tuple, span)?;
    }
    Ok(())
}

fn state(name: Scanned<'_>) -> Result<Word> {
    if name.text.is_empty() || name.text.contains(',') {
        return Err(name.instead_of("one state").help(LAYOUT));
    }
    Ok(name.word())
}

fn register(digits: Scanned<'_>) -> Result<Register> {
    digits.text.parse().map_err(|_| digits.instead_of("the number of a register"))
}

fn transition(tuple: Scanned<'_>, span: Span) -> Result<Transition> {
    let [source, tag, number, operation, target] = tuple.fields(',').take(6).collect::<Vec<_>>()[..] else {
        return Err(tuple.instead_of("the five parts `from,tag,register,K|L|G,to`"));
    };
    let operation = match operation.text {
        "K" | "k" => Operation::Read,
        "L" | "l" => Operation::LocallyFresh,
        "G" | "g" => Operation::GloballyFresh,
        _ => return Err(operation.instead_of("`K` (known), `L` (locally fresh) or `G` (globally fresh)")),
    };
    Ok(Transition {
        source: state(source)?,
        tag: (!tag.text.is_empty()).then(|| tag.word()),
        register: register(number)?,
        operation,
        target: state(target)?,
        span,
    })
}

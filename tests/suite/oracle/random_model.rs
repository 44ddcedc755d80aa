//! Random models, small enough for the naive evaluator and lively enough to tell formulas apart.

use fastrand::Rng;

use super::model::{Argument, Guard, HELD, Kind, Model, Operation, Rule, Transition};
use super::names::{Name, Names, Term, initial_content};
use super::one_of;

pub fn model(rng: &mut Rng) -> Model {
    // The game treats the history differently by which kinds of freshness a model has.
    let both = [Operation::LocallyFresh, Operation::GloballyFresh];
    let freshness = one_of(rng, &[&both[..1], &both[1..], &both, &both]);
    if rng.u8(..5) < 2 { fra(rng, freshness) } else { automaton(rng, freshness) }
}

/// Names for the registers of `location`.
pub fn held(rng: &mut Rng, model: &Model, location: usize) -> Vec<Name> {
    let count = model.registers[location].len();
    let mut names = [0, 1, 2, 3];
    rng.shuffle(&mut names);
    match model.kind {
        Kind::Fra(_) => names[..count].to_vec(),
        Kind::Automaton(_) => (0..count).map(|_| rng.u8(..3)).collect(),
    }
}

/// Most locations get a way out, and a way in from the one before.
fn edges(rng: &mut Rng, locations: usize) -> Vec<(usize, usize)> {
    let mut edges: Vec<_> = (1..locations).map(|target| (target - 1, target)).collect();
    edges.extend(
        (0..rng.usize(1..=locations + 3))
            .map(|index| (locations - 1 - index % locations, rng.usize(..locations))),
    );
    edges
}

fn fra(rng: &mut Rng, freshness: &[Operation]) -> Model {
    let (locations, most) = (rng.usize(1..=4), one_of(rng, &[1, 2, 2, 3]));
    let mut registers: Vec<Vec<usize>> = vec![(1..=most).filter(|_| rng.u8(..3) == 0).collect()];
    for before in 0..locations - 1 {
        let added = rng.usize(1..=most);
        let kept = (1..=most)
            .filter(|index| (*index == added || registers[before].contains(index)) && rng.u8(..6) > 0);
        registers.push(kept.collect());
    }
    let tags: &[&str] = one_of(rng, &[&[""][..], &["s", "t"], &["s", "t"], &["", "s", "t"]]);
    let mut transitions = Vec::new();
    for (source, target) in edges(rng, locations) {
        let (has, needs) = (&registers[source], &registers[target]);
        let missing: Vec<usize> = needs.iter().copied().filter(|index| !has.contains(index)).collect();
        let (register, operation) = match missing[..] {
            [] if !has.is_empty() && rng.bool() => (one_of(rng, has), Operation::Read),
            [] => (rng.usize(1..=most), one_of(rng, freshness)),
            [register] => (register, one_of(rng, freshness)),
            _ => continue,
        };
        transitions.push(Transition { source, tag: one_of(rng, tags), register, operation, target });
    }
    let initial = registers[0].iter().copied().map(initial_content).collect();
    Model { kind: Kind::Fra(transitions), registers, constants: Names::default(), initial }
}

fn automaton(rng: &mut Rng, freshness: &[Operation]) -> Model {
    let widths: Vec<usize> = (0..rng.usize(1..=4)).map(|_| one_of(rng, &[0, 0, 1, 1, 1, 2, 2, 3])).collect();
    let constants = Names::default().with((0..2).filter(|_| rng.u8(..5) == 0));
    let alphabet = [("s", 1), ("t", rng.usize(1..=2)), one_of(rng, &[("n", 0), ("n", 0), ("s", 2), ("", 1)])];
    let mut rules = Vec::new();
    for (source, target) in edges(rng, widths.len()) {
        let held = HELD[..widths[source]].iter().copied().map(Term::Variable);
        let mut terms: Vec<Term> = constants.iter().map(Term::Name).chain(held).collect();
        let (tag, arity) =
            if terms.is_empty() && widths[target] > 0 { alphabet[1] } else { one_of(rng, &alphabet) };
        let arguments = ["i", "j"][..arity]
            .iter()
            .map(|variable| argument(rng, variable, &mut terms, freshness))
            .collect();
        let guard = (terms.len() > 1 && rng.u8(..3) == 0).then(|| guard(rng, &terms, 2));
        // Mostly different names, but they may coincide.
        rng.shuffle(&mut terms);
        let mut keep =
            |index| if index < terms.len() && rng.u8(..6) > 0 { terms[index] } else { one_of(rng, &terms) };
        let keeps = (0..widths[target]).map(&mut keep).collect();
        rules.push(Rule { source, tag, arguments, guard, target, keeps });
    }
    let initial = (0..widths[0]).map(|_| rng.u8(..3)).collect();
    let registers = widths.iter().map(|&width| (1..=width).collect()).collect();
    Model { kind: Kind::Automaton(rules), registers, constants, initial }
}

fn argument(
    rng: &mut Rng,
    variable: &'static str,
    terms: &mut Vec<Term>,
    freshness: &[Operation],
) -> Argument {
    let is_global = one_of(rng, freshness) == Operation::GloballyFresh;
    let argument = match rng.u8(..10) {
        0..4 if !terms.is_empty() => return Argument::Just(one_of(rng, terms)),
        _ if is_global => Argument::Fresh(variable),
        4 if !terms.is_empty() => return Argument::Ignored,
        _ if rng.bool() => Argument::New(variable),
        _ => Argument::Any(variable),
    };
    terms.push(Term::Variable(variable));
    argument
}

fn guard(rng: &mut Rng, terms: &[Term], depth: u8) -> Guard {
    let choice = if depth == 0 { 0 } else { rng.u8(..6) };
    let mut part = || Box::new(guard(rng, terms, depth - 1));
    match choice {
        1 | 2 => Guard::Not(part()),
        3 => Guard::And(part(), part()),
        4 => Guard::Or(part(), part()),
        _ => {
            let pair = rng.choose_multiple(terms.iter().copied(), 2);
            Guard::Equal(pair[0], pair[1])
        }
    }
}

//! A block of equations: which of them use each other, and so are one fixpoint together.
//!
//! In `X max= [a] Y && Z; Y min= <b> X; Z min= <c> Z`, X and Y are a cycle, in which X is the outer fixpoint as it
//! comes first. Z is a cycle of its own, below theirs.

use std::collections::BTreeMap;
use std::rc::Rc;

use indexmap::IndexMap;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use super::definition::{BlockEquation, Definition, Equations, Provenance};
use super::scopes::{Known, Scopes};
use super::usage::Polarity;
use crate::diagnostic::{Diagnostic, Result, Source, Span};
use crate::syntax::{Equation, Parameters};

/// Checks `written`, and gives each equation as other formulas use it. `complete` adds what the session knows.
pub fn solutions(
    written: &[Equation],
    known: Known<'_>,
    source: &Rc<Source>,
    complete: impl Fn(Definition) -> Definition,
) -> Result<Vec<Definition>> {
    let mut siblings = IndexMap::new();
    for Equation { name, parameters, .. } in written {
        if siblings.insert(Rc::clone(&name.text), parameters.len()).is_some() {
            let message = format!("there are two equations for `{}`", name.text);
            return Err(Diagnostic::new(message).at(name.span).help("keep one, or rename the other"));
        }
    }
    let (mut block, mut negations) = (Equations::new(), Vec::new());
    for (caller, Equation { name, parameters, extremum, body }) in written.iter().enumerate() {
        let parameters = Parameters::from(parameters.clone());
        let mut scopes = Scopes::new(known, &parameters, false).among(&siblings);
        let checked = scopes.definition(body, source)?;
        let (provenance, mut calls) = (Provenance::Equation(*extremum), BTreeMap::<_, Polarity>::new());
        for (callee, polarity, span) in scopes.sibling_calls {
            calls.entry(callee).and_modify(|all| *all = all.or(polarity)).or_insert(polarity);
            negations.extend(polarity.odd.then_some((caller, callee, span)));
        }
        let definition =
            Rc::new(complete(Definition { name: Some(Rc::clone(&name.text)), provenance, ..checked }));
        let member =
            BlockEquation { definition, extremum: *extremum, calls, cycle: Rc::default(), height: 0 };
        block.insert(Rc::clone(&name.text), member);
    }
    find_cycles(&mut block);
    if let Some(&(_, callee, span)) =
        negations.iter().find(|(from, to, _)| block[*from].height == block[*to].height)
    {
        return Err(negated_in_a_cycle(&written[callee].name.text, span));
    }
    let definitions = || block.values().map(|member| &member.definition);
    let size = definitions().map(|it| it.size).fold(0, u64::saturating_add);
    let depth = definitions().map(|it| it.depth).max().unwrap_or(0) + 1;
    let block = Rc::new(block);
    let solution = |(index, member): (usize, &BlockEquation)| Definition {
        provenance: Provenance::Solution(Rc::clone(&block), index),
        size,
        depth,
        ..(*member.definition).clone()
    };
    Ok(block.values().enumerate().map(solution).collect())
}

fn find_cycles(block: &mut Equations) {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes = Vec::from_iter(block.iter().map(|_| graph.add_node(())));
    for (member, &from) in block.values().zip(&nodes) {
        graph.extend_with_edges(member.calls.keys().map(|&to| (from, nodes[to])));
    }
    // A component comes after all that it leads to.
    for (height, component) in kosaraju_scc(&graph).into_iter().enumerate() {
        let mut cycle = Vec::from_iter(component.into_iter().map(|node| node.index()));
        cycle.sort_unstable();
        let cycle: Rc<[usize]> = cycle.into();
        for &index in cycle.iter() {
            (block[index].cycle, block[index].height) = (Rc::clone(&cycle), height);
        }
    }
}

fn negated_in_a_cycle(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(format!("`{name}` is under a negation in an equation that it depends on, so it has no meaning"))
        .at(span)
        .help("equations that use each other must do so under an even number of negations; the left side of `=>` counts as one")
}

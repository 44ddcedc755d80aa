//! Finds the fixpoint that the user means.

use std::rc::Rc;

use foldhash::HashMap;

use crate::diagnostic::{Diagnostic, Result};
use crate::logic::{EquationPlace, Fixpoint, Kind, Nnf, NodeId};
use crate::syntax::FixpointChoice;
use crate::words::count;

/// How `stages of` names a fixpoint.
#[derive(Clone)]
pub struct FixpointName {
    pub variable: Rc<str>,
    /// Which of the fixpoints with that variable it is, from 1.
    pub number: usize,
}

/// The fixpoints that `from` has or calls, the outer before the inner and then from left to right.
pub fn met_from(nnf: &Nnf, from: NodeId) -> Vec<usize> {
    let (mut met, mut to_visit) = (Vec::new(), vec![from]);
    let (mut is_visited, mut is_met) = (vec![false; nnf.nodes.len()], vec![false; nnf.fixpoints.len()]);
    while let Some(id) = to_visit.pop() {
        match nnf.node(id).kind {
            _ if std::mem::replace(&mut is_visited[id as usize], true) => {}
            Kind::Call { fixpoint, .. } if !std::mem::replace(&mut is_met[fixpoint], true) => {
                met.push(fixpoint);
                let Fixpoint { node, equation, .. } = &nnf.fixpoints[fixpoint];
                to_visit.extend((*node < id || equation.is_some()).then_some(node));
            }
            ref kind => to_visit.extend(kind.parts().iter().rev()),
        }
    }
    met
}

/// The fixpoints that are written with `mu` or `nu`, the outermost first.
pub fn named(nnf: &Nnf) -> Vec<(usize, FixpointName)> {
    let mut uses = HashMap::<&str, usize>::default();
    let name = |fixpoint: usize| {
        let variable = nnf.fixpoints[fixpoint].variable.as_ref()?;
        let number = *uses.entry(variable).and_modify(|uses| *uses += 1).or_insert(1);
        Some((fixpoint, FixpointName { variable: Rc::clone(variable), number }))
    };
    met_from(nnf, nnf.root).into_iter().filter_map(name).collect()
}

/// `chosen`, with the equations that are iterated together with it, in the order in which they are written. Those are
/// all of its sign, except that an equation of the other sign in a cycle keeps apart those before it and after it.
pub fn together_with(nnf: &Nnf, chosen: usize) -> Vec<usize> {
    let Some(EquationPlace { cycle, block, .. }) = &nnf.fixpoints[chosen].equation else {
        return vec![chosen];
    };
    let kind = |index: usize| {
        let fixpoint = &nnf.fixpoints[index];
        (
            fixpoint.favours,
            nnf.node(fixpoint.node).written.negated,
            fixpoint.equation.as_ref().map(|it| it.block),
        )
    };
    let is_alike = |other: &usize| kind(*other) == (kind(chosen).0, kind(chosen).1, Some(*block));
    if !cycle.clone().all(|other| is_alike(&other)) {
        let first = (cycle.start..=chosen).rev().take_while(is_alike).last().unwrap_or(chosen);
        return (first..cycle.end).take_while(is_alike).collect();
    }
    let places =
        nnf.fixpoints.iter().enumerate().filter_map(|(index, it)| Some((index, it.equation.as_ref()?)));
    let cycles =
        places.filter(|(index, place)| *index == place.cycle.start).map(|(_, place)| place.cycle.clone());
    let mut together = Vec::from_iter(cycles.filter(|cycle| cycle.clone().all(|it| is_alike(&it))).flatten());
    together.sort_by_key(|&index| nnf.fixpoints[index].equation.as_ref().map(|it| it.index));
    together
}

/// The fixpoint that is `wanted`, or else the outermost. A repetition counts only if there is no `mu` or `nu`.
pub fn chosen(nnf: &Nnf, wanted: Option<&FixpointChoice>) -> Result<usize> {
    let named = named(nnf);
    let Some(FixpointChoice { variable, number }) = wanted else {
        let repetition = || met_from(nnf, nnf.root).first().copied();
        return named.first().map(|(fixpoint, _)| *fixpoint).or_else(repetition).ok_or_else(|| {
            Diagnostic::new("this formula has no fixpoint, so it has no stages")
                .help("`states` shows where it holds; `help mu` explains fixpoints")
        });
    };
    let alike = Vec::from_iter(named.iter().filter(|(_, name)| name.variable == variable.text));
    let found = alike.iter().find(|(_, name)| name.number == number.unwrap_or(1));
    found.map(|(fixpoint, _)| *fixpoint).ok_or_else(|| match alike.len() {
        0 => Diagnostic::new(format!("the formula has no fixpoint `{}`", variable.text))
            .at(variable.span)
            .help("it has no `mu` or `nu`; `stages` alone shows a repetition such as `[_*]`")
            .suggest(&variable.text, named.iter().map(|(_, name)| &name.variable), "fixpoints"),
        total => Diagnostic::new(format!(
            "the formula has {} called `{}`",
            count(total, "fixpoint"),
            variable.text
        ))
        .at(variable.span)
        .help("they are numbered from 1, the outermost first"),
    })
}

//! A closure is what chaining its pairs gives.

use std::collections::BTreeSet;

use super::Equivalence;
use crate::compare::played::{Pair, Point};
use crate::limits::Budget;
use crate::model::Orbit;

const REGISTERS: usize = 4;

/// An orbit on the left, one on the right, and for each register of the first the one that holds the same name.
type Matching = (u32, u32, Vec<Option<u32>>);

fn all_links() -> Vec<Matching> {
    let matchings = (0..REGISTERS).fold(vec![Vec::new()], |shorter: Vec<Vec<Option<u32>>>, _| {
        let partners = (0..REGISTERS as u32).map(Some).chain([None]);
        let longer = shorter.iter().flat_map(|start| {
            let free = partners.clone().filter(|partner| partner.is_none() || !start.contains(partner));
            free.map(|partner| [&start[..], &[partner]].concat())
        });
        longer.collect()
    });
    (0..4).flat_map(|orbits| matchings.iter().map(move |it| (orbits / 2, orbits % 2, it.clone()))).collect()
}

fn pair((left, right, partners): &Matching) -> Pair {
    let held = (REGISTERS as u32..).zip(partners).map(|(own, partner)| partner.unwrap_or(own));
    let left = Point { orbit: Orbit(*left), registers: held.collect() };
    let right = Point { orbit: Orbit(*right), registers: (0..REGISTERS as u32).collect() };
    Pair::new([left, right], 2 * REGISTERS as u32)
}

/// There by the first, back by the second and there by the third.
fn zigzag([there, back, again]: [&Matching; 3]) -> Option<Matching> {
    let onward = |partner| again.2[back.2.iter().position(|it| it.is_some() && it == partner)?];
    (there.1 == back.1 && back.0 == again.0).then(|| (there.0, again.1, there.2.iter().map(onward).collect()))
}

#[test]
fn a_closure_is_all_that_extends_a_chain_of_its_pairs() {
    let (all, mut random) = (all_links(), fastrand::Rng::with_seed(1));
    for round in 0..300 {
        let fewest = |index: usize| if index == round % 5 { 2 + round % 3 } else { REGISTERS };
        let given = Vec::from_iter((0..random.usize(1..7)).map(|index| {
            random.choice(Vec::from_iter(
                all.iter().filter(|it| it.2.iter().flatten().count() >= fewest(index)),
            ))
        }));
        let (given, mut closure) = (Vec::from_iter(given.into_iter().flatten()), Equivalence::new(0));
        given.iter().for_each(|link| _ = closure.add(&pair(link), &Budget::default()).unwrap());
        let (mut pending, mut chains) = (Vec::from_iter(given.iter().map(|&it| it.clone())), BTreeSet::new());
        while let Some(chain) = pending.pop() {
            if chains.insert(chain.clone()) {
                for back in &given {
                    pending.extend(given.iter().filter_map(|again| zigzag([&chain, back, again])));
                }
            }
        }
        for link in &all {
            let is_extended = |chain: &Matching| {
                (chain.0, chain.1) == (link.0, link.1)
                    && chain.2.iter().zip(&link.2).all(|(own, other)| own.is_none() || own == other)
            };
            let is_contained = closure.contains(pair(link).points.each_ref());
            assert_eq!(is_contained, chains.iter().any(is_extended), "{given:?} {link:?}");
        }
    }
}

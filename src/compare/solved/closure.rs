//! All the matchings of two orbits that follow from some, as bisimilarity is an equivalence that renaming keeps.
//!
//! If a state is bisimilar to one that lacks one of its names, then that name does not matter. If it is bisimilar
//! to the same state under two matchings, then their quotient is a symmetry. So the closure is a set of registers
//! that may matter, and a group of permutations of them. This is the generating system of Murawski, Ramsay and
//! Tzevelekos, "Polynomial-time equivalence testing for deterministic fresh-register automata", for two states.

use super::group::{Group, Permutation};
use crate::compare::played::{Atom, Pair};
use crate::diagnostic::Diagnostic;
use crate::limits::Budget;

/// For each register on the left, the one on the right that holds the same name.
pub type Matching = Vec<Option<u32>>;

/// `None` if a register holds a constant, which no renaming moves, or if a side has no register to match.
pub fn matching(pair: &Pair, constants: Atom) -> Option<Matching> {
    let [left, right] = pair.points.each_ref().map(|point| &point.registers);
    if left.is_empty() || right.is_empty() || left.iter().chain(right).any(|&atom| atom < constants) {
        return None;
    }
    let mut holders = vec![None; (pair.history - constants) as usize];
    (0..).zip(right).for_each(|(register, atom)| holders[(atom - constants) as usize] = Some(register));
    Some(left.iter().map(|atom| holders[(atom - constants) as usize]).collect())
}

#[derive(Default)]
pub struct Closure {
    generators: Vec<Matching>,
    /// The registers on the left that may matter.
    support: Vec<usize>,
    /// For each register on the right, the place in `support` of the one that the first generator matches with it.
    places: foldhash::HashMap<u32, u32>,
    symmetries: Group,
}

impl Closure {
    pub fn contains(&self, matching: &Matching) -> bool {
        !self.generators.is_empty() && self.quotient(matching).is_some_and(|it| self.symmetries.contains(it))
    }

    /// Says whether the closure has grown.
    pub fn add(&mut self, matching: Matching, budget: &Budget) -> Result<bool, Diagnostic> {
        if self.contains(&matching) {
            return Ok(false);
        }
        let quotient = self.quotient(&matching).filter(|_| !self.generators.is_empty());
        self.generators.push(matching);
        match quotient {
            Some(symmetry) => self.symmetries.add(symmetry, budget)?,
            None => self.shrink_support(budget)?,
        }
        Ok(true)
    }

    /// There by `matching`, and back by the first generator. `None` if that leaves the support.
    fn quotient(&self, matching: &Matching) -> Option<Permutation> {
        self.support.iter().map(|&register| self.place(matching, register)).collect()
    }

    fn place(&self, matching: &Matching, register: usize) -> Option<u32> {
        self.places.get(&matching[register]?).copied()
    }

    /// Finds the largest set of registers that every generator's quotient permutes.
    fn shrink_support(&mut self, budget: &Budget) -> Result<(), Diagnostic> {
        let mut support = Vec::from_iter(0..self.generators[0].len());
        loop {
            let partners = support.iter().map(|&register| self.generators[0][register]);
            self.places = partners.zip(0..).filter_map(|(partner, place)| Some((partner?, place))).collect();
            let before = support.len();
            support.retain(|&register| self.generators.iter().all(|it| self.place(it, register).is_some()));
            budget.tick()?;
            if support.len() == before {
                break;
            }
        }
        (self.support, self.symmetries) = (support, Group::default());
        let quotients = Vec::from_iter(self.generators.iter().filter_map(|it| self.quotient(it)));
        quotients.into_iter().try_for_each(|symmetry| self.symmetries.add(symmetry, budget))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    const REGISTERS: usize = 4;

    fn all_matchings() -> Vec<Matching> {
        (0..REGISTERS).fold(vec![Vec::new()], |shorter, _| {
            let partners = (0..REGISTERS as u32).map(Some).chain([None]);
            let longer = shorter.iter().flat_map(|start: &Matching| {
                let free = partners.clone().filter(|partner| partner.is_none() || !start.contains(partner));
                free.map(|partner| [&start[..], &[partner]].concat())
            });
            longer.collect()
        })
    }

    /// There by the first, back by the second and there by the third.
    fn zigzag([there, back, again]: [&Matching; 3]) -> Matching {
        there.iter().map(|partner| again[back.iter().position(|it| it.is_some() && it == partner)?]).collect()
    }

    #[test]
    fn a_closure_is_all_that_extends_a_chain_of_its_generators() {
        let (all, mut random) = (all_matchings(), fastrand::Rng::with_seed(1));
        for round in 0..300 {
            let wide = Vec::from_iter(all.iter().filter(|it| it.iter().flatten().count() >= 2 + round % 3));
            let generators = Vec::from_iter((0..random.usize(1..4)).map(|_| *random.choice(&wide).unwrap()));
            let mut closure = Closure::default();
            generators.iter().for_each(|&it| _ = closure.add(it.clone(), &Budget::default()).unwrap());
            let mut pending = Vec::from_iter(generators.iter().map(|&it| it.clone()));
            let mut chains = BTreeSet::new();
            while let Some(chain) = pending.pop() {
                if chains.insert(chain.clone()) {
                    for back in &generators {
                        pending.extend(generators.iter().map(|again| zigzag([&chain, back, again])));
                    }
                }
            }
            for matching in &all {
                let extends =
                    |chain: &Matching| chain.iter().zip(matching).all(|(a, b)| a.is_none() || a == b);
                assert_eq!(
                    closure.contains(matching),
                    chains.iter().any(extends),
                    "{generators:?} {matching:?}"
                );
            }
        }
    }
}

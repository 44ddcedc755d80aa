//! A formula as a tree, in which the modalities that follow one another are a flat list.

use crate::compare::difference::Difference;
use crate::compare::played::{Atom, Side};

/// A formula with more modalities, or with conjunctions nested deeper, is not written.
const MOST_STEPS: usize = 20_000;
const MOST_NESTING: usize = 200;

#[derive(Clone)]
pub struct Modality {
    /// The left for a diamond, and the right for a box.
    pub side: Side,
    pub tag: u32,
    /// `None` matches any name.
    pub atoms: Vec<Option<Atom>>,
    /// The atoms from this one on are new here.
    pub history: Atom,
}

#[derive(Clone)]
pub struct Chain {
    /// At least one.
    pub modalities: Vec<Modality>,
    /// A conjunction after a diamond, and a disjunction after a box. Never just one.
    pub parts: Vec<Chain>,
}

impl Chain {
    pub fn of(difference: &Difference) -> Option<Self> {
        Self::from_claim(difference, difference.root, &mut MOST_STEPS.clone(), MOST_NESTING)
    }

    fn from_claim(
        difference: &Difference,
        mut index: usize,
        room: &mut usize,
        nesting: usize,
    ) -> Option<Self> {
        let mut modalities = Vec::new();
        loop {
            *room = room.checked_sub(1)?;
            let claim = &difference.claims[index];
            let (side, label) = (claim.challenge.side, &claim.challenge.label);
            let atoms = label.atoms.iter().copied().map(Some).collect();
            modalities.push(Modality { side, tag: label.tag, atoms, history: claim.pair.history });
            let [only] = claim.parts[..] else {
                let part = |&part| Self::from_claim(difference, part, room, nesting.checked_sub(1)?);
                return Some(Self {
                    modalities,
                    parts: claim.parts.iter().map(part).collect::<Option<_>>()?,
                });
            };
            index = only;
        }
    }

    pub fn size(&self) -> usize {
        self.modalities.len() + self.parts.iter().map(Self::size).sum::<usize>()
    }

    /// The way to each chain in this one, as indexes into `parts`, the outer ones first.
    pub fn paths(&self) -> Vec<Vec<usize>> {
        let inner =
            self.parts.iter().enumerate().flat_map(|(index, part)| {
                part.paths().into_iter().map(move |path| [vec![index], path].concat())
            });
        [Vec::new()].into_iter().chain(inner).collect()
    }

    pub fn at(&mut self, path: &[usize]) -> &mut Self {
        path.iter().fold(self, |chain, &index| &mut chain.parts[index])
    }

    pub fn drop_part(&mut self, index: usize) {
        self.parts.remove(index);
        if self.parts.len() == 1 {
            let only = self.parts.remove(0);
            self.modalities.extend(only.modalities);
            self.parts = only.parts;
        }
    }

    /// Counts the occurrences of each atom.
    pub fn count_atoms(&self, counts: &mut foldhash::HashMap<Atom, usize>) {
        let atoms = self.modalities.iter().flat_map(|modality| modality.atoms.iter().flatten());
        atoms.for_each(|&atom| *counts.entry(atom).or_default() += 1);
        self.parts.iter().for_each(|part| part.count_atoms(counts));
    }

    /// The modality and the place of each name that is new in this chain, and never used again.
    pub fn lone_variables(&self) -> Vec<(usize, usize)> {
        let (mut counts, mut lone) = (Default::default(), Vec::new());
        self.count_atoms(&mut counts);
        for (index, Modality { atoms, history, .. }) in self.modalities.iter().enumerate() {
            let is_lone = |atom: Atom| atom >= *history && counts[&atom] == 1;
            lone.extend(
                (0..atoms.len())
                    .filter(|&place| atoms[place].is_some_and(is_lone))
                    .map(|place| (index, place)),
            );
        }
        lone
    }
}

//! A formula as a tree, in which the modalities that follow one another are a flat list.

use crate::compare::difference::Difference;
use crate::compare::played::{Atom, Rules, Side};

/// A formula with more modalities, or with conjunctions nested deeper, is not written.
const MOST_LINKS: usize = 20_000;
const MOST_NESTING: usize = 200;

/// One modality.
#[derive(Clone)]
pub struct ChainLink {
    /// The left for a diamond, and the right for a box.
    pub side: Side,
    pub tag: u32,
    /// `None` matches any name.
    pub atoms: Vec<Option<Atom>>,
}

#[derive(Clone)]
pub struct Chain {
    pub links: Vec<ChainLink>,
    /// Never just one.
    pub parts: Vec<Chain>,
    /// Whether the parts are a conjunction or a disjunction. Without parts, that is `true` or `false`.
    pub is_conjunction: bool,
}

impl Chain {
    pub fn of(difference: &Difference, rules: &Rules) -> Option<Self> {
        Self::from_claim(difference, rules, difference.root, &mut MOST_LINKS.clone(), MOST_NESTING)
    }

    fn from_claim(
        difference: &Difference,
        rules: &Rules,
        mut index: usize,
        room: &mut usize,
        nesting: usize,
    ) -> Option<Self> {
        let (mut links, mut ends_silently) = (Vec::<ChainLink>::new(), false);
        loop {
            let claim = &difference.claims[index];
            let atoms = claim.label.atoms.iter().copied().map(Some).collect();
            let link = ChainLink { side: claim.side, tag: claim.label.tag, atoms };
            // A weak modality starts and ends with `tau*`, so it absorbs one of its own kind beside it.
            match (links.last_mut().filter(|last| last.side == link.side), rules.is_silent(&claim.label)) {
                (Some(_), true) => {}
                (Some(last), false) if ends_silently => (*last, ends_silently) = (link, false),
                (_, is_silent) => {
                    (*room, ends_silently) = (room.checked_sub(1)?, is_silent);
                    links.push(link);
                }
            }
            let [only] = claim.parts[..] else {
                let part = |&part| Self::from_claim(difference, rules, part, room, nesting.checked_sub(1)?);
                let parts = claim.parts.iter().map(part).collect::<Option<_>>()?;
                return Some(Self { links, parts, is_conjunction: claim.side == Side::Left });
            };
            index = only;
        }
    }

    pub fn size(&self) -> usize {
        self.links.len() + self.parts.iter().map(Self::size).sum::<usize>()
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
            self.links.extend(only.links);
            (self.parts, self.is_conjunction) = (only.parts, only.is_conjunction);
        }
    }

    /// Keeps the first `length` links, and asks nothing after them.
    pub fn cut(&mut self, length: usize) {
        self.links.truncate(length);
        (self.parts, self.is_conjunction) = (Vec::new(), self.links[length - 1].side == Side::Left);
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.links.iter().flat_map(|link| link.atoms.iter().flatten().copied())
    }

    /// The link and the place of each variable that the chain at `path` binds, and never uses again. The atoms
    /// below `history` are no variables.
    pub fn lone_variables(&self, path: &[usize], history: Atom) -> Vec<(usize, usize)> {
        let (mut counts, mut chain) = (foldhash::HashMap::<Atom, usize>::default(), self);
        let mut around = Vec::new();
        for &index in path {
            around.extend(chain.atoms());
            chain = &chain.parts[index];
        }
        let mut within = vec![chain];
        while let Some(inner) = within.pop() {
            around.extend(inner.atoms());
            within.extend(&inner.parts);
        }
        around.into_iter().for_each(|atom| *counts.entry(atom).or_default() += 1);
        let places = chain.links.iter().enumerate().flat_map(|(index, link)| {
            link.atoms.iter().enumerate().map(move |(place, &atom)| ((index, place), atom))
        });
        let is_lone = |atom: Atom| atom >= history && counts[&atom] == 1;
        places.filter(|(_, atom)| atom.is_some_and(is_lone)).map(|(place, _)| place).collect()
    }
}

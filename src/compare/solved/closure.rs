//! All the pairs that follow from some, as bisimilarity is an equivalence that renaming keeps.
//!
//! Orbits that are linked by a chain of pairs form a class. If a state is bisimilar to one that lacks one of its
//! names, then that name does not matter; those that may are the class's *places*. If two chains lead to the same
//! state with its names in another order, then they differ by a symmetry. So a class is a group of permutations
//! of its places, and for each orbit the register at each place. This is the generating system of Murawski, Ramsay
//! and Tzevelekos, "Polynomial-time equivalence testing for deterministic fresh-register automata".

use super::group::{Permutation, Symmetries};
use crate::compare::played::{Atom, Pair, Point, Side};
use crate::diagnostic::Result;
use crate::limits::Budget;
use crate::model::Orbit;

/// The image of each place that has one.
type Partial = Vec<Option<u32>>;

/// How an orbit stands to its class.
struct Ray {
    class: usize,
    /// The register at each place.
    registers: Partial,
}

#[derive(Default)]
struct Equivalents {
    members: Vec<(Side, Orbit)>,
    generators: Vec<Permutation>,
    symmetries: Symmetries,
}

pub struct Equivalence {
    constants: Atom,
    rays: foldhash::HashMap<(Side, Orbit), Ray>,
    classes: Vec<Equivalents>,
}

impl Equivalence {
    pub fn new(constants: Atom) -> Self {
        Self { constants, rays: Default::default(), classes: Vec::new() }
    }

    /// False if a register holds a constant, which no renaming moves.
    pub fn admits(&self, points: [&Point; 2]) -> bool {
        points.iter().all(|point| point.registers.iter().all(|&atom| atom >= self.constants))
    }

    fn class(&self, side: Side, points: [&Point; 2]) -> Option<usize> {
        self.rays.get(&(side, points[side as usize].orbit)).map(|ray| ray.class)
    }

    /// For each place on `side`, the place on the other that holds the same name.
    fn link(&self, side: Side, points: [&Point; 2]) -> Partial {
        let atoms = |side: Side| {
            let point = points[side as usize];
            let registers = self.rays[&(side, point.orbit)].registers.iter().flatten();
            registers.map(|&register| (point.registers[register as usize] - self.constants) as usize)
        };
        let mut places = vec![None; atoms(side.other()).max().map_or(0, |last| last + 1)];
        atoms(side.other()).zip(0..).for_each(|(atom, place)| places[atom] = Some(place));
        atoms(side).map(|atom| *places.get(atom)?).collect()
    }

    pub fn contains(&self, points: [&Point; 2]) -> bool {
        let class = self.class(Side::Left, points).filter(|&it| Some(it) == self.class(Side::Right, points));
        class.filter(|_| self.admits(points)).is_some_and(|class| {
            let symmetry: Option<Permutation> = self.link(Side::Left, points).into_iter().collect();
            symmetry.is_some_and(|it| self.classes[class].symmetries.contains(it))
        })
    }

    /// Adds a pair that the closure admits, and says whether it has grown.
    pub fn add(&mut self, pair: &Pair, budget: &Budget) -> Result<bool> {
        let points = pair.points.each_ref();
        if self.contains(points) {
            return Ok(false);
        }
        let [left, right] = Side::BOTH.map(|side| self.enter(side, pair.on(side)));
        let is_left_larger = self.classes[left].members.len() >= self.classes[right].members.len();
        let side = if is_left_larger { Side::Left } else { Side::Right };
        let ([kept, other], link) = (side.arrange(left, right), self.link(side, points));
        let symmetries = if kept == other { vec![link] } else { self.merge(kept, other, &link) };
        self.extend(kept, symmetries, budget).map(|()| true)
    }

    /// Forgets all that is known of the class of an orbit on the left, and gives its members on that side.
    pub fn forget(&mut self, orbit: Orbit) -> Vec<Orbit> {
        let Some(ray) = self.rays.get(&(Side::Left, orbit)) else { return Vec::new() };
        let members = std::mem::take(&mut self.classes[ray.class]).members;
        members.iter().for_each(|member| _ = self.rays.remove(member));
        members.into_iter().filter(|(side, _)| *side == Side::Left).map(|(_, orbit)| orbit).collect()
    }

    /// The class of an orbit. At first it is alone there, and all its registers may matter.
    fn enter(&mut self, side: Side, point: &Point) -> usize {
        let ray = self.rays.entry((side, point.orbit)).or_insert_with(|| {
            self.classes.push(Equivalents { members: vec![(side, point.orbit)], ..Equivalents::default() });
            let registers = (0..point.registers.len() as u32).map(Some).collect();
            Ray { class: self.classes.len() - 1, registers }
        });
        ray.class
    }

    /// Moves the members of `other` to `kept`, and gives what `link` makes of their symmetries, the identity too.
    fn merge(&mut self, kept: usize, other: usize, link: &Partial) -> Vec<Partial> {
        let Equivalents { members, mut generators, .. } = std::mem::take(&mut self.classes[other]);
        let places = self.rays[&members[0]].registers.len();
        for member in &members {
            let ray = self.rays.get_mut(member).expect("every member has a ray");
            let registers = link.iter().map(|&place| ray.registers[place? as usize]).collect();
            *ray = Ray { class: kept, registers };
        }
        self.classes[kept].members.extend(members);
        let mut back = vec![None; places];
        for (place, image) in (0..).zip(link).filter_map(|(place, &image)| Some((place, image?))) {
            back[image as usize] = Some(place);
        }
        generators.push((0..places as u32).collect());
        let carried =
            |it: &Permutation| link.iter().map(|&place| back[it[place? as usize] as usize]).collect();
        generators.iter().map(carried).collect()
    }

    /// Adds `symmetries` to a class, which keeps only the places that all its symmetries permute.
    fn extend(&mut self, class: usize, mut symmetries: Vec<Partial>, budget: &Budget) -> Result<()> {
        let class = &mut self.classes[class];
        if symmetries.iter().flatten().any(Option::is_none) {
            symmetries.splice(..0, class.generators.drain(..).map(|it| it.into_iter().map(Some).collect()));
            class.symmetries = Symmetries::default();
            let renumbered = permuted_places(&symmetries, budget)?;
            let restrict = |list: &mut Partial| {
                let mut stays = renumbered.iter().map(Option::is_some);
                list.retain(|_| stays.next() == Some(true));
            };
            for member in &class.members {
                restrict(&mut self.rays.get_mut(member).expect("every member has a ray").registers);
            }
            for symmetry in &mut symmetries {
                restrict(symmetry);
                symmetry.iter_mut().for_each(|image| *image = image.and_then(|it| renumbered[it as usize]));
            }
        }
        for symmetry in symmetries.into_iter().map(|it| Permutation::from_iter(it.into_iter().flatten())) {
            if !class.symmetries.contains(symmetry.clone()) {
                class.symmetries.add(symmetry.clone(), budget)?;
                class.generators.push(symmetry);
            }
        }
        Ok(())
    }
}

/// The largest set of places that each of `symmetries` permutes, numbered without gaps.
fn permuted_places(symmetries: &[Partial], budget: &Budget) -> Result<Partial> {
    let mut stays = vec![true; symmetries[0].len()];
    let leaves = |stays: &[bool], place: usize| {
        stays[place] && symmetries.iter().any(|it| it[place].is_none_or(|image| !stays[image as usize]))
    };
    while let Some(place) = (0..stays.len()).find(|&place| leaves(&stays, place)) {
        stays[place] = false;
        budget.tick()?;
    }
    let mut numbers = 0..;
    Ok(stays.into_iter().map(|stays| if stays { numbers.next() } else { None }).collect())
}
